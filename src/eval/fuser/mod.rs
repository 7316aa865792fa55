//! The fuser: it follows code with views in place of nouns, and so turns a run of it into one kernel program.
//!
//! | When | What becomes a program | Where |
//! |---|---|---|
//! | A train, a composition or a definition meets many cells | Its code for one cell. | [`cells`] |
//! | The machine meets a large array | As many instructions ahead as can be followed. | [`ahead`] |
//!
//! So `(- +/ % #)"1` and `+/ *: x - 1 |. y` are fast with no rule for either. [`tracer`] splits arguments at a verb's
//! ranks, [`follow`] goes through its code, [`modifiers`] has the derived verbs that have none, and [`primitives`] turns
//! selections into index maps. Code that cannot be followed, or whose program is in doubt, is left to the machine,
//! and is tried ever more seldom.

mod ahead;
mod atoms;
mod cells;
mod choice;
mod complex;
mod follow;
mod items;
mod modifiers;
mod primitives;
mod tracer;

pub(super) use ahead::run_ahead;
pub(super) use atoms::on_short_arrays;
pub use cells::{on_cells, on_tiles};

use super::{Id, Verb};
use crate::array::Noun;

/// From this many atoms, an intermediate array no longer stays in the nearer caches.
pub(super) const LARGE: usize = 1 << 15;

/// Whether a run of fused code could begin with this verb.
pub(super) fn may_start(verb: &Verb, has_x: bool) -> bool {
    match verb.as_primitive() {
        Some(_) if has_x && verb.dyadic_operation().is_some() => true,
        Some(_) if !has_x && verb.monadic_operation().is_some() => true,
        Some(primitive) => {
            matches!(
                primitive.id,
                Some(Id::Drop | Id::Take | Id::Curtail | Id::Reverse | Id::Transpose | Id::Imaginary)
            ) || (has_x && verb.is(Id::Laminate))
        }
        None => has_x || verb.inserted().is_none(),
    }
}

/// Whether the result may be large. A derived dyad may be a table.
#[inline(always)]
pub(super) fn is_large(verb: &Verb, x: Option<&Noun>, y: &Noun) -> bool {
    let (x, y) = (x.map_or(1, Noun::count), y.count());
    x.saturating_mul(y) >= LARGE && (x.max(y) >= LARGE || verb.as_primitive().is_none())
}
