//! Successive matches. The first are searched for one by one, as most texts have no more, and only
//! then is a cursor set up.

use super::Searcher;
use super::batches::Batches;
use super::cursor::Cursor;
use crate::scan::{Slot, Span};

/// How many searches are made without a cursor.
const SINGLES: u8 = 2;

/// The matches in a text that do not overlap, from left to right.
#[derive(Clone, Debug)]
pub struct Spans<'s, 't> {
    searcher: &'s Searcher,
    text: &'t [u8],
    /// Until there are batches: where to search from, unless there are no more matches.
    at: Option<usize>,
    /// A match has ended at `at`.
    is_after_match: bool,
    singles: u8,
    batches: Option<Box<Batches<'s, 't>>>,
}

/// How the next match is to be found.
enum Next<'a, 's, 't> {
    Never,
    From(usize),
    In(&'a mut Batches<'s, 't>),
}

impl<'s, 't> Spans<'s, 't> {
    #[inline]
    pub(super) fn new(searcher: &'s Searcher, text: &'t [u8], at: usize) -> Self {
        Self {
            searcher,
            text,
            at: Some(at),
            is_after_match: false,
            singles: SINGLES,
            batches: None,
        }
    }

    /// Goes on as if the search had started at `at`, which must not be before the end of the last
    /// match given.
    #[inline]
    pub fn seek(&mut self, at: usize) {
        match &mut self.batches {
            Some(batches) => batches.seek(at),
            None => {
                (self.at, self.is_after_match) =
                    (Some(at).filter(|&at| at <= self.text.len()), false)
            }
        }
    }

    /// Finds the next match, and fills `slots`, two for each group, with its groups.
    #[inline]
    pub fn next_captures(&mut self, slots: &mut [Slot]) -> bool {
        let (searcher, text) = (self.searcher, self.text);
        match self.way() {
            Next::Never => false,
            Next::In(batches) => batches.next_captures(slots),
            Next::From(at) => {
                let found = searcher.captures(text, at, slots);
                self.at = slots[1].get().filter(|_| found);
                found
            }
        }
    }

    /// The next few matches. There are none only when all have been given.
    #[inline]
    pub fn next_batch(&mut self) -> &[Span] {
        self.singles = 0;
        match self.way() {
            Next::In(batches) => batches.next_batch(),
            Next::Never | Next::From(_) => &[],
        }
    }

    #[inline(always)]
    fn way(&mut self) -> Next<'_, 's, 't> {
        if self.batches.is_none() {
            let gate = &self.searcher.gate;
            let Some(at) = self.at.filter(|&at| gate.admits(self.text, at)) else {
                return Next::Never;
            };
            // A single search does not know to skip an empty match that touches the last.
            if self.singles > 0 && !(self.is_after_match && gate.admits_empty()) {
                (self.singles, self.is_after_match) = (self.singles - 1, true);
                return Next::From(at);
            }
            self.start_batches(at);
        }
        self.batches.as_deref_mut().map_or(Next::Never, Next::In)
    }

    #[inline(never)]
    fn start_batches(&mut self, at: usize) {
        let mut cursor =
            Cursor::new(self.searcher, self.searcher.plan(self.text, at), self.text, at);
        if self.is_after_match {
            cursor.follow_match();
        }
        self.batches = Some(Box::new(Batches::new(cursor)));
    }

    fn search(&mut self) -> Option<Span> {
        let (searcher, text) = (self.searcher, self.text);
        match self.way() {
            Next::Never => None,
            Next::In(batches) => batches.next(),
            Next::From(at) => {
                let found = searcher.find(text, at);
                self.at = found.map(|span| span.end);
                found
            }
        }
    }
}

impl Iterator for Spans<'_, '_> {
    type Item = Span;

    #[inline]
    fn next(&mut self) -> Option<Span> {
        self.batches.as_mut().and_then(|batches| batches.waiting()).or_else(|| self.search())
    }
}

impl std::iter::FusedIterator for Spans<'_, '_> {}
