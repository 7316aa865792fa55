//! Allocation that fails with a J error instead of ending the process.

mod allocator;
mod buffer;
mod headroom;
pub mod heap;
mod pool;
mod usage;
mod watch;

pub use allocator::Allocator;
pub use buffer::{Allocation, Buffer, MaybeOwned};
pub use pool::hold as hold_pool;
pub use usage::{held, peak_during};
pub use watch::watched;

use super::interrupt;
use crate::error::{Class, Error, Result};
use std::ops::Range;

/// Kept free for the small blocks that are made between two checks, and for reporting the error.
const MARGIN: usize = 3 * usage::STRIDE;

/// An empty vector with room for `count` elements. Use it wherever the user controls the size.
#[inline]
pub fn reserve<T>(count: usize) -> Result<Vec<T>> {
    const ALWAYS_AVAILABLE: usize = 1 << 12;
    if count <= ALWAYS_AVAILABLE {
        return Ok(Vec::with_capacity(count));
    }
    let mut vector = Vec::new();
    require(count.saturating_mul(size_of::<T>()))?;
    vector.try_reserve_exact(count).map_err(|_| refusal(count.saturating_mul(size_of::<T>())))?;
    Ok(vector)
}

/// Makes room for `more` elements, in amortised constant time per element.
#[inline]
pub fn grow<T>(vector: &mut Vec<T>, more: usize) -> Result<()> {
    if more <= vector.capacity() - vector.len() {
        return Ok(());
    }
    let bytes = |count: usize| vector.len().saturating_add(count).saturating_mul(size_of::<T>());
    let needed = bytes(more);
    require(needed)?;
    // Near a cap there is no room to double, but some room to spare still keeps appending linear.
    let mut spare = vector.len().max(4);
    while vector.try_reserve_exact(more.saturating_add(spare)).is_err() {
        if spare == 0 {
            return Err(refusal(needed));
        }
        spare /= 4;
    }
    Ok(())
}

/// Refuses, before the work starts, what the system would grant but could not supply.
#[inline]
pub fn require(bytes: usize) -> Result<()> {
    if bytes < usage::STRIDE || pool::holds(bytes) || has_room(bytes) { Ok(()) } else { Err(refusal(bytes)) }
}

/// As [`require`], but the room is taken and given back, which also finds a cap on the address space.
#[inline]
pub fn try_room(bytes: usize) -> Result<()> {
    const ALWAYS_AVAILABLE: usize = 1 << 24;
    if bytes >= ALWAYS_AVAILABLE {
        // The optimiser would remove an allocation that nothing sees.
        std::hint::black_box(reserve::<u8>(bytes)?);
    }
    Ok(())
}

#[cold]
fn has_room(bytes: usize) -> bool {
    let fits = || headroom::available().is_none_or(|available| bytes.saturating_add(MARGIN) <= available);
    fits() || {
        pool::release_all();
        fits()
    }
}

/// Gives `out of memory` when so little is left that a small block could soon be refused.
pub fn check() -> Result<()> {
    if has_room(0) && allocator::could_supply(MARGIN) && watch::host_could_supply(MARGIN) {
        return Ok(());
    }
    Err(Class::OutOfMemory.because(format!("less than {} MB of memory is left", MARGIN >> 20)))
}

pub fn filled<T: Clone>(count: usize, value: T) -> Result<Buffer<T>> {
    #[cold]
    #[inline(never)]
    fn by_stretches<T: Clone>(count: usize, value: T) -> Result<Buffer<T>> {
        let mut vector = Buffer::reserve(count)?;
        in_stretches(count, &mut |stretch| vector.resize(stretch.end, value.clone()))?;
        Ok(vector)
    }
    if count > STRETCH {
        return by_stretches(count, value);
    }
    let mut vector = Buffer::reserve(count)?;
    vector.extend((0..count).map(|_| value.clone()));
    Ok(vector)
}

/// The most elements that are written between two polls for Ctrl-C.
const STRETCH: usize = 1 << 22;

#[cold]
fn in_stretches(count: usize, write: &mut dyn FnMut(Range<usize>)) -> Result<()> {
    (0..count)
        .step_by(STRETCH)
        .try_for_each(|start| interrupt::poll().map(|()| write(start..count.min(start + STRETCH))))
}

/// Hands values to `copy` in short pieces. For a long one `memcpy` uses an instruction that some
/// processors run ten times slower when the two addresses nearly agree within a page, as in `0 , y`.
#[inline(always)]
pub fn in_pieces<T>(values: &[T], mut copy: impl FnMut(&[T])) {
    let length = (2048 / size_of::<T>().max(1)).max(1);
    if values.len() <= length { copy(values) } else { values.chunks(length).for_each(copy) }
}

#[inline(always)]
pub fn copied<T: Clone>(values: &[T]) -> Result<Buffer<T>> {
    let mut vector = Buffer::reserve(values.len())?;
    append(&mut vector, values)?;
    Ok(vector)
}

/// As [`copied`], for values that will not become a noun.
pub fn to_vec<T: Clone>(values: &[T]) -> Result<Vec<T>> {
    let mut vector = reserve(values.len())?;
    extend(&mut vector, values)?;
    Ok(vector)
}

/// Makes room for the values, and appends them.
#[inline]
pub fn extend<T: Clone>(vector: &mut Vec<T>, values: &[T]) -> Result<()> {
    grow(vector, values.len())?;
    if values.len() > STRETCH {
        return in_stretches(values.len(), &mut |stretch| vector.extend_from_slice(&values[stretch]));
    }
    vector.extend_from_slice(values);
    Ok(())
}

/// The vector already has room for the values.
#[inline(always)]
pub fn append<T: Clone>(vector: &mut Buffer<T>, values: &[T]) -> Result<()> {
    if values.len() > STRETCH {
        return in_stretches(values.len(), &mut |stretch| vector.extend_from_slice(&values[stretch]));
    }
    vector.extend_from_slice(values);
    Ok(())
}

#[inline]
pub fn collect<T>(values: impl ExactSizeIterator<Item = T>) -> Result<Buffer<T>> {
    if values.len() > STRETCH {
        return collect_long(values);
    }
    let mut vector = Buffer::reserve(values.len())?;
    vector.extend(values);
    Ok(vector)
}

/// Kept apart, since lending the iterator would stop the usual loop from vectorising.
/// It is built for every caller, so all that does not depend on the iterator is in a function of its own.
#[inline(never)]
fn collect_long<T>(mut values: impl ExactSizeIterator<Item = T>) -> Result<Buffer<T>> {
    #[inline(never)]
    fn by_stretches<T>(count: usize, append: &mut dyn FnMut(&mut Buffer<T>, usize)) -> Result<Buffer<T>> {
        let mut vector = Buffer::reserve(count)?;
        in_stretches(count, &mut |stretch| append(&mut vector, stretch.len()))?;
        Ok(vector)
    }
    by_stretches(values.len(), &mut |vector, count| {
        let mut written = 0;
        for slot in &mut vector.spare_capacity_mut()[..count] {
            let Some(value) = values.next() else { break };
            slot.write(value);
            written += 1;
        }
        // SAFETY: that many more slots were written.
        unsafe { vector.set_len(vector.len() + written) };
    })
}

/// Collects until the first error, or Ctrl-C.
#[inline]
pub fn try_collect<T>(values: impl ExactSizeIterator<Item = Result<T>>) -> Result<Buffer<T>> {
    const BETWEEN_POLLS: usize = 1 << 10;
    let mut vector = Buffer::reserve(values.len())?;
    for value in values {
        vector.push(value?);
        if vector.len().is_multiple_of(BETWEEN_POLLS) {
            interrupt::poll()?;
        }
    }
    Ok(vector)
}

#[cold]
fn refusal(bytes: usize) -> Error {
    let amount = match bytes {
        ..1_000_000_000 => format!("{} MB", bytes.div_ceil(1_000_000)),
        _ => format!("{:.1} GB", bytes as f64 / 1e9),
    };
    Class::OutOfMemory.because(format!("this needs {amount}, which is more than the system can supply"))
}
