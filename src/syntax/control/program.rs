//! What a definition's body compiles to. A jump's target is the index of an instruction.

use crate::error::Span;
use std::ops::Range;

/// One step of a definition. A *test* is the value of the last sentence in a test block.
#[derive(Clone, Debug)]
pub enum Operation {
    /// Runs these words. Their value is the definition's result so far.
    Run(Range<usize>),
    /// Runs these words for a test.
    Test(Range<usize>),
    Jump(usize),
    JumpUnlessTest(usize),
    /// Keeps the test in a store, as the items of a `for.` or the subject of a `select.`
    Keep {
        store: usize,
    },
    /// Moves to the next item in a store, or leaves the loop.
    NextItem {
        store: usize,
        name: Option<Span>,
        exit: usize,
    },
    JumpUnlessCase {
        store: usize,
        otherwise: usize,
    },
    Assert,
    Return,
    Throw,
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub operation: Operation,
    pub span: Span,
    /// Where to go on an error.
    pub catch: Option<usize>,
    /// Where to go when a verb that was called throws.
    pub catch_throw: Option<usize>,
    /// Whether there is a `catch.` around it. A `catchd.` lets the debugger have the error.
    pub catches_while_debugging: bool,
}

pub struct Program {
    pub instructions: Vec<Instruction>,
    /// A *store* holds what a `for.` or `select.` is working through. Each has its own.
    pub store_count: usize,
}
