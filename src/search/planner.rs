//! Keeps a pattern's plans: a quick one at first, and the best once that has been paid for.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::plan::{Plan, Subject};
use crate::filter::Filter;

/// Choosing the best plan takes about as long as the quick one does over this much text, and over
/// this much more for each state of the NFA.
const FIXED_COST: usize = 1 << 14;
const COST_PER_STATE: usize = 2;

/// What a call costs beyond its text, counted in bytes.
const CALL_COST: usize = 32;

/// The plans of one pattern.
#[derive(Debug)]
pub struct Planner {
    quick: OnceLock<Plan>,
    /// For long texts and for short ones, which favour lighter filters.
    best: [OnceLock<Plan>; 2],
    /// The bytes given to the quick plan.
    searched: AtomicUsize,
    threshold: usize,
}

impl Planner {
    /// No plans yet, for a pattern with at most this many NFA states.
    pub fn new(states: usize) -> Self {
        Self {
            quick: OnceLock::new(),
            best: Default::default(),
            searched: AtomicUsize::new(0),
            threshold: FIXED_COST.saturating_add(states.saturating_mul(COST_PER_STATE)),
        }
    }

    /// The plan for searching `text`. `subject` must always give the same.
    #[inline(always)]
    pub fn plan<'a>(&self, text: &[u8], subject: impl FnOnce() -> Subject<'a>) -> &Plan {
        self.best_for(text).get().unwrap_or_else(|| self.early_plan(subject(), text))
    }

    #[inline(always)]
    fn best_for(&self, text: &[u8]) -> &OnceLock<Plan> {
        &self.best[usize::from(text.len() <= Filter::SHORT)]
    }

    #[cold]
    fn early_plan(&self, subject: Subject<'_>, text: &[u8]) -> &Plan {
        let cost = text.len().saturating_add(CALL_COST).min(self.threshold);
        let searched = self.searched.fetch_add(cost, Ordering::Relaxed).saturating_add(cost);
        if searched >= self.threshold || subject.tuning.eager {
            self.best_for(text).get_or_init(|| subject.best_plan(text, 0))
        } else {
            self.quick.get_or_init(|| subject.quick_plan())
        }
    }
}
