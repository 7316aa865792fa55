//! The positions of the ones in a list of booleans, eight at a time and without a branch.

use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::output::{TASK, build_sure};
use crate::kernel::{memory, simd};

/// For each byte, the positions of its set bits.
static POSITIONS: [[u8; 8]; 256] = {
    let (mut table, mut byte) = ([[0; 8]; 256], 0);
    while byte < 256 {
        let (mut bits, mut count) = (byte as u8, 0);
        while bits != 0 {
            table[byte][count] = bits.trailing_zeros() as u8;
            (bits, count) = (bits & (bits - 1), count + 1);
        }
        byte += 1;
    }
    table
};

/// The most groups of eight whose ones can be counted in a byte.
const BLOCK: usize = 248;

#[inline(always)]
fn count(block: &[bool]) -> usize {
    block.iter().fold(0u8, |count, &bit| count.wrapping_add(bit.into())).into()
}

pub fn indices(mask: &[bool]) -> Result<Buffer<i64>> {
    if mask.len() <= BLOCK {
        let (mut indices, mut ones) = (Buffer::with_capacity(mask.len()), 0);
        let slots = indices.spare_capacity_mut();
        // A short mask is usually one of frets, most of whose groups of eight have no ones.
        let (groups, rest) = bytemuck::cast_slice::<bool, u8>(mask).as_chunks::<8>();
        for (start, &group) in (0..).step_by(8).zip(groups) {
            let mut bytes = u64::from_le_bytes(group);
            while bytes != 0 {
                slots[ones].write(start + i64::from(bytes.trailing_zeros() / 8));
                (bytes, ones) = (bytes & (bytes - 1), ones + 1);
            }
        }
        for (index, &bit) in (8 * groups.len() as i64..).zip(rest) {
            slots[ones].write(index);
            ones += usize::from(bit);
        }
        // SAFETY: each slot was written before the count passed it.
        unsafe { indices.set_len(ones) };
        return Ok(indices);
    }
    // The number of ones before each block tells every task where to begin.
    let mut total = 0;
    let before = memory::collect(mask.chunks(BLOCK).map(|block| {
        let ones = count(block);
        total += ones;
        total - ones
    }))?;
    build_sure(total, TASK, &|range, output| {
        simd::widest(
            #[inline(always)]
            || {
                let mut found = [0; BLOCK + 8];
                let mut block = before.partition_point(|&ones| ones <= range.start) - 1;
                while before.get(block).is_some_and(|&ones| ones < range.end) {
                    if before.get(block + 1) != Some(&before[block]) {
                        let start = block * BLOCK;
                        let count = expand(&mask[start..mask.len().min(start + BLOCK)], start as i64, &mut found);
                        output.extend_from_slice(&found[range.start.saturating_sub(before[block])..count]);
                    }
                    block += 1;
                }
            },
        )
    })
}

#[inline(always)]
fn expand(block: &[bool], mut start: i64, found: &mut [i64; BLOCK + 8]) -> usize {
    let (groups, rest) = bytemuck::cast_slice::<bool, u8>(block).as_chunks::<8>();
    let mut count = 0;
    for &group in groups {
        let bits = simd::pack_bits(group);
        let slots = found[count..count + 8].iter_mut().zip(&POSITIONS[bits as usize]);
        slots.for_each(|(slot, &bit)| *slot = start + i64::from(bit));
        (count, start) = (count + bits.count_ones() as usize, start + 8);
    }
    for (index, &bit) in (start..).zip(rest) {
        found[count] = index;
        count += usize::from(bit);
    }
    count
}
