//! The atoms of a `.npy` file. They pass through one small buffer into their places, so there is never a second copy.

use super::header::Header;
use super::{Source, refusal};
use crate::array::{Complex, Element, Extended, Noun, shape};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::plan::{Axis, Offsets};
use crate::kernel::{interrupt, memory};

/// The bytes that are read at once. They stay in cache while they are converted.
const PIECE: usize = 1 << 18;

pub fn array(source: &mut Source) -> Result<Noun> {
    let header = Header::read(source)?;
    let mut reader = Reader { source, header: &header };
    match (header.kind, header.atom_size) {
        (b'b', 1) => reader.atoms(|[byte]| byte != 0),
        (b'i', 1) => reader.atoms(|bytes| i64::from(i8::from_le_bytes(bytes))),
        (b'i', 2) => reader.atoms(|bytes| i64::from(i16::from_le_bytes(bytes))),
        (b'i', 4) => reader.atoms(|bytes| i64::from(i32::from_le_bytes(bytes))),
        (b'i', 8) => reader.atoms(i64::from_le_bytes),
        (b'u', 1) => reader.atoms(|[byte]| i64::from(byte)),
        (b'u', 2) => reader.atoms(|bytes| i64::from(u16::from_le_bytes(bytes))),
        (b'u', 4) => reader.atoms(|bytes| i64::from(u32::from_le_bytes(bytes))),
        (b'u', 8) => unsigned(reader.atoms(i64::from_le_bytes)?),
        (b'f', 2) => reader.atoms(|bytes| half::f16::from_le_bytes(bytes).to_f64()),
        (b'f', 4) => reader.atoms(|bytes| f64::from(f32::from_le_bytes(bytes))),
        (b'f', 8) => reader.atoms(f64::from_le_bytes),
        (b'c', 8) => reader.atoms(|bytes: [u8; 8]| complex(bytes, |part| f32::from_le_bytes(part).into())),
        (b'c', 16) => reader.atoms(|bytes: [u8; 16]| complex(bytes, f64::from_le_bytes)),
        (b'S', _) => blank_padded::<u8>(reader.atoms(|[byte]| byte)?),
        (b'U', _) => blank_padded::<u32>(reader.atoms(u32::from_le_bytes)?),
        (kind, size) => Err(refusal(source.path, format!("J has no type for NumPy's {}{size}", char::from(kind)))),
    }
}

struct Reader<'a, 'b> {
    source: &'a mut Source<'b>,
    header: &'a Header,
}

impl Reader<'_, '_> {
    /// `decode` is given the bytes of one atom, in little-endian order.
    fn atoms<T: Element, const SIZE: usize>(&mut self, decode: impl Fn([u8; SIZE]) -> T) -> Result<Noun> {
        let (shape, axes) = (&self.header.shape, self.stored_axes());
        let (count, is_in_order) = (shape::count(shape), self.header.reversed_axes == 0);
        let mut atoms = if is_in_order { Buffer::reserve(count)? } else { memory::filled(count, T::fill())? };
        let mut buffer = vec![[0; SIZE]; count.min(PIECE / SIZE)];
        for start in (0..count).step_by(PIECE / SIZE) {
            let piece = &mut buffer[..(count - start).min(PIECE / SIZE)];
            self.fill(piece.as_flattened_mut())?;
            if is_in_order {
                atoms.extend(piece.iter().map(|&bytes| decode(bytes)));
            } else {
                let places = Offsets::new(&axes, start..start + piece.len());
                places.zip(piece).for_each(|([place, _], bytes)| atoms[place] = decode(*bytes));
            }
        }
        Ok(Noun::new(shape, atoms))
    }

    fn fill(&mut self, bytes: &mut [u8]) -> Result<()> {
        interrupt::poll()?;
        self.source.fill(bytes)?;
        if self.header.is_big_endian {
            let parts = if self.header.kind == b'c' { 2 } else { 1 };
            bytes.chunks_exact_mut(self.header.atom_size / parts).for_each(<[u8]>::reverse);
        }
        Ok(())
    }

    /// The axes in the file's order, each with its stride in the noun.
    fn stored_axes(&self) -> Vec<Axis> {
        let shape = &self.header.shape;
        let axis = |axis: usize| Axis { length: shape[axis], strides: [shape::count(&shape[axis + 1..]), 0] };
        let mut axes: Vec<Axis> = (0..shape.len()).map(axis).collect();
        axes[..self.header.reversed_axes].reverse();
        axes
    }
}

fn complex<const SIZE: usize, const HALF: usize>(bytes: [u8; SIZE], decode: impl Fn([u8; HALF]) -> f64) -> Complex {
    let parts = bytes.as_chunks().0;
    Complex::new(decode(parts[0]), decode(parts[1]))
}

/// A number that wrapped is beyond the integers, and makes the whole array extended.
fn unsigned(wrapped: Noun) -> Result<Noun> {
    let atoms = wrapped.atoms::<i64>();
    if atoms.iter().all(|&atom| atom >= 0) {
        return Ok(wrapped);
    }
    Ok(Noun::new(wrapped.shape(), memory::collect(atoms.iter().map(|atom| Extended::from(atom.cast_unsigned())))?))
}

/// NumPy pads a short string with zeros, and J with spaces.
fn blank_padded<T: Element + Default + PartialEq>(mut strings: Noun) -> Result<Noun> {
    let width = strings.shape().last().map_or(1, |&width| width.max(1));
    strings.edit(|characters: &mut [T]| {
        for string in characters.chunks_mut(width) {
            string.iter_mut().rev().take_while(|atom| **atom == T::default()).for_each(|atom| *atom = T::fill());
        }
    })?;
    Ok(strings)
}
