//! Keeps finding all matches linear, with only a table to go on.
//!
//! For `a*b|a` on `aaaa…`, the walk from each `a` reads to the end of the text in vain. But a state
//! that led to no match from some position never will (Reps, 1998), so a later walk can stop when
//! it meets one. They are noted only at checkpoints, which keeps the memory well below the text's.

use rustc_hash::FxHashSet;

/// The bytes between checkpoints at first. A walk reads up to this many more than it had to.
const FIRST_STRIDE: usize = 128;

/// The stride doubles if there is more than one dead end for this many bytes of the text. That
/// ends by the time that it is this many times the number of states.
const BYTES_PER_DEAD_END: usize = 64;

/// A position in the text, and a row.
type Visit = (usize, usize);

/// The dead ends of one automaton in one text.
#[derive(Clone, Debug)]
pub(super) struct DeadEnds {
    known: FxHashSet<Visit>,
    /// The visits of the present walk since it last matched.
    trail: Vec<Visit>,
    /// A power of two.
    stride: usize,
}

impl DeadEnds {
    pub(super) fn new() -> Self {
        Self { known: FxHashSet::default(), trail: Vec::new(), stride: FIRST_STRIDE }
    }

    /// A walk from `at` makes its next visit at the first symbol that starts here or later.
    #[inline]
    pub(super) fn checkpoint_after(&self, at: usize) -> usize {
        (at | (self.stride - 1)).saturating_add(1)
    }

    /// Notes a visit by a walk whose last match ends at `end`, and says whether it is a dead end.
    pub(super) fn visit(&mut self, visit: Visit, end: usize) -> bool {
        self.forget_trail_up_to(end);
        self.trail.push(visit);
        self.known.contains(&visit)
    }

    /// Ends a walk whose last match ends at `end`, in a text of `length` bytes.
    #[inline]
    pub(super) fn conclude(&mut self, end: usize, length: usize) {
        self.forget_trail_up_to(end);
        if !self.trail.is_empty() {
            self.learn(end, length / BYTES_PER_DEAD_END);
        }
    }

    #[inline]
    fn forget_trail_up_to(&mut self, end: usize) {
        if self.trail.last().is_some_and(|&(at, _)| at <= end) {
            self.trail.clear();
        }
    }

    fn learn(&mut self, end: usize, room: usize) {
        self.known.extend(self.trail.drain(..));
        if self.known.len() > room {
            self.known.retain(|&(at, _)| at > end);
            // Make room for as many again, so that tidying up stays linear too.
            while 2 * self.known.len() > room {
                self.known.retain(|&(at, _)| at & self.stride == 0);
                self.stride *= 2;
            }
        }
    }
}
