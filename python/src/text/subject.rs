//! What a caller gave to be searched: a string or a buffer, as Python stores it.

use std::ops::Range;
use std::slice::from_raw_parts;

use pyo3::exceptions::PyTypeError;
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

/// The code points of a string in one, two or four bytes each, or the bytes of a buffer.
pub use pyo3::types::string::PyStringData as Units;

/// A string or a bytes-like object, with its contents.
#[derive(Clone, Copy)]
pub struct Subject<'a, 'py> {
    pub object: &'a Bound<'py, PyAny>,
    pub units: Units<'a>,
    pub is_str: bool,
}

impl<'a, 'py> Subject<'a, 'py> {
    /// Looks into `object`. If that takes a buffer, `export` holds it, and one that is already
    /// there must be that of `object`.
    #[inline(always)]
    pub fn new(object: &'a Bound<'py, PyAny>, export: &'a mut Option<Export>) -> PyResult<Self> {
        if let Ok(string) = object.cast::<PyString>() {
            return Ok(Self { object, units: units_of(string)?, is_str: true });
        }
        let bytes = match (object.cast_exact::<PyBytes>(), export) {
            (Ok(bytes), _) => bytes.as_bytes(),
            (_, Some(export)) => export.bytes(),
            (_, export) => export.insert(Export::of(object)?).bytes(),
        };
        Ok(Self { object, units: Units::Ucs1(bytes), is_str: false })
    }

    /// The same, for a pattern that `is_str` or else is bytes.
    #[inline(always)]
    pub fn of_kind(
        object: &'a Bound<'py, PyAny>,
        export: &'a mut Option<Export>,
        is_str: bool,
    ) -> PyResult<Self> {
        let subject = Self::new(object, export)?;
        if subject.is_str == is_str {
            return Ok(subject);
        }
        Err(PyTypeError::new_err(match is_str {
            true => "cannot use a string pattern on a bytes-like object",
            false => "cannot use a bytes pattern on a string-like object",
        }))
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        match self.units {
            Units::Ucs1(units) => units.len(),
            Units::Ucs2(units) => units.len(),
            Units::Ucs4(units) => units.len(),
        }
    }

    #[inline(always)]
    pub fn get(&self, at: usize) -> Option<u32> {
        match self.units {
            Units::Ucs1(units) => units.get(at).copied().map(u32::from),
            Units::Ucs2(units) => units.get(at).copied().map(u32::from),
            Units::Ucs4(units) => units.get(at).copied(),
        }
    }

    /// `pos` and `endpos`, each brought inside. They may be out of order.
    #[inline(always)]
    pub fn clamp(&self, pos: isize, endpos: isize) -> Range<usize> {
        let inside = |at: isize| (at.max(0) as usize).min(self.len());
        inside(pos)..inside(endpos)
    }

    /// Whether the engine can read its units as they are.
    #[inline(always)]
    pub fn is_plain(&self) -> bool {
        matches!(self.units, Units::Ucs1(_)) && (!self.is_str || self.is_ascii_string())
    }

    #[cfg(not(Py_3_14))]
    #[inline(always)]
    fn is_ascii_string(&self) -> bool {
        // SAFETY: The object is a string, and reading its units has made it ready.
        unsafe { ffi::PyUnicode_IS_ASCII(self.object.as_ptr()) != 0 }
    }

    /// The flag has no stable place from Python 3.14 on, but `str.isascii` only reads it.
    #[cfg(Py_3_14)]
    fn is_ascii_string(&self) -> bool {
        static IS_ASCII: pyo3::sync::PyOnceLock<Py<PyAny>> = pyo3::sync::PyOnceLock::new();
        let py = self.object.py();
        let find = || py.get_type::<PyString>().getattr("isascii").map(Bound::unbind);
        let answer =
            IS_ASCII.get_or_try_init(py, find).and_then(|f| f.bind(py).call1((self.object,)));
        answer.and_then(|answer| answer.is_truthy()).unwrap_or(false)
    }

    /// A part of it as `str` or `bytes`. A buffer may have shrunk since `range` was found.
    #[inline(always)]
    pub fn slice(&self, range: Range<usize>) -> PyResult<Bound<'py, PyAny>> {
        let (py, end) = (self.object.py(), range.end.min(self.len()));
        let start = range.start.min(end);
        let is_same = || end - start == self.len() && self.object.is_exact_instance_of::<PyBytes>();
        let new = match self.units {
            // SAFETY: The object is a string, and the bounds are inside it.
            _ if self.is_str => unsafe {
                ffi::PyUnicode_Substring(self.object.as_ptr(), start as isize, end as isize)
            },
            _ if is_same() => return Ok(self.object.clone()),
            units => return new_bytes(py, &units.as_bytes()[start..end]),
        };
        // SAFETY: The call gives a new reference, or null with an exception set.
        unsafe { Bound::from_owned_ptr_or_err(py, new) }
    }
}

/// As [`PyStringMethods::data`], which is not inlined.
#[inline(always)]
fn units_of<'a>(string: &'a Bound<'_, PyString>) -> PyResult<Units<'a>> {
    let object = string.as_ptr();
    // SAFETY: A string that is ready has `length` units of its kind at `start`, and they never
    // change. The kind is a C bit field, whose layout the tests check with strings of each width.
    unsafe {
        #[cfg(not(Py_3_12))]
        if ffi::PyUnicode_IS_READY(object) == 0 {
            return string.data();
        }
        let (start, length) =
            (ffi::PyUnicode_DATA(object), ffi::PyUnicode_GET_LENGTH(object) as usize);
        Ok(match ffi::PyUnicode_KIND(object) {
            ffi::PyUnicode_1BYTE_KIND => Units::Ucs1(from_raw_parts(start.cast(), length)),
            ffi::PyUnicode_2BYTE_KIND => Units::Ucs2(from_raw_parts(start.cast(), length)),
            _ => Units::Ucs4(from_raw_parts(start.cast(), length)),
        })
    }
}

/// As [`PyBytes::new`], but `MemoryError` is no panic.
#[inline(always)]
pub fn new_bytes<'py>(py: Python<'py>, bytes: &[u8]) -> PyResult<Bound<'py, PyAny>> {
    // SAFETY: The call copies just the slice, and gives a new reference or null with an exception.
    unsafe {
        let new = ffi::PyBytes_FromStringAndSize(bytes.as_ptr().cast(), bytes.len() as isize);
        Bound::from_owned_ptr_or_err(py, new)
    }
}

/// The contiguous memory of an object, which cannot be moved or freed until this is dropped.
pub struct Export(Box<ffi::Py_buffer>);

// SAFETY: The view is never changed, and is released only while attached to the interpreter.
unsafe impl Send for Export {}

impl Export {
    #[inline(never)]
    fn of(object: &Bound<'_, PyAny>) -> PyResult<Self> {
        let mut view = Box::new(ffi::Py_buffer::new());
        // SAFETY: The object is alive, and the view stays at its address until it is released.
        if unsafe { ffi::PyObject_GetBuffer(object.as_ptr(), &mut *view, ffi::PyBUF_SIMPLE) } == 0 {
            return Ok(Self(view));
        }
        drop(PyErr::take(object.py()));
        let name = object.get_type().name()?;
        Err(PyTypeError::new_err(format!("expected string or bytes-like object, got '{name}'")))
    }

    #[inline]
    fn bytes(&self) -> &[u8] {
        if self.0.len == 0 {
            return &[];
        }
        // SAFETY: A simple view is `len` contiguous bytes that last as long as it does. As with
        // `hashlib`, it is the caller's duty not to write to them during a call.
        unsafe { from_raw_parts(self.0.buf.cast(), self.0.len as usize) }
    }
}

impl Drop for Export {
    fn drop(&mut self) {
        // SAFETY: The view was filled, and this is its one release.
        Python::try_attach(|_| unsafe { ffi::PyBuffer_Release(&mut *self.0) });
    }
}
