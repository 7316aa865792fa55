//! The floor or ceiling of a quotient, root, logarithm or multiple of pi, found without floats.
//!
//! J gives these compositions exact answers for extended integers, and `<.@%` for integers too.
//! `None` leaves the work to the plain composition.

use super::ladder::{Outcome, Refusal, map, map_pairs, unless_doubted};
use super::power::{of_extended as power, whole_root};
use super::scalar::finite;
use super::{pi, size};
use crate::array::{Extended, Kind, Noun, Rational, big};
use crate::error::Result;
use crate::eval::Pairing;
use crate::kernel::operation::Dyadic;
use crate::kernel::{elementwise, tuning};
use dashu_base::DivRem;

#[derive(Clone, Copy, PartialEq)]
pub enum Rounding {
    Floor,
    Ceiling,
}

/// The type that holds both arguments, if they are numbers.
fn kind(pairs: &Pairing) -> Option<Kind> {
    pairs.x.kind().common(pairs.y.kind())
}

impl Rounding {
    fn starting_from(self, floor: Extended, is_whole: impl FnOnce(&Extended) -> Outcome<bool>) -> Outcome<Extended> {
        Ok(if self == Self::Floor || is_whole(&floor)? { floor } else { floor + 1 })
    }

    pub fn quotient(self, pairs: &Pairing) -> Result<Option<Noun>> {
        match kind(pairs) {
            Some(Kind::Boolean | Kind::Integer) => self.quotient_of_integers(pairs),
            Some(Kind::Extended) => map_pairs(pairs, |x: &Extended, y: &Extended| {
                if y.is_zero() {
                    return Err(Refusal::Wider);
                }
                let (truncated, remainder) = big::dividing(x, y, |x, y| x.div_rem(y))?;
                let is_above = !remainder.is_zero() && remainder.sign() != y.sign();
                self.starting_from(truncated - u8::from(is_above), |_| Ok(remainder.is_zero()))
            }),
            _ => Ok(None),
        }
    }

    fn quotient_of_integers(self, pairs: &Pairing) -> Result<Option<Noun>> {
        let operation = if self == Self::Floor { Dyadic::FloorDivide } else { Dyadic::CeilingDivide };
        match (pairs.x.as_numbers(), pairs.y.as_numbers()) {
            (Some(x), Some(y)) if pairs.plan.count() > 1 && tuning::fast_paths() => {
                let quotients = elementwise::dyad(operation, x, y, &pairs.plan)?;
                Ok(quotients.map(|quotients| Noun::from_numbers(&pairs.frame(), quotients)))
            }
            _ => map_pairs(pairs, |&x, &y| unless_doubted(operation.on_integers(x, y))),
        }
    }

    pub fn square_root(self, y: &Noun) -> Result<Option<Noun>> {
        let two = Extended::from(2);
        match y.kind() {
            Kind::Extended => map(y, |y| self.whole_root(&two, y)),
            Kind::Rational => map(y, |y: &Rational| {
                let y = finite(y).ok().filter(|_| *y >= Rational::ZERO).ok_or(Refusal::Wider)?;
                self.whole_root(&two, &if self == Self::Floor { y.floor() } else { y.ceil() })
            }),
            _ => Ok(None),
        }
    }

    pub fn root(self, pairs: &Pairing) -> Result<Option<Noun>> {
        if kind(pairs) == Some(Kind::Extended) { map_pairs(pairs, |x, y| self.whole_root(x, y)) } else { Ok(None) }
    }

    fn whole_root(self, x: &Extended, y: &Extended) -> Outcome<Extended> {
        self.starting_from(whole_root(x, y)?, |root| Ok(power(root, x)? == *y))
    }

    pub fn natural_logarithm(self, y: &Noun) -> Result<Option<Noun>> {
        if y.kind() != Kind::Extended {
            return Ok(None);
        }
        map(y, |y: &Extended| {
            let floor = (size::log2(y) * std::f64::consts::LN_2) as i64;
            if *y < Extended::ONE { Err(Refusal::Wider) } else { self.starting_from(floor.into(), |_| Ok(y.is_one())) }
        })
    }

    pub fn logarithm(self, pairs: &Pairing) -> Result<Option<Noun>> {
        if kind(pairs) != Some(Kind::Extended) {
            return Ok(None);
        }
        map_pairs(pairs, |x: &Extended, y: &Extended| {
            if *x <= Extended::ONE || *y < Extended::ONE {
                return Err(Refusal::Wider);
            }
            // The estimate is far nearer than a half, so the nearest whole number is the floor or one above.
            let nearest = Extended::from((size::log2(y) / size::log2(x)).round() as i64);
            let order = power(x, &nearest)?.cmp(y);
            self.starting_from(nearest - u8::from(order.is_gt()), |_| Ok(order.is_eq()))
        })
    }

    pub fn pi_times(self, y: &Noun) -> Result<Option<Noun>> {
        if y.kind() != Kind::Extended {
            return Ok(None);
        }
        map(y, |y| self.starting_from(pi::floor_of_multiple(y)?, |_| Ok(y.is_zero())))
    }
}
