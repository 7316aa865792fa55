//! J's parse table. `grammar/parse-table.txt` states the same rows.

use crate::error::Span;
use crate::eval::Part;

/// A set of the classes of word.
pub type Classes = u8;

pub const NOUN: Classes = of(Part::Noun);
pub const ADVERB: Classes = of(Part::Adverb);
pub const CONJUNCTION: Classes = of(Part::Conjunction);
pub const VERB: Classes = of(Part::Verb);
/// A name that is about to be assigned.
pub const NAME: Classes = 1 << 4;
pub const COPULA: Classes = 1 << 5;
/// `(`, and the mark at the left end of the sentence.
pub const OPEN: Classes = 1 << 6;
/// `)`, and the empty places below the stack.
pub const CLOSE: Classes = 1 << 7;

/// What may stand to the left of a whole phrase.
const EDGE: Classes = OPEN | COPULA;
const AVN: Classes = ADVERB | VERB | NOUN;
const CAVN: Classes = CONJUNCTION | AVN;
pub const ANY: Classes = Classes::MAX;

pub const fn of(part: Part) -> Classes {
    1 << part as u8
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Monad,
    /// The right one of two verbs before a noun.
    InnerMonad,
    Dyad,
    Adverb,
    Conjunction,
    Fork,
    /// Any other three values.
    Trident,
    /// Any other two values, such as a hook.
    Bident,
    Assign,
    Parentheses,
}

/// The first row that matches the four leftmost words on the stack is the one that runs.
pub const TABLE: [(Rule, [Classes; 4]); 10] = [
    (Rule::Monad, [EDGE, VERB, NOUN, ANY]),
    (Rule::InnerMonad, [EDGE | AVN, VERB, VERB, NOUN]),
    (Rule::Dyad, [EDGE | AVN, NOUN, VERB, NOUN]),
    (Rule::Adverb, [EDGE | AVN, VERB | NOUN, ADVERB, ANY]),
    (Rule::Conjunction, [EDGE | AVN, VERB | NOUN, CONJUNCTION, VERB | NOUN]),
    (Rule::Fork, [EDGE | AVN, VERB | NOUN, VERB, VERB]),
    (Rule::Trident, [EDGE, CAVN, CAVN, CAVN]),
    (Rule::Bident, [EDGE, CAVN, CAVN, ANY]),
    (Rule::Assign, [NAME | NOUN, COPULA, CAVN, ANY]),
    (Rule::Parentheses, [OPEN, CAVN, CLOSE, ANY]),
];

/// For each place and each class, a bit for every row of the table that allows it there.
const ROWS: [[u16; 8]; 4] = {
    let (mut rows, mut at) = ([[0; 8]; 4], 0);
    while at < 32 * TABLE.len() {
        let (row, place, class) = (at / 32, at / 8 % 4, at % 8);
        rows[place][class] |= (TABLE[row].1[place] as u16 >> class & 1) << row;
        at += 1;
    }
    rows
};

/// The rule for a stack, whose leftmost word is last. The mark at the left end is imagined, not stacked.
#[inline]
pub fn rule_for(stack: impl DoubleEndedIterator<Item = Classes> + ExactSizeIterator, has_mark: bool) -> Option<Rule> {
    // Neither the mark nor an empty place is a real parenthesis.
    let may_be_parentheses = !has_mark && stack.len() >= 3;
    let mut classes = has_mark.then_some(OPEN).into_iter().chain(stack.rev());
    let mut rows_at = |place: usize| ROWS[place][classes.next().unwrap_or(CLOSE).trailing_zeros() as usize % 8];
    let rows = rows_at(0) & rows_at(1) & rows_at(2) & rows_at(3);
    let &(rule, _) = TABLE.get(rows.trailing_zeros() as usize)?;
    (rule != Rule::Parentheses || may_be_parentheses).then_some(rule)
}

impl Rule {
    pub fn name(self) -> &'static str {
        match self {
            Self::Monad | Self::InnerMonad => "monad",
            Self::Dyad => "dyad",
            Self::Adverb => "adverb",
            Self::Conjunction => "conjunction",
            Self::Fork => "fork",
            Self::Trident => "trident",
            Self::Bident => "bident",
            Self::Assign => "assignment",
            Self::Parentheses => "parentheses",
        }
    }

    /// The places, counted from the left, of the words that the rule replaces.
    pub fn places(self) -> std::ops::Range<usize> {
        match self {
            Self::Monad | Self::Adverb | Self::Bident => 1..3,
            Self::InnerMonad => 2..4,
            Self::Dyad | Self::Conjunction | Self::Fork | Self::Trident => 1..4,
            Self::Assign | Self::Parentheses => 0..3,
        }
    }

    /// Of the spans of those words, the one to blame for an error, and those of its left and right arguments.
    pub fn blamed(self, spans: &[Span]) -> (Span, [Option<Span>; 2]) {
        match (self, spans) {
            (Self::Monad | Self::InnerMonad, &[verb, y]) => (verb, [None, Some(y)]),
            (Self::Adverb, &[u, adverb]) => (adverb, [Some(u), None]),
            (Self::Dyad | Self::Conjunction, &[x, verb, y]) => (verb, [Some(x), Some(y)]),
            (Self::Assign, &[target, ..]) => (target, [None; 2]),
            _ => (spans[0].through(spans[spans.len() - 1]), [None; 2]),
        }
    }

    /// The same words, as indices into a stack of this height.
    #[inline]
    pub fn places_on_stack(self, height: usize, has_mark: bool) -> std::ops::Range<usize> {
        let top = height + usize::from(has_mark);
        top - self.places().end..top - self.places().start
    }
}
