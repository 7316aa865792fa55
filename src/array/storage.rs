//! How a noun is laid out in memory. Nothing outside `array` depends on it.

use super::{Complex, Element, Extended, Kind, Noun, Rational, Shape, Symbol};
use crate::error::Result;
use crate::kernel::memory;
use std::rc::Rc;

/// Atoms of the common types live inline, and always do. Every payload is one word, so that a
/// noun travels in two registers.
#[derive(Clone, Debug)]
pub enum Form {
    Boolean(u64),
    Integer(u64),
    Float(u64),
    Character(u64),
    Box(Rc<Contents>),
    Array(Rc<Array>),
}

#[derive(Debug)]
pub struct Contents(pub Noun);

#[derive(Debug)]
pub struct Array {
    pub shape: Shape,
    pub kind: Kind,
    /// The atoms are `count` elements of the buffer, from `start`.
    pub start: usize,
    pub count: usize,
    pub buffer: Buffer,
}

pub type ShortBuffer = [u64; 4];

#[derive(Debug)]
pub enum Buffer {
    Boolean(Vec<bool>),
    Integer(Vec<i64>),
    Extended(Vec<Extended>),
    Rational(Vec<Rational>),
    Float(Vec<f64>),
    Complex(Vec<Complex>),
    Character(Vec<u8>),
    Wide(Vec<u16>),
    Unicode(Vec<u32>),
    Symbol(Vec<Symbol>),
    Boxed(Vec<Noun>),
    /// Four integers or floats, or 32 characters, which spares an index or a word its second allocation.
    Short(ShortBuffer),
    /// The buffer of another array, which is never itself borrowed.
    Borrowed(Rc<Array>),
}

impl Contents {
    #[inline]
    pub fn shared(noun: Noun) -> Rc<Self> {
        Rc::new(Self(noun))
    }

    #[inline]
    pub fn noun(contents: &Rc<Self>) -> &Noun {
        &contents.0
    }
}

impl Array {
    #[inline]
    pub fn new<T: Element>(shape: Shape, atoms: Vec<T>) -> Self {
        Self { shape, kind: T::KIND, start: 0, count: atoms.len(), buffer: T::buffer(atoms) }
    }

    /// The parts end to end, which have as many atoms as the shape.
    #[inline(always)]
    pub fn joined<T: Element>(shape: Shape, parts: &[&[T]]) -> Result<Self> {
        let (count, mut words) = (parts.iter().map(|part| part.len()).sum(), ShortBuffer::default());
        if let Some(mut room) = T::short_mut(&mut words).filter(|room| count <= room.len()) {
            for part in parts {
                let Some(front) = room.split_off_mut(..part.len()) else { break };
                match (front, part) {
                    ([slot], [atom]) => slot.clone_from(atom),
                    (front, _) => front.clone_from_slice(part),
                }
            }
            return Ok(Self { shape, kind: T::KIND, start: 0, count, buffer: Buffer::Short(words) });
        }
        let mut atoms = memory::reserve(count)?;
        for part in parts {
            match part {
                [atom] => atoms.push(atom.clone()),
                _ => memory::in_pieces(part, |piece| atoms.extend_from_slice(piece)),
            }
        }
        Ok(Self::new(shape, atoms))
    }

    #[inline(always)]
    pub fn atoms<T: Element>(&self) -> Option<&[T]> {
        let buffer = if let Buffer::Borrowed(owner) = &self.buffer { &owner.buffer } else { &self.buffer };
        let all = match buffer {
            Buffer::Short(words) if self.kind == T::KIND => T::short(words),
            _ => T::slice(buffer),
        };
        all.map(|all| &all[self.start..self.start + self.count])
    }

    /// The array that owns the buffer.
    #[inline]
    pub fn owner(self: &Rc<Self>) -> &Rc<Self> {
        if let Buffer::Borrowed(owner) = &self.buffer { owner } else { self }
    }

    /// The array with a buffer that no other noun sees, copied if it was shared.
    #[inline]
    pub fn unshared<T: Element>(self: &mut Rc<Self>) -> Result<&mut Self> {
        if Rc::strong_count(self) > 1 || matches!(self.buffer, Buffer::Borrowed(_) | Buffer::Short(_)) {
            self.unshare::<T>()?;
        }
        Ok(Rc::get_mut(self).expect("the array has one owner"))
    }

    fn unshare<T: Element>(self: &mut Rc<Self>) -> Result<()> {
        if let Some(array) = Rc::get_mut(self)
            && let Buffer::Borrowed(owner) = &mut array.buffer
            && let Some(owner) = Rc::get_mut(owner).filter(|owner| !matches!(owner.buffer, Buffer::Short(_)))
        {
            array.buffer = std::mem::replace(&mut owner.buffer, Buffer::Boolean(Vec::new()));
            return Ok(());
        }
        let atoms = memory::copied(self.atoms::<T>().unwrap_or_default())?;
        *self = Rc::new(Self::new(self.shape.clone(), atoms));
        Ok(())
    }
}
