//! A pattern, a call and its texts, which can be changed a little and written as a case.

use fastrand::Rng;
use toml::{Table, Value};

use crate::common::case::{self, Case};
use crate::common::{sample_patterns, shared};
use crate::pattern::{Pattern, pick};

pub const JOBS: [&str; 6] = ["find", "find-at", "captures", "lines", "line-captures", "compile"];

const GENERATED_TEXTS: [&str; 5] = ["english", "russian", "html", "log", "dna"];
const REAL_TEXTS: [&str; 9] = [
    "real-source",
    "real-html",
    "real-log",
    "real-english",
    "real-russian",
    "subtitles-zh.txt",
    "dna.fasta",
    "unicode-data.txt",
    "user-agents.txt",
];

/// How many patterns from real use take part beside the generated ones.
const REAL_PATTERNS: usize = 300;

/// The most bytes of a text that are timed.
pub const LONG_TEXT: usize = 64_000;

/// A text that is searched first is this many times as long as the timed one, so that a plan
/// settles.
const FIRST_TEXT_FACTOR: usize = 4;

/// What candidates are drawn from.
pub struct Choices {
    jobs: Vec<&'static str>,
    texts: &'static [&'static str],
    real_patterns: Vec<String>,
}

impl Choices {
    pub fn new(jobs: Vec<&'static str>, seed: u64) -> Self {
        let files = ["real-patterns", "dialects/javascript", "dialects/python", "dialects/pcre"];
        let real_patterns = shared().and_then(|_| sample_patterns(&files, REAL_PATTERNS, seed));
        let texts: &[_] = if shared().is_some() { &REAL_TEXTS } else { &GENERATED_TEXTS };
        Self { jobs, texts, real_patterns: real_patterns.unwrap_or_default() }
    }
}

#[derive(Clone)]
enum Text {
    Named(&'static str),
    /// This unit, over and over.
    Repeated(String),
}

/// When the regex meets a second text. A plan that was made for one text may not suit the other.
#[derive(Clone)]
enum Change {
    Never,
    /// It has searched this text before.
    After(Text),
    /// This text follows in the same search.
    Within(Text),
}

#[derive(Clone)]
pub struct Candidate {
    job: &'static str,
    pattern: Pattern,
    text: Text,
    change: Change,
}

impl Text {
    fn new(rng: &mut Rng, pattern: &Pattern, choices: &Choices) -> Self {
        if rng.u8(..3) > 0 {
            return Self::Named(pick(rng, choices.texts));
        }
        let separator = pick(rng, &["", "", " ", "\n"]);
        let unit: String =
            (0..pick(rng, &[1, 1, 2, 4])).map(|_| pattern.near_match(rng) + separator).collect();
        Self::Repeated(if unit.is_empty() { "a".to_owned() } else { unit })
    }

    fn value(&self) -> Value {
        match self {
            Self::Named(name) => (*name).into(),
            Self::Repeated(unit) => {
                let times = (FIRST_TEXT_FACTOR * LONG_TEXT).div_ceil(unit.len()) as i64;
                Value::Array(vec!["".into(), unit.as_str().into(), times.into()])
            }
        }
    }
}

impl Change {
    fn new(rng: &mut Rng, pattern: &Pattern, choices: &Choices) -> Self {
        match rng.u8(..4) {
            0 => Self::After(Text::new(rng, pattern, choices)),
            1 => Self::Within(Text::new(rng, pattern, choices)),
            _ => Self::Never,
        }
    }
}

impl Candidate {
    pub fn new(rng: &mut Rng, choices: &Choices) -> Self {
        let real = rng.choice(&choices.real_patterns).filter(|_| rng.u8(..4) == 0);
        let pattern = real.map_or_else(|| Pattern::new(rng), |source| Pattern::real(source));
        let (text, change) =
            (Text::new(rng, &pattern, choices), Change::new(rng, &pattern, choices));
        Self { job: pick(rng, &choices.jobs), pattern, text, change }
    }

    pub fn mutate(&self, rng: &mut Rng, choices: &Choices) -> Self {
        let mut next = self.clone();
        match rng.u8(..8) {
            0 => next.job = pick(rng, &choices.jobs),
            1 | 2 => next.text = Text::new(rng, &self.pattern, choices),
            3 => next.change = Change::new(rng, &self.pattern, choices),
            _ => next.pattern.mutate(rng),
        }
        next
    }

    /// Its call and its kind of text.
    pub fn niche(&self) -> String {
        let kind = match (&self.text, &self.change) {
            (_, Change::After(_)) if self.job != "compile" => "stale",
            (_, Change::Within(_)) => "changing",
            (Text::Repeated(_), _) => "repeated",
            (Text::Named(_), _) => "plain",
        };
        format!("{}/{kind}", self.job)
    }

    /// Its line in a file of cases, with `bytes` bytes of each text that is timed.
    pub fn entry(&self, bytes: usize) -> Value {
        let mut entry = Table::new();
        let mut set = |key: &str, value: Value| entry.insert(key.to_owned(), value);
        set("name", self.niche().into());
        if self.job != "find" {
            set("job", self.job.into());
        }
        set("pattern", self.pattern.source().into());
        set(
            if matches!(self.text, Text::Named(_)) { "text" } else { "text-repeat" },
            self.text.value(),
        );
        set("text-bytes", (bytes as i64).into());
        match &self.change {
            Change::Never => None,
            Change::After(text) => {
                set("first-text-bytes", ((FIRST_TEXT_FACTOR * bytes) as i64).into());
                set("first-text", text.value())
            }
            Change::Within(text) => set("then-text", text.value()),
        };
        entry.into()
    }

    /// Its case, named by the whole entry so that a wrong answer can be repeated.
    pub fn case(&self, bytes: usize) -> Case {
        let entry = self.entry(bytes);
        Case { name: entry.to_string(), ..case::parse(&entry).expect("a well-formed entry") }
    }
}
