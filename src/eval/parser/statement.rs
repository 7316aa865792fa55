//! The body of a definition as statements: its sentences, and the jumps between them, with names in slots.

use super::Sentence;
use crate::error::{Result, Source, Span};
use crate::eval::names::{Layout, Name};
use crate::eval::{Interpreter, Value};
use crate::kernel::memory;
use crate::syntax::control::{self, Instruction, Operation};
use crate::syntax::words::Word;
use std::rc::Rc;
use std::sync::Arc;

pub struct Statement {
    pub command: Command,
    pub span: Span,
    /// The statement to go to on an error.
    pub catch: Option<usize>,
    /// The statement to go to when a verb that was called throws.
    pub catch_throw: Option<usize>,
    pub catches_while_debugging: bool,
}

pub enum Command {
    /// A sentence whose value is the definition's result so far.
    Run(Sentence),
    Test(Sentence),
    Jump(usize),
    JumpUnlessTest(usize),
    /// Keeps the test in a store, as the items of a `for.` or the subject of a `select.`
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

pub struct Statements {
    pub source: Arc<Source>,
    pub list: Vec<Statement>,
    pub layout: Rc<Layout>,
    pub store_count: usize,
}

impl Statements {
    /// Each verb that the sentences apply is first given to the adverb, if there is one.
    pub fn new(
        j: &mut Interpreter,
        source: &Arc<Source>,
        words: &[Word],
        layout: &Rc<Layout>,
        adverb: Option<&Value>,
    ) -> Result<Self> {
        let control::Program { instructions, store_count } = control::compile(source, words)?;
        let mut loop_indexes: Vec<(Name, usize)> = Vec::new();
        let mut list = memory::reserve(instructions.len())?;
        for (at, Instruction { operation, span, catch, catch_throw, catches_while_debugging }) in
            instructions.into_iter().enumerate()
        {
            loop_indexes.retain(|&(_, exit)| at < exit);
            let command = match operation {
                Operation::Run(ref range) | Operation::Test(ref range) => {
                    let mut sentence = Sentence::in_definition(j, source, &words[range.clone()], layout)?;
                    sentence.adverb = adverb.cloned();
                    match operation {
                        _ if loop_indexes.iter().any(|(index, _)| sentence.assigns(index)) => Command::AssignsLoopIndex,
                        Operation::Run(_) => Command::Run(sentence),
                        _ => Command::Test(sentence),
                    }
                }
                Operation::NextItem { store, name, exit } => {
                    let names = name.map(|span| loop_names(source.slice(span))).transpose()?;
                    let slots = |[item, index]: &[Name; 2]| Some([layout.slot(item)?, layout.slot(index)?]);
                    let item_and_index = names.as_ref().and_then(slots);
                    loop_indexes.extend(names.map(|[_, index]| (index, exit)));
                    Command::NextItem { store, item_and_index, exit }
                }
                Operation::Jump(target) => Command::Jump(target),
                Operation::JumpUnlessTest(target) => Command::JumpUnlessTest(target),
                Operation::Keep { store } => Command::Keep { store },
                Operation::JumpUnlessCase { store, otherwise } => Command::JumpUnlessCase { store, otherwise },
                Operation::Assert => Command::Assert,
                Operation::Return => Command::Return,
                Operation::Throw => Command::Throw,
            };
            list.push(Statement { command, span, catch, catch_throw, catches_while_debugging });
        }
        Ok(Self { source: source.clone(), list, layout: layout.clone(), store_count })
    }

    /// After the locals, a frame has a register for the result so far, one for the test, and two for each store.
    pub fn result_register(&self) -> usize {
        self.layout.count()
    }

    pub fn test_register(&self) -> usize {
        self.layout.count() + 1
    }

    /// The register of a store's noun. The index of its next item is in the one after.
    pub fn store_register(&self, store: usize) -> usize {
        self.layout.count() + 2 + 2 * store
    }

    pub fn first_temporary(&self) -> usize {
        self.store_register(self.store_count)
    }
}

/// The names that `for_item.` sets: `item` and `item_index`.
pub fn loop_names(item: &[u8]) -> Result<[Name; 2]> {
    Ok([Name::new(item)?, Name::new([item, b"_index"].concat())?])
}
