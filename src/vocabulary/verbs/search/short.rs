//! Lists so short that the plainest loop is the quickest. Each verb edits its argument, or one copy of it.

use crate::array::{Noun, with_short_list};
use crate::error::Result;
use crate::kernel::sort::{self, Direction};
use crate::kernel::tuning;
use crate::vocabulary::verbs::structure::retain;

/// `~. y`. If there is a result, y has been used up.
#[inline(always)]
pub fn nub(y: &mut Noun) -> Option<Result<Noun>> {
    fn distinct<T: Copy + PartialEq>(atoms: &mut [T]) -> usize {
        let mut count = 0;
        for index in 0..atoms.len() {
            let atom = atoms[index];
            atoms[count] = atom;
            count += usize::from(!holds(&atoms[..count], atom));
        }
        count
    }
    if y.try_atoms::<u8>().is_some_and(|text| text.len() <= 128) && y.rank() == 1 && tuning::fast_paths() {
        let mut is_seen = [false; 256];
        let is_new = |byte: u8, _| !std::mem::replace(&mut is_seen[usize::from(byte)], true);
        return Some(y.edited_list(|text| retain(text, is_new)));
    }
    with_short_list!(y, 12, T => y.edited_list(distinct::<T>))
}

/// `x -. y`. If there is a result, x has been used up.
#[inline(always)]
pub fn less(x: &mut Noun, y: &Noun) -> Option<Result<Noun>> {
    const MOST_PAIRS: usize = 128;
    if x.kind() != y.kind() || x.count().saturating_mul(y.count()) > MOST_PAIRS {
        return None;
    }
    with_short_list!(x, MOST_PAIRS, T => {
        let unwanted = y.atoms::<T>();
        x.edited_list(|atoms| retain(atoms, |atom, _| !holds(unwanted, atom)))
    })
}

/// `/:~ y` or `\:~ y`. If there is a result, y has been used up.
#[inline(always)]
pub fn sort(y: &mut Noun, direction: Direction) -> Option<Result<Noun>> {
    with_short_list!(y, 9, T => y.edited_list(|atoms: &mut [T]| {
        sort::few(atoms, direction);
        atoms.len()
    }))
}

/// Unlike `contains`, this has no set-up for a long slice.
#[inline(always)]
fn holds<T: Copy + PartialEq>(mut atoms: &[T], sought: T) -> bool {
    while let [first, rest @ ..] = atoms {
        if *first == sought {
            return true;
        }
        atoms = rest;
    }
    false
}
