//! A plan: how the matches of a pattern are found in texts of some kind.

use std::ops::Range;

use memchr::memmem::Finder;

use super::first_loop::FirstLoop;
use crate::alphabet::{ByteSet, Decoder};
use crate::prefilter::{Estimate, FixedForms, Isa, Kind, Lead, Offsets, Prefilter};
use crate::scan::Input;
use crate::tally;

/// The ways of calling a searcher, each of which gets a plan of its own. It fills a word, as a
/// processor stalls on reading a word of which only a byte has just been written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(usize)]
pub enum Call {
    /// For all the matches of a long text. The speed of a prefilter's loop is what counts.
    All,
    /// For the next match. How soon a prefilter starts counts too.
    Next,
    /// The same, to learn only whether there is one.
    Any,
}

impl Call {
    /// A text of no more than this many bytes is searched one match at a time.
    const SHORT: usize = 512;

    /// The call for all the matches in `input`.
    #[inline(always)]
    pub fn for_all(input: &Input<'_>) -> Self {
        if Self::is_short(input.end - input.start) { Self::Next } else { Self::All }
    }

    /// Whether this many bytes are a line's worth.
    #[inline(always)]
    pub fn is_short(bytes: usize) -> bool {
        bytes <= Self::SHORT
    }
}

/// The number of one of the plans of a searcher.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PlanId(pub u8);

impl PlanId {
    /// The first plan, which is made without a look at any text.
    pub const QUICK: Self = Self(0);

    /// Its place among the plans.
    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// A way of finding the next match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// Run the anchored table once.
    Anchored,
    /// Every match ends at the end of the text: run the reverse table from there.
    AtEnd,
    /// The pattern is one string: no automaton is needed.
    Literal,
    /// The matches are the runs of a set, whose edges are the prefilter's candidates.
    Runs,
    /// Run the anchored table from each start that is open.
    Verify,
    /// The same in one sweep, where matches are dense and none is empty.
    Sweep,
    /// Scan forwards with the unanchored table for an end, and back for the start.
    Scan,
    /// Simulate the NFA. No plan chooses this: it stands in where a table cannot serve.
    Simulate,
}

/// What a plan asks of a pattern's tables.
pub trait Tables {
    /// Whether a short walk back shows that `at` is a *dead end*: that no match reads the byte there,
    /// of those that start `least` or more bytes before it. It also gives the cycles that it took.
    fn read_back(&self, text: &[u8], at: usize, least: usize) -> (bool, usize);
}

/// A prefilter, and the starts that its candidates leave open.
#[derive(Debug)]
pub struct Skip {
    pub prefilter: Prefilter,
    pub offsets: Offsets,
    /// The look-behind that it takes for a part of each match.
    pub lead: Lead,
    /// The start of the text is open too, whatever stands there.
    pub opens_text: bool,
    /// The text is full of near misses, so the pattern is first run a little way backwards from each
    /// candidate. The pattern must have no look-ahead, no look-behind and no empty match.
    pub reads_back: bool,
    /// What was expected of it when it was chosen.
    pub estimate: Estimate,
    /// The cycles that it takes to start, in a single search.
    pub setup: f32,
    /// What a candidate costs, as a multiple of one with a single start.
    pub candidate_cost: f32,
}

impl Skip {
    /// Each candidate is one start. It takes `cycles` for each byte, and finds one at that `rate`.
    pub fn new(kind: Kind, isa: Isa, cycles: f32, rate: f32) -> Self {
        Self {
            prefilter: Prefilter::new(kind, isa),
            offsets: Offsets::default(),
            lead: Lead::default(),
            opens_text: false,
            reads_back: false,
            estimate: Estimate { cycles, rate },
            setup: 0.0,
            candidate_cost: 1.0,
        }
    }

    /// Where to look for a candidate, given that no match starts before `next`.
    #[inline(always)]
    pub fn earliest_candidate(&self, next: usize) -> usize {
        next.saturating_sub(self.lead.max).saturating_add(self.offsets.min())
    }

    /// The bytes from a start to its candidate, if they are always as many and no match is empty.
    pub fn exact_offset(&self) -> Option<usize> {
        (self.offsets.is_exact() && self.lead.max == 0 && !self.opens_text)
            .then(|| self.offsets.min())
    }

    /// The next starts from `next` on that are open. No match starts before them. If it needs the
    /// first candidate from some position on, it asks `find`. A dead end opens none, and the cycles
    /// of looking for one are added to `work`.
    #[inline(always)]
    pub fn starts(
        &self,
        text: &[u8],
        next: usize,
        find: impl FnOnce(usize) -> Option<usize>,
        (tables, work): (&impl Tables, &mut usize),
    ) -> Option<Range<usize>> {
        if next == 0 && self.opens_text {
            return Some(0..1);
        }
        let candidate = find(self.earliest_candidate(next));
        let (min, floor) = (self.offsets.min(), next.saturating_sub(self.lead.max));
        tally::read(candidate.unwrap_or(text.len()).saturating_sub(floor));
        let end = candidate? - min + self.lead.max + 1;
        if self.reads_back {
            let (is_dead_end, cycles) = tables.read_back(text, candidate?, min);
            *work = work.saturating_add(cycles);
            if is_dead_end {
                return Some(end..end);
            }
        }
        Some(next.max(self.offsets.earliest(text, floor, candidate?) + self.lead.min)..end)
    }
}

/// A strategy, and what it needs.
#[derive(Debug)]
pub struct Plan {
    pub id: PlanId,
    /// What it was made for.
    pub call: Call,
    pub strategy: Strategy,
    /// With none, every start is open.
    pub skip: Option<Skip>,
    /// It verifies, and a text with no candidate has no match.
    pub is_gated: bool,
    /// The bytes from a start to its candidate, if they are always as many.
    pub offset: Option<usize>,
    /// For [`Strategy::Literal`].
    pub literal: Option<Box<Finder<'static>>>,
    pub fixed: FixedForms,
    /// The bytes with which a match can start, unless it can be empty.
    pub firsts: Option<ByteSet>,
    /// The first bytes of characters that are a match wherever they stand, if there are any.
    pub lone_bytes: Option<ByteSet>,
    /// Each match is the one byte at its candidate, so a lone byte gives the first match's span.
    pub is_one_byte: bool,
    pub first_loop: Option<FirstLoop>,
    /// The cycles that a call takes whatever its text, and that passing over 256 bytes adds.
    pub setup: usize,
    pub pace: usize,
    /// It scans, and a match is expected soon after any position.
    pub is_dense: bool,
    /// It is kept whatever the text, and so is not watched.
    pub is_final: bool,
}

impl Plan {
    /// The plan that needs only its strategy.
    pub fn bare(strategy: Strategy) -> Self {
        Self {
            id: PlanId::QUICK,
            call: Call::All,
            strategy,
            skip: None,
            is_gated: false,
            offset: None,
            literal: None,
            fixed: FixedForms::default(),
            firsts: None,
            lone_bytes: None,
            is_one_byte: false,
            first_loop: None,
            setup: 0,
            pace: 0,
            is_dense: false,
            is_final: false,
        }
    }

    /// The starts that are open once its prefilter has no more candidates. A prefilter marks no
    /// position at the end of the text, where a match may yet be empty.
    #[inline(always)]
    pub fn last_starts(&self, text: &[u8], next: usize) -> Range<usize> {
        (if self.firsts.is_none() { next.max(text.len()) } else { usize::MAX })..usize::MAX
    }

    /// Whether the byte at `start` is one with which no match starts.
    #[inline(always)]
    pub fn rules_out(&self, text: &[u8], start: usize) -> bool {
        matches!((&self.firsts, text.get(start)), (Some(firsts), Some(&byte)) if !firsts.contains(byte))
    }

    /// The next start that is worth an attempt, after one at `start` has failed at the end of
    /// `text`. If that was in the first loop, so would one anywhere else in the same run.
    #[inline(always)]
    pub fn after_failure(&self, decoder: &Decoder, text: &[u8], start: usize) -> usize {
        1 + self.first_loop.as_ref().map_or(start, |first| first.run_end(decoder, text, start))
    }

    /// What the monitor counts for a call that has passed over `bytes`, besides any attempts.
    #[inline(always)]
    pub fn cycles(&self, bytes: usize) -> usize {
        (bytes.wrapping_mul(self.pace) / 256).wrapping_add(self.setup)
    }
}
