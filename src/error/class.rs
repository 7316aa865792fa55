//! J's classes of error, with their numbers and texts.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Attention,
    Break,
    Domain,
    IllFormedName,
    IllFormedNumber,
    Index,
    Interface,
    Length,
    Limit,
    Nonce,
    Assertion,
    OpenQuote,
    Rank,
    Spelling,
    Stack,
    /// Not a fault: the debugger has reached a stop.
    Stop,
    Syntax,
    /// A fault in minij itself.
    System,
    Value,
    OutOfMemory,
    Control,
    FileAccess,
    FileName,
    FileNumber,
    Locale,
    ReadOnly,
    NaN,
    NounRequired,
    Throw,
    FoldLimit,
    Valence,
    /// `Z:` ends a fold or its present turn with this. Only the fold takes it.
    FoldThrow,
    NoResult,
    Untimely,
    /// A number given to `13!:8` that is none of the above.
    Signalled(u8),
    /// Not a fault: `exit` unwinds the interpreter with this status.
    Exit(i32),
}

const CLASSES: [(Class, u8, &str); 34] = [
    (Class::Attention, 1, "attention interrupt"),
    (Class::Break, 2, "break"),
    (Class::Domain, 3, "domain error"),
    (Class::IllFormedName, 4, "ill-formed name"),
    (Class::IllFormedNumber, 5, "ill-formed number"),
    (Class::Index, 6, "index error"),
    (Class::Interface, 7, "interface error"),
    (Class::Length, 9, "length error"),
    (Class::Limit, 10, "limit error"),
    (Class::Nonce, 11, "nonce error"),
    (Class::Assertion, 12, "assertion failure"),
    (Class::OpenQuote, 13, "open quote"),
    (Class::Rank, 14, "rank error"),
    (Class::Spelling, 16, "spelling error"),
    (Class::Stack, 17, "stack error"),
    (Class::Stop, 18, "stop"),
    (Class::Syntax, 19, "syntax error"),
    (Class::System, 20, "system error"),
    (Class::Value, 21, "value error"),
    (Class::OutOfMemory, 22, "out of memory"),
    (Class::Control, 23, "control error"),
    (Class::FileAccess, 24, "file access error"),
    (Class::FileName, 25, "file name error"),
    (Class::FileNumber, 26, "file number error"),
    (Class::Locale, 30, "locale error"),
    (Class::ReadOnly, 31, "read-only data"),
    (Class::NaN, 33, "NaN error"),
    (Class::NounRequired, 34, "noun result was required"),
    (Class::Throw, 35, "uncaught throw"),
    (Class::FoldLimit, 36, "fold limit"),
    (Class::Valence, 37, "valence error"),
    (Class::FoldThrow, 47, "Z: throw"),
    (Class::NoResult, 48, "no result"),
    (Class::Untimely, 50, "untimely request"),
];

impl Class {
    pub fn from_number(number: u8) -> Self {
        CLASSES.iter().find(|&&(_, own, _)| own == number).map_or(Self::Signalled(number), |&(class, ..)| class)
    }

    fn number_and_text(self) -> Option<(u8, &'static str)> {
        CLASSES.iter().find_map(|&(class, number, text)| (class == self).then_some((number, text)))
    }

    /// The number that `13!:11` gives.
    pub fn number(self) -> u8 {
        match self {
            Self::Signalled(number) => number,
            _ => self.number_and_text().map_or(0, |(number, _)| number),
        }
    }

    pub fn text(self) -> &'static str {
        match self {
            Self::Exit(_) => "exit",
            _ => self.number_and_text().map_or("signalled error", |(_, text)| text),
        }
    }

    /// Whether `catch.` and `::` take this error. Ctrl-C and `exit` always reach the console.
    pub fn is_catchable(self) -> bool {
        !matches!(self, Self::Attention | Self::Throw | Self::FoldThrow | Self::Exit(_))
    }

    /// Whether J ignores this error when a verb runs on a cell of fills.
    pub fn is_forgiven_on_fill(self) -> bool {
        use Class::*;
        self.is_catchable() && !matches!(self, Value | Valence | Assertion | Stack | OutOfMemory | Nonce | NounRequired)
    }
}
