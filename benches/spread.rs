//! Checks that speed is general: real patterns that nobody tuned for, over several kinds of text.
//!
//! Prints the spread of the ratios to the `regex` crate, then the slowest twentieth of the patterns.

mod common;

use std::path::{Path, PathBuf};
use std::time::Duration;

use common::args::{Args, fail};
use common::case::{Case, Job};
use common::report::{PERCENTILES, duration, mean, percentiles, table, times};
use common::{cut, engine, texts, timing};

const USAGE: &str = "\
cargo bench --bench spread -- [OPTION...] [find] [lines] [captures] [compile]

  --patterns N   how many real patterns to sample (default 200)
  --text PATH    also search this file, or the files under this folder";

/// Long enough that the loop counts and not the call, and short enough for hundreds of patterns.
const TEXT_BYTES: usize = 100_000;
/// As in the compile cases: a little text, so that work put off until a search counts.
const COMPILE_TEXT_BYTES: usize = 2000;
/// For one pattern on one text. Single ratios are rough, but there are thousands.
const BUDGET: Duration = Duration::from_millis(4);

const JOBS: [(&str, Job); 4] = [
    ("find", Job::Find),
    ("lines", Job::Lines),
    ("captures", Job::Captures),
    ("compile", Job::Compile),
];

/// One pattern on one kind of text.
struct Sample<'a> {
    kind: &'a str,
    ratio: f64,
    seconds: f64,
}

fn main() {
    let mut args = Args::new(USAGE);
    let count = args.value("--patterns").unwrap_or(if args.timed { 200 } else { 2 }).max(1);
    let own: Option<PathBuf> = args.value("--text");
    let filter = args.filter();
    let (Some(patterns), Some(shared)) = (common::real_patterns(count), common::shared()) else {
        return;
    };
    let texts = load_texts(&shared.join("bench/text"), own.as_deref());

    for (name, job) in JOBS.iter().filter(|(name, _)| filter.allows(name)) {
        let texts = if *job == Job::Compile { &texts[..1] } else { &texts[..] };
        let samples: Vec<Vec<Sample<'_>>> = patterns
            .iter()
            .map(|pattern| texts.iter().map(|text| measure(job, pattern, text)).collect())
            .collect();
        println!("## {name}: {} patterns\n\n{}", patterns.len(), spread(&samples));
        print_slowest(&patterns, &samples);
    }
}

fn load_texts(shared: &Path, own: Option<&Path>) -> Vec<(&'static str, String)> {
    let gather = |path: &Path| match texts::gather(path, TEXT_BYTES) {
        text if text.is_empty() => fail(format!("{}: no UTF-8 text there", path.display())),
        text => text,
    };
    let generate = |kind| texts::generate(kind, TEXT_BYTES).expect("a known kind");
    let mut texts = vec![
        ("English", gather(&shared.join("sherlock.txt"))),
        ("Russian", gather(&shared.join("subtitles-ru.txt"))),
        ("user agents", gather(&shared.join("user-agents.txt"))),
        ("source code", gather(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"))),
        ("HTML", generate("html")),
        ("log", generate("log")),
    ];
    texts.extend(own.map(|path| ("yours", gather(path))));
    texts
}

fn measure<'a>(job: &Job, pattern: &str, (kind, text): &(&'a str, String)) -> Sample<'a> {
    let text = if *job == Job::Compile { cut(text, COMPILE_TEXT_BYTES) } else { text };
    let name = format!("{pattern} on {kind}");
    let case = Case { name, job: job.clone(), pattern: pattern.to_owned(), text: text.to_owned() };
    let mut tasks = engine::both(&case);
    let seconds = timing::best(&mut tasks, BUDGET);
    engine::check(&case, &mut tasks);
    Sample { kind, ratio: seconds[0] / seconds[1], seconds: seconds[1] }
}

fn spread(samples: &[Vec<Sample<'_>>]) -> String {
    let row = |title: &str, ratios: Vec<f64>| {
        let figures = mean(ratios.iter().copied()).into_iter().chain(percentiles(ratios));
        [title.to_owned()].into_iter().chain(figures.map(times)).collect()
    };
    let by_kind = samples[0].iter().enumerate().map(|(index, first)| {
        row(first.kind, samples.iter().map(|on_texts| on_texts[index].ratio).collect())
    });
    let all = row("all", samples.iter().flatten().map(|sample| sample.ratio).collect());
    table(&[&["text", "mean"], &PERCENTILES[..]].concat(), by_kind.chain([all]))
}

fn print_slowest(patterns: &[String], samples: &[Vec<Sample<'_>>]) {
    let overall = |on_texts: &[Sample<'_>]| mean(on_texts.iter().map(|s| s.ratio)).unwrap_or(1.0);
    let mut ranked: Vec<_> = samples.iter().zip(patterns).collect();
    ranked.sort_by(|a, b| overall(a.0).total_cmp(&overall(b.0)));
    println!("The slowest twentieth: the mean, the worst text with nerode's time, the pattern.\n");
    for (on_texts, pattern) in &ranked[..ranked.len().div_ceil(20)] {
        let worst = on_texts.iter().min_by(|a, b| a.ratio.total_cmp(&b.ratio)).expect("a text");
        let (overall, ratio, time) = (overall(on_texts), worst.ratio, duration(worst.seconds));
        println!("    {overall:.2}×  {ratio:.2}× {:11} {time:>9}  {pattern}", worst.kind);
    }
    println!();
}
