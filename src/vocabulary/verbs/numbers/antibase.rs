//! `#:` The digits of a number.
//!
//! - Machine integers: a division for each digit. With many numbers, a multiplication by the reciprocal.
//! - Extended integers: one long division for as many radices as fit in a machine word.
//! - Other numbers: J's own `|`, `-` and `%`, on all the numbers at once.

use super::{by_rows, is_exact, not_a_number, numeric_kind};
use crate::array::{Atoms, Extended, Kind, Noun, assemble::assemble, shape};
use crate::error::{Class, Result};
use crate::eval::{Dyad, INFINITE, Id, Interpreter, Monad, Pairing, Primitive};
use crate::kernel::memory::Buffer;
use crate::kernel::movement::Cycle;
use crate::kernel::operation::ShortDivisor;
use crate::kernel::output::{self, TASK};
use crate::kernel::plan::Offsets;
use crate::kernel::tolerance::Tolerance;
use crate::kernel::{interrupt, memory, simd, tuning};
use dashu_base::{DivRem, UnsignedAbs};
use smallvec::{SmallVec, smallvec};

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("#:")
    .monad(
        Monad::interpreted("Antibase two", INFINITE, antibase_two)
            .tolerant()
            .help("The binary digits of each number.", "#: 1 2 13"),
    )
    .dyad(
        Dyad::interpreted("Antibase", [1, 0], antibase)
            .any_rank()
            .framed(antibase_framed)
            .tolerant()
            .help("The digits of y in the radices x. A radix of 0 takes all that is left.", "24 60 60 #: 9015"),
    )
    .inverse("#.")];

fn antibase_two(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    if y.is_empty() {
        return Noun::fills(y.kind(), &shape::joined(y.shape(), &[0]));
    }
    if y.kind() > Kind::Integer {
        return inverse_base(j, Noun::atom(2i64), y);
    }
    let numbers = &*y.to_integers()?;
    let width = numbers.iter().fold(1, |bits, number| bits | number.unsigned_abs()).ilog2() as usize + 1;
    let shape = shape::joined(y.shape(), &[width]);
    let bits = output::build_sure(shape::checked_count(&shape)?, TASK / 4 * width, &|range, output| {
        for number in &numbers[range.start / width..range.end / width] {
            let (mut bits, mut remaining) = (number << (64 - width), width);
            while remaining > 8 {
                output.push_bits(simd::spread_bits((bits >> 56) as u8), 8);
                (bits, remaining) = (bits << 8, remaining - 8);
            }
            output.push_bits(simd::spread_bits((bits >> 56) as u8), remaining);
        }
    })?;
    Ok(Noun::new(&shape, bits))
}

/// `x #.^:_1 y`. A single radix is repeated as often as the largest number needs.
pub fn inverse_base(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    if x.rank() > 0 {
        return antibase(j, x, y);
    }
    if let (Some(radix @ 2..), Some(number @ 0..)) = (x.as_integer(), y.as_integer())
        && tuning::fast_paths()
    {
        return Ok(digits_of_one(radix.cast_unsigned(), number.cast_unsigned()));
    }
    let places = places(j, &x, &y)?;
    let radices = x.moved(&Cycle, &[places])?;
    antibase(j, radices, y)
}

fn digits_of_one(radix: u64, mut rest: u64) -> Noun {
    let mut digits = Buffer::with_capacity((rest.max(1).ilog2() / radix.ilog2()) as usize + 1);
    loop {
        digits.push((rest % radix).cast_signed());
        rest /= radix;
        if rest == 0 {
            digits.reverse();
            return Noun::list(digits);
        }
    }
}

fn places(j: &mut Interpreter, radix: &Noun, y: &Noun) -> Result<usize> {
    let kind = numeric_kind(radix)?.max(numeric_kind(y)?);
    if let (Some(radix), Some(numbers)) = (machine_integers(radix)?, machine_integers(y)?) {
        let largest = numbers.iter().fold(1, |largest, number| number.unsigned_abs().max(largest));
        return Ok(largest.checked_ilog(radix[0].unsigned_abs()).unwrap_or(0) as usize + 1);
    }
    if let (true, Ok(radix)) = (kind <= Kind::Rational, radix.to_atoms::<Extended>()) {
        let magnitudes = j.monad(Id::Residue, y.clone())?;
        let wholes = j.monad(Id::Lesser, magnitudes)?;
        let (radix, wholes) = ((&radix[0]).unsigned_abs(), wholes.to_atoms::<Extended>()?);
        let largest = wholes.iter().max().filter(|largest| !largest.is_zero() && radix > 1u8.into());
        return Ok(largest.map_or(0, |largest| largest.ilog(&radix)) + 1);
    }
    let radix = j.monad(Id::Residue, radix.clone())?.to_float()?;
    let largest = j.monad(Id::Residue, y.clone())?.to_atoms::<f64>()?.iter().fold(1.0, |largest, &y| y.max(largest));
    match Tolerance::current().floor(largest.ln() / radix.ln()) + 1.0 {
        _ if largest.is_infinite() => Err(not_a_number()),
        _ if radix == 1.0 => Ok(1),
        places if places >= 0.0 => Ok(places as usize),
        _ => Err(Class::Domain.because("no number of digits is enough in a radix below 1")),
    }
}

fn antibase(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    if x.rank() > 1 {
        return by_rows(j, x, Id::Antibase, y);
    }
    let shape = shape::joined(y.shape(), x.shape());
    let count = shape::checked_count(&shape)?;
    if count == 0 {
        // An empty y is tried as a fill, and a blank has no digits.
        let fails_on_fill = !(x.is_empty() || x.kind().is_numeric() && y.kind().is_numeric());
        if fails_on_fill {
            return Noun::fills(Kind::Boolean, y.shape());
        }
        let kind = x.kind().common(y.kind()).filter(|kind| kind.is_numeric());
        return Noun::fills(kind.unwrap_or(Kind::Boolean).max(Kind::Integer), &shape);
    }
    let kind = numeric_kind(&x)?.max(numeric_kind(&y)?);
    if let (Some(radices), Some(numbers)) = (machine_integers(&x)?, machine_integers(&y)?)
        && !(kind == Kind::Float && (is_exact(&x) || is_exact(&y)))
        && let Some(digits) = integer_digits(&radices, &numbers)?
    {
        let digits = Noun::new(&shape, digits);
        return if kind == Kind::Extended { digits.cast(kind) } else { Ok(digits) };
    }
    if kind == Kind::Extended {
        let (radices, mut digits) = (x.to_atoms()?, memory::filled(count, Extended::ZERO)?);
        for (number, digits) in y.to_atoms::<Extended>()?.iter().zip(digits.chunks_mut(x.count())) {
            write_extended_digits(&radices, number.clone(), digits)?;
        }
        return Ok(Noun::new(&shape, digits));
    }
    let (mut rest, mut columns) = (y.clone(), Buffer::reserve(x.count())?);
    for place in (0..x.count()).rev() {
        interrupt::poll()?;
        let digit = j.dyad(x.atom_at(place), Id::Residue, rest.clone())?;
        if place > 0 {
            let multiple = j.dyad(rest, Id::Minus, digit.clone())?;
            rest = j.dyad(multiple, Id::Divide, x.atom_at(place))?;
        }
        columns.push(digit.cast(kind.max(digit.kind()))?.reshaped(&[y.count()])?);
    }
    columns.reverse();
    j.monad(Id::Transpose, assemble(&[x.count()], &columns, None)?)?.reshaped(&shape)
}

/// The atoms as integers, if they are so exactly, and are not rational.
fn machine_integers(y: &Noun) -> Result<Option<Atoms<'_, i64>>> {
    const EXACT_BELOW: f64 = (1u64 << 53) as f64;
    match y.kind() {
        Kind::Boolean | Kind::Integer => y.to_integers().map(Some),
        Kind::Extended => Ok(y.to_integers().ok()),
        Kind::Float if y.atoms::<f64>().iter().all(|&y| y.abs() < EXACT_BELOW && y == y as i64 as f64) => {
            memory::collect(y.atoms::<f64>().iter().map(|&y| y as i64)).map(|wholes| Some(wholes.into()))
        }
        _ => Ok(None),
    }
}

fn integer_digits(radices: &[i64], numbers: &[i64]) -> Result<Option<Buffer<i64>>> {
    let width = radices.len();
    const FEW: usize = 16;
    if numbers.len() <= FEW {
        let mut digits = memory::filled(numbers.len() * width, 0)?;
        let fits = (0..numbers.len())
            .all(|row| write_digits(radices, numbers[row], &mut digits[row * width..][..width]).is_some());
        return Ok(fits.then_some(digits));
    }
    const BLOCK: usize = 128;
    output::build(numbers.len() * width, TASK.div_ceil(width) * width, &|range, output| {
        numbers[range.start / width..range.end / width].chunks(BLOCK).all(|numbers| {
            output.extend((0..numbers.len() * width).map(|_| 0));
            let digits = output.last_mut(numbers.len() * width);
            let all_bits = numbers.iter().chain(radices).fold(0, |bits, number| bits | number);
            if all_bits >> 31 != 0 || !tuning::fast_paths() {
                let mut rows = numbers.iter().zip(digits.chunks_exact_mut(width));
                return rows.all(|(&number, digits)| write_digits(radices, number, digits).is_some());
            }
            let mut rests: SmallVec<[i64; BLOCK]> = SmallVec::from_slice(numbers);
            for (place, &radix) in radices.iter().enumerate().rev() {
                let column = digits[place..].chunks_mut(width).map(|row| &mut row[0]).zip(rests.iter_mut());
                if radix == 0 {
                    column.for_each(|(digit, rest)| *digit = std::mem::take(rest));
                } else {
                    let divisor = ShortDivisor::new(radix as u32);
                    column.for_each(|(digit, rest)| {
                        let quotient = divisor.quotient(*rest);
                        (*digit, *rest) = (*rest - quotient * radix, quotient);
                    });
                }
            }
            true
        })
    })
}

/// A digit has the sign of its radix. Overflow gives `None`.
#[inline]
fn write_digits(radices: &[i64], mut rest: i64, digits: &mut [i64]) -> Option<()> {
    for (digit, &radix) in digits.iter_mut().zip(radices).rev() {
        if let (Ok(number), Ok(radix @ 1..)) = (u32::try_from(rest), u32::try_from(radix)) {
            (rest, *digit) = ((number / radix).into(), (number % radix).into());
            continue;
        }
        (rest, *digit) = if radix == 0 { (0, rest) } else { (rest.checked_div(radix)?, rest % radix) };
        if radix != 0 && *digit != 0 && (*digit < 0) != (radix < 0) {
            (rest, *digit) = (rest - 1, *digit + radix);
        }
    }
    Some(())
}

/// Gives what is left above the first digit.
pub(super) fn write_extended_digits(
    radices: &[Extended],
    mut rest: Extended,
    digits: &mut [Extended],
) -> Result<Extended> {
    let mut end = radices.len();
    while end > 0 {
        interrupt::poll()?;
        let (mut start, mut weight) = (end, 1i64);
        let positive = |radix: &Extended| i64::try_from(radix).ok().filter(|&radix| radix > 0);
        let mut run = SmallVec::<[i64; 32]>::new();
        for radix in radices[..end].iter().rev().map_while(positive) {
            let Some(product) = weight.checked_mul(radix) else { break };
            (start, weight) = (start - 1, product);
            run.push(radix);
        }
        if run.is_empty() {
            start -= 1;
            (rest, digits[start]) = floored_division(rest, &radices[start]);
        } else {
            let low;
            (rest, low) = floored_division(rest, &weight.into());
            let mut low = i64::try_from(low).expect("a remainder is less than its divisor");
            for (digit, radix) in digits[start..end].iter_mut().rev().zip(run) {
                (*digit, low) = ((low % radix).into(), low / radix);
            }
        }
        end = start;
    }
    Ok(rest)
}

/// The quotient rounded down, and J's residue. A divisor of zero leaves the whole number as the residue.
fn floored_division(number: Extended, divisor: &Extended) -> (Extended, Extended) {
    if divisor.is_zero() {
        return (Extended::ZERO, number);
    }
    let (quotient, remainder) = number.div_rem(divisor);
    if remainder.is_zero() || remainder.sign() == divisor.sign() {
        (quotient, remainder)
    } else {
        (quotient - 1, remainder + divisor)
    }
}

fn antibase_framed(pairing: &Pairing) -> Result<Option<Noun>> {
    let mut pairing = pairing.clone();
    let are_integers = pairing.x.kind().max(pairing.y.kind()) <= Kind::Integer;
    if !are_integers || pairing.x.is_empty() || pairing.y.is_empty() || pairing.split(1, 0).is_err() {
        return Ok(None);
    }
    let (radices, numbers) = (&*pairing.x.to_integers()?, &*pairing.y.to_integers()?);
    let (width, shape) = (shape::count(pairing.x_cell), shape::framed(&pairing.plan, pairing.x_cell));
    let axes = &pairing.plan.axes;
    let digits = output::build(shape::checked_count(&shape)?, TASK.div_ceil(width) * width, &|range, output| {
        let mut digits: SmallVec<[i64; 32]> = smallvec![0; width];
        Offsets::new(axes, range.start / width..range.end / width).all(|[at_x, at_y]| {
            let fits = write_digits(&radices[at_x..][..width], numbers[at_y], &mut digits).is_some();
            output.extend_from_slice(&digits);
            fits
        })
    })?;
    Ok(digits.map(|digits| Noun::new(&shape, digits)))
}
