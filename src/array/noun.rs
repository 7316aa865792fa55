//! The noun: a shape and a typed slice of atoms, cheap to clone.

use super::block::Block;
use super::{Element, Kind, shape, with_element};
use crate::error::Result;
use crate::kernel::memory::{self, Buffer};

pub struct Noun(pub(super) Form);

impl Clone for Noun {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

/// Atoms of the commonest types live in the noun itself, and always do. Every payload is one word,
/// so that a noun travels in two registers.
#[repr(u64)]
pub enum Form {
    // The tag of an atom is its kind.
    Boolean(u64) = Kind::Boolean as u64,
    Integer(u64) = Kind::Integer as u64,
    Float(u64) = Kind::Float as u64,
    Character(u64) = Kind::Character as u64,
    Block(Block),
}

/// Atoms that can become a noun's own. A [`Buffer`] does so with no copy and no second allocation.
pub trait IntoAtoms<T> {
    fn into_noun(self, shape: &[usize]) -> Noun;
}

impl<T: Element> IntoAtoms<T> for Buffer<T> {
    #[inline(always)]
    fn into_noun(mut self, shape: &[usize]) -> Noun {
        debug_assert_eq!(shape::count(shape), self.len());
        match shape {
            [] => Noun::atom(self.pop().expect("an empty shape holds one atom")),
            [_] | [_, _] if self.has_allocation() => Noun(Form::Block(Block::of_list_or_table(shape, self))),
            _ => Noun(Form::Block(Block::new(shape, self))),
        }
    }
}

impl<T: Element> IntoAtoms<T> for Vec<T> {
    fn into_noun(self, shape: &[usize]) -> Noun {
        const MOST_COPIED_BYTES: usize = 4096;
        if size_of_val(&self[..]) > MOST_COPIED_BYTES && T::KIND != Kind::Boxed {
            return Noun(Form::Block(Block::adopting(shape, self)));
        }
        Buffer::from_iter(self).into_noun(shape)
    }
}

impl<T: Element, const N: usize> IntoAtoms<T> for [T; N] {
    #[inline(always)]
    fn into_noun(self, shape: &[usize]) -> Noun {
        if N <= 4 && matches!(shape.len(), 1 | 2) {
            return Noun::of_few(shape, self);
        }
        let mut atoms = Buffer::with_capacity(N);
        self.into_iter().for_each(|atom| atoms.push(atom));
        atoms.into_noun(shape)
    }
}

impl Noun {
    /// A noun of any shape. A shape that a user chose must have passed [`shape::checked_count`].
    #[inline(always)]
    pub fn new<T: Element>(shape: &[usize], atoms: impl IntoAtoms<T>) -> Self {
        atoms.into_noun(shape)
    }

    /// An atom. Given a noun, this boxes it.
    #[inline(always)]
    pub fn atom<T: Element>(atom: T) -> Self {
        match atom.into_inline() {
            Ok(form) => Self(form),
            Err(atom) => Self(Form::Block(Block::atom(atom))),
        }
    }

    #[inline(always)]
    pub fn list<T: Element>(atoms: impl IntoAtoms<T> + AsRef<[T]>) -> Self {
        let length = atoms.as_ref().len();
        atoms.into_noun(&[length])
    }

    /// A list of a few atoms, or of as many as some array already has.
    #[inline(always)]
    pub fn collect<T: Element>(atoms: impl IntoIterator<Item = T>) -> Self {
        Self::list(Buffer::from_iter(atoms))
    }

    /// A copy of the atoms, in a shape that holds them.
    #[inline(always)]
    pub fn copied<T: Element>(shape: &[usize], atoms: &[T]) -> Result<Self> {
        Ok(Self::new(shape, memory::copied(atoms)?))
    }

    /// A copy of the parts, end to end, in a shape that holds them.
    #[inline(always)]
    pub fn joined<T: Element>(shape: &[usize], parts: &[&[T]]) -> Result<Self> {
        let mut atoms = Buffer::reserve(parts.iter().map(|part| part.len()).sum())?;
        for part in parts {
            memory::in_pieces(part, |piece| atoms.extend_from_slice(piece));
        }
        Ok(Self::new(shape, atoms))
    }

    #[inline]
    pub fn text(text: impl AsRef<[u8]>) -> Self {
        let mut atoms = Buffer::with_capacity(text.as_ref().len());
        atoms.extend_from_slice(text.as_ref());
        Self::list(atoms)
    }

    /// A tally or an index, as an integer atom.
    #[inline]
    pub fn from_count(count: usize) -> Self {
        Self::atom(count as i64)
    }

    pub fn from_counts(counts: &[usize]) -> Self {
        match *counts {
            [length] => Self::list([length as i64]),
            [rows, columns] => Self::list([rows as i64, columns as i64]),
            _ => Self::collect(counts.iter().map(|&count| count as i64)),
        }
    }

    /// The empty list inside `a:`.
    pub fn empty() -> Self {
        Self::list::<bool>([])
    }

    /// `i. 0 0`, the result of a verb that has nothing to say.
    pub fn empty_table() -> Self {
        Self::new::<bool>(&[0, 0], [])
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
        self.0.kind()
    }

    #[inline(always)]
    pub(super) fn block(&self) -> Option<&Block> {
        if let Form::Block(block) = &self.0 { Some(block) } else { None }
    }

    /// Whether it is an atom that lives in the noun itself, and so has nothing to free.
    #[inline(always)]
    pub fn is_inline(&self) -> bool {
        self.block().is_none()
    }

    #[inline(always)]
    pub fn shape(&self) -> &[usize] {
        self.block().map_or(&[], Block::shape)
    }

    #[inline(always)]
    pub fn rank(&self) -> usize {
        self.shape().len()
    }

    /// The number of atoms.
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.block().map_or(1, Block::count)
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
        if let Form::Block(block) = &self.0 { block.atoms() } else { T::inline_slice(&self.0) }
    }

    /// The atoms, where the caller knows their type. An empty noun has every type. To be wrong is a bug, and panics.
    #[inline(always)]
    #[track_caller]
    pub fn atoms<T: Element>(&self) -> &[T] {
        self.try_atoms().or_else(|| self.is_empty().then_some(&[])).expect("the atoms have the type that was asked for")
    }

    #[inline(always)]
    pub fn atom_at(&self, index: usize) -> Self {
        #[inline(never)]
        fn of_any_type(block: &Block, index: usize) -> Noun {
            with_element!(block.kind(), T => Noun::atom(T::clone(&block.atoms::<T>().unwrap_or_default()[index])))
        }
        let Some(block) = self.block() else { return self.clone() };
        match block.atoms::<i64>() {
            Some(integers) => Self::atom(integers[index]),
            None => of_any_type(block, index),
        }
    }

    /// Starts to load the array that a loop over boxes will reach soon after this one.
    #[inline(always)]
    pub fn prefetch_after(boxes: &[Self], index: usize) {
        const AHEAD: usize = 12;
        if let Some(block) = boxes.get(index + AHEAD).and_then(Self::block) {
            block.prefetch();
        }
    }
}

impl std::fmt::Debug for Noun {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{} array of shape {:?}", self.kind().name(), self.shape())
    }
}
