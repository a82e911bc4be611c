//! The module `automata`.

use nerode::Language;
use nerode::automata::*;

use super::prelude::*;

functions! {
    Automaton::render(this: &Automaton, format: Format) -> Result<String, Error>;
    Automaton::intersection(this: &Automaton, other: &Automaton) -> Result<Automaton, Error>;
    Automaton::union(this: &Automaton, other: &Automaton) -> Result<Automaton, Error>;
    Automaton::difference(this: &Automaton, other: &Automaton) -> Result<Automaton, Error>;
    Automaton::complement(this: &Automaton) -> Result<Automaton, Error>;
    Automaton::concat(this: &Automaton, other: &Automaton) -> Result<Automaton, Error>;
    Automaton::star(this: &Automaton) -> Automaton;
    Automaton::reverse(this: &Automaton) -> Automaton;
    Automaton::to_language(this: &Automaton) -> Result<Language, Error>;
    Automaton::with_alphabet(this: &Automaton, letters: &str) -> Result<Automaton, Error>;
    Automaton::explain(this: &Automaton, options: ExplainOptions) -> Result<Explanation, Error>;
    Automaton::with_max_states(this: Automaton, max_states: usize) -> Automaton;
    Automaton::minimise(this: &Automaton) -> Result<Automaton, Error>;
    Automaton::from_pattern(pattern: &str) -> Result<Automaton, Error>;
    Automaton::from_textbook(expression: &str, alphabet: Option<&str>) -> Result<Automaton, Error>;
    Automaton::complete(this: &Automaton) -> Result<Automaton, Error>;
    Automaton::without_dead_states(this: &Automaton) -> Automaton;
    Automaton::read(bytes: &[u8]) -> Result<Automaton, Error>;
    Automaton::accepts(this: &Automaton, word: &str) -> bool;
    Automaton::trace(this: &'a Automaton, word: &'a str) -> Result<Trace<'a>, Error> where ['a];
    Automaton::determinise(this: &Automaton) -> Result<Automaton, Error>;
    Automaton::states(this: &'a Automaton) -> impl ExactSizeIterator<Item = &'a str> where ['a];
    Automaton::is_deterministic(this: &Automaton) -> bool;
    Automaton::has_symbol(this: &Automaton, symbol: char) -> bool;
    Excess::states(this: &Excess) -> usize;
    Excess::can_be_raised(this: &Excess) -> bool;
    Explanation::to_html(this: &Explanation, title: &str) -> String;
    Trace::is_accepted(this: &Trace<'_>) -> bool;
}

traits! {
    Automaton: From<&'y Language>, FromStr<Err = Error>, Clone, Debug, Auto where ['y];
    Error: Clone, Debug, PartialEq, Eq, Display, std::error::Error, Auto;
    Excess: Clone, Debug, PartialEq, Eq, Display, Auto;
    ExplainOptions: Clone, Copy, Debug, Default, PartialEq, Eq, Auto;
    Explanation: Display, Clone, Debug, Auto;
    Format: Clone, Copy, Debug, Default, PartialEq, Eq, Auto;
    Method: Clone, Copy, Debug, Default, PartialEq, Eq, Auto;
    Trace<'a>: Clone, Debug, Display, Auto where ['a];
}

const FORMATS: [Format; 7] = [
    Format::Table,
    Format::Dot,
    Format::Mermaid,
    Format::Svg,
    Format::Json,
    Format::Jff,
    Format::Regex,
];
const METHODS: [Method; 3] = [Method::Hopcroft, Method::Moore, Method::Pairs];

fn explain_options(options: &mut ExplainOptions, method: Method, powerset: bool) {
    (options.method, options.powerset) = (method, powerset);
}

fn errors(error: Error, excess: Excess) {
    match error {
        Error::Pattern { span, cause, .. } => drop::<(Range<usize>, String)>((span, cause)),
        Error::File { line, cause, .. } => drop::<(Option<usize>, String)>((line, cause)),
        _ => drop(Error::TooLarge(excess)),
    }
}
