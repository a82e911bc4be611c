//! The flags that say which lines are selected.

use nerode::internals::lines::{Case, Edges, Notation, Terminator};

use super::{Flag, switch, toggle, value};
use crate::grep::options::{Options, PatternSource};

pub(super) const PATTERNS: &[Flag] = &[
    value("regexp", "PATTERN", |o, v| {
        v.pattern().map(|pattern| o.patterns.sources.push(PatternSource::Argument(pattern)))
    })
    .short('e')
    .help("Search for PATTERN; repeat to match any of several"),
    value("file", "FILE", |o, v| {
        o.patterns.sources.push(PatternSource::File(v.path()));
        Ok(())
    })
    .short('f')
    .help("Read patterns from FILE, one a line; - is standard input"),
    value("compiled", "FILE", |o, v| match o.patterns.compiled.replace(v.path()) {
        Some(_) => Err("only one table can be searched for".into()),
        None => Ok(()),
    })
    .help("Search with the table that `nerode compile --emit binary` saved in FILE"),
    value("and", "PATTERN", |o, v| v.pattern().map(|pattern| o.patterns.and.push(pattern)))
        .help("Keep only the lines that also match PATTERN; repeatable"),
    value("not", "PATTERN", |o, v| v.pattern().map(|pattern| o.patterns.not.push(pattern)))
        .help("Drop the lines that match PATTERN; repeatable"),
    toggle("fixed-strings", "no-fixed-strings", |o, on| o.patterns.dialect.fixed_strings = on)
        .short('F')
        .help("Take patterns as plain strings"),
    switch("extended-regexp", |o| o.patterns.dialect.fixed_strings = false)
        .short('E')
        .help("Take patterns as regular expressions (the default)"),
    value("syntax", "NAME", |o, v| {
        let notations = [("standard", Notation::Standard), ("boolean", Notation::Boolean)];
        v.choice(&notations).map(|notation| o.patterns.dialect.notation = notation)
    })
    .help("Read patterns as standard, or as boolean: with & for and, and ~ for not"),
    toggle("longest", "no-longest", |o, on| o.patterns.dialect.longest = on)
        .help("Take the longest match at each start, as POSIX does, not the first alternative"),
    switch("ignore-case", |o| o.patterns.dialect.case = Case::Insensitive)
        .short('i')
        .help("Match letters in either case"),
    switch("smart-case", |o| o.patterns.dialect.case = Case::Smart)
        .short('S')
        .help("Ignore case unless the pattern has a capital letter"),
    switch("case-sensitive", |o| o.patterns.dialect.case = Case::Sensitive)
        .help("Match case exactly (the default)"),
    switch("word-regexp", |o| o.patterns.dialect.edges = Edges::Word)
        .short('w')
        .help("Match only where no word character touches the match"),
    switch("line-regexp", |o| o.patterns.dialect.edges = Edges::Line)
        .short('x')
        .help("Match only whole lines"),
    toggle("invert-match", "no-invert-match", |o, on| o.patterns.invert = on)
        .short('v')
        .help("Select the other lines"),
    value("max-count", "NUM", |o, v| v.number().map(|n| o.patterns.max_count = Some(n as u64)))
        .short('m')
        .help("Stop after NUM selected lines in each file"),
    toggle("multiline", "no-multiline", |o, on| o.patterns.dialect.multi_line = on)
        .short('U')
        .help("Let a match cross lines"),
    toggle("multiline-dotall", "no-multiline-dotall", |o, on| o.patterns.dialect.dot_all = on)
        .help("With -U, let . match a line break"),
    toggle("crlf", "no-crlf", set_crlf).help("Let lines end in \\r\\n, so that $ holds before it"),
    switch("null-data", |o| o.patterns.dialect.terminator = Terminator::Nul)
        .short('z')
        .help("End lines at NUL bytes, in the input and the output"),
    toggle("no-unicode", "unicode", |o, on| o.patterns.dialect.ascii = on)
        .help("Make \\w, \\b and -i know only ASCII, and . match any byte"),
    value("regex-size-limit", "SIZE", |o, v| {
        v.memory().map(|bytes| o.patterns.dialect.size_limit = Some(bytes))
    })
    .help("Refuse patterns that compile to more than SIZE [default: 100M]"),
    value("dfa-size-limit", "SIZE", |o, v| {
        v.memory().map(|bytes| o.patterns.dialect.dfa_size_limit = Some(bytes))
    })
    .help("Let each table grow to SIZE; a smaller one is slower, never wrong"),
    value("engine", "ENGINE", |_, v| v.choice(&[("default", ()), ("auto", ())]))
        .help("Accepted for editors: default or auto, which are the same"),
    toggle("auto-hybrid-regex", "no-auto-hybrid-regex", |_, _| {})
        .help("Accepted for editors: the older name of --engine auto"),
    switch("no-pcre2", |_| {}).help("Accepted for editors: there is no PCRE2 to turn off"),
];

fn set_crlf(options: &mut Options, on: bool) {
    let terminator = &mut options.patterns.dialect.terminator;
    if on {
        *terminator = Terminator::Crlf;
    } else if *terminator == Terminator::Crlf {
        *terminator = Terminator::Lf;
    }
}
