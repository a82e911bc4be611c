//! What a `Match` can be asked.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use super::object::Match;
use crate::direct::{Arguments, Object};
use crate::engine;
use crate::lists::{group_or, tuple_of};
use crate::pattern::Backend;
use crate::template::Template;
use crate::text::{Builder, Subject};

type Answer<'py> = PyResult<Object<'py>>;

impl<'py> Match<'_, 'py> {
    #[inline(always)]
    fn py(&self) -> Python<'py> {
        self.object.py()
    }

    #[inline(always)]
    fn none(&self) -> Object<'py> {
        self.py().None().into_bound(self.py())
    }

    /// Looks into the string again, as a buffer is not held between calls.
    #[inline(always)]
    fn with_subject<T>(&self, read: impl FnOnce(&Subject<'_, 'py>) -> PyResult<T>) -> PyResult<T> {
        read(&Subject::new(&self.string, &mut None)?)
    }

    #[inline(always)]
    fn text(&self, group: usize) -> Answer<'py> {
        match engine::span(self.slots, group) {
            Some(span) => self.with_subject(|subject| subject.slice(span)),
            None => Ok(self.none()),
        }
    }

    #[inline(always)]
    fn offsets(&self, group: usize) -> (isize, isize) {
        engine::span(self.slots, group).map_or((-1, -1), |at| (at.start as isize, at.end as isize))
    }

    /// The offsets of the group that is the one argument, or else of group 0.
    #[inline(always)]
    fn offsets_of(&self, arguments: Arguments<'_, 'py>) -> PyResult<(isize, isize)> {
        let [key] = arguments.bind([""])?;
        Ok(self.offsets(key.map_or(Ok(0), |key| self.pattern.get().group_index(key))?))
    }

    #[inline(always)]
    pub fn item(&self, key: &Object<'py>) -> Answer<'py> {
        self.text(self.pattern.get().group_index(key)?)
    }

    #[inline(always)]
    pub fn group(&self, arguments: Arguments<'_, 'py>) -> Answer<'py> {
        match arguments.positional()? {
            [] => self.text(0),
            [key] => self.item(key),
            keys => tuple_of(self.py(), keys.len(), |place| self.item(&keys[place])),
        }
    }

    #[inline(always)]
    pub fn groups(&self, arguments: Arguments<'_, 'py>) -> Answer<'py> {
        let ([default], none) = (arguments.bind(["default"])?, self.none());
        self.with_subject(|subject| {
            let text = |place| group_or(subject, self.slots, place + 1, default.unwrap_or(&none));
            tuple_of(self.py(), self.pattern.get().groups, text)
        })
    }

    pub fn groupdict(&self, arguments: Arguments<'_, 'py>) -> Answer<'py> {
        let ([default], none) = (arguments.bind(["default"])?, self.none());
        let texts = PyDict::new(self.py());
        self.with_subject(|subject| {
            self.pattern.get().numbered.iter().try_for_each(|(group, name)| {
                texts.set_item(
                    name,
                    group_or(subject, self.slots, *group, default.unwrap_or(&none))?,
                )
            })
        })?;
        Ok(texts.into_any())
    }

    #[inline(always)]
    pub fn start(&self, arguments: Arguments<'_, 'py>) -> Answer<'py> {
        self.offsets_of(arguments)?.0.into_bound_py_any(self.py())
    }

    #[inline(always)]
    pub fn end(&self, arguments: Arguments<'_, 'py>) -> Answer<'py> {
        self.offsets_of(arguments)?.1.into_bound_py_any(self.py())
    }

    #[inline(always)]
    pub fn span(&self, arguments: Arguments<'_, 'py>) -> Answer<'py> {
        self.offsets_of(arguments)?.into_bound_py_any(self.py())
    }

    pub fn expand(&self, arguments: Arguments<'_, 'py>) -> Answer<'py> {
        let [Some(template)] = arguments.bind(["template"])? else {
            return Err(arguments.missing("template"));
        };
        let (template, mut result) = (Template::new(&self.pattern, template)?, Builder::new());
        self.with_subject(|subject| template.expand(subject, self.slots, &mut result))?;
        result.finish(self.py(), self.pattern.get().is_str)
    }

    /// A match cannot be changed, so it is its own copy.
    pub fn copy(&self, arguments: Arguments<'_, 'py>) -> Answer<'py> {
        arguments.bind([""]).map(|_| self.object.clone())
    }

    #[inline]
    pub fn lastindex(&self) -> Option<usize> {
        match &self.pattern.get().backend {
            Backend::Linear(engine) => engine.last_index.of(self.slots),
            Backend::Backtracking(_) => self.slots.last()?.get(),
        }
    }

    pub fn lastgroup(&self) -> Option<Object<'py>> {
        self.pattern.get().name_of(self.py(), self.lastindex()?)
    }

    pub fn regs(&self) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(self.py(), (0..self.pattern.get().groups + 1).map(|group| self.offsets(group)))
    }

    pub fn repr(&self) -> Answer<'py> {
        let (span, text) = (self.offsets(0), self.text(0)?.repr()?);
        let shown = format!("<nerode.Match object; span={span:?}, match={:.50}>", text.to_str()?);
        shown.into_bound_py_any(self.py())
    }
}
