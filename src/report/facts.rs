//! What is known about an error, in words.

use crate::broadcast::diagram::{Alignment, Diagram, spelled, spelled_ranks};
use crate::display::text::escaped;
use crate::error::{Application, Class, Error, Fact, Outline, Place, Span};
use crate::eval::Primitive;
use crate::eval::primitive::Role;
use crate::help::Topic;
use crate::vocabulary::vocabulary;

/// The first line: J's class, with the name or the message that J would put there.
pub fn heading(error: &Error) -> String {
    match &error.details().fact {
        Some(Fact::Undefined { name }) => format!("{error}: {name}"),
        Some(Fact::Message(message)) if message.starts_with(error.class().text()) => quoted(message),
        Some(Fact::Message(message)) if !message.is_empty() => format!("{error}: {}", quoted(message)),
        _ => error.to_string(),
    }
}

/// `places` are those that the report shows.
pub fn statements(error: &Error, places: &[Place]) -> Vec<String> {
    let details = error.details();
    let is_focus = |spelling: &str| {
        let is_whole = |place: &Place| place.source.slice(place.focus) == spelling.as_bytes();
        places.len() == details.places.len() && places.first().is_some_and(is_whole)
    };
    let is_fault = !matches!(error.class(), Class::Attention | Class::Stack | Class::Value | Class::Assertion);
    let is_signalled = |spelling: &str| spelling == "13!:8";
    let inner = details.primitive.filter(|spelling| is_fault && !is_focus(spelling) && !is_signalled(spelling));
    let origin = inner.map(|spelling| format!("it arose in {}", titled(spelling)));
    details.fact.as_ref().and_then(statement).into_iter().chain(origin).collect()
}

fn statement(fact: &Fact) -> Option<String> {
    Some(match fact {
        Fact::Disagreement { shapes: [x, y], frame_ranks } => {
            format!(
                "the frames do not agree: one must begin the other\n{}",
                Diagram::clash([x, y], *frame_ranks, Alignment::Left)
            )
        }
        Fact::BroadcastClash { shapes: [x, y], frame_ranks } => {
            format!("the frames cannot broadcast\n{}", Diagram::clash([x, y], *frame_ranks, Alignment::Right))
        }
        Fact::Index { index, length } => {
            let range = match length {
                0 => "which has no items".into(),
                _ => format!("whose indices run from _{length} to {}", length - 1),
            };
            format!("index {} is outside an axis of length {length}, {range}", index.to_string().replace('-', "_"))
        }
        Fact::MixedTypes(x, y) => format!("{x} and {y} atoms cannot share an array"),
        Fact::WrongType { wanted, found } => format!("wanted {wanted}, found {found}"),
        Fact::Note(note) => quoted(note),
        Fact::Undefined { .. } | Fact::Message(_) => return None,
    })
}

/// Text that may hold anything of the user's, at any length.
fn quoted(text: &str) -> String {
    const LONGEST: usize = 1000;
    let mut lines = text.chars().take(LONGEST).collect::<String>().lines().map(escaped).collect::<Vec<_>>().join("\n");
    lines.extend(text.chars().nth(LONGEST).map(|_| '…'));
    lines
}

/// The verb and its arguments, each with what is known of it.
pub fn labels(error: &Error, place: &Place) -> Vec<(Span, Option<String>)> {
    let focus = place.source.slice(place.focus);
    let is_undefined = matches!(&error.details().fact, Some(Fact::Undefined { name }) if name.as_bytes() == focus);
    let alone = |label: Option<&str>| vec![(place.focus, label.map(String::from))];
    let [left, middle, right] = match (error.class(), &place.application, record(focus)) {
        _ if is_undefined => return alone(Some("has no value")),
        (Class::Spelling, ..) if error.details().fact.is_none() => return alone(Some(misspelling(place))),
        (Class::Stack | Class::Attention | Class::Stop, ..) => return alone(None),
        _ if place.arguments == [None; 2] => return alone(None),
        (_, Some(application), record) => applied(application, place, record),
        (_, None, Some(record)) if !matches!(record.role, Role::Verb) => ["u", record.help.name, "v"].map(String::from),
        _ => ["left", "failed", "right"].map(String::from),
    };
    let spans = [place.arguments[0], Some(place.focus), place.arguments[1]];
    spans.into_iter().zip([left, middle, right]).filter_map(|(span, label)| Some((span?, Some(label)))).collect()
}

fn misspelling(place: &Place) -> &'static str {
    let rest = place.source.text[place.focus.start..].utf8_chunks().next();
    match rest.and_then(|chunk| chunk.valid().chars().next()) {
        Some('‘' | '’') => "a curly quote: J's quote is the straight '",
        Some('“' | '”') => "a curly quote: J's rank is the straight \", and its quote is '",
        Some('–' | '—' | '−') => "a long dash: J's minus is -, and its negative sign is _",
        Some(character) if character.is_ascii() => "J has no such word",
        _ => "outside quotes and comments, J is written in ASCII",
    }
}

/// The labels of x, the verb and y.
fn applied(application: &Application, place: &Place, record: Option<&Primitive>) -> [String; 3] {
    let is_dyad = place.arguments[0].is_some();
    let help = record.and_then(|record| Some(if is_dyad { record.dyad?.help } else { record.monad?.help }));
    let (name, ranks) = (help.map_or("verb", |help| help.name), &application.ranks[usize::from(!is_dyad)..]);
    let argument = |name: &str, side: usize| match (&application.arguments[side], place.arguments[side]) {
        (Some(noun), Some(span)) => format!("{name}: {}", outline(noun, place.source.slice(span))),
        _ => name.into(),
    };
    [argument("x", 0), format!("{name}, rank {}", spelled_ranks(ranks)), argument("y", 1)]
}

fn outline(noun: &Outline, written: &[u8]) -> String {
    let described = match noun.shape[..] {
        [] => format!("{} atom", noun.kind),
        _ => format!("{}, shape {}", noun.kind, spelled(&noun.shape)),
    };
    match &noun.value {
        // A constant already shows its value.
        Some(value) if value.as_bytes() != written => format!("{described}: {value}"),
        _ => described,
    }
}

fn record(spelling: &[u8]) -> Option<&'static Primitive> {
    vocabulary().primitives.iter().copied().find(|word| word.spelling.as_bytes() == spelling)
}

/// A primitive's spelling, with its names.
fn titled(spelling: &str) -> String {
    match record(spelling.as_bytes()) {
        Some(record) => format!("{spelling} ({})", Topic::from(record).title()),
        None => spelling.into(),
    }
}
