//! `C.` Permutations, written directly or as cycles.

use crate::array::{Noun, shape};
use crate::error::{Class, Error, Result};
use crate::eval::{Dyad, INFINITE, Monad, Primitive};
use crate::kernel::memory::Buffer;
use crate::kernel::{interrupt, memory};

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("C.")
    .monad(
        Monad::new("Cycle-direct", 1, convert)
            .fit(parity)
            .help("The cycles of a permutation, or the permutation with these cycles.", "C. 1 2 0 4 3"),
    )
    .dyad(
        Dyad::new("Permute", [1, INFINITE], permute)
            .help("The items of y, permuted by x or by the cycles in its boxes.", "(< 0 4) C. 'abcde'"),
    )
    .inverse("C.")];

fn convert(y: Noun) -> Result<Noun> {
    let permutation = direct(&y, implied_length(&y)?)?;
    if y.is_boxed() {
        return Ok(Noun::list(memory::collect(permutation.iter().map(|&index| index as i64))?));
    }
    // Each cycle begins with its largest element, and those ascend.
    let (mut seen, mut cycles) = (memory::filled(permutation.len(), false)?, Vec::new());
    for largest in (0..permutation.len()).rev() {
        let (mut cycle, mut index) = (Vec::new(), largest);
        while !std::mem::replace(&mut seen[index], true) {
            interrupt::poll()?;
            memory::grow(&mut cycle, 1)?;
            cycle.push(index as i64);
            index = permutation[index];
        }
        if !cycle.is_empty() {
            memory::grow(&mut cycles, 1)?;
            cycles.push(Noun::list(cycle));
        }
    }
    cycles.reverse();
    Ok(Noun::list(cycles))
}

fn permute(x: Noun, y: Noun) -> Result<Noun> {
    let permutation = direct(&x, y.tally())?;
    if y.rank() == 0 { Ok(y) } else { y.select_items(permutation.into_iter()) }
}

/// `C.!.2` is 1 for an even permutation, _1 for an odd one, and 0 for any other list.
fn parity(fit: &Noun, y: Noun) -> Result<Noun> {
    if fit.to_integer()? != 2 {
        return Err(Class::Domain.because("the only fit of C. is 2, for parity"));
    }
    let indices = y.to_integers()?;
    let mut seen = memory::filled(indices.len(), false)?;
    let mut sign = 1i64;
    for start in 0..indices.len() {
        let mut index = start;
        while !std::mem::replace(&mut seen[index], true) {
            interrupt::poll()?;
            match Noun::position(indices[index], indices.len()) {
                Ok(next) if next == start => {}
                Ok(next) if !seen[next] => (index, sign) = (next, -sign),
                _ => return Ok(Noun::atom(0i64)),
            }
        }
    }
    Ok(Noun::atom(sign))
}

/// A permutation that stands alone is as long as its largest element needs.
pub(super) fn implied_length(y: &Noun) -> Result<usize> {
    let parts = if y.is_boxed() { y.atoms() } else { std::slice::from_ref(y) };
    let mut largest = -1;
    for part in parts {
        largest = part.to_integers()?.iter().copied().fold(largest, i64::max);
    }
    shape::checked_count(&[largest.saturating_add(1) as usize])
}

/// The direct form of a permutation. The positions that a list leaves out come first, in order.
pub(super) fn direct(x: &Noun, length: usize) -> Result<Buffer<usize>> {
    let mut seen = memory::filled(shape::checked_count(&[length])?, false)?;
    if !x.is_boxed() {
        let named = positions(x, &mut seen)?;
        if named.len() == length {
            return Ok(named);
        }
        let mut permutation = Buffer::reserve(length)?;
        permutation.extend((0..length).filter(|&position| !seen[position]).chain(named));
        return Ok(permutation);
    }
    let mut permutation = memory::collect(0..length)?;
    for cycle in x.atoms::<Noun>().iter().rev() {
        let cycle = positions(cycle, &mut seen)?;
        cycle.windows(2).for_each(|pair| permutation.swap(pair[0], pair[1]));
        cycle.iter().for_each(|&position| seen[position] = false);
    }
    Ok(permutation)
}

/// The positions that x names, each of which is marked as seen.
fn positions(x: &Noun, seen: &mut [bool]) -> Result<Buffer<usize>> {
    memory::try_collect(x.to_integers()?.iter().map(|&index| {
        let position = Noun::position(index, seen.len())?;
        if std::mem::replace(&mut seen[position], true) { Err(repeated(position)) } else { Ok(position) }
    }))
}

#[cold]
fn repeated(position: usize) -> Error {
    Class::Index.because(format!("{position} occurs twice in the permutation"))
}
