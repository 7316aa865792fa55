//! Chooses the SIMD width at run time, so that one binary is fast on every CPU.
//!
//! Each width is another copy of a loop to compile. Most loops wait for memory, and stop at AVX2.

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// The bytes in a line of the cache.
pub const LINE: usize = 64;

/// The instructions that loops may use. Other architectures have only their baseline, which includes vectors.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Baseline = 1,
    Avx2,
    Avx512,
}

/// A [`Level`], or 0 until one is first needed.
static LEVEL: AtomicU8 = AtomicU8::new(0);

#[cold]
fn detect(highest: Level) -> u8 {
    #[cfg(target_arch = "x86_64")]
    let level = {
        macro_rules! all_detected {
            ($($feature:tt)+) => { $(is_x86_feature_detected!($feature))&&+ };
        }
        match all_detected!("avx2" "fma" "bmi1" "bmi2" "lzcnt" "popcnt") {
            true if all_detected!("avx512f" "avx512bw" "avx512dq" "avx512vl" "avx512vbmi2") => Level::Avx512,
            true => Level::Avx2,
            false => Level::Baseline,
        }
    };
    #[cfg(not(target_arch = "x86_64"))]
    let level = Level::Baseline;
    let level = (level as u8).min(highest as u8);
    LEVEL.store(level, Relaxed);
    level
}

/// Whether loops may use the instructions of this level.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn has(level: Level) -> bool {
    let known = LEVEL.load(Relaxed);
    known >= level as u8 || (known == 0 && detect(Level::Avx512) >= level as u8)
}

/// Caps the width, for tests.
pub fn limit(width: &str) {
    detect(match width {
        "baseline" => Level::Baseline,
        "avx2" => Level::Avx2,
        _ => Level::Avx512,
    });
}

/// Runs `work` compiled for the widest vectors that suit most loops.
///
/// Only inlined code is widened: mark the closure, and all that it calls, `#[inline(always)]`.
#[inline(always)]
pub fn widest<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        #[inline(never)]
        fn baseline<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: the processor has the instructions.
        if has(Level::Avx2) { unsafe { avx2(work) } } else { baseline(work) }
    }
    #[cfg(not(target_arch = "x86_64"))]
    work()
}

/// As [`widest`], for a loop that is built for many operations. An x86 without AVX2 is rare enough
/// to run `plain`, which gives the same results from less code.
#[inline(always)]
pub fn widest_or<A, T>(argument: A, work: impl FnOnce(A) -> T, plain: impl FnOnce(A) -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        if !has(Level::Avx2) {
            return plain(argument);
        }
        // SAFETY: the processor has the instructions.
        unsafe {
            avx2(
                #[inline(always)]
                move || work(argument),
            )
        }
    }
    #[cfg(not(target_arch = "x86_64"))]
    {
        _ = plain;
        work(argument)
    }
}

/// As [`widest`], for a loop with so much arithmetic that AVX-512 is worth one more copy.
#[inline(always)]
pub fn widest_for_arithmetic<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if has(Level::Avx512) {
        // SAFETY: the processor has the instructions.
        return unsafe { avx512(work) };
    }
    widest(work)
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma,bmi1,bmi2,lzcnt,popcnt")]
fn avx2<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma,bmi1,bmi2,lzcnt,popcnt,avx512f,avx512bw,avx512dq,avx512vl,avx512vbmi2")]
fn avx512<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// The number itself, at no cost. A loop whose count passes through here is neither unrolled nor vectorised, which
/// suits one that is always short.
#[inline(always)]
#[allow(unused_mut)]
pub fn opaque(mut number: usize) -> usize {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    // SAFETY: there is no instruction.
    unsafe {
        std::arch::asm!("/* {0} */", inout(reg) number, options(pure, nomem, nostack, preserves_flags));
    }
    number
}

/// One bit for each of eight bytes, which are 0 or 1. The product lines them up in its top byte.
#[inline(always)]
pub fn pack_bits(bytes: [u8; 8]) -> u64 {
    u64::from_le_bytes(bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56
}

/// The reverse of [`pack_bits`]: a word whose bytes, from the lowest, are the bits of this byte.
#[inline(always)]
pub fn unpack_bits(byte: u8) -> u64 {
    spread_bits(byte).swap_bytes()
}

/// As [`unpack_bits`], with the highest bit first. The product lines up eight copies, each shifted one further.
#[inline(always)]
pub fn spread_bits(byte: u8) -> u64 {
    u64::from(byte).wrapping_mul(0x8040_2010_0804_0201) >> 7 & 0x0101_0101_0101_0101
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
