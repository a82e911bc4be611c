//! A set of strings as its minimal DFA. `Language` wraps this.

use std::hash::{DefaultHasher, Hash, Hasher};

use nerode::automata::Format;
use nerode::internals::language::{Ordered, Pattern};
use nerode::language::{Budget, Error, Scope};
use nerode::{Automaton, Language};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::patience;
use super::questions::{Operand, Terms, Verdict, verdict};

#[pyclass(module = "nerode._native", frozen, immutable_type, eq)]
#[derive(PartialEq)]
pub struct Dfa(Language);

fn ask<T: Send>(
    py: Python<'_>,
    factor: f64,
    question: impl Send + FnOnce(Budget) -> Result<T, Error>,
) -> PyResult<T> {
    let budget = patience::budget(factor)?;
    patience::ask(py, || question(budget))
}

#[pymethods]
impl Dfa {
    #[new]
    fn new(py: Python<'_>, pattern: Operand, terms: Terms) -> PyResult<Self> {
        patience::ask(py, || {
            let pattern = terms.read(&pattern)?;
            pattern.language(terms.scope, terms.alphabet(), pattern.rest_of(terms.budget)).map(Self)
        })
    }

    fn intersection(&self, py: Python<'_>, other: &Self, budget: f64) -> PyResult<Self> {
        ask(py, budget, |budget| self.0.intersection(&other.0, budget)).map(Self)
    }

    fn union(&self, py: Python<'_>, other: &Self, budget: f64) -> PyResult<Self> {
        ask(py, budget, |budget| self.0.union(&other.0, budget)).map(Self)
    }

    fn difference(&self, py: Python<'_>, other: &Self, budget: f64) -> PyResult<Self> {
        ask(py, budget, |budget| self.0.difference(&other.0, budget)).map(Self)
    }

    fn concat(&self, py: Python<'_>, other: &Self, budget: f64) -> PyResult<Self> {
        ask(py, budget, |budget| self.0.concat(&other.0, budget)).map(Self)
    }

    fn star(&self, py: Python<'_>, budget: f64) -> PyResult<Self> {
        ask(py, budget, |budget| self.0.star(budget)).map(Self)
    }

    fn reverse(&self, py: Python<'_>, budget: f64) -> PyResult<Self> {
        ask(py, budget, |budget| self.0.reverse(budget)).map(Self)
    }

    fn complement(&self) -> Self {
        Self(!&self.0)
    }

    fn compare(&self, py: Python<'_>, other: &Self, budget: f64) -> PyResult<Verdict> {
        ask(py, budget, |budget| {
            let (left, right) = (Pattern::from(&self.0), Pattern::from(&other.0));
            verdict(&left.compare(&right, Scope::Whole, None, budget))
        })
    }

    fn contains(&self, string: &str) -> bool {
        self.0.contains(string)
    }

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn is_finite(&self) -> bool {
        self.0.is_finite()
    }

    /// The number of its strings, or of those of one length, in decimal. `None` is infinite.
    fn count(
        &self,
        py: Python<'_>,
        length: Option<usize>,
        budget: f64,
    ) -> PyResult<Option<String>> {
        ask(py, budget, |budget| {
            let count = match length {
                Some(length) => self.0.count_of_length(length, budget)?,
                None => self.0.count(budget)?,
            };
            Ok((!count.is_infinite()).then(|| count.to_string()))
        })
    }

    fn strings(&self, py: Python<'_>, budget: f64) -> PyResult<Strings> {
        let speller = ask(py, budget, |budget| Pattern::from(&self.0).speller(None, budget))?;
        Ok(Strings(std::sync::Mutex::new(speller.ordered(None))))
    }

    /// A pattern for it in the standard syntax.
    fn to_pattern(&self, py: Python<'_>, budget: f64) -> PyResult<String> {
        ask(py, budget, |budget| self.0.to_pattern(budget))
    }

    fn to_svg(&self, py: Python<'_>) -> PyResult<String> {
        let drawn = py.detach(|| Automaton::from(&self.0).render(Format::Svg));
        drawn.map_err(|fault| PyValueError::new_err(fault.to_string()))
    }

    fn __hash__(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.0.hash(&mut hasher);
        hasher.finish()
    }
}

/// The strings of a language, the shorter first.
#[pyclass(module = "nerode._native", immutable_type)]
pub struct Strings(std::sync::Mutex<Ordered>);

#[pymethods]
impl Strings {
    fn __iter__(slf: Py<Self>) -> Py<Self> {
        slf
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<String>> {
        // `list` of an infinite language runs no Python code that would notice Ctrl-C.
        py.check_signals()?;
        let strings = self.0.get_mut().unwrap_or_else(std::sync::PoisonError::into_inner);
        patience::ask(py, || strings.next().transpose())
    }
}
