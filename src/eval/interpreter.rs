//! The interpreter's state.

use super::debugger::Debugger;
use super::input::Script;
use super::names::{Frames, Locales};
use super::parser::Sentence;
use super::speculation::Speculation;
use super::{Host, Primitive, Stream, Value, Verb};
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
    /// Turns y into `x m} y`, for indices m. On an error y is unchanged.
    pub amend: fn(x: &Noun, m: &Noun, y: &mut Noun) -> Result<()>,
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
    pub debugger: Debugger,
    pub started: Instant,
    pub(super) speculation: Option<Speculation>,
    spellings: HashMap<&'static [u8], (&'static Primitive, Option<Value>)>,
    by_identity: Vec<Option<Value>>,
    states: Vec<Box<dyn Any>>,
}

impl Interpreter {
    pub fn new(vocabulary: Vocabulary, host: Box<dyn Host>) -> Self {
        Self {
            spellings: vocabulary.primitives.iter().map(|&word| (word.spelling.as_bytes(), (word, None))).collect(),
            locales: Locales::new(vocabulary.library_index()),
            vocabulary,
            host,
            frames: Frames::new(),
            scripts: Vec::new(),
            recursion: None,
            last_error: None,
            debugger: Debugger::default(),
            started: Instant::now(),
            speculation: None,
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
        let index = self.states.iter().position(|state| state.is::<T>()).unwrap_or_else(|| {
            self.states.push(Box::<T>::default());
            self.states.len() - 1
        });
        self.states[index].downcast_mut().expect("the state was found by its type")
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.host.write(Stream::Output, bytes)
    }
}
