//! `3!:` Types, and conversions between nouns and bytes.

use crate::array::{Element, Kind, Noun};
use crate::error::{Class, Result};
use crate::eval::{Dyad, INFINITE, Monad, Primitive};
use crate::files::binary::{self, Words};
use crate::kernel::memory;
use base64::prelude::{BASE64_STANDARD, Engine};

const WHOLE: [crate::eval::Rank; 2] = [INFINITE; 2];

pub static FOREIGNS: &[Primitive] =
    &[
        Primitive::verb("3!:0").monad(
            Monad::new("Type", INFINITE, |y| Ok(Noun::atom(binary::type_number(y.kind())))).help(
                "1 boolean, 2 literal, 4 integer, 8 floating, 16 complex, 32 boxed, 64 extended, 128 rational.",
                "3!:0 'text'",
            ),
        ),
        Primitive::verb("3!:1")
            .monad(
                Monad::new("To bytes", INFINITE, |y| binary::write(&y, Words::USUAL).map(Noun::list))
                    .help("Any noun as bytes, for a file.", "# 3!:1 i. 2 3"),
            )
            .dyad(Dyad::new("To bytes as", WHOLE, |x, y| binary::write(&y, words(&x)?).map(Noun::list)).help(
                "The same in words of 4 bytes (0, 1) or 8 (2, 3); an odd x is little-endian.",
                "# 0 (3!:1) i. 2 3",
            ))
            .inverse("3!:2"),
        Primitive::verb("3!:2")
            .monad(
                Monad::new("From bytes", INFINITE, from_bytes)
                    .help("The noun that 3!:1 or 3!:3 was given.", "3!:2 (3!:1) 1 ; 'a'"),
            )
            .inverse("3!:1"),
        Primitive::verb("3!:3")
            .monad(
                Monad::new("To hexadecimal", INFINITE, |y| to_hexadecimal(Words::USUAL, &y))
                    .help("The bytes of 3!:1 in hexadecimal, a word to a row.", "3!:3 ] 258"),
            )
            .dyad(
                Dyad::new("To hexadecimal as", WHOLE, |x, y| to_hexadecimal(words(&x)?, &y))
                    .help("The bytes of x 3!:1 y in hexadecimal.", "0 (3!:3) 258"),
            )
            .inverse("3!:2"),
        Primitive::verb("3!:4").dyad(Dyad::new("Integer bytes", WHOLE, integer_bytes).help(
            "Integers to 2, 4 or 8 bytes (x is 1, 2, 3) and back (_1, _2, _3); 0 and _4 read unsigned.",
            "a. i. 1 (3!:4) 258",
        )),
        Primitive::verb("3!:5").dyad(
            Dyad::new("Float bytes", WHOLE, float_bytes)
                .help("Floats to 4 or 8 bytes (x is 1, 2) and back (_1, _2).", "a. i. 1 (3!:5) 1.5"),
        ),
        Primitive::verb("3!:10")
            .monad(Monad::new("To base64", INFINITE, to_base64).help("Bytes in base64.", "3!:10 'hello'")),
        Primitive::verb("3!:11").monad(
            Monad::new("From base64", INFINITE, from_base64).help("The bytes that base64 spells.", "3!:11 'aGVsbG8='"),
        ),
        Primitive::verb("3!:12").dyad(
            Dyad::new("Change case", WHOLE, |x, y| change_case(y, x.require_rank(0)?.to_atoms::<bool>()?[0]))
                .help("ASCII letters in lower (x is 0) or upper (1) case.", "1 (3!:12) 'Hello'"),
        ),
    ];

fn words(x: &Noun) -> Result<Words> {
    let code = x.to_integer()?;
    let code = u8::try_from(if let 10 | 11 = code { code - 8 } else { code });
    code.ok().and_then(Words::from_code).ok_or_else(|| Class::Domain.because("x is 0, 1, 2, 3, 10 or 11"))
}

pub fn hexadecimal(bytes: &[u8]) -> Result<Noun> {
    let mut digits = memory::reserve(2 * bytes.len())?;
    digits
        .extend(bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]).map(|digit| b"0123456789abcdef"[digit as usize]));
    Ok(Noun::list(digits))
}

fn to_hexadecimal(words: Words, y: &Noun) -> Result<Noun> {
    let bytes = binary::write(y, words)?;
    hexadecimal(&bytes)?.reshaped(&[bytes.len() / words.size, 2 * words.size])
}

fn from_bytes(y: Noun) -> Result<Noun> {
    let atoms = y.require_rank(2)?.to_atoms::<u8>()?;
    if y.rank() < 2 {
        return binary::read(&atoms);
    }
    let digit = |byte: u8| char::from(byte).to_digit(16).ok_or_else(|| y.wrong_type("hexadecimal digits"));
    let bytes = atoms.as_chunks().0.iter().map(|&[high, low]| Ok((16 * digit(high)? + digit(low)?) as u8));
    binary::read(&memory::try_collect(bytes)?)
}

fn pack<T: Element + Copy, const N: usize>(y: &Noun, bytes: impl Fn(T) -> [u8; N]) -> Result<Noun> {
    let atoms = y.require_rank(1)?.to_atoms()?;
    let encoded = memory::collect(atoms.iter().copied().map(bytes))?;
    Noun::copied(&[encoded.len() * N], encoded.as_flattened())
}

fn unpack<T: Element, const N: usize>(y: &Noun, number: impl Fn([u8; N]) -> T) -> Result<Noun> {
    match y.require_rank(1)?.to_atoms::<u8>()?.as_chunks() {
        (chunks, []) => memory::collect(chunks.iter().copied().map(number)).map(Noun::list),
        _ => Err(Class::Length.because(format!("{} bytes do not divide into numbers of {N}", y.count()))),
    }
}

fn integer_bytes(x: Noun, y: Noun) -> Result<Noun> {
    match x.to_integer()? {
        1 => pack(&y, |atom: i64| (atom as i16).to_le_bytes()),
        2 | 4 => pack(&y, |atom: i64| (atom as i32).to_le_bytes()),
        3 => pack(&y, i64::to_le_bytes),
        0 => unpack(&y, |bytes| i64::from(u16::from_le_bytes(bytes))),
        -1 => unpack(&y, |bytes| i64::from(i16::from_le_bytes(bytes))),
        -2 => unpack(&y, |bytes| i64::from(i32::from_le_bytes(bytes))),
        -3 => unpack(&y, i64::from_le_bytes),
        -4 => unpack(&y, |bytes| i64::from(u32::from_le_bytes(bytes))),
        _ => Err(Class::Domain.because("x is from _4 to 4")),
    }
}

fn float_bytes(x: Noun, y: Noun) -> Result<Noun> {
    match x.to_integer()? {
        1 => pack(&y, |atom: f64| (atom as f32).to_le_bytes()),
        2 => pack(&y, f64::to_le_bytes),
        -1 => unpack(&y, |bytes| f64::from(f32::from_le_bytes(bytes))),
        -2 => unpack(&y, f64::from_le_bytes),
        _ => Err(Class::Domain.because("x is 1, 2, _1 or _2")),
    }
}

fn to_base64(y: Noun) -> Result<Noun> {
    let bytes = y.to_bytes()?;
    let mut text = memory::filled(bytes.len().div_ceil(3) * 4, 0)?;
    BASE64_STANDARD.encode_slice(&bytes, &mut text).expect("three bytes take four characters");
    Ok(Noun::list(text))
}

fn from_base64(y: Noun) -> Result<Noun> {
    let text = y.to_bytes()?;
    let mut bytes = memory::reserve(base64::decoded_len_estimate(text.len()))?;
    BASE64_STANDARD.decode_vec(&text, &mut bytes).map_err(|cause| Class::Domain.because(cause.to_string()))?;
    Ok(Noun::list(bytes))
}

/// Changes only ASCII letters. A noun that is not text stays as it is.
pub fn change_case(mut y: Noun, to_upper: bool) -> Result<Noun> {
    fn change<T: Copy + From<u8> + TryInto<u8>>(atoms: &mut [T], to_upper: bool) {
        for atom in atoms {
            if let Ok(byte) = (*atom).try_into() {
                *atom = if to_upper { u8::to_ascii_uppercase(&byte) } else { u8::to_ascii_lowercase(&byte) }.into();
            }
        }
    }
    match y.kind() {
        Kind::Character => y.edit(|atoms| change::<u8>(atoms, to_upper))?,
        Kind::Wide => y.edit(|atoms| change::<u16>(atoms, to_upper))?,
        Kind::Unicode => y.edit(|atoms| change::<u32>(atoms, to_upper))?,
        _ => {}
    }
    Ok(y)
}
