//! The adverb `Broadcastly`. It derives the chain, and the ordinary rank engine runs it.

use super::chain::Chain;
use crate::array::Noun;
use crate::error::{Class, Result};
use crate::eval::{Action, Derived, Interpreter, Pairing, Primitive, Ranks, Value, Verb};
use crate::kernel::tuning;

pub static BUILT_INS: &[Primitive] = &[Primitive::adverb("Broadcastly", "Broadcastly", broadcastly).help(
    "Applies u as NumPy would: frames align at the right, and axes of length 1 stretch.",
    "(i. 2 3) + Broadcastly 2 1 $ 0 10",
)];

fn broadcastly(_: &mut Interpreter, u: &Value) -> Result<Derived> {
    Derived::verb(Ranks::INFINITE, Broadcast(u.verb()?.clone()))
}

struct Broadcast(Verb);

impl Action for Broadcast {
    fn monad(&self, _: &mut Interpreter, _: Noun) -> Result<Noun> {
        Err(Class::Valence.because("a broadcast needs two arguments"))
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        let u = &self.0;
        let Ranks { left, right, .. } = j.resolved(u).ranks();
        let Chain { shapes: [x_shape, y_shape], ranks } = Chain::new([x.shape(), y.shape()], [left, right])?;
        if x.is_empty() || y.is_empty() || !tuning::fast_paths() {
            // Each rank deals with an empty frame in its turn, so the verb itself is needed.
            let with_rank = |u, pair: &[i8; 2]| j.conjunction(u, "\"", Noun::list(pair.map(i64::from).to_vec()));
            return ranks.iter().try_fold(u.clone(), with_rank)?.dyad(j, x.reshaped(&x_shape)?, y.reshaped(&y_shape)?);
        }
        let mut pairing = Pairing::reshaped(&x, &x_shape, &y, &y_shape);
        for &[left, right] in ranks.iter().rev() {
            pairing.split(left, right)?;
        }
        pairing.apply(j, u)
    }
}
