//! A plan: how the matches of a pattern are found in texts of some kind.

use std::fmt;
use std::ops::Range;

use memchr::memmem::Finder;

use crate::alphabet::ByteSet;
use crate::prefilter::{Estimate, FixedForms, Lead, Offsets, Prefilter};
use crate::tally;

/// The cycles that a call takes, whatever its text.
const CALL_CYCLES: usize = 32;

/// The number of one of the plans of a searcher.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PlanId(pub u8);

impl PlanId {
    /// The first plan, which is made without a look at any text.
    pub const QUICK: Self = Self(0);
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

/// A prefilter, and the starts that its candidates leave open.
#[derive(Debug)]
pub struct Skip {
    pub prefilter: Prefilter,
    pub offsets: Offsets,
    /// The look-behind that it takes for a part of each match.
    pub lead: Lead,
    /// What was expected of it when it was chosen.
    pub estimate: Estimate,
    /// What a candidate costs, as a multiple of one with a single start.
    pub candidate_cost: f32,
}

impl Skip {
    /// Where to look for a candidate, given that no match starts before `next`.
    #[inline(always)]
    pub fn earliest_candidate(&self, next: usize) -> usize {
        next.saturating_sub(self.lead.max).saturating_add(self.offsets.min())
    }

    /// The next starts from `next` on that are open, given a way to `find` the first candidate from
    /// a position. No match starts before them.
    #[inline(always)]
    pub fn starts(
        &self,
        text: &[u8],
        next: usize,
        find: impl FnOnce(&Prefilter, usize) -> Option<usize>,
    ) -> Option<Range<usize>> {
        let (min, floor) = (self.offsets.min(), next.saturating_sub(self.lead.max));
        let candidate = find(&self.prefilter, self.earliest_candidate(next));
        tally::read(candidate.unwrap_or(text.len()).saturating_sub(floor));
        let first = self.offsets.earliest(text, floor, candidate?) + self.lead.min;
        Some(next.max(first)..candidate? - min + self.lead.max + 1)
    }
}

/// A strategy, and what it needs.
#[derive(Debug)]
pub struct Plan {
    pub strategy: Strategy,
    /// With none, every start is open.
    pub skip: Option<Skip>,
    /// For [`Strategy::Literal`].
    pub literal: Option<Box<Finder<'static>>>,
    pub fixed: FixedForms,
    /// The bytes with which a match can start, unless it can be empty.
    pub firsts: Option<ByteSet>,
    /// The cycles that passing over 256 bytes takes, with no table.
    pub pace: usize,
    /// Candidates are expected within a few blocks of any position.
    pub is_dense: bool,
    /// It was made for short texts.
    pub is_short: bool,
    /// No text could call for another.
    pub is_final: bool,
}

impl Plan {
    /// The plan that needs only its strategy.
    pub fn bare(strategy: Strategy) -> Self {
        let (skip, literal, fixed, firsts) = Default::default();
        let (is_dense, is_short, is_final) = Default::default();
        Self { strategy, skip, literal, fixed, firsts, pace: 0, is_dense, is_short, is_final }
    }
}

impl Plan {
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

    /// What the monitor counts for passing over `bytes` with the plan `id`, and for some `work` of
    /// which a part was `useful`. Under the quick plan everything counts, as a better one may find
    /// even the matches faster.
    #[inline(always)]
    pub fn cycles(&self, id: PlanId, bytes: usize, (work, useful): (usize, usize)) -> usize {
        let own =
            if id == PlanId::QUICK { work + CALL_CYCLES } else { work.saturating_sub(useful) };
        own.wrapping_add(bytes.wrapping_mul(self.pace) / 256)
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.strategy, &self.skip) {
            (Strategy::Anchored, _) => f.write_str("one attempt, at the start of the text"),
            (Strategy::AtEnd, _) => f.write_str("one attempt backwards, from the end of the text"),
            (Strategy::Literal, _) => f.write_str("a substring search, with no automaton"),
            (Strategy::Runs, _) => {
                f.write_str("the edges of the runs of one set, with no automaton")
            }
            (Strategy::Verify, Some(Skip { prefilter, offsets, .. })) => {
                write!(f, "attempts {offsets} of {prefilter}")
            }
            (Strategy::Verify, None) => f.write_str("attempts at every position"),
            (Strategy::Sweep, _) => {
                f.write_str("attempts at every position, in one sweep without branches")
            }
            (Strategy::Scan, _) => {
                f.write_str("a scan for each match's end, and back for its start")
            }
            (Strategy::Simulate, _) => f.write_str("NFA simulation"),
        }
    }
}
