//! Replacing substrings, and changing case.

use super::occurrences::starts;
use super::text::list;
use crate::array::{Builder, Kind, Noun};
use crate::error::{Class, Result};
use crate::eval::{Dyad, INFINITE, Id, Interpreter, Monad, Primitive};
use crate::kernel::memory::Buffer;
use crate::kernel::{interrupt, memory, tuning};
use crate::vocabulary::foreigns::conversions::change_case;

pub static BUILT_INS: &[Primitive] = &[
    Primitive::verb("rplc").dyad(Dyad::interpreted("Replace", [INFINITE; 2], |j, x, y| replace(j, &x, &y, Ok)).help(
        "The text x with each old string of y, which is old ; new ; old ; new …, replaced.",
        "'a cat and a dog' rplc 'cat' ; 'dog' ; 'dog' ; 'cat'",
    )),
    Primitive::verb("rplci").dyad(
        Dyad::interpreted("Replace in any case", [INFINITE; 2], |j, x, y| replace(j, &x, &y, lower))
            .help("As rplc, but an old string matches in either case.", "'Cat cAT' rplci 'cat' ; 'dog'"),
    ),
    Primitive::verb("charsub").dyad(
        Dyad::interpreted("Replace characters", [INFINITE; 2], substitute)
            .help("Replaces characters: x holds pairs of an old and a new one.", "'-_' charsub 'a-b-c'"),
    ),
    Primitive::verb("tolower")
        .monad(Monad::new("Lower case", INFINITE, lower).help("A to Z become a to z.", "tolower 'Hello'")),
    Primitive::verb("toupper").monad(
        Monad::new("Upper case", INFINITE, |y| change_case(y, true)).help("a to z become A to Z.", "toupper 'Hello'"),
    ),
];

fn lower(y: Noun) -> Result<Noun> {
    change_case(y, false)
}

/// If an old character comes twice in x, its first pair counts. One with no partner becomes a space.
fn substitute(j: &mut Interpreter, x: Noun, mut y: Noun) -> Result<Noun> {
    if x.is_empty() {
        return Err(Class::Length.because("x holds no pair of characters"));
    }
    if !x.kind().is_text() {
        return Err(x.wrong_type("text"));
    }
    let (Some(pairs), Kind::Character) = (x.try_atoms::<u8>(), y.kind()) else {
        return substitute_any(j, &x, y);
    };
    let mut table: [u8; 256] = std::array::from_fn(|byte| byte as u8);
    for pair in pairs.chunks(2).rev() {
        table[usize::from(pair[0])] = pair.get(1).copied().unwrap_or(b' ');
    }
    y.edit(|bytes: &mut [u8]| bytes.iter_mut().for_each(|byte| *byte = table[usize::from(*byte)]))?;
    Ok(y)
}

fn substitute_any(j: &mut Interpreter, x: &Noun, y: Noun) -> Result<Noun> {
    let pairs = list(x)?;
    let count = pairs.count().div_ceil(2);
    let pairs = j.dyad(Noun::from_count(2 * count), Id::Take, pairs)?;
    let [old, new] = [0, 1].map(|side| pairs.select_items((0..count).map(|pair| 2 * pair + side)));
    let alphabet = j.monad(Id::Nub, list(&y)?)?;
    let old = j.dyad(old?, Id::Append, alphabet.clone())?;
    let new = j.dyad(new?, Id::Append, alphabet)?;
    let places = j.dyad(old, Id::IndexOf, y)?;
    j.dyad(places, Id::From, new)
}

struct Edit<'a> {
    start: usize,
    end: usize,
    new: &'a Noun,
}

/// An earlier pair claims its occurrences before a later one, and new text is never searched.
fn replace(j: &mut Interpreter, text: &Noun, pairs: &Noun, fold: fn(Noun) -> Result<Noun>) -> Result<Noun> {
    let text = list(text)?;
    let strings = match pairs.try_atoms::<Noun>() {
        Some(strings) => memory::copied(strings)?,
        None => memory::collect((0..pairs.count()).map(|at| pairs.atom_at(at)))?,
    };
    let (searched, nothing) = (fold(text.clone())?, Noun::empty());
    if let [old, new] = &strings[..]
        && let (Some(bytes), Some(searched)) = (text.try_atoms(), searched.try_atoms())
        && let (Some(old @ [_, ..]), Some(new)) = (fold(old.clone())?.try_atoms(), new.try_atoms())
        && tuning::fast_paths()
    {
        return replace_one(bytes, searched, old, new);
    }
    let mut is_claimed = memory::filled(text.count(), false)?;
    let mut edits = Buffer::new();
    for pair in strings.chunks(2).filter(|_| strings.len() > 1) {
        interrupt::poll()?;
        let (old, new) = (fold(pair[0].clone())?, pair.get(1).unwrap_or(&nothing));
        for start in starts(j, &old, &searched)? {
            interrupt::poll()?;
            let end = start + old.count();
            if !is_claimed[start..end].contains(&true) {
                is_claimed[start..end].fill(true);
                edits.grow(1)?;
                edits.push(Edit { start, end, new });
            }
        }
    }
    edits.sort_by_key(|edit| (edit.start, edit.end));
    if edits.is_empty() { Ok(text) } else { edited(&text, &edits) }
}

/// With one pair no occurrences compete, so the result is written as they are found.
fn replace_one(text: &[u8], searched: &[u8], old: &[u8], new: &[u8]) -> Result<Noun> {
    let mut result = memory::reserve(text.len())?;
    let mut next = 0;
    for start in memchr::memmem::find_iter(searched, old) {
        interrupt::poll()?;
        memory::extend(&mut result, &text[next..start])?;
        memory::extend(&mut result, new)?;
        next = start + old.len();
    }
    memory::extend(&mut result, &text[next..])?;
    Ok(Noun::list(result))
}

fn edited(text: &Noun, edits: &[Edit]) -> Result<Noun> {
    let count = edits.iter().fold(text.count(), |count, edit| count.saturating_add(edit.new.count()));
    let kind = Noun::common_kind([text].into_iter().chain(edits.iter().map(|edit| edit.new)))?;
    let (old, mut atoms, mut next) = (text.cast(kind)?, Builder::new(kind, count)?, 0);
    for edit in edits {
        interrupt::poll()?;
        atoms.put(&old, next..edit.start.max(next));
        atoms.put_cast(edit.new)?;
        next = edit.end.max(next);
    }
    atoms.put(&old, next..old.count());
    let length = atoms.count();
    Ok(atoms.finish(&[length]))
}
