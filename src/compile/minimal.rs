//! A pattern in, the minimal automaton for one purpose out.
//!
//! States are labelled with just what a product reports. They come out numbered breadth first, so
//! equal languages give equal products.

use super::{Error, SIZE_LIMIT};
use crate::alphabet::{Alphabet, ClassId};
use crate::dfa::{Dfa, Mode, StateId, Subsets};
use crate::intern::Interner;
use crate::nfa::{self, Direction, Nfa, State};
use crate::search::{Role, Searcher};
use crate::sort::sort_distinct;
use crate::syntax::{Look, Neighbour, SetId};

/// A byte of a table seldom takes more steps to find.
const WORK_PER_BYTE: usize = 4;

/// Which texts a [`recogniser`] accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Accept {
    AnyMatch,
    FullMatch,
}

/// The automaton that says yes or no to a text. State 0 is a final no, state 1 is a final yes, and
/// there is one start.
#[cfg_attr(not(feature = "precompiled"), inline)]
pub(super) fn recogniser(searcher: &Searcher, accept: Accept) -> Result<Dfa<bool>, Error> {
    searcher.check_table().map_err(Error::Unsupported)?;
    let config = searcher.program().config(Role::Whole);
    let (nfa, alphabet) = (&config.nfa.with_shared_tails(), config.alphabet);
    let (start, after) = match accept {
        Accept::AnyMatch => (nfa.unanchored(), AfterMatch::Stop),
        Accept::FullMatch => (nfa.start(), AfterMatch::GoOn),
    };
    let Finder { mut dfa, matches } = construct(nfa, alphabet, start, Mode::All, after)?;
    let yes = StateId::new(dfa.len());
    if accept == Accept::AnyMatch {
        for (row, &label) in dfa.next.chunks_mut(dfa.columns).zip(&dfa.labels) {
            let ends = row.iter_mut().zip(matches.get(label)).filter(|&(_, &ends)| ends);
            ends.for_each(|(target, _)| *target = yes);
        }
    }
    let mut dfa = dfa.relabel(|label| matches.get(label)[alphabet.edge().index()]);
    dfa.next.extend(alphabet.classes().map(|_| yes));
    dfa.labels.push(true);
    dfa.starts = vec![DEAD, yes, dfa.starts[alphabet.edge().index()]];
    let mut dfa = dfa.minimise();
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

const DEAD: StateId = StateId::new(0);

/// The automaton for `role`.
#[cfg_attr(not(feature = "precompiled"), inline)]
pub(super) fn finder(searcher: &Searcher, role: Role) -> Result<Finder, Error> {
    searcher.check_spans().map_err(Error::Unsupported)?;
    let config = searcher.program().config(role);
    let (nfa, alphabet) = (&config.nfa.with_shared_tails(), config.alphabet);
    let (mode, after) = match without_order(nfa, alphabet).filter(|_| config.mode == Mode::First) {
        Some(after) => (Mode::All, after),
        None => (config.mode, AfterMatch::GoOn),
    };
    let Finder { mut dfa, matches } = construct(nfa, alphabet, config.start, mode, after)?;
    dfa.starts.insert(0, DEAD);
    let mut dfa = dfa.minimise();
    dfa.starts.remove(0);
    Ok(Finder { dfa, matches })
}

/// What an automaton does from a place at which a match ends.
#[derive(Clone, Copy, PartialEq, Eq)]
enum AfterMatch {
    GoOn,
    Stop,
    /// It keeps only this state, for as long as it reads members of this set.
    Loop(nfa::StateId, SetId),
}

/// What to do after a match, if each match must end where a run of the characters that the
/// pattern reads does: all its branches end in a greedy loop over those, or in a `$`.
///
/// Then it does not matter which branch is preferred. Keeping the order of `.*a.*|.*b.*|…` would
/// take a copy of the automaton for each branch that may match.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn without_order(nfa: &Nfa, alphabet: &Alphabet) -> Option<AfterMatch> {
    let is_match = |id: nfa::StateId| matches!(nfa.state(id), State::Match(_));
    let (mut exits, mut sets) = (Vec::new(), Vec::new());
    for &state in nfa.states() {
        match state {
            // No edge leads to these any more.
            State::Save { .. } | State::Unset { .. } => continue,
            State::Read { set, .. } => sets.push(set),
            _ => {}
        }
        state.redirected(|target| {
            exits.extend(is_match(target).then_some(state));
            target
        });
    }
    exits.dedup();
    sort_distinct(&mut sets);
    let mut read = sets.into_iter().flat_map(|set| alphabet.classes_in(set));
    match exits[..] {
        _ if is_match(nfa.start()) => None,
        [exit @ State::Split { first, .. }] => {
            let State::Read { set, next } = nfa.state(first) else { return None };
            (nfa.state(next) == exit && read.all(|class| alphabet.contains(set, class)))
                .then_some(AfterMatch::Loop(next, set))
        }
        [State::Look { look: look @ (Look::End | Look::LineEnd), .. }] => read
            .all(|class| !look.holds(Neighbour::PLAIN, alphabet.sides(class).as_after))
            .then_some(AfterMatch::Stop),
        _ => None,
    }
}

/// The subset construction from `start`, within [`SIZE_LIMIT`].
#[cfg_attr(not(feature = "precompiled"), inline)]
fn construct(
    nfa: &Nfa,
    alphabet: &Alphabet,
    start: nfa::StateId,
    mode: Mode,
    after: AfterMatch,
) -> Result<Finder, Error> {
    // How each class looks once it has been read, and while it is next.
    let (behind, ahead): (Vec<Neighbour>, Vec<Neighbour>) = (alphabet.classes())
        .chain([alphabet.edge()])
        .map(|class| match (alphabet.sides(class), nfa.direction()) {
            (sides, Direction::Forward) => (sides.as_before, sides.as_after),
            (sides, Direction::Backward) => (sides.as_after, sides.as_before),
        })
        .unzip();
    let mut kinds = ahead.clone();
    sort_distinct(&mut kinds);

    let mut subsets = Subsets::new(nfa, mode);
    subsets.state(nfa, &[], Neighbour::PLAIN);
    let starts = behind.iter().map(|&kind| subsets.state(nfa, &[start], kind)).collect();
    let mut dfa = Dfa { columns: alphabet.len(), next: Vec::new(), labels: Vec::new(), starts };
    let (mut matches, mut ends) = (Interner::default(), vec![false; ahead.len()]);
    while dfa.len() < subsets.len() {
        let (state, row) = (StateId::new(dfa.len()), dfa.next.len());
        dfa.next.resize(row + dfa.columns, DEAD);
        for &kind in &kinds {
            let is_match = !subsets.close(nfa, state, kind).is_empty();
            for class in (0..ahead.len()).filter(|&class| ahead[class] == kind).map(ClassId::new) {
                ends[class.index()] = is_match;
                let Some(target) = dfa.next.get_mut(row + class.index()) else { continue };
                *target = match if is_match { after } else { AfterMatch::GoOn } {
                    AfterMatch::GoOn => subsets.advance(nfa, alphabet, class),
                    AfterMatch::Loop(only, set) if alphabet.contains(set, class) => {
                        subsets.state(nfa, &[only], behind[class.index()])
                    }
                    AfterMatch::Loop(..) | AfterMatch::Stop => DEAD,
                };
                let memory = subsets.memory() + size_of_val(&dfa.next[..]);
                if memory > SIZE_LIMIT || subsets.work() > WORK_PER_BYTE * SIZE_LIMIT {
                    return Err(Error::TooLarge(SIZE_LIMIT));
                }
            }
        }
        dfa.labels.push(matches.intern(&ends));
    }
    Ok(Finder { dfa, matches })
}
