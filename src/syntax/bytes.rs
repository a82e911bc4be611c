//! Rewrites patterns over characters as patterns over the bytes of their UTF-8 encodings.
//!
//! This is for the few patterns that can match a part of a character, or that tell too many
//! characters apart. Afterwards every set is ASCII or a set of bytes.

use regex_syntax::utf8::{Utf8Range, Utf8Sequence, Utf8Sequences};

use super::{Expr, Graph, GraphState, Range, SetId, Sets, Syntax, Unit};

impl Syntax {
    /// The same patterns over bytes, or `None` if they would have more than `max_nodes` nodes
    /// beyond their own.
    pub fn to_bytes(&self, max_nodes: usize) -> Option<Self> {
        let encoded = vec![None; self.sets.ids().len()];
        let mut rewriter =
            Rewriter { old: &self.sets, sets: Sets::default(), encoded, room: max_nodes };
        let mut patterns = self.patterns.clone();
        patterns.iter_mut().try_for_each(|pattern| rewriter.rewrite(pattern))?;
        Some(Self { patterns, sets: rewriter.sets, groups: self.groups.clone(), ..*self })
    }
}

struct Rewriter<'a> {
    old: &'a Sets,
    sets: Sets,
    /// The expression over bytes for each old set that has been met. Encoding them all beforehand
    /// would take seconds for thousands of large sets, of which `room` has space for hundreds.
    encoded: Vec<Option<Expr>>,
    room: usize,
}

impl Rewriter<'_> {
    fn encoded(&mut self, set: SetId) -> &Expr {
        self.encoded[set.index()].get_or_insert_with(|| encode(self.old, set, &mut self.sets))
    }

    fn rewrite(&mut self, expr: &mut Expr) -> Option<()> {
        match expr {
            Expr::Set(set) => {
                let encoded = self.encoded(*set).clone();
                // A single character stays free, as it is in the pattern's text.
                if !encoded.items().iter().all(|item| matches!(item, Expr::Set(_))) {
                    let mut nodes = 0;
                    encoded.visit(&mut |_| nodes += 1);
                    self.room = self.room.checked_sub(nodes)?;
                }
                *expr = encoded;
            }
            Expr::Graph(graph) => {
                for state in 0..graph.states.len() {
                    for (set, target) in std::mem::take(&mut graph.states[state].moves) {
                        let before = graph.states.len();
                        connect(graph, state, self.encoded(set).items(), target);
                        self.room = self.room.checked_sub(2 * (graph.states.len() - before))?;
                    }
                }
            }
            _ => expr.children_mut().iter_mut().try_for_each(|child| self.rewrite(child))?,
        }
        // Strings must stay flat for their common prefixes to be seen.
        if let Expr::Concat(items) = expr {
            let mut flat = Vec::with_capacity(items.len());
            for item in std::mem::take(items) {
                match item {
                    Expr::Concat(inner) => flat.append(&mut inner.into_vec()),
                    other => flat.push(other),
                }
            }
            *items = flat.into();
        }
        Some(())
    }
}

/// Adds paths from state `from` to state `to` that spell `items`, which [`encode`] made.
fn connect(graph: &mut Graph, from: usize, items: &[Expr], to: usize) {
    match *items {
        [Expr::Set(last)] => graph.states[from].moves.push((last, to)),
        [Expr::Set(first), ref rest @ ..] => {
            let between = graph.states.len();
            graph.states.push(GraphState::default());
            graph.states[from].moves.push((first, between));
            connect(graph, between, rest, to);
        }
        [Expr::Alt(ref branches)] => {
            branches.iter().for_each(|branch| connect(graph, from, branch.items(), to))
        }
        _ => unreachable!("an encoding is some sets and then perhaps a choice"),
    }
}

fn encode(old: &Sets, set: SetId, sets: &mut Sets) -> Expr {
    let ranges = old.ranges(set);
    if old.is_ascii(set) || old.unit(set) == Unit::Byte {
        return Expr::Set(sets.add(Unit::Byte, ranges));
    }
    let mut sequences = Vec::new();
    for range in ranges {
        if let (Some(first), Some(last)) = (char::from_u32(range.first), char::from_u32(range.last))
        {
            sequences.extend(Utf8Sequences::new(first, last));
        }
    }
    tails(&sequences, 0, sets)
}

/// The expression for sorted byte sequences, from the byte `at` on. Bytes with equal tails share
/// one set.
fn tails(sequences: &[Utf8Sequence], at: usize, sets: &mut Sets) -> Expr {
    let mut known: Vec<(Vec<Range>, Expr)> = Vec::new();
    for run in sequences.chunk_by(|a, b| a.as_slice()[at] == b.as_slice()[at]) {
        let Utf8Range { start, end } = run[0].as_slice()[at];
        let tail = if run[0].len() == at + 1 { Expr::Empty } else { tails(run, at + 1, sets) };
        match known.iter_mut().find(|(_, other)| *other == tail) {
            Some((firsts, _)) => firsts.push(Range::new(start, end)),
            None => known.push((vec![Range::new(start, end)], tail)),
        }
    }
    let mut branches = Vec::with_capacity(known.len());
    for (firsts, tail) in &known {
        let first = Expr::Set(sets.add(Unit::Byte, firsts));
        branches.push(Expr::concat([&[first], tail.items()].concat()));
    }
    Expr::alt(branches)
}
