//! Factors the common prefixes out of an alternation, keeping its order of preference.
//!
//! Without it, every step from the start of a 50,000-word list would visit 50,000 states.

use std::cell::LazyCell;

use super::StateId;
use crate::alphabet::Alphabet;
use crate::syntax::{Expr, SetId};

/// How many of a node's edges are searched for one to share, which keeps the work linear. A node
/// with more has overlapping edges or a huge alphabet, and loses only some sharing.
const MAX_SEARCH: usize = 512;

#[derive(Clone, Copy)]
pub(super) enum Edge {
    /// Reads a set and goes to the node with this index.
    Read(SetId, usize),
    /// Goes on, without reading, to the rest of a branch.
    Leave(StateId),
}

pub(super) struct Trie {
    /// The last edge of each node. The root is node 0.
    nodes: Vec<Option<u32>>,
    /// Each edge, with the one before it at the same node.
    edges: Vec<(Edge, Option<u32>)>,
}

impl Trie {
    pub(super) fn new() -> Self {
        Self { nodes: vec![None], edges: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Follows, or adds, the path of the sets that `items` start with. Gives the node reached and
    /// the items left.
    pub(super) fn descend<'e>(
        &mut self,
        mut items: &'e [Expr],
        alphabet: &Alphabet,
    ) -> (usize, &'e [Expr]) {
        let mut node = 0;
        while let [Expr::Set(set), rest @ ..] = items {
            node = self.shared(node, *set, alphabet).unwrap_or_else(|| {
                let child = self.nodes.len();
                self.nodes.push(None);
                self.push(node, Edge::Read(*set, child));
                child
            });
            items = rest;
        }
        (node, items)
    }

    /// Ends a branch's path at `node`, from where it goes on to `state`.
    pub(super) fn leave(&mut self, node: usize, state: StateId) {
        self.push(node, Edge::Leave(state));
    }

    /// The edges of `node`, the least preferred first.
    pub(super) fn edges_from_last(&self, node: usize) -> impl Iterator<Item = Edge> {
        let edge = |index: Option<u32>| index.map(|index| self.edges[index as usize]);
        std::iter::successors(edge(self.nodes[node]), move |&(_, before)| edge(before))
            .map(|(edge, _)| edge)
    }

    /// A new branch may overtake only branches that cannot match where it does: in `ab|a|ac`, the
    /// `ac` must stay behind the `a`.
    fn shared(&self, node: usize, set: SetId, alphabet: &Alphabet) -> Option<usize> {
        // Most sets are one class. Over thousands of classes, looking that up is far quicker than
        // comparing two whole sets.
        let only = LazyCell::new(|| {
            let mut classes = alphabet.classes_in(set);
            classes.next().filter(|_| classes.next().is_none())
        });
        let is_apart = |other| match *only {
            Some(class) => !alphabet.contains(other, class),
            None => alphabet.are_disjoint(other, set),
        };
        for edge in self.edges_from_last(node).take(MAX_SEARCH) {
            match edge {
                Edge::Read(other, child) if other == set => return Some(child),
                Edge::Read(other, _) if is_apart(other) => {}
                _ => break,
            }
        }
        None
    }

    fn push(&mut self, node: usize, edge: Edge) {
        let before = self.nodes[node].replace(self.edges.len() as u32);
        self.edges.push((edge, before));
    }
}
