//! The header of a `.npy` file. The `npyz` crate parses it, once it is known to be short, flat and of sane size.

use super::{Source, refusal};
use crate::array::{Shape, shape};
use crate::error::Result;
use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

const MAGIC: &[u8] = b"\x93NUMPY";
/// NumPy itself refuses a header of over 10,000 bytes.
const LONGEST: usize = 1 << 16;

pub struct Header {
    /// A string's characters are a last axis.
    pub shape: Shape,
    /// How many of the leading axes are stored in Fortran's order: none, or all but that of characters.
    pub reversed_axes: usize,
    pub class: TypeChar,
    /// The bytes in a number, or in one character.
    pub atom_size: usize,
    pub is_big_endian: bool,
}

impl Header {
    pub fn read(source: &mut Source) -> Result<Self> {
        let (bytes, path) = (header_bytes(source)?, source.path);
        let header = NpyHeader::from_reader(&bytes[..]).map_err(|cause| {
            refusal(path, format!("the header is damaged ({})", cause.to_string().lines().next().unwrap_or_default()))
        })?;
        let DType::Plain(dtype) = header.dtype() else { return Err(refusal(path, STRUCTURED)) };
        let length = |length: u64| usize::try_from(length).unwrap_or(usize::MAX);
        let mut shape: Shape = header.shape().iter().copied().map(length).collect();
        let reversed_axes = if header.order() == Order::Fortran && shape.len() > 1 { shape.len() } else { 0 };
        let (class, size) = (dtype.type_char(), length(dtype.size_field()));
        let atom_size = match class {
            TypeChar::Object => return Err(refusal(path, "pickled Python objects cannot be read")),
            TypeChar::DateTime | TypeChar::TimeDelta => return Err(refusal(path, DATES)),
            TypeChar::ByteStr | TypeChar::UnicodeStr => {
                shape.push(size);
                if class == TypeChar::ByteStr { 1 } else { 4 }
            }
            _ => size,
        };
        let count = shape::checked_count(&shape).map_err(|_| refusal(path, ABSURD))?;
        let claimed = (count as u64).saturating_mul(atom_size as u64);
        if claimed > source.left {
            let cause = format!("the file is cut short: its header claims {claimed} bytes, and {} follow", source.left);
            return Err(refusal(path, cause));
        }
        Ok(Self { shape, reversed_axes, class, atom_size, is_big_endian: dtype.endianness() == Endianness::Big })
    }
}

const STRUCTURED: &str = "structured types cannot be read; save each field as an array";
const DATES: &str = "dates and times cannot be read; save a.astype('int64')";
const ABSURD: &str = "the header claims a shape larger than any array";

fn header_bytes(source: &mut Source) -> Result<Vec<u8>> {
    let mut bytes = vec![0; MAGIC.len() + 2];
    source.fill(&mut bytes)?;
    let length_size = match bytes.strip_prefix(MAGIC) {
        Some([1, 0]) => 2,
        Some([2 | 3, 0]) => 4,
        Some(version) => {
            return Err(refusal(source.path, format!("format version {}.{} is unknown", version[0], version[1])));
        }
        None if bytes.starts_with(b"PK") => return Err(refusal(source.path, "this is an archive; use readnpz")),
        None => return Err(refusal(source.path, "this is not a .npy file")),
    };
    let mut length = [0; 4];
    source.fill(&mut length[..length_size])?;
    bytes.extend(&length[..length_size]);
    let (start, length) = (bytes.len(), u32::from_le_bytes(length) as usize);
    if length > LONGEST {
        return Err(refusal(source.path, format!("the header claims to be {length} bytes long")));
    }
    bytes.resize(start + length, 0);
    source.fill(&mut bytes[start..])?;
    screen(&bytes[start..]).map_err(|cause| refusal(source.path, cause))?;
    Ok(bytes)
}

/// The parser recurses on brackets, and multiplies the lengths unchecked.
fn screen(text: &[u8]) -> Result<(), &'static str> {
    if memchr::memmem::find(text, b"[(").is_some() {
        return Err(STRUCTURED);
    }
    if memchr::memmem::find(text, b"M8").or(memchr::memmem::find(text, b"m8")).is_some() {
        return Err(DATES);
    }
    if text.iter().filter(|byte| b"([{".contains(byte)).count() > 3 {
        return Err("the header is damaged (it has too many brackets)");
    }
    let shape = text.split(|byte| b"([".contains(byte)).skip(1);
    let shape = shape.flat_map(|rest| rest.split(|byte| b")]".contains(byte)).next());
    let mut extent = 1u64;
    for length in shape.flat_map(|shape| shape.split(|&byte| byte == b',')).map(<[u8]>::trim_ascii) {
        if !length.iter().all(u8::is_ascii_digit) {
            return Err("the header is damaged (its shape is not a list of counts)");
        }
        let digits = length.iter().map(|digit| u64::from(digit - b'0'));
        extent = extent
            .saturating_mul(digits.fold(0, |sum: u64, digit| sum.saturating_mul(10).saturating_add(digit)).max(1));
    }
    if extent > shape::MOST_ATOMS as u64 { Err(ABSURD) } else { Ok(()) }
}
