//! Running results: `u/\` from the left, and `u/\.` from the right.

use super::memory;
use super::numbers::{Lane, NumberVec, Numbers};
use super::operation::complex::Complex;
use super::operation::{Dyadic, specialise};
use super::output::{self, Output, TASK};
use super::reduce::{self, Items};
use super::stream::{PIECE, Stream};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use std::mem::MaybeUninit;
use std::sync::OnceLock;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Prefixes,
    Suffixes,
}

/// Appends the scans of some whole cells, and returns whether any result is in doubt.
type ScanLoop<T, Z> = fn(&[T], Items, Direction, &mut Output<Z>) -> bool;

/// Whether each prefix's result follows from the one before.
pub fn is_associative(operation: Dyadic) -> bool {
    reduce::regroups(operation) || operation == Dyadic::Multiply
}

/// The last cell may be cut short. `None` means that there is no loop, or that its answer is in doubt.
pub fn scan(operation: Dyadic, direction: Direction, numbers: Numbers, items: Items) -> Result<Option<NumberVec>> {
    if direction == Direction::Prefixes
        && (items.cells, items.width) == (1, 1)
        && (8 * TASK..8192 * TASK).contains(&numbers.len())
        && let Some(results) = long_list(operation, numbers)?
    {
        return Ok(Some(results));
    }
    macro_rules! scan_with {
        ($atoms:expr, $operation:expr, [$($variant:ident),+], $T:ty => $Z:ty, $OP:ident => $combine:expr $(, unless $doubts:expr)?) => {
            specialise!($operation, $OP: Dyadic in [$($variant),+] => {
                (|atoms, items, direction, out| {
                    cells(atoms, items, direction, out, $combine) $(|| ($doubts)(atoms, &*out.last_mut(atoms.len()), items))?
                }) as ScanLoop<$T, $Z>
            })
            .map_or(Ok(None), |scan| run(scan, $atoms, items, direction))
        };
    }
    match (numbers, operation.for_booleans()) {
        (Numbers::Booleans(atoms), Some(logic)) if direction == Direction::Prefixes && !is_associative(logic) => {
            Ok(Some(NumberVec::Booleans(boolean_prefixes(logic, atoms, items)?)))
        }
        _ if direction == Direction::Prefixes && !is_associative(operation) => Ok(None),
        (Numbers::Booleans(atoms), Some(logic @ (Dyadic::And | Dyadic::Or))) if items.width == 1 && items.tally > 8 => {
            let scan: ScanLoop<bool, bool> = match logic {
                Dyadic::Or => |atoms, items, direction, out| until_settled(true, atoms, items.tally, direction, out),
                _ => |atoms, items, direction, out| until_settled(false, atoms, items.tally, direction, out),
            };
            run(scan, atoms, items, direction)
        }
        (Numbers::Booleans(atoms), Some(Dyadic::NotEqual)) if direction == Direction::Prefixes && items.width == 1 => {
            run(parities, atoms, items, direction)
        }
        (Numbers::Booleans(atoms), Some(logic)) => scan_with!(atoms, logic,
            [And, Or, Equal, NotEqual, Less, Greater], bool => bool, OP => |x, y| (OP.on_booleans(x, y), false)),
        (Numbers::Booleans(atoms), None) => {
            scan_with!(atoms, operation, [Add], bool => i64, OP => |x, y| (OP.on_integers(x, y).0, false))
        }
        (Numbers::Integers(atoms), _)
            if operation == Dyadic::Add && reduce::are_safe_terms(reduce::magnitude_bound(atoms), items.tally) =>
        {
            scan_with!(atoms, operation, [Add], i64 => i64, OP => |x, y| (OP.on_integers(x, y).0, false))
        }
        (Numbers::Integers(atoms), _) => scan_with!(atoms, operation,
            [Add, Subtract, Multiply, Minimum, Maximum, BitAnd, BitOr, BitXor], i64 => i64,
            OP => |x, y| OP.on_integers(x, y)),
        // A NaN that is made shows in the results, and one that an extreme meets shows in the atoms.
        (Numbers::Floats(atoms), _) => scan_with!(atoms, operation,
            [Add, Subtract, Multiply, Divide, Minimum, Maximum], f64 => f64,
            OP => |x, y| (OP.on_floats(x, y).0, false),
            unless |atoms, results: &[f64], items: Items| match OP {
                Dyadic::Minimum | Dyadic::Maximum => reduce::has_nan(atoms),
                _ if results.len() == items.tally && items.width == 1 => results[0].is_nan() || results[items.tally - 1].is_nan(),
                _ => reduce::has_nan(results),
            })
        .map(|results| without_negative_zeros(results, operation, direction, items)),
    }
}

/// A product of atoms is never a negative zero. The atom that starts a scan is no product.
fn without_negative_zeros(
    mut results: Option<NumberVec>,
    operation: Dyadic,
    direction: Direction,
    items: Items,
) -> Option<NumberVec> {
    if let (Some(NumberVec::Floats(products)), Dyadic::Multiply, 1) = (&mut results, operation, items.width) {
        let (first, count) = (usize::from(direction == Direction::Prefixes), items.tally - 1);
        products
            .chunks_mut(items.tally)
            .for_each(|row| row[first..].iter_mut().take(count).for_each(|atom| *atom += 0.0));
    }
    results
}

/// As [`scan`], for complex numbers.
pub fn complexes(
    operation: Dyadic,
    direction: Direction,
    atoms: &[Complex],
    items: Items,
) -> Result<Option<Buffer<Complex>>> {
    let scan = specialise!(operation, OP: Dyadic in [Add, Multiply] => {
        (|atoms, items, direction, out| cells(atoms, items, direction, out, |x, y| OP.on_complexes(x, y))) as ScanLoop<Complex, Complex>
    });
    scan.map_or(Ok(None), |scan| in_whole_cells(scan, atoms, items, direction))
}

/// The operations that give the same results in any grouping can share one long list among the threads.
fn long_list(operation: Dyadic, numbers: Numbers) -> Result<Option<NumberVec>> {
    let results = match numbers {
        Numbers::Integers(atoms) => specialise!(operation, OP: Dyadic in [Add, Minimum, Maximum] => {
            let largest = i64::MAX as u64 / atoms.len() as u64;
            in_tasks(OP, atoms, |x, y| OP.on_integers(x, y).0, |atoms| OP != Dyadic::Add || reduce::magnitude_bound(atoms) < largest)
        }),
        Numbers::Floats(atoms) => specialise!(operation, OP: Dyadic in [Minimum, Maximum] => {
            in_tasks(OP, atoms, |x, y| OP.on_floats(x, y).0, |_| true)
        }),
        Numbers::Booleans(_) => None,
    };
    results.unwrap_or(Ok(None))
}

/// Each task starts from the result for all the tasks before it.
fn in_tasks<T: Lane>(
    operation: Dyadic,
    atoms: &[T],
    combine: impl Fn(T, T) -> T + Sync,
    is_sure: impl Fn(&[T]) -> bool + Sync,
) -> Result<Option<NumberVec>> {
    let part = |task: usize| &atoms[task * TASK..atoms.len().min((task + 1) * TASK)];
    let totals: Vec<OnceLock<Option<T>>> = (0..atoms.len().div_ceil(TASK)).map(|_| OnceLock::new()).collect();
    let total = |task: usize| {
        *totals[task].get_or_init(|| {
            let items = Items { cells: 1, tally: part(task).len(), width: 1 };
            let total = reduce::reduce(operation, T::lend(part(task)), items).ok()?.filter(|_| is_sure(part(task)))?;
            Some(T::widen_one(total.as_numbers(), 0))
        })
    };
    // A task takes its own total first, so the atoms are read from memory once and those before are ready.
    let results = output::build(atoms.len(), TASK, &|range, out| {
        let (task, atoms) = (range.start / TASK, &atoms[range]);
        let first =
            total(task).and_then(|_| (0..task).try_rfold(atoms[0], |after, task| Some(combine(total(task)?, after))));
        let Some(mut result) = first else { return false };
        let mut out = Stream::new(out, totals.len() * TASK);
        out.write(1, |out| out.push(result));
        for piece in atoms[1..].chunks(PIECE) {
            out.write(piece.len(), |out| {
                let mut running = result;
                out.extend(piece.iter().map(|&atom| {
                    running = combine(running, atom);
                    running
                }));
                result = running;
            });
        }
        true
    })?;
    Ok(results.map(T::wrap))
}

fn run<T: Lane, Z: Lane>(
    scan: ScanLoop<T, Z>,
    atoms: &[T],
    items: Items,
    direction: Direction,
) -> Result<Option<NumberVec>> {
    Ok(in_whole_cells(scan, atoms, items, direction)?.map(Z::wrap))
}

fn in_whole_cells<T: Sync, Z: Copy + Send>(
    scan: ScanLoop<T, Z>,
    atoms: &[T],
    items: Items,
    direction: Direction,
) -> Result<Option<Buffer<Z>>> {
    if atoms.len() <= TASK {
        return output::build_alone(atoms.len(), |out| !scan(atoms, items, direction, out));
    }
    let cell_count = items.tally * items.width;
    let task = (TASK / cell_count).max(1) * cell_count;
    output::build(atoms.len(), task, &|range, out| !scan(&atoms[range], items, direction, out))
}

#[inline(always)]
fn cells<T: Copy, Z: Copy + From<T>>(
    atoms: &[T],
    Items { tally, width, .. }: Items,
    direction: Direction,
    out: &mut Output<Z>,
    combine: impl Fn(Z, Z) -> (Z, bool),
) -> bool {
    let mut doubt = false;
    let mut combine = |x, y| {
        let (result, in_doubt) = combine(x, y);
        doubt |= in_doubt;
        result
    };
    if width == 1 {
        let scan = |slots: &mut [MaybeUninit<Z>]| {
            let (mut atoms, mut slots) = (atoms, slots);
            while !atoms.is_empty() {
                let length = tally.min(atoms.len());
                let (cell, results);
                ((cell, atoms), (results, slots)) = (atoms.split_at(length), slots.split_at_mut(length));
                if direction == Direction::Prefixes {
                    let mut result = *results[0].write(cell[0].into());
                    for at in 1..length {
                        result = *results[at].write(combine(result, cell[at].into()));
                    }
                } else {
                    let mut result = *results[length - 1].write(cell[length - 1].into());
                    for at in (0..length - 1).rev() {
                        result = *results[at].write(combine(cell[at].into(), result));
                    }
                }
            }
        };
        // SAFETY: each slot is paired with an atom, and written.
        unsafe { out.extend_slots(atoms.len(), scan) };
        return doubt;
    }
    for cell in atoms.chunks(tally * width) {
        if direction == Direction::Prefixes {
            out.extend(cell[..width].iter().map(|&y| y.into()));
            for item in cell[width..].chunks_exact(width) {
                out.extend_with_last(width, |before, out| {
                    out.extend(before.iter().zip(item).map(|(&x, &y)| combine(x, y.into())))
                });
            }
        } else {
            out.extend(cell.iter().map(|&y| y.into()));
            out.last_mut(cell.len()).chunks_exact_mut(width).rev().reduce(|after, item| {
                item.iter_mut().zip(after).for_each(|(x, y)| *x = combine(*x, *y));
                item
            });
        }
    }
    doubt
}

/// One 1 settles a running or, and one 0 a running and.
fn until_settled(settler: bool, atoms: &[bool], tally: usize, direction: Direction, out: &mut Output<bool>) -> bool {
    for row in atoms.chunks(tally) {
        let (first, length) = match direction {
            Direction::Prefixes => (!settler, reduce::first_place(row, settler).unwrap_or(row.len())),
            Direction::Suffixes => {
                (settler, memchr::memrchr(settler.into(), bytemuck::cast_slice(row)).map_or(0, |last| last + 1))
            }
        };
        out.extend((0..length).map(|_| first));
        out.extend((length..row.len()).map(|_| !first));
    }
    false
}

/// `~:/\`. One multiplication gives the running sums of eight bytes.
fn parities(atoms: &[bool], items: Items, _: Direction, out: &mut Output<bool>) -> bool {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    for row in bytemuck::cast_slice::<bool, u8>(atoms).chunks(items.tally) {
        let ((words, rest), mut carried) = (row.as_chunks::<8>(), 0);
        for &word in words {
            let sums = u64::from_le_bytes(word).wrapping_mul(ONES);
            out.push_bits(sums ^ carried, 8);
            carried ^= (sums >> 56).wrapping_mul(ONES);
        }
        let last = rest.iter().rfold(0, |word, &bit| word << 8 | u64::from(bit));
        out.push_bits(last.wrapping_mul(ONES) ^ carried, rest.len());
    }
    false
}

/// Any boolean scan is linear: all that the items so far can do is map the next one to 0 or 1.
fn boolean_prefixes(logic: Dyadic, atoms: &[bool], Items { tally, width, .. }: Items) -> Result<Buffer<bool>> {
    let table = [false, true].map(|x| [false, true].map(|y| usize::from(logic.on_booleans(x, y))));
    let (mut results, mut maps) = (Buffer::reserve(atoms.len())?, memory::filled(width, [false, true])?);
    for cell in atoms.chunks(tally * width) {
        // `</\` keeps only the first 1, and is the usual way to find it.
        if logic == Dyadic::Less && width == 1 {
            let start = results.len();
            results.resize(start + cell.len(), false);
            if let Some(first) = reduce::first_place(cell, true) {
                results[start + first] = true;
            }
            continue;
        }
        maps.fill([false, true]);
        for item in cell.chunks_exact(width) {
            for (map, &atom) in maps.iter_mut().zip(item) {
                results.push(map[usize::from(atom)]);
                *map = table[usize::from(atom)].map(|result| map[result]);
            }
        }
    }
    Ok(results)
}
