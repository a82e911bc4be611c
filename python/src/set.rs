//! Many patterns, searched for in one pass. `RegexSet` wraps this.

use nerode::internals::{Input, SearchOptions, Searcher, Syntax};
use pyo3::prelude::*;
use smallvec::{SmallVec, smallvec};

use crate::engine::search_options;
use crate::errors;
use crate::notation::Source;
use crate::text::{LONG, Prepared, Subject, detach_if};

/// A thousand patterns together visit far more states than one does, and a program has few sets.
const DFA_SIZE_LIMIT: usize = 64 << 20;

#[pyclass(module = "nerode._native", frozen, immutable_type)]
pub struct Set {
    searcher: Searcher,
    /// An empty set takes either kind of text.
    is_str: Option<bool>,
}

impl Set {
    #[inline(always)]
    fn ask<T: Send>(
        &self,
        (string, pos, endpos): (&Bound<'_, PyAny>, isize, isize),
        question: impl Send + FnOnce(Input<'_>) -> T,
    ) -> PyResult<Option<T>> {
        let mut export = None;
        let Some(is_str) = self.is_str else {
            return Subject::new(string, &mut export).map(|_| None);
        };
        let subject = Subject::of_kind(string, &mut export, is_str)?;
        let range = subject.clamp(pos, endpos);
        if range.start > range.end {
            return Ok(None);
        }
        let mut prepared = Prepared::InPlace;
        prepared.prepare(&subject)?;
        let text = prepared.text(&subject, &range);
        let input = self.searcher.input(text.bytes, text.start.bytes);
        Ok(Some(detach_if(string.py(), range.len() >= LONG, || question(input))))
    }
}

#[pymethods]
impl Set {
    #[new]
    fn new(py: Python<'_>, sources: Vec<Source>, is_str: bool) -> PyResult<Self> {
        py.detach(|| {
            let mut syntax = Syntax::new(&Default::default());
            syntax.utf8 = is_str;
            for source in &sources {
                let expr = syntax.read(&source.text, &source.search_options(is_str)?);
                syntax.patterns.push(expr.map_err(errors::syntax)?);
            }
            let options = SearchOptions { dfa_size_limit: DFA_SIZE_LIMIT, ..search_options() };
            let searcher = Searcher::new(syntax, &options).map_err(errors::not_linear)?;
            Ok(Self { searcher, is_str: (!sources.is_empty()).then_some(is_str) })
        })
    }

    fn is_match(&self, string: &Bound<'_, PyAny>, pos: isize, endpos: isize) -> PyResult<bool> {
        Ok(self.ask((string, pos, endpos), |input| self.searcher.is_match(input))? == Some(true))
    }

    fn matches(
        &self,
        string: &Bound<'_, PyAny>,
        pos: isize,
        endpos: isize,
    ) -> PyResult<Vec<usize>> {
        let words = self.searcher.syntax().patterns.len().div_ceil(64);
        let mut bits: SmallVec<[u64; 32]> = smallvec![0; words];
        self.ask((string, pos, endpos), |input| self.searcher.matching_patterns(input, &mut bits))?;
        let mut indexes = Vec::new();
        for (place, mut word) in bits.into_iter().enumerate() {
            while word != 0 {
                indexes.push(64 * place + word.trailing_zeros() as usize);
                word &= word - 1;
            }
        }
        Ok(indexes)
    }
}
