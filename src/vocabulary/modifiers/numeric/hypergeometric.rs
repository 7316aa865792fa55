//! `H.`: the sum of a hypergeometric series.
//!
//! Term k is `(y^k) % !k`, times the rising factorials of length k of m, over those of n.
//! An operand that is a verb gives its factor directly, from k.

use crate::array::{Complex, Kind, Noun};
use crate::error::{Class, Result};
use crate::eval::{Derived, Interpreter, Primitive, Ranks, Value, Verb};
use crate::kernel::interrupt;
use crate::vocabulary::verbs::arithmetic::scalar::Scalar;

pub static PRIMITIVES: &[Primitive] = &[Primitive::conjunction("H.", "Hypergeometric", hypergeometric).help(
    "Sums the hypergeometric series in y with upper parameters m and lower parameters n: x terms, or all of them.",
    "(1 H. 1) 0 1 2",
)];

/// A series that has not settled after this many terms is taken not to converge.
const MOST_TERMS: usize = 1 << 24;

fn hypergeometric(_: &mut Interpreter, u: &Value, v: &Value) -> Result<Derived> {
    let series = Series { upper: Factor::new(u)?, lower: Factor::new(v)? };
    let is_complex = [u, v].iter().any(|operand| operand.as_noun().is_some_and(|noun| noun.kind() == Kind::Complex));
    Derived::ambivalent(Ranks::all(0), move |j, x, y| {
        let terms = match x.filter(|x| x.to_float().ok() != Some(f64::INFINITY)) {
            Some(x) => Some(x.to_counts()?[0]),
            None => None,
        };
        let sum = series.sum(j, terms, y.to_atoms()?[0])?;
        Ok(match terms {
            Some(0) => Noun::atom(0i64),
            _ if is_complex || y.kind() == Kind::Complex || sum.im != 0.0 => Noun::atom(sum),
            _ => Noun::atom(sum.re),
        })
    })
}

enum Factor {
    Parameters(Vec<Complex>),
    Verb(Verb),
}

impl Factor {
    fn new(operand: &Value) -> Result<Self> {
        Ok(match operand.as_verb() {
            Some(verb) => Self::Verb(verb.clone()),
            None => Self::Parameters(operand.noun()?.require_rank(1)?.to_atoms()?.to_vec()),
        })
    }

    fn parameters(&self) -> Vec<Complex> {
        if let Self::Parameters(parameters) = self { parameters.clone() } else { Vec::new() }
    }

    /// What belongs to term k alone.
    fn weight(&self, j: &mut Interpreter, k: usize) -> Result<Complex> {
        match self {
            Self::Parameters(_) => Ok(Complex::ONE),
            Self::Verb(verb) => Ok(verb.monad(j, Noun::from_count(k))?.require_rank(0)?.to_atoms()?[0]),
        }
    }
}

struct Series {
    upper: Factor,
    lower: Factor,
}

impl Series {
    fn sum(&self, j: &mut Interpreter, terms: Option<usize>, y: Complex) -> Result<Complex> {
        let (mut sum, mut power) = (Complex::ZERO, Complex::ONE);
        let (mut upper, mut lower) = (self.upper.parameters(), self.lower.parameters());
        for k in 0..terms.unwrap_or(MOST_TERMS) {
            interrupt::poll()?;
            let weight = self.upper.weight(j, k)?.divide(&self.lower.weight(j, k)?)?;
            let previous = sum;
            sum = sum.plus(&power.times(&weight)?)?;
            // This order of operations rounds as J does.
            power = upper.iter().try_fold(power, |power, factor| power.times(factor))?;
            power = lower.iter().try_fold(power, |power, factor| power.divide(factor))?;
            power = power.times(&(y / (k + 1) as f64))?;
            upper.iter_mut().chain(&mut lower).for_each(|factor| *factor += 1.0);
            let has_settled = terms.is_none() && sum == previous && weight != Complex::ZERO;
            if has_settled || power == Complex::ZERO || !sum.is_finite() {
                return Ok(sum);
            }
        }
        terms
            .map(|_| sum)
            .ok_or_else(|| Class::Limit.because(format!("the series has not converged in {MOST_TERMS} terms")))
    }
}
