//! `13!:` Signalling errors, and reading the last one.

use crate::array::Noun;
use crate::error::{Class, Error, Fact, Result};
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive};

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
            .help("The text of the last error.", "13 {. 1 2&+ :: (13!:12@'') 1 2 3"),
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

/// The error as J words it for programs: its class or message, then the sentence with a gap at the fault.
pub fn text(error: &Error) -> Vec<u8> {
    let details = error.details();
    let place = details.places.first();
    let heading = match &details.fact {
        Some(Fact::Message(message)) => message,
        _ => details.class.text(),
    };
    let name = match &details.fact {
        Some(Fact::Undefined { name }) => Some(name.as_str()),
        _ => place.and_then(|place| place.definition),
    };
    let mut text = name.map_or_else(|| format!("|{heading}\n"), |name| format!("|{heading}: {name}\n")).into_bytes();
    if let Some(place) = place {
        let (before, after) = place.source.text.split_at(place.focus.start);
        let is_line_end = |&byte: &u8| byte == b'\n';
        let before = before.rsplit(is_line_end).next().unwrap_or_default().trim_ascii();
        let after = after.split(is_line_end).next().unwrap_or_default().trim_ascii();
        text.extend([b"|   ", before, b"    ", after, b"\n"].concat());
    }
    text
}
