//! An automaton in, a complete DFA out, each of whose states is a set of the automaton's.
//!
//! The work is done by the engine's [`Subsets`]. Here column `n` becomes the character `n` and so
//! the class `n`, and state `n` becomes node `n` of an [`Nfa`].

use fixedbitset::FixedBitSet;

use super::draft::MAX_ALPHABET_BYTES;
use super::{Automaton, ColumnId, DEAD, Error, State, StateId};
use crate::alphabet::Alphabet;
use crate::dfa::{self, Dfa, Mode, Subsets};
use crate::nfa::{self, Nfa, PatternId};
use crate::syntax::{Neighbour, Options, Range, Syntax, Unit};

/// The longest name for a set. Past a line's width, numbers are easier to tell apart.
const MAX_SET_NAME: usize = 80;

/// The result of the subset construction.
pub(super) struct Determinised {
    /// The reachable sets come first, in the order in which they were found.
    pub dfa: Dfa<bool>,
    /// The state for each of the other sets that the construction started from.
    pub others: Vec<dfa::StateId>,
    subsets: Subsets,
    /// The number in `subsets` of each state of `dfa`.
    numbers: Vec<dfa::StateId>,
    /// The nodes below this are named states.
    named: usize,
}

impl Determinised {
    /// The members of a set, in order.
    pub(super) fn members(&self, state: dfa::StateId) -> Vec<StateId> {
        let nodes = self.subsets.members(self.numbers[state.index()]).iter().map(|id| id.index());
        nodes.take_while(|&node| node < self.named).map(StateId::new).collect()
    }
}

impl Automaton {
    /// The complete DFA of the subset construction. Its states are the reachable sets, `∅` among
    /// them, and are named so unless the names would be longer than a line. A deterministic
    /// automaton keeps its names.
    ///
    /// ```
    /// # use nerode::Automaton;
    /// let nfa: Automaton = "TT a λ\n A- B B\n B+ - -".parse()?;
    /// assert!(nfa.determinise()?.states().eq(["{A,B}", "{B}", "∅"]));
    /// # Ok::<(), nerode::automata::Error>(())
    /// ```
    pub fn determinise(&self) -> Result<Self, Error> {
        if self.is_deterministic() {
            return self.keep(&self.reachable()).complete();
        }
        Ok(self.name_sets(&self.subsets(Mode::Closed, &[])?))
    }

    pub(super) fn name_sets(&self, sets: &Determinised) -> Self {
        let name = |state| Some(self.set_name(&sets.members(state)));
        let short = |state| name(state).filter(|name| name.chars().count() <= MAX_SET_NAME);
        match sets.dfa.states().map(short).collect() {
            Some(names) => self.with_dfa(&sets.dfa, names),
            None => self.number_sets(sets),
        }
    }

    pub(super) fn number_sets(&self, sets: &Determinised) -> Self {
        let is_dead = |state| sets.members(state).is_empty();
        self.with_dfa(&sets.dfa, numbered(&self.fresh_prefix(), &sets.dfa, is_dead))
    }

    /// `S`, or another prefix if `S0` could be taken for one of this automaton's own states.
    fn fresh_prefix(&self) -> String {
        let stem = |name: &str| {
            let stem = name.trim_end_matches(char::is_numeric);
            (stem.len() < name.len()).then(|| stem.trim_end_matches('_').to_uppercase())
        };
        let taken: rustc_hash::FxHashSet<String> = self.states().filter_map(stem).collect();
        let mut prefixes = (1..).flat_map(|length| ["S", "D", "T"].map(|c| c.repeat(length)));
        prefixes.find(|prefix| !taken.contains(prefix)).expect("there are more than states")
    }

    /// Runs the subset construction from the start states, and then from each of `others`.
    pub(super) fn subsets(
        &self,
        mode: Mode,
        others: &[Vec<StateId>],
    ) -> Result<Determinised, Error> {
        let (mut nfa, alphabet) = self.to_nfa()?;
        if mode == Mode::All {
            nfa = nfa.with_shared_tails();
        }
        let mut subsets = Subsets::new(&nfa, mode);
        let starts: Vec<StateId> = self.starts().collect();
        let seeds = [&starts].into_iter().chain(others).map(|set| {
            let nodes: Vec<_> = set.iter().map(|&id| node(id)).collect();
            subsets.state(&nfa, &nodes, Neighbour::PLAIN)
        });
        let seeds: Vec<_> = seeds.collect();
        let label = |subsets: &mut Subsets, set| (subsets.accepts(&nfa, &alphabet, set), set);
        let mut all = (subsets.complete(&nfa, &alphabet, seeds.clone(), self.budget(), label))
            .map_err(|over| Error::over_table(over.states, self.columns.len(), self.budget()))?;

        // The engine's last class is every other character, which is not in our alphabet.
        let columns = self.columns.len();
        all.next = all.next.chunks(all.columns).flat_map(|row| &row[..columns]).copied().collect();
        all.columns = columns;
        let order = breadth_first(&all, &seeds);
        let mut position = vec![seeds[0]; all.len()];
        order.iter().enumerate().for_each(|(n, old)| position[old.index()] = dfa::StateId::new(n));
        let dfa = Dfa {
            columns,
            next: order
                .iter()
                .flat_map(|&old| all.row(old))
                .map(|to| position[to.index()])
                .collect(),
            labels: order.iter().map(|&old| all.label(old).0).collect(),
            starts: vec![dfa::StateId::new(0)],
        };
        let others = seeds[1..].iter().map(|seed| position[seed.index()]).collect();
        Ok(Determinised { dfa, others, subsets, numbers: order, named: self.states.len() })
    }

    fn to_nfa(&self) -> Result<(Nfa, Alphabet), Error> {
        let mut syntax = Syntax::new(&Options::default());
        let range = |column: ColumnId| Range::new(column.index() as u32, column.index() as u32);
        for column in self.column_ids() {
            syntax.sets.add(Unit::Char, &[range(column)]);
        }
        let mut nfa = nfa::Builder { states: vec![nfa::State::Fail; self.states.len()] };
        let accept = |nfa: &mut nfa::Builder| nfa.add(nfa::State::Match(PatternId::new(0)));
        for id in self.ids() {
            let state = self.state(id);
            let mut targets: Vec<_> = state.empty.iter().map(|&to| node(to)).collect();
            let mut moves = state.moves.clone();
            moves.sort_by_key(|&(_, to)| to);
            for edge in moves.chunk_by(|left, right| left.1 == right.1) {
                let ranges: Vec<Range> = edge.iter().map(|&(on, _)| range(on)).collect();
                let set = syntax.sets.add(Unit::Char, &ranges);
                targets.push(nfa.add(nfa::State::Read { set, next: node(edge[0].1) }));
            }
            targets.extend(state.accepting.then(|| accept(&mut nfa)));
            nfa.link(node(id), &targets);
        }
        if syntax.sets.ids().len() * self.columns.len() / 8 > MAX_ALPHABET_BYTES {
            return Err(Error::beyond(self.states.len(), MAX_ALPHABET_BYTES, "bytes of classes"));
        }
        Ok((
            Nfa::from_states(nfa.states, node(StateId::new(0)), 1),
            Alphabet::new(&syntax, Unit::Char),
        ))
    }

    /// This automaton, which must be deterministic and complete, as the engine holds one.
    pub(super) fn to_dfa(&self) -> Dfa<bool> {
        let id = |state: StateId| dfa::StateId::new(state.index());
        Dfa {
            columns: self.columns.len(),
            next: self
                .states
                .iter()
                .flat_map(|state| &state.moves)
                .map(|&(_, to)| id(to))
                .collect(),
            labels: self.states.iter().map(|state| state.accepting).collect(),
            starts: self.starts().map(id).collect(),
        }
    }

    /// `dfa` over this automaton's columns.
    pub(super) fn with_dfa(&self, dfa: &Dfa<bool>, names: Vec<String>) -> Self {
        let states = dfa.states().zip(names).map(|(id, name)| State {
            start: dfa.starts.contains(&id),
            accepting: *dfa.label(id),
            moves: self
                .column_ids()
                .zip(dfa.row(id).iter().map(|to| StateId::new(to.index())))
                .collect(),
            ..State::named(name)
        });
        self.with_states(states.collect())
    }
}

fn node(state: StateId) -> nfa::StateId {
    nfa::StateId::new(state.index())
}

/// `S0`, `S1` and so on, but `∅` for the dead state.
pub(super) fn numbered<L>(
    prefix: &str,
    dfa: &Dfa<L>,
    is_dead: impl Fn(dfa::StateId) -> bool,
) -> Vec<String> {
    let mut numbers = 0..;
    let mut fresh = || format!("{prefix}{}", numbers.next().expect("the range has no end"));
    dfa.states().map(|state| if is_dead(state) { DEAD.to_owned() } else { fresh() }).collect()
}

/// The states that the first seed reaches, then the others that the second does, and so on.
fn breadth_first<L>(dfa: &Dfa<L>, seeds: &[dfa::StateId]) -> Vec<dfa::StateId> {
    let mut seen = FixedBitSet::with_capacity(dfa.len());
    let mut is_new = |state: &&dfa::StateId| !seen.put(state.index());
    let (mut order, mut done) = (Vec::new(), 0);
    for seed in seeds {
        order.extend(Some(seed).filter(&mut is_new));
        while let Some(&state) = order.get(done) {
            order.extend(dfa.row(state).iter().filter(&mut is_new));
            done += 1;
        }
    }
    order
}
