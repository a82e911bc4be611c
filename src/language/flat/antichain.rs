//! Looks for a string that some states accept and others do not, without a DFA of either.
//!
//! A place in the search is one state that is to accept, and the set of states that are not to. A
//! smaller set is easier to escape, so for each state only the least sets are followed: they form
//! an antichain (De Wulf and others, 2006). A simulation makes more sets comparable, and ends the
//! search wherever the set can copy the state (Abdulla and others, 2010).

use rustc_hash::FxHashMap;

use super::{Flat, Simulation, StateId};
use crate::id::id;
use crate::intern::Interner;
use crate::language::budget::{Meter, Spent};
use crate::language::joint::Letter;
use crate::language::trail::Trail;

/// Looking up where a set goes on a letter takes about this many steps.
const STEPS_PER_MOVE: usize = 4;

id! {
    /// A set of states.
    SetId
}

impl Flat {
    /// A shortest string that is accepted from `inside` and not from `outside`.
    pub(in crate::language) fn excess(
        &self,
        inside: &[StateId],
        outside: &[StateId],
        simulation: &Simulation,
        letters: &[Letter],
        meter: &mut impl Meter,
    ) -> Result<Option<String>, Spent> {
        let mut search = Search {
            flat: self,
            simulation,
            trail: Trail::new(letters),
            followed: Vec::new(),
            least: vec![Vec::new(); self.states.len()],
            sets: Interner::default(),
            moves: FxHashMap::default(),
            members: outside.to_vec(),
        };
        let outside = search.intern(meter)?;
        inside.iter().try_for_each(|&state| search.reach(state, outside, None, meter))?;
        search.run(meter)
    }
}

struct Search<'a> {
    flat: &'a Flat,
    simulation: &'a Simulation,
    trail: Trail<'a, (StateId, SetId)>,
    /// For each node, whether the search goes on from it.
    followed: Vec<bool>,
    /// For each state, the antichain of the sets that it has been met with, and their nodes.
    least: Vec<Vec<(SetId, u32)>>,
    sets: Interner<StateId>,
    /// Where each set goes on a letter, once that has been asked.
    moves: FxHashMap<(SetId, u32), SetId>,
    /// The set being made.
    members: Vec<StateId>,
}

impl Search<'_> {
    fn run(&mut self, meter: &mut impl Meter) -> Result<Option<String>, Spent> {
        let flat = self.flat;
        let accepts = |&state: &StateId| flat.state(state).accepting;
        while let Some(level) = self.trail.next_level() {
            let escapes = |(state, set): (StateId, SetId)| {
                accepts(&state) && !self.sets.get(set.index()).iter().any(accepts)
            };
            if let Some(witness) = self.trail.find(level.clone(), escapes) {
                return Ok(Some(witness));
            }
            for node in level {
                if self.followed[node] {
                    self.follow(node, meter)?;
                }
            }
        }
        Ok(None)
    }

    fn follow(&mut self, node: usize, meter: &mut impl Meter) -> Result<(), Spent> {
        let (flat, (state, set)) = (self.flat, self.trail.place(node));
        for step in &flat.state(state).moves {
            let mut last = None;
            for letter in flat.masks.get(step.on).ones() {
                let next = self.step(set, letter, meter)?;
                if last.replace(next) != Some(next) {
                    self.reach(step.to, next, Some((node, letter)), meter)?;
                }
            }
        }
        let moves = self.moves.len() * size_of::<((SetId, u32), SetId)>();
        self.trail.count(self.sets.memory() + moves, meter)
    }

    fn reach(
        &mut self,
        state: StateId,
        set: SetId,
        from: Option<(usize, usize)>,
        meter: &mut impl Meter,
    ) -> Result<(), Spent> {
        let Self { simulation, trail, followed, least, sets, .. } = self;
        let Some(node) = trail.reach((state, set), from) else { return Ok(()) };
        let (own, least) = (sets.get(set.index()), &mut least[state.index()]);
        let mut steps = own.len();
        let mut is_under = |lesser: &[StateId], greater: &[StateId]| {
            steps += 1;
            let mut members = lesser.iter().inspect(|_| steps += greater.len());
            members.all(|&member| simulation.covers(greater, member))
        };
        let is_needless = simulation.covers(own, state)
            || least.iter().any(|&(known, _)| is_under(sets.get(known.index()), own));
        followed.push(!is_needless);
        if !is_needless {
            least.retain(|&(known, other)| {
                let (is_outdone, other) = (is_under(own, sets.get(known.index())), other as usize);
                // One that was reached sooner must still be followed, for the shortest witness.
                if is_outdone && trail.is_gathering(other) && trail.cost(node) <= trail.cost(other)
                {
                    followed[other] = false;
                }
                !is_outdone
            });
            least.push((set, node as u32));
        }
        meter.spend(steps)
    }

    fn step(&mut self, set: SetId, letter: usize, meter: &mut impl Meter) -> Result<SetId, Spent> {
        meter.spend(STEPS_PER_MOVE)?;
        if let Some(&known) = self.moves.get(&(set, letter as u32)) {
            return Ok(known);
        }
        meter.spend(self.flat.step(self.sets.get(set.index()), letter, &mut self.members))?;
        let next = self.intern(meter)?;
        self.moves.insert((set, letter as u32), next);
        Ok(next)
    }

    fn intern(&mut self, meter: &mut impl Meter) -> Result<SetId, Spent> {
        meter.spend(4 * STEPS_PER_MOVE + self.simulation.thin(&mut self.members))?;
        Ok(SetId::new(self.sets.intern(&self.members)))
    }
}
