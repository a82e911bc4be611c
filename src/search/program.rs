//! The automata of some patterns, each built when it is first needed, and the choice of tier.
//!
//! A table starts lazy, in each thread's own scratch. Once it has read enough text to pay for it,
//! the minimal table is built; that is immutable, and all threads then share it.

use std::cell::{RefCell, RefMut};
use std::panic::AssertUnwindSafe;
use std::sync::OnceLock;

use super::per_thread::{Loan, PerThread};
use super::{Options, Tier};
use crate::alphabet::{Alphabet, Decoder};
use crate::dfa::{Budget, Config, GaveUp, LazyTable, Mode, Table};
use crate::nfa::{Nfa, TooManyStates};
use crate::scan::{Goal, GroupScanner, Machine, Scanned, Simulation, Slot, Span, simulate_groups};
use crate::syntax::{Syntax, Unit};

/// What a call costs on the lazy tier beyond its text, counted in bytes read.
const CALL_COST: usize = 16;

/// The bytes read after which the minimal table is first tried, with as much work for a budget.
/// Most real patterns fit. After each failure both are four times greater, so failures cost no
/// more than a few times the searching.
const FIRST_ATTEMPT: usize = 1 << 13;

/// The most work put into a minimal table: some tens of milliseconds.
const MAX_WORK: usize = 1 << 21;

/// The most memory put into one. A larger table misses the cache as a lazy one, which holds only
/// the states that the text visits, does not.
const MAX_MEMORY: usize = 1 << 19;

/// What a table is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// From a start, to the end of the match that starts there.
    Anchored,
    /// From anywhere, to the end of the leftmost-first match.
    Unanchored,
    /// From an end, back to the leftmost start.
    Reverse,
    /// From anywhere, past every end of every pattern.
    Every,
    /// From a start, past every end of a match that starts there.
    Whole,
    /// From the end of an unfinished text, back to the leftmost start that could still match.
    Tail,
}

const ROLES: usize = 6;

/// A lazy table, and its progress towards becoming a minimal one.
#[derive(Debug)]
struct Apprentice {
    table: LazyTable,
    /// What its calls have cost, in bytes.
    credit: usize,
    next_attempt: usize,
}

/// What one thread changes while it searches. No borrow outlasts a call into the engine.
///
/// The threads' scratch lies side by side, so each has its own lines of the cache.
#[derive(Debug, Default)]
#[repr(align(64))]
struct Scratch {
    tables: [RefCell<Option<Box<Apprentice>>>; ROLES],
    simulation: RefCell<Option<Box<Simulation>>>,
    groups: RefCell<Option<Box<GroupScanner>>>,
}

/// The alphabet, the NFA and the tables.
#[derive(Debug)]
pub struct Program {
    decoder: Decoder,
    nfa: Nfa,
    reverse: OnceLock<Nfa>,
    tails: OnceLock<Box<Nfa>>,
    minimal: [OnceLock<Box<Table>>; ROLES],
    // Only a bug could panic while scratch is borrowed: no caller's code runs then.
    scratch: AssertUnwindSafe<PerThread<Scratch>>,
    options: Options,
    utf8: bool,
}

impl Program {
    /// Builds the alphabet and the NFA.
    pub fn new(
        syntax: &Syntax,
        unit: Unit,
        options: &Options,
        max_states: usize,
    ) -> Result<Self, TooManyStates> {
        let alphabet = Alphabet::new(syntax, unit);
        Ok(Self {
            nfa: Nfa::new(syntax, &alphabet, max_states)?,
            decoder: Decoder::new(alphabet),
            reverse: OnceLock::new(),
            tails: OnceLock::new(),
            minimal: Default::default(),
            scratch: AssertUnwindSafe(PerThread::default()),
            options: *options,
            utf8: syntax.utf8,
        })
    }

    /// The step in front of the tables.
    #[inline(always)]
    pub fn decoder(&self) -> &Decoder {
        &self.decoder
    }

    /// The forward NFA.
    pub fn nfa(&self) -> &Nfa {
        &self.nfa
    }

    /// What decides the table for `role`.
    pub fn config(&self, role: Role) -> Config<'_> {
        let nfa = match role {
            Role::Reverse => self.reverse.get_or_init(|| self.nfa.reverse()),
            Role::Tail => self.tails.get_or_init(|| Box::new(self.nfa.reverse_prefixes())),
            _ => &self.nfa,
        };
        let (start, mode) = match role {
            Role::Anchored if !self.options.longest => (nfa.start(), Mode::First),
            Role::Anchored | Role::Reverse | Role::Whole | Role::Tail => (nfa.start(), Mode::All),
            Role::Unanchored => (nfa.unanchored(), Mode::First),
            Role::Every => (nfa.unanchored(), Mode::All),
        };
        Config { nfa, alphabet: self.decoder.alphabet(), start, mode, utf8: self.utf8 }
    }

    /// The minimal table for `role`, if it has been built.
    #[inline(always)]
    pub fn minimal(&self, role: Role) -> Option<&Table> {
        self.minimal[role as usize].get().map(|table| &**table)
    }

    /// The minimal table for `role`, built now if it is within the largest budget.
    pub fn force_minimal(&self, role: Role) -> Option<&Table> {
        self.minimal(role).or_else(|| self.minimise(role, MAX_WORK))
    }

    /// Runs `job` on the best table that there is for `role`. `job` must not ask for the same
    /// role again.
    #[inline(always)]
    pub fn run<T>(
        &self,
        role: Role,
        job: impl FnOnce(&mut Machine<'_>) -> Result<T, GaveUp>,
    ) -> Result<T, GaveUp> {
        let mut apprentice;
        let mut machine = match self.minimal(role) {
            Some(table) => Machine::Whole(table),
            None => {
                apprentice = self.apprentice(role).ok_or(GaveUp)?;
                match self.minimal(role) {
                    Some(table) => Machine::Whole(table),
                    None => Machine::Lazy(&mut apprentice.table, self.config(role)),
                }
            }
        };
        job(&mut machine)
    }

    /// Which of the matches at the leftmost start is wanted.
    #[inline]
    pub fn goal(&self) -> Goal {
        if self.options.longest { Goal::Longest } else { Goal::First }
    }

    /// Where the match that starts at `start` ends, or if `any` the shortest.
    #[inline(always)]
    pub fn end_of_match(&self, text: &[u8], start: usize, any: bool) -> Result<Scanned, GaveUp> {
        self.run(
            Role::Anchored,
            #[inline(always)]
            |machine| machine.attempt(&self.decoder, text, start, any),
        )
    }

    /// The leftmost start, or if `any` the rightmost, from `floor` on of a match that ends at `end`.
    #[inline(always)]
    pub fn start_of_match(
        &self,
        text: &[u8],
        floor: usize,
        end: usize,
        any: bool,
    ) -> Result<Option<usize>, GaveUp> {
        let walk = self.run(
            Role::Reverse,
            #[inline(always)]
            |machine| machine.backward(&self.decoder, text, (floor, end), any),
        );
        Ok(walk?.last_match)
    }

    /// The match that starts at `start`, or if `any` the shortest there.
    #[inline(always)]
    pub fn match_at(&self, text: &[u8], start: usize, any: bool) -> Result<Option<Span>, GaveUp> {
        Ok(self.end_of_match(text, start, any)?.last_match.map(|end| Span { start, end }))
    }

    /// The longest match from `at` on that ends at the end of the text, or if `any` the shortest.
    #[inline(always)]
    pub fn match_at_end(&self, text: &[u8], at: usize, any: bool) -> Result<Option<Span>, GaveUp> {
        let end = text.len();
        Ok(self.start_of_match(text, at, end, any)?.map(|start| Span { start, end }))
    }

    /// This thread's lazy table, after an attempt at the minimal one if that is due.
    fn apprentice(&self, role: Role) -> Option<Loan<'_, Apprentice>> {
        let tier = self.options.tuning.tier;
        if tier == Some(Tier::Nfa) {
            return None;
        }
        let fresh = || Apprentice {
            table: LazyTable::new(self.config(role), self.options.dfa_size_limit),
            credit: if tier == Some(Tier::Minimal) { MAX_WORK } else { 0 },
            next_attempt: if tier == Some(Tier::Lazy) { usize::MAX } else { FIRST_ATTEMPT },
        };
        let mut apprentice = self.borrow(|scratch| &scratch.tables[role as usize], fresh);
        apprentice.credit = apprentice.credit.saturating_add(CALL_COST);
        let earned = apprentice.credit.saturating_add(apprentice.table.served());
        if earned > apprentice.next_attempt {
            apprentice.next_attempt = if earned < MAX_WORK { 4 * earned } else { usize::MAX };
            if self.minimise(role, earned.min(MAX_WORK)).is_some() {
                *apprentice = fresh();
            }
        }
        Some(apprentice)
    }

    #[cold]
    fn minimise(&self, role: Role, work: usize) -> Option<&Table> {
        let budget = Budget { work, memory: self.options.dfa_size_limit.min(MAX_MEMORY) };
        let table = Table::minimal(self.config(role), budget).ok()?;
        Some(self.minimal[role as usize].get_or_init(|| Box::new(table)))
    }

    /// This thread's scratch for simulating the forward NFA.
    pub fn simulation(&self) -> Loan<'_, Simulation> {
        self.borrow(|scratch| &scratch.simulation, || Simulation::new(&self.nfa))
    }

    /// By the tagged table: the end and the groups of the last match from `bounds.start` that ends
    /// by `bounds.end`.
    #[inline]
    pub fn scan_groups(
        &self,
        text: &[u8],
        bounds: Span,
        slots: &mut [Slot],
    ) -> Result<Scanned, GaveUp> {
        if self.options.tuning.tier == Some(Tier::Nfa) {
            return Err(GaveUp);
        }
        let mode = if self.options.longest { Mode::Ordered } else { Mode::First };
        let config = || Config { mode, ..self.config(Role::Anchored) };
        let fresh = || GroupScanner::new(config(), self.options.dfa_size_limit);
        let mut scanner = self.borrow(|scratch| &scratch.groups, fresh);
        scanner.scan((&self.decoder, config), text, bounds, slots)
    }

    /// Fills `slots`, but for group 0, with the groups of the match at `span`.
    #[inline]
    pub fn groups(&self, text: &[u8], span: Span, slots: &mut [Slot]) {
        if self.scan_groups(text, span, slots).is_err() {
            simulate_groups(&self.nfa, &self.decoder, text, span, slots);
        }
    }

    #[inline(always)]
    fn borrow<T>(
        &self,
        part: impl FnOnce(&Scratch) -> &RefCell<Option<Box<T>>>,
        make: impl FnOnce() -> T,
    ) -> Loan<'_, T> {
        let make = || Box::new(make());
        let Some(scratch) = self.scratch.get() else { return Loan::StandIn(make()) };
        Loan::Kept(RefMut::map(part(scratch).borrow_mut(), |slot| {
            &mut **slot.get_or_insert_with(make)
        }))
    }
}
