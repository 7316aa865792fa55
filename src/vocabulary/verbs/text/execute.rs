//! `".`: runs a string as a sentence, or reads the numbers in it.
//!
//! A string of plain integers, which is what programs mostly execute, never reaches the parser.

use super::numbers;
use crate::array::{Element, Kind, Noun};
use crate::error::{Class, Result, Source};
use crate::eval::{Cells, Dyad, INFINITE, Interpreter, Monad, Primitive, Value};
use crate::kernel::{interrupt, memory, stack, tuning};
use crate::syntax::words::{WordKind, Words};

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
    if tuning::fast_paths()
        && let Some(integers) = plain_integers(&text)?
    {
        return Ok(integers);
    }
    match j.execute(&Source::typed(memory::to_vec(&text)?)) {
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
fn plain_integers(text: &[u8]) -> Result<Option<Noun>> {
    let bit = |word: &[u8]| matches!(word, b"0" | b"1").then(|| word == b"1");
    let integer = |word: &[u8]| match word {
        [b'_', digits @ ..] => numbers::digits_value(digits).filter(|&value| value != 0).map(|value| -value),
        digits => numbers::digits_value(digits),
    };
    if text.is_empty() {
        return Ok(Some(Noun::empty()));
    }
    each_word(text, bit)?.map_or_else(|| each_word(text, integer), |bits| Ok(Some(bits)))
}

/// The atom or list that `read` makes of the words, unless it refuses one.
fn each_word<T: Element>(text: &[u8], read: impl Fn(&[u8]) -> Option<T>) -> Result<Option<Noun>> {
    let mut words = text.split(|&byte| byte == b' ').filter(|word| !word.is_empty()).map(read);
    let Some(Some(first)) = words.next() else { return Ok(None) };
    let Some(second) = words.next() else { return Ok(Some(Noun::atom(first))) };
    let Some(second) = second else { return Ok(None) };
    // Without room for the list, the parser decides: the rest may not be numbers at all.
    let Ok(mut atoms) = memory::reserve(numbers::count_words(text)) else { return Ok(None) };
    atoms.extend([first, second]);
    for atom in words {
        interrupt::poll()?;
        let Some(atom) = atom else { return Ok(None) };
        atoms.push(atom);
    }
    Ok(Some(Noun::list(atoms)))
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
