//! Register code: the one compiled form of definitions, sentences and tacit verbs.
//!
//! ```text
//! s =. s + f i { a       From      r8 ← i a
//!                        CallName  r8 ← f r8      stops if f is no longer a verb
//!                        Dyadic    s  ← s r8      stops if s is no longer a noun
//! ```
//!
//! A frame's first registers are the definition's locals. An instruction that stops has changed nothing,
//! and its [`Checkpoint`] says how the parser can take over.

mod backoff;
mod instruction;

pub use backoff::Backoff;
pub use instruction::{Instruction, Op, Operand, Search};

use super::names::{Reference, Target};
use super::parser::Token;
use super::{Interpreter, Value};
use crate::array::Noun;
use crate::error::{Result, Source, Span};
use std::rc::Rc;
use std::sync::Arc;

/// What a verb does with a choice that its code has no case for, given that choice, x and y.
pub type Fallback = Rc<dyn Fn(&mut Interpreter, Noun, Option<Noun>, Noun) -> Result<Noun>>;

#[derive(Default)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    /// For each instruction, what is seldom needed.
    pub notes: Vec<Note>,
    /// They have the type of registers, so that an operand may be either. The first is empty.
    pub constants: Vec<Option<Value>>,
    pub references: Vec<Reference>,
    pub fallbacks: Vec<Fallback>,
    pub first_temporary: usize,
    pub register_count: usize,
    /// The first instruction of each statement, and then the final return.
    pub starts: Vec<usize>,
    /// The text to blame for errors. A tacit verb has none.
    pub source: Option<Arc<Source>>,
    /// Whether it runs just once, and so can afford to note the arguments of each verb for a report.
    pub runs_once: bool,
    /// Whether it only applies atomic primitives to its arguments and to atoms.
    pub is_atomic: bool,
}

#[derive(Clone, Default)]
pub struct Note {
    pub statement: usize,
    pub focus: Span,
    pub arguments: [Option<Span>; 2],
    /// Whether the instruction's verb is the one at the focus, and not a part of it.
    pub is_whole_verb: bool,
    /// Whether it may read or change any local, as `".` can.
    pub reaches_locals: bool,
    pub checkpoint: Option<Rc<Checkpoint>>,
    pub target: Option<Target>,
    /// The registers that may be read from here on.
    pub live: Registers,
    pub fusion: Backoff,
}

/// The parser's state just before an instruction.
pub struct Checkpoint {
    pub unread: usize,
    pub stack: Vec<(Pending, Span)>,
}

/// Where to find a word of the parser's stack.
pub enum Pending {
    Token(Token),
    Register(usize),
    /// A name that the code has not read yet. Nothing since it was shifted can have changed it.
    Name(Reference),
    /// `m}`, which the code applies without deriving it.
    Amend(Box<Pending>),
}

/// A set of registers. Those beyond its bits are in every set, and so are never given up early.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Registers(u128);

impl Registers {
    pub fn below(count: usize) -> Self {
        Self(if count < u128::BITS as usize { (1 << count) - 1 } else { u128::MAX })
    }

    pub fn of(register: usize) -> Self {
        Self(if register < u128::BITS as usize { 1 << register } else { 0 })
    }

    pub fn contains(self, register: usize) -> bool {
        register >= u128::BITS as usize || self.0 >> register & 1 == 1
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl Code {
    #[inline(always)]
    pub fn constant(&self, operand: Operand) -> Option<&Value> {
        operand.is_constant().then(|| self.constants[operand.index()].as_ref())?
    }
}
