//! Turning the fields of a table into numbers, where they are numbers.

use crate::array::{Extended, Kind, Noun};
use crate::error::Result;
use crate::eval::{Dyad, INFINITE, Id, Interpreter, Monad, Primitive};
use crate::kernel::{interrupt, memory};

pub static BUILT_INS: &[Primitive] = &[
    Primitive::verb("makenum")
        .monad(Monad::interpreted("Numbers", INFINITE, |j, y| convert(j, None, y, Unit::Field)).help(
            "Turns each field that is a number into one. If all are, the result is unboxed.",
            "makenum '1.5' ; '-2'",
        ))
        .dyad(
            Dyad::interpreted("Numbers", [INFINITE; 2], |j, x, y| convert(j, Some(&x), y, Unit::Field))
                .help("The same, but a field that is the number x stays text.", "0 makenum '0' ; '2'"),
        ),
    Primitive::verb("makenumcol")
        .monad(
            Monad::interpreted("Numeric columns", INFINITE, |j, y| convert(j, None, y, Unit::Column))
                .help("As makenum, for the columns that are wholly numbers.", "makenumcol 2 2 $ 'a' ; '1' ; '2' ; '3'"),
        )
        .dyad(
            Dyad::interpreted("Numeric columns", [INFINITE; 2], |j, x, y| convert(j, Some(&x), y, Unit::Column)).help(
                "The same, but a column that holds the number x stays text.",
                "0 makenumcol 2 2 $ '0' ; '1' ; '2' ; '3'",
            ),
        ),
];

/// What is converted wholly or not at all.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Unit {
    Field,
    Column,
}

/// The result is an array of numbers if every field is converted. A field that holds `refused` stays text.
fn convert(j: &mut Interpreter, refused: Option<&Noun>, table: Noun, unit: Unit) -> Result<Noun> {
    if table.is_empty() {
        return Noun::fills(Kind::Boolean, table.shape());
    }
    let table = if table.is_boxed() { table } else { table.boxed() };
    let fields = table.to_boxes()?;
    let width = table.shape().last().copied().unwrap_or(1);
    let mut is_text_column = memory::filled(width, false)?;
    let mut converted = memory::reserve(fields.len())?;
    for (index, field) in fields.iter().enumerate() {
        interrupt::poll()?;
        let is_wanted = unit == Unit::Field || !is_text_column[index % width];
        let mut found = if is_wanted { numbers(j, field)? } else { None };
        if let (Some(refused), Some(numbers)) = (refused, &found)
            && holds(j, numbers, refused.clone())?
        {
            found = None;
        }
        is_text_column[index % width] |= found.is_none();
        converted.push(found.unwrap_or_else(|| field.clone()));
    }
    if !is_text_column.contains(&true) {
        return j.monad(Id::More, Noun::new(table.shape(), converted));
    }
    if unit == Unit::Column {
        for index in (0..fields.len()).filter(|index| is_text_column[index % width]) {
            converted[index] = fields[index].clone();
        }
    }
    Ok(Noun::new(table.shape(), converted))
}

/// The numbers in a field, if all its words are numbers.
fn numbers(j: &mut Interpreter, field: &Noun) -> Result<Option<Noun>> {
    /// The dyad `".` puts its x for a word that is no number. Only such a word gives both of these in turn.
    const MARKS: [i64; 2] = [-9999, -9998];
    let text = field.to_bytes()?;
    if let Some(number) = plain_number(&text) {
        return Ok(Some(number));
    }
    // `inf` is a number, but `nan` is as likely to be a name.
    if text.trim_ascii_start().first().is_some_and(|first| first.is_ascii_alphabetic() && !b"iI".contains(first)) {
        return Ok(None);
    }
    for mark in MARKS.map(Noun::atom) {
        let numbers = j.dyad(mark.clone(), Id::Do, Noun::text(&text))?;
        if !holds(j, &numbers, mark)? {
            return Ok(Some(numbers));
        }
    }
    Ok(None)
}

fn holds(j: &mut Interpreter, numbers: &Noun, number: Noun) -> Result<bool> {
    // The indeterminate is tolerantly equal to anything.
    if numbers.kind() == Kind::Float {
        return Ok(numbers.atoms::<f64>().contains(&number.to_float()?));
    }
    Ok(j.dyad(number, Id::Member, numbers.clone())?.to_atoms::<bool>()?.contains(&true))
}

/// One number as other programs write it. A whole number is exact, even beyond 64 bits.
fn plain_number(text: &[u8]) -> Option<Noun> {
    /// Below this, a float holds every whole number.
    const EXACT: f64 = 9e15;
    /// Longer numbers are slow to convert, and `".` can be interrupted.
    const MOST_DIGITS: usize = 100_000;
    if !text.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'-' | b'+' | b'.' | b'e' | b'E')) {
        return None;
    }
    let text = str::from_utf8(text).ok()?;
    if let Ok(integer) = text.parse::<i64>() {
        return Some(Noun::atom(integer));
    }
    let float: f64 = text.parse().ok()?;
    Some(match float.abs() < EXACT {
        true if float.fract() == 0.0 => Noun::atom(float as i64),
        false if text.len() <= MOST_DIGITS => text.parse::<Extended>().map_or(Noun::atom(float), Noun::atom),
        _ => Noun::atom(float),
    })
}
