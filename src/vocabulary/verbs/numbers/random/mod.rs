//! `?` and `?.` Roll and deal.
//!
//! Programs and books print what `?.` gives, and what `?` gives after a seed, so both draw J's own numbers.
//! That decides how each turns 64 random bits into a number below a bound.

mod deal;
mod generator;

use super::antibase::write_extended_digits;
use super::{base, is_exact, numeric_kind};
use crate::array::{Element, Extended, Kind, Noun, assemble::Assembler};
use crate::error::{Class, Error, Result};
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive};
use crate::kernel::memory::Buffer;
use crate::kernel::word::{Span, Word};
use crate::kernel::{interrupt, memory};
use dashu_base::BitTest;
use generator::{Chance, Generator, Subtractive};

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::verb("?")
        .monad(
            Monad::interpreted("Roll", 0, |j, y| roll(j.state::<Chance>(), y))
                .any_rank()
                .help("A random integer below y, or for 0 a random float between 0 and 1.", "6 > ? 6"),
        )
        .dyad(
            Dyad::interpreted("Deal", [0, 0], |j, x, y| deal::deal(j.state::<Chance>(), x, y))
                .help("x different random integers below y.", "/:~ 5 ? 5"),
        ),
    Primitive::verb("?.")
        .monad(
            Monad::new("Fixed roll", INFINITE, |y| roll(&mut Subtractive::new(), y))
                .help("Roll, with the same numbers each time.", "?. 10 $ 100"),
        )
        .dyad(
            Dyad::new("Fixed deal", [0, 0], |x, y| deal::deal(&mut Subtractive::new(), x, y))
                .help("Deal, with the same numbers each time.", "5 ?. 100"),
        ),
];

pub static FOREIGNS: &[Primitive] = &[
    Primitive::verb("9!:0").monad(
        Monad::interpreted("Random seed", INFINITE, |j, _| Ok(j.state::<Chance>().seed().clone()))
            .help("The seed that ? last started from.", "9!:0 ''"),
    ),
    Primitive::verb("9!:1").monad(
        Monad::interpreted("Set random seed", INFINITE, set_seed)
            .help("Starts ? again from a seed. The same seed gives the same numbers.", "9!:1 ] 16807"),
    ),
];

fn set_seed(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    *j.state() = Chance::seeded(&y)?;
    Ok(Noun::list::<bool>(Vec::new()))
}

fn roll<G: Generator>(generator: &mut G, y: Noun) -> Result<Noun> {
    numeric_kind(&y)?;
    if y.is_empty() {
        return y.cast(Kind::Boolean);
    }
    if let Some(bounds) = y.try_atoms::<bool>() {
        return filled(y.shape(), bounds.iter().map(|&is_one| if is_one { 0.0 } else { generator.fraction() }));
    }
    if is_exact(&y) {
        return roll_extended(generator, &y);
    }
    let bounds = y.to_integers()?;
    let Span { least, greatest } = i64::span(&bounds)?;
    let (shape, draws) = (y.shape(), 0..y.count());
    match least {
        ..0 => Err(negative_bound()),
        0 => {
            filled(shape, bounds.iter().map(|&y| if y == 0 { generator.fraction() } else { generator.below(y) as f64 }))
        }
        _ if least < greatest => filled(shape, bounds.iter().map(|&bound| generator.below(bound))),
        2 => Ok(Noun::new(shape, bits(generator, y.count())?)),
        bound if G::scales(bound) => filled(shape, draws.map(|_| generator.scaled(bound))),
        bound if bound > 1 && bound.count_ones() == 1 && !G::scales(1) => {
            Ok(Noun::new(shape, bit_fields(generator, y.count(), bound.ilog2())?))
        }
        bound => filled(shape, draws.map(|_| generator.below(bound))),
    }
}

#[inline]
fn filled<T: Element>(shape: &[usize], mut draws: impl ExactSizeIterator<Item = T>) -> Result<Noun> {
    match shape {
        [] => Ok(Noun::atom(draws.next().unwrap_or_else(T::fill))),
        _ => Ok(Noun::new(shape, memory::collect(draws)?)),
    }
}

/// A draw gives eight groups of eight, a bit from each byte. The last few bits come from a draw of their own.
fn bits(generator: &mut impl Generator, count: usize) -> Result<Buffer<bool>> {
    let mut bits = Buffer::reserve(count)?;
    for block in 0..=count / 64 {
        interrupt::poll()?;
        let word = generator.word();
        for group in 0..(count / 8 - 8 * block).min(8) {
            bits.extend((word >> group).to_le_bytes().map(|byte| byte & 1 == 1));
        }
    }
    let word = generator.word();
    bits.extend((0..count % 8).map(|bit| word >> bit & 1 == 1));
    Ok(bits)
}

/// A draw gives as many fields as it holds. The last few each take a draw of their own.
fn bit_fields(generator: &mut impl Generator, count: usize, width: u32) -> Result<Buffer<i64>> {
    let (mut fields, per_word, mask) = (Buffer::reserve(count)?, 64 / width, (1 << width) - 1);
    for _ in 0..count / per_word as usize {
        interrupt::poll()?;
        let word = generator.word();
        fields.extend((0..per_word).map(|field| (word >> (field * width) & mask) as i64));
    }
    fields.extend((fields.len()..count).map(|_| (generator.word() & mask) as i64));
    Ok(fields)
}

fn roll_extended(generator: &mut impl Generator, y: &Noun) -> Result<Noun> {
    let mut results = Assembler::new(y.count());
    for bound in y.to_atoms::<Extended>()?.iter() {
        results.push(match bound.cmp(&Extended::ZERO) {
            std::cmp::Ordering::Less => return Err(negative_bound()),
            std::cmp::Ordering::Equal => Noun::atom(generator.fraction()),
            std::cmp::Ordering::Greater => Noun::atom(extended_below(generator, bound)?),
        })?;
    }
    results.finish(y.shape())
}

/// Draws digits in radix 10000, lowest first, until they make a number below the bound.
fn extended_below(generator: &mut impl Generator, bound: &Extended) -> Result<Extended> {
    const RADIX: i64 = 10_000;
    let largest = bound - Extended::ONE;
    let radices = memory::filled(largest.bit_len() / 13 + 1, Extended::from(RADIX))?;
    let mut digits = radices.clone();
    write_extended_digits(&radices, largest, &mut digits)?;
    let first = digits.iter().position(|digit| !digit.is_zero()).unwrap_or(digits.len() - 1);
    let digits = &mut digits[first..];
    let top = i64::try_from(&digits[0]).expect("a digit is small") + 1;
    let is_uniform = top == RADIX || digits.len() == 1;
    loop {
        interrupt::poll()?;
        for (place, digit) in digits.iter_mut().enumerate().rev() {
            let radix = if place == 0 { top } else { RADIX };
            *digit = if is_uniform { generator.scaled(radix) } else { generator.below(radix) }.into();
        }
        let number = base::extended_value(&radices[..1], digits)?;
        if number < *bound {
            return Ok(number);
        }
    }
}

#[cold]
fn negative_bound() -> Error {
    Class::Domain.because("there is no whole number from 0 up to a negative bound")
}
