//! Cutting a list into fields, where quotes may hide a delimiter.

use super::text::list;
use crate::array::{Element, Kind, Noun};
use crate::error::{Class, Result};
use crate::eval::{Dyad, INFINITE, Monad, Primitive};
use crate::kernel::{interrupt, memory};

pub static BUILT_INS: &[Primitive] = &[Primitive::verb("chopstring")
    .monad(
        Monad::new("Fields", INFINITE, |y| chop(&Noun::atom(b' '), &Noun::atom(b'"'), &y))
            .help("The fields between spaces. Text in double quotes may hold them.", "chopstring 'a \"b c\" d'"),
    )
    .dyad(Dyad::new("Fields by", [INFINITE; 2], chop_by).help(
        "The fields between x, which is a delimiter, or delimiter ; quotes. A doubled quote stands for itself.",
        "(',' ; '<>') chopstring '1,<two, three>'",
    ))];

fn chop_by(x: Noun, y: Noun) -> Result<Noun> {
    match x.try_atoms::<Noun>() {
        Some([delimiter, quotes]) => chop(delimiter, quotes, &y),
        Some([delimiter]) => chop(delimiter, &Noun::empty(), &y),
        _ => chop(&x, &Noun::empty(), &y),
    }
}

fn chop(delimiters: &Noun, quotes: &Noun, y: &Noun) -> Result<Noun> {
    if y.is_empty() {
        return Ok(Noun::list(Vec::<Noun>::new()));
    }
    let text = list(y.require_rank(1)?)?;
    match Noun::common_kind([delimiters, quotes, y])? {
        Kind::Character => fields::<u8>(delimiters, quotes, &text),
        Kind::Wide => fields::<u16>(delimiters, quotes, &text),
        Kind::Unicode => fields::<u32>(delimiters, quotes, &text),
        Kind::Boolean => fields::<bool>(delimiters, quotes, &text),
        Kind::Integer => fields::<i64>(delimiters, quotes, &text),
        Kind::Float => fields::<f64>(delimiters, quotes, &text),
        _ => Err(Class::Domain.because("only characters and machine numbers can be cut into fields")),
    }
}

fn fields<T: Element + Copy + PartialEq>(delimiters: &Noun, quotes: &Noun, text: &Noun) -> Result<Noun> {
    let quotes = quotes.to_atoms::<T>()?;
    let atoms = text.to_atoms::<T>()?;
    let mut cutter = Cutter {
        delimiters: &delimiters.to_atoms::<T>()?,
        quotes: quotes.first().copied().zip(quotes.last().copied()),
        rest: &atoms,
        field: Vec::new(),
    };
    let mut fields = Vec::new();
    loop {
        interrupt::poll()?;
        memory::grow(&mut fields, 1)?;
        fields.push(cutter.next_field()?);
        let Some(after_delimiter) = cutter.rest.get(1..) else { return Ok(Noun::list(fields)) };
        cutter.rest = after_delimiter;
    }
}

struct Cutter<'a, T> {
    delimiters: &'a [T],
    /// The opening quote and the closing one.
    quotes: Option<(T, T)>,
    rest: &'a [T],
    /// What has been read of a field that holds quotes.
    field: Vec<T>,
}

impl<T: Element + Copy + PartialEq> Cutter<'_, T> {
    /// Reads up to the next delimiter that is outside quotes.
    fn next_field(&mut self) -> Result<Noun> {
        self.field.clear();
        loop {
            let opening = self.quotes.map(|quotes| quotes.0);
            let is_special = |atom: &T| self.is_delimiter(atom) || Some(*atom) == opening;
            let plain;
            (plain, self.rest) = self.rest.split_at(self.rest.iter().position(is_special).unwrap_or(self.rest.len()));
            match self.quotes {
                Some(quotes) if !self.ends_field(0) => {
                    memory::extend(&mut self.field, plain)?;
                    self.quotation(quotes)?;
                }
                _ => return Noun::joined(&[self.field.len() + plain.len()], &[&self.field, plain]),
            }
        }
    }

    #[inline]
    fn is_delimiter(&self, atom: &T) -> bool {
        if let [delimiter] = self.delimiters { atom == delimiter } else { self.delimiters.contains(atom) }
    }

    fn ends_field(&self, at: usize) -> bool {
        self.rest.get(at).is_none_or(|atom| self.is_delimiter(atom))
    }

    /// Reads from an opening quote. One that never closes is text, and so is the rest of its kind.
    fn quotation(&mut self, (opening, closing): (T, T)) -> Result<()> {
        let run = self.rest.iter().take(3).take_while(|&&atom| atom == opening).count();
        let is_empty_field = self.field.is_empty() && self.ends_field(2);
        if run == 2 && !is_empty_field {
            self.rest = &self.rest[2..];
            return memory::extend(&mut self.field, &[opening]);
        }
        let before = self.field.len();
        let mut at = 1;
        while let Some(&atom) = self.rest.get(at) {
            let is_doubled = (atom == opening || atom == closing) && self.rest.get(at + 1) == Some(&atom);
            at += 1 + usize::from(is_doubled);
            if atom == closing && !is_doubled {
                self.rest = &self.rest[at..];
                return Ok(());
            }
            memory::grow(&mut self.field, 1)?;
            self.field.push(atom);
        }
        self.field.truncate(before);
        self.quotes = None;
        Ok(())
    }
}
