//! `x p. y` The value of a polynomial.
//!
//! - Floats: Horner's rule, on as many points at a time as the vector registers hold.
//! - Other numbers: Horner's rule, point by point.
//! - After an overflow or a NaN: Horner's rule with J's own `+` and `*`, on all the points at once.

use super::Polynomial;
use crate::array::{Complex, Extended, Kind, Noun, Rational, assemble::assemble};
use crate::error::{Class, Result};
use crate::eval::{Id, Interpreter};
use crate::kernel::memory::Buffer;
use crate::kernel::numbers::{Lane, Numbers};
use crate::kernel::output::{self, TASK};
use crate::kernel::{interrupt, memory, reduce, simd, tuning};
use crate::vocabulary::verbs::arithmetic::ladder;
use crate::vocabulary::verbs::arithmetic::scalar::Scalar;
use crate::vocabulary::verbs::numbers::{by_rows, numeric_kind};

pub fn evaluate(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    if x.rank() > 1 {
        return by_rows(j, x, Id::Polynomial, y);
    }
    match Polynomial::of(x)? {
        Polynomial::Terms(terms) => from_terms(j, &terms, y),
        Polynomial::Roots { multiplier, roots } => {
            let y = y.cast(working_kind(multiplier.kind().max(roots.kind()), &y)?)?;
            roots.items().try_fold(constant(j, multiplier, &y)?, |product, root| {
                interrupt::poll()?;
                let factor = j.dyad(y.clone(), Id::Minus, root?)?;
                j.dyad(product, Id::Times, factor)
            })
        }
        Polynomial::Coefficients(x) => {
            // As in J, only a single integer point has an integer value.
            let are_integers = x.kind() == Kind::Integer && y.kind() == Kind::Integer && y.rank() == 0;
            if let (Some(coefficients), Some(points), false) = (x.as_numbers(), y.as_numbers(), are_integers)
                && tuning::fast_paths()
                && let Some(values) = float_values(&f64::all_widened(coefficients)?, points)?
            {
                return Ok(Noun::new(y.shape(), values));
            }
            let y = if are_integers { y } else { y.cast(working_kind(x.kind(), &y)?)? };
            if tuning::fast_paths()
                && let Some(values) = in_one_type(&x, &y)?
            {
                return Ok(values);
            }
            (0..x.count()).rev().try_fold(Noun::fills(y.kind(), y.shape())?, |value, place| {
                interrupt::poll()?;
                let product = j.dyad(value, Id::Times, y.clone())?;
                j.dyad(product, Id::Plus, x.atom_at(place))
            })
        }
    }
}

/// Machine integers are evaluated as floats.
fn working_kind(polynomial: Kind, y: &Noun) -> Result<Kind> {
    Ok(Some(polynomial.max(numeric_kind(y)?)).filter(|&kind| kind > Kind::Integer).unwrap_or(Kind::Float))
}

/// An atom at each point.
fn constant(j: &mut Interpreter, atom: Noun, y: &Noun) -> Result<Noun> {
    j.dyad(Noun::fills(y.kind(), y.shape())?, Id::Plus, atom)
}

/// Horner's rule in the type of y, unless a step leaves that type.
fn in_one_type(x: &Noun, y: &Noun) -> Result<Option<Noun>> {
    fn horner<T: Scalar>(x: &Noun, y: &Noun) -> Result<Option<Noun>> {
        let coefficients = &*x.to_atoms::<T>()?;
        ladder::map(y, |point: &T| {
            coefficients.iter().rev().try_fold(T::fill(), |value, coefficient| {
                ladder::poll()?;
                value.times(point)?.plus(coefficient)
            })
        })
    }
    match y.kind() {
        Kind::Integer => horner::<i64>(x, y),
        Kind::Extended => horner::<Extended>(x, y),
        Kind::Rational => horner::<Rational>(x, y),
        Kind::Complex => horner::<Complex>(x, y),
        _ => Ok(float_values(&x.to_atoms()?, Numbers::Floats(y.atoms()))?.map(|values| Noun::new(y.shape(), values))),
    }
}

/// Gives up on a NaN, which may be J's zero times infinity.
fn float_values(coefficients: &[f64], points: Numbers) -> Result<Option<Buffer<f64>>> {
    const BLOCK: usize = 1024;
    const ABREAST: usize = 16;
    output::build(points.len(), (4 * TASK / coefficients.len().max(4)).max(BLOCK), &|range, output| {
        let (mut scratch, end) = (Vec::new(), range.end);
        range.step_by(BLOCK).all(|start| {
            let points = f64::widen(points, start..end.min(start + BLOCK), &mut scratch);
            let (groups, rest) = points.as_chunks::<ABREAST>();
            simd::widest(
                #[inline(always)]
                || {
                    for points in groups {
                        let mut values = [0.0; ABREAST];
                        for coefficient in coefficients.iter().rev() {
                            values = std::array::from_fn(|lane| values[lane] * points[lane] + coefficient);
                        }
                        output.push_all(values);
                    }
                },
            );
            output.extend(rest.iter().map(|point| coefficients.iter().rfold(0.0, |value, next| value * point + next)));
            !reduce::has_nan(output.last_mut(points.len()))
        })
    })
}

/// With several variables, each point is a box or a list that holds a value for each.
fn from_terms(j: &mut Interpreter, terms: &Noun, y: Noun) -> Result<Noun> {
    if terms.item_count() == 0 {
        return Err(Class::Length.because("each term needs a coefficient"));
    }
    let sum = j.phrase("{.\"1@[ +/@:* ] */@:^\"1 }.\"1@[")?.verb()?.clone();
    let mut value_at = |point: &Noun| {
        let point = point.require_rank(1)?.cast(working_kind(terms.kind(), point)?)?;
        sum.dyad(j, terms.clone(), point)
    };
    if !y.is_boxed() && terms.item_count() > 2 {
        return value_at(&y);
    }
    let values = memory::try_collect((0..y.count()).map(|index| value_at(y.atom_at(index).opened_atom())))?;
    assemble(y.shape(), &values, None)
}

/// `x p.!.step y` has the products `y * (y + step) * (y + 2 * step) …` in place of the powers of y.
pub fn with_stope(step: &Noun, x: Noun, y: Noun) -> Result<Noun> {
    match numeric_kind(&x)?.max(numeric_kind(&y)?).max(numeric_kind(step.require_rank(0)?)?) {
        Kind::Boolean | Kind::Integer => stope::<i64>(step, &x, &y).or_else(|_| stope::<f64>(step, &x, &y)),
        Kind::Extended => stope::<Extended>(step, &x, &y),
        Kind::Rational => stope::<Rational>(step, &x, &y),
        Kind::Float => stope::<f64>(step, &x, &y),
        _ => stope::<Complex>(step, &x, &y),
    }
}

fn stope<T: Scalar>(step: &Noun, x: &Noun, y: &Noun) -> Result<Noun> {
    let (step, y, mut value) = (&step.to_atoms::<T>()?[0], &y.to_atoms::<T>()?[0], T::fill());
    for (place, coefficient) in x.to_atoms::<T>()?.iter().enumerate().rev() {
        interrupt::poll()?;
        let factor = y.plus(&step.times(&Noun::from_count(place).to_atoms()?[0])?)?;
        value = value.times(&factor)?.plus(coefficient)?;
    }
    Ok(Noun::atom(value))
}
