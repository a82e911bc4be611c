//! A pattern in, the minimal automaton for one purpose out.
//!
//! The engine's table keeps apart some states that only its own loops need to tell apart. Here it
//! is relabelled with just what a product reports, and minimised again. States come out numbered
//! breadth first, so equal languages give equal products.

use super::{Error, SIZE_LIMIT};
use crate::alphabet::ClassId;
use crate::dfa::{Budget, Dfa, Row, StateId, Table};
use crate::intern::Interner;
use crate::search::{Role, Searcher};

/// A byte of a table seldom takes more steps to find.
const WORK_PER_BYTE: usize = 4;

/// The engine's table for some role, read as plain states.
struct Source {
    table: Table,
    edge: ClassId,
}

impl Source {
    fn new(searcher: &Searcher, role: Role) -> Result<Self, Error> {
        let config = searcher.program().config(role);
        let budget = Budget { memory: SIZE_LIMIT, work: WORK_PER_BYTE * SIZE_LIMIT };
        let table = Table::minimal(config, budget).map_err(|_| Error::TooLarge(SIZE_LIMIT))?;
        Ok(Self { table, edge: config.alphabet.edge() })
    }

    fn state(&self, row: Row) -> StateId {
        StateId::new(row.offset() / self.table.columns())
    }

    fn start(&self, behind: ClassId) -> StateId {
        self.state(self.table.start(behind).row())
    }

    /// Nothing follows the edge.
    fn dead(&self) -> StateId {
        self.state(self.table.step(self.table.start(self.edge).row(), self.edge).row())
    }

    /// The classes, without the edge.
    fn classes(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.edge.index()).map(ClassId::new)
    }
}

/// Which texts a [`recogniser`] accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Accept {
    AnyMatch,
    FullMatch,
}

/// The automaton that says yes or no to a text. State 0 is a final no, state 1 is a final yes, and
/// there is one start.
pub(super) fn recogniser(searcher: &Searcher, accept: Accept) -> Result<Dfa<bool>, Error> {
    let role = if accept == Accept::AnyMatch { Role::Unanchored } else { Role::Whole };
    let source = Source::new(searcher, role)?;
    let (table, yes) = (&source.table, StateId::new(source.table.len()));
    let (mut next, mut labels) = (Vec::new(), Vec::new());
    for row in table.rows() {
        next.extend(source.classes().map(|class| match table.step(row, class) {
            entry if entry.is_match() && accept == Accept::AnyMatch => yes,
            entry => source.state(entry.row()),
        }));
        labels.push(table.step(row, source.edge).is_match());
    }
    next.extend(source.classes().map(|_| yes));
    labels.push(true);
    let starts = vec![source.dead(), yes, source.start(source.edge)];
    let mut dfa = Dfa { columns: source.edge.index(), next, labels, starts }.minimise();
    dfa.starts.drain(..2);
    Ok(dfa)
}

/// An automaton that says where matches end. State 0 is dead.
pub(super) struct Finder {
    /// There is a start for each class behind it, and last for the edge.
    pub(super) dfa: Dfa<usize>,
    /// By label: for each class, and last for the edge, whether a match ends before it.
    pub(super) matches: Interner<bool>,
}

/// The automaton for `role`.
pub(super) fn finder(searcher: &Searcher, role: Role) -> Result<Finder, Error> {
    let source = Source::new(searcher, role)?;
    let columns = || source.classes().chain([source.edge]);
    let (table, mut matches) = (&source.table, Interner::default());
    let (mut next, mut labels) = (Vec::new(), Vec::new());
    for row in table.rows() {
        next.extend(source.classes().map(|class| source.state(table.step(row, class).row())));
        let ends: Vec<bool> = columns().map(|class| table.step(row, class).is_match()).collect();
        labels.push(matches.intern(&ends));
    }
    let starts = [source.dead()].into_iter().chain(columns().map(|c| source.start(c))).collect();
    let mut dfa = Dfa { columns: source.edge.index(), next, labels, starts }.minimise();
    dfa.starts.remove(0);
    Ok(Finder { dfa, matches })
}
