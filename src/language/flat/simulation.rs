//! An automaton in, which of its states simulate which out.
//!
//! `q` simulates `p` if it accepts when `p` does, and answers each move of `p` with a move on the
//! same letter to a state that simulates its target. Then `q` accepts all that `p` accepts. In
//! `.{0,200}x`, each count simulates the counts above it.

use super::{Flat, StateId};
use crate::bits;
use crate::language::budget::{Meter, Spent};

/// A preorder on states under which the greater accepts all that the lesser does. By default a
/// state is only under itself.
#[derive(Debug, Default)]
pub(in crate::language) struct Simulation {
    /// For each state, a bit for each state that simulates it.
    above: Vec<u64>,
    /// The words of `above` for one state.
    words: usize,
}

impl Simulation {
    /// The greatest simulation. It starts from every pair that agrees on accepting, and strikes
    /// pairs out until each move has its answer.
    pub(in crate::language) fn of(flat: &Flat, meter: &mut Meter) -> Result<Self, Spent> {
        let (count, width) = (flat.states.len(), flat.masks.words());
        let words = count.div_ceil(64);
        meter.hold(count.saturating_mul(8 * (words + width)))?;
        meter.spend(count * words)?;
        let (mut all, mut accepting) = (vec![0; words], vec![0; words]);
        flat.ids().for_each(|state| insert(&mut all, state));
        flat.accepting().for_each(|state| insert(&mut accepting, state));
        let rows = flat.states.iter().map(|state| if state.accepting { &accepting } else { &all });
        let mut above: Vec<u64> = rows.flatten().copied().collect();

        let mut sources = flat.sources();
        sources.iter_mut().for_each(|moves| moves.sort_unstable_by_key(|back| back.on));
        // Targets first, so that an automaton without cycles takes one round.
        let (order, mut stale) = (flat.post_order(), vec![true; count]);
        // For each state, the letters on which it can answer a move into the target.
        let (mut answers, mut answerers) = (vec![0; count * width], Vec::new());
        let mut able = vec![0; words];
        while stale.contains(&true) {
            meter.spend(count)?;
            for target in order.iter().map(|target| target.index()) {
                if !std::mem::take(&mut stale[target]) {
                    continue;
                }
                let mut steps = words;
                for back in
                    bits::ones_in(&above[target * words..][..words]).flat_map(|s| &sources[s])
                {
                    let letters = &mut answers[back.to.index() * width..][..width];
                    if letters.iter().all(|&word| word == 0) {
                        answerers.push(back.to);
                    }
                    flat.masks.gather(back.on, letters);
                    steps += width;
                }
                for alike in sources[target].chunk_by(|a, b| a.on == b.on) {
                    able.fill(0);
                    for &state in &answerers {
                        if flat.masks.is_within(alike[0].on, &answers[state.index() * width..]) {
                            insert(&mut able, state);
                        }
                    }
                    for source in alike.iter().map(|back| back.to.index()) {
                        stale[source] |= keep_only(&mut above[source * words..][..words], &able);
                    }
                    steps += answerers.len() * width + alike.len() * words / 2;
                }
                answerers.drain(..).for_each(|s| answers[s.index() * width..][..width].fill(0));
                meter.spend(steps)?;
            }
        }
        Ok(Self { above, words })
    }

    /// Whether one of the sorted `states` simulates `state`.
    #[inline]
    pub(super) fn covers(&self, states: &[StateId], state: StateId) -> bool {
        match self.words {
            0 => states.binary_search(&state).is_ok(),
            _ => states.iter().any(|&greater| self.holds(state, greater)),
        }
    }

    /// Drops each of `states` that adds nothing to what the others accept. Gives the steps taken.
    pub(super) fn thin(&self, states: &mut Vec<StateId>) -> usize {
        if self.words == 0 {
            return 0;
        }
        let (mut kept, mut steps) = (Vec::new(), 0);
        for &state in &*states {
            steps += kept.len();
            if !self.covers(&kept, state) {
                kept.retain(|&lesser| !self.holds(lesser, state));
                kept.push(state);
            }
        }
        *states = kept;
        steps
    }

    #[inline]
    fn holds(&self, lesser: StateId, greater: StateId) -> bool {
        let word = self.above[lesser.index() * self.words + greater.index() / 64];
        word >> (greater.index() % 64) & 1 != 0
    }
}

fn insert(set: &mut [u64], state: StateId) {
    set[state.index() / 64] |= 1 << (state.index() % 64);
}

/// Removes from `set` all that is not in `kept`, and says whether there was any.
fn keep_only(set: &mut [u64], kept: &[u64]) -> bool {
    let mut removed = 0;
    for (word, kept) in set.iter_mut().zip(kept) {
        removed |= *word & !kept;
        *word &= kept;
    }
    removed != 0
}
