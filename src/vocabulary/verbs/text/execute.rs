//! `".`: runs a string as a sentence, or reads the numbers in it.
//!
//! A string of plain numbers, which is what programs mostly execute, never reaches the parser.

use super::numbers;
use crate::array::Noun;
use crate::error::{Class, Result, Source};
use crate::eval::{Cells, Dyad, INFINITE, Interpreter, Monad, Primitive, Value};
use crate::kernel::memory::Buffer;
use crate::kernel::{memory, stack, tuning};
use crate::syntax::number;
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
        && let Some(numbers) = plain_integers(&text)?.or_else(|| plain_decimals(&text))
    {
        return Ok(numbers);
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
    match text {
        [] => return Ok(Some(Noun::empty())),
        [b'0'..=b'9' | b'_' | b' ', ..] => {}
        _ => return Ok(None),
    }
    const SHORT: usize = 64;
    let most_words = if text.len() < SHORT { text.len().div_ceil(2) } else { numbers::count_words(text) };
    // Without room for the list, the parser decides: the text may not be numbers at all.
    let Ok(mut integers) = Buffer::reserve(most_words) else { return Ok(None) };
    if !numbers::append_integers(text, b'_', &mut integers)? {
        return Ok(None);
    }
    // Only a lone 0 or 1 is boolean.
    let are_bits = integers.iter().all(|&integer| integer >> 1 == 0)
        && text.iter().filter(|&&byte| byte != b' ').count() == integers.len();
    Ok(match integers[..] {
        [] => None,
        [only] => Some(if are_bits { Noun::atom(only == 1) } else { Noun::atom(only) }),
        _ if are_bits => Some(Noun::list(memory::collect(integers.iter().map(|&bit| bit == 1))?)),
        _ => Some(Noun::list(integers)),
    })
}

/// The value of a sentence that has only numbers such as `_1.5e3`. The parser reports any fault.
fn plain_decimals(text: &[u8]) -> Option<Noun> {
    let starts_a_number = |word: &[u8]| word.first().is_none_or(|first| matches!(first, b'0'..=b'9' | b'_'));
    let is_plain = text.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'_' | b'.' | b'e' | b' '))
        && text.contains(&b'.')
        && text.split(|&byte| byte == b' ').all(starts_a_number);
    is_plain.then(|| number::parse(text).ok())?
}

/// `"."0` on digits.
fn each_digit(cells: &Cells) -> Result<Option<Noun>> {
    let (Some(digits), [] | [1]) = (cells.noun.try_atoms::<u8>(), cells.cell_shape()) else { return Ok(None) };
    let values = digits.iter().map(|digit| digit.wrapping_sub(b'0'));
    Ok(match values.clone().max() {
        Some(0..=1) => Some(Noun::new(cells.frame(), memory::collect(values.map(|value| value == 1))?)),
        Some(2..=9) => Some(Noun::new(cells.frame(), memory::collect(values.map(i64::from))?)),
        _ => None,
    })
}
