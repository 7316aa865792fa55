//! Follows a verb's form, with views in place of nouns.
//!
//! A rank inside the verb only moves the boundary between frame and cell, so each function takes
//! the number of leading axes that are frame. Both arguments always have those same axes.

use crate::array::{Noun, shape};
use crate::eval::verb::rank::frame_rank;
use crate::eval::{Form, INFINITE, Id, Interpreter, Ranks, Value, Verb, gerund};
use crate::kernel::fused::{Program, View};
use crate::kernel::operation::Dyadic;
use crate::kernel::scan::Direction;
use crate::vocabulary::modifiers::composition::{idiom, inverse::inverse_of};

/// The most verbs that one trace follows, which also ends a recursion. Nor does it follow more than
/// there are cells, so a trace that fails costs little beside the loop.
const MOST_VERBS: usize = 200;
/// The most atoms in a constant or in a cell that the trace itself makes.
const LARGEST: usize = 1 << 24;

/// The modifiers that a trace can follow. Deriving a verb with one changes nothing.
pub const ADVERBS: [&str; 4] = ["/", "\\", "\\.", "~"];
pub const CONJUNCTIONS: [&str; 9] = ["\"", "@", "@:", "&", "&:", "&.", "&.:", "@.", "^:"];

pub struct Tracer<'a> {
    pub(super) j: &'a mut Interpreter,
    pub program: Program,
    /// Whether to refuse any verb that would tell an array from its atoms.
    pub(super) only_atomic: bool,
    budget: usize,
}

impl<'a> Tracer<'a> {
    pub fn new(j: &'a mut Interpreter, only_atomic: bool, cells: usize) -> Self {
        Self { j, program: Program::default(), only_atomic, budget: cells.min(MOST_VERBS) }
    }

    /// Carries on out of sight of the running definition's locals, as a definition that it calls would.
    pub(super) fn without_locals<T>(&mut self, work: impl FnOnce(&mut Tracer) -> T) -> T {
        let Self { j, program, only_atomic, budget } = self;
        j.without_locals(|j| {
            let mut inner = Tracer { j, program: std::mem::take(program), only_atomic: *only_atomic, budget: *budget };
            let result = work(&mut inner);
            (*program, *budget) = (inner.program, inner.budget);
            result
        })
    }

    /// Counts a verb or a sentence against the budget.
    pub(super) fn spend(&mut self) -> Option<()> {
        self.budget = self.budget.checked_sub(1)?;
        Some(())
    }

    pub fn apply(&mut self, verb: &Verb, frame: usize, x: Option<View>, y: View) -> Option<View> {
        self.spend()?;
        let verb = self.j.resolved(verb);
        let ranks = if verb.under_conjunction(Id::Rank).is_some() { verb.cell_ranks() } else { verb.ranks() };
        let sees_frames = x.is_some() && ![[0, 0], [INFINITE; 2]].contains(&[ranks.left, ranks.right]);
        if idiom::is_exact(&verb) || (self.only_atomic && sees_frames) {
            return None;
        }
        let (frame, x, y) = match x {
            Some(x) => agree(ranks, frame, x, y).map(|(frame, x, y)| (frame, Some(x), y))?,
            None => (frame + frame_rank(ranks.monad, y.shape.len() - frame), None, y),
        };
        match verb.form() {
            _ if verb.action().record().is_some() => self.primitive(&verb, frame, x, y),
            Form::Explicit(definition) => self.definition(definition, frame, x, y),
            Form::Hook(f, g) => {
                let right = self.apply(g, frame, None, y.clone())?;
                self.apply(f, frame, Some(x.unwrap_or(y)), right)
            }
            Form::Fork(f, g, h) => {
                let right = self.apply(h, frame, x.clone(), y.clone())?;
                let left = match f {
                    Value::Noun(m) => return self.with_left(m, g, frame, right),
                    Value::Verb(f) if self.j.resolved(f).is(Id::Cap) => None,
                    _ => Some(self.operand(f, frame, x, y)?),
                };
                self.apply(g, frame, left, right)
            }
            Form::Adverb(Value::Verb(u), _) if verb.under_adverb(Id::Reflex).is_some() => {
                self.apply(u, frame, Some(y.clone()), x.unwrap_or(y))
            }
            Form::Adverb(Value::Verb(u), _) if !self.only_atomic => self.insertion(&verb, u, frame, x, y),
            Form::Conjunction(u, conjunction, v) => {
                let spelling = CONJUNCTIONS.into_iter().find(|spelling| conjunction.spelling() == Some(spelling))?;
                self.composition(u, spelling, v, frame, x, y)
            }
            _ => None,
        }
    }

    /// A verb is applied, and a noun stands for itself.
    fn operand(&mut self, operand: &Value, frame: usize, x: Option<View>, y: View) -> Option<View> {
        match operand {
            Value::Noun(noun) => self.constant(noun, &y.shape[..frame]),
            _ => self.apply(operand.as_verb()?, frame, x, y),
        }
    }

    /// A dyad whose left argument is known.
    pub(super) fn with_left(&mut self, x: &Noun, verb: &Verb, frame: usize, y: View) -> Option<View> {
        let verb = self.j.resolved(verb);
        self.controlled(x, &verb, frame, y.clone()).or_else(|| {
            let x = self.constant(x, &y.shape[..frame])?;
            self.apply(&verb, frame, Some(x), y)
        })
    }

    pub(super) fn constant(&mut self, noun: &Noun, frame: &[usize]) -> Option<View> {
        let most = if self.only_atomic { 0 } else { shape::MOST_AXES };
        let numbers = noun.as_numbers().filter(|_| (1..=LARGEST).contains(&noun.count()) && noun.rank() <= most)?;
        Some(self.program.constant(numbers, noun.shape()).repeated(0, frame))
    }

    fn composition(
        &mut self,
        u: &Value,
        spelling: &str,
        v: &Value,
        frame: usize,
        x: Option<View>,
        y: View,
    ) -> Option<View> {
        match (u, spelling, v) {
            (Value::Noun(noun), "\"", _) if !noun.is_boxed() => self.operand(u, frame, x, y),
            (Value::Verb(u), "\"", _) => self.apply(u, frame, x, y),
            (Value::Verb(u), "@" | "@:", _) => {
                let inner = self.operand(v, frame, x, y)?;
                self.apply(u, frame, None, inner)
            }
            (Value::Noun(m), "@.", Value::Verb(v)) if !self.only_atomic => {
                let [first, second] = &gerund::verbs(self.j, m).ok()?[..] else { return None };
                let index = self.apply(v, frame, x.clone(), y.clone())?;
                let cases = [self.apply(first, frame, x.clone(), y.clone())?, self.apply(second, frame, x, y)?];
                self.choose(frame, index, cases)
            }
            (Value::Verb(u), "^:", Value::Verb(v)) if !self.only_atomic => {
                let (count, once) = (self.apply(v, frame, x.clone(), y.clone())?, self.apply(u, frame, x, y.clone())?);
                self.choose(frame, count, [y, once])
            }
            (Value::Noun(m), "&", Value::Verb(v)) if x.is_none() => self.with_left(m, v, frame, y),
            (Value::Verb(u), "&", Value::Noun(n)) if x.is_none() => {
                let n = self.constant(n, &y.shape[..frame])?;
                self.apply(u, frame, Some(y), n)
            }
            (Value::Verb(u), "&" | "&:" | "&." | "&.:", Value::Verb(v)) => {
                let x = if let Some(x) = x { Some(self.apply(v, frame, None, x)?) } else { None };
                let y = self.apply(v, frame, None, y)?;
                let result = self.apply(u, frame, x, y)?;
                if !spelling.contains('.') {
                    return Some(result);
                }
                let inverse = inverse_of(self.j, v).ok()?;
                self.apply(&inverse, frame, None, result)
            }
            _ => None,
        }
    }

    /// One of two cases of one shape, by an atom for each cell.
    pub(super) fn choose(&mut self, frame: usize, index: View, cases: [View; 2]) -> Option<View> {
        (index.shape.len() == frame && cases[0].shape == cases[1].shape).then(|| self.program.choose(index, cases))
    }

    fn insertion(&mut self, verb: &Verb, u: &Verb, frame: usize, x: Option<View>, y: View) -> Option<View> {
        if verb.under_adverb(Id::Insert).is_some() {
            return match x {
                Some(x) => {
                    let (frame, x, y) = agree(Ranks::new(INFINITE, u.ranks().left, INFINITE), frame, x, y)?;
                    self.apply(u, frame, Some(x), y)
                }
                None => self.insert(u, frame, y),
            };
        }
        let direction = match (verb.under_adverb(Id::Prefix), verb.under_adverb(Id::Suffix)) {
            (Some(_), _) => Direction::Prefixes,
            (_, Some(_)) => Direction::Suffixes,
            _ => return None,
        };
        let inserted = self.j.resolved(u).inserted()?.clone();
        let operation: Dyadic = self.j.resolved(&inserted).dyadic_operation()?;
        (x.is_none() && frame < y.shape.len()).then(|| self.program.scan(operation, direction, y, frame))
    }

    fn insert(&mut self, u: &Verb, frame: usize, y: View) -> Option<View> {
        let Some(&tally) = y.shape.get(frame) else { return Some(y) };
        if let Some(operation) = self.j.resolved(u).dyadic_operation() {
            return Some(self.program.reduce(operation, y, frame));
        }
        let item = |index: usize| y.clone().indexed(frame, index);
        (0..tally - 1).rev().try_fold(item(tally - 1), |result, index| self.apply(u, frame, Some(item(index)), result))
    }
}

/// Splits two cells at these ranks, and repeats the one with the shorter frame.
fn agree(ranks: Ranks, frame: usize, x: View, y: View) -> Option<(usize, View, View)> {
    let x_end = frame + frame_rank(ranks.left, x.shape.len() - frame);
    let y_end = frame + frame_rank(ranks.right, y.shape.len() - frame);
    let (common, end) = (x_end.min(y_end), x_end.max(y_end));
    let (x_extra, y_extra) = (x.shape[common..x_end].to_vec(), y.shape[common..y_end].to_vec());
    let is_modest = |view: &View, extra: &[usize]| view.count().saturating_mul(shape::count(extra)) <= LARGEST;
    let agrees = x.shape[..common] == y.shape[..common] && is_modest(&x, &y_extra) && is_modest(&y, &x_extra);
    agrees.then(|| (end, x.repeated(common, &y_extra), y.repeated(common, &x_extra)))
}
