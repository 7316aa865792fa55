//! A composition of verbs as one program, run over a plan a block of cells at a time.
//!
//! Each step is an ordinary kernel loop over the whole block, so intermediates stay in cache and
//! the answers are those of the separate verbs. If any step is in doubt, the whole run gives up.
//!
//! - Long cells keep their layout, and the loops run *along* them.
//! - A program on atoms or short cells is *unrolled* to operations on single atoms, and the loops
//!   run *across* the cells.
//! - A program on *whole* arrays is cut into passes. Each is unrolled, and reads its inputs through index maps.

mod across;
mod along;
mod index_map;
mod mapped;
mod program;
mod registers;
mod unroll;
mod view;
mod whole;
mod worker;

pub use program::Program;
pub use view::View;

use super::numbers::{NumberVec, Numbers};
use super::plan::Plan;
use crate::error::Result;

impl Program {
    /// The atoms of `result` for each pair in the plan, unless they are in doubt.
    pub fn run(&self, result: &View, arguments: [Numbers; 2], plan: &Plan) -> Result<Option<NumberVec>> {
        let (plan, sizes) = (plan.merged(), [0, 1].map(|side| self.argument_size(side)));
        match across::is_faster(&plan, sizes, result.count()).then(|| self.unroll(result, &arguments)).flatten() {
            Some(unrolled) => unrolled.over_plan(arguments, sizes, plan),
            None => self.along(result, arguments, &plan),
        }
    }

    /// As [`Self::run`], for a y whose cells are tiles. `places` has the offset of each atom from a tile's corner.
    pub fn run_on_tiles(&self, result: &View, y: Numbers, places: &[usize], plan: &Plan) -> Result<Option<NumberVec>> {
        self.unroll(result, &[y, y]).map_or(Ok(None), |unrolled| unrolled.over_tiles(y, places, &plan.merged()))
    }
}
