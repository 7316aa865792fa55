//! The `8!:` foreigns, which format numbers for reports: with commas, units and a chosen sign.

mod phrase;

use crate::array::{Kind, Noun, shape};
use crate::display;
use crate::error::{Class, Result};
use crate::eval::{Dyad, INFINITE, Monad, Primitive};
use crate::kernel::memory::Buffer;
use crate::kernel::{interrupt, memory};
use phrase::{Column, Entry, Phrase};
use std::ops::Range;

macro_rules! report {
    ($spelling:literal, $name:literal, $arrange:ident, $summary:literal) => {
        Primitive::verb($spelling)
            .monad(
                Monad::new($name, INFINITE, |y| $arrange(Fields::new(None, y)?))
                    .help($summary, concat!($spelling, " ] 2 2 $ 1 _2.5 300 4")),
            )
            .dyad(Dyad::new($name, [INFINITE; 2], |x, y| $arrange(Fields::new(Some(&x), y)?)).help(
                "x has a phrase for all columns or for each: letters that modify it, then width.decimals.",
                concat!("'4.0,c12.2' ", $spelling, " ] 2 2 $ 1 _2.5 300 4e6"),
            ))
    };
}

pub static FOREIGNS: &[Primitive] = &[
    report!("8!:0", "Format atoms", by_atom, "Formats each atom into a box."),
    report!("8!:1", "Format columns", by_column, "Formats each column into a box."),
    report!("8!:2", "Format table", as_table, "Formats a table into characters."),
];

/// The text of each atom of an array.
struct Fields {
    shape: shape::Shape,
    columns: usize,
    text: Vec<u8>,
    /// Where each atom's field is in the text.
    places: Buffer<Range<usize>>,
}

impl Fields {
    fn new(x: Option<&Noun>, y: Noun) -> Result<Self> {
        let y = if y.kind().is_text() { boxed_rows(&y)? } else { y };
        let columns = y.shape().last().copied().unwrap_or(1);
        let given = x.map(|x| phrases(x, columns)).transpose()?;
        let entries = memory::try_collect((0..y.count()).map(|index| Entry::new(y.atom_at(index))))?;
        let (mut text, mut places) = (Vec::new(), memory::filled(y.count(), 0..0)?);
        // With no phrase, each column has the plain one to itself.
        let (plain, step) = (Phrase::default(), given.as_ref().map_or(columns, |phrases| phrases.len()));
        for first in 0..step.min(y.count()) {
            let phrase = given.as_ref().map_or(&plain, |phrases| &phrases[first]);
            let column = Column { entries: &entries[first..], places: &mut places[first..], step };
            phrase.format(column, y.is_boxed(), &mut text)?;
        }
        Ok(Self { shape: y.shape().into(), columns, text, places })
    }

    fn field(&self, index: usize) -> &[u8] {
        &self.text[self.places[index].clone()]
    }

    fn rows(&self) -> Result<usize> {
        match self.shape[..] {
            [] | [_] => Ok(1),
            [rows, _] => Ok(rows),
            _ => Err(Class::Rank.because("only a table, a list or an atom has columns to format")),
        }
    }
}

fn boxed_rows(y: &Noun) -> Result<Noun> {
    let (length, frame) = y.shape().split_last().map_or((1, &[][..]), |(&length, frame)| (length, frame));
    let rows = (0..shape::count(frame)).map(|row| y.part(row * length, &[length]));
    Ok(Noun::new(frame, memory::try_collect(rows)?))
}

/// One phrase for all the columns together, or one for each.
fn phrases(x: &Noun, columns: usize) -> Result<Buffer<Phrase>> {
    let phrases = match x.require_rank(1)?.kind() {
        Kind::Boxed => memory::try_collect(x.to_boxes()?.iter().map(|text| Phrase::parse(&text.to_bytes()?)))?,
        _ if x.rank() == 0 && !x.kind().is_text() => return Err(Class::Rank.because("a phrase is a string")),
        _ => memory::collect(Phrase::parse_list(&x.to_bytes()?)?.into_iter())?,
    };
    let is_shared = if x.is_boxed() { x.rank() == 0 } else { phrases.len() == 1 };
    if is_shared || phrases.len() == columns {
        return Ok(Buffer::from_iter(phrases));
    }
    Err(Class::Length.because(format!("there are {} phrases for {columns} columns", phrases.len())))
}

fn by_atom(fields: Fields) -> Result<Noun> {
    Ok(Noun::new(
        &fields.shape,
        memory::try_collect((0..fields.places.len()).map(|index| memory::copied(fields.field(index)).map(Noun::list)))?,
    ))
}

fn columns(fields: &Fields) -> Result<Buffer<Noun>> {
    let rows = fields.rows()?;
    memory::try_collect((0..fields.columns).map(|column| {
        display::lines(&[rows], 0, |row, text| {
            let field = fields.field(row * fields.columns + column);
            memory::grow(text, field.len()).map(|()| text.extend_from_slice(field))
        })
    }))
}

fn by_column(fields: Fields) -> Result<Noun> {
    columns(&fields).map(Noun::list)
}

fn as_table(fields: Fields) -> Result<Noun> {
    let columns = columns(&fields)?;
    display::lines(&[fields.rows()?], columns.iter().map(Noun::item_count).sum(), |row, text| {
        for column in &columns {
            text.extend_from_slice(&column.atoms()[row * column.item_count()..][..column.item_count()]);
        }
        interrupt::poll()
    })
}
