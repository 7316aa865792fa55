//! Verbs. Each has a *form*, which is how it is written, and an *action*, which is what it does.

mod action;
mod cells;
mod compiled;
mod form;
mod named;
mod pairing;
pub mod rank;
mod train;

pub use action::{Action, Reach, Side, no_dyad, no_monad};
pub use cells::{Cells, empty_frame};
pub use form::Form;
pub use pairing::Pairing;
pub use rank::{INFINITE, Rank, Ranks};

use super::Interpreter;
use crate::array::Noun;
use crate::error::Result;
use crate::eval::fuser;
use crate::kernel::operation::{Dyadic, Monadic};
use std::rc::Rc;

#[derive(Clone)]
pub struct Verb(Rc<Node>);

struct Node {
    form: Form,
    /// What `b. 0` reports.
    ranks: Ranks,
    /// The cells that the action takes. They differ from `ranks` where it runs its own frame.
    cell_ranks: Ranks,
    /// The most axes in an argument that is one cell: for the monad, and for the left and right of the dyad.
    most_axes: [u8; 3],
    /// Whether `$:` occurs in the form, so that applying the verb must note what `$:` means.
    mentions_self: bool,
    /// Whether it is a train or composition, which may be fused.
    is_composite: bool,
    reach: Reach,
    depth: u32,
    compiled: compiled::Compiled,
    action: Box<dyn Action>,
}

impl Verb {
    pub fn new(form: Form, ranks: Ranks, action: Box<dyn Action>) -> Self {
        let cell_ranks = action.cell_ranks(ranks);
        Self(Rc::new(Node {
            ranks,
            cell_ranks,
            most_axes: [cell_ranks.monad, cell_ranks.left, cell_ranks.right].map(|rank| rank.max(0) as u8),
            mentions_self: form.mentions_self() || action.mentions_self(),
            is_composite: form.is_composite(),
            reach: action.reach().unwrap_or_else(|| form.reach()),
            depth: form.depth(),
            compiled: compiled::Compiled::new(&form),
            form,
            action,
        }))
    }

    #[inline]
    pub fn form(&self) -> &Form {
        &self.0.form
    }

    #[inline]
    pub fn ranks(&self) -> Ranks {
        self.0.ranks
    }

    #[inline]
    pub fn action(&self) -> &dyn Action {
        &*self.0.action
    }

    /// The ranks at which the engine splits arguments for this verb. They may be negative.
    pub fn cell_ranks(&self) -> Ranks {
        self.0.cell_ranks
    }

    /// The kernel's operation for this verb's dyad, if it is atomic and has one.
    #[inline]
    pub fn dyadic_operation(&self) -> Option<Dyadic> {
        self.action().record()?.atomic_dyad()?.operation
    }

    #[inline]
    pub fn monadic_operation(&self) -> Option<Monadic> {
        self.action().record()?.atomic_monad()?.operation
    }

    pub fn is_same(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    /// How deeply verbs nest in this one's form.
    pub fn depth(&self) -> u32 {
        self.0.depth
    }

    pub fn mentions_self(&self) -> bool {
        self.0.mentions_self
    }

    #[inline]
    pub fn reach(&self) -> Reach {
        self.0.reach
    }

    /// The most axes that x and y may have, and each be one cell.
    #[inline(always)]
    pub fn most_axes(&self, has_x: bool) -> [u8; 2] {
        let [monad, left, right] = self.0.most_axes;
        [left, if has_x { right } else { monad }]
    }

    /// Whether the arguments have no frame at this verb's ranks.
    #[inline(always)]
    pub fn takes_whole(&self, x: Option<&Noun>, y: &Noun) -> bool {
        let [left, right] = self.most_axes(x.is_some());
        x.is_none_or(|x| x.rank() <= left.into()) && y.rank() <= right.into()
    }

    #[inline]
    pub fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        if self.takes_whole(None, &y) { self.on_cell(j, y) } else { self.on_frame(j, y) }
    }

    #[inline]
    pub fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        if self.takes_whole(Some(&x), &y) { self.on_cells(j, x, y) } else { self.on_frames(j, x, y) }
    }

    /// Kept apart, so that a call on one cell makes no room for a plan.
    #[inline(never)]
    fn on_frame(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        fuser::on_short_arrays(j, self, None, &y).map_or_else(|| Cells::whole(&y).apply(j, self), Ok)
    }

    #[inline(never)]
    fn on_frames(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        fuser::on_short_arrays(j, self, Some(&x), &y).map_or_else(|| Pairing::whole(&x, &y).apply(j, self), Ok)
    }

    #[inline(always)]
    fn on_cell(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        if self.0.compiled.is_bypassed(false) { self.0.action.monad(j, y) } else { self.derived_monad(j, y) }
    }

    #[inline(always)]
    fn on_cells(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        if self.0.compiled.is_bypassed(true) { self.0.action.dyad(j, x, y) } else { self.derived_dyad(j, x, y) }
    }

    /// The dyad if there is an x, and otherwise the monad.
    #[inline(always)]
    pub fn apply(&self, j: &mut Interpreter, x: Option<Noun>, y: Noun) -> Result<Noun> {
        match x {
            Some(x) => self.dyad(j, x, y),
            None => self.monad(j, y),
        }
    }

    /// Runs `work` with this verb as the one that `$:` stands for, as a sentence or a name does.
    #[inline]
    pub fn as_self<T>(&self, j: &mut Interpreter, work: impl FnOnce(&mut Interpreter) -> T) -> T {
        let outer = self.0.mentions_self.then(|| j.recursion.replace(self.clone()));
        let result = work(j);
        if let Some(outer) = outer {
            j.recursion = outer;
        }
        result
    }
}
