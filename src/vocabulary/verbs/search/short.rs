//! Lists so short that the plainest loop is the quickest. A verb that gives atoms of its argument edits
//! that, or one copy of it.

use crate::array::{Element, Kind, Noun, with_short_list};
use crate::error::Result;
use crate::kernel::output::Output;
use crate::kernel::search::few::{self, Sought};
use crate::kernel::search::{End, scan};
use crate::kernel::sort::{self, Direction};
use crate::kernel::tolerance::Tolerance;
use crate::kernel::tuning;
use crate::vocabulary::verbs::structure::retain;

/// Evaluates `$body` with `$T` as the type of both nouns, if the items are a short list in which few are sought.
macro_rules! with_few {
    ($items:expr, $sought:expr, $T:ident => $body:expr) => {
        match $items.kind() {
            kind if kind != $sought.kind() || $items.rank() != 1 || !tuning::fast_paths() => None,
            _ if !few::are_few($items.count(), $sought.count()) => None,
            Kind::Integer => {
                type $T = i64;
                $body
            }
            Kind::Character => {
                type $T = u8;
                $body
            }
            Kind::Float => {
                type $T = f64;
                $body
            }
            _ => None,
        }
    };
}

/// Where an integer or a character is in a list of its type.
#[inline(always)]
pub fn position_of_atom(items: &Noun, sought: &Noun, end: End) -> Option<Option<usize>> {
    if !sought.is_inline() || items.rank() != 1 || !tuning::fast_paths() {
        return None;
    }
    match (items.try_atoms::<i64>(), sought.as_integer()) {
        (Some(items), Some(sought)) => Some(scan::position(items, end, move |item| item == sought)),
        _ => Some(scan::byte(items.try_atoms()?, sought.try_atoms::<u8>()?[0], end)),
    }
}

/// `x i. y` or `x i: y`.
#[inline(always)]
pub fn index_of(x: &Noun, y: &Noun, end: End) -> Option<Noun> {
    #[inline(never)]
    fn positions<T: Element + Sought>(x: &Noun, y: &Noun, end: End) -> Option<Noun> {
        let (items, sought) = (x.try_atoms()?, y.try_atoms()?);
        Noun::written(y.shape(), sought.len(), |out| {
            T::positions(items, sought, end, Tolerance::current(), out);
            true
        })
    }
    with_few!(x, y, T => if y.is_inline() { None } else { positions::<T>(x, y, end) })
}

/// `x e. y`
#[inline(always)]
pub fn member(x: &Noun, y: &Noun) -> Option<Noun> {
    with_few!(y, x, T => if x.is_inline() { None } else { marks::<T>(y, x, |_, position| position < y.count()) })
}

/// `~: y`
#[inline(always)]
pub fn nub_sieve(y: &Noun) -> Option<Noun> {
    // Matches among floats may form chains, which the general method settles.
    with_few!(y, y, T => if T::KIND == Kind::Float { None } else { marks::<T>(y, y, |index, position| position == index) })
}

/// A test of each atom that is sought, given its index and its position among the items.
#[inline(never)]
fn marks<T: Element + Sought>(items: &Noun, sought: &Noun, test: impl Fn(usize, usize) -> bool) -> Option<Noun> {
    few::with_positions::<T, _>(items.try_atoms()?, sought.try_atoms()?, |positions| {
        Noun::written(sought.shape(), positions.len(), |out| {
            out.extend(positions.iter().enumerate().map(|(index, &position)| test(index, position as usize)));
            true
        })
    })
}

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
    if y.kind() == Kind::Integer && y.rank() == 1 && (7..=few::MOST_SOUGHT).contains(&y.count()) && tuning::fast_paths()
    {
        return Some(y.edited_list(distinct_integers));
    }
    with_short_list!(y, 12, T => y.edited_list(distinct::<T>))
}

#[inline(never)]
fn distinct_integers(atoms: &mut [i64]) -> usize {
    let mut positions = [0; few::MOST_SOUGHT];
    i64::positions(atoms, atoms, End::First, Tolerance::EXACT, &mut Output::over(&mut positions));
    retain(atoms, |_, index| positions[index] as usize == index)
}

/// Keeps the atoms that are not among the unwanted ones. Both are few.
#[inline(never)]
fn without<T: Sought>(atoms: &mut [T], unwanted: &[T]) -> usize {
    let mut positions = [0; few::MOST_SOUGHT];
    T::positions(unwanted, atoms, End::First, Tolerance::current(), &mut Output::over(&mut positions));
    retain(atoms, |_, index| positions[index] as usize == unwanted.len())
}

/// `x -. y`. If there is a result, x has been used up.
#[inline(always)]
pub fn less(x: &mut Noun, y: &Noun) -> Option<Result<Noun>> {
    const MOST_PAIRS: usize = 128;
    if x.rank() == 1
        && x.count() * y.count().min(MOST_PAIRS) > 24
        && let Some(kept) = with_few!(y, x, T => Some(x.edited_list(|atoms| without::<T>(atoms, y.atoms()))))
    {
        return Some(kept);
    }
    if x.kind() != y.kind() || x.count().saturating_mul(y.count()) > MOST_PAIRS {
        return None;
    }
    with_short_list!(x, if x.kind() == Kind::Integer { 48 } else { MOST_PAIRS }, T => {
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
