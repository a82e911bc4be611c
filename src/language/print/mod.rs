//! A language in, a pattern out, by state elimination.
//!
//! The moves of the DFA are labelled with terms. Removing a state joins each way in to each way
//! out, until one move is left from a new start to a new end. The order decides how long the
//! result is, so the state whose removal adds least goes first (Delgado and Morais, 2004).

mod algebra;
mod label;
mod term;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

pub(crate) use label::label;
use regex_syntax::ast::{Ast, parse::Parser};

use super::budget::Meter;
use super::simplify::Times;
use super::{Budget, Error, Language};
use crate::syntax::{Graph, Sets};
use term::{TermId, Terms};

/// The part of the budget for each way round the language's own DFA. Those are of use only where
/// they are small, and so they are found quickly or not at all.
const SIDE_SHARE: f64 = 0.02;

impl Language {
    /// A pattern that accepts just these strings. It is short, though not always the shortest.
    ///
    /// ```
    /// use nerode::{Language, language::Budget};
    ///
    /// let language = Language::new("acb*|cb*")?;
    /// assert_eq!(language.to_pattern(Budget::default())?, "a?cb*");
    /// # Ok::<(), nerode::language::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A pattern can be exponentially larger than its DFA. Then the result is
    /// [`Error::OverBudget`] or [`Error::TooDeep`], and never a pattern that could not be read back.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn to_pattern(&self, budget: Budget) -> Result<String, Error> {
        if self.is_empty() {
            return Ok(label(&[]));
        }
        let padded = self.padded(budget.scaled(SIDE_SHARE));
        // With a short pattern in hand, a long search for a shorter one is not worth while.
        let direct =
            self.either_way(if padded.is_some() { budget.scaled(SIDE_SHARE) } else { budget });
        match (direct, padded) {
            (Ok(direct), Some(padded)) if direct.len() <= padded.len() => Ok(direct),
            (direct, padded) => padded.map_or(direct, Ok),
        }
    }

    /// The pattern `x*p`, `px*` or `x*px*`, where `x` is any character that it uses, if its strings
    /// can be padded so. The DFA of `.*abc.*` spells out each way to fall back from a part of `abc`.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn padded(&self, budget: Budget) -> Option<String> {
        let mut sets = Sets::default();
        self.to_graph(&mut sets);
        let letter =
            label(&sets.ids().flat_map(|set| sets.ranges(set)).copied().collect::<Vec<_>>());
        let one = Self::new(&letter).ok().filter(|_| !self.is_finite())?;
        let (mut core, mut pads) = (self.clone(), [String::new(), String::new()]);
        for (pad, [first, second]) in pads.iter_mut().zip([[&one, self], [self, &one]]) {
            let longer = first.concat(second, budget).ok()?;
            if longer.difference(self, budget).ok()?.is_empty() {
                (core, *pad) = (core.difference(&longer, budget).ok()?, format!("{letter}*"));
            }
        }
        let text = (core != *self).then(|| core.either_way(budget).ok())??;
        let is_choice = matches!(Parser::new().parse(&text).ok()?, Ast::Alternation(_));
        let text = pads.join(&if is_choice { format!("({text})") } else { text });
        // It nests a little more deeply than its core.
        Parser::new().parse(&text).is_ok().then_some(text)
    }

    /// The shorter of the patterns from its own DFA and from that of its reverse.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn either_way(&self, budget: Budget) -> Result<String, Error> {
        let (meter, most) = (&mut budget.meter(), budget.max_text());
        // `[ab]*a[ab]{9}` has 1,024 states, and 11 when it is read from its end.
        let reverse = self.reverse(budget.scaled(SIDE_SHARE)).ok();
        let backwards = reverse.and_then(|r| meter.share(2, |m| r.eliminate(true, most, m)).ok());
        // On the way to a short pattern, terms are seldom much longer than it is.
        let limit = backwards.as_ref().map_or(most, |known| most.min(4 * known.len() + 64));
        match (self.eliminate(false, limit, meter), backwards) {
            (Ok(own), Some(other)) if other.len() < own.len() => Ok(other),
            (Err(_), Some(other)) => Ok(other),
            (own, _) => own,
        }
    }

    /// A pattern for this language, or for its reverse. Gives up at a term longer than `limit`.
    fn eliminate(
        &self,
        reverse: bool,
        limit: usize,
        meter: &mut impl Meter,
    ) -> Result<String, Error> {
        let mut sets = Sets::default();
        let graph = self.to_graph(&mut sets);
        let mut automaton = Labelled::new(&graph, reverse, Terms::new(sets, limit, meter))?;
        let states = graph.states.len();
        let mut queue: BinaryHeap<_> =
            (0..states).map(|s| Reverse((automaton.cost(s), s))).collect();
        while let Some(Reverse((cost, state))) = queue.pop() {
            // An entry is stale if the state has gone, or its cost has changed since.
            if !automaton.moves[state].is_empty() && cost == automaton.cost(state) {
                for neighbour in automaton.remove(state)?.into_iter().filter(|&n| n < states) {
                    let degree =
                        automaton.moves[neighbour].len() + automaton.sources[neighbour].len();
                    automaton.terms.spend(degree)?;
                    queue.push(Reverse((automaton.cost(neighbour), neighbour)));
                }
            }
        }
        let whole = automaton.moves[states][&(states + 1)];
        let whole = automaton.terms.fold_runs(whole)?;
        Ok(automaton.terms.text(whole))
    }
}

/// An automaton whose moves read terms. Its last two states are the start and the end.
struct Labelled<'m, M> {
    terms: Terms<'m, M>,
    /// For each state, the term that leads to each target.
    moves: Vec<BTreeMap<usize, TermId>>,
    /// For each state, the others that move to it.
    sources: Vec<BTreeSet<usize>>,
}

impl<'m, M: Meter> Labelled<'m, M> {
    fn new(graph: &Graph, reverse: bool, terms: Terms<'m, M>) -> Result<Self, Error> {
        let count = graph.states.len();
        let (start, end) = if reverse { (count + 1, count) } else { (count, count + 1) };
        let (moves, sources) = (vec![BTreeMap::new(); count + 2], vec![BTreeSet::new(); count + 2]);
        let mut own = Self { terms, moves, sources };
        let mut edges = vec![(start, TermId::EMPTY, 0)];
        for (source, state) in graph.states.iter().enumerate() {
            for &(set, target) in &state.moves {
                edges.push((source, own.terms.set(set)?, target));
            }
            edges.extend(state.accepting.then_some((source, TermId::EMPTY, end)));
        }
        for (source, term, target) in edges {
            let (source, target) = if reverse { (target, source) } else { (source, target) };
            own.connect(source, term, target)?;
        }
        Ok(own)
    }

    fn connect(&mut self, source: usize, term: TermId, target: usize) -> Result<(), Error> {
        let term = match self.moves[source].get(&target) {
            Some(&known) => self.terms.alt(&[known, term])?,
            None => self.terms.note_move().map(|()| term)?,
        };
        self.moves[source].insert(target, term);
        if source != target {
            self.sources[target].insert(source);
        }
        Ok(())
    }

    /// How much text removing `state` adds, and then how much it moves, so that a long chain is
    /// joined in halves and not a character at a time.
    fn cost(&self, state: usize) -> (usize, usize) {
        let length = |term: &TermId| self.terms.length(*term);
        let around = self.moves[state].get(&state);
        let ins = self.sources[state].len();
        let outs = self.moves[state].len() - usize::from(around.is_some());
        let around = around.map_or(0, length);
        let into: usize = self.sources[state].iter().map(|&s| length(&self.moves[s][&state])).sum();
        let out = self.moves[state].values().map(length).sum::<usize>() - around;
        let copies = [(into, outs - 1), (out, ins - 1), (around, ins * outs - 1)];
        let added =
            copies.iter().fold(0, |sum, &(text, n)| text.saturating_mul(n).saturating_add(sum));
        (added, into + out)
    }

    /// Removes `state`, and gives its neighbours.
    fn remove(&mut self, state: usize) -> Result<Vec<usize>, Error> {
        let mut targets = std::mem::take(&mut self.moves[state]);
        let sources = std::mem::take(&mut self.sources[state]);
        let around = targets.remove(&state).unwrap_or(TermId::EMPTY);
        let around = self.terms.repeat(around, Times::ANY)?;
        for &source in &sources {
            let into = self.moves[source].remove(&state).expect("a source has a move here");
            for (&target, &out) in &targets {
                let through = self.terms.concat(&[into, around, out])?;
                self.connect(source, through, target)?;
            }
        }
        for &target in targets.keys() {
            self.sources[target].remove(&state);
        }
        Ok(sources.into_iter().chain(targets.into_keys()).collect())
    }
}
