//! What a formula can see, and how it calls another.

use super::Formula;
use crate::array::{Noun, Packed};
use crate::eval::names::{Layout, Name};
use crate::eval::{Interpreter, Value, Verb};
use crate::kernel::{interrupt, stack};
use std::mem::ManuallyDrop;

#[derive(Clone, Copy)]
pub struct Scope<'a> {
    j: &'a Interpreter,
    /// A definition's locals, or a tacit verb's y and x.
    pub slots: &'a [Option<Value>],
    /// The definition that is running as a formula, and so hides the interpreter's own frame.
    layout: Option<&'a Layout>,
    /// What `$:` stands for.
    pub recursion: Option<&'a Verb>,
}

impl<'a> Scope<'a> {
    #[inline(always)]
    pub fn new(j: &'a Interpreter) -> Self {
        Self { j, slots: j.frames.slots(), layout: None, recursion: j.recursion.as_ref() }
    }

    /// The scope inside a definition that has no frame.
    #[inline(always)]
    pub fn inside(self, layout: &'a Layout, slots: &'a [Option<Value>]) -> Self {
        Self { layout: Some(layout), slots, ..self }
    }

    /// The scope in which a sentence or a name applies this verb.
    #[inline(always)]
    pub fn as_self(self, verb: &'a Verb) -> Self {
        Self { recursion: Some(verb), ..self }
    }

    /// The value of a simple name, if it can be had without a search.
    #[inline(always)]
    pub fn peek(&self, name: Name) -> Option<&'a Value> {
        match self.layout {
            _ if !name.may_be_local() => self.j.locales.remembered(name),
            Some(layout) => self.j.locales.remembered(name).filter(|_| layout.slot(name).is_none()),
            None => self.j.frames.get(name).or_else(|| self.j.locales.remembered(name)),
        }
    }

    /// Runs a verb's formula on these arguments.
    #[inline(always)]
    pub fn apply(&self, formula: &Formula, x: Option<Packed>, y: Packed) -> Option<Packed> {
        // Numbers own nothing, so there is nothing to drop.
        let slots = ManuallyDrop::new([Some(Noun::from(y).into()), x.map(|x| Noun::from(x).into())]);
        formula.value(&Scope { slots: &*slots, ..*self })
    }

    /// Applies a verb that is bound late, and so may recur.
    #[inline(always)]
    pub fn call(&self, verb: &Verb, x: Option<Packed>, y: Packed) -> Option<Packed> {
        if stack::is_exhausted() || interrupt::is_requested() {
            return None;
        }
        self.as_self(verb).apply(verb.formula(x.is_some())?, x, y)
    }
}
