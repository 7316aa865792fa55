//! From the instructions that the syntax gives to commands that are ready to run.

use crate::error::{Result, Source};
use crate::eval::Interpreter;
use crate::eval::names::{Layout, Name};
use crate::eval::parser::Sentence;
use crate::syntax::control::{Instruction, Operation};
use crate::syntax::words::Word;
use std::sync::Arc;

/// A control operation, with its sentences compiled and its names in slots.
#[repr(u8)]
pub enum Command {
    Run(Box<Sentence>),
    Test(Box<Sentence>),
    /// A test that the next command jumps on. A formula's number decides the jump at once.
    Branch {
        test: Box<Sentence>,
        otherwise: usize,
    },
    Jump(usize),
    JumpUnlessTest(usize),
    /// A store is two slots: a noun, and the index of its next item.
    Keep {
        store: usize,
    },
    NextItem {
        store: usize,
        item_and_index: Option<[usize; 2]>,
        exit: usize,
    },
    JumpUnlessCase {
        store: usize,
        otherwise: usize,
    },
    Assert,
    Return,
    Throw,
    /// Stands for a sentence that J refuses when it is reached.
    AssignsLoopIndex,
}

/// One command for each instruction, so that the targets of jumps still hold.
pub(super) fn compile(
    j: &mut Interpreter,
    source: &Arc<Source>,
    words: &[Word],
    instructions: &[Instruction],
    layout: &Layout,
) -> Result<Vec<Command>> {
    let slot_of = |store: usize| layout.named_count() + 2 * store;
    let mut loop_indexes: Vec<(Name, usize)> = Vec::new();
    let mut commands = Vec::with_capacity(instructions.len());
    for (at, instruction) in instructions.iter().enumerate() {
        loop_indexes.retain(|&(_, exit)| at < exit);
        commands.push(match instruction.operation {
            Operation::Run(ref range) | Operation::Test(ref range) => {
                let sentence = Box::new(Sentence::in_definition(j, source, &words[range.clone()], layout)?);
                match (&instruction.operation, instructions.get(at + 1).map(|next| &next.operation)) {
                    _ if loop_indexes.iter().any(|&(index, _)| sentence.assigns(index)) => Command::AssignsLoopIndex,
                    (Operation::Run(_), _) => Command::Run(sentence),
                    (_, Some(&Operation::JumpUnlessTest(otherwise))) => Command::Branch { test: sentence, otherwise },
                    _ => Command::Test(sentence),
                }
            }
            Operation::NextItem { store, name, exit } => {
                let names = name.map(|span| loop_names(source.slice(span))).transpose()?;
                loop_indexes.extend(names.map(|[_, index]| (index, exit)));
                let item_and_index = names.and_then(|[item, index]| Some([layout.slot(item)?, layout.slot(index)?]));
                Command::NextItem { store: slot_of(store), item_and_index, exit }
            }
            Operation::Jump(target) => Command::Jump(target),
            Operation::JumpUnlessTest(target) => Command::JumpUnlessTest(target),
            Operation::Keep { store } => Command::Keep { store: slot_of(store) },
            Operation::JumpUnlessCase { store, otherwise } => {
                Command::JumpUnlessCase { store: slot_of(store), otherwise }
            }
            Operation::Assert => Command::Assert,
            Operation::Return => Command::Return,
            Operation::Throw => Command::Throw,
        });
    }
    Ok(commands)
}

/// The names that `for_item.` sets: `item` and `item_index`.
pub(super) fn loop_names(item: &[u8]) -> Result<[Name; 2]> {
    Ok([Name::new(item)?, Name::new([item, b"_index"].concat())?])
}
