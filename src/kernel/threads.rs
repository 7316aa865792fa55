//! Spreads large loops over the cores.
//!
//! Work is cut into tasks by its size alone, never by the number of threads, so the answer is the
//! same on any number of them. The calling thread works too, and each thread takes the next task.

use super::interrupt;
use crate::error::Result;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

static COUNT: OnceLock<usize> = OnceLock::new();
/// The number of loops that have been spread so far.
static ROUND: AtomicUsize = AtomicUsize::new(0);

/// Sets the number of threads. It has no effect once a large loop has run.
pub fn set_count(count: usize) {
    COUNT.get_or_init(|| count.max(1));
}

pub fn count() -> usize {
    *COUNT.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from))
}

/// Started on first use, so that a short script never pays for them.
fn helpers() -> Option<&'static ThreadPool> {
    static HELPERS: OnceLock<Option<ThreadPool>> = OnceLock::new();
    let start = || ThreadPoolBuilder::new().num_threads(count() - 1).build().ok();
    HELPERS.get_or_init(|| (count() > 1).then(start).flatten()).as_ref()
}

/// Runs `work` on each task, in no particular order, polling for Ctrl-C between them.
pub fn for_each<Task>(tasks: impl ExactSizeIterator<Item = Task> + Send, work: impl Fn(Task) + Sync) -> Result<()> {
    let task_count = tasks.len();
    let tasks = Mutex::new(tasks);
    let next = || tasks.lock().unwrap_or_else(PoisonError::into_inner).next();
    on_threads(task_count, &|| {
        while let Some(task) = next().filter(|_| !interrupt::is_requested()) {
            work(task);
        }
    });
    interrupt::poll()
}

fn on_threads(task_count: usize, work: &(dyn Fn() + Sync)) {
    /// Waking a thread takes about as long as a task or two.
    const FEWEST_TASKS: usize = 4;
    /// A loop inside a task finds the helpers taken, and runs alone.
    static IN_USE: Mutex<()> = Mutex::new(());
    let Some(helpers) = (task_count >= FEWEST_TASKS).then(helpers).flatten() else { return work() };
    let Ok(_turn) = IN_USE.try_lock() else { return work() };
    let (wanted, finished) = (helpers.current_num_threads().min(task_count / 2), AtomicUsize::new(0));
    let round = ROUND.fetch_add(1, Relaxed) + 1;
    helpers.in_place_scope(|scope| {
        for _ in 0..wanted {
            scope.spawn(|_| {
                work();
                // One large loop is seldom the last, so the helper stays awake for the next.
                rayon::spawn(move || spin_until(|| ROUND.load(Relaxed) != round));
                finished.fetch_add(1, Relaxed);
            });
        }
        work();
        spin_until(|| finished.load(Relaxed) == wanted);
    });
}

/// Falling asleep and waking cost more than a short wait does.
fn spin_until(is_over: impl Fn() -> bool) {
    const PATIENCE: Duration = Duration::from_micros(200);
    let start = Instant::now();
    while !is_over() && start.elapsed() < PATIENCE {
        std::hint::spin_loop();
    }
}
