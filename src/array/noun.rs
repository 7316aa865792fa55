//! The noun: a shape and a typed slice of atoms, cheap to clone.

use super::storage::{Array, Buffer, Form};
use super::{Element, Kind, Shape, shape, with_element};
use crate::error::Result;
use crate::kernel::{memory, simd};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct Noun(pub(super) Form);

impl Noun {
    /// A noun of any shape. A shape that a user chose must have passed [`shape::checked_count`].
    #[inline]
    pub fn new<T: Element>(shape: &[usize], mut atoms: Vec<T>) -> Self {
        debug_assert_eq!(shape::count(shape), atoms.len());
        if shape.is_empty()
            && let Some(atom) = atoms.pop()
        {
            return Self::atom(atom);
        }
        Self(Form::Array(Rc::new(Array::new(shape::copied(shape), atoms))))
    }

    /// An atom. Given a noun, this boxes it.
    #[inline(always)]
    pub fn atom<T: Element>(atom: T) -> Self {
        Self(atom.into_inline().unwrap_or_else(|atom| Form::Array(Rc::new(Array::new(Shape::new(), vec![atom])))))
    }

    #[inline]
    pub fn list<T: Element>(atoms: Vec<T>) -> Self {
        Self(Form::Array(Rc::new(Array::new(shape::copied(&[atoms.len()]), atoms))))
    }

    /// A copy of the parts, end to end, in a shape that has axes and holds them.
    #[inline(always)]
    pub fn joined<T: Element>(shape: &[usize], parts: &[&[T]]) -> Result<Self> {
        Ok(Self(Form::Array(Rc::new(Array::joined(shape::copied(shape), parts)?))))
    }

    pub fn text(text: impl AsRef<[u8]>) -> Self {
        Self::list(text.as_ref().to_vec())
    }

    /// A tally or an index, as an integer atom.
    #[inline]
    pub fn from_count(count: usize) -> Self {
        Self::atom(count as i64)
    }

    pub fn from_counts(counts: &[usize]) -> Self {
        Self::list(counts.iter().map(|&count| count as i64).collect())
    }

    /// The empty list inside `a:`.
    pub fn empty() -> Self {
        thread_local!(static EMPTY: Noun = Noun::list::<bool>(Vec::new()));
        EMPTY.with(Self::clone)
    }

    /// `i. 0 0`, the result of a verb that has nothing to say.
    pub fn empty_table() -> Self {
        Self::new::<bool>(&[0, 0], Vec::new())
    }

    /// A noun made of fills.
    pub fn fills(kind: Kind, shape: &[usize]) -> Result<Self> {
        let count = shape::checked_count(shape)?;
        with_element!(kind, T => Ok(Self::new(shape, memory::filled(count, T::fill())?)))
    }

    #[inline]
    pub fn boxed(self) -> Self {
        Self::atom(self)
    }

    #[inline(always)]
    pub fn kind(&self) -> Kind {
        match &self.0 {
            Form::Boolean(_) => Kind::Boolean,
            Form::Integer(_) => Kind::Integer,
            Form::Float(_) => Kind::Float,
            Form::Character(_) => Kind::Character,
            Form::Box(_) => Kind::Boxed,
            Form::Array(array) => array.kind,
        }
    }

    #[inline(always)]
    pub fn shape(&self) -> &[usize] {
        if let Form::Array(array) = &self.0 { &array.shape } else { &[] }
    }

    #[inline(always)]
    pub fn rank(&self) -> usize {
        self.shape().len()
    }

    /// The number of atoms.
    #[inline(always)]
    pub fn count(&self) -> usize {
        if let Form::Array(array) = &self.0 { array.count } else { 1 }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.count() == 0
    }

    #[inline]
    pub fn is_boxed(&self) -> bool {
        self.kind() == Kind::Boxed
    }

    /// The atoms in row-major order, if they have exactly this type.
    #[inline(always)]
    pub fn try_atoms<T: Element>(&self) -> Option<&[T]> {
        if let Form::Array(array) = &self.0 { array.atoms() } else { T::inline_slice(&self.0) }
    }

    /// The atoms, where the caller knows their type; for any other type there are none.
    #[inline(always)]
    pub fn atoms<T: Element>(&self) -> &[T] {
        debug_assert!(self.kind() == T::KIND || self.is_empty());
        self.try_atoms().unwrap_or_default()
    }

    #[inline]
    pub fn atom_at(&self, index: usize) -> Self {
        with_element!(self.kind(), T => Self::atom(T::clone(&self.atoms::<T>()[index])))
    }

    /// Starts to load the arrays that a loop over boxes will reach soon after this one.
    #[inline(always)]
    pub fn prefetch_after(boxes: &[Self], index: usize) {
        if let Some([Self(Form::Array(near)), .., Self(Form::Array(far))]) = boxes.get(index + 8..index + 24) {
            simd::prefetch(&far.shape);
            simd::prefetch(&far.buffer);
            if let Buffer::Integer(atoms) = &near.buffer {
                atoms.iter().step_by(8).take(3).for_each(simd::prefetch);
            }
        }
    }
}
