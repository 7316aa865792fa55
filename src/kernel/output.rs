//! Writing results into memory that has not been zeroed first.

use super::memory::{self, Buffer};
use super::{simd, threads};
use crate::error::Result;
use std::mem::MaybeUninit;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The atoms in one task of a simple loop: about ten microseconds of work.
pub const TASK: usize = 1 << 15;

/// A stretch of a result, written from front to back.
pub struct Output<'a, T> {
    slots: &'a mut [MaybeUninit<T>],
    written: usize,
}

impl<'a, T: Copy> Output<'a, T> {
    #[inline(always)]
    pub fn new(slots: &'a mut [MaybeUninit<T>]) -> Self {
        Self { slots, written: 0 }
    }

    /// Writes over the values in `slice`.
    #[inline(always)]
    pub fn over(slice: &'a mut [T]) -> Self {
        // SAFETY: the layouts are the same, and an `Output` only ever stores initialised values.
        let slots = unsafe { &mut *(std::ptr::from_mut(slice) as *mut [MaybeUninit<T>]) };
        Self { slots, written: 0 }
    }

    #[inline(always)]
    pub fn written(&self) -> usize {
        self.written
    }

    /// How many more values fit.
    #[inline(always)]
    pub fn room(&self) -> usize {
        self.slots.len() - self.written
    }

    /// The address that writing `count` more values would reach.
    #[inline(always)]
    pub fn address_after(&self, count: usize) -> usize {
        self.slots.as_ptr().addr() + (self.written + count) * size_of::<T>()
    }

    /// Starts to load the slots of the next values.
    #[inline(always)]
    pub fn prefetch(&self, count: usize) {
        super::simd::prefetch_run(self.slots, self.written, count);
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

    /// Appends values until one is missing.
    #[inline(always)]
    pub fn extend_while(&mut self, values: impl ExactSizeIterator<Item = Option<T>>) {
        let mut count = 0;
        for (slot, value) in self.slots[self.written..].iter_mut().zip(values) {
            let Some(value) = value else { break };
            slot.write(value);
            count += 1;
        }
        self.written += count;
    }

    /// Appends a result for each argument, and returns whether any is in doubt. Unlike a mapped
    /// iterator, this calls `operation` directly, so even a long one is inlined and vectorised.
    #[inline(always)]
    pub fn extend_doubting<A>(
        &mut self,
        arguments: impl Iterator<Item = A>,
        operation: impl Fn(A) -> (T, bool),
    ) -> bool {
        // A count stays in the vectors' own lanes, where a flag would be narrowed at every step.
        let (mut count, mut doubts) = (0, 0u64);
        for (slot, argument) in self.slots[self.written..].iter_mut().zip(arguments) {
            let (result, doubt) = operation(argument);
            slot.write(result);
            count += 1;
            doubts += u64::from(doubt);
        }
        self.written += count;
        doubts > 0
    }

    #[inline(always)]
    pub fn extend_from_slice(&mut self, values: &[T]) {
        memory::in_pieces(values, |piece| self.extend(piece.iter().copied()));
    }

    /// Appends a value from x and one from y, and so on.
    pub fn extend_by_turns(&mut self, x: &[T], y: &[T]) {
        let count = x.len().min(y.len());
        let pairs = self.slots[self.written..][..2 * count].as_chunks_mut::<2>().0;
        pairs.iter_mut().zip(x.iter().zip(y)).for_each(|(pair, (&x, &y))| *pair = [x, y].map(MaybeUninit::new));
        self.written += 2 * count;
    }

    #[inline(always)]
    pub fn push(&mut self, value: T) {
        self.slots[self.written].write(value);
        self.written += 1;
    }

    #[inline(always)]
    pub fn push_all<const N: usize>(&mut self, values: [T; N]) {
        self.slots[self.written..][..N].copy_from_slice(&values.map(MaybeUninit::new));
        self.written += N;
    }

    /// Appends the first `count` of the values. Storing them all is quicker, where there is room.
    #[inline(always)]
    pub fn push_some<const N: usize>(&mut self, values: [T; N], count: usize) {
        assert!(count <= N);
        let (slots, values) = (&mut self.slots[self.written..], values.map(MaybeUninit::new));
        match slots.first_chunk_mut() {
            Some(slots) => *slots = values,
            None => slots[..count].copy_from_slice(&values[..count]),
        }
        self.written += count;
    }

    /// Forgets the last `count` values, so that they can be written again.
    #[inline(always)]
    pub fn retract(&mut self, count: usize) {
        self.written = self.written.saturating_sub(count);
    }

    /// The last `count` values that were written.
    #[inline(always)]
    pub fn last_mut(&mut self, count: usize) -> &mut [T] {
        // SAFETY: every slot before `written` has been initialised.
        unsafe { assume_written(&mut self.slots[..self.written][self.written - count..]) }
    }

    /// Lets `write` read the last `count` values while it appends more.
    #[inline(always)]
    pub fn extend_with_last(&mut self, count: usize, write: impl FnOnce(&[T], &mut Output<T>)) {
        let (done, slots) = self.slots.split_at_mut(self.written);
        let (address, mut rest) = (slots.as_ptr(), Output { slots, written: 0 });
        // SAFETY: every slot before `written` has been initialised.
        write(unsafe { assume_written(&mut done[self.written - count..]) }, &mut rest);
        assert_eq!(rest.slots.as_ptr(), address);
        self.written += rest.written;
    }

    /// # Safety
    /// `write` must initialise all the slots that it is given.
    #[inline(always)]
    pub unsafe fn extend_slots(&mut self, count: usize, write: impl FnOnce(&mut [MaybeUninit<T>])) {
        write(&mut self.slots[self.written..][..count]);
        self.written += count;
    }

    /// # Safety
    /// `write` must initialise `count` values at the pointer.
    #[inline]
    pub unsafe fn extend_raw(&mut self, count: usize, write: impl FnOnce(*mut T)) {
        write(self.slots[self.written..][..count].as_mut_ptr().cast());
        self.written += count;
    }
}

impl Output<'_, bool> {
    /// Appends the lowest bit of each of the lowest `count` bytes.
    #[inline(always)]
    pub fn push_bits(&mut self, bytes: u64, count: usize) {
        // SAFETY: the mask leaves each byte 0 or 1.
        let bits = unsafe { std::mem::transmute::<[u8; 8], [bool; 8]>((bytes & 0x0101_0101_0101_0101).to_le_bytes()) };
        self.push_some(bits, count);
    }
}

/// # Safety
/// Every slot must have been initialised.
#[inline(always)]
unsafe fn assume_written<T>(slots: &mut [MaybeUninit<T>]) -> &mut [T] {
    // SAFETY: the layouts are the same, and the caller vouches for the values.
    unsafe { &mut *(std::ptr::from_mut(slots) as *mut [T]) }
}

/// Builds a vector of `length` values in tasks of `task_length`, on all cores when there are several.
///
/// `write` fills the given range of the result, and says whether it is sure of it. If it is not, or
/// leaves the range short, there is no result.
pub fn build<T: Copy + Send>(
    length: usize,
    task_length: usize,
    write: &(dyn Fn(Range<usize>, &mut Output<T>) -> bool + Sync),
) -> Result<Option<Buffer<T>>> {
    if length <= task_length {
        return build_alone(length, |out| length == 0 || write(0..length, out));
    }
    let (mut result, has_failed) = (Buffer::reserve(length)?, AtomicBool::new(false));
    let tasks = result.spare_capacity_mut()[..length].chunks_mut(task_length).enumerate();
    threads::for_each(tasks, |(task, slots)| {
        let range = task * task_length..task * task_length + slots.len();
        if has_failed.load(Relaxed) || !fill(slots, |out| write(range, out)) {
            has_failed.store(true, Relaxed);
        }
    })?;
    // SAFETY: `for_each` succeeds only if every task ran, and each wrote all of its slots.
    Ok((!has_failed.into_inner()).then(|| unsafe { with_length(result, length) }))
}

/// As [`build`], for a loop that is never in doubt.
pub fn build_sure<Z: Copy + Send>(
    length: usize,
    task_length: usize,
    write: &(dyn Fn(Range<usize>, &mut Output<Z>) + Sync),
) -> Result<Buffer<Z>> {
    let complete = |range, output: &mut Output<Z>| {
        write(range, output);
        true
    };
    Ok(build(length, task_length, &complete)?.expect("every task fills its range"))
}

/// A function of each atom, on all cores.
#[inline]
pub fn map<T: Copy + Sync, Z: Copy + Send>(atoms: &[T], apply: impl Fn(T) -> Z + Sync + Copy) -> Result<Buffer<Z>> {
    build_sure(atoms.len(), TASK, &|range, output| {
        simd::widest(
            #[inline(always)]
            || output.extend(atoms[range].iter().map(move |&atom| apply(atom))),
        )
    })
}

/// Replaces the values in a scratch vector by up to `count` that `write` appends.
#[inline(always)]
pub fn refill<T: Copy, R>(scratch: &mut Vec<T>, count: usize, write: impl FnOnce(&mut Output<T>) -> R) -> R {
    scratch.clear();
    scratch.reserve(count);
    let slots = &mut scratch.spare_capacity_mut()[..count];
    let (address, mut output) = (slots.as_ptr(), Output { slots, written: 0 });
    let result = write(&mut output);
    assert_eq!(output.slots.as_ptr(), address);
    let written = output.written;
    // SAFETY: that many of the vector's own slots were written.
    unsafe { scratch.set_len(written) };
    result
}

/// Lets `read` see the values that `write` appends, of which there are at most `MOST`.
#[inline(always)]
pub fn on_stack<const MOST: usize, T: Copy, R>(
    write: impl FnOnce(&mut Output<T>),
    read: impl FnOnce(&mut [T]) -> R,
) -> R {
    let mut slots = [MaybeUninit::uninit(); MOST];
    let mut output = Output { slots: &mut slots, written: 0 };
    write(&mut output);
    read(output.last_mut(output.written))
}

/// [`build`] as one task, on this thread.
#[inline(always)]
pub fn build_alone<T: Copy>(length: usize, write: impl FnOnce(&mut Output<T>) -> bool) -> Result<Option<Buffer<T>>> {
    let mut result = Buffer::reserve(length)?;
    // SAFETY: all of the slots were written.
    Ok(fill(&mut result.spare_capacity_mut()[..length], write).then(|| unsafe { with_length(result, length) }))
}

/// Whether `write` was sure of its values, and wrote one to each slot.
#[inline(always)]
pub fn fill<T>(slots: &mut [MaybeUninit<T>], write: impl FnOnce(&mut Output<T>) -> bool) -> bool {
    let (address, wanted) = (slots.as_ptr(), slots.len());
    let mut output = Output { slots, written: 0 };
    write(&mut output) && output.written == wanted && output.slots.as_ptr() == address
}

/// # Safety
/// The first `length` slots must have been initialised.
#[inline(always)]
unsafe fn with_length<T>(mut vector: Buffer<T>, length: usize) -> Buffer<T> {
    // SAFETY: the caller vouches for the values.
    unsafe { vector.set_len(length) };
    vector
}
