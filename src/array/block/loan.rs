//! Arrays that cross to and from a host with no copy.
//!
//! A host lends its memory for one call, and may change it afterwards. So a lent block lists its views, and when the
//! loan ends, whatever J has kept moves to a copy.

#![cfg_attr(not(feature = "python"), allow(dead_code))]

use super::{Block, Header, Keeper, Storage};
use crate::array::noun::Form;
use crate::array::{Element, Noun, shape, with_element};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use hashbrown::HashSet;
use std::any::Any;
use std::ptr::NonNull;

/// An array in a host's memory, which J never writes.
pub struct Loan(Block);

/// The keeper of a foreign block whose loan has not ended.
struct Lent {
    views: HashSet<NonNull<Header>>,
    _lender: Box<dyn Any>,
}

impl Loan {
    /// # Safety
    /// The shape is checked and has axes. Its atoms lie at `first` for as long as the lender is kept.
    pub unsafe fn new<T: Element + Copy>(shape: &[usize], first: NonNull<T>, lender: Box<dyn Any>) -> Self {
        let lent: Box<dyn Any> = Box::new(Lent { views: HashSet::new(), _lender: lender });
        let keeper = Keeper { foreign: Box::leak(Box::new(lent)).into() };
        // SAFETY: the keeper holds the lender.
        Self(unsafe {
            Block::without_atoms(T::KIND, Storage::Foreign, first.cast(), shape::count(shape), keeper, shape)
        })
    }

    pub fn noun(&self) -> Noun {
        Noun(Form::Block(self.0.clone()))
    }

    /// Whatever was given the noun has returned, so no slice of its atoms is left.
    /// If there is no room for a copy that is needed, the nouns that were kept go on using the host's memory.
    pub fn end(self) -> Result<()> {
        if self.0.header().references == 1 {
            return Ok(());
        }
        with_element!(self.0.kind(), T => self.move_to_copy::<T>())
    }

    fn move_to_copy<T: Element>(self) -> Result<()> {
        let mut copy = Buffer::<T>::reserve(self.0.count())?;
        copy.extend_from_slice(self.0.atoms().unwrap_or_default());
        let (owner, new) = (self.0.0, NonNull::from(&mut copy[..]).cast::<u8>());
        // SAFETY: each listed view is alive and lies within the owner, and the owner's keeper takes the copy.
        unsafe {
            let old = owner.as_ref().atoms;
            for header in lent(owner).into_iter().flat_map(|lent| &lent.views).chain([&owner]) {
                let atoms = &mut (*header.as_ptr()).atoms;
                *atoms = new.add(atoms.offset_from_unsigned(old));
            }
            *owner.as_ref().keeper.foreign.as_ptr() = Box::new(copy);
        }
        Ok(())
    }
}

/// # Safety
/// The header is alive, and the result is dropped before any other block is made or freed.
#[inline(always)]
unsafe fn lent<'a>(owner: NonNull<Header>) -> Option<&'a mut Lent> {
    // SAFETY: a foreign block's keeper is a live box.
    unsafe {
        let is_foreign = owner.as_ref().storage == Storage::Foreign;
        if is_foreign { (**owner.as_ref().keeper.foreign.as_ptr()).downcast_mut() } else { None }
    }
}

/// Every view is noted when it is made, and forgotten when it is freed.
///
/// # Safety
/// The owner is alive.
#[inline(always)]
pub(super) unsafe fn note_view(owner: NonNull<Header>, view: NonNull<Header>) {
    // SAFETY: the caller vouches for the owner.
    if let Some(lent) = unsafe { lent(owner) } {
        lent.note(view, true);
    }
}

/// # Safety
/// The owner is alive.
#[inline(always)]
pub(super) unsafe fn forget_view(owner: NonNull<Header>, view: NonNull<Header>) {
    // SAFETY: the caller vouches for the owner.
    if let Some(lent) = unsafe { lent(owner) } {
        lent.note(view, false);
    }
}

impl Lent {
    #[cold]
    #[inline(never)]
    fn note(&mut self, view: NonNull<Header>, is_alive: bool) {
        _ = if is_alive { self.views.insert(view) } else { self.views.remove(&view) };
    }
}

impl Noun {
    /// The first atom, if a host that keeps this noun may change the atoms, and drop it on any thread.
    pub fn sole_atoms<T: Element + Copy>(&mut self) -> Option<NonNull<T>> {
        let block = self.block().filter(|block| block.kind() == T::KIND)?;
        let is_sole = block.header().references == 1 && block.owner_header().references == 1;
        // SAFETY: a block keeps its owner.
        (is_sole && unsafe { lent(block.owner()) }.is_none()).then(|| block.header().atoms.cast())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_kept_of_a_loan_moves_to_a_copy() {
        let mut memory: Vec<i64> = (0..100).collect();
        // SAFETY: the vector outlives the loan.
        let loan = unsafe { Loan::new(&[100], NonNull::from(&mut memory[..]).cast::<i64>(), Box::new(())) };
        let mut whole = loan.noun();
        let mut half = whole.part(50, &[50]).unwrap();
        let quarter = half.part(20, &[5, 6]).unwrap();
        drop(whole.part(0, &[90]).unwrap());
        assert_eq!(half.atoms::<i64>().as_ptr(), memory[50..].as_ptr());
        assert!(whole.unshared_atoms::<i64>().is_none() && half.sole_atoms::<i64>().is_none());
        loan.end().unwrap();
        memory.fill(-1);
        for (noun, expected) in [(&whole, 0..100), (&half, 50..100), (&quarter, 70..100)] {
            assert!(noun.atoms::<i64>().iter().copied().eq(expected));
        }
        drop((whole, quarter));
        assert!(half.sole_atoms::<i64>().is_some());
    }
}
