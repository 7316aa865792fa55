//! A noun as the bytes of a `.npy` file. Whatever NumPy could hold only by rounding is refused.

use super::{header, refusal};
use crate::array::{Complex, Extended, Kind, Noun};
use crate::error::Result;
use crate::kernel::memory::{self, Buffer};
use std::path::Path;

pub fn array(path: &Path, array: &Noun) -> Result<Vec<u8>> {
    let shape = array.shape();
    // The last axis of text is the length of its strings.
    let (&width, frame) = shape.split_last().unwrap_or((&1, &[]));
    match array.kind() {
        Kind::Boolean => encode(shape, "|b1", array.atoms(), |&bit: &bool| [bit.into()]),
        Kind::Integer => encode(shape, "<i8", array.atoms(), |atom: &i64| atom.to_le_bytes()),
        Kind::Float => encode(shape, "<f8", array.atoms(), |atom: &f64| atom.to_le_bytes()),
        Kind::Complex => encode(shape, "<c16", array.atoms(), |atom: &Complex| {
            (u128::from(atom.im.to_bits()) << 64 | u128::from(atom.re.to_bits())).to_le_bytes()
        }),
        Kind::Character => encode(frame, &format!("|S{width}"), array.atoms(), |&byte: &u8| [byte]),
        Kind::Wide => {
            encode(frame, &format!("<U{width}"), &code_points(array.atoms(), width)?, |code| code.to_le_bytes())
        }
        Kind::Unicode => encode(frame, &format!("<U{width}"), array.atoms(), |code: &u32| code.to_le_bytes()),
        Kind::Extended | Kind::Rational => {
            if let Ok(integers) = array.cast(Kind::Integer) {
                return self::array(path, &integers);
            }
            let inexact = || refusal(path, "NumPy cannot hold these numbers exactly; _1 x: y rounds them to floats");
            let wholes = array.to_atoms::<Extended>().map_err(|_| inexact())?;
            let unsigned = memory::try_collect(wholes.iter().map(|whole| u64::try_from(whole).map_err(|_| inexact())))?;
            encode(shape, "<u8", &unsigned, |atom| atom.to_le_bytes())
        }
        Kind::Boxed => Err(refusal(path, "NumPy cannot hold boxes")),
        Kind::Symbol => Err(refusal(path, "NumPy cannot hold symbols")),
    }
}

/// Strings in UTF-16. A surrogate pair becomes one character, and its string then ends in NumPy's padding.
fn code_points(units: &[u16], width: usize) -> Result<Buffer<u32>> {
    let mut codes = memory::filled(units.len(), 0)?;
    for (string, codes) in units.chunks(width.max(1)).zip(codes.chunks_mut(width.max(1))) {
        for (decoded, code) in char::decode_utf16(string.iter().copied()).zip(codes) {
            *code = decoded.map_or_else(|lone| lone.unpaired_surrogate().into(), u32::from);
        }
    }
    Ok(codes)
}

fn encode<T, const SIZE: usize>(
    shape: &[usize],
    dtype: &str,
    atoms: &[T],
    encode: impl Fn(&T) -> [u8; SIZE],
) -> Result<Vec<u8>> {
    let mut bytes = header::write(dtype, shape);
    memory::grow(&mut bytes, atoms.len() * SIZE)?;
    bytes.extend(atoms.iter().flat_map(encode));
    Ok(bytes)
}
