//! Binary search.

use super::few;
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::output;
use crate::kernel::output::{TASK, build_sure, map};

/// The number of leading items that pass a test. It probes as J does, so the two agree even out of order.
#[inline(always)]
pub fn bisect(tally: usize, is_before: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, tally);
    while low < high {
        let middle = (low + high - 1) / 2;
        (low, high) = std::hint::select_unpredictable(is_before(middle), (middle + 1, high), (low, middle));
    }
    low
}

/// For each atom, how many of the bounds are below its key. They are in order, and there is at least one.
///
/// Several searches advance together, without branches, so that their loads overlap.
pub fn counts_below<T: Copy + Sync>(
    bounds: &[i64],
    atoms: &[T],
    key: impl Fn(T) -> i64 + Sync + Copy,
) -> Result<Buffer<i64>> {
    const LANES: usize = 16;
    const FEW: usize = 4;
    if few::are_few(bounds.len(), atoms.len()) {
        let counts = output::on_stack::<{ few::MOST_SOUGHT }, _, _>(
            |out| out.extend(atoms.iter().map(|&atom| key(atom))),
            |keys| {
                output::build_alone(keys.len(), |out| {
                    few::counts_below(bounds, keys, out);
                    true
                })
            },
        );
        return Ok(counts?.expect("there is a count for each key"));
    }
    if bounds.len() <= FEW {
        let bounds: [i64; FEW] = std::array::from_fn(|index| bounds.get(index).copied().unwrap_or(i64::MAX));
        return map(atoms, move |atom| bounds.iter().map(|&bound| i64::from(bound < key(atom))).sum());
    }
    build_sure(atoms.len(), TASK / 4, &|range, output| {
        for group in atoms[range].chunks(LANES) {
            let (mut keys, mut lows, mut length) = ([0; LANES], [0; LANES], bounds.len());
            keys.iter_mut().zip(group).for_each(|(slot, &atom)| *slot = key(atom));
            while length > 1 {
                let half = length / 2;
                for (low, &key) in lows.iter_mut().zip(&keys) {
                    *low = std::hint::select_unpredictable(bounds[*low + half - 1] < key, *low + half, *low);
                }
                length -= half;
            }
            output.extend(lows.iter().zip(&keys).map(|(&low, &key)| low as i64 + i64::from(bounds[low] < key)));
        }
    })
}
