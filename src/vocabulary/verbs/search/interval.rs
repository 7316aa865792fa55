//! Indices and interval index.

use crate::array::order::Order;
use crate::array::{Kind, Noun, shape, with_element};
use crate::broadcast::diagram::spelled;
use crate::error::{Class, Result};
use crate::eval::{Dyad, INFINITE, Monad, Primitive};
use crate::kernel::memory::Buffer;
use crate::kernel::output::map;
use crate::kernel::search::few;
use crate::kernel::search::{self, interval};
use crate::kernel::sort::{Direction, float_key};
use crate::kernel::{interrupt, memory, tuning};
use crate::vocabulary::verbs::structure::copy;
use std::cell::Cell;

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("I.")
    .monad(Monad::new("Indices", 1, indices).help("Each index, as many times as y says.", "I. 0 1 1 0 1"))
    .dyad(
        Dyad::new("Interval index", [INFINITE; 2], interval_index)
            .help("How many items of the sorted x come before each cell of y.", "10 20 30 I. 5 20 25"),
    )
    // Copying items that have no atoms checks that y holds counts.
    .inverse("(<:@#/.~@(i.@>:@(>./)@(_1&,) , ]) [ ] # i.@(,&0)@#)@,\"1")];

fn indices(y: Noun) -> Result<Noun> {
    if let Some(mask) = y.try_atoms::<bool>() {
        return Ok(Noun::list(search::indices(mask)?));
    }
    let indices = Noun::list(memory::collect((0..y.count()).map(|index| index as i64))?);
    copy(y, indices)
}

fn interval_index(x: Noun, y: Noun) -> Result<Noun> {
    match among_few_integers(&x, &y) {
        Some(counts) => Ok(counts),
        None => among_any(x, y),
    }
}

#[inline(always)]
fn among_few_integers(x: &Noun, y: &Noun) -> Option<Noun> {
    let (bounds, sought) = (x.try_atoms::<i64>()?, y.try_atoms::<i64>()?);
    if x.rank() != 1 || !few::are_few(bounds.len(), sought.len()) || !bounds.is_sorted() || !tuning::fast_paths() {
        return None;
    }
    if y.rank() == 0 {
        return Some(Noun::from_count(bounds.iter().take_while(|&&bound| bound < sought[0]).count()));
    }
    Noun::written(y.shape(), sought.len(), |out| {
        few::counts_below(bounds, sought, out);
        true
    })
}

#[inline(never)]
fn among_any(x: Noun, y: Noun) -> Result<Noun> {
    let item_shape = x.item_shape();
    let Some(frame) = y.shape().strip_suffix(item_shape) else {
        let class = if y.rank() < item_shape.len() { Class::Rank } else { Class::Length };
        let [items, y] = [item_shape, y.shape()].map(spelled);
        return Err(
            class.because(format!("the items of x have shape {items}, which is not the end of y's shape ({y})"))
        );
    };
    if x.is_empty() || y.is_empty() {
        return Noun::fills(Kind::Integer, frame);
    }
    let kind = Noun::common_kind([&x, &y])?;
    if x.kind() != kind && y.count() < x.count() / 32 {
        return among_narrower(&x, &y.cast(kind)?, frame);
    }
    let (bounds, sought, width) = (x.cast(kind)?, y.cast(kind)?, x.item_count());
    if let Some(counts) = of_many_numbers(&bounds, &sought)? {
        return Ok(Noun::new(frame, counts));
    }
    with_element!(kind, T => by_bisection::<T>(bounds.atoms(), sought.atoms(), width, frame))
}

/// Only the bounds that are probed are cast to the type of the cells that are sought.
fn among_narrower(bounds: &Noun, sought: &Noun, frame: &[usize]) -> Result<Noun> {
    if let (Some(integers), Some(floats), 1) = (bounds.try_atoms(), sought.try_atoms::<f64>(), bounds.rank()) {
        return Ok(match *floats {
            [atom] if frame.is_empty() => Noun::atom(among_integers(integers, atom)),
            _ => Noun::new(frame, memory::collect(floats.iter().map(|&atom| among_integers(integers, atom)))?),
        });
    }
    let (kind, tally) = (sought.kind(), bounds.tally());
    let bound = |index: usize| bounds.item(index)?.cast(kind);
    let direction = if bound(0)?.order(&bound(tally - 1)?).is_gt() { Direction::Down } else { Direction::Up };
    let count = |cell: usize| {
        let (cell, fault) = (sought.part(cell * bounds.item_count(), bounds.item_shape())?, Cell::new(None));
        let is_before = |at| match bound(at) {
            Ok(bound) => direction.order(bound.order(&cell)).is_lt(),
            Err(error) => fault.replace(Some(error)).is_some(),
        };
        let count = interval::bisect(tally, is_before);
        fault.into_inner().map_or(Ok(count as i64), Err)
    };
    Ok(Noun::new(frame, memory::try_collect((0..shape::count(frame)).map(count))?))
}

/// NaN comes after every bound.
fn among_integers(bounds: &[i64], atom: f64) -> i64 {
    let bound = |index: usize| bounds[index] as f64;
    let count = match bound(0) > bound(bounds.len() - 1) {
        true => interval::bisect(bounds.len(), |index| bound(index) > atom),
        false if atom.is_nan() => bounds.len(),
        false => interval::bisect(bounds.len(), |index| bound(index) < atom),
    };
    count as i64
}

/// The bounds descend if the first is greater than the last.
fn direction<T: Order>(bounds: &[T], width: usize) -> Direction {
    if T::order_all(&bounds[..width], &bounds[bounds.len() - width..]).is_gt() {
        Direction::Down
    } else {
        Direction::Up
    }
}

fn by_bisection<T: Order>(bounds: &[T], sought: &[T], width: usize, frame: &[usize]) -> Result<Noun> {
    let (direction, tally) = (direction(bounds, width), bounds.len() / width);
    let count = |cell: &[T]| {
        let is_before = |index: usize| direction.order(T::order_all(&bounds[index * width..][..width], cell)).is_lt();
        interval::bisect(tally, is_before) as i64
    };
    if frame.is_empty() {
        return Ok(Noun::atom(count(sought)));
    }
    let counts = sought.chunks_exact(width).map(|cell| interrupt::poll().map(|()| count(cell)));
    Ok(Noun::new(frame, memory::try_collect(counts)?))
}

/// When enough is sought to pay for checking that the bounds are in order, the kernel's search is faster.
fn of_many_numbers(bounds: &Noun, sought: &Noun) -> Result<Option<Buffer<i64>>> {
    fn counts<T: Order + Copy + Sync>(
        bounds: &[T],
        sought: &[T],
        key: impl Fn(T) -> i64 + Sync + Copy,
    ) -> Result<Option<Buffer<i64>>> {
        let direction = direction(bounds, 1);
        let key = move |atom| direction.key(key(atom));
        let keys = map(bounds, key)?;
        keys.is_sorted().then(|| interval::counts_below(&keys, sought, key)).transpose()
    }
    match bounds.kind() {
        _ if bounds.rank() != 1 || sought.count() < 8 + bounds.count() / 32 || !tuning::fast_paths() => Ok(None),
        Kind::Integer => counts::<i64>(bounds.atoms(), sought.atoms(), |atom| atom),
        Kind::Float => counts::<f64>(bounds.atoms(), sought.atoms(), float_key),
        _ => Ok(None),
    }
}
