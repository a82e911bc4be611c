//! The tight loops: a table, a text and a position in; the last match seen out.
//!
//! The inner loops only read the table. At a move that a lazy table does not know they step out,
//! have it worked out, and go on.

use super::Machine;
use crate::alphabet::{ClassId, Decoder};
use crate::dfa::{Entry, Row, Table, Thrashing};
use crate::filter;

/// The outcome of a walk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scanned {
    /// Where the last match seen ends (or, backwards, starts).
    pub last_match: Option<usize>,
    /// Where the walk stopped.
    pub at: usize,
}

/// Stands for no match in a loop, where an `Option` would cost a register and a branch.
const NO_MATCH: usize = usize::MAX;

impl Scanned {
    #[inline(always)]
    fn new(last_match: usize, at: usize) -> Self {
        Self { last_match: (last_match != NO_MATCH).then_some(last_match), at }
    }
}

impl Machine<'_> {
    /// Walks from `at` until the table dies, or until `stop` says so. That is shown each move that
    /// matches or leaves the table alive, with its row, its class and the position before it; a
    /// stretch of equal looping moves may be shown as one.
    #[inline(always)]
    pub fn forward(
        &mut self,
        decoder: &Decoder,
        text: &[u8],
        mut at: usize,
        mut stop: impl FnMut(Move<'_>) -> bool,
    ) -> Result<Scanned, Thrashing> {
        let mut row = self.start(decoder.behind(text, at));
        let (mut last_match, mut credited) = (NO_MATCH, at);
        loop {
            let table = self.table();
            let unknown = loop {
                let (class, width) = decoder.after(text, at);
                let entry = table.step(row, class);
                let step = Move { table, row, class, entry, at };
                if entry.is_special() {
                    if entry.is_unknown() {
                        break Some(class);
                    }
                    last_match = if entry.is_match() { at } else { last_match };
                    if stop(step) || entry.is_dead() {
                        break None;
                    }
                    at = filter::find_any(table.exits(row), text, at + width);
                    if entry.is_match() {
                        last_match = at - decoder.before(text, at).1;
                    }
                    continue;
                }
                last_match = std::hint::select_unpredictable(entry.is_match(), at, last_match);
                if stop(step) {
                    break None;
                }
                (row, at) = (entry.row(), at + width);
            };
            self.credit(at - std::mem::replace(&mut credited, at));
            match unknown {
                Some(class) => row = self.fill(row, class)?,
                None => return Ok(Scanned::new(last_match, at)),
            }
        }
    }

    /// Walks a reverse table from `at` down to `floor` at most, until it dies or, if `first`,
    /// until its first match.
    #[inline]
    pub fn backward(
        &mut self,
        decoder: &Decoder,
        text: &[u8],
        (floor, mut at): (usize, usize),
        first: bool,
    ) -> Result<Scanned, Thrashing> {
        let mut row = self.start(decoder.after(text, at).0);
        let (mut last_match, mut credited) = (NO_MATCH, at);
        loop {
            let table = self.table();
            let unknown = loop {
                let (class, width) = decoder.before(text, at);
                let entry = table.step(row, class);
                last_match = std::hint::select_unpredictable(entry.is_match(), at, last_match);
                if entry.is_dead() || at - width < floor || (first && entry.is_match()) {
                    break entry.is_unknown().then_some(class);
                }
                (row, at) = (entry.row(), at - width);
            };
            self.credit(std::mem::replace(&mut credited, at) - at);
            match unknown {
                Some(class) => row = self.fill(row, class)?,
                None => return Ok(Scanned::new(last_match, at)),
            }
        }
    }
}

/// One move of a walk.
#[derive(Clone, Copy, Debug)]
pub struct Move<'a> {
    table: &'a Table,
    row: Row,
    class: ClassId,
    /// Where it leads and what it reports.
    pub entry: Entry,
    /// The position before the symbol.
    pub at: usize,
}

impl<'a> Move<'a> {
    /// The patterns that match at its position, given that [`Entry::is_match`].
    #[inline]
    pub fn patterns(self) -> &'a [crate::nfa::PatternId] {
        self.table.patterns(self.row, self.class)
    }
}
