//! The table of idioms: compositions that are not run as the sum of their parts.
//!
//! An *exact* idiom gives an answer that its parts would round, as J's does, so it always applies.
//! A *shortcut* only saves work. Either may decline, and then the parts run as usual.

mod early;
mod lookup;

pub use lookup::Lookup;

use super::written;
use crate::array::Noun;
use crate::error::Result;
use crate::eval::{Action, Cells, Derived, Form, Interpreter, Pairing, Ranks, Value, Verb};
use crate::kernel::tuning;
use crate::vocabulary::modifiers::numeric::modular::{residue_of_bonded_power, residue_of_power};
use crate::vocabulary::verbs::arithmetic::rounded::Rounding::{Ceiling, Floor};

/// A phrase with `@:` is also recognised with `@`. In it, `U` is any verb and `M` any noun.
static IDIOMS: &[(&str, Rule)] = &[
    ("<.@:%", Rule::Exact(|_, _| Ok(None), |_, pairs| Floor.quotient(pairs))),
    ("<.@:%:", Rule::Exact(|_, y| Floor.square_root(y), |_, pairs| Floor.root(pairs))),
    ("<.@:^.", Rule::Exact(|_, y| Floor.natural_logarithm(y), |_, pairs| Floor.logarithm(pairs))),
    ("<.@:o.", Rule::Exact(|_, y| Floor.pi_times(y), |_, _| Ok(None))),
    (">.@:%", Rule::Exact(|_, _| Ok(None), |_, pairs| Ceiling.quotient(pairs))),
    (">.@:%:", Rule::Exact(|_, y| Ceiling.square_root(y), |_, pairs| Ceiling.root(pairs))),
    (">.@:^.", Rule::Exact(|_, y| Ceiling.natural_logarithm(y), |_, pairs| Ceiling.logarithm(pairs))),
    (">.@:o.", Rule::Exact(|_, y| Ceiling.pi_times(y), |_, _| Ok(None))),
    ("M&|@^", Rule::Exact(|_, _| Ok(None), |m, pairs| residue_of_power(m[0].noun()?, pairs))),
    ("M&|@(M&^)", Rule::Exact(|m, y| residue_of_bonded_power(m, [m[1].noun()?, y]), |_, _| Ok(None))),
    ("M&|@(^&M)", Rule::Exact(|m, y| residue_of_bonded_power(m, [y, m[1].noun()?]), |_, _| Ok(None))),
    ("i.&1@:U", Rule::Shortcut(|j, operands, x, y| early::first(j, &operands[0], true, x, y))),
    ("i.&0@:U", Rule::Shortcut(|j, operands, x, y| early::first(j, &operands[0], false, x, y))),
    ("i:&1@:U", Rule::Shortcut(|j, operands, x, y| early::last(j, &operands[0], true, x, y))),
    ("i:&0@:U", Rule::Shortcut(|j, operands, x, y| early::last(j, &operands[0], false, x, y))),
    ("+./@:U", Rule::Shortcut(|j, operands, x, y| early::settled_by(j, &operands[0], true, x, y))),
    ("*./@:U", Rule::Shortcut(|j, operands, x, y| early::settled_by(j, &operands[0], false, x, y))),
];

type Attempt = Result<Option<Noun>>;

/// Each function is first given what stood for `U` and `M`.
#[derive(Clone, Copy)]
enum Rule {
    /// Both take whole arrays, atom by atom.
    Exact(fn(&[Value], &Noun) -> Attempt, fn(&[Value], &Pairing) -> Attempt),
    Shortcut(fn(&mut Interpreter, &[Value], Option<&Noun>, &Noun) -> Attempt),
}

fn find(u: &Value, conjunction: &str, v: &Value) -> Option<(Rule, Vec<Value>)> {
    let spellings: &[&str] = if conjunction == "@" { &["@", "@:"] } else { &[conjunction] };
    IDIOMS.iter().find_map(|&(phrase, rule)| {
        spellings.iter().find_map(|spelling| Some((rule, written::operands(u, spelling, v, phrase)?)))
    })
}

/// The verb for `u conjunction v`, whose parts are run by `parts`.
pub fn derive(u: &Value, conjunction: &str, v: &Value, ranks: Ranks, parts: impl Action + 'static) -> Result<Derived> {
    match find(u, conjunction, v) {
        Some((Rule::Shortcut(_), _)) if !tuning::fast_paths() => Derived::verb(ranks, parts),
        Some((rule, operands)) => Derived::verb(ranks, Idiom { rule, operands, parts }),
        None => Derived::verb(ranks, parts),
    }
}

/// Whether a verb may answer otherwise than its parts would, so that nothing may take it apart.
pub fn is_exact(verb: &Verb) -> bool {
    let Form::Conjunction(u, conjunction, v) = verb.form() else { return false };
    let is_exact =
        |spelling: &str| spelling.starts_with('@') && matches!(find(u, spelling, v), Some((Rule::Exact(..), _)));
    conjunction.spelling().is_some_and(is_exact)
}

struct Idiom<A> {
    rule: Rule,
    operands: Vec<Value>,
    parts: A,
}

impl<A: Action> Action for Idiom<A> {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        let attempt = match self.rule {
            Rule::Exact(monad, _) => monad(&self.operands, &y),
            Rule::Shortcut(shortcut) => shortcut(j, &self.operands, None, &y),
        };
        attempt?.map_or_else(|| self.parts.monad(j, y), Ok)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        let attempt = match self.rule {
            Rule::Exact(..) => self.on_atoms(Pairing::whole(&x, &y)),
            Rule::Shortcut(shortcut) => shortcut(j, &self.operands, Some(&x), &y),
        };
        attempt?.map_or_else(|| self.parts.dyad(j, x, y), Ok)
    }

    fn monad_framed(&self, j: &mut Interpreter, cells: &Cells) -> Attempt {
        let exact = if let Rule::Exact(monad, _) = self.rule { monad(&self.operands, cells.noun)? } else { None };
        exact.map_or_else(|| self.parts.monad_framed(j, cells), |result| Ok(Some(result)))
    }

    fn dyad_framed(&self, j: &mut Interpreter, pairing: &mut Pairing) -> Attempt {
        self.on_atoms(pairing.clone())?.map_or_else(|| self.parts.dyad_framed(j, pairing), |result| Ok(Some(result)))
    }
}

impl<A> Idiom<A> {
    fn on_atoms(&self, mut pairing: Pairing) -> Attempt {
        let Rule::Exact(_, dyad) = self.rule else { return Ok(None) };
        pairing.split(0, 0)?;
        dyad(&self.operands, &pairing)
    }
}
