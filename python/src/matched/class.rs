//! The class `Match`, as the tables that the interpreter reads.

use std::ffi::{c_int, c_void};

use nerode::internals::Slot;
use pyo3::prelude::*;
use pyo3::{IntoPyObjectExt, ffi};

use super::object::{self, CLASS, Layout, Match};
use crate::direct::{enter, method};

/// The method that calls the function of [`Match`] with this name.
macro_rules! forward {
    ($name:literal, $function:ident, $doc:literal) => {
        method!($name, $doc, |this, arguments| Match::of(this).$function(arguments))
    };
}

/// The attribute whose value is that of the expression.
macro_rules! getter {
    ($name:literal, $doc:literal, |$this:ident| $value:expr) => {{
        unsafe extern "C" fn get(this: *mut ffi::PyObject, _: *mut c_void) -> *mut ffi::PyObject {
            // SAFETY: The interpreter calls this with the GIL, for an object of the class.
            unsafe {
                enter(this, |this| {
                    let $this = Match::of(this);
                    $value.into_bound_py_any(this.py()).map(Some)
                })
            }
        }
        let (name, doc) = ($name.as_ptr(), $doc.as_ptr());
        ffi::PyGetSetDef { name, get: Some(get), doc, ..Default::default() }
    }};
}

fn methods() -> Vec<ffi::PyMethodDef> {
    vec![
        forward!(
            c"group",
            group,
            c"group($self, /, *groups)\n--\n\n\
            The text of a group, by name or number, or a tuple for several. Group 0 is the match."
        ),
        forward!(
            c"groups",
            groups,
            c"groups($self, /, default=None)\n--\n\n\
            The texts of the groups from 1 on, with `default` for those that took no part."
        ),
        forward!(
            c"groupdict",
            groupdict,
            c"groupdict($self, /, default=None)\n--\n\n\
            The texts of the named groups, with `default` for those that took no part."
        ),
        forward!(
            c"start",
            start,
            c"start($self, group=0, /)\n--\n\n\
            Where a group starts, or -1 if it took no part."
        ),
        forward!(
            c"end",
            end,
            c"end($self, group=0, /)\n--\n\n\
            Where a group ends, or -1 if it took no part."
        ),
        forward!(c"span", span, c"span($self, group=0, /)\n--\n\nWhere a group starts and ends."),
        forward!(
            c"expand",
            expand,
            c"expand($self, /, template)\n--\n\n\
            `template` with its escapes and references filled in, as `sub` does it."
        ),
        forward!(c"__copy__", copy, c"__copy__($self, /)\n--\n\n"),
        forward!(c"__deepcopy__", copy, c"__deepcopy__($self, memo, /)\n--\n\n"),
        ffi::PyMethodDef {
            ml_name: c"__class_getitem__".as_ptr(),
            ml_meth: ffi::PyMethodDefPointer { PyCFunction: ffi::Py_GenericAlias },
            ml_flags: ffi::METH_O | ffi::METH_CLASS,
            ml_doc: c"`Match[str]` or `Match[bytes]`, for annotations.".as_ptr(),
        },
        ffi::PyMethodDef::zeroed(),
    ]
}

fn getters() -> Vec<ffi::PyGetSetDef> {
    vec![
        getter!(c"re", c"The pattern that matched.", |this| this.pattern),
        getter!(c"string", c"What was searched.", |this| this.string),
        getter!(c"pos", c"Where the search began.", |this| this.range.start),
        getter!(c"endpos", c"Where the string was taken to end.", |this| this.range.end),
        getter!(c"lastindex", c"The number of the group that closed last.", |this| this
            .lastindex()),
        getter!(c"lastgroup", c"The name of the group that closed last.", |this| this.lastgroup()),
        getter!(c"regs", c"The span of every group.", |this| this.regs()?),
        ffi::PyGetSetDef::default(),
    ]
}

unsafe extern "C" fn subscript(
    this: *mut ffi::PyObject,
    key: *mut ffi::PyObject,
) -> *mut ffi::PyObject {
    // SAFETY: The interpreter calls this with the GIL, for an object of the class and any other.
    unsafe {
        enter(this, |this| Match::of(this).item(&Borrowed::from_ptr(this.py(), key)).map(Some))
    }
}

unsafe extern "C" fn repr(this: *mut ffi::PyObject) -> *mut ffi::PyObject {
    // SAFETY: The interpreter calls this with the GIL, for an object of the class.
    unsafe { enter(this, |this| Match::of(this).repr().map(Some)) }
}

pub fn add_class(module: &Bound<'_, PyModule>) -> PyResult<()> {
    let slot = |slot, pfunc: *const c_void| ffi::PyType_Slot { slot, pfunc: pfunc.cast_mut() };
    let mut slots = [
        slot(ffi::Py_tp_doc, c"The result of a search that has succeeded.".as_ptr().cast()),
        slot(ffi::Py_tp_dealloc, object::dealloc as _),
        slot(ffi::Py_tp_traverse, object::traverse as _),
        slot(ffi::Py_tp_repr, repr as _),
        slot(ffi::Py_mp_subscript, subscript as _),
        slot(ffi::Py_tp_methods, methods().leak().as_ptr().cast()),
        slot(ffi::Py_tp_getset, getters().leak().as_ptr().cast()),
        ffi::PyType_Slot::default(),
    ];
    let is_sealed = ffi::Py_TPFLAGS_IMMUTABLETYPE | ffi::Py_TPFLAGS_DISALLOW_INSTANTIATION;
    let mut spec = ffi::PyType_Spec {
        name: c"nerode.Match".as_ptr(),
        basicsize: size_of::<Layout>() as c_int,
        itemsize: size_of::<Slot>() as c_int,
        flags: (ffi::Py_TPFLAGS_DEFAULT | ffi::Py_TPFLAGS_HAVE_GC | is_sealed) as _,
        slots: slots.as_mut_ptr(),
    };
    // SAFETY: Each table ends with an empty entry, and those that the class keeps are never freed.
    let class =
        unsafe { Bound::from_owned_ptr_or_err(module.py(), ffi::PyType_FromSpec(&mut spec)) }?;
    let class = class.cast_into()?.unbind();
    module.add("Match", CLASS.get_or_init(|| class))
}
