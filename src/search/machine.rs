//! Walks the tables of one program over one text.
//!
//! The loops of [`crate::scan`] halt at a move that is pending. The machine then has it worked out
//! or asks about its assertion, and sets the loop going again. It borrows a cache from the pool
//! only when it first needs a lazy table.

use smallvec::SmallVec;

use super::cache::Cache;
use super::pool::Loan;
use super::program::{Program, Role};
use super::progress::Marks;
use crate::alphabet::ClassId;
use crate::dfa::{Answer, LazyTable, Move, Row, Stops, Table, Upkeep};
use crate::nfa::{Direction, PatternId};
use crate::plan::{BYTE_CYCLES, LANE_CYCLES, reading};
use crate::scan::{Attempted, Input, Slot, Step, UNSETTLED, Walk, attempt};
use crate::tally;

/// What starting a walk on a lazy table costs, counted in bytes read.
const START_COST: usize = 16;

/// The cycles that filling a table takes for each byte of its limit. Only a table that has been
/// emptied is charged them, as one that fits is filled just once.
const FILL_CYCLES: usize = 4;

/// A lazy table is filling too fast to be of use, and another method should take over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GaveUp;

/// A walk, and the table that it is on.
#[derive(Clone, Copy, Debug)]
pub struct Run<'a> {
    pub walk: Walk,
    pub role: Role,
    /// `None` is the lazy table in the machine's cache.
    pub whole: Option<&'a Table>,
    /// The move before which it has halted, if that was pending.
    resolved: Option<Move>,
    /// The most upkeep of its table that it puts up with.
    pub tolerates: Upkeep,
}

/// A program, a text, and scratch.
#[derive(Debug)]
pub struct Machine<'a> {
    pub program: &'a Program,
    pub text: &'a [u8],
    cache: Option<Loan<'a, Cache>>,
    /// What is known of the assertions in this text. A run of searches should keep it.
    pub marks: Marks,
    /// Roughly the cycles that it has taken.
    pub work: usize,
}

impl<'a> Machine<'a> {
    #[inline(always)]
    pub fn new(program: &'a Program, text: &'a [u8]) -> Self {
        Self { program, text, cache: None, marks: Marks::default(), work: 0 }
    }

    #[inline(always)]
    pub fn cache(&mut self) -> &mut Cache {
        self.cache.get_or_insert_with(|| self.program.pool.lend())
    }

    /// Walks the table for `role` from `at` until a move is one of `stops` or would pass `limit`,
    /// however often the table fills up. At worst that is NFA simulation with some overhead.
    pub fn walk(&mut self, role: Role, (at, limit): (usize, usize), stops: Stops) -> Walk {
        let mut run = self.start(role, at);
        self.finish(&mut run, limit, stops);
        run.walk
    }

    /// The same, unless the table thrashes.
    pub fn try_walk(
        &mut self,
        role: Role,
        (at, limit): (usize, usize),
        stops: Stops,
    ) -> Result<Walk, GaveUp> {
        let mut run = Run { tolerates: Upkeep::Emptied, ..self.start(role, at) };
        self.advance(&mut run, limit, stops).map(|_| run.walk)
    }

    /// Makes an attempt on the lazy table for `role`, which must ask about nothing. It is
    /// [`UNSETTLED`] if the table had to be emptied.
    #[inline(always)]
    pub fn attempt_lazily(&mut self, role: Role, input: &Input<'_>, start: usize) -> Attempted {
        let program = self.program;
        let lazy = self.lazy(role);
        program.earn_snapshot(role, lazy);
        let attempted @ (_, read) = attempt(lazy.table(), program.decoder(), input, start);
        if read != UNSETTLED {
            tally::read(read - start);
            lazy.served += START_COST + (read - start);
            if program.earn_whole(role, lazy).is_some() {
                self.cache().remove(role.index());
            }
            return attempted;
        }
        let mut run = Run { tolerates: Upkeep::Kept, ..self.start(role, start) };
        match self.advance(&mut run, input.end, input.goal.stops()) {
            Ok(_) => (run.walk.last_match, run.walk.at),
            Err(GaveUp) => (Slot::NONE, UNSETTLED),
        }
    }

    /// Walks the lazy table for `role`, which must ask about nothing, unless it has to be emptied.
    #[inline(always)]
    pub fn walk_lazily(
        &mut self,
        role: Role,
        (at, limit): (usize, usize),
        stops: Stops,
    ) -> Option<Walk> {
        self.program.earn_snapshot(role, self.lazy(role));
        let mut run = Run { tolerates: Upkeep::Kept, ..self.start_lazy(role, at, true) };
        self.advance(&mut run, limit, stops).ok().map(|_| run.walk)
    }

    /// A walk that starts at `at`, on the best table that there is for `role`.
    #[inline(always)]
    pub fn start(&mut self, role: Role, at: usize) -> Run<'a> {
        match self.program.whole(role) {
            Some(table) => self.start_whole(role, table, at),
            None => self.start_lazy(role, at, true),
        }
    }

    /// The same on a whole table.
    #[inline(always)]
    pub fn start_whole(&self, role: Role, table: &'a Table, at: usize) -> Run<'a> {
        Run::new(role, Some(table), table.start(self.program.behind(role, self.text, at)).row(), at)
    }

    /// The same on the lazy table, unless that `may_retire` and has now paid for the whole one.
    #[inline(never)]
    pub fn start_lazy(&mut self, role: Role, at: usize, may_retire: bool) -> Run<'a> {
        let (program, behind) = (self.program, self.program.behind(role, self.text, at));
        let lazy = self.lazy(role);
        lazy.served += START_COST;
        if may_retire && let Some(table) = program.earn_whole(role, lazy) {
            self.cache().remove(role.index());
            return self.start_whole(role, table, at);
        }
        let entry = match lazy.table().start(behind) {
            entry if entry.is_pending() => lazy.fill_start(program.config(role), behind),
            entry => entry,
        };
        Run::new(role, None, entry.row(), at)
    }

    /// The lazy table for `role`, made if need be.
    #[inline(always)]
    pub fn lazy(&mut self, role: Role) -> &mut LazyTable {
        #[cold]
        fn make(program: &Program, role: Role) -> Box<LazyTable> {
            Box::new(LazyTable::new(program.config(role), role == Role::Groups))
        }
        let program = self.program;
        self.cache().place(role.index()).get_or_insert_with(|| make(program, role))
    }

    /// The table that `run` is on.
    #[inline(always)]
    pub fn table(&mut self, run: &Run<'a>) -> &Table {
        run.whole.unwrap_or_else(|| self.cache().table(run.role.index()).table())
    }

    /// Takes `run` on until a move is one of `stops` or would pass `limit`, and gives that move.
    pub fn advance(
        &mut self,
        run: &mut Run<'a>,
        limit: usize,
        stops: Stops,
    ) -> Result<Step, GaveUp> {
        let (program, text, mut from) = (self.program, self.text, run.walk.at);
        loop {
            let table = self.table(run);
            let mut step = run.scan(program, table, (text, limit), stops);
            self.serve(run, run.walk.at.abs_diff(std::mem::replace(&mut from, run.walk.at)));
            run.resolved = None;
            if !step.entry.is_pending() {
                return Ok(step);
            }
            step.entry = self.resolve(run, step.class)?.entry;
            if step.entry.halts(stops) || run.walk.at.abs_diff(limit) < step.width as usize {
                return Ok(step);
            }
            run.step_over(program, step);
        }
    }

    /// The same for a run that tolerates thrashing.
    #[inline(always)]
    pub fn finish(&mut self, run: &mut Run<'a>, limit: usize, stops: Stops) -> Step {
        self.advance(run, limit, stops).expect("the run tolerates thrashing")
    }

    /// The move of `run` on `class` at its position, with no pending part. Its match is noted.
    #[inline(never)]
    pub fn resolve(&mut self, run: &mut Run<'a>, class: ClassId) -> Result<Move, GaveUp> {
        let mut step = self.table(run).lookup(run.walk.row, class);
        let mut answers = SmallVec::<[Answer; 4]>::new();
        while step.entry.is_pending() {
            step = match self.table(run).question(step.entry) {
                Some(question) => {
                    let answer = self.ask(question.assertion, run.walk.at);
                    answers.push((question.assertion, answer));
                    question.answers[usize::from(answer)]
                }
                None => self.fill(run, class, &answers)?,
            };
        }
        run.walk.note(step.entry);
        run.resolved = Some(step);
        Ok(step)
    }

    #[cold]
    fn fill(
        &mut self,
        run: &mut Run<'a>,
        class: ClassId,
        answers: &[Answer],
    ) -> Result<Move, GaveUp> {
        let table = (run.role.index(), self.program.config(run.role));
        let (from, limit) = ((&mut run.walk.row, class), self.program.options.dfa_size_limit);
        let before = self.lazy(run.role).work();
        let (step, upkeep) = self.cache().fill(table, from, answers, limit);
        // Verifying needs no reverse table, so a better plan may spare even its first filling. A step
        // of that takes about as long as a byte read does.
        if run.role == Role::Reverse {
            let work = self.lazy(run.role).work().saturating_sub(before);
            self.work = self.work.wrapping_add(reading(work));
        }
        if upkeep != Upkeep::Kept {
            self.work = self.work.wrapping_add(limit.wrapping_mul(FILL_CYCLES));
        }
        if upkeep <= run.tolerates { Ok(step) } else { Err(GaveUp) }
    }

    /// Takes the move forwards before which `run` has halted, as [`Walk::take`] does.
    #[inline]
    pub fn take(&mut self, run: &mut Run<'a>, step: Step, limit: usize) {
        let (decoder, text, from) = (self.program.decoder(), self.text, run.walk.at);
        let mut walk = run.walk;
        walk.take(self.table(run), decoder, (text, limit), step);
        run.walk = walk;
        self.charge(walk.at - from);
    }

    /// Takes an unanchored `run` on over text with no match, if its table can read in lanes. It may
    /// stop anywhere up to `limit`.
    pub fn pass_in_lanes(&mut self, run: &mut Run<'a>, limit: usize) {
        let Some((table, lanes)) = run.whole.and_then(|t| Some((t, self.program.lanes(t)?))) else {
            return;
        };
        let from = run.walk.at;
        lanes.pass(table, self.program.decoder(), (self.text, limit), &mut run.walk);
        tally::read(run.walk.at - from);
        self.work = self.work.wrapping_add((run.walk.at - from).wrapping_mul(LANE_CYCLES));
    }

    /// The patterns that the move before which `run` has halted reports, given that it is a match.
    #[inline]
    pub fn patterns(&mut self, run: &Run<'a>, step: Step) -> &[PatternId] {
        let table = self.table(run);
        table.patterns(run.resolved.unwrap_or_else(|| table.lookup(run.walk.row, step.class)))
    }

    /// Notes that the table of `run` has read this many bytes in a loop of the caller's.
    #[inline]
    pub fn serve(&mut self, run: &Run<'a>, bytes: usize) {
        if run.whole.is_none() {
            self.cache().table(run.role.index()).served += bytes;
        }
        self.charge(bytes);
    }

    /// Notes that a table has read this many bytes.
    #[inline(always)]
    pub fn charge(&mut self, bytes: usize) {
        tally::read(bytes);
        self.work = self.work.wrapping_add(bytes.wrapping_mul(BYTE_CYCLES));
    }
}

impl<'a> Run<'a> {
    #[inline(always)]
    pub fn new(role: Role, whole: Option<&'a Table>, row: Row, at: usize) -> Self {
        let walk = Walk { row, at, last_match: Slot::NONE };
        Self { walk, role, whole, resolved: None, tolerates: Upkeep::Thrashed }
    }

    #[inline(always)]
    fn scan(
        &mut self,
        program: &Program,
        table: &Table,
        within: (&[u8], usize),
        stops: Stops,
    ) -> Step {
        match program.direction(self.role) {
            Direction::Forward => self.walk.any_moves(table, program.decoder(), within, stops),
            Direction::Backward => self.walk.backward(table, program.decoder(), within, stops),
        }
    }

    /// Takes just the move before which it has halted.
    #[inline(always)]
    pub fn step_over(&mut self, program: &Program, step: Step) {
        self.walk.row = step.entry.row();
        match program.direction(self.role) {
            Direction::Forward => self.walk.at += step.width as usize,
            Direction::Backward => self.walk.at -= step.width as usize,
        }
    }
}
