//! An NFA in, its DFA out a row at a time, so that a question pays only for the states it visits.
//!
//! This drives the one subset construction, [`Subsets`]. Column `n` is the `n`th letter.

use super::budget::{Meter, Spent};
use super::joint::{Joint, Scope};
use crate::dfa::{Dfa, Mode, StateId, Subsets};
use crate::nfa::{self, Nfa};
use crate::syntax::Neighbour;

/// The empty set, which is the first that every walker makes.
pub(super) const DEAD: StateId = StateId::new(0);

/// What a state does on a letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Move {
    pub(super) to: StateId,
    /// A match ends just before the letter.
    pub(super) matched: bool,
}

/// A DFA whose rows are made when they are first asked for.
pub(super) struct Walker<'a> {
    joint: &'a Joint,
    nfa: Nfa,
    subsets: Subsets,
    kinds: Vec<Neighbour>,
    /// Where the row of each state starts in `moves`, once it has one.
    rows: Vec<Option<u32>>,
    moves: Vec<Move>,
    /// Whether each state accepts, once that has been asked.
    verdicts: Vec<Option<bool>>,
    scope: Scope,
    /// In a search all that follows a match is alike, so this one state stands for all of it.
    found: Option<StateId>,
    /// The work of `subsets` that a meter has been told of.
    counted: usize,
}

impl<'a> Walker<'a> {
    /// The DFA of the strings that pattern `index` stands for.
    pub(super) fn language(
        joint: &'a Joint,
        index: usize,
        scope: Scope,
        meter: &mut impl Meter,
    ) -> Result<Self, Spent> {
        Ok(Self { scope, ..Self::new(joint, joint.language(index, scope, meter)?, Mode::All) })
    }

    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub(super) fn new(joint: &'a Joint, nfa: Nfa, mode: Mode) -> Self {
        let mut subsets = Subsets::new(&nfa, mode);
        subsets.state(&nfa, &[], Neighbour::PLAIN);
        let (rows, moves, kinds) = (Vec::new(), Vec::new(), joint.kinds());
        let (scope, found) = (Scope::Whole, None);
        Self {
            joint,
            nfa,
            subsets,
            kinds,
            rows,
            moves,
            verdicts: Vec::new(),
            scope,
            found,
            counted: 0,
        }
    }

    /// The state in which a match starts, after a character that looks like `behind`.
    pub(super) fn start(&mut self, behind: Neighbour) -> StateId {
        self.subsets.state(&self.nfa, &[self.nfa.start()], behind)
    }

    /// The NFA states that `state` holds.
    pub(super) fn members(&self, state: StateId) -> &[nfa::StateId] {
        self.subsets.members(state)
    }

    /// The state that holds only the `index`th member of `state`.
    pub(super) fn single(&mut self, state: StateId, index: usize) -> StateId {
        self.subsets.state(&self.nfa, &[self.members(state)[index]], self.behind(state))
    }

    /// The state at the start of a text in which a match may start anywhere.
    pub(super) fn unanchored(&mut self) -> StateId {
        self.subsets.state(&self.nfa, &[self.nfa.unanchored()], self.joint.edge())
    }

    /// `state` with only the matches that are under way: no new one starts.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub(super) fn under_way(&mut self, state: StateId) -> StateId {
        let mut members: Vec<nfa::StateId> = self.subsets.members(state).to_vec();
        members.retain(|&member| member != self.nfa.unanchored());
        self.subsets.state(&self.nfa, &members, self.subsets.behind(state))
    }

    /// Whether a match ends here if the text does.
    pub(super) fn accepts(&mut self, state: StateId) -> bool {
        self.verdicts.resize(self.subsets.len(), None);
        *self.verdicts[state.index()]
            .get_or_insert_with(|| self.subsets.accepts(&self.nfa, &self.joint.alphabet, state))
    }

    /// Whether a search is known to have found a match by `state`.
    pub(super) fn has_found(&self, state: StateId) -> bool {
        self.found == Some(state)
    }

    /// How the letter that led to `state` looks to assertions.
    pub(super) fn behind(&self, state: StateId) -> Neighbour {
        self.subsets.behind(state)
    }

    /// The moves of `state`, by letter.
    pub(super) fn row(&mut self, state: StateId, meter: &mut impl Meter) -> Result<&[Move], Spent> {
        self.rows.resize(self.subsets.len(), None);
        let first = match self.rows[state.index()] {
            Some(first) => first as usize,
            None => self.fill(state, meter)?,
        };
        self.count(meter)?;
        Ok(&self.moves[first..][..self.joint.letters.len()])
    }

    fn fill(&mut self, state: StateId, meter: &mut impl Meter) -> Result<usize, Spent> {
        let (joint, first) = (self.joint, self.moves.len());
        self.moves.resize(first + joint.letters.len(), Move { to: DEAD, matched: false });
        for index in 0..self.kinds.len() {
            let kind = self.kinds[index];
            let matched = !self.subsets.close(&self.nfa, state, kind).is_empty();
            let ends_search = matched && self.scope == Scope::Search;
            for (column, letter) in joint.letters.iter().enumerate() {
                if joint.kind(letter.class) == kind {
                    let mut advance =
                        || self.subsets.advance(&self.nfa, &joint.alphabet, letter.class);
                    let to = if ends_search {
                        *self.found.get_or_insert_with(advance)
                    } else {
                        advance()
                    };
                    self.moves[first + column] = Move { to, matched };
                    self.count(meter)?;
                }
            }
        }
        self.rows[state.index()] = Some(first as u32);
        Ok(first)
    }

    fn count(&mut self, meter: &mut impl Meter) -> Result<(), Spent> {
        let work = self.subsets.work();
        meter.spend(work - std::mem::replace(&mut self.counted, work))?;
        meter.hold(self.memory())
    }

    /// The bytes in use.
    pub(super) fn memory(&self) -> usize {
        self.subsets.memory() + size_of_val(&self.rows[..]) + size_of_val(&self.moves[..])
    }

    /// The whole DFA. No state may have been asked for yet.
    pub(super) fn complete(mut self, meter: &mut impl Meter) -> Result<Dfa<bool>, Spent> {
        self.nfa = meter.share_tails(&self.nfa)?;
        let starts = vec![self.start(self.joint.edge())];
        let columns = self.joint.letters.len();
        let mut dfa = Dfa { columns, next: Vec::new(), labels: Vec::new(), starts };
        while dfa.len() < self.subsets.len() {
            let state = StateId::new(dfa.len());
            dfa.labels.push(self.accepts(state));
            dfa.next.extend(self.row(state, meter)?.iter().map(|step| step.to));
        }
        Ok(dfa)
    }
}
