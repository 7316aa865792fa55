//! A noun as the bytes of a `.npy` file. Whatever NumPy could hold only by rounding is refused.

use super::{disk, refusal};
use crate::array::{Complex, Extended, Kind, Noun};
use crate::error::Result;
use crate::kernel::memory::{self, Buffer};
use npyz::{DType, WriteOptions, WriterBuilder};
use std::path::Path;

pub fn array(path: &Path, array: &Noun) -> Result<Vec<u8>> {
    let file = Layout { path, shape: array.shape() };
    // The last axis of text is the length of its strings.
    let (&width, frame) = array.shape().split_last().unwrap_or((&1, &[]));
    let text = Layout { path, shape: frame };
    match array.kind() {
        Kind::Boolean => file.encode("|b1", array.atoms(), |&bit: &bool| [bit.into()]),
        Kind::Integer => file.encode("<i8", array.atoms(), |atom: &i64| atom.to_le_bytes()),
        Kind::Float => file.encode("<f8", array.atoms(), |atom: &f64| atom.to_le_bytes()),
        Kind::Complex => file.encode("<c16", array.atoms(), |atom: &Complex| {
            (u128::from(atom.im.to_bits()) << 64 | u128::from(atom.re.to_bits())).to_le_bytes()
        }),
        Kind::Character => text.encode(&format!("|S{width}"), array.atoms(), |&byte: &u8| [byte]),
        Kind::Wide => {
            text.encode(&format!("<U{width}"), &code_points(array.atoms(), width)?, |code| code.to_le_bytes())
        }
        Kind::Unicode => text.encode(&format!("<U{width}"), array.atoms(), |code: &u32| code.to_le_bytes()),
        Kind::Extended | Kind::Rational => {
            if let Ok(integers) = array.cast(Kind::Integer) {
                return self::array(path, &integers);
            }
            let inexact = || refusal(path, "NumPy cannot hold these numbers exactly; _1 x: y rounds them to floats");
            let wholes = array.to_atoms::<Extended>().map_err(|_| inexact())?;
            let unsigned = memory::try_collect(wholes.iter().map(|whole| u64::try_from(whole).map_err(|_| inexact())))?;
            file.encode("<u8", &unsigned, |atom| atom.to_le_bytes())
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

struct Layout<'a> {
    path: &'a Path,
    shape: &'a [usize],
}

impl Layout<'_> {
    fn encode<T, const SIZE: usize>(
        &self,
        dtype: &str,
        atoms: &[T],
        encode: impl Fn(&T) -> [u8; SIZE],
    ) -> Result<Vec<u8>> {
        let dtype = DType::Plain(dtype.parse().map_err(|cause| refusal(self.path, cause))?);
        let shape: Vec<u64> = self.shape.iter().map(|&length| length as u64).collect();
        let options = WriteOptions::new_header_only().dtype(dtype).shape(&shape).writer(Vec::new());
        let mut bytes = disk::attempt(self.path, |_| options.write_header_only())?;
        memory::grow(&mut bytes, atoms.len() * SIZE)?;
        bytes.extend(atoms.iter().flat_map(encode));
        Ok(bytes)
    }
}
