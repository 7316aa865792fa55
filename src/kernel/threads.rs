//! Spreads large loops over the cores.
//!
//! Work is cut into tasks by its size alone, never by the number of threads, so the answer is the
//! same on any number of them. The calling thread works too, and each thread takes the next task.

use super::fork::PerProcess;
use super::interrupt::{self, Interrupt};
use super::placement::Placement;
use crate::error::{Class, Result};
use rayon_core::{ThreadPool, ThreadPoolBuilder};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError, RwLock};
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

/// The threads that help whoever has a large loop.
struct Helpers {
    pool: ThreadPool,
    /// A loop inside a task, or in another interpreter, finds the helpers taken and runs alone.
    in_use: Mutex<()>,
    placement: Arc<Placement>,
}

/// Started on first use, so that a short script never pays for them.
fn helpers() -> Option<&'static Helpers> {
    static HELPERS: PerProcess<OnceLock<Option<Helpers>>> = PerProcess::new();
    let start = || {
        let placement = Arc::<Placement>::default();
        let register = placement.clone();
        let pool = ThreadPoolBuilder::new().num_threads(count() - 1).start_handler(move |_| register.add_this_thread());
        Some(Helpers { pool: pool.build().ok()?, in_use: Mutex::new(()), placement })
    };
    HELPERS.get().get_or_init(|| (count() > 1).then(start).flatten()).as_ref()
}

/// Runs `work` on each task, in no particular order, polling for Ctrl-C between them.
/// It succeeds only if every task ran, which `output::build` relies on for its safety.
pub fn for_each<Task>(tasks: impl ExactSizeIterator<Item = Task> + Send, work: impl Fn(Task) + Sync) -> Result<()> {
    let task_count = tasks.len();
    let tasks = Mutex::new(tasks);
    let next = || tasks.lock().unwrap_or_else(PoisonError::into_inner).next();
    let has_skipped = AtomicBool::new(false);
    on_threads(task_count, &|| {
        while let Some(task) = next() {
            if interrupt::is_requested() {
                return has_skipped.store(true, Relaxed);
            }
            work(task);
        }
    });
    if has_skipped.into_inner() { Err(Class::Attention.into()) } else { interrupt::poll() }
}

/// Runs two long tasks, at the same time if there is a thread to spare.
pub fn both<Task: Send>(tasks: [Task; 2], work: &(dyn Fn(Task) + Sync)) {
    let tasks = Mutex::new(tasks.into_iter());
    let next = || tasks.lock().unwrap_or_else(PoisonError::into_inner).next();
    on_threads(FEWEST_TASKS, &|| std::iter::from_fn(next).for_each(work));
}

/// Waking a thread takes about as long as a task or two.
const FEWEST_TASKS: usize = 4;

fn on_threads(task_count: usize, work: &(dyn Fn() + Sync)) {
    static HAS_PANICKED: AtomicBool = AtomicBool::new(false);
    let Some(helpers) = (task_count >= FEWEST_TASKS).then(helpers).flatten() else { return work() };
    let Ok(_turn) = helpers.in_use.try_lock() else { return work() };
    helpers.placement.keep_helpers_away();
    let interrupt = Interrupt::current();
    let help = || interrupt.during(work);
    // SAFETY: helpers reach `help` only while they hold the offer's lock, and dropping the offer
    // takes that lock and withdraws it, before this function returns or unwinds.
    let lent = unsafe { std::mem::transmute::<&(dyn Fn() + Sync), Work>(&help) };
    let (offer, round) = (Offer(Arc::new(RwLock::new(Some(lent)))), ROUND.fetch_add(1, Relaxed) + 1);
    for _ in 0..helpers.pool.current_num_threads().min(task_count / 2) {
        let offered = offer.0.clone();
        helpers.pool.spawn(move || {
            if let Some(work) = *offered.read().unwrap_or_else(PoisonError::into_inner) {
                HAS_PANICKED.fetch_or(catch_unwind(AssertUnwindSafe(work)).is_err(), Relaxed);
            }
            // One large loop is seldom the last, so the helper stays awake for the next.
            spin_until(|| ROUND.load(Relaxed) != round);
        });
    }
    work();
    drop(offer);
    assert!(!HAS_PANICKED.swap(false, Relaxed), "a helper thread panicked");
}

type Work = &'static (dyn Fn() + Sync);

/// Work that helpers may join. Unlike a scope, it does not wait for one that has not started, which
/// on a busy machine could take a thousand times as long as the work.
struct Offer(Arc<RwLock<Option<Work>>>);

impl Drop for Offer {
    fn drop(&mut self) {
        spin_until(|| self.0.try_write().is_ok());
        *self.0.write().unwrap_or_else(PoisonError::into_inner) = None;
    }
}

/// Falling asleep and waking cost more than a short wait does.
fn spin_until(is_over: impl Fn() -> bool) {
    const PATIENCE: Duration = Duration::from_micros(200);
    let start = Instant::now();
    while !is_over() && start.elapsed() < PATIENCE {
        std::hint::spin_loop();
    }
}
