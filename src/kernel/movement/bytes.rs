//! Copying bytes. For a short run a call to `memcpy` costs more than the copy, so its two ends are moved
//! instead, in two moves of a fixed size that between them cover it.

use crate::kernel::memory;
use std::mem::MaybeUninit;

/// Evaluates `$short` with `$END` as the size of the ends, or `$long` if there are too many bytes. There are some.
macro_rules! by_length {
    ($bytes:expr, $END:ident => $short:expr, $long:expr) => {
        by_length!($bytes, $END => $short, $long; 1 = 1, 2..4 = 2, 4..8 = 4, 8..=16 = 8, 17..=32 = 16, 33..=64 = 32, 65..=128 = 64)
    };
    ($bytes:expr, $END:ident => $short:expr, $long:expr; $($lengths:pat = $end:literal),+) => {
        match $bytes {
            $($lengths => {
                const $END: usize = $end;
                $short
            })+
            _ => $long,
        }
    };
}

/// # Safety
/// As for `copy_nonoverlapping`, and the bytes are from `END` to twice that.
#[inline(always)]
unsafe fn copy_ends<const END: usize>(from: *const u8, to: *mut u8, bytes: usize) {
    // SAFETY: both ends lie within the bytes.
    unsafe {
        to.copy_from_nonoverlapping(from, END);
        to.add(bytes - END).copy_from_nonoverlapping(from.add(bytes - END), END);
    }
}

/// # Safety
/// As for `copy_nonoverlapping`.
#[inline(always)]
unsafe fn copy_long(from: *const u8, mut to: *mut u8, bytes: usize) {
    // SAFETY: the pieces are the caller's bytes, in order.
    unsafe {
        memory::in_pieces(std::slice::from_raw_parts(from.cast::<MaybeUninit<u8>>(), bytes), |piece| {
            to.copy_from_nonoverlapping(piece.as_ptr().cast(), piece.len());
            to = to.add(piece.len());
        });
    }
}

/// # Safety
/// As for `copy_nonoverlapping`.
#[inline(always)]
pub unsafe fn copy_bytes(from: *const u8, to: *mut u8, bytes: usize) {
    // SAFETY: the caller vouches for the bytes.
    unsafe {
        match bytes {
            0 => {}
            1..4 => [0, bytes / 2, bytes - 1]
                .into_iter()
                .for_each(|at| to.add(at).copy_from_nonoverlapping(from.add(at), 1)),
            4..8 => copy_ends::<4>(from, to, bytes),
            8..=16 => copy_ends::<8>(from, to, bytes),
            17..=32 => copy_ends::<16>(from, to, bytes),
            33..=1024 => to.copy_from_nonoverlapping(from, bytes),
            _ => copy_rows(from, 0, to, 0, bytes, 1),
        }
    }
}

/// Copies a run of bytes from each of some evenly spaced rows.
///
/// # Safety
/// As for `copy_nonoverlapping`, in each row.
#[inline(never)]
pub unsafe fn copy_rows(from: *const u8, from_stride: usize, to: *mut u8, to_stride: usize, bytes: usize, rows: usize) {
    if bytes == 0 {
        return;
    }
    // SAFETY: the caller vouches for each row.
    unsafe {
        let rows = (0..rows).map(|row| (from.add(row * from_stride), to.add(row * to_stride)));
        by_length!(bytes, END => rows.for_each(|(from, to)| copy_ends::<END>(from, to, bytes)), {
            rows.for_each(|(from, to)| copy_long(from, to, bytes));
        });
    }
}
