//! The matches of several patterns, each with the pattern that gave it.
//!
//! The spans are those of the patterns' alternation, found with all its shortcuts. The anchored
//! table then reads each match again, and its last report names the pattern.

use super::cursor::Cursor;
use super::machine::Machine;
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
    fn pattern_of(&mut self, span: Span) -> PatternId {
        if self.searcher.syntax().patterns.len() == 1 {
            return PatternId::new(0);
        }
        let mut machine = Machine::new(self.searcher.program(), self.input.text);
        std::mem::swap(&mut machine.marks, &mut self.cursor.progress.marks);
        let mut run = machine.start(self.searcher.anchored_role(), span.start);
        let step = machine.finish(&mut run, span.end, Stops::DEAD);
        let pattern = machine.patterns(&run, step)[0];
        self.cursor.progress.marks = machine.marks;
        pattern
    }
}

impl Iterator for Labelled<'_, '_> {
    type Item = (PatternId, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (read, reported) = match self.searcher.facts.keeps {
            true => self.searcher.next_kept(&self.input, &mut self.cursor.progress)?,
            false => self.cursor.next(self.searcher, &self.input).map(|span| (span, span))?,
        };
        Some((self.pattern_of(read), reported))
    }
}
