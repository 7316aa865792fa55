//! The innermost loop of a large product, which keeps a tile of sums in vector registers.

use crate::kernel::simd;
#[cfg(target_arch = "x86_64")]
use crate::kernel::simd::Level;
#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

/// The rows in a tile. With two vectors in each, twelve sums hide the delay of the multipliers.
pub const ROWS: usize = 6;
/// The columns in a panel of y. A tile spans one panel, or two.
pub const PANEL: usize = 8;
/// With fewer terms in a sum, a tile is done before anything that is fetched ahead could arrive.
pub const FEWEST_TO_FETCH: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Store {
    Replace,
    Add,
    Subtract,
}

/// Where the terms of one tile come from.
pub struct Terms {
    pub depth: usize,
    /// The first atom of each row of x.
    pub rows: [*const f64; ROWS],
    /// The distance between the atoms of a row.
    pub step: usize,
    /// Each panel is `depth` rows of [`PANEL`] atoms, and the next follows at once.
    pub panels: *const f64,
}

#[derive(Clone, Copy)]
pub struct Tiler {
    pub columns: usize,
    /// Stores a tile at the pointer, with its rows the given distance apart.
    ///
    /// # Safety
    /// The terms and the whole tile must be in bounds, and the tile initialised unless it is replaced.
    pub multiply: unsafe fn(&Terms, *mut f64, usize, Store),
}

impl Tiler {
    pub fn fastest() -> Self {
        #[cfg(target_arch = "x86_64")]
        if simd::has(Level::Avx512) {
            return Self { columns: 2 * PANEL, multiply: with_avx512 };
        } else if simd::has(Level::Avx2) {
            return Self { columns: PANEL, multiply: with_avx2 };
        }
        Self { columns: PANEL, multiply: portably }
    }
}

/// Defines [`Tiler::multiply`] from the operations on one type of vector.
macro_rules! tiler {
    ($(#[$attribute:meta])* $name:ident, $lanes:literal lanes, $splat:expr, $multiply_add:expr) => {
        $(#[$attribute])*
        unsafe fn $name(terms: &Terms, tile: *mut f64, row_stride: usize, store: Store) {
            let &Terms { depth, rows, step, panels } = terms;
            let second = if $lanes == PANEL { depth * PANEL } else { $lanes };
            let mut sums = [[$splat(0.0); 2]; ROWS];
            // SAFETY: the caller vouches for the bounds.
            unsafe {
                // The tile is seldom in cache, and can arrive while the sums are made.
                for row in (0..ROWS).filter(|_| depth >= FEWEST_TO_FETCH) {
                    simd::prefetch_address(tile.add(row * row_stride).cast());
                    simd::prefetch_address(tile.add(row * row_stride + 2 * $lanes - 1).cast());
                }
                for at in 0..depth {
                    let y = [read(panels.add(at * PANEL)), read(panels.add(at * PANEL + second))];
                    for row in 0..ROWS {
                        let x = $splat(*rows[row].add(at * step));
                        sums[row] = [$multiply_add(x, y[0], sums[row][0]), $multiply_add(x, y[1], sums[row][1])];
                    }
                }
                let sign = $splat(if store == Store::Subtract { -1.0 } else { 1.0 });
                for row in 0..ROWS {
                    for half in 0..2 {
                        let (place, sum) = (tile.add(row * row_stride + half * $lanes), sums[row][half]);
                        write(place, if store == Store::Replace { sum } else { $multiply_add(sum, sign, read(place)) });
                    }
                }
            }
        }
    };
}

#[inline(always)]
unsafe fn read<Vector>(place: *const f64) -> Vector {
    // SAFETY: the caller vouches for a vector of floats there.
    unsafe { place.cast::<Vector>().read_unaligned() }
}

#[inline(always)]
unsafe fn write<Vector>(place: *mut f64, vector: Vector) {
    // SAFETY: the caller vouches for the room.
    unsafe { place.cast::<Vector>().write_unaligned(vector) }
}

#[inline(always)]
fn multiply_add(x: [f64; 4], y: [f64; 4], z: [f64; 4]) -> [f64; 4] {
    // Elsewhere a fused operation may be a call to a library.
    let is_fused = cfg!(any(target_arch = "aarch64", target_feature = "fma"));
    std::array::from_fn(|lane| if is_fused { x[lane].mul_add(y[lane], z[lane]) } else { x[lane] * y[lane] + z[lane] })
}

tiler!(portably, 4 lanes, |atom: f64| [atom; 4], multiply_add);
#[cfg(target_arch = "x86_64")]
tiler!(#[target_feature(enable = "avx2,fma")] with_avx2, 4 lanes, _mm256_set1_pd, _mm256_fmadd_pd);
#[cfg(target_arch = "x86_64")]
tiler!(#[target_feature(enable = "avx512f")] with_avx512, 8 lanes, _mm512_set1_pd, _mm512_fmadd_pd);
