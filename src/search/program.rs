//! The automata of some patterns, each built when it is first needed.
//!
//! A table starts lazy, in a [`Cache`] from the pool. Once it has read enough text to pay for it,
//! the *whole* table is built, and minimised unless it has tags or asks about look-around. That is
//! immutable, so a search that runs on it needs no scratch. If that is slow to come, single searches
//! share a *snapshot* of a lazy table instead, and need the lazy one only for the moves that it lacks.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::cache::Cache;
use super::options::Options;
use super::pool::Pool;
use crate::alphabet::{Alphabet, ClassId, Decoder};
use crate::dfa::{Budget, Config, LazyTable, Mode, Snapshots, Table, TaggedTable};
use crate::nfa::{AssertionId, Direction, Nfa, State, StateId, TooManyStates};
use crate::plan::Tier;
use crate::scan::{LaneTable, TokenTable};
use crate::syntax::{Syntax, Unit};

/// The bytes read after which the whole table is first tried, with as much work for a budget.
/// Most real patterns fit. After each failure both are four times greater, so failures cost no
/// more than a few times the searching.
const FIRST_ATTEMPT: usize = 1 << 13;

/// The most work put into a whole table: some tens of milliseconds.
const MAX_WORK: usize = 1 << 21;

/// The most memory put into one. A larger table misses the cache as a lazy one, which holds only
/// the states that the text visits, does not.
const MAX_MEMORY: usize = 1 << 19;

/// What a table is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// From a start, to the end of the preferred match that starts there.
    Anchored,
    /// From anywhere, to the end of the leftmost-first match.
    Unanchored,
    /// From an end, back to the leftmost start.
    Reverse,
    /// From anywhere, past every end of every pattern.
    Every,
    /// From a start, past every end of a match that starts there.
    Whole,
    /// From any position, back to the leftmost start of a match that could be under way there.
    Tail,
    /// From a start, noting the groups.
    Groups,
    /// From a position, over the body of an assertion about it.
    Body(AssertionId),
    /// Over a whole text, past every position at which that body matches.
    Marks(AssertionId),
}

impl Role {
    /// The roles that every pattern has.
    const FIXED: usize = 7;

    /// Its place among the tables of a program.
    #[inline(always)]
    pub(super) fn index(self) -> usize {
        match self {
            Self::Anchored => 0,
            Self::Unanchored => 1,
            Self::Reverse => 2,
            Self::Groups => 3,
            Self::Every => 4,
            Self::Whole => 5,
            Self::Tail => 6,
            Self::Body(assertion) => Self::FIXED + 2 * assertion.index(),
            Self::Marks(assertion) => Self::FIXED + 2 * assertion.index() + 1,
        }
    }
}

/// What all searches share of the table for one role.
#[derive(Debug, Default)]
struct Shared {
    whole: OnceLock<Box<Table>>,
    snapshots: Snapshots,
    /// The most work that has been given to the whole table, by whichever thread.
    tried: AtomicUsize,
    /// The NFA, if it is a reversal.
    reversed: OnceLock<Box<Nfa>>,
}

/// The alphabet, the NFA and the tables.
#[derive(Debug)]
pub struct Program {
    decoder: Decoder,
    nfa: Nfa,
    /// By the index of their role: those that every pattern has, and those of the assertions.
    tables: [Shared; Role::FIXED],
    more_tables: Box<[Shared]>,
    /// The whole table for [`Role::Groups`].
    tagged: OnceLock<Box<TaggedTable>>,
    /// The anchored table, rewired for a sweep.
    tokens: OnceLock<Option<Box<TokenTable>>>,
    /// The unanchored table, laid out for lanes.
    lanes: OnceLock<Option<Box<LaneTable>>>,
    pub(super) pool: Pool<Cache>,
    pub(super) options: Options,
    utf8: bool,
    /// It has the three tables of a saved file, and nothing from which to make others.
    pub(super) is_saved: bool,
}

impl Program {
    /// Builds the alphabet and the NFA.
    pub(super) fn new(
        syntax: &Syntax,
        unit: Unit,
        options: &Options,
        max_states: usize,
    ) -> Result<Self, TooManyStates> {
        let alphabet = Alphabet::new(syntax, unit);
        let nfa = Nfa::new(syntax, &alphabet, max_states)?;
        Ok(Self::assemble(Decoder::new(alphabet), nfa, options, syntax.utf8))
    }

    /// The program of a saved file.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub(super) fn saved(decoder: Decoder, tables: [(Role, Table); 3], options: &Options) -> Self {
        let nothing = Nfa::from_states(vec![State::Fail], StateId::new(0), 1);
        let mut program =
            Self { is_saved: true, ..Self::assemble(decoder, nothing, options, false) };
        for (role, table) in tables {
            program.tables[role.index()].whole = Box::new(table).into();
        }
        program
    }

    fn assemble(decoder: Decoder, nfa: Nfa, options: &Options, utf8: bool) -> Self {
        let more = std::iter::repeat_with(Shared::default).take(2 * nfa.assertions().len());
        Self {
            decoder,
            nfa,
            tables: Default::default(),
            more_tables: more.collect(),
            tagged: OnceLock::new(),
            tokens: OnceLock::new(),
            lanes: OnceLock::new(),
            pool: Pool::default(),
            options: *options,
            utf8,
            is_saved: false,
        }
    }

    #[inline(always)]
    fn shared(&self, role: Role) -> &Shared {
        let index = role.index();
        self.tables.get(index).unwrap_or_else(|| &self.more_tables[index - Role::FIXED])
    }

    /// The step in front of the tables.
    #[inline(always)]
    pub fn decoder(&self) -> &Decoder {
        &self.decoder
    }

    /// The forward NFA.
    #[inline(always)]
    pub fn nfa(&self) -> &Nfa {
        &self.nfa
    }

    /// Whether it must ask about look-around that no table can hold.
    #[inline(always)]
    pub fn asks(&self) -> bool {
        !self.more_tables.is_empty()
    }

    /// The way in which the table for `role` reads.
    #[inline(always)]
    pub(super) fn direction(&self, role: Role) -> Direction {
        let body =
            |assertion: AssertionId| self.nfa.assertions()[assertion.index()].nfa.direction();
        match role {
            Role::Reverse | Role::Tail => Direction::Backward,
            Role::Body(assertion) => body(assertion),
            Role::Marks(assertion) if body(assertion) == Direction::Forward => Direction::Backward,
            _ => Direction::Forward,
        }
    }

    /// The symbol behind the table for `role`, when it starts at `at`.
    #[inline(always)]
    pub(super) fn behind(&self, role: Role, text: &[u8], at: usize) -> ClassId {
        match self.direction(role) {
            Direction::Forward => self.decoder.behind(text, at),
            Direction::Backward => self.decoder.after(text, at).0,
        }
    }

    /// What decides the table for `role`.
    pub fn config(&self, role: Role) -> Config<'_> {
        let (own, reversed) = (&self.nfa, &self.shared(role).reversed);
        let body = |assertion: AssertionId| &own.assertions()[assertion.index()].nfa;
        let nfa = match role {
            Role::Reverse => reversed.get_or_init(|| Box::new(own.reverse())),
            Role::Tail => reversed.get_or_init(|| Box::new(own.reverse_prefixes())),
            Role::Marks(assertion) => reversed.get_or_init(|| Box::new(body(assertion).reverse())),
            Role::Body(assertion) => body(assertion),
            _ => own,
        };
        let (start, mode) = match role {
            Role::Groups if self.options.longest => (nfa.start(), Mode::Ordered),
            Role::Anchored | Role::Groups => (nfa.start(), Mode::First),
            Role::Reverse | Role::Whole | Role::Tail | Role::Body(_) => (nfa.start(), Mode::All),
            Role::Unanchored => (nfa.unanchored(), Mode::First),
            Role::Every | Role::Marks(_) => (nfa.unanchored(), Mode::All),
        };
        Config { nfa, alphabet: self.decoder.alphabet(), start, mode, utf8: self.utf8 }
    }

    /// The whole table for `role`, if it has been built.
    #[inline(always)]
    pub fn whole(&self, role: Role) -> Option<&Table> {
        self.shared(role).whole.get().map(|table| &**table)
    }

    /// The last snapshot for `role`, if one has been taken. Some of its moves are pending for good.
    #[inline(always)]
    pub(super) fn snapshot(&self, role: Role) -> Option<&Table> {
        self.shared(role).snapshots.last()
    }

    /// Takes a snapshot of a `lazy` table for `role`, if that is due. It must ask about nothing.
    #[inline(always)]
    pub(super) fn earn_snapshot(&self, role: Role, lazy: &LazyTable) {
        // Tests of the lazy tier take them at once, so that they lack many moves.
        let haste = if self.options.tuning.tier == Some(Tier::Lazy) { 1 << 10 } else { 1 };
        let (served, room) = (lazy.served.saturating_mul(haste), self.options.dfa_size_limit);
        self.shared(role).snapshots.earn(lazy.table(), served, room.min(MAX_MEMORY));
    }

    /// The table for `role`, which is anchored, rewired for a sweep. There is none until that is
    /// whole and minimal.
    #[inline]
    pub(super) fn tokens(&self, role: Role) -> Option<&TokenTable> {
        let table = self.whole(role).filter(|_| !self.asks())?;
        let room = self.options.dfa_size_limit.min(4 * MAX_MEMORY);
        let rewire = || TokenTable::new(table, &self.decoder, true, room).map(Box::new);
        self.tokens.get_or_init(rewire).as_deref()
    }

    /// The whole `unanchored` table, laid out for lanes.
    pub(super) fn lanes(&self, unanchored: &Table) -> Option<&LaneTable> {
        let lay_out = || LaneTable::new(unanchored, &self.decoder, self.utf8).map(Box::new);
        self.lanes.get_or_init(lay_out).as_deref()
    }

    /// The whole tagged table, if it has been built.
    #[inline(always)]
    pub(super) fn tagged(&self) -> Option<&TaggedTable> {
        self.tagged.get().map(|tagged| &**tagged)
    }

    /// The whole table for `role`, built now if it is within the largest budget.
    pub(super) fn force_whole(&self, role: Role) -> Option<&Table> {
        self.whole(role).or_else(|| self.build_whole(role, MAX_WORK))
    }

    /// The whole table for `role`, if the `lazy` one has paid for an attempt at it, and that
    /// succeeds. It is not tried if the lazy one has itself taken far more work, as it would
    /// then most likely fail.
    #[inline]
    pub(super) fn earn_whole(&self, role: Role, lazy: &LazyTable) -> Option<&Table> {
        let earned = match self.options.tuning.tier {
            None => lazy.served.min(MAX_WORK),
            Some(Tier::Minimal) => MAX_WORK,
            Some(Tier::Lazy | Tier::Nfa) => 0,
        };
        let tried = self.shared(role).tried.load(Relaxed);
        let is_due = earned >= (4 * tried).clamp(FIRST_ATTEMPT, MAX_WORK) && tried < MAX_WORK;
        if is_due && lazy.work() / 2 <= earned { self.build_whole(role, earned) } else { None }
    }

    /// Tries the whole table with this much work, unless as much has been tried before.
    #[cold]
    fn build_whole(&self, role: Role, work: usize) -> Option<&Table> {
        let Shared { whole, tried, .. } = self.shared(role);
        if tried.fetch_max(work, Relaxed) >= work {
            return self.whole(role);
        }
        let config = self.config(role);
        // The tables of all the assertions share one limit.
        let sharers = if role.index() < Role::FIXED { 1 } else { self.more_tables.len() };
        let memory = MAX_MEMORY.min(self.options.dfa_size_limit / sharers);
        let budget = Budget { work, memory };
        if role == Role::Groups {
            let tagged = LazyTable::complete_tagged(config, budget)?;
            return Some(&self.tagged.get_or_init(|| Box::new(tagged)).table);
        }
        // Minimising would have to compare whole trees of questions.
        let table = match config.nfa.states().iter().any(|state| matches!(state, State::Ask { .. }))
        {
            true => LazyTable::complete(config, budget)?,
            false => Table::minimal(config, budget).ok()?,
        };
        Some(whole.get_or_init(|| Box::new(table)))
    }
}
