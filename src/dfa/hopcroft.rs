//! Hopcroft's algorithm: a complete DFA in, the partition of its states by behaviour out.
//!
//! It starts from the partition by label. Each block on the worklist is a splitter: for each
//! class, the states that move into it are parted from those that do not. Only the smaller half of
//! a split block is new work, which bounds the time by `columns · n log n`.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Dfa, StateId};
use crate::alphabet::ClassId;

/// Hears each step of the algorithm.
pub trait Listener {
    /// One block of the first partition, and whether it starts on the worklist.
    fn first_block(&mut self, _block: &[StateId], _waits: bool) {}

    /// The states that move into `splitter` on `class` are about to be parted from the rest.
    fn splitter(&mut self, _splitter: &[StateId], _class: ClassId) {}

    /// The last splitter cut a block in two. The smaller half joins the worklist.
    fn split(&mut self, _smaller: &[StateId], _larger: &[StateId]) {}
}

impl Listener for () {}

impl<L: Clone + Eq + Hash> Dfa<L> {
    /// The automaton with the fewest states that reports the same labels.
    pub fn minimise(&self) -> Self {
        self.quotient(&partition(self, &mut ()))
    }
}

/// The block of each state. Two states share one exactly if no word leads them to different labels.
pub fn partition<L: Eq + Hash>(dfa: &Dfa<L>, listener: &mut impl Listener) -> Vec<usize> {
    let (mut numbers, mut block_of) = (FxHashMap::default(), Vec::with_capacity(dfa.len()));
    for label in &dfa.labels {
        let fresh = numbers.len();
        block_of.push(*numbers.entry(label).or_insert(fresh));
    }
    refine(Partition::new(block_of, numbers.len()), &Sources::new(&dfa.next, dfa.columns), listener)
}

/// Splits the blocks of `partition` until all the states of each move into the same blocks.
fn refine(mut partition: Partition, sources: &Sources, listener: &mut impl Listener) -> Vec<usize> {
    // Whatever all the other blocks do not split, the largest does not either.
    let largest = (0..partition.blocks.len()).max_by_key(|&block| partition.members(block).len());
    let mut worklist: Vec<usize> =
        (0..partition.blocks.len()).filter(|&block| Some(block) != largest).collect();
    for block in 0..partition.blocks.len() {
        listener.first_block(partition.members(block), Some(block) != largest);
    }

    let (mut splitter, mut touched) = (Vec::new(), Vec::new());
    while let Some(block) = worklist.pop() {
        // A copy, because the splitter may split itself.
        splitter.clear();
        splitter.extend_from_slice(partition.members(block));
        for class in (0..sources.columns).map(ClassId::new) {
            listener.splitter(&splitter, class);
            for &target in &splitter {
                for &source in sources.of(target, class) {
                    touched.extend(partition.mark(source));
                }
            }
            for block in touched.drain(..) {
                // If `block` was waiting it still is, so either way the new half is all to add.
                if let Some(smaller) = partition.split(block) {
                    listener.split(partition.members(smaller), partition.members(block));
                    worklist.push(smaller);
                }
            }
        }
    }
    partition.block_of
}

/// The transitions, backwards.
struct Sources {
    columns: usize,
    /// Where the sources of each (target, class) begin in `states`.
    offsets: Vec<u32>,
    states: Vec<StateId>,
}

impl Sources {
    /// The inverse of `next`, which has a row of `columns` targets for each state.
    fn new(next: &[StateId], columns: usize) -> Self {
        let rows = || next.chunks(columns.max(1));
        let mut offsets = vec![0; next.len() + 1];
        for row in rows() {
            for (class, target) in row.iter().enumerate() {
                offsets[target.index() * columns + class] += 1;
            }
        }
        for key in 1..offsets.len() {
            offsets[key] += offsets[key - 1];
        }
        let mut states = vec![StateId::new(0); next.len()];
        for (source, row) in rows().enumerate() {
            for (class, target) in row.iter().enumerate() {
                let offset = &mut offsets[target.index() * columns + class];
                *offset -= 1;
                states[*offset as usize] = StateId::new(source);
            }
        }
        Self { columns, offsets, states }
    }

    fn of(&self, target: StateId, class: ClassId) -> &[StateId] {
        let key = target.index() * self.columns + class.index();
        &self.states[self.offsets[key] as usize..self.offsets[key + 1] as usize]
    }
}

/// A stretch of [`Partition::states`], whose marked members come first.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    unmarked: usize,
    end: usize,
}

/// Blocks of states that can be split in time proportional to the marked part.
struct Partition {
    states: Vec<StateId>,
    position_of: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Block>,
}

impl Partition {
    /// The partition into `count` blocks that `block_of` describes. This is a counting sort.
    fn new(block_of: Vec<usize>, count: usize) -> Self {
        let mut sizes = vec![0; count];
        block_of.iter().for_each(|&block| sizes[block] += 1);
        let (mut blocks, mut start) = (Vec::with_capacity(count), 0);
        for size in sizes {
            blocks.push(Block { start, unmarked: start, end: start });
            start += size;
        }
        let mut states = vec![StateId::new(0); block_of.len()];
        let mut position_of = vec![0; block_of.len()];
        for (state, &block) in block_of.iter().enumerate() {
            let end = &mut blocks[block].end;
            (states[*end], position_of[state]) = (StateId::new(state), *end);
            *end += 1;
        }
        Self { states, position_of, block_of, blocks }
    }

    fn members(&self, block: usize) -> &[StateId] {
        &self.states[self.blocks[block].start..self.blocks[block].end]
    }

    /// Marks an unmarked state. Gives its block if it is the first marked there.
    fn mark(&mut self, state: StateId) -> Option<usize> {
        let number = self.block_of[state.index()];
        let block = &mut self.blocks[number];
        let (from, to) = (self.position_of[state.index()], block.unmarked);
        self.position_of[self.states[to].index()] = from;
        self.position_of[state.index()] = to;
        self.states.swap(from, to);
        block.unmarked += 1;
        (to == block.start).then_some(number)
    }

    /// Parts the marked states from the others and clears the marks. The smaller half becomes a
    /// new block, whose number this gives.
    fn split(&mut self, number: usize) -> Option<usize> {
        let Block { start, unmarked: middle, end } = self.blocks[number];
        let marked = Block { start, unmarked: start, end: middle };
        let others = Block { start: middle, unmarked: middle, end };
        let (smaller, larger) =
            if middle - start <= end - middle { (marked, others) } else { (others, marked) };
        self.blocks[number] = larger;
        if smaller.start == smaller.end {
            return None;
        }
        for state in &self.states[smaller.start..smaller.end] {
            self.block_of[state.index()] = self.blocks.len();
        }
        self.blocks.push(smaller);
        Some(self.blocks.len() - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Moore's refinement: part states by where they go, until that parts no more.
    fn moore(dfa: &Dfa<usize>) -> Vec<usize> {
        let mut blocks = dfa.labels.clone();
        for _ in dfa.states() {
            let signature = |state: StateId| -> Vec<usize> {
                dfa.row(state).iter().chain([&state]).map(|s| blocks[s.index()]).collect()
            };
            let signatures: Vec<_> = dfa.states().map(signature).collect();
            let first_alike = |own| signatures.iter().position(|other| other == own).unwrap();
            blocks = signatures.iter().map(first_alike).collect();
        }
        blocks
    }

    #[test]
    fn agrees_with_moore() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut shrunk = 0;
        for _ in 0..3_000 {
            let (states, columns) = (random.usize(1..24), random.usize(1..4));
            let dfa = Dfa {
                columns,
                next: (0..states * columns).map(|_| StateId::new(random.usize(..states))).collect(),
                labels: (0..states).map(|_| random.usize(..8).saturating_sub(5)).collect(),
                starts: (0..states).map(StateId::new).collect(),
            };
            let minimal = dfa.minimise();
            assert_eq!(minimal, dfa.quotient(&moore(&dfa)), "{dfa:?}");
            shrunk += usize::from(minimal.len() < states);
        }
        assert!(shrunk > 500);
    }
}
