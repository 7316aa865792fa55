//! Nouns, verbs and modifiers as text.

use crate::array::{Kind, Noun};
use crate::error::{Error, Result};
use crate::eval::{Interpreter, Value};

/// What the console prints for a value, with its final line end.
pub fn show(_: &mut Interpreter, value: &Value) -> Result<Vec<u8>> {
    let lines = lines(value.as_noun().ok_or_else(|| Error::nonce("a display for verbs"))?)?;
    Ok(lines.into_iter().flat_map(|line| (line + "\n").into_bytes()).collect())
}

fn lines(noun: &Noun) -> Result<Vec<String>> {
    let atoms: Vec<String> = match noun.kind() {
        Kind::Character => noun.atoms::<u8>().iter().map(|&byte| char::from(byte).into()).collect(),
        Kind::Boxed => {
            noun.atoms().iter().map(|inner| Ok(format!("[{}]", lines(inner)?.join("/")))).collect::<Result<_>>()?
        }
        _ => noun.to_atoms::<f64>()?.iter().map(|atom| atom.to_string().replace('-', "_")).collect(),
    };
    let gap = if noun.kind().is_numeric() { " " } else { "" };
    Ok(atoms.chunks(noun.shape().last().map_or(1, |&width| width.max(1))).map(|row| row.join(gap)).collect())
}
