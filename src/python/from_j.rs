//! Nouns as Python's values.

use super::arrays::{self, Number};
use super::walk::{BYTES_PER_OBJECT, Walk};
use crate::array::{Complex, Extended, Kind, Noun, Rational, Symbol, shape};
use crate::kernel::memory;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{IntoPyDict, PyBytes, PyComplex, PyInt, PyList, PyString, PyType};

type Object<'py> = PyResult<Bound<'py, PyAny>>;

/// A value that shares nothing with any noun that is left.
#[inline]
pub fn value(py: Python, noun: Noun) -> Object {
    nested(py, noun, &mut Walk::default(), 0)
}

fn nested<'py>(py: Python<'py>, mut noun: Noun, walk: &mut Walk, depth: usize) -> Object<'py> {
    walk.step(py, depth)?;
    while noun.is_boxed() && noun.rank() == 0 {
        noun = take_contents(&mut noun, 0);
    }
    let shape = shape::copied(noun.shape());
    match noun.kind() {
        Kind::Boolean => numbers(py, noun, |atom: bool| atom.into_bound_py_any(py)),
        Kind::Integer => numbers(py, noun, |atom: i64| atom.into_bound_py_any(py)),
        Kind::Float => numbers(py, noun, |atom: f64| atom.into_bound_py_any(py)),
        Kind::Complex => {
            numbers(py, noun, |atom: Complex| Ok(PyComplex::from_doubles(py, atom.re, atom.im).into_any()))
        }
        Kind::Character | Kind::Wide | Kind::Unicode if shape.len() <= 1 => string(py, &noun),
        Kind::Character | Kind::Wide | Kind::Unicode => strings(py, &noun, walk),
        Kind::Extended => objects(py, &shape, walk, |index, _| integer(py, &noun.atoms()[index])),
        Kind::Rational => objects(py, &shape, walk, |index, _| fraction(py, &noun.atoms()[index])),
        Kind::Symbol => objects(py, &shape, walk, |index, _| utf8(py, noun.atoms::<Symbol>()[index].text())),
        Kind::Boxed => {
            let contents = |index, walk: &mut Walk| nested(py, take_contents(&mut noun, index), walk, depth + 1);
            match shape[..] {
                [length] => list(py, length, walk, contents).map(Bound::into_any),
                _ => objects(py, &shape, walk, contents),
            }
        }
    }
}

/// If nothing else sees the boxes, their contents move out, and so need not be copied.
fn take_contents(boxes: &mut Noun, index: usize) -> Noun {
    match boxes.unshared_atoms() {
        Some(contents) => std::mem::replace(&mut contents[index], Noun::atom(false)),
        None => boxes.atoms::<Noun>()[index].clone(),
    }
}

#[inline]
fn numbers<'py, T: Number>(py: Python<'py>, noun: Noun, atom: impl FnOnce(T) -> Object<'py>) -> Object<'py> {
    if noun.rank() == 0 { atom(noun.atoms()[0]) } else { arrays::export::<T>(py, noun) }
}

fn list<'py>(
    py: Python<'py>,
    length: usize,
    walk: &mut Walk,
    mut item: impl FnMut(usize, &mut Walk) -> Object<'py>,
) -> PyResult<Bound<'py, PyList>> {
    memory::require(length.saturating_mul(BYTES_PER_OBJECT))?;
    let list = PyList::empty(py);
    for index in 0..length {
        walk.step(py, 0)?;
        list.append(item(index, walk)?)?;
    }
    Ok(list)
}

/// An array of Python objects, or for an atom just the object.
fn objects<'py>(
    py: Python<'py>,
    shape: &[usize],
    walk: &mut Walk,
    mut atom: impl FnMut(usize, &mut Walk) -> Object<'py>,
) -> Object<'py> {
    if shape.is_empty() {
        return atom(0, walk);
    }
    let count = shape::count(shape);
    let atoms = list(py, count, walk, atom)?;
    py.import("numpy")?.call_method1("fromiter", (atoms, "object", count))?.call_method1("reshape", (shape,))
}

fn integer<'py>(py: Python<'py>, atom: &Extended) -> Object<'py> {
    if let Ok(small) = i64::try_from(atom) {
        return small.into_bound_py_any(py);
    }
    let signed = [("signed", true)].into_py_dict(py)?;
    py.get_type::<PyInt>().call_method("from_bytes", (bytes(py, &atom.to_le_bytes())?, "little"), Some(&signed))
}

pub fn fraction_type(py: Python<'_>) -> PyResult<&Bound<'_, PyType>> {
    static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    FRACTION.import(py, "fractions", "Fraction")
}

fn fraction<'py>(py: Python<'py>, atom: &Rational) -> Object<'py> {
    let (numerator, denominator) = atom.parts();
    if denominator.is_zero() {
        return atom.to_float().into_bound_py_any(py);
    }
    fraction_type(py)?.call1((integer(py, &numerator)?, integer(py, &denominator)?))
}

/// Unlike `PyBytes::new`, it fails with an exception.
fn bytes<'py>(py: Python<'py>, bytes: &[u8]) -> Object<'py> {
    memory::require(bytes.len())?;
    let fill = |room: &mut [u8]| {
        room.copy_from_slice(bytes);
        Ok(())
    };
    PyBytes::new_with(py, bytes.len(), fill).map(Bound::into_any)
}

/// A `str` if the bytes are UTF-8, and otherwise `bytes`.
fn utf8<'py>(py: Python<'py>, text: &[u8]) -> Object<'py> {
    if str::from_utf8(text).is_err() {
        return bytes(py, text);
    }
    memory::require(text.len())?;
    PyString::from_bytes(py, text).map(Bound::into_any)
}

/// What J printed. Bytes that are not UTF-8 are replaced.
pub fn lossy_text<'py>(py: Python<'py>, text: &[u8]) -> Object<'py> {
    bytes(py, text)?.call_method1("decode", ("utf-8", "replace"))
}

fn string<'py>(py: Python<'py>, text: &Noun) -> Object<'py> {
    let (units, encoding) = match text.kind() {
        Kind::Wide => (bytemuck::cast_slice(text.atoms::<u16>()), "utf-16"),
        Kind::Unicode => (bytemuck::cast_slice(text.atoms::<u32>()), "utf-32"),
        _ => return utf8(py, text.atoms()),
    };
    let order = if cfg!(target_endian = "little") { "-le" } else { "-be" };
    bytes(py, units)?.call_method1("decode", ([encoding, order].concat(), "surrogatepass"))
}

/// An array with a string for each row. If any row is not UTF-8, all are `bytes`.
fn strings<'py>(py: Python<'py>, text: &Noun, walk: &mut Walk) -> Object<'py> {
    let (&width, frame) = text.shape().split_last().expect("a table has axes");
    let is_binary = |atoms: &[u8]| atoms.chunks(width.max(1)).any(|row| str::from_utf8(row).is_err());
    let binary = text.try_atoms::<u8>().filter(|atoms| is_binary(atoms));
    let rows = list(py, shape::count(frame), walk, |index, _| match binary {
        Some(atoms) => bytes(py, &atoms[index * width..][..width]),
        None => string(py, &text.cell(index * width, &[width])?),
    })?;
    memory::require(text.count().saturating_mul(size_of::<char>()))?;
    let dtype = if binary.is_some() { "S" } else { "U" };
    py.import("numpy")?.call_method1("array", (rows, dtype))?.call_method1("reshape", (frame,))
}
