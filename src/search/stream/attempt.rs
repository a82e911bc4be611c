//! The match from one start, followed across chunks until it is decided.
//!
//! The table's state is carried from each chunk to the next, so a match that stays open over many
//! of them is still read only once.

use super::Window;
use crate::alphabet::{Alphabet, Decoder};
use crate::dfa::{GaveUp, Row};
use crate::scan::Machine;
use crate::search::spare::Spare;
use crate::search::{Role, Searcher};

/// An attempt this long is worth building the minimal table for, which can skip through its loops.
const LONG: usize = 1 << 12;

/// What is known of the match from a start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    /// It depends on what comes next.
    Open,
    Match {
        end: usize,
    },
    NoMatch,
}

/// How soon a thread that can never match is given up, as that of `a.*^` cannot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Hopeless {
    /// As soon as the best table at hand can tell.
    Drop,
    /// Not before the end of the window, as in a search for partial matches.
    Follow,
}

/// A walk that is waiting for more text.
#[derive(Clone, Copy, Debug)]
struct Waiting {
    row: Row,
    /// The row is the minimal table's, not the spare one's.
    minimal: bool,
    /// The offset that it has read up to.
    read: u64,
    /// The offset at which the best match so far ends.
    end: Option<u64>,
}

/// Follows one start at a time.
#[derive(Clone, Debug, Default)]
pub(super) struct Attempt {
    waiting: Option<Waiting>,
    /// The thread's lazy table would not do: any other search may renumber its rows.
    spare: Spare,
    was_long: bool,
}

impl Attempt {
    pub(super) fn is_open(&self) -> bool {
        self.waiting.is_some()
    }

    /// Follows the match from `start`, which stays the same start for as long as it is open.
    pub(super) fn follow(
        &mut self,
        searcher: &Searcher,
        window: Window<'_>,
        start: usize,
        hopeless: Hopeless,
    ) -> Verdict {
        let program = searcher.program();
        if !self.was_long && window.text.len() - start > LONG {
            self.was_long = true;
            if program.force_minimal(Role::Anchored).is_some() {
                self.waiting = None;
            }
        }
        let table = program.minimal(Role::Anchored).filter(|_| hopeless == Hopeless::Drop);
        let table = table.filter(|_| self.waiting.is_none_or(|waiting| waiting.minimal));
        let waiting = &mut self.waiting;
        let mut job = |machine: &mut Machine<'_>| {
            walk(machine, program.decoder(), window, start, hopeless, waiting)
        };
        match table {
            Some(table) => job(&mut Machine::Whole(table)).expect("a whole table does not thrash"),
            None => self.spare.run(searcher, Role::Anchored, job),
        }
    }
}

fn walk(
    machine: &mut Machine<'_>,
    decoder: &Decoder,
    window: Window<'_>,
    start: usize,
    hopeless: Hopeless,
    waiting: &mut Option<Waiting>,
) -> Result<Verdict, GaveUp> {
    let (from, earlier_end) = match waiting.take() {
        Some(Waiting { row, read, end, .. }) => ((row, window.index(read)), end),
        None => ((machine.start(decoder.before(window.text, start).0), start), None),
    };
    let paused = machine.resume(decoder, window.text, from)?;
    let mut end = paused.last_match.map(|index| window.offset(index)).or(earlier_end);
    if let Some(mut row) = paused.row {
        match foregone(machine, decoder.alphabet(), &mut row)? {
            Some(true) => end = Some(window.end()),
            Some(false) if hopeless == Hopeless::Drop => {}
            Some(false) | None => {
                let minimal = matches!(machine, Machine::Whole(_));
                *waiting = Some(Waiting { row, minimal, read: window.end(), end });
                return Ok(Verdict::Open);
            }
        }
    }
    Ok(end.map_or(Verdict::NoMatch, |end| Verdict::Match { end: window.index(end) }))
}

/// Whether a match ends at `row`, if the walk is over there whatever comes next. A table sees a
/// match one symbol late, but the reader of a log must not wait for the next line to hear of this one.
fn foregone(
    machine: &mut Machine<'_>,
    alphabet: &Alphabet,
    row: &mut Row,
) -> Result<Option<bool>, GaveUp> {
    let matches = machine.follow(row, alphabet.edge())?.is_match();
    for class in alphabet.classes() {
        let entry = machine.follow(row, class)?;
        if !entry.is_dead() || entry.is_match() != matches {
            return Ok(None);
        }
    }
    Ok(Some(matches))
}
