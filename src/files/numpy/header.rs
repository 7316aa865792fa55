//! The header of a `.npy` file: a mark, a version, and a Python dictionary of the type, the order and the shape.

use super::dtype::{DataType, STRUCTURED};
use super::literal::{self, Literal};
use super::{Source, refusal};
use crate::array::{Shape, shape};
use crate::error::Result;

pub const MAGIC: &[u8] = b"\x93NUMPY";
/// NumPy itself refuses a header of over 10,000 bytes.
const LONGEST: usize = 1 << 16;

pub struct Header {
    /// A string's characters are a last axis.
    pub shape: Shape,
    /// How many of the leading axes are stored in Fortran's order: none, or all but that of characters.
    pub reversed_axes: usize,
    /// NumPy's letter for the kind of atom.
    pub kind: u8,
    /// The bytes in a number, or in one character.
    pub atom_size: usize,
    pub is_big_endian: bool,
}

impl Header {
    pub fn read(source: &mut Source) -> Result<Self> {
        let header = Self::parse(&dictionary_text(source)?).map_err(|cause| refusal(source.path, cause))?;
        let claimed = (shape::count(&header.shape) as u64).saturating_mul(header.atom_size as u64);
        if claimed > source.left {
            let cause = format!("the file is cut short: its header claims {claimed} bytes, and {} follow", source.left);
            return Err(refusal(source.path, cause));
        }
        Ok(header)
    }

    /// An error is the reason why the array cannot be read.
    fn parse(text: &[u8]) -> Result<Self, String> {
        let damaged = |why: &str| format!("the header is damaged ({why})");
        let Some(Literal::Dictionary(entries)) = literal::parse(text) else {
            return Err(damaged("it is not a Python dictionary"));
        };
        let entry = |name: &str| {
            let found = entries.iter().rfind(|entry| matches!(entry.0, Literal::Text(key) if key == name.as_bytes()));
            found.map(|entry| &entry.1).ok_or_else(|| damaged(&format!("it has no {name}")))
        };
        let DataType { kind, size, is_big_endian } = match entry("descr")? {
            Literal::Text(spelling) => DataType::parse(spelling)?,
            Literal::Sequence(_) => return Err(STRUCTURED.into()),
            _ => return Err(damaged("its descr is not a type")),
        };
        let &Literal::Truth(is_fortran) = entry("fortran_order")? else {
            return Err(damaged("its fortran_order is neither True nor False"));
        };
        let mut shape = lengths(entry("shape")?).ok_or_else(|| damaged("its shape is not a list of counts"))?;
        let reversed_axes = if is_fortran && shape.len() > 1 { shape.len() } else { 0 };
        let atom_size = match kind {
            b'S' | b'U' => {
                shape.push(size);
                if kind == b'S' { 1 } else { 4 }
            }
            _ => size,
        };
        shape::checked_count(&shape).map_err(|_| "the header claims a shape larger than any array")?;
        Ok(Self { shape, reversed_axes, kind, atom_size, is_big_endian })
    }
}

fn lengths(shape: &Literal) -> Option<Shape> {
    let Literal::Sequence(lengths) = shape else { return None };
    let length = |length: &Literal| match *length {
        Literal::Count(count) => Some(usize::try_from(count).unwrap_or(usize::MAX)),
        _ => None,
    };
    lengths.iter().map(length).collect()
}

fn dictionary_text(source: &mut Source) -> Result<Vec<u8>> {
    let mut start = [0; MAGIC.len() + 2];
    source.fill(&mut start)?;
    let length_size = match start.strip_prefix(MAGIC) {
        Some([1, 0]) => 2,
        Some([2 | 3, 0]) => 4,
        Some(version) => {
            return Err(refusal(source.path, format!("format version {}.{} is unknown", version[0], version[1])));
        }
        None if start.starts_with(b"PK") => return Err(refusal(source.path, "this is an archive; use readnpz")),
        None => return Err(refusal(source.path, "this is not a .npy file")),
    };
    let mut length = [0; 4];
    source.fill(&mut length[..length_size])?;
    let length = u32::from_le_bytes(length) as usize;
    if length > LONGEST {
        return Err(refusal(source.path, format!("the header claims to be {length} bytes long")));
    }
    let mut text = vec![0; length];
    source.fill(&mut text).map(|()| text)
}

/// The header that NumPy would write for an array in C's order.
pub fn write(dtype: &str, shape: &[usize]) -> Vec<u8> {
    /// The atoms begin at a multiple of this.
    const ALIGNMENT: usize = 64;
    /// NumPy leaves room for the first length to grow to this many digits.
    const MOST_DIGITS: usize = 21;
    const VERSION: [u8; 2] = [1, 0];
    let lengths: Vec<String> = shape.iter().map(usize::to_string).collect();
    let tuple = lengths.join(", ") + if shape.len() == 1 { "," } else { "" };
    let text = format!("{{'descr': '{dtype}', 'fortran_order': False, 'shape': ({tuple}), }}");
    let room = lengths.first().map_or(0, |first| MOST_DIGITS - first.len());
    let start = MAGIC.len() + VERSION.len() + size_of::<u16>();
    let length = (start + text.len() + room + " \n".len()).next_multiple_of(ALIGNMENT) - start;
    let padded = format!("{text:0$}\n", length - 1);
    [MAGIC, &VERSION, &(length as u16).to_le_bytes(), padded.as_bytes()].concat()
}
