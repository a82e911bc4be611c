//! Thompson's construction: expressions in, an ε-NFA out.
//!
//! Each expression is built after whatever follows it, so it is given its exit and needs no
//! patching, except for the one edge that closes a loop.

use super::trie::{Edge, Trie};
use super::{Builder, Nfa, PatternId, State, StateId};
use crate::alphabet::Alphabet;
use crate::syntax::{Expr, Graph, Repeat, Syntax};

/// The NFA would pass the limit that it was given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooManyStates;

type Built = Result<StateId, TooManyStates>;

impl Nfa {
    /// The automaton of all the patterns of `syntax`, the earlier preferred.
    pub fn new(
        syntax: &Syntax,
        alphabet: &Alphabet,
        max_states: usize,
    ) -> Result<Self, TooManyStates> {
        Self::of_exprs(&syntax.patterns, alphabet, max_states)
    }

    /// The automaton of `patterns`, whose sets and assertions `alphabet` must respect.
    pub fn of_exprs(
        patterns: &[Expr],
        alphabet: &Alphabet,
        max_states: usize,
    ) -> Result<Self, TooManyStates> {
        let mut thompson = Thompson { nfa: Builder::default(), alphabet, max_states };
        let branches: Vec<_> = (patterns.iter().enumerate())
            .map(|(index, expr)| (expr, thompson.nfa.add(State::Match(PatternId::new(index)))))
            .collect();
        let start = thompson.choice(branches.into_iter())?;
        Ok(Self::from_states(thompson.nfa.states, start, patterns.len()))
    }

    /// An upper bound on the states of the automaton of `patterns`, found without building it.
    pub fn bound(patterns: &[Expr]) -> usize {
        patterns.iter().fold(1, |sum, expr| sum.saturating_add(bound(expr)).saturating_add(2))
    }
}

fn bound(expr: &Expr) -> usize {
    let inside = expr.children().iter().fold(0, |sum: usize, e| sum.saturating_add(bound(e)));
    match expr {
        Expr::Empty | Expr::Set(_) | Expr::Look(_) => 1,
        Expr::Concat(_) => inside,
        Expr::Group(_) => inside.saturating_add(2),
        Expr::Alt(branches) => inside.saturating_add(branches.len() + 1),
        Expr::Graph(graph) => graph.states.iter().map(|state| 2 + 2 * state.moves.len()).sum(),
        Expr::Repeat(repeat) => {
            let copies = repeat.max.unwrap_or(repeat.min).max(1) as usize;
            let splits = repeat.max.map_or(2, |max| max - repeat.min) as usize;
            inside.saturating_mul(copies).saturating_add(splits)
        }
    }
}

struct Thompson<'a> {
    nfa: Builder,
    alphabet: &'a Alphabet,
    max_states: usize,
}

impl Thompson<'_> {
    /// The entry of an automaton that matches `expr` and goes on to `next`.
    fn build(&mut self, expr: &Expr, next: StateId) -> Built {
        match expr {
            Expr::Empty => Ok(next),
            &Expr::Set(set) => self.add(State::Read { set, next }),
            &Expr::Look(look) => self.add(State::Look { look, next }),
            Expr::Repeat(repeat) => self.repeat(repeat, next),
            Expr::Group(group) => {
                let close = self.add(State::Save { slot: 2 * group.index + 1, next })?;
                let inner = self.build(&group.inner, close)?;
                self.add(State::Save { slot: 2 * group.index, next: inner })
            }
            Expr::Concat(items) => self.sequence(items, next),
            Expr::Alt(branches) => self.choice(branches.iter().map(|branch| (branch, next))),
            Expr::Graph(graph) => self.graph(graph, next),
        }
    }

    fn add(&mut self, state: State) -> Built {
        if self.nfa.states.len() >= self.max_states {
            return Err(TooManyStates);
        }
        Ok(self.nfa.add(state))
    }

    fn sequence(&mut self, items: &[Expr], mut next: StateId) -> Built {
        for item in items.iter().rev() {
            next = self.build(item, next)?;
        }
        Ok(next)
    }

    fn repeat(&mut self, repeat: &Repeat, exit: StateId) -> Built {
        let Repeat { ref inner, mut min, max, greedy } = *repeat;
        let choose = |again| match greedy {
            true => State::Split { first: again, second: exit },
            false => State::Split { first: exit, second: again },
        };
        let mut entry = exit;
        if let Some(max) = max {
            // Nested, `x{0,2}` as `(?:xx?)?`, so that there is one way to match each count.
            for _ in min..max {
                let body = self.build(inner, entry)?;
                entry = self.add(choose(body))?;
            }
        } else {
            let turn = self.add(State::Fail)?;
            let body = self.build(inner, turn)?;
            self.nfa.states[turn.index()] = choose(body);
            entry = match min {
                // As `(?:x+)?`: else `(?:|a)*` would find its way back to `turn` closed, and
                // prefer `a` to the empty string.
                0 if inner.can_be_empty() => self.add(choose(body))?,
                0 => turn,
                _ => body,
            };
            min = min.saturating_sub(1);
        }
        for _ in 0..min {
            let next = std::mem::replace(&mut entry, exit);
            entry = self.build(inner, next)?;
            if entry == next {
                break;
            }
        }
        Ok(entry)
    }

    /// Any one of the branches, each with its own exit. They share their common prefixes.
    fn choice<'e>(&mut self, branches: impl Iterator<Item = (&'e Expr, StateId)>) -> Built {
        let mut trie = Trie::new();
        for (branch, exit) in branches {
            let (node, rest) = trie.descend(branch.items(), self.alphabet);
            trie.leave(node, self.sequence(rest, exit)?);
        }
        self.flatten(&trie)
    }

    fn flatten(&mut self, trie: &Trie) -> Built {
        let mut entries = vec![StateId::new(0); trie.len()];
        // A node comes after its parent, so this builds children first.
        for node in (0..trie.len()).rev() {
            let mut entry = None;
            for edge in trie.edges_from_last(node) {
                let first = match edge {
                    Edge::Read(set, child) => {
                        self.add(State::Read { set, next: entries[child] })?
                    }
                    Edge::Leave(state) => state,
                };
                entry = Some(match entry {
                    Some(second) => self.add(State::Split { first, second })?,
                    None => first,
                });
            }
            entries[node] = entry.map_or_else(|| self.add(State::Fail), Ok)?;
        }
        Ok(entries[0])
    }

    fn graph(&mut self, graph: &Graph, exit: StateId) -> Built {
        let first = self.add(State::Fail)?;
        let id = |index: usize| StateId::new(first.index() + index);
        for _ in 1..graph.states.len() {
            self.add(State::Fail)?;
        }
        for (index, state) in graph.states.iter().enumerate() {
            let read = |&(set, target)| self.add(State::Read { set, next: id(target) });
            let mut targets = state.moves.iter().map(read).collect::<Result<Vec<_>, _>>()?;
            targets.extend(state.accepting.then_some(exit));
            self.nfa.link(id(index), &targets);
        }
        Ok(first)
    }
}
