//! NumPy's arrays of numbers, and their memory.

#![expect(unsafe_code, reason = "NumPy's interface is raw pointers")]

use crate::array::{Complex, Element, Extended, Loan, Noun, shape};
use crate::kernel::memory::{self, Buffer};
use numpy::npyffi::{self, NPY_ARRAY_WRITEABLE, NpyTypes, PY_ARRAY_API};
use numpy::prelude::*;
use numpy::{PyArrayDescr, PyUntypedArray};
use pyo3::prelude::*;
use std::ptr::{self, NonNull};

type Array<'py> = Bound<'py, PyUntypedArray>;

/// To copy this many bytes costs less than to share them.
const MOST_COPIED: usize = 1 << 10;

/// An atom that NumPy lays out as J does.
pub trait Number: Element + numpy::Element + Copy {}

impl<T: Element + numpy::Element + Copy> Number for T {}

/// The noun for an array of numbers or booleans, and `None` for any other. If there is a list of loans, the noun may
/// use the array's own memory, and the caller must end the loan before Python goes on.
#[inline]
pub fn import(array: &Array, loans: Option<&mut Vec<Loan>>) -> PyResult<Option<Noun>> {
    let count = shape::checked_count(array.shape())?;
    let dtype = array.dtype();
    Ok(Some(match dtype.kind() {
        b'b' => booleans(array, &dtype, count, loans)?,
        b'i' => numbers::<i64>(array, &dtype, count, loans)?,
        b'u' if dtype.itemsize() < size_of::<u64>() => Noun::new(array.shape(), converted::<i64>(array, count)?),
        b'u' => unsigned(array, count)?,
        b'f' => numbers::<f64>(array, &dtype, count, loans)?,
        b'c' => numbers::<Complex>(array, &dtype, count, loans)?,
        _ => return Ok(None),
    }))
}

#[inline]
fn data<T>(array: &Array) -> *mut T {
    // SAFETY: the object is an array.
    unsafe { (*npyffi::_PyArray_GET_ITEM_DATA(array.as_array_ptr())).data.cast() }
}

/// The first atom of an array of `T`'s kind, if the atoms lie as they would in a slice of `T`.
#[inline]
fn first_atom<T>(array: &Array, dtype: &Bound<PyArrayDescr>) -> Option<NonNull<T>> {
    let first = NonNull::new(data::<T>(array))?;
    let is_native = dtype.itemsize() == size_of::<T>() && dtype.is_native_byteorder() != Some(false);
    (is_native && first.is_aligned() && array.is_c_contiguous()).then_some(first)
}

#[inline]
fn numbers<T: Number>(
    array: &Array,
    dtype: &Bound<PyArrayDescr>,
    count: usize,
    loans: Option<&mut Vec<Loan>>,
) -> PyResult<Noun> {
    let Some(first) = first_atom::<T>(array, dtype) else {
        return Ok(Noun::new(array.shape(), converted::<T>(array, count)?));
    };
    // SAFETY: the array holds `count` valid atoms there for as long as it lives, and the loan keeps it alive.
    unsafe {
        match loans {
            Some(loans) if count * size_of::<T>() > MOST_COPIED => {
                Ok(loans.push_mut(Loan::new(array.shape(), first, Box::new(array.clone().unbind()))).noun())
            }
            _ => Ok(Noun::copied(array.shape(), NonNull::slice_from_raw_parts(first, count).as_ref())?),
        }
    }
}

/// A view of other bytes can hold a boolean that is neither 0 nor 1, which Rust must never see.
fn booleans(array: &Array, dtype: &Bound<PyArrayDescr>, count: usize, loans: Option<&mut Vec<Loan>>) -> PyResult<Noun> {
    // SAFETY: the array holds `count` bytes there.
    let bytes =
        first_atom::<u8>(array, dtype).map(|first| unsafe { NonNull::slice_from_raw_parts(first, count).as_ref() });
    if bytes.is_some_and(|bytes| bytes.iter().fold(0, |bits, byte| bits | byte) <= 1) {
        return numbers::<bool>(array, dtype, count, loans);
    }
    let mut bytes = converted::<u8>(array, count)?;
    bytes.iter_mut().for_each(|byte| *byte = u8::from(*byte != 0));
    // SAFETY: each byte is now 0 or 1.
    Ok(Noun::new(array.shape(), unsafe { bytes.transmute::<bool>() }))
}

/// One number that is beyond J's integers makes the whole array extended.
fn unsigned(array: &Array, count: usize) -> PyResult<Noun> {
    let atoms = converted::<u64>(array, count)?;
    if atoms.iter().all(|&atom| i64::try_from(atom).is_ok()) {
        return Ok(Noun::new(array.shape(), atoms.cast::<i64>()));
    }
    Ok(Noun::new(array.shape(), memory::collect(atoms.iter().map(|&atom| Extended::from(atom)))?))
}

/// NumPy itself writes the atoms into J's memory, whatever their width, byte order and strides.
fn converted<T: numpy::Element + Copy>(array: &Array, count: usize) -> PyResult<Buffer<T>> {
    let py = array.py();
    let mut atoms = Buffer::<T>::reserve(count)?;
    // SAFETY: the buffer has room for the shape and outlives the target, each of whose atoms the copy writes.
    unsafe {
        let target = new_array::<T>(py, array.shape(), atoms.spare_capacity_mut().as_mut_ptr().cast())?;
        if PY_ARRAY_API.PyArray_CopyInto(py, target.as_array_ptr(), array.as_array_ptr()) < 0 {
            return Err(PyErr::fetch(py));
        }
        atoms.set_len(count);
    }
    Ok(atoms)
}

/// An array in row-major order. If `first` is null, NumPy supplies memory that is yet to be written.
///
/// # Safety
/// Otherwise there is room at `first` for the shape, for as long as the array lives.
#[inline]
unsafe fn new_array<'py, T: numpy::Element>(py: Python<'py>, shape: &[usize], first: *mut T) -> PyResult<Array<'py>> {
    // SAFETY: NumPy only reads the lengths, which a noun's limits keep within an `isize`.
    unsafe {
        let array = PY_ARRAY_API.PyArray_NewFromDescr(
            py,
            npyffi::get_type_object(py, NpyTypes::PyArray_Type),
            T::get_dtype(py).into_dtype_ptr(),
            shape.len() as _,
            shape.as_ptr().cast_mut().cast(),
            ptr::null_mut(),
            first.cast(),
            if first.is_null() { 0 } else { NPY_ARRAY_WRITEABLE },
            ptr::null_mut(),
        );
        Ok(Bound::from_owned_ptr_or_err(py, array)?.cast_into_unchecked())
    }
}

/// The memory of an array that came from J.
#[pyclass(frozen, module = "minij")]
struct Memory(#[expect(dead_code, reason = "it is only kept")] Noun);

// SAFETY: nothing else refers to the noun or its atoms, so any thread may free it.
unsafe impl Send for Memory {}
// SAFETY: nothing can be done with a shared reference.
unsafe impl Sync for Memory {}

/// An array for a noun of this type. It takes over the noun's memory, unless something else in J still sees that.
#[inline]
pub fn export<'py, T: Number>(py: Python<'py>, mut noun: Noun) -> PyResult<Bound<'py, PyAny>> {
    let atoms = noun.atoms::<T>();
    if size_of_val(atoms) <= MOST_COPIED {
        // SAFETY: the new array has room for the atoms, and nothing else has seen it.
        unsafe {
            let array = new_array::<T>(py, noun.shape(), ptr::null_mut())?;
            data::<T>(&array).copy_from_nonoverlapping(atoms.as_ptr(), atoms.len());
            return Ok(array.into_any());
        }
    }
    let first = match noun.sole_atoms::<T>() {
        Some(first) => first,
        None => {
            noun = Noun::copied(noun.shape(), noun.atoms::<T>())?;
            noun.sole_atoms().expect("a copy is not shared")
        }
    };
    let shape = shape::copied(noun.shape());
    let memory = Bound::new(py, Memory(noun))?;
    // SAFETY: the array is given the one reference to the memory.
    unsafe {
        let array = new_array(py, &shape, first.as_ptr())?;
        if PY_ARRAY_API.PyArray_SetBaseObject(py, array.as_array_ptr(), memory.into_ptr()) < 0 {
            return Err(PyErr::fetch(py));
        }
        Ok(array.into_any())
    }
}
