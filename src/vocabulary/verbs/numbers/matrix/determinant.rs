//! `-/ . *` The determinant, by elimination: exact for exact numbers and small tables of integers, and else by LU.

use super::bareiss;
use super::dense::{BLOCK, Field, Matrix};
use super::factorisation::Lu;
use crate::array::{Complex, Kind, Noun};
use crate::error::Result;
use crate::vocabulary::verbs::arithmetic::scalar::Scalar;
use crate::vocabulary::verbs::numbers::{not_a_number, numeric_kind};

/// `None` leaves a table that is tiny, not square or not finite to its minors.
pub fn determinant(y: &Noun) -> Result<Option<Noun>> {
    fn inexact<T: Field>(y: &Noun) -> Result<Option<Noun>> {
        let matrix = Matrix::<T>::of(y)?;
        if !matrix.atoms.iter().all(|atom| atom.is_finite()) {
            return if matrix.rows > BLOCK / 2 { Err(not_a_number()) } else { Ok(None) };
        }
        Ok(Some(Noun::atom(Lu::new(matrix)?.determinant() + T::zero())))
    }
    if y.shape() == [2, 2] {
        return Ok(two_by_two::<i64>(y).or_else(|| two_by_two::<f64>(y)));
    }
    if y.tally() < 3 || y.tally() != y.item_count() {
        return Ok(None);
    }
    match numeric_kind(y)? {
        Kind::Extended | Kind::Rational => bareiss::determinant(y).map(|exact| Some(Noun::atom(exact))),
        // The result is a float, as in J, but that of a small table of integers has no rounding in it.
        Kind::Boolean | Kind::Integer if y.tally() <= BLOCK => {
            Ok(Some(Noun::atom(match bareiss::machine_determinant(&y.to_integers()?, y.tally()) {
                Some(whole) => whole as f64,
                None => bareiss::determinant(y)?.to_float(),
            })))
        }
        Kind::Complex => inexact::<Complex>(y),
        _ => inexact::<f64>(y),
    }
}

fn two_by_two<T: Scalar>(y: &Noun) -> Option<Noun> {
    let [a, b, c, d] = y.try_atoms::<T>()? else { return None };
    a.times(d).and_then(|diagonal| diagonal.minus(&c.times(b)?)).ok().map(Noun::atom)
}
