//! The flags that say which lines are selected.

use nerode::internals::lines::{Case, Edges, Terminator};

use super::{Flag, names, switch, toggle, value};
use crate::grep::options::{Engine, Options, PatternSource};
use crate::notation::Syntax;

const SYNTAXES: &[(&str, Syntax)] = &[
    ("standard", Syntax::Standard),
    ("rust", Syntax::Standard),
    ("boolean", Syntax::Boolean),
    ("python", Syntax::Python),
    ("javascript", Syntax::Javascript),
    ("js", Syntax::Javascript),
    ("pcre", Syntax::Pcre),
    ("posix-basic", Syntax::PosixBasic),
    ("bre", Syntax::PosixBasic),
    ("posix-extended", Syntax::PosixExtended),
    ("ere", Syntax::PosixExtended),
];

const ENGINES: &[(&str, Engine)] =
    &[("default", Engine::Default), ("pcre2", Engine::Pcre2), ("auto", Engine::Auto)];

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
    switch("extended-regexp", |o| {
        o.patterns.dialect.fixed_strings = false;
        let syntax = o.patterns.syntax;
        set_syntax(o, if syntax == Syntax::PosixBasic { Syntax::Standard } else { syntax });
    })
    .gnu('E')
    .help("Undo -F, -P and --basic-regexp: take patterns as regular expressions (the default)"),
    switch("basic-regexp", |o| {
        o.patterns.dialect.fixed_strings = false;
        set_syntax(o, Syntax::PosixBasic);
    })
    .gnu('G')
    .help("Read patterns as GNU grep does by default, with a backslash before | ( ) { } + ?"),
    toggle("pcre2", "no-pcre2", |o, on| set_engine(o, Engine::Pcre2, on))
        .short('P')
        .help("Read patterns as PCRE, with Unicode's classes; the time stays linear"),
    value("engine", "ENGINE", |o, v| v.choice(ENGINES).map(|engine| o.patterns.engine = engine))
        .choices(|| names(ENGINES))
        .help("default; pcre2, which is -P; or auto, which is -P for what the regex crate refuses"),
    toggle("auto-hybrid-regex", "no-auto-hybrid-regex", |o, on| set_engine(o, Engine::Auto, on))
        .help("An older name of --engine auto"),
    value("syntax", "NAME", |o, v| v.choice(SYNTAXES).map(|syntax| set_syntax(o, syntax)))
        .choices(|| names(SYNTAXES))
        .help("Read patterns as standard, boolean (with & and ~), python, js, pcre, bre or ere"),
    value("flags", "LETTERS", |o, v| v.text().map(|letters| o.patterns.flags = letters))
        .help("Set flags in the syntax's own letters, such as ix"),
    toggle("longest", "no-longest", |o, on| o.patterns.dialect.longest = on)
        .help("Take the longest match at each start, as POSIX does, not the first alternative"),
    switch("ignore-case", |o| o.patterns.dialect.case = Case::Insensitive)
        .short('i')
        .help("Match letters in either case"),
    switch("smart-case", |o| o.patterns.dialect.case = Case::Smart)
        .short('S')
        .help("Ignore case unless the pattern has a capital letter"),
    switch("case-sensitive", |o| o.patterns.dialect.case = Case::Sensitive)
        .ripgrep('s')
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
    switch("stop-on-nonmatch", |o| {
        (o.patterns.stop_on_nonmatch, o.patterns.dialect.multi_line) = (true, false);
    })
    .help("Leave a file at the first line that is not selected, once one has been"),
    toggle("multiline", "no-multiline", |o, on| {
        o.patterns.dialect.multi_line = on;
        o.patterns.stop_on_nonmatch &= !on;
    })
    .short('U')
    .help("Let a match cross lines"),
    toggle("multiline-dotall", "no-multiline-dotall", |o, on| o.patterns.dialect.dot_all = on)
        .help("With -U, let . match a line break"),
    toggle("crlf", "no-crlf", set_crlf).help("Let lines end in \\r\\n, so that $ holds before it"),
    switch("null-data", |o| o.patterns.dialect.terminator = Terminator::Nul)
        .gnu('z')
        .help("End lines at NUL bytes, in the input and the output"),
    toggle("no-unicode", "unicode", |o, on| o.patterns.dialect.ascii = on)
        .help("Make \\w, \\b and -i know only ASCII, and . match any byte"),
    toggle("no-pcre2-unicode", "pcre2-unicode", |o, on| o.patterns.dialect.ascii = on)
        .help("An older name of --no-unicode"),
    value("regex-size-limit", "SIZE", |o, v| {
        v.memory().map(|bytes| o.patterns.dialect.size_limit = Some(bytes))
    })
    .help("Refuse patterns that compile to more than SIZE [default: 100M]"),
    value("dfa-size-limit", "SIZE", |o, v| {
        v.memory().map(|bytes| o.patterns.dialect.dfa_size_limit = Some(bytes))
    })
    .help("Let each table grow to SIZE; a smaller one is slower, never wrong"),
];

fn set_syntax(options: &mut Options, syntax: Syntax) {
    options.patterns.syntax = syntax;
    if options.patterns.engine == Engine::Pcre2 {
        options.patterns.engine = Engine::Default;
    }
}

fn set_engine(options: &mut Options, engine: Engine, on: bool) {
    options.patterns.engine = if on { engine } else { Engine::Default };
}

fn set_crlf(options: &mut Options, on: bool) {
    let terminator = &mut options.patterns.dialect.terminator;
    if on {
        *terminator = Terminator::Crlf;
    } else if *terminator == Terminator::Crlf {
        *terminator = Terminator::Lf;
    }
}
