//! The matches of several patterns, each with the pattern that gave it.
//!
//! The spans are those of the patterns' alternation, found with all its shortcuts. The anchored
//! table then reads each match again, and its last report names the pattern.

use super::spare::Spare;
use super::{Role, Searcher, Span, Spans};
use crate::nfa::PatternId;

/// The matches in a text that do not overlap, from left to right. On a tie the earlier pattern wins.
#[derive(Clone, Debug)]
pub struct Labelled<'s, 't> {
    searcher: &'s Searcher,
    text: &'t [u8],
    spans: Spans<'s, 't>,
    spare: Spare,
}

impl<'s, 't> Labelled<'s, 't> {
    /// The matches in `text`, from `at` on.
    pub fn new(searcher: &'s Searcher, text: &'t [u8], at: usize) -> Self {
        Self { searcher, text, spans: searcher.spans_at(text, at), spare: Spare::default() }
    }

    fn pattern_of(&mut self, span: Span) -> PatternId {
        let Self { searcher, text, .. } = *self;
        if searcher.syntax().patterns.len() == 1 {
            return PatternId::new(0);
        }
        self.spare.back_up(searcher, Role::Anchored, |machine| {
            let mut pattern = PatternId::new(0);
            machine.forward(searcher.program().decoder(), text, span.start, |step| {
                if step.entry.is_match() {
                    pattern = step.patterns()[0];
                }
                step.at >= span.end
            })?;
            Ok(pattern)
        })
    }
}

impl Iterator for Labelled<'_, '_> {
    type Item = (PatternId, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.spans.next().map(|span| (self.pattern_of(span), span))
    }
}
