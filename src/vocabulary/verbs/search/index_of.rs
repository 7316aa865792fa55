//! Index of, member and less: the verbs that seek the cells of one argument among the items of the other.

use super::engine::{self, Search};
use super::short;
use crate::array::assemble::Assembler;
use crate::array::compare::Match;
use crate::array::{ALPHABET, Element, Kind, Noun, shape, with_element};
use crate::error::Result;
use crate::eval::verb::Side;
use crate::eval::{Dyad, INFINITE, Id, Interpreter, Monad, Pairing, Primitive};
use crate::kernel::memory::Buffer;
use crate::kernel::output::map;
use crate::kernel::search::few::{self, Sought};
use crate::kernel::search::{End, scan};
use crate::kernel::tolerance::Tolerance;
use crate::kernel::{interrupt, memory, simd};
use crate::vocabulary::verbs::structure::{INTEGERS, STEPS, filter};
use std::hint::select_unpredictable;

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::verb("i.").monad(INTEGERS).dyad(
        Dyad::new("Index of", [INFINITE; 2], |x, y| index_of(&x, &y, End::First))
            .help("Where each cell of y first occurs among the items of x, or the tally of x.", "'abcb' i. 'bz'")
            .framed(|pairing| index_of_framed(pairing, End::First))
            .fit(index_of_fitted),
    ),
    Primitive::verb("i:").monad(STEPS).dyad(
        Dyad::new("Index of last", [INFINITE; 2], |x, y| index_of(&x, &y, End::Last))
            .help("Where each cell of y last occurs among the items of x, or the tally of x.", "'abcb' i: 'bz'")
            .framed(|pairing| index_of_framed(pairing, End::Last))
            .tolerant(),
    ),
    Primitive::verb("e.")
        .monad(
            Monad::interpreted("Raze in", INFINITE, raze_in)
                .help("For each box, which items of the raze of y it holds.", "e. 'ab' ; 'bc'")
                .tolerant(),
        )
        .dyad(
            Dyad::new("Member", [INFINITE; 2], |x, y| member(&x, &y))
                .help("Whether each cell of x is an item of y.", "'cat' e. 'aeiou'")
                .framed(member_framed)
                .tolerant(),
        ),
];

pub const LESS: Dyad = Dyad::new("Less", [INFINITE; 2], less)
    .help("The items of x that are not cells of y.", "'education' -. 'aeiou'")
    .tolerant();

fn index_of(x: &Noun, y: &Noun, end: End) -> Result<Noun> {
    if x.count() != ALPHABET.len()
        && let Some(position) = short::position_of_atom(x, y, end)
    {
        return Ok(Noun::from_count(position.unwrap_or(x.count())));
    }
    match short::index_of(x, y, end) {
        Some(positions) => Ok(positions),
        None => index_of_any(x, y, end),
    }
}

#[inline(never)]
fn index_of_any(x: &Noun, y: &Noun, end: End) -> Result<Noun> {
    if x.count() == ALPHABET.len()
        && x.rank() == 1
        && let Some(text) = y.try_atoms::<u8>().filter(|_| x.try_atoms() == Some(&ALPHABET[..]))
    {
        return Ok(if y.rank() == 0 {
            Noun::atom(i64::from(text[0]))
        } else {
            Noun::new(y.shape(), map(text, i64::from)?)
        });
    }
    if let Some([x, y]) = engine::unified(x, y)? {
        return index_of(&x, &y, end);
    }
    let search = Search::new(x, y);
    match search.frame {
        [] => Ok(Noun::from_count(search.position(end).unwrap_or(x.tally()))),
        frame => Ok(Noun::new(frame, search.positions(end)?)),
    }
}

/// `i.!.1` promises that the arguments are sorted, which changes no answer. Any other fit is a tolerance.
fn index_of_fitted(fit: &Noun, x: Noun, y: Noun) -> Result<Noun> {
    let tolerance = if fit.to_float()? == 1.0 { Tolerance::current() } else { fit.to_tolerance()? };
    tolerance.during(|| index_of(&x, &y, End::First))
}

fn member(x: &Noun, y: &Noun) -> Result<Noun> {
    if let Some(position) = short::position_of_atom(y, x, End::First) {
        return Ok(Noun::atom(position.is_some()));
    }
    match short::member(x, y) {
        Some(members) => Ok(members),
        None => member_of_any(x, y),
    }
}

#[inline(never)]
fn member_of_any(x: &Noun, y: &Noun) -> Result<Noun> {
    if let Some([y, x]) = engine::unified(y, x)? {
        return member(&x, &y);
    }
    let search = Search::new(y, x);
    match search.frame {
        [] => Ok(Noun::atom(search.position(End::First).is_some())),
        frame => Ok(Noun::new(frame, search.members()?)),
    }
}

fn less(mut x: Noun, y: Noun) -> Result<Noun> {
    if let Some(kept) = short::less(&mut x, &y) {
        return kept;
    }
    let x = if x.rank() == 0 { x.reshaped(&[1])? } else { x };
    let (frame, cell) = y.shape().split_at(y.rank().saturating_sub(x.rank() - 1));
    if !shape::same(cell, x.item_shape()) {
        return Ok(x);
    }
    // y serves as it is if it is a list of cells, or an atom.
    let cells = match frame {
        _ if frame.len() == 1 || y.rank() == 0 => y,
        _ => y.part(0, &shape::joined(&[shape::count(frame)], x.item_shape()))?,
    };
    let mut is_kept = match engine::unified(&cells, &x)? {
        Some([cells, x]) => Search::new(&cells, &x).members()?,
        None => Search::new(&cells, &x).members()?,
    };
    is_kept.iter_mut().for_each(|bit| *bit = !*bit);
    filter(&is_kept, x)
}

fn raze_in(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let all = j.monad(Id::Link, y.clone())?;
    if y.is_empty() {
        return Noun::fills(Kind::Boolean, &shape::joined(y.shape(), &[0]));
    }
    let mut results = Assembler::new(y.count());
    for index in 0..y.count() {
        results.push(member(&all, y.atom_at(index).opened_atom())?)?;
    }
    results.finish(y.shape())
}

fn member_framed(pairing: &Pairing) -> Result<Option<Noun>> {
    let mut swapped = pairing.clone();
    swapped.swap_arguments();
    if is_one_search(&swapped) {
        return member(pairing.x, &pairing.y.part(0, pairing.y_cell)?).map(Some);
    }
    let Some(positions) = index_of_framed(&swapped, End::First)? else { return Ok(None) };
    let tally = pairing.y_cell[0] as i64;
    let members = memory::collect(positions.atoms::<i64>().iter().map(|&position| position < tally))?;
    Ok(Some(Noun::new(positions.shape(), members)))
}

/// Whether every cell of y, in order, meets the same x, and holds whole cells to seek in it.
fn is_one_search(pairing: &Pairing) -> bool {
    let is_in_order =
        || matches!(pairing.plan.merged().axes[..], [axis] if axis.strides[1] == shape::count(pairing.y_cell));
    pairing.repeats(Side::Left)
        && is_in_order()
        && pairing.y_cell.len() + 1 >= pairing.x_cell.len()
        && shape::same(&shape::framed(&pairing.plan, pairing.y_cell), pairing.y.shape())
}

/// One search if x is always the same, and otherwise a scan of each cell if little is sought in it.
fn index_of_framed(pairing: &Pairing, end: End) -> Result<Option<Noun>> {
    const FEW: usize = 16;
    if is_one_search(pairing) {
        return index_of(&pairing.x.part(0, pairing.x_cell)?, pairing.y, end).map(Some);
    }
    let Some((&tally, item_shape)) = pairing.x_cell.split_first() else { return Ok(None) };
    let (Some(frame), Some(kind)) =
        (pairing.y_cell.strip_suffix(item_shape), pairing.x.kind().common(pairing.y.kind()))
    else {
        return Ok(None);
    };
    let (count, width) = (shape::count(frame), shape::count(item_shape));
    if width == 1
        && count == 1
        && let Some(positions) = one_in_each_row(pairing, tally, frame, end)
    {
        return Ok(Some(positions));
    }
    if width == 1
        && count >= 4
        && few::are_few(tally, count)
        && let Some(positions) = in_short_rows(pairing, end)
    {
        return Ok(Some(positions));
    }
    if count > FEW || tally > 16 * FEW || pairing.x.is_empty() || pairing.y.is_empty() {
        return Ok(None);
    }
    let (x, y, shape) = (pairing.x.cast(kind)?, pairing.y.cast(kind)?, shape::framed(&pairing.plan, frame));
    let mut positions = Buffer::reserve(shape::checked_count(&shape)?)?;
    with_element!(kind, T => {
        let (x, y, tolerance) = (x.atoms::<T>(), y.atoms::<T>(), Tolerance::current());
        for [at_x, at_y] in pairing.plan.offsets() {
        interrupt::poll()?;
        let (items, cells) = (&x[at_x..][..tally * width], &y[at_y..][..count * width]);
        if width == 1 && end == End::First && const { matches!(T::KIND, Kind::Character | Kind::Integer | Kind::Float) } && tally <= FEW {
        for sought in cells {
    positions.push(first_without_branches(items, sought, tolerance));
    }
        } else {
        let position = |sought| engine::scan_items(items, sought, end, tolerance).unwrap_or(tally) as i64;
        positions.extend(cells.chunks_exact(width).map(position));
        }
        }
        });
    Ok(Some(Noun::new(&shape, positions)))
}

/// For one character or integer that is sought in each row of that type.
fn one_in_each_row(pairing: &Pairing, tally: usize, frame: &[usize], end: End) -> Option<Noun> {
    #[inline(never)]
    fn positions<T: Match + Copy>(
        pairing: &Pairing,
        tally: usize,
        shape: &[usize],
        find: impl Fn(&[T], T) -> Option<usize>,
    ) -> Option<Noun> {
        let (x, y) = (pairing.x.try_atoms::<T>()?, pairing.y.try_atoms::<T>()?);
        Noun::written(shape, shape::checked_count(shape).ok()?, |out| {
            out.extend(pairing.plan.offsets().map(
                #[inline(always)]
                |[at_x, at_y]| find(&x[at_x..][..tally], y[at_y]).unwrap_or(tally) as i64,
            ));
            true
        })
    }
    /// More would need polls for Ctrl-C.
    const MOST_TESTS: usize = 1 << 26;
    let shape = shape::framed(&pairing.plan, frame);
    match pairing.x.kind() {
        _ if pairing.plan.count().saturating_mul(tally) > MOST_TESTS => None,
        Kind::Character if tally >= 16 => positions(pairing, tally, &shape, |row, sought| scan::byte(row, sought, end)),
        _ if tally >= 16 || end == End::Last => None,
        Kind::Character => positions::<u8>(pairing, tally, &shape, |row, sought| {
            Some(first_without_branches(row, &sought, Tolerance::EXACT) as usize)
        }),
        _ => positions::<i64>(pairing, tally, &shape, |row, sought| {
            Some(first_without_branches(row, &sought, Tolerance::EXACT) as usize)
        }),
    }
}

/// For cells of one type that are short lists on both sides.
fn in_short_rows(pairing: &Pairing, end: End) -> Option<Noun> {
    fn positions<T: Element + Sought>(pairing: &Pairing, end: End) -> Option<Noun> {
        let (x, y) = (pairing.x.try_atoms::<T>()?, pairing.y.try_atoms::<T>()?);
        let (&[tally], &[count]) = (pairing.x_cell, pairing.y_cell) else { return None };
        let shape = shape::framed(&pairing.plan, pairing.y_cell);
        Noun::written(&shape, shape::checked_count(&shape).ok()?, |out| {
            pairing.plan.offsets().all(|[at_x, at_y]| {
                T::positions(&x[at_x..][..tally], &y[at_y..][..count], end, Tolerance::current(), out);
                !interrupt::is_requested()
            })
        })
    }
    match pairing.x.kind() {
        Kind::Integer => positions::<i64>(pairing, end),
        Kind::Float => positions::<f64>(pairing, end),
        _ => positions::<u8>(pairing, end),
    }
}

/// In a short row, a test that ends the search early would be mispredicted.
#[inline(always)]
fn first_without_branches<T: Match>(items: &[T], sought: &T, tolerance: Tolerance) -> i64 {
    let (mut first, mut index) = (items.len(), items.len().wrapping_sub(1));
    while let Some(item) = items.get(index) {
        first = select_unpredictable(item.matches(sought, tolerance), index, first);
        index = simd::opaque(index.wrapping_sub(1));
    }
    first as i64
}
