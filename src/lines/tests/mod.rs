//! Many lines searched at once must give what each gives alone.

mod lists;

use std::ops::Range;

use fastrand::Rng;

use super::*;
use crate::scan::{Slot, Span};
use crate::{boolean, notation};

const ATOMS: &str = r"a b é . \s \w \W [^a] (?s:.) (?-u:[^b]) ^ $ \A \z \b \B (?R:$) (?-R:^) ()";

fn pattern(rng: &mut Rng, depth: u32, boolean: bool) -> String {
    let shape = if depth == 0 { 0 } else { rng.u8(..if boolean { 8 } else { 6 }) };
    let mut inner = || pattern(rng, depth - 1, boolean);
    match shape {
        0 => {
            let atoms = ATOMS.split(' ').filter(|atom| !(boolean && atom.contains("-u")));
            rng.choice(atoms.collect::<Vec<_>>()).unwrap().to_owned()
        }
        1 | 2 => inner() + &inner(),
        3 => format!("(?:{}|{})", inner(), inner()),
        4 | 5 => format!("({}){}", inner(), rng.choice(["*", "+", "?", "{2,}", "+?"]).unwrap()),
        6 => format!("({}&{})", inner(), inner()),
        _ => format!("~({})", inner()),
    }
}

fn text(rng: &mut Rng) -> Vec<u8> {
    let pieces: [&[u8]; 9] =
        [b"a", b"b", b" ", "é".as_bytes(), b"\xFF", b"\n", b"\r\n", b"\r", b"\0"];
    (0..rng.usize(..12)).flat_map(|_| rng.choice(pieces).unwrap()).copied().collect()
}

/// Checks `pattern` against `alone`, which gives the matches in the content of one line.
fn check(
    rng: &mut Rng,
    pattern: &str,
    options: &Options,
    alone: impl Fn(&[u8]) -> Vec<Range<usize>>,
) {
    let searcher = |purpose| LineSearcher::new(&[pattern], options, purpose).unwrap();
    let (by_span, by_line) = (searcher(Purpose::Spans), searcher(Purpose::Lines));
    let terminator = options.terminator;
    for _ in 0..12 {
        let mut text = text(rng);
        if terminator == Terminator::Crlf {
            // As in ripgrep, no set then holds a `\r`, even one that ends no line.
            let lone = |at: usize| text[at] == b'\r' && text.get(at + 1) != Some(&b'\n');
            text = (0..text.len()).filter(|&at| !lone(at)).map(|at| text[at]).collect();
        }
        let case = format!("{pattern} on {} with {options:?}", text.escape_ascii());
        let (mut spans, mut starts, mut at) = (Vec::new(), Vec::new(), 0);
        for line in text.split_inclusive(|&byte| byte == terminator.byte()) {
            let found = alone(terminator.strip(line));
            assert_eq!(by_line.is_match(line), !found.is_empty(), "{case}");
            starts.extend(found.first().map(|_| at));
            spans.extend(found.into_iter().map(|span| at + span.start..at + span.end));
            at += line.len();
        }
        assert_eq!(by_span.matches(&text).map(Span::range).collect::<Vec<_>>(), spans, "{case}");
        assert_eq!(matching_lines(&by_line, &text), starts, "{case}");
        // Only a longer text has matches found ahead.
        let long = text.repeat(40);
        assert_eq!(sifted_lines(&by_line, &long), matching_lines(&by_line, &long), "{case}");
    }
}

/// As [`matching_lines`], a batch at a time.
fn sifted_lines(searcher: &LineSearcher, text: &[u8]) -> Vec<usize> {
    let (mut matches, mut starts, mut end) = (searcher.matches(text), Vec::new(), 0);
    while let Some(first) = matches.next() {
        let mut take = |span: Span| {
            let is_new = span.start >= end;
            starts.extend(is_new.then(|| searcher.terminator.line_start(text, span.start)));
            end = searcher.terminator.line_end(text, span.end);
            is_new
        };
        take(first);
        matches.sift(take);
        matches.skip_to(end);
    }
    starts
}

/// The start of each line of `text` that has a match.
fn matching_lines(searcher: &LineSearcher, text: &[u8]) -> Vec<usize> {
    let (mut matches, mut starts) = (searcher.matches(text), Vec::new());
    while let Some(span) = matches.next() {
        starts.push(searcher.terminator.line_start(text, span.start));
        matches.skip_to(searcher.terminator.line_end(text, span.end));
    }
    starts
}

fn terminator(rng: &mut Rng) -> Terminator {
    rng.choice([Terminator::Lf, Terminator::Lf, Terminator::Crlf, Terminator::Nul]).unwrap()
}

#[test]
fn lines_match_as_the_regex_crate_matches_each_alone() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..600 {
        let pattern = pattern(&mut rng, 3, false);
        let (edges, whole) = match rng.u8(..4) {
            0 => (Edges::Word, format!(r"\b{{start-half}}(?:{pattern})\b{{end-half}}")),
            1 => (Edges::Line, format!("^(?:{pattern})$")),
            _ => (Edges::Anywhere, pattern.clone()),
        };
        let options = Options { edges, terminator: terminator(&mut rng), ..Options::default() };
        let mut builder = regex::bytes::RegexBuilder::new(&whole);
        let oracle = builder.multi_line(true).crlf(options.terminator == Terminator::Crlf);
        let oracle = oracle.build().unwrap();
        check(&mut rng, &pattern, &options, |line| {
            oracle.find_iter(line).map(|found| found.range()).collect()
        });
    }
}

#[test]
fn boolean_patterns_see_each_line_alone() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..300 {
        let pattern = pattern(&mut rng, 3, true);
        let terminator = terminator(&mut rng);
        let crlf = terminator == Terminator::Crlf;
        let flags = syntax::Options { multi_line: true, crlf, utf8: false, ..Default::default() };
        let flags = syntax::Options { boolean: true, ..flags };
        let syntax = notation::parse(&[&pattern], &flags, None, boolean::budget(1 << 24)).unwrap();
        let longest = crate::search::Options { longest: true, ..Default::default() };
        let plain = Searcher::new(syntax, &longest).unwrap();
        let options = Options {
            syntax: syntax::Options { boolean: true, ..Default::default() },
            terminator,
            ..Options::default()
        };
        check(&mut rng, &pattern, &options, |line| {
            plain.spans(plain.input(line, 0)).map(Span::range).collect()
        });
    }
}

#[test]
fn look_around_sees_each_line_alone() {
    fn around(rng: &mut Rng, depth: u32) -> String {
        let parts = (0..rng.usize(1..4)).map(|_| match rng.u8(..if depth == 0 { 1 } else { 8 }) {
            0..3 => pattern(rng, 1, false),
            3 => format!("(?:{}|{})+", around(rng, depth - 1), around(rng, 0)),
            _ => {
                let opening = rng.choice(["(?=", "(?!", "(?<=", "(?<!", "(?>"]).unwrap();
                format!("{opening}{})", around(rng, depth - 1))
            }
        });
        parts.collect()
    }
    let mut rng = Rng::with_seed(6);
    for _ in 0..300 {
        let mut pattern = around(&mut rng, 2);
        if rng.u8(..4) == 0 {
            pattern += &format!(r"\K{}", around(&mut rng, 1));
        }
        let terminator = terminator(&mut rng);
        let given = syntax::Options { look_around: true, ..Default::default() };
        let crlf = terminator == Terminator::Crlf;
        let flags = syntax::Options { multi_line: true, crlf, utf8: false, ..given };
        let mut syntax = match Syntax::parse(&[&pattern], &flags) {
            Err(error) if error.kind != syntax::ErrorKind::Invalid => continue,
            parsed => parsed.unwrap(),
        };
        let options = Options { syntax: given, terminator, ..Options::default() };
        let expr = syntax.patterns.remove(0);
        syntax.patterns.push(rewrite::between_characters(expr, &mut syntax.sets, &options));
        let plain = Searcher::new(syntax, &Default::default()).unwrap();
        check(&mut rng, &pattern, &options, |line| {
            plain.spans(plain.input(line, 0)).map(Span::range).collect()
        });
    }
}

#[test]
fn the_terms_of_a_pattern_select_what_the_whole_does() {
    fn term(rng: &mut Rng) -> String {
        let front = rng.choice(["", ".*", ".*", ".*", ".*?", "(?-u:.)*", "[^a]*", ".+"]).unwrap();
        let back = rng.choice(["", "", ".*", ".*$", ".*$", "$", r"\S*$", "(?!a)"]).unwrap();
        let depth = rng.u32(..3);
        format!("{front}{}{back}", pattern(rng, depth, false))
    }
    let (mut rng, mut split, mut lone) = (Rng::with_seed(8), 0, 0);
    for _ in 0..3_000 {
        let mut pattern = rng.choice(["^", "^", ""]).unwrap().to_owned();
        for _ in 0..rng.usize(..4) {
            pattern +=
                &format!("{}{})", rng.choice(["(?=", "(?=", "(?!"]).unwrap(), term(&mut rng));
        }
        pattern += &if rng.u8(..4) > 0 { term(&mut rng) } else { String::new() };
        let syntax = syntax::Options { look_around: true, ..Default::default() };
        let options = Options { syntax, ascii: rng.u8(..8) == 0, ..Options::default() };
        let searcher = |purpose| LineSearcher::new(&[&pattern], &options, purpose);
        let (Ok(terms), Ok(whole)) = (searcher(Purpose::Lines), searcher(Purpose::Spans)) else {
            continue;
        };
        split += usize::from(matches!(terms.engine, Engine::Other(_)));
        lone += usize::from(matches!(terms.engine, Engine::Either(_)));
        for _ in 0..20 {
            let text = text(&mut rng);
            let case = format!("{pattern} on {} with {options:?}", text.escape_ascii());
            assert_eq!(matching_lines(&terms, &text), matching_lines(&whole, &text), "{case}");
            for line in text.split_inclusive(|&byte| byte == b'\n') {
                assert_eq!(terms.is_match(line), whole.is_match(line), "{case}");
            }
        }
    }
    assert!(split > 300 && lone > 60, "{split} and {lone}");
}

#[test]
fn groups_are_numbered_on_from_pattern_to_pattern() {
    let patterns = ["(a)(b)", "c", "(?<last>d)"];
    let searcher = LineSearcher::new(&patterns, &Options::default(), Purpose::Groups).unwrap();
    assert_eq!(searcher.groups().index_of("last"), Some(3));
    let mut slots = [Slot::NONE; 8];
    assert!(searcher.matches(b"x\nd\n").next_captures(&mut slots));
    assert_eq!(slots.map(Slot::get), [Some(2), Some(3), None, None, None, None, Some(2), Some(3)]);
}

#[test]
fn smart_case_looks_only_at_what_is_spelled_out() {
    let options = Options { case: Case::Smart, ..Options::default() };
    let folds = |patterns: &[&str]| {
        LineSearcher::new(patterns, &options, Purpose::Lines).unwrap().is_match(b"AB")
    };
    assert!(folds(&["ab"]) && folds(&[r"a\S"]) && folds(&["[a-c]b"]));
    assert!(!folds(&["aB"]) && !folds(&["ab", "X"]) && !folds(&[r"a\x42"]) && !folds(&[r"\p{Ll}"]));
}
