//! How an array lies in memory. Nothing outside this module depends on it.
//!
//! ```text
//! an array   | header, 32 bytes | shape | atoms | room to append |
//! a view     | header, 32 bytes | shape |   its atoms are in another block, or in a host's memory
//! ```
//!
//! A block counts its references. It is changed only through the one reference that can see the change.

#![expect(unsafe_code, reason = "this module owns the layout")]

mod atoms;
mod builder;
mod chunks;
mod growth;
mod loan;
mod plain;
mod release;
mod room;
mod short;
#[cfg(test)]
mod tests;

pub use atoms::Atoms;
pub use builder::Builder;
#[cfg(feature = "python")]
pub use loan::Loan;
pub use short::Parts;
pub(crate) use short::with_short_list;

use super::{Element, Kind, shape};
use crate::kernel::memory::{Allocation, Buffer, heap};
use crate::kernel::simd;
use std::any::Any;
use std::ptr::NonNull;

/// A counted reference to an array.
pub struct Block(NonNull<Header>);

/// The shape follows it.
#[repr(C)]
struct Header {
    references: u32,
    kind: Kind,
    rank: u8,
    /// The most axes that fit before the atoms, or before the end of a view.
    axis_room: u8,
    storage: Storage,
    count: usize,
    atoms: NonNull<u8>,
    keeper: Keeper,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Storage {
    /// The atoms follow the shape.
    Own,
    /// As `Own`, but only views refer to it, so its count may rise while they last.
    Growing,
    /// The atoms are some of those in another block, which is never itself a view.
    View,
    /// The atoms belong to a value of the host's, and are never changed.
    Foreign,
}

/// What keeps the atoms in memory. The [`Storage`] says which field holds.
union Keeper {
    /// The bytes in this allocation.
    size: usize,
    owner: NonNull<Header>,
    foreign: NonNull<Box<dyn Any>>,
}

const HEADER: usize = size_of::<Header>();
const AXIS: usize = size_of::<usize>();

/// The bytes for a header and this many axes.
#[inline(always)]
fn front_size(axes: usize) -> usize {
    HEADER + axes * AXIS
}

#[inline(always)]
fn view_size(axes: usize) -> usize {
    front_size(axes).next_multiple_of(heap::GRAIN)
}

impl Block {
    /// Writes a header and a shape at the start of an allocation.
    ///
    /// # Safety
    /// The allocation has room for the header's `axis_room` axes, and the header is true of it.
    #[inline(always)]
    unsafe fn at(start: NonNull<u8>, header: Header, shape: &[usize]) -> Self {
        let mut block = Self(start.cast());
        // SAFETY: the caller vouches for the room, and nothing else refers to it yet.
        unsafe {
            block.0.write(header);
            block.write_shape(shape);
        }
        block
    }

    /// # Safety
    /// This is the block's only reference, and it has room for the axes.
    #[inline(always)]
    unsafe fn write_shape(&mut self, shape: &[usize]) {
        // SAFETY: the caller vouches for the room. The usual ranks need no call to `memcpy`.
        unsafe {
            let axes = self.0.add(1).cast::<usize>();
            match *shape {
                [] => {}
                [length] => axes.write(length),
                [rows, columns] => axes.cast().write([rows, columns]),
                _ => axes.as_ptr().copy_from_nonoverlapping(shape.as_ptr(), shape.len()),
            }
            (*self.0.as_ptr()).rank = shape.len() as u8;
        }
    }

    #[inline(always)]
    fn owning<T: Element>(atoms: NonNull<T>, count: usize, axis_room: usize, size: usize) -> Header {
        let (axis_room, keeper) = (axis_room as u8, Keeper { size });
        let atoms = atoms.cast();
        Header { references: 1, kind: T::KIND, rank: 0, axis_room, storage: Storage::Own, count, atoms, keeper }
    }

    #[inline(always)]
    pub fn atom<T: Element>(atom: T) -> Self {
        let size = (HEADER + size_of::<T>()).next_multiple_of(heap::GRAIN);
        let start = heap::allocate(size);
        // SAFETY: the allocation holds a header and one atom, and is aligned for both.
        unsafe {
            let place = start.add(HEADER).cast::<T>();
            place.write(atom);
            Self::at(start, Self::owning(place, 1, 0, size), &[])
        }
    }

    /// The buffer becomes the block. Only a shape of many axes needs a second allocation.
    #[inline(never)]
    pub fn new<T: Element>(shape: &[usize], atoms: Buffer<T>) -> Self {
        #[cold]
        #[inline(never)]
        fn unusual<T: Element>(shape: &[usize], atoms: Buffer<T>) -> Block {
            Block::of_buffer(shape, atoms)
        }
        // With the rare cases apart, the usual one makes no call and saves no register.
        if shape.len() <= 2 && atoms.has_allocation() { Self::of_buffer(shape, atoms) } else { unusual(shape, atoms) }
    }

    #[inline(always)]
    fn of_buffer<T: Element>(shape: &[usize], atoms: Buffer<T>) -> Self {
        let count = atoms.len();
        let Allocation { start, size, front, values } = atoms.into_allocation();
        let axis_room = (front - HEADER) / AXIS;
        let header = Self::owning(values, count, axis_room, size);
        // SAFETY: the front holds `axis_room` axes, which is at least 2.
        unsafe {
            if shape.len() <= axis_room.max(2) {
                Self::at(start, header, shape)
            } else {
                Self::at(start, header, &[count]).into_view(shape)
            }
        }
    }

    #[inline(never)]
    fn into_view(self, shape: &[usize]) -> Self {
        self.view(0, shape)
    }

    /// An array whose atoms stay in the vector.
    pub fn adopting<T: Element>(shape: &[usize], atoms: Vec<T>) -> Self {
        let mut kept = Box::new(atoms);
        let (count, first) = (kept.len(), NonNull::from(&mut kept[..]).cast());
        let keeper = Keeper { foreign: NonNull::from(Box::leak(Box::new(kept as Box<dyn Any>))) };
        // SAFETY: the vector is neither changed nor dropped until the block is.
        unsafe { Self::without_atoms(T::KIND, Storage::Foreign, first, count, keeper, shape) }
    }

    /// # Safety
    /// The keeper holds `count` atoms of this kind at the pointer, for as long as it is kept.
    #[inline(always)]
    unsafe fn without_atoms(
        kind: Kind,
        storage: Storage,
        atoms: NonNull<u8>,
        count: usize,
        keeper: Keeper,
        shape: &[usize],
    ) -> Self {
        let axis_room = u8::try_from(shape.len().max(2)).expect("the shape was checked");
        let header = Header { references: 1, kind, rank: 0, axis_room, storage, count, atoms, keeper };
        // SAFETY: the allocation has room for the axes.
        unsafe { Self::at(heap::allocate(view_size(axis_room.into())), header, shape) }
    }

    /// The atoms from `start`, under a new shape, with no copy.
    #[inline(always)]
    pub fn view(&self, start: usize, shape: &[usize]) -> Self {
        let count = shape::count(shape);
        assert!(start <= self.count() && count <= self.count() - start, "a view lies within its array");
        // SAFETY: the atoms were just checked to be among this block's.
        unsafe { self.view_unchecked(start, count, shape) }
    }

    /// # Safety
    /// The owner has `count` atoms from this block's atom `start`.
    #[inline(always)]
    unsafe fn view_unchecked(&self, start: usize, count: usize, shape: &[usize]) -> Self {
        let owner = self.owner();
        // SAFETY: the view keeps the owner, and so the atoms that the caller vouches for.
        unsafe {
            add_reference(owner);
            let atoms = self.header().atoms.add(start * self.kind().width());
            let view = Self::without_atoms(self.kind(), Storage::View, atoms, count, Keeper { owner }, shape);
            loan::note_view(owner, view.0);
            view
        }
    }

    /// The reference must end before any block is cloned, dropped or changed.
    #[inline(always)]
    fn header(&self) -> &Header {
        // SAFETY: a block keeps its header.
        unsafe { self.0.as_ref() }
    }

    /// The block that holds the atoms.
    #[inline(always)]
    fn owner(&self) -> NonNull<Header> {
        // SAFETY: a view's keeper is its owner.
        if self.header().storage == Storage::View { unsafe { self.header().keeper.owner } } else { self.0 }
    }

    #[inline(always)]
    fn owner_header(&self) -> &Header {
        // SAFETY: a block keeps its owner.
        unsafe { self.owner().as_ref() }
    }

    #[inline(always)]
    pub fn kind(&self) -> Kind {
        self.header().kind
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.header().count
    }

    /// The number of atoms that stay in memory for this block's sake.
    #[inline(always)]
    pub fn count_kept(&self) -> usize {
        self.owner_header().count
    }

    #[inline(always)]
    pub fn shape(&self) -> &[usize] {
        // SAFETY: `rank` axes follow the header.
        unsafe { std::slice::from_raw_parts(self.0.add(1).cast().as_ptr(), self.header().rank.into()) }
    }

    #[inline(always)]
    pub fn atoms<T: Element>(&self) -> Option<&[T]> {
        let header = self.header();
        // SAFETY: each kind has one type, and the block keeps `count` atoms of it.
        (header.kind == T::KIND)
            .then(|| unsafe { std::slice::from_raw_parts(header.atoms.cast().as_ptr(), header.count) })
    }

    /// The atoms, if they have this type and nothing else can see them.
    #[inline(always)]
    pub fn atoms_mut<T: Element>(&mut self) -> Option<&mut [T]> {
        let Header { kind, atoms, count, .. } = *self.header();
        // SAFETY: as for `atoms`, and this is the only way to reach them.
        (kind == T::KIND && self.is_unshared())
            .then(|| unsafe { std::slice::from_raw_parts_mut(atoms.cast().as_ptr(), count) })
    }

    #[inline(always)]
    pub fn is_unshared(&self) -> bool {
        let owner = self.owner_header();
        self.header().references == 1 && owner.references == 1 && owner.storage != Storage::Foreign
    }

    #[inline(always)]
    pub fn is_same(&self, other: &Self) -> bool {
        self.0 == other.0
    }

    /// Gives the block a shape that holds as many atoms, if nothing else sees it and the axes fit.
    #[inline]
    pub fn try_reshape(&mut self, shape: &[usize]) -> bool {
        let may_change = self.header().references == 1 && shape.len() <= self.header().axis_room.into();
        if may_change {
            // SAFETY: both conditions were just checked.
            unsafe { self.write_shape(shape) };
        }
        may_change
    }

    /// Starts to load the header, and the first atoms with it.
    #[inline(always)]
    pub fn prefetch(&self) {
        simd::prefetch_address(self.0.as_ptr().cast());
        simd::prefetch_address(self.0.as_ptr().cast::<u8>().wrapping_add(simd::LINE));
    }
}

/// # Safety
/// The header is alive.
#[inline(always)]
unsafe fn add_reference(header: NonNull<Header>) {
    // SAFETY: the caller vouches for the header, and blocks stay on one thread at a time.
    let references = unsafe { &mut (*header.as_ptr()).references };
    *references = references.checked_add(1).expect("an array has fewer than 2^32 references");
}

impl Clone for Block {
    #[inline(always)]
    fn clone(&self) -> Self {
        // SAFETY: a block keeps its header.
        unsafe { add_reference(self.0) };
        Self(self.0)
    }
}
