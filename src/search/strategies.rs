//! The strategies. Each finds a match or rules some starts out, and so makes progress, unless it
//! leaves word for another to take over.

use super::dispatch::Search;
use super::machine::GaveUp;
use super::program::Role;
use super::progress::SHORT_WASTE;
use crate::dfa::{Stops, Upkeep};
use crate::plan::{ATTEMPT_CYCLES, Strategy, reading};
use crate::prefilter::Kind;
use crate::scan::{Attempted, Automaton, Goal, Input, Simulation, Slot, Span, UNSETTLED, Walk};
use crate::tally;

/// The unanchored table reads at least this far before the prefilter is asked again, which costs
/// about as much. With no prefilter it reads this much further, and then the monitor has its turn.
pub const MIN_STRETCH: usize = 32;
const MAX_STRETCH: usize = 1 << 15;

/// It reads this far in one lane before it sets out in several, and again whenever those stop.
const SINGLE_LANE: usize = 192;

type Outcome = Result<(), GaveUp>;

impl Search<'_> {
    pub(super) fn anchored(&mut self) -> Outcome {
        let (start, must) = (self.progress.next, self.searcher.facts.at_start);
        let is_open = start == self.progress.position.at && (start == 0 || !must);
        if !is_open || !self.attempt(start)? {
            self.finish();
        }
        Ok(())
    }

    pub(super) fn at_end(&mut self) -> Outcome {
        let (end, floor, stops) = (self.input.end, self.progress.next, self.input.goal.stops());
        let walk = self.machine().try_walk(Role::Reverse, (end, floor), stops)?;
        if let Some(start) = walk.last_match.get() {
            self.report(Span { start, end });
        }
        self.finish();
        Ok(())
    }

    pub(super) fn literal(&mut self) -> Outcome {
        let finder = self.plan.literal.as_deref().expect("the plan has its literal");
        let (text, from) = (&self.input.text[..self.input.end], self.progress.next);
        let offset = finder.find(&text[from..]);
        tally::read(offset.unwrap_or(text.len() - from));
        match offset.map(|offset| from + offset) {
            Some(start) => {
                self.work += ATTEMPT_CYCLES;
                self.report(Span { start, end: start + finder.needle().len() });
            }
            None => self.finish(),
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn runs(&mut self) -> Outcome {
        let prefilter = &self.plan.skip.as_ref().expect("the plan has its prefilter").prefilter;
        let Kind::Runs(runs) = &prefilter.kind else { unreachable!("the prefilter marks runs") };
        let (text, at) = (self.input.text, self.progress.next);
        let edge = |at| prefilter.first(text, at).first().unwrap_or(text.len());
        let inside = runs.resume(text, at);
        if inside.is_none() && self.spans.len() > 1 {
            let window = self.progress.window.many();
            let room = &mut self.spans[self.count..];
            let count = runs.pair_edges(prefilter, window, (text, at), room);
            let end = if count == room.len() { room[count - 1].end } else { text.len() + 1 };
            tally::read(end - at);
            (self.progress.position.at, self.count) = (end, self.count + count);
            // The edge at which a run ends starts none.
            self.progress.next = end + 1;
            return Ok(());
        }
        let start = inside.unwrap_or_else(|| edge(at));
        let end = match inside {
            None if self.input.goal == Goal::Any => text.len(),
            None => edge(start + 1),
            Some(_) => edge(at),
        };
        tally::read(end.saturating_sub(at));
        if start < end {
            self.report(Span { start, end });
        }
        self.progress.next = end + 1;
        Ok(())
    }

    /// Makes attempts at the open starts.
    pub(super) fn verify(&mut self) -> Outcome {
        let Some(start) = self.next_start() else { return Ok(()) };
        let role = self.searcher.anchored_role();
        let run = self.machine().start(role, start);
        match self.attempt_many(&run) {
            Some((start, (_, UNSETTLED))) => _ = self.attempt(start)?,
            Some((start, attempted @ (_, read))) => {
                self.machine().serve(&run, read - start);
                self.judge(start, attempted);
            }
            None => {}
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn sweep(&mut self) -> Outcome {
        let (text, from, program) = (self.input.text, self.progress.next, self.searcher.program());
        let (decoder, room) = (program.decoder(), 1 + self.spans.len() - self.count);
        let is_fit = self.spans.len() > 1 && !decoder.splits(text, from);
        let Some(table) = program.tokens(self.searcher.anchored_role()).filter(|_| is_fit) else {
            return self.verify();
        };
        let (batch, mut next, mut count) =
            (self.progress.tokens.get_or_insert_default(), from, self.count);
        table.run(decoder, text, &mut table.enter(decoder, text, from), batch, room);
        let mut passed = 0;
        while let Some((rule, end)) = batch.pop() {
            self.spans[count] = Span { start: std::mem::replace(&mut next, end), end };
            (count, passed) = (count + usize::from(rule.is_some()), passed + 1);
        }
        let found = count - std::mem::replace(&mut self.count, count);
        (self.progress.position.at, self.progress.next) = (next, next);
        self.work += reading(next - from);
        match found {
            _ if passed == room => {}
            // A sweep that stops at once has read one token in vain, as the next likely would.
            0 => self.verify()?,
            _ => _ = self.attempt(next)?,
        }
        Ok(())
    }

    /// Runs the anchored table from `start`, and says whether a match starts there.
    fn attempt(&mut self, start: usize) -> Result<bool, GaveUp> {
        let (role, end, stops) =
            (self.searcher.anchored_role(), self.input.end, self.input.goal.stops());
        let walk = self.machine().try_walk(role, (start, end), stops)?;
        self.judge(start, (walk.last_match, walk.at));
        Ok(walk.last_match != Slot::NONE)
    }

    /// Moves on after an attempt at `start`.
    #[inline(always)]
    fn judge(&mut self, start: usize, (end, read): Attempted) {
        if let Some(end) = end.get() {
            self.useful += ATTEMPT_CYCLES + reading(read - start);
            return self.conclude(Span { start, end }, read);
        }
        let decoder = self.searcher.program().decoder();
        self.pass(self.plan.after_failure(decoder, &self.input.text[..read], start));
        // Attempts that read the same text again give way to the table that tries all at once.
        if self.progress.overlaps(start, read) {
            match self.progress.cannot_scan {
                false => self.progress.scan_until = read,
                true => self.waste(start, read),
            }
        }
    }

    /// Reports a match that was found by reading up to `read`.
    #[inline(always)]
    fn conclude(&mut self, span: Span, read: usize) {
        self.report(span);
        if read > span.end + SHORT_WASTE {
            self.waste(span.end, read);
        }
    }

    #[inline(never)]
    pub(super) fn scan(&mut self) -> Outcome {
        let Some(from) = self.next_start() else { return Ok(()) };
        let Ok((walk, resumes)) = self.scan_for_end(from) else {
            // Often only the unanchored table blows up, and attempts can go on without it.
            self.progress.cannot_scan = true;
            return Ok(());
        };
        let Some(mut end) = walk.last_match.get() else {
            self.pass(resumes);
            return Ok(());
        };
        if self.input.goal == Goal::Any {
            (self.progress.next, self.count) = (end, self.count + 1);
            return Ok(());
        }
        let (floor, limit, mut read) = (self.progress.position.at, self.input.end, walk.at);
        let before = self.machine().work;
        let start = self.start_of(floor, end);
        if self.input.goal == Goal::Longest {
            let longest = self.machine().try_walk(Role::Whole, (start, limit), Stops::DEAD)?;
            (end, read) = (longest.last_match.get().unwrap_or(end), read.max(longest.at));
        }
        self.useful = self.useful.saturating_add(self.machine().work.wrapping_sub(before));
        // Starting and stopping two tables is work that an attempt would have saved.
        self.work += 4 * ATTEMPT_CYCLES;
        self.conclude(Span { start, end }, read);
        Ok(())
    }

    /// Runs the unanchored table from `from` to the end of the first match, or until it is idle
    /// after a stretch. Gives the walk, and where a match may start if it has found none.
    #[inline(always)]
    fn scan_for_end(&mut self, from: usize) -> Result<(Walk, usize), GaveUp> {
        let (Input { text, end, .. }, stops) = (self.input, self.input.goal.stops());
        let until = match (self.plan.strategy, self.progress.open_until) {
            (Strategy::Scan, usize::MAX) => from.saturating_add(MAX_STRETCH),
            (Strategy::Scan, open_until) => open_until + MIN_STRETCH,
            (Strategy::Runs | Strategy::Sweep, _) if self.progress.scan_until <= from => end,
            _ => self.progress.scan_until,
        };
        let machine = self.machine();
        let mut run = machine.start(Role::Unanchored, from);
        run.tolerates = Upkeep::Emptied;
        // Inside a character only an empty match can start, and the rest of it is no symbol.
        if machine.program.decoder().splits(text, from) {
            machine.advance(&mut run, from, stops)?;
            return Ok((run.walk, from + 1));
        }
        let until = until.clamp(from, end);
        let mut step = loop {
            let near = until.min(run.walk.at + SINGLE_LANE);
            let step = machine.advance(&mut run, near, stops)?;
            if step.entry.halts(stops) || near == until {
                break step;
            } else if run.walk.last_match == Slot::NONE && until - near > 2 * SINGLE_LANE {
                machine.pass_in_lanes(&mut run, until);
            }
        };
        if !step.entry.halts(stops) && until < end {
            step = machine.advance(&mut run, end, stops | Stops::IDLE)?;
        }
        let resumes =
            if step.entry.is_idle() { run.walk.at + step.width as usize } else { usize::MAX };
        Ok((run.walk, resumes))
    }

    /// The leftmost start, from `floor` on, of a match that ends at `end`.
    #[inline(always)]
    fn start_of(&mut self, floor: usize, end: usize) -> usize {
        self.machine()
            .walk(Role::Reverse, (end, floor), Stops::DEAD)
            .last_match
            .get()
            .unwrap_or(end)
    }

    #[cold]
    pub(super) fn simulate(&mut self) -> Outcome {
        let (program, from) = (self.searcher.program(), self.progress.next);
        let anchored = self.input.anchored || self.searcher.facts.at_start;
        let input = Input { start: from, anchored, ..self.input };
        let is_first = self.progress.doomed.is_none();
        let mut doomed = self.progress.doomed.take().unwrap_or_default();
        let table = |role| program.whole(role).filter(|_| program.is_saved);
        let tables = table(Role::Unanchored).zip(table(Role::Whole));
        let states = tables.map_or(program.nfa().states().len(), |(a, b)| a.len().max(b.len()));
        let machine = self.machine();
        let mut simulation =
            machine.cache().simulation.take().unwrap_or_else(|| Box::new(Simulation::new(states)));
        let mut find = |this: &mut Self, automaton, input, which: usize| {
            let automaton = (automaton, program.decoder());
            simulation.find(automaton, input, &mut doomed[which], this.machine())
        };
        let (found, next) = if program.decoder().splits(input.text, from) {
            let walk = machine.walk(Role::Unanchored, (from, from), Stops::DEAD);
            (walk.last_match.get().map(|end| Span { start: end, end }), from + 1)
        } else if let Some((forward, whole)) = tables {
            let outcome = find(self, Automaton::Table(forward), input, 0);
            let found = outcome.found.map(|Span { end, .. }| {
                let start = self.start_of(self.progress.position.at, end);
                let longest = (input.goal == Goal::Longest).then(|| {
                    find(self, Automaton::Table(whole), Input { start, ..input }, 1).found
                });
                longest.flatten().unwrap_or(Span { start, end })
            });
            (found, usize::MAX)
        } else {
            let outcome = find(self, Automaton::Nfa(program.nfa()), input, 0);
            (outcome.found, outcome.at)
        };
        let moves = std::mem::take(&mut simulation.moves);
        self.machine().cache().simulation = Some(simulation);
        self.progress.doomed = doomed.iter().any(|doomed| !doomed.is_empty()).then_some(doomed);
        match found {
            Some(span) => self.report(span),
            None if anchored => self.finish(),
            None => self.pass(next),
        }
        if self.progress.doomed.is_some() {
            // The first had no doomed threads to stop it, and has read more than the next will.
            self.weigh_simulation(if is_first { 0 } else { moves });
        }
        Ok(())
    }
}
