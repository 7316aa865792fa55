//! Code in the form that the machine runs: each instruction with its routine, and all that it needs at hand.

use super::routines::{self, Routine};
use crate::array::Noun;
use crate::array::shape::MOST_AXES;
use crate::eval::code::{Code, Op, Operand};
use crate::eval::names::Name;
use crate::eval::primitive::Pure;
use crate::eval::{Form, Value, Verb, fuser};

/// In place of the next instruction: the code has returned.
pub(super) const RETURNED: usize = u32::MAX as usize;
/// Added to the place of an instruction that has failed, or has stopped for the parser.
pub(super) const STOPPED: usize = 1 << 31;

pub struct Executable {
    code: Code,
    pub(super) linked: Box<[Linked]>,
    pub(super) result: Input,
}

pub(super) struct Linked {
    pub routine: Routine,
    pub x: Input,
    pub y: Input,
    pub callee: Callee,
    pub at: u32,
    pub to: u32,
    /// Where to go on, and where to jump, past any plain jumps.
    pub next: u32,
    pub jump: u32,
    /// An argument with more atoms is a reason to try the fuser.
    pub most_atoms: usize,
    /// An x or a y with more axes has a frame.
    pub most_axes: [u8; 2],
    pub has_target: bool,
}

pub(super) enum Input {
    Constant(Noun),
    Register(u32),
    /// A register at its last use.
    Moved(u32),
}

pub(super) enum Callee {
    Absent,
    Pure(Pure),
    Verb(Verb),
    /// Also the name that is read, stored or guarded.
    Name(Name),
}

impl Executable {
    pub fn new(code: Code) -> Self {
        let linked = (0..code.instructions.len()).map(|at| link(&code, at)).collect();
        let result = input(&code, code.instructions.last().expect("code ends by returning").y);
        Self { code, linked, result }
    }
}

impl std::ops::Deref for Executable {
    type Target = Code;

    fn deref(&self) -> &Code {
        &self.code
    }
}

fn link(code: &Code, at: usize) -> Linked {
    let instruction = &code.instructions[at];
    let verb = code.constant(instruction.u).and_then(Value::as_verb);
    let needs_target = instruction.has_target && !instruction.frees_result;
    let callee = match (instruction.op, verb.map(Verb::form)) {
        (Op::CallName(name) | Op::Load(_, name) | Op::ExpectRanks(_, name) | Op::ExpectSame(name), _)
        | (Op::Store(_, name), _) => Callee::Name(code.references[name as usize].name.clone()),
        (Op::Call, Some(Form::Name(name))) if name.is_simple() => Callee::Name(name.clone()),
        (_, Some(Form::Primitive(primitive)))
            if !needs_target && let Some(pure) = primitive.pure(instruction.has_x()) =>
        {
            Callee::Pure(pure)
        }
        _ => verb.cloned().map_or(Callee::Absent, Callee::Verb),
    };
    Linked {
        routine: routines::choose(code, at, &callee),
        x: input(code, instruction.x),
        y: input(code, instruction.y),
        callee,
        at: at as u32,
        to: instruction.to,
        next: landing(code, at + 1),
        jump: landing(code, instruction.jump as usize),
        most_atoms: if instruction.may_fuse { fuser::LARGE - 1 } else { usize::MAX },
        most_axes: verb.map_or([MOST_AXES as u8; 2], |verb| verb.most_axes(instruction.has_x())),
        has_target: instruction.has_target,
    }
}

/// A constant that is no noun becomes a register that no frame has, so that routines refuse it.
fn input(code: &Code, operand: Operand) -> Input {
    match operand.as_register() {
        Some(register) if operand.moves() => Input::Moved(register as u32),
        Some(register) => Input::Register(register as u32),
        None => {
            code.constant(operand).and_then(Value::as_noun).cloned().map_or(Input::Register(u32::MAX), Input::Constant)
        }
    }
}

/// The first instruction from here that does anything. A plain jump always goes forwards.
fn landing(code: &Code, mut at: usize) -> u32 {
    loop {
        match code.instructions.get(at) {
            Some(instruction) if instruction.op == Op::Jump => at = instruction.jump as usize,
            Some(instruction) if instruction.op != Op::Return => return at as u32,
            _ => return RETURNED as u32,
        }
    }
}
