//! A verb or modifier as the tree of words that would make it. Every representation starts here.

use crate::array::Noun;
use crate::error::{Class, Result};
use crate::eval::explicit::Definition;
use crate::eval::{Form, Id, Interpreter, Modifier, ModifierForm, Value, Verb, gerund};
use crate::kernel::stack;
use std::rc::Rc;

pub enum Term {
    /// A primitive or a name.
    Word(Box<str>),
    Noun(Noun),
    Definition(Rc<Definition>),
    /// A noun operand that its modifier takes as a list of verbs.
    Gerund(Vec<Term>),
    /// A modifier in second place, with its one or two operands.
    Derived(Vec<Term>),
    /// A hook or a fork.
    Train(Vec<Term>),
    ModifierTrain(Vec<Term>),
}

impl Term {
    pub fn new(j: &mut Interpreter, value: &Value) -> Result<Self> {
        Reader { j, words: 0 }.value(value)
    }
}

/// Verbs share their parts, so a few sentences can make one that is too long to write out.
const MOST_WORDS: usize = 1 << 22;

/// The modifiers whose left operand may be a gerund.
const GERUND_ON_LEFT: [Id; 9] =
    [Id::Agenda, Id::Evoke, Id::Amend, Id::Insert, Id::Prefix, Id::Suffix, Id::Key, Id::KeyDyad, Id::Cut];

struct Reader<'a> {
    j: &'a mut Interpreter,
    words: usize,
}

impl Reader<'_> {
    fn value(&mut self, value: &Value) -> Result<Term> {
        match value {
            Value::Noun(noun) => Ok(Term::Noun(noun.clone())),
            Value::Verb(verb) => self.verb(verb),
            Value::Adverb(modifier) | Value::Conjunction(modifier) => self.modifier(modifier),
        }
    }

    fn count_word(&mut self) -> Result<()> {
        self.words += 1;
        if self.words > MOST_WORDS {
            return Err(Class::Limit.because(format!("a verb of more than {MOST_WORDS} words cannot be written out")));
        }
        stack::check()
    }

    fn verb(&mut self, verb: &Verb) -> Result<Term> {
        self.count_word()?;
        Ok(match verb.form() {
            Form::Primitive(primitive) => Term::Word(primitive.spelling.into()),
            Form::Name(name) => Term::Word(name.spelling().into()),
            Form::Explicit(definition) => Term::Definition(definition.clone()),
            Form::Hook(f, g) => Term::Train(vec![self.verb(f)?, self.verb(g)?]),
            Form::Fork(f, g, h) => Term::Train(vec![self.value(f)?, self.verb(g)?, self.verb(h)?]),
            Form::Adverb(u, adverb) => Term::Derived(match self.left_operand(u, adverb)? {
                gerund @ Term::Gerund(_) if adverb.is(Id::Insert) => {
                    vec![gerund, Term::Word("`:".into()), Term::Noun(Noun::from_count(3))]
                }
                u => vec![u, self.modifier(adverb)?],
            }),
            Form::Conjunction(u, conjunction, v) => Term::Derived(vec![
                self.left_operand(u, conjunction)?,
                self.modifier(conjunction)?,
                self.operand(v, conjunction.is(Id::Repeat))?,
            ]),
        })
    }

    fn modifier(&mut self, modifier: &Modifier) -> Result<Term> {
        self.count_word()?;
        Ok(match modifier.form() {
            ModifierForm::Primitive(primitive) => Term::Word(primitive.spelling.into()),
            ModifierForm::Name(name) => Term::Word(name.spelling().into()),
            ModifierForm::Explicit(definition) => Term::Definition(definition.clone()),
            ModifierForm::Train(train) => {
                Term::ModifierTrain(train.iter().map(|value| self.value(value)).collect::<Result<_>>()?)
            }
        })
    }

    fn left_operand(&mut self, u: &Value, modifier: &Modifier) -> Result<Term> {
        self.operand(u, GERUND_ON_LEFT.iter().any(|&id| modifier.is(id)))
    }

    fn operand(&mut self, operand: &Value, may_be_gerund: bool) -> Result<Term> {
        let boxes = operand.as_noun().filter(|noun| may_be_gerund && noun.is_boxed() && !noun.is_empty());
        match boxes.filter(|boxes| boxes.rank() <= 1).map(|boxes| gerund::verbs(self.j, boxes)) {
            Some(Ok(verbs)) => Ok(Term::Gerund(verbs.iter().map(|verb| self.verb(verb)).collect::<Result<_>>()?)),
            _ => self.value(operand),
        }
    }
}
