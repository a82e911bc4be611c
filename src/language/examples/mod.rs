//! A pattern in, strings out: those that it accepts, in order or at random, near misses, and edges.
//!
//! A string is spelled a letter at a time on the NFA, so no DFA is built. Knowing which states can
//! accept after just so many more letters, it never takes a letter that leads nowhere.

#[cfg(feature = "judge")]
mod edges;
#[cfg(feature = "judge")]
mod edits;
mod ordered;
#[cfg(feature = "judge")]
mod random;

#[cfg(feature = "judge")]
pub use edges::Edges;
pub use ordered::{Ordered, Strings};
#[cfg(feature = "judge")]
pub use random::Random;

use fixedbitset::FixedBitSet;

use super::budget::{Meter, Spent};
use super::flat::{Flat, Move, StateId};
use super::joint::{Joint, Scope};
use super::pattern::Pattern;
use super::{Budget, Error};
use crate::intern::Interner;

/// What spelling a string takes for each of its characters, in bytes, beside its sets of states.
const BYTES_PER_CHARACTER: usize = 128;

/// The strings that a pattern stands for, ready to be spelled.
pub struct Speller {
    joint: Joint,
    #[cfg_attr(not(feature = "judge"), expect(dead_code, reason = "only near misses need it"))]
    scope: Scope,
    flat: Flat,
    sources: Vec<Vec<Move>>,
    /// Set `n` has the states that can accept after just `n` more letters.
    layers: Interner<StateId>,
    /// Each layer decides the next, so in the end they go round: this one comes after the last.
    again: Option<usize>,
    budget: Budget,
}

impl Pattern {
    /// Its whole strings, of the characters of `alphabet` if there is one. Each string that is
    /// asked for may cost `budget`.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn speller(&self, alphabet: Option<&str>, budget: Budget) -> Result<Speller, Error> {
        self.speller_in(Scope::Whole, alphabet, budget)
    }

    /// The same for the strings that it stands for in `scope`.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn speller_in(
        &self,
        scope: Scope,
        alphabet: Option<&str>,
        budget: Budget,
    ) -> Result<Speller, Error> {
        let meter = &mut budget.meter();
        let joint = Joint::new(&[self], scope, alphabet, meter)?;
        let flat = Flat::new(&joint, 0, scope, meter)?;
        let mut layers = Interner::default();
        layers.intern(&flat.accepting().collect::<Vec<_>>());
        Ok(Speller { sources: flat.sources(), joint, scope, flat, layers, again: None, budget })
    }
}

impl Speller {
    /// Makes the layers for strings of up to `length` characters.
    fn prepare(&mut self, length: usize, meter: &mut impl Meter) -> Result<(), Spent> {
        while self.again.is_none() && self.layers.len() <= length {
            let known = self.layers.len();
            let moves = self.layers.get(known - 1).iter().flat_map(|s| &self.sources[s.index()]);
            let mut layer: Vec<StateId> = moves.map(|back| back.to).collect();
            meter.spend(4 * layer.len() + 16)?;
            layer.sort_unstable();
            layer.dedup();
            self.again = Some(self.layers.intern(&layer)).filter(|&number| number < known);
            meter.hold(self.layers.memory())?;
        }
        Ok(())
    }

    /// The states that can accept after just `length` more letters, once that is prepared.
    fn layer(&self, length: usize) -> &[StateId] {
        let round = self.again.filter(|&again| length > again);
        self.layers.get(round.map_or(length, |at| at + (length - at) % (self.layers.len() - at)))
    }

    fn can_end(&self, state: StateId, length: usize) -> bool {
        self.layer(length).binary_search(&state).is_ok()
    }

    /// Whether a string has just `length` characters. If so, it can now be spelled.
    fn has_length(&mut self, length: usize, meter: &mut impl Meter) -> Result<bool, Spent> {
        self.prepare(length, meter)?;
        meter.spend(1)?;
        let has = self.flat.starts.iter().any(|&start| self.can_end(start, length));
        meter.hold(if has { length.saturating_mul(BYTES_PER_CHARACTER) } else { 0 })?;
        Ok(has)
    }

    /// The least length from `length` on that a string has.
    fn next_length(
        &mut self,
        mut length: usize,
        meter: &mut impl Meter,
    ) -> Result<Option<usize>, Spent> {
        while !self.has_length(length, meter)? {
            if self.layer(length).is_empty() {
                return Ok(None);
            }
            length += 1;
        }
        Ok(Some(length))
    }

    /// The letters that lead from `states` to a string that ends `rest` letters after them.
    fn choices(
        &self,
        states: &[StateId],
        rest: usize,
        meter: &mut impl Meter,
    ) -> Result<FixedBitSet, Spent> {
        let (masks, mut letters) = (&self.flat.masks, self.flat.masks.blank());
        for step in self.flat.moves(states).filter(|step| self.can_end(step.to, rest)) {
            meter.spend(masks.steps())?;
            letters.union_with(masks.get(step.on));
        }
        Ok(letters)
    }

    /// Where `letter` leads from `states`, of the states that can accept `rest` letters after it.
    fn step(
        &self,
        states: &[StateId],
        letter: usize,
        rest: usize,
        meter: &mut impl Meter,
    ) -> Result<Vec<StateId>, Spent> {
        let mut targets = Vec::new();
        meter.spend(32 + 4 * self.flat.step(states, letter, &mut targets))?;
        targets.retain(|&target| self.can_end(target, rest));
        targets.shrink_to_fit();
        Ok(targets)
    }
}
