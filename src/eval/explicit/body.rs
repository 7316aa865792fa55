//! One valence of a definition, and the loop that runs it.
//!
//! At first its code has only the jumps, and leaves each sentence to the parser. Once the parser has run a few,
//! the sentences are lowered too, and the new code takes over at the next statement. Guards that keep failing
//! have it lowered again, with what the parser has seen since.

use crate::error::{Class, Error, Place, Result};
use crate::eval::code::{Code, Op};
use crate::eval::lowering::{self, Sentences};
use crate::eval::machine::{Executable, Halt};
use crate::eval::parser::statement::{Command, Statement, Statements};
use crate::eval::{Interpreter, Value, execution, machine};
use crate::kernel::tuning;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// Arguments of this many atoms are worth lowering for at once, since the sentences may fuse.
const LARGE_ARGUMENTS: usize = 1024;

pub(super) struct Body {
    pub statements: Statements,
    /// The line of the source that the debugger calls line 0.
    pub first_line: usize,
    code: RefCell<Option<Rc<Executable>>>,
    /// How many times the sentences have been lowered.
    generation: Cell<u32>,
    /// How many sentences the parser has run since.
    heat: Cell<usize>,
}

impl Body {
    pub fn new(statements: Statements, first_line: usize) -> Self {
        Self { statements, first_line, code: None.into(), generation: 0.into(), heat: 0.into() }
    }

    /// Leaves in the result register the value of the last sentence that ran outside a test.
    #[inline(always)]
    pub fn run(&self, j: &mut Interpreter) -> Result<()> {
        let lowered = self.code.borrow().as_ref().filter(|_| self.generation.get() > 0).cloned();
        let code = lowered.unwrap_or_else(|| self.early_code(j));
        let (base, mut at) = (j.frames.base(), 0);
        j.frames.claim(base + code.register_count);
        match machine::run(j, &code, base, &mut at) {
            Ok(Halt::Returned) => Ok(()),
            stop => self.run_on(j, code, at, stop.err()),
        }
    }

    /// Goes on from an instruction that has stopped or failed.
    #[inline(never)]
    fn run_on(
        &self,
        j: &mut Interpreter,
        mut code: Rc<Executable>,
        mut at: usize,
        mut failure: Option<Error>,
    ) -> Result<()> {
        loop {
            let next = self.intervene(j, &code, at, failure)?;
            code = self.current(j);
            at = code.starts[next];
            j.frames.claim(j.frames.base() + code.register_count);
            failure = match machine::run(j, &code, j.frames.base(), &mut at) {
                Ok(Halt::Returned) => return Ok(()),
                stop => stop.err(),
            };
        }
    }

    #[inline(never)]
    fn early_code(&self, j: &mut Interpreter) -> Rc<Executable> {
        let atoms: usize = (0..2).filter_map(|slot| Some(j.frames.slot(slot).as_ref()?.as_noun()?.count())).sum();
        if atoms >= LARGE_ARGUMENTS { self.compiled(j) } else { self.current(j) }
    }

    fn current(&self, j: &mut Interpreter) -> Rc<Executable> {
        let code = self.code.borrow().clone();
        code.unwrap_or_else(|| self.lower(j, Sentences::Parsed))
    }

    pub fn compiled(&self, j: &mut Interpreter) -> Rc<Executable> {
        if self.generation.get() == 0 && tuning::fast_paths() {
            self.lower(j, Sentences::Lowered)
        } else {
            self.current(j)
        }
    }

    #[inline(never)]
    fn lower(&self, j: &mut Interpreter, sentences: Sentences) -> Rc<Executable> {
        self.generation.set(self.generation.get() + u32::from(sentences == Sentences::Lowered));
        self.heat.set(0);
        let code = Rc::new(Executable::new(lowering::body(j, &self.statements, sentences)));
        self.code.replace(Some(code.clone()));
        code
    }

    /// Deals with whatever stopped the machine, and gives the statement to go on from.
    fn intervene(&self, j: &mut Interpreter, code: &Code, at: usize, failure: Option<Error>) -> Result<usize> {
        let statement = code.notes[at].statement;
        let outcome = failure.map_or_else(|| self.parse(j, code, at), Err);
        let base = j.frames.base();
        j.frames.registers(base)[code.first_temporary..code.register_count].fill(None);
        let Err(error) = outcome else { return Ok(statement + 1) };
        self.forget_values(j);
        handler(j, &self.statements.list[statement], error)
    }

    /// After an error there is no result so far, and no test.
    pub fn forget_values(&self, j: &mut Interpreter) {
        *j.frames.slot_mut(self.statements.result_register()) = None;
        *j.frames.slot_mut(self.statements.test_register()) = None;
    }

    /// Has the parser run a statement's sentence, or what is left of it after a guard.
    pub fn parse(&self, j: &mut Interpreter, code: &Code, at: usize) -> Result<()> {
        let (statements, index) = (&self.statements, code.notes[at].statement);
        let Statement { command: command @ (Command::Run(sentence) | Command::Test(sentence)), span, .. } =
            &statements.list[index]
        else {
            unreachable!("only a sentence stops the machine")
        };
        let is_test = matches!(command, Command::Test(_));
        if !is_test {
            // The last result may share an array that this sentence could change in place.
            *j.frames.slot_mut(statements.result_register()) = None;
        }
        let value = match code.instructions[at].op {
            Op::Parse => sentence.evaluate(j)?,
            _ => execution::resume(j, sentence, code, j.frames.base(), at)?,
        };
        let is_last_test = !matches!(statements.list.get(index + 1), Some(Statement { command: Command::Test(_), .. }));
        match value {
            _ if !is_test => *j.frames.slot_mut(statements.result_register()) = Some(value),
            Value::Noun(_) => *j.frames.slot_mut(statements.test_register()) = Some(value),
            _ if is_last_test => {
                let error = Class::NounRequired.because("a test must give a noun");
                return Err(error.at(Place::new(&statements.source, *span)));
            }
            _ => {}
        }
        self.heat.set(self.heat.get() + 1);
        // Each lowering waits eight times as long as the last, so that guards which always fail cost little.
        let patience = (statements.list.len() + 2).saturating_mul(8usize.saturating_pow(self.generation.get()));
        if self.heat.get() > patience && tuning::fast_paths() {
            self.lower(j, Sentences::Lowered);
        }
        Ok(())
    }
}

/// Where the `try.` around a statement catches this error.
#[cold]
pub(super) fn handler(j: &mut Interpreter, statement: &Statement, error: Error) -> Result<usize> {
    match (error.class(), statement.catch, statement.catch_throw) {
        (Class::Throw, _, Some(handler)) if !matches!(statement.command, Command::Throw) => Ok(handler),
        (class, Some(handler), _) if class.is_catchable() => {
            j.last_error = Some(error);
            Ok(handler)
        }
        _ => Err(error),
    }
}
