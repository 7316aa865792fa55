//! Characters as UTF-8, and the columns that they take on a terminal.

use crate::array::{Kind, Noun};
use crate::error::Result;
use crate::kernel::memory;
use std::ops::Range;
use unicode_width::UnicodeWidthChar;

/// Appends a code as UTF-8. As in J, a lone surrogate is encoded like any other code.
#[inline]
pub fn write_code(text: &mut Vec<u8>, code: u32) {
    let trail = |shift: u32| 0x80 | (code >> shift & 0x3f) as u8;
    match code {
        0..0x80 => text.push(code as u8),
        0x80..0x800 => text.extend([0xc0 | (code >> 6) as u8, trail(0)]),
        0x800..0x1_0000 => text.extend([0xe0 | (code >> 12) as u8, trail(6), trail(0)]),
        0x1_0000..0x11_0000 => text.extend([0xf0 | (code >> 18) as u8, trail(12), trail(6), trail(0)]),
        _ => write_code(text, char::REPLACEMENT_CHARACTER.into()),
    }
}

/// The codes that UTF-16 units stand for. A lone surrogate stands for itself.
pub fn join_surrogates(units: impl Iterator<Item = u32>) -> impl Iterator<Item = u32> {
    let mut units = units.peekable();
    std::iter::from_fn(move || {
        let unit = units.next()?;
        let low = units.next_if(|low| (0xd800..0xdc00).contains(&unit) && (0xdc00..0xe000).contains(low));
        Some(low.map_or(unit, |low| 0x1_0000 + ((unit - 0xd800) << 10) + (low - 0xdc00)))
    })
}

/// Appends some atoms of a noun of any character type.
pub fn write_atoms(text: &mut Vec<u8>, noun: &Noun, range: Range<usize>) -> Result<()> {
    match noun.kind() {
        Kind::Wide => write_units(text, noun.atoms::<u16>()[range].iter().map(|&unit| unit.into())),
        Kind::Unicode => write_units(text, noun.atoms::<u32>()[range].iter().copied()),
        _ => memory::extend(text, &noun.atoms::<u8>()[range]),
    }
}

fn write_units(text: &mut Vec<u8>, units: impl Iterator<Item = u32> + Clone) -> Result<()> {
    let most_bytes = |unit: u32| 1 + [0x80, 0x800, 0x1_0000].iter().filter(|&&least| unit >= least).count();
    memory::grow(text, units.clone().map(most_bytes).sum())?;
    join_surrogates(units).for_each(|code| write_code(text, code));
    Ok(())
}

/// J gives two columns to a wide character, and one to every other and to each byte that is not UTF-8.
pub fn columns(text: &[u8]) -> usize {
    if text.is_ascii() {
        return text.len();
    }
    let width = |character: char| character.width().unwrap_or(1).max(1);
    text.utf8_chunks().map(|chunk| chunk.valid().chars().map(width).sum::<usize>() + chunk.invalid().len()).sum()
}

/// The length in bytes of the first `count` characters.
pub fn prefix_length(text: &[u8], count: usize) -> usize {
    let starts = text.iter().enumerate().filter(|&(_, byte)| byte & 0xc0 != 0x80);
    starts.map(|(position, _)| position).nth(count).unwrap_or(text.len())
}

/// Appends text for a terminal, on which the bytes from 16 to 26 stand for the lines of boxes.
/// As in J, NUL is left out.
pub fn write_for_terminal(output: &mut Vec<u8>, text: &[u8]) {
    const LINES: [&str; 11] = ["┌", "┬", "┐", "├", "┼", "┤", "└", "┴", "┘", "│", "─"];
    for &byte in text {
        match byte {
            0 => {}
            16..=26 => output.extend(LINES[usize::from(byte - 16)].bytes()),
            _ => output.push(byte),
        }
    }
}
