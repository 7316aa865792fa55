//! Matching regular expressions. `regex.ijs` builds the other `rx` names on these.

use super::text::list;
use crate::array::{Kind, Noun};
use crate::error::{Class, Error, Result};
use crate::eval::names::Name;
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive, Value};
use crate::kernel::regex::{ABSENT, Effort, Options, Regex};
use crate::kernel::{interrupt, memory};
use hashbrown::HashMap;
use std::collections::BTreeMap;
use std::sync::Arc;

pub static BUILT_INS: &[Primitive] = &[
    Primitive::verb("rxmatch").dyad(Dyad::interpreted("First match", [INFINITE; 2], first_match).help(
        "The start and length of the first match of the pattern x, and of each group. x may be pattern ; groups.",
        "'([a-z]+)([0-9]+)' rxmatch '  ab12 cd3'",
    )),
    Primitive::verb("rxmatches").dyad(
        Dyad::interpreted("All matches", [INFINITE; 2], all_matches)
            .help("A table as from rxmatch for each match.", "'[0-9]+' rxmatches 'ab12 cd3'"),
    ),
    Primitive::verb("rxfrom").dyad(
        Dyad::new("Matched text", [INFINITE; 2], |x, y| matched_text(&x, &y))
            .help("The text at each start and length in x, boxed.", "('(\\w+)=(\\d+)' rxmatch 'k=10') rxfrom 'k=10'"),
    ),
    Primitive::verb("rxcomp").monad(
        Monad::interpreted("Compile", INFINITE, compile)
            .help("A handle that stands for a pattern.", "(rxcomp 'b+') rxmatch 'abba'"),
    ),
    Primitive::verb("rxfree")
        .monad(Monad::interpreted("Free", INFINITE, free).help("Gives up handles.", "rxfree rxcomp 'b+'")),
    Primitive::verb("rxhandles").monad(
        Monad::interpreted("Handles", INFINITE, |j, _| {
            Ok(Noun::collect(j.state::<Patterns>().handles.keys().copied()))
        })
        .help("The handles in use.", "# rxhandles ''"),
    ),
    Primitive::verb("rxinfo").monad(
        Monad::interpreted("Pattern", INFINITE, describe)
            .help("The rows of a handle's matches, and its pattern.", "rxinfo rxcomp 'a(b)'"),
    ),
    Primitive::verb("rxerror").monad(
        Monad::interpreted("Pattern error", INFINITE, |j, _| Ok(Noun::text(&j.state::<Patterns>().last_refusal)))
            .help("What was wrong with the last pattern that was refused.", "# rxerror ''"),
    ),
    Primitive::verb("rxutf8").monad(
        Monad::interpreted("UTF-8 patterns", INFINITE, set_utf8)
            .help("Sets whether a character is UTF-8 (1) or a byte (0), and gives the old setting.", "rxutf8 1"),
    ),
];

#[derive(Default)]
struct Patterns {
    compiled: HashMap<Options, HashMap<Vec<u8>, Arc<Regex>>>,
    handles: BTreeMap<i64, Noun>,
    matches_bytes: bool,
    last_refusal: Vec<u8>,
}

impl Patterns {
    /// The text of a pattern that is given as text or by its handle.
    fn text(&self, pattern: &Noun) -> Result<Noun> {
        if pattern.is_empty() || !pattern.kind().is_numeric() {
            return Ok(pattern.clone());
        }
        let handle = pattern.to_integer()?;
        let text = self.handles.get(&handle).cloned();
        text.ok_or_else(|| Class::Assertion.because(format!("no pattern has the handle {handle}")))
    }

    fn regex(&mut self, pattern: &Noun, options: Options) -> Result<Arc<Regex>> {
        const MOST_KEPT: usize = 256;
        let text = self.text(pattern)?;
        let text = text.to_bytes()?;
        let compiled = self.compiled.entry(options).or_default();
        if let Some(regex) = compiled.get(&*text) {
            return Ok(regex.clone());
        }
        // PCRE2 takes several bytes of working space for each byte of a pattern.
        memory::try_room(text.len().saturating_mul(16))?;
        let regex = Arc::new(Regex::new(&text, options).map_err(|refusal| {
            let heading = format!("{} at offset {}", refusal.reason, refusal.offset);
            let pointer = " ".repeat(refusal.offset) + "^\n";
            self.last_refusal = [heading.as_bytes(), &text, pointer.as_bytes()].join(&b'\n');
            Class::Assertion.because(format!("the pattern {:.80} is wrong: {heading}", String::from_utf8_lossy(&text)))
        })?);
        if compiled.len() == MOST_KEPT {
            compiled.clear();
        }
        compiled.insert(text.to_vec(), regex.clone());
        Ok(regex)
    }
}

/// The options that the program has chosen. It turns multiline mode off by a name, as in J.
fn options(j: &mut Interpreter) -> Result<Options> {
    let setting = match j.locales.find("jregex") {
        Some(locale) => j.locales.own_value(locale, &Name::new("RX_OPTIONS_MULTILINE")?),
        None => None,
    };
    let is_multiline = if let Some(Value::Noun(setting)) = setting { setting.to_integer()? != 0 } else { true };
    Ok(Options { is_utf8: !j.state::<Patterns>().matches_bytes, is_multiline })
}

/// Up to `most` matches, each a table of the start and length of its groups.
fn search(j: &mut Interpreter, x: &Noun, y: &Noun, most: usize) -> Result<Noun> {
    let characters = list(y)?;
    let text = characters.to_bytes()?;
    let is_wide = matches!(y.kind(), Kind::Wide | Kind::Unicode);
    let mut options = options(j)?;
    options.is_utf8 = is_wide || (options.is_utf8 && str::from_utf8(&text).is_ok());
    let regex = j.state::<Patterns>().regex(x.try_atoms().and_then(<[Noun]>::first).unwrap_or(x), options)?;
    let groups = regex.groups();
    let mut spans = interruptible_spans(regex, &text, most)?;
    if text.len() != characters.count() {
        count_in_atoms(&mut spans, &text, y.kind())?;
    }
    Ok(Noun::new(&[spans.len() / groups, groups, 2], spans.into_flattened()))
}

/// One match cannot poll for Ctrl-C, so any that may be slow runs on a thread that can be left behind.
fn interruptible_spans(regex: Arc<Regex>, text: &[u8], most: usize) -> Result<Vec<[i64; 2]>> {
    const LONG_TEXT: usize = 1 << 14;
    if text.len() < LONG_TEXT {
        match regex.spans(text, most, Effort::Brief) {
            Err(error) if error.class() == Class::Limit => {}
            outcome => return outcome,
        }
    }
    let text = memory::to_vec(text)?;
    interrupt::abandonable(move || {
        // A full search takes much address space for its stack, which most searches do not need.
        regex.spans(&text, most, Effort::Brief).or_else(|_| regex.spans(&text, most, Effort::Full))
    })?
}

/// Turns places in the UTF-8 of a wide text into places in the text itself.
fn count_in_atoms(spans: &mut [[i64; 2]], utf8: &[u8], kind: Kind) -> Result<()> {
    let mut atoms_before = memory::reserve(utf8.len() + 1)?;
    let mut atoms = 0;
    for &byte in utf8 {
        atoms_before.push(atoms);
        atoms += match byte {
            0x80..0xc0 => 0,
            0xf0.. if kind == Kind::Wide => 2,
            _ => 1,
        };
    }
    atoms_before.push(atoms);
    for span in spans.iter_mut().filter(|span| **span != ABSENT) {
        let [start, end] = [span[0], span[0] + span[1]].map(|place| atoms_before[place as usize]);
        *span = [start, end - start];
    }
    Ok(())
}

/// A group that took no part gives an empty text.
fn matched_text(spans: &Noun, text: &Noun) -> Result<Noun> {
    let frame = match spans.shape() {
        [frame @ .., 2] => frame,
        [frame @ .., _] if spans.is_empty() && frame.contains(&0) => frame,
        _ => return Err(Class::Length.because("each row of x is a start and a length")),
    };
    let text = list(text)?;
    let piece = |span: &[i64; 2]| {
        let [start, length] = span.map(|number| number.max(0) as usize);
        let rest = text.count().checked_sub(start).ok_or_else(|| Error::index(span[0], text.count()))?;
        text.part(start, &[length.min(rest)])
    };
    Ok(Noun::new(frame, memory::try_collect(spans.to_integers()?.as_chunks().0.iter().map(piece))?))
}

/// The groups that `pattern ; groups` asks for.
fn chosen_groups(j: &mut Interpreter, x: &Noun, matches: Noun) -> Result<Noun> {
    let Some([_, groups]) = x.try_atoms::<Noun>() else { return Ok(matches) };
    j.phrase("{\"_ 2")?.verb()?.dyad(j, groups.clone(), matches)
}

fn first_match(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    let matches = search(j, &x, &y, 1)?;
    if matches.is_empty() { Ok(Noun::new(&[1, 2], ABSENT)) } else { chosen_groups(j, &x, matches.item(0)?) }
}

fn all_matches(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    let matches = search(j, &x, &y, usize::MAX)?;
    if matches.is_empty() { Ok(Noun::new::<i64>(&[0, 1, 2], Vec::new())) } else { chosen_groups(j, &x, matches) }
}

fn compile(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let options = options(j)?;
    let patterns = j.state::<Patterns>();
    patterns.regex(&y, options)?;
    let text = patterns.text(&y)?;
    let bytes = text.to_bytes()?;
    let known = patterns.handles.iter().find(|(_, other)| other.to_bytes().is_ok_and(|other| *other == *bytes));
    let next = patterns.handles.last_key_value().map_or(1, |last| last.0 + 1);
    let handle = known.map_or(next, |(&handle, _)| handle);
    patterns.handles.insert(handle, list(&text)?);
    Ok(Noun::atom(handle))
}

fn free(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let freed = y.to_integers()?;
    j.state::<Patterns>().handles.retain(|handle, _| !freed.contains(handle));
    Ok(Noun::empty_table())
}

fn describe(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let options = options(j)?;
    let patterns = j.state::<Patterns>();
    Ok(Noun::list([Noun::from_count(patterns.regex(&y, options)?.groups()), patterns.text(&y)?]))
}

fn set_utf8(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let (matches_bytes, patterns) = (y.to_integer()? == 0, j.state::<Patterns>());
    Ok(Noun::atom(!std::mem::replace(&mut patterns.matches_bytes, matches_bytes)))
}
