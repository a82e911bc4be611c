//! The encodings of the long strings that were searched last, shared by all patterns, so that a
//! lexer's calls convert its text once.
//!
//! A string is known by its address, so its entry keeps it alive. Whenever a string is added, those
//! that nothing else holds are dropped.

use std::sync::Arc;

use pyo3::prelude::*;

use super::encoded::Encoded;
use crate::gil_cell::GilCell;

/// Enough for lexers that call one another on parts of their texts, in several threads.
const CAPACITY: usize = 32;

type Entry = (Py<PyAny>, Arc<Encoded>);

/// The latest first.
static ENTRIES: GilCell<Vec<Entry>> = GilCell::new(Vec::new());

/// Dropping a string can run a subclass's finaliser, so this comes after the lock is released.
fn release(py: Python<'_>, entries: Vec<Entry>) {
    entries.into_iter().for_each(|(string, _)| string.drop_ref(py));
}

#[inline]
pub fn find(string: &Bound<'_, PyAny>) -> Option<Arc<Encoded>> {
    let mut entries = ENTRIES.lock(string.py());
    let place = entries.iter().position(|(known, _)| known.is(string))?;
    if place > 0 {
        entries[..=place].rotate_right(1);
    }
    Some(entries[0].1.clone())
}

/// Makes room for one more. This comes before the encoding, which can then reuse the memory.
pub fn sweep(py: Python<'_>) {
    // SAFETY: The entry keeps the object alive.
    let is_unused = |string: &Py<PyAny>| unsafe { pyo3::ffi::Py_REFCNT(string.as_ptr()) == 1 };
    let mut kept = 0;
    let is_dropped = |(string, _): &mut Entry| {
        kept += usize::from(!is_unused(string));
        is_unused(string) || kept >= CAPACITY
    };
    let dropped: Vec<Entry> = ENTRIES.lock(py).extract_if(.., is_dropped).collect();
    release(py, dropped);
}

pub fn add(string: &Bound<'_, PyAny>, encoded: Arc<Encoded>) {
    ENTRIES.lock(string.py()).insert(0, (string.clone().unbind(), encoded));
}

/// Drops every string that is kept for its encoding.
#[pyfunction]
pub fn forget_texts(py: Python<'_>) {
    let dropped = std::mem::take(&mut *ENTRIES.lock(py));
    release(py, dropped);
}
