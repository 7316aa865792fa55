//! The code for the statements of a definition.

use super::builder::{Builder, Handle};
use super::liveness;
use super::stack::Stack;
use crate::eval::code::{Code, Instruction, Note, Op, Operand};
use crate::eval::parser::Sentence;
use crate::eval::parser::statement::{Command, Statements};
use crate::eval::{Interpreter, Part};

/// What becomes of a body's sentences.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sentences {
    Parsed,
    Lowered,
}

pub fn body(j: &mut Interpreter, statements: &Statements, sentences: Sentences) -> Code {
    let mut code = Builder::new(j, statements.first_temporary());
    code.code.source = Some(statements.source.clone());
    let mut jumps = Vec::new();
    for (index, statement) in statements.list.iter().enumerate() {
        code.code.starts.push(code.here());
        code.note = Note { statement: index, focus: statement.span, ..Note::default() };
        code.producers.clear();
        let is_lowered = sentences == Sentences::Lowered
            && match &statement.command {
                Command::Run(sentence) => code.attempt(|code| run(code, statements, sentence)).is_some(),
                Command::Test(sentence) => code.attempt(|code| test(code, statements, sentence)).is_some(),
                _ => false,
            };
        if !is_lowered {
            let (instruction, target) = control(statements, index);
            code.note = Note { statement: index, focus: statement.span, ..Note::default() };
            code.note.reaches_locals = instruction.op == Op::Parse;
            let at = code.emit(instruction);
            jumps.extend(target.map(|target| (at, target)));
        }
    }
    code.code.starts.push(code.here());
    code.note.checkpoint = None;
    code.emit_on(Op::Return, &Handle::fixed(statements.result_register()));
    let mut code = code.into_code();
    jumps.into_iter().for_each(|(at, target)| code.instructions[at].jump = code.starts[target] as u32);
    if sentences == Sentences::Lowered { liveness::finish(code, Some(statements)) } else { code }
}

fn run(code: &mut Builder, statements: &Statements, sentence: &Sentence) -> Option<()> {
    let result = statements.result_register();
    // The last result may share an array that this sentence could change in place.
    let clear = code.emit_into(Op::Clear, &Handle::NONE, result);
    match Stack::new(code, sentence, Some(&statements.layout)).lower()? {
        (noun, Part::Noun) => code.put(noun, result),
        (value, _) => _ = code.emit_into(Op::Move, &value, result),
    }
    if !code.code.instructions[clear..].iter().any(|instruction| instruction.has_target) {
        code.cancel(clear);
    }
    Some(())
}

fn test(code: &mut Builder, statements: &Statements, sentence: &Sentence) -> Option<()> {
    let (value, part) = Stack::new(code, sentence, Some(&statements.layout)).lower()?;
    (part == Part::Noun).then(|| code.put(value, statements.test_register()))
}

/// The instruction for a statement that is not lowered as a sentence, and the statement that it may jump to.
fn control(statements: &Statements, index: usize) -> (Instruction, Option<usize>) {
    let test = Operand::register(statements.test_register());
    let stored = |store| Operand::register(statements.store_register(store));
    let on = |op, y| Instruction::new(op, Operand::NONE, Operand::NONE, y);
    let alone = |op| on(op, Operand::NONE);
    match statements.list[index].command {
        Command::Run(_) | Command::Test(_) => (alone(Op::Parse), None),
        Command::Jump(target) => (alone(if target <= index { Op::Repeat } else { Op::Jump }), Some(target)),
        Command::JumpUnlessTest(target) => (on(Op::JumpUnless, test), Some(target)),
        Command::Keep { store } => (Instruction { to: stored(store).index() as u32, ..on(Op::Keep, test) }, None),
        Command::NextItem { store, item_and_index, exit } => {
            let (to, x) = item_and_index.map_or((0, Operand::NONE), |[item, index]| (item, Operand::register(index)));
            (Instruction { to: to as u32, x, ..on(Op::NextItem, stored(store)) }, Some(exit))
        }
        Command::JumpUnlessCase { store, otherwise } => {
            (Instruction { x: stored(store), ..on(Op::JumpUnlessCase, test) }, Some(otherwise))
        }
        Command::Assert => (on(Op::Assert, test), None),
        Command::Return => (on(Op::Return, Operand::register(statements.result_register())), None),
        Command::Throw => (alone(Op::Throw), None),
        Command::AssignsLoopIndex => (alone(Op::AssignsLoopIndex), None),
    }
}
