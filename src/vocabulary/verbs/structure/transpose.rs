//! Transpose.
//!
//! - Exchanging two long axes goes band by band.
//! - Otherwise the last axes of the result are a pattern, which is repeated along the others.

use super::framed;
use super::selection::numbers_of;
use crate::array::{Noun, Shape, shape};
use crate::error::{Class, Result};
use crate::eval::{Dyad, INFINITE, Monad, Primitive};
use crate::kernel::movement::{Pattern, Run, Source, Transposition};
use crate::kernel::plan::{Axis, Plan};
use crate::kernel::tuning;
use smallvec::SmallVec;

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("|:")
    .monad(
        Monad::new("Transpose", INFINITE, transpose)
            .framed(|cells| reverse_axes(cells.noun, cells.frame_rank).map(Some))
            .help("The axes in the opposite order.", "|: i. 2 3"),
    )
    .dyad(
        Dyad::new("Rearrange axes", [1, INFINITE], rearrange)
            .framed(|pairing| framed::controlled(pairing, rearrange))
            .help("Moves the axes x to the end. Axes in one box run together, as a diagonal.", "(<0 1) |: i. 3 3"),
    )
    .inverse("|:")];

/// An axis of y, as an axis of a plan.
fn axis(y: &Noun, axis: usize) -> Axis {
    Axis { length: y.shape()[axis], strides: [0, shape::count(&y.shape()[axis + 1..])] }
}

fn transpose(y: Noun) -> Result<Noun> {
    /// Up to this many atoms, a table stays in cache however it is read.
    const SMALL: usize = 2048;
    match *y.shape() {
        [] | [_] => Ok(y),
        [rows @ (0 | 1), columns] | [rows, columns @ (0 | 1)] => y.reshaped(&[columns, rows]),
        [rows, columns] if y.count() <= SMALL => {
            let column = [Run { source: Source::Y, start: 0, length: rows, step: columns as isize }];
            y.moved(&Pattern::every(1, columns, &column), &[columns, rows])
        }
        _ => reverse_axes(&y, 0),
    }
}

/// Reverses the order of the axes from `first` on.
fn reverse_axes(y: &Noun, first: usize) -> Result<Noun> {
    let order = (0..first).chain((first..y.rank()).rev());
    traverse(y, &Plan { axes: order.map(|index| axis(y, index)).collect() })
}

fn rearrange(x: Noun, y: Noun) -> Result<Noun> {
    if let (Some([axes]), &[rows, columns]) = (x.try_atoms::<Noun>(), y.shape())
        && matches!(numbers_of(axes).as_deref(), Ok([0, 1] | [1, 0]))
        && x.rank() == 0
    {
        let diagonal = [Run::of(Source::Y, 0..1)];
        return y.moved(&Pattern::every(columns + 1, rows.min(columns), &diagonal), &[rows.min(columns)]);
    }
    let (mut is_moved, mut moved) = ([false; shape::MOST_AXES], Plan::default());
    for group in x.items() {
        let mut diagonal: Option<Axis> = None;
        for &index in numbers_of(group?.opened_atom())?.iter() {
            let index = Noun::position(index, y.rank())?;
            if std::mem::replace(&mut is_moved[index], true) {
                return Err(Class::Index.because(format!("axis {index} is named twice")));
            }
            let next = axis(&y, index);
            diagonal = Some(diagonal.map_or(next, |so_far| Axis {
                length: so_far.length.min(next.length),
                strides: [0, so_far.strides[1] + next.strides[1]],
            }));
        }
        moved.axes.extend(diagonal);
    }
    let unmoved = (0..y.rank()).filter(|&index| !is_moved[index]).map(|index| axis(&y, index));
    traverse(&y, &Plan { axes: unmoved.chain(moved.axes).collect() })
}

/// The atoms of y in the order of a plan.
fn traverse(y: &Noun, plan: &Plan) -> Result<Noun> {
    let shape: Shape = plan.frame().collect();
    let mut outer = plan.merged();
    if y.is_empty() || matches!(outer.axes[..], [] | [Axis { strides: [_, 1], .. }]) {
        return y.part(0, &shape);
    }
    if let Some(transposition) = Transposition::new(&outer).filter(|_| tuning::fast_paths()) {
        return y.moved(&transposition, &shape);
    }
    let rows = take_small_cell(&mut outer);
    y.moved(&Pattern::new(&outer, &rows), &shape)
}

/// Takes the last axis off a plan, and more while they make a small cell. Gives the rows of that cell.
fn take_small_cell(plan: &mut Plan) -> SmallVec<[Run; 4]> {
    const SMALL: usize = 64;
    let Some(Axis { length, strides: [_, step] }) = plan.axes.pop() else { return SmallVec::new() };
    let mut cell = Plan::default();
    while plan.axes.len() > 1 && plan.axes[plan.axes.len() - 1].length * cell.count() * length <= SMALL {
        cell.axes.insert_many(0, plan.axes.pop());
    }
    cell.offsets().map(|[_, start]| Run { source: Source::Y, start, length, step: step as isize }).collect()
}
