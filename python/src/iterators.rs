//! The objects that give matches one by one: the iterator of `finditer`, and `Pattern.scanner`.

use std::ops::Range;

use nerode::internals::Slot;
use pyo3::prelude::*;
use pyo3::types::PyIterator;
use pyo3::{PyTraverseError, PyVisit, ffi, intern};

use crate::direct::{Object, enter};
use crate::engine::{self, Engine, Mode, Scan, Slots};
use crate::gil_cell::GilCell;
use crate::matched::{self, Draft};
use crate::pattern::{Backend, Pattern};
use crate::text::{Export, Prepared, Subject, Text};

/// The string, `pos` and `endpos`.
type Within<'a, 'py> = (&'a Object<'py>, isize, isize);

/// A search of one string that goes on over many calls. Threads may share it.
struct Run<S> {
    pattern: Py<Pattern>,
    /// The string, or the object of `re` that does the work.
    source: Py<PyAny>,
    range: Range<usize>,
    /// Nothing, once the matches have run out.
    open: GilCell<Option<Box<(Held, S)>>>,
}

/// What keeps the string searchable.
struct Held {
    export: Option<Export>,
    prepared: Prepared,
}

impl Held {
    fn with_text<T>(
        &mut self,
        string: &Object<'_>,
        range: Range<usize>,
        read: impl FnOnce(&Text<'_>) -> T,
    ) -> PyResult<T> {
        Ok(read(&self.prepared.text(&Subject::new(string, &mut self.export)?, &range)))
    }
}

impl<S> Run<S> {
    /// Starts a run, which is `method` of a pattern that is not linear.
    #[inline]
    fn new(
        pattern: &Bound<'_, Pattern>,
        method: &str,
        within @ (string, pos, endpos): Within<'_, '_>,
        begin: impl FnOnce(&Engine, &Text<'_>) -> S,
    ) -> PyResult<Self> {
        let (source, range, open) = match &pattern.get().backend {
            Backend::Backtracking(compiled) => {
                (compiled.call_method1(pattern.py(), method, within)?, 0..0, None)
            }
            Backend::Linear(engine) => {
                let (mut export, mut prepared) = (None, Prepared::InPlace);
                let subject = Subject::of_kind(string, &mut export, pattern.get().is_str)?;
                let range = subject.clamp(pos, endpos);
                engine.prepare(&mut prepared, &subject)?;
                let state = (range.start <= range.end)
                    .then(|| begin(engine, &prepared.text(&subject, &range)));
                let open = state.map(|state| Box::new((Held { export, prepared }, state)));
                (string.clone().unbind(), range, open)
            }
        };
        Ok(Self { pattern: pattern.clone().unbind(), source, range, open: GilCell::new(open) })
    }

    /// The next match, whose slots `find` gives.
    #[inline(always)]
    fn next<'py>(
        &self,
        py: Python<'py>,
        find: impl for<'s> FnOnce(&mut Held, &'s mut S) -> PyResult<Option<&'s [Slot]>>,
    ) -> PyResult<Option<Object<'py>>> {
        let (pattern, string) = (self.pattern.bind(py), self.source.bind(py));
        let draft = Draft { pattern, string, range: self.range.clone() };
        let mut open = self.open.lock(py);
        let Some((held, state)) = open.as_deref_mut() else { return Ok(None) };
        // Making the match can start the collector, and so any code: the lock must be free by then.
        match find(held, state)? {
            Some(&[start, end]) => {
                drop(open);
                draft.with_slots(&[start, end]).map(Some)
            }
            Some(slots) => {
                let slots = Slots::from_slice(slots);
                drop(open);
                draft.with_slots(&slots).map(Some)
            }
            None => {
                let closed = open.take();
                drop(open);
                drop(closed);
                Ok(None)
            }
        }
    }

    fn traverse(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.pattern)?;
        visit.call(&self.source)
    }
}

/// The matches in a string that do not overlap.
#[pyclass(module = "nerode", frozen, immutable_type)]
pub struct Matches(Run<Scan>);

impl Matches {
    pub fn new(pattern: &Bound<'_, Pattern>, within: Within<'_, '_>) -> PyResult<Self> {
        Run::new(pattern, "finditer", within, Scan::lazy).map(Self)
    }

    /// Lets a `for` loop call [`Self::next`] directly.
    pub fn speed_up(py: Python<'_>) {
        unsafe extern "C" fn next(this: *mut ffi::PyObject) -> *mut ffi::PyObject {
            // SAFETY: The interpreter calls this with the GIL, for an object of the class.
            unsafe { enter(this, |this| this.cast_unchecked::<Matches>().get().next(this.py())) }
        }
        // SAFETY: The class is ours, has no subclass, and is not in use yet.
        unsafe { (*py.get_type::<Self>().as_type_ptr()).tp_iternext = Some(next) };
    }

    #[inline(always)]
    fn next<'py>(&self, py: Python<'py>) -> PyResult<Option<Object<'py>>> {
        let Run { pattern, source, range, .. } = &self.0;
        let Backend::Linear(engine) = &pattern.get().backend else {
            let found = source.bind(py).cast::<PyIterator>()?.clone().next();
            return found.map(|found| matched::adopt(pattern.bind(py), found?)).transpose();
        };
        self.0.next(py, |held, scan| {
            if scan.needs_refill() {
                held.with_text(source.bind(py), range.clone(), |text| {
                    scan.refill(py, engine, text)
                })?;
            }
            Ok(scan.take())
        })
    }
}

#[pymethods]
impl Matches {
    fn __iter__(slf: Py<Self>) -> Py<Self> {
        slf
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Object<'py>>> {
        self.next(py)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.0.traverse(visit)
    }
}

/// Searches that each go on where the last match ended.
#[pyclass(module = "nerode", frozen, immutable_type)]
pub struct Scanner(Run<Position>);

struct Position {
    at: usize,
    follows_empty: bool,
    slots: Slots,
}

impl Scanner {
    pub fn new(pattern: &Bound<'_, Pattern>, within: Within<'_, '_>) -> PyResult<Self> {
        let begin = |engine: &Engine, text: &Text<'_>| Position {
            at: text.start.chars,
            follows_empty: false,
            slots: Slots::from_elem(Slot::NONE, engine.width),
        };
        Run::new(pattern, "scanner", within, begin).map(Self)
    }

    fn next<'py>(&self, py: Python<'py>, mode: Mode) -> PyResult<Option<Object<'py>>> {
        let Run { pattern, source, range, .. } = &self.0;
        let Backend::Linear(engine) = &pattern.get().backend else {
            let method =
                if mode == Mode::Search { intern!(py, "search") } else { intern!(py, "match") };
            return matched::adopt(pattern.bind(py), source.bind(py).call_method0(method)?)
                .map(Some);
        };
        self.0.next(py, |held, Position { at, follows_empty, slots }| {
            let mut find = |mode, at| {
                let find = |text: &Text<'_>| {
                    engine.find(py, mode, text, slots).then(|| engine::span(slots, 0))?
                };
                if at <= range.end {
                    held.with_text(source.bind(py), at..range.end, find)
                } else {
                    Ok(None)
                }
            };
            let span = match *follows_empty {
                false => find(mode, *at)?,
                true => match find(Mode::Advance, *at)?.filter(|span| !span.is_empty()) {
                    None if mode == Mode::Search => find(mode, *at + 1)?,
                    span => span,
                },
            };
            Ok(span.map(|span| {
                (*at, *follows_empty) = (span.end, span.is_empty());
                &slots[..]
            }))
        })
    }
}

#[pymethods]
impl Scanner {
    /// The next match, if it starts just where the last one ended.
    #[pyo3(name = "match")]
    fn match_here<'py>(&self, py: Python<'py>) -> PyResult<Option<Object<'py>>> {
        self.next(py, Mode::Match)
    }

    /// The next match.
    fn search<'py>(&self, py: Python<'py>) -> PyResult<Option<Object<'py>>> {
        self.next(py, Mode::Search)
    }

    #[getter]
    fn pattern(&self) -> &Py<Pattern> {
        &self.0.pattern
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.0.traverse(visit)
    }
}
