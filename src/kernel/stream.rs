//! Writing a result that is too large for the cache.
//!
//! An ordinary store first reads the line that it will overwrite. A stream gathers values in a small
//! stage, and sends them straight to memory, which saves a third of a simple loop's traffic.

use super::numbers::Lane;
use super::output::Output;
use super::simd::LINE;
use std::ops::Range;

/// A smaller result is better left in the cache, for whatever reads it next.
const FEWEST_BYTES: usize = 12 << 20;
/// The values that are best sent at once: few enough that the stores overlap the next loads.
pub const PIECE: usize = 256;

/// All that was written has reached the output once this is dropped.
pub struct Stream<'a, 'b, T: Lane> {
    out: &'a mut Output<'b, T>,
    bypasses_cache: bool,
    stage: Vec<T>,
    staged: usize,
}

impl<'a, 'b, T: Lane> Stream<'a, 'b, T> {
    /// `out` is part of a result of `total` values.
    #[inline]
    pub fn new(out: &'a mut Output<'b, T>, total: usize) -> Self {
        let bypasses_cache = total >= FEWEST_BYTES / size_of::<T>() && can_bypass_cache();
        Self { out, bypasses_cache, stage: Vec::new(), staged: 0 }
    }

    /// Lets `write` append the values for each range of `0..count` in turn, until it returns false.
    #[inline(always)]
    pub fn write_ranges(&mut self, count: usize, mut write: impl FnMut(Range<usize>, &mut Output<T>) -> bool) -> bool {
        if !self.bypasses_cache {
            return write(0..count, self.out);
        }
        (0..count).step_by(PIECE).all(|start| self.write(PIECE, |out| write(start..count.min(start + PIECE), out)))
    }

    /// Lets `write` append up to `count` values.
    #[inline(always)]
    pub fn write<R>(&mut self, count: usize, write: impl FnOnce(&mut Output<T>) -> R) -> R {
        if !self.bypasses_cache {
            return write(self.out);
        }
        if self.stage.len() < self.staged + count {
            self.stage.resize(self.staged + count, T::default());
        }
        let mut stage = Output::over(&mut self.stage[self.staged..]);
        let result = write(&mut stage);
        self.staged += stage.written();
        if self.staged >= PIECE / 2 {
            // A line that is sent in two parts costs as much as many whole ones.
            let excess = self.out.address_after(self.staged) % LINE / size_of::<T>();
            let whole = self.staged - excess;
            send(&self.stage[..whole], self.out);
            if excess > 0 {
                self.stage.copy_within(whole..self.staged, 0);
            }
            self.staged = excess;
        }
        result
    }

    pub fn extend_from_slice(&mut self, values: &[T]) {
        if self.bypasses_cache && self.staged == 0 && self.out.address_after(values.len()).is_multiple_of(LINE) {
            return send(values, self.out);
        }
        self.write_ranges(values.len(), |part, out| {
            out.extend_from_slice(&values[part]);
            true
        });
        if !self.bypasses_cache {
            self.out.prefetch(values.len().min(2 * PIECE));
        }
    }
}

impl<T: Lane> Drop for Stream<'_, '_, T> {
    #[inline]
    fn drop(&mut self) {
        if self.bypasses_cache {
            send(&self.stage[..self.staged], self.out);
            // SAFETY: every x86-64 has SSE. The fence orders the stores before any read of the result.
            #[cfg(target_arch = "x86_64")]
            unsafe {
                std::arch::x86_64::_mm_sfence();
            }
        }
    }
}

#[cfg(target_arch = "x86_64")]
fn send<T: Lane>(values: &[T], out: &mut Output<T>) {
    use std::arch::x86_64::{__m256i, _mm256_loadu_si256, _mm256_stream_si256};

    /// # Safety
    /// There must be room for the values at `to`.
    #[target_feature(enable = "avx")]
    unsafe fn store<T: Copy>(values: &[T], to: *mut T) {
        let lanes = size_of::<__m256i>() / size_of::<T>();
        let head = to.align_offset(size_of::<__m256i>()).min(values.len());
        let tail = values.len() - (values.len() - head) % lanes;
        // SAFETY: the head, the aligned vectors and the tail all lie within the values.
        unsafe {
            for at in (head..tail).step_by(lanes) {
                _mm256_stream_si256(to.add(at).cast(), _mm256_loadu_si256(values.as_ptr().add(at).cast()));
            }
            (0..head).chain(tail..values.len()).for_each(|at| to.add(at).write(values[at]));
        }
    }
    // SAFETY: a stream bypasses the cache only with AVX, and holds the output until it has fenced
    // these stores. They initialise every slot.
    unsafe { out.extend_raw(values.len(), |to| store(values, to)) };
}

#[cfg(target_arch = "x86_64")]
fn can_bypass_cache() -> bool {
    is_x86_feature_detected!("avx")
}

#[cfg(not(target_arch = "x86_64"))]
fn can_bypass_cache() -> bool {
    false
}

#[cfg(not(target_arch = "x86_64"))]
fn send<T: Lane>(values: &[T], out: &mut Output<T>) {
    out.extend_from_slice(values);
}
