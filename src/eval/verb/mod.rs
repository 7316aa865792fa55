//! Verbs. Each has a *form*, which is how it is written, and an *action*, which is what it does.

mod action;
mod cells;
mod form;
mod formulas;
mod named;
mod pairing;
pub mod rank;
mod train;

pub use action::{Action, Side, no_dyad, no_monad};
pub use cells::{Cells, empty_frame};
pub use form::Form;
pub use pairing::Pairing;
pub use rank::{INFINITE, Rank, Ranks};

use super::Interpreter;
use crate::array::Noun;
use crate::error::Result;
use crate::kernel::operation::{Dyadic, Monadic};
use crate::kernel::{stack, tuning};
use std::rc::Rc;

#[derive(Clone)]
pub struct Verb(Rc<Node>);

struct Node {
    form: Form,
    /// What `b. 0` reports.
    ranks: Ranks,
    /// The cells that the action takes. They differ from `ranks` where it runs its own frame.
    cell_ranks: Ranks,
    /// Whether `$:` occurs in the form, so that applying the verb must note what `$:` means.
    mentions_self: bool,
    /// Whether it is a train or composition, which may be lifted as one.
    is_composite: bool,
    /// Whether it is more than a primitive or a name, and so gains from a formula.
    is_derived: bool,
    depth: u32,
    formulas: formulas::Formulas,
    action: Box<dyn Action>,
}

/// From this many atoms, a composition's intermediates are worth keeping in cache.
pub const LARGE: usize = 1 << 16;
/// With fewer cells than this, a loop over them ends before a verb could be lifted.
const FEWEST_LIFTED: usize = 16;

impl Verb {
    pub fn new(form: Form, ranks: Ranks, action: Box<dyn Action>) -> Self {
        Self(Rc::new(Node {
            ranks,
            cell_ranks: action.cell_ranks(ranks),
            mentions_self: form.mentions_self() || action.mentions_self(),
            is_composite: form.is_composite(),
            is_derived: !matches!(form, Form::Primitive(_) | Form::Name(_)),
            depth: form.depth(),
            formulas: formulas::Formulas::new(),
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

    pub fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        self.monad_inlined(j, y)
    }

    pub fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        self.dyad_inlined(j, x, y)
    }

    /// For trains and loops, where a call site of its own is predicted better.
    #[inline(always)]
    pub fn monad_inlined(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        stack::check()?;
        if y.count() >= LARGE
            && let Some(result) = self.lift_whole(j, None, &y)?
        {
            return Ok(result);
        }
        if rank::is_one_cell(self.0.cell_ranks.monad, &y) {
            self.on_cell(j, y)
        } else {
            Cells::whole(&y).apply(j, self)
        }
    }

    #[inline(always)]
    pub fn dyad_inlined(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        stack::check()?;
        if x.count().max(y.count()) >= LARGE
            && let Some(result) = self.lift_whole(j, Some(&x), &y)?
        {
            return Ok(result);
        }
        if rank::is_one_cell(self.0.cell_ranks.left, &x) && rank::is_one_cell(self.0.cell_ranks.right, &y) {
            self.on_cells(j, x, y)
        } else {
            Pairing::whole(&x, &y).apply(j, self)
        }
    }

    #[inline(always)]
    fn on_cell(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        match &self.0.form {
            // A direct call is predicted better than one through the action.
            Form::Primitive(primitive) => primitive.monad(j, y),
            _ => self.on_numbers(j, None, &y).map_or_else(|| self.0.action.monad(j, y), Ok),
        }
    }

    #[inline(always)]
    fn on_cells(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        match &self.0.form {
            Form::Primitive(primitive) => primitive.dyad(j, x, y),
            _ => self.on_numbers(j, Some(&x), &y).map_or_else(|| self.0.action.dyad(j, x, y), Ok),
        }
    }

    #[cold]
    fn lift_whole(&self, j: &mut Interpreter, x: Option<&Noun>, y: &Noun) -> Result<Option<Noun>> {
        if self.0.is_composite && tuning::fast_paths() { (j.vocabulary.lifting.whole)(j, self, x, y) } else { Ok(None) }
    }

    /// The dyad if there is an x, and otherwise the monad.
    #[inline]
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
