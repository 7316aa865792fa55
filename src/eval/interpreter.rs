//! The interpreter's state.

use super::formula::Formula;
use super::input::Script;
use super::names::{Frames, Locales};
use super::parser::Sentence;
use super::{Host, Pairing, Primitive, Stream, Value, Verb};
use crate::array::Noun;
use crate::error::{Class, Error, Result, Source};
use crate::eval::Id;
use hashbrown::HashMap;
use std::any::Any;
use std::sync::Arc;
use std::time::Instant;

/// The words that the interpreter knows.
pub struct Vocabulary {
    pub primitives: Vec<&'static Primitive>,
    /// The names in `z` that are written in Rust.
    pub built_ins: Vec<&'static Primitive>,
    /// The scripts of the standard library. Each name in them is defined on first use.
    pub library: &'static [&'static str],
    pub lifting: Lifting,
}

/// Fast paths for trains and compositions, which need to know the vocabulary. `None` declines.
#[derive(Clone, Copy)]
pub struct Lifting {
    /// Applies a verb to each pair of cells: its dyad if the flag is set, or else its monad to y's.
    pub framed: fn(&mut Interpreter, &Verb, &Pairing, bool) -> Result<Option<Noun>>,
    /// Applies a verb to large arguments without large intermediates.
    #[expect(clippy::type_complexity, reason = "it is the signature of a verb")]
    pub whole: fn(&mut Interpreter, &Verb, Option<&Noun>, &Noun) -> Result<Option<Noun>>,
    /// Compiles a verb for arguments that are machine numbers.
    pub formula: fn(&mut Interpreter, &Verb, Option<Formula>, Formula) -> Option<Formula>,
}

pub struct Interpreter {
    pub vocabulary: Vocabulary,
    pub host: Box<dyn Host>,
    pub locales: Locales,
    pub frames: Frames,
    /// The scripts that are being read, innermost last.
    pub scripts: Vec<Script>,
    /// What `$:` stands for.
    pub recursion: Option<Verb>,
    /// The last error that was caught or reported.
    pub last_error: Option<Error>,
    pub started: Instant,
    /// Counts the reads and writes of anything that can change. While it stands still, work is repeatable.
    pub(super) effects: u64,
    spellings: HashMap<&'static [u8], (&'static Primitive, Option<Value>)>,
    by_identity: Vec<Option<Value>>,
    states: Vec<Box<dyn Any>>,
}

impl Interpreter {
    pub fn new(vocabulary: Vocabulary, host: Box<dyn Host>) -> Self {
        Self {
            spellings: vocabulary.primitives.iter().map(|&word| (word.spelling.as_bytes(), (word, None))).collect(),
            vocabulary,
            host,
            locales: Locales::new(),
            frames: Frames::new(),
            scripts: Vec::new(),
            recursion: None,
            last_error: None,
            started: Instant::now(),
            effects: 0,
            by_identity: vec![None; Id::COUNT],
            states: Vec::new(),
        }
    }

    /// Runs one sentence among the current names.
    pub fn execute(&mut self, source: &Arc<Source>) -> Result<Option<Value>> {
        Sentence::new(self, source)?.run(self)
    }

    /// The value of a phrase of J, such as the inverse in a primitive's record.
    pub fn phrase(&mut self, text: &str) -> Result<Value> {
        self.execute(&Source::typed(text))?.ok_or_else(|| Class::Syntax.into())
    }

    pub fn primitive(&mut self, spelling: impl AsRef<[u8]>) -> Result<Value> {
        let (primitive, value) = self.spellings.get_mut(spelling.as_ref()).ok_or(Class::Spelling)?;
        Ok(value.get_or_insert_with(|| primitive.value()).clone())
    }

    #[inline]
    pub fn known(&mut self, id: Id) -> Result<Value> {
        if let Some(value) = &self.by_identity[id as usize] {
            return Ok(value.clone());
        }
        let value = self.primitive(id.spelling())?;
        Ok(self.by_identity[id as usize].insert(value).clone())
    }

    pub fn verb(&mut self, id: Id) -> Result<Verb> {
        self.known(id)?.verb().cloned()
    }

    pub fn monad(&mut self, id: Id, y: Noun) -> Result<Noun> {
        self.verb(id)?.monad(self, y)
    }

    pub fn dyad(&mut self, x: Noun, id: Id, y: Noun) -> Result<Noun> {
        self.verb(id)?.dyad(self, x, y)
    }

    /// The verb that a primitive adverb derives.
    pub fn adverb(&mut self, u: impl Into<Value>, id: Id) -> Result<Verb> {
        let values = [u.into(), self.known(id)?];
        self.combine(&values)?.verb().cloned()
    }

    /// The verb that a primitive conjunction derives.
    pub fn conjunction(&mut self, u: impl Into<Value>, id: Id, v: impl Into<Value>) -> Result<Verb> {
        let values = [u.into(), self.known(id)?, v.into()];
        self.combine(&values)?.verb().cloned()
    }

    /// The state that some family of verbs keeps between calls, such as the random generator.
    pub fn state<T: Default + 'static>(&mut self) -> &mut T {
        self.note_effect();
        let index = self.states.iter().position(|state| state.is::<T>()).unwrap_or_else(|| {
            self.states.push(Box::<T>::default());
            self.states.len() - 1
        });
        self.states[index].downcast_mut().expect("the state was found by its type")
    }

    /// A modifier calls this if its result must be derived afresh each time, as that of `M.` must.
    #[inline]
    pub fn note_effect(&mut self) {
        self.effects += 1;
    }

    /// Runs work whose result depends on nothing that can change, though it uses names or caches of its own.
    pub fn repeatably<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let effects = self.effects;
        let result = work(self);
        self.effects = effects;
        result
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.note_effect();
        self.host.write(Stream::Output, bytes)
    }
}
