//! From two shapes to the paper's minimal rank chain: a pure function, with no arrays in sight.

use super::diagram::spelled;
use crate::array::Shape;
use crate::error::{Class, Fact, Result};
use crate::eval::Rank;
use crate::eval::verb::rank::frame_rank;
use smallvec::SmallVec;

/// `x u Broadcastly y` is `(shapes[0] ($,) x) u"ranks[0]"ranks[1]… shapes[1] ($,) y`.
#[derive(Debug, PartialEq)]
pub struct Chain {
    /// The shapes of x and y without the axes that stretch.
    pub shapes: [Shape; 2],
    /// The left and right rank of each `"`, innermost first.
    pub ranks: SmallVec<[[Rank; 2]; 4]>,
}

impl Chain {
    /// The chain for a verb of these dyadic ranks, or `length error` if the frames cannot broadcast.
    pub fn new(shapes: [&[usize]; 2], verb_ranks: [Rank; 2]) -> Result<Self> {
        let frame_ranks = [0, 1].map(|side| frame_rank(verb_ranks[side], shapes[side].len()));
        // The shapes grow leftwards from the cells, so they are built in reverse.
        let mut kept: [Shape; 2] = [0, 1].map(|side| shapes[side][frame_ranks[side]..].iter().rev().copied().collect());
        let mut ranks = SmallVec::new();
        let mut add_rank = |kept: &[Shape; 2]| {
            let pair = [kept[0].len() as Rank, kept[1].len() as Rank];
            if pair != verb_ranks && ranks.last() != Some(&pair) {
                ranks.push(pair);
            }
        };
        add_rank(&kept);
        let mut stretched_before = None;
        for from_end in 0..frame_ranks[0].max(frame_ranks[1]) {
            // The shorter frame is padded with leading 1s.
            let lengths =
                [0, 1].map(|side| frame_ranks[side].checked_sub(from_end + 1).map_or(1, |axis| shapes[side][axis]));
            let stretched = match lengths {
                [x, y] if x == y => None,
                [1, _] => Some(0),
                [_, 1] => Some(1),
                _ => {
                    return Err(Class::Length.with(Fact::BroadcastClash { shapes: shapes.map(Vec::from), frame_ranks }));
                }
            };
            // One rank serves each maximal block of axes that stretch on the same side.
            if stretched.is_some() && stretched != stretched_before {
                add_rank(&kept);
            }
            stretched_before = stretched;
            (0..2).filter(|&side| stretched != Some(side)).for_each(|side| kept[side].push(lengths[side]));
        }
        kept.iter_mut().for_each(|shape| shape.reverse());
        Ok(Self { shapes: kept, ranks })
    }

    /// A verb with the chain after it, such as `+"2 1"2 2`.
    pub fn verb(&self, u: &str) -> String {
        self.ranks.iter().fold(u.to_owned(), |verb, [left, right]| format!("{verb}\"{left} {right}"))
    }

    /// The whole sentence, for an x and a y of these shapes.
    pub fn sentence(&self, u: &str, shapes: [&[usize]; 2]) -> String {
        let argument = |side: usize, name: &str| match &self.shapes[side][..] {
            kept if kept == shapes[side] => name.to_owned(),
            [] => format!("('' ($,) {name})"),
            kept => format!("({} ($,) {name})", spelled(kept)),
        };
        format!("{} {} {}", argument(0, "x"), self.verb(u), argument(1, "y"))
    }
}

/// Whether a verb of these ranks takes whole arrays, so that there is nothing to broadcast.
pub fn lacks_frames(shapes: [&[usize]; 2], verb_ranks: [Rank; 2]) -> bool {
    (0..2).all(|side| frame_rank(verb_ranks[side], shapes[side].len()) == 0)
        && !shapes.iter().all(|shape| shape.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_papers_example_needs_two_ranks() {
        let shapes: [&[usize]; 2] = [&[5, 4, 1, 3, 2], &[6, 3, 1]];
        let chain = Chain::new(shapes, [0, 0]).unwrap();
        assert_eq!(chain.sentence("u", shapes), r#"(5 4 3 2 ($,) x) u"2 1"2 2 (6 3 ($,) y)"#);
    }

    #[test]
    fn no_rank_repeats_that_of_the_verb() {
        assert!(Chain::new([&[4, 3], &[3]], [1, 1]).unwrap().ranks.is_empty());
    }
}
