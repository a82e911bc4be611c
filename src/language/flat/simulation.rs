//! An automaton in, which of its states simulate which out.
//!
//! `q` simulates `p` if it accepts when `p` does, and answers each move of `p` with a move on the
//! same letter to a state that simulates its target. Then `q` accepts all that `p` accepts. In
//! `.{0,200}x`, each count simulates the counts above it.

use fixedbitset::FixedBitSet;

use super::{Flat, StateId};
use crate::language::budget::{Meter, Spent};

/// A preorder on states under which the greater accepts all that the lesser does. By default a
/// state is only under itself.
#[derive(Debug, Default)]
pub(in crate::language) struct Simulation {
    /// For each state, those that simulate it.
    above: Vec<FixedBitSet>,
}

impl Simulation {
    /// The greatest simulation. It starts from every pair that agrees on accepting, and strikes
    /// pairs out until each move has its answer.
    pub(in crate::language) fn of(flat: &Flat, meter: &mut impl Meter) -> Result<Self, Spent> {
        let (count, width) = (flat.states.len(), flat.masks.steps());
        let words = count.div_ceil(64);
        meter.hold(count.saturating_mul(8 * words + flat.masks.set_memory()))?;
        meter.spend(count * words)?;
        let mut able = FixedBitSet::with_capacity(count);
        let (mut all, mut accepting) = (able.clone(), able.clone());
        all.insert_range(..);
        accepting.extend(flat.accepting().map(StateId::index));
        let rows = flat.states.iter().map(|state| if state.accepting { &accepting } else { &all });
        let mut above: Vec<FixedBitSet> = rows.cloned().collect();

        let mut sources = flat.sources();
        sources.iter_mut().for_each(|moves| moves.sort_unstable_by_key(|back| back.on));
        // Targets first, so that an automaton without cycles takes one round.
        let (order, mut stale) = (flat.post_order(), all);
        // For each state, the letters on which it can answer a move into the target.
        let (mut answers, mut answerers) = (vec![flat.masks.blank(); count], Vec::new());
        while !stale.is_clear() {
            meter.spend(count)?;
            for target in order.iter().map(|target| target.index()) {
                if !stale.contains(target) {
                    continue;
                }
                stale.remove(target);
                let mut steps = words;
                for back in above[target].ones().flat_map(|state| &sources[state]) {
                    let letters = &mut answers[back.to.index()];
                    answerers.extend(letters.is_clear().then_some(back.to.index()));
                    letters.union_with(flat.masks.get(back.on));
                    steps += width;
                }
                for alike in sources[target].chunk_by(|a, b| a.on == b.on) {
                    let asked = flat.masks.get(alike[0].on);
                    able.clear();
                    able.extend(
                        answerers.iter().copied().filter(|&s| asked.is_subset(&answers[s])),
                    );
                    for source in alike.iter().map(|back| back.to.index()) {
                        if !above[source].is_subset(&able) {
                            above[source].intersect_with(&able);
                            stale.insert(source);
                        }
                    }
                    steps += answerers.len() * width + alike.len() * words / 2;
                }
                answerers.drain(..).for_each(|state| answers[state].clear());
                meter.spend(steps)?;
            }
        }
        Ok(Self { above })
    }

    /// Whether one of the sorted `states` simulates `state`.
    #[inline]
    pub(super) fn covers(&self, states: &[StateId], state: StateId) -> bool {
        match self.above.get(state.index()) {
            Some(above) => states.iter().any(|greater| above.contains(greater.index())),
            None => states.binary_search(&state).is_ok(),
        }
    }

    /// Drops each of `states` that adds nothing to what the others accept. Gives the steps taken.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub(super) fn thin(&self, states: &mut Vec<StateId>) -> usize {
        if self.above.is_empty() {
            return 0;
        }
        let (mut kept, mut steps) = (Vec::new(), 0);
        for &state in &*states {
            steps += kept.len();
            if !self.covers(&kept, state) {
                kept.retain(|lesser| !self.above[lesser.index()].contains(state.index()));
                kept.push(state);
            }
        }
        *states = kept;
        steps
    }
}
