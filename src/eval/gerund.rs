//! Atomic representations: any value as a boxed noun, and back. A gerund is a list of them.

use super::explicit::{Definition, Kind};
use super::names::Name;
use super::{Form, Interpreter, Modifier, ModifierForm, Value, Verb};
use crate::array::Noun;
use crate::array::assemble::assemble;
use crate::error::{Class, Error, Result};
use crate::eval::Id;
use crate::kernel::{interrupt, stack};

/// The boxed atom that `5!:1` gives.
pub fn to_atomic(value: &Value) -> Result<Noun> {
    contents(value).map(Noun::boxed)
}

fn contents(value: &Value) -> Result<Noun> {
    stack::check()?;
    interrupt::poll()?;
    let verb = |verb: &Verb| Value::Verb(verb.clone());
    match value {
        Value::Noun(noun) => Ok(Noun::list([Noun::text("0"), noun.clone()])),
        Value::Adverb(modifier) | Value::Conjunction(modifier) => modifier_contents(modifier),
        Value::Verb(whole) => match whole.form() {
            Form::Primitive(primitive) => Ok(Noun::text(primitive.spelling)),
            Form::Name(name) => Ok(Noun::text(name.spelling())),
            Form::Adverb(gerund @ Value::Noun(_), adverb) if adverb.is(Id::Insert) => {
                applied(Noun::text("`:"), &[gerund.clone(), Noun::from_count(3).into()])
            }
            Form::Adverb(u, adverb) => applied(modifier_contents(adverb)?, std::slice::from_ref(u)),
            Form::Conjunction(u, conjunction, v) => applied(modifier_contents(conjunction)?, &[u.clone(), v.clone()]),
            Form::Hook(f, g) => applied(Noun::text("2"), &[verb(f), verb(g)]),
            Form::Fork(f, g, h) => applied(Noun::text("3"), &[f.clone(), verb(g), verb(h)]),
            Form::Explicit(definition) => applied(Noun::text(":"), &operands(definition)?),
        },
    }
}

fn modifier_contents(modifier: &Modifier) -> Result<Noun> {
    match modifier.form() {
        ModifierForm::Primitive(primitive) => Ok(Noun::text(primitive.spelling)),
        ModifierForm::Name(name) => Ok(Noun::text(name.spelling())),
        ModifierForm::Explicit(definition) => applied(Noun::text(":"), &operands(definition)?),
        ModifierForm::Train(train) => applied(Noun::text("4"), train),
    }
}

/// The lines of a definition as J keeps them: braces drop the blanks at the start, and a dyad its monad.
pub fn written_lines(definition: &Definition) -> Vec<&[u8]> {
    let mut lines: Vec<&[u8]> = definition.lines().collect();
    if definition.is_direct {
        lines[0] = lines[0].trim_ascii_start();
        if lines.len() > 1 && lines[0].is_empty() {
            lines.remove(0);
        }
    }
    let separator = lines.iter().position(|line| line.trim_ascii() == b":");
    if let Some(separator) = separator.filter(|_| definition.kind == Kind::Dyad) {
        lines.drain(..=separator);
    }
    lines
}

/// The m and n for which `m : n` is this definition.
pub fn operands(definition: &Definition) -> Result<[Value; 2]> {
    let text = match &written_lines(definition).into_iter().map(Noun::text).collect::<Vec<_>>()[..] {
        [line] => line.clone(),
        lines => assemble(&[lines.len()], lines, None)?,
    };
    let code = if definition.kind == Kind::Adverb { Noun::atom(true) } else { Noun::atom(definition.kind as i64) };
    Ok([code.into(), text.into()])
}

fn applied(head: Noun, operands: &[Value]) -> Result<Noun> {
    Ok(Noun::list([head, Noun::list(operands.iter().map(contents).collect::<Result<Vec<_>>>()?)]))
}

/// The value that a boxed atom represents.
pub fn from_atomic(j: &mut Interpreter, boxed: &Noun) -> Result<Value> {
    match boxed.to_boxes()? {
        [contents] => from_contents(j, contents),
        _ => Err(malformed()),
    }
}

/// The value that the contents of one box of a gerund represent. Any flaw in them is a `domain error`.
pub fn from_contents(j: &mut Interpreter, contents: &Noun) -> Result<Value> {
    decode(j, contents).map_err(|error| match error.class() {
        Class::Spelling | Class::IllFormedName | Class::Length | Class::Rank => malformed(),
        _ => error,
    })
}

/// As [`from_contents`], but an error has the class of the flaw, as `5!:0` reports it.
pub fn decode(j: &mut Interpreter, contents: &Noun) -> Result<Value> {
    stack::check()?;
    if contents.is_empty() {
        return Err(Class::Length.because("an empty box represents nothing"));
    }
    if contents.kind().is_text() {
        let spelling = contents.to_bytes()?;
        let is_name =
            spelling.first().is_some_and(u8::is_ascii_alphabetic) && !matches!(spelling.last(), Some(b'.' | b':'));
        return if is_name { j.reference_to(&Name::new(spelling)?) } else { j.primitive(spelling) };
    }
    if let Some([inner]) = contents.try_atoms() {
        return decode(j, inner);
    }
    let [head, operands] = contents.require_rank(1)?.to_boxes()? else { return Err(wrong_length()) };
    let code = head.try_atoms::<u8>().unwrap_or_default();
    if code == b"0" {
        return Ok(operands.clone().into());
    }
    let operands = operands.require_rank(1)?.to_boxes()?.iter().map(|operand| decode(j, operand));
    let mut values = operands.collect::<Result<Vec<_>>>()?;
    match (code, values.len()) {
        (b"2", 2) | (b"3", 3) | (b"4", 2 | 3) => {}
        (b"2" | b"3" | b"4", _) | (_, 0 | 3..) => return Err(wrong_length()),
        _ => match (decode(j, head)?, values.len()) {
            (modifier @ Value::Adverb(_), 1) | (modifier @ Value::Conjunction(_), 2) => values.insert(1, modifier),
            (Value::Adverb(_) | Value::Conjunction(_), _) => return Err(wrong_length()),
            _ => return Err(malformed()),
        },
    }
    j.combine(&values)
}

/// The verbs of a gerund, in ravel order.
pub fn verbs(j: &mut Interpreter, gerund: &Noun) -> Result<Vec<Verb>> {
    gerund.to_boxes()?.iter().map(|contents| from_contents(j, contents)?.verb().cloned()).collect()
}

#[cold]
fn malformed() -> Error {
    Class::Domain.because("this is not an atomic representation")
}

#[cold]
fn wrong_length() -> Error {
    Class::Length.because("this representation has the wrong number of parts")
}
