//! `Along`, which is NumPy's `axis=n, keepdims=True`.
//!
//! - Axes that lie side by side become one by a reshape, and any others are first moved to the end.
//! - A sum, a mean, a scan and their kin then run down the columns where they lie.
//! - Any other verb has its lists made into rows.

use crate::array::{Noun, Shape, shape};
use crate::error::{Class, Result};
use crate::eval::{Derived, Form, Id, Interpreter, Primitive, Ranks, Value, Verb};

pub const ALONG: Primitive = Primitive::conjunction("Along", "Along", along).help(
    "Applies u to each list along the axes n, as NumPy's axis=n, keepdims=True does. An atom leaves axes of \
     length 1, and a list takes the place of its one axis.",
    "+/ Along 1 i. 2 3",
);

fn along(_: &mut Interpreter, u: &Value, n: &Value) -> Result<Derived> {
    let u = u.verb()?.clone();
    let n = n.noun()?.require_rank(1)?.to_integers()?.to_vec();
    Derived::ambivalent(Ranks::INFINITE, move |j, x, y| match x {
        Some(_) => Err(Class::Valence.because("u Along n takes no left argument; bond it to u, as in x&u Along n")),
        None => apply(j, &u, &sorted_axes(&n, y.rank())?, y),
    })
}

fn sorted_axes(n: &[i64], rank: usize) -> Result<Shape> {
    let mut axes = Shape::new();
    for &index in n {
        let absent = || format!("y has rank {rank}, so it has no axis {}", index.to_string().replace('-', "_"));
        let axis = shape::position(index, rank).ok_or_else(|| Class::Index.because(absent()))?;
        if axes.contains(&axis) {
            return Err(Class::Index.because(format!("axis {axis} is named twice")));
        }
        axes.push(axis);
    }
    axes.sort_unstable();
    Ok(axes)
}

fn apply(j: &mut Interpreter, u: &Verb, axes: &[usize], y: Noun) -> Result<Noun> {
    let mut shape = Shape::from_slice(y.shape());
    let tables = into_tables(j, axes, y)?;
    let results = if tables.shape()[2] > 1 && !tables.is_empty() && keeps_columns_apart(j, u) {
        j.conjunction(u.clone(), Id::Rank, Noun::from_count(2))?.monad(j, tables)?
    } else {
        apply_to_rows(j, u, tables)?
    };
    match (results.shape(), axes) {
        ([_, _], _) => axes.iter().for_each(|&axis| shape[axis] = 1),
        (&[_, length, _], &[axis]) => shape[axis] = length,
        _ => {
            let count = axes.len();
            return Err(Class::Rank.because(format!("along {count} axes u must give an atom, and it gave a list")));
        }
    }
    results.reshaped(&shape)
}

/// A list of tables, whose columns are the lists along the axes.
fn into_tables(j: &mut Interpreter, axes: &[usize], y: Noun) -> Result<Noun> {
    let (y, start) = match *axes {
        [first, .., last] if last - first >= axes.len() => {
            let start = y.rank() - axes.len();
            (j.dyad(Noun::from_counts(axes), Id::Transpose, y)?, start)
        }
        [first, ..] => (y, first),
        [] => (y, 0),
    };
    let (before, rest) = y.shape().split_at(start);
    let (along, after) = rest.split_at(axes.len());
    let shape = [before, along, after].map(shape::count);
    y.reshaped(&shape)
}

/// Turns each table on its side for u, and turns a table of results back.
fn apply_to_rows(j: &mut Interpreter, u: &Verb, tables: Noun) -> Result<Noun> {
    let turned = |j: &mut Interpreter, tables| j.dyad(Noun::from_count(1), Id::Transpose, tables);
    let rows = turned(j, tables)?;
    let results = j.conjunction(u.clone(), Id::Rank, Noun::from_count(1))?.monad(j, rows)?;
    match results.rank() - 2 {
        0 => Ok(results),
        1 => turned(j, results),
        rank => Err(Class::Rank.because(format!("u must give an atom or a list, and it gave an array of rank {rank}"))),
    }
}

/// Whether u, applied to a table, treats each column as it would treat that list alone.
fn keeps_columns_apart(j: &mut Interpreter, u: &Verb) -> bool {
    const DEEPEST: usize = 8;
    let scanned = j.resolved(u).under_adverb(Id::Prefix).and_then(Value::as_verb).cloned();
    match scanned {
        Some(scanned) => is_atomic_insert(j, &scanned),
        None => reduces_columns(j, u, DEEPEST),
    }
}

/// Such a verb is an insert of arithmetic, or is made of those and of arithmetic, as `+/ % #` and `+/@:*:` are.
fn reduces_columns(j: &mut Interpreter, u: &Verb, depth: usize) -> bool {
    let Some(depth) = depth.checked_sub(1) else { return false };
    let u = j.resolved(u);
    let (outer, inner) = match u.form() {
        Form::Fork(Value::Verb(cap), g, h) if cap.is(Id::Cap) => (g, h),
        Form::Conjunction(Value::Verb(f), conjunction, Value::Verb(g)) if conjunction.is(Id::At) => (f, g),
        Form::Fork(Value::Verb(f), g, h) => {
            return j.resolved(g).dyadic_operation().is_some()
                && reduces_columns(j, f, depth)
                && (h.is(Id::Tally) || reduces_columns(j, h, depth));
        }
        _ => return is_atomic_insert(j, &u),
    };
    (j.resolved(inner).monadic_operation().is_some() && reduces_columns(j, outer, depth))
        || (j.resolved(outer).monadic_operation().is_some() && reduces_columns(j, inner, depth))
}

fn is_atomic_insert(j: &mut Interpreter, u: &Verb) -> bool {
    j.resolved(u).inserted().is_some_and(|inserted| j.resolved(inserted).dyadic_operation().is_some())
}
