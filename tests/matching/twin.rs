//! A pattern with look-around and texts go in; a panic that names them comes out if the engine and
//! the backtracker disagree.
//!
//! A fuzz target uses this file too.

use std::ops::Range;

use fastrand::Rng;
use nerode::bytes::{Input, Regex, RegexBuilder};
use nerode::compile::{Table, to_binary};
use nerode::internals::{Syntax, SyntaxOptions, Tuning};
use nerode::{Dialect, Unsupported};

use super::backtrack::{Backtracker, Goal, Groups};
use super::generate::pick;

/// The backtracker spells out every count, so it is given no larger pattern than this.
const SIZE_LIMIT: usize = 40_000;

/// A pattern, compiled for the backtracker and under several tunings.
pub struct Case {
    pattern: String,
    twin: Backtracker,
    goal: Goal,
    ours: Vec<(Tuning, Regex)>,
}

impl Case {
    /// `None` if the pattern is refused. `turn` varies the options.
    pub fn new(pattern: &str, dialect: Dialect, tunings: &[Tuning], turn: usize) -> Option<Self> {
        let options =
            SyntaxOptions { dialect, look_around: true, utf8: false, ..Default::default() };
        let syntax = Syntax::parse(&[pattern], &options).ok()?;
        let longest = turn.is_multiple_of(5);
        let build = |(number, tuning)| {
            let mut builder = RegexBuilder::new(pattern);
            builder.dialect(dialect).look_around(true).longest(longest).tuning(tuning);
            let limit = [8 << 20, 8 << 20, 2_000, 0][(turn + number) % 4];
            Some((tuning, builder.size_limit(SIZE_LIMIT).dfa_size_limit(limit).build().ok()?))
        };
        let ours = tunings.iter().copied().enumerate().map(build).collect::<Option<_>>()?;
        let twin = Backtracker::new(syntax);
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
    pub fn check(&self, text: &[u8]) -> usize {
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

/// A random pattern whose groups and assertions nest this deep.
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
