//! The methods of `Pattern`, but for those of `find`. Each runs the engine, or calls `re`.

use pyo3::prelude::*;
use pyo3::types::{PyMappingProxy, PyString};
use pyo3::{PyTraverseError, PyVisit, intern};

use crate::direct::Object;
use crate::iterators::{Matches, Scanner};
use crate::pattern::{Backend, Pattern};
use crate::text::Subject;
use crate::{lists, substitute};

/// The default of `endpos`: `sys.maxsize`.
const END: isize = isize::MAX;

#[pymethods]
impl Pattern {
    /// An iterator over the matches that do not overlap.
    #[pyo3(signature = (string, pos = 0, endpos = END))]
    fn finditer(
        slf: &Bound<'_, Self>,
        string: &Object<'_>,
        pos: isize,
        endpos: isize,
    ) -> PyResult<Matches> {
        Matches::new(slf, (string, pos, endpos))
    }

    /// An object whose `match` and `search` each go on where the last match ended.
    #[pyo3(signature = (string, pos = 0, endpos = END))]
    fn scanner(
        slf: &Bound<'_, Self>,
        string: &Object<'_>,
        pos: isize,
        endpos: isize,
    ) -> PyResult<Scanner> {
        Scanner::new(slf, (string, pos, endpos))
    }

    /// The text of each match: of its group if the pattern has one, and a tuple if it has several.
    #[pyo3(signature = (string, pos = 0, endpos = END))]
    fn findall<'py>(
        &self,
        string: &Object<'py>,
        pos: isize,
        endpos: isize,
    ) -> PyResult<Object<'py>> {
        let (py, mut export) = (string.py(), None);
        match &self.backend {
            Backend::Linear(engine) => {
                let subject = Subject::of_kind(string, &mut export, self.is_str)?;
                lists::findall(engine, &subject, subject.clamp(pos, endpos))
            }
            Backend::Backtracking(compiled) => {
                compiled.bind(py).call_method1(intern!(py, "findall"), (string, pos, endpos))
            }
        }
    }

    /// The parts of `string` between the matches, with the groups of each match between them.
    #[pyo3(signature = (string, maxsplit = 0))]
    fn split<'py>(&self, string: &Object<'py>, maxsplit: isize) -> PyResult<Object<'py>> {
        let py = string.py();
        match &self.backend {
            Backend::Linear(engine) => {
                lists::split(engine, &Subject::of_kind(string, &mut None, self.is_str)?, maxsplit)
            }
            Backend::Backtracking(compiled) => {
                compiled.bind(py).call_method1(intern!(py, "split"), (string, maxsplit))
            }
        }
    }

    /// `string` with each match replaced by `repl`: a template, or a function of the match.
    #[pyo3(signature = (repl, string, count = 0))]
    fn sub<'py>(
        slf: &Bound<'py, Self>,
        repl: &Object<'py>,
        string: &Object<'py>,
        count: isize,
    ) -> PyResult<Object<'py>> {
        Ok(substitute::subn(slf, repl, string, count)?.0)
    }

    /// What `sub` gives, and the number of replacements.
    #[pyo3(signature = (repl, string, count = 0))]
    fn subn<'py>(
        slf: &Bound<'py, Self>,
        repl: &Object<'py>,
        string: &Object<'py>,
        count: isize,
    ) -> PyResult<(Object<'py>, usize)> {
        substitute::subn(slf, repl, string, count)
    }

    /// Whether its searches take linear time. If not, `re` runs them.
    #[getter]
    fn is_linear(&self) -> bool {
        matches!(self.backend, Backend::Linear(_))
    }

    /// What it was compiled from.
    #[getter]
    fn pattern(&self) -> &Py<PyAny> {
        &self.source
    }

    /// Its flags, with those that the pattern sets itself.
    #[getter]
    fn flags(&self) -> i32 {
        self.flags
    }

    /// The number of its groups.
    #[getter]
    fn groups(&self) -> usize {
        self.groups
    }

    /// The number of each named group.
    #[getter]
    fn groupindex<'py>(&self, py: Python<'py>) -> Bound<'py, PyMappingProxy> {
        PyMappingProxy::new(py, self.names.bind(py).as_mapping())
    }

    fn __eq__(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        let is_alike = (self.flags, self.is_str) == (other.flags, other.is_str);
        Ok(is_alike && self.source.bind(py).eq(&other.source)?)
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        Ok(self.source.bind(py).hash()? ^ self.flags as isize ^ isize::from(self.is_str))
    }

    fn __repr__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyString>> {
        let describe = py.import("nerode._flags")?.getattr("describe")?;
        Ok(describe.call1((&self.source, self.flags))?.cast_into()?)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Object<'py>, (&Py<PyAny>, i32))> {
        Ok((py.import("nerode")?.getattr("compile")?, (&self.source, self.flags)))
    }

    fn __copy__(slf: Py<Self>) -> Py<Self> {
        slf
    }

    #[pyo3(signature = (_memo, /))]
    fn __deepcopy__(slf: Py<Self>, _memo: &Object<'_>) -> Py<Self> {
        slf
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        if let Backend::Backtracking(compiled) = &self.backend {
            visit.call(compiled)?;
        }
        visit.call(&self.source)
    }
}
