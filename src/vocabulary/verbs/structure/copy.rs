//! Tally, copy and its inverse, expand.
//!
//! - An x of zeros and ones is a filter.
//! - One count for all items is a pattern that repeats each.
//! - Other counts are summed, and then followed item by item.

use super::shape::{as_exact_as, cycled, for_each_cell};
use super::{fill, framed};
use crate::array::assemble::fill_atom;
use crate::array::{Complex, Element, Kind, Noun, float_to_integer, shape, with_element, with_short_list};
use crate::error::{Class, Error, Result};
use crate::eval::{Dyad, INFINITE, Monad, Pairing, Primitive};
use crate::kernel::memory::Buffer;
use crate::kernel::movement::{Filter, Pattern, Repeat, Run, Source};
use crate::kernel::plan::{Axis, Plan};
use crate::kernel::{memory, numbers, reduce, search, tuning};

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("#")
    .monad(
        Monad::new("Tally", INFINITE, |y| tally(&y, y.shape()))
            .framed(|cells| for_each_cell(cells, tally(cells.noun, cells.cell_shape())?))
            .help("The number of items.", "# i. 2 3"),
    )
    .dyad(
        Dyad::new("Copy", [1, INFINITE], copy)
            .framed(copy_framed)
            .fit(|fit, x, y| copy_with_fill(&x, y, fill::atom(fit)?))
            .help("Each item of y, x times. A count of ajb also puts b fills after it.", "1 0 2 # 'abc'"),
    )];

#[inline]
fn tally(y: &Noun, shape: &[usize]) -> Result<Noun> {
    as_exact_as(y, Noun::from_count(shape.first().copied().unwrap_or(1)))
}

pub fn copy(x: Noun, y: Noun) -> Result<Noun> {
    if let (&[length @ ..=FEW], Some(&tally), true) = (x.shape(), y.shape().first(), tuning::fast_paths())
        && length == tally
    {
        if let Some(mask) = x.try_atoms::<bool>() {
            return filter_few(mask, y);
        }
        if let Some(mask) =
            x.try_atoms::<i64>().filter(|counts| counts.iter().fold(0, |bits, &count| bits | count) >> 1 == 0)
        {
            return filter_few(mask, y);
        }
    }
    copy_with_fill(&x, y, None)
}

/// One count repeats the items of all the cells alike.
fn copy_framed(pairing: &Pairing) -> Result<Option<Noun>> {
    let Pairing { x, y, y_cell, plan, .. } = pairing;
    let (Some(count @ 0..), [tally, item @ ..], true) =
        (x.as_integer(), y_cell, plan.count() * shape::count(y_cell) == y.count() && !y.is_empty())
    else {
        return framed::controlled(pairing, copy);
    };
    let shape = shape::framed(plan, &shape::joined(&[tally.saturating_mul(count as usize)], item));
    shape::checked_count(&shape)?;
    repeat_each(count as usize, y.cell(0, &shape::joined(&[plan.count() * tally], item))?)?.reshaped(&shape).map(Some)
}

#[inline(never)]
fn copy_with_fill(x: &Noun, y: Noun, fill: Option<&Noun>) -> Result<Noun> {
    if x.rank() > 0 && y.rank() > 0 && x.count() != y.tally() {
        return Err(Class::Length.because(format!("there are {} counts for {} items", x.count(), y.tally())));
    }
    match x.kind() {
        Kind::Complex => copy_and_pad(x, y, fill),
        _ if x.rank() == 0 => repeat_each(total(&[x.to_integer()?])?, y),
        Kind::Boolean if y.rank() > 0 && tuning::fast_paths() => filter(x.atoms(), y),
        _ => {
            let counts = x.to_integers()?;
            if y.rank() > 0
                && tuning::fast_paths()
                && let Some(mask) = numbers::bits(&counts)?
            {
                return filter(&mask, y);
            }
            let shape = shape::joined(&[total(&counts)?], y.item_shape());
            if y.rank() == 0 || y.is_empty() {
                return cycled(&y, &shape);
            }
            let repeat = Repeat { counts: &counts, total: shape[0] };
            if y.item_count() == 1 && !y.kind().is_big() {
                return y.moved(&repeat, &shape);
            }
            let positions = Noun::list(memory::collect((0..counts.len()).map(|position| position as i64))?);
            y.gather_items(positions.moved(&repeat, &shape[..1])?.atoms(), &shape[..1])
        }
    }
}

/// The sum of some counts, held at a size that no array can have.
fn total(counts: &[i64]) -> Result<usize> {
    let (signs, sum) = counts.iter().fold((0, 0i128), |(signs, sum), &count| (signs | count, sum + i128::from(count)));
    if signs < 0 { Err(not_a_count()) } else { Ok(sum.try_into().unwrap_or(usize::MAX)) }
}

fn not_a_count() -> Error {
    Class::Domain.because("a count must be whole and not negative")
}

/// The items of y, which is not an atom, that the mask selects.
pub fn filter(mask: &[bool], y: Noun) -> Result<Noun> {
    if mask.len() <= FEW { filter_few(mask, y) } else { filter_many(mask, y) }
}

const FEW: usize = 32;

/// The mask holds zeros and ones.
#[inline(never)]
fn filter_few(mask: &[impl Copy + Into<i64>], mut y: Noun) -> Result<Noun> {
    if let Some(kept) = with_short_list!(y, FEW, T => y.edited_list(|atoms: &mut [T]| retain(&mut atoms[..mask.len()], |_, index| mask[index].into() != 0)))
    {
        return kept;
    }
    let (mut indices, mut tally) = ([0; FEW], 0);
    for (index, &bit) in (0..).zip(mask) {
        indices[tally % FEW] = index;
        tally += bit.into() as usize;
    }
    if tally == mask.len() { Ok(y) } else { y.gather_items(&indices[..tally], &[tally]) }
}

#[inline(never)]
fn filter_many(mask: &[bool], y: Noun) -> Result<Noun> {
    let filter = Filter::new(mask, y.item_count())?;
    if filter.tally() == mask.len() {
        return Ok(y);
    }
    y.moved(&filter, &shape::joined(&[filter.tally()], y.item_shape()))
}

/// Moves the atoms that pass a test to the front, with no branch, and counts them. The test is also given the index.
#[inline(always)]
pub fn retain<T: Copy>(atoms: &mut [T], mut keeps: impl FnMut(T, usize) -> bool) -> usize {
    let mut count = 0;
    for index in 0..atoms.len() {
        atoms[count] = atoms[index];
        count += usize::from(keeps(atoms[index], index));
    }
    count
}

fn repeat_each(count: usize, y: Noun) -> Result<Noun> {
    let shape = shape::joined(&[count.saturating_mul(y.tally())], y.item_shape());
    if count == 1 {
        return y.reshaped(&shape);
    }
    if shape::checked_count(&shape)? == 0 || y.tally() == 1 {
        return cycled(&y, &shape);
    }
    const FEW_RUNS: usize = 8;
    let (tally, width) = (y.tally(), y.item_count());
    let item = Run::of(Source::Y, 0..width);
    match (width, count) {
        (1, _) => y.moved(&Pattern::every(1, tally, &[Run { length: count, step: 0, ..item }]), &shape),
        (_, ..=FEW_RUNS) => y.moved(&Pattern::every(width, tally, &[item; FEW_RUNS][..count]), &shape),
        _ => {
            let axes = [Axis { length: tally, strides: [0, width] }, Axis { length: count, strides: [0, 0] }];
            y.moved(&Pattern::new(&Plan { axes: axes.into_iter().collect() }, &[item]), &shape)
        }
    }
}

#[inline(never)]
fn copy_and_pad(x: &Noun, y: Noun, fill: Option<&Noun>) -> Result<Noun> {
    let count =
        |part: f64| float_to_integer(part).and_then(|count| usize::try_from(count).ok()).ok_or_else(not_a_count);
    let counts = memory::try_collect(x.atoms::<Complex>().iter().map(|x| Ok([count(x.re)?, count(x.im)?])))?;
    let rounds = if x.rank() == 0 { y.tally() } else { 1 };
    let tally = counts.iter().flatten().fold(0usize, |sum, &count| sum.saturating_add(count)).saturating_mul(rounds);
    let shape = shape::joined(&[tally], y.item_shape());
    let (y, count) = (fill::widened(y, fill)?, shape::checked_count(&shape)?);
    with_element!(y.kind(), T => Ok(Noun::new(&shape, interleave::<T>(&counts, &y, fill, count)?)))
}

/// Each pair of counts is for copies of an item, and then for items of fill. The shorter argument is repeated.
fn interleave<T: Element>(counts: &[[usize; 2]], y: &Noun, fill: Option<&Noun>, count: usize) -> Result<Buffer<T>> {
    let (fill, width, mut atoms) = (fill_atom::<T>(fill)?, y.item_count(), Buffer::reserve(count)?);
    for (&[copies, fills], item) in counts.iter().cycle().zip(y.atoms::<T>().chunks(width.max(1)).cycle()) {
        if atoms.len() == count {
            break;
        }
        (0..copies).for_each(|_| atoms.extend_from_slice(item));
        atoms.resize(atoms.len() + fills * width, fill.clone());
    }
    Ok(atoms)
}

/// `x #^:_1 y`: the items of y where the list x is 1, and fill where it is 0.
pub fn expand(x: &Noun, y: Noun, fit: Option<&Noun>) -> Result<Noun> {
    let mask = x.require_rank(1)?.to_atoms::<bool>()?;
    let ones = reduce::count_ones(&mask).iter().sum::<i64>() as usize;
    if y.rank() > 0 && ones != y.tally() {
        return Err(Class::Length.because(format!("there are {ones} places for {} items", y.tally())));
    }
    let fill = fit.map_or(Ok(None), fill::atom)?;
    let frame = if x.rank() == 0 && y.rank() == 0 { &[][..] } else { &[mask.len()] };
    let (shape, y) = (shape::joined(frame, y.item_shape()), fill::widened(y, fill)?);
    shape::checked_count(&shape)?;
    with_element!(y.kind(), T => Ok(Noun::new(&shape, spread::<T>(&mask, &y, fill)?)))
}

fn spread<T: Element>(mask: &[bool], y: &Noun, fill: Option<&Noun>) -> Result<Buffer<T>> {
    let (items, width) = (y.atoms::<T>(), y.item_count());
    let mut atoms = memory::filled(mask.len() * width, fill_atom::<T>(fill)?)?;
    let places = search::indices(mask)?.into_iter().map(|place| place as usize * width);
    match width {
        0 => {}
        1 if y.rank() == 0 => places.for_each(|place| atoms[place] = items[0].clone()),
        1 => places.zip(items).for_each(|(place, atom)| atoms[place] = atom.clone()),
        2 => places.zip(items.as_chunks::<2>().0).for_each(|(place, item)| atoms[place..][..2].clone_from_slice(item)),
        _ => places.zip(items.chunks(width)).for_each(|(place, item)| atoms[place..][..width].clone_from_slice(item)),
    }
    Ok(atoms)
}
