//! `u:`: conversions among bytes, wide characters, their codes and UTF-8.

use crate::array::{Element, Kind, Noun, shape};
use crate::display::characters;
use crate::error::{Class, Error, Result};
use crate::eval::{Dyad, INFINITE, Monad, Primitive};
use crate::kernel::memory;

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("u:")
    .monad(Monad::new("Unicode", INFINITE, to_wide).help("Two-byte characters, from codes or characters.", "u: 65 955"))
    .dyad(
        Dyad::new("Unicode", [INFINITE; 2], convert)
            .help("Converts text. x is 3 for the codes, 7 for UTF-16, 8 for UTF-8 and 9 for UTF-32.", "3 u: 7 u: 'aλ'"),
    )
    .inverse("3&u:")];

fn to_wide(y: Noun) -> Result<Noun> {
    if y.kind().is_text() { map_codes(&y, |code| code as u16) } else { wide_from_numbers(&y) }
}

fn convert(x: Noun, y: Noun) -> Result<Noun> {
    match x.to_integer()? {
        1 => map_codes(&y, |code| code as u8),
        2 => map_codes(&y, |code| code as u16),
        3 => map_codes(&y, i64::from),
        4 => wide_from_numbers(&y),
        5 => y.cast(Kind::Character),
        6 => pair_bytes(&y),
        7..=9 if y.require_rank(1)?.is_empty() => Ok(Noun::text("")),
        7 | 9 if y.try_atoms::<u8>().is_some_and(<[u8]>::is_ascii) => Ok(y),
        7 => to_utf16(y),
        8 => to_utf8(y),
        9 if y.kind().is_text() => narrowest(&y, decode(&y, false)?, |codes| Ok(Noun::list(codes))),
        9 | 10 if !y.kind().is_text() => {
            Ok(Noun::new(y.shape(), memory::collect(y.to_integers()?.iter().map(|&code| code as u32))?))
        }
        10 => y.cast(Kind::Unicode),
        _ => Err(Class::Domain.because("the left argument of u: is from 1 to 10")),
    }
}

fn map_codes<Z: Element>(y: &Noun, convert: impl Fn(u32) -> Z) -> Result<Noun> {
    let atoms = match y.kind() {
        Kind::Character => memory::collect(y.atoms::<u8>().iter().map(|&byte| convert(byte.into()))),
        Kind::Wide => memory::collect(y.atoms::<u16>().iter().map(|&unit| convert(unit.into()))),
        _ => memory::collect(y.to_atoms::<u32>()?.iter().map(|&code| convert(code))),
    };
    Ok(Noun::new(y.shape(), atoms?))
}

/// The numbers index the 65536 wide characters.
fn wide_from_numbers(y: &Noun) -> Result<Noun> {
    let unit = |&index: &i64| Noun::position(index, 1 << 16).map(|code| code as u16);
    Ok(Noun::new(y.shape(), memory::try_collect(y.to_integers()?.iter().map(unit))?))
}

fn pair_bytes(y: &Noun) -> Result<Noun> {
    let Some((length, frame)) = y.shape().split_last() else {
        return Err(Class::Rank.because("one byte is half of a wide character"));
    };
    if y.kind() != Kind::Character && !y.is_empty() {
        return Err(y.wrong_type("literal"));
    }
    if length % 2 == 1 {
        return Err(Class::Length.because("a wide character is two bytes, and the length is odd"));
    }
    let bytes = y.to_atoms::<u8>()?;
    let units = bytes.chunks(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]]));
    Ok(Noun::new(&shape::joined(frame, &[length / 2]), memory::collect(units)?))
}

fn to_utf16(y: Noun) -> Result<Noun> {
    if y.try_atoms::<u16>().is_some_and(|units| units.iter().any(|&unit| unit > 127)) {
        return Ok(y);
    }
    narrowest(&y, decode(&y, true)?, |codes| {
        let mut units = memory::reserve(codes.len() + codes.iter().filter(|&&code| code > 0xffff).count())?;
        for code in codes {
            match char::from_u32(code) {
                Some(character) => units.extend_from_slice(character.encode_utf16(&mut [0; 2])),
                None => units.push(code as u16),
            }
        }
        Ok(Noun::list(units))
    })
}

fn to_utf8(y: Noun) -> Result<Noun> {
    if y.kind() == Kind::Character {
        return Ok(y);
    }
    let codes = decode(&y, false)?;
    let length = |&code: &u32| char::from_u32(code).map_or(0, char::len_utf8);
    let mut text = memory::reserve(codes.iter().map(length).sum())?;
    codes.into_iter().for_each(|code| characters::write_code(&mut text, code));
    Ok(Noun::list(text))
}

/// Text that is all ASCII becomes bytes, and any other is encoded.
fn narrowest(y: &Noun, codes: Vec<u32>, encode: impl FnOnce(Vec<u32>) -> Result<Noun>) -> Result<Noun> {
    let is_ascii = y.kind().is_text() && codes.iter().all(|&code| code < 128);
    if is_ascii { Noun::list(codes).cast(Kind::Character) } else { encode(codes) }
}

/// The code points that UTF-8, UTF-16, UTF-32 or numbers stand for.
fn decode(y: &Noun, allows_lone_surrogates: bool) -> Result<Vec<u32>> {
    const CODES: usize = char::MAX as usize + 1;
    let mut codes = memory::reserve(y.count())?;
    match y.kind() {
        Kind::Character => decode_utf8(y.atoms(), &mut codes)?,
        Kind::Wide | Kind::Unicode => codes.extend(characters::join_surrogates(y.to_atoms::<u32>()?.iter().copied())),
        _ => {
            for &code in y.to_integers()?.iter() {
                codes.push(if (0..CODES as i64).contains(&code) {
                    Ok(code as u32)
                } else {
                    Err(Error::index(code, CODES))
                }?);
            }
        }
    }
    let is_valid = |&code: &u32| char::from_u32(code).is_some() || allows_lone_surrogates && (code as usize) < CODES;
    match codes.iter().find(|code| !is_valid(code)) {
        Some(code) => Err(Class::Domain.because(format!("{code} is not the code of a character"))),
        None => Ok(codes),
    }
}

/// As in J, the three bytes that would encode a surrogate are read as one.
fn decode_utf8(text: &[u8], codes: &mut Vec<u32>) -> Result<()> {
    let mut rest = text;
    while let Some(chunk) = rest.utf8_chunks().next() {
        codes.extend(chunk.valid().chars().map(u32::from));
        rest = match &rest[chunk.valid().len()..] {
            [] => break,
            [0xed, middle @ 0xa0..0xc0, last @ 0x80..0xc0, rest @ ..] => {
                codes.push(0xd000 | u32::from(middle & 0x3f) << 6 | u32::from(last & 0x3f));
                rest
            }
            invalid => {
                return Err(
                    Class::Domain.because(format!("the byte at index {} is not UTF-8", text.len() - invalid.len()))
                );
            }
        };
    }
    Ok(())
}
