//! `9!:` The comparison tolerance, and facts about the interpreter.

use crate::array::Noun;
use crate::error::{Class, Error, Result};
use crate::eval::{INFINITE, Interpreter, Monad, Primitive};
use crate::kernel::tolerance::Tolerance;

pub static FOREIGNS: &[Primitive] = &[
    hint("9!:5", "Asks J to cache look-ups of names. minij always does.", "9!:5 ] 1"),
    hint("9!:39", "Sets the size of J's tables of names. Those of minij grow as needed.", "9!:39 ] 3 2"),
    hint("9!:41", "Asks J to keep the comments of definitions. minij always does.", "9!:41 ] 1"),
    hint("9!:53", "Asks J to update more arrays in place. minij does wherever that is safe.", "9!:53 ] 1"),
    Primitive::verb("9!:8").monad(
        Monad::new("Error texts", INFINITE, error_texts).help("The text of each error, from number 1.", "2 { 9!:8 ''"),
    ),
    Primitive::verb("9!:12").monad(
        Monad::new("System", INFINITE, |_| Ok(Noun::atom::<i64>(if cfg!(windows) { 6 } else { 5 })))
            .help("5 on Unix and 6 on Windows.", "5 6 e.~ 9!:12 ''"),
    ),
    Primitive::verb("9!:14").monad(
        Monad::new("Version", INFINITE, version)
            .help("The J that minij follows, the system, and minij's own version.", "6 {. 9!:14 ''"),
    ),
    Primitive::verb("9!:18")
        .monad(Monad::interpreted("Tolerance", INFINITE, tolerance).help("The comparison tolerance.", "9!:18 ''")),
    Primitive::verb("9!:19").monad(
        Monad::interpreted("Set tolerance", INFINITE, set_tolerance)
            .help("Sets the comparison tolerance, below 2^_34.", "9!:19 ] 2 ^ _44"),
    ),
    Primitive::verb("9!:42").monad(
        Monad::new("Generator", INFINITE, |_| Ok(Noun::atom(MERSENNE_TWISTER)))
            .help("The generator of random numbers: 2, the Mersenne Twister.", "9!:42 ''"),
    ),
    Primitive::verb("9!:43").monad(
        Monad::new("Choose generator", INFINITE, choose_generator)
            .help("Chooses the generator of random numbers. minij has only number 2.", "$ 9!:43 ] 2"),
    ),
];

const MERSENNE_TWISTER: i64 = 2;

/// A setting that changes only J's speed, so that scripts which use it run unchanged.
const fn hint(spelling: &'static str, summary: &'static str, example: &'static str) -> Primitive {
    let accept = |y: Noun| y.to_integers().map(|_| Noun::empty_table());
    Primitive::verb(spelling).monad(Monad::new("Hint", INFINITE, accept).help(summary, example))
}

fn choose_generator(y: Noun) -> Result<Noun> {
    match y.to_integer()? {
        MERSENNE_TWISTER => Ok(Noun::empty()),
        0..=4 => Err(Error::nonce("any generator of random numbers but the Mersenne Twister, number 2")),
        _ => Err(Class::Domain.because("a generator's number is from 0 to 4")),
    }
}

fn error_texts(_: Noun) -> Result<Noun> {
    let text = |number| match Class::from_number(number) {
        Class::Signalled(_) => Noun::text(""),
        class => Noun::text(class.text()),
    };
    Ok(Noun::collect((1..=Class::Untimely.number()).map(text)))
}

fn version(_: Noun) -> Result<Noun> {
    Ok(Noun::text(format!("j9.7.1/j64/{}/minij/{}", std::env::consts::OS, env!("CARGO_PKG_VERSION"))))
}

fn tolerance(_: &mut Interpreter, _: Noun) -> Result<Noun> {
    Ok(Noun::atom(Tolerance::current().0))
}

fn set_tolerance(_: &mut Interpreter, y: Noun) -> Result<Noun> {
    let tolerance = y.to_float()?;
    if !(0.0..Tolerance::LARGEST.0).contains(&tolerance) {
        return Err(Class::Domain.because("a tolerance is at least 0, and below 2^_34"));
    }
    Tolerance(tolerance).make_current();
    Ok(Noun::empty())
}
