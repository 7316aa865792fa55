//! Turns a recorded sentence into a statement, if its steps may all give machine numbers.

use super::recording::{Expected, Operand, Recording, Step};
use crate::eval::formula::{Formula, Holder, Index, Statement, Store, Target};
use crate::eval::names::{Name, Reference, Scope};
use crate::eval::{Form, Id, Interpreter, Part, Value, Verb};

/// What a register of the replay would hold.
#[derive(Clone)]
enum Term {
    Computed(Formula),
    Held(Holder),
    /// `i { array`, which is an atom unless it is indexed again.
    Item(Holder, Formula),
    /// `i , k` or `i ; k`
    Pair([Formula; 2]),
    /// `< i , k`
    BoxedPair([Formula; 2]),
    /// The verb `index}`.
    Amend(Index),
}

struct Translator {
    previous: Option<Term>,
    temporaries: Vec<Option<Term>>,
    /// Names that were verbs. Only a formula that calls a name notices when that changes.
    uncalled: Vec<Name>,
}

pub(super) fn translate(j: &mut Interpreter, recording: &Recording) -> Option<Statement> {
    let mut translator =
        Translator { previous: None, temporaries: vec![None; recording.temporary_count], uncalled: Vec::new() };
    let is_result = |value: &Operand| value.is_same(&recording.result);
    let (store, steps) = match &recording.steps[..] {
        [steps @ .., Step::AssignSlot { slot, value }] if is_result(value) => (Store::Slot(*slot), steps),
        [steps @ .., Step::Assign { name, scope, value }] if is_result(value) && name.is_simple() => {
            (Store::Name(*name, *scope), steps)
        }
        steps => (Store::Nowhere, steps),
    };
    let statement = match steps {
        [steps @ .., Step::Dyad { x, verb, y, target: Some((target, scope)), .. }] => {
            steps.iter().try_for_each(|step| translator.step(j, step))?;
            translator.update([x, verb, y], *target, *scope)?
        }
        _ => {
            steps.iter().try_for_each(|step| translator.step(j, step))?;
            Statement::new(translator.number(&recording.result)?, store)
        }
    };
    translator.uncalled.is_empty().then_some(statement)
}

impl Translator {
    fn step(&mut self, j: &mut Interpreter, step: &Step) -> Option<()> {
        match step {
            Step::Dyad { x, verb: Operand::Constant(Value::Verb(verb)), y, .. } => {
                self.previous = Some(self.apply(j, Some(x), verb, y)?);
            }
            Step::Monad { verb: Operand::Constant(Value::Verb(verb)), y, .. } => {
                self.previous = Some(self.apply(j, None, verb, y)?);
            }
            Step::Save { to } => self.temporaries[*to] = self.previous.take(),
            Step::Fetch { reference, part: Part::Noun, to, .. } if reference.name.is_simple() => {
                self.temporaries[*to] = Some(Term::Held(Holder::Name(*reference)));
            }
            Step::Expect { reference, expected: Expected::Verb(_), .. } => self.uncalled.push(reference.name),
            Step::Derive { operands, to, .. } => match &operands[..] {
                [index, Operand::Constant(Value::Adverb(adverb))] if adverb.is(Id::Amend) => {
                    self.temporaries[*to] = Some(Term::Amend(self.index(index)?));
                }
                _ => return None,
            },
            _ => return None,
        }
        Some(())
    }

    fn apply(&mut self, j: &mut Interpreter, x: Option<&Operand>, verb: &Verb, y: &Operand) -> Option<Term> {
        if let Form::Name(called) = verb.form() {
            self.uncalled.retain(|name| name != called);
        }
        Some(match (x, self.term(y)?) {
            (None, Term::Held(noun)) if verb.is(Id::Tally) => Term::Computed(noun.tally()),
            (None, Term::Pair(pair)) if verb.is(Id::Less) => Term::BoxedPair(pair),
            (Some(x), Term::Held(array)) if verb.is(Id::From) => match self.index(x)? {
                Index::List(index) => Term::Item(array, index),
                index => Term::Computed(array.item(index)),
            },
            (Some(x), Term::Item(table, row)) if verb.is(Id::From) => {
                Term::Computed(table.item(Index::Table([row, self.number(x)?])))
            }
            (Some(x), _) if verb.is(Id::Append) || verb.is(Id::Link) => Term::Pair([self.number(x)?, self.number(y)?]),
            _ => {
                let x = if let Some(x) = x { Some(self.number(x)?) } else { None };
                Term::Computed(verb.formula_as_self(j, x, self.number(y)?)?)
            }
        })
    }

    fn index(&self, operand: &Operand) -> Option<Index> {
        match self.term(operand)? {
            Term::BoxedPair(pair) => Some(Index::Table(pair)),
            _ => self.number(operand).map(Index::List),
        }
    }

    /// `target =. x verb y`, where the verb changes the target's own list.
    fn update(&self, [x, verb, y]: [&Operand; 3], target: Reference, scope: Scope) -> Option<Statement> {
        let is_target = |operand| match self.term(operand) {
            Some(Term::Held(Holder::Slot(slot))) => target.slot == Some(slot),
            Some(Term::Held(Holder::Name(reference))) => reference.name == target.name,
            _ => false,
        };
        let (value, store) = match (verb, self.term(verb)) {
            _ if !target.name.is_simple() => return None,
            (Operand::Constant(Value::Verb(verb)), _) if verb.is(Id::Append) && is_target(x) => {
                (y, Store::Append(Target(target, scope)))
            }
            (_, Some(Term::Amend(index))) if is_target(y) => (x, Store::Amend(Target(target, scope), index)),
            _ => return None,
        };
        Some(Statement::new(self.number(value)?, store))
    }

    fn term(&self, operand: &Operand) -> Option<Term> {
        match operand {
            Operand::Previous => self.previous.clone(),
            Operand::Local(slot) => Some(Term::Held(Holder::Slot(*slot))),
            Operand::Temporary(index) => self.temporaries[*index].clone(),
            Operand::Constant(value) => Some(Term::Held(Holder::Constant(value.as_noun()?.clone()))),
        }
    }

    fn number(&self, operand: &Operand) -> Option<Formula> {
        match self.term(operand)? {
            Term::Computed(formula) => Some(formula),
            Term::Held(holder) => holder.atom(),
            Term::Item(list, index) => Some(list.item(Index::List(index))),
            Term::Pair(_) | Term::BoxedPair(_) | Term::Amend(_) => None,
        }
    }
}
