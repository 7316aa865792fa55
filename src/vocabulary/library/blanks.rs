//! Deleting blanks. Only the space counts as one.

use crate::array::{Element, Kind, Noun};
use crate::error::Result;
use crate::eval::{Monad, Primitive};
use crate::kernel::memory;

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
        Kind::Character => delete_from::<u8>(y.atoms(), blanks),
        Kind::Wide => delete_from::<u16>(y.atoms(), blanks),
        Kind::Unicode => delete_from::<u32>(y.atoms(), blanks),
        _ => Ok(y.clone()),
    }
}

fn delete_from<T: Element + Copy + PartialEq>(mut text: &[T], blanks: Blanks) -> Result<Noun> {
    let is_space = |character: &&T| **character == T::fill();
    if blanks != Blanks::Trailing {
        text = &text[text.iter().take_while(is_space).count()..];
    }
    if blanks != Blanks::Leading {
        text = &text[..text.len() - text.iter().rev().take_while(is_space).count()];
    }
    if blanks != Blanks::Extra {
        return Noun::copied(&[text.len()], text);
    }
    let mut kept = memory::copied(text)?;
    let mut length = 0;
    let mut follows_space = false;
    // Every character is stored and only some are counted, since a branch on spaces is hard to predict.
    for character in text {
        kept[length] = *character;
        length += usize::from(!(follows_space & is_space(&character)));
        follows_space = is_space(&character);
    }
    kept.truncate(length);
    Ok(Noun::list(kept))
}
