//! From sentences, control structures and tacit verbs to register code.
//!
//! | Module | Job |
//! |---|---|
//! | [`builder`] | Instructions, constants and temporary registers. |
//! | [`verbs`] | One application. A train or composition writes its own code, through [`Action::lower`]. |
//! | [`rewrites`] | The table of phrases that need not compute all of an argument. |
//! | [`mod@sentence`] | The parse table, run on parts of speech in place of values. |
//! | [`mod@body`] | A definition's statements. |
//! | [`liveness`] | Finds each register's last use, which moves the value. |
//!
//! [`Action::lower`]: super::Action::lower

mod assignment;
mod body;
mod builder;
mod liveness;
mod rewrites;
mod sentence;
mod stack;
mod verbs;

pub(super) use body::{Sentences, body};
pub use builder::{Builder, Handle};

use super::code::{Code, Op};
use super::parser::{Parser, Sentence, Token};
use super::{Interpreter, Part, Value, Verb};
use stack::{Stack, Term};

/// The code for a verb on one cell, or one pair. It finds y in the first register, and x in the second.
pub(super) fn tacit(j: &mut Interpreter, verb: &Verb, has_x: bool) -> Option<Code> {
    let mut builder = Builder::new(j, 0);
    let y = builder.temporary();
    let x = has_x.then(|| builder.temporary());
    let result = verb.action().lower(&mut builder, x, y)?;
    let code = returning(builder, result);
    Some(Code { is_atomic: is_atomic(&code), ..code })
}

/// The code for a sentence that is to run many times among the current names.
pub(super) fn sentence(j: &mut Interpreter, sentence: &Sentence) -> Option<Code> {
    let mut builder = Builder::new(j, 0);
    builder.code.source = Some(sentence.source.clone());
    let (result, _) = Stack::new(&mut builder, sentence, None).lower()?;
    Some(returning(builder, result))
}

/// The code for what a parser has left to do, and the values for its first registers.
pub(super) fn rest_of_sentence(j: &mut Interpreter, parser: &Parser) -> Option<(Code, Vec<Value>)> {
    let mut builder = Builder::new(j, 0);
    builder.code.source = Some(parser.sentence.source.clone());
    builder.code.runs_once = true;
    let mut arguments = Vec::new();
    let mut term = |token: &Token| match token {
        // An array in a register can be overwritten, which a constant cannot.
        Token::Value(value @ Value::Noun(noun)) if noun.rank() > 0 => {
            arguments.push(value.clone());
            Term::Held(builder.temporary(), Part::Noun)
        }
        _ => Term::Token(token.clone()),
    };
    let terms = parser.stack.iter().map(|entry| (term(&entry.token), entry.span)).collect();
    let stack = Stack::new(&mut builder, parser.sentence, None);
    let (result, _) = Stack { terms, unread: parser.unread, has_mark: parser.has_mark, ..stack }.lower()?;
    Some((returning(builder, result), arguments))
}

fn returning(mut builder: Builder, result: Handle) -> Code {
    builder.emit_on(Op::Return, &result);
    liveness::finish(builder.into_code(), None)
}

fn is_atomic(code: &Code) -> bool {
    let has_only_atoms = code.constants.iter().flatten().filter_map(Value::as_noun).all(|noun| noun.rank() == 0);
    has_only_atoms
        && code.instructions.iter().all(|instruction| match instruction.op {
            Op::Copy | Op::CallIfFramed | Op::Return => true,
            op => {
                let record = code.constant(instruction.u).and_then(|verb| verb.as_verb()?.action().record());
                op.is_call()
                    && record.is_some_and(|record| match instruction.has_x() {
                        true => record.atomic_dyad().is_some(),
                        false => record.atomic_monad().is_some(),
                    })
            }
        })
}
