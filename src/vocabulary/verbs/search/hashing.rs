//! Search and classification by hash, which serves items of every type and shape.

use crate::array::compare::Match;
use crate::array::hash::{Hash, Hasher};
use crate::array::{Noun, with_element};
use crate::error::Result;
use crate::kernel::interrupt;
use crate::kernel::memory::Buffer;
use crate::kernel::search::hashed::{self, Hashes};
use crate::kernel::search::{Classes, End};
use crate::kernel::tolerance::Tolerance;

/// The nouns have one type.
pub fn positions(items: &Noun, sought: &Noun, width: usize, end: End) -> Result<Buffer<i64>> {
    let tolerance = Tolerance::current();
    let mut hasher = Hasher::new(&[items, sought], tolerance)?;
    with_element!(items.kind(), T => {
        let (x, y) = (items.atoms::<T>(), sought.atoms::<T>());
        let of_items = hashes(x, width, &mut hasher)?;
        let of_sought = if items.is_same_array(sought) { &of_items } else { &hashes(y, width, &mut hasher)? };
        let (repeats, matches) = (item_test(x, x, width, Tolerance::EXACT), item_test(x, y, width, tolerance));
        hashed::positions(&of_items, of_sought, end, &repeats, &matches)
    })
}

pub fn classes(y: &Noun) -> Result<Classes> {
    let (width, tolerance) = (y.item_count(), Tolerance::current());
    let mut hasher = Hasher::new(&[y], tolerance)?;
    with_element!(y.kind(), T => {
        let atoms = y.atoms::<T>();
        hashed::classes(&hashes(atoms, width, &mut hasher)?, &item_test(atoms, atoms, width, tolerance))
    })
}

fn hashes<T: Hash>(atoms: &[T], width: usize, hasher: &mut Hasher) -> Result<Hashes> {
    let mut all = Hashes { hashes: Buffer::reserve(atoms.len() / width)?, detours: Buffer::new() };
    for (index, item) in atoms.chunks_exact(width).enumerate() {
        interrupt::poll()?;
        all.hashes.push(hasher.item(item)?);
        if !hasher.detours.is_empty() {
            all.detours.grow(1)?;
            all.detours.push((index, hasher.detours.clone()));
        }
    }
    Ok(all)
}

/// Compares the item of x at one index with that of y at another.
pub fn item_test<T: Match>(x: &[T], y: &[T], width: usize, tolerance: Tolerance) -> impl Fn(usize, usize) -> bool {
    move |left, right| T::all_match(&x[left * width..][..width], &y[right * width..][..width], tolerance)
}
