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

use super::planner::Planner;
use super::strategy::{Call, Plan, PlanId, Strategy};
use super::usage::{Suspect, Usage};
use crate::prefilter::Sample;

/// Work is looked at once in this many cycles, so that threads seldom write to shared memory.
pub const QUANTUM: usize = 1 << 13;

/// The cycles that planning takes, and those that each state of the NFA adds. The first states add
/// more, as the search for the best factors gives up on a large pattern.
const PLANNING_CYCLES: usize = 1 << 16;
const CYCLES_PER_STATE: usize = 32;
const FIRST_STATES: usize = 1 << 11;
const CYCLES_PER_FIRST_STATE: usize = 128;

/// With more NFA states than this, a whole unanchored table takes long to pay for itself.
const LARGE: usize = 256;

/// Each planning doubles the wear that the next needs, up to this many times, so that texts which
/// take turns cannot keep a searcher planning.
const MAX_DOUBLINGS: u8 = 3;

/// Work counts as wear beyond this multiple of the forecast, and by this share in any case.
const SLACK: f32 = 2.0;
const AGEING: f32 = 1.0 / 16.0;

/// No search takes fewer cycles than this for each byte.
const MIN_RATE: f32 = 0.01;

/// False positives that cost more than was expected make a case for a more selective prefilter, up
/// to this multiple. Beyond it the sample has more likely missed them.
const MAX_SEVERITY: f32 = 4.0;

/// The plans that are kept, for all calls together. After these, the best of them is taken for each text.
const MAX_PLANS: usize = 16;

/// A plan that is kept is preferred to a new one that is less than this many times cheaper.
const MARGIN: f32 = 1.1;

/// The bytes of short texts that make a sample, and of a long one on either side of the search.
const SAMPLE_OF_LINES: usize = 1 << 12;
const SAMPLE_NEAR: usize = 1 << 15;
const SAMPLE_FAR: usize = 1 << 20;

thread_local! {
    /// The cycles that this thread's searches have taken since one was looked at. The search that
    /// passes the quantum stands for them all, as in a sampling profiler.
    static UNSEEN: Cell<usize> = const { Cell::new(0) };
}

/// A stretch of a search.
#[derive(Clone, Copy, Debug)]
pub struct Report<'t> {
    pub text: &'t [u8],
    pub call: Call,
    /// It is the first stretch of its call.
    pub is_new_call: bool,
    /// Where it ended, the bytes that it passed over, and the cycles that it took.
    pub at: usize,
    pub bytes: usize,
    pub cycles: usize,
}

/// A number that threads share.
#[derive(Debug, Default)]
struct Figure(AtomicU32);

impl Figure {
    fn get(&self) -> f32 {
        f32::from_bits(self.0.load(Relaxed))
    }

    fn set(&self, value: f32) {
        self.0.store(value.to_bits(), Relaxed);
    }

    /// Moves this `share` of the way to `value`.
    fn blend(&self, value: f32, share: f32) {
        self.set(self.get() * (1.0 - share) + value * share);
    }
}

/// The plan in use for one way of calling, and how it is doing.
#[derive(Debug, Default)]
struct Watch {
    plan: AtomicU8,
    plannings: AtomicU8,
    /// In cycles for each byte.
    forecast: Figure,
    /// The bytes that it has lately passed over for each cycle, and the calls that it has served.
    speed: Figure,
    calls: Figure,
    /// The cycles that it has taken beyond what is allowed, and in all.
    excess: AtomicUsize,
    age: AtomicUsize,
}

/// The plans of one searcher.
#[derive(Debug)]
pub struct Monitor {
    plans: [OnceLock<Box<Plan>>; MAX_PLANS],
    /// By plan: the cycles for each byte by which it has last been seen to exceed its estimate.
    /// They are less than 0 where its candidates were matches, whose attempts are not in vain.
    errors: [Figure; MAX_PLANS],
    /// By [`Call`].
    watches: [Watch; 3],
    /// The cycles that planning takes.
    price: usize,
    /// The NFA has more than [`LARGE`] states.
    is_large: bool,
    /// Short texts, from when their plan is due until it is made. Whoever plans holds this.
    lines: Mutex<Vec<u8>>,
}

impl Monitor {
    /// No plans yet, for a pattern with at most this many NFA states.
    pub fn new(states: usize) -> Self {
        let price = (PLANNING_CYCLES + CYCLES_PER_FIRST_STATE * states.min(FIRST_STATES))
            .saturating_add(states.saturating_mul(CYCLES_PER_STATE));
        let (plans, errors, watches, lines) = Default::default();
        Self { plans, errors, watches, price, is_large: states > LARGE, lines }
    }

    /// A monitor that keeps to `plan`.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn fixed(plan: Plan) -> Self {
        let mut monitor = Self::new(0);
        monitor.plans[0] = Box::new(Plan { is_final: true, ..plan }).into();
        monitor
    }

    /// The plan in use for such calls, unless none has been made.
    #[inline(always)]
    pub fn plan(&self, call: Call) -> Option<&Plan> {
        let id = self.watches[call as usize].plan.load(Relaxed);
        self.plans[usize::from(id) % MAX_PLANS].get().map(|plan| &**plan)
    }

    /// Makes the first plan, for a search of `text`.
    #[cold]
    pub fn begin(&self, planner: Planner<'_>, text: &[u8], call: Call) -> &Plan {
        let first = || match planner.tuning.eager {
            true => planner.best(&Sample::new(text), Usage::typical(call)).0,
            false => planner.quick(),
        };
        self.plans[0].get_or_init(|| Box::new(first()))
    }

    /// Notes that a search has taken `cycles`. Now and then it gives the cycles for which the search
    /// is to be [reviewed](Self::review).
    #[inline(always)]
    pub fn tick(cycles: usize) -> Option<usize> {
        let add = |cell: &Cell<usize>| {
            let unseen = cell.get().wrapping_add(cycles);
            cell.set(unseen);
            unseen
        };
        // Unlike `with` and `set`, this is inlined.
        UNSEEN.try_with(add).ok().filter(|&unseen| unseen >= QUANTUM)
    }

    /// Compares a search that stands for `weight` cycles with the forecast, and plans if that is due.
    #[cold]
    pub fn review(&self, planner: Planner<'_>, report: Report<'_>, weight: usize) {
        UNSEEN.set(0);
        if self.plan(report.call).is_none_or(|plan| plan.is_final) {
            return;
        }
        let watch = &self.watches[report.call as usize];
        let rate = report.cycles as f32 / report.bytes.max(1) as f32;
        let allowed = SLACK * watch.forecast.get();
        let share = if watch.age.load(Relaxed) == 0 {
            1.0
        } else {
            weight as f32 / (weight as f32 + PLANNING_CYCLES as f32)
        };
        watch.speed.blend(1.0 / rate.max(MIN_RATE), share);
        watch.calls.blend(
            f32::from(report.is_new_call) / (rate.max(MIN_RATE) * report.bytes.max(1) as f32),
            share,
        );
        // Searches that beat the forecast make up for those that miss it, but not for age.
        let excess = weight as f32 * (1.0 - allowed / rate.max(MIN_RATE));
        let excess = (watch.excess.load(Relaxed) as f32 + excess).max(0.0);
        watch.excess.store(excess as usize, Relaxed);
        let wear = excess + AGEING * watch.age.fetch_add(weight, Relaxed) as f32;
        let price = self.price.saturating_mul(1 << watch.plannings.load(Relaxed));
        // A thread that would have to wait goes on with the plan that it has.
        if wear as usize >= price
            && let Ok(mut lines) = self.lines.try_lock()
        {
            let Report { text, at, call, .. } = report;
            // A change of text is planned for where it has shown, and all else over much more.
            let reach =
                if excess >= price as f32 && allowed > 0.0 { SAMPLE_NEAR } else { SAMPLE_FAR };
            let near = at.saturating_sub(reach)..text.len().min(at + reach);
            if call == Call::All || text.len() > SAMPLE_OF_LINES {
                self.replan(planner, &Sample::new(&text[near]), call);
                return;
            }
            // One line is no sample, so this thread's next searches are reviewed too.
            lines.extend_from_slice(text);
            // To a prefilter, the edge of a text is a 0.
            lines.push(0);
            match lines.len() < SAMPLE_OF_LINES {
                true => UNSEEN.set(QUANTUM),
                false => self.replan(planner, &Sample::new(&std::mem::take(&mut *lines)), call),
            }
        }
    }

    /// How `call` is being used, by its watch and by what `sample` makes of its plan.
    fn usage(&self, sample: &Sample<'_>, call: Call) -> Usage<'_> {
        let watch = &self.watches[call as usize];
        let cycles = 1.0 / watch.speed.get();
        let calls = if call == Call::All { 0.0 } else { watch.calls.get() * cycles };
        let plan = self.plan(call).filter(|plan| plan.id != PlanId::QUICK);
        let (strategy, is_large) = (plan.map(|plan| plan.strategy), self.is_large);
        let mut usage = Usage { calls, cycles, strategy, is_large, ..Usage::typical(call) };
        if let Some(Plan { strategy: Strategy::Verify, skip: Some(skip), setup, .. }) = plan {
            let own = skip.estimate.cycles + *setup as f32 * calls;
            let rate = skip.rate(sample);
            let expected = (skip.cycles_at(rate, usage) - skip.own_cycles(usage)).max(MIN_RATE);
            usage.severity = ((cycles - own) / expected).clamp(1.0, MAX_SEVERITY);
            let excess = (cycles - own - usage.severity * expected).max(0.0);
            usage.suspect = Some(Suspect { skip, rate, excess });
        }
        usage
    }

    /// Puts the plan in use that should do the least work in vain on texts like `sample`: one that
    /// is kept, or a fresh one, or a scan.
    fn replan(&self, planner: Planner<'_>, sample: &Sample<'_>, call: Call) {
        let (watch, usage) = (&self.watches[call as usize], self.usage(sample, call));
        let present = PlanId(watch.plan.load(Relaxed));
        let ((fresh, least), (scan, scanning)) = (planner.best(sample, usage), usage.scan());
        // A sweep's estimate includes the matches, and so must that of a scan beside it.
        let scanning =
            if fresh.strategy == Strategy::Sweep { SLACK * least } else { MARGIN * scanning };
        let estimate = |plan: &Plan| match (plan.strategy, fresh.strategy, &plan.skip) {
            (Strategy::Verify, Strategy::Verify | Strategy::Scan, Some(skip)) => {
                Some(skip.cycles(sample, usage))
            }
            (own, wanted, _) if own == wanted => Some(least),
            (own, ..) => (own == Strategy::Scan).then_some(scanning),
        };

        let (mut best, mut is_new, mut has_scan) = ((present, f32::INFINITY), true, false);
        for plan in self.kept().skip(1).filter(|plan| plan.call == call) {
            let known = &self.errors[plan.id.index()];
            let Some(estimate) = estimate(plan) else {
                // It is out of the running for now, but what it has cost must not be forgotten. Its
                // forecast includes what was known before.
                if plan.id == present {
                    known.set(known.get().max(usage.cycles - watch.forecast.get()));
                }
                continue;
            };
            // What has been held against a plan fades, so that it is tried again in the end.
            let faded = known.get().min(known.get() / 2.0);
            let error = if plan.id == present { usage.cycles - estimate } else { faded };
            known.set(error);
            if estimate + error < best.1 {
                best = (plan.id, estimate + error);
            }
            let is_elsewhere =
                matches!((&plan.skip, &fresh.skip), (Some(a), Some(b)) if !a.is_like(b));
            let cost = if is_elsewhere { estimate + error.max(0.0) } else { estimate };
            is_new &= plan.strategy != fresh.strategy || cost > MARGIN * least;
            has_scan |= plan.strategy == Strategy::Scan;
        }
        // A scan is tried only once some plan has been seen at work.
        let may_scan = !has_scan && fresh.strategy != Strategy::Scan && present != PlanId::QUICK;
        let other = match may_scan && (!is_new || scanning < least) {
            true => Some((scan, scanning)),
            false => is_new.then_some((fresh, least)),
        };
        if let Some((plan, cycles)) = other.filter(|&(_, cycles)| cycles < best.1)
            && let Some(id) = self.keep(Plan { call, ..plan })
        {
            best = (id, cycles);
        }

        watch.plan.store(best.0.0, Relaxed);
        // Until a scan has been tried, to waste more than it would is to miss the forecast.
        let verifies = self.plan(call).is_some_and(|plan| plan.strategy == Strategy::Verify);
        watch.restart(if verifies && !has_scan { best.1.min(scanning / SLACK) } else { best.1 });
    }

    fn kept(&self) -> impl Iterator<Item = &Plan> {
        self.plans.iter().map_while(|plan| plan.get().map(|plan| &**plan))
    }

    /// Adds `plan` to those that are kept, unless there is no room.
    fn keep(&self, plan: Plan) -> Option<PlanId> {
        let id = PlanId(self.kept().count() as u8);
        self.plans.get(id.index())?.get_or_init(|| Box::new(Plan { id, ..plan }));
        Some(id)
    }
}

impl Watch {
    /// Starts to watch a plan that has just been chosen.
    fn restart(&self, forecast: f32) {
        self.forecast.set(forecast.max(MIN_RATE));
        self.plannings.store(MAX_DOUBLINGS.min(self.plannings.load(Relaxed) + 1), Relaxed);
        self.excess.store(0, Relaxed);
        self.age.store(0, Relaxed);
    }
}
