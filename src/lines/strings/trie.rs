//! Strings go in, and a [`Trie`] comes out that lists those with which a text starts.
//!
//! An edge is labelled with a *chunk* of up to eight bytes, and all edges lie in one hash table. So
//! a string of 32 bytes takes four nodes and four steps, where a trie of bytes takes 32 of each.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

use crate::tally;

/// The most bytes on an edge. Only the last edge of a string has fewer.
pub const CHUNK: usize = size_of::<u64>();

const ROOT: u32 = 0;

pub struct Trie {
    nodes: Vec<Node>,
    /// Each node but the root, by the edge that leads to it.
    edges: HashTable<u32>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Edge {
    from: u32,
    length: u8,
    chunk: u64,
}

#[derive(Default)]
struct Node {
    /// The fields of the edge that leads here. As an [`Edge`] they would take more room.
    from: u32,
    length: u8,
    chunk: u64,
    /// Bit `n` is set if an edge of `n + 1` bytes leaves.
    lengths: u8,
    /// The index of the first string that ends here.
    string: Option<u32>,
}

impl Node {
    fn edge(&self) -> Edge {
        Edge { from: self.from, length: self.length, chunk: self.chunk }
    }
}

impl Trie {
    /// A trie of `strings`, none of which is empty, unless it would take more than `limit` bytes.
    pub fn new(strings: &[&str], limit: usize) -> Option<Self> {
        let chunks: usize = strings.iter().map(|string| string.len().div_ceil(CHUNK)).sum();
        if chunks >= (limit / size_of::<Node>()).min(u32::MAX as usize) {
            return None;
        }
        let mut nodes = Vec::with_capacity(chunks + 1);
        nodes.push(Node::default());
        let mut trie = Self { nodes, edges: HashTable::with_capacity(chunks) };
        for (string, index) in strings.iter().zip(0..) {
            let end =
                string.as_bytes().chunks(CHUNK).fold(ROOT, |from, bytes| trie.add(from, bytes));
            trie.nodes[end as usize].string.get_or_insert(index);
        }
        Some(trie)
    }

    /// The node that `bytes` lead to `from` another, which is made if there is none.
    fn add(&mut self, from: u32, bytes: &[u8]) -> u32 {
        let Self { nodes, edges } = self;
        let (length, chunk) = (bytes.len() as u8, first_chunk(bytes));
        let edge = Edge { from, length, chunk };
        let edge_of = |&node: &u32| nodes[node as usize].edge();
        match edges.entry(hash(edge), |node| edge_of(node) == edge, |node| hash(edge_of(node))) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(place) => {
                let node = *place.insert(nodes.len() as u32).get();
                nodes[from as usize].lengths |= 1 << (length - 1);
                nodes.push(Node { from, length, chunk, ..Node::default() });
                node
            }
        }
    }

    /// Gives `accept` the index and the length of each string with which `text` starts, the
    /// shortest first, until it says yes.
    #[inline]
    pub fn prefixes(&self, text: &[u8], mut accept: impl FnMut(u32, usize) -> bool) {
        let (mut next, mut read) = (Some(ROOT), 0);
        while let Some(from) = next.take() {
            let (rest, mut lengths) = (&text[read..], self.nodes[from as usize].lengths);
            let ahead = first_chunk(rest);
            tally::read(rest.len().min(CHUNK));
            while let length @ ..=CHUNK = lengths.trailing_zeros() as usize + 1
                && length <= rest.len()
            {
                lengths &= lengths - 1;
                let edge = Edge { from, length: length as u8, chunk: cut(ahead, length) };
                let is_it = |&node: &u32| self.nodes[node as usize].edge() == edge;
                let Some(&node) = self.edges.find(hash(edge), is_it) else { continue };
                if self.nodes[node as usize].string.is_some_and(|s| accept(s, read + length)) {
                    return;
                }
                next = (length == CHUNK).then_some(node);
            }
            read += CHUNK;
        }
    }
}

#[inline]
fn hash(edge: Edge) -> u64 {
    FxBuildHasher.hash_one(edge)
}

/// The first bytes of `text` in a word, the first lowest, with zeros for those that it lacks.
#[inline]
pub fn first_chunk(text: &[u8]) -> u64 {
    match text.first_chunk() {
        Some(&bytes) => u64::from_le_bytes(bytes),
        None => text.iter().rfold(0, |chunk, &byte| chunk << 8 | u64::from(byte)),
    }
}

/// The first `length` bytes of `chunk`: one to [`CHUNK`].
#[inline]
pub fn cut(chunk: u64, length: usize) -> u64 {
    chunk & u64::MAX >> (8 * (CHUNK - length))
}
