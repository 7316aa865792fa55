//! Instructions and their operands.

use crate::eval::names::Scope;
use crate::eval::{Part, Ranks};
use crate::kernel::operation::{Dyadic, Monadic};

#[derive(Clone, Copy)]
pub struct Instruction {
    pub op: Op,
    pub x: Operand,
    pub y: Operand,
    /// The verb, or a third argument.
    pub u: Operand,
    /// The register for the result.
    pub to: u32,
    pub jump: u32,
    /// Whether large arguments are a reason to try the fuser from here.
    pub may_fuse: bool,
    /// Whether the old value of `to` may be dropped first, so that an argument is left with one owner.
    pub frees_result: bool,
    /// Whether the note names the target of an assignment, whose array may be updated in place.
    pub has_target: bool,
}

/// A `u32` in a variant is an index into the code's references, unless the comment says otherwise.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub enum Op {
    /// The noun y.
    Copy,
    /// Any value y.
    Move,
    /// Stops unless y is a noun.
    Check,
    Clear,

    /// `x u y`, or `u y` if there is no x. The next four are the same, but first try a quick way for single atoms.
    Call,
    Monadic(Monadic),
    Dyadic(Dyadic),
    Tally,
    From,
    /// As `Call`, for a verb that `$:` may stand for.
    CallAsSelf,
    /// Stops unless the name is a verb, and applies it.
    CallName(u32),
    /// If the arguments have a frame, calls u and jumps. The code for one cell follows.
    CallIfFramed,
    /// `x u} y`, for a noun u.
    Amend,
    /// If the arguments are long, searches the results of `x u y` only as far as it must, and jumps.
    Search(Search),
    /// If u can give `(|: x) u y` without making the transpose, does so and jumps.
    CallOnTranspose,
    /// Gives u, x and y to the fallback with this index.
    Fallback(u32),
    /// Combines x, u and y, of which the last may be absent.
    Derive,

    /// Stops unless y has this part of speech.
    ExpectPart(Part),
    /// Stops unless the name has this part of speech, and reads it.
    Load(Part, u32),
    /// Stops unless the name is a verb of these ranks, and no cap. An undefined name has infinite ranks.
    ExpectRanks(Ranks, u32),
    /// Stops unless the name stands for u itself.
    ExpectSame(u32),
    Store(Scope, u32),
    /// Assigns y to the names that x spells.
    StoreSeveral(Scope),
    /// Checks that y can be shared among this many names.
    Unpack(u32),
    /// The item of y with this index, opened.
    Item(u32),

    Jump,
    /// A jump backwards, which polls for Ctrl-C.
    Repeat,
    /// Takes the test y, and jumps if it is false.
    JumpUnless,
    /// This many jumps follow. If y is the index of one it is taken, and otherwise they are all passed over.
    Switch(u32),
    /// Takes the test y into a store.
    Keep,
    /// Moves on in the store y, or jumps at its end. With an x, the item goes to `to` and its index to x.
    NextItem,
    /// Takes the test y, and jumps unless it matches the store x.
    JumpUnlessCase,
    Assert,
    Throw,
    AssignsLoopIndex,
    /// Stops, for the parser to run the statement's sentence.
    Parse,
    Return,
}

/// A question about a list of booleans that its first or last `sought` settles.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Search {
    First(bool),
    Last(bool),
    /// Whether there is one.
    Any(bool),
    /// Whether there is no 0.
    All,
}

/// A register or a constant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Operand(u32);

impl Operand {
    const CONSTANT: u32 = 1 << 31;
    const MOVES: u32 = 1 << 30;
    pub const NONE: Self = Self::constant(0);

    pub const fn constant(index: usize) -> Self {
        Self(index as u32 | Self::CONSTANT)
    }

    pub fn register(index: usize) -> Self {
        Self(index as u32)
    }

    /// The same register, at its last use.
    pub fn moving(self) -> Self {
        Self(self.0 | Self::MOVES)
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        (self.0 & (Self::MOVES - 1)) as usize
    }

    #[inline(always)]
    pub fn is_constant(self) -> bool {
        self.0 & Self::CONSTANT != 0
    }

    #[inline(always)]
    pub fn moves(self) -> bool {
        self.0 & Self::MOVES != 0
    }

    pub fn as_register(self) -> Option<usize> {
        (!self.is_constant()).then(|| self.index())
    }
}

impl Instruction {
    pub fn new(op: Op, x: Operand, u: Operand, y: Operand) -> Self {
        Self { op, x, y, u, to: 0, jump: 0, may_fuse: false, frees_result: false, has_target: false }
    }

    #[inline(always)]
    pub fn has_x(&self) -> bool {
        self.x != Operand::NONE
    }
}

impl Op {
    /// Whether it applies the verb u, and always does.
    pub fn is_call(self) -> bool {
        matches!(self, Self::Call | Self::Monadic(_) | Self::Dyadic(_) | Self::Tally | Self::From | Self::CallAsSelf)
    }

    /// Whether it fills `to` and goes on to the next instruction.
    pub fn gives_result(self) -> bool {
        use Op::*;
        self.is_call() || matches!(self, Copy | Move | CallName(_) | Amend | Fallback(_) | Derive | Load(..) | Item(_))
    }

    /// Whether it either fills `to` and jumps, or does nothing.
    pub fn is_attempt(self) -> bool {
        matches!(self, Self::CallIfFramed | Self::Search(_) | Self::CallOnTranspose)
    }

    pub fn may_jump(self) -> bool {
        use Op::*;
        self.is_attempt() || matches!(self, Jump | Repeat | JumpUnless | NextItem | JumpUnlessCase)
    }

    pub fn may_go_on(self) -> bool {
        !matches!(self, Self::Jump | Self::Repeat | Self::Return | Self::Throw | Self::AssignsLoopIndex)
    }
}
