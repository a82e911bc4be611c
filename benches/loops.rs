//! Times the table loop by itself: the unanchored plan is forced, so that no prefilter skips text,
//! against the dense DFA of `regex-automata`. The patterns seldom match, so the loop is all the
//! work.

mod common;

use std::hint::black_box;

use common::args::{Args, fail};
use common::engine::Task;
use common::report::{mean, table, times};
use common::{texts, timing};
use nerode::internals::{Shortcut, Tier, Tuning};

const USAGE: &str = "\
cargo bench --bench loops -- [OPTION...] [small] [large] [english] [russian]

  --quick       rougher times
  --seconds S   time each pattern on each text for about this long (default 0.5)";

/// A small table has at most 16 states, over classes of characters, when it searches.
const SIZES: [(&str, &[&str]); 2] = [
    (
        "small",
        &["[a-z]+[0-9]{3}[A-Z]{4}", "[a-zа-я]+ [0-9]{2}:", r"\w+=\d+;", "[a-zа-я]{8}[0-9]{6}"],
    ),
    (
        "large",
        &[
            "[a-zа-я]{20}[0-9]{10}",
            "(?:there|which|would|about|could|это|когда|только|почему)[0-9]",
            "[aeiouаеиоу].{5}[0-9]{3}",
            "[a-qа-п][^u-z]{9}[0-9]{2}",
        ],
    ),
];

/// Each kind of text, with its file in the shared folder. Without that folder it is generated.
const TEXTS: [(&str, &str); 2] = [("english", "subtitles-en.txt"), ("russian", "subtitles-ru.txt")];

fn main() {
    let mut args = Args::new(USAGE);
    let usual = if args.flag("--quick") || !args.timed { 0.08 } else { 0.5 };
    let budget = args.seconds("--seconds", usual);
    let (sizes, kinds) = (args.choose(SIZES, |size| size.0), args.choose(TEXTS, |text| text.0));
    args.finish();

    let (mut rows, mut means) = (Vec::new(), Vec::new());
    for (kind, file) in kinds {
        let text = texts::named(file).or_else(|| texts::named(kind)).expect("a known kind");
        for &(size, patterns) in &sizes {
            let mut ratios = Vec::new();
            for &pattern in patterns {
                let mut tasks = [dense(pattern, &text), forced(pattern, &text)];
                let seconds = timing::best(&mut tasks, budget);
                let [theirs, ours] = tasks.map(|mut task| task());
                if theirs != ours {
                    fail(format!(
                        "{pattern}: the dense DFA gives {theirs}, but nerode gives {ours}"
                    ));
                }
                let speed =
                    |engine: usize| format!("{:.0}", text.len() as f64 / seconds[engine] / 1e6);
                let (ratio, pattern) = (seconds[0] / seconds[1], pattern.replace('|', r"\|"));
                rows.push(vec![
                    pattern,
                    size.into(),
                    kind.into(),
                    speed(0),
                    speed(1),
                    times(ratio),
                ]);
                ratios.push(ratio);
            }
            means.extend(mean(ratios).map(|mean| vec![size.into(), kind.into(), times(mean)]));
        }
    }
    let header = ["pattern", "table", "text", "dense DFA, MB/s", "nerode, MB/s", "ratio"];
    println!("{}\n{}", table(&header, rows), table(&["tables", "text", "mean"], means));
}

fn dense<'a>(pattern: &str, text: &'a str) -> Task<'a> {
    let re = regex_automata::dfa::regex::Regex::new(pattern).expect("a valid pattern");
    Box::new(move || re.find_iter(black_box(text)).map(|found| 1 + found.len()).sum())
}

fn forced<'a>(pattern: &str, text: &'a str) -> Task<'a> {
    let (tier, shortcut) = (Some(Tier::Minimal), Some(Shortcut::Unanchored));
    let tuning = Tuning { tier, shortcut, eager: true, ..Tuning::default() };
    let re = nerode::RegexBuilder::new(pattern).tuning(tuning).build().expect("a valid pattern");
    Box::new(move || re.find_iter(black_box(text)).map(|found| 1 + found.len()).sum())
}
