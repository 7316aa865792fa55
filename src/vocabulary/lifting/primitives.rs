//! The primitives that a trace can follow: the atomic ones, and those that select by position.

use super::trace::Tracer;
use crate::array::{Noun, shape};
use crate::eval::Verb;
use crate::kernel::fused::View;

impl Tracer<'_> {
    /// The arguments are already split at the verb's ranks.
    pub(super) fn primitive(&mut self, verb: &Verb, frame: usize, x: Option<View>, y: View) -> Option<View> {
        let spelling = verb.action().record()?.spelling;
        if let Some(value) = constant_verb(spelling) {
            return self.constant(&value, &y.shape[..frame]);
        }
        match (spelling, x) {
            ("]", _) | ("[" | "+", None) => Some(y),
            ("[", x) => x,
            (_, Some(x)) => match verb.dyadic_operation() {
                Some(operation) => Some(self.program.dyadic(operation, x, y)),
                None if self.only_atomic => None,
                None if spelling == "," => self.append(frame, x, y),
                None if spelling == "i." && x.shape.len() == frame + 1 && y.shape.len() == frame => {
                    Some(self.program.index_of(x, y))
                }
                None => None,
            },
            (_, None) => match verb.monadic_operation() {
                Some(operation) => Some(self.program.monadic(operation, y)),
                None if self.only_atomic => None,
                None => self.structural(spelling, frame, y),
            },
        }
    }

    fn structural(&mut self, spelling: &str, frame: usize, y: View) -> Option<View> {
        let (outer, cell) = y.shape.split_at(frame);
        match (spelling, cell.first().copied()) {
            ("#", tally) => self.constant(&Noun::from_count(tally.unwrap_or(1)), outer),
            (",", _) => {
                let shape = shape::joined(outer, &[shape::count(cell)]);
                Some(self.program.reshape(y, &shape))
            }
            ("|:", _) => Some(y.transposed(frame)),
            ("{.", Some(_)) => Some(y.indexed(frame, 0)),
            ("{:", Some(tally)) => Some(y.indexed(frame, tally - 1)),
            ("}.", Some(tally)) => y.sliced(frame, 1..tally),
            ("}:", Some(tally)) => y.sliced(frame, 0..tally - 1),
            ("|.", Some(tally)) => Some(self.program.select(y, frame, &(0..tally).rev().collect::<Vec<_>>())),
            _ => None,
        }
    }

    /// A selecting dyad whose left argument is known, as in `2&{` or `_1 }. ]`.
    pub(super) fn controlled(&mut self, x: &Noun, verb: &Verb, frame: usize, y: View) -> Option<View> {
        let tally = *y.shape.get(frame).filter(|_| !self.only_atomic && x.kind().is_numeric())?;
        let amounts = x.to_integers().ok()?;
        let end_at = |count: usize, from_front: bool| if from_front { 0..count } else { tally - count..tally };
        match (verb.as_primitive()?.spelling, x.rank(), &amounts[..]) {
            ("{", 0, &[index]) => Some(y.indexed(frame, shape::position(index, tally)?)),
            ("{", 1, [_, ..]) => {
                let positions: Option<Vec<usize>> =
                    amounts.iter().map(|&index| shape::position(index, tally)).collect();
                Some(self.program.select(y, frame, &positions?))
            }
            ("{.", 0, &[count]) if count.unsigned_abs() <= tally as u64 => {
                y.sliced(frame, end_at(count.unsigned_abs() as usize, count > 0))
            }
            ("}.", 0, &[count]) => {
                y.sliced(frame, end_at(tally.checked_sub(count.unsigned_abs() as usize)?, count < 0))
            }
            ("|.", 0, &[places]) => {
                let first = places.rem_euclid(tally as i64) as usize;
                Some(self.program.select(y, frame, &(first..tally).chain(0..first).collect::<Vec<_>>()))
            }
            _ => None,
        }
    }

    /// Lists and atoms, or arrays with items of one shape: the cases that need no fill.
    fn append(&mut self, frame: usize, x: View, y: View) -> Option<View> {
        let rank = x.shape.len().max(y.shape.len()).max(frame + 1);
        let [x, y] = [x, y].map(|side| if side.shape.len() < rank { side.repeated(frame, &[1]) } else { side });
        (x.shape.len() == y.shape.len() && x.shape[frame + 1..] == y.shape[frame + 1..])
            .then(|| self.program.append(x, y, frame))
    }
}

/// The value of a verb such as `2:`.
pub(super) fn constant_verb(spelling: &str) -> Option<Noun> {
    let digits = spelling
        .strip_suffix(':')
        .filter(|digits| digits.starts_with(|first: char| first.is_ascii_digit() || first == '_'))?;
    crate::syntax::number::parse(digits.as_bytes()).ok()
}
