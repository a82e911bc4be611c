//! Measures `Lexer` against a lexer that `logos` generates at compile time from the same rules.
//! Both give every token, white space too, with its rule and its span.

mod common;

use std::path::Path;
use std::time::Duration;

use common::args::Args;
use common::engine::Task;
use common::report::{duration, table, times};
use common::{texts, timing};
use logos::Logos;

const USAGE: &str = "\
cargo bench --bench lexer -- [PART...]

  PART   run only the cases whose names hold it";

/// A rule set: its patterns, and the digest of a text's tokens by `logos`.
struct Rules {
    patterns: &'static [&'static str],
    logos: fn(&str) -> usize,
}

/// Each rule has a priority for `logos`, which falls down the list as ours does.
macro_rules! rules {
    ($($name:ident $priority:tt $pattern:tt)+) => {{
        #[derive(Logos, Clone, Copy)]
        enum Token {
            $(#[regex($pattern, priority = $priority, allow_greedy = true)] $name,)+
        }
        let logos = |text: &str| {
            let tokens = Token::lexer(text).spanned();
            tokens.fold(0, |sum, (token, span)| digest(sum, token.expect("a token") as usize, span))
        };
        Rules { patterns: &[$($pattern),+], logos }
    }};
}

#[inline(always)]
fn digest(sum: usize, rule: usize, span: std::ops::Range<usize>) -> usize {
    sum.wrapping_add((rule + span.start) ^ span.end)
}

fn rust() -> Rules {
    rules! {
        Keyword 12 "as|break|const|continue|crate|else|enum|fn|for|if|impl|in|let|loop|match|mod|move|mut|pub|ref|return|self|static|struct|super|trait|type|use|where|while"
        Boolean 11 "true|false"
        Name 10 "[A-Za-z_][A-Za-z0-9_]*"
        Number 9 r"[0-9][0-9A-Za-z_]*(?:\.[0-9]+)?"
        Text 8 r#""(?:[^"\\]|\\(?s:.))*""#
        Character 7 r"'(?:[^'\\]|\\[^']+|\\')'"
        Lifetime 6 "'[a-z_]+"
        Comment 5 r"//[^\n]*"
        Operator 4 r"::|->|=>|&&|\|\||<<|>>|\.\.=?|[-+*/%^&|<>=!]=?"
        Bracket 3 r"[(){}\[\]]"
        Space 2 r"[ \t\r\n]+"
        Other 1 "(?s:.)"
    }
}

fn json() -> Rules {
    rules! {
        Word 6 "true|false|null"
        Number 5 r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?"
        Text 4 r#""(?:[^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#
        Bracket 3 r"[{}\[\]]"
        Separator 2 "[:,]"
        Space 1 r"[ \t\r\n]+"
    }
}

fn prose() -> Rules {
    rules! {
        Word 4 r"\p{Alphabetic}+"
        Number 3 "[0-9]+"
        Space 2 r"\s+"
        Other 1 "(?s:.)"
    }
}

/// Records made from the lines of a log, as an indented document.
fn json_text(log: &str) -> String {
    let record = |(index, line): (usize, &str)| {
        let words: Vec<_> = line.split(' ').take(1 + index % 5).collect();
        serde_json::json!({
            "id": index,
            "ratio": line.len() as f64 / 7.0,
            "seen": line.len().is_multiple_of(2),
            "tags": words,
            "source": { "line": line, "parent": null },
        })
    };
    let records: Vec<_> = log.lines().enumerate().map(record).collect();
    serde_json::to_string_pretty(&records).expect("plain values")
}

fn main() {
    let args = Args::new(USAGE);
    let (bytes, millis) = if args.timed { (1 << 20, 1500) } else { (1 << 14, 0) };
    let filter = args.filter();
    let generate = |kind| texts::generate(kind, bytes).expect("a kind of text");
    let source = texts::gather(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), bytes);
    let cases = [
        ("Rust source", rust(), source),
        ("JSON", json(), json_text(&generate("log"))),
        ("English words", prose(), generate("english")),
        ("Russian words", prose(), generate("russian")),
    ];
    let rows = cases.iter().filter(|case| filter.allows(case.0)).map(|(name, rules, text)| {
        let build = || nerode::Lexer::new(rules.patterns).expect("valid rules");
        let lexer = build();
        let ours = || {
            let tokens = lexer.tokens(text).map(|token| token.expect("a token"));
            tokens.fold(0, |sum, (rule, found)| digest(sum, rule, found.range()))
        };
        assert_eq!(ours(), (rules.logos)(text), "{name}: the tokens differ");
        let mut tasks: [Task<'_>; 3] = [
            Box::new(|| (rules.logos)(text)),
            Box::new(ours),
            Box::new(|| build().patterns().len()),
        ];
        let best = timing::best(&mut tasks, Duration::from_millis(millis));
        let rate = |seconds: f64| format!("{:.0}", text.len() as f64 / seconds / 1e6);
        vec![
            name.to_string(),
            rate(best[0]),
            rate(best[1]),
            times(best[0] / best[1]),
            duration(best[2]),
        ]
    });
    let header = ["text", "logos, MB/s", "nerode, MB/s", "ratio", "building ours"];
    println!("{}", table(&header, rows.collect::<Vec<_>>()));
}
