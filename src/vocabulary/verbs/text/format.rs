//! `":`: nouns as characters, in the default display or in fields of chosen widths.

use crate::array::{Complex, Noun, float_to_integer, shape};
use crate::display::decimal::Real;
use crate::display::{self, Position, Settings, number};
use crate::error::{Class, Result};
use crate::eval::{Cells, Dyad, INFINITE, Interpreter, Monad, Primitive};
use crate::kernel::numbers::Number;
use crate::kernel::{interrupt, memory};

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("\":")
    .monad(
        Monad::interpreted("Default format", INFINITE, default_format)
            .fit(with_precision)
            .framed(each_integer)
            .help("The characters that display y.", "'n = ' , \": 3.5"),
    )
    .dyad(Dyad::interpreted("Format", [1, INFINITE], format).help(
        "Writes each column of y in a field. In wjd, w is the width and d the decimals; a minus asks for exponents.",
        "8j2 \": 1p1 _2.5",
    ))
    .inverse("\".")];

fn default_format(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    match y.as_number().and_then(Number::as_integer) {
        Some(integer) => Ok(display::format_integer(integer)),
        None => display::format(&y, *j.state()),
    }
}

fn with_precision(precision: &Noun, y: Noun) -> Result<Noun> {
    display::format(&y, Settings { precision: Settings::precision_from(precision)?, ..Settings::default() })
}

fn each_integer(cells: &Cells) -> Result<Option<Noun>> {
    let (Some(integers), []) = (cells.noun.try_atoms::<i64>(), cells.cell_shape()) else { return Ok(None) };
    let widest = integers.iter().map(|&integer| number::integer_width(integer)).max().unwrap_or(0);
    let mut text = memory::filled(integers.len() * widest, b' ')?;
    for (row, &integer) in text.chunks_mut(widest).zip(integers) {
        number::place_integer(&mut row[..number::integer_width(integer)], integer);
    }
    Noun::list(text).reshaped(&shape::joined(cells.frame(), &[widest])).map(Some)
}

fn format(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    if y.is_boxed() && !y.is_empty() {
        return display::format(&y, Settings { positions: Position::pair_from(&x)?, ..*j.state() });
    }
    if !y.kind().is_numeric() {
        return Err(y.wrong_type("a number"));
    }
    let (length, frame) = y.shape().split_last().map_or((1, &[][..]), |(&length, frame)| (length, frame));
    let mut fields = memory::try_collect(x.to_atoms::<Complex>()?.iter().map(|&code| Field::new(code)))?;
    if x.rank() == 0 {
        fields = memory::filled(length, fields[0])?;
    } else if fields.len() != length {
        return Err(Class::Length.because(format!("there are {} fields for {length} columns", fields.len())));
    }
    let least_width = fields.iter().fold(0usize, |total, field| total.saturating_add(field.width.max(field.places)));
    memory::require(least_width.saturating_mul(shape::count(frame)))?;
    for (column, field) in fields.iter_mut().enumerate().filter(|(_, field)| field.width == 0 && !y.is_empty()) {
        field.fit(&y, column, length)?;
    }
    let shape = shape::joined(frame, &[fields.iter().map(|field| field.width).sum()]);
    let (mut text, mut digits, mut start) = (memory::filled(shape::checked_count(&shape)?, b' ')?, Vec::new(), 0);
    for (index, field) in (0..y.count()).zip(fields.iter().cycle()) {
        interrupt::poll()?;
        field.fill(&mut text[start..start + field.width], Real::at(&y, index), &mut digits)?;
        start += field.width;
    }
    Ok(Noun::new(&shape, text))
}

/// How one column is written.
#[derive(Clone, Copy)]
struct Field {
    /// 0 until a field that takes the room it needs has been fitted.
    width: usize,
    places: usize,
    notation: Notation,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Notation {
    Fixed,
    /// A field of `0` leaves a rational as a fraction.
    Natural,
    /// At the left of the field, with the first digit after `indent` columns.
    Exponential {
        indent: usize,
    },
}

impl Field {
    fn new(code: Complex) -> Result<Self> {
        /// More digits than this would take minutes to work out.
        const MOST_PLACES: usize = 10_000_000;
        let whole = float_to_integer(code.re).zip(float_to_integer(code.im));
        let (width, places) = whole.ok_or_else(|| Class::Domain.because("a field's width and decimals are whole"))?;
        let notation = match (width, places) {
            (0, 0) => Notation::Natural,
            (0.., 0..) => Notation::Fixed,
            _ => Notation::Exponential { indent: 1 },
        };
        let (width, places) = (width.unsigned_abs() as usize, places.unsigned_abs() as usize);
        if places > MOST_PLACES {
            return Err(Class::Limit.because(format!("a field has at most {MOST_PLACES} decimal places")));
        }
        Ok(Self { width, places, notation })
    }

    /// Makes the field as wide as its column needs, with a space before all but the first.
    fn fit(&mut self, y: &Noun, column: usize, length: usize) -> Result<()> {
        let (gap, mut digits) = (usize::from(column > 0), Vec::new());
        let (mut widest, mut widest_unsigned, mut sign) = (0, 0, 0);
        for index in (column..y.count()).step_by(length) {
            interrupt::poll()?;
            self.write(&mut digits, Real::at(y, index))?;
            let is_negative = usize::from(digits[0] == b'_');
            (widest, sign) = (widest.max(digits.len()), sign.max(is_negative));
            widest_unsigned = widest_unsigned.max(digits.len() - is_negative);
        }
        if let Notation::Exponential { indent } = &mut self.notation {
            (*indent, widest) = (gap + sign, widest_unsigned + sign);
        }
        self.width = gap + widest;
        Ok(())
    }

    fn write(&self, digits: &mut Vec<u8>, real: Real) -> Result<()> {
        digits.clear();
        match (self.notation, real) {
            (Notation::Natural, Real::Rational(rational)) => number::write_rational(digits, rational),
            (Notation::Exponential { .. }, _) => real.write_exponential(digits, self.places),
            _ => real.write_fixed(digits, self.places),
        }
    }

    /// Writes a number into its blank field, or stars if it does not fit.
    fn fill(&self, field: &mut [u8], real: Real, digits: &mut Vec<u8>) -> Result<()> {
        if let (Real::Integer(integer), 0, Notation::Fixed | Notation::Natural) = (real, self.places, self.notation)
            && number::integer_width(integer) <= field.len()
        {
            number::place_integer(field, integer);
            return Ok(());
        }
        self.write(digits, real)?;
        let start = match self.notation {
            Notation::Exponential { indent } if real.non_finite().is_some() => {
                (indent + 2 - digits.len()).min(field.len().saturating_sub(digits.len()))
            }
            Notation::Exponential { indent } => indent - usize::from(digits[0] == b'_'),
            _ => field.len().saturating_sub(digits.len()),
        };
        match field.get_mut(start..start + digits.len()) {
            Some(room) => room.copy_from_slice(digits),
            None => field.fill(b'*'),
        }
        Ok(())
    }
}
