//! Number literals.

use crate::array::{Noun, assemble::assemble};
use crate::error::{Class, Result};

/// The atom or list that a word of numbers stands for.
pub fn parse(word: &[u8]) -> Result<Noun> {
    let atoms = word.split(u8::is_ascii_whitespace).filter(|part| !part.is_empty()).map(atom);
    match &atoms.collect::<Result<Vec<_>>>()?[..] {
        [atom] => Ok(atom.clone()),
        atoms => assemble(&[atoms.len()], atoms, None),
    }
}

fn atom(text: &[u8]) -> Result<Noun> {
    let text = String::from_utf8_lossy(text).replace('_', "-");
    Ok(match text.as_str() {
        "0" | "1" => Noun::atom(text == "1"),
        "-" => Noun::atom(f64::INFINITY),
        "--" => Noun::atom(f64::NEG_INFINITY),
        "-." => Noun::atom(f64::NAN),
        _ => match text.parse::<i64>() {
            Ok(whole) => Noun::atom(whole),
            Err(_) => Noun::atom(text.parse::<f64>().map_err(|_| Class::IllFormedNumber)?),
        },
    })
}
