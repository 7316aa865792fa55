//! `s:`: symbols from strings, and strings from symbols.

use crate::array::assemble::assemble;
use crate::array::{Kind, Noun, Symbol};
use crate::error::{Class, Error, Result};
use crate::eval::{Dyad, INFINITE, Monad, Primitive};
use crate::kernel::memory::Buffer;
use crate::kernel::{interrupt, memory};

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("s:")
    .monad(Monad::new("Symbol", INFINITE, symbols).help(
        "Symbols from boxed strings, the rows of a table, or a string whose first character separates them.",
        "s: ' north south'",
    ))
    .dyad(Dyad::new("Symbol", [INFINITE; 2], convert).help(
        "Converts symbols: 4 gives a table, 5 boxes and 6 indices. A negative x converts back.",
        "5 s: s: ' north south'",
    ))
    .inverse("5&s:")];

const NUL: u32 = 0;
const SPACE: u32 = b' ' as u32;

fn symbols(y: Noun) -> Result<Noun> {
    match y.kind() {
        Kind::Boxed => from_boxes(&y),
        kind if !kind.is_text() => Err(y.wrong_type("literal or boxed")),
        _ if y.rank() <= 1 => from_delimited(&y, true),
        _ => from_rows(&y, SPACE),
    }
}

fn convert(x: Noun, y: Noun) -> Result<Noun> {
    match x.to_integer()? {
        0 if y.to_integer()? == 0 => Ok(Noun::from_count(Symbol::count())),
        0 | 10 => Err(Error::nonce("access to the inside of the symbol table")),
        1 => joined(&y, "`", ""),
        2 => joined(&y, "", "\0"),
        3 => padded(&y, 0),
        4 => padded(&y, b' '),
        5 => Ok(Noun::new(y.shape(), names(&y)?)),
        6 => Ok(Noun::new(y.shape(), memory::collect(y.to_atoms::<Symbol>()?.iter().map(|y| y.index() as i64))?)),
        7 => order_numbers(&y),
        -1 => from_delimited(&y, true),
        -2 => from_delimited(&y, false),
        -3 => from_rows(&y, NUL),
        -4 => from_rows(&y, SPACE),
        -5 => from_boxes(&y),
        -6 => {
            let symbol = |&at: &i64| Symbol::from_index(at as usize).ok_or_else(|| Error::index(at, Symbol::count()));
            Ok(Noun::new(y.shape(), memory::try_collect(y.to_integers()?.iter().map(symbol))?))
        }
        _ => Err(Class::Domain.because("the left argument of s: is from _6 to 7")),
    }
}

fn from_boxes(y: &Noun) -> Result<Noun> {
    let symbol = |name: &Noun| memory::try_room(name.count()).and_then(|()| Symbol::from_name(name));
    Ok(Noun::new(y.shape(), memory::try_collect(y.to_boxes()?.iter().map(symbol))?))
}

/// The symbol for `length` characters of y.
fn from_part(y: &Noun, start: usize, length: usize) -> Result<Symbol> {
    interrupt::poll()?;
    // The table of symbols keeps a copy of the text.
    memory::try_room(length)?;
    match y.try_atoms::<u8>() {
        Some(text) => Ok(Symbol::new(&text[start..start + length])),
        None => Symbol::from_name(&y.part(start, &[length])?),
    }
}

/// The first character starts each string, or else the last ends each.
fn from_delimited(y: &Noun, delimiter_leads: bool) -> Result<Noun> {
    let (codes, mut symbols) = (y.require_rank(1)?.to_atoms::<u32>()?, Vec::new());
    if let Some((delimiter, rest)) = if delimiter_leads { codes.split_first() } else { codes.split_last() } {
        let mut start = usize::from(delimiter_leads);
        for string in rest.split(|code| code == delimiter) {
            memory::grow(&mut symbols, 1)?;
            symbols.push(from_part(y, start, string.len())?);
            start += string.len() + 1;
        }
    }
    Ok(Noun::list(symbols))
}

fn from_rows(y: &Noun, padding: u32) -> Result<Noun> {
    let (&length, frame) = y.shape().split_last().ok_or_else(|| Class::Rank.because("an atom has no rows"))?;
    let codes = y.to_atoms::<u32>()?;
    if length == 0 {
        return Noun::fills(Kind::Symbol, frame);
    }
    let symbols = codes.chunks(length).enumerate().map(|(row, codes)| {
        from_part(y, row * length, codes.iter().rposition(|&code| code != padding).map_or(0, |last| last + 1))
    });
    Ok(Noun::new(frame, memory::try_collect(symbols)?))
}

fn names(y: &Noun) -> Result<Buffer<Noun>> {
    Symbol::names(&y.to_atoms()?)
}

fn joined(y: &Noun, before: &str, after: &str) -> Result<Noun> {
    let (names, mut codes) = (names(y)?, Vec::new());
    for name in &names {
        memory::grow(&mut codes, name.count() + 1)?;
        codes.extend(before.chars().map(u32::from));
        codes.extend_from_slice(&name.to_atoms::<u32>()?);
        codes.extend(after.chars().map(u32::from));
    }
    Noun::list(codes).cast(names.iter().map(Noun::kind).max().unwrap_or(Kind::Character))
}

fn padded(y: &Noun, padding: u8) -> Result<Noun> {
    let empty = || Noun::fills(Kind::Character, &[y.shape(), &[0]].concat());
    if y.is_empty() { empty() } else { assemble(y.shape(), &names(y)?, Some(&Noun::atom(padding))) }
}

/// Integers that sort as the symbols do: each one's place among all the symbols made so far.
fn order_numbers(y: &Noun) -> Result<Noun> {
    let mut all = memory::collect((0..Symbol::count()).map(|index| Symbol::from_index(index).unwrap_or_default()))?;
    all.sort_unstable();
    let place = |symbol: &Symbol| all.partition_point(|other| other < symbol) as i64;
    Ok(Noun::new(y.shape(), memory::collect(y.to_atoms::<Symbol>()?.iter().map(place))?))
}
