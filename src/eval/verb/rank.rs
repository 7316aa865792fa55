//! Ranks: how an argument splits into a frame of cells.

use crate::array::shape::MOST_AXES;

/// The rank of a verb's cells. A negative rank counts the axes of the frame instead.
pub type Rank = i8;
pub const INFINITE: Rank = MOST_AXES as Rank;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ranks {
    pub monad: Rank,
    pub left: Rank,
    pub right: Rank,
}

impl Ranks {
    pub const INFINITE: Self = Self::all(INFINITE);

    pub const fn new(monad: Rank, left: Rank, right: Rank) -> Self {
        Self { monad, left, right }
    }

    pub const fn all(rank: Rank) -> Self {
        Self::new(rank, rank, rank)
    }

    /// The ranks as other verbs see them: a negative one shows as infinite.
    pub fn reported(self) -> Self {
        let report = |rank| if rank < 0 { INFINITE } else { rank };
        Self::new(report(self.monad), report(self.left), report(self.right))
    }
}

/// The number of axes in the frame, when a noun with `axes` axes is split at `rank`.
#[inline]
pub fn frame_rank(rank: Rank, axes: usize) -> usize {
    if rank < 0 { axes.min(rank.unsigned_abs().into()) } else { axes.saturating_sub(rank as usize) }
}
