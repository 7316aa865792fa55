//! `A.` Permutations by their place in lexical order.
//!
//! An index is a number whose radices are n, n-1, … 1. Each digit counts the later elements that are smaller.
//! - Up to 20 items, indices are machine integers. An index that follows its neighbour steps to the next permutation.
//! - Longer permutations use extended integers.

use super::antibase::write_extended_digits;
use super::{base, cycle};
use crate::array::{ALPHABET, Element, Extended, Kind, Noun, shape, with_element};
use crate::error::{Class, Result};
use crate::eval::{Cells, Dyad, INFINITE, Monad, Primitive};
use crate::kernel::memory::Buffer;
use crate::kernel::output::{self, TASK};
use crate::kernel::{interrupt, memory, tuning};
use dashu_base::BitTest;

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("A.")
    .monad(
        Monad::new("Anagram index", 1, anagram_index)
            .framed(anagram_index_framed)
            .help("The place of a permutation in the sorted list of all of them.", "A. 2 0 1"),
    )
    .dyad(
        Dyad::new("Anagram", [0, INFINITE], anagram)
            .any_rank()
            .help("The items of y in their x-th order.", "(i. 6) A. 'abc'"),
    )];

/// The longest permutation whose indices are all machine integers.
const SHORT: usize = 20;

fn anagram_index(y: Noun) -> Result<Noun> {
    let permutation = cycle::direct(&y, cycle::implied_length(&y)?)?;
    if permutation.is_empty() {
        return Ok(Noun::atom(0i64));
    }
    // Elements that begin in their own places add nothing.
    let fixed = permutation.iter().enumerate().take_while(|&(place, &element)| place == element).count();
    let length = permutation.len() - fixed;
    // A Fenwick tree counts the smaller elements that have gone before.
    let mut tree = memory::filled(length + 1, 0usize)?;
    let digits = memory::collect(permutation[fixed..].iter().map(|element| {
        let (mut smaller, mut below, mut above) = (element - fixed, element - fixed, element - fixed + 1);
        while below > 0 {
            (smaller, below) = (smaller - tree[below], below & (below - 1));
        }
        while above <= length {
            tree[above] += 1;
            above += above & above.wrapping_neg();
        }
        Extended::from(smaller)
    }))?;
    base::extended_value(&radices(length)?, &digits).map(Noun::atom)
}

fn radices(length: usize) -> Result<Buffer<Extended>> {
    memory::collect((1..length + 1).rev().map(Extended::from))
}

fn anagram_index_framed(cells: &Cells) -> Result<Option<Noun>> {
    let (&[length @ 1..=SHORT], Some(elements)) = (cells.cell_shape(), cells.noun.try_atoms::<i64>()) else {
        return Ok(None);
    };
    let index_of = |permutation: &[i64]| {
        let mut unused = (1u32 << length) - 1;
        permutation.iter().try_fold(0i64, |index, &element| {
            let bit = (0..length as i64).contains(&element).then(|| 1 << element).filter(|bit| unused & bit != 0)?;
            let index = index * i64::from(unused.count_ones()) + i64::from((unused & (bit - 1)).count_ones());
            unused ^= bit;
            Some(index)
        })
    };
    let indices = output::build(elements.len() / length, TASK / length, &|rows, output| {
        let mut rows = elements[rows.start * length..rows.end * length].chunks(length);
        rows.all(|row| index_of(row).map(|index| output.push(index)).is_some())
    })?;
    indices.map(|indices| Noun::new(cells.frame(), indices).cast(Kind::Extended)).transpose()
}

fn anagram(x: Noun, y: Noun) -> Result<Noun> {
    let (length, shape) = (y.tally(), shape::joined(x.shape(), y.shape()));
    let count = shape::checked_count(&shape)?;
    if let (1..=SHORT, 1, true, Ok(indices)) = (length, y.item_count(), tuning::fast_paths(), x.to_integers()) {
        let total = (1..=length).product();
        indices.iter().try_for_each(|&index| Noun::position(index, total).map(drop))?;
        return match y.kind() {
            Kind::Integer => Ok(Noun::new(&shape, short_anagrams::<i64>(&indices, y.atoms())?)),
            Kind::Character => Ok(Noun::new(&shape, short_anagrams::<u8>(&indices, y.atoms())?)),
            kind => {
                let places = short_anagrams(&indices, &ALPHABET[..length])?;
                with_element!(kind, T => gather::<T>(&y, &places, &shape))
            }
        };
    }
    let mut places = Buffer::reserve(if count == 0 { 0 } else { x.count() * length })?;
    for index in x.to_atoms::<Extended>()?.iter() {
        let digits = digits_of(index, length)?;
        if count > 0 {
            let start = places.len();
            places.extend(0..length);
            let moved = &mut places[start + length - digits.len()..];
            for (place, digit) in digits.iter().enumerate() {
                interrupt::poll()?;
                moved[place..=place + usize::try_from(digit).expect("a digit is below its radix")].rotate_right(1);
            }
        }
    }
    if count == 0 { Noun::fills(y.kind(), &shape) } else { y.select_items(places.into_iter())?.reshaped(&shape) }
}

fn gather<T: Element>(y: &Noun, places: &[u8], shape: &[usize]) -> Result<Noun> {
    let atoms = y.atoms::<T>();
    Ok(Noun::new(shape, memory::collect(places.iter().map(|&place| atoms[place as usize].clone()))?))
}

/// The digits of an index, without some of its leading zeros.
fn digits_of(index: &Extended, length: usize) -> Result<Buffer<Extended>> {
    let is_negative = *index < Extended::ZERO;
    let places = if is_negative { length } else { length.min(index.bit_len() + 1) };
    let mut digits = memory::filled(places, Extended::ZERO)?;
    if write_extended_digits(&radices(places)?, index.clone(), &mut digits)? == -Extended::from(is_negative) {
        Ok(digits)
    } else {
        Err(Class::Index.because(format!("{length} items have only !{length} orders")))
    }
}

/// The indices are in range.
fn short_anagrams<T: Copy + Send + Sync>(indices: &[i64], items: &[T]) -> Result<Buffer<T>> {
    let length = items.len();
    let total = (1..=length as i64).product::<i64>();
    output::build_sure(indices.len() * length, TASK / length * length, &|range, output| {
        let (mut permutation, mut next) = ([0u8; SHORT], -1);
        let permutation = &mut permutation[..length];
        for &index in &indices[range.start / length..range.end / length] {
            let index = if index < 0 { index + total } else { index };
            if index == next {
                step(permutation)
            } else {
                decode(index as u64, permutation)
            }
            next = index + 1;
            output.extend(permutation.iter().map(|&place| items[place as usize]));
        }
    })
}

#[inline]
fn decode(mut index: u64, permutation: &mut [u8]) {
    for (radix, place) in (1..).zip((0..permutation.len()).rev()) {
        let digit = (index % radix) as u8;
        index /= radix;
        permutation[place] = digit;
        permutation[place + 1..].iter_mut().for_each(|later| *later += u8::from(*later >= digit));
    }
}

/// Steps to the next permutation. This one is not the last.
#[inline]
fn step(permutation: &mut [u8]) {
    let pivot = permutation.windows(2).rposition(|pair| pair[0] < pair[1]).unwrap_or(0);
    let larger = permutation.iter().rposition(|&element| element > permutation[pivot]).unwrap_or(0);
    permutation.swap(pivot, larger);
    permutation[pivot + 1..].reverse();
}
