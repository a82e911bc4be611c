//! The calls that find all the matches, with a [`Cursor`].

use super::dispatch::Search;
use super::opening::{Opening, Sighting};
use super::plan::Call;
use super::progress::{Position, Progress, boundary};
use super::searcher::Searcher;
use super::single::set_span;
use crate::scan::{Input, Slot, Span};

/// The most matches found ahead, so that the loops are seldom left.
const BATCH: usize = 64;

/// The matches that are found one by one before a batch is set up, as most texts have no more.
const SINGLES: u8 = 2;
const SINGLES_IN_A_LINE: u8 = 8;

impl Searcher {
    /// All the matches that do not overlap.
    #[inline]
    pub fn spans<'s, 't>(&'s self, input: Input<'t>) -> Spans<'s, 't> {
        Spans { searcher: self, input, cursor: None }
    }
}

/// A run of searches for the matches that do not overlap, from left to right. It borrows nothing,
/// and every call must be given the searcher and the input that it was made with.
#[derive(Clone, Debug)]
pub struct Cursor {
    pub(super) progress: Progress,
    singles: u8,
    /// Searches may still be [opened](Searcher::open).
    opens: bool,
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
        let mut cursor = Self::admitted(searcher, input);
        if !searcher.precheck.admits(input) {
            cursor.progress.next = usize::MAX;
        }
        cursor
    }

    /// The same for an input that has passed the precheck.
    #[inline]
    fn admitted(searcher: &Searcher, input: &Input<'_>) -> Self {
        let call = Call::for_all(input.end - input.start);
        let singles = if call == Call::All { SINGLES } else { SINGLES_IN_A_LINE };
        Self { progress: searcher.progress(input, call), singles, opens: true, batch: None }
    }

    /// Notes that a match has ended where the run starts, so that an empty one there does not count.
    pub fn follow_match(&mut self) {
        self.progress.position.last_end = Slot::new(self.progress.position.at);
    }

    /// The next match.
    #[inline(always)]
    pub fn next(&mut self, searcher: &Searcher, input: &Input<'_>) -> Option<Span> {
        self.waiting().or_else(|| self.search_reported(searcher, input))
    }

    /// A pattern with a `\K` never has matches waiting.
    #[inline(never)]
    fn search_reported(&mut self, searcher: &Searcher, input: &Input<'_>) -> Option<Span> {
        let span = self.search(searcher, input)?;
        Some(searcher.reported(input.text, span, &mut self.progress.marks))
    }

    /// All that the next match has read.
    #[inline(always)]
    pub(super) fn next_read(&mut self, searcher: &Searcher, input: &Input<'_>) -> Option<Span> {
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
            let open = |input: &Input<'_>, sighting| searcher.open_apart(input, sighting);
            let opened = self.open(searcher, (input, self.progress.call), open);
            return opened.unwrap_or_else(|| searcher.single(input, &mut self.progress, None));
        }
        self.refill(searcher, input);
        self.waiting()
    }

    /// The next match or the lack of one, if an opening settles that. Openings keep no count of what
    /// they read, so there are no more after one that has read much in vain.
    #[inline(always)]
    fn open<'s>(
        &mut self,
        searcher: &'s Searcher,
        (input, call): (&Input<'_>, Call),
        open: impl FnOnce(&Input<'_>, Sighting<'s>) -> Opening,
    ) -> Option<Option<Span>> {
        let Progress { position, next, .. } = &mut self.progress;
        (self.opens && !input.anchored && (*next == 0 || !searcher.facts.at_start)).then_some(())?;
        let rest = Input { start: *next, ..*input };
        match searcher.sight(&rest, call).map_or(Opening::None, |sighting| open(&rest, sighting)) {
            Opening::None => {
                *next = usize::MAX;
                Some(None)
            }
            Opening::Match(span, read) => {
                let counts = position.accept(span, input.text, searcher.syntax().utf8);
                (*next, self.opens) = (position.at, read - span.end <= searcher.waste_rate());
                counts.then_some(Some(span))
            }
            opening @ (Opening::From(at) | Opening::GaveUp(at)) => {
                (*next, self.opens) = (at, matches!(opening, Opening::From(_)));
                None
            }
        }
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
        match searcher.has_groups(slots) {
            true => self.next_groups(searcher, input, slots),
            false => self.next_read(searcher, input).map(|span| set_span(span, slots)).is_some(),
        }
    }

    #[inline(never)]
    fn next_groups(&mut self, searcher: &Searcher, input: &Input<'_>, slots: &mut [Slot]) -> bool {
        // Where matches are dense, the pass that finds the groups should find the match too.
        let is_dense = || searcher.monitor.plan(Call::All).is_some_and(|plan| plan.is_dense);
        if self.opens
            && self.progress.next <= input.end
            && self.batch.as_ref().is_none_or(|batch| batch.next == batch.count)
            && (self.singles > 0 || is_dense())
        {
            let is_single = self.singles > 0;
            self.singles -= u8::from(is_single);
            let call = if is_single { self.progress.call } else { Call::Next };
            let open = |input: &Input<'_>, seen| searcher.open_with_groups(input, seen, slots);
            match self.open(searcher, (input, call), open) {
                Some(found) => return found.is_some(),
                None if is_single => {
                    return searcher.single(input, &mut self.progress, Some(slots)).is_some();
                }
                None => {}
            }
        }
        let Some(span) = self.next_read(searcher, input) else { return false };
        let marks = &mut self.progress.marks;
        searcher.with_machine(input.text, marks, |machine| machine.fill_groups(span, slots));
        true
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
    /// It is set up when first needed, and never for an input that the precheck rules out.
    cursor: Option<Cursor>,
}

impl Spans<'_, '_> {
    /// Runs `job` on the cursor, unless there can be no match.
    #[inline(always)]
    fn with_cursor<T>(
        &mut self,
        job: impl FnOnce(&mut Cursor, &Searcher, &Input<'_>) -> T,
    ) -> Option<T> {
        let Self { searcher, input, cursor } = self;
        if cursor.is_none() && searcher.precheck.admits(input) {
            *cursor = Some(Cursor::admitted(searcher, input));
        }
        Some(job(cursor.as_mut()?, searcher, input))
    }

    /// As [`Cursor::seek`].
    #[inline]
    pub fn seek(&mut self, at: usize) {
        self.with_cursor(|cursor, searcher, input| cursor.seek(searcher, input, at));
    }

    /// As [`Cursor::next_captures`].
    #[inline]
    pub fn next_captures(&mut self, slots: &mut [Slot]) -> bool {
        self.with_cursor(|cursor, searcher, input| cursor.next_captures(searcher, input, slots))
            .unwrap_or(false)
    }
}

impl Iterator for Spans<'_, '_> {
    type Item = Span;

    #[inline]
    fn next(&mut self) -> Option<Span> {
        self.with_cursor(Cursor::next)?
    }

    #[inline]
    fn fold<B, F: FnMut(B, Span) -> B>(self, mut so_far: B, mut f: F) -> B {
        let Self { searcher, input, cursor } = self;
        if !searcher.precheck.admits(&input) {
            return so_far;
        }
        let mut cursor = cursor.unwrap_or_else(|| Cursor::admitted(searcher, &input));
        while let Some(first) = cursor.next(searcher, &input) {
            so_far = f(so_far, first);
            if let Some(Batch { spans, next, count }) = cursor.batch.as_deref_mut() {
                so_far = spans[std::mem::replace(next, *count)..*count]
                    .iter()
                    .copied()
                    .fold(so_far, &mut f);
            }
        }
        so_far
    }
}

impl std::iter::FusedIterator for Spans<'_, '_> {}
