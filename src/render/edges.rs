//! An automaton in, its arrows out: one for each pair of states with moves between them.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::textbook::symbols::Symbols;
use crate::textbook::{Automaton, ColumnId, StateId};

/// Up to this many letters are listed, `a,b,c`. More are shorter as a class.
const MAX_LISTED: usize = 4;

/// All the moves from one state to another, with what was made of their symbols.
pub(super) struct Edge<T> {
    pub from: StateId,
    pub to: StateId,
    pub label: Rc<T>,
}

/// What an arrow reads.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Reads {
    pub columns: Vec<ColumnId>,
    /// Whether it is also an empty move.
    pub nothing: bool,
}

impl Reads {
    pub(super) fn symbols<'a>(
        &self,
        automaton: &'a Automaton,
    ) -> impl Iterator<Item = &'a Symbols> + Clone {
        self.columns.iter().map(|column| &automaton.columns[column.index()])
    }
}

/// The arrows, in the order of their states. `describe` is asked once for each different one, as
/// a short name for a Unicode class takes a while to find.
pub(super) fn described<T>(automaton: &Automaton, describe: impl Fn(&Reads) -> T) -> Vec<Edge<T>> {
    let (mut edges, mut known) = (Vec::new(), FxHashMap::default());
    for (from, state) in automaton.ids().zip(&automaton.states) {
        let mut targets = BTreeMap::<StateId, Reads>::new();
        state.moves.iter().for_each(|&(on, to)| targets.entry(to).or_default().columns.push(on));
        state.empty.iter().for_each(|&to| targets.entry(to).or_default().nothing = true);
        for (to, reads) in targets {
            let label = known.entry(reads).or_insert_with_key(|reads| Rc::new(describe(reads)));
            edges.push(Edge { from, to, label: Rc::clone(label) });
        }
    }
    edges
}

/// The arrows, each with a short label such as `a,b`, `λ` or `[^"]`.
pub(super) fn labelled(automaton: &Automaton) -> Vec<Edge<String>> {
    described(automaton, |reads| {
        let is_listed = reads.columns.len() <= MAX_LISTED
            && reads.symbols(automaton).all(|symbols| symbols.only().is_some_and(|c| c != ','));
        let mut parts: Vec<String> = match is_listed {
            true => reads.symbols(automaton).map(Symbols::label).collect(),
            false => Symbols::union(reads.symbols(automaton)).iter().map(Symbols::label).collect(),
        };
        parts.extend(reads.nothing.then(|| "λ".to_owned()));
        parts.join(",")
    })
}
