//! Chooses the SIMD width at run time, so that one binary is fast on every CPU.

use fearless_simd::Level;
use std::sync::OnceLock;

/// The bytes in a line of the cache.
pub const LINE: usize = 64;

static LEVEL: OnceLock<Level> = OnceLock::new();

#[cfg(target_arch = "x86_64")]
#[inline]
pub fn level() -> Level {
    *LEVEL.get_or_init(Level::new)
}

/// Caps the width, for tests. It has no effect once a loop has run.
pub fn limit(width: &str) {
    LEVEL.get_or_init(|| match width {
        "baseline" => Level::baseline(),
        #[cfg(target_arch = "x86_64")]
        "avx2" => Level::new().as_avx2().map_or(Level::baseline(), Level::Avx2),
        _ => Level::new(),
    });
}

/// Runs `work` compiled for the widest vectors that the CPU has.
///
/// Only inlined code is widened: mark the closure, and all that it calls, `#[inline(always)]`.
#[inline(always)]
pub fn widest<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        use fearless_simd::Simd;
        match level() {
            Level::Avx512(simd) => return simd.vectorize(work),
            Level::Avx2(simd) => return simd.vectorize(work),
            _ => {}
        }
    }
    work()
}

/// One bit for each of eight bytes, which are 0 or 1. The product lines them up in its top byte.
#[inline(always)]
pub fn pack_bits(bytes: [u8; 8]) -> u64 {
    u64::from_le_bytes(bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56
}

/// Starts to load a slot of a large array, so that the cache misses of successive items overlap.
#[inline(always)]
pub fn prefetch<T>(slot: &T) {
    prefetch_address(std::ptr::from_ref(slot).cast());
}

/// The address need not be valid.
#[inline(always)]
pub fn prefetch_address(address: *const u8) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has the instruction, and it changes nothing.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

/// Starts to load up to `count` slots from `start`.
#[inline(always)]
pub fn prefetch_run<T>(slots: &[T], start: usize, count: usize) {
    let run = slots.get(start..slots.len().min(start + count)).unwrap_or_default();
    run.chunks_exact((LINE / size_of::<T>()).max(1)).for_each(|line| prefetch(&line[0]));
}
