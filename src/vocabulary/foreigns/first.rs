//! The foreigns that every script needs.

use crate::array::{Kind, Noun};
use crate::display;
use crate::error::{Class, Error, Result};
use crate::eval::names::Name;
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive};

pub static FOREIGNS: &[Primitive] = &[
    Primitive::verb("1!:2").dyad(Dyad::interpreted("Write", [INFINITE, 0], write).help("Writes x.", "'a' 1!:2 ] 2")),
    Primitive::verb("2!:55").monad(Monad::new("Exit", INFINITE, exit).help("Ends the program.", "2!:55")),
    Primitive::verb("3!:0").monad(Monad::new("Type", INFINITE, type_number).help("The type.", "3!:0 'a'")),
    Primitive::verb("4!:0").monad(Monad::interpreted("Class", 0, class).help("A name's class.", "4!:0 <'LF'")),
];

fn write(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    match y.to_integer()? {
        2 => display::show(j, &x.clone().into()).and_then(|text| j.write(&text))?,
        4 => j.write(&x.to_bytes()?)?,
        _ => return Err(Error::nonce("files")),
    }
    Ok(x)
}

fn exit(y: Noun) -> Result<Noun> {
    Err(Class::Exit(y.to_integers()?.first().map_or(0, |&status| status as i32)).into())
}

fn type_number(y: Noun) -> Result<Noun> {
    Ok(Noun::atom::<i64>(match y.kind() {
        Kind::Boolean => 1,
        Kind::Character => 2,
        Kind::Integer => 4,
        Kind::Float => 8,
        Kind::Complex => 16,
        Kind::Boxed => 32,
        Kind::Extended => 64,
        Kind::Rational => 128,
        Kind::Symbol => 65536,
        Kind::Wide => 131072,
        Kind::Unicode => 262144,
    }))
}

fn class(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let Ok(name) = Name::new(y.to_boxes()?[0].to_bytes()?) else { return Ok(Noun::atom(-2i64)) };
    Ok(Noun::atom(j.lookup(name)?.map_or(-1, |value| value.part() as i64)))
}
