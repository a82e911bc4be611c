//! The tight loops: a table, a text and a position in; the last match seen out.
//!
//! The inner loops only read the table. At a move that a lazy table does not know they step out,
//! have it worked out, and go on.

use std::hint::select_unpredictable;

use super::Machine;
use crate::alphabet::{ClassId, Decoder};
use crate::dfa::{Entry, GaveUp, Row, Table};
use crate::prefilter;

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
    ) -> Result<Scanned, GaveUp> {
        let row = self.start(decoder.behind(text, at));
        let mut walk = Walk { row, at, last_match: NO_MATCH };
        loop {
            let unknown = walk.forward(self.table(), decoder, text, &mut stop);
            self.credit(walk.at - std::mem::replace(&mut at, walk.at));
            match unknown {
                Some(class) => walk.row = self.fill(walk.row, class)?,
                None => return Ok(Scanned::new(walk.last_match, walk.at)),
            }
        }
    }

    /// Walks from `at` to the end of the match that starts there, or if `any` of the shortest.
    #[inline(always)]
    pub fn attempt(
        &mut self,
        decoder: &Decoder,
        text: &[u8],
        at: usize,
        any: bool,
    ) -> Result<Scanned, GaveUp> {
        match any {
            true => self.forward(decoder, text, at, |step| step.entry.is_match()),
            false => self.forward(decoder, text, at, |_| false),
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
    ) -> Result<Scanned, GaveUp> {
        let mut row = self.start(decoder.after(text, at).0);
        let (mut last_match, mut credited) = (NO_MATCH, at);
        loop {
            let table = self.table();
            let unknown = loop {
                let (class, width) = decoder.before(text, at);
                let entry = table.step(row, class);
                last_match = select_unpredictable(entry.is_match(), at, last_match);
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

/// A walk under way.
struct Walk {
    row: Row,
    at: usize,
    last_match: usize,
}

impl Walk {
    /// Goes on to the end of the walk, or to an unknown move, whose class it gives. It is a
    /// function of its own so that all that it needs stays in registers.
    #[inline(never)]
    fn forward(
        &mut self,
        table: &Table,
        decoder: &Decoder,
        text: &[u8],
        mut stop: impl FnMut(Move<'_>) -> bool,
    ) -> Option<ClassId> {
        let Self { mut row, mut at, mut last_match } = *self;
        let unknown = 'walk: loop {
            // The usual moves: plain ones, on symbols of one byte.
            while let Some(class) = text.get(at).and_then(|&byte| decoder.direct(byte)) {
                let entry = table.step(row, class);
                if entry.is_special() {
                    break;
                }
                last_match = select_unpredictable(entry.is_match(), at, last_match);
                if stop(Move { table, row, class, entry, at }) {
                    break 'walk None;
                }
                (row, at) = (entry.row(), at + 1);
            }
            let (class, width) = decoder.after(text, at);
            let entry = table.step(row, class);
            last_match = select_unpredictable(entry.is_match(), at, last_match);
            if entry.is_unknown() {
                break Some(class);
            } else if stop(Move { table, row, class, entry, at }) || entry.is_dead() {
                break None;
            }
            (row, at) = (entry.row(), at + width);
            if entry.is_special() {
                at = prefilter::find_any(table.exits(row), text, at);
                if entry.is_match() {
                    last_match = start_of_symbol_before(decoder, text, at);
                }
            }
        };
        *self = Self { row, at, last_match };
        unknown
    }
}

#[inline(never)]
fn start_of_symbol_before(decoder: &Decoder, text: &[u8], at: usize) -> usize {
    at - decoder.before(text, at).1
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
