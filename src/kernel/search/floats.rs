//! Searching floats within a tolerance.
//!
//! - Among few floats, every pair is compared.
//! - Otherwise each float is known by the cell of a fine grid that it falls in, and the cells are searched as words.
//! - That leaves in doubt a float near the edge of its cell, or in a cell with one that it does not match. Those
//!   few are sought among their neighbours in sorted order.

use super::{Classes, End, few, words};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::output::{build_sure, map};
use crate::kernel::tolerance::Tolerance;
use crate::kernel::{memory, sort};

#[derive(Clone, Copy)]
struct Grid {
    /// How many units in the last place can separate floats that match.
    reach: i64,
    /// The bits of a float that do not count towards its cell.
    shift: u32,
}

impl Grid {
    fn new(tolerance: Tolerance) -> Self {
        if tolerance == Tolerance::EXACT {
            return Self { reach: 0, shift: 0 };
        }
        let reach = (tolerance.0 * (1u64 << 53) as f64) as i64 + 2;
        Self { reach, shift: reach.ilog2() + 14 }
    }

    /// The cell of the float that is this many units further from 0 than the atom. The zeros are one, as are all NaNs.
    #[inline(always)]
    fn cell(self, atom: f64, units: i64) -> i64 {
        let bits = if atom.is_nan() { f64::NAN } else { atom + 0.0 }.to_bits();
        // The offset keeps round numbers away from the edges.
        (bits.wrapping_add_signed(0x5555_5555_5555 + units) >> self.shift).cast_signed()
    }

    /// The two cells that hold all the floats which match the atom. They are nearly always the same.
    #[inline(always)]
    fn cells_near(self, atom: f64) -> [i64; 2] {
        [self.cell(atom, -self.reach), self.cell(atom, self.reach)]
    }
}

#[inline(always)]
pub(super) fn matches(x: f64, y: f64, tolerance: Tolerance) -> bool {
    tolerance.equal(x, y) | (x.is_nan() & y.is_nan())
}

/// Whether every pair would be compared.
#[inline]
pub fn are_few(items: usize, sought: usize) -> bool {
    items <= 8 || few::are_few(items, sought)
}

/// The classes of the floats. There are none if one matches another that belongs to an earlier class.
pub fn classes(y: &[f64], tolerance: Tolerance) -> Result<Option<Classes>> {
    if are_few(y.len(), y.len()) {
        return Classes::of_positions(&few::positions(y, y, End::First, tolerance)?);
    }
    let grid = Grid::new(tolerance);
    let cells = map(y, move |atom| grid.cell(atom, 0))?;
    let classes = words::classes(&cells)?;
    let mut positions = classes.positions()?;
    let has_changed = settle(&mut positions, y, &cells, y, End::First, tolerance)?;
    if has_changed { Classes::of_positions(&positions) } else { Ok(Some(classes)) }
}

/// Where each float of y is in x, or the length of x.
pub fn positions(x: &[f64], y: &[f64], end: End, tolerance: Tolerance) -> Result<Buffer<i64>> {
    if are_few(x.len(), y.len()) {
        return few::positions(x, y, end, tolerance);
    }
    let grid = Grid::new(tolerance);
    let cells = map(x, move |atom| grid.cell(atom, 0))?;
    let mut positions = if std::ptr::eq(x, y) && end == End::First {
        words::classes(&cells)?.positions()?
    } else {
        words::positions(&cells, &map(y, move |atom| grid.cell(atom, 0))?, end)?
    };
    settle(&mut positions, x, &cells, y, end, tolerance)?;
    Ok(positions)
}

/// Turns the positions of y's cells among those of x into those of its floats. Says whether any changed.
fn settle(positions: &mut [i64], x: &[f64], cells: &[i64], y: &[f64], end: End, tolerance: Tolerance) -> Result<bool> {
    let grid = Grid::new(tolerance);
    let mut is_doubtful = map(y, move |atom| grid.cell(atom, -grid.reach) != grid.cell(atom, grid.reach))?;
    for ((is_doubtful, &sought), &position) in is_doubtful.iter_mut().zip(y).zip(&*positions) {
        let found = *x.get(position as usize).unwrap_or(&sought);
        if found != sought && !matches(found, sought, tolerance) {
            *is_doubtful = true;
        }
    }
    let doubtful = super::indices(&is_doubtful)?;
    if doubtful.is_empty() {
        return Ok(false);
    }
    let sought = memory::collect(doubtful.iter().map(|&index| y[index as usize]))?;
    let near = memory::collect(sought.iter().map(|&atom| grid.cells_near(atom)))?;
    let candidates = super::indices(&words::members(near.as_flattened(), cells)?)?;
    let neighbours = memory::collect(candidates.iter().map(|&index| x[index as usize]))?;
    let mut has_changed = false;
    for (&index, &found) in doubtful.iter().zip(&by_sorting(&neighbours, &sought, end, tolerance)?) {
        let position = candidates.get(found as usize).copied().unwrap_or(x.len() as i64);
        has_changed |= std::mem::replace(&mut positions[index as usize], position) != position;
    }
    Ok(has_changed)
}

/// Sorting brings the floats that match together.
fn by_sorting(x: &[f64], y: &[f64], end: End, tolerance: Tolerance) -> Result<Buffer<i64>> {
    const SHORT_TASK: usize = 256;
    let keys = sort::float_keys(x)?;
    let mut sorted =
        memory::collect(sort::grade(&keys, sort::Direction::Up)?.iter().map(|&at| (keys[at as usize], at)))?;
    let better = |x: i64, y: i64| if end == End::First { x.min(y) } else { x.max(y) };
    sorted.retain(|later, kept| {
        let repeated = kept.filter(|kept| kept.0 == later.0);
        repeated.map(|kept| kept.1 = better(kept.1, later.1)).is_none()
    });
    build_sure(y.len(), SHORT_TASK, &|range, output| {
        output.extend(y[range].iter().map(|&sought| {
            let key = sort::float_key(sought);
            let matches = |&&(other, _): &&(i64, i64)| other == key || tolerance.equal(sort::key_float(other), sought);
            let (below, above) = sorted.split_at(sorted.partition_point(|&(other, _)| other < key));
            let neighbours = below.iter().rev().take_while(matches).chain(above.iter().take_while(matches));
            neighbours.map(|&(_, index)| index).reduce(better).unwrap_or(x.len() as i64)
        }));
    })
}
