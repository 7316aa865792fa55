//! Python's values as nouns.

use super::arrays;
use super::walk::{BYTES_PER_OBJECT, Walk};
use crate::array::assemble::assemble;
use crate::array::{Complex, Extended, Kind, Loan, Noun, Rational, shape};
use crate::kernel::memory::{self, Buffer};
use numpy::PyUntypedArray;
use numpy::prelude::*;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{
    IntoPyDict, PyBool, PyByteArray, PyBytes, PyComplex, PyFloat, PyInt, PyList, PyRange, PyString, PyTuple,
};

/// A noun that shares nothing with the value.
pub fn copied(value: &Bound<PyAny>) -> PyResult<Noun> {
    Converter::default().noun(value)
}

/// Runs a call whose arguments may use NumPy's memory. Any of those that J keeps is then given a copy.
#[inline]
pub fn with_loans<T>(call: impl FnOnce(&mut Converter) -> PyResult<T>) -> PyResult<T> {
    let mut converter = Converter { loans: Some(Vec::new()), walk: Walk::default() };
    let mut outcome = call(&mut converter);
    for loan in converter.loans.unwrap_or_default() {
        if let Err(error) = loan.end() {
            outcome = Err(error.into());
        }
    }
    outcome
}

#[derive(Default)]
pub struct Converter {
    loans: Option<Vec<Loan>>,
    walk: Walk,
}

impl Converter {
    #[inline]
    pub fn noun(&mut self, value: &Bound<PyAny>) -> PyResult<Noun> {
        self.nested(value, 0)
    }

    fn nested(&mut self, value: &Bound<PyAny>, depth: usize) -> PyResult<Noun> {
        self.walk.step(value.py(), depth)?;
        if let Ok(array) = value.cast_exact::<PyUntypedArray>() {
            self.array(array, depth)
        } else if value.is_instance_of::<PyList>()
            || value.is_instance_of::<PyTuple>()
            || value.is_instance_of::<PyRange>()
        {
            list(self.items(value, depth)?)
        } else if let Some(noun) = simple(value)? {
            Ok(noun)
        } else {
            self.array(&as_array(value)?, depth)
        }
    }

    fn items(&mut self, sequence: &Bound<PyAny>, depth: usize) -> PyResult<Buffer<Noun>> {
        let mut items = Buffer::reserve(sequence.len()?)?;
        for item in sequence.try_iter()? {
            items.grow(1)?;
            items.push(self.nested(&item?, depth + 1)?);
        }
        Ok(items)
    }

    #[inline]
    fn array(&mut self, array: &Bound<PyUntypedArray>, depth: usize) -> PyResult<Noun> {
        arrays::import(array, self.loans.as_mut())?.map_or_else(|| self.other_array(array, depth), Ok)
    }

    /// Strings become rows, padded with spaces. Objects become exact numbers if they all are, and otherwise boxes.
    fn other_array(&mut self, array: &Bound<PyUntypedArray>, depth: usize) -> PyResult<Noun> {
        let dtype = array.dtype();
        let holds_strings = matches!(dtype.kind(), b'S' | b'U' | b'T');
        if !holds_strings && dtype.kind() != b'O' {
            return Err(PyTypeError::new_err(format!("J has no form for NumPy's {dtype}")));
        }
        let shape = shape::copied(array.shape());
        memory::require(array.len().saturating_mul(BYTES_PER_OBJECT + dtype.itemsize()))?;
        let items = self.items(&array.call_method0("ravel")?.call_method0("tolist")?, depth)?;
        if holds_strings && items.is_empty() {
            return Ok(Noun::fills(Kind::Character, &shape::joined(&shape, &[0]))?);
        }
        let is_number = |item: &Noun| item.kind().is_numeric() && item.rank() == 0;
        if !holds_strings && !items.iter().all(is_number) {
            return Ok(Noun::new(&shape, items));
        }
        let noun = assemble(&shape, &items, None)?;
        Ok(if noun.kind() == Kind::Integer { noun.cast(Kind::Extended)? } else { noun })
    }
}

/// Numbers of one shape make an array, and anything else makes boxes.
fn list(items: Buffer<Noun>) -> PyResult<Noun> {
    if items.iter().all(|item| item.kind().is_numeric() && shape::same(item.shape(), items[0].shape())) {
        return Ok(assemble(&[items.len()], &items, None)?);
    }
    Ok(Noun::list(items))
}

/// The noun for a number or a string.
fn simple(value: &Bound<PyAny>) -> PyResult<Option<Noun>> {
    Ok(Some(if let Ok(boolean) = value.cast::<PyBool>() {
        Noun::atom(boolean.is_true())
    } else if value.is_instance_of::<PyInt>() {
        value.extract::<i64>().map(Noun::atom).or_else(|_| extended(value).map(Noun::atom))?
    } else if let Ok(float) = value.cast::<PyFloat>() {
        Noun::atom(float.value())
    } else if let Ok(complex) = value.cast::<PyComplex>() {
        Noun::atom(Complex::new(complex.real(), complex.imag()))
    } else if let Ok(string) = value.cast::<PyString>() {
        text(string)?
    } else if let Ok(bytes) = value.cast::<PyBytes>() {
        Noun::copied(&[bytes.as_bytes().len()], bytes.as_bytes())?
    } else if let Ok(bytes) = value.cast::<PyByteArray>() {
        Noun::list(bytes.to_vec())
    } else if !value.hasattr("__array__")? && value.is_instance(super::from_j::fraction_type(value.py())?)? {
        Noun::atom(Rational::new(extended(&value.getattr("numerator")?)?, extended(&value.getattr("denominator")?)?))
    } else {
        return Ok(None);
    }))
}

fn extended(integer: &Bound<PyAny>) -> PyResult<Extended> {
    if let Ok(small) = integer.extract::<i64>() {
        return Ok(small.into());
    }
    let length = integer.call_method0("bit_length")?.extract::<usize>()? / 8 + 1;
    memory::try_room(length.saturating_mul(2))?;
    let signed = [("signed", true)].into_py_dict(integer.py())?;
    let bytes = integer.call_method("to_bytes", (length, "little"), Some(&signed))?;
    Ok(Extended::from_le_bytes(bytes.cast::<PyBytes>()?.as_bytes()))
}

/// Each character is one atom, of the narrowest type that can hold them all without seeming to be UTF-8.
fn text(string: &Bound<PyString>) -> PyResult<Noun> {
    if let Some(ascii) = string.to_str().ok().filter(|text| text.is_ascii()) {
        return Ok(Noun::copied(&[ascii.len()], ascii.as_bytes())?);
    }
    let encoded = string.call_method1("encode", ("utf-32-le", "surrogatepass"))?;
    let codes = encoded.cast::<PyBytes>()?.as_bytes().as_chunks().0.iter().map(|&bytes| u32::from_le_bytes(bytes));
    if codes.clone().all(|code| u16::try_from(code).is_ok()) {
        return Ok(Noun::list(memory::collect(codes.map(|code| code as u16))?));
    }
    Ok(Noun::list(memory::collect(codes)?))
}

/// NumPy's scalars, the subclasses of its array, and whatever else offers to be one.
fn as_array<'py>(value: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyUntypedArray>> {
    let name = value.get_type().fully_qualified_name()?;
    if !value.hasattr("__array__")? {
        return Err(PyTypeError::new_err(format!("J has no form for a value of type {name}")));
    }
    if value.is_instance_of::<PyUntypedArray>() && value.hasattr("_mask")? {
        return Err(PyTypeError::new_err(format!("J would lose the mask of a {name}; use its filled() method")));
    }
    Ok(value.py().import("numpy")?.call_method1("asarray", (value,))?.cast_into()?)
}
