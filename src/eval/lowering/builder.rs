//! Code as it is being written.

use crate::eval::code::{Code, Instruction, Note, Op, Operand};
use crate::eval::names::{Reference, Target};
use crate::eval::{Interpreter, Value};
use std::rc::Rc;

/// Stands for a value that the code will have. A temporary register is reused once its last handle is dropped.
#[derive(Clone)]
pub struct Handle {
    pub(super) operand: Operand,
    lease: Option<Rc<()>>,
}

impl Handle {
    pub(super) const NONE: Self = Self { operand: Operand::NONE, lease: None };

    /// A register that is not a temporary.
    pub(super) fn fixed(register: usize) -> Self {
        Self { operand: Operand::register(register), lease: None }
    }

    pub(super) fn temporary_register(&self) -> Option<usize> {
        self.lease.as_ref().map(|_| self.operand.index())
    }
}

pub struct Builder<'j> {
    pub j: &'j mut Interpreter,
    pub(super) code: Code,
    /// The note for the next instructions.
    pub(super) note: Note,
    /// The instructions that give the latest result, one for each way to get here, if nothing has run since.
    pub(super) producers: Vec<usize>,
    /// How many more verbs may be written out in line.
    pub(super) budget: usize,
    leases: Vec<Rc<()>>,
}

impl<'j> Builder<'j> {
    /// The most verbs that are written out for one application. The rest are called.
    pub(super) const BUDGET: usize = 64;

    pub(super) fn new(j: &'j mut Interpreter, first_temporary: usize) -> Self {
        let code = Code { constants: vec![None], first_temporary, ..Code::default() };
        Self { j, code, note: Note::default(), producers: Vec::new(), budget: Self::BUDGET, leases: Vec::new() }
    }

    pub(super) fn into_code(self) -> Code {
        Code { register_count: self.code.first_temporary + self.leases.len(), ..self.code }
    }

    pub fn constant(&mut self, value: impl Into<Value>) -> Handle {
        self.code.constants.push(Some(value.into()));
        Handle { operand: Operand::constant(self.code.constants.len() - 1), lease: None }
    }

    pub(super) fn reference(&mut self, reference: &Reference) -> u32 {
        self.code.references.push(reference.clone());
        self.code.references.len() as u32 - 1
    }

    pub(super) fn temporary(&mut self) -> Handle {
        let index = self.leases.iter().position(|lease| Rc::strong_count(lease) == 1).unwrap_or_else(|| {
            self.leases.push(Rc::default());
            self.leases.len() - 1
        });
        Handle {
            operand: Operand::register(self.code.first_temporary + index),
            lease: Some(self.leases[index].clone()),
        }
    }

    pub(super) fn is_vacant(&self, register: usize) -> bool {
        Rc::strong_count(&self.leases[register - self.code.first_temporary]) == 1
    }

    pub(super) fn here(&self) -> usize {
        self.code.instructions.len()
    }

    pub(super) fn emit(&mut self, instruction: Instruction) -> usize {
        self.code.instructions.push(instruction);
        self.code.notes.push(self.note.clone());
        if !matches!(instruction.op, Op::Clear | Op::Jump) {
            self.producers.clear();
        }
        self.here() - 1
    }

    /// An instruction that has only a y.
    pub(super) fn emit_on(&mut self, op: Op, y: &Handle) -> usize {
        self.emit(Instruction::new(op, Operand::NONE, Operand::NONE, y.operand))
    }

    pub(super) fn emit_into(&mut self, op: Op, y: &Handle, to: usize) -> usize {
        let at = self.emit_on(op, y);
        self.code.instructions[at].to = to as u32;
        at
    }

    /// An instruction whose result goes to a temporary, which may be one that its operands give up.
    pub(super) fn produce(&mut self, op: Op, operands: [Handle; 3]) -> Handle {
        let [x, u, y] = operands.map(|handle| handle.operand);
        let result = self.temporary();
        let at = self.emit(Instruction { to: result.operand.index() as u32, ..Instruction::new(op, x, u, y) });
        self.producers.push(at);
        result
    }

    /// Aims a jump at the next instruction.
    pub(super) fn land(&mut self, jump: usize) {
        self.code.instructions[jump].jump = self.here() as u32;
    }

    /// Makes an instruction a jump to the next, which is dropped when the code is finished.
    pub(super) fn cancel(&mut self, at: usize) {
        self.code.instructions[at] = skip(at);
    }

    /// Whether the value has only just been computed, and this is its only handle.
    pub(super) fn is_latest(&self, value: &Handle) -> bool {
        let gives_it = |&at: &usize| Some(self.code.instructions[at].to as usize) == value.temporary_register();
        let is_only_handle = value.lease.as_ref().is_some_and(|lease| Rc::strong_count(lease) == 2);
        is_only_handle && self.producers.first().is_some_and(gives_it)
    }

    /// Puts a noun in a register, if possible by having it computed there.
    pub(super) fn put(&mut self, noun: Handle, to: usize) {
        if self.is_latest(&noun) {
            self.producers.iter().for_each(|&at| self.code.instructions[at].to = to as u32);
        } else {
            let at = self.emit_into(Op::Copy, &noun, to);
            self.producers.push(at);
        }
    }

    /// Tells the verbs that have just computed a noun which name it is for, so that they may update in place.
    pub(super) fn aim_at(&mut self, noun: &Handle, target: &Target) {
        if !self.is_latest(noun) {
            return;
        }
        for &at in &self.producers {
            let instruction = self.code.instructions[at];
            let may_update = match (instruction.op, self.code.constant(instruction.u).and_then(Value::as_verb)) {
                (Op::CallName(name), _) => self.code.references[name as usize].name.is_simple(),
                (Op::Call, Some(verb)) => verb.as_primitive().is_none() || verb.action().updated_side().is_some(),
                (op, _) => matches!(op, Op::Amend | Op::CallAsSelf | Op::CallIfFramed),
            };
            self.code.instructions[at].has_target = may_update;
            self.code.notes[at].target = may_update.then(|| target.clone());
        }
    }

    /// Writes code, and takes it back if the writer gives up.
    pub(super) fn attempt<T>(&mut self, write: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let (start, producers) = (self.here(), self.producers.clone());
        let outcome = write(self);
        if outcome.is_none() {
            self.code.instructions.truncate(start);
            self.code.notes.truncate(start);
            self.producers = producers;
        }
        outcome
    }
}

/// An instruction that does nothing, for this place in the code.
pub(super) fn skip(at: usize) -> Instruction {
    Instruction { jump: at as u32 + 1, ..Instruction::new(Op::Jump, Operand::NONE, Operand::NONE, Operand::NONE) }
}
