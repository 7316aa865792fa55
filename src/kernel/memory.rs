//! Allocation that fails with a J error instead of ending the process.

use crate::error::{Class, Error, Result};

/// An empty vector with room for `count` elements. Use it wherever the user controls the size.
#[inline]
pub fn reserve<T>(count: usize) -> Result<Vec<T>> {
    const ALWAYS_AVAILABLE: usize = 1 << 12;
    if count <= ALWAYS_AVAILABLE {
        return Ok(Vec::with_capacity(count));
    }
    let mut vector = Vec::new();
    vector.try_reserve_exact(count).map_err(|_| refusal::<T>(count))?;
    Ok(vector)
}

/// Makes room for `more` elements, in amortised constant time per element.
#[inline]
pub fn grow<T>(vector: &mut Vec<T>, more: usize) -> Result<()> {
    vector.try_reserve(more).map_err(|_| refusal::<T>(vector.len().saturating_add(more)))
}

pub fn filled<T: Clone>(count: usize, value: T) -> Result<Vec<T>> {
    let mut vector = reserve(count)?;
    vector.resize(count, value);
    Ok(vector)
}

#[inline]
pub fn copied<T: Clone>(values: &[T]) -> Result<Vec<T>> {
    let mut vector = reserve(values.len())?;
    vector.extend_from_slice(values);
    Ok(vector)
}

#[inline]
pub fn collect<T>(values: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut vector = reserve(values.len())?;
    vector.extend(values);
    Ok(vector)
}

/// Collects until the first error.
#[inline]
pub fn try_collect<T>(values: impl ExactSizeIterator<Item = Result<T>>) -> Result<Vec<T>> {
    let mut vector = reserve(values.len())?;
    for value in values {
        vector.push(value?);
    }
    Ok(vector)
}

#[cold]
fn refusal<T>(count: usize) -> Error {
    let gigabytes = count as f64 * size_of::<T>() as f64 / 1e9;
    Class::OutOfMemory.because(format!("{count} atoms need {gigabytes:.1} GB"))
}
