//! The ways to show how a value is made.

use super::linear::{self, Style};
use super::term::Term;
use super::{Settings, tree};
use crate::array::Noun;
use crate::error::Result;
use crate::eval::{Interpreter, Value, gerund};
use crate::kernel::stack;

/// Each has the number of its `5!:` foreign.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Representation {
    Atomic = 1,
    Boxed = 2,
    Tree = 4,
    Linear = 5,
    Parenthesised = 6,
}

impl Representation {
    pub const ALL: [Self; 5] = [Self::Atomic, Self::Boxed, Self::Tree, Self::Linear, Self::Parenthesised];
}

pub fn represent(j: &mut Interpreter, value: &Value, representation: Representation) -> Result<Noun> {
    let term = Term::new(j, value)?;
    match representation {
        Representation::Atomic => gerund::to_atomic(value),
        Representation::Boxed => boxed(&term).map(|noun| if noun.is_boxed() { noun } else { Noun::list([noun]) }),
        Representation::Tree => tree::draw(&term, &j.state::<Settings>().box_characters),
        Representation::Linear => linear::write(&term, Style::Exact).map(Noun::list),
        Representation::Parenthesised => linear::write(&term, Style::Parenthesised).map(Noun::list),
    }
}

fn boxed(term: &Term) -> Result<Noun> {
    stack::check()?;
    Ok(match term {
        Term::Word(spelling) => Noun::text(&**spelling),
        Term::Noun(noun) => noun.clone(),
        Term::Definition(definition) => {
            let [m, n] = gerund::operands(definition)?;
            Noun::list([m.noun()?.clone(), Noun::text(":"), n.noun()?.clone()])
        }
        Term::Gerund(parts) | Term::Derived(parts) | Term::Train(parts) | Term::ModifierTrain(parts) => {
            Noun::list(parts.iter().map(boxed).collect::<Result<Vec<_>>>()?)
        }
    })
}
