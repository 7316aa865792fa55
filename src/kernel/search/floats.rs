//! Searching floats within a tolerance. Sorting them brings those that match together.
//!
//! - Each cluster of floats that match one another takes one word, and the words are searched.
//! - Where matches form a chain, there are no such words, and each float is sought among its neighbours.

use super::{End, words};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::output::build_sure;
use crate::kernel::tolerance::Tolerance;
use crate::kernel::{interrupt, memory, sort};

/// The words for each list. There are none if a float matches two that do not match each other.
pub fn words(lists: &[&[f64]], tolerance: Tolerance) -> Result<Option<Buffer<Buffer<i64>>>> {
    let mut all = memory::try_collect(lists.iter().map(|list| sort::float_keys(list)))?;
    if tolerance == Tolerance::EXACT {
        return Ok(Some(all));
    }
    let mut sorted = Buffer::reserve(all.iter().map(|keys| keys.len()).sum())?;
    all.iter().try_for_each(|keys| memory::append(&mut sorted, keys))?;
    sort::in_place(&mut sorted)?;
    let Some([aliases, originals]) = aliases(&sorted, tolerance)? else { return Ok(None) };
    for keys in all.iter_mut().filter(|_| !aliases.is_empty()) {
        let positions = words::positions(&aliases, keys, End::First)?;
        for (key, position) in keys.iter_mut().zip(positions) {
            *key = originals.get(position as usize).copied().unwrap_or(*key);
        }
    }
    Ok(Some(all))
}

/// Where each float of y is in x, or the length of x.
pub fn positions(x: &[f64], y: &[f64], end: End, tolerance: Tolerance) -> Result<Buffer<i64>> {
    const TASK: usize = 256;
    let keys = sort::float_keys(x)?;
    let mut sorted =
        memory::collect(sort::grade(&keys, sort::Direction::Up)?.iter().map(|&at| (keys[at as usize], at)))?;
    let better = |x: i64, y: i64| if end == End::First { x.min(y) } else { x.max(y) };
    sorted.retain(|later, kept| {
        let repeated = kept.filter(|kept| kept.0 == later.0);
        repeated.map(|kept| kept.1 = better(kept.1, later.1)).is_none()
    });
    build_sure(y.len(), TASK, &|range, output| {
        output.extend(y[range].iter().map(|&sought| {
            let key = sort::float_key(sought);
            let matches = |&&(other, _): &&(i64, i64)| other == key || tolerance.equal(sort::key_float(other), sought);
            let (below, above) = sorted.split_at(sorted.partition_point(|&(other, _)| other < key));
            let neighbours = below.iter().rev().take_while(matches).chain(above.iter().take_while(matches));
            neighbours.map(|&(_, index)| index).reduce(better).unwrap_or(x.len() as i64)
        }));
    })
}

/// The keys that are not the least of their cluster, and for each the one that is.
fn aliases(sorted: &[i64], tolerance: Tolerance) -> Result<Option<[Buffer<i64>; 2]>> {
    let matches = |x, y| tolerance.equal(sort::key_float(x), sort::key_float(y));
    let reach = (tolerance.0 * (1u64 << 54) as f64) as u64 + 1;
    let (mut aliases, mut originals) = (Buffer::new(), Buffer::new());
    for (&before, &key) in sorted.iter().zip(sorted.iter().skip(1)) {
        interrupt::poll()?;
        // The subtraction wraps for equal keys, so one test passes over those and distant ones.
        if key.abs_diff(before).wrapping_sub(1) >= reach || !matches(before, key) {
            continue;
        }
        let original = originals.last().copied().filter(|_| aliases.last() == Some(&before)).unwrap_or(before);
        if !matches(original, key) {
            return Ok(None);
        }
        for (list, key) in [(&mut aliases, key), (&mut originals, original)] {
            list.grow(1)?;
            list.push(key);
        }
    }
    Ok(Some([aliases, originals]))
}
