//! Splitting text into boxes, and joining them again.

use super::boxing::holds_boxes;
use super::occurrences::starts;
use crate::array::{Builder, Noun, Parts, big};
use crate::error::Result;
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive, Rank};
use crate::kernel::interrupt;
use crate::kernel::memory::{self, Buffer};

const WHOLE: [Rank; 2] = [INFINITE; 2];

pub static BUILT_INS: &[Primitive] = &[
    Primitive::verb("cut")
        .monad(
            Monad::interpreted("Words", INFINITE, |j, y| cut(j, Noun::atom(b' '), y))
                .help("The pieces between spaces, without the empty ones.", "cut 'the  quick fox'"),
        )
        .dyad(Dyad::interpreted("Cut", WHOLE, cut).help("The same, between each x.", "',' cut 'a,b,,c'")),
    Primitive::verb("cutLF").monad(
        Monad::interpreted(
            "Lines",
            INFINITE,
            |j, y| if holds_boxes(&y) { Ok(y) } else { cut(j, Noun::atom(b'\n'), y) },
        )
        .help(
            "The lines of text, without the empty ones. Boxes stay as they are.",
            "cutLF 'one' , LF , 'two words' , LF",
        ),
    ),
    Primitive::verb("cutopen")
        .monad(
            Monad::interpreted("Lines or words", INFINITE, lines_or_words).help(
                "The lines of y if it has a line feed, else its words. Boxes stay as they are.",
                "cutopen 'a bc  d'",
            ),
        )
        .dyad(
            Dyad::interpreted("Cut at any", WHOLE, cut_open)
                .help("The pieces between any of the characters x.", "', ' cutopen 'a, b c'"),
        ),
    Primitive::verb("splitstring").dyad(
        Dyad::interpreted("Split", WHOLE, |j, x, y| pieces(&y, &starts(j, &x, y.require_rank(1)?)?, x.count(), true))
            .help("The pieces between each string x, empty ones too.", "', ' splitstring 'a, b, , c'"),
    ),
    Primitive::verb("splitnostring").dyad(
        Dyad::interpreted("Split without overlap", WHOLE, split_without_overlap).help(
            "As splitstring, but an x that overlaps the one before is passed over.",
            "'aa' splitnostring 'xaaay'",
        ),
    ),
    Primitive::verb("joinstring")
        .monad(
            Monad::interpreted("Join", INFINITE, |j, y| join(j, Noun::empty(), y))
                .help("The contents of the boxes y, end to end.", "joinstring 'a' ; 'bc' ; 'd'"),
        )
        .dyad(
            Dyad::interpreted("Join", WHOLE, join)
                .help("The contents of the boxes y, with x between them.", "', ' joinstring 'a' ; 'bc' ; 'd'"),
        ),
];

/// The parts of a list around delimiters of one length.
fn pieces(text: &Noun, starts: &[usize], length: usize, keeps_empties: bool) -> Result<Noun> {
    let (mut pieces, mut next) = (Buffer::reserve(starts.len() + 1)?, 0);
    let parts = Parts::new(text, &[]);
    let skipped = usize::from(length == 0 && !starts.is_empty());
    for &end in starts[skipped..].iter().chain(&[text.count()]) {
        interrupt::poll()?;
        if end > next || keeps_empties {
            pieces.push(parts.items(next.min(end)..end)?);
        }
        next = end + length;
    }
    Ok(Noun::list(pieces))
}

/// The last item of x is the delimiter, and any others are appended to y.
fn cut(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    if x.count() == 1 && y.rank() <= 1 && x.kind() == y.kind() {
        return pieces(&y, &starts(j, &x, &y)?, 1, false);
    }
    j.phrase("a: -.~ [: <;._2 ,~")?.verb()?.dyad(j, x, y)
}

fn lines_or_words(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let has_lines = y.kind().is_text() && y.rank() == 1 && !starts(j, &Noun::atom(b'\n'), &y)?.is_empty();
    cut_open(j, Noun::atom(if has_lines { b'\n' } else { b' ' }), y)
}

fn cut_open(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    if y.is_boxed() {
        return Ok(y);
    }
    if y.rank() > 1 {
        return memory::try_collect(y.items()).map(Noun::list);
    }
    Noun::common_kind([&x, &y])?;
    let mut delimiters = Vec::new();
    for at in 0..x.count() {
        let more = starts(j, &x.atom_at(at), &y)?;
        memory::grow(&mut delimiters, more.len())?;
        delimiters.extend(more);
    }
    delimiters.sort();
    pieces(&y, &delimiters, 1, false)
}

fn split_without_overlap(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    let (mut starts, mut next) = (starts(j, &x, y.require_rank(1)?)?, 0);
    starts.retain(|&mut start, _| {
        let is_clear = start >= next;
        next = if is_clear { start + x.count() } else { next };
        is_clear
    });
    pieces(&y, &starts, x.count(), true)
}

fn join(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    let parts = y.to_boxes()?;
    if parts.is_empty() {
        return Ok(Noun::empty());
    }
    if y.rank() > 1 || parts.iter().chain([&x]).any(|part| part.rank() > 1) {
        return j.phrase("[: ; [: }. [: , <@[ ,. ]")?.verb()?.dyad(j, x, y);
    }
    let count = parts.iter().fold(0usize, |count, part| count.saturating_add(x.count() + part.count()));
    let (kind, count) = (Noun::common_kind(parts.iter().chain([&x]))?, count - x.count());
    let (between, mut atoms) = (x.cast(kind)?, Builder::new(kind, count)?);
    big::require_copies(&between, parts.len())?;
    atoms.put_cast(&parts[0])?;
    for part in &parts[1..] {
        atoms.put_all(&between);
        atoms.put_cast(part)?;
    }
    Ok(atoms.finish(&[count]))
}
