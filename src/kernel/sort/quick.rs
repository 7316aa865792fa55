//! Sorting integers.

use crate::error::Result;
use crate::kernel::word::map;

pub fn sort(keys: &mut [i64]) {
    keys.sort_unstable();
}

pub fn sort_long(keys: &mut [i64]) -> Result<()> {
    sort(keys);
    Ok(())
}

pub fn sorted(
    atoms: &[i64],
    width: usize,
    to_key: impl Fn(i64) -> i64 + Sync + Copy,
    from_key: impl Fn(i64) -> i64 + Sync + Copy,
) -> Result<Vec<i64>> {
    let mut keys = map(atoms, to_key)?;
    super::each_row(&mut keys, width, &sort)?;
    map(&keys, from_key)
}
