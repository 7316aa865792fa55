//! Marks where a pattern, which is not empty, begins in a list that is at least as long.
//!
//! - A short pattern: each of its atoms is compared with a whole block at once, until no place is left.
//! - A long pattern of bytes: `memmem`. After a match, only the next period needs comparing.

use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::output::{TASK, build_sure};
use crate::kernel::{interrupt, memory, simd};

pub fn in_bytes(pattern: &[u8], text: &[u8]) -> Result<Buffer<bool>> {
    const SHORT: usize = 16;
    if pattern.len() <= SHORT {
        return by_blocks(pattern, text);
    }
    let (mut marks, finder) = (memory::filled(text.len(), false)?, memchr::memmem::Finder::new(pattern));
    let mut next = finder.find(text);
    while let Some(start) = next {
        interrupt::poll()?;
        marks[start] = true;
        next = finder.find(&text[start + 1..]).map(|gap| start + 1 + gap);
        if let Some(place) = next.as_mut().filter(|place| **place - start < pattern.len()) {
            let period = *place - start;
            while text[*place + pattern.len()..].starts_with(&pattern[pattern.len() - period..]) {
                marks[*place] = true;
                *place += period;
            }
        }
    }
    Ok(marks)
}

pub fn in_integers(pattern: &[i64], list: &[i64]) -> Result<Buffer<bool>> {
    by_blocks(pattern, list)
}

fn by_blocks<T: Copy + Eq + Sync>(pattern: &[T], list: &[T]) -> Result<Buffer<bool>> {
    const BLOCK: usize = 512;
    const FEW: usize = 32;
    if list.len() <= FEW {
        let mut marks = memory::filled(list.len(), false)?;
        for (mark, window) in marks.iter_mut().zip(list.windows(pattern.len())) {
            if window[0] == pattern[0] {
                *mark = window.iter().zip(pattern).all(|(x, y)| x == y);
            }
        }
        return Ok(marks);
    }
    let places = list.len() + 1 - pattern.len();
    build_sure(list.len(), 8 * TASK / size_of::<T>(), &|range, output| {
        simd::widest(
            #[inline(always)]
            || {
                for start in range.step_by(BLOCK) {
                    let mut marks = [false; BLOCK];
                    let live = &mut marks[..places.saturating_sub(start).min(BLOCK)];
                    live.fill(true);
                    for (offset, &wanted) in pattern.iter().enumerate() {
                        let mut any = false;
                        for (mark, &atom) in live.iter_mut().zip(list.get(start + offset..).unwrap_or_default()) {
                            *mark &= atom == wanted;
                            any |= *mark;
                        }
                        if !any {
                            break;
                        }
                    }
                    output.extend_from_slice(&marks);
                }
            },
        )
    })
}
