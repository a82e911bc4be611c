//! Carries a prefilter's excess of misses from one text to the next, so that one which keeps missing
//! is given up even if no single text is long enough to show it.
//!
//! Threads may overwrite each other's figures. That can only change the choice of plan.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// A prefilter is given up after this many more misses than it was expected to make, which cost
/// about as much as choosing another.
const MAX_EXCESS_MISSES: usize = 512;

/// It is then rested for this many times the text that would have excused them. After that it gets
/// another chance, as one odd text should not decide for all that follow.
const REST: usize = 16;

/// A change by no more than this is not noted, so that threads seldom write.
const UNNOTED_MISSES: usize = 8;

/// Misses, counted in the bytes of text over which they would have been expected.
#[derive(Debug)]
pub struct Arrears {
    /// The bytes of text for each miss that may be made without doubt. With 0 there never is any.
    pub per_miss: usize,
    carried: AtomicUsize,
}

impl Arrears {
    /// None yet.
    pub fn new(per_miss: usize) -> Self {
        Self { per_miss, carried: AtomicUsize::new(0) }
    }

    /// With more than this, the prefilter is given up.
    #[inline(always)]
    pub fn limit(&self) -> usize {
        MAX_EXCESS_MISSES * self.per_miss
    }

    /// Those with which a text of `length` bytes starts, unless the prefilter rests during it.
    #[inline(always)]
    pub fn bring_forward(&self, length: usize) -> Option<usize> {
        let carried = self.carried.load(Relaxed);
        if carried <= self.limit() {
            return Some(carried);
        }
        self.carried.store(carried.saturating_sub(length), Relaxed);
        None
    }

    /// Notes those that are left, for the next text.
    #[inline]
    pub fn carry(&self, left: usize) {
        let carried = self.carried.load(Relaxed);
        if carried.abs_diff(left) > UNNOTED_MISSES * self.per_miss && carried <= self.limit() {
            self.carried.store(left.min(self.limit()), Relaxed);
        }
    }

    /// Starts a rest.
    pub fn rest(&self) {
        self.carried.store(REST * self.limit(), Relaxed);
    }
}
