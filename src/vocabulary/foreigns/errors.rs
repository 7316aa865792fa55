//! `13!:` Signalling errors, and reading the last one.

use crate::array::Noun;
use crate::error::{Class, Error, Fact, Place, Result};
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive};
use crate::kernel::memory;
use crate::syntax::control::control_word;
use crate::syntax::words::{Word, WordKind, Words};

pub static FOREIGNS: &[Primitive] = &[
    Primitive::verb("13!:8")
        .monad(
            Monad::new("Signal", INFINITE, |y| signal(None, &y))
                .help("Raises the error numbered y, from 1 to 255.", "13!:8 :: (13!:11@'') 3"),
        )
        .dyad(
            Dyad::new("Signal with text", [INFINITE; 2], |x, y| signal(Some(super::copyable_text(&x)?), &y))
                .help("Raises error y with the message x.", "'too big'&(13!:8) :: (13!:11@'') 200"),
        ),
    Primitive::verb("13!:11").monad(
        Monad::interpreted("Error number", INFINITE, |j, _| {
            Ok(Noun::atom(last(j).map_or(0, |error| i64::from(error.class().number()))))
        })
        .help("The number of the last error.", "1 2&+ :: (13!:11@'') 1 2 3"),
    ),
    Primitive::verb("13!:12").monad(
        Monad::interpreted("Error text", INFINITE, |j, _| last(j).map_or(Ok(Vec::new()), text).map(Noun::list))
            .help("The text of the last error.", "1 2&+ :: (13!:12@'') 1 2 3"),
    ),
];

fn signal(message: Option<String>, y: &Noun) -> Result<Noun> {
    let class = match y.to_integers()?.first() {
        None => return Ok(Noun::empty_table()),
        Some(..=0) => return Err(Class::Domain.because("an error's number is at least 1")),
        Some(256..) => return Err(Class::Limit.because("an error's number is at most 255")),
        // Only a real Ctrl-C passes through `catch.`
        Some(1) => Class::Signalled(1),
        Some(&number) => Class::from_number(number as u8),
    };
    Err(message.map_or_else(|| class.into(), |message| class.with(Fact::Message(message))))
}

fn last(j: &mut Interpreter) -> Option<&Error> {
    j.last_error.as_ref()
}

/// The error as J words it for programs: a heading, then the sentence with a gap at the fault.
pub fn text(error: &Error) -> Result<Vec<u8>> {
    let place = error.details().places.first();
    match (&error.details().fact, place) {
        (Some(Fact::Message(_) | Fact::Undefined { .. }), _) | (_, Some(_)) => {
            let mut text = format!("|{}\n", heading(error)).into_bytes();
            place.map_or(Ok(()), |place| write_sentence(&mut text, place)).map(|()| text)
        }
        _ => Ok(error.class().text().into()),
    }
}

fn heading(error: &Error) -> String {
    let (details, class) = (error.details(), error.class().text());
    let place = details.places.first();
    let definition = place.and_then(|place| place.definition.as_deref());
    let signaller = details.primitive.filter(|&name| name == "assert").or(definition);
    let signalled = |message: &str| signaller.map_or(message.into(), |name| format!("{message}: {name}"));
    let located = definition.map_or(class.into(), |name| format!("{class} in {name}"));
    let valence = if place.is_some_and(|place| place.arguments[0].is_some()) { "dyad" } else { "monad" };
    match (&details.fact, details.primitive) {
        (Some(Fact::Undefined { name }), _) => format!("{class}: {name}"),
        (Some(Fact::Message(message)), _) => signalled(message),
        (_, Some("assert" | "13!:8")) => signalled(class),
        (Some(Fact::Disagreement { shapes, .. }), Some(verb)) => {
            let [x, y] =
                shapes.each_ref().map(|shape| shape.iter().map(usize::to_string).collect::<Vec<_>>().join(" "));
            format!("{located}, executing dyad {verb}\n|shapes {x} and {y} do not conform")
        }
        (_, Some(verb)) => format!("{located}, executing {valence} {verb}"),
        (_, None) => located,
    }
}

/// The sentence around a place, with a blank only where two words would run together.
fn write_sentence(text: &mut Vec<u8>, place: &Place) -> Result<()> {
    let source = &place.source;
    let is_break = |word: &Word| {
        matches!(word.kind, WordKind::LineEnd | WordKind::Comment) || control_word(source.slice(word.span)).is_some()
    };
    let (mut start, mut has_focus) = (0, false);
    for word in Words::new(&source.text).take_while(|word| word.span.start <= place.focus.start) {
        has_focus = word.span.start == place.focus.start && !is_break(&word);
        start = if is_break(&word) { word.span.end } else { start };
    }
    if !has_focus {
        return Ok(());
    }
    text.extend(b"|   ");
    let mut follows_value = false;
    for word in Words::new(&source.text).skip_while(|word| word.span.start < start).take_while(|word| !is_break(word)) {
        let spelling = source.slice(word.span);
        let is_value = matches!(word.kind, WordKind::Name | WordKind::Numbers);
        let would_join =
            matches!(spelling[0], b'.' | b':') || (follows_value && (is_value || spelling[0].is_ascii_alphanumeric()));
        let gap = if word.span.start == place.focus.start {
            "    "
        } else if would_join {
            " "
        } else {
            ""
        };
        memory::grow(text, gap.len() + spelling.len() + 1)?;
        text.extend(gap.as_bytes().iter().chain(spelling));
        follows_value = is_value;
    }
    text.push(b'\n');
    Ok(())
}
