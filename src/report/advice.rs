//! Advice on an error. Each piece is given only if it holds: a mended sentence is tried first.

use super::line::{LONGEST_ADVISED, Line};
use super::operands::{Proof, accident_in};
use super::python::Habits;
use super::trial::{Verdict, try_sentence};
use crate::broadcast::diagram::spelled;
use crate::broadcast::{Chain, WITHOUT_FRAMES};
use crate::display::text::escaped;
use crate::error::{Class, Error, Fact, Outline, Place, Source};
use crate::eval::Interpreter;
use crate::eval::verb::rank::frame_rank;
use crate::help::{self, names};
use crate::syntax::words::{Word, WordKind};

pub fn advice(j: &mut Interpreter, error: &Error) -> Option<String> {
    /// An accident lies near the error, and deep recursion has very many places.
    const NEAREST: usize = 4;
    let details = error.details();
    if details.is_in_frameless_broadcast && details.fact.as_ref().is_some_and(frames_would_broadcast) {
        return Some(WITHOUT_FRAMES.into());
    }
    let is_slip = matches!(
        error.class(),
        Class::Length
            | Class::Rank
            | Class::Domain
            | Class::Syntax
            | Class::Spelling
            | Class::Index
            | Class::Valence
            | Class::Value
            | Class::NounRequired
            | Class::IllFormedNumber
    );
    let undefined = if let Some(Fact::Undefined { name }) = &details.fact { Some(name) } else { None };
    let Some(place) = details.places.first().filter(|_| is_slip) else { return near_names(j, undefined?, None) };
    let line = Line::at(place, details.places.len() == 1);
    let habits = line.as_ref().map(|line| Habits::new(j, line));
    if let Some(habit) = habits.as_ref().and_then(|habits| habits.attribute(j).or_else(|| habits.brackets())) {
        return Some(habit);
    }
    if let Some(name) = undefined {
        return equals_for_copula(name, place)
            .or_else(|| defined_elsewhere(name))
            .or_else(|| habits?.call(name))
            .or_else(|| near_names(j, name, Some(place)));
    }
    let mut lines = details.places.iter().take(NEAREST).filter_map(|place| Line::at(place, false));
    let proof = if error.class() == Class::Syntax { Proof::AssignedOrGlobal } else { Proof::Assigned };
    lines
        .find_map(|line| accident_in(j, line.text, proof))
        .or_else(|| habits?.operators(j))
        .or_else(|| line.as_ref()?.minus_for_negative(j))
        .or_else(|| line.as_ref()?.list_needs_parting(j, error.class()))
        .or_else(|| would_broadcast(j, details.fact.as_ref()?, place))
}

/// What to tell whoever typed a sentence that worked, but surely not as it was meant to.
pub fn remark(j: &mut Interpreter, sentence: &Source) -> Option<String> {
    /// A definition may be this long.
    const LONGEST: usize = 1 << 16;
    let text = Some(&sentence.text[..]).filter(|text| text.len() <= LONGEST)?;
    let operators = |j: &mut Interpreter| {
        let mut lines = text.split(|&byte| byte == b'\n').filter(|line| Habits::may_have_operator(line));
        lines.find_map(|line| Habits::new(j, &Line::typed(line)?).operators(j))
    };
    let remark = accident_in(j, text, Proof::Assigned).or_else(|| operators(j))?;
    Some(format!("  note: {}\n", remark.replace('\n', "\n        ")))
}

fn defined_elsewhere(name: &str) -> Option<String> {
    if name == "wd" {
        return Some("wd makes windows in J's front ends, and minij has no window".into());
    }
    let topic = help::add_ons().into_iter().find(|topic| topic.spelling == name)?;
    Some(format!("{name} comes with an add-on:  load '{}'", topic.add_on?.name))
}

/// `total = 0`, from a language in which that assigns.
fn equals_for_copula(name: &str, place: &Place) -> Option<String> {
    let line = Line::at(place, false)?;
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

impl Line<'_> {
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
            before.is_some_and(|before| self.focus == Some(blamed(before).span.start))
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
                is_list && self.is_conjunction(j, word)
            })?;
        // If the list made a good verb that then failed, it was meant as it stands.
        let is_at_fault = self.focus == Some(conjunction.span.start);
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
