//! `128!:` Checksums and digests, applying a verb given as text, and finding NaN.

use super::conversions::hexadecimal;
use crate::array::{Complex, Kind, Noun};
use crate::error::{Class, Error, Result};
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive, Value};
use crate::kernel::{interrupt, memory, stack};
use sha2::Digest;

pub static FOREIGNS: &[Primitive] = &[
    Primitive::verb("128!:2").dyad(
        Dyad::interpreted("Apply", [1, INFINITE], apply).help("Applies the verb that x spells.", "'+/' 128!:2 i. 4"),
    ),
    Primitive::verb("128!:3")
        .monad(Monad::new("CRC", INFINITE, |y| crc(&CRC_32, u32::MAX, &y)).help("The CRC-32 of bytes.", "128!:3 'abc'"))
        .dyad(
            Dyad::new("CRC by polynomial", [INFINITE; 2], crc_by_polynomial)
                .help("The CRC for a polynomial, or for polynomial ; start.", "16b82f63b78 (128!:3) 'abc'"),
        ),
    Primitive::verb("128!:5")
        .monad(Monad::new("Is NaN", INFINITE, |y| is_nan(&y)).help("Which atoms are or hold _.", "128!:5 ] 1 _. _")),
    Primitive::verb("128!:6")
        .monad(
            Monad::new("SHA-1", 1, |y| digest(Noun::atom(true), y)).help("The SHA-1 digest of bytes.", "128!:6 'abc'"),
        )
        .dyad(Dyad::new("Digest", [0, 1], digest).help(
            "1 SHA-1, 2 SHA-224, 3 SHA-256, 4 SHA-384, 5 SHA-512, 15 MD5; a negative x gives raw bytes.",
            "15 (128!:6) 'abc'",
        )),
];

fn apply(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    match j.execute(&super::source(&x)?)? {
        Some(Value::Verb(verb)) => verb.as_self(j, |j| verb.monad(j, y)),
        _ => Err(Class::Syntax.because("x must spell a verb")),
    }
}

/// The bytes that are summed between two polls for Ctrl-C.
const PIECE: usize = 1 << 20;

static CRC_32: [u32; 256] = crc_table(0xedb8_8320);

const fn crc_table(polynomial: u32) -> [u32; 256] {
    let (mut table, mut step) = ([0; 256], 0);
    while step < 256 * 8 {
        let (byte, bit) = (step / 8, step % 8);
        let remainder = if bit == 0 { byte as u32 } else { table[byte] };
        table[byte] = (remainder >> 1) ^ (polynomial * (remainder & 1));
        step += 1;
    }
    table
}

fn crc(table: &[u32; 256], start: u32, y: &Noun) -> Result<Noun> {
    let mut sum = start;
    for piece in y.to_bytes()?.chunks(PIECE) {
        interrupt::poll()?;
        sum = piece.iter().fold(sum, |sum, &byte| sum >> 8 ^ table[usize::from(sum as u8 ^ byte)]);
    }
    Ok(Noun::atom(i64::from(!sum as i32)))
}

/// A polynomial is an integer, or its bits.
fn crc_by_polynomial(x: Noun, y: Noun) -> Result<Noun> {
    let (polynomial, start) = match x.try_atoms::<Noun>() {
        Some([polynomial, start]) => (polynomial, start.to_integer()? as u32),
        _ => (x.opened_atom(), u32::MAX),
    };
    let polynomial = match polynomial.require_rank(1)?.rank() {
        0 => polynomial.to_integer()? as u32,
        _ => polynomial.to_atoms::<bool>()?.iter().fold(0, |bits, &bit| bits << 1 | u32::from(bit)),
    };
    crc(&crc_table(polynomial), start, &y)
}

fn is_nan(y: &Noun) -> Result<Noun> {
    stack::check()?;
    let flags = match y.kind() {
        Kind::Float => memory::collect(y.atoms::<f64>().iter().map(|atom| atom.is_nan())),
        Kind::Complex => memory::collect(y.atoms::<Complex>().iter().map(|atom| atom.is_nan())),
        Kind::Boxed => memory::try_collect(y.atoms().iter().map(|inside| Ok(is_nan(inside)?.atoms().contains(&true)))),
        _ => memory::filled(y.count(), false),
    };
    Ok(Noun::new(y.shape(), flags?))
}

fn digest(x: Noun, y: Noun) -> Result<Noun> {
    let (code, bytes) = (x.to_integer()?, y.to_bytes()?);
    let digest = match code.unsigned_abs() {
        1 => digest_by::<sha1::Sha1>(&bytes)?,
        2 => digest_by::<sha2::Sha224>(&bytes)?,
        3 => digest_by::<sha2::Sha256>(&bytes)?,
        4 => digest_by::<sha2::Sha384>(&bytes)?,
        5 => digest_by::<sha2::Sha512>(&bytes)?,
        15 => digest_by::<md5::Md5>(&bytes)?,
        6..=14 => return Err(Error::nonce("the SHA-3, Keccak and MD4 digests")),
        _ => return Err(Class::Domain.because("x is from 1 to 5, or 15, or the negative of one")),
    };
    if code < 0 { Ok(Noun::list(digest)) } else { hexadecimal(&digest) }
}

fn digest_by<D: Digest>(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut digest = D::new();
    for piece in bytes.chunks(PIECE) {
        interrupt::poll()?;
        digest.update(piece);
    }
    Ok(digest.finalize().to_vec())
}
