//! The calls that find all the matches, with a [`Cursor`].

use super::dispatch::Search;
use super::machine::Machine;
use super::opening::{Opening, Sighting};
use super::progress::{Position, Progress, boundary};
use super::searcher::Searcher;
use super::single::set_span;
use crate::plan::Call;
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
        Spans { searcher: self, input, cursor: Cursor::new(self, &input) }
    }
}

/// A run of searches for the matches that do not overlap, from left to right. It borrows nothing,
/// and every call must be given the searcher and the input that it was made with.
#[derive(Clone, Debug)]
pub struct Cursor {
    position: Position,
    /// No further match starts before here. It is past the input's end once there are none.
    next: usize,
    /// The matches that have been sought one by one.
    singles: u8,
    /// Searches may still be [opened](super::opening).
    opens: bool,
    /// A run that openings settle needs none.
    state: Option<Box<State>>,
}

/// What the dispatch keeps, and the matches that it has found ahead. Those from `given` up to
/// `count` are waiting.
#[derive(Clone, Debug)]
struct State {
    progress: Progress,
    spans: [Span; BATCH],
    given: usize,
    count: usize,
}

/// Most cursors have no state. Left to itself, the compiler makes even them call a long function.
impl Drop for Cursor {
    #[inline(always)]
    fn drop(&mut self) {
        #[inline(never)]
        fn free(_: Box<State>) {}
        if let Some(state) = self.state.take() {
            free(state);
        }
    }
}

impl Cursor {
    /// The most matches that can be waiting.
    pub const BATCH: usize = BATCH;

    /// A run that has not begun.
    #[inline(always)]
    pub fn new(searcher: &Searcher, input: &Input<'_>) -> Self {
        let next = if searcher.precheck.admits(input) { input.start } else { usize::MAX };
        let position = Position { at: input.start, last_end: Slot::NONE };
        Self { position, next, singles: 0, opens: true, state: None }
    }

    /// The next match.
    #[inline(always)]
    pub fn next(&mut self, searcher: &Searcher, input: &Input<'_>) -> Option<Span> {
        match self.waiting() {
            None if self.next <= input.end => self.search_reported(searcher, input),
            waiting => waiting,
        }
    }

    /// A pattern with a `\K` never has matches waiting.
    #[inline(never)]
    fn search_reported(&mut self, searcher: &Searcher, input: &Input<'_>) -> Option<Span> {
        let span = self.search(searcher, input)?;
        Some(self.reported(searcher, input, span))
    }

    /// What a match that has read `span` reports.
    #[inline(always)]
    pub(super) fn reported(&mut self, searcher: &Searcher, input: &Input<'_>, span: Span) -> Span {
        match searcher.facts.keeps {
            true => self.with_machine(searcher, input, |machine| searcher.kept(machine, span)),
            false => span,
        }
    }

    /// All that the next match has read.
    #[inline(always)]
    pub(super) fn next_read(&mut self, searcher: &Searcher, input: &Input<'_>) -> Option<Span> {
        match self.waiting() {
            None if self.next <= input.end => self.search(searcher, input),
            waiting => waiting,
        }
    }

    #[inline(always)]
    fn waiting(&mut self) -> Option<Span> {
        let state = self.state.as_deref_mut().filter(|state| state.given < state.count)?;
        state.given += 1;
        Some(state.spans[(state.given - 1) % BATCH])
    }

    #[inline(never)]
    fn search(&mut self, searcher: &Searcher, input: &Input<'_>) -> Option<Span> {
        let is_single = self.take_single(input) || searcher.facts.keeps;
        let open = |input: &Input<'_>, sighting| searcher.open(input, sighting);
        if is_single && let Some(found) = self.open(searcher, input, open) {
            return found;
        }
        self.refill(searcher, input, is_single);
        self.waiting()
    }

    /// Whether the next match is still to be sought by itself.
    #[inline(always)]
    fn take_single(&mut self, input: &Input<'_>) -> bool {
        let most = if Call::for_all(input) == Call::All { SINGLES } else { SINGLES_IN_A_LINE };
        let is_single = self.singles < most;
        self.singles += u8::from(is_single);
        is_single
    }

    /// The next match or the lack of one, if an opening settles that. Openings keep no count of what
    /// they read, so there are no more after one that has read much in vain.
    #[inline(always)]
    fn open<'s>(
        &mut self,
        searcher: &'s Searcher,
        input: &Input<'_>,
        open: impl FnOnce(&Input<'_>, Sighting<'s>) -> Opening,
    ) -> Option<Option<Span>> {
        let at_start = searcher.facts.at_start;
        (self.opens && !input.anchored && (self.next == 0 || !at_start)).then_some(())?;
        let (rest, call) = (Input { start: self.next, ..*input }, Call::for_all(input));
        match searcher.sight(&rest, call).map_or(Opening::None, |sighting| open(&rest, sighting)) {
            Opening::None => {
                self.next = usize::MAX;
                Some(None)
            }
            Opening::Match(span, read) => {
                let counts = self.position.accept(span, input.text, searcher.syntax().utf8);
                self.next = if at_start { usize::MAX } else { self.position.at };
                self.opens = read - span.end <= searcher.waste_rate();
                counts.then_some(Some(span))
            }
            opening @ (Opening::From(at) | Opening::GaveUp(at)) => {
                (self.next, self.opens) = (at, matches!(opening, Opening::From(_)));
                None
            }
        }
    }

    fn state(&mut self, input: &Input<'_>) -> &mut State {
        self.state.get_or_insert_with(|| {
            let progress = Progress::new(input.start, Call::for_all(input));
            Box::new(State { progress, spans: [Span::default(); BATCH], given: 0, count: 0 })
        })
    }

    /// Has the dispatch find the next matches, or a single one. Batches start small, so that asking
    /// for a few matches stays cheap.
    fn refill(&mut self, searcher: &Searcher, input: &Input<'_>, is_single: bool) {
        let (position, next) = (self.position, self.next);
        let State { progress, spans, given, count } = self.state(input);
        progress.position = position;
        progress.next = boundary(input.text, next, searcher.syntax().utf8);
        let room = if is_single { 1 } else { (8 * *count).clamp(1, BATCH) };
        (*given, *count) = (0, Search::new(searcher, *input, progress, &mut spans[..room]).run());
        (self.position, self.next) = (progress.position, progress.next);
    }

    /// The next few matches of a pattern with no `\K`. There are none only when all have been given.
    pub(super) fn next_batch(&mut self, searcher: &Searcher, input: &Input<'_>) -> &[Span] {
        self.refill(searcher, input, false);
        let state = self.state(input);
        state.given = state.count;
        &state.spans[..state.count]
    }

    /// Offers each match that has been found ahead to `take`, which says whether it was of use. If
    /// few were, the result is true and the next batch is small.
    #[inline(always)]
    pub fn sift(&mut self, mut take: impl FnMut(Span) -> bool) -> bool {
        let Some(State { spans, given, count, .. }) = self.state.as_deref_mut() else {
            return false;
        };
        let waiting = &spans[std::mem::replace(given, *count)..*count];
        let mut taken = 0;
        for &span in waiting {
            taken += usize::from(take(span));
        }
        let were_few = 2 * taken < waiting.len();
        if were_few {
            (*given, *count) = (0, 0);
        }
        were_few
    }

    /// Runs `job` on a machine that knows what this run has learnt of the assertions.
    #[inline(always)]
    pub(super) fn with_machine<T>(
        &mut self,
        searcher: &Searcher,
        input: &Input<'_>,
        job: impl FnOnce(&mut Machine<'_>) -> T,
    ) -> T {
        let mut machine = Machine::new(searcher.program(), input.text);
        let mut marks = machine.program.asks().then(|| &mut self.state(input).progress.marks);
        marks.iter_mut().for_each(|marks| std::mem::swap(&mut machine.marks, marks));
        let done = job(&mut machine);
        marks.iter_mut().for_each(|marks| std::mem::swap(&mut machine.marks, marks));
        done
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

    /// Whether it is sure to give no more matches.
    #[inline(always)]
    fn is_over(&self, input: &Input<'_>) -> bool {
        self.next > input.end && self.state.as_ref().is_none_or(|state| state.given == state.count)
    }

    #[inline(never)]
    fn next_groups(&mut self, searcher: &Searcher, input: &Input<'_>, slots: &mut [Slot]) -> bool {
        let mut found = self.waiting();
        if found.is_none() && self.next <= input.end {
            let is_single = self.take_single(input) || searcher.facts.keeps;
            let open = |input: &Input<'_>, seen| searcher.open_with_groups(input, seen, slots);
            if is_single && let Some(found) = self.open(searcher, input, open) {
                return found.is_some();
            }
            self.refill(searcher, input, is_single);
            found = self.waiting();
        }
        let Some(span) = found else { return false };
        self.with_machine(searcher, input, |machine| machine.fill_groups(span, slots));
        true
    }

    /// Goes on as if the search had started at `at`, which must not be before the end of the last
    /// match given. What has been learnt of the text is kept.
    #[inline]
    pub fn seek(&mut self, searcher: &Searcher, input: &Input<'_>, at: usize) {
        let Position { at: reached, last_end } = self.position;
        let may_be_empty = searcher.facts.min_length == 0;
        let mut must_rewind =
            input.anchored || reached > at || (may_be_empty && last_end == Slot::new(at));
        if let Some(state) = &mut self.state {
            let waiting = &state.spans[state.given..state.count];
            state.given += waiting.iter().take_while(|span| span.end < at).count();
            match state.spans[..state.count].get(state.given) {
                // An empty match at `at` would have been skipped, had another ended there.
                Some(span) if span.start >= at && !may_be_empty && !input.anchored => return,
                // Matches were found in vain, and those to come probably would be too.
                next if !waiting.is_empty() => {
                    must_rewind |= next.is_some();
                    (state.given, state.count) = (0, 0);
                }
                _ => {}
            }
            if must_rewind {
                state.progress.forget_candidates();
            }
        }
        self.position = Position { at, last_end: Slot::NONE };
        self.next = if must_rewind { at } else { self.next.max(at) };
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

    /// As [`Cursor::sift`].
    #[inline(always)]
    pub fn sift(&mut self, take: impl FnMut(Span) -> bool) -> bool {
        self.cursor.sift(take)
    }

    /// As [`Cursor::next_captures`].
    #[inline]
    pub fn next_captures(&mut self, slots: &mut [Slot]) -> bool {
        self.cursor.next_captures(self.searcher, &self.input, slots)
    }

    /// The same with slots that are made only if there may be a match.
    #[inline(always)]
    pub fn next_captures_into<S: AsMut<[Slot]>>(
        &mut self,
        make_slots: impl FnOnce() -> S,
    ) -> Option<S> {
        let mut slots = (!self.cursor.is_over(&self.input)).then(make_slots)?;
        self.next_captures(slots.as_mut()).then_some(slots)
    }
}

impl Iterator for Spans<'_, '_> {
    type Item = Span;

    #[inline]
    fn next(&mut self) -> Option<Span> {
        self.cursor.next(self.searcher, &self.input)
    }

    #[inline]
    fn fold<B, F: FnMut(B, Span) -> B>(mut self, mut so_far: B, mut f: F) -> B {
        if self.cursor.is_over(&self.input) {
            return so_far;
        }
        // With copies, nothing need be in memory for an input that the precheck has ruled out.
        let input = Input { ..self.input };
        let mut cursor = Cursor { state: self.cursor.state.take(), ..self.cursor };
        while let Some(first) = cursor.next(self.searcher, &input) {
            so_far = f(so_far, first);
            if let Some(State { spans, given, count, .. }) = cursor.state.as_deref_mut() {
                let waiting = &spans[std::mem::replace(given, *count)..*count];
                so_far = waiting.iter().copied().fold(so_far, &mut f);
            }
        }
        so_far
    }
}

impl std::iter::FusedIterator for Spans<'_, '_> {}
