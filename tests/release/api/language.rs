//! The module `language`.

use nerode::Automaton;
use nerode::language::*;

use super::prelude::*;

functions! {
    Budget::new(steps: usize, memory: usize) -> Budget;
    Budget::scaled(this: Budget, factor: f64) -> Budget;
    Count::is_infinite(this: &Count) -> bool;
    Count::to_u128(this: &Count) -> Option<u128>;
    Language::new(pattern: &str) -> Result<Language, Error>;
    Language::empty() -> Language;
    Language::contains(this: &Language, string: &str) -> bool;
    Language::is_empty(this: &Language) -> bool;
    Language::is_total(this: &Language) -> bool;
    Language::intersection(this: &Language, other: &Language, budget: Budget)
        -> Result<Language, Error>;
    Language::union(this: &Language, other: &Language, budget: Budget) -> Result<Language, Error>;
    Language::difference(this: &Language, other: &Language, budget: Budget)
        -> Result<Language, Error>;
    Language::concat(this: &Language, other: &Language, budget: Budget) -> Result<Language, Error>;
    Language::star(this: &Language, budget: Budget) -> Result<Language, Error>;
    Language::reverse(this: &Language, budget: Budget) -> Result<Language, Error>;
    Language::compare(this: &Language, other: &Language, budget: Budget)
        -> Result<Comparison, Error>;
    Language::is_finite(this: &Language) -> bool;
    Language::count(this: &Language, budget: Budget) -> Result<Count, Error>;
    Language::count_of_length(this: &Language, length: usize, budget: Budget)
        -> Result<Count, Error>;
    Language::strings(this: &Language) -> Strings;
    Language::to_pattern(this: &Language, budget: Budget) -> Result<String, Error>;
    Options::new() -> Options;
    Options::boolean(this: Options, yes: bool) -> Options;
    Options::scope(this: Options, scope: Scope) -> Options;
    Options::alphabet(this: Options, chars: &str) -> Options;
    Options::budget(this: Options, budget: Budget) -> Options;
    Options::build(this: &Options, pattern: &str) -> Result<Language, Error>;
    Options::compare(this: &Options, left: &str, right: &str) -> Result<Comparison, Error>;
    Options::compare_spans(this: &Options, left: &str, right: &str)
        -> Result<Option<String>, Error>;
    compare(left: &str, right: &str) -> Result<Comparison, Error>;
}

traits! {
    Budget: Clone, Copy, Debug, PartialEq, Eq, Default, Auto;
    Comparison: Clone, Debug, PartialEq, Eq, Auto;
    Count: Clone, Debug, PartialEq, Eq, Hash, Display, Auto;
    Error: Clone, Debug, PartialEq, Eq, Display, std::error::Error, Auto;
    Language: Clone, PartialEq, Eq, Hash, FromStr<Err = Error>, Debug, Not<Output = Language>;
    Language: BitAnd<Output = Language>, BitAnd<&'y Language, Output = Language> where ['y];
    Language: BitOr<Output = Language>, BitOr<&'y Language, Output = Language> where ['y];
    Language: Sub<Output = Language>, Sub<&'y Language, Output = Language>, Auto where ['y];
    &'x Language: Not<Output = Language>, BitAnd<Language, Output = Language> where ['x];
    &'x Language: BitAnd<&'y Language, Output = Language> where ['x, 'y];
    &'x Language: BitOr<Language, Output = Language> where ['x];
    &'x Language: BitOr<&'y Language, Output = Language> where ['x, 'y];
    &'x Language: Sub<Language, Output = Language> where ['x];
    &'x Language: Sub<&'y Language, Output = Language> where ['x, 'y];
    Automaton: From<&'y Language> where ['y];
    Options: Clone, Debug, Default, Auto;
    Relation: Clone, Copy, Debug, PartialEq, Eq, Hash, Display, Auto;
    Scope: Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Auto;
    Strings: Iterator<Item = String>, FusedIterator, Debug, Auto;
}

const BUDGETS: [Budget; 2] = [Budget::MAX, Budget::new(1, 1)];
const SCOPES: [Scope; 2] = [Scope::Whole, Scope::Search];
const ERRORS: [Error; 2] = [Error::OverBudget, Error::TooDeep];

/// `Relation` is exhaustive, so a new variant would break a program too.
fn witnesses(comparison: Comparison) -> [Option<String>; 3] {
    let (Relation::Equal
    | Relation::Subset
    | Relation::Superset
    | Relation::Overlap
    | Relation::Disjoint) = comparison.relation;
    [comparison.only_left, comparison.only_right, comparison.both]
}

fn syntax_error(error: Error) -> Option<(String, Range<usize>, String)> {
    let Error::Syntax { pattern, span, cause, .. } = error else { return None };
    Some((pattern, span, cause))
}
