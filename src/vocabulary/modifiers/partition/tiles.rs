//! `;.3` and `;._3`: tiles of one size, at regular steps. Those cut short by an edge are shards.
//!
//! A verb that can be fused reads small whole tiles where they lie. For any other they are gathered
//! a batch at a time, as the cells of a frame, so that a verb which takes a whole frame takes them in cache.

use super::subarray::{self, Extent};
use crate::array::assemble::assemble;
use crate::array::{Element, Noun, Shape, shape, with_element};
use crate::error::{Class, Result};
use crate::eval::{Cells, Interpreter, Verb, fuser};
use crate::kernel::memory::Buffer;
use crate::kernel::plan::{Axis, Offsets, Plan};
use crate::kernel::{interrupt, memory, tuning};
use crate::vocabulary::modifiers::cyclic::Cyclic;
use crate::vocabulary::verbs::structure::join;

/// The atoms in a batch of tiles.
const BATCH: usize = 1 << 15;

/// The tiles along one axis.
struct Tiling {
    length: usize,
    step: usize,
    size: usize,
    is_reversed: bool,
    count: usize,
}

impl Tiling {
    fn new([step, size]: [i64; 2], length: usize, keeps_shards: bool) -> Result<Self> {
        let step = u64::try_from(step).map_err(|_| Class::Domain.because("tiles cannot move backwards"))?;
        // A step of 0 makes one tile, and an infinite size is that of the axis.
        let step = if step == 0 { length } else { step.min(length as u64) as usize }.max(1);
        let magnitude = size.unsigned_abs();
        let fits = magnitude <= length as u64 || magnitude >= i64::MAX as u64;
        let (is_reversed, size) = (size < 0, magnitude.min(length as u64) as usize);
        let starts = match (keeps_shards, fits) {
            (true, _) => length,
            (false, true) => length + 1 - size.max(1),
            (false, false) => 0,
        };
        Ok(Self { length, step, size, is_reversed, count: starts.div_ceil(step) })
    }

    fn extent(&self, index: usize) -> Extent {
        let start = index * self.step;
        Extent { positions: start..self.length.min(start + self.size), is_reversed: self.is_reversed }
    }

    fn has_shards(&self) -> bool {
        self.extent(self.count - 1).positions.len() < self.size
    }
}

pub fn apply(j: &mut Interpreter, verbs: &Cyclic, x: &Noun, y: &Noun, keeps_shards: bool) -> Result<Noun> {
    let columns = subarray::columns(x, 1, y)?.into_iter().zip(y.shape());
    let tilings = memory::try_collect(columns.map(|(column, &length)| Tiling::new(column, length, keeps_shards)))?;
    let frame: Shape = tilings.iter().map(|tiling| tiling.count).collect();
    let sizes: Shape = tilings.iter().map(|tiling| tiling.size).collect();
    let tile_shape = shape::joined(&sizes, &y.shape()[sizes.len()..]);
    if let Some(verb) = verbs.single()
        && tuning::fast_paths()
        && shape::count(&frame) > 1
        && (1..=BATCH / 16).contains(&shape::count(&tile_shape))
        && tile_shape.len() < shape::MOST_AXES
        && !tilings.iter().any(Tiling::has_shards)
    {
        let results = in_batches(j, verb, y, &tilings, &tile_shape)?;
        let shape = shape::joined(&frame, results.item_shape());
        return results.reshaped(&shape);
    }
    let extents = |tiling: &Tiling| memory::collect((0..tiling.count).map(|index| tiling.extent(index)));
    subarray::each_combination(j, verbs, y, &memory::try_collect(tilings.iter().map(extents))?, &frame)
}

/// The result for each tile, as the items of a list.
fn in_batches(j: &mut Interpreter, verb: &Verb, y: &Noun, tilings: &[Tiling], tile_shape: &[usize]) -> Result<Noun> {
    let stride = |axis: usize| shape::count(&y.shape()[axis + 1..]);
    let moves =
        |(axis, tiling): (usize, &Tiling)| Axis { length: tiling.count, strides: [tiling.step * stride(axis); 2] };
    let axes: Buffer<Axis> = tilings.iter().enumerate().map(moves).collect();
    let pattern = offsets_in_tile(y.shape(), tilings);
    let plan = Plan { axes: axes.iter().copied().collect() };
    if let Some(results) = fuser::on_tiles(j, verb, y, (tile_shape, &pattern), &plan)? {
        let shape = shape::joined(&[plan.count()], &results.shape()[axes.len()..]);
        return results.reshaped(&shape);
    }
    let (count, per_batch) = (axes.iter().map(|axis| axis.length).product::<usize>(), BATCH / pattern.len());
    let mut batch = |start: usize| {
        interrupt::poll()?;
        let origins = Offsets::new(&axes, start..count.min(start + per_batch));
        let shape = shape::joined(&[origins.len()], tile_shape);
        let tiles = with_element!(y.kind(), T => Noun::new(&shape, gather::<T>(y.atoms(), origins, &pattern)));
        Cells::items(&tiles).apply(j, verb)
    };
    if count <= per_batch {
        return batch(0);
    }
    let batches = memory::try_collect((0..count).step_by(per_batch).map(batch))?;
    if batches.iter().all(|batch| batch.item_shape() == batches[0].item_shape()) {
        return join(&batches, None);
    }
    let mut results = Buffer::reserve(count)?;
    for result in batches.iter().flat_map(Noun::items) {
        results.push(result?);
    }
    assemble(&[count], &results, None)
}

/// Where each atom of the first tile is in y.
fn offsets_in_tile(shape: &[usize], tilings: &[Tiling]) -> Buffer<usize> {
    let mut offsets = Buffer::from_iter([0]);
    for (axis, &length) in shape.iter().enumerate() {
        let (size, is_reversed) = tilings.get(axis).map_or((length, false), |tiling| (tiling.size, tiling.is_reversed));
        let mut finer = Buffer::with_capacity(offsets.len() * size);
        for start in offsets.iter().map(|offset| offset * length) {
            (0..size).for_each(|at| finer.push(start + if is_reversed { size - 1 - at } else { at }));
        }
        offsets = finer;
    }
    offsets
}

fn gather<T: Element>(atoms: &[T], origins: Offsets, pattern: &[usize]) -> Buffer<T> {
    let mut tiles = Buffer::with_capacity(origins.len() * pattern.len());
    for [origin, _] in origins {
        let atoms = &atoms[origin..];
        tiles.extend(pattern.iter().map(|&offset| atoms[offset].clone()));
    }
    tiles
}
