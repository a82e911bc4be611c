//! Decides what can be decided of a text that may go on.
//!
//! A start is *open* if the match from there depends on bytes that have not come yet. Every match
//! before the first open start is right as the ordinary search finds it. So each round skips to a
//! start that may be open, reporting the matches on the way, and an [`Attempt`] follows that one.
//!
//! The cheap way to find such a start is to read back from the end of the text until no beginning
//! of a match fits. That ignores what the pattern prefers, so for `(?s)<!--.*?-->` it would never
//! stop. The sure way is a search for [partial matches](super::partial).

use std::ops::Range;

use super::attempt::{Attempt, Hopeless, Verdict};
use super::{CONTEXT, Window, partial};
use crate::dfa::Stops;
use crate::plan::Shortcut;
use crate::scan::{Automaton, Doomed, Simulation, Slot, Span};
use crate::search::cursor::Cursor;
use crate::search::machine::Machine;
use crate::search::program::Role;
use crate::search::progress::Position;
use crate::search::searcher::Searcher;

/// How far to read back: longer than most lines, and no more work than skipping through a chunk.
const LOOKBACK: usize = 1 << 9;

/// Reading back may offer start after start that is not open, so every so many rounds over one
/// window take the sure way.
const ROUNDS: usize = 4;

/// The matches decided so far.
#[derive(Clone, Debug, Default)]
struct Found {
    /// No further match starts before here.
    at: u64,
    /// Where the last match ended, as an empty match there is skipped.
    last_end: Option<u64>,
    /// Those from `given` on have not been given out.
    spans: Vec<Range<u64>>,
    given: usize,
}

impl Found {
    /// Reports the next match, if it counts, and moves past it.
    #[inline]
    fn report(&mut self, window: Window<'_>, span: Span) {
        let last_end = self.last_end.filter(|&end| end >= window.base);
        let last_end = last_end.map_or(Slot::NONE, |end| Slot::new(window.index(end)));
        let mut position = Position { at: span.start, last_end };
        if position.accept(span, window.text, false) {
            self.spans.push(window.offset(span.start)..window.offset(span.end));
        }
        self.last_end = Some(window.offset(span.end));
        self.pass(window, position.at);
    }

    /// The same for matches of which only the first can fail to count.
    #[inline]
    fn report_all(&mut self, window: Window<'_>, spans: &[Span]) {
        let offsets = |span: &Span| window.offset(span.start)..window.offset(span.end);
        if let [first, between @ .., last] = spans {
            self.report(window, *first);
            self.spans.extend(between.iter().map(offsets));
            self.report(window, *last);
        } else {
            spans.iter().for_each(|&only| self.report(window, only));
        }
    }

    /// Reports the matches of a search from `at`, up to the first that is not `decided`, which it gives.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn search(
        &mut self,
        searcher: &Searcher,
        window: Window<'_>,
        decided: impl Fn(&Span) -> bool,
    ) -> Option<Span> {
        let input = searcher.input(window.text, window.index(self.at).min(window.text.len()));
        let mut cursor = Cursor::new(searcher, &input);
        loop {
            let batch = cursor.next_batch(searcher, &input);
            if !decided(batch.last()?) {
                let count = batch.partition_point(&decided);
                self.report_all(window, &batch[..count]);
                return Some(batch[count]);
            }
            self.report_all(window, batch);
        }
    }

    /// Notes that no further match starts before `index`.
    fn pass(&mut self, window: Window<'_>, index: usize) {
        self.at = self.at.max(window.offset(index));
    }
}

/// How far a stream has been decided, and the matches in that part.
#[derive(Clone, Debug, Default)]
pub(super) struct Progress {
    found: Found,
    /// The match from `found.at`, while that is open.
    attempt: Attempt,
}

impl Progress {
    /// No undecided match starts before here.
    pub(super) fn at(&self) -> u64 {
        self.found.at
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<Range<u64>> {
        let span = self.found.spans.get(self.found.given)?;
        self.found.given += 1;
        Some(span.clone())
    }

    /// Takes all the matches that have been decided.
    #[inline]
    pub(super) fn pop_all(&mut self) -> &[Range<u64>] {
        let Found { spans, given, .. } = &mut self.found;
        &spans[std::mem::replace(given, spans.len())..]
    }

    /// Decides all that `window` allows, or only until [`Self::at`] reaches `goal`.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub(super) fn decide(&mut self, searcher: &Searcher, window: Window<'_>, goal: u64) {
        self.found.spans.drain(..std::mem::take(&mut self.found.given));
        let settled = searcher.program().decoder().settled(window.text);
        let window = Window { text: &window.text[..settled], ..window };
        let goal = goal.min(window.end());
        let may_read_back = searcher.options.tuning.shortcut != Some(Shortcut::Unanchored);
        for round in 1.. {
            if !self.attempt.is_open() {
                // For the last few starts, setting up a search costs more than following each.
                if self.at() + (CONTEXT as u64) < goal {
                    self.skip(searcher, window, round % ROUNDS == 0 || !may_read_back);
                }
                if self.at() >= goal {
                    return;
                }
            }
            let start = window.index(self.at());
            // Only a hopeless thread makes the sure way offer a start that is not open. It would
            // read the whole window again for each such start, so the next is taken to be open.
            let was_misled = round > ROUNDS && window.text.len() - start > partial::HEAD;
            let hopeless = if was_misled { Hopeless::Follow } else { Hopeless::Drop };
            match self.attempt.follow(searcher, window, start, hopeless) {
                Verdict::Open => return,
                Verdict::Match { end } => {
                    self.found.report(window, Span { start, end });
                }
                Verdict::NoMatch => self.found.pass(window, start + 1),
            }
        }
    }

    /// Decides the rest, given that the text ends with `window`.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub(super) fn finish(&mut self, searcher: &Searcher, window: Window<'_>) {
        self.found.search(searcher, window, |_| true);
    }

    /// Moves on to a start that may be open, or to the end. It must move to one that is, or to
    /// near the end, if asked to be `sure`.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn skip(&mut self, searcher: &Searcher, window: Window<'_>, sure: bool) {
        let (text, at) = (window.text, window.index(self.at()));
        let near = at.max(text.len().saturating_sub(LOOKBACK));
        if !sure || text.len() - at <= partial::HEAD {
            let (start, reached) = read_back(searcher, text, near);
            // A walk that is stopped by its floor gets to within a character of it.
            if near == at || reached >= near + CONTEXT {
                if start > at {
                    self.found.search(searcher, window, |span| span.start < start);
                }
                return self.found.pass(window, start);
            }
        }
        match searcher.partial() {
            Some(partial) => self.skip_by_partial(partial, window),
            None => self.skip_by_simulation(searcher, window),
        }
    }

    fn skip_by_partial(&mut self, partial: &Searcher, window: Window<'_>) {
        let (end, sure) = (window.text.len(), window.text.len().saturating_sub(partial::HEAD));
        let open = self.found.search(partial, window, |span| span.start < sure && span.end < end);
        self.found.pass(window, open.map_or(sure, |span| span.start.min(sure)));
    }

    /// Reports the matches that NFA simulation finds without coming to the end of the text. The
    /// next one is open then, so reading back no further than its earliest start will find it.
    #[cold]
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn skip_by_simulation(&mut self, searcher: &Searcher, window: Window<'_>) {
        let (program, text, mut doomed) = (searcher.program(), window.text, Doomed::default());
        let automaton = (Automaton::Nfa(program.nfa()), program.decoder());
        let mut simulation = Simulation::new(program.nfa().states().len());
        let mut oracle = Machine::new(program, text);
        loop {
            let at = window.index(self.at());
            let outcome =
                simulation.find(automaton, searcher.input(text, at), &mut doomed, &mut oracle);
            match outcome.found {
                _ if outcome.at > text.len() => {
                    return self.found.pass(window, read_back(searcher, text, at).0);
                }
                Some(span) => self.found.report(window, span),
                None => self.found.pass(window, outcome.at),
            }
        }
    }
}

/// The leftmost start from `floor` on after which all of `text` could begin a match, and where the
/// walk stopped.
fn read_back(searcher: &Searcher, text: &[u8], floor: usize) -> (usize, usize) {
    let mut machine = Machine::new(searcher.program(), text);
    let walk = machine.walk(Role::Tail, (text.len(), floor), Stops::DEAD);
    (walk.last_match.get().unwrap_or(text.len()), walk.at)
}
