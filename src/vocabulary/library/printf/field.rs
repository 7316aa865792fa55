//! One value as the text of one field.

use crate::array::{Extended, Kind, Noun};
use crate::display::decimal::Real;
use crate::display::number;
use crate::error::{Class, Result};
use crate::eval::{Id, Interpreter};
use crate::kernel::{interrupt, memory};
use std::io::Write;

pub struct Field<'a> {
    pub letter: u8,
    pub width: usize,
    pub precision: Option<usize>,
    pub alignment: Alignment,
    /// What stands before a number that is not negative.
    pub positive_sign: Option<u8>,
    pub shows_base: bool,
    /// The spelling of a verb that is applied to the value first.
    pub verb: Option<&'a [u8]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alignment {
    Left,
    Centre,
    Right,
    AfterZeros,
}

impl Field<'_> {
    pub fn takes_text(&self) -> bool {
        b"sScjJ".contains(&self.letter) || self.verb.is_some()
    }

    pub fn write(&self, j: &mut Interpreter, text: &mut Vec<u8>, value: &Noun) -> Result<()> {
        let start = text.len();
        match self.letter {
            b'j' | b'J' => write_display(j, text, value)?,
            b's' | b'S' | b'c' => return self.write_string(j, text, value),
            _ => self.write_numbers(j, text, value)?,
        }
        self.pad(text, start, text.len() - start)
    }

    /// The precision and the width count atoms, which are bytes unless the text is wide.
    fn write_string(&self, j: &mut Interpreter, text: &mut Vec<u8>, value: &Noun) -> Result<()> {
        let mut string = value.clone();
        if !value.kind().is_text() || value.rank() > 1 {
            let words =
                if self.letter == b'S' && value.is_boxed() { value.atoms() } else { std::slice::from_ref(value) };
            let mut shown = Vec::new();
            for (index, word) in words.iter().enumerate() {
                memory::extend(&mut shown, if index > 0 { b" " } else { b"" })?;
                write_display(j, &mut shown, word)?;
            }
            string = Noun::list(shown);
        }
        let length = self.precision.unwrap_or(usize::MAX).min(string.count());
        let start = text.len();
        if length < string.count() {
            string = string.part(0, &[length])?;
        }
        memory::extend(text, &string.to_bytes()?)?;
        self.pad(text, start, length)
    }

    /// The numbers of an array have spaces between them.
    fn write_numbers(&self, j: &mut Interpreter, text: &mut Vec<u8>, value: &Noun) -> Result<()> {
        const LONGEST_FLOAT: usize = 400;
        let value = match value.kind() {
            _ if value.is_empty() => return Ok(()),
            Kind::Complex => &value.cast(Kind::Float)?,
            Kind::Float | Kind::Rational if b"diuoxX".contains(&self.letter) => &j.monad(Id::Lesser, value.clone())?,
            kind if kind.is_numeric() => value,
            _ => return Err(value.wrong_type("a number")),
        };
        for index in 0..value.count() {
            interrupt::poll()?;
            memory::grow(text, LONGEST_FLOAT + self.precision.unwrap_or(0))?;
            text.extend((index > 0).then_some(b' '));
            self.write_number(text, Real::at(value, index))?;
        }
        Ok(())
    }

    fn write_number(&self, text: &mut Vec<u8>, real: Real) -> Result<()> {
        let start = text.len();
        let places = self.precision.unwrap_or(6);
        let is_exponential = match self.letter {
            b'e' | b'E' => true,
            b'g' | b'G' => !(1e-4..=10f64.powf(places as f64)).contains(&magnitude(real)),
            _ => false,
        };
        match self.letter {
            _ if is_exponential => real.write_exponential(text, places)?,
            b'f' | b'g' | b'G' => real.write_fixed(text, places)?,
            _ => self.write_whole(text, real)?,
        }
        // A final underscore is infinity, and no minus sign.
        if let [signed @ .., _] = &mut text[start..] {
            signed.iter_mut().filter(|byte| **byte == b'_').for_each(|byte| *byte = b'-');
        }
        if self.letter.is_ascii_uppercase() {
            text[start..].make_ascii_uppercase();
        }
        let blank = (is_exponential && self.alignment != Alignment::AfterZeros).then_some(b' ');
        if let Some(sign) = self.positive_sign.or(blank).filter(|_| text[start] != b'-') {
            text.insert(start, sign);
        }
        Ok(())
    }

    /// The precision is the least number of digits.
    fn write_whole(&self, text: &mut Vec<u8>, real: Real) -> Result<()> {
        let prefix: &[u8] = match self.letter {
            b'o' if self.shows_base => b"0",
            b'x' | b'X' if self.shows_base => b"0x",
            _ => b"",
        };
        text.extend(prefix);
        let start = text.len();
        match self.letter {
            b'd' | b'i' => real.write_fixed(text, 0)?,
            b'u' => number::write_extended(text, &unsigned(real, 32)?)?,
            b'o' => write_in_base(text, &unsigned(real, 33)?, 8)?,
            _ => write_in_base(text, &unsigned(real, 32)?, 16)?,
        }
        let first_digit = start + usize::from(text[start] == b'_');
        let missing = self.precision.unwrap_or(0).saturating_sub(text.len() - first_digit);
        if real.non_finite().is_none() { insert(text, first_digit, b'0', missing) } else { Ok(()) }
    }

    /// Widens what was written from `start`, which is `length` atoms long.
    fn pad(&self, text: &mut Vec<u8>, start: usize, length: usize) -> Result<()> {
        let spare = self.width.saturating_sub(length);
        let before = match self.alignment {
            Alignment::Left => 0,
            Alignment::Centre => spare / 2,
            Alignment::Right => spare,
            Alignment::AfterZeros => {
                let sign = usize::from(matches!(text.get(start), Some(b'-' | b'+' | b' ')));
                let base = if self.shows_base && b"xX".contains(&self.letter) { 2 } else { 0 };
                return insert(text, text.len().min(start + sign + base), b'0', spare);
            }
        };
        insert(text, start, b' ', before)?;
        insert(text, text.len(), b' ', spare - before)
    }
}

fn insert(text: &mut Vec<u8>, at: usize, byte: u8, count: usize) -> Result<()> {
    if count > 0 {
        memory::grow(text, count)?;
        text.resize(text.len() + count, byte);
        text[at..].rotate_right(count);
    }
    Ok(())
}

fn magnitude(real: Real) -> f64 {
    match real {
        Real::Integer(integer) => integer as f64,
        Real::Float(float) => float,
        Real::Extended(whole) => whole.to_f64().value(),
        Real::Rational(rational) => rational.to_float(),
    }
    .abs()
}

/// A whole number. A negative one is taken as its complement in so many bits.
fn unsigned(real: Real, bits: usize) -> Result<Extended> {
    let whole = match real {
        Real::Integer(integer) => Some(integer.into()),
        Real::Float(float) => Extended::try_from(float).ok(),
        Real::Extended(whole) => Some(whole.clone()),
        Real::Rational(rational) => rational.as_whole().cloned(),
    };
    let whole = whole.ok_or_else(|| Class::Domain.because("this field needs a finite number"))?;
    Ok(if whole < Extended::ZERO { whole & ((Extended::ONE << bits) - 1u8) } else { whole })
}

fn write_in_base(text: &mut Vec<u8>, whole: &Extended, base: u8) -> Result<()> {
    memory::grow(text, dashu_base::BitTest::bit_len(whole) / 3 + 2)?;
    write!(text, "{}", whole.in_radix(base)).expect("a vector takes any text");
    Ok(())
}

/// What `":` gives. A table begins on a line of its own, and so does the text after it.
fn write_display(j: &mut Interpreter, text: &mut Vec<u8>, value: &Noun) -> Result<()> {
    fn write_items(text: &mut Vec<u8>, shown: &Noun) -> Result<()> {
        interrupt::poll()?;
        if shown.rank() <= 1 {
            return memory::extend(text, &shown.to_bytes()?);
        }
        shown.items().try_for_each(|item| memory::extend(text, b"\n").and_then(|()| write_items(text, &item?)))
    }
    let shown = j.monad(Id::Format, value.clone())?;
    write_items(text, &shown)?;
    memory::extend(text, if shown.rank() > 1 { b"\n" } else { b"" })
}
