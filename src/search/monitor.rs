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

use super::machine::BYTE_CYCLES;
use super::plan::{Call, Plan, PlanId, Strategy};
use super::planner::{Planner, Usage};
use crate::prefilter::Sample;

/// Work is looked at once in this many cycles, so that threads seldom write to shared memory.
pub const QUANTUM: usize = 1 << 13;

/// The cycles that planning takes, and those that each state of the NFA adds. The first states add
/// more, as the search for the best factors gives up on a large pattern.
const PLANNING_CYCLES: usize = 1 << 16;
const CYCLES_PER_STATE: usize = 32;
const FIRST_STATES: usize = 1 << 11;
const CYCLES_PER_FIRST_STATE: usize = 128;

/// Each planning doubles the wear that the next needs, up to this many times, so that texts which
/// take turns cannot keep a searcher planning.
const MAX_DOUBLINGS: u8 = 3;

/// Work counts as wear beyond this multiple of the forecast, and by this share in any case.
const SLACK: f32 = 2.0;
const AGEING: f32 = 1.0 / 16.0;

/// No search takes fewer cycles than this for each byte.
const MIN_RATE: f32 = 0.01;

/// The plans that are kept. After these, the best of them is taken for each text.
const MAX_PLANS: usize = 8;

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
    /// The bytes that the search is sure to go on over.
    pub ahead: usize,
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
    errors: [Figure; MAX_PLANS],
    /// By [`Call`].
    watches: [Watch; 3],
    /// The cycles that planning takes.
    price: usize,
    /// Short texts, from when their plan is due until it is made. Whoever plans holds this.
    lines: Mutex<Vec<u8>>,
}

impl Monitor {
    /// No plans yet, for a pattern with at most this many NFA states.
    pub fn new(states: usize) -> Self {
        let price = (PLANNING_CYCLES + CYCLES_PER_FIRST_STATE * states.min(FIRST_STATES))
            .saturating_add(states.saturating_mul(CYCLES_PER_STATE));
        let (plans, errors, watches, lines) = Default::default();
        Self { plans, errors, watches, price, lines }
    }

    /// A monitor that keeps to `plan`.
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
        let to_come = (rate - allowed).max(0.0) * report.ahead as f32 / SLACK;
        let price = self.price.saturating_mul(1 << watch.plannings.load(Relaxed));
        // A thread that would have to wait goes on with the plan that it has.
        if (wear + to_come) as usize >= price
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
            lines.push(b'\n');
            match lines.len() < SAMPLE_OF_LINES {
                true => UNSEEN.set(QUANTUM),
                false => self.replan(planner, &Sample::new(&std::mem::take(&mut *lines)), call),
            }
        }
    }

    /// Puts the best plan for `sample` in use. Where the present one has cost more than the sample
    /// explains, that is held against it.
    fn replan(&self, planner: Planner<'_>, sample: &Sample<'_>, call: Call) {
        let watch = &self.watches[call as usize];
        let (present, rate) = (usize::from(watch.plan.load(Relaxed)), 1.0 / watch.speed.get());
        let calls = if call == Call::All { 0.0 } else { watch.calls.get() * rate };
        let usage = Usage { call, calls, cycles: rate };
        let (fresh, least) = planner.best(sample, usage);
        let (mut best, mut is_new, mut has_scan) = ((present, f32::INFINITY), true, false);
        // The unanchored table is taken instead of a prefilter that wastes more than it would cost.
        let last_resort = least + BYTE_CYCLES as f32;
        let kept = self.plans.iter().map_while(OnceLock::get);
        for (id, plan) in kept.clone().enumerate().skip(1).filter(|(_, p)| p.call == call) {
            let estimate = match (plan.strategy, &plan.skip) {
                (Strategy::Verify, Some(skip)) => skip.cycles(sample, calls),
                (strategy, _) if strategy == fresh.strategy => least,
                _ => last_resort,
            };
            // What has been held against a plan fades, so that it is tried again in the end.
            let error = if id == present { rate - estimate } else { self.errors[id].get() / 2.0 };
            self.errors[id].set(error.max(0.0));
            is_new &= plan.strategy != fresh.strategy || estimate > MARGIN * least;
            has_scan |= plan.strategy == Strategy::Scan;
            let is_fit = plan.strategy == fresh.strategy || plan.strategy == Strategy::Scan;
            if is_fit && estimate + self.errors[id].get() < best.1 {
                best = (id, estimate + self.errors[id].get());
            }
        }
        let other = match fresh.strategy {
            _ if is_new => Some((fresh, least)),
            Strategy::Verify if !has_scan => Some((usage.scan(), last_resort)),
            _ => None,
        };
        let free = kept.count();
        if let (Some((plan, cycles)), Some(place)) = (other, self.plans.get(free))
            && cycles < best.1
        {
            place.get_or_init(|| Box::new(Plan { id: PlanId(free as u8), call, ..plan }));
            best = (free, cycles);
        }
        if std::env::var_os("DBG").is_some() {
            eprintln!(
                "{call:?} was {present} at {rate:.3} c/B, {:.0} B/call -> {} {:.3}: {}",
                1.0 / calls,
                best.0,
                best.1,
                self.plans[best.0].get().unwrap()
            );
        } //DBG
        watch.plan.store(best.0 as u8, Relaxed);
        watch.forecast.set(best.1);
        watch.plannings.store(MAX_DOUBLINGS.min(watch.plannings.load(Relaxed) + 1), Relaxed);
        watch.excess.store(0, Relaxed);
        watch.age.store(0, Relaxed);
    }
}
