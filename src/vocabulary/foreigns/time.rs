//! `6!:` Time.

use crate::array::Noun;
use crate::error::{Class, Result, Source};
use crate::eval::parser::Sentence;
use crate::eval::{Dyad, Interpreter, Monad, Primitive};
use crate::kernel::interrupt;
use std::time::Instant;

pub static FOREIGNS: &[Primitive] = &[Primitive::verb("6!:2")
    .monad(
        Monad::interpreted("Time", 1, |j, y| mean_time(j, Noun::atom(true), y))
            .help("The seconds that a sentence takes.", "1 > 6!:2 '+/ i. 1000'"),
    )
    .dyad(
        Dyad::interpreted("Mean time", [0, 1], mean_time)
            .help("The mean seconds of x runs of a sentence.", "1 > 10 (6!:2) '+/ i. 1000'"),
    )];

fn mean_time(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    let runs = u64::try_from(x.to_integer()?).map_err(|_| Class::Domain.because("a count cannot be negative"))?;
    let sentence = Sentence::new(j, &Source::typed(y.to_bytes()?))?;
    let start = Instant::now();
    for _ in 0..runs {
        interrupt::poll()?;
        sentence.run(j)?;
    }
    Ok(Noun::atom(start.elapsed().as_secs_f64() / runs.max(1) as f64))
}
