//! Large products of floats, a block at a time.
//!
//! A block of y is packed into panels, which stay in the second cache while strips of x pass them.
//! Tasks are rectangles of the result, or stretches of the inner axis when the result is small.

use super::registers::{FEWEST_TO_FETCH, PANEL, ROWS, Store, Terms, Tiler};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::movement::copy_bytes;
use crate::kernel::output::{self, Output};
use crate::kernel::simd;
use crate::kernel::threads;
use std::mem::MaybeUninit;
use std::ops::Range;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

/// The most rows and columns of y in a block.
const DEPTH: usize = 256;
const WIDTH: usize = 128;
/// Fewer multiplications than this are not worth sharing among threads.
const FEWEST_SHARED: usize = 1 << 19;
/// Ctrl-C waits for a task to end, so a task has at most about this many multiplications.
pub(super) const MOST_IN_TASK: usize = 1 << 31;
const TASKS: usize = 8;

/// A matrix that lies within some floats, and is not empty.
#[derive(Clone, Copy)]
pub struct Factor<'a> {
    atoms: &'a [f64],
    rows: usize,
    columns: usize,
    /// The distances to the next row and to the next column.
    strides: [usize; 2],
}

impl<'a> Factor<'a> {
    /// The atoms in rows of this length.
    pub fn new(atoms: &'a [f64], columns: usize) -> Self {
        assert!(atoms.len() >= columns);
        Self { atoms, rows: atoms.len() / columns, columns, strides: [columns, 1] }
    }

    pub fn transposed(self) -> Self {
        Self { rows: self.columns, columns: self.rows, strides: [self.strides[1], self.strides[0]], ..self }
    }

    pub fn part(self, rows: Range<usize>, columns: Range<usize>) -> Self {
        assert!(rows.start < rows.end && rows.end <= self.rows);
        assert!(columns.start < columns.end && columns.end <= self.columns);
        let atoms = &self.atoms[rows.start * self.strides[0] + columns.start * self.strides[1]..];
        Self { atoms, rows: rows.len(), columns: columns.len(), ..self }
    }

    #[inline(always)]
    fn at(self, row: usize, column: usize) -> f64 {
        self.atoms[row * self.strides[0] + column * self.strides[1]]
    }

    /// Whether this is the transpose of y. Most are found out at the first atoms.
    pub(super) fn mirrors(self, y: Self) -> bool {
        let in_band = |first: usize| {
            let band = first..self.columns.min(first + PANEL);
            (0..self.rows).all(|row| band.clone().fold(true, |all, at| all & (self.at(row, at) == y.at(at, row))))
        };
        self.rows == y.columns && (0..self.columns).step_by(PANEL).all(in_band)
    }
}

/// Whether a product is known to equal its own transpose, so that half of it can be copied.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symmetry {
    None,
    Symmetric,
}

/// Some of a result.
#[derive(Clone, Copy)]
struct Target {
    first: *mut f64,
    row_stride: usize,
    store: Store,
    /// The row and the column of the first atom, if those below the diagonal may be left out.
    corner: Option<[usize; 2]>,
}

impl Target {
    fn new(first: *mut f64, row_stride: usize, store: Store, symmetry: Symmetry) -> Self {
        Self { first, row_stride, store, corner: (symmetry == Symmetry::Symmetric).then_some([0, 0]) }
    }

    fn from(self, row: usize, column: usize) -> Self {
        let corner = self.corner.map(|corner| [corner[0] + row, corner[1] + column]);
        Self { first: self.first.wrapping_add(row * self.row_stride + column), corner, ..self }
    }

    fn needs_any(self, columns: usize) -> bool {
        self.corner.is_none_or(|[row, column]| column + columns > row)
    }
}

pub fn product(x: Factor, y: Factor, symmetry: Symmetry) -> Result<Buffer<f64>> {
    let (inner, count) = (x.columns, x.rows * y.columns);
    if inner >= TASKS * x.rows.max(y.columns) && count <= 1 << 16 && count * inner >= FEWEST_SHARED {
        return in_stretches(inner, count, &|stretch, out| {
            append_product(x.part(0..x.rows, stretch.clone()), y.part(stretch, 0..y.columns), symmetry, out);
        });
    }
    let mut result = Buffer::<f64>::reserve(count)?;
    let first = result.spare_capacity_mut().as_mut_ptr().cast();
    // SAFETY: there is room for the product, and once both steps have succeeded all of it is written.
    unsafe {
        in_rectangles(x, y, Target::new(first, y.columns, Store::Replace, symmetry))?;
        complete(first, x.rows, symmetry);
        result.set_len(count);
    }
    Ok(result)
}

/// Subtracts the product from the matrix that starts `atoms`, whose rows are `row_stride` apart.
pub fn subtract_product(atoms: &mut [f64], row_stride: usize, x: Factor, y: Factor) -> Result<()> {
    assert!(y.columns <= row_stride && (x.rows - 1) * row_stride + y.columns <= atoms.len());
    // SAFETY: the matrix was just checked to lie within the atoms.
    unsafe { in_rectangles(x, y, Target::new(atoms.as_mut_ptr(), row_stride, Store::Subtract, Symmetry::None)) }
}

/// Appends the product, on this thread.
pub(super) fn append_product(x: Factor, y: Factor, symmetry: Symmetry, out: &mut Output<f64>) {
    // SAFETY: there is room for the product, and the two steps write all of it.
    unsafe {
        out.extend_raw(x.rows * y.columns, |first| {
            multiply(x, y, Target::new(first, y.columns, Store::Replace, symmetry));
            complete(first, x.rows, symmetry);
        });
    }
}

/// Copies the upper triangle of a symmetric product to the lower.
///
/// # Safety
/// A symmetric product has `size` rows and columns at the pointer, and its upper triangle is written.
unsafe fn complete(first: *mut f64, size: usize, symmetry: Symmetry) {
    for band in (0..size).step_by(PANEL).filter(|_| symmetry == Symmetry::Symmetric) {
        for row in band..size {
            for column in band..row.min(band + PANEL) {
                // SAFETY: both places are in the square, and the one that is read is above the diagonal.
                unsafe { first.add(row * size + column).write(first.add(column * size + row).read()) };
            }
        }
    }
}

/// A small result of `count` atoms, as the sum of those that `append` gives for stretches of the inner axis.
pub(super) fn in_stretches(
    inner: usize,
    count: usize,
    append: &(dyn Fn(Range<usize>, &mut Output<f64>) + Sync),
) -> Result<Buffer<f64>> {
    let length = inner.div_ceil(TASKS).min(MOST_IN_TASK / count);
    let partials = output::build_sure(inner.div_ceil(length) * count, count, &|range, out| {
        append(range.start / count * length..inner.min(range.end / count * length), out);
    })?;
    let mut sums: Buffer<f64> = partials[..count].iter().copied().collect();
    for partial in partials[count..].chunks(count) {
        sums.iter_mut().zip(partial).for_each(|(sum, term)| *sum += term);
    }
    Ok(sums)
}

/// The length of the fewest equal parts that are no longer than about `longest`, as a multiple of `unit`.
fn even_parts(length: usize, longest: usize, unit: usize) -> usize {
    length.div_ceil(length.div_ceil(longest)).next_multiple_of(unit)
}

/// # Safety
/// As for [`multiply`].
unsafe fn in_rectangles(x: Factor, y: Factor, target: Target) -> Result<()> {
    /// Each band packs y again, which a shorter one would not repay.
    const SHORTEST_BAND: usize = 8 * ROWS;
    if (x.rows * y.columns).saturating_mul(x.columns) < FEWEST_SHARED {
        // SAFETY: the caller vouches for the target.
        unsafe { multiply(x, y, target) };
        return Ok(());
    }
    let width = even_parts(y.columns, if x.rows < y.columns { WIDTH / 2 } else { WIDTH }, 2 * PANEL);
    let across = y.columns.div_ceil(width);
    let longest = x.rows.div_ceil(TASKS.div_ceil(across)).max(SHORTEST_BAND);
    let band = even_parts(x.rows, longest.min((MOST_IN_TASK / width / x.columns).clamp(ROWS, 1024)), ROWS);
    let Target { row_stride, store, corner, .. } = target;
    let first = AtomicPtr::new(target.first);
    threads::for_each(0..x.rows.div_ceil(band) * across, |task| {
        // The last columns of a symmetric product take longest, so they go first.
        let (row, column) = (task / across * band, (across - 1 - task % across) * width);
        let x = x.part(row..x.rows.min(row + band), 0..x.columns);
        let y = y.part(0..y.rows, column..y.columns.min(column + width));
        // SAFETY: the rectangle lies within the target, and no other task has any of it.
        unsafe { multiply(x, y, Target { first: first.load(Relaxed), row_stride, store, corner }.from(row, column)) };
    })
}

/// # Safety
/// The target has room for the product, and nothing else uses it meanwhile. Unless it is replaced, it is initialised.
unsafe fn multiply(x: Factor, y: Factor, target: Target) {
    assert_eq!(x.columns, y.rows);
    let tiler = Tiler::fastest();
    let (depth, width) = (even_parts(y.rows, DEPTH, 1), even_parts(y.columns, WIDTH, tiler.columns));
    let mut room = Buffer::<[f64; PANEL]>::with_capacity(depth * width / PANEL);
    for start in (0..y.rows).step_by(depth) {
        let inner = start..y.rows.min(start + depth);
        let store = if start > 0 && target.store == Store::Replace { Store::Add } else { target.store };
        for column in (0..y.columns).step_by(width) {
            let block = y.part(inner.clone(), column..y.columns.min(column + width));
            let target = Target { store, ..target.from(0, column) };
            if target.needs_any(block.columns) {
                let panels = &mut room.spare_capacity_mut()[..inner.len() * width / PANEL];
                pack(block, panels);
                let x = x.part(0..x.rows, inner.clone());
                // SAFETY: the panels are written, and the block's columns lie within the target.
                unsafe { pass_strips(tiler, x, panels.as_ptr().cast(), block.columns, target) };
            }
        }
    }
}

/// Writes every slot of the panels. The sums for columns beyond the block's last are dropped, so any float serves there.
fn pack(block: Factor, panels: &mut [MaybeUninit<[f64; PANEL]>]) {
    let count = panels.len() / block.rows;
    for row in 0..block.rows {
        /// Each row begins a new stream, which the processor would be slow to follow.
        const AHEAD: usize = 4;
        if block.strides[1] == 1 {
            simd::prefetch_run(block.atoms, (row + AHEAD) * block.strides[0], block.columns);
        }
        let atoms = &block.atoms[row * block.strides[0]..];
        match atoms.as_chunks().0.get(..count).filter(|_| block.strides[1] == 1) {
            Some(groups) => {
                groups.iter().enumerate().for_each(|(panel, &group)| _ = panels[panel * block.rows + row].write(group));
            }
            None => (0..count).for_each(|panel| {
                let atom = |place| block.at(row, (block.columns - 1).min(panel * PANEL + place));
                panels[panel * block.rows + row].write(std::array::from_fn(atom));
            }),
        }
    }
}

/// Multiplies each strip of x by a packed block.
///
/// # Safety
/// The panels hold a block with these columns and a row for each column of x. The target is as for [`multiply`].
unsafe fn pass_strips(tiler: Tiler, x: Factor, panels: *const f64, columns: usize, target: Target) {
    /// Atoms further apart than this would each take a line of the cache, and compete for the same few.
    const LONGEST_STEP: usize = 64;
    let depth = x.columns;
    for first in (0..x.rows).step_by(ROWS).take_while(|&first| target.from(first, 0).needs_any(columns)) {
        let gathered: Vec<_>;
        let mut strip = x.part(first..x.rows.min(first + ROWS), 0..depth);
        let height = strip.rows;
        if strip.strides[1] > LONGEST_STEP {
            let column = |at| std::array::from_fn::<_, ROWS, _>(|row| strip.at(row.min(height - 1), at));
            gathered = (0..depth).map(column).collect();
            strip = Factor::new(gathered.as_flattened(), ROWS).transposed();
        }
        // A short strip repeats its last row, whose extra sums are dropped.
        let rows = std::array::from_fn(|row| strip.atoms[row.min(height - 1) * strip.strides[0]..].as_ptr());
        let mut terms = Terms { depth, rows, step: strip.strides[1], panels };
        for column in (0..columns).step_by(tiler.columns) {
            let (tile, width) = (target.from(first, column), tiler.columns.min(columns - column));
            terms.panels = panels.wrapping_add(column * depth);
            // Half a row of the next strip is fetched during each of the first tiles.
            if x.strides[1] == 1 && depth >= FEWEST_TO_FETCH && column < 2 * ROWS * tiler.columns {
                let [row, half] = [column / tiler.columns / 2, column / tiler.columns % 2];
                simd::prefetch_run(
                    x.atoms,
                    (first + ROWS + row) * x.strides[0] + half * (depth / 2),
                    depth / 2 + PANEL,
                );
            }
            // SAFETY: a factor holds all of its rows, the panels are padded to whole tiles, and only
            // the part of a tile that lies within the target is stored there.
            unsafe {
                match (height, width) {
                    _ if !tile.needs_any(width) => {}
                    (ROWS, _) if width == tiler.columns => {
                        (tiler.multiply)(&terms, tile.first, tile.row_stride, tile.store);
                    }
                    _ => at_the_edge(tiler, &terms, tile, [height, width]),
                }
            }
        }
    }
}

/// # Safety
/// The terms are in bounds, and so are this many rows and columns of the tile.
unsafe fn at_the_edge(tiler: Tiler, terms: &Terms, tile: Target, [height, width]: [usize; 2]) {
    let mut sums = [[MaybeUninit::<f64>::uninit(); 2 * PANEL]; ROWS];
    // SAFETY: the sums have room for any tile, which is written whole, and the caller vouches for the rest.
    unsafe {
        (tiler.multiply)(terms, sums.as_mut_ptr().cast(), 2 * PANEL, Store::Replace);
        for (row, sums) in sums[..height].iter().enumerate() {
            let (sums, first) = (sums[..width].assume_init_ref(), tile.from(row, 0).first);
            match tile.store {
                Store::Replace => copy_bytes(sums.as_ptr().cast(), first.cast(), size_of_val(sums)),
                Store::Add => (0..width).for_each(|column| *first.add(column) += sums[column]),
                Store::Subtract => (0..width).for_each(|column| *first.add(column) -= sums[column]),
            }
        }
    }
}
