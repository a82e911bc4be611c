//! The lazy table: the same construction, run one move at a time within a bound on its memory.
//!
//! Where a closure comes to a look-around, the move becomes a [`Question`], with a move for each
//! answer. Those are worked out lazily too.

use super::links::Links;
use super::loops::USUAL;
use super::subsets::facing;
use super::tagged::TaggedTable;
use super::{Answer, Budget, Config, Entry, Move, Question, Row, StateId, Status, Subsets, Table};
use crate::alphabet::ClassId;
use crate::intern::{allocated_after, grow};
use crate::nfa;
use crate::syntax::Neighbour;

/// Making a state costs about as much as this many steps of NFA simulation. A table that fills
/// with fewer symbols read for each state is not paying its way.
const MIN_SYMBOLS_PER_STATE: usize = 4;

const UNKNOWN: Move = Move { entry: Entry::UNKNOWN, note: 0 };

/// What working out a move did to the rest of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Upkeep {
    /// Nothing.
    Kept,
    /// It was full, and has been emptied.
    Emptied,
    /// The same, so soon after the last time that it is thrashing.
    Thrashed,
}

/// A [`Table`] in which some moves are [pending](Entry::is_pending).
#[derive(Clone, Debug)]
pub struct LazyTable {
    table: Table,
    subsets: Subsets,
    /// For a tagged table.
    links: Option<Links>,
    /// The bytes that it has read, as far as it has been told.
    pub served: usize,
    /// The same, when it was last emptied.
    served_before: usize,
}

impl LazyTable {
    /// An empty table. Every later call must be given the same configuration. If it `is_tagged`,
    /// that must keep its threads in order.
    pub fn new(config: Config<'_>, is_tagged: bool) -> Self {
        Self {
            table: Table::empty(config.alphabet.len() + 1),
            subsets: Subsets::new(config.nfa, config.mode),
            links: is_tagged.then(|| Links::new(config.nfa)),
            served: 0,
            served_before: 0,
        }
    }

    /// The moves known so far.
    #[inline(always)]
    pub fn table(&self) -> &Table {
        &self.table
    }

    /// The work that they have taken, as a [`Budget`] counts it.
    #[inline(always)]
    pub fn work(&self) -> usize {
        self.subsets.work()
    }

    /// Their links, if it is tagged.
    #[inline(always)]
    pub fn links(&self) -> Option<&Links> {
        self.links.as_ref()
    }

    /// The NFA states that `row` stands for, and how the symbol that led to it looks to assertions.
    pub fn members(&self, row: Row) -> (&[nfa::StateId], Neighbour) {
        let state = self.table.state(row);
        (self.subsets.members(state), self.subsets.behind(state))
    }

    /// The inverse of [`Self::members`], which makes the state if need be.
    pub fn enter(
        &mut self,
        config: Config<'_>,
        members: &[nfa::StateId],
        behind: Neighbour,
    ) -> Entry {
        let state = self.subsets.state(config.nfa, members, behind);
        self.entry(config, state, false)
    }

    /// Works out the move into the start state after the symbol `behind`.
    #[cold]
    pub fn fill_start(&mut self, config: Config<'_>, behind: ClassId) -> Entry {
        let Config { nfa, alphabet, start, .. } = config;
        let kind = |class| facing(nfa, alphabet, class).behind;
        let entry = self.enter(config, &[start], kind(behind));
        for (class, start) in self.table.starts.iter_mut().enumerate() {
            if kind(ClassId::new(class)) == kind(behind) {
                *start = entry;
            }
        }
        entry
    }

    /// Works out the move from `row` on `class`, given the `answers` to its questions so far. If
    /// that could take it past `room` bytes it is emptied first: `row` is then renumbered, and
    /// every other row and note that the caller holds is void.
    #[cold]
    pub fn fill(
        &mut self,
        config: Config<'_>,
        (row, class): (&mut Row, ClassId),
        answers: &[Answer],
        room: usize,
    ) -> (Move, Upkeep) {
        let Config { nfa, alphabet, .. } = config;
        let ahead = facing(nfa, alphabet, class).ahead;
        let closed = self.subsets.close_given(nfa, self.table.state(*row), ahead, answers);
        let matched = closed.map(|patterns| patterns.to_vec());
        let is_full = self.memory() > room.min(Entry::MAX);
        let mut upkeep = if is_full { self.restart_from(config, row) } else { Upkeep::Kept };
        let patterns = match matched {
            Ok(patterns) => patterns,
            Err(assertion) => {
                let entry = self.ask(assertion);
                return (self.store(*row, class, answers, Move { entry, note: 0 }), upkeep);
            }
        };
        let target = match class == alphabet.edge() {
            true => self.subsets.state(nfa, &[], Neighbour::PLAIN),
            false => self.subsets.advance(nfa, alphabet, class),
        };
        let mut step = Move { entry: self.entry(config, target, !patterns.is_empty()), note: 0 };
        if let Some(links) = &mut self.links {
            let state = self.table.state(*row);
            let source = (self.subsets.members(state), self.subsets.behind(state));
            match links.add(config, source, class, answers, room) {
                Some((note, true)) => step = Move { entry: step.entry.tagged(), note },
                Some((note, false)) => step.note = note,
                None => {
                    upkeep = self.restart_from(config, row).max(Upkeep::Thrashed);
                    return (UNKNOWN, upkeep);
                }
            }
        } else if nfa.patterns() > 1 && !patterns.is_empty() {
            step.note = self.table.lists.intern(&patterns) as u32;
        }
        self.store(*row, class, answers, step);
        if answers.is_empty() && step.entry.row() == *row && !step.entry.is_dead() {
            self.spread_loop(config, (*row, class), step);
        }
        (step, upkeep)
    }

    /// Copies a move that loops to the classes that move alike, and has it skipped through if they
    /// are many. The last closure must be that of the move.
    fn spread_loop(&mut self, config: Config<'_>, (row, class): (Row, ClassId), step: Move) {
        let alphabet = config.alphabet;
        let is_alike = |subsets: &Subsets, other| subsets.moves_alike(alphabet, class, other);
        let is_tagged = self.links.is_some() && step.entry.is_tagged();
        if is_tagged || !USUAL.iter().all(|&b| is_alike(&self.subsets, alphabet.class_of(b.into())))
        {
            return;
        }
        for other in alphabet.classes() {
            if is_alike(&self.subsets, other) {
                self.store(row, other, &[], step);
            }
        }
        self.table.mark_loop(config, row);
    }

    /// Puts `step` at the end of the questions that `answers` are to, which are made if need be.
    fn store(&mut self, row: Row, class: ClassId, answers: &[Answer], step: Move) -> Move {
        let (index, mut last) = (row.offset() + class.index(), None::<(usize, bool)>);
        let put = |table: &mut Table, last: Option<(usize, bool)>, step: Move| match last {
            Some((question, yes)) => table.questions[question].answers[usize::from(yes)] = step,
            None => {
                table.entries[index] = step.entry;
                match table.notes.get_mut(index) {
                    Some(note) => *note = step.note,
                    None if step.note != 0 => _ = table.reports.insert(index as u32, step.note),
                    None => {}
                }
            }
        };
        let mut entry = self.table.entries[index];
        for &(assertion, yes) in answers {
            if entry == Entry::UNKNOWN {
                entry = self.ask(assertion);
                put(&mut self.table, last, Move { entry, note: 0 });
            }
            let question = entry.question().expect("only a question has answers");
            last = Some((question, yes));
            entry = self.table.questions[question].answers[usize::from(yes)].entry;
        }
        put(&mut self.table, last, step);
        step
    }

    /// A new question, to which neither answer has been given yet.
    fn ask(&mut self, assertion: nfa::AssertionId) -> Entry {
        grow(&mut self.table.questions, 1);
        self.table.questions.push(Question { assertion, answers: [UNKNOWN; 2] });
        Entry::asking(self.table.questions.len() - 1)
    }

    /// The move to `state`, whose row is added if it is new.
    fn entry(&mut self, config: Config<'_>, state: StateId, is_match: bool) -> Entry {
        let (status, row) = (self.subsets.status(config.nfa, state), self.table.row(state));
        let size = self.subsets.len() * self.table.columns;
        let moves =
            if status == Status::Dead { Entry::new(row, status, false) } else { Entry::UNKNOWN };
        let more = size - self.table.entries.len();
        grow(&mut self.table.entries, more);
        self.table.entries.resize(size, moves);
        if self.links.is_some() {
            grow(&mut self.table.notes, more);
            self.table.notes.resize(size, 0);
        }
        Entry::new(row, status, is_match)
    }

    /// The whole table with all its questions, if it fits the budget. It is not minimal.
    pub fn complete(config: Config<'_>, budget: Budget) -> Option<Table> {
        Some(Self::new(config, false).filled(config, budget)?.table)
    }

    /// The same for a tagged table.
    pub fn complete_tagged(config: Config<'_>, budget: Budget) -> Option<TaggedTable> {
        let lazy = Self::new(config, true).filled(config, budget)?;
        Some(TaggedTable::new(lazy.table, lazy.links?))
    }

    fn filled(mut self, config: Config<'_>, budget: Budget) -> Option<Self> {
        let columns = || (0..=config.alphabet.len()).map(ClassId::new);
        columns().for_each(|behind| _ = self.fill_start(config, behind));
        let (mut state, mut open) = (0, Vec::new());
        while state < self.subsets.len() {
            let mut row = self.table.row(StateId::new(state));
            for class in columns() {
                open.extend((self.table.step(row, class) == Entry::UNKNOWN).then(Vec::new));
                while let Some(answers) = open.pop() {
                    let (step, upkeep) =
                        self.fill(config, (&mut row, class), &answers, budget.memory);
                    (upkeep == Upkeep::Kept && self.subsets.work() <= budget.work).then_some(())?;
                    if let Some(Question { assertion, .. }) = self.table.question(step.entry) {
                        open.extend(
                            [false, true].map(|yes| [&answers[..], &[(assertion, yes)]].concat()),
                        );
                    }
                }
            }
            state += 1;
        }
        Some(self)
    }

    /// The most bytes that it may have allocated after one more move.
    pub fn memory(&self) -> usize {
        let Table { columns, entries, notes, reports, lists, exits, questions, .. } = &self.table;
        self.subsets.allocated_after_advance()
            + allocated_after(entries, *columns)
            + allocated_after(notes, notes.len().min(*columns))
            + allocated_after(
                exits,
                if exits.is_empty() { 0 } else { self.subsets.len() - exits.len() },
            )
            + allocated_after(questions, 1)
            // A map has a byte beside each item, is an eighth empty, and doubles when it is full.
            + ((11 * reports.capacity()) << usize::from(reports.len() + columns > reports.capacity()))
            + lists.allocated_after(1)
            + self.links.as_ref().map_or(0, Links::memory)
    }

    /// Forgets all but the state of `row`.
    fn restart_from(&mut self, config: Config<'_>, row: &mut Row) -> Upkeep {
        let (members, behind) = self.members(*row);
        let members = members.to_vec();
        let read =
            self.served.wrapping_sub(std::mem::replace(&mut self.served_before, self.served));
        let has_paid = read >= MIN_SYMBOLS_PER_STATE * self.subsets.len();
        self.subsets.clear();
        self.table = Table::empty(self.table.columns);
        self.links.iter_mut().for_each(Links::clear);
        *row = self.enter(config, &members, behind).row();
        if has_paid { Upkeep::Emptied } else { Upkeep::Thrashed }
    }
}
