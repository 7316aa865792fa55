//! Estimates of the trigonometric functions and their inverses. Each is NaN outside its range.

use super::LARGEST_ANGLE;
use super::pair::{Pair, SHIFT, over_factorials, over_odd_numbers, polynomial};
use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, SQRT_2};

const RIGHT_ANGLE: Pair = Pair { high: FRAC_PI_2, low: 6.123233995736766e-17 };
/// What even the pair lacks. It counts for the floats that lie closest to a multiple.
const RIGHT_ANGLE_REST: f64 = -1.4973849048591698e-33;

/// An angle as a number of right angles, and the sine and cosine of what is left.
struct Reduced {
    /// Only its two lowest bits count.
    quadrant: u64,
    sine: Pair,
    cosine: Pair,
}

#[inline(always)]
fn reduce(y: f64) -> Reduced {
    const SINE: [f64; 7] = over_factorials(1.0, -1.0, 5, 2);
    const COSINE: [f64; 8] = over_factorials(1.0, -1.0, 4, 2);
    let shifted = y.mul_add(FRAC_2_PI, SHIFT);
    let k = if y.abs() <= LARGEST_ANGLE { shifted - SHIFT } else { f64::NAN };
    let correction = Pair::product(k, -RIGHT_ANGLE.low);
    // The first term has no bits below those of the second, which makes the sum exact in either order.
    let Pair { high: r, low } = Pair::sum(k.mul_add(-RIGHT_ANGLE.high, y), correction.high);
    let r_low = k.mul_add(-RIGHT_ANGLE_REST, low + correction.low);

    let square = Pair::product(r, r);
    let (z, cube) = (square.high, Pair::product(r, square.high));
    let Pair { high, low } = Pair::sum(1.0, -0.5 * z);
    let low = r.mul_add(-r_low, square.low.mul_add(-0.5, low));
    let cosine = Pair { high, low: (z * z).mul_add(polynomial(&COSINE, z), low) };
    let low = r.mul_add(square.low, cube.low).mul_add(-1.0 / 6.0, r_low * high);
    let low = cube.high.mul_add(-1.0 / 6.0, (cube.high * z).mul_add(polynomial(&SINE, z), low));
    Reduced { quadrant: shifted.to_bits(), sine: Pair { high: r, low }, cosine }
}

/// The sine of y plus some right angles.
#[inline(always)]
fn turned_sine(y: f64, right_angles: u64) -> f64 {
    let Reduced { quadrant, sine, cosine } = reduce(y);
    let quadrant = quadrant.wrapping_add(right_angles);
    let magnitude = if quadrant & 1 == 0 { sine.rounded() } else { cosine.rounded() };
    f64::from_bits(magnitude.to_bits() ^ (quadrant >> 1 << 63))
}

/// An odd function from its value for the magnitude, so that a zero keeps its sign.
#[inline(always)]
fn odd(for_magnitude: f64, y: f64) -> f64 {
    f64::from_bits(for_magnitude.to_bits() ^ (y.to_bits() >> 63 << 63))
}

#[inline(always)]
pub fn sine(y: f64) -> f64 {
    odd(turned_sine(y.abs(), 0), y)
}

#[inline(always)]
pub fn cosine(y: f64) -> f64 {
    turned_sine(y, 1)
}

#[inline(always)]
pub fn tangent(y: f64) -> f64 {
    let Reduced { quadrant, sine, cosine } = reduce(y.abs());
    let (is_even, sine, cosine) = (quadrant & 1 == 0, sine.normalised(), cosine.normalised());
    odd((Pair::choose(is_even, sine, -cosine) / Pair::choose(is_even, cosine, sine)).rounded(), y)
}

/// The angle of a point in the first quadrant, measured from the nearest axis or diagonal.
#[inline(always)]
fn angle(across: Pair, up: Pair) -> Pair {
    const SERIES: [f64; 21] = over_odd_numbers(-1.0);
    let (is_flat, is_steep) = (up.high < across.high * (SQRT_2 - 1.0), across.high < up.high * (SQRT_2 - 1.0));
    let by_sector = |flat, diagonal, steep| Pair::choose(is_flat, flat, Pair::choose(is_steep, steep, diagonal));
    let slope = by_sector(up, up - across, -across) / by_sector(across, up + across, up);
    let start = by_sector(Pair::exactly(0.0), RIGHT_ANGLE.scaled(0.5), RIGHT_ANGLE);
    let (square, Pair { high, low }) = (slope.high * slope.high, Pair::sum(start.high, slope.high));
    let low = slope.low.mul_add(1.0 - square, low + start.low);
    Pair { high, low: (slope.high * square).mul_add(polynomial(&SERIES, square), low) }
}

#[inline(always)]
fn other_side(y: f64) -> Pair {
    (Pair::ONE - Pair::product(y, y)).square_root()
}

#[inline(always)]
pub fn arcsine(y: f64) -> f64 {
    odd(angle(other_side(y), Pair::exactly(y.abs())).rounded(), y)
}

#[inline(always)]
pub fn arccosine(y: f64) -> f64 {
    let acute = angle(Pair::exactly(y.abs()), other_side(y));
    Pair::choose(y < 0.0, RIGHT_ANGLE.scaled(2.0) - acute, acute).rounded()
}

#[inline(always)]
pub fn arctangent(y: f64) -> f64 {
    odd(angle(Pair::ONE, Pair::exactly(y.abs())).rounded(), y)
}

/// The range is where the products inside a division neither overflow nor lose digits.
#[inline(always)]
pub fn angle_of_point(across: f64, up: f64) -> f64 {
    let is_usual = |part: f64| (part == 0.0) | ((part.abs() > 1e-130) & (part.abs() < 1e130));
    let acute = angle(Pair::exactly(across.abs()), Pair::exactly(up.abs()));
    let whole = odd(Pair::choose(across < 0.0, RIGHT_ANGLE.scaled(2.0) - acute, acute).rounded(), up + 0.0);
    if is_usual(across) & is_usual(up) { whole } else { f64::NAN }
}
