//! `#.` The number that some digits stand for.
//!
//! - Machine numbers: Horner's rule, in integers until a row overflows.
//! - Extended integers: the two halves are joined, so that the long products are balanced.
//! - Rational and complex numbers: Horner's rule with J's own `+` and `*`.

use super::{not_a_number, numeric_kind};
use crate::array::{Element, Extended, Kind, Noun, shape};
use crate::error::{Class, Result};
use crate::eval::{Cells, Dyad, Id, Interpreter, Monad, Pairing, Primitive, Rank};
use crate::kernel::memory::Buffer;
use crate::kernel::numbers::{Lane, Numbers};
use crate::kernel::output::{self, TASK};
use crate::kernel::plan::{Axis, Offsets};
use crate::kernel::reduce;
use crate::kernel::{interrupt, simd};

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("#.")
    .monad(
        Monad::interpreted("Base two", 1, |j, y| base(j, Noun::atom(2i64), y))
            .framed(base_two_framed)
            .help("The number with the binary digits y.", "#. 1 1 0 1"),
    )
    .dyad(
        Dyad::interpreted("Base", [1, 1], base)
            .framed(base_framed)
            .help("The number with the digits y, in the radix or radices x.", "24 60 60 #. 2 30 15"),
    )
    .inverse("#:")];

fn base(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    let kind = numeric_kind(&x).and_then(|kind| Ok(kind.max(numeric_kind(&y)?)));
    if x.rank() == 1 && y.rank() == 1 && x.count() != y.count() {
        kind?;
        return Err(Class::Length.because(format!("there are {} radices for {} digits", x.count(), y.count())));
    }
    if x.is_empty() || y.is_empty() {
        return Ok(Noun::atom(0i64));
    }
    let kind = kind?;
    let y = if y.count() < x.count() { y.select_items((0..x.count()).map(|_| 0))? } else { y };
    if kind <= Kind::Integer {
        let radices = x.to_integers()?;
        let value = match y.try_atoms::<bool>() {
            Some(bits) => value_of_bits(&radices, bits),
            None => integer_value(&radices, y.atoms::<i64>()),
        };
        if let Some(value) = value {
            return Ok(Noun::atom(value));
        }
    }
    match kind {
        Kind::Extended => Ok(Noun::atom(extended_value(&x.to_atoms()?, &y.to_atoms()?)?)),
        Kind::Rational | Kind::Complex => (1..y.count()).try_fold(y.atom_at(0).cast(kind)?, |value, place| {
            interrupt::poll()?;
            let shifted = j.dyad(value, Id::Times, x.atom_at(place % x.count()))?;
            j.dyad(shifted, Id::Plus, y.atom_at(place))
        }),
        _ => {
            let (radices, digits) = (x.to_atoms::<f64>()?, y.to_atoms::<f64>()?);
            let value = float_value(&radices, &digits);
            let made_nan = value.is_nan() && !radices.iter().chain(&*digits).any(|atom| atom.is_nan());
            if made_nan { Err(not_a_number()) } else { Ok(Noun::atom(value)) }
        }
    }
}

/// There is one radix, or one for each digit. Overflow gives `None`.
#[inline]
fn integer_value<T: Copy + Into<i64>>(radices: &[i64], digits: &[T]) -> Option<i64> {
    let mut digits = digits.iter().map(|&digit| digit.into());
    let step = |value: i64, radix: i64, digit: i64| value.checked_mul(radix)?.checked_add(digit);
    match *radices {
        [1] => digits.try_fold(0, i64::checked_add),
        [radix] => digits.try_fold(0, |value, digit| step(value, radix, digit)),
        _ => digits.zip(radices).try_fold(0, |value, (digit, &radix)| step(value, radix, digit)),
    }
}

/// One multiplication packs eight binary digits.
#[inline]
fn value_of_bits(radices: &[i64], bits: &[bool]) -> Option<i64> {
    if radices != [2] || bits.len() >= 64 {
        return integer_value(radices, bits);
    }
    let (first, groups) = bytemuck::cast_slice::<bool, u8>(bits).as_rchunks::<8>();
    let first = first.iter().fold(0, |value, &bit| value << 1 | u64::from(bit));
    Some(
        groups.iter().fold(first, |value, &group| value << 8 | simd::pack_bits(u64::from_be_bytes(group).to_le_bytes()))
            as i64,
    )
}

#[inline]
fn float_value(radices: &[f64], digits: &[f64]) -> f64 {
    // In J, zero times infinity is zero.
    let step = |value: f64, radix: f64, digit: f64| {
        if value == 0.0 || radix == 0.0 {
            // A branch keeps the test out of the chain of steps.
            std::hint::cold_path();
            return digit;
        }
        value * radix + digit
    };
    match *radices {
        [radix] => digits.iter().fold(0.0, |value, &digit| step(value, radix, digit)),
        _ => digits.iter().zip(radices).fold(0.0, |value, (&digit, &radix)| step(value, radix, digit)),
    }
}

/// There is one radix, or one for each digit.
pub(super) fn extended_value(radices: &[Extended], digits: &[Extended]) -> Result<Extended> {
    value_and_weight(radices, digits).map(|(value, _)| value)
}

/// The value of the digits, and the product of their radices.
fn value_and_weight(radices: &[Extended], digits: &[Extended]) -> Result<(Extended, Extended)> {
    const FEW: usize = 32;
    if digits.len() <= FEW {
        let step = |(value, weight), (digit, radix)| (value * radix + digit, weight * radix);
        return Ok(digits.iter().zip(radices.iter().cycle()).fold((Extended::ZERO, Extended::ONE), step));
    }
    interrupt::poll()?;
    let middle = digits.len() / 2;
    let (high_radices, low_radices) = if radices.len() == 1 { (radices, radices) } else { radices.split_at(middle) };
    let (high, high_weight) = value_and_weight(high_radices, &digits[..middle])?;
    let (low, low_weight) = value_and_weight(low_radices, &digits[middle..])?;
    Ok((high * &low_weight + low, high_weight * low_weight))
}

fn base_two_framed(cells: &Cells) -> Result<Option<Noun>> {
    let two = Noun::atom(2i64);
    let mut pairing = Pairing::whole(&two, cells.noun);
    pairing.split(0, cells.cell_shape().len() as Rank)?;
    base_framed(&pairing)
}

fn base_framed(pairing: &Pairing) -> Result<Option<Noun>> {
    let (&[width @ (1..)], Some(x), Some(y)) = (pairing.y_cell, pairing.x.as_numbers(), pairing.y.as_numbers()) else {
        return Ok(None);
    };
    let radix_count = match *pairing.x_cell {
        [] => 1,
        [length] if length == width => width,
        _ => return Ok(None),
    };
    if matches!(x, Numbers::Floats(_)) || matches!(y, Numbers::Floats(_)) {
        let (x, y) = (pairing.x.to_atoms::<f64>()?, pairing.y.to_atoms::<f64>()?);
        let (x, y) = (&*x, &*y);
        return each_row(pairing, |[at_x, at_y]| {
            Some(float_value(&x[at_x..][..radix_count], &y[at_y..][..width])).filter(|value| !value.is_nan())
        });
    }
    let radices = &*pairing.x.to_integers()?;
    if let (&[radix], Numbers::Integers(digits), true) = (radices, y, pairing.plan.count() * width == y.len())
        && let [Axis { length, strides: [_, stride] }] = pairing.plan.axes[..]
        && stride == width
        && let Some(values) = in_one_radix(radix, digits, width)?
    {
        return Ok(Some(Noun::new(&[length], values)));
    }
    let integer = |[at_x, at_y]: [usize; 2]| match y {
        Numbers::Booleans(bits) => value_of_bits(&radices[at_x..][..radix_count], &bits[at_y..][..width]),
        Numbers::Integers(digits) => integer_value(&radices[at_x..][..radix_count], &digits[at_y..][..width]),
        Numbers::Floats(_) => None,
    };
    if let Some(integers) = each_row(pairing, integer)? {
        return Ok(Some(integers));
    }
    // Only the rows that overflow are worked in floats.
    let (x, y) = (&*f64::all_widened(x)?, &*f64::all_widened(y)?);
    each_row(pairing, |offsets @ [at_x, at_y]| match integer(offsets) {
        Some(whole) => Some(whole as f64),
        None => Some(float_value(&x[at_x..][..radix_count], &y[at_y..][..width])).filter(|value| !value.is_nan()),
    })
}

/// The value of each row, if the radix and the digits are so small that none can overflow.
fn in_one_radix(radix: i64, digits: &[i64], width: usize) -> Result<Option<Buffer<i64>>> {
    let weight_bits = (radix.unsigned_abs().max(1).ilog2() as usize + 1).saturating_mul(width);
    if weight_bits >= 62 {
        return Ok(None);
    }
    output::build(digits.len() / width, TASK / 4, &|rows, output| {
        let digits = &digits[rows.start * width..rows.end * width];
        let value = |row: &[i64]| row.iter().fold(0i64, |value, &digit| value.wrapping_mul(radix).wrapping_add(digit));
        match width {
            2 => output.extend(digits.as_chunks::<2>().0.iter().map(|row| value(row))),
            _ => output.extend(digits.chunks_exact(width).map(value)),
        }
        reduce::magnitude_bound(digits) < 1 << (62 - weight_bits)
    })
}

/// Gives up if any row does.
fn each_row<T: Element + Copy + Send>(
    pairing: &Pairing,
    value: impl Fn([usize; 2]) -> Option<T> + Sync,
) -> Result<Option<Noun>> {
    let plan = pairing.plan.merged();
    let values = output::build(plan.count(), TASK.div_ceil(pairing.y_cell[0]), &|rows, output| {
        let (&last, outer) = plan.axes.split_last().unwrap_or((&Axis { length: 1, strides: [0; 2] }, &[]));
        let runs = rows.start / last.length..rows.end.div_ceil(last.length);
        Offsets::new(outer, runs.clone()).zip(runs).all(|([at_x, at_y], run)| {
            let first = run * last.length;
            (rows.start.saturating_sub(first)..last.length.min(rows.end - first)).all(|row| {
                let value = value([at_x + row * last.strides[0], at_y + row * last.strides[1]]);
                value.map(|value| output.push(value)).is_some()
            })
        })
    })?;
    Ok(values.map(|values| Noun::new(&shape::framed(&pairing.plan, &[]), values)))
}
