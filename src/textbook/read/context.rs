//! What goes with a file while it is read: the states that the user named beside it, and the
//! doubts that have come up.

use super::names::Names;
use crate::textbook::symbols::quoted;
use crate::textbook::{Automaton, Error, State};

/// Start and final states that are given apart from a file, as a course gives them in prose.
#[derive(Clone, Debug, Default)]
pub struct Marks {
    /// The start states.
    pub start: Named,
    /// The final states.
    pub finals: Named,
    /// Whether these replace the file's own. If not, they serve only where it has none.
    pub replace: bool,
}

/// Some states, by name.
#[derive(Clone, Debug, Default)]
pub struct Named {
    /// Each is a name or a list of names, as in a cell of a table.
    pub cells: Vec<String>,
    /// What messages call the place where the user can give them, such as `--start`.
    pub option: Option<&'static str>,
}

impl Named {
    /// The end of a message about states that are not marked.
    fn advice(&self) -> String {
        self.option.map(|option| format!("; {option} can name one")).unwrap_or_default()
    }

    fn apply(
        &self,
        states: &mut [State],
        replace: bool,
        mark: fn(&mut State) -> &mut bool,
    ) -> Result<(), Error> {
        if self.cells.is_empty() || (!replace && states.iter_mut().any(|state| *mark(state))) {
            return Ok(());
        }
        let names = Names::of(states.iter().map(|state| &*state.name));
        let mut named = Vec::new();
        for cell in &self.cells {
            named.extend(names.targets(cell.trim()).map_err(|unknown| {
                let (option, name) = (self.option.unwrap_or("a mark"), quoted(&unknown));
                Error::in_file(format!("{option} names {name}, but there is no such state"))
            })?);
        }
        states.iter_mut().for_each(|state| *mark(state) = false);
        named.into_iter().for_each(|id| *mark(&mut states[id.index()]) = true);
        Ok(())
    }
}

pub(super) struct Context<'m> {
    pub marks: &'m Marks,
    /// Whatever in the file is valid but likely meant otherwise.
    pub doubts: Vec<Error>,
}

impl Context<'_> {
    /// Applies the user's marks. If there is then no start state, the error is at `line`, and ends
    /// in the format's own `remedy`.
    pub(super) fn mark(
        &mut self,
        mut automaton: Automaton,
        line: usize,
        remedy: &str,
    ) -> Result<Automaton, Error> {
        let Marks { start, finals, replace } = self.marks;
        let states = &mut automaton.states;
        start.apply(states, *replace, |state| &mut state.start)?;
        finals.apply(states, *replace, |state| &mut state.accepting)?;
        if !states.iter().any(|state| state.start) {
            let cause = format!("there is no start state: {remedy}{}", start.advice());
            return Err(Error::at(line, cause));
        }
        // Bold type and circles do not survive being pasted. One state is how we print no words.
        if states.len() > 1 && finals.cells.is_empty() && !states.iter().any(|s| s.accepting) {
            let cause = "no state is marked final, so no word is accepted";
            self.doubts.push(Error::in_file(format!("{cause}{}", finals.advice())));
        }
        Ok(automaton)
    }
}
