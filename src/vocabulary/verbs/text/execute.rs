//! `".`: runs a string as a sentence, or reads the numbers in it.
//!
//! A string of plain integers, which is what programs mostly execute, never reaches the parser.

use super::numbers;
use crate::array::{Kind, Noun};
use crate::error::{Class, Result, Source};
use crate::eval::{Cells, Dyad, INFINITE, Interpreter, Monad, Primitive, Value};
use crate::kernel::{memory, stack, tuning};
use crate::syntax::words::{WordKind, Words};
use smallvec::SmallVec;

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("\".")
    .monad(
        Monad::interpreted("Do", 1, execute)
            .framed(each_digit)
            .help("Runs y as a sentence. A result that is not a noun gives an empty list.", "\". '2 + 3'"),
    )
    .dyad(
        Dyad::new("Numbers", [INFINITE; 2], numbers::read)
            .help("Reads the numbers in each row of y, with x for a word that is not one.", "0 \". '12 -3.5 x 1,000'"),
    )
    .inverse("\":")];

fn execute(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    stack::check()?;
    let text = y.to_bytes()?;
    if let Some(integers) = tuning::fast_paths().then(|| plain_integers(&text)).flatten() {
        return Ok(integers);
    }
    match j.execute(&Source::typed(&*text)) {
        Ok(Some(Value::Noun(noun))) => Ok(noun),
        Err(error) if error.class() != Class::Value || !is_lone_name(&text) => Err(error),
        _ => Ok(Noun::empty()),
    }
}

/// Programs test for a name by executing it: one that is not defined gives an empty list.
fn is_lone_name(text: &[u8]) -> bool {
    Words::new(text).map(|word| word.kind).eq([WordKind::Name])
}

/// The value of a sentence that has only integers of up to 18 digits.
fn plain_integers(text: &[u8]) -> Option<Noun> {
    let (mut integers, mut is_boolean) = (SmallVec::<[i64; 8]>::new(), true);
    for word in text.split(|&byte| byte == b' ').filter(|word| !word.is_empty()) {
        integers.push(match word {
            [b'_', digits @ ..] => -numbers::digits_value(digits).filter(|&value| value != 0)?,
            digits => numbers::digits_value(digits)?,
        });
        is_boolean &= matches!(word, b"0" | b"1");
    }
    match (&integers[..], is_boolean) {
        (&[bit], true) => Some(Noun::atom(bit == 1)),
        (&[integer], false) => Some(Noun::atom(integer)),
        (bits, true) => Some(Noun::collect(bits.iter().map(|&bit| bit == 1))),
        _ => Some(Noun::list(integers.into_vec())),
    }
}

/// `"."0` on digits.
fn each_digit(cells: &Cells) -> Result<Option<Noun>> {
    let (Some(digits), [] | [1]) = (cells.noun.try_atoms::<u8>(), cells.cell_shape()) else { return Ok(None) };
    if !digits.iter().all(u8::is_ascii_digit) {
        return Ok(None);
    }
    let values = Noun::new(cells.frame(), memory::collect(digits.iter().map(|&digit| i64::from(digit - b'0')))?);
    if digits.iter().all(|&digit| digit <= b'1') { values.cast(Kind::Boolean).map(Some) } else { Ok(Some(values)) }
}
