//! `findall` and `split`: a scan in, a list of strings out.

use std::ops::Range;

use nerode::internals::Slot;
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::engine::{self, Engine, Scan};
use crate::text::{Prepared, Subject};

/// The matches that a `count` or a `maxsplit` allows.
pub fn limit(count: isize) -> usize {
    if count == 0 { usize::MAX } else { count.max(0) as usize }
}

/// Calls `visit` with the slots of each of the first `wanted` matches in `range`.
#[inline(always)]
pub fn for_each_match(
    engine: &Engine,
    (subject, range): (&Subject<'_, '_>, Range<usize>),
    (with_groups, wanted): (bool, usize),
    mut visit: impl FnMut(&[Slot]) -> PyResult<()>,
) -> PyResult<()> {
    if range.start > range.end {
        return Ok(());
    }
    let (py, mut prepared) = (subject.object.py(), Prepared::InPlace);
    engine.prepare(&mut prepared, subject)?;
    let text = prepared.text(subject, &range);
    let mut scan = Scan::new(engine, &text, with_groups, wanted);
    loop {
        scan.refill(py, engine, &text);
        while let Some(slots) = scan.take() {
            visit(slots)?;
        }
        if scan.is_finished() {
            return Ok(());
        }
        py.check_signals()?;
    }
}

pub fn findall<'py>(
    engine: &Engine,
    subject: &Subject<'_, 'py>,
    range: Range<usize>,
) -> PyResult<Bound<'py, PyAny>> {
    let (list, empty) = (PyList::empty(subject.object.py()), subject.slice(0..0)?);
    for_each_match(engine, (subject, range), (true, usize::MAX), |slots| {
        list.append(match engine.groups {
            only @ (0 | 1) => group_or(subject, slots, only, &empty)?,
            count => {
                tuple_of(empty.py(), count, |place| group_or(subject, slots, place + 1, &empty))?
            }
        })
    })?;
    Ok(list.into_any())
}

pub fn split<'py>(
    engine: &Engine,
    subject: &Subject<'_, 'py>,
    maxsplit: isize,
) -> PyResult<Bound<'py, PyAny>> {
    let py = subject.object.py();
    let (list, none, mut done) = (PyList::empty(py), py.None().into_bound(py), 0);
    for_each_match(engine, (subject, 0..subject.len()), (true, limit(maxsplit)), |slots| {
        let span = engine::span(slots, 0).unwrap_or_default();
        list.append(subject.slice(std::mem::replace(&mut done, span.end)..span.start)?)?;
        (1..=engine.groups)
            .try_for_each(|group| list.append(group_or(subject, slots, group, &none)?))
    })?;
    list.append(subject.slice(done..subject.len())?)?;
    Ok(list.into_any())
}

/// The text of a group, or `default` if it took no part.
#[inline(always)]
pub fn group_or<'py>(
    subject: &Subject<'_, 'py>,
    slots: &[Slot],
    group: usize,
    default: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyAny>> {
    engine::span(slots, group).map_or_else(|| Ok(default.clone()), |span| subject.slice(span))
}

/// The tuple of the first `count` values of `item`.
#[inline(always)]
pub fn tuple_of<'py>(
    py: Python<'py>,
    count: usize,
    item: impl Fn(usize) -> PyResult<Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    // SAFETY: The call gives a new reference, or null with an exception set.
    let tuple = unsafe { Bound::from_owned_ptr_or_err(py, ffi::PyTuple_New(count as isize)) }?;
    for place in 0..count {
        let text = item(place)?;
        // SAFETY: The tuple is new and has this place, which takes the reference. One that is
        // dropped half full passes over its empty places.
        unsafe { ffi::PyTuple_SET_ITEM(tuple.as_ptr(), place as isize, text.into_ptr()) };
    }
    Ok(tuple)
}
