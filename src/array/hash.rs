//! Hashing items so that those which match can find each other, whatever their types.
//!
//! Tolerant numbers are hashed by the cell of a fine grid that they fall in. A number near the edge
//! of its cell may match one in the next, so it also yields a *detour*: the amount that turns the
//! item's hash into what it would have been on the other side. Hashes are sums, so detours add up.

use super::{Complex, Element, Extended, Kind, Noun, Rational, Symbol, with_element};
use crate::error::Result;
use crate::kernel::search::{Detours, mix};
use crate::kernel::tolerance::Tolerance;
use crate::kernel::{interrupt, stack};
use foldhash::fast::FixedState;
use std::hash::BuildHasher;

pub struct Hasher {
    /// How many units in the last place can separate the measures of numbers that match.
    /// `None` when all numbers are exact.
    reach: Option<u64>,
    pub detours: Detours,
}

/// Where some atoms lie within an item.
#[derive(Clone, Copy)]
pub struct Place {
    seed: u64,
    /// About how many atoms the whole item has. The more, the coarser the grid, so that detours stay few.
    crowd: u64,
}

impl Hasher {
    /// A hasher for the items of these nouns.
    pub fn new(nouns: &[&Noun], tolerance: Tolerance) -> Result<Self> {
        let mut is_inexact = false;
        for noun in nouns {
            is_inexact = is_inexact || holds_inexact(noun)?;
        }
        let reach = is_inexact.then_some((2.5 * tolerance.0 * (1u64 << 53) as f64) as u64 + 8);
        Ok(Self { reach, detours: Detours::new() })
    }

    /// The hash of an item. Its detours replace those of the last.
    #[inline]
    pub fn item<T: Hash>(&mut self, atoms: &[T]) -> Result<u64> {
        self.detours.clear();
        T::hash_all(atoms, Place { seed: 0, crowd: atoms.len() as u64 }, self)
    }

    #[inline]
    fn measures(&mut self, measures: impl Iterator<Item = f64>, place: Place, reach: u64) -> u64 {
        const CELLS_PER_REACH: u64 = 16;
        let shift = (reach * CELLS_PER_REACH).saturating_mul(place.crowd).ilog2().min(48) + 1;
        sum(measures, place, |measure, seed| {
            let bits = if measure.is_nan() { 0 } else { measure.to_bits() };
            // The offset keeps round numbers away from the edges.
            let bits = bits + 0x5555_5555_5555;
            let (cell, below, above) = (bits >> shift, (bits - reach) >> shift, (bits + reach) >> shift);
            let hash = mix(cell ^ seed);
            if below != above {
                self.detours.push(mix((below + above - cell) ^ seed).wrapping_sub(hash));
            }
            hash
        })
    }
}

fn holds_inexact(noun: &Noun) -> Result<bool> {
    stack::check()?;
    interrupt::poll()?;
    for contents in noun.try_atoms::<Noun>().unwrap_or_default() {
        if matches!(contents.kind(), Kind::Float | Kind::Complex | Kind::Boxed) && holds_inexact(contents)? {
            return Ok(true);
        }
    }
    Ok(matches!(noun.kind(), Kind::Float | Kind::Complex))
}

/// A positive number that moves, in proportion, at most 2.5 times as far as `re + im i` does.
#[inline]
fn measure(re: f64, im: f64) -> f64 {
    let (re, im) = (re * 0.25, im * 0.25);
    let magnitude = if im == 0.0 { re.abs() } else { re.hypot(im) };
    magnitude + re * std::f64::consts::FRAC_1_PI + im * 0.27
}

/// Adds up a hash of each atom, which is given a seed for its position.
#[inline(always)]
fn sum<T>(atoms: impl Iterator<Item = T>, place: Place, mut hash: impl FnMut(T, u64) -> u64) -> u64 {
    const STEP: u64 = 0xd6e8_feb8_6659_fd93;
    let mut seed = place.seed;
    atoms.fold(0, |total: u64, atom| {
        seed = seed.wrapping_add(STEP);
        total.wrapping_add(hash(atom, seed))
    })
}

pub trait Hash: Element {
    fn hash_all(atoms: &[Self], place: Place, hasher: &mut Hasher) -> Result<u64>;
}

/// Each type of number gives a word, for when all are exact, and a measure, for when some are not.
macro_rules! hash_numbers {
    ($($type:ty: $word:expr, $measure:expr;)+) => {$(
        impl Hash for $type {
            #[inline]
            fn hash_all(atoms: &[Self], place: Place, hasher: &mut Hasher) -> Result<u64> {
                Ok(match hasher.reach {
                    None => sum(atoms.iter().map($word), place, |word: u64, seed| mix(word ^ seed)),
                    Some(reach) => hasher.measures(atoms.iter().map($measure), place, reach),
                })
            }
        }
    )+};
}

hash_numbers! {
    bool: |&atom| u64::from(atom), |&atom| measure(atom.into(), 0.0);
    i64: |&atom| atom as u64, |&atom| measure(atom as f64, 0.0);
    Extended: extended_word, |atom| measure(atom.to_f64().value(), 0.0);
    Rational: rational_word, |atom| measure(atom.to_float(), 0.0);
    f64: |atom| atom.to_bits(), |&atom| measure(atom, 0.0);
    Complex: |atom| atom.re.to_bits(), |atom| measure(atom.re, atom.im);
}

fn extended_word(atom: &Extended) -> u64 {
    i64::try_from(atom).map_or_else(|_| FixedState::default().hash_one(atom), i64::cast_unsigned)
}

fn rational_word(atom: &Rational) -> u64 {
    atom.as_whole().map_or_else(|| FixedState::default().hash_one(atom), extended_word)
}

impl Hash for u8 {
    #[inline]
    fn hash_all(atoms: &[Self], place: Place, _: &mut Hasher) -> Result<u64> {
        Ok(mix(FixedState::default().hash_one(atoms) ^ place.seed))
    }
}

/// Wide characters match narrow ones, so they are hashed by their low bytes if that is all they have.
macro_rules! hash_wide_characters {
    ($($type:ty),+) => {$(
        impl Hash for $type {
            fn hash_all(atoms: &[Self], place: Place, hasher: &mut Hasher) -> Result<u64> {
                match atoms.iter().map(|&atom| u8::try_from(atom).ok()).collect::<Option<Vec<u8>>>() {
                    Some(bytes) => u8::hash_all(&bytes, place, hasher),
                    None => Ok(sum(atoms.iter(), place, |&atom, seed| mix(u64::from(atom) ^ seed))),
                }
            }
        }
    )+};
}

hash_wide_characters!(u16, u32);

impl Hash for Symbol {
    fn hash_all(atoms: &[Self], place: Place, _: &mut Hasher) -> Result<u64> {
        Ok(sum(atoms.iter(), place, |atom, seed| mix(atom.index() as u64 ^ seed)))
    }
}

impl Hash for Noun {
    fn hash_all(boxes: &[Self], place: Place, hasher: &mut Hasher) -> Result<u64> {
        stack::check()?;
        interrupt::poll()?;
        let mut total = 0u64;
        for (position, contents) in boxes.iter().enumerate() {
            let start = mix(place.seed.wrapping_add(position as u64));
            let seed = contents.shape().iter().fold(start, |seed, &length| mix(seed ^ length as u64));
            let place = Place { seed, crowd: place.crowd.saturating_mul(contents.count() as u64) };
            total = total.wrapping_add(match contents.is_empty() {
                true => seed,
                false => with_element!(contents.kind(), T => T::hash_all(contents.atoms::<T>(), place, hasher)?),
            });
        }
        Ok(total)
    }
}
