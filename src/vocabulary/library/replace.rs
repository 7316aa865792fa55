//! Replacing substrings, and changing case.

use super::occurrences::{list, starts};
use crate::array::{Builder, Noun};
use crate::error::Result;
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive};
use crate::kernel::memory::Buffer;
use crate::kernel::{interrupt, memory};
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
    Primitive::verb("tolower")
        .monad(Monad::new("Lower case", INFINITE, lower).help("A to Z become a to z.", "tolower 'Hello'")),
    Primitive::verb("toupper").monad(
        Monad::new("Upper case", INFINITE, |y| change_case(y, true)).help("a to z become A to Z.", "toupper 'Hello'"),
    ),
];

fn lower(y: Noun) -> Result<Noun> {
    change_case(y, false)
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
