//! A `Match` in memory: one allocation, with its slots at the end.

use std::ffi::{c_int, c_void};
use std::ops::Range;
use std::sync::OnceLock;

use nerode::internals::Slot;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString, PyTuple, PyType};
use pyo3::{ffi, intern};

use crate::direct::Object;
use crate::engine::Slots;
use crate::pattern::Pattern;

/// It is set when the module is imported.
pub static CLASS: OnceLock<Py<PyType>> = OnceLock::new();

/// `ob_size` slots follow, in characters. A match that `re` found has its `lastindex` as the last.
#[repr(C)]
pub struct Layout {
    head: ffi::PyVarObject,
    pattern: *mut ffi::PyObject,
    string: *mut ffi::PyObject,
    range: Range<usize>,
}

/// All of a match but its slots.
#[derive(Clone)]
pub struct Draft<'a, 'py> {
    pub pattern: &'a Bound<'py, Pattern>,
    pub string: &'a Object<'py>,
    /// `pos` and `endpos`.
    pub range: Range<usize>,
}

impl<'py> Draft<'_, 'py> {
    #[inline(always)]
    pub fn with_slots(self, slots: &[Slot]) -> PyResult<Object<'py>> {
        let Self { pattern, string, range } = self;
        let class = CLASS.get().expect("the module has been imported").as_ptr().cast();
        let is_plain = |text: &Object<'_>| {
            text.is_exact_instance_of::<PyString>() || text.is_exact_instance_of::<PyBytes>()
        };
        let may_be_in_cycle =
            !is_plain(string) || !is_plain(pattern.get().source.bind(string.py()));
        // SAFETY: The class has room for a `Layout` and this many slots. All are written before
        // the collector, or anything else, can see the object.
        unsafe {
            let new: *mut Layout = ffi::PyObject_GC_NewVar(class, slots.len() as isize);
            if new.is_null() {
                return Err(PyErr::fetch(string.py()));
            }
            (*new).pattern = pattern.clone().into_ptr();
            (*new).string = string.clone().into_ptr();
            (*new).range = range;
            match *slots {
                [start, end] => new.add(1).cast::<[Slot; 2]>().write([start, end]),
                _ => {
                    new.add(1).cast::<Slot>().copy_from_nonoverlapping(slots.as_ptr(), slots.len())
                }
            }
            if may_be_in_cycle {
                ffi::PyObject_GC_Track(new.cast());
            }
            Ok(Bound::from_owned_ptr(string.py(), new.cast()))
        }
    }
}

/// Our match for `found`, which is an `re.Match` or `None`.
pub fn adopt<'py>(pattern: &Bound<'py, Pattern>, found: Object<'py>) -> PyResult<Object<'py>> {
    if found.is_none() {
        return Ok(found);
    }
    let (py, mut slots) = (found.py(), Slots::new());
    let slot = |at: isize| usize::try_from(at).map_or(Slot::NONE, Slot::new);
    for span in found.getattr(intern!(py, "regs"))?.cast::<PyTuple>()? {
        let (start, end) = span.extract()?;
        slots.extend([slot(start), slot(end)]);
    }
    let last: Option<usize> = found.getattr(intern!(py, "lastindex"))?.extract()?;
    slots.push(last.map_or(Slot::NONE, Slot::new));
    let pos = found.getattr(intern!(py, "pos"))?.extract()?;
    let endpos = found.getattr(intern!(py, "endpos"))?.extract()?;
    let string = &found.getattr(intern!(py, "string"))?;
    Draft { pattern, string, range: pos..endpos }.with_slots(&slots)
}

/// A view of a match.
pub struct Match<'a, 'py> {
    pub object: &'a Object<'py>,
    pub pattern: Borrowed<'a, 'py, Pattern>,
    pub string: Borrowed<'a, 'py, PyAny>,
    pub range: Range<usize>,
    pub slots: &'a [Slot],
}

impl<'a, 'py> Match<'a, 'py> {
    /// # Safety
    ///
    /// `object` must be of the class.
    #[inline(always)]
    pub unsafe fn of(object: &'a Object<'py>) -> Self {
        let (py, layout) = (object.py(), object.as_ptr().cast::<Layout>());
        // SAFETY: Only `with_slots` makes such objects, and nothing changes them afterwards.
        unsafe {
            Self {
                object,
                pattern: Borrowed::from_ptr(py, (*layout).pattern).cast_unchecked(),
                string: Borrowed::from_ptr(py, (*layout).string),
                range: (*layout).range.clone(),
                slots: std::slice::from_raw_parts(
                    layout.add(1).cast(),
                    (*layout).head.ob_size as usize,
                ),
            }
        }
    }
}

pub unsafe extern "C" fn dealloc(object: *mut ffi::PyObject) {
    // SAFETY: The interpreter calls this once, with the GIL, for a match that owns these three.
    unsafe {
        let layout = object.cast::<Layout>();
        let owned = [(*layout).pattern, (*layout).string, ffi::Py_TYPE(object).cast()];
        ffi::PyObject_GC_UnTrack(object.cast());
        ffi::PyObject_GC_Del(object.cast());
        owned.into_iter().for_each(|reference| ffi::Py_DECREF(reference));
    }
}

pub unsafe extern "C" fn traverse(
    object: *mut ffi::PyObject,
    visit: ffi::visitproc,
    state: *mut c_void,
) -> c_int {
    // SAFETY: The collector calls this for a live match, with a visitor of objects.
    unsafe {
        let layout = object.cast::<Layout>();
        let owned = [(*layout).pattern, (*layout).string, ffi::Py_TYPE(object).cast()];
        owned
            .into_iter()
            .map(|reference| visit(reference, state))
            .find(|&stop| stop != 0)
            .unwrap_or(0)
    }
}
