//! Adds the dead state, and finds and drops the states that no accepted word passes through.

use fixedbitset::FixedBitSet;

use super::{Automaton, DEAD, Error, State, StateId, check_moves};

impl Automaton {
    /// The same automaton with a move for every state and symbol. The moves that were missing go to
    /// a new dead state, `∅`.
    ///
    /// ```
    /// # use nerode::Automaton;
    /// let partial: Automaton = "TT a b\n 0± 0 -".parse()?;
    /// assert!(partial.complete()?.states().eq(["0", "∅"]));
    /// assert!(partial.complete()?.without_dead_states().states().eq(["0"]));
    /// # Ok::<(), nerode::automata::Error>(())
    /// ```
    pub fn complete(&self) -> Result<Self, Error> {
        let lacks = |state: &State, on| state.targets(on).next().is_none();
        check_moves(self.states.len(), self.states.len() * self.columns.len())?;
        if !self.states.iter().any(|state| self.column_ids().any(|on| lacks(state, on))) {
            return Ok(self.clone());
        }
        let dead = StateId::new(self.states.len());
        let mut states = self.states.clone();
        states.push(State::named(DEAD));
        for state in &mut states {
            let missing: Vec<_> = self.column_ids().filter(|&on| lacks(state, on)).collect();
            state.moves.extend(missing.into_iter().map(|on| (on, dead)));
        }
        Ok(self.with_states(states))
    }

    /// The same automaton without the states from which nothing is accepted. If that is all of
    /// them, the start states stay.
    #[must_use]
    pub fn without_dead_states(&self) -> Self {
        let mut kept = self.live();
        if !self.starts().any(|start| kept[start.index()]) {
            kept.extend(self.starts().map(StateId::index));
        }
        self.keep(&kept)
    }

    /// The states to which some word leads.
    pub(super) fn reachable(&self) -> FixedBitSet {
        self.flood(self.starts(), |state| self.state(state).successors())
    }

    /// The states from which some word is accepted.
    pub(crate) fn live(&self) -> FixedBitSet {
        let mut sources = vec![Vec::new(); self.states.len()];
        for from in self.ids() {
            self.state(from).successors().for_each(|to| sources[to.index()].push(from));
        }
        let finals = self.ids().filter(|&id| self.state(id).accepting);
        self.flood(finals, |state| sources[state.index()].iter().copied())
    }

    /// Just the states that are `kept`, among which there must be a start state.
    pub(super) fn keep(&self, kept: &FixedBitSet) -> Self {
        let mut fresh = (0..).map(StateId::new);
        let new: Vec<_> =
            self.ids().map(|id| if kept[id.index()] { fresh.next() } else { None }).collect();
        self.with_states(
            kept.ones().map(|index| self.states[index].retarget(|to| new[to.index()])).collect(),
        )
    }

    /// Whether it accepts finitely many words. It must be deterministic, with every state reachable.
    pub(super) fn is_finite(&self) -> bool {
        // Take away live states that no live state leads to. Any that are left lie on a cycle.
        let live = self.live();
        let targets = |id: StateId| self.state(id).successors().filter(|to| live[to.index()]);
        let mut arrivals = vec![0; self.states.len()];
        self.ids().flat_map(targets).for_each(|to| arrivals[to.index()] += 1);
        let mut free: Vec<StateId> = self.ids().filter(|id| arrivals[id.index()] == 0).collect();
        while let Some(state) = free.pop() {
            for to in targets(state) {
                arrivals[to.index()] -= 1;
                free.extend((arrivals[to.index()] == 0).then_some(to));
            }
        }
        arrivals.iter().all(|&count| count == 0)
    }

    fn flood<N: Iterator<Item = StateId>>(
        &self,
        seeds: impl Iterator<Item = StateId>,
        neighbours: impl Fn(StateId) -> N,
    ) -> FixedBitSet {
        let mut seen = FixedBitSet::with_capacity(self.states.len());
        let mut pending: Vec<StateId> = seeds.collect();
        while let Some(state) = pending.pop() {
            if !seen.put(state.index()) {
                pending.extend(neighbours(state));
            }
        }
        seen
    }
}
