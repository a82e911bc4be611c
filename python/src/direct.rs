//! Methods that the interpreter calls directly, with no PyO3 in between.
//!
//! On a short string the call is the work, and PyO3's way in costs as much as all of `re`'s
//! `Match.end`. These functions run with the GIL but unknown to PyO3, so they should drop `Bound`s:
//! a `Py` that they drop is only released at the next call that goes through PyO3.

use std::any::Any;
use std::ffi::CStr;
use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::exceptions::{PySystemError, PyTypeError};
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple, PyType};

pub type Object<'py> = Bound<'py, PyAny>;

/// Gives the interpreter what `body` returns, or null with its exception set.
///
/// # Safety
///
/// The thread must hold the GIL, and `this` must be an object.
#[inline(always)]
pub unsafe fn enter(
    this: *mut ffi::PyObject,
    body: impl for<'py> FnOnce(&Object<'py>) -> PyResult<Option<Object<'py>>>,
) -> *mut ffi::PyObject {
    // SAFETY: The caller has promised both.
    let this = unsafe { Borrowed::from_ptr(Python::assume_attached(), this) };
    match catch_unwind(AssertUnwindSafe(|| body(&this))) {
        Ok(Ok(result)) => return result.map_or(std::ptr::null_mut(), Bound::into_ptr),
        Ok(Err(error)) => raise(error),
        Err(panic) => raise(describe(&*panic)),
    }
    std::ptr::null_mut()
}

#[cold]
fn raise(error: PyErr) {
    // Attaching releases what was dropped on the way to the error.
    Python::try_attach(|_| ());
    // SAFETY: `enter` holds the GIL.
    error.restore(unsafe { Python::assume_attached() });
}

#[cold]
fn describe(panic: &(dyn Any + Send)) -> PyErr {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default();
    PySystemError::new_err(format!("a bug in nerode: {text}"))
}

/// The arguments of a call.
#[derive(Clone, Copy)]
pub struct Arguments<'a, 'py> {
    method: &'static CStr,
    /// Those by position, and then those by name.
    values: &'a [Object<'py>],
    names: Option<Borrowed<'a, 'py, PyTuple>>,
}

impl<'a, 'py> Arguments<'a, 'py> {
    /// # Safety
    ///
    /// The last three must be those of a vector call that lasts for `'a`.
    #[inline(always)]
    pub unsafe fn new(
        (py, method): (Python<'py>, &'static CStr),
        values: *const *mut ffi::PyObject,
        count: isize,
        names: *mut ffi::PyObject,
    ) -> Self {
        // SAFETY: `names` is null or a tuple, and there is a value for each after the first `count`.
        // A `Bound` is laid out as a pointer, and these are never dropped.
        unsafe {
            let names =
                Borrowed::from_ptr_or_opt(py, names).map(|names| names.cast_unchecked::<PyTuple>());
            let values = match count as usize + names.map_or(0, |names| names.len()) {
                0 => &[],
                count => std::slice::from_raw_parts(values.cast(), count),
            };
            Self { method, values, names }
        }
    }

    /// All of them, for a method that takes none by name.
    #[inline(always)]
    pub fn positional(self) -> PyResult<&'a [Object<'py>]> {
        match self.names {
            Some(names) if !names.is_empty() => Err(self.mistake("takes no keyword arguments")),
            _ => Ok(self.values),
        }
    }

    /// The value of each of the `parameters`. One with no name can be given only by position.
    #[inline(always)]
    pub fn bind<const N: usize>(
        self,
        parameters: [&str; N],
    ) -> PyResult<[Option<&'a Object<'py>>; N]> {
        if self.names.is_none() && self.values.len() <= N {
            return Ok(std::array::from_fn(|place| self.values.get(place)));
        }
        let mut bound = [None; N];
        self.bind_slowly(&parameters, &mut bound).map(|()| bound)
    }

    #[inline(never)]
    fn bind_slowly(
        self,
        parameters: &[&str],
        bound: &mut [Option<&'a Object<'py>>],
    ) -> PyResult<()> {
        let names = self.names.as_ref().map_or(&[][..], |names| names.as_slice());
        let (unnamed, named) = self.values.split_at(self.values.len() - names.len());
        if self.values.len() > parameters.len() {
            let (most, given) = (parameters.len(), self.values.len());
            return Err(self.mistake(&format!("takes at most {most} arguments ({given} given)")));
        }
        bound.iter_mut().zip(unnamed).for_each(|(place, value)| *place = Some(value));
        for (name, value) in names.iter().zip(named) {
            let name: &str = name.extract()?;
            match parameters.iter().position(|&known| known == name && !name.is_empty()) {
                Some(place) if bound[place].is_none() => bound[place] = Some(value),
                Some(_) => return Err(self.mistake(&format!("got two values for '{name}'"))),
                None => {
                    return Err(
                        self.mistake(&format!("got an unexpected keyword argument '{name}'"))
                    );
                }
            }
        }
        Ok(())
    }

    #[cold]
    pub fn missing(self, parameter: &str) -> PyErr {
        self.mistake(&format!("missing required argument '{parameter}'"))
    }

    #[cold]
    fn mistake(self, words: &str) -> PyErr {
        PyTypeError::new_err(format!("{}() {words}", self.method.to_string_lossy()))
    }
}

/// The definition of a method, from its name, its documentation, and a function of the object and
/// its [`Arguments`]. The interpreter has checked that the object is of the method's class.
macro_rules! method {
    ($name:literal, $doc:literal, $body:expr) => {{
        unsafe extern "C" fn call(
            this: *mut pyo3::ffi::PyObject,
            values: *const *mut pyo3::ffi::PyObject,
            count: isize,
            names: *mut pyo3::ffi::PyObject,
        ) -> *mut pyo3::ffi::PyObject {
            // SAFETY: The interpreter calls this with the GIL, and with a vector call's arguments.
            unsafe {
                $crate::direct::enter(this, |this| {
                    let arguments =
                        $crate::direct::Arguments::new((this.py(), $name), values, count, names);
                    $body(this, arguments).map(Some)
                })
            }
        }
        pyo3::ffi::PyMethodDef {
            ml_name: $name.as_ptr(),
            ml_meth: pyo3::ffi::PyMethodDefPointer { PyCFunctionFastWithKeywords: call },
            ml_flags: pyo3::ffi::METH_FASTCALL | pyo3::ffi::METH_KEYWORDS,
            ml_doc: $doc.as_ptr(),
        }
    }};
}

pub(crate) use method;

/// Adds methods to a class that nothing has used yet.
pub fn add_methods(class: &Bound<'_, PyType>, methods: Vec<ffi::PyMethodDef>) -> PyResult<()> {
    let (py, class) = (class.py(), class.as_type_ptr());
    for method in methods.leak() {
        // SAFETY: The definition is never freed, and its name is a C string. The class is ours, so
        // its dictionary is in `tp_dict`, and its cache is told of the change.
        unsafe {
            let name = CStr::from_ptr(method.ml_name).to_string_lossy();
            let descriptor =
                Bound::from_owned_ptr_or_err(py, ffi::PyDescr_NewMethod(class, method))?;
            Borrowed::from_ptr(py, (*class).tp_dict)
                .cast::<PyDict>()?
                .set_item(name, descriptor)?;
            ffi::PyType_Modified(class);
        }
    }
    Ok(())
}
