//! An automaton in, the story of its way to the minimal DFA out, as text and tables.
//!
//! Nothing is computed twice for the sake of telling: each table is read off the construction that
//! [`Automaton::minimise`] runs too.

mod determinising;
mod minimising;

use super::symbols::{self, visible};
use super::{Automaton, Error, Method, StateId};
use crate::id::id;

/// The most states to explain: all the sets of an NFA of ten states, and already forty pages.
const MAX_EXPLAINED: usize = 1_024;

/// What [`Automaton::explain`] tells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExplainOptions {
    /// How to minimise.
    pub method: Method,
    /// Whether to list the sets of states that the subset construction never reaches.
    pub powerset: bool,
}

/// Each step from an automaton to its minimal DFA. It displays as plain text, and
/// [`to_html`](Self::to_html) makes a page of it.
///
/// ```
/// use nerode::Automaton;
/// use nerode::automata::{ExplainOptions, Method};
///
/// let mut options = ExplainOptions::default();
/// options.method = Method::Moore;
/// let steps = Automaton::from_textbook("(a ∪ b)*abb", None)?.explain(options)?;
/// assert!(steps.to_string().contains("The minimal DFA has 4 states."));
/// # Ok::<(), nerode::automata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Explanation {
    pub(crate) blocks: Vec<Block>,
    /// The automata that the blocks are about. The first is the one that is explained.
    pub(crate) automata: Vec<Automaton>,
}

/// A part of an [`Explanation`]. All its text is fit to be seen.
#[derive(Clone, Debug)]
pub(crate) enum Block {
    Heading(&'static str),
    Text(String),
    Table(Table),
    /// An automaton, with more columns for the right of its table.
    Automaton(AutomatonId, Vec<Note>),
}

id! {
    /// One of the automata of an [`Explanation`].
    AutomatonId
}

/// A table about the states of one automaton.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub about: AutomatonId,
    pub grid: Grid,
    /// What each row below the header stands for.
    pub subjects: Vec<Subject>,
    /// Whether each column after the first stands for a state too, in order.
    pub has_state_columns: bool,
}

/// What a row of a [`Table`] stands for.
#[derive(Clone, Debug)]
pub(crate) enum Subject {
    /// Each of these states.
    States(Vec<StateId>),
    /// Just this set of states.
    Set(Vec<StateId>),
    /// These classes, whose names are its last cell.
    Partition(Vec<Vec<StateId>>),
}

/// Rows of cells, of which the first is the header. A row may be short.
pub(crate) type Grid = Vec<Vec<String>>;

/// A title, and a remark on each state.
pub(crate) type Note = (&'static str, Vec<String>);

impl Automaton {
    /// Tells the way to the minimal DFA: the λ-closures, the subset construction, the removal of
    /// useless states, and minimising.
    pub fn explain(&self, options: ExplainOptions) -> Result<Explanation, Error> {
        let mut story = Story {
            source: self,
            told: Explanation { blocks: Vec::new(), automata: Vec::new() },
            bytes: 0,
        };
        let nfa = story.source()?;
        story.closures(nfa)?;
        let dfa = story.subsets(nfa, options.powerset)?;
        let dfa = story.pruning(dfa)?;
        let blocks = story.minimising(&dfa.short, options.method)?;
        story.result(&dfa, &blocks)?;
        Ok(story.told)
    }

    /// For each state of a DFA in breadth-first order, a shortest word that leads to it.
    fn access_words(&self) -> Vec<String> {
        let mut words = vec![String::new()];
        for (from, state) in self.states.iter().enumerate() {
            for &(on, to) in &state.moves {
                if to.index() == words.len() {
                    words.push(format!("{}{}", words[from], self.columns[on.index()].example()));
                }
            }
        }
        words
    }
}

/// One DFA under two sets of names: a set of sets is too long to read.
struct Twins {
    /// The names that [`Automaton::determinise`] gives.
    named: Automaton,
    short: Automaton,
}

/// An explanation as it is told.
struct Story<'a> {
    source: &'a Automaton,
    told: Explanation,
    /// The text of the tables so far.
    bytes: usize,
}

impl Story<'_> {
    fn heading(&mut self, title: &'static str) {
        self.told.blocks.push(Block::Heading(title));
    }

    fn say(&mut self, text: impl Into<String>) {
        self.told.blocks.push(Block::Text(text.into()));
    }

    /// The table of `rows`, to be [`Self::show`]n.
    fn table(
        &mut self,
        about: AutomatonId,
        header: impl IntoIterator<Item = impl Into<String>>,
        rows: impl IntoIterator<Item = (Subject, Vec<String>)>,
    ) -> Result<Table, Error> {
        let (mut grid, mut subjects) =
            (vec![header.into_iter().map(Into::into).collect()], Vec::new());
        for (subject, row) in rows {
            self.bytes += row.iter().map(|cell| size_of::<String>() + cell.len()).sum::<usize>();
            self.source.check_bytes(self.bytes, "explain")?;
            grid.push(row);
            subjects.push(subject);
        }
        Ok(Table { about, grid, subjects, has_state_columns: false })
    }

    fn show(&mut self, table: Table) {
        self.told.blocks.push(Block::Table(table));
    }

    /// Keeps `automaton` for blocks to be about.
    fn keep(&mut self, automaton: &Automaton) -> AutomatonId {
        self.told.automata.push(automaton.clone());
        AutomatonId::new(self.told.automata.len() - 1)
    }

    fn automaton(&mut self, automaton: &Automaton, notes: Vec<Note>) -> Result<AutomatonId, Error> {
        automaton.check_size(MAX_EXPLAINED, "explain")?;
        let id = self.keep(automaton);
        self.told.blocks.push(Block::Automaton(id, notes));
        Ok(id)
    }

    fn result(&mut self, dfa: &Twins, blocks: &[usize]) -> Result<(), Error> {
        let (minimal, members) = dfa.named.merge(blocks);
        let words = minimal.access_words();
        let live = minimal.live();
        self.heading("The minimal DFA");
        let size = count(minimal.states.len(), "state");
        self.say(match minimal.ids().find(|id| !live.contains(id.index())) {
            Some(dead) => {
                let dead = list(&minimal, [dead]);
                format!("The minimal DFA has {size}, counting the dead state {dead}.")
            }
            None => format!("The minimal DFA has {size}."),
        });
        let members = members.iter().map(|block| list(&dfa.short, block.iter().copied()));
        let shown = words.iter().map(|word| symbols::word(word));
        let notes = vec![("stands for", members.collect()), ("shortest word", shown.collect())];
        self.automaton(&minimal, notes)?;

        let shortest = |accepting| {
            let index = minimal.states.iter().position(|state| state.accepting == accepting)?;
            Some(symbols::word(&words[index]))
        };
        let extent = if minimal.is_finite() { "finite" } else { "infinite" };
        self.say(match (shortest(true), shortest(false)) {
            (None, _) => "The language is empty: no word is accepted.".to_owned(),
            (_, None) => {
                format!(
                    "The language is total and {extent}: every word over the alphabet is accepted."
                )
            }
            (Some(accepted), Some(rejected)) => format!(
                "The language is {extent}. A shortest accepted word is {accepted}, and a shortest \
                 rejected word is {rejected}."
            ),
        });
        Ok(())
    }
}

/// `1 state`, `2 states`.
fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `p, q`.
fn list(automaton: &Automaton, states: impl IntoIterator<Item = StateId>) -> String {
    let names: Vec<&str> = states.into_iter().map(|id| &*automaton.state(id).name).collect();
    visible(&names.join(", "))
}

/// `{p,q}`.
fn set(automaton: &Automaton, states: &[StateId]) -> String {
    visible(&automaton.set_name(states))
}
