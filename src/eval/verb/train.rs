//! Hooks and forks.

use super::{Action, Form, Ranks, Verb};
use crate::array::Noun;
use crate::error::Result;
use crate::eval::{Interpreter, Value};

struct Hook(Verb, Verb);
struct Fork(Verb, Verb, Verb);
struct NounFork(Noun, Verb, Verb);
struct CappedFork(Verb, Verb);

impl Verb {
    pub fn hook(f: Verb, g: Verb) -> Self {
        Self::new(Form::Hook(f.clone(), g.clone()), Ranks::INFINITE, Box::new(Hook(f, g)))
    }

    pub fn fork(j: &mut Interpreter, f: Value, g: Verb, h: Verb) -> Result<Self> {
        let action: Box<dyn Action> = match &f {
            Value::Noun(noun) => Box::new(NounFork(noun.clone(), g.clone(), h.clone())),
            _ if j.resolved(f.verb()?).is("[:") => Box::new(CappedFork(g.clone(), h.clone())),
            _ => Box::new(Fork(f.verb()?.clone(), g.clone(), h.clone())),
        };
        Ok(Self::new(Form::Fork(f, g, h), Ranks::INFINITE, action))
    }
}

impl Action for Hook {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        self.dyad(j, y.clone(), y)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        let right = self.1.monad(j, y)?;
        self.0.dyad(j, x, right)
    }
}

impl Action for Fork {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        let right = self.2.monad(j, y.clone())?;
        let left = self.0.monad(j, y)?;
        self.1.dyad(j, left, right)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        let right = self.2.dyad(j, x.clone(), y.clone())?;
        let left = self.0.dyad(j, x, y)?;
        self.1.dyad(j, left, right)
    }
}

impl Action for NounFork {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        let right = self.2.monad(j, y)?;
        self.1.dyad(j, self.0.clone(), right)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        let right = self.2.dyad(j, x, y)?;
        self.1.dyad(j, self.0.clone(), right)
    }
}

impl Action for CappedFork {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        let inner = self.1.monad(j, y)?;
        self.0.monad(j, inner)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        let inner = self.1.dyad(j, x, y)?;
        self.0.monad(j, inner)
    }
}
