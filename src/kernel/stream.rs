//! Writing a result that is too large for the cache.
//!
//! An ordinary store first reads the line that it will overwrite. A stream gathers values in a small
//! stage, and sends them straight to memory, which saves a third of a simple loop's traffic.

use super::numbers::Lane;
use super::output::Output;
use super::simd;

/// A smaller result is better left in the cache, for whatever reads it next.
const FEWEST_BYTES: usize = 12 << 20;
/// The fewest values that are sent at once.
const BATCH: usize = 512;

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
        let bypasses_cache = cfg!(target_arch = "x86_64") && total >= FEWEST_BYTES / size_of::<T>();
        Self { out, bypasses_cache, stage: Vec::new(), staged: 0 }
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
        if self.staged >= BATCH {
            self.flush();
        }
        result
    }

    pub fn extend_from_slice(&mut self, values: &[T]) {
        self.flush();
        if self.bypasses_cache {
            send(values, self.out);
        } else {
            simd::widest(
                #[inline(always)]
                || self.out.extend_from_slice(values),
            );
        }
    }

    fn flush(&mut self) {
        if self.staged > 0 {
            send(&self.stage[..std::mem::take(&mut self.staged)], self.out);
        }
    }
}

impl<T: Lane> Drop for Stream<'_, '_, T> {
    #[inline]
    fn drop(&mut self) {
        if self.bypasses_cache {
            self.flush();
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
    use std::arch::x86_64::{__m128i, _mm_loadu_si128, _mm_stream_si128};
    let lanes = size_of::<__m128i>() / size_of::<T>();
    // SAFETY: the head, the aligned vectors and the tail together initialise every slot, and read
    // only `values`. The stream holds the output until it has fenced these stores.
    unsafe {
        out.extend_raw(values.len(), |to| {
            let head = to.align_offset(size_of::<__m128i>()).min(values.len());
            let tail = values.len() - (values.len() - head) % lanes;
            for at in (head..tail).step_by(lanes) {
                _mm_stream_si128(to.add(at).cast(), _mm_loadu_si128(values.as_ptr().add(at).cast()));
            }
            (0..head).chain(tail..values.len()).for_each(|at| to.add(at).write(values[at]));
        });
    }
}

#[cfg(not(target_arch = "x86_64"))]
fn send<T: Lane>(values: &[T], out: &mut Output<T>) {
    out.extend_from_slice(values);
}
