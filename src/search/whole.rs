//! Questions about a whole text: is it a match, and can it still become one?
//!
//! Both use the table of the pattern's language, which is not cut at the preferred match. A state
//! of it that is not dead may still be hopeless, as after the `a` of `a\bb` or `a\B`, so
//! `could_match` goes on to search for a way from there to a match at the end of the text.

use rustc_hash::FxHashSet;

use super::machine::Machine;
use super::program::Role;
use super::searcher::{Searcher, Unsupported};
use crate::alphabet::{Alphabet, Continuations, Point};
use crate::dfa::{Row, Stops, Table};
use crate::nfa::{Nfa, State, StateId};
use crate::scan::Input;
use crate::sort::sort_distinct;
use crate::syntax::Neighbour;

impl Searcher {
    /// Whether all of the input's range is a match, preferred or not.
    pub fn is_full_match(&self, Input { text, start, end, .. }: Input<'_>) -> bool {
        let walk = Machine::new(self.program(), text).walk(Role::Whole, (start, end), Stops::DEAD);
        walk.last_match.get() == Some(end)
    }

    /// Whether some text that starts with `text` is a full match.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn could_match(&self, text: &[u8]) -> Result<bool, Unsupported> {
        self.check_table()?;
        let (nfa, decoder) = (self.program().nfa(), self.program().decoder());
        let (text, unsettled) = text.split_at(decoder.settled(text));
        let (alphabet, mut machine) = (decoder.alphabet(), Machine::new(self.program(), text));
        let mut run = match unsettled.is_empty() && !alphabet.has_places() {
            true => machine.start(Role::Whole, 0),
            // Not every class can follow, and only a lazy table can say what its states hold.
            false => machine.start_lazy(Role::Whole, 0, false),
        };
        machine.finish(&mut run, text.len(), Stops::DEAD);
        Ok(run.walk.at == text.len()
            && match run.whole {
                Some(table) => table_can_finish(table, alphabet, run.walk.row),
                None => {
                    let (states, behind) = machine.lazy(Role::Whole).members(run.walk.row);
                    nfa_can_finish(nfa, Continuations { alphabet, unsettled }, states, behind)
                }
            })
    }
}

/// Whether any classes lead from `row` to a match at the edge.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn table_can_finish(table: &Table, alphabet: &Alphabet, mut row: Row) -> bool {
    let (mut seen, mut pending) = (FxHashSet::default(), Vec::new());
    while !table.step(row, alphabet.edge()).is_match() {
        let moves = alphabet.classes().map(|class| table.step(row, class));
        let targets = moves.filter(|entry| !entry.is_dead()).map(|entry| entry.row());
        pending.extend(targets.filter(|target| seen.insert(target.offset())));
        let Some(next) = pending.pop() else { return false };
        row = next;
    }
    true
}

/// An NFA state at a position of some continuation, with all that its assertions can see there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    state: StateId,
    point: Point,
    behind: Neighbour,
    /// A guess, which the next symbol must bear out.
    ahead: Neighbour,
}

/// Whether some continuation leads one of `states` to a match at the edge.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn nfa_can_finish(
    nfa: &Nfa,
    continuations: Continuations<'_>,
    states: &[StateId],
    behind: Neighbour,
) -> bool {
    let alphabet = continuations.alphabet;
    let ahead_of = |class| alphabet.sides(class).as_after;
    let mut guesses: Vec<_> = alphabet.classes().chain([alphabet.edge()]).map(ahead_of).collect();
    sort_distinct(&mut guesses);
    let arrive = |state, point, behind| {
        guesses.iter().map(move |&ahead| Node { state, point, behind, ahead })
    };

    let start = continuations.start();
    let mut pending: Vec<_> = states.iter().flat_map(|&s| arrive(s, start, behind)).collect();
    let mut seen = FxHashSet::default();
    while let Some(node) = pending.pop() {
        if !seen.insert(node) {
            continue;
        }
        let at = |state| Node { state, ..node };
        match nfa.state(node.state) {
            State::Match(_) if node.ahead == ahead_of(alphabet.edge()) && node.point.may_end() => {
                return true;
            }
            State::Read { set, next } => {
                let mut moves = continuations.moves(node.point);
                moves.retain(|&(c, _)| alphabet.contains(set, c) && ahead_of(c) == node.ahead);
                // Backwards, to try ASCII first: it promises nothing about the next byte.
                for (class, point) in moves.into_iter().rev() {
                    let arrivals = arrive(next, point, alphabet.sides(class).as_before);
                    pending.extend(arrivals.filter(|arrival| !seen.contains(arrival)));
                }
            }
            State::Split { first, second } => pending.extend([at(first), at(second)]),
            State::Save { next, .. } | State::Unset { next, .. } => pending.push(at(next)),
            State::Look { look, next } if look.holds(node.behind, node.ahead) => {
                pending.push(at(next));
            }
            _ => {}
        }
    }
    false
}
