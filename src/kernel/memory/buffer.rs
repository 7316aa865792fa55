//! A vector with spare bytes in front of its values, where an array can put its header and its shape.
//! So a verb writes its result once, and the array that it becomes is the same allocation.

use super::{heap, refusal, require};
use crate::error::Result;
use crate::kernel::interrupt;
use bytemuck::Pod;
use std::marker::PhantomData;
use std::mem::{ManuallyDrop, MaybeUninit};
use std::ops::{Deref, DerefMut};
use std::ptr::{self, NonNull};

pub struct Buffer<T> {
    values: NonNull<T>,
    length: usize,
    /// It alone fixes the size of the allocation. With none, there is no allocation.
    capacity: usize,
    owns: PhantomData<T>,
}

// SAFETY: a buffer owns its values, and any thread may release its memory.
unsafe impl<T: Send> Send for Buffer<T> {}
// SAFETY: a shared buffer gives only shared access to its values.
unsafe impl<T: Sync> Sync for Buffer<T> {}

/// An allocation that a buffer has given up, with its values in place.
pub struct Allocation<T> {
    pub start: NonNull<u8>,
    pub size: usize,
    /// The bytes before the values: at least 48.
    pub front: usize,
    pub values: NonNull<T>,
}

impl<T> Allocation<T> {
    /// # Safety
    /// These came from [`Buffer::into_values`], of a buffer that had an allocation.
    #[inline(always)]
    pub unsafe fn around(values: NonNull<T>, bytes: usize) -> Self {
        let (front, size) = layout(bytes);
        // SAFETY: the allocation starts this far before its values.
        Self { start: unsafe { values.cast().sub(front) }, size, front, values }
    }
}

/// The bytes in front of a few values.
const FRONT: usize = 48;
const MOST_SMALL_BYTES: usize = heap::SMALL - FRONT;

/// The bytes in front of some values, and the whole size. Long runs of values start on a line of the cache.
/// The values take at most `isize::MAX` bytes.
#[inline(always)]
fn layout(bytes: usize) -> (usize, usize) {
    let front = if bytes <= MOST_SMALL_BYTES { FRONT } else { crate::kernel::simd::LINE };
    (front, (front + bytes + heap::GRAIN - 1) & !(heap::GRAIN - 1))
}

// Thousands of places make and drop a buffer, so the functions that do it are neither generic nor inlined.

/// Gives the place of the first value.
#[inline(never)]
fn allocate_or_refuse(bytes: usize) -> Result<NonNull<u8>> {
    #[inline(never)]
    fn afresh(bytes: usize) -> Result<NonNull<u8>> {
        require(bytes)?;
        let (front, size) = layout(bytes.min(isize::MAX as usize));
        // SAFETY: the allocation is at least as long as its front.
        heap::try_allocate(size).map(|start| unsafe { start.add(front) }).ok_or_else(|| refusal(bytes))
    }
    match (bytes <= MOST_SMALL_BYTES).then(|| heap::take_kept(layout(bytes).1)) {
        // SAFETY: as above.
        Some(Some(start)) => Ok(unsafe { start.add(FRONT) }),
        _ => afresh(bytes),
    }
}

#[inline(never)]
fn allocate(bytes: usize) -> NonNull<u8> {
    let (front, size) = layout(bytes.min(isize::MAX as usize));
    // SAFETY: the allocation is at least as long as its front.
    unsafe { heap::allocate(size).add(front) }
}

/// # Safety
/// The values were allocated with this many bytes, and nothing may use them afterwards.
#[inline(never)]
unsafe fn release(values: NonNull<u8>, bytes: usize) {
    let (front, size) = layout(bytes);
    // SAFETY: the allocation starts this far before its values.
    unsafe { heap::release(values.sub(front), size) };
}

impl<T> Buffer<T> {
    pub const fn new() -> Self {
        const { assert!(align_of::<T>() <= heap::GRAIN) };
        Self { values: NonNull::dangling(), length: 0, capacity: 0, owns: PhantomData }
    }

    #[inline(always)]
    fn bytes(capacity: usize) -> usize {
        capacity.saturating_mul(size_of::<T>())
    }

    #[inline(always)]
    fn empty_at(values: NonNull<u8>, capacity: usize) -> Self {
        const { assert!(align_of::<T>() <= heap::GRAIN) };
        Self { values: values.cast(), length: 0, capacity, owns: PhantomData }
    }

    /// An empty buffer with room for `capacity` values, or `out of memory`.
    #[inline(always)]
    pub fn reserve(capacity: usize) -> Result<Self> {
        let capacity = capacity.max(1);
        Ok(Self::empty_at(allocate_or_refuse(Self::bytes(capacity))?, capacity))
    }

    /// As [`Self::reserve`], for a capacity that the user does not control.
    #[inline(always)]
    pub fn with_capacity(capacity: usize) -> Self {
        let capacity = capacity.max(1);
        Self::empty_at(allocate(Self::bytes(capacity)), capacity)
    }

    /// Room for `needed` values, and for as much of `spare` as can be had.
    pub fn reserve_with_spare(needed: usize, mut spare: usize) -> Result<Self> {
        loop {
            match Self::reserve(needed.saturating_add(spare)) {
                Err(_) if spare > 0 => spare /= 4,
                outcome => return outcome,
            }
        }
    }

    /// Makes room for `more` values, in amortised constant time for each.
    #[inline(always)]
    pub fn grow(&mut self, more: usize) -> Result<()> {
        if more <= self.capacity - self.length { Ok(()) } else { self.reallocate(more) }
    }

    #[cold]
    fn reallocate(&mut self, more: usize) -> Result<()> {
        let mut larger = Self::reserve_with_spare(self.length.saturating_add(more), self.length.max(4))?;
        // SAFETY: the new allocation holds the values, and the old one forgets them.
        unsafe { ptr::copy_nonoverlapping(self.values.as_ptr(), larger.values.as_ptr(), self.length) };
        larger.length = std::mem::take(&mut self.length);
        *self = larger;
        Ok(())
    }

    /// Whoever did not reserve enough cannot be given an error.
    #[inline(always)]
    fn make_room(&mut self, more: usize) {
        if more > self.capacity - self.length {
            self.reallocate_or_panic(more);
        }
    }

    #[cold]
    fn reallocate_or_panic(&mut self, more: usize) {
        assert!(self.reallocate(more).is_ok(), "out of memory");
    }

    #[inline(always)]
    pub fn spare_capacity_mut(&mut self) -> &mut [MaybeUninit<T>] {
        // SAFETY: the slots lie within the allocation, and hold no values.
        unsafe {
            std::slice::from_raw_parts_mut(self.values.add(self.length).as_ptr().cast(), self.capacity - self.length)
        }
    }

    /// # Safety
    /// The first `length` slots must hold values.
    #[inline(always)]
    pub unsafe fn set_len(&mut self, length: usize) {
        self.length = length;
    }

    #[inline(always)]
    pub fn push(&mut self, value: T) {
        self.make_room(1);
        // SAFETY: there is room for one more.
        unsafe { self.values.add(self.length).write(value) };
        self.length += 1;
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.length = self.length.checked_sub(1)?;
        // SAFETY: the slot held the last value, which the buffer has now forgotten.
        Some(unsafe { self.values.add(self.length).read() })
    }

    /// Over slices and ranges, this loop vectorises.
    #[inline(always)]
    pub fn extend(&mut self, values: impl IntoIterator<Item = T>) {
        let values = values.into_iter();
        let (fewest, most) = values.size_hint();
        self.make_room(fewest);
        if most != Some(fewest) {
            return values.for_each(|value| self.push(value));
        }
        let mut count = 0;
        for (slot, value) in self.spare_capacity_mut().iter_mut().zip(values) {
            slot.write(value);
            count += 1;
        }
        self.length += count;
    }

    /// Appends what `make` gives for each argument, until it fails, and polls for Ctrl-C. There is room for all.
    #[inline(always)]
    pub fn try_extend<A>(
        &mut self,
        arguments: impl Iterator<Item = A>,
        mut make: impl FnMut(A) -> Result<T>,
    ) -> Result<()> {
        // The length stays in a register, so a panic leaks the new values.
        let (mut count, mut outcome) = (0, Ok(()));
        for (slot, argument) in self.spare_capacity_mut().iter_mut().zip(arguments) {
            if let Err(error) = interrupt::poll() {
                outcome = Err(error);
                break;
            }
            match make(argument) {
                Ok(value) => _ = slot.write(value),
                Err(error) => {
                    outcome = Err(error);
                    break;
                }
            }
            count += 1;
        }
        self.length += count;
        outcome
    }

    #[inline]
    pub fn truncate(&mut self, length: usize) {
        if let Some(surplus) = self.get_mut(length..).map(ptr::from_mut) {
            self.length = length;
            // SAFETY: the buffer has forgotten these values.
            unsafe { surplus.drop_in_place() };
        }
    }

    /// Keeps the values for which `keeps` holds. It is also shown the last value that was kept.
    #[inline]
    pub fn retain(&mut self, mut keeps: impl FnMut(&mut T, Option<&mut T>) -> bool) {
        let mut kept = 0;
        for index in 0..self.length {
            let (earlier, rest) = self.split_at_mut(index);
            if keeps(&mut rest[0], earlier[..kept].last_mut()) {
                self.swap(kept, index);
                kept += 1;
            }
        }
        self.truncate(kept);
    }

    /// # Safety
    /// The bytes of each value must be a valid `Z`, which the new buffer will own.
    #[inline(always)]
    pub unsafe fn transmute<Z>(self) -> Buffer<Z> {
        assert!(size_of::<T>() == size_of::<Z>() && align_of::<T>() >= align_of::<Z>());
        let Self { values, length, capacity, .. } = *ManuallyDrop::new(self);
        Buffer { values: values.cast(), length, capacity, owns: PhantomData }
    }

    #[inline(always)]
    pub fn has_allocation(&self) -> bool {
        self.capacity > 0
    }

    /// Whoever takes the allocation must drop its values, and release it to the [`heap`].
    #[inline(always)]
    pub fn into_allocation(self) -> Allocation<T> {
        let (values, bytes) = if self.capacity == 0 { Self::with_capacity(1) } else { self }.into_values();
        // SAFETY: the buffer had an allocation.
        unsafe { Allocation::around(values, bytes) }
    }

    /// Gives up the values, and says how many bytes were allocated for them.
    #[inline(always)]
    pub fn into_values(self) -> (NonNull<T>, usize) {
        let buffer = ManuallyDrop::new(self);
        (buffer.values, buffer.capacity * size_of::<T>())
    }
}

impl<T: Clone> Buffer<T> {
    /// For a count that the user does not control.
    #[inline]
    pub fn repeating(value: T, count: usize) -> Self {
        (0..count).map(|_| value.clone()).collect()
    }

    #[inline(always)]
    pub fn extend_from_slice(&mut self, values: &[T]) {
        self.make_room(values.len());
        match (self.spare_capacity_mut(), values) {
            ([slot, ..], [value]) => _ = slot.write(value.clone()),
            (slots, _) => _ = slots[..values.len()].write_clone_of_slice(values),
        }
        self.length += values.len();
    }

    #[inline]
    pub fn resize(&mut self, length: usize, value: T) {
        self.truncate(length);
        self.extend((self.length..length).map(|_| value.clone()));
    }
}

impl<T: Pod> Buffer<T> {
    /// The same bytes, as values of another type of the same size.
    pub fn cast<Z: Pod>(self) -> Buffer<Z> {
        // SAFETY: any bytes are a value of either type.
        unsafe { self.transmute() }
    }

    /// The same bytes, with each two values as one. The buffer is full.
    pub fn in_pairs<Z: Pod>(self) -> Buffer<Z> {
        assert!(size_of::<Z>() == 2 * size_of::<T>() && align_of::<Z>() == align_of::<T>());
        assert!(self.length == self.capacity && self.length.is_multiple_of(2));
        let Self { values, length, .. } = *ManuallyDrop::new(self);
        Buffer { values: values.cast(), length: length / 2, capacity: length / 2, owns: PhantomData }
    }
}

/// Values that were borrowed if they could be, and otherwise made.
pub enum MaybeOwned<'a, T> {
    Borrowed(&'a [T]),
    Owned(Buffer<T>),
}

impl<T> Deref for MaybeOwned<'_, T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        match self {
            Self::Borrowed(values) => values,
            Self::Owned(values) => values,
        }
    }
}

impl<T> Drop for Buffer<T> {
    #[inline]
    fn drop(&mut self) {
        if self.capacity > 0 {
            self.truncate(0);
            // SAFETY: the buffer owned the allocation, and is finished with it.
            unsafe { release(self.values.cast(), self.capacity * size_of::<T>()) };
        }
    }
}

impl<T> Deref for Buffer<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the first `length` slots hold values.
        unsafe { std::slice::from_raw_parts(self.values.as_ptr(), self.length) }
    }
}

impl<T> DerefMut for Buffer<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: the first `length` slots hold values, which only this buffer can reach.
        unsafe { std::slice::from_raw_parts_mut(self.values.as_ptr(), self.length) }
    }
}

impl<T> AsRef<[T]> for Buffer<T> {
    #[inline(always)]
    fn as_ref(&self) -> &[T] {
        self
    }
}

impl<T> Default for Buffer<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Clone> Clone for Buffer<T> {
    fn clone(&self) -> Self {
        self.iter().cloned().collect()
    }
}

impl<T> FromIterator<T> for Buffer<T> {
    #[inline(always)]
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let values = values.into_iter();
        let mut buffer = Self::with_capacity(values.size_hint().0);
        buffer.extend(values);
        buffer
    }
}

impl<'a, T> IntoIterator for &'a Buffer<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    #[inline(always)]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T> IntoIterator for &'a mut Buffer<T> {
    type Item = &'a mut T;
    type IntoIter = std::slice::IterMut<'a, T>;

    #[inline(always)]
    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

impl<T> IntoIterator for Buffer<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;

    #[inline(always)]
    fn into_iter(mut self) -> IntoIter<T> {
        IntoIter { remaining: 0..std::mem::take(&mut self.length), buffer: self }
    }
}

pub struct IntoIter<T> {
    /// It has forgotten its values, and keeps only their memory.
    buffer: Buffer<T>,
    remaining: std::ops::Range<usize>,
}

impl<T> Iterator for IntoIter<T> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        // SAFETY: each slot in the range holds a value, and leaves the range as it is read.
        self.remaining.next().map(|index| unsafe { self.buffer.values.add(index).read() })
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.remaining.size_hint()
    }
}

impl<T> ExactSizeIterator for IntoIter<T> {}

impl<T> Drop for IntoIter<T> {
    #[inline]
    fn drop(&mut self) {
        if std::mem::needs_drop::<T>() {
            self.for_each(drop);
        }
    }
}
