//! Ctrl-C. The console raises a flag, and every long loop polls it.

use crate::error::{Class, Result};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static REQUESTED: AtomicBool = AtomicBool::new(false);

pub fn request() {
    REQUESTED.store(true, Relaxed);
}

pub fn clear() {
    REQUESTED.store(false, Relaxed);
}

#[inline]
pub fn is_requested() -> bool {
    REQUESTED.load(Relaxed)
}

#[inline]
pub fn poll() -> Result<()> {
    if is_requested() { Err(Class::Attention.into()) } else { Ok(()) }
}
