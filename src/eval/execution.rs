//! Running one sentence: by the parser, by code, or by each in turn.

use super::code::{Code, Pending};
use super::machine::{Executable, Halt};
use super::parser::{Entry, Parser, Progress, Sentence, Token};
use super::{Id, Interpreter, Value, fuser, lowering, machine};
use crate::error::Result;
use crate::kernel::{interrupt, tuning};

impl Sentence {
    /// The sentence's value, unless it has no words.
    pub fn run(&self, j: &mut Interpreter) -> Result<Option<Value>> {
        if self.words.is_empty() { Ok(None) } else { self.evaluate(j).map(Some) }
    }

    /// The value of a sentence that has words. Where the parser meets large arrays, the rest is lowered and may fuse.
    pub fn evaluate(&self, j: &mut Interpreter) -> Result<Value> {
        let mut parser = Parser::new(self);
        let pauses = |verb: &_, x: Option<&_>, y: &_| {
            fuser::may_start(verb, x.is_some()) && fuser::is_large(verb, x, y) && tuning::fast_paths()
        };
        if let Progress::Done(value) = parser.run(j, if j.debugger.is_on { |_, _, _| false } else { pauses })? {
            return Ok(value);
        }
        match lowering::rest_of_sentence(j, &parser) {
            Some((code, arguments)) => {
                drop(parser);
                self.run_code(j, &Executable::new(code), arguments)
            }
            None => parser.finish(j),
        }
    }

    /// Runs the sentence many times, as a loop in a definition would.
    pub fn repeat(&self, j: &mut Interpreter, times: u64) -> Result<()> {
        const PARSED_RUNS: u64 = 2;
        let parse = |j: &mut Interpreter, runs| {
            (0..runs).try_for_each(|_| interrupt::poll().and_then(|()| self.run(j).map(drop)))
        };
        let rest = times.saturating_sub(PARSED_RUNS);
        parse(j, times - rest)?;
        let Some(code) = (rest > 0 && tuning::fast_paths()).then(|| lowering::sentence(j, self)).flatten() else {
            return parse(j, rest);
        };
        let (code, base) = (Executable::new(code), j.frames.top());
        j.frames.claim(base + code.register_count);
        let outcome = (0..rest).try_for_each(|_| {
            j.frames.registers(base)[..code.register_count].iter_mut().for_each(Value::clear);
            let mut at = 0;
            match interrupt::poll().and_then(|()| machine::run(j, &code, base, &mut at))? {
                Halt::Returned => Ok(()),
                Halt::ForParser => resume(j, self, &code, base, at).map(drop),
            }
        });
        j.frames.release(base);
        outcome
    }

    /// The arguments go in the first registers.
    fn run_code(&self, j: &mut Interpreter, code: &Executable, arguments: Vec<Value>) -> Result<Value> {
        let (base, mut at) = (j.frames.top(), 0);
        j.frames.claim(base + code.register_count);
        j.frames.registers(base).iter_mut().zip(arguments).for_each(|(register, value)| *register = Some(value));
        let result = match machine::run(j, code, base, &mut at) {
            Ok(Halt::Returned) => Ok(machine::result(j, code, base)),
            Ok(Halt::ForParser) => resume(j, self, code, base, at),
            Err(error) => Err(error),
        };
        j.frames.release(base);
        result
    }
}

/// Has the parser finish a sentence from the instruction whose guard failed.
#[cold]
pub(super) fn resume(j: &mut Interpreter, sentence: &Sentence, code: &Code, base: usize, at: usize) -> Result<Value> {
    let checkpoint = code.notes[at].checkpoint.as_ref().expect("an instruction that can stop has a checkpoint");
    let mut stack = Vec::with_capacity(checkpoint.stack.len() + 4);
    for &(ref pending, span) in &checkpoint.stack {
        let token = match pending {
            Pending::Token(token) => token.clone(),
            _ => {
                let value = restore(j, pending, base).map_err(|error| sentence.blame(error, span, [None; 2]))?;
                if let Pending::Name(_) = pending {
                    sentence.note_name(span, &value);
                }
                Token::Value(value)
            }
        };
        stack.push(Entry { token, span });
    }
    // What is left in the registers would stop the parser from reusing those arrays.
    j.frames.registers(base)[code.first_temporary..code.register_count].fill(None);
    Parser::resume(sentence, checkpoint.unread, stack).finish(j)
}

fn restore(j: &mut Interpreter, pending: &Pending, base: usize) -> Result<Value> {
    match pending {
        Pending::Token(Token::Value(value)) => Ok(value.clone()),
        Pending::Token(_) => unreachable!("an operand is a value"),
        Pending::Register(register) => {
            Ok(j.frames.registers(base)[*register].clone().expect("a checkpoint keeps its registers live"))
        }
        Pending::Name(reference) => j.read(reference),
        Pending::Amend(indices) => {
            let values = [restore(j, indices, base)?, j.known(Id::Amend)?];
            j.combine(&values)
        }
    }
}
