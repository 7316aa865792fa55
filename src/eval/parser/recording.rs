//! A sentence as the steps that its parse took.

use super::machine::Entry;
use crate::error::Span;
use crate::eval::names::{Name, Reference, Scope};
use crate::eval::{Modifier, Part, Ranks, Value};
use crate::kernel::operation::{Dyadic, Monadic};

pub(super) const MOST_TEMPORARIES: usize = 24;

#[derive(Clone, Default)]
pub(super) enum Operand {
    #[default]
    Previous,
    Local(usize),
    Temporary(usize),
    Constant(Value),
}

impl Operand {
    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Previous, Self::Previous) => true,
            (Self::Local(this), Self::Local(that)) | (Self::Temporary(this), Self::Temporary(that)) => this == that,
            (Self::Constant(Value::Noun(this)), Self::Constant(Value::Noun(that))) => {
                this.as_number() == that.as_number()
            }
            _ => false,
        }
    }
}

pub(super) enum Expected {
    /// A verb of these ranks, or no value at all if they are infinite.
    Verb(Ranks),
    Modifier(Modifier),
}

#[repr(u8)]
pub(super) enum Step {
    /// With an operation, two atoms are computed on the spot. With a target, the result is about to be assigned.
    Dyad {
        operation: Option<Dyadic>,
        x: Operand,
        verb: Operand,
        y: Operand,
        target: Option<(Reference, Scope)>,
    },
    Monad {
        operation: Option<Monadic>,
        verb: Operand,
        y: Operand,
        target: Option<(Reference, Scope)>,
    },
    /// Moves the previous result out of the next one's way.
    Save {
        to: usize,
    },
    /// Reads a name whose value counts, if it still has this part of speech.
    Fetch {
        reference: Reference,
        part: Part,
        to: usize,
        checkpoint: usize,
    },
    /// Guards a name that stays a name in the sentence.
    Expect {
        reference: Reference,
        expected: Expected,
        checkpoint: usize,
    },
    /// Applies a modifier or makes a train. The result must have this part of speech.
    Derive {
        operands: Vec<Operand>,
        part: Part,
        to: usize,
        checkpoint: usize,
    },
    AssignSlot {
        slot: usize,
        value: Operand,
    },
    Assign {
        name: Name,
        scope: Scope,
        value: Operand,
    },
    /// Two or more names that are known in advance, as in `'a b' =. y`.
    AssignItems {
        names: Vec<Name>,
        scope: Scope,
        value: Operand,
    },
    AssignSeveral {
        targets: Operand,
        scope: Scope,
        value: Operand,
    },
}

/// The parser's state at a guard, less the values that the replay holds.
pub(super) struct Checkpoint {
    pub unread: usize,
    pub stack: Vec<Entry>,
}

#[derive(Default)]
pub(super) struct Recording {
    /// The slots that must hold nouns when the sentence starts.
    pub local_nouns: Vec<usize>,
    pub steps: Vec<Step>,
    pub result: Operand,
    pub temporary_count: usize,
    pub checkpoints: Vec<Checkpoint>,
    /// For each step, the verb and the arguments to blame.
    pub places: Vec<(Span, [Option<Span>; 2])>,
}
