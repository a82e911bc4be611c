//! The calls that find matches: one at a time, or all of them with a [`Cursor`].

use super::dispatch::Search;
use super::machine::Machine;
use super::opening::Opening;
use super::progress::{Marks, Position, Progress, boundary};
use super::searcher::Searcher;
use crate::scan::{Goal, Input, Slot, Span};

/// The most matches found ahead, so that the loops are seldom left.
const BATCH: usize = 64;

/// The matches that are found one by one before a batch is set up, as most texts have no more.
const SINGLES: u8 = 2;

impl Searcher {
    /// Whether there is a match.
    #[inline]
    pub fn is_match(&self, input: Input<'_>) -> bool {
        self.admits(&input) && self.has_match(&Input { goal: Goal::Any, ..input })
    }

    /// The first match.
    #[inline]
    pub fn find(&self, input: Input<'_>) -> Option<Span> {
        let span = if self.admits(&input) { self.first_match(&input)? } else { return None };
        Some(if self.facts.keeps {
            self.kept(input.text, span, &mut Marks::default())
        } else {
            span
        })
    }

    /// Finds the first match, and fills `slots`, two for each group, with its groups. If there is
    /// no match, `slots` may hold anything.
    #[inline]
    pub fn captures(&self, input: Input<'_>, slots: &mut [Slot]) -> bool {
        self.admits(&input) && self.first_groups(&input, slots)
    }

    /// All the matches that do not overlap.
    #[inline]
    pub fn spans<'s, 't>(&'s self, input: Input<'t>) -> Spans<'s, 't> {
        Spans { searcher: self, input, cursor: None }
    }

    /// Whether a match is possible, by a check of a few instructions.
    #[inline(always)]
    pub fn admits(&self, input: &Input<'_>) -> bool {
        self.precheck.admits(input)
    }

    fn has_match(&self, input: &Input<'_>) -> bool {
        match self.open(input, None) {
            Opening::From(next) | Opening::GaveUp(next) => self.go_on(input, next, None).is_some(),
            settled => matches!(settled, Opening::Match(..)),
        }
    }

    fn first_match(&self, input: &Input<'_>) -> Option<Span> {
        match self.open(input, None) {
            Opening::None => None,
            Opening::Match(span, _) => Some(span),
            Opening::From(next) | Opening::GaveUp(next) => self.go_on(input, next, None),
        }
    }

    fn first_groups(&self, input: &Input<'_>, slots: &mut [Slot]) -> bool {
        if !self.has_groups(slots) {
            return self.first_match(input).map(|span| enclose(span, slots)).is_some();
        }
        match self.open_with_groups(input, slots) {
            Opening::From(next) | Opening::GaveUp(next) => {
                self.go_on(input, next, Some(slots)).is_some()
            }
            settled => matches!(settled, Opening::Match(..)),
        }
    }

    #[inline(never)]
    fn open_with_groups(&self, input: &Input<'_>, slots: &mut [Slot]) -> Opening {
        self.open(input, Some(slots))
    }

    /// Whether the span that a match has read is not all that `slots` wants.
    #[inline(always)]
    fn has_groups(&self, slots: &[Slot]) -> bool {
        slots.len() > 2 || self.facts.keeps
    }

    /// The first match, given that none starts before `next`.
    #[inline(never)]
    fn go_on(&self, input: &Input<'_>, next: usize, slots: Option<&mut [Slot]>) -> Option<Span> {
        let mut progress = self.progress(input);
        progress.next = progress.next.max(next);
        self.single(input, &mut progress, slots)
    }

    /// The state of a search that has not begun.
    #[inline(always)]
    pub(super) fn progress(&self, input: &Input<'_>) -> Progress {
        let mut progress = Progress::new(input.start);
        progress.next = boundary(input.text, input.start, self.syntax().utf8);
        progress
    }

    /// All that the next match has read, with its groups in any `slots`.
    #[inline(always)]
    fn single(
        &self,
        input: &Input<'_>,
        progress: &mut Progress,
        slots: Option<&mut [Slot]>,
    ) -> Option<Span> {
        let mut found = [Span::default()];
        let mut search = Search::new(self, *input, progress, &mut found);
        let span = (search.run() > 0).then(|| search.spans[0])?;
        if let Some(slots) = slots {
            search.machine().fill_groups(span, slots);
        }
        Some(span)
    }

    /// What a match that has read `span` reports. A `\K` moves its start.
    #[cold]
    pub(super) fn kept(&self, text: &[u8], span: Span, marks: &mut Marks) -> Span {
        let mut slots = vec![Slot::NONE; 2 * self.syntax().groups().count()];
        self.with_machine(text, marks, |machine| machine.fill_groups(span, &mut slots));
        Span { start: slots[0].get().unwrap_or(span.start), ..span }
    }

    /// Runs `job` on a machine that has the `marks` of a run of searches.
    #[inline(always)]
    pub(super) fn with_machine<T>(
        &self,
        text: &[u8],
        marks: &mut Marks,
        job: impl FnOnce(&mut Machine<'_>) -> T,
    ) -> T {
        let mut machine = Machine::new(self.program(), text);
        let asks = machine.program.asks();
        asks.then(|| std::mem::swap(&mut machine.marks, marks));
        let done = job(&mut machine);
        asks.then(|| std::mem::swap(&mut machine.marks, marks));
        done
    }
}

/// Sets the slots of a pattern with no groups.
#[inline(always)]
fn enclose(span: Span, slots: &mut [Slot]) {
    slots.copy_from_slice(&[Slot::new(span.start), Slot::new(span.end)]);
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
        let mut progress = searcher.progress(input);
        if !searcher.admits(input) {
            progress.next = usize::MAX;
        }
        Self { progress, singles: SINGLES, opens: true, batch: None }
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
        Some(if searcher.facts.keeps {
            searcher.kept(input.text, span, &mut self.progress.marks)
        } else {
            span
        })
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
            let opened = self.open(searcher, input, |input| searcher.open(input, None));
            return opened.unwrap_or_else(|| searcher.single(input, &mut self.progress, None));
        }
        self.refill(searcher, input);
        self.waiting()
    }

    /// The next match or the lack of one, if an opening settles that. Openings keep no count of what
    /// they read, so there are no more after one that has read much in vain.
    #[inline(always)]
    fn open(
        &mut self,
        searcher: &Searcher,
        input: &Input<'_>,
        open: impl FnOnce(&Input<'_>) -> Opening,
    ) -> Option<Option<Span>> {
        let Progress { position, next, .. } = &mut self.progress;
        (self.opens && !input.anchored && (*next == 0 || !searcher.facts.at_start)).then_some(())?;
        match open(&Input { start: *next, ..*input }) {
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
        if !searcher.has_groups(slots) {
            return self.next_read(searcher, input).map(|span| enclose(span, slots)).is_some();
        }
        // Where matches are dense, the pass that finds the groups should find the match too.
        let is_dense = || searcher.monitor.plan(false).is_some_and(|(_, plan)| plan.is_dense);
        if self.opens
            && self.progress.next <= input.end
            && self.batch.as_ref().is_none_or(|batch| batch.next == batch.count)
            && (self.singles > 0 || is_dense())
        {
            let is_single = self.singles > 0;
            self.singles -= u8::from(is_single);
            match self.open(searcher, input, |input| searcher.open_with_groups(input, slots)) {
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
        if cursor.is_none() && searcher.admits(input) {
            *cursor = Some(Cursor::new(searcher, input));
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
        if !searcher.admits(&input) {
            return so_far;
        }
        let mut cursor = cursor.unwrap_or_else(|| Cursor::new(searcher, &input));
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
