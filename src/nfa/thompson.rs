//! Thompson's construction: expressions in, an ε-NFA out.
//!
//! Each expression is built after whatever follows it, so it is given its exit and needs no
//! patching, except for the one edge that closes a loop.

use rustc_hash::FxHashMap;

use super::trie::{Edge, Trie};
use super::{AssertionId, Body, Builder, Direction, Nfa, PatternId, State, StateId};
use crate::alphabet::Alphabet;
use crate::syntax::{Assertion, EmptyTurn, Expr, Graph, Look, Neighbour, Repeat, Side, Syntax};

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
        let mut bodies = Bodies::default();
        let (nfa, direction) = (Builder::default(), Direction::Forward);
        let thompson = Thompson { nfa, alphabet, max_states, direction, bodies: &mut bodies };
        let nfa = thompson.finish(patterns)?;
        Ok(Self { assertions: bodies.list, ..nfa })
    }

    /// An upper bound on the states of the automaton of `patterns`, found without building it.
    pub fn bound(patterns: &[Expr]) -> usize {
        patterns.iter().fold(1, |sum, expr| sum.saturating_add(bound(expr)).saturating_add(2))
    }
}

fn bound(expr: &Expr) -> usize {
    let of_child = |child: &Expr| if let Expr::Set(_) = child { 1 } else { bound(child) };
    let inside = expr.children().iter().map(of_child).fold(0, usize::saturating_add);
    match expr {
        Expr::Empty | Expr::Set(_) | Expr::Look(_) | Expr::Unset(_) | Expr::Keep => 1,
        Expr::Assert(_) => inside.saturating_add(8),
        Expr::Concat(_) => inside,
        Expr::Group(_) => inside.saturating_add(2),
        Expr::Alt(branches) => inside.saturating_add(branches.len() + 1),
        Expr::Graph(graph) => graph.states.iter().map(|state| 2 + 2 * state.moves.len()).sum(),
        Expr::Repeat(repeat) => {
            let copies = repeat.max.unwrap_or(repeat.min).max(1) as usize;
            let splits = repeat.max.map_or(2, |max| max - repeat.min) as usize;
            let twins = if repeat.empty_turn == EmptyTurn::Standard { 1 } else { 2 };
            inside.saturating_mul(copies).saturating_add(splits).saturating_mul(twins)
        }
    }
}

/// The bodies of the assertions met so far, each built once.
#[derive(Default)]
struct Bodies {
    list: Vec<Body>,
    ids: FxHashMap<(Expr, Side), AssertionId>,
    states: usize,
}

struct Thompson<'a> {
    nfa: Builder,
    alphabet: &'a Alphabet,
    /// For this automaton and the bodies together.
    max_states: usize,
    /// Backwards, it is given mirrored expressions.
    direction: Direction,
    bodies: &'a mut Bodies,
}

/// Reverses each concatenation of `expr`, but for those in assertions.
fn mirror(expr: &mut Expr) {
    match expr {
        Expr::Assert(_) => return,
        Expr::Concat(items) => items.reverse(),
        Expr::Graph(_) => unreachable!("no syntax has both automata and look-around"),
        _ => {}
    }
    expr.children_mut().iter_mut().for_each(mirror);
}

impl Thompson<'_> {
    fn finish(mut self, patterns: &[Expr]) -> Result<Nfa, TooManyStates> {
        let branches: Vec<_> = (patterns.iter().enumerate())
            .map(|(index, expr)| (expr, self.nfa.add(State::Match(PatternId::new(index)))))
            .collect();
        let start = self.choice(branches.into_iter())?;
        let nfa = Nfa::from_states(self.nfa.states, start, patterns.len());
        Ok(Nfa { direction: self.direction, ..nfa })
    }

    /// The entry of an automaton that matches `expr` and goes on to `next`.
    fn build(&mut self, expr: &Expr, next: StateId) -> Built {
        match expr {
            Expr::Empty => Ok(next),
            &Expr::Set(set) => self.add(State::Read { set, next }),
            &Expr::Look(look) => self.add(State::Look { look, next }),
            Expr::Repeat(repeat) => self.repeat(repeat, next),
            Expr::Assert(assertion) => self.assertion(assertion, next),
            &Expr::Unset(group) => self.add(State::Unset { slot: 2 * group, next }),
            Expr::Keep => self.add(State::Save { slot: 0, next }),
            Expr::Group(group) => {
                let first = 2 * group.index + u32::from(self.direction == Direction::Backward);
                let close = self.add(State::Save { slot: first ^ 1, next })?;
                let inner = self.build(&group.inner, close)?;
                self.add(State::Save { slot: first, next: inner })
            }
            Expr::Concat(items) => self.sequence(items, next),
            Expr::Alt(branches) => self.choice(branches.iter().map(|branch| (branch, next))),
            Expr::Graph(graph) => self.graph(graph, next),
        }
    }

    fn add(&mut self, state: State) -> Built {
        if self.nfa.states.len() + self.bodies.states >= self.max_states {
            return Err(TooManyStates);
        }
        Ok(self.nfa.add(state))
    }

    fn assertion(&mut self, assertion: &Assertion, next: StateId) -> Built {
        let Assertion { ref inner, side, negated } = *assertion;
        if let Some(property) = assertion.peek().and_then(|set| self.alphabet.property(set, side)) {
            let look = if side == Side::Ahead { Look::After } else { Look::Before };
            let look = look(property, if negated { Neighbour::PLAIN } else { property });
            return self.add(State::Look { look, next });
        }
        let key = (inner.clone(), side);
        let assertion = match self.bodies.ids.get(&key) {
            Some(&known) => known,
            None => {
                let id = self.body(inner.clone(), side)?;
                *self.bodies.ids.entry(key).or_insert(id)
            }
        };
        self.add(State::Ask { assertion, negated, next })
    }

    fn body(&mut self, mut expr: Expr, side: Side) -> Result<AssertionId, TooManyStates> {
        let mut slots = Vec::new();
        expr.visit(&mut |expr| {
            if let Expr::Group(group) = expr {
                slots.extend([2 * group.index, 2 * group.index + 1]);
            }
        });
        let mut direction = Direction::Forward;
        if side == Side::Behind {
            mirror(&mut expr);
            direction = Direction::Backward;
        }
        let max_states = self.max_states.saturating_sub(self.nfa.states.len());
        let (nfa, alphabet) = (Builder::default(), self.alphabet);
        let nfa = Thompson { nfa, alphabet, max_states, direction, bodies: self.bodies }
            .finish(&[expr])?;
        self.bodies.states += nfa.states().len();
        self.bodies.list.push(Body { nfa, slots: slots.into() });
        Ok(AssertionId::new(self.bodies.list.len() - 1))
    }

    fn sequence(&mut self, items: &[Expr], mut next: StateId) -> Built {
        for item in items.iter().rev() {
            next = self.build(item, next)?;
        }
        Ok(next)
    }

    fn repeat(&mut self, repeat: &Repeat, exit: StateId) -> Built {
        let Repeat { ref inner, mut min, max, greedy, empty_turn } = *repeat;
        let after_empty = match empty_turn {
            EmptyTurn::Exits if inner.can_be_empty() => Some(exit),
            EmptyTurn::Fails if inner.can_be_empty() => Some(self.add(State::Fail)?),
            _ => None,
        };
        let choose = |again| match greedy {
            true => State::Split { first: again, second: exit },
            false => State::Split { first: exit, second: again },
        };
        let mut entry = exit;
        if let Some(max) = max {
            // Nested, `x{0,2}` as `(?:xx?)?`, so that there is one way to match each count.
            for _ in min..max {
                let body = self.build(inner, entry)?;
                let body = self.divert_empty(body, entry, after_empty)?;
                entry = self.add(choose(body))?;
            }
        } else {
            let turn = self.add(State::Fail)?;
            let body = self.build(inner, turn)?;
            self.nfa.states[turn.index()] = choose(self.divert_empty(body, turn, after_empty)?);
            entry = match min {
                // As `(?:x+)?`: else `(?:|a)*` would find its way back to `turn` closed, and
                // prefer `a` to the empty string.
                0 if inner.can_be_empty() && after_empty.is_none() => self.add(choose(body))?,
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

    /// An entry like `body`, but whose paths that come to `end` without reading go to `target`
    /// instead, if there is one. It copies the states that are passed before the first symbol.
    fn divert_empty(&mut self, body: StateId, end: StateId, target: Option<StateId>) -> Built {
        let Some(target) = target else { return Ok(body) };
        let (mut copies, mut pending) = (FxHashMap::from_iter([(end, target)]), Vec::new());
        let mut copy = |this: &mut Self, pending: &mut Vec<StateId>, id: StateId| match (
            this.nfa.states[id.index()],
            copies.get(&id),
        ) {
            (_, Some(&known)) => Ok(known),
            (State::Read { .. } | State::Any { .. } | State::Match(_) | State::Fail, _) => Ok(id),
            (state, _) => {
                let new = this.add(state)?;
                pending.push(new);
                Ok(*copies.entry(id).or_insert(new))
            }
        };
        let entry = copy(self, &mut pending, body)?;
        while let Some(id) = pending.pop() {
            let mut state = self.nfa.states[id.index()];
            match &mut state {
                State::Split { first, second } => {
                    *first = copy(self, &mut pending, *first)?;
                    *second = copy(self, &mut pending, *second)?;
                }
                State::Look { next, .. }
                | State::Ask { next, .. }
                | State::Save { next, .. }
                | State::Unset { next, .. } => *next = copy(self, &mut pending, *next)?,
                State::Read { .. } | State::Any { .. } | State::Match(_) | State::Fail => {}
            }
            self.nfa.states[id.index()] = state;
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
