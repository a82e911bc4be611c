//! Look-around against the backtracker, on every tier and with every shortcut.

use std::ops::Range;

use fastrand::Rng;
use nerode::bytes::{Input, Regex, RegexBuilder, RegexSetBuilder};
use nerode::compile::{Table, to_binary};
use nerode::internals::{Syntax, SyntaxOptions, Tuning};
use nerode::{Dialect, Unsupported};

use crate::backtrack::{Backtracker, Goal, Groups};
use crate::exhaustive::{patterns, strings};
use crate::generate::pick;
use crate::{rounds, some_tunings};

/// A pattern, compiled for the backtracker and under several tunings.
struct Case {
    pattern: String,
    twin: Backtracker,
    goal: Goal,
    ours: Vec<(Tuning, Regex)>,
}

impl Case {
    fn new(pattern: &str, dialect: Dialect, turn: usize) -> Option<Self> {
        let options =
            SyntaxOptions { dialect, look_around: true, utf8: false, ..Default::default() };
        let twin = Backtracker::new(Syntax::parse(&[pattern], &options).ok()?);
        let longest = turn % 5 == 0;
        let build = |(number, tuning)| {
            let mut builder = RegexBuilder::new(pattern);
            builder.dialect(dialect).look_around(true).longest(longest).tuning(tuning);
            let limit = [8 << 20, 8 << 20, 2_000, 0][(turn + number) % 4];
            (tuning, builder.dfa_size_limit(limit).build().unwrap())
        };
        let ours = some_tunings(turn).into_iter().enumerate().map(build).collect();
        let goal = if longest { Goal::Longest } else { Goal::First };
        Some(Self {
            pattern: format!("{pattern} in {dialect:?}, longest: {longest}"),
            twin,
            goal,
            ours,
        })
    }

    /// All that the first match from `from` reads, and its groups.
    fn first(&self, text: &[u8], from: usize) -> Option<(Range<usize>, Groups)> {
        (from..=text.len()).find_map(|start| {
            let groups = self.twin.match_at(0, text, start, self.goal)?;
            Some((start..groups[0].clone()?.end, groups))
        })
    }

    /// Compares every call, and gives the number of matches.
    fn check(&self, text: &[u8]) -> usize {
        let (mut all, mut at, mut last_end) = (Vec::new(), 0, None);
        while let Some((read, groups)) = self.first(text, at) {
            at = read.end + usize::from(read.is_empty());
            if last_end.replace(read.end) != Some(read.end) || !read.is_empty() {
                all.push(groups);
            }
        }
        let spans: Vec<_> = all.iter().filter_map(|groups| groups[0].clone()).collect();
        let (middle, is_full) =
            (text.len() / 2, self.twin.match_at(0, text, 0, Goal::Whole).is_some());
        let later = self.first(text, middle);
        let anchored = later.clone().filter(|(read, _)| read.start == middle).map(|(_, all)| all);
        let groups = |caps: nerode::bytes::Captures<'_>| -> Groups {
            caps.iter().map(|group| group.map(Range::from)).collect()
        };
        for (tuning, re) in &self.ours {
            let what =
                || format!("{} on \"{}\" with {tuning:?}", self.pattern, text.escape_ascii());
            assert_eq!(Vec::from_iter(re.find_iter(text).map(Range::from)), spans, "{}", what());
            assert_eq!(Vec::from_iter(re.captures_iter(text).map(groups)), all, "{}", what());
            let found =
                (re.is_match_at(text, middle), re.shortest_match_at(text, middle).is_some());
            assert_eq!(found, (later.is_some(), later.is_some()), "{}", what());
            let rest = Input::new(text).range(middle..).anchored(true);
            assert_eq!(re.search_captures(rest).map(groups), anchored, "{}", what());
            assert_eq!(re.is_full_match(text), is_full, "{}", what());
        }
        self.check_tables(text, &spans);
        all.len()
    }

    /// Streams and saved tables give the same matches, or refuse.
    fn check_tables(&self, text: &[u8], spans: &[Range<usize>]) {
        let (tuning, re) = &self.ours[text.len() % self.ours.len()];
        let mut stream = re.stream();
        let mut found: Vec<_> = Vec::new();
        text.chunks(1 + text.len() % 7).for_each(|chunk| found.extend(stream.push(chunk)));
        found.extend(stream.finish());
        let what = || format!("{} on \"{}\" with {tuning:?}", self.pattern, text.escape_ascii());
        match found.into_iter().collect::<Result<Vec<_>, _>>() {
            Ok(found) => {
                let found = found.into_iter().map(|span| span.start as usize..span.end as usize);
                assert_eq!(Vec::from_iter(found), spans, "a stream of {}", what());
                if text.len() > 20
                    && let Ok(file) = to_binary(re)
                {
                    let table = Table::from_bytes(&file).unwrap();
                    let found = Vec::from_iter(table.find_iter(text).map(Range::from));
                    assert_eq!(found, spans, "a table of {}", what());
                }
            }
            Err(error) => assert!(error.get_ref().is_some_and(|cause| cause.is::<Unsupported>())),
        }
    }
}

#[test]
fn all_small_patterns_on_all_short_strings() {
    let operators = ["(?=X)", "(?!X)", "(?<=X)", "(?<!X)", "(?>X)", "(X)*"];
    let strings = strings(&[b"a", b"b"], 3);
    for (turn, pattern) in patterns(&["a", "b"], &operators, 4).iter().enumerate() {
        let case = Case::new(pattern, Dialect::Rust, turn).expect("valid");
        strings.iter().for_each(|string| _ = case.check(string));
    }
}

pub fn pattern(rng: &mut Rng, depth: usize) -> String {
    let item = |rng: &mut Rng| {
        let atom = match rng.u8(..10) {
            0 => return pick(rng, &["^", "$", r"\b", r"\B", r"\K", r"\1"]).to_owned(),
            1..4 if depth > 0 => {
                let open = pick(rng, &["(?=", "(?!", "(?<=", "(?<!"]);
                return format!("{open}{})", pattern(rng, depth - 1));
            }
            4..6 if depth > 0 => {
                format!("{}{})", pick(rng, &["(", "(", "(?:", "(?>"]), pattern(rng, depth - 1))
            }
            _ => {
                pick(rng, &["a", "a", "b", "c", "é", ".", "[ab]", r"\w", r"\s", "[^a]"]).to_owned()
            }
        };
        atom + pick(rng, &["", "", "", "", "*", "+", "?", "*?", "{2}", "{0,2}"])
    };
    let branch = |rng: &mut Rng| (0..rng.usize(1..4)).map(|_| item(rng)).collect::<String>();
    if rng.u8(..4) == 0 { format!("{}|{}", branch(rng), branch(rng)) } else { branch(rng) }
}

#[test]
fn random_patterns_in_each_dialect_on_texts_long_enough_to_mark() {
    let mut matches = 0;
    for (turn, mut rng) in rounds(40, 700).enumerate() {
        let dialect = pick(&mut rng, &[Dialect::Rust, Dialect::JavaScript, Dialect::Pcre]);
        let Some(case) = Case::new(&pattern(&mut rng, 2), dialect, turn) else { continue };
        for length in [3, 8, if turn % 8 == 0 { 300 } else { 30 }] {
            let pieces: [&[u8]; 8] = [b"a", b"a", b"b", b"ab", b"c", b" ", b"\n", "é".as_bytes()];
            let text: Vec<u8> =
                (0..length).flat_map(|_| pick(&mut rng, &pieces)).copied().collect();
            matches += case.check(&text);
        }
    }
    assert!(matches > 2_000, "{matches}");
}

#[test]
fn sets_and_lexers_ask_too() {
    let rules = [r"\d+(?=px\b)", r"(?<=\d)px", r"#\K\w+", r"\w+?", " "];
    let mut builder = RegexSetBuilder::new(rules);
    for tuning in Tuning::all() {
        let set = builder.look_around(true).tuning(tuning).build().unwrap();
        assert_eq!(Vec::from_iter(set.matches(b"12pxl")), [1, 3]);
        let found = set.find_iter(b"12px #ab").map(|(rule, found)| (rule, found.range()));
        assert_eq!(Vec::from_iter(found), [(0, 0..2), (1, 2..4), (4, 4..5), (2, 6..8)]);
        let lexer = builder.build_lexer().unwrap();
        let tokens = lexer.tokens(b"#a 1px").map(|token| token.map(|(rule, t)| (rule, t.range())));
        assert_eq!(Vec::from_iter(tokens), [Ok((2, 1..2)), Ok((4, 2..3)), Ok((3, 3..6))]);
    }
}

#[test]
fn a_table_serves_what_looks_at_one_character_and_refuses_the_rest() {
    let build = |pattern| RegexBuilder::new(pattern).look_around(true).build().unwrap();
    let near = build(r"(?<![\w.])\d+(?![\w.]|\z)");
    assert_eq!(
        near.find_reader(&b"1.5 23 4"[..]).map(Result::unwrap).collect::<Vec<_>>(),
        [4..6; 1]
    );
    assert_eq!(build(r"\d(?!0)\d").try_could_match(b"1"), Ok(true));
    assert_eq!(build(r"\d(?!\d)\d").try_could_match(b"1"), Ok(false));
    for (pattern, cause) in [("a(?=bc)", Unsupported::LookAround), (r"a\Kb", Unsupported::Keep)] {
        struct Unread;
        impl std::io::Read for Unread {
            fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
                unreachable!("the error comes before any text is read")
            }
        }
        let error = build(pattern).find_reader(Unread).next().unwrap().unwrap_err();
        assert_eq!(error.downcast::<Unsupported>().ok(), Some(cause));
        assert_eq!(to_binary(&build(pattern)), Err(nerode::compile::Error::Unsupported(cause)));
    }
}
