//! Nub, nub sieve and self-classify: the verbs that find the distinct items.

use super::classes::{classes, firsts};
use super::short;
use crate::array::{Noun, shape};
use crate::error::Result;
use crate::eval::{INFINITE, Monad, Primitive};
use crate::kernel::memory;

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("~.").monad(
    Monad::new("Nub", INFINITE, nub).help("The distinct items, in order of appearance.", "~. 'mississippi'").tolerant(),
)];

pub const NUB_SIEVE: Monad = Monad::new("Nub sieve", INFINITE, nub_sieve)
    .help("Whether each item is the first of its kind.", "~: 'mississippi'")
    .tolerant();

pub const SELF_CLASSIFY: Monad = Monad::new("Self-classify", INFINITE, self_classify)
    .help("A row for each distinct item, which marks where it occurs.", "= 'abba'")
    .tolerant();

fn nub(mut y: Noun) -> Result<Noun> {
    if let Some(distinct) = short::nub(&mut y) {
        return distinct;
    }
    let firsts = firsts(&y)?;
    if y.rank() > 0 && firsts.len() == y.tally() {
        return Ok(y);
    }
    y.select_items(firsts.iter().map(|&first| first as usize))
}

fn nub_sieve(y: Noun) -> Result<Noun> {
    if let Some(sieve) = short::nub_sieve(&y) {
        return Ok(sieve);
    }
    let mut sieve = memory::filled(y.tally(), false)?;
    firsts(&y)?.iter().for_each(|&first| sieve[first as usize] = true);
    Ok(Noun::list(sieve))
}

fn self_classify(y: Noun) -> Result<Noun> {
    let classes = classes(&y)?;
    let shape = [classes.firsts.len(), y.tally()];
    let mut table = memory::filled(shape::checked_count(&shape)?, false)?;
    for (index, &class) in classes.of_items.iter().enumerate() {
        table[class as usize * y.tally() + index] = true;
    }
    Ok(Noun::new(&shape, table))
}
