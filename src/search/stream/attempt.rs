//! The match from one start, followed across chunks until it is decided.
//!
//! The table's state is carried from each chunk to the next, so a match that stays open over many
//! of them is still read only once.

use super::Window;
use crate::dfa::{Row, Stops};
use crate::nfa::StateId;
use crate::search::machine::{Machine, Run};
use crate::search::searcher::Searcher;
use crate::syntax::Neighbour;

/// An attempt this long is worth building the minimal table for, which knows when it is hopeless.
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

/// A state that outlasts a call.
#[derive(Clone, Debug)]
enum Held {
    Whole(Row),
    /// A row of a lazy table would not: any other search may renumber it.
    Lazy(Vec<StateId>, Neighbour),
}

/// A walk that is waiting for more text.
#[derive(Clone, Debug)]
struct Waiting {
    state: Held,
    /// The offset that it has read up to.
    read: u64,
    /// The offset at which the best match so far ends.
    end: Option<u64>,
}

/// Follows one start at a time.
#[derive(Clone, Debug, Default)]
pub(super) struct Attempt {
    waiting: Option<Waiting>,
    was_long: bool,
}

impl Attempt {
    pub(super) fn is_open(&self) -> bool {
        self.waiting.is_some()
    }

    /// Follows the match from `start`, which stays the same start for as long as it is open.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub(super) fn follow(
        &mut self,
        searcher: &Searcher,
        window: Window<'_>,
        start: usize,
        hopeless: Hopeless,
    ) -> Verdict {
        let (program, role, length) =
            (searcher.program(), searcher.anchored_role(), window.text.len());
        if !self.was_long && length - start > LONG {
            self.was_long = true;
            if program.force_whole(role).is_some() {
                self.waiting = None;
            }
        }
        let mut machine = Machine::new(program, window.text);
        let (mut run, mut end) = match self.waiting.take() {
            None if hopeless == Hopeless::Drop => (machine.start(role, start), None),
            None => (machine.start_lazy(role, start, false), None),
            Some(Waiting { state, read, end }) => {
                let (whole, row) = match state {
                    Held::Whole(row) => (program.whole(role), row),
                    Held::Lazy(states, behind) => (
                        None,
                        machine.lazy(role).enter(program.config(role), &states, behind).row(),
                    ),
                };
                (Run::new(role, whole, row, window.index(read)), end)
            }
        };
        // The window's end is not the text's, so a match that the edge reports does not count yet.
        let last = length - program.decoder().before(window.text, length).1;
        let mut is_alive = true;
        if run.walk.at < length {
            let step = machine.finish(&mut run, last, Stops::DEAD);
            end = run.walk.last_match.get().map(|index| window.offset(index)).or(end);
            is_alive = !step.entry.is_dead();
            run.step_over(program, step);
        }
        match is_alive.then(|| foregone(&mut machine, &mut run)) {
            Some(Some(true)) => end = Some(window.end()),
            Some(Some(false)) if hopeless == Hopeless::Drop => {}
            None => {}
            Some(Some(false) | None) => {
                let state = if run.whole.is_some() {
                    Held::Whole(run.walk.row)
                } else {
                    let (states, behind) = machine.lazy(role).members(run.walk.row);
                    Held::Lazy(states.to_vec(), behind)
                };
                self.waiting = Some(Waiting { state, read: window.end(), end });
                return Verdict::Open;
            }
        }
        end.map_or(Verdict::NoMatch, |end| Verdict::Match { end: window.index(end) })
    }
}

/// Whether a match ends where `run` is, if it is over there whatever comes next. A table sees a
/// match one symbol late, but the reader of a log must not wait for the next line to hear of this one.
fn foregone<'a>(machine: &mut Machine<'a>, run: &mut Run<'a>) -> Option<bool> {
    let alphabet = machine.program.decoder().alphabet();
    let mut entry = |class| machine.resolve(run, class).expect("the run tolerates thrashing").entry;
    let matches = entry(alphabet.edge()).is_match();
    let mut entries = alphabet.classes().map(entry);
    entries.all(|entry| entry.is_dead() && entry.is_match() == matches).then_some(matches)
}
