//! A composition of verbs as one program, run over a plan a block of cells at a time.
//!
//! Each step is an ordinary kernel loop over the whole block, so intermediates stay in cache and
//! the answers are those of the separate verbs. If any step is in doubt, the whole run gives up.
//!
//! - Long cells keep their layout, and the loops run *along* them.
//! - A program on atoms or short cells is *unrolled* to operations on single atoms, and the loops
//!   run *across* the cells.

mod across;
mod along;
mod program;
mod unroll;
mod view;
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
}
