//! A phrase of `8!:`, such as `cp<$>12.2`, and the text that it makes of a column.

use crate::array::{Kind, Noun};
use crate::display::decimal::Real;
use crate::display::number;
use crate::error::{Class, Error, Result};
use crate::kernel::tolerance::Tolerance;
use crate::kernel::{interrupt, memory};
use std::ops::Range;

/// One thing to format. A string passes through unchanged.
pub enum Entry {
    Integer(i64),
    Float(f64),
    Text(Vec<u8>),
}

impl Entry {
    pub fn new(atom: Noun) -> Result<Self> {
        let contents = atom.opened_atom();
        match contents.kind() {
            kind if kind.is_text() || contents.is_empty() => Ok(Self::Text(memory::to_vec(&contents.to_bytes()?)?)),
            Kind::Boolean | Kind::Integer => contents.to_integer().map(Self::Integer),
            _ => contents.to_float().map(Self::Float),
        }
    }
}

/// Every `step`-th entry, and the places in a text where their fields are to be found.
pub struct Column<'a> {
    pub entries: &'a [Entry],
    pub places: &'a mut [Range<usize>],
    pub step: usize,
}

const MOST_PLACES: usize = 9;
/// The letters that may carry a text in angle brackets.
const LETTERS: &[u8; 10] = b"bcdlmnpqrs";

#[derive(Clone, Default)]
pub struct Phrase {
    /// 0 asks for the width of the widest field; without a width, fields are not padded.
    width: Option<usize>,
    places: Option<usize>,
    /// The text of each of [`LETTERS`] that is present.
    modifiers: [Option<Vec<u8>>; 10],
}

#[cold]
fn malformed(why: &str) -> Error {
    Class::Domain.because(format!("in a phrase of 8!:, {why}"))
}

impl Phrase {
    pub fn parse(text: &[u8]) -> Result<Self> {
        let [phrase] = Self::parse_list(text)?.try_into().map_err(|_| malformed("a box holds just one phrase"))?;
        Ok(phrase)
    }

    /// Phrases with commas between them.
    pub fn parse_list(mut text: &[u8]) -> Result<Vec<Self>> {
        let (mut phrases, mut phrase) = (Vec::new(), Self::default());
        while let Some((&first, rest)) = text.split_first() {
            text = match LETTERS.iter().position(|&letter| letter == first) {
                Some(letter) => phrase.read_modifier(letter, rest)?,
                None if first.is_ascii_digit() && phrase.places.is_none() => phrase.read_sizes(text)?,
                None if first == b',' => {
                    memory::grow(&mut phrases, 2)?;
                    phrases.push(std::mem::take(&mut phrase));
                    rest
                }
                None => return Err(malformed(&format!("'{}' is out of place", first.escape_ascii()))),
            };
        }
        phrases.push(phrase);
        Ok(phrases)
    }

    fn read_modifier<'a>(&mut self, letter: usize, text: &'a [u8]) -> Result<&'a [u8]> {
        let (inside, rest) = match text.strip_prefix(b"<") {
            Some(text) => {
                let end = memchr::memchr(b'>', text).ok_or_else(|| malformed("a < needs its >"))?;
                (&text[..end], &text[end + 1..])
            }
            None => (&[][..], text),
        };
        if LETTERS[letter] == b's' && !inside.chunks(2).all(|pair| pair.len() == 2 && b"e,.-*".contains(&pair[0])) {
            return Err(malformed("s takes pairs, each starting with one of e , . - *"));
        }
        match self.modifiers[letter].replace(memory::to_vec(inside)?) {
            Some(_) => Err(malformed("a letter may come only once")),
            None => Ok(rest),
        }
    }

    /// Reads `width.places`, or just `places`.
    fn read_sizes<'a>(&mut self, text: &'a [u8]) -> Result<&'a [u8]> {
        let count = |text: &'a [u8]| {
            let (digits, rest) = text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count());
            let append = |count: usize, digit: &u8| count.saturating_mul(10).saturating_add((digit - b'0').into());
            (digits.iter().fold(0, append), rest)
        };
        let (mut places, mut rest) = count(text);
        if let [b'.', decimals @ ..] = rest {
            self.width = Some(places);
            (places, rest) = count(decimals);
        }
        self.places = Some(places);
        if places > MOST_PLACES { Err(malformed("there are at most 9 decimal places")) } else { Ok(rest) }
    }

    fn modifier(&self, letter: u8) -> Option<&[u8]> {
        self.modifiers[LETTERS.iter().position(|&other| other == letter)?].as_deref()
    }

    /// A character of the notation, or what `s` puts in its place.
    fn symbol(&self, usual: u8) -> u8 {
        let pairs = self.modifier(b's').unwrap_or_default().chunks(2);
        pairs.rev().find(|pair| pair[0] == usual).map_or(usual, |pair| pair[1])
    }

    /// Appends the fields to the text. Unless the phrase gives them, the numbers of an open array share their decimal places.
    pub fn format(&self, Column { entries, places, step }: Column, is_boxed: bool, text: &mut Vec<u8>) -> Result<()> {
        let entries = || entries.iter().step_by(step);
        let needed = |entry: &Entry| if let Entry::Float(float) = entry { places_needed(*float) } else { 0 };
        let shared = self.places.or_else(|| entries().map(needed).max().filter(|_| !is_boxed));
        for (entry, place) in entries().zip(places.iter_mut().step_by(step)) {
            let start = text.len();
            self.write(text, entry, shared.unwrap_or_else(|| needed(entry)))?;
            *place = start..text.len();
        }
        let width = match self.width {
            None => return Ok(()),
            Some(0) => places.iter().step_by(step).map(Range::len).max().unwrap_or(0),
            Some(width) => width,
        };
        memory::grow(text, width.saturating_mul(entries().len()))?;
        for (_, place) in
            entries().zip(places.iter_mut().step_by(step)).filter(|(entry, _)| !matches!(entry, Entry::Text(_)))
        {
            *place = self.justify(text, place.clone(), width);
        }
        Ok(())
    }

    fn write(&self, text: &mut Vec<u8>, entry: &Entry, places: usize) -> Result<()> {
        /// No number is longer, with its commas.
        const LONGEST_NUMBER: usize = 512;
        interrupt::poll()?;
        let decorations = self.modifiers.iter().flatten().map(Vec::len).reduce(|total, length| total + length);
        memory::grow(text, LONGEST_NUMBER + decorations.unwrap_or(0))?;
        let start = text.len();
        match *entry {
            Entry::Text(ref string) => {
                return memory::grow(text, string.len()).map(|()| text.extend_from_slice(string));
            }
            Entry::Integer(integer) => Real::Integer(integer).write_fixed(text, places)?,
            Entry::Float(float) => match number::non_finite(float) {
                Some(word) => {
                    text.extend_from_slice(self.modifier(b'd').unwrap_or(word.as_bytes()));
                    return Ok(());
                }
                None if self.places.is_none() && needs_exponent(float) => {
                    Real::Float(float).write_exponential(text, places)?;
                }
                None => Real::Float(away_from_ties(float, places)).write_fixed(text, places)?,
            },
        }
        if decorations.is_some() {
            let number = text.split_off(start);
            self.write_decorated(text, &number);
        } else {
            text[start..].iter_mut().filter(|byte| **byte == b'_').for_each(|sign| *sign = b'-');
        }
        Ok(())
    }

    /// Appends a number that is in J's spelling, with the phrase's sign, commas and symbols.
    fn write_decorated(&self, text: &mut Vec<u8>, number: &[u8]) {
        let minus = [self.symbol(b'-')];
        let ((before, after), digits) = match (number, self.modifier(b'm'), self.modifier(b'n')) {
            ([b'_', digits @ ..], None, None) => ((Some(&minus[..]), None), digits),
            ([b'_', digits @ ..], before, after) => ((before, after), digits),
            _ => ((self.modifier(b'p'), self.modifier(b'q')), number),
        };
        if let Some(blank) = self.modifier(b'b').filter(|_| digits.iter().all(|digit| matches!(digit, b'0' | b'.'))) {
            return text.extend_from_slice(blank);
        }
        let whole = digits.iter().take_while(|digit| digit.is_ascii_digit()).count();
        text.extend_from_slice(before.unwrap_or_default());
        for (at, &byte) in digits.iter().enumerate() {
            if 0 < at && at < whole && (whole - at) % 3 == 0 && self.modifier(b'c').is_some() {
                text.push(self.symbol(b','));
            }
            text.push(if byte.is_ascii_digit() { byte } else { self.symbol(if byte == b'_' { b'-' } else { byte }) });
        }
        text.extend_from_slice(after.unwrap_or_default());
    }

    /// Appends a copy of a field that has exactly this width, and gives its place.
    fn justify(&self, text: &mut Vec<u8>, field: Range<usize>, width: usize) -> Range<usize> {
        let start = text.len();
        match width.checked_sub(field.len()) {
            None => text.resize(start + width, self.symbol(b'*')),
            Some(spare) => {
                let background = self.modifier(b'r').filter(|pattern| !pattern.is_empty()).unwrap_or(b" ");
                text.extend(background.iter().cycle().take(width));
                text.copy_within(field, if self.modifier(b'l').is_some() { start } else { start + spare });
            }
        }
        start..text.len()
    }
}

fn needs_exponent(float: f64) -> bool {
    float != 0.0 && !(1e-9..=2e9).contains(&float.abs())
}

/// The fewest decimal places that show a float, to within the tolerance.
fn places_needed(float: f64) -> usize {
    if !float.is_finite() {
        return 0;
    }
    let shown = if needs_exponent(float) { float / 10f64.powf(float.abs().log10().floor()) } else { float };
    let is_enough = |&places: &usize| {
        let scaled = shown * 10f64.powi(places as i32);
        Tolerance::DEFAULT.equal(scaled, scaled.round())
    };
    (0..MOST_PLACES).find(is_enough).unwrap_or(MOST_PLACES)
}

/// Reports round a tie such as 2.675 away from zero, though the nearest float may fall just short of it.
fn away_from_ties(float: f64, places: usize) -> f64 {
    let has_digits_to_spare = float.abs() * 10f64.powi(places as i32) < 1e13;
    if has_digits_to_spare { float * (1.0 + 4.0 * f64::EPSILON) } else { float }
}
