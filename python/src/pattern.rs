//! What a `Pattern` holds, and the two ways to make one.

use nerode::internals::SyntaxOptions;
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt, PyString};

use crate::engine::Engine;
use crate::notation::Source;
use crate::text::detach_if;

/// Compiling a pattern of this many bytes takes a millisecond or more, and so releases the GIL.
const LONG_PATTERN: usize = 1 << 13;

/// A compiled regular expression.
#[pyclass(module = "nerode", frozen, immutable_type, weakref, generic)]
pub struct Pattern {
    pub backend: Backend,
    pub source: Py<PyAny>,
    pub flags: i32,
    pub is_str: bool,
    /// Without group 0.
    pub groups: usize,
    /// The number of each named group, in the order of the numbers.
    pub names: Py<PyDict>,
    /// The same, for finding a name by its number.
    pub numbered: Vec<(usize, Py<PyAny>)>,
}

pub enum Backend {
    Linear(Box<Engine>),
    /// An `re.Pattern`.
    Backtracking(Py<PyAny>),
}

/// Compiles `source`, which is what the caller's `pattern` and `flags` come to.
#[pyfunction]
pub fn linear(pattern: Bound<'_, PyAny>, flags: i32, source: Source) -> PyResult<Pattern> {
    let (py, is_str) = (pattern.py(), pattern.is_instance_of::<PyString>());
    let (text, options) = (&source.text, source.search_options(is_str)?);
    let (engine, options) =
        detach_if(py, text.len() >= LONG_PATTERN, || Engine::new(text, &options))?;
    let (mut sorted, names) = (Vec::from_iter(engine.names()), PyDict::new(py));
    sorted.sort_by_key(|&(_, index)| index);
    for (name, index) in sorted {
        names.set_item(PyString::intern(py, name), index)?;
    }
    Ok(Pattern {
        source: pattern.unbind(),
        flags: flags | flags_of(&options),
        is_str,
        groups: engine.groups,
        numbered: numbered(&names)?,
        names: names.unbind(),
        backend: Backend::Linear(Box::new(engine)),
    })
}

/// Wraps an `re.Pattern`.
#[pyfunction]
pub fn backtracking(compiled: Bound<'_, PyAny>) -> PyResult<Pattern> {
    let (source, names) = (compiled.getattr("pattern")?, PyDict::new(compiled.py()));
    names.update(compiled.getattr("groupindex")?.cast()?)?;
    Ok(Pattern {
        is_str: source.is_instance_of::<PyString>(),
        source: source.unbind(),
        flags: compiled.getattr("flags")?.extract()?,
        groups: compiled.getattr("groups")?.extract()?,
        numbered: numbered(&names)?,
        names: names.unbind(),
        backend: Backend::Backtracking(compiled.unbind()),
    })
}

fn numbered(names: &Bound<'_, PyDict>) -> PyResult<Vec<(usize, Py<PyAny>)>> {
    names.iter().map(|(name, index)| Ok((index.extract()?, name.unbind()))).collect()
}

/// The flags as `re` numbers them.
fn flags_of(options: &SyntaxOptions) -> i32 {
    let flags = [
        (2, options.case_insensitive),
        (8, options.multi_line),
        (16, options.dot_matches_new_line),
        (32, options.unicode && !options.modes.ascii),
        (64, options.ignore_whitespace),
        (256, options.modes.ascii),
    ];
    flags.into_iter().filter(|&(_, is_set)| is_set).map(|(bit, _)| bit).sum()
}

impl Pattern {
    /// The number of the group that `key` names or numbers.
    #[inline(always)]
    pub fn group_index(&self, key: &Bound<'_, PyAny>) -> PyResult<usize> {
        let index = match key.is_instance_of::<PyInt>() {
            true => key.extract().ok(),
            false => self.look_up(key)?,
        };
        index.filter(|&index| index <= self.groups).ok_or_else(no_such_group)
    }

    /// The name of the group with this number.
    pub fn name_of<'py>(&self, py: Python<'py>, index: usize) -> Option<Bound<'py, PyAny>> {
        let place = self.numbered.binary_search_by_key(&index, |&(index, _)| index).ok()?;
        Some(self.numbered[place].1.bind(py).clone())
    }

    fn look_up(&self, key: &Bound<'_, PyAny>) -> PyResult<Option<usize>> {
        let names = self.names.bind(key.py());
        if !key.is_instance_of::<PyString>() && key.hasattr("__index__")? {
            return Ok(key.call_method0("__index__")?.extract().ok());
        } else if names.is_empty() {
            return Ok(None);
        }
        names.get_item(key)?.map(|index| index.extract()).transpose()
    }
}

#[cold]
fn no_such_group() -> PyErr {
    PyIndexError::new_err("no such group")
}
