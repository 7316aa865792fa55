//! NumPy's types, in every spelling that `numpy.dtype` takes: `<i8`, `i8`, `q` or `int64`.

use super::literal;
use std::ffi::c_long;

#[derive(Clone, Copy)]
pub struct DataType {
    /// NumPy's letter for the kind: `b`, `i`, `u`, `f`, `c`, `S`, `U` or `V`.
    pub kind: u8,
    /// The bytes in a number, or the characters in a string.
    pub size: usize,
    pub is_big_endian: bool,
}

pub const STRUCTURED: &str = "structured types cannot be read; save each field as an array";
const DATES: &str = "dates and times cannot be read; save a.astype('int64')";
const PICKLED: &str = "pickled Python objects cannot be read";

/// The types that are spelled without a size: their letters and names, their kind, and their size.
const UNSIZED: [(&str, u8, usize); 22] = [
    ("? bool bool_", b'b', 1),
    ("b int8 byte", b'i', 1),
    ("h int16 short", b'i', 2),
    ("i int32 intc", b'i', 4),
    ("q int64 longlong", b'i', 8),
    ("l long", b'i', size_of::<c_long>()),
    ("n p int int_ intp", b'i', size_of::<isize>()),
    ("B uint8 ubyte", b'u', 1),
    ("H uint16 ushort", b'u', 2),
    ("I uint32 uintc", b'u', 4),
    ("Q uint64 ulonglong", b'u', 8),
    ("L ulong", b'u', size_of::<c_long>()),
    ("N P uint uintp", b'u', size_of::<usize>()),
    ("e float16 half", b'f', 2),
    ("f float32 single", b'f', 4),
    ("d float64 double float", b'f', 8),
    ("F complex64 csingle", b'c', 8),
    ("D complex128 cdouble complex", b'c', 16),
    ("c", b'S', 1),
    ("S a bytes bytes_", b'S', 0),
    ("U str str_ unicode", b'U', 0),
    ("V void", b'V', 0),
];

impl DataType {
    /// An error is the reason why the type cannot be read.
    pub fn parse(spelling: &[u8]) -> Result<Self, String> {
        let (is_big_endian, name) = match spelling {
            [b'<', name @ ..] => (false, name),
            [b'>', name @ ..] => (true, name),
            [b'=' | b'|', name @ ..] | name => (cfg!(target_endian = "big"), name),
        };
        let is_named = |row: &&(&str, u8, usize)| row.0.split(' ').any(|known| known.as_bytes() == name);
        if let Some(&(_, kind, size)) = UNSIZED.iter().find(is_named) {
            return Ok(Self { kind, size, is_big_endian });
        }
        if let [letter @ (b'b' | b'i' | b'u' | b'f' | b'c' | b'S' | b'a' | b'U' | b'V'), digits @ ..] = name
            && let Some(size) = literal::count(digits)
        {
            let kind = if *letter == b'a' { b'S' } else { *letter };
            return Ok(Self { kind, size: size.try_into().unwrap_or(usize::MAX), is_big_endian });
        }
        Err(match name {
            _ if name.contains(&b',') => STRUCTURED.into(),
            [b'O', ..] | b"object" | b"object_" => PICKLED.into(),
            [b'M' | b'm', ..] => DATES.into(),
            _ if name.starts_with(b"datetime64") || name.starts_with(b"timedelta64") => DATES.into(),
            _ => format!("J has no type for NumPy's {}", name.escape_ascii()),
        })
    }
}
