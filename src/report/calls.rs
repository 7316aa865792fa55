//! The chain of calls that led to an error, shortened for deep recursion.

use super::excerpt::{Excerpt, whereabouts};
use crate::error::Place;
use std::sync::Arc;

const INNERMOST: usize = 5;
const OUTERMOST: usize = 3;

/// A line for each caller of the first place. Repeats of one call share a line.
pub fn chain(places: &[Place]) -> Vec<String> {
    let is_same = |x: &Place, y: &Place| x.focus == y.focus && Arc::ptr_eq(&x.source, &y.source);
    let runs: Vec<&[Place]> = places.get(1..).unwrap_or_default().chunk_by(is_same).collect();
    if runs.len() <= INNERMOST + OUTERMOST + 1 {
        return runs.iter().map(line).collect();
    }
    let (inner, rest) = runs.split_at(INNERMOST);
    let (hidden, outer) = rest.split_at(rest.len() - OUTERMOST);
    let gap = format!("… {} more calls", hidden.iter().map(|run| run.len()).sum::<usize>());
    inner.iter().map(line).chain([gap]).chain(outer.iter().map(line)).collect()
}

fn line(run: &&[Place]) -> String {
    let title = whereabouts(&run[0]).unwrap_or_else(|| "the sentence".into());
    let repeats = if run.len() > 1 { format!(" ({} times)", run.len()) } else { String::new() };
    format!("called from {title}{repeats}:  {}", Excerpt::new(&run[0], Vec::new()).text())
}
