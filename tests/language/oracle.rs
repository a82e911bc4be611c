//! Checks answers about a pair of patterns against the `regex` crate: each witness must be what it
//! claims, and trying every short string must find no shorter one.
//!
//! The fuzz target uses this file too.

use fastrand::Rng;
use nerode::internals::language::{Evidence, Method, Pattern};
use nerode::language::{Budget, Scope};
use regex::{Regex, RegexBuilder};

/// Characters that the atoms below tell apart in every way that an assertion can.
pub const CHARS: &str = "ab é\n\r";

#[rustfmt::skip]
const ATOMS: &[&str] = &[
    "a", "a", "a", "b", "b", "ab", "", "[ab]", ".", "(?s:.)", "[^a]", r"\w", r"\s", "é", r"\n",
    "(?i:A)", "[a&&b]",
];
#[rustfmt::skip]
pub const ASSERTIONS: &[&str] = &[
    "^", "$", "(?m:^)", "(?m:$)", "(?mR:^)", "(?mR:$)", r"\b", r"\B", r"\<", r"\>", r"(?-u:\b)",
    r"\b{end-half}",
];
const REPEATS: &[&str] =
    &["*", "*", "+", "?", "?", "{2}", "{0,2}", "{1,3}", "{2,}", "*?", "+?", "??"];

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// A pattern of about `size` parts.
pub fn pattern(rng: &mut Rng, size: usize) -> String {
    if size <= 1 {
        let choices = if rng.u8(..7) == 0 { ASSERTIONS } else { ATOMS };
        return pick(rng, choices).to_owned();
    }
    let left = rng.usize(1..size);
    match rng.u8(..10) {
        0..4 => pattern(rng, left) + &pattern(rng, size - left),
        4..7 => format!("({}|{})", pattern(rng, left), pattern(rng, size - left)),
        _ => format!("(?:{}){}", pattern(rng, size - 1), pick(rng, REPEATS)),
    }
}

/// Two patterns that mostly share their parts, so that every relation is common.
pub fn pair(rng: &mut Rng) -> [String; 2] {
    let [x, y, z] = [(); 3].map(|()| {
        let size = rng.usize(1..5);
        format!("(?:{})", pattern(rng, size))
    });
    match rng.u8(..8) {
        0 => [format!("{x}|{y}"), format!("{y}|{x}")],
        1 => [format!("{x}({y}|{z})"), format!("{x}{y}|{x}{z}")],
        2 => [format!("({x}{y})*{x}"), format!("{x}({y}{x})*")],
        3 => [format!("({x}|{y})*"), format!("({x}*{z})*")],
        4 => [format!("{x}{y}"), format!("{x}{y}{z}?")],
        5 => [format!("{x}{y}|{z}"), format!("{y}{x}|{z}")],
        _ => [format!("{x}{y}"), z],
    }
}

/// Every string of `chars` with at most `length` of them, the shortest first.
pub fn strings(chars: &str, length: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    let mut next = 0;
    while all.get(next).is_some_and(|string| string.chars().count() < length) {
        let longer: Vec<String> = chars.chars().map(|c| format!("{}{c}", all[next])).collect();
        all.extend(longer);
        next += 1;
    }
    all
}

/// A pattern as the `regex` crate has it.
pub struct Oracle {
    whole: Regex,
    pub search: Regex,
}

impl Oracle {
    pub fn new(pattern: &str) -> Option<Oracle> {
        let build = |pattern: &str| RegexBuilder::new(pattern).size_limit(1 << 21).build().ok();
        // The line break ends a comment, should the pattern stop in one.
        Some(Oracle {
            search: build(pattern)?,
            whole: build(&format!("\\A(?:{pattern}(?x)\n)\\z"))?,
        })
    }

    pub fn has(&self, scope: Scope, string: &str) -> bool {
        if scope == Scope::Whole { &self.whole } else { &self.search }.is_match(string)
    }
}

/// Two patterns, each as we and the `regex` crate have it.
pub struct Pair<'a> {
    texts: [&'a str; 2],
    patterns: [Pattern; 2],
    oracles: [Oracle; 2],
    /// The strings to try, the shortest first.
    strings: &'a [String],
    budget: Budget,
}

impl<'a> Pair<'a> {
    pub fn new(texts: [&'a str; 2], strings: &'a [String], budget: Budget) -> Option<Pair<'a>> {
        let oracles = [Oracle::new(texts[0])?, Oracle::new(texts[1])?];
        let patterns = texts.map(|text| Pattern::standard(text).expect("`regex` reads it"));
        Some(Pair { texts, patterns, oracles, strings, budget })
    }

    /// Checks each method by itself, and gives what they find together.
    pub fn check_languages(&self, scope: Scope) -> Evidence {
        let [left, right] = &self.patterns;
        let verdicts = |string: &str| self.oracles.each_ref().map(|o| o.has(scope, string));
        let tried: Vec<[bool; 2]> = self.strings.iter().map(|string| verdicts(string)).collect();
        let together = left.compare(right, scope, None, self.budget);
        for method in [None, Some(Method::Product), Some(Method::Forward), Some(Method::Backward)] {
            let by = |method| left.compare_by(right, scope, method, self.budget);
            let evidence = method.map_or_else(|| together.clone(), by);
            let is_decided = evidence.relation().is_some();
            let parts = [[true, false], [false, true], [true, true]];
            for (witness, part) in evidence.witnesses().into_iter().zip(parts) {
                let known =
                    tried.iter().position(|&verdicts| verdicts == part).filter(|_| is_decided);
                let context = format_args!("{scope:?} {method:?} {part:?}");
                self.check(witness, |w| verdicts(w) == part, known, &context.to_string());
            }
            if is_decided && together.relation().is_some() {
                let lengths = |e: &Evidence| e.witnesses().map(|w| w.map(|w| w.chars().count()));
                assert_eq!(lengths(&evidence), lengths(&together), "{:?} {method:?}", self.texts);
            }
        }
        together
    }

    /// Checks the comparison of first matches, and says whether they agree if that is decided.
    pub fn check_spans(&self) -> Option<bool> {
        let text = self.patterns[0].compare_spans(&self.patterns[1], None, self.budget).ok()?;
        let differ = |text: &str| {
            let [left, right] =
                self.oracles.each_ref().map(|o| o.search.find(text).map(|m| m.range()));
            left != right
        };
        let known = self.strings.iter().position(|text| differ(text));
        self.check(text.as_deref(), differ, known, "spans");
        Some(text.is_none())
    }

    /// `witness` must have the property, and be no longer than the string with the index `known`.
    fn check(
        &self,
        witness: Option<&str>,
        has: impl Fn(&str) -> bool,
        known: Option<usize>,
        about: &str,
    ) {
        let texts = self.texts;
        assert!(witness.is_none_or(has), "{texts:?} {about}: {witness:?} is no witness");
        if let Some(known) = known.map(|index| &self.strings[index]) {
            let is_as_short = witness.is_some_and(|w| w.chars().count() <= known.chars().count());
            assert!(is_as_short, "{texts:?} {about}: {witness:?}, but there is {known:?}");
        }
    }
}
