//! The text of `Explain`, made from shapes alone.

use super::chain::{Chain, lacks_frames};
use super::diagram::{Alignment, Diagram, spelled, spelled_ranks};
use crate::array::Extended;
use crate::eval::Rank;
use crate::eval::verb::rank::frame_rank;

const NAMES: [&str; 2] = ["x", "y"];

/// `u` is the verb as it is written, and `ranks` are those of its dyad.
pub fn explanation(u: &str, shapes: [&[usize]; 2], ranks: [Rank; 2]) -> String {
    let frame_ranks = [0, 1].map(|side| frame_rank(ranks[side], shapes[side].len()));
    let heading = format!("{u} has rank {}", spelled_ranks(&ranks));
    let Ok(chain) = Chain::new(shapes, ranks) else {
        let diagram = Diagram::clash(shapes, frame_ranks, Alignment::Right);
        return format!("{heading}\n\n{diagram}\n\nThe frames cannot broadcast.");
    };
    let diagram = Diagram::new(shapes, frame_ranks, Alignment::Right)
        .with_row("stretches", |lengths| stretched_side(lengths).map_or("", |side| NAMES[side]).into())
        .with_row("result", |lengths| stretched_length(lengths).to_string());
    let axes: Vec<[usize; 2]> = diagram.axes.iter().map(|axis| axis.map(|length| length.unwrap_or(1))).collect();
    if lacks_frames(shapes, ranks) {
        let diagram = Diagram::new(shapes, frame_ranks, Alignment::Right);
        return format!("{heading}\n\n{diagram}\n\n{WITHOUT_FRAMES}");
    }
    let (sentence, steps) = (chain.sentence(u, shapes), steps(u, &chain, ranks));
    format!("{heading}\n\n{diagram}\n\n{sentence}\n{steps}\n{}", conclusion(&axes))
}

/// What to do about a verb that takes both its arguments whole. Error reports say the same.
pub const WITHOUT_FRAMES: &str = "\
u takes x and y whole, so it has no frame to broadcast, and J's rule holds inside it.
To apply it to each pair of atoms:  x u\"0 Broadcastly y
To broadcast each verb inside it:   x u Broadcasting y";

fn stretched_side([x, y]: [usize; 2]) -> Option<usize> {
    (x != y).then_some(usize::from(y == 1))
}

fn stretched_length([x, y]: [usize; 2]) -> usize {
    if x == 1 { y } else { x }
}

/// A line for each `"`, outermost first, and then one for the verb itself.
fn steps(u: &str, chain: &Chain, verb_ranks: [Rank; 2]) -> String {
    let conjunctions = chain.ranks.iter().rev().map(|ranks| (format!("\"{}", spelled_ranks(ranks)), *ranks));
    const LONGEST_TITLE: usize = 12;
    let verb = if u.len() <= LONGEST_TITLE { u } else { "u" };
    let levels: Vec<_> = conjunctions.chain([(verb.to_owned(), verb_ranks)]).collect();
    let width = levels.iter().map(|(title, _)| title.len()).max().unwrap_or(0);
    let mut cells = [&chain.shapes[0][..], &chain.shapes[1][..]];
    let line = |(title, ranks): &(String, [Rank; 2])| {
        let parts = [0, 1].map(|side| cells[side].split_at(frame_rank(ranks[side], cells[side].len())));
        cells = parts.map(|part| part.1);
        format!("  {title:width$}  {}\n", step(parts.map(|part| part.0)))
    };
    levels.iter().map(line).collect()
}

/// What one agreement does with two frames, of which one begins the other.
fn step(frames: [&[usize]; 2]) -> String {
    let longer = usize::from(frames[1].len() > frames[0].len());
    let (common, surplus) = frames[longer].split_at(frames[1 - longer].len());
    let together = format!("walks {} in x and y together", spelled(common));
    let alone = format!("{} in {} alone, reusing {}", spelled(surplus), NAMES[longer], NAMES[1 - longer]);
    match (common, surplus) {
        ([], []) => "takes one cell of each".into(),
        (_, []) => together,
        ([], _) => format!("walks {alone}"),
        _ => format!("{together}, then {alone}"),
    }
}

fn conclusion(axes: &[[usize; 2]]) -> String {
    let frame: Vec<usize> = axes.iter().copied().map(stretched_length).collect();
    let count: Extended = frame.iter().map(|&length| Extended::from(length)).product();
    let cells = if count.is_one() { "1 cell".into() } else { format!("{count} cells") };
    let grows = |side| axes.iter().any(|&lengths| stretched_side(lengths) == Some(side));
    match frame[..] {
        [] => format!("The result has an empty frame: {cells}."),
        _ if grows(0) && grows(1) && !count.is_zero() => format!(
            "The result has frame {}: {cells}.\nBoth arguments stretch, so this makes a table, larger than either.",
            spelled(&frame)
        ),
        _ => format!("The result has frame {}: {cells}.", spelled(&frame)),
    }
}
