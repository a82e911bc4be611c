//! A pattern as nerode reads it: through the public API, and by the backtracker.

use nerode::internals::{Syntax, SyntaxOptions};
use nerode::{Dialect, Error, Regex, RegexBuilder};

use crate::backtrack::{Backtracker, Goal, Groups};

pub fn is_posix(dialect: Dialect) -> bool {
    matches!(dialect, Dialect::PosixBasic | Dialect::PosixExtended)
}

pub fn build(dialect: Dialect, pattern: &str, flags: &str) -> Result<Regex, Error> {
    RegexBuilder::new(pattern).dialect(dialect).flags(flags).look_around(true).build()
}

pub struct Subject {
    pub syntax: Syntax,
    regex: Regex,
    twin: Backtracker,
    is_posix: bool,
}

impl Subject {
    pub fn new(dialect: Dialect, pattern: &str, flags: &str) -> Result<Self, Error> {
        let regex = build(dialect, pattern, flags)?;
        let mut options = SyntaxOptions { dialect, look_around: true, ..SyntaxOptions::default() };
        options.set_flags(flags).unwrap();
        let syntax = Syntax::parse(&[pattern], &options).unwrap();
        Ok(Self {
            twin: Backtracker::new(syntax.clone()),
            syntax,
            regex,
            is_posix: is_posix(dialect),
        })
    }

    /// What the backtracker and the matcher find, in the form of [`Answer`](crate::engines::Answer).
    pub fn answers(&self, text: &str) -> [Option<Groups>; 2] {
        let goal = if self.is_posix { Goal::Longest } else { Goal::First };
        let slow = |from| self.twin.find(text.as_bytes(), from, goal);
        let regex = &self.regex;
        let fast = |from| {
            let groups = regex.captures_at(text, from)?;
            assert_eq!(regex.find_at(text, from), groups.get(0), "{regex:?} on {text:?}");
            Some(groups.iter().map(|group| Some(group?.range())).collect())
        };
        [self.answer(text, &slow), self.answer(text, &fast)]
    }

    fn answer(&self, text: &str, find: &dyn Fn(usize) -> Option<Groups>) -> Option<Groups> {
        let first = find(0)?;
        if !self.is_posix {
            return Some(first);
        }
        let (mut all, mut next) = (Vec::new(), Some(first));
        while let Some(span) = next.and_then(|groups| groups[0].clone()) {
            let skipped = text[span.end..].chars().next().filter(|_| span.is_empty());
            let from = span.end + skipped.map_or(0, char::len_utf8);
            next = if from < text.len() { find(from) } else { None };
            all.extend((!span.is_empty()).then_some(Some(span)));
        }
        Some(all)
    }
}
