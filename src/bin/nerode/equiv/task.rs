//! What is asked of one pair of patterns, and how each is read.

use clap::ValueEnum;
use nerode::language::{Budget, Scope};

use crate::operand::{Reading, Syntax};

pub const SIDES: [&str; 2] = ["left", "right"];

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Question {
    /// The whole strings that they accept
    Whole,
    /// The texts in which they find a match
    Search,
    /// The first match that they find in each text
    Spans,
    /// The first match in each text, and all its groups
    Groups,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Expectation {
    /// Nothing tells them apart
    Equal,
    /// The right has every string of the left, and perhaps no other
    Subset,
    /// The left has every string of the right, and perhaps no other
    Superset,
    /// They share a string
    Overlap,
    /// They share none
    Disjoint,
}

impl Expectation {
    /// Whether it holds, given whether there is a string of only the left, of only the right, and
    /// of both.
    pub fn holds(self, [only_left, only_right, both]: [bool; 3]) -> bool {
        match self {
            Self::Equal => !only_left && !only_right,
            Self::Subset => !only_left,
            Self::Superset => !only_right,
            Self::Overlap => both,
            Self::Disjoint => !both,
        }
    }

    /// What to say if it does not hold.
    pub fn denial(self) -> &'static str {
        match self {
            Self::Equal => "expected equal, but they differ",
            Self::Subset => "expected subset, but the left has a string that the right lacks",
            Self::Superset => "expected superset, but the right has a string that the left lacks",
            Self::Overlap => "expected overlap, but they share no string",
            Self::Disjoint => "expected disjoint, but they share a string",
        }
    }
}

#[derive(Clone)]
pub struct Task {
    pub question: Question,
    pub expectation: Option<Expectation>,
    /// For the left and the right, which have the same alphabet and budget.
    pub readings: [Reading; 2],
}

impl Task {
    /// Changes those that are given of the notation and the flags of one side.
    pub fn read_side_as(&mut self, side: usize, syntax: Option<Syntax>, flags: Option<String>) {
        let reading = &mut self.readings[side];
        reading.syntax = syntax.unwrap_or(reading.syntax);
        reading.flags = flags.unwrap_or_else(|| reading.flags.clone());
    }

    /// Refuses an expectation that the question has no answer to.
    pub fn check(&self) -> Result<(), &'static str> {
        let is_about_sets = self.expectation.is_some_and(|wanted| wanted != Expectation::Equal);
        if is_about_sets && matches!(self.question, Question::Spans | Question::Groups) {
            return Err("spans and groups are equal or different, so only `equal` can be expected");
        }
        Ok(())
    }

    /// The strings that the question is about.
    pub fn scope(&self) -> Scope {
        if self.question == Question::Whole { Scope::Whole } else { Scope::Search }
    }

    pub fn alphabet(&self) -> Option<&str> {
        self.readings[0].alphabet.as_deref()
    }

    pub fn budget(&self) -> Budget {
        self.readings[0].budget()
    }
}
