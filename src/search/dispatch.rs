//! One call into the engine: the loop that picks the strategy that is due, and what every strategy
//! shares: the open starts, the matches found, the work budget and the monitor.

use std::ops::Range;

use super::machine::{GaveUp, Machine};
use super::progress::{Progress, boundary};
use super::searcher::Searcher;
use crate::alphabet::utf8;
use crate::plan::{
    ATTEMPT_CYCLES, Monitor, OPEN_CYCLES, Plan, PlanId, Report, Skip, Strategy, Tier,
};
use crate::scan::{Goal, Input, Span};
use crate::syntax::Unit;

/// The bytes that may be read in vain for each byte of progress, beyond the pattern's unrolled
/// length. NFA simulation would cost about as much.
const WASTE_RATE: usize = 32;

/// The waste that is always forgiven: a few long lines' worth.
const GRACE: usize = 1 << 10;

/// The bytes that a table reads in the time that a simulated thread takes for one move.
const MOVE_BYTES: usize = 4;

/// Where the table has been found the faster, it gets this many times as long as simulation took.
const TABLE_SHARE: usize = 16;

/// The fewest bytes for which simulation stands in for a table that thrashes. It does so for as
/// many as have been searched, so that the table is not tried again too often.
const MIN_PENALTY: usize = 1 << 18;

impl Searcher {
    /// The bytes that may be read in vain for each byte of progress.
    #[inline(always)]
    pub(super) fn waste_rate(&self) -> usize {
        WASTE_RATE.saturating_add(self.facts.unrolled_length)
    }
}

/// A call under way.
pub struct Search<'a> {
    pub searcher: &'a Searcher,
    pub input: Input<'a>,
    pub progress: &'a mut Progress,
    pub plan: &'a Plan,
    /// Made when a table is first needed, as the automata may not even have been built.
    pub machine: Option<Machine<'a>>,
    /// Room for the matches, and how many have been found. For [`Goal::Any`] they are only counted.
    pub spans: &'a mut [Span],
    pub count: usize,
    /// The cycles that it has taken besides those of the machine.
    pub work: usize,
    /// Those of both that went into matches, which no other plan could have saved.
    pub useful: usize,
}

impl<'a> Search<'a> {
    /// A call that takes `progress` further.
    #[inline(always)]
    pub fn new(
        searcher: &'a Searcher,
        mut input: Input<'a>,
        progress: &'a mut Progress,
        spans: &'a mut [Span],
    ) -> Self {
        // The earliest end may be that of an empty match inside a character, which does not count.
        let may_split = searcher.unit == Unit::Byte && searcher.facts.min_length == 0;
        if input.goal == Goal::Any && may_split && searcher.syntax().utf8 {
            input.goal = searcher.goal();
        }
        let plan = searcher.plan(&input, progress.call);
        let mut search = Self {
            searcher,
            input,
            progress,
            plan,
            machine: None,
            spans,
            count: 0,
            work: 0,
            useful: 0,
        };
        search.adopt(plan);
        search
    }

    /// Finds the next matches, as many as there is room for unless they run out, and counts them.
    #[inline(never)]
    pub fn run(&mut self) -> usize {
        let mut from = self.progress.next;
        while self.has_room() && self.progress.next <= self.input.end {
            let done = match self.strategy() {
                Strategy::Anchored => self.anchored(),
                Strategy::AtEnd => self.at_end(),
                Strategy::Literal => self.literal(),
                Strategy::Runs => self.runs(),
                Strategy::Verify => self.verify(),
                Strategy::Sweep => self.sweep(),
                Strategy::Scan => self.scan(),
                Strategy::Simulate => self.simulate(),
            };
            if let Err(GaveUp) = done {
                let searched = self.progress.next - self.input.start;
                self.progress.simulate_until =
                    self.progress.next.saturating_add(searched.max(MIN_PENALTY));
            }
            self.account(&mut from);
        }
        self.count
    }

    /// The plan's strategy, unless the input or the search so far calls for another.
    #[inline(always)]
    fn strategy(&self) -> Strategy {
        let Self { input, progress, plan, .. } = self;
        let (next, is_bounded) = (progress.next, input.end < input.text.len());
        match plan.strategy {
            Strategy::Literal if !input.anchored => Strategy::Literal,
            Strategy::Runs if !input.anchored && !is_bounded => Strategy::Runs,
            _ if input.anchored && next != progress.position.at => Strategy::Anchored,
            _ if next < progress.simulate_until => Strategy::Simulate,
            _ if self.searcher.options.tuning.tier == Some(Tier::Nfa) => Strategy::Simulate,
            _ if input.anchored => Strategy::Anchored,
            Strategy::Anchored => Strategy::Anchored,
            Strategy::AtEnd => Strategy::AtEnd,
            _ if progress.cannot_scan => Strategy::Verify,
            _ if next < progress.scan_until => Strategy::Scan,
            Strategy::Runs | Strategy::Sweep if is_bounded => Strategy::Scan,
            Strategy::Sweep if input.goal == Goal::Any => Strategy::Verify,
            planned => planned,
        }
    }

    /// The machine, which has the run's marks until the call ends.
    #[inline(always)]
    pub fn machine(&mut self) -> &mut Machine<'a> {
        self.machine.get_or_insert_with(|| {
            let mut machine = Machine::new(self.searcher.program(), self.input.text);
            std::mem::swap(&mut machine.marks, &mut self.progress.marks);
            machine
        })
    }

    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.count < self.spans.len()
    }

    /// Tells the monitor of the work since the search was at `from`, and takes up any new plan.
    #[inline(always)]
    pub fn account(&mut self, from: &mut usize) {
        let at = self.progress.next.min(self.input.end);
        let bytes = at.saturating_sub(std::mem::replace(from, at));
        let work = self.machine.as_mut().map_or(0, |machine| std::mem::take(&mut machine.work));
        let (work, useful) =
            (work.saturating_add(std::mem::take(&mut self.work)), std::mem::take(&mut self.useful));
        if self.plan.is_final || self.input.anchored {
            return;
        }
        // Under the quick plan all work counts, as a better one may find even the matches faster.
        let work = if self.plan.id == PlanId::QUICK { work } else { work.saturating_sub(useful) };
        let cycles = self.plan.cycles(bytes).saturating_add(work);
        let (earlier_bytes, earlier_cycles) = self.progress.unreported;
        self.progress.unreported =
            (earlier_bytes.saturating_add(bytes), earlier_cycles.saturating_add(cycles));
        if let Some(weight) = Monitor::tick(cycles) {
            self.review(at, weight);
        }
    }

    #[cold]
    fn review(&mut self, at: usize, weight: usize) {
        let (bytes, cycles) = std::mem::take(&mut self.progress.unreported);
        let (text, call) = (self.input.text, self.progress.call);
        let report = Report { text, call, is_new_call: false, at, bytes, cycles };
        self.searcher.review(report, weight);
        self.adopt(self.searcher.plan(&self.input, call));
    }

    #[inline(always)]
    fn adopt(&mut self, plan: &'a Plan) {
        if std::mem::replace(&mut self.progress.plan, plan.id) != plan.id {
            self.progress.forget_candidates();
        }
        self.plan = plan;
    }

    /// Moves on to the next position at which a match may start, if there is one.
    #[inline(always)]
    pub fn next_start(&mut self) -> Option<usize> {
        if self.progress.next >= self.progress.open_until {
            self.open_more();
        }
        Some(self.progress.next).filter(|&next| next <= self.input.end)
    }

    #[inline(never)]
    fn open_more(&mut self) {
        let ((skip, text), searcher) = (self.skip(), self.searcher);
        let Progress { next, open_until, window, .. } = self.progress;
        let Some(skip) = skip else { return *open_until = usize::MAX };
        let find = |at| window.next(&skip.prefilter, text, at).first();
        let starts = skip.starts(text, *next, find, (searcher, &mut self.work));
        self.work += starts.as_ref().map_or(0, |open| ATTEMPT_CYCLES + OPEN_CYCLES * open.len());
        Range { start: *next, end: *open_until } =
            starts.unwrap_or(self.plan.last_starts(text, *next));
    }

    /// The prefilter for starts, if there is one, and the text to show it. That is a character
    /// more than a bounded input, which is all that assertions can see unless they are long ones.
    #[inline(always)]
    pub fn skip(&self) -> (Option<&'a Skip>, &'a [u8]) {
        let Input { text, end, .. } = self.input;
        let is_fit = self.plan.strategy != Strategy::Runs
            && (end == text.len() || !self.searcher.program().asks());
        let shown = text.len().min(end.saturating_add(utf8::MAX_WIDTH));
        (self.plan.skip.as_ref().filter(|_| is_fit), &text[..shown])
    }

    /// Notes that no match starts before `at`.
    #[inline(always)]
    pub fn pass(&mut self, at: usize) {
        self.progress.next = boundary(self.input.text, at, self.searcher.syntax().utf8);
    }

    /// Notes that there are no more matches.
    #[inline(always)]
    pub fn finish(&mut self) {
        self.progress.next = usize::MAX;
    }

    /// Moves past a match, and adds it to those found if it counts.
    #[inline(always)]
    pub fn report(&mut self, span: Span) {
        if self.progress.position.accept(span, self.input.text, self.searcher.syntax().utf8) {
            self.spans[self.count] = span;
            self.count += 1;
        }
        self.progress.next = self.progress.position.at;
        if self.input.anchored && span.start == span.end {
            self.finish();
        }
    }

    /// Charges the work budget for having read from `from` to `to` in vain. If that spends it,
    /// simulation, which reads nothing twice, takes over until progress has paid the debt.
    #[inline(never)]
    pub fn waste(&mut self, from: usize, to: usize) {
        let (start, progress) = (self.input.start, &mut *self.progress);
        progress.waste = progress.waste.saturating_add(to - from);
        progress.farthest = progress.farthest.max(to);
        let rate = self.searcher.waste_rate();
        let allowed = (from - start).saturating_mul(rate).saturating_add(GRACE);
        let debt =
            progress.waste.saturating_sub(allowed.saturating_add(2 * (progress.farthest - start)));
        if debt > 0 {
            progress.simulate_until = progress.next.saturating_add(debt.div_ceil(rate));
        }
    }

    /// Chooses what follows a simulation that has left threads doomed. A table would read in vain
    /// all that those would, so simulation goes on, unless that is less work than its `moves` were.
    /// Those are linear in the text, and so the budget stays linear when they are added to it.
    pub fn weigh_simulation(&mut self, moves: usize) {
        let Progress { next, farthest, waste, simulate_until, .. } = self.progress;
        let bytes = moves.saturating_mul(MOVE_BYTES);
        match farthest.checked_sub(*next) {
            Some(ahead) if ahead < bytes => {
                *waste = waste.saturating_sub(bytes.saturating_mul(TABLE_SHARE));
            }
            _ => *simulate_until = next.saturating_add(1).max(*simulate_until),
        }
    }
}

impl Drop for Search<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(machine) = &mut self.machine {
            std::mem::swap(&mut machine.marks, &mut self.progress.marks);
        }
    }
}
