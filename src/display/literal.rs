//! A noun as a sentence that would make it, with its type and shape.

use super::number;
use crate::array::{ALPHABET, Complex, Kind, Noun, Rational, Symbol};
use crate::error::{Class, Result};
use crate::kernel::{interrupt, memory, stack};
use crate::syntax::words::Words;

/// The digits that J writes so that a float reads back as itself.
pub const EXACT: usize = 18;
/// A list shorter than this is written in full, even if it has a pattern.
const SHORTEST_ABRIDGED: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Literal {
    Word,
    Expression,
}

pub fn write(text: &mut Vec<u8>, noun: &Noun, precision: usize) -> Result<Literal> {
    const MOST_ATOMS: usize = 1 << 28;
    if noun.is_boxed() {
        let too_large = || Class::Limit.because("boxes of more than 2^28 atoms cannot be written as a sentence");
        room_after(noun, MOST_ATOMS)?.ok_or_else(too_large)?;
    }
    Writer { text, precision }.noun(noun)
}

/// Boxes share their contents, so a small noun can have a sentence of astronomical length.
fn room_after(noun: &Noun, room: usize) -> Result<Option<usize>> {
    const ATOMS_PER_BOX: usize = 16;
    stack::check()?;
    let mut room = room.checked_sub(noun.count() + ATOMS_PER_BOX);
    for contents in noun.try_atoms::<Noun>().unwrap_or_default() {
        let Some(left) = room else { break };
        room = room_after(contents, left)?;
    }
    Ok(room)
}

pub fn write_quoted(text: &mut Vec<u8>, string: &[u8]) {
    text.push(b'\'');
    for &byte in string {
        text.extend(std::iter::repeat_n(byte, 1 + usize::from(byte == b'\'')));
    }
    text.push(b'\'');
}

struct Writer<'a> {
    text: &'a mut Vec<u8>,
    precision: usize,
}

impl Writer<'_> {
    fn put(&mut self, text: &str) {
        self.text.extend(text.bytes());
    }

    fn noun(&mut self, noun: &Noun) -> Result<Literal> {
        stack::check()?;
        interrupt::poll()?;
        // This is room for a shape, and for the verbs and parentheses around the atoms.
        memory::grow(self.text, 64 + 21 * noun.rank())?;
        match noun.kind() {
            _ if noun.is_empty() => Ok(self.empty(noun)),
            Kind::Character => self.characters(noun),
            Kind::Boxed => self.boxes(noun),
            Kind::Wide => self.applied("u: ", &codes(noun)?),
            Kind::Unicode => self.applied("10&u: ", &codes(noun)?),
            Kind::Symbol => self.applied("s: ", &Noun::new(noun.shape(), Symbol::names(noun.atoms())?)),
            _ => self.numbers(noun),
        }
    }

    fn applied(&mut self, verb: &str, noun: &Noun) -> Result<Literal> {
        self.put(verb);
        self.noun(noun).map(|_| Literal::Expression)
    }

    /// A noun on the left of a verb.
    fn argument(&mut self, noun: &Noun) -> Result<()> {
        let start = self.text.len();
        if self.noun(noun)? == Literal::Expression {
            self.text.insert(start, b'(');
            self.put(")");
        }
        Ok(())
    }

    fn shape(&mut self, shape: &[usize], sign: i64) {
        for &length in shape {
            number::write_integer(self.text, sign * length as i64);
            self.put(" ");
        }
        self.text.pop();
    }

    fn reshape(&mut self, shape: &[usize]) -> Literal {
        self.shape(shape, 1);
        self.put("$");
        Literal::Expression
    }

    /// What gives a list of the atoms, or one atom, its shape.
    fn shaping(&mut self, shape: &[usize]) -> Literal {
        match shape {
            [1] => self.put(","),
            [] | [_] => return Literal::Word,
            [_, 1] => self.put(",."),
            [1, _] => self.put(",:"),
            _ => return self.reshape(shape),
        }
        Literal::Expression
    }

    fn empty(&mut self, noun: &Noun) -> Literal {
        let (verb, filler) = match noun.kind() {
            Kind::Boolean => ("", "0"),
            Kind::Integer => ("", "00"),
            Kind::Extended => ("", "0x"),
            Kind::Rational => ("", "0r0"),
            Kind::Float => ("", "0."),
            Kind::Complex => ("", "0j0"),
            Kind::Character => ("", "''"),
            Kind::Wide => ("u: ", "''"),
            Kind::Unicode => ("10&u: ", "''"),
            Kind::Symbol => ("", "s: ' '"),
            Kind::Boxed => ("", "a:"),
        };
        self.put(verb);
        let is_string = noun.kind().is_text() && noun.rank() == 1;
        let literal = if is_string { Literal::Word } else { self.reshape(noun.shape()) };
        self.put(filler);
        if verb.is_empty() { literal } else { Literal::Expression }
    }

    fn characters(&mut self, noun: &Noun) -> Result<Literal> {
        let string = noun.atoms::<u8>();
        memory::grow(self.text, 2 * string.len() + 21 * noun.rank() + 8)?;
        if string.iter().all(|byte| (b' '..=b'~').contains(byte)) {
            let is_repeated = may_abridge(noun) && string.iter().all(|&byte| byte == string[0]);
            let literal = if is_repeated { self.reshape(noun.shape()) } else { self.shaping(noun.shape()) };
            write_quoted(self.text, if is_repeated { &string[..1] } else { string });
            return Ok(literal);
        }
        if noun.rank() == 1 && string == ALPHABET {
            self.put("a.");
            return Ok(Literal::Word);
        }
        if noun.rank() == 1 && (ALPHABET.starts_with(string) || ALPHABET.ends_with(string)) {
            self.shape(noun.shape(), if string[0] == 0 { 1 } else { -1 });
            self.put("{.a.");
            return Ok(Literal::Expression);
        }
        let start = self.text.len();
        match self.numbers(&codes(noun)?)? {
            Literal::Word => self.put("{a."),
            Literal::Expression => _ = self.text.splice(start..start, *b"a.{~"),
        }
        Ok(Literal::Expression)
    }

    fn numbers(&mut self, noun: &Noun) -> Result<Literal> {
        match may_abridge(noun).then(|| pattern(noun)).flatten() {
            Some(Pattern::Repeated) => {
                self.reshape(noun.shape());
                self.list(&noun.atom_at(0))?;
            }
            Some(Pattern::Progression { first, step }) => self.progression(noun, first, step)?,
            None => {
                let literal = self.shaping(noun.shape());
                return self.list(noun).map(|()| literal);
            }
        }
        Ok(Literal::Expression)
    }

    fn progression(&mut self, noun: &Noun, first: f64, step: f64) -> Result<()> {
        let counts_down = step == -1.0 && first == (noun.count() - 1) as f64;
        if first != 0.0 && !counts_down {
            self.list(&noun.atom_at(0))?;
            self.put(if step == -1.0 { "" } else { "+" });
        }
        if step.abs() != 1.0 {
            self.list(&Noun::atom(step).cast(noun.kind())?)?;
            self.put("*");
        }
        self.put(if step == -1.0 && !counts_down { "-i." } else { "i." });
        self.shape(noun.shape(), if counts_down { -1 } else { 1 });
        Ok(())
    }

    /// The atoms as one word, marked where they would otherwise read back as a narrower type.
    fn list(&mut self, noun: &Noun) -> Result<()> {
        let (start, mut last) = (self.text.len(), 0);
        for index in 0..noun.count() {
            interrupt::poll()?;
            memory::grow(self.text, 64)?;
            self.text.extend((index > 0).then_some(b' '));
            last = self.text.len();
            number::write_atom(self.text, noun, index, self.precision)?;
        }
        let lacks = |mark: u8| !self.text[start..].contains(&mark);
        match noun.kind() {
            Kind::Integer if noun.atoms::<i64>().iter().all(|atom| matches!(atom, 0 | 1)) => {
                self.text.insert(last.min(start + 2), b'0');
            }
            Kind::Float if lacks(b'.') && noun.atoms::<f64>().iter().all(|atom| atom.is_finite()) => {
                let digits = self.text[last..].iter().take_while(|&&byte| byte != b'e').count();
                self.text.insert(last + digits, b'.');
            }
            Kind::Extended => self.put("x"),
            Kind::Rational if lacks(b'r') => self.put("r1"),
            Kind::Complex if lacks(b'j') => self.put("j0"),
            _ => {}
        }
        Ok(())
    }

    fn boxes(&mut self, noun: &Noun) -> Result<Literal> {
        let boxes = noun.atoms::<Noun>();
        if noun.rank() == 0 && boxes[0].shape() == [0] && boxes[0].kind() == Kind::Boolean {
            self.put("a:");
            return Ok(Literal::Word);
        }
        self.shaping(noun.shape());
        let (last, others) = (&boxes[boxes.len() - 1], &boxes[..boxes.len() - 1]);
        if others.is_empty() || boxes.iter().any(Noun::is_boxed) {
            for contents in others {
                self.applied("(<", contents)?;
                self.put("),");
            }
            return self.applied("<", last);
        }
        if let Some((verb, string)) = cut_from_string(boxes)? {
            return self.applied(verb, &Noun::list(string));
        }
        for contents in others {
            self.argument(contents)?;
            self.put(";");
        }
        self.applied("", last)
    }
}

fn may_abridge(noun: &Noun) -> bool {
    noun.count() >= if noun.rank() > 1 { 2 } else { SHORTEST_ABRIDGED }
}

fn codes(noun: &Noun) -> Result<Noun> {
    Ok(Noun::new(noun.shape(), memory::collect(noun.to_atoms::<u32>()?.iter().map(|&code| i64::from(code)))?))
}

enum Pattern {
    Repeated,
    Progression { first: f64, step: f64 },
}

fn pattern(noun: &Noun) -> Option<Pattern> {
    fn is_constant<T: PartialEq>(atoms: &[T]) -> bool {
        atoms.iter().all(|atom| *atom == atoms[0])
    }
    let is_repeated = match noun.kind() {
        Kind::Float | Kind::Complex => is_constant(&noun.to_atoms::<Complex>().ok()?),
        Kind::Boolean | Kind::Integer => is_constant(&noun.to_integers().ok()?),
        _ => is_constant(&noun.to_atoms::<Rational>().ok()?),
    };
    if is_repeated || matches!(noun.kind(), Kind::Rational | Kind::Complex) {
        return is_repeated.then_some(Pattern::Repeated);
    }
    // Below this, floats hold integers and their differences exactly.
    const EXACT_BELOW: f64 = (1u64 << 52) as f64;
    let atoms = noun.to_atoms::<f64>().ok()?;
    let (first, step) = (atoms[0], atoms[1] - atoms[0]);
    let follows = |(index, &atom): (usize, &f64)| atom.abs() < EXACT_BELOW && atom == first + step * index as f64;
    atoms.iter().enumerate().all(follows).then_some(Pattern::Progression { first, step })
}

/// A verb and a string from which it makes these boxes, if they all hold strings.
fn cut_from_string(boxes: &[Noun]) -> Result<Option<(&'static str, Vec<u8>)>> {
    if !boxes.iter().all(|contents| contents.kind() == Kind::Character && contents.rank() == 1) {
        return Ok(None);
    }
    let strings = || boxes.iter().map(Noun::atoms::<u8>);
    let mut joined = memory::reserve(strings().map(|string| string.len() + 1).sum())?;
    strings().for_each(|string| joined.extend_from_slice(string));
    if Words::new(&joined).map(|word| &joined[word.span.range()]).eq(strings()) && !joined.contains(&b'\'') {
        return Ok(Some((";:", joined)));
    }
    let Some(&delimiter) = b" |/,;".iter().find(|delimiter| !joined.contains(delimiter)) else { return Ok(None) };
    let is_quoted = joined.iter().all(|byte| (b' '..=b'~').contains(byte));
    joined.clear();
    for string in strings() {
        joined.push(delimiter);
        joined.extend_from_slice(string);
    }
    Ok(Some((if is_quoted { "<;._1 " } else { "<;.(_1) " }, joined)))
}
