//! Matching regular expressions. `regex.ijs` builds the other `rx` names on these.

use super::pattern;
use crate::array::Noun;
use crate::error::{Class, Error, Result};
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive};
use crate::kernel::{interrupt, memory};
use fancy_regex::Regex;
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
        Monad::interpreted("Pattern error", INFINITE, |j, _| Ok(Noun::text(&j.state::<Patterns>().last_refused)))
            .help("The last pattern that was wrong.", "# rxerror ''"),
    ),
    Primitive::verb("rxutf8").monad(
        Monad::interpreted("UTF-8 patterns", INFINITE, set_utf8)
            .help("Sets whether a character is UTF-8 (1) or a byte (0), and gives the old setting.", "rxutf8 1"),
    ),
];

#[derive(Default)]
struct Patterns {
    compiled: HashMap<String, Arc<Regex>>,
    handles: BTreeMap<i64, String>,
    matches_bytes: bool,
    last_refused: String,
}

impl Patterns {
    /// The text of a pattern that is given as text or by its handle.
    fn text(&self, pattern: &Noun) -> Result<String> {
        let Ok(handle) = pattern.to_integer() else { return pattern.to_text() };
        self.handles
            .get(&handle)
            .cloned()
            .ok_or_else(|| Class::Assertion.because(format!("no pattern has the handle {handle}")))
    }

    fn regex(&mut self, pattern: &Noun) -> Result<Arc<Regex>> {
        const MOST_KEPT: usize = 256;
        let text = self.text(pattern)?;
        if let Some(regex) = self.compiled.get(&text) {
            return Ok(regex.clone());
        }
        let regex =
            Arc::new(pattern::compile(&text, !self.matches_bytes).inspect_err(|_| self.last_refused = text.clone())?);
        if self.compiled.len() == MOST_KEPT {
            self.compiled.clear();
        }
        self.compiled.insert(text, regex.clone());
        Ok(regex)
    }
}

/// A group that took no part in a match, or a match that was not found.
const ABSENT: [i64; 2] = [-1, 0];

/// Up to `most` matches, each a table of the start and length of its groups.
fn search(j: &mut Interpreter, x: &Noun, y: &Noun, most: usize) -> Result<Noun> {
    /// One match in a longer text can be slow, and cannot poll.
    const LONG_TEXT: usize = 1 << 14;
    let regex = j.state::<Patterns>().regex(x.try_atoms().and_then(<[Noun]>::first).unwrap_or(x))?;
    let text = super::occurrences::list(y)?;
    let (text, groups) = (text.to_bytes()?, regex.captures_len());
    let spans = if text.len() < LONG_TEXT {
        spans(&regex, &text, most)?
    } else {
        let text = memory::copied(&text)?;
        interrupt::abandonable(move || spans(&regex, &text, most))??
    };
    Ok(Noun::new(&[spans.len() / groups, groups, 2], spans.into_flattened()))
}

/// The start and length of each group of each match.
fn spans(regex: &Regex, text: &[u8], most: usize) -> Result<Vec<[i64; 2]>> {
    let groups = regex.captures_len();
    let too_hard = |cause: fancy_regex::Error| -> Error {
        Class::Limit.because(format!("the pattern cannot be matched: {cause}"))
    };
    let mut spans = Vec::new();
    let mut from = 0;
    while spans.len() / groups < most
        && let Some(found) = regex.captures_from_pos(text, from).map_err(too_hard)?
    {
        interrupt::poll()?;
        memory::grow(&mut spans, groups)?;
        let span =
            |group| found.get(group).map_or(ABSENT, |part| [part.start(), part.end() - part.start()].map(|n| n as i64));
        spans.extend((0..groups).map(span));
        let [start, length] = span(0);
        // As in J, an empty match that lies ahead is found again from where it stands.
        from = (from + 1).max((start + length) as usize);
        if from >= text.len() {
            break;
        }
    }
    Ok(spans)
}

/// The groups that `pattern ; groups` asks for.
fn chosen_groups(j: &mut Interpreter, x: &Noun, matches: Noun) -> Result<Noun> {
    let Some([_, groups]) = x.try_atoms::<Noun>() else { return Ok(matches) };
    j.phrase("{\"_ 2")?.verb()?.dyad(j, groups.clone(), matches)
}

fn first_match(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    let matches = search(j, &x, &y, 1)?;
    if matches.is_empty() { Ok(Noun::new(&[1, 2], ABSENT.to_vec())) } else { chosen_groups(j, &x, matches.item(0)?) }
}

fn all_matches(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    let matches = search(j, &x, &y, usize::MAX)?;
    if matches.is_empty() { Ok(Noun::new::<i64>(&[0, 1, 2], Vec::new())) } else { chosen_groups(j, &x, matches) }
}

fn compile(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let patterns = j.state::<Patterns>();
    patterns.regex(&y)?;
    let handle = patterns.handles.last_key_value().map_or(1, |last| last.0 + 1);
    patterns.handles.insert(handle, y.to_text()?);
    Ok(Noun::atom(handle))
}

fn free(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let freed = y.to_integers()?;
    j.state::<Patterns>().handles.retain(|handle, _| !freed.contains(handle));
    Ok(Noun::empty_table())
}

fn describe(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let patterns = j.state::<Patterns>();
    Ok(Noun::list([Noun::from_count(patterns.regex(&y)?.captures_len()), Noun::text(patterns.text(&y)?)]))
}

fn set_utf8(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let (matches_bytes, patterns) = (y.to_integer()? == 0, j.state::<Patterns>());
    patterns.compiled.clear();
    Ok(Noun::atom(!std::mem::replace(&mut patterns.matches_bytes, matches_bytes)))
}
