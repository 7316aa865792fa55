//! The three adverbs. Each derives the chain: `Broadcastly` has the ordinary rank engine run it,
//! `RankChain` writes it out, and `Explain` draws it.

use super::chain::{Chain, lacks_frames};
use super::explain::explanation;
use crate::array::Noun;
use crate::display;
use crate::error::{Class, Error, Result};
use crate::eval::{Action, Derived, Form, Id, Interpreter, Pairing, Primitive, Rank, Ranks, Value, Verb};
use crate::kernel::tuning;
use crate::syntax::words::Words;

pub static BUILT_INS: &[Primitive] = &[
    Primitive::adverb("Broadcastly", "Broadcastly", broadcastly).help(
        "Applies u as NumPy would: frames align at the right, and axes of length 1 stretch. The verb has ranks _ _ _.",
        "(i. 2 3) + Broadcastly 2 1 $ 0 10",
    ),
    Primitive::adverb("RankChain", "Rank Chain", rank_chain).help(
        "The text of a sentence in x and y by which any J computes x u Broadcastly y.",
        "(i. 5 4 1 3 2) + RankChain i. 6 3 1",
    ),
    Primitive::adverb("Explain", "Explain", explain).help(
        "A picture in text of x u Broadcastly y: its frames, what stretches and its rank chain. It never applies u.",
        "(i. 3 1) + Explain i. 3",
    ),
    super::along::ALONG,
    super::stretch::BROADCAST,
    super::stretch::WHERE,
    super::formula::BROADCASTING,
];

fn broadcastly(_: &mut Interpreter, u: &Value) -> Result<Derived> {
    Derived::verb(Ranks::INFINITE, Broadcast(u.verb()?.clone()))
}

/// `u Broadcastly`
pub(super) fn broadcast_verb(j: &mut Interpreter, u: &Verb) -> Result<Verb> {
    j.combine(&[u.clone().into(), BUILT_INS[0].value()])?.verb().cloned()
}

fn rank_chain(_: &mut Interpreter, u: &Value) -> Result<Derived> {
    describing(u, |j, u, shapes, ranks| {
        let chain = Chain::new(shapes, ranks)?;
        // Another J knows none of the names here.
        let fixed = j.adverb(u.clone(), Id::Fix)?;
        let (phrase, bodies) = written(j, &fixed)?;
        if Words::new(phrase.as_bytes()).any(|word| &phrase[word.span.range()] == "Broadcastly") {
            return Err(Class::Domain.because("u itself uses Broadcastly, which other Js do not have"));
        }
        Ok(chain.sentence(&phrase, shapes) + &bodies)
    })
}

fn explain(_: &mut Interpreter, u: &Value) -> Result<Derived> {
    describing(u, |j, u, shapes, ranks| Ok(explanation(&written(j, u)?.0, shapes, ranks)))
}

type Describe = fn(&mut Interpreter, &Verb, [&[usize]; 2], [Rank; 2]) -> Result<String>;

/// A dyad that gives text, from only the shapes of its arguments and the ranks of u.
fn describing(u: &Value, describe: Describe) -> Result<Derived> {
    let u = u.verb()?.clone();
    Derived::ambivalent(Ranks::INFINITE, move |j, x, y| {
        let (x, ranks) = (x.ok_or_else(needs_two_arguments)?, dyadic_ranks(j, &u));
        describe(j, &u, [x.shape(), y.shape()], ranks).map(Noun::text)
    })
}

/// A verb as a phrase that can take a rank, and the bodies of any `: 0` in it, which follow the sentence.
fn written(j: &mut Interpreter, u: &Verb) -> Result<(String, String)> {
    let mut phrase = String::from_utf8_lossy(&display::linear(j, &u.clone().into())?).into_owned();
    let first_line = phrase.find('\n').filter(|_| phrase.trim_end().ends_with("\n)"));
    let bodies = phrase.split_off(first_line.unwrap_or(phrase.len()));
    let is_train = matches!(u.form(), Form::Hook(..) | Form::Fork(..));
    Ok((if is_train { format!("({phrase})") } else { phrase }, bodies))
}

fn dyadic_ranks(j: &mut Interpreter, u: &Verb) -> [Rank; 2] {
    let Ranks { left, right, .. } = j.resolved(u).ranks();
    [left, right]
}

fn needs_two_arguments() -> Error {
    Class::Valence.because("a broadcast needs two arguments")
}

struct Broadcast(Verb);

impl Action for Broadcast {
    fn broadcast_verb(&self) -> Option<&Verb> {
        Some(&self.0)
    }

    fn monad(&self, _: &mut Interpreter, _: Noun) -> Result<Noun> {
        Err(needs_two_arguments())
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        let u = &self.0;
        let (shapes, verb_ranks) = ([x.shape(), y.shape()], dyadic_ranks(j, u));
        if lacks_frames(shapes, verb_ranks) {
            return u.dyad(j, x, y).map_err(Error::in_frameless_broadcast);
        }
        let Chain { shapes: [x_shape, y_shape], ranks } = Chain::new(shapes, verb_ranks)?;
        if x.is_empty() || y.is_empty() || !tuning::fast_paths() {
            // Each rank deals with an empty frame in its turn, so the verb itself is needed.
            let with_rank = |u, pair: &[Rank; 2]| j.conjunction(u, Id::Rank, Noun::list(pair.map(i64::from).to_vec()));
            return ranks.iter().try_fold(u.clone(), with_rank)?.dyad(j, x.reshaped(&x_shape)?, y.reshaped(&y_shape)?);
        }
        let mut pairing = Pairing::reshaped(&x, &x_shape, &y, &y_shape);
        for &[left, right] in ranks.iter().rev() {
            pairing.split(left, right)?;
        }
        pairing.apply(j, u)
    }
}
