//! The calls that find matches: one at a time, or all of them with a [`Cursor`].

use smallvec::{SmallVec, smallvec};

use super::dispatch::Search;
use super::machine::Machine;
use super::opening::Opening;
use super::plan::Strategy;
use super::progress::{Position, Progress, boundary};
use super::searcher::Searcher;
use crate::scan::{Goal, Input, Slot, Span};

/// The most matches found ahead, so that the loops are seldom left.
const BATCH: usize = 32;

/// The matches that are found one by one before a batch is set up, as most texts have no more.
const SINGLES: u8 = 2;

impl Searcher {
    /// Whether there is a match.
    #[inline]
    pub fn is_match(&self, input: Input<'_>) -> bool {
        self.precheck.admits(&input) && self.has_match(&Input { goal: Goal::Any, ..input })
    }

    /// The first match.
    #[inline]
    pub fn find(&self, input: Input<'_>) -> Option<Span> {
        if self.precheck.admits(&input) { self.first_match(&input) } else { None }
    }

    /// Finds the first match, and fills `slots`, two for each group, with its groups. If there is
    /// no match, `slots` may hold anything.
    #[inline]
    pub fn captures(&self, input: Input<'_>, slots: &mut [Slot]) -> bool {
        self.precheck.admits(&input) && self.first_groups(&input, slots)
    }

    /// All the matches that do not overlap.
    #[inline]
    pub fn spans<'s, 't>(&'s self, input: Input<'t>) -> Spans<'s, 't> {
        Spans { searcher: self, input, cursor: Cursor::new(self, &input) }
    }

    fn has_match(&self, input: &Input<'_>) -> bool {
        match self.open(input, true) {
            Opening::From(next) => self.go_on(input, next, None).is_some(),
            settled => matches!(settled, Opening::Match(_)),
        }
    }

    fn first_match(&self, input: &Input<'_>) -> Option<Span> {
        match self.open(input, !self.facts.keeps) {
            Opening::None => None,
            Opening::Match(span) => Some(span),
            Opening::From(next) => self.go_on(input, next, None),
        }
    }

    fn first_groups(&self, input: &Input<'_>, slots: &mut [Slot]) -> bool {
        match self.open(input, slots.len() == 2 && !self.facts.keeps) {
            Opening::None => false,
            Opening::Match(span) => {
                slots.copy_from_slice(&[Slot::new(span.start), Slot::new(span.end)]);
                true
            }
            Opening::From(next) => self.go_on(input, next, Some(slots)).is_some(),
        }
    }

    /// The first match, given that none starts before `next`.
    #[inline(never)]
    fn go_on(&self, input: &Input<'_>, next: usize, slots: Option<&mut [Slot]>) -> Option<Span> {
        let mut progress = self.progress(input);
        progress.next = progress.next.max(next);
        match slots {
            Some(slots) => self.next_groups(input, &mut progress, slots),
            None => self.next_match(input, &mut progress),
        }
    }

    /// The state of a search that has not begun.
    #[inline(always)]
    pub(super) fn progress(&self, input: &Input<'_>) -> Progress {
        let mut progress = Progress::new(input.start);
        progress.next = boundary(input.text, input.start, self.syntax().utf8);
        progress
    }

    /// All that the next match has read. With a `\K`, that is more than it reports.
    fn single(
        &self,
        input: &Input<'_>,
        progress: &mut Progress,
        slots: Option<&mut [Slot]>,
    ) -> Option<Span> {
        let mut found = [Span::default()];
        let count = {
            let mut search = Search::new(self, *input, progress, &mut found);
            search.slots = slots.map(|slots| &mut *slots);
            search.run()
        };
        (count > 0).then_some(found[0])
    }

    #[inline(always)]
    fn next_match(&self, input: &Input<'_>, progress: &mut Progress) -> Option<Span> {
        match self.facts.keeps && input.goal != Goal::Any {
            false => self.single(input, progress, None),
            true => self.next_kept(input, progress).map(|(_, kept)| kept),
        }
    }

    /// All that the next match has read, and what it reports.
    #[inline(never)]
    pub(super) fn next_kept(
        &self,
        input: &Input<'_>,
        progress: &mut Progress,
    ) -> Option<(Span, Span)> {
        let count = if self.facts.keeps { self.syntax().groups().count() } else { 1 };
        let mut slots: SmallVec<[Slot; 16]> = smallvec![Slot::NONE; 2 * count];
        let span = self.next_groups(input, progress, &mut slots)?;
        Some((span, Span { start: slots[0].get()?, ..span }))
    }

    #[inline(always)]
    fn next_groups(
        &self,
        input: &Input<'_>,
        progress: &mut Progress,
        slots: &mut [Slot],
    ) -> Option<Span> {
        if slots.len() > 2 || self.facts.keeps {
            return self.single(input, progress, Some(slots));
        }
        let span = self.single(input, progress, None)?;
        slots.copy_from_slice(&[Slot::new(span.start), Slot::new(span.end)]);
        Some(span)
    }
}

/// A run of searches for the matches that do not overlap, from left to right. It borrows nothing,
/// and every call must be given the searcher and the input that it was made with.
#[derive(Clone, Debug)]
pub struct Cursor {
    pub(super) progress: Progress,
    singles: u8,
    batch: Option<Box<Batch>>,
}

/// Matches that have been found ahead. Those from `next` up to `count` are still to be given.
#[derive(Clone, Debug)]
struct Batch {
    spans: [Span; BATCH],
    next: usize,
    count: usize,
}

impl Cursor {
    /// A run that has not begun.
    #[inline]
    pub fn new(searcher: &Searcher, input: &Input<'_>) -> Self {
        let mut progress = searcher.progress(input);
        if !searcher.precheck.admits(input) {
            progress.next = usize::MAX;
        }
        Self { progress, singles: SINGLES, batch: None }
    }

    /// Notes that a match has ended where the run starts, so that an empty one there does not count.
    pub fn follow_match(&mut self) {
        self.progress.position.last_end = Slot::new(self.progress.position.at);
    }

    /// The next match.
    #[inline(always)]
    pub fn next(&mut self, searcher: &Searcher, input: &Input<'_>) -> Option<Span> {
        self.waiting().or_else(|| self.search(searcher, input))
    }

    #[inline(always)]
    fn waiting(&mut self) -> Option<Span> {
        let batch = self.batch.as_deref_mut().filter(|batch| batch.next < batch.count)?;
        batch.next += 1;
        Some(batch.spans[(batch.next - 1) % BATCH])
    }

    #[inline(never)]
    fn search(&mut self, searcher: &Searcher, input: &Input<'_>) -> Option<Span> {
        if self.progress.next > input.end {
            return None;
        }
        if self.singles > 0 || searcher.facts.keeps {
            self.singles = self.singles.saturating_sub(1);
            return searcher.next_match(input, &mut self.progress);
        }
        self.refill(searcher, input);
        self.waiting()
    }

    /// Batches start small, so that asking for a few matches stays cheap.
    fn refill(&mut self, searcher: &Searcher, input: &Input<'_>) -> &mut Batch {
        let empty = || Box::new(Batch { spans: [Span::default(); BATCH], next: 0, count: 0 });
        let batch = self.batch.get_or_insert_with(empty);
        let room = &mut batch.spans[..(4 * batch.count).clamp(1, BATCH)];
        let count = Search::new(searcher, *input, &mut self.progress, room).run();
        (batch.next, batch.count) = (0, count);
        batch
    }

    /// The next few matches of a pattern with no `\K`. There are none only when all have been given.
    pub(super) fn next_batch(&mut self, searcher: &Searcher, input: &Input<'_>) -> &[Span] {
        let batch = self.refill(searcher, input);
        batch.next = batch.count;
        &batch.spans[..batch.count]
    }

    /// Finds the next match, and fills `slots`, two for each group, with its groups.
    #[inline]
    pub fn next_captures(
        &mut self,
        searcher: &Searcher,
        input: &Input<'_>,
        slots: &mut [Slot],
    ) -> bool {
        let has_groups = slots.len() > 2 || searcher.facts.keeps;
        let span = match self.waiting() {
            Some(span) => span,
            None if self.progress.next > input.end => return false,
            None if has_groups && self.is_one_by_one(searcher, input) => {
                return searcher.next_groups(input, &mut self.progress, slots).is_some();
            }
            None => match self.search(searcher, input) {
                Some(span) => span,
                None => return false,
            },
        };
        if has_groups {
            let mut machine = Machine::new(searcher.program(), input.text);
            std::mem::swap(&mut machine.marks, &mut self.progress.marks);
            machine.fill_groups(span, slots);
            self.progress.marks = machine.marks;
        } else {
            slots.copy_from_slice(&[Slot::new(span.start), Slot::new(span.end)]);
        }
        true
    }

    /// Whether the pass that finds the groups should find the match too. Runs are found far faster.
    #[inline(always)]
    fn is_one_by_one(&self, searcher: &Searcher, input: &Input<'_>) -> bool {
        searcher.facts.keeps || searcher.plan(input).1.strategy != Strategy::Runs
    }

    /// Goes on as if the search had started at `at`, which must not be before the end of the last
    /// match given. What has been learnt of the text is kept.
    #[inline]
    pub fn seek(&mut self, searcher: &Searcher, input: &Input<'_>, at: usize) {
        let Position { at: reached, last_end } = self.progress.position;
        let may_be_empty = searcher.facts.min_length == 0;
        let mut must_rewind = reached > at || (may_be_empty && last_end == Slot::new(at));
        if let Some(batch) = &mut self.batch {
            let waiting = &batch.spans[batch.next..batch.count];
            batch.next += waiting.iter().take_while(|span| span.end < at).count();
            match batch.spans[..batch.count].get(batch.next) {
                // An empty match at `at` would have been skipped, had another ended there.
                Some(span) if span.start >= at && !may_be_empty => return,
                // Matches were found in vain, and those to come probably would be too.
                next if !waiting.is_empty() => {
                    must_rewind |= next.is_some();
                    (batch.next, batch.count) = (0, 0);
                }
                _ => {}
            }
        }
        let (progress, next) =
            (&mut self.progress, boundary(input.text, at, searcher.syntax().utf8));
        progress.position = Position { at, last_end: Slot::NONE };
        if must_rewind || input.anchored {
            progress.forget_candidates();
            progress.next = next;
        } else {
            progress.next = progress.next.max(next);
        }
    }
}

/// A cursor, with its searcher and its input.
#[derive(Clone, Debug)]
pub struct Spans<'s, 't> {
    searcher: &'s Searcher,
    input: Input<'t>,
    cursor: Cursor,
}

impl Spans<'_, '_> {
    /// As [`Cursor::seek`].
    #[inline]
    pub fn seek(&mut self, at: usize) {
        self.cursor.seek(self.searcher, &self.input, at);
    }

    /// As [`Cursor::next_captures`].
    #[inline]
    pub fn next_captures(&mut self, slots: &mut [Slot]) -> bool {
        self.cursor.next_captures(self.searcher, &self.input, slots)
    }
}

impl Iterator for Spans<'_, '_> {
    type Item = Span;

    #[inline]
    fn next(&mut self) -> Option<Span> {
        self.cursor.next(self.searcher, &self.input)
    }
}

impl std::iter::FusedIterator for Spans<'_, '_> {}
