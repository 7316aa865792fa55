//! The normal distribution, from the C library's error function, which is accurate far into the tails.

use crate::array::Noun;
use crate::error::Result;
use crate::eval::{Monad, Primitive};
use crate::kernel::memory;
use std::f64::consts::FRAC_1_SQRT_2;

pub static BUILT_INS: &[Primitive] = &[Primitive::verb("normalcdf").monad(
    Monad::new("Normal distribution", 0, cumulative)
        .help("The chance that a standard normal value is below y.", "normalcdf 1.96")
        .any_rank(),
)];

fn cumulative(y: Noun) -> Result<Noun> {
    let chances = memory::collect(y.to_atoms::<f64>()?.iter().map(|y| libm::erfc(-y * FRAC_1_SQRT_2) / 2.0))?;
    Ok(Noun::new(y.shape(), chances))
}
