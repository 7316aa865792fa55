//! `p.` and `p..` Polynomials.
//!
//! A polynomial is a list of coefficients from the constant up, a boxed multiplier and roots, or a
//! boxed table with a row for each term: its coefficient, then its exponents.

mod approximate;
mod evaluate;
mod roots;

use super::{is_exact, numeric_kind};
use crate::array::{Complex, Kind, Noun, assemble::assemble, shape};
use crate::error::{Class, Result};
use crate::eval::{Dyad, Id, Interpreter, Monad, Primitive};
use crate::kernel::{interrupt, memory};

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::verb("p.")
        .monad(
            Monad::interpreted("Roots", 1, convert)
                .help("The multiplier and roots of the polynomial with coefficients y, or the reverse.", "p. 6 _5 1"),
        )
        .dyad(
            Dyad::interpreted("Polynomial", [1, 0], evaluate::evaluate)
                .any_rank()
                .fit(evaluate::with_stope)
                .help("The value at y of the polynomial x, whose constant comes first.", "1 2 3 p. 10"),
        )
        .inverse("p."),
    Primitive::verb("p..")
        .monad(
            Monad::interpreted("Polynomial derivative", 1, derivative)
                .help("The coefficients of the derivative.", "p.. 5 4 3 2"),
        )
        .dyad(
            Dyad::interpreted("Polynomial integral", [0, 1], integral)
                .help("The coefficients of the integral whose constant is x.", "5 p.. 4 6 6"),
        ),
];

enum Polynomial {
    Coefficients(Noun),
    Roots { multiplier: Noun, roots: Noun },
    Terms(Noun),
}

impl Polynomial {
    fn of(noun: Noun) -> Result<Self> {
        if !noun.is_boxed() || noun.is_empty() {
            return Ok(Self::Coefficients(noun.cast(numeric_kind(&noun)?)?));
        }
        let (multiplier, roots) = match noun.atoms::<Noun>() {
            [terms] if terms.rank() == 2 => return Ok(Self::Terms(terms.cast(numeric_kind(terms)?)?)),
            [roots] if noun.rank() == 0 => (Noun::atom(true), roots),
            [multiplier, roots] => (multiplier.require_rank(0)?.clone(), roots),
            _ => return Err(Class::Length.because("a boxed polynomial is a multiplier and its roots")),
        };
        numeric_kind(&multiplier)?;
        Ok(Self::Roots { multiplier, roots: roots.require_rank(1)?.cast(numeric_kind(roots)?)? })
    }

    fn coefficients(self, j: &mut Interpreter) -> Result<Noun> {
        match self {
            Self::Coefficients(coefficients) => coefficients.clone().reshaped(&[coefficients.count()]),
            Self::Roots { multiplier, roots } => expand(j, multiplier, &roots),
            Self::Terms(terms) => spread(&terms),
        }
    }
}

fn convert(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    match Polynomial::of(y)? {
        Polynomial::Coefficients(coefficients) => roots::multiplier_and_roots(j, &coefficients),
        boxed => boxed.coefficients(j),
    }
}

/// Multiplies out the factors. Integer roots give extended coefficients.
fn expand(j: &mut Interpreter, multiplier: Noun, roots: &Noun) -> Result<Noun> {
    let kind = multiplier.kind().max(roots.kind()).max(Kind::Extended);
    let (zero, mut product) = (Noun::atom(false), Noun::list([true]).cast(kind)?);
    for root in roots.items() {
        interrupt::poll()?;
        let (raised, scaled) = (j.dyad(zero.clone(), Id::Append, product.clone())?, j.dyad(product, Id::Times, root?)?);
        let scaled = j.dyad(scaled, Id::Append, zero.clone())?;
        product = j.dyad(raised, Id::Minus, scaled)?;
    }
    // Roots in conjugate pairs have a real product, whatever rounding says.
    if let Some(roots) = roots.try_atoms::<Complex>() {
        let count =
            |wanted: Complex| roots.iter().filter(|&&root| (root - wanted).norm() <= 1e-14 * root.norm()).count();
        if roots.iter().all(|root| count(*root) == count(root.conj())) {
            product = Noun::list(memory::collect(product.atoms::<Complex>().iter().map(|atom| atom.re))?);
        }
    }
    j.dyad(multiplier, Id::Times, product)
}

/// Puts each coefficient at the place that its exponent names.
fn spread(terms: &Noun) -> Result<Noun> {
    if terms.item_count() != 2 {
        return Err(Class::Length.because("each term must be a coefficient and one exponent"));
    }
    let exponents =
        memory::try_collect((0..terms.tally()).map(|term| Ok(terms.atom_at(2 * term + 1).to_counts()?[0])))?;
    let length = shape::checked_count(&[exponents.iter().max().map_or(0, |highest| highest + 1)])?;
    let mut atoms = memory::filled(length, Noun::fills(terms.kind(), &[])?)?;
    exponents.iter().enumerate().for_each(|(term, &exponent)| atoms[exponent] = terms.atom_at(2 * term));
    assemble(&[length], &atoms, None)
}

/// 1, 2, … as far as `count`.
fn exponents_to(count: usize) -> Result<Noun> {
    memory::collect((0..count).map(|place| place as i64 + 1)).map(Noun::list)
}

fn derivative(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let coefficients = Polynomial::of(y)?.coefficients(j)?;
    match coefficients.count() {
        0 | 1 => Ok(Noun::list([0i64])),
        count => j.dyad(coefficients.slice_items(1..count)?, Id::Times, exponents_to(count - 1)?),
    }
}

fn integral(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    numeric_kind(&x)?;
    let coefficients = Polynomial::of(y)?.coefficients(j)?;
    let exponents = exponents_to(coefficients.count())?;
    let exponents = if is_exact(&coefficients) { exponents.cast(Kind::Extended)? } else { exponents };
    let raised = j.dyad(coefficients, Id::Divide, exponents)?;
    j.dyad(x, Id::Append, raised)
}
