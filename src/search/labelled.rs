//! The matches of several patterns, each with the pattern that gave it.
//!
//! The spans are those of the patterns' alternation, found with all its shortcuts. The anchored
//! table then reads each match again, and its last report names the pattern.

use super::cursor::Cursor;
use super::searcher::Searcher;
use crate::dfa::Stops;
use crate::nfa::PatternId;
use crate::scan::{Input, Span};

/// The matches in a text that do not overlap, from left to right. On a tie the earlier pattern wins.
#[derive(Clone, Debug)]
pub struct Labelled<'s, 't> {
    searcher: &'s Searcher,
    input: Input<'t>,
    cursor: Cursor,
}

impl<'s, 't> Labelled<'s, 't> {
    /// The matches in `input`.
    pub fn new(searcher: &'s Searcher, input: Input<'t>) -> Self {
        Self { searcher, input, cursor: Cursor::new(searcher, &input) }
    }

    /// The pattern of the match that has read `span`.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn pattern_of(&mut self, span: Span) -> PatternId {
        if self.searcher.syntax().patterns.len() == 1 {
            return PatternId::new(0);
        }
        let role = self.searcher.anchored_role();
        self.cursor.with_machine(self.searcher, &self.input, |machine| {
            let mut run = machine.start(role, span.start);
            let step = machine.finish(&mut run, span.end, Stops::DEAD);
            machine.patterns(&run, step)[0]
        })
    }
}

impl Iterator for Labelled<'_, '_> {
    type Item = (PatternId, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let Self { searcher, input, .. } = *self;
        let span = self.cursor.next_read(searcher, &input)?;
        Some((self.pattern_of(span), self.cursor.reported(searcher, &input, span)))
    }
}
