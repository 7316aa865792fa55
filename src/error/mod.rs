//! Errors as data: J's class, the facts that explain it, and where it happened.
//! Only `report` turns them into words.

mod class;
mod place;

pub use class::Class;
pub use place::{Application, Outline, Place, Source, Span};

/// The result of anything that can raise a J error.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A J error. It is one pointer wide, so that results stay cheap to return.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
pub struct Details {
    pub class: Class,
    pub fact: Option<Fact>,
    /// The spelling of the innermost primitive that failed.
    pub primitive: Option<&'static str>,
    /// The sentences that were running, innermost first.
    pub places: Vec<Place>,
    /// Whether it arose in a `u Broadcastly` whose u took both arguments whole.
    pub is_in_frameless_broadcast: bool,
}

/// What is known about an error beyond its class.
#[derive(Clone, Debug)]
pub enum Fact {
    /// Neither frame is a prefix of the other. The frames are the first axes of the shapes.
    Disagreement {
        shapes: [Vec<usize>; 2],
        frame_ranks: [usize; 2],
    },
    /// Aligned at their ends, the frames have an axis on which they differ and neither is 1.
    BroadcastClash {
        shapes: [Vec<usize>; 2],
        frame_ranks: [usize; 2],
    },
    Index {
        index: i64,
        length: usize,
    },
    /// Two types that cannot share an array.
    MixedTypes(&'static str, &'static str),
    WrongType {
        wanted: &'static str,
        found: &'static str,
    },
    Undefined {
        name: String,
    },
    /// A plain statement, such as the limit that was passed.
    Note(String),
    /// The text that a program gave to `13!:8`, which stands in for the class.
    Message(String),
}

impl Error {
    #[cold]
    pub(crate) fn new(class: Class) -> Self {
        Self(Box::new(Details {
            class,
            fact: None,
            primitive: None,
            places: Vec::new(),
            is_in_frameless_broadcast: false,
        }))
    }

    pub(crate) fn details(&self) -> &Details {
        &self.0
    }

    pub(crate) fn class(&self) -> Class {
        self.0.class
    }

    #[cold]
    pub(crate) fn in_primitive(mut self, spelling: &'static str) -> Self {
        if self.0.places.is_empty() {
            self.0.primitive.get_or_insert(spelling);
        }
        self
    }

    #[cold]
    pub(crate) fn at(mut self, place: Place) -> Self {
        self.0.places.push(place);
        self
    }

    /// Records what the verb of the outermost sentence so far was applied to.
    #[cold]
    pub(crate) fn applying(mut self, application: Option<Application>) -> Self {
        if let Some(place) = self.0.places.last_mut() {
            place.application = application.map(Box::new);
        }
        self
    }

    /// Records that the outermost sentence so far belongs to the definition called `name`.
    #[cold]
    pub(crate) fn in_definition(mut self, name: &str) -> Self {
        if let Some(place) = self.0.places.last_mut() {
            place.definition.get_or_insert_with(|| name.into());
        }
        self
    }

    #[cold]
    pub(crate) fn in_frameless_broadcast(mut self) -> Self {
        self.0.is_in_frameless_broadcast = true;
        self
    }

    /// The class alone, unless a program gave the error its own message.
    #[cold]
    pub(crate) fn abridged(self) -> Self {
        if let Some(Fact::Message(_)) = self.0.fact { self } else { Self::new(self.class()) }
    }

    #[cold]
    pub(crate) fn index(index: i64, length: usize) -> Self {
        Class::Index.with(Fact::Index { index, length })
    }

    #[cold]
    pub(crate) fn undefined(name: &str) -> Self {
        Class::Value.with(Fact::Undefined { name: name.into() })
    }

    /// The error for a part of J that minij does not have.
    #[cold]
    pub(crate) fn nonce(feature: &str) -> Self {
        Class::Nonce.because(format!("minij does not have {feature}"))
    }
}

impl Class {
    #[cold]
    pub fn with(self, fact: Fact) -> Error {
        let mut error = Error::new(self);
        error.0.fact = Some(fact);
        error
    }

    #[cold]
    pub fn because(self, note: impl Into<String>) -> Error {
        self.with(Fact::Note(note.into()))
    }
}

impl From<Class> for Error {
    fn from(class: Class) -> Self {
        Self::new(class)
    }
}

impl std::fmt::Display for Error {
    /// Writes J's class, such as `length error`.
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(self.class().text())
    }
}

impl std::error::Error for Error {}
