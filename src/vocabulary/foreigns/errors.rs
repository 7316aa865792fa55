//! `13!:` Signalling errors, and reading the last one.

use crate::array::Noun;
use crate::error::{Class, Error, Fact, Place, Result};
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive};
use crate::syntax::control::control_word;
use crate::syntax::words::{Word, WordKind, Words};

pub static FOREIGNS: &[Primitive] = &[
    Primitive::verb("13!:0")
        .monad(Monad::new("Debug", INFINITE, debug).help("Accepts only 0, since minij has no debugger.", "13!:0 ] 0")),
    Primitive::verb("13!:8")
        .monad(
            Monad::new("Signal", INFINITE, |y| signal(None, &y))
                .help("Raises the error numbered y, from 1 to 255.", "13!:8 :: (13!:11@'') 3"),
        )
        .dyad(
            Dyad::new("Signal with text", [INFINITE; 2], |x, y| signal(Some(x.to_text()?), &y))
                .help("Raises error y with the message x.", "'too big'&(13!:8) :: (13!:11@'') 200"),
        ),
    Primitive::verb("13!:11").monad(
        Monad::interpreted("Error number", INFINITE, |j, _| {
            Ok(Noun::atom(last(j).map_or(0, |error| i64::from(error.class().number()))))
        })
        .help("The number of the last error.", "1 2&+ :: (13!:11@'') 1 2 3"),
    ),
    Primitive::verb("13!:12").monad(
        Monad::interpreted("Error text", INFINITE, |j, _| Ok(Noun::list(last(j).map(text).unwrap_or_default())))
            .help("The text of the last error.", "1 2&+ :: (13!:12@'') 1 2 3"),
    ),
    Primitive::verb("13!:17").monad(
        Monad::new("Debugging", INFINITE, |_| Ok(Noun::atom(false)))
            .help("0, since minij has no debugger.", "13!:17 ''"),
    ),
];

fn debug(y: Noun) -> Result<Noun> {
    if y.to_integer()? == 0 { Ok(Noun::empty_table()) } else { Err(Error::nonce("the debugger (13!:0)")) }
}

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
    j.note_effect();
    j.last_error.as_ref()
}

/// The error as J words it for programs: a heading, then the sentence with a gap at the fault.
pub fn text(error: &Error) -> Vec<u8> {
    let place = error.details().places.first();
    match (&error.details().fact, place) {
        (Some(Fact::Message(_) | Fact::Undefined { .. }), _) | (_, Some(_)) => {
            [b"|", heading(error).as_bytes(), b"\n", &place.map(sentence).unwrap_or_default()].concat()
        }
        _ => error.class().text().into(),
    }
}

fn heading(error: &Error) -> String {
    let (details, class) = (error.details(), error.class().text());
    let place = details.places.first();
    let definition = place.and_then(|place| place.definition);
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
fn sentence(place: &Place) -> Vec<u8> {
    let source = &place.source;
    let words: Vec<Word> = Words::new(&source.text).collect();
    let is_break = |word: &Word| {
        matches!(word.kind, WordKind::LineEnd | WordKind::Comment) || control_word(source.slice(word.span)).is_some()
    };
    let holds_focus = |words: &&[Word]| words.iter().any(|word| word.span.start == place.focus.start);
    let Some(words) = words.split(is_break).find(holds_focus) else { return Vec::new() };
    let (mut text, mut follows_value) = (b"|   ".to_vec(), false);
    for word in words {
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
        text.extend([gap.as_bytes(), spelling].concat());
        follows_value = is_value;
    }
    text.push(b'\n');
    text
}
