//! A task and its patterns go in, and the answer comes out: as a status, as lines, or as JSON.

use std::io::{self, Write};

use nerode::internals::language::{Evidence, Pattern, quote};
use nerode::language::Error;
use serde_json::{Value, json};

use super::difference;
use super::task::{Expectation, Question, SIDES, Task};
use crate::outcome::Status;

pub struct Answer<'a> {
    pub task: &'a Task,
    /// `None` if reading them took the budget.
    pub patterns: Option<&'a [Pattern; 2]>,
    pub found: Found,
}

pub enum Found {
    Languages(Evidence),
    /// A text in which the first matches or their groups differ, if there is one.
    Matches(Result<Option<String>, Error>),
}

impl<'a> Answer<'a> {
    pub fn new(task: &'a Task, patterns: Option<&'a [Pattern; 2]>) -> Self {
        let alphabet = task.alphabet();
        let budget = patterns.into_iter().flatten().fold(task.budget(), |b, p| p.rest_of(b));
        let found = match (task.question, patterns) {
            (Question::Spans, Some([l, r])) => Found::Matches(l.compare_spans(r, alphabet, budget)),
            (Question::Groups, Some([l, r])) => {
                Found::Matches(l.compare_groups(r, alphabet, budget))
            }
            (Question::Spans | Question::Groups, None) => Found::Matches(Err(Error::OverBudget)),
            (_, Some([l, r])) => Found::Languages(l.compare(r, task.scope(), alphabet, budget)),
            (_, None) => Found::Languages(Evidence::undecided()),
        };
        Self { task, patterns, found }
    }

    /// Whether `expectation` holds, unless the question is undecided.
    pub fn satisfies(&self, expectation: Expectation) -> Option<bool> {
        match &self.found {
            Found::Languages(evidence) => {
                let parts = evidence.witnesses().map(|witness| witness.is_some());
                evidence.relation().map(|_| expectation.holds(parts))
            }
            Found::Matches(text) => text.as_ref().ok().map(Option::is_none),
        }
    }

    pub fn status(&self) -> Status {
        let expectation = self.task.expectation.unwrap_or(Expectation::Equal);
        self.satisfies(expectation).map_or(Status::Trouble, Status::from)
    }

    fn relation(&self) -> String {
        match &self.found {
            Found::Languages(evidence) => evidence.relation().map(|relation| relation.to_string()),
            Found::Matches(Ok(Some(_))) => Some("different".into()),
            Found::Matches(Ok(None)) => Some("equal".into()),
            Found::Matches(Err(_)) => None,
        }
        .unwrap_or_else(|| "undecided".into())
    }

    /// Each witness with its name.
    fn witnesses(&self) -> Vec<(&'static str, Option<&str>)> {
        match &self.found {
            Found::Languages(evidence) => {
                ["only_left", "only_right", "both"].into_iter().zip(evidence.witnesses()).collect()
            }
            Found::Matches(text) => vec![("text", text.as_ref().ok().and_then(Option::as_deref))],
        }
    }

    /// The fields of its JSON, in order.
    pub fn fields(&self) -> Vec<(&'static str, Value)> {
        let mut fields = vec![("relation", json!(self.relation()))];
        fields.extend(self.witnesses().into_iter().map(|(name, witness)| (name, json!(witness))));
        fields.extend(self.task.expectation.map(|wanted| ("holds", json!(self.satisfies(wanted)))));
        fields
    }

    pub fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.relation())?;
        let mut line = |name: &str, value| writeln!(out, "  {:<12}{value}", format!("{name}:"));
        for (name, witness) in self.witnesses() {
            witness.map_or(Ok(()), |witness| line(&name.replace('_', " "), quote(witness)))?;
        }
        if let (Found::Matches(Ok(Some(text))), Some(patterns)) = (&self.found, self.patterns) {
            let found = match self.task.question {
                Question::Groups => difference::of_groups(patterns, text),
                _ => difference::of_spans(patterns, text),
            };
            for (side, found) in SIDES.into_iter().zip(found.into_iter().flatten()) {
                line(side, found)?;
            }
        }
        Ok(())
    }
}
