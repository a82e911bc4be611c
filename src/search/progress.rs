//! What one search of a text leaves for the next. Keeping it is what keeps a run of searches linear.

use fixedbitset::FixedBitSet;

use super::plan::{Call, PlanId};
use crate::alphabet::utf8;
use crate::prefilter::Window;
use crate::scan::{Batch, Doomed, Slot, Span};

/// Reading this many bytes in vain costs no more than starting an attempt does.
pub const SHORT_WASTE: usize = 8;

/// Where a run of matches that do not overlap has come to.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    /// The next match starts here or later.
    pub at: usize,
    /// Where the last match ended.
    pub last_end: Slot,
}

impl Position {
    /// Moves past a match in `text`, and says whether it counts. This is the rule for empty
    /// matches: one does not count if it touches the last match, or if it splits a character of a
    /// text that is `utf8`.
    #[inline(always)]
    pub fn accept(&mut self, span: Span, text: &[u8], utf8: bool) -> bool {
        self.at = span.end;
        if span.start == span.end {
            self.at = boundary(text, span.end + 1, utf8);
            if self.last_end == Slot::new(span.end) || boundary(text, span.end, utf8) != span.end {
                return false;
            }
        }
        self.last_end = Slot::new(span.end);
        true
    }
}

/// The first position from `at` on at which a match may start or end.
#[inline(always)]
pub fn boundary(text: &[u8], at: usize, utf8: bool) -> usize {
    if utf8 { utf8::round_up(text, at) } else { at }
}

/// What is known of the assertions in one text.
#[derive(Clone, Debug, Default)]
pub struct Marks {
    /// The cycles that all their walks have taken.
    pub spent: usize,
    /// By assertion, once those are many.
    pub accounts: Vec<Account>,
}

/// What is known of one.
#[derive(Clone, Debug, Default)]
pub struct Account {
    /// The cycles that its walks have taken.
    pub spent: usize,
    /// A bit for each position, set where its body matches.
    pub marks: Option<FixedBitSet>,
}

/// The state of a run of searches.
#[derive(Clone, Debug)]
pub struct Progress {
    pub position: Position,
    /// No further match starts before here. It is past the input's end once there are none.
    pub next: usize,
    /// The kind of call whose plans it follows.
    pub call: Call,
    /// The plan that the candidates are those of.
    pub plan: PlanId,
    /// The bytes passed over and the cycles taken of which the monitor has not been told.
    pub unreported: (usize, usize),
    /// The last candidate leaves the starts before here open.
    pub open_until: usize,
    pub window: Window,
    /// Room for the tokens of a sweep.
    pub tokens: Option<Box<Batch>>,
    /// The farthest that a long attempt has read and failed.
    pub failed_until: usize,
    /// The unanchored table runs until here.
    pub scan_until: usize,
    /// It has thrashed.
    pub cannot_scan: bool,
    /// NFA simulation runs until here.
    pub simulate_until: usize,
    /// The bytes that have been read in vain, and the farthest of them.
    pub waste: usize,
    pub farthest: usize,
    /// For the automaton, and for the second table of a saved search for longest matches.
    pub doomed: Option<Box<[Doomed; 2]>>,
    pub marks: Marks,
}

impl Progress {
    /// Nothing is known, and the first match starts at `at` or later.
    #[inline(always)]
    pub fn new(at: usize, call: Call) -> Self {
        Self {
            position: Position { at, last_end: Slot::NONE },
            next: at,
            call,
            plan: PlanId::QUICK,
            unreported: (0, 0),
            open_until: 0,
            window: Window::default(),
            tokens: None,
            failed_until: 0,
            scan_until: 0,
            cannot_scan: false,
            simulate_until: 0,
            waste: 0,
            farthest: 0,
            doomed: None,
            marks: Marks::default(),
        }
    }

    /// Notes that an attempt has read from `start` to `end` and failed. Says whether it was a long
    /// one that has read what another such has.
    #[inline(always)]
    pub fn overlaps(&mut self, start: usize, end: usize) -> bool {
        let reached = self.failed_until.max(end);
        end > start + SHORT_WASTE && start < std::mem::replace(&mut self.failed_until, reached)
    }

    /// Forgets the candidates, so that they can be sought anywhere or by another plan.
    #[inline]
    pub fn forget_candidates(&mut self) {
        self.open_until = 0;
        self.window.rewind();
    }
}
