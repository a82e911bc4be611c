//! Between an [`Automaton`] and the types of [`crate::language`], which forget the states' names.

use super::limits::max_printed_moves;
use super::run::Closures;
use super::symbols::Symbols;
use super::{Automaton, Error, MAX_MOVES, StateId, check_moves};
use crate::dfa::Mode;
use crate::language::internals::Pattern;
use crate::language::{self, Language};
use crate::syntax::{Expr, Graph, GraphState, Options, Syntax, Unit};

/// The limit on states that stands for the default [`language::Budget`].
const STATES_PER_BUDGET: usize = 20_000;

impl Automaton {
    /// The words that it accepts, to compare, count or list.
    ///
    /// ```
    /// # use nerode::{Automaton, Language};
    /// let table: Automaton = "TT a b\n 0- 1 -\n 1+ - 1".parse()?;
    /// assert_eq!(table.to_language()?, Language::new("ab*")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_language(&self) -> Result<Language, Error> {
        let classes: Vec<_> = self.columns.iter().map(|column| column.ranges().to_vec()).collect();
        Ok(Language::from_dfa(&self.subsets(Mode::All, &[])?.dfa, &classes))
    }

    /// A pattern for the words that it accepts.
    pub(crate) fn to_regex(&self) -> Result<String, Error> {
        let factor = self.limit(0).max(STATES_PER_BUDGET) as f64 / STATES_PER_BUDGET as f64;
        let language = self.to_language()?;
        let states = language.dfa().len();
        language.to_pattern(language::Budget::default().scaled(factor)).map_err(|error| match error
        {
            language::Error::TooDeep => Error::too_deep(states),
            _ => Error::over_budget_to("write as a pattern", states),
        })
    }
}

/// The minimal DFA of a language, over all of Unicode.
impl From<&Language> for Automaton {
    fn from(language: &Language) -> Self {
        let columns = language.classes().into_iter().filter_map(Symbols::of_ranges).collect();
        Self { is_from_pattern: true, ..Self::over(columns) }.with_numbered_dfa(language.dfa())
    }
}

impl Pattern {
    /// Reads textbook notation. `Σ` is any letter of `alphabet`.
    pub fn textbook(text: &str, alphabet: Option<&str>) -> Result<Self, language::Error> {
        let (syntax, letters) = Syntax::parse_textbook(text, alphabet)?;
        Ok(Self::from_syntax(syntax).with_alphabet(&crate::syntax::ranges::of_chars(&letters)))
    }

    /// Its Thompson NFA, over its own alphabet or else all of Unicode.
    pub fn to_automaton(&self) -> Result<Automaton, Error> {
        self.to_automaton_within(MAX_MOVES)
    }

    /// The same, refused at once if it is too large to print under this limit on states.
    pub fn to_printable_automaton(&self, max_states: Option<usize>) -> Result<Automaton, Error> {
        self.to_automaton_within(max_printed_moves(max_states))
    }

    fn to_automaton_within(&self, max_moves: usize) -> Result<Automaton, Error> {
        let plain = self.without_look_around(language::Budget::default());
        let plain = plain.ok_or_else(Error::look_around)?;
        let mut syntax = Syntax::new(&Options::default());
        syntax.patterns = vec![syntax.sets.import(&plain.expr, &plain.sets)];
        let automaton = Automaton::from_syntax_within(syntax, max_moves)?;
        match self.alphabet.clone().map(Symbols::of_ranges) {
            Some(letters) => automaton
                .with_alphabet(&letters.iter().flat_map(Symbols::chars).collect::<String>()),
            None => Ok(automaton),
        }
    }

    /// The words of `automaton`, which is not made deterministic for this.
    pub fn of_automaton(automaton: &Automaton) -> Result<Self, Error> {
        let mut syntax = Syntax::new(&Options::default());
        let add = |column: &Symbols| syntax.sets.add(Unit::Char, column.ranges());
        let sets: Vec<_> = automaton.columns.iter().map(add).collect();
        // A graph has no empty moves and one start: each state takes over the moves of its closure.
        let (mut closures, mut work) = (Closures::new(automaton), 0);
        let mut graph = Graph { states: Vec::new() };
        let mut numbers = vec![None; automaton.states.len()];
        let mut pending: Vec<Vec<StateId>> = vec![automaton.starts().collect()];
        while let Some(seeds) = pending.get_mut(graph.states.len()).map(std::mem::take) {
            let mut state = GraphState::default();
            for member in closures.of(seeds).into_iter().map(|id| automaton.state(id)) {
                work += 1 + member.moves.len() + member.empty.len();
                state.accepting |= member.accepting;
                for &(on, to) in &member.moves {
                    let number = numbers[to.index()].get_or_insert_with(|| {
                        pending.push(vec![to]);
                        pending.len() - 1
                    });
                    state.moves.push((sets[on.index()], *number));
                }
            }
            check_moves(automaton.states.len(), work)?;
            state.moves.sort_unstable();
            state.moves.dedup();
            graph.states.push(state);
        }
        syntax.patterns.push(Expr::Graph(Box::new(graph)));
        let letters = Symbols::union(&automaton.columns);
        Ok(Self::from_syntax(syntax).with_alphabet(letters.as_ref().map_or(&[], Symbols::ranges)))
    }
}
