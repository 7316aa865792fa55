//! Goes through code with terms in its registers. Where a test differs from cell to cell, both ways are
//! followed to the end, and the test chooses between their results.

use super::tracer::{Term, Tracer};
use crate::array::Noun;
use crate::eval::code::{Code, Instruction, Op, Operand};
use crate::eval::explicit::Definition;
use crate::eval::{Part, Value, Verb, machine};
use crate::kernel::fused::View;
use crate::kernel::operation::Dyadic;

/// Some code, and what the trace has in its registers.
#[derive(Clone)]
pub struct Activation<'a> {
    pub code: &'a Code,
    pub frame: &'a [usize],
    pub registers: Vec<Option<Term>>,
}

pub struct Application {
    pub verb: Verb,
    pub x: Option<Term>,
    pub y: Term,
}

impl Activation<'_> {
    pub fn term(&self, operand: Operand) -> Option<Term> {
        match operand.as_register() {
            Some(register) => self.registers[register].clone(),
            None => self.code.constant(operand)?.as_noun().cloned().map(Term::Known),
        }
    }

    /// Does to the registers what an instruction with this result does, and gives the next instruction.
    pub fn complete(&mut self, at: usize, result: Term) -> usize {
        let Instruction { op, x, u, y, to, jump, .. } = self.code.instructions[at];
        [x, u, y].into_iter().filter(|operand| operand.moves()).for_each(|it| self.registers[it.index()] = None);
        self.registers[to as usize] = Some(result);
        if op == Op::CallIfFramed { jump as usize } else { at + 1 }
    }
}

impl Tracer<'_> {
    pub fn definition(&mut self, definition: &Definition, frame: &[usize], x: Option<Term>, y: Term) -> Option<Term> {
        let code = definition.code(self.j, x.is_some())?;
        let saw_locals = std::mem::replace(&mut self.sees_locals, false);
        let result = self.call(&code, frame, x, y);
        self.sees_locals = saw_locals;
        result
    }

    pub fn call(&mut self, code: &Code, frame: &[usize], x: Option<Term>, y: Term) -> Option<Term> {
        let mut registers = vec![Some(y), x];
        registers.resize(code.register_count.max(2), None);
        self.follow(Activation { code, frame, registers }, 0)
    }

    fn follow(&mut self, mut activation: Activation, mut at: usize) -> Option<Term> {
        loop {
            let Instruction { op, y, jump, .. } = activation.code.instructions[at];
            at = match (op, activation.term(y)) {
                (Op::Return, result) => return result,
                (Op::JumpUnless, Some(Term::Traced(test))) => {
                    let zero = self.view(Term::Known(Noun::atom(false)), activation.frame)?;
                    let index =
                        (test.shape == zero.shape).then(|| self.program.dyadic(Dyadic::NotEqual, test, zero))?;
                    activation.registers[y.index()] = None;
                    return self.choose(activation, index, [jump as usize, at + 1]);
                }
                (Op::Switch(2), Some(Term::Traced(index))) => return self.choose(activation, index, [at + 1, at + 2]),
                _ => match self.application(&activation, at) {
                    Some(Application { verb, x, y }) => {
                        let result = self.apply(&verb, activation.frame, x, y)?;
                        activation.complete(at, result)
                    }
                    None => self.step(&mut activation, at)?,
                },
            };
        }
    }

    /// The results from two places in the code, chosen between by an atom for each cell.
    fn choose(&mut self, activation: Activation, index: View, places: [usize; 2]) -> Option<Term> {
        self.spend().filter(|()| self.is_on_cells() && index.shape.len() == activation.frame.len())?;
        let mut case = |at: usize| self.follow(activation.clone(), at).and_then(|it| self.view(it, activation.frame));
        let cases = [case(places[0])?, case(places[1])?];
        (cases[0].shape == cases[1].shape).then(|| Term::Traced(self.program.choose(index, cases)))
    }

    /// The verb and the arguments, if the instruction applies one.
    pub fn application(&mut self, activation: &Activation, at: usize) -> Option<Application> {
        let (code, instruction) = (activation.code, &activation.code.instructions[at]);
        let verb = match instruction.op {
            Op::CallName(name) if code.references[name as usize].name.is_simple() => self.value(code, name)?,
            op if op.is_call() || op == Op::CallIfFramed => code.constant(instruction.u)?.clone(),
            _ => return None,
        };
        let x = if instruction.has_x() { Some(activation.term(instruction.x)?) } else { None };
        let verb = verb.as_verb().filter(|verb| !verb.mentions_self())?.clone();
        Some(Application { verb, x, y: activation.term(instruction.y)? })
    }

    /// The value of a name. That of a local is not known, since the trace has not stored it.
    fn value(&mut self, code: &Code, name: u32) -> Option<Value> {
        let reference = &code.references[name as usize];
        let is_global = reference.slot.is_none() || code.first_temporary == 0;
        self.among_names(|j| j.peek(&reference.name)).filter(|_| is_global)
    }

    /// Follows an instruction that names no verb. If it cannot, nothing is changed.
    pub fn step(&mut self, activation: &mut Activation, at: usize) -> Option<usize> {
        let (code, frame, instruction) = (activation.code, activation.frame, &activation.code.instructions[at]);
        let y = activation.term(instruction.y);
        match instruction.op {
            Op::Copy => return Some(activation.complete(at, y?)),
            Op::Check => drop(y?),
            Op::Clear => activation.registers[instruction.to as usize] = None,
            Op::Search(_) | Op::CallOnTranspose if self.is_on_cells() => {}
            Op::Load(Part::Noun, name) => {
                let noun = self.value(code, name)?.as_noun()?.clone();
                return Some(activation.complete(at, Term::Known(noun)));
            }
            Op::ExpectRanks(_, name) | Op::ExpectSame(name) => {
                machine::is_expected(code, instruction, Some(&self.value(code, name)?)).then_some(())?;
            }
            Op::Unpack(names) => (y?.cell_shape(frame).first() == Some(&(names as usize))).then_some(())?,
            Op::Item(index) => {
                let item = match y? {
                    Term::Traced(view) => Term::Traced(view.indexed(frame.len(), index as usize)),
                    boxes @ Term::Joined(_) => boxes.contents()?.swap_remove(index as usize),
                    Term::Complex(_) | Term::Items(_) => return None,
                    Term::Known(noun) => {
                        let item = noun.item(if noun.rank() > 0 { index as usize } else { 0 }).ok()?;
                        Term::Known(self.j.open_item(item).ok()?.as_noun()?.clone())
                    }
                };
                return Some(activation.complete(at, item));
            }
            Op::Amend if !instruction.has_x() => {
                let chosen = self.choose_among_items(activation.term(instruction.u)?, &y?)?;
                return Some(activation.complete(at, chosen));
            }
            Op::Jump => return Some(instruction.jump as usize),
            Op::JumpUnless => {
                let is_true = machine::is_true(y?.known()?);
                activation.registers[instruction.y.index()] = None;
                return Some(if is_true { at + 1 } else { instruction.jump as usize });
            }
            Op::Switch(cases) => {
                let choice = y?.known()?.as_number()?.as_integer().filter(|it| (0..cases.into()).contains(it))?;
                return Some(at + 1 + choice as usize);
            }
            _ => return None,
        }
        Some(at + 1)
    }
}
