//! Deleting blanks. Only the space counts as one.

use crate::array::{Element, Kind, Noun};
use crate::error::Result;
use crate::eval::{Monad, Primitive};
use crate::kernel::memory;
use crate::vocabulary::verbs::structure::filter;

pub static BUILT_INS: &[Primitive] = &[
    Primitive::verb("dlb").monad(
        Monad::new("Delete leading blanks", 1, |y| delete(&y, Blanks::Leading))
            .help("Text without the spaces at its start.", "< dlb '  a  b  '"),
    ),
    Primitive::verb("dtb").monad(
        Monad::new("Delete trailing blanks", 1, |y| delete(&y, Blanks::Trailing))
            .help("Text without the spaces at its end.", "< dtb '  a  b  '"),
    ),
    Primitive::verb("dltb").monad(
        Monad::new("Trim", 1, |y| delete(&y, Blanks::Outer))
            .help("Text without the spaces at either end.", "< dltb '  a  b  '"),
    ),
    Primitive::verb("deb").monad(
        Monad::new("Delete extra blanks", 1, |y| delete(&y, Blanks::Extra))
            .help("Text with one space between words, and none at the ends.", "< deb '  a  b  '"),
    ),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Blanks {
    Leading,
    Trailing,
    Outer,
    Extra,
}

fn delete(y: &Noun, blanks: Blanks) -> Result<Noun> {
    match y.kind() {
        Kind::Character => delete_from::<u8>(y, blanks),
        Kind::Wide => delete_from::<u16>(y, blanks),
        Kind::Unicode => delete_from::<u32>(y, blanks),
        _ => Ok(y.clone()),
    }
}

fn delete_from<T: Element + Copy + PartialEq>(y: &Noun, blanks: Blanks) -> Result<Noun> {
    let mut text = y.atoms::<T>();
    let is_space = |character: &&T| **character == T::fill();
    let start = if blanks == Blanks::Trailing { 0 } else { text.iter().take_while(is_space).count() };
    text = &text[start..];
    if blanks != Blanks::Leading {
        text = &text[..text.len() - text.iter().rev().take_while(is_space).count()];
    }
    let trimmed = y.part(start, &[text.len()])?;
    if blanks != Blanks::Extra || text.is_empty() {
        return Ok(trimmed);
    }
    let mut is_kept = memory::filled(text.len(), true)?;
    for (is_kept, (&before, &character)) in is_kept[1..].iter_mut().zip(text.iter().zip(&text[1..])) {
        *is_kept = (before != T::fill()) | (character != T::fill());
    }
    filter(&is_kept, trimmed)
}
