//! Finds the registers that may still be read at each instruction. A last use then moves its value,
//! so that an array reaches a verb with one owner, and instructions that do nothing are dropped.

use super::builder::skip;
use crate::eval::code::{Code, Instruction, Op, Pending, Registers};
use crate::eval::parser::statement::Statements;

struct Analysis<'a> {
    code: Code,
    statements: Option<&'a Statements>,
    locals: Registers,
}

pub(super) fn finish(code: Code, statements: Option<&Statements>) -> Code {
    let locals = Registers::below(statements.map_or(0, |statements| statements.layout.count()));
    let mut analysis = Analysis { code, statements, locals };
    while analysis.sweep() {}
    (0..analysis.code.instructions.len()).for_each(|at| analysis.improve(at));
    let mut code = analysis.code;
    cancel_needless_clears(&mut code);
    compact(code)
}

impl Analysis<'_> {
    /// Works back through the code once, and says whether anything changed.
    fn sweep(&mut self) -> bool {
        let mut has_changed = false;
        for at in (0..self.code.instructions.len()).rev() {
            let live = self.live_before(at);
            has_changed |= std::mem::replace(&mut self.code.notes[at].live, live) != live;
        }
        has_changed
    }

    fn live(&self, at: usize) -> Registers {
        self.code.notes[at].live
    }

    fn live_before(&self, at: usize) -> Registers {
        let (instruction, note) = (&self.code.instructions[at], &self.code.notes[at]);
        let mut live = self.kept(at);
        if instruction.op.is_attempt() {
            live = live.with(self.live(at + 1));
        }
        if !self.is_unused_copy(at) {
            live = live.with(operands(instruction));
        }
        let pending = note.checkpoint.iter().flat_map(|checkpoint| &checkpoint.stack);
        pending.fold(live, |live, (pending, _)| live.with(pending_register(pending)))
    }

    /// The registers whose present values are needed once the instruction has done its work, or while it does.
    fn kept(&self, at: usize) -> Registers {
        let instruction = &self.code.instructions[at];
        let Instruction { op, to, jump, .. } = *instruction;
        let written = if op.gives_result() || op.is_attempt() || matches!(op, Op::Clear | Op::Keep) {
            Registers::of(to as usize)
        } else {
            Registers::default()
        };
        let following = match op {
            Op::Switch(cases) => at + 1..at + 2 + cases as usize,
            _ if op.may_go_on() && !op.is_attempt() => at + 1..at + 2,
            _ => 0..0,
        };
        let successors = following.chain(op.may_jump().then_some(jump as usize));
        let live = successors.fold(Registers::default(), |live, next| live.with(self.live(next))).without(written);
        live.with(self.caught(at)).with(if self.code.notes[at].reaches_locals {
            self.locals
        } else {
            Registers::default()
        })
    }

    /// What a `catch.` may read if the instruction fails.
    fn caught(&self, at: usize) -> Registers {
        let Some(statements) = self.statements else { return Registers::default() };
        let handlers = statements.list.get(self.code.notes[at].statement).map(|it| [it.catch, it.catch_throw]);
        let live = handlers.into_iter().flatten().flatten().map(|handler| self.live(self.code.starts[handler]));
        live.fold(Registers::default(), Registers::with).without(Registers::of(statements.result_register()))
    }

    /// Whether it keeps the value of a sentence that cannot be the definition's last.
    fn is_unused_copy(&self, at: usize) -> bool {
        let Instruction { op, to, .. } = self.code.instructions[at];
        matches!(op, Op::Copy | Op::Move)
            && self.statements.is_some_and(|statements| statements.result_register() == to as usize)
            && !self.live(at + 1).contains(to as usize)
    }

    fn improve(&mut self, at: usize) {
        let (mut instruction, kept) = (self.code.instructions[at], self.kept(at));
        let Instruction { op, to, jump, .. } = instruction;
        let needs_booleans = || {
            let booleans = self.code.instructions[at + 1].to;
            booleans != to && self.live(jump as usize).contains(booleans as usize)
        };
        if self.is_unused_copy(at) && self.code.notes[at].checkpoint.is_some() {
            instruction.op = Op::Check;
        } else if self.is_unused_copy(at) || (matches!(op, Op::Search(_) | Op::CallOnTranspose) && needs_booleans()) {
            instruction = skip(at);
        } else if op.gives_result() || op.is_attempt() || matches!(op, Op::Store(..) | Op::StoreSeveral(_) | Op::Return)
        {
            // The machine takes x, u and y in that order, so the last of them to name a register is the one to move it.
            let mut needed = kept;
            for operand in [&mut instruction.y, &mut instruction.u, &mut instruction.x] {
                if let Some(register) = operand.as_register().filter(|&register| !needed.contains(register)) {
                    *operand = operand.moving();
                    needed = needed.with(Registers::of(register));
                }
            }
            let is_local = self.statements.is_some_and(|statements| (to as usize) < statements.layout.count());
            instruction.frees_result = is_local && !self.caught(at).contains(to as usize);
        }
        self.code.instructions[at] = instruction;
    }
}

fn operands(instruction: &Instruction) -> Registers {
    let x = Some(instruction.x).filter(|_| instruction.op != Op::NextItem);
    let registers = x.into_iter().chain([instruction.u, instruction.y]).filter_map(|operand| operand.as_register());
    registers.map(Registers::of).fold(Registers::default(), Registers::with)
}

fn pending_register(pending: &Pending) -> Registers {
    match pending {
        Pending::Token(_) => Registers::default(),
        Pending::Register(register) => Registers::of(*register),
        Pending::Name(reference) => reference.slot.map(Registers::of).unwrap_or_default(),
        Pending::Amend(indices) => pending_register(indices),
    }
}

/// A temporary that was moved by the code just before need not be cleared.
fn cancel_needless_clears(code: &mut Code) {
    for at in 0..code.instructions.len() {
        let Instruction { op, to, .. } = code.instructions[at];
        if op != Op::Clear || (to as usize) < code.first_temporary {
            continue;
        }
        let straight =
            code.instructions[..at].iter().rev().take_while(|before| before.op.gives_result() && before.to != to);
        let moves_it =
            |before: &Instruction| [before.x, before.y].iter().any(|it| it.moves() && it.index() == to as usize);
        let distance = straight.clone().position(moves_it);
        let lands_between =
            |distance: usize, it: &Instruction| it.op.may_jump() && (at - distance..=at).contains(&(it.jump as usize));
        if distance.is_some_and(|distance| !code.instructions.iter().any(|it| lands_between(distance, it))) {
            code.instructions[at] = skip(at);
        }
    }
}

/// Drops each jump to the next instruction.
fn compact(mut code: Code) -> Code {
    let is_kept: Vec<bool> = (code.instructions.iter().enumerate())
        .map(|(at, instruction)| instruction.op != Op::Jump || instruction.jump as usize != at + 1)
        .collect();
    let places: Vec<usize> = (is_kept.iter())
        .scan(0, |next, &is_kept| Some(std::mem::replace(next, *next + usize::from(is_kept))))
        .collect();
    let (mut instructions, mut notes) = (is_kept.iter(), is_kept.iter());
    code.instructions.retain(|_| instructions.next() == Some(&true));
    code.notes.retain(|_| notes.next() == Some(&true));
    code.instructions.iter_mut().for_each(|instruction| instruction.jump = places[instruction.jump as usize] as u32);
    code.starts.iter_mut().for_each(|start| *start = places[*start]);
    code
}
