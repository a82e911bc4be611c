//! `compare`, `examples`, `lint` and `translate`, as plain tuples for the Python half to dress.

use nerode::internals::SyntaxOptions;
use nerode::internals::language::{Evidence, Linter, Matching, Pattern};
use nerode::language::{Budget, Error, Scope};
use nerode::translate::Translator;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::patience;
use crate::notation::{self, Source};

/// The relation, and the strings that only the left has, that only the right has, and that both have.
pub type Verdict = (String, [Option<String>; 3]);

/// What every question is asked with.
pub struct Terms {
    pub scope: Scope,
    alphabet: Option<String>,
    pub budget: Budget,
}

impl FromPyObject<'_, '_> for Terms {
    type Error = PyErr;

    fn extract(tuple: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let (is_search, alphabet, factor) = tuple.extract()?;
        let scope = if is_search { Scope::Search } else { Scope::Whole };
        Ok(Self { scope, alphabet, budget: patience::budget(factor)? })
    }
}

/// A pattern that is ready to be read without the GIL.
pub struct Operand(String, SyntaxOptions);

impl FromPyObject<'_, '_> for Operand {
    type Error = PyErr;

    fn extract(tuple: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let source: Source = tuple.extract()?;
        let options = source.options(true)?;
        Ok(Self(source.text, options))
    }
}

impl Terms {
    pub fn alphabet(&self) -> Option<&str> {
        self.alphabet.as_deref()
    }

    pub fn read(&self, Operand(text, options): &Operand) -> Result<Pattern, Error> {
        Pattern::check_length(text.len(), self.budget)?;
        Pattern::read(text, options, self.alphabet(), self.budget)
    }
}

pub fn verdict(evidence: &Evidence) -> Result<Verdict, Error> {
    let relation = evidence.relation().ok_or(Error::OverBudget)?;
    Ok((relation.to_string(), evidence.witnesses().map(|witness| witness.map(str::to_owned))))
}

#[pyfunction]
pub fn compare(py: Python<'_>, left: Operand, right: Operand, terms: Terms) -> PyResult<Verdict> {
    patience::ask(py, || {
        let (left, right) = (terms.read(&left)?, terms.read(&right)?);
        let budget = right.rest_of(left.rest_of(terms.budget));
        verdict(&left.compare(&right, terms.scope, terms.alphabet(), budget))
    })
}

/// `choice` is the kind of strings, whether they are rejected ones, their length, and the seed.
#[pyfunction]
pub fn examples(
    py: Python<'_>,
    pattern: Operand,
    count: usize,
    choice: (String, bool, Option<usize>, u64),
    terms: Terms,
) -> PyResult<Vec<String>> {
    let (kind, rejected, length, seed) = choice;
    patience::ask(py, || {
        let pattern = terms.read(&pattern)?;
        let (scope, alphabet, budget) =
            (terms.scope, terms.alphabet(), pattern.rest_of(terms.budget));
        let speller = || pattern.speller_in(scope, alphabet, budget);
        let strings: Box<dyn Iterator<Item = Result<String, Error>>> = match &*kind {
            "edges" => Box::new(pattern.edges(scope, rejected, alphabet, budget)),
            _ if rejected => Box::new(speller()?.near_misses(seed, length)),
            "random" => Box::new(speller()?.random(seed, length)),
            _ => Box::new(speller()?.ordered(length)),
        };
        strings.take(count).take_while(|_| !patience::is_interrupted()).collect()
    })
}

/// The rule, the kind of fault, the rules involved, and the text before an example with the example.
type Fault = (usize, &'static str, Vec<usize>, Option<(String, String)>);

#[pyfunction]
pub fn lint(
    py: Python<'_>,
    rules: Vec<Operand>,
    mode: &str,
    overlaps: bool,
    terms: Terms,
) -> PyResult<Vec<Fault>> {
    let matching = match mode {
        "fullmatch" => Matching::Whole,
        "search" => Matching::Search,
        "match" => Matching::Prefix,
        _ => return Err(PyValueError::new_err(format!("unknown mode {mode:?}"))),
    };
    patience::ask(py, || {
        let (mut patterns, mut memory) = (Vec::new(), 0);
        for rule in rules.iter().take_while(|_| !patience::is_interrupted()) {
            let pattern = terms.read(rule)?;
            memory += pattern.memory();
            Pattern::check_memory(memory, terms.budget)?;
            patterns.push(pattern);
        }
        let linter = Linter::new(&patterns, matching, overlaps, terms.alphabet(), terms.budget)?;
        let judged = linter.take_while(|_| !patience::is_interrupted()).enumerate();
        let faults = judged.flat_map(|(rule, findings)| {
            findings.into_iter().map(move |finding| {
                let example = finding.example.map(|example| (example.before, example.text));
                (rule, finding.kind.name(), finding.by, example)
            })
        });
        Ok(faults.collect())
    })
}

/// The pattern, its flags, what was proved of it, and the names that its groups have lost.
#[pyfunction]
pub fn translate(
    py: Python<'_>,
    source: Source,
    to: &str,
    budget: f64,
) -> PyResult<(String, String, String, Vec<String>)> {
    source.options(true)?;
    let translator = Translator::new(source.dialect, notation::dialect(to)?);
    let translator = translator.flags(&source.letters).budget(patience::budget(budget)?);
    let made = patience::ask(py, || translator.translate(&source.text))?;
    Ok((made.pattern, made.flags, made.fidelity.to_string(), made.lost_names))
}
