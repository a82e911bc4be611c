//! A searcher whose every match holds one of many strings goes in, and comes out behind a screen
//! that spares it the lines with none.
//!
//! A list like `(?:^|\s)oak\b`, `(?:^|\s)elm\b`, … has that form once its ends are shared.

use super::Strings;
use crate::lines::{Finder, Options, Purpose, Terminator};
use crate::scan::Span;
use crate::search::Searcher;
use crate::syntax::{Expr, Sets, Unit};

/// The engine's own prefilters serve fewer strings than this.
pub const MIN_STRINGS: usize = 1_000;

/// A shorter string is in too many lines to spare the searcher any.
const MIN_LENGTH: usize = 3;

/// Says which lines match, and not where.
pub struct Screen {
    strings: Strings,
    searcher: Searcher,
    terminator: Terminator,
}

impl Screen {
    /// The strings to screen by, if `searcher`, which stays within a line, needs one of many.
    pub fn strings_for(searcher: &Searcher, options: &Options) -> Option<Strings> {
        let syntax = searcher.syntax();
        let [Expr::Concat(items)] = &syntax.patterns[..] else { return None };
        let texts: Vec<String> = items.iter().find_map(|item| match item {
            Expr::Alt(branches) if branches.len() >= MIN_STRINGS => {
                branches.iter().map(|branch| spell(branch, &syntax.sets)).collect()
            }
            _ => None,
        })?;
        let Options { terminator, size_limit, .. } = *options;
        let plain = Options { fixed_strings: true, terminator, size_limit, ..Options::default() };
        Strings::new(&texts.iter().map(String::as_str).collect::<Vec<_>>(), &plain, Purpose::Lines)
    }

    pub fn new(strings: Strings, searcher: Searcher) -> Self {
        Self { terminator: strings.terminator, strings, searcher }
    }

    fn confirms(&self, line: &[u8]) -> bool {
        self.searcher.is_match(self.searcher.input(line, 0))
    }
}

/// The one string that `branch` matches, if it is long enough.
fn spell(branch: &Expr, sets: &Sets) -> Option<String> {
    let character = |item: &Expr| match *item {
        Expr::Set(set) if sets.unit(set) == Unit::Char => match sets.ranges(set) {
            [only] if only.first == only.last => char::from_u32(only.first),
            _ => None,
        },
        _ => None,
    };
    let text: Option<String> = branch.items().iter().map(character).collect();
    text.filter(|text| text.len() >= MIN_LENGTH)
}

impl Finder for Screen {
    fn is_match(&self, line: &[u8]) -> bool {
        self.strings.is_match(line) && self.confirms(line)
    }

    fn spans_at<'a>(
        &'a self,
        text: &'a [u8],
        mut at: usize,
    ) -> Box<dyn Iterator<Item = Span> + Send + 'a> {
        Box::new(std::iter::from_fn(move || {
            loop {
                let found = self.strings.find(text, at)?;
                let start = self.terminator.line_start(text, found.start);
                at = self.terminator.line_end(text, found.end);
                if self.confirms(self.terminator.strip(&text[start..at])) {
                    return Some(found);
                }
            }
        }))
    }
}
