//! A recursive descent over control words. It leaves the sentences between them unparsed.

use super::{Instruction, Operation, Program, control_word};
use crate::error::{Class, Error, Place, Result, Source, Span};
use crate::kernel::{interrupt, memory, stack};
use crate::syntax::words::{Word, WordKind};
use std::sync::Arc;

pub fn compile(source: &Arc<Source>, words: &[Word]) -> Result<Program> {
    let program = Program { instructions: Vec::new(), store_count: 0 };
    let mut compiler =
        Compiler { source, words, next: 0, program, loops: Vec::new(), labels: Vec::new(), gotos: Vec::new() };
    if let Some(stray) = compiler.block(false)? {
        return Err(compiler.fault(stray.span, format!("this {} belongs to no control structure", stray.word)));
    }
    if let Some(&(_, jump)) = compiler.gotos.first() {
        let why = "a goto needs a label of its name, in its own block or in one around it";
        return Err(compiler.fault(compiler.program.instructions[jump].span, why));
    }
    Ok(compiler.program)
}

#[derive(Clone, Copy)]
struct Control<'a> {
    word: &'static str,
    name: &'a [u8],
    span: Span,
}

struct Loop {
    start: usize,
    breaks: Vec<usize>,
}

struct Compiler<'a> {
    source: &'a Arc<Source>,
    words: &'a [Word],
    next: usize,
    program: Program,
    loops: Vec<Loop>,
    /// The labels of the blocks that are open, and the gotos that have found none yet.
    labels: Vec<(Control<'a>, usize)>,
    gotos: Vec<(&'a [u8], usize)>,
}

/// The target of a jump that has not been aimed yet.
const LATER: usize = usize::MAX;

impl<'a> Compiler<'a> {
    fn fault(&self, span: Span, why: impl Into<String>) -> Error {
        Class::Control.because(why).at(Place::new(self.source, span))
    }

    fn here(&self) -> usize {
        self.program.instructions.len()
    }

    fn emit(&mut self, operation: Operation, span: Span) -> usize {
        self.program.instructions.push(Instruction {
            operation,
            span,
            catch: None,
            catch_throw: None,
            catches_while_debugging: false,
        });
        self.here() - 1
    }

    /// Gives a jump its target.
    fn aim(&mut self, jump: usize, to: usize) {
        use Operation::*;
        if let Jump(target)
        | JumpUnlessTest(target)
        | NextItem { exit: target, .. }
        | JumpUnlessCase { otherwise: target, .. } = &mut self.program.instructions[jump].operation
        {
            *target = to;
        }
    }

    /// Aims jumps at the next instruction to be emitted.
    fn land(&mut self, jumps: impl IntoIterator<Item = usize>) {
        jumps.into_iter().for_each(|jump| self.aim(jump, self.here()));
    }

    fn control_at(&self, index: usize) -> Option<Control<'a>> {
        let span = self.words.get(index).filter(|word| word.kind == WordKind::Spelling)?.span;
        control_word(self.source.slice(span)).map(|(word, name)| Control { word, name, span })
    }

    /// Compiles the words up to the next line end or control word, and says whether there were any.
    fn sentence(&mut self, is_test: bool) -> bool {
        let start = self.next;
        while self.words.get(self.next).is_some_and(|word| word.kind != WordKind::LineEnd)
            && self.control_at(self.next).is_none()
        {
            self.next += 1;
        }
        if self.next > start {
            let words = start..self.next;
            let operation = if is_test { Operation::Test(words) } else { Operation::Run(words) };
            self.emit(operation, self.words[start].span.through(self.words[self.next - 1].span));
        }
        self.next > start
    }

    /// Compiles a block, and returns the control word that ends it. Only its own gotos reach its labels.
    fn block(&mut self, is_test: bool) -> Result<Option<Control<'a>>> {
        stack::check()?;
        let (first_label, first_goto) = (self.labels.len(), self.gotos.len());
        let ender = self.statements(is_test)?;
        let labels = memory::collect(self.labels.drain(first_label..))?;
        for (name, jump) in memory::collect(self.gotos.drain(first_goto..))? {
            interrupt::poll()?;
            let mut named = labels.iter().filter(|label| label.0.name == name);
            match (named.next(), named.next()) {
                (_, Some(second)) => return Err(self.fault(second.0.span, "another label has this name")),
                (Some(&(_, target)), _) => self.aim(jump, target),
                _ => self.gotos.push((name, jump)),
            }
        }
        Ok(ender)
    }

    /// Makes room for all that can be added before the next statement begins.
    fn make_room(&mut self) -> Result<()> {
        const MOST_INSTRUCTIONS: usize = 4;
        interrupt::poll()?;
        memory::grow(&mut self.program.instructions, MOST_INSTRUCTIONS)?;
        memory::grow(&mut self.labels, 1)?;
        memory::grow(&mut self.gotos, 1)
    }

    fn statements(&mut self, is_test: bool) -> Result<Option<Control<'a>>> {
        while self.next < self.words.len() {
            self.make_room()?;
            let Some(control) = self.control_at(self.next) else {
                if !self.sentence(is_test) {
                    // It is a line end.
                    self.next += 1;
                }
                continue;
            };
            self.next += 1;
            match control.word {
                "if." => self.conditional(control, is_test)?,
                "while." | "whilst." => self.while_loop(control, is_test)?,
                "for." | "for_" => self.for_loop(control, is_test)?,
                "select." => self.selection(control, is_test)?,
                "try." => self.attempt(control, is_test)?,
                "break." | "continue." => self.leave_iteration(control)?,
                "assert." => self.assertion(control)?,
                "return." => _ = self.emit(Operation::Return, control.span),
                "throw." => _ = self.emit(Operation::Throw, control.span),
                "label_" => self.labels.push((control, self.here())),
                "goto_" => {
                    let jump = self.emit(Operation::Jump(LATER), control.span);
                    self.gotos.push((control.name, jump));
                }
                _ => return Ok(Some(control)),
            }
        }
        Ok(None)
    }

    /// Compiles a block of the structure that `opener` began, which must end in one of `enders`.
    fn block_until(&mut self, opener: Control, enders: &[&str], is_test: bool) -> Result<Control<'a>> {
        let wanted = enders.last().unwrap_or(&"end.");
        match self.block(is_test)? {
            Some(ender) if enders.contains(&ender.word) => Ok(ender),
            Some(ender) => {
                Err(self.fault(ender.span, format!("this {} comes where {wanted} was expected", ender.word)))
            }
            None => Err(self.fault(opener.span, format!("this {} has no matching {wanted}", opener.word))),
        }
    }

    /// Compiles a test block up to its `do.`, and returns the span of its last sentence.
    fn test(&mut self, opener: Control) -> Result<Span> {
        let start = self.here();
        self.block_until(opener, &["do."], true)?;
        Ok(self.program.instructions[start..].last().map_or(opener.span, |last| last.span))
    }

    fn conditional(&mut self, opener: Control, is_test: bool) -> Result<()> {
        let mut exits = Vec::new();
        loop {
            let span = self.test(opener)?;
            let skip = self.emit(Operation::JumpUnlessTest(LATER), span);
            let ender = self.block_until(opener, &["elseif.", "else.", "end."], is_test)?;
            if ender.word != "end." {
                exits.push(self.emit(Operation::Jump(LATER), ender.span));
            }
            self.land([skip]);
            if ender.word == "else." {
                self.block_until(opener, &["end."], is_test)?;
            }
            if ender.word != "elseif." {
                self.land(exits);
                return Ok(());
            }
        }
    }

    fn while_loop(&mut self, opener: Control, is_test: bool) -> Result<()> {
        let entry = (opener.word == "whilst.").then(|| self.emit(Operation::Jump(LATER), opener.span));
        self.loops.push(Loop { start: self.here(), breaks: Vec::new() });
        let span = self.test(opener)?;
        let exit = self.emit(Operation::JumpUnlessTest(LATER), span);
        self.land(entry);
        self.loop_body(opener, exit, is_test)
    }

    fn for_loop(&mut self, opener: Control, is_test: bool) -> Result<()> {
        let span = self.test(opener)?;
        let store = self.keep(span);
        let name = (opener.word == "for_").then(|| Span::from(opener.span.start + "for_".len()..opener.span.end - 1));
        self.loops.push(Loop { start: self.here(), breaks: Vec::new() });
        let exit = self.emit(Operation::NextItem { store, name, exit: LATER }, opener.span);
        self.loop_body(opener, exit, is_test)
    }

    fn keep(&mut self, span: Span) -> usize {
        let store = self.program.store_count;
        self.program.store_count += 1;
        self.emit(Operation::Keep { store }, span);
        store
    }

    fn loop_body(&mut self, opener: Control, exit: usize, is_test: bool) -> Result<()> {
        let end = self.block_until(opener, &["end."], is_test)?;
        if let Some(Loop { start, breaks }) = self.loops.pop() {
            self.emit(Operation::Jump(start), end.span);
            self.land(breaks.into_iter().chain([exit]));
        }
        Ok(())
    }

    fn leave_iteration(&mut self, control: Control) -> Result<()> {
        let here = self.here();
        let Some(innermost) = self.loops.last_mut() else {
            return Err(self.fault(control.span, format!("this {} is in no loop", control.word)));
        };
        if control.word == "break." {
            innermost.breaks.push(here);
        }
        let start = innermost.start;
        self.emit(Operation::Jump(start), control.span);
        Ok(())
    }

    fn selection(&mut self, opener: Control, is_test: bool) -> Result<()> {
        const ENDERS: [&str; 3] = ["case.", "fcase.", "end."];
        let mut case = self.block_until(opener, &["fcase.", "case."], true)?;
        let store = self.keep(opener.span);
        let (mut exits, mut fall_through) = (Vec::new(), None);
        while case.word != "end." {
            let span = self.test(case)?;
            let skip = self.emit(Operation::JumpUnlessCase { store, otherwise: LATER }, span);
            self.land(fall_through.take());
            let next = self.block_until(opener, &ENDERS, is_test)?;
            let leave = self.emit(Operation::Jump(LATER), next.span);
            if case.word == "fcase." {
                fall_through = Some(leave)
            } else {
                exits.push(leave)
            }
            self.land([skip]);
            case = next;
        }
        self.land(exits.into_iter().chain(fall_through));
        Ok(())
    }

    /// Compiles `try.` and its handlers.
    fn attempt(&mut self, opener: Control, is_test: bool) -> Result<()> {
        let (start, mut enders) = (self.here(), vec!["catchd.", "catcht.", "catch.", "end."]);
        let mut ender = self.block_until(opener, &enders[..3], is_test)?;
        let (guarded, mut exits, mut handlers) = (start..self.here(), Vec::new(), Vec::new());
        while ender.word != "end." {
            exits.push(self.emit(Operation::Jump(LATER), ender.span));
            handlers.push((ender.word, self.here()));
            enders.retain(|&word| word != ender.word);
            ender = self.block_until(opener, &enders, is_test)?;
        }
        let handler = |word| handlers.iter().find(|handler| handler.0 == word).map(|handler| handler.1);
        interrupt::poll()?;
        // An inner try. was compiled first, and keeps its own handlers.
        for instruction in &mut self.program.instructions[guarded] {
            instruction.catch = instruction.catch.or(handler("catch.")).or(handler("catchd."));
            instruction.catches_while_debugging |= handler("catch.").is_some();
            instruction.catch_throw = instruction.catch_throw.or(handler("catcht."));
        }
        self.land(exits);
        Ok(())
    }

    fn assertion(&mut self, control: Control) -> Result<()> {
        while self.words.get(self.next).is_some_and(|word| word.kind == WordKind::LineEnd) {
            self.next += 1;
        }
        if !self.sentence(true) {
            return Err(self.fault(control.span, "assert. needs a sentence after it"));
        }
        self.emit(Operation::Assert, self.program.instructions[self.here() - 1].span);
        Ok(())
    }
}
