//! `6!:` Time.

use crate::array::Noun;
use crate::error::{Class, Result};
use crate::eval::parser::Sentence;
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive, Stream};
use crate::kernel::interrupt;
use chrono::{DateTime, Datelike, Local, Timelike};
use std::time::{Duration, Instant};

pub static FOREIGNS: &[Primitive] = &[
    Primitive::verb("6!:0").monad(Monad::interpreted("Now", INFINITE, now).help(
        "The local date and time: six numbers, or text after a pattern such as 'YYYY-MM-DD hh:mm:ss.sss'.",
        "# 6!:0 ''",
    )),
    Primitive::verb("6!:1").monad(
        Monad::interpreted("Session time", INFINITE, |j, _| Ok(Noun::atom(age(j).as_secs_f64())))
            .help("The seconds since the interpreter started.", "0 <: 6!:1 ''"),
    ),
    Primitive::verb("6!:2")
        .monad(
            Monad::interpreted("Time", 1, |j, y| mean_time(j, Noun::atom(true), y))
                .help("The seconds that a sentence takes.", "0 <: 6!:2 '+/ i. 1000'"),
        )
        .dyad(
            Dyad::interpreted("Mean time", [0, 1], mean_time)
                .help("The mean seconds of x runs of a sentence.", "0 <: 10 (6!:2) '+/ i. 1000'"),
        ),
    Primitive::verb("6!:3").monad(Monad::interpreted("Delay", 0, delay).help("Waits y seconds.", "6!:3 ] 0.001")),
    Primitive::verb("6!:8").monad(
        Monad::new("Clock rate", INFINITE, |_| Ok(Noun::atom(TICKS_PER_SECOND)))
            .help("The ticks of 6!:9 in a second.", "6!:8 ''"),
    ),
    Primitive::verb("6!:9").monad(
        Monad::interpreted("Clock", INFINITE, |j, _| Ok(Noun::atom((age(j).as_secs_f64() * TICKS_PER_SECOND).floor())))
            .help("The ticks of a steady clock.", "0 <: 6!:9 ''"),
    ),
];

const TICKS_PER_SECOND: f64 = 1e6;

fn age(j: &mut Interpreter) -> Duration {
    j.started.elapsed()
}

/// Year, month, day, hour, minute and second.
pub fn calendar_fields(time: DateTime<Local>) -> [i64; 6] {
    [time.year() as u32, time.month(), time.day(), time.hour(), time.minute(), time.second()].map(i64::from)
}

fn now(_: &mut Interpreter, y: Noun) -> Result<Noun> {
    let time = Local::now();
    let (fields, microseconds) = (calendar_fields(time), time.timestamp_subsec_micros().min(999_999));
    if y.is_empty() {
        let mut fields = fields.map(|field| field as f64);
        fields[5] += f64::from(microseconds) / 1e6;
        return Ok(Noun::list(fields.to_vec()));
    }
    let [year, month, day, hour, minute, second] = fields;
    let two_digits = [("YY", year % 100), ("MM", month), ("DD", day), ("hh", hour), ("mm", minute), ("ss", second)];
    let text = super::copyable_text(&y)?
        .replace("YYYY", &format!("{year:04}"))
        .replace("sss", &format!("{:03}", microseconds / 1000));
    Ok(Noun::text(two_digits.iter().fold(text, |text, (code, field)| text.replace(code, &format!("{field:02}")))))
}

fn delay(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    const BETWEEN_POLLS: Duration = Duration::from_millis(20);
    let wait = Duration::try_from_secs_f64(y.to_float()?)
        .map_err(|_| Class::Domain.because("a delay is a finite number of seconds, and not negative"))?;
    j.host.write(Stream::Error, b"")?;
    let start = age(j);
    while let Some(rest) = wait.checked_sub(age(j) - start) {
        interrupt::poll()?;
        std::thread::sleep(rest.min(BETWEEN_POLLS));
    }
    Ok(y)
}

fn mean_time(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    let runs = u64::try_from(x.to_integer()?).map_err(|_| Class::Domain.because("a count cannot be negative"))?;
    let sentence = Sentence::new(j, &super::source(&y)?)?;
    let start = Instant::now();
    sentence.repeat(j, runs)?;
    Ok(Noun::atom(start.elapsed().as_secs_f64() / runs.max(1) as f64))
}
