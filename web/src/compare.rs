//! Two patterns and a way to compare them in, the verdict of `nerode equiv` out.

use nerode::internals::language::Pattern;
use nerode::language::{Budget, Scope};
use serde::{Deserialize, Serialize};

use crate::operand::{self, Operand};
use crate::reply::{Problem, Shown, Span, Units};

/// The values of `--as`.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Way {
    Whole,
    Search,
    Spans,
    Groups,
}

#[derive(Deserialize)]
pub struct Compare {
    left: Operand,
    right: Operand,
    way: Way,
    alphabet: String,
}

#[derive(Serialize)]
pub struct Verdict {
    relation: String,
    /// Only the left has the first, only the right the second, and both have the third.
    witnesses: Vec<Option<Shown>>,
    difference: Option<Difference>,
}

/// A text in which searches differ.
#[derive(Serialize)]
struct Difference {
    text: Shown,
    /// The match and the groups that each side finds. It is empty if one is too large to search for.
    found: Vec<Option<Vec<Option<Span>>>>,
}

impl Compare {
    pub fn answer(self) -> Result<Verdict, Problem> {
        let alphabet = operand::alphabet(&self.alphabet);
        let (left, right) = (self.left.try_read(alphabet)?, self.right.try_read(alphabet)?);
        let Some((left, right)) = left.zip(right) else { return Ok(Verdict::bare(UNDECIDED)) };
        let budget = left.rest_of(right.rest_of(Budget::default()));
        let relate = |scope| {
            let evidence = left.compare(&right, scope, alphabet, budget);
            Verdict {
                relation: evidence.relation().map_or(UNDECIDED.into(), |r| r.to_string()),
                witnesses: evidence.witnesses().map(|witness| witness.map(Shown::from)).into(),
                difference: None,
            }
        };
        let text = match self.way {
            Way::Whole => return Ok(relate(Scope::Whole)),
            Way::Search => return Ok(relate(Scope::Search)),
            Way::Spans => left.compare_spans(&right, alphabet, budget),
            Way::Groups => left.compare_groups(&right, alphabet, budget),
        };
        Ok(match text {
            Ok(Some(text)) => Verdict {
                difference: Some(Difference::new(&text, [&left, &right])),
                ..Verdict::bare("different")
            },
            Ok(None) => Verdict::bare("equal"),
            Err(_) => Verdict::bare(UNDECIDED),
        })
    }
}

const UNDECIDED: &str = "undecided";

impl Verdict {
    fn bare(relation: &str) -> Self {
        Self { relation: relation.to_owned(), witnesses: Vec::new(), difference: None }
    }
}

impl Difference {
    fn new(text: &str, patterns: [&Pattern; 2]) -> Self {
        let units = Units::of(text);
        let spans =
            |groups: Vec<Option<_>>| groups.into_iter().map(|g| Some(units.span(g?))).collect();
        let found =
            patterns.into_iter().map(|pattern| Some(pattern.captures(text).ok()?.map(spans)));
        Self { text: text.into(), found: found.collect::<Option<_>>().unwrap_or_default() }
    }
}
