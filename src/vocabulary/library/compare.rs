//! The lines in which two texts differ.

use crate::array::Noun;
use crate::error::Result;
use crate::eval::{Dyad, INFINITE, Id, Interpreter, Primitive};
use crate::kernel::memory::Buffer;
use crate::kernel::{interrupt, memory};

pub static BUILT_INS: &[Primitive] =
    &[Primitive::verb("compare").dyad(Dyad::interpreted("Compare", [INFINITE; 2], compare).help(
        "The numbered lines that x has and y lacks, marked 0, and the reverse, marked 1.",
        "('a' , LF , 'b') compare 'a' , LF , 'c'",
    ))];

fn compare(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    if x.is_empty() != y.is_empty() {
        return Ok(Noun::text(if x.is_empty() { "empty left argument" } else { "empty right argument" }));
    }
    let sides = [lines(j, x)?, lines(j, y)?];
    let [left, right] = sides.clone().map(|side| j.dyad(sides[1].clone(), Id::IndexOf, side));
    let is_shared = shared(&left?.to_counts()?, &right?.to_counts()?)?;
    let mut report = Vec::new();
    for at in 0..sides[0].count().max(sides[1].count()) {
        for side in (0..2).filter(|&side| is_shared[side].get(at) == Some(&false)) {
            memory::extend(&mut report, format!("\n{side} [{at}] ").as_bytes())?;
            memory::extend(&mut report, &sides[side].to_boxes()?[at].to_bytes()?)?;
        }
    }
    let report = report.get(1..).unwrap_or(b"no difference");
    Noun::copied(&[report.len()], report)
}

/// The lines of a text, the rows of a table, or the strings in boxes.
fn lines(j: &mut Interpreter, text: Noun) -> Result<Noun> {
    let phrase = match text.rank() {
        _ if text.is_boxed() => ",&.>@,",
        0 | 1 => "[: <;._2 (, (10 { a.) -. {:)",
        _ => "[: , <@dtb_z_\"1",
    };
    j.phrase(phrase)?.verb()?.monad(j, text)
}

/// Marks a longest common subsequence on each side, by the method of Hunt and Szymanski.
/// A line is given as the place of its first copy on the right, or as the right's length if it has none.
fn shared(left: &[usize], right: &[usize]) -> Result<[Buffer<bool>; 2]> {
    /// A pair of equal lines, and the pair before it in its subsequence.
    struct Link {
        places: [usize; 2],
        previous: Option<usize>,
    }
    let mut is_shared = [memory::filled(left.len(), false)?, memory::filled(right.len(), false)?];
    let same_start = left.iter().zip(right).take_while(|(left, right)| left == right).count();
    is_shared.iter_mut().for_each(|side| side[..same_start].fill(true));
    let mut copies = memory::filled(right.len() + 1, Vec::new())?;
    for (at, &line) in right.iter().enumerate().skip(same_start) {
        memory::extend(&mut copies[line], &[at])?;
    }
    let mut links: Vec<Link> = Vec::new();
    // For each length, the last link of the subsequence of that length that ends soonest on the right.
    let mut ends: Vec<usize> = memory::reserve(right.len())?;
    for (on_left, &line) in left.iter().enumerate().skip(same_start) {
        interrupt::poll()?;
        for &on_right in copies[line].iter().rev() {
            let length = ends.partition_point(|&end| links[end].places[1] < on_right);
            match ends.get_mut(length) {
                Some(end) if links[*end].places[1] == on_right => continue,
                Some(end) => *end = links.len(),
                None => ends.push(links.len()),
            }
            memory::grow(&mut links, 1)?;
            links.push(Link { places: [on_left, on_right], previous: length.checked_sub(1).map(|last| ends[last]) });
        }
    }
    for link in std::iter::successors(ends.last().copied(), |&link| links[link].previous) {
        is_shared.iter_mut().zip(links[link].places).for_each(|(side, at)| side[at] = true);
    }
    Ok(is_shared)
}
