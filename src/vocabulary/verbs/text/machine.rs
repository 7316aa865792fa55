//! The dyad `;:`: a finite-state machine that cuts its argument into words.

use crate::array::{Noun, shape};
use crate::error::{Class, Error, Result};
use crate::eval::{Id, Interpreter};
use crate::kernel::memory::Buffer;
use crate::kernel::{interrupt, memory};
use std::ops::Range;

/// What the machine gives for each word, in the order of J's codes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Output {
    Boxed,
    Joined,
    Extent,
    /// The place in the table that ended the word.
    Code,
    ExtentAndCode,
    /// Not words, but a row for each step.
    Trace,
}

/// The second number in each entry of the table.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Step {
    Continue,
    Start,
    /// Ends a word. A `merging` word joins the one before, if that was ended from the same state.
    Emit {
        merging: bool,
        restarts: bool,
    },
    Stop,
    Backtrack,
}

const STEPS: [Step; 8] = [
    Step::Continue,
    Step::Start,
    Step::Emit { merging: false, restarts: true },
    Step::Emit { merging: false, restarts: false },
    Step::Emit { merging: true, restarts: true },
    Step::Emit { merging: true, restarts: false },
    Step::Stop,
    Step::Backtrack,
];

struct Word {
    items: Range<usize>,
    state: usize,
    class: usize,
}

struct Machine {
    output: Output,
    /// For each state and class: the next state, and the code of the step.
    table: Buffer<(usize, usize)>,
    classes: usize,
    position: usize,
    word_start: Option<usize>,
    state: usize,
    /// The class of an imagined item after the last.
    final_class: Option<usize>,
    words: Vec<Word>,
    /// Whether the last word may still grow.
    is_merging: bool,
    trace: Vec<i64>,
}

pub fn run(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    if x.rank() != 1 {
        return Err(Class::Rank.because("a machine is a list of boxes"));
    }
    let [output, table, rest @ ..] = x.to_boxes()? else { return Err(wrong_length()) };
    let (mapping, start) = match rest {
        [] => (None, None),
        [mapping] => (Some(mapping), None),
        [mapping, start] => (Some(mapping), Some(start)),
        _ => return Err(wrong_length()),
    };
    let mut machine = Machine::new(output, table)?;
    if let Some(start) = start {
        machine.start_from(start, y.tally())?;
    }
    match mapping.filter(|mapping| !mapping.is_empty()) {
        Some(mapping) if mapping.is_boxed() => {
            let classes = classes_by_group(j, mapping, &y)?;
            machine.read(&classes, |class| class)?;
        }
        Some(mapping) => {
            let classes = machine.checked_classes(mapping)?;
            let classes: &[usize; 256] = classes[..]
                .try_into()
                .map_err(|_| Class::Length.because("a list of classes has one for each of the 256 characters"))?;
            machine.read(text_of(&y)?, |byte| classes[usize::from(byte)])?;
        }
        None => machine.read(&machine.checked_classes(&y)?, |class| class)?,
    }
    machine.result(&y)
}

fn text_of(y: &Noun) -> Result<&[u8]> {
    let text = if y.is_empty() { Some(&[][..]) } else { y.try_atoms().filter(|_| y.rank() <= 1) };
    text.ok_or_else(|| Class::Domain.because("a list of 256 classes needs a string of bytes to read"))
}

#[cold]
fn wrong_length() -> Error {
    Class::Length.because("a machine has from 2 to 4 boxes")
}

/// The index of the first box that holds each item, or the number of boxes if none does.
fn classes_by_group(j: &mut Interpreter, mapping: &Noun, y: &Noun) -> Result<Buffer<usize>> {
    let groups = mapping.require_rank(1)?.to_boxes()?;
    let mut classes = Vec::new();
    for (class, group) in groups.iter().enumerate() {
        let members = if group.rank() < y.rank() { 1 } else { group.tally() };
        memory::grow(&mut classes, members)?;
        classes.resize(classes.len() + members, class);
    }
    let members = j.monad(Id::Link, mapping.clone())?;
    let found = j.dyad(members, Id::IndexOf, y.clone())?;
    memory::collect(found.to_counts()?.into_iter().map(|at| classes.get(at).copied().unwrap_or(groups.len())))
}

fn below(index: i64, length: usize) -> Result<usize> {
    usize::try_from(index).ok().filter(|&index| index < length).ok_or_else(|| Error::index(index, length))
}

impl Machine {
    fn new(output: &Noun, table: &Noun) -> Result<Self> {
        use Output::*;
        let output = [Boxed, Joined, Extent, Code, ExtentAndCode, Trace][below(output.to_integer()?, 6)?];
        let &[states, classes, pair] = table.shape() else {
            return Err(Class::Rank.because("a table of states has rank 3"));
        };
        if pair != 2 {
            return Err(Class::Length.because("each entry in a table of states is a state and a step"));
        }
        let entry = |entry: &[i64]| Ok((below(entry[0], states)?, below(entry[1], STEPS.len())?));
        Ok(Self {
            output,
            table: memory::try_collect(table.to_integers()?.chunks(2).map(entry))?,
            classes,
            position: 0,
            word_start: None,
            state: 0,
            final_class: None,
            words: Vec::new(),
            is_merging: false,
            trace: Vec::new(),
        })
    }

    fn start_from(&mut self, start: &Noun, tally: usize) -> Result<()> {
        let (given, mut numbers) = (start.require_rank(1)?.to_integers()?, [0, -1, 0, -1]);
        let too_many = || Class::Length.because("a machine starts from at most 4 numbers");
        numbers.get_mut(..given.len()).ok_or_else(too_many)?.copy_from_slice(&given);
        let [position, word_start, state, class] = numbers;
        let optional = |index: i64, length| (index != -1).then(|| below(index, length)).transpose();
        self.position = below(position, tally + 1)?;
        self.word_start = optional(word_start, self.position + 1)?;
        self.state = below(state, self.table.len() / self.classes.max(1))?;
        self.final_class = optional(class, self.classes)?;
        Ok(())
    }

    fn checked_classes(&self, classes: &Noun) -> Result<Buffer<usize>> {
        memory::try_collect(classes.require_rank(1)?.to_integers()?.iter().map(|&class| below(class, self.classes)))
    }

    fn read<T: Copy>(&mut self, items: &[T], classify: impl Fn(T) -> usize) -> Result<()> {
        let mut class = 0;
        while let Some(&item) = items.get(self.position) {
            interrupt::poll()?;
            class = classify(item);
            if !self.advance(class)? {
                return Ok(());
            }
        }
        match (self.final_class, self.word_start) {
            (Some(class), _) => self.advance(class).map(drop),
            (None, Some(_)) => self.emit(class, self.is_merging),
            (None, None) => Ok(()),
        }
    }

    /// Takes one step, and says whether to go on.
    #[inline(always)]
    fn advance(&mut self, class: usize) -> Result<bool> {
        let entry = self.table.get(self.state * self.classes + class).filter(|_| class < self.classes);
        let &(next, code) = entry.ok_or_else(|| Error::index(class as i64, self.classes))?;
        if self.output == Output::Trace {
            let word_start = self.word_start.map_or(-1, |start| start as i64);
            memory::grow(&mut self.trace, 6)?;
            self.trace.extend([self.position as i64, word_start]);
            self.trace.extend([self.state, class, next, code].map(|number| number as i64));
        }
        match STEPS[code] {
            Step::Continue => {}
            Step::Start => self.word_start = Some(self.position),
            Step::Emit { merging, restarts } => {
                self.emit(class, merging)?;
                self.word_start = restarts.then_some(self.position);
            }
            Step::Stop => return Ok(false),
            Step::Backtrack => {
                (self.position, self.state) = (below(self.position as i64 - 1, self.position)?, next);
                return Ok(true);
            }
        }
        (self.position, self.state) = (self.position + 1, next);
        Ok(true)
    }

    fn emit(&mut self, class: usize, merging: bool) -> Result<()> {
        if self.output == Output::Trace {
            return Ok(());
        }
        let start = self.word_start.filter(|&start| start <= self.position);
        let not_started = || Class::Index.because(format!("the word that ends at {} was never started", self.position));
        match self.words.last_mut() {
            Some(last) if merging && self.is_merging && last.state == self.state => {
                last.items.end = self.position.max(last.items.start);
            }
            _ => {
                let items = start.ok_or_else(not_started)?..self.position;
                memory::grow(&mut self.words, 1)?;
                self.words.push(Word { items, state: self.state, class });
            }
        }
        self.is_merging = merging;
        Ok(())
    }

    fn result(self, y: &Noun) -> Result<Noun> {
        let (words, count) = (self.words.iter(), self.words.len());
        let numbers = |columns: Range<usize>, shape: &[usize]| {
            let mut numbers = memory::reserve(shape::count(shape))?;
            for word in &self.words {
                let row = [word.items.start, word.items.len(), word.state * self.classes + word.class];
                numbers.extend(row[columns.clone()].iter().map(|&number| number as i64));
            }
            Ok(Noun::new(shape, numbers))
        };
        match self.output {
            Output::Boxed => Ok(Noun::list(memory::try_collect(words.map(|word| y.slice_items(word.items.clone())))?)),
            Output::Joined => {
                let mut indices = memory::reserve(words.clone().map(|word| word.items.len()).sum())?;
                indices.extend(words.flat_map(|word| word.items.clone()));
                y.select_items(indices.into_iter())
            }
            Output::Extent => numbers(0..2, &[count, 2]),
            Output::Code => numbers(2..3, &[count]),
            Output::ExtentAndCode => numbers(0..3, &[count, 3]),
            Output::Trace => Ok(Noun::new(&[self.trace.len() / 6, 6], self.trace)),
        }
    }
}
