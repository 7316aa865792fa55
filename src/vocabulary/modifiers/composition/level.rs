//! `L:` and `S:`: a verb applied inside nested boxes, wherever they are shallow enough.

use super::rank::for_each_valence;
use crate::array::Noun;
use crate::array::assemble::Assembler;
use crate::error::Result;
use crate::eval::{Derived, Id, Interpreter, Pairing, Primitive, Ranks, Value, Verb};
use crate::kernel::{interrupt, memory, stack};

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::conjunction("L:", "Level At", |_, u, n| at_level(u, n, false)).help(
        "Applies u to each part that has at most n levels of boxes, and keeps the boxes around it.",
        "+: L:0 ] 1 ; 2 ; < 3 ; 4",
    ),
    Primitive::conjunction("S:", "Spread", |_, u, n| at_level(u, n, true)).help(
        "Applies u to each part that has at most n levels of boxes, and lists the results.",
        "# S:0 'a' ; < 'bc' ; 'def'",
    ),
];

fn at_level(u: &Value, n: &Value, spreads: bool) -> Result<Derived> {
    let (u, [monad, left, right]) = (u.verb()?.clone(), for_each_valence(n.noun()?)?);
    Derived::ambivalent(Ranks::INFINITE, move |j, x, y| {
        let levels = match &x {
            Some(x) => [absolute(j, left, x)?, absolute(j, right, &y)?],
            None => [0, absolute(j, monad, &y)?],
        };
        let mut walk = Walk { u: &u, levels, spread: spreads.then(|| Assembler::new(0)) };
        let boxes = match &x {
            Some(x) => walk.dyad(j, x, &y)?,
            None => walk.monad(j, &y)?,
        };
        walk.spread.map_or(Ok(boxes), Assembler::finish_list)
    })
}

/// A negative level counts down from that of the whole argument.
fn absolute(j: &mut Interpreter, level: i64, argument: &Noun) -> Result<u64> {
    let start = if level < 0 { j.monad(Id::Level, argument.clone())?.to_integer()? } else { 0 };
    Ok((start + level).max(0).unsigned_abs())
}

/// The boxes of a noun that has more than this many levels of them.
#[inline]
fn boxes_above(level: u64, noun: &Noun) -> Result<Option<&[Noun]>> {
    interrupt::poll()?;
    let Some(boxes) = noun.try_atoms::<Noun>() else { return Ok(None) };
    stack::check()?;
    for contents in boxes {
        if level == 0 || boxes_above(level - 1, contents)?.is_some() {
            return Ok(Some(boxes));
        }
    }
    Ok(None)
}

struct Walk<'a> {
    u: &'a Verb,
    levels: [u64; 2],
    /// Where `S:` gathers the results.
    spread: Option<Assembler>,
}

impl Walk<'_> {
    fn monad(&mut self, j: &mut Interpreter, y: &Noun) -> Result<Noun> {
        match boxes_above(self.levels[1], y)? {
            Some(boxes) => Ok(Noun::new(y.shape(), memory::try_collect(boxes.iter().map(|y| self.monad(j, y)))?)),
            None => self.leaf(j, None, y),
        }
    }

    /// An argument that has reached its level meets each box of the other.
    fn dyad(&mut self, j: &mut Interpreter, x: &Noun, y: &Noun) -> Result<Noun> {
        fn parts<'a>(boxes: Option<&'a [Noun]>, whole: &'a Noun) -> (&'a [Noun], &'a [usize]) {
            boxes.map_or((std::slice::from_ref(whole), &[]), |boxes| (boxes, whole.shape()))
        }
        let ((lefts, x_shape), (rights, y_shape)) =
            match (boxes_above(self.levels[0], x)?, boxes_above(self.levels[1], y)?) {
                (None, None) => return self.leaf(j, Some(x), y),
                (lefts, rights) => (parts(lefts, x), parts(rights, y)),
            };
        let mut pairing = Pairing::reshaped(x, x_shape, y, y_shape);
        pairing.split(0, 0)?;
        let results = pairing.plan.offsets().map(|[at_x, at_y]| self.dyad(j, &lefts[at_x], &rights[at_y]));
        Ok(Noun::new(&pairing.frame(), memory::try_collect(results)?))
    }

    fn leaf(&mut self, j: &mut Interpreter, x: Option<&Noun>, y: &Noun) -> Result<Noun> {
        let result = self.u.apply(j, x.cloned(), y.clone())?;
        match &mut self.spread {
            Some(results) => results.push(result).map(|()| Noun::atom(false)),
            None => Ok(result),
        }
    }
}
