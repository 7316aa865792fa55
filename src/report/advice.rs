//! Advice on an error. Each piece is given only if it holds: a mended sentence is tried first.

use super::excerpt::line_around;
use super::trial::{Verdict, try_sentence};
use crate::broadcast::diagram::spelled;
use crate::broadcast::{Chain, WITHOUT_FRAMES};
use crate::display::text::escaped;
use crate::error::{Class, Error, Fact, Outline, Place};
use crate::eval::verb::rank::frame_rank;
use crate::eval::{Interpreter, Part};
use crate::help::names;
use crate::syntax::words::{Word, WordKind, Words};

/// Advice quotes the text that it mends, so it is given only for text up to this length.
const LONGEST_ADVISED: usize = 400;

pub fn advice(j: &mut Interpreter, error: &Error) -> Vec<String> {
    let details = error.details();
    if let Some(Fact::Undefined { name }) = &details.fact {
        let place = details.places.first();
        return place
            .and_then(|place| equals_for_copula(name, place))
            .or_else(|| near_names(j, name, place))
            .into_iter()
            .collect();
    }
    if details.is_in_frameless_broadcast && details.fact.as_ref().is_some_and(frames_would_broadcast) {
        return vec![WITHOUT_FRAMES.into()];
    }
    let is_slip = matches!(
        error.class(),
        Class::Length
            | Class::Rank
            | Class::Domain
            | Class::Syntax
            | Class::Index
            | Class::Valence
            | Class::IllFormedNumber
    );
    let Some(place) = details.places.first().filter(|_| is_slip) else { return Vec::new() };
    let line = Line::new(place, details.places.len() == 1);
    let slip = line.and_then(|line| line.minus_for_negative(j).or_else(|| line.list_needs_parting(j, error.class())));
    slip.or_else(|| would_broadcast(j, details.fact.as_ref()?, place)).into_iter().collect()
}

/// `total = 0`, from a language in which that assigns.
fn equals_for_copula(name: &str, place: &Place) -> Option<String> {
    let line = Line::new(place, false)?;
    let [first, second, _, ..] = &line.words[..] else { return None };
    (line.spelling(first) == name.as_bytes() && line.spelling(second) == b"=")
        .then(|| format!("= compares; to assign, write {name} =: or, for a local name, {name} =."))
}

fn near_names(j: &Interpreter, name: &str, place: Option<&Place>) -> Option<String> {
    let locals = place.map(|place| names::locals_in(&place.source.text)).unwrap_or_default();
    match &names::nearest(name, names::visible(j).into_keys().chain(locals))[..] {
        [] => None,
        [only] => Some(format!("a similar name is {only}")),
        several => Some(format!("similar names are {}", several.join(", "))),
    }
}

fn frames_would_broadcast(fact: &Fact) -> bool {
    let Fact::Disagreement { shapes, frame_ranks } = fact else { return false };
    Chain::new([0, 1].map(|side| &shapes[side][..frame_ranks[side]]), [0; 2]).is_ok()
}

/// For frames that disagree at the sentence's own verb, and not somewhere inside it.
fn would_broadcast(j: &mut Interpreter, fact: &Fact, place: &Place) -> Option<String> {
    let (Fact::Disagreement { shapes, frame_ranks }, Some(application)) = (fact, &place.application) else {
        return None;
    };
    if place.focus.range().len() > LONGEST_ADVISED {
        return None;
    }
    let [Some(x), Some(y)] = &application.arguments else { return None };
    let own_frame_ranks =
        [frame_rank(application.ranks[0], x.shape.len()), frame_rank(application.ranks[1], y.shape.len())];
    if shapes[0] != x.shape[..] || shapes[1] != y.shape[..] || *frame_ranks != own_frame_ranks {
        return None;
    }
    let shapes = [&x.shape[..], &y.shape[..]];
    let (chain, u) = (Chain::new(shapes, application.ranks).ok()?, escaped(place.source.slice(place.focus)));
    let on_cells = format!("{} ({u}) {}", sample_cell(x, frame_ranks[0]), sample_cell(y, frame_ranks[1]));
    if matches!(try_sentence(j, on_cells.as_bytes()), Verdict::Fails(Class::Length | Class::Rank | Class::Domain)) {
        return None;
    }
    Some(format!(
        "these frames would broadcast:  x {u} Broadcastly y\nor, with rank alone:  {}",
        chain.sentence(&u, shapes)
    ))
}

fn sample_cell(noun: &Outline, frame_rank: usize) -> String {
    let atom = match noun.kind {
        "literal" | "unicode" | "unicode4" => "'1'",
        "boxed" => "< 1",
        "symbol" => "{. s: < 'a'",
        _ => "1",
    };
    format!("((}}. 0 {}) $ {atom})", spelled(&noun.shape[frame_rank..]))
}

/// The line on which an error arose.
struct Line<'a> {
    text: &'a [u8],
    words: Vec<Word>,
    /// Where the verb or modifier at fault begins.
    focus: usize,
    /// Whether it ran outside any definition, so that it can be tried again with the same names.
    can_be_tried: bool,
}

impl<'a> Line<'a> {
    fn new(place: &'a Place, can_be_tried: bool) -> Option<Self> {
        let range = Some(line_around(place)).filter(|range| range.len() <= LONGEST_ADVISED)?;
        let (focus, text) = (place.focus.start - range.start, &place.source.text[range]);
        Some(Self { text, words: Words::new(text).collect(), focus, can_be_tried })
    }

    fn spelling(&self, word: &Word) -> &'a [u8] {
        &self.text[word.span.range()]
    }

    /// A line that cannot be tried counts as mended only if the slip is just where the error arose.
    fn is_mended_by(&self, j: &mut Interpreter, mended: &[u8], is_at_fault: bool) -> bool {
        match if self.can_be_tried { try_sentence(j, mended) } else { Verdict::Unknown } {
            Verdict::GivesNoun => true,
            Verdict::Fails(_) => false,
            Verdict::Unknown => is_at_fault,
        }
    }

    /// `-1` for `_1`. A minus that touches its left argument, as in `n-1`, is surely meant.
    fn minus_for_negative(&self, j: &mut Interpreter) -> Option<String> {
        let is_slip = |&at: &usize| {
            let [before, after] = [at.wrapping_sub(1), at + 1].map(|index| self.words.get(index));
            let touches = |word: &&Word| word.span.end == self.words[at].span.start;
            let is_subtraction = before.filter(touches).is_some_and(|word| match word.kind {
                WordKind::Numbers => !self.spelling(word).ends_with(b"e"),
                kind => kind == WordKind::Name || self.spelling(word) == b")",
            });
            let is_digit =
                |word: &Word| word.span.start == self.words[at].span.end && self.spelling(word)[0].is_ascii_digit();
            self.spelling(&self.words[at]) == b"-" && after.is_some_and(is_digit) && !is_subtraction
        };
        let slips: Vec<usize> = (0..self.words.len()).filter(is_slip).collect();
        let mut mended = self.text.to_vec();
        slips.iter().for_each(|&at| mended[self.words[at].span.start] = b'_');
        // Only a minus inside a list or a number is sure to be no subtraction.
        let is_at_fault = slips.iter().any(|&at| {
            let before = self.words.get(at.wrapping_sub(1)).filter(|word| word.kind == WordKind::Numbers);
            let blamed = |before| if self.spelling(before).ends_with(b"e") { before } else { &self.words[at] };
            before.is_some_and(|before| blamed(before).span.start == self.focus)
        });
        (!slips.is_empty() && self.is_mended_by(j, &mended, is_at_fault)).then(|| {
            format!("- is a verb; a negative number is written with _, as in\n{}", escaped(mended.trim_ascii()))
        })
    }

    /// In `+/"1 1 2 3`, the conjunction takes the whole list as its operand.
    fn list_needs_parting(&self, j: &mut Interpreter, class: Class) -> Option<String> {
        let (conjunction, list) =
            self.words.windows(2).rev().map(|pair| (&pair[0], &pair[1])).find(|(word, next)| {
                let is_list = next.kind == WordKind::Numbers && self.spelling(next).iter().any(u8::is_ascii_whitespace);
                is_list && j.primitive(self.spelling(word)).is_ok_and(|value| value.part() == Part::Conjunction)
            })?;
        // If the list made a good verb that then failed, it was meant as it stands.
        let is_at_fault = conjunction.span.start == self.focus;
        if !is_at_fault && class != Class::Syntax {
            return None;
        }
        let is_gap = |&at: &usize| self.text[at].is_ascii_whitespace() && !self.text[at - 1].is_ascii_whitespace();
        let mut partings = list
            .span
            .range()
            .skip(1)
            .filter(is_gap)
            .take(3)
            .map(|at| [&self.text[..at], b" ]", &self.text[at..]].concat());
        let mended = partings.find(|mended| self.is_mended_by(j, mended, is_at_fault))?;
        let [conjunction, list] = [conjunction, list].map(|word| escaped(self.spelling(word)));
        Some(format!(
            "{list} is one list, and {conjunction} takes all of it; part it with ] or parentheses, as in\n{}",
            escaped(mended.trim_ascii())
        ))
    }
}
