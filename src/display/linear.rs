//! The linear representation: a sentence that would make a value, spaced and parenthesised as in J.

use super::literal::{self, Literal};
use super::term::Term;
use crate::array::Noun;
use crate::error::Result;
use crate::eval::explicit::{Definition, Kind};
use crate::eval::gerund;
use crate::kernel::{interrupt, memory, stack};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// As the console shows a verb: floats have the print precision, and braces stay braces.
    Console { precision: usize },
    /// `5!:5`
    Exact,
    /// `5!:6`
    Parenthesised,
}

pub fn write(term: &Term, style: Style) -> Result<Vec<u8>> {
    let mut writer = Writer { style, text: Vec::new(), bodies: Vec::new() };
    writer.term(term)?;
    // The definition furthest to the right is the first to read its lines.
    memory::grow(&mut writer.text, writer.bodies.iter().map(Vec::len).sum())?;
    writer.text.extend(writer.bodies.iter().rev().flatten());
    Ok(writer.text)
}

struct Writer {
    style: Style,
    text: Vec<u8>,
    /// The lines of each `m : 0`, which follow the sentence.
    bodies: Vec<Vec<u8>>,
}

/// How tightly a phrase holds together, from the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Word,
    /// Needs parentheses only on the right of a conjunction.
    Derived,
    Loose,
}

/// A phrase that has been written from `start` to `end`.
#[derive(Clone, Copy)]
struct Phrase {
    start: usize,
    end: usize,
    binding: Binding,
}

impl Writer {
    fn term(&mut self, term: &Term) -> Result<Phrase> {
        stack::check()?;
        interrupt::poll()?;
        let start = self.text.len();
        let binding = match term {
            Term::Word(spelling) => self.word(spelling)?,
            Term::Noun(noun) => self.noun(noun)?,
            Term::Definition(definition) => self.definition(definition)?,
            Term::Gerund(verbs) => self.gerund(verbs)?,
            Term::Derived(parts) if matches!(parts[1], Term::Word(_)) => self.derived(parts)?,
            Term::Derived(parts) => self.spaced(parts, Binding::Derived, |place| match place {
                0 => Binding::Derived,
                _ => Binding::Word,
            })?,
            Term::Train(tines) => self.train(tines)?,
            Term::ModifierTrain(parts) if parts.len() == 2 => self.pair(&parts[0], &parts[1])?,
            Term::ModifierTrain(parts) => self.modifier_train(parts)?,
        };
        Ok(Phrase { start, end: self.text.len(), binding })
    }

    /// J puts a space after a lone brace, lest it meet another, and parentheses round two inflections.
    fn word(&mut self, spelling: &str) -> Result<Binding> {
        /// The spaces and parentheses that may be put around a word.
        const SURROUNDINGS: usize = 16;
        memory::grow(&mut self.text, spelling.len() + SURROUNDINGS)?;
        self.text.extend(spelling.bytes());
        let is_brace = matches!(spelling, "{" | "}");
        self.text.extend(is_brace.then_some(b' '));
        let is_long = spelling.len() > 2 && spelling.ends_with(['.', ':']);
        Ok(if is_brace || is_long { Binding::Derived } else { Binding::Word })
    }

    fn noun(&mut self, noun: &Noun) -> Result<Binding> {
        let precision = if let Style::Console { precision } = self.style { precision } else { literal::EXACT };
        Ok(match literal::write(&mut self.text, noun, precision)? {
            Literal::Word => Binding::Word,
            Literal::Expression => Binding::Loose,
        })
    }

    /// Puts parentheses round a phrase that binds less tightly than its place allows.
    /// `5!:6` also encloses whatever is not plainly one word.
    fn protect(&mut self, phrase: Phrase, allowed: Binding) {
        let is_plain = match &self.text[phrase.start..phrase.end] {
            b"{::" => true,
            text @ [b'0'..=b'9' | b'_', ..] => text.iter().all(|byte| b"0123456789_ ".contains(byte)),
            _ => phrase.binding == Binding::Word,
        };
        if phrase.binding > allowed || self.style == Style::Parenthesised && allowed > Binding::Word && !is_plain {
            self.enclose(phrase);
        }
    }

    fn enclose(&mut self, phrase: Phrase) {
        self.text.insert(phrase.end, b')');
        self.text.insert(phrase.start, b'(');
    }

    /// Puts a space before `position` if two words would merge there.
    fn separate(&mut self, position: usize) {
        let is_in_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
        let (before, after) = (self.text[position - 1], self.text[position]);
        if matches!(after, b'.' | b':') || is_in_word(before) && is_in_word(after) {
            self.text.insert(position, b' ');
        }
    }

    /// Whether J fears that a phrase would run into a number after it.
    fn meets_number(&self, left: Phrase, right: Phrase) -> bool {
        matches!(self.text[left.end - 1], b'0'..=b'9' | b'_' | b'.' | b'x')
            && matches!(self.text[right.start], b'0'..=b'9' | b'_')
    }

    /// A modifier that is one word, between its operands.
    fn derived(&mut self, parts: &[Term]) -> Result<Binding> {
        for (place, part) in parts.iter().enumerate() {
            let phrase = self.term(part)?;
            if place != 1 && !matches!(part, Term::Definition(definition) if self.has_braces(definition)) {
                self.protect(phrase, if place == 0 { Binding::Derived } else { Binding::Word });
            }
            if place > 0 {
                self.separate(phrase.start);
            }
        }
        Ok(Binding::Derived)
    }

    /// A modifier train of two. J encloses even a number on the right, unless it is one digit.
    fn pair(&mut self, left: &Term, right: &Term) -> Result<Binding> {
        let (left, right) = (self.term(left)?, self.term(right)?);
        let meets_number = self.text[left.end - 1] == b'.' && self.meets_number(left, right);
        match self.text[right.start..] {
            [_] | [_, b'.' | b':'] => {}
            [b'0'..=b'9' | b'_' | b'\'', ..] => self.enclose(right),
            _ => self.protect(right, Binding::Word),
        }
        if meets_number || left.binding == Binding::Loose {
            self.enclose(left);
        } else {
            self.separate(right.start);
        }
        Ok(Binding::Loose)
    }

    /// Parts with a space between them.
    fn spaced(&mut self, parts: &[Term], binding: Binding, allowed: impl Fn(usize) -> Binding) -> Result<Binding> {
        let mut phrases = Vec::new();
        for part in parts {
            self.text.extend((!phrases.is_empty()).then_some(b' '));
            phrases.push(self.term(part)?);
        }
        let meets_number: Vec<bool> = phrases.windows(2).map(|pair| self.meets_number(pair[0], pair[1])).collect();
        for (place, &phrase) in phrases.iter().enumerate().rev() {
            match meets_number.get(place) {
                Some(true) => self.enclose(phrase),
                _ => self.protect(phrase, allowed(place)),
            }
        }
        Ok(binding)
    }

    /// A fork on the right of a fork needs no parentheses.
    fn train(&mut self, tines: &[Term]) -> Result<Binding> {
        let ends_in_fork = matches!(tines, [_, _, Term::Train(last)] if last.len() == 3);
        let allowed = |place| if place == 2 && ends_in_fork { Binding::Loose } else { Binding::Derived };
        self.spaced(tines, Binding::Loose, allowed)
    }

    fn modifier_train(&mut self, parts: &[Term]) -> Result<Binding> {
        let is_bare = |place: usize| place == 0 || matches!(parts[place], Term::Word(_) | Term::Definition(_));
        self.spaced(parts, Binding::Loose, |place| if is_bare(place) { Binding::Derived } else { Binding::Word })
    }

    fn gerund(&mut self, verbs: &[Term]) -> Result<Binding> {
        let (start, mut binding) = (self.text.len(), Binding::Word);
        for (place, verb) in verbs.iter().enumerate() {
            if place > 1 {
                self.protect(Phrase { start, end: self.text.len(), binding: Binding::Derived }, Binding::Derived);
            }
            self.text.extend((place > 0).then_some(b'`'));
            let phrase = self.term(verb)?;
            binding = phrase.binding.min(Binding::Derived);
            self.protect(phrase, if place == 0 { Binding::Derived } else { Binding::Word });
        }
        Ok(if verbs.len() > 1 { Binding::Derived } else { binding })
    }

    fn has_braces(&self, definition: &Definition) -> bool {
        definition.is_direct && matches!(self.style, Style::Console { .. })
    }

    fn definition(&mut self, definition: &Definition) -> Result<Binding> {
        memory::grow(&mut self.text, 2 * definition.source.text.len())?;
        // The lines are joined and then wrapped, which makes two copies.
        memory::try_room(2 * definition.source.text.len())?;
        let lines = gerund::written_lines(definition);
        if self.has_braces(definition) {
            let opening = opening(definition, lines.len());
            self.text.extend([opening.as_bytes(), &lines.join(&b'\n'), b"}}"].concat());
            return Ok(Binding::Derived);
        }
        self.text.extend([b'0' + definition.kind as u8, b' ', b':', b' ']);
        match lines[..] {
            [line] => {
                let phrase = self.term(&Term::Noun(Noun::text(line)))?;
                self.protect(phrase, Binding::Word);
            }
            [b":", line] => {
                self.text.extend(b"(':'; ");
                literal::write_quoted(&mut self.text, line);
                self.text.push(b')');
            }
            _ => {
                self.text.push(b'0');
                self.bodies.push([b"\n", &lines.join(&b'\n')[..], b"\n)"].concat());
            }
        }
        Ok(Binding::Derived)
    }
}

/// The braces that open a definition, with the letter for its part of speech if it was written with one.
fn opening(definition: &Definition, lines: usize) -> String {
    let letter = match definition.kind {
        _ if !definition.is_marked => return "{{ ".into(),
        Kind::Adverb => 'a',
        Kind::Conjunction => 'c',
        Kind::Monad => 'm',
        Kind::Dyad => 'd',
    };
    format!("{{{{){letter}{}", if lines == 1 { ": " } else { "\n" })
}
