//! Surviving `fork`, after which a child has its parent's memory but only the thread that forked.

use std::any::Any;
use std::marker::PhantomData;
use std::sync::atomic::{AtomicPtr, AtomicUsize, Ordering::Acquire, Ordering::Relaxed, Ordering::Release};

static GENERATION: AtomicUsize = AtomicUsize::new(1);

/// A number that is never 0, and is greater in a child than in its parent.
#[inline]
pub fn generation() -> usize {
    GENERATION.load(Relaxed)
}

/// Takes locks, and gives their guards.
type Hold = fn() -> Box<dyn Any>;

/// From now on the thread that forks first takes these locks, so that no child finds one held for ever.
/// Only the first call has any effect.
pub fn prepare(hold: Hold) {
    #[cfg(unix)]
    {
        use std::cell::Cell;
        static HOLD: std::sync::OnceLock<Hold> = std::sync::OnceLock::new();
        thread_local!(static GUARDS: Cell<Option<Box<dyn Any>>> = const { Cell::new(None) });

        extern "C" fn before() {
            _ = GUARDS.try_with(|guards| guards.set(HOLD.get().map(|hold| hold())));
        }
        extern "C" fn in_parent() {
            _ = GUARDS.try_with(Cell::take);
        }
        extern "C" fn in_child() {
            GENERATION.fetch_add(1, Relaxed);
            in_parent();
        }
        if HOLD.set(hold).is_ok() {
            // SAFETY: the handlers take no arguments, and last as long as the process.
            unsafe { libc::pthread_atfork(Some(before), Some(in_parent), Some(in_child)) };
        }
    }
    #[cfg(not(unix))]
    let _ = hold;
}

/// A value that a child makes afresh, since its parent's speaks of threads that are gone. None is ever dropped.
pub struct PerProcess<T>(AtomicPtr<(usize, T)>, PhantomData<T>);

impl<T: Default + Sync> PerProcess<T> {
    pub const fn new() -> Self {
        Self(AtomicPtr::new(std::ptr::null_mut()), PhantomData)
    }

    pub fn get(&self) -> &T {
        loop {
            let current = self.0.load(Acquire);
            // SAFETY: the pointer is null, or comes from a box that is never freed.
            match unsafe { current.as_ref() } {
                Some((made_in, value)) if *made_in == generation() => return value,
                _ => {
                    _ = self.0.compare_exchange(
                        current,
                        Box::into_raw(Box::new((generation(), T::default()))),
                        Release,
                        Relaxed,
                    )
                }
            }
        }
    }
}
