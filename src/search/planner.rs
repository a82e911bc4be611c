//! Keeps a pattern's plans: a quick one at first, and the best once that has been paid for.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock};

use super::plan::{Plan, Subject};
use crate::prefilter::Prefilter;

/// Choosing the best plan takes about as long as the quick one does over this much text, and over
/// this much more for each state of the NFA.
const FIXED_COST: usize = 1 << 14;
const COST_PER_STATE: usize = 2;

/// What a call costs beyond its text, counted in bytes.
const CALL_COST: usize = 32;

/// The bytes of short texts by which their plan is chosen.
const SAMPLE_OF_LINES: usize = 1 << 12;

/// The plans of one pattern.
#[derive(Debug)]
pub struct Planner {
    quick: OnceLock<Plan>,
    /// For long texts and for short ones, which favour lighter prefilters.
    best: [OnceLock<Plan>; 2],
    /// The bytes given to the quick plan.
    searched: AtomicUsize,
    threshold: usize,
    /// Short texts, from when their plan is due until it is made.
    lines: Mutex<Vec<u8>>,
}

impl Planner {
    /// No plans yet, for a pattern with at most this many NFA states.
    pub fn new(states: usize) -> Self {
        Self {
            quick: OnceLock::new(),
            best: Default::default(),
            searched: AtomicUsize::new(0),
            lines: Mutex::default(),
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
        &self.best[usize::from(text.len() <= Prefilter::SHORT)]
    }

    #[cold]
    fn early_plan(&self, subject: Subject<'_>, text: &[u8]) -> &Plan {
        let cost = text.len().saturating_add(CALL_COST).min(self.threshold);
        let searched = self.searched.fetch_add(cost, Ordering::Relaxed).saturating_add(cost);
        let (is_due, is_short) = (searched >= self.threshold, text.len() <= Prefilter::SHORT);
        let plan_for = |sample: &[u8]| {
            self.best_for(text).get_or_init(|| subject.best_plan(sample, is_short, 0))
        };
        if subject.tuning.eager || (is_due && !is_short) {
            return plan_for(text);
        }
        // One line is no sample, so some are gathered. A thread that must wait does without.
        if is_due && let Ok(mut lines) = self.lines.try_lock() {
            lines.extend(text.iter().chain(b"\n"));
            if lines.len() >= SAMPLE_OF_LINES {
                let sample = std::mem::take(&mut *lines);
                drop(lines);
                return plan_for(&sample);
            }
        }
        self.quick.get_or_init(|| subject.quick_plan())
    }
}
