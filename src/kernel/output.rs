//! Writing results into memory that has not been zeroed first.

use super::{memory, threads};
use crate::error::Result;
use std::mem::MaybeUninit;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The atoms in one task of a simple loop: about ten microseconds of work.
pub const TASK: usize = 1 << 15;

/// A stretch of a result, written from front to back.
pub struct Output<'a, T> {
    slots: &'a mut [MaybeUninit<T>],
    written: usize,
}

impl<'a, T: Copy> Output<'a, T> {
    /// Writes over the values in `slice`.
    #[inline(always)]
    pub fn over(slice: &'a mut [T]) -> Self {
        // SAFETY: the layouts are the same, and an `Output` only ever stores initialised values.
        let slots = unsafe { &mut *(std::ptr::from_mut(slice) as *mut [MaybeUninit<T>]) };
        Self { slots, written: 0 }
    }

    /// Appends as many values as there is room for. Over slices, this loop vectorises.
    #[inline(always)]
    pub fn extend(&mut self, values: impl ExactSizeIterator<Item = T>) {
        let mut count = 0;
        for (slot, value) in self.slots[self.written..].iter_mut().zip(values) {
            slot.write(value);
            count += 1;
        }
        self.written += count;
    }

    #[inline(always)]
    pub fn extend_from_slice(&mut self, values: &[T]) {
        self.extend(values.iter().copied());
    }

    #[inline(always)]
    pub fn push(&mut self, value: T) {
        self.slots[self.written].write(value);
        self.written += 1;
    }
}

/// Builds a vector of `length` values in tasks of `task_length`, on all cores when there are several.
///
/// `write` fills the given range of the result. If it leaves any range short, there is no result:
/// that is how a loop gives up on overflow.
pub fn build<T: Copy + Send>(
    length: usize,
    task_length: usize,
    write: &(dyn Fn(Range<usize>, &mut Output<T>) -> bool + Sync),
) -> Result<Option<Vec<T>>> {
    let mut result = memory::reserve(length)?;
    let slots = &mut result.spare_capacity_mut()[..length];
    let fill = |start: usize, slots: &mut [MaybeUninit<T>]| {
        let mut output = Output { slots, written: 0 };
        let wanted = output.slots.len();
        let address = output.slots.as_ptr();
        write(start..start + wanted, &mut output) && output.written == wanted && output.slots.as_ptr() == address
    };
    let complete = if length <= task_length {
        length == 0 || fill(0, slots)
    } else {
        let failures = AtomicUsize::new(0);
        threads::for_each(slots.chunks_mut(task_length).enumerate(), |(task, slots)| {
            if failures.load(Relaxed) > 0 || !fill(task * task_length, slots) {
                failures.fetch_add(1, Relaxed);
            }
        })?;
        failures.into_inner() == 0
    };
    // SAFETY: every task ran, and each wrote all of its slots.
    Ok(complete.then(|| unsafe {
        result.set_len(length);
        result
    }))
}
