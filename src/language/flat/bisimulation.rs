//! Two automata in, one out in which bisimilar states are one state, whichever they came from.
//!
//! States are bisimilar if they agree on accepting, and each letter leads them into the same
//! blocks of bisimilar states. So the parts that two patterns share become the same states, and a
//! search need not walk them at all.

use super::{Flat, Move, STEPS_PER_ITEM, State, StateId};
use crate::intern::Interner;
use crate::language::budget::{Meter, Spent};

impl Flat {
    /// One automaton for both, and the starts of each in it.
    pub(in crate::language) fn merge(
        [mut all, right]: [Self; 2],
        meter: &mut impl Meter,
    ) -> Result<(Self, [Vec<StateId>; 2]), Spent> {
        let offset = all.states.len();
        let shifted = |state: StateId| StateId::new(offset + state.index());
        for mut state in right.states {
            for step in &mut state.moves {
                *step = Move { to: shifted(step.to), on: all.masks.add(right.masks.get(step.on)) };
            }
            all.states.push(state);
        }
        let starts = [all.starts.clone(), right.starts.into_iter().map(shifted).collect()];

        let (blocks, count) = all.bisimilar(meter)?;
        let mut states = vec![None; count];
        for id in all.ids() {
            states[blocks[id.index()].index()].get_or_insert_with(|| State {
                accepting: all.state(id).accepting,
                moves: all.signature(id, &blocks),
            });
        }
        let starts = starts.map(|starts| {
            let mut starts: Vec<_> = starts.iter().map(|start| blocks[start.index()]).collect();
            starts.sort_unstable();
            starts.dedup();
            starts
        });
        let states = states.into_iter().map(Option::unwrap_or_default).collect();
        Ok((Self { states, starts: starts.concat(), masks: all.masks }, starts))
    }

    /// The block of each state, and the number of blocks.
    ///
    /// Each round parts states by their signatures. Only a state with a move into a new block can
    /// have a new signature, so a chain of `n` states takes `n` steps and not `n²`.
    fn bisimilar(&mut self, meter: &mut impl Meter) -> Result<(Vec<StateId>, usize), Spent> {
        let sources = self.sources();
        let mut blocks: Vec<_> =
            self.states.iter().map(|s| StateId::new(s.accepting.into())).collect();
        let accepting = self.accepting().count();
        let mut sizes = vec![self.states.len() - accepting, accepting];
        let mut stale: Vec<StateId> = self.ids().collect();
        while !stale.is_empty() {
            let (mut signatures, mut signed) = (Interner::default(), Vec::new());
            for state in stale.drain(..) {
                let items = self.state(state).moves.len() + sources[state.index()].len() + 2;
                meter.spend(STEPS_PER_ITEM * items)?;
                let signature = signatures.intern(&self.signature(state, &blocks));
                signed.push((blocks[state.index()], signature, state));
            }
            meter.hold(self.masks.memory())?;
            signed.sort_unstable();
            for members in signed.chunk_by(|a, b| a.0 == b.0) {
                let old = members[0].0.index();
                let mut parts: Vec<_> = members.chunk_by(|a, b| a.1 == b.1).collect();
                // The block stays with the states that were not stale, or else the largest part.
                if members.len() == sizes[old] {
                    parts.sort_by_key(|part| part.len());
                    parts.pop();
                }
                for part in parts {
                    for &(_, _, state) in part {
                        blocks[state.index()] = StateId::new(sizes.len());
                        stale.extend(sources[state.index()].iter().map(|back| back.to));
                    }
                    sizes[old] -= part.len();
                    sizes.push(part.len());
                }
            }
            stale.sort_unstable();
            stale.dedup();
        }
        Ok((blocks, sizes.len()))
    }

    /// The moves of `state` between blocks: one for each block that it moves into, in order.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn signature(&mut self, state: StateId, blocks: &[StateId]) -> Vec<Move> {
        let between_blocks = |step: &Move| Move { to: blocks[step.to.index()], ..*step };
        let mut moves: Vec<Move> = self.state(state).moves.iter().map(between_blocks).collect();
        moves.sort_unstable();
        moves.dedup_by(|next, kept| {
            if next.to == kept.to && next.on != kept.on {
                let mut letters = self.masks.get(kept.on).clone();
                letters.union_with(self.masks.get(next.on));
                kept.on = self.masks.add(&letters);
            }
            next.to == kept.to
        });
        moves
    }
}
