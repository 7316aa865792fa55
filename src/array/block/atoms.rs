//! A noun's atoms in a type that was asked for: borrowed if they had it, and otherwise a converted copy.

use super::Block;
use crate::array::Element;
use crate::kernel::memory::Buffer;
use std::marker::PhantomData;
use std::ops::Deref;
use std::ptr::NonNull;

pub struct Atoms<'a, T> {
    atoms: NonNull<[T]>,
    /// It holds the atoms, unless they are borrowed.
    _copy: Option<Block>,
    borrows: PhantomData<&'a [T]>,
}

impl<T: Element> Atoms<'_, T> {
    pub const EMPTY: Self = Self { atoms: NonNull::from_ref(&[]), _copy: None, borrows: PhantomData };

    /// The block has this type.
    #[inline(always)]
    pub(in crate::array) fn of_block(block: Block) -> Self {
        let atoms = block.atoms().expect("the caller converted the atoms").into();
        Self { atoms, _copy: Some(block), borrows: PhantomData }
    }
}

impl<'a, T> From<&'a [T]> for Atoms<'a, T> {
    #[inline(always)]
    fn from(atoms: &'a [T]) -> Self {
        Self { atoms: atoms.into(), _copy: None, borrows: PhantomData }
    }
}

impl<T: Element> From<Buffer<T>> for Atoms<'_, T> {
    #[inline]
    fn from(atoms: Buffer<T>) -> Self {
        Self::of_block(Block::new(&[atoms.len()], atoms))
    }
}

// SAFETY: through a shared reference only the atoms can be reached, and never the block's count.
unsafe impl<T: Sync> Sync for Atoms<'_, T> {}

impl<T> AsRef<[T]> for Atoms<'_, T> {
    #[inline(always)]
    fn as_ref(&self) -> &[T] {
        self
    }
}

impl<T> Deref for Atoms<'_, T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the atoms are borrowed for as long as this lasts, or kept by a reference that changes nothing.
        unsafe { self.atoms.as_ref() }
    }
}
