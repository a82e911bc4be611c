//! Keeps the plans of a searcher, and compares the work that searches do with their forecast.
//!
//! There is one rule. Work beyond the forecast is *wear*, and when the wear has cost as much as
//! planning will, the text at hand is planned for. The quick plan forecasts no work at all, so it
//! lasts until planning pays. A small share of all work counts as wear too, so that a plan that
//! was right for an odd text gives way to a better one in the end.
//!
//! Threads may overwrite each other's figures. That can only change the choice of plan.

use std::cell::Cell;
use std::sync::atomic::{AtomicU8, AtomicU32, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};

use super::plan::{Plan, PlanId};
use super::planner::Planner;
use crate::prefilter::{Prefilter, Sample};

/// Work is looked at once in this many cycles, so that threads seldom write to shared memory.
pub const QUANTUM: usize = 1 << 13;

/// The cycles that planning takes, and those that each state of the NFA adds.
const PLANNING_CYCLES: usize = 1 << 16;
const CYCLES_PER_STATE: usize = 32;

/// Each planning doubles the wear that the next needs, up to this many times, so that texts which
/// take turns cannot keep a searcher planning.
const MAX_DOUBLINGS: u8 = 3;

/// Work counts as wear beyond this multiple of the forecast, and by this share in any case.
const SLACK: f32 = 2.0;
const AGEING: f32 = 1.0 / 16.0;

/// The plans that are kept. After these, the best of them is taken for each text.
const MAX_PLANS: usize = 8;

/// A plan that is kept is preferred to a new one that is less than this many times cheaper.
const MARGIN: f32 = 1.1;

/// The bytes of short texts that make a sample, and of a long one on either side of the search.
const SAMPLE_OF_LINES: usize = 1 << 12;
const SAMPLE_AROUND: usize = 1 << 16;

thread_local! {
    /// The cycles that this thread's searches have taken since one was looked at. The search that
    /// passes the quantum stands for them all, as in a sampling profiler.
    static UNSEEN: Cell<usize> = const { Cell::new(0) };
}

/// A stretch of a search.
#[derive(Clone, Copy, Debug)]
pub struct Report<'t> {
    pub text: &'t [u8],
    pub is_short: bool,
    /// Where it ended, the bytes that it passed over, and the cycles that it took.
    pub at: usize,
    pub bytes: usize,
    pub cycles: usize,
    /// The bytes that the search is sure to go on over.
    pub ahead: usize,
}

/// The plan in use for texts of one kind, and how it is doing.
#[derive(Debug, Default)]
struct Watch {
    plan: AtomicU8,
    plannings: AtomicU8,
    /// The cycles for each byte, as the bits of an `f32`.
    forecast: AtomicU32,
    /// The cycles that it has taken beyond what is allowed, and in all.
    excess: AtomicUsize,
    age: AtomicUsize,
}

/// The plans of one searcher.
#[derive(Debug)]
pub struct Monitor {
    plans: [OnceLock<Box<Plan>>; MAX_PLANS],
    /// For long texts and for short ones, which favour lighter prefilters.
    watches: [Watch; 2],
    /// The cycles that planning takes.
    price: usize,
    /// Short texts, from when their plan is due until it is made. Whoever plans holds this.
    lines: Mutex<Vec<u8>>,
}

impl Monitor {
    /// No plans yet, for a pattern with at most this many NFA states.
    pub fn new(states: usize) -> Self {
        let price = PLANNING_CYCLES.saturating_add(states.saturating_mul(CYCLES_PER_STATE));
        let (plans, watches, lines) = Default::default();
        Self { plans, watches, price, lines }
    }

    /// A monitor that keeps to `plan`.
    pub fn fixed(plan: Plan) -> Self {
        let mut monitor = Self::new(0);
        monitor.plans[0] = Box::new(Plan { is_final: true, ..plan }).into();
        monitor
    }

    /// Whether a search over this many bytes counts as short.
    #[inline(always)]
    pub fn is_short(bytes: usize) -> bool {
        bytes <= Prefilter::SHORT
    }

    /// The plan in use for texts of that kind, unless none has been made.
    #[inline(always)]
    pub fn plan(&self, is_short: bool) -> Option<(PlanId, &Plan)> {
        let id = self.watches[usize::from(is_short)].plan.load(Relaxed);
        Some((PlanId(id), self.plans[usize::from(id) % MAX_PLANS].get()?))
    }

    /// Makes the first plan, for a search of `text`.
    #[cold]
    pub fn begin(&self, planner: Planner<'_>, text: &[u8], is_short: bool) -> (PlanId, &Plan) {
        let first = || match planner.tuning.eager {
            true => planner.best(&Sample::new(text), is_short).0,
            false => planner.quick(),
        };
        (PlanId::QUICK, self.plans[0].get_or_init(|| Box::new(first())))
    }

    /// Notes that a search has taken `cycles`. Now and then it gives the cycles for which the search
    /// is to be [reviewed](Self::review).
    #[inline(always)]
    pub fn tick(cycles: usize) -> Option<usize> {
        let unseen = UNSEEN.get().saturating_add(cycles);
        UNSEEN.set(if unseen < QUANTUM { unseen } else { 0 });
        (unseen >= QUANTUM).then_some(unseen)
    }

    /// Compares a search that stands for `weight` cycles with the forecast, and plans if that is due.
    #[cold]
    pub fn review(&self, planner: Planner<'_>, report: Report<'_>, weight: usize) {
        let watch = &self.watches[usize::from(report.is_short)];
        let rate = report.cycles as f32 / report.bytes.max(1) as f32;
        let allowed = SLACK * f32::from_bits(watch.forecast.load(Relaxed));
        // Searches that beat the forecast make up for those that miss it, but not for age.
        let excess = weight as f32 * (1.0 - allowed / rate.max(f32::MIN_POSITIVE));
        let excess = (watch.excess.load(Relaxed) as f32 + excess).max(0.0);
        watch.excess.store(excess as usize, Relaxed);
        let wear = excess + AGEING * watch.age.fetch_add(weight, Relaxed) as f32;
        let to_come = (rate - allowed).max(0.0) * report.ahead as f32 / SLACK;
        let price = self.price.saturating_mul(1 << watch.plannings.load(Relaxed));
        // A thread that would have to wait goes on with the plan that it has.
        if (wear + to_come) as usize >= price
            && let Ok(mut lines) = self.lines.try_lock()
        {
            let Report { text, at, .. } = report;
            let near = at.min(text.len()).saturating_sub(SAMPLE_AROUND)
                ..text.len().min(at + SAMPLE_AROUND);
            if !report.is_short || text.len() > SAMPLE_OF_LINES {
                self.replan(planner, &Sample::new(&text[near]), report.is_short, rate);
                return;
            }
            // One line is no sample, so this thread's next searches are reviewed too.
            lines.extend(text.iter().chain(b"\n"));
            match lines.len() < SAMPLE_OF_LINES {
                true => UNSEEN.set(QUANTUM),
                false => {
                    self.replan(planner, &Sample::new(&std::mem::take(&mut *lines)), true, rate)
                }
            }
        }
    }

    /// Puts the best plan for `sample` in use, where the present one has taken `rate` cycles a byte.
    fn replan(&self, planner: Planner<'_>, sample: &Sample<'_>, is_short: bool, rate: f32) {
        let (plan, cycles) = planner.best(sample, is_short);
        let kept = self.plans.iter().map_while(OnceLock::get).zip(0..).skip(1);
        let costs = kept.clone().filter_map(|(old, id)| match &old.skip {
            Some(skip) if old.is_short == is_short => Some((id, skip.cycles(sample))),
            None if old.strategy == plan.strategy => Some((id, cycles)),
            _ => None,
        });
        let (best_kept, free) = (costs.min_by(|a, b| a.1.total_cmp(&b.1)), 1 + kept.count());
        let watch = &self.watches[usize::from(is_short)];
        let (id, cycles) = match (best_kept, self.plans.get(free)) {
            (Some((id, cost)), place) if cost <= MARGIN * cycles || place.is_none() => (id, cost),
            (_, Some(place)) => {
                place.get_or_init(|| Box::new(Plan { is_short, ..plan }));
                (free as u8, cycles)
            }
            (_, None) => (watch.plan.load(Relaxed), rate),
        };
        // If there is nothing better, the plan's real cost is its forecast from now on.
        let is_same = watch.plan.swap(id, Relaxed) == id;
        watch.forecast.store(if is_same { cycles.max(rate) } else { cycles }.to_bits(), Relaxed);
        watch.plannings.store(MAX_DOUBLINGS.min(watch.plannings.load(Relaxed) + 1), Relaxed);
        watch.excess.store(0, Relaxed);
        watch.age.store(0, Relaxed);
    }
}
