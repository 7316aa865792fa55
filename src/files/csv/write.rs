//! An array as delimited text. Every number has enough digits to read back as itself.

use super::{Dialect, Quotes};
use crate::array::{Complex, Extended, Kind, Noun, Rational, Symbol, shape};
use crate::display::number;
use crate::error::Result;
use crate::kernel::{interrupt, memory, stack};
use std::io::Write;

/// No machine number, complex or not, is longer than this.
const LONGEST_NUMBER: usize = 64;

/// A line for each row of the array, and a field for each atom. Strings are quoted, and numbers are not.
pub fn text(array: &Noun, dialect: &Dialect) -> Result<Vec<u8>> {
    let (&width, frame) = array.shape().split_last().unwrap_or((&1, &[]));
    let rows = if array.shape() == [0] { 0 } else { shape::checked_count(frame)? };
    let mut writer = Writer { text: memory::reserve(rows.max(2 * array.count()))?, dialect };
    for row in 0..rows {
        for column in 0..width {
            interrupt::poll()?;
            if column > 0 {
                memory::extend(&mut writer.text, &dialect.delimiter)?;
            }
            writer.atom(array, row * width + column)?;
        }
        interrupt::poll()?;
        writer.push(b'\n')?;
    }
    Ok(writer.text)
}

struct Writer<'a> {
    text: Vec<u8>,
    dialect: &'a Dialect,
}

impl Writer<'_> {
    fn push(&mut self, byte: u8) -> Result<()> {
        memory::grow(&mut self.text, 1).map(|()| self.text.push(byte))
    }

    fn atom(&mut self, array: &Noun, index: usize) -> Result<()> {
        match array.kind() {
            Kind::Boxed => self.contents(&array.atoms::<Noun>()[index]),
            Kind::Symbol => self.string(array.atoms::<Symbol>()[index].text()),
            kind if kind.is_text() => self.contents(&array.atom_at(index)),
            _ => write_number(&mut self.text, array, index),
        }
    }

    fn contents(&mut self, contents: &Noun) -> Result<()> {
        match contents.rank() {
            0 | 1 if contents.kind().is_text() => self.string(&contents.to_bytes()?),
            0 => stack::check().and_then(|()| self.atom(contents, 0)),
            _ => {
                let mut words = Vec::new();
                let has_text = write_words(&mut words, contents)?;
                if has_text || self.dialect.delimiter.iter().any(|byte| words.contains(byte)) {
                    self.string(&words)
                } else {
                    memory::extend(&mut self.text, &words)
                }
            }
        }
    }

    fn string(&mut self, mut string: &[u8]) -> Result<()> {
        let Some(Quotes { opening, closing }) = self.dialect.quotes else {
            return memory::extend(&mut self.text, string);
        };
        self.push(opening)?;
        while let Some(at) = memchr::memchr(closing, string) {
            memory::extend(&mut self.text, &string[..=at])?;
            self.push(closing)?;
            string = &string[at + 1..];
        }
        memory::extend(&mut self.text, string)?;
        self.push(closing)
    }
}

/// Appends all that an array holds, with spaces between and with J's minus sign. Says whether any was text.
fn write_words(text: &mut Vec<u8>, array: &Noun) -> Result<bool> {
    stack::check()?;
    if array.kind().is_text() {
        return memory::extend(text, &array.part(0, &[array.count()])?.to_bytes()?).map(|()| true);
    }
    let mut has_text = array.kind() == Kind::Symbol;
    for index in 0..array.count() {
        interrupt::poll()?;
        if index > 0 {
            memory::extend(text, b" ")?;
        }
        let start = text.len();
        match array.kind() {
            Kind::Boxed => has_text |= write_words(text, &array.atoms::<Noun>()[index])?,
            Kind::Symbol => memory::extend(text, array.atoms::<Symbol>()[index].text())?,
            _ => write_number(text, array, index).map(|()| replace(&mut text[start..], b'-', b'_'))?,
        }
    }
    Ok(has_text)
}

fn replace(text: &mut [u8], old: u8, new: u8) {
    text.iter_mut().filter(|byte| **byte == old).for_each(|byte| *byte = new);
}

/// What other programs can read has their minus sign. An infinity or a complex number keeps J's spelling.
fn write_number(text: &mut Vec<u8>, array: &Noun, index: usize) -> Result<()> {
    memory::grow(text, LONGEST_NUMBER)?;
    let start = text.len();
    match array.kind() {
        Kind::Float => write_float(text, array.atoms()[index]),
        Kind::Complex => {
            let Complex { re, im } = array.atoms()[index];
            write_float(text, re);
            if im != 0.0 {
                text.push(b'j');
                write_float(text, im);
                replace(&mut text[start..], b'-', b'_');
            }
        }
        Kind::Rational if is_short_decimal(&array.atoms()[index]) => {
            write_float(text, array.atoms::<Rational>()[index].to_float());
        }
        _ => {
            number::write_atom(text, array, index, 0)?;
            if let [sign @ b'_', b'0'..=b'9', ..] = &mut text[start..] {
                *sign = b'-';
            }
        }
    }
    Ok(())
}

/// Whether a fraction has so few decimal digits that the nearest float prints as exactly those.
fn is_short_decimal(rational: &Rational) -> bool {
    rational.to_float().abs() < 1e6 && (Extended::from(1_000_000_000) % rational.parts().1).is_zero()
}

/// The shortest digits that read back as the float. The exponent comes where J's add-on has one.
fn write_float(text: &mut Vec<u8>, float: f64) {
    const DIGITS_IN_J: usize = 10;
    let magnitude = float.abs();
    let start = text.len();
    let written = match number::non_finite(float) {
        Some(word) => text.write_all(word.as_bytes()),
        None if float == 0.0 => text.write_all(b"0"),
        None if (1e-9..=2e9).contains(&magnitude) => write!(text, "{float}"),
        None => write!(text, "{float:e}"),
    };
    written.expect("a vector takes any text");
    // J would round a long number such as a time in milliseconds, and that reads better with no exponent.
    let digits = || text[start..].iter().take_while(|&&byte| byte != b'e').filter(|byte| byte.is_ascii_digit()).count();
    if magnitude > 2e9 && magnitude < 1e15 && digits() > DIGITS_IN_J {
        text.truncate(start);
        write!(text, "{float}").expect("a vector takes any text");
    }
}
