//! The switch that turns every fast path off, so that tests can compare the two.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static FAST_PATHS: AtomicBool = AtomicBool::new(true);

/// Whether fast paths may run. Each one asks, and none may change an answer.
#[inline]
pub fn fast_paths() -> bool {
    FAST_PATHS.load(Relaxed)
}

/// Reads `MINIJ_FAST_PATHS=off` and `MINIJ_SIMD=baseline|avx2`.
pub fn read_environment() {
    FAST_PATHS.store(std::env::var_os("MINIJ_FAST_PATHS").is_none_or(|value| value != "off"), Relaxed);
    if let Ok(width) = std::env::var("MINIJ_SIMD") {
        super::simd::limit(&width);
    }
}
