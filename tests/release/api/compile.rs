//! The module `compile`.

use nerode::bytes::{Match, Regex};
use nerode::compile::*;

use super::prelude::*;

functions! {
    Table::from_bytes(bytes: &[u8]) -> Result<Table, Error>;
    Table::pattern(this: &'a Table) -> &'a str where ['a];
    Table::is_match(this: &Table, haystack: &[u8]) -> bool;
    Table::is_full_match(this: &Table, text: &[u8]) -> bool;
    Table::find(this: &Table, haystack: &'h [u8]) -> Option<Match<'h>> where ['h];
    Table::find_at(this: &Table, haystack: &'h [u8], start: usize) -> Option<Match<'h>> where ['h];
    Table::find_iter(this: &'t Table, haystack: &'h [u8]) -> Matches<'t, 'h> where ['t, 'h];
    Table::find_iter_at(this: &'t Table, haystack: &'h [u8], start: usize) -> Matches<'t, 'h>
        where ['t, 'h];
    to_binary(regex: &Regex) -> Result<Vec<u8>, Error>;
    to_c(regex: &Regex, name: &str) -> Result<String, Error>;
    to_rust(regex: &Regex, name: &str) -> Result<String, Error>;
}

traits! {
    Error: Clone, Debug, PartialEq, Eq, Display, std::error::Error, Auto;
    Matches<'t, 'h>: Clone, Iterator<Item = Match<'h>>, FusedIterator, Debug, Auto where ['h, 't];
    Table: Clone, Debug, Auto;
}

const LIMIT: usize = SIZE_LIMIT;

fn errors(text: String) -> [Error; 5] {
    [
        Error::TooLarge(0usize),
        Error::BadName(text.clone()),
        Error::NotATable,
        Error::Newer(0u32),
        Error::Damaged(text),
    ]
}

fn cut(error: Error) -> Option<(usize, Option<usize>)> {
    if let Error::Cut { length, expected, .. } = error { Some((length, expected)) } else { None }
}
