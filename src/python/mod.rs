//! The native part of the Python module, `minij._native`. The rest is in `python/minij`.
//!
//! | Job | Modules |
//! |---|---|
//! | The classes `J` and `Verb` | [`classes`] |
//! | One thread at a time, with the GIL released | [`turn`], [`signals`] |
//! | Values | [`to_j`], [`from_j`], their [`walk`], and [`arrays`] for NumPy's memory |
//! | What J asks of Python | [`link`], which [`host`] and [`functions`] share with the caller |
//! | Errors, and help with editing | [`errors`], [`editing`] |

mod arrays;
mod classes;
mod editing;
mod errors;
mod from_j;
mod functions;
mod host;
mod link;
mod signals;
mod to_j;
mod turn;
mod walk;

use crate::array::shape;
use crate::broadcast::Chain;
use crate::eval::{INFINITE, Rank};
use crate::kernel::{memory, tuning};
use crate::report::panics;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use std::ffi::OsString;

/// It serves only the Rust code in this library.
#[global_allocator]
static ALLOCATOR: memory::Allocator = memory::Allocator;

#[pymodule(gil_used = true)]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    tuning::read_environment();
    panics::quieten();
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<classes::J>()?;
    module.add_class::<classes::Verb>()?;
    module.add_function(wrap_pyfunction!(rank_chain, module)?)?;
    module.add_function(wrap_pyfunction!(command, module)?)?;
    module.add_function(wrap_pyfunction!(editing::is_unfinished, module)?)?;
    module.add_function(wrap_pyfunction!(editing::word_at, module)?)
}

/// The sentence in x and y by which any J broadcasts arrays of these shapes, as `RankChain` gives it.
///
/// `ranks` are the left and right ranks of the verb, which is written as `verb`. `math.inf` is J's `_`.
#[pyfunction]
#[pyo3(signature = (x_shape, y_shape, ranks = (0.0, 0.0), verb = "u"))]
#[pyo3(text_signature = "(x_shape, y_shape, ranks=(0, 0), verb='u')")]
fn rank_chain(x_shape: Vec<i64>, y_shape: Vec<i64>, ranks: (f64, f64), verb: &str) -> PyResult<String> {
    let shapes = [&checked_shape(&x_shape)?[..], &checked_shape(&y_shape)?[..]];
    Ok(Chain::new(shapes, [checked_rank(ranks.0)?, checked_rank(ranks.1)?])?.sentence(verb, shapes))
}

fn checked_shape(lengths: &[i64]) -> PyResult<Vec<usize>> {
    let shape: Result<Vec<usize>, _> = lengths.iter().map(|&length| length.try_into()).collect();
    let shape = shape.map_err(|_| PyValueError::new_err("the length of an axis cannot be negative"))?;
    shape::checked_count(&shape)?;
    Ok(shape)
}

fn checked_rank(rank: f64) -> PyResult<Rank> {
    if rank != rank.trunc() {
        return Err(PyValueError::new_err(format!("a rank is a whole number or math.inf, not {rank}")));
    }
    Ok(rank.clamp((-INFINITE).into(), INFINITE.into()) as Rank)
}

/// Runs the `minij` command, which takes over the standard streams and Ctrl-C, and gives its exit status.
#[pyfunction]
fn command(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| crate::console::command(arguments.into_iter()))
}
