//! The lazy table: the same construction, run one move at a time into a bounded cache.

use super::subsets::facing;
use super::table::Status;
use super::{Config, Entry, Row, StateId, Subsets, Table};
use crate::alphabet::ClassId;
use crate::syntax::Neighbour;

/// Making a state costs about as much as this many steps of NFA simulation. A cache that fills
/// with fewer symbols read for each state is not paying its way.
const MIN_SYMBOLS_PER_STATE: usize = 4;

/// A table cannot serve, and NFA simulation must. Most often its cache fills too fast to be of use,
/// and has been emptied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GaveUp;

/// A [`Table`] in which some moves are [unknown](Entry::is_unknown).
#[derive(Clone, Debug)]
pub struct LazyTable {
    pub(super) table: Table,
    subsets: Subsets,
    capacity: usize,
    /// The bytes that it has read, as far as it has been told.
    served: usize,
    /// The same, when it was last emptied.
    served_before: usize,
    /// It goes on however often it fills up.
    stubborn: bool,
}

impl LazyTable {
    /// An empty table that will keep to about `capacity` bytes. Every later call must be given the
    /// same config.
    pub fn new(config: Config<'_>, capacity: usize) -> Self {
        Self {
            table: Table::empty(config.alphabet),
            subsets: Subsets::new(config.nfa, config.mode),
            capacity: capacity.min(Entry::MAX),
            served: 0,
            served_before: 0,
            stubborn: false,
        }
    }

    /// The same, but it never reports [`GaveUp`]. At worst it makes a state for each symbol,
    /// which is NFA simulation with some overhead.
    pub fn stubborn(config: Config<'_>, capacity: usize) -> Self {
        Self { stubborn: true, ..Self::new(config, capacity) }
    }

    /// The moves known so far.
    #[inline(always)]
    pub fn table(&self) -> &Table {
        &self.table
    }

    /// Notes that the table has served for `bytes` more of text.
    #[inline(always)]
    pub fn credit(&mut self, bytes: usize) {
        self.served = self.served.wrapping_add(bytes);
    }

    /// The bytes of text that it has served for.
    #[inline]
    pub fn served(&self) -> usize {
        self.served
    }

    /// The NFA states that `row` stands for.
    pub fn members(&self, row: Row) -> &[crate::nfa::StateId] {
        self.subsets.members(StateId::new(row.offset() / self.table.columns))
    }

    /// How the symbol that led to `row` looks to assertions.
    pub fn behind(&self, row: Row) -> Neighbour {
        self.subsets.behind(StateId::new(row.offset() / self.table.columns))
    }

    /// Works out the move into the start state after the symbol `behind`.
    #[cold]
    pub fn fill_start(&mut self, config: Config<'_>, behind: ClassId) -> Entry {
        let Config { nfa, alphabet, start, .. } = config;
        let state = self.subsets.state(nfa, &[start], facing(nfa, alphabet, behind).behind);
        let entry = self.entry(config, state, false);
        let looks_alike =
            |class: usize| alphabet.sides(ClassId::new(class)) == alphabet.sides(behind);
        for (class, start) in self.table.starts.iter_mut().enumerate() {
            if looks_alike(class) {
                *start = entry;
            }
        }
        entry
    }

    /// Works out the move from `row` on `class`. If the cache is full it is emptied first: `row`
    /// is then renumbered, and every other row that the caller holds is void.
    #[cold]
    pub fn fill(
        &mut self,
        config: Config<'_>,
        row: &mut Row,
        class: ClassId,
    ) -> Result<Entry, GaveUp> {
        let Config { nfa, alphabet, .. } = config;
        if self.memory() > self.capacity {
            *row = self.restart_from(config, *row)?;
        }
        let state = StateId::new(row.offset() / self.table.columns);
        let matches = self.subsets.close(nfa, state, facing(nfa, alphabet, class).ahead);
        let is_match = !matches.is_empty();
        let index = row.offset() + class.index();
        if is_match && nfa.patterns() > 1 {
            self.table.reports[index] = self.table.lists.intern(matches) as u32;
        }
        let target = if class == alphabet.edge() {
            self.subsets.state(nfa, &[], Default::default())
        } else {
            self.subsets.advance(nfa, alphabet, class)
        };
        let entry = self.entry(config, target, is_match);
        self.table.entries[index] = entry;
        Ok(entry)
    }

    /// The move to `state`, whose row is added if it is new.
    fn entry(&mut self, config: Config<'_>, state: StateId, is_match: bool) -> Entry {
        let status = Status::of(self.subsets.members(state), config.nfa);
        let offset = state.index() * self.table.columns;
        let size = self.subsets.len() * self.table.columns;
        let moves =
            if status == Status::Dead { Entry::new(offset, status, false) } else { Entry::UNKNOWN };
        self.table.entries.resize(size, moves);
        if config.nfa.patterns() > 1 {
            self.table.reports.resize(size, 0);
        }
        Entry::new(offset, status, is_match)
    }

    pub(super) fn memory(&self) -> usize {
        let Table { entries, reports, lists, .. } = &self.table;
        self.subsets.memory()
            + size_of_val(&entries[..])
            + size_of_val(&reports[..])
            + lists.memory()
    }

    fn restart_from(&mut self, config: Config<'_>, row: Row) -> Result<Row, GaveUp> {
        let state = StateId::new(row.offset() / self.table.columns);
        let (members, behind) = (self.subsets.members(state).to_vec(), self.subsets.behind(state));
        let read =
            self.served.wrapping_sub(std::mem::replace(&mut self.served_before, self.served));
        let paid = read >= MIN_SYMBOLS_PER_STATE * self.subsets.len();
        self.subsets.clear();
        self.table.entries.clear();
        self.table.reports.clear();
        self.table.lists.clear();
        self.table.starts.fill(Entry::UNKNOWN);
        if !paid && !self.stubborn {
            return Err(GaveUp);
        }
        let state = self.subsets.state(config.nfa, &members, behind);
        Ok(self.entry(config, state, false).row())
    }
}
