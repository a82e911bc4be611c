//! A replacement such as `\1-\g<name>` in, its text for each match out.

use nerode::internals::Slot;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyString, PyTuple};
use smallvec::{SmallVec, smallvec};

use crate::engine;
use crate::pattern::Pattern;
use crate::text::{Builder, Subject};

pub struct Template<'py>(SmallVec<[Part<'py>; 4]>);

enum Part<'py> {
    Literal(Bound<'py, PyAny>),
    Group(usize),
}

impl<'py> Template<'py> {
    /// Reads `template`. `re`'s own parser does that, so the rules and errors are this Python's.
    pub fn new(pattern: &Bound<'py, Pattern>, template: &Bound<'py, PyAny>) -> PyResult<Self> {
        static PARSE: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        if template.is_instance_of::<PyString>() || template.is_instance_of::<PyBytes>() {
            let mut export = None;
            // A wider unit that merely holds this byte only takes the longer way.
            if !Subject::new(template, &mut export)?.units.as_bytes().contains(&b'\\') {
                return Ok(Self(smallvec![Part::Literal(template.clone())]));
            }
        }
        let parse = PARSE.import(pattern.py(), "nerode._template", "parse")?;
        let parts = parse.call1((template, pattern))?.cast_into::<PyTuple>()?;
        let part = |part: Bound<'py, PyAny>| match part.is_instance_of::<pyo3::types::PyInt>() {
            true => pattern.get().group_index(&part).map(Part::Group),
            false => Ok(Part::Literal(part)),
        };
        parts.iter().map(part).collect::<PyResult<_>>().map(Self)
    }

    /// Whether it refers to any group but the whole match.
    pub fn has_groups(&self) -> bool {
        self.0.iter().any(|part| matches!(part, Part::Group(1..)))
    }

    /// Adds its text for a match in `subject` to `result`.
    #[inline]
    pub fn expand(
        &self,
        subject: &Subject<'_, '_>,
        slots: &[Slot],
        result: &mut Builder,
    ) -> PyResult<()> {
        self.0.iter().try_for_each(|part| match *part {
            Part::Literal(ref literal) => push_whole(literal, subject.is_str, result),
            Part::Group(group) => {
                let span = engine::span(slots, group).unwrap_or_default();
                result.push(subject.units, span.start..span.end.min(subject.len()))
            }
        })
    }
}

/// Adds all of `replacement` to a `result` that `is_str`, or else is bytes.
#[inline]
pub fn push_whole(
    replacement: &Bound<'_, PyAny>,
    is_str: bool,
    result: &mut Builder,
) -> PyResult<()> {
    match Subject::new(replacement, &mut None) {
        Ok(whole) if whole.is_str == is_str => result.push(whole.units, 0..whole.len()),
        _ => {
            let wanted = if is_str { "str instance" } else { "a bytes-like object" };
            let found = replacement.get_type().name()?;
            Err(PyTypeError::new_err(format!("replacement: expected {wanted}, {found} found")))
        }
    }
}
