//! Products of booleans, with the rows of y packed into bits, and counts of matching bytes.

use super::Sizes;
use crate::error::Result;
use crate::kernel::memory::{self, Buffer};
use crate::kernel::operation::Dyadic;
use crate::kernel::output::{self, TASK};
use crate::kernel::simd;
use std::mem::take;

/// `+./ . *.` or `~:/ . *.`: each row of the result is the or, or the exclusive or, of the rows of y that x selects.
pub fn product(operation: Dyadic, x: &[bool], y: &[bool], sizes: Sizes) -> Result<Buffer<bool>> {
    let Sizes { rows, inner, columns } = sizes;
    let words = columns.div_ceil(64);
    let mut packed = Buffer::reserve(inner * words)?;
    y.chunks_exact(columns).for_each(|row| packed.extend(row.chunks(64).map(pack)));
    let band = (4 * TASK / (inner * words + columns)).max(1);
    let zeros = memory::filled(words, 0u64)?;
    output::build_sure(rows * columns, band * columns, &|atoms, out| {
        let mut sums = zeros.clone();
        for row in x[atoms.start / columns * inner..atoms.end / columns * inner].chunks_exact(inner) {
            sums.fill(0);
            for (group, mut selected) in row.chunks(64).map(pack).enumerate() {
                while selected != 0 {
                    let terms = &packed[(64 * group + selected.trailing_zeros() as usize) * words..][..words];
                    let pairs = sums.iter_mut().zip(terms);
                    match operation {
                        Dyadic::Or => pairs.for_each(|(sum, term)| *sum |= term),
                        _ => pairs.for_each(|(sum, term)| *sum ^= term),
                    }
                    selected &= selected - 1;
                }
            }
            for first in (0..columns).step_by(8) {
                out.push_bits(simd::unpack_bits((sums[first / 64] >> (first % 64)) as u8), (columns - first).min(8));
            }
        }
    })
}

/// Up to 64 booleans as bits, the first lowest.
#[inline]
fn pack(bits: &[bool]) -> u64 {
    let (groups, rest) = bytemuck::cast_slice::<bool, u8>(bits).as_chunks::<8>();
    let last = rest.iter().rfold(0, |word, &bit| word << 1 | u64::from(bit));
    groups.iter().rfold(last, |word, &group| word << 8 | simd::pack_bits(group))
}

/// The number of places where both are 1.
pub fn dot(x: &[bool], y: &[bool]) -> i64 {
    let in_block = |(x, y): (&[bool], &[bool])| x.iter().zip(y).fold(0u16, |count, (&x, &y)| count + u16::from(x & y));
    simd::widest(
        #[inline(always)]
        || x.chunks(TASK).zip(y.chunks(TASK)).map(in_block).map(i64::from).sum(),
    )
}

/// `+/ . =` on bytes. The counts for a stretch of the inner axis fit in bytes too, so the vectors are full.
pub fn matches(x: &[u8], y: &[u8], Sizes { rows, inner, columns }: Sizes) -> Result<Buffer<i64>> {
    const STRETCH: usize = u8::MAX as usize;
    let (band, zeros) = ((16 * TASK / (inner * columns)).max(1), memory::filled(columns, 0u8)?);
    output::build_sure(rows * columns, band * columns, &|atoms, out| {
        let mut counts = zeros.clone();
        for row in x[atoms.start / columns * inner..atoms.end / columns * inner].chunks_exact(inner) {
            out.extend((0..columns).map(|_| 0));
            let totals = out.last_mut(columns);
            for (row, y) in row.chunks(STRETCH).zip(y.chunks(STRETCH * columns)) {
                simd::widest(
                    #[inline(always)]
                    || {
                        for (&atom, y) in row.iter().zip(y.chunks_exact(columns)) {
                            counts.iter_mut().zip(y).for_each(|(count, &other)| *count += u8::from(atom == other));
                        }
                        totals.iter_mut().zip(&mut counts).for_each(|(total, count)| *total += i64::from(take(count)));
                    },
                );
            }
        }
    })
}
