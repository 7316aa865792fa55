//! Hooks and forks.

use super::{Action, Form, Ranks, Verb};
use crate::array::Noun;
use crate::error::Result;
use crate::eval::lowering::{Builder, Handle};
use crate::eval::{Id, Interpreter, Value};

/// `x (f g) y` is `x f (g y)`. The monad takes y for x too.
struct Hook {
    f: Verb,
    g: Verb,
}

/// `x (f g h) y` is `(x f y) g (x h y)`.
struct Fork {
    f: Verb,
    g: Verb,
    h: Verb,
}

/// `x (m g h) y` is `m g (x h y)`.
struct NounFork {
    m: Noun,
    g: Verb,
    h: Verb,
}

/// `x ([: g h) y` is `g (x h y)`. The verb `[:` is the *cap*.
struct CappedFork {
    g: Verb,
    h: Verb,
}

impl Verb {
    pub fn hook(f: Verb, g: Verb) -> Self {
        Self::new(Form::Hook(f.clone(), g.clone()), Ranks::INFINITE, Box::new(Hook { f, g }))
    }

    pub fn fork(j: &mut Interpreter, f: Value, g: Verb, h: Verb) -> Result<Self> {
        let action: Box<dyn Action> = match &f {
            Value::Noun(noun) => Box::new(NounFork { m: noun.clone(), g: g.clone(), h: h.clone() }),
            _ if j.is_cap(f.verb()?) => Box::new(CappedFork { g: g.clone(), h: h.clone() }),
            _ => Box::new(Fork { f: f.verb()?.clone(), g: g.clone(), h: h.clone() }),
        };
        Ok(Self::new(Form::Fork(f, g, h), Ranks::INFINITE, action))
    }
}

impl Interpreter {
    /// The guard on a verb's name covers this, so that a fork of names can be derived ahead of time.
    pub fn is_cap(&mut self, verb: &Verb) -> bool {
        self.repeatably(|j| j.resolved(verb).is(Id::Cap))
    }
}

impl Action for Hook {
    fn lower(&self, code: &mut Builder, x: Option<Handle>, y: Handle) -> Option<Handle> {
        let left = x.unwrap_or_else(|| y.clone());
        let right = code.apply(&self.g, None, y);
        Some(code.apply(&self.f, Some(left), right))
    }

    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        self.dyad(j, y.clone(), y)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        let right = self.g.monad(j, y)?;
        self.f.dyad(j, x, right)
    }
}

impl Action for Fork {
    fn lower(&self, code: &mut Builder, x: Option<Handle>, y: Handle) -> Option<Handle> {
        let right = code.apply(&self.h, x.clone(), y.clone());
        let left = code.apply(&self.f, x, y);
        Some(code.apply(&self.g, Some(left), right))
    }

    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        let right = self.h.monad(j, y.clone())?;
        let left = self.f.monad(j, y)?;
        self.g.dyad(j, left, right)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        let right = self.h.dyad(j, x.clone(), y.clone())?;
        let left = self.f.dyad(j, x, y)?;
        self.g.dyad(j, left, right)
    }
}

impl Action for NounFork {
    fn lower(&self, code: &mut Builder, x: Option<Handle>, y: Handle) -> Option<Handle> {
        let right = code.apply(&self.h, x, y);
        let left = code.constant(self.m.clone());
        Some(code.apply(&self.g, Some(left), right))
    }

    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        let right = self.h.monad(j, y)?;
        self.g.dyad(j, self.m.clone(), right)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        let right = self.h.dyad(j, x, y)?;
        self.g.dyad(j, self.m.clone(), right)
    }
}

impl Action for CappedFork {
    fn lower(&self, code: &mut Builder, x: Option<Handle>, y: Handle) -> Option<Handle> {
        let inner = code.apply(&self.h, x, y);
        Some(code.apply(&self.g, None, inner))
    }

    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        let inner = self.h.monad(j, y)?;
        self.g.monad(j, inner)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        let inner = self.h.dyad(j, x, y)?;
        self.g.monad(j, inner)
    }
}
