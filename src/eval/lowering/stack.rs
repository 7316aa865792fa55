//! The parser's stack as lowering sees it, and the guards that keep it true.
//!
//! A local noun or a named verb is not read when it is shifted, but by the instruction that uses it, which
//! checks its part of speech for free. It is *settled* sooner if something that could change it runs first.

use super::builder::{Builder, Handle};
use crate::error::Span;
use crate::eval::code::{Checkpoint, Op, Pending};
use crate::eval::names::{Layout, Reference};
use crate::eval::parser::table::{self, Classes};
use crate::eval::parser::{Sentence, Token};
use crate::eval::{Id, Part, Ranks, Value, Verb};
use std::rc::Rc;

#[derive(Clone)]
pub(super) enum Term {
    /// Punctuation, a name that is to be assigned, or a constant.
    Token(Token),
    Held(Handle, Part),
    /// A noun that is still in its slot.
    Local {
        reference: Reference,
        slot: usize,
        is_checked: bool,
    },
    /// A verb's name, with the ranks that it is expected to have.
    Named {
        reference: Reference,
        ranks: Ranks,
        is_checked: bool,
    },
    /// `m}`, for a noun m that is not constant.
    Amend(Box<Term>),
}

pub(super) struct Stack<'a, 'j> {
    pub code: &'a mut Builder<'j>,
    pub sentence: &'a Sentence,
    /// The locals, if the code will run in their frame.
    pub layout: Option<&'a Layout>,
    pub unread: usize,
    /// The leftmost word is last.
    pub terms: Vec<(Term, Span)>,
    pub has_mark: bool,
}

impl Term {
    pub fn part(&self) -> Option<Part> {
        match self {
            Self::Token(Token::Value(value)) => Some(value.part()),
            Self::Token(_) => None,
            Self::Held(_, part) => Some(*part),
            Self::Local { .. } => Some(Part::Noun),
            Self::Named { .. } | Self::Amend(_) => Some(Part::Verb),
        }
    }

    pub fn classes(&self) -> Classes {
        if let Self::Token(token) = self { token.classes() } else { self.part().map_or(0, table::of) }
    }

    pub fn constant(&self) -> Option<&Value> {
        if let Self::Token(Token::Value(value)) = self { Some(value) } else { None }
    }

    /// The name that it has yet to read.
    pub fn reference(&self) -> Option<&Reference> {
        match self {
            Self::Local { reference, .. } | Self::Named { reference, .. } => Some(reference),
            Self::Amend(indices) => indices.reference(),
            _ => None,
        }
    }

    fn pending(&self) -> Pending {
        match self {
            Self::Token(token) => Pending::Token(token.clone()),
            Self::Held(handle, _) => Pending::Register(handle.operand.index()),
            Self::Local { reference, .. } | Self::Named { reference, .. } => Pending::Name(reference.clone()),
            Self::Amend(indices) => Pending::Amend(Box::new(indices.pending())),
        }
    }
}

impl From<Value> for Term {
    fn from(value: Value) -> Self {
        Self::Token(Token::Value(value))
    }
}

impl<'a, 'j> Stack<'a, 'j> {
    pub fn new(code: &'a mut Builder<'j>, sentence: &'a Sentence, layout: Option<&'a Layout>) -> Self {
        Self { code, sentence, layout, unread: sentence.words.len(), terms: Vec::new(), has_mark: false }
    }

    /// Lets the parser take over from the next instruction, with the stack as it is now.
    pub fn checkpoint(&mut self) {
        let stack = self.terms.iter().map(|(term, span)| (term.pending(), *span)).collect();
        self.code.note.checkpoint = Some(Rc::new(Checkpoint { unread: self.unread, stack }));
    }

    /// Where the code finds a value. The term is no name or amend that has yet to be guarded.
    pub fn handle(&mut self, term: Term) -> Handle {
        match term {
            Term::Token(Token::Value(value)) => self.code.constant(value),
            Term::Held(handle, _) => handle,
            Term::Local { slot, .. } => Handle::fixed(slot),
            Term::Token(_) | Term::Named { .. } | Term::Amend(_) => unreachable!("the term was guarded"),
        }
    }

    /// Has the code make sure of a term, so that it can be used without a check.
    pub fn guard(&mut self, at: usize) -> Option<()> {
        match self.terms[at].0.clone() {
            Term::Local { reference, slot, is_checked: false } => {
                self.checkpoint();
                self.code.emit_on(Op::Check, &Handle::fixed(slot));
                self.terms[at].0 = Term::Local { reference, slot, is_checked: true };
            }
            Term::Named { reference, ranks, .. } => {
                self.confirm(at);
                self.terms[at].0 = Value::from(Verb::named(reference.name, ranks)).into();
            }
            Term::Amend(_) => {
                self.settle(at);
                let Term::Amend(indices) = std::mem::replace(&mut self.terms[at].0, Term::Token(Token::Open)) else {
                    return None;
                };
                let amend = self.code.j.known(Id::Amend).ok()?;
                let operands = [self.handle(*indices), self.code.constant(amend), Handle::NONE];
                self.code.note.checkpoint = None;
                self.terms[at].0 = Term::Held(self.code.produce(Op::Derive, operands), Part::Verb);
            }
            _ => {}
        }
        Some(())
    }

    /// Has the code check a name's part of speech, but leaves the name to be read when it is used.
    pub fn confirm(&mut self, at: usize) {
        match self.terms[at].0.clone() {
            Term::Local { .. } => self.guard(at).unwrap_or_default(),
            Term::Named { reference, ranks, is_checked: false } => {
                self.expect_ranks(&reference, ranks);
                self.terms[at].0 = Term::Named { reference, ranks, is_checked: true };
            }
            _ => {}
        }
    }

    /// Has the code read a term's name now.
    pub fn settle(&mut self, at: usize) {
        let slot = match &self.terms[at].0 {
            Term::Named { .. } => return self.guard(at).unwrap_or_default(),
            term => term.reference().and_then(|reference| reference.slot),
        };
        let Some(slot) = slot else { return };
        self.checkpoint();
        let copy =
            Term::Held(self.code.produce(Op::Copy, [Handle::NONE, Handle::NONE, Handle::fixed(slot)]), Part::Noun);
        match &mut self.terms[at].0 {
            Term::Amend(indices) => **indices = copy,
            term => *term = copy,
        }
    }

    /// Settles the terms that `is_at_risk` picks by index.
    pub fn settle_where(&mut self, is_at_risk: impl Fn(usize, &Term) -> bool) {
        for at in 0..self.terms.len() {
            if is_at_risk(at, &self.terms[at].0) {
                self.settle(at);
            }
        }
    }

    pub fn expect_ranks(&mut self, reference: &Reference, ranks: Ranks) {
        let op = Op::ExpectRanks(ranks, self.code.reference(reference));
        self.checkpoint();
        self.emit_guard(op, Handle::NONE);
    }

    pub fn expect_same(&mut self, reference: &Reference, value: Value) {
        let (op, value) = (Op::ExpectSame(self.code.reference(reference)), self.code.constant(value));
        self.checkpoint();
        self.emit_guard(op, value);
    }

    /// Once a name has changed, the parser may go on to run anything.
    fn emit_guard(&mut self, op: Op, value: Handle) {
        let at = self.code.emit_on(op, &Handle::NONE);
        self.code.code.instructions[at].u = value.operand;
        self.code.code.notes[at].reaches_locals = true;
    }
}
