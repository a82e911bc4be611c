//! The memory of a breadth-first search: which places it has reached, and by which string.
//!
//! The places of one level all have shortest strings of the same length. Of those that lead to a
//! place, the one that is easiest to read is kept.

use std::collections::hash_map::Entry;
use std::hash::Hash;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::budget::{Meter, Spent};
use super::joint::Letter;

/// Looking a place up in a large table takes about this many steps.
const STEPS_PER_LOOKUP: usize = 6;

/// One character that must be escaped is worse than this many that are only outside ASCII.
const HIDDEN_COST: u32 = 16;

struct Node<K> {
    place: K,
    /// The node before, and the letter that leads from it. A start has none.
    from: Option<(u32, u32)>,
    /// How hard its string is to read.
    cost: u32,
}

/// Places of type `K`, each with the number of its node.
pub(super) struct Trail<'a, K> {
    letters: &'a [Letter],
    numbers: FxHashMap<K, u32>,
    nodes: Vec<Node<K>>,
    /// The first node of the level that is being gathered.
    gathering: usize,
    lookups: usize,
}

impl<'a, K: Copy + Eq + Hash> Trail<'a, K> {
    pub(super) fn new(letters: &'a [Letter]) -> Self {
        Self { letters, numbers: FxHashMap::default(), nodes: Vec::new(), gathering: 0, lookups: 0 }
    }

    /// Notes that a letter leads from a node to `place`, or with `None` that the search starts
    /// there. Gives its node if it is new.
    #[inline]
    pub(super) fn reach(&mut self, place: K, from: Option<(usize, usize)>) -> Option<usize> {
        self.lookups += 1;
        let cost = from.map_or(0, |(node, letter)| {
            let best = self.letters[letter].best;
            let own = if best.shows() { u32::from(!best.is_plain()) } else { HIDDEN_COST };
            self.nodes[node].cost.saturating_add(own)
        });
        let from = from.map(|(node, letter)| (node as u32, letter as u32));
        match self.numbers.entry(place) {
            Entry::Vacant(entry) => {
                entry.insert(self.nodes.len() as u32);
                self.nodes.push(Node { place, from, cost });
                Some(self.nodes.len() - 1)
            }
            Entry::Occupied(entry) => {
                let known = *entry.get() as usize;
                if self.is_gathering(known) && cost < self.nodes[known].cost {
                    self.nodes[known] = Node { place, from, cost };
                }
                None
            }
        }
    }

    /// The nodes that have been reached since the last call, if there are any.
    pub(super) fn next_level(&mut self) -> Option<Range<usize>> {
        let level = std::mem::replace(&mut self.gathering, self.nodes.len())..self.nodes.len();
        (!level.is_empty()).then_some(level)
    }

    /// Whether `node` is of the level that is being gathered.
    pub(super) fn is_gathering(&self, node: usize) -> bool {
        node >= self.gathering
    }

    pub(super) fn place(&self, node: usize) -> K {
        self.nodes[node].place
    }

    /// How hard the string of `node` is to read.
    pub(super) fn cost(&self, node: usize) -> u32 {
        self.nodes[node].cost
    }

    /// The string that is easiest to read, of those that lead to a `goal` in `level`.
    pub(super) fn find(
        &self,
        level: Range<usize>,
        mut goal: impl FnMut(K) -> bool,
    ) -> Option<String> {
        let last = self.nodes[level].iter().filter(|n| goal(n.place)).min_by_key(|n| n.cost)?;
        let way = std::iter::successors(last.from, |&(node, _)| self.nodes[node as usize].from);
        let backwards: Vec<char> = way.map(|(_, n)| self.letters[n as usize].best.char).collect();
        Some(backwards.into_iter().rev().collect())
    }

    /// Counts the work since the last call, and the memory with `others` bytes beside it.
    #[inline]
    pub(super) fn count(&mut self, others: usize, meter: &mut impl Meter) -> Result<(), Spent> {
        meter.spend(1 + STEPS_PER_LOOKUP * std::mem::take(&mut self.lookups))?;
        meter.hold(others + self.nodes.len() * (size_of::<Node<K>>() + size_of::<(K, u32)>()))
    }
}
