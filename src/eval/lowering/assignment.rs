//! The code for `=.` and `=:`.

use super::builder::Handle;
use super::stack::{Stack, Term};
use crate::eval::code::{Instruction, Op, Operand};
use crate::eval::names::{Name, Reference, Scope, Target, spelled_names};
use crate::eval::parser::Token;
use crate::eval::{Part, Value};

impl Stack<'_, '_> {
    /// The value is at this index of the stack, with the copula and the target after it.
    pub fn assign(&mut self, at: usize) -> Option<Term> {
        let Term::Token(Token::Copula(scope)) = self.terms[at + 1].0 else { return None };
        let targets = self.terms[at + 2].0.clone();
        let names = targets.constant().and_then(Value::as_noun).and_then(|noun| spelled_names(noun).ok());
        match (targets, names) {
            (Term::Token(Token::Name(reference)), _) => self.assign_one(at, Target { reference, scope }),
            (_, Some((names, false))) if names.len() > 1 && self.terms[at].0.part() == Some(Part::Noun) => {
                self.assign_items(at, names, scope)
            }
            _ => self.assign_spelled(at, scope),
        }
    }

    /// A name that is assigned may be one that the stack has yet to read, or the locale of one.
    fn settle_before(&mut self, assigned: &[Name]) {
        self.settle_where(|_, term| {
            matches!(term, Term::Named { .. }) || term.reference().is_some_and(|it| assigned.contains(&it.name))
        });
    }

    fn slot(&self, name: &Name, scope: Scope) -> Option<usize> {
        self.layout.filter(|_| scope == Scope::Local)?.slot(name)
    }

    fn assign_one(&mut self, at: usize, target: Target) -> Option<Term> {
        let reference = target.reference.clone();
        self.settle_before(std::slice::from_ref(&reference.name));
        let slot = self.slot(&reference.name, target.scope);
        if slot.is_none() {
            self.guard(at)?;
        }
        self.ready(at)?;
        let value = self.take(at..at + 3).swap_remove(0);
        if let Term::Held(noun, Part::Noun) = &value {
            self.code.aim_at(noun, &target);
        }
        match slot {
            Some(slot) if value.part() == Some(Part::Noun) => {
                let noun = self.handle(value);
                self.code.put(noun, slot);
                return Some(Term::Local { reference, slot, is_checked: true });
            }
            Some(slot) => {
                let handle = self.handle(value.clone());
                self.code.emit_into(Op::Move, &handle, slot);
            }
            None => {
                let handle = self.handle(value.clone());
                self.store(&handle, &reference, target.scope);
            }
        }
        Some(value)
    }

    fn store(&mut self, value: &Handle, reference: &Reference, scope: Scope) {
        let op = Op::Store(scope, self.code.reference(reference));
        let at = self.code.emit_on(op, value);
        // `=:` is refused for a name that is local.
        self.code.code.notes[at].reaches_locals = reference.slot.is_some();
    }

    /// `'a b' =. y`
    fn assign_items(&mut self, at: usize, names: Vec<Name>, scope: Scope) -> Option<Term> {
        self.settle_before(&names);
        self.guard(at)?;
        self.ready(at)?;
        let value = self.take(at..at + 3).swap_remove(0);
        let items = self.handle(value.clone());
        self.code.emit_on(Op::Unpack(names.len() as u32), &items);
        for (index, name) in names.into_iter().enumerate() {
            let item = self.code.produce(Op::Item(index as u32), [Handle::NONE, Handle::NONE, items.clone()]);
            match self.slot(&name, scope) {
                Some(slot) => self.code.put(item, slot),
                None => self.store(&item, &Reference { slot: self.slot(&name, Scope::Local), name }, scope),
            }
        }
        Some(value)
    }

    /// The names are known only when the code runs, or they are to be verbs.
    fn assign_spelled(&mut self, at: usize, scope: Scope) -> Option<Term> {
        self.settle_where(|_, _| true);
        self.ready(at)?;
        let mut terms = self.take(at..at + 3);
        let (targets, value) = (self.handle(terms.pop()?), self.handle(terms[0].clone()));
        let at =
            self.code.emit(Instruction::new(Op::StoreSeveral(scope), targets.operand, Operand::NONE, value.operand));
        self.code.code.notes[at].reaches_locals = true;
        Some(terms.swap_remove(0))
    }
}
