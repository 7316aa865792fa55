//! `t.` and `T.`, as J has them until a worker thread is made: a task runs at once, in the caller's thread.

use crate::array::Noun;
use crate::error::{Class, Error, Result};
use crate::eval::{Derived, Dyad, INFINITE, Interpreter, Primitive, Ranks, Value};
use crate::kernel::memory;

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::conjunction("t.", "Task", task)
        .help("Applies u and boxes the result. In J a worker thread may do so; minij has none.", "> (+/ t. '') i. 10"),
    Primitive::verb("T.").dyad(Dyad::new("Threads", [INFINITE; 2], threads).help(
        "Asks about threads: 1 the workers, 2 a pool, 3 this thread, 4 results, 8 the cores. Making one is a nonce error.",
        "1 T. ''",
    )),
];

fn task(_: &mut Interpreter, u: &Value, n: &Value) -> Result<Derived> {
    let u = u.verb()?.clone();
    check_options(n.noun()?)?;
    Derived::ambivalent(Ranks::INFINITE, move |j, x, y| u.apply(j, x, y).map(Noun::boxed))
}

/// The options are a pool and the keyword `worker`, which may have a value. Without workers they change nothing.
fn check_options(options: &Noun) -> Result<()> {
    let options = options.try_atoms().unwrap_or(std::slice::from_ref(options));
    let mut pools = 0;
    for option in options.iter().filter(|option| !option.is_empty()) {
        let keyword = option.try_atoms().and_then(<[Noun]>::first).unwrap_or(option);
        if option.kind().is_numeric() && option.count() == 1 && pools == 0 {
            check_pool(option)?;
            pools += 1;
        } else if keyword.try_atoms::<u8>() != Some(b"worker") {
            return Err(Class::Domain.because("the options of a task are the number of a pool, and 'worker'"));
        }
    }
    Ok(())
}

/// The pool is the first atom, or else pool 0.
fn check_pool(y: &Noun) -> Result<()> {
    match y.to_integers()?.first() {
        None | Some(0..8) => Ok(()),
        _ => Err(Class::Limit.because("a pool's number is from 0 to 7")),
    }
}

fn threads(x: Noun, y: Noun) -> Result<Noun> {
    /// The most workers that J allows.
    const MOST_WORKERS: usize = 63;
    /// The status of a box that holds its value.
    const FINISHED: i64 = -1001;
    match x.to_integer()? {
        1 | 3 | 8 if !y.is_empty() => Err(Class::Rank.because("this query takes an empty y")),
        1 => Ok(Noun::from_count(0)),
        2 => check_pool(&y).map(|()| Noun::from_counts(&[0, 0, 0])),
        3 => Ok(Noun::list([0_i64, -1, 0])),
        4 => Ok(Noun::new(y.shape(), memory::filled(y.to_boxes()?.len(), FINISHED)?)),
        8 => Ok(Noun::from_counts(&[std::thread::available_parallelism().map_or(1, usize::from), MOST_WORKERS])),
        15 => check_pool(&y).map(|()| Noun::empty_table()),
        55 => Err(Class::Limit.because("there is no worker to end")),
        0 => Err(Error::nonce("worker threads (0 T.)")),
        action @ (5..=7 | 10 | 11 | 13 | 14 | 16..=18) => {
            Err(Error::nonce(&format!("what threads use to wait for each other ({action} T.)")))
        }
        action => Err(Class::Domain.because(format!("T. has no action {action}"))),
    }
}
