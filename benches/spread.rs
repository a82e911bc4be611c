//! Checks that speed is general: real patterns that nobody tuned for, on real text, in every call.
//!
//! Prints the mean and the 5th percentile of the ratios to the `regex` crate, then the worst
//! ratios.

mod common;

use std::path::PathBuf;
use std::time::Duration;

use common::args::{Args, fail};
use common::case::{Case, Job};
use common::report::{duration, mean, percentiles, table, times};
use common::texts::{REAL_BYTES, REAL_KINDS};
use common::{engine, texts, timing};

const USAGE: &str = "\
cargo bench --bench spread -- [OPTION...] [SET...] [CALL...] [TEXT...]

  SET            real, dialects
  CALL           find, find-at, captures, lines, line-captures, compile
  TEXT           source, html, log, english, russian
  --quick        40 patterns of each set, and rougher times
  --patterns N   how many patterns to sample from each set (default 360)
  --seed N       take another sample (default 1)
  --pattern P    only this pattern
  --text PATH    only this file, or the files under this folder
  --seconds S    time each pattern, call and text for about this long (default 0.004)
  --worst N      how many of the worst patterns to list for each call (default 8)";

const SETS: [(&str, &[&str]); 2] = [
    ("real", &["real-patterns"]),
    ("dialects", &["dialects/javascript", "dialects/python", "dialects/pcre"]),
];

const CALLS: [(&str, Job); 6] = [
    ("find", Job::Find),
    ("find-at", Job::FindAt),
    ("captures", Job::Captures),
    ("lines", Job::Lines),
    ("line-captures", Job::LineCaptures),
    ("compile", Job::Compile),
];

/// One pattern in one call on one text.
struct Sample<'a> {
    pattern: &'a str,
    call: &'a str,
    kind: &'a str,
    /// Whether the call found anything. A pattern that a first byte rejects flatters the mean.
    matches: bool,
    ratio: f64,
    seconds: f64,
}

fn main() {
    let mut args = Args::new(USAGE);
    let quick = args.flag("--quick");
    let usual = if quick { 40 } else { 360 };
    let count = args.value("--patterns").unwrap_or(if args.timed { usual } else { 2 }).max(1);
    let budget = args.seconds("--seconds", if quick { 0.001 } else { 0.004 });
    let (seed, worst) = (args.value("--seed").unwrap_or(1), args.value("--worst").unwrap_or(8));
    let own_pattern: Option<String> = args.value("--pattern");
    let own_text: Option<PathBuf> = args.value("--text");
    let (sets, calls) = (args.choose(SETS, |set| set.0), args.choose(CALLS, |call| call.0));
    let kinds = args.choose(REAL_KINDS, |kind| kind);
    args.finish();

    let sample = |&(name, files)| Some((name, common::sample_patterns(files, count, seed)?));
    let sets = match own_pattern {
        Some(pattern) => vec![("yours", vec![pattern])],
        None => sets.iter().map_while(sample).collect(),
    };
    for (set, patterns) in &sets {
        let texts = load_texts(&kinds, own_text.as_ref());
        let mut samples = Vec::new();
        for pattern in patterns {
            for call in &calls {
                samples.extend(texts.iter().map(|text| measure(pattern, call, text, budget)));
            }
        }
        let by_call = calls.iter().map(|&(call, _)| {
            (call, samples.iter().filter(|sample| sample.call == call).collect::<Vec<_>>())
        });
        let kinds: Vec<_> = texts.iter().map(|&(kind, _)| kind).collect();
        let header = ["call", "mean", "5%", "least", "matching", "their mean", "their 5%"];
        let rows = by_call.clone().map(|(call, samples)| row(call, &samples, &kinds));
        println!("## {set}: {} patterns\n", patterns.len());
        println!("{}", table(&[&header[..], &kinds].concat(), rows));
        by_call.for_each(|(call, samples)| print_worst(call, samples, worst));
    }
}

fn load_texts<'a>(kinds: &[&'a str], own: Option<&PathBuf>) -> Vec<(&'a str, String)> {
    let Some(path) = own else {
        let real = |kind| texts::real(kind).unwrap_or_else(|| fail("NERODE_SHARED is not set"));
        return kinds.iter().map(|&kind| (kind, real(kind))).collect();
    };
    match texts::gather(path, REAL_BYTES) {
        text if text.is_empty() => fail(format!("{}: no UTF-8 text there", path.display())),
        text => vec![("yours", text)],
    }
}

fn measure<'a>(
    pattern: &'a str,
    (call, job): &(&'a str, Job),
    (kind, text): &(&'a str, String),
    budget: Duration,
) -> Sample<'a> {
    let case = Case {
        name: format!("{pattern} in {call} on {kind}"),
        job: job.clone(),
        pattern: pattern.to_owned(),
        text: text.clone(),
        first_text: None,
    };
    let mut tasks = engine::both(&case);
    let seconds = timing::best(&mut tasks, budget);
    let matches = engine::check(&case, &mut tasks) > 0;
    Sample { pattern, call, kind, matches, ratio: seconds[0] / seconds[1], seconds: seconds[1] }
}

/// The figures of one call: over all its samples, over those that match, and the mean on each text.
fn row(call: &str, samples: &[&Sample<'_>], kinds: &[&str]) -> Vec<String> {
    let ratios = |takes: &dyn Fn(&Sample<'_>) -> bool| -> Vec<f64> {
        samples.iter().filter(|sample| takes(sample)).map(|sample| sample.ratio).collect()
    };
    let average = |ratios: &[f64]| mean(ratios.iter().copied()).map(times).unwrap_or_default();
    let percentile = |ratios: &[f64], index: usize| match ratios {
        [] => String::new(),
        _ => times(percentiles(ratios.to_vec())[index]),
    };
    let (all, matching) = (ratios(&|_| true), ratios(&|sample| sample.matches));
    let mut row = vec![call.to_owned(), average(&all), percentile(&all, 1), percentile(&all, 0)];
    row.push(format!("{}%", 100 * matching.len() / all.len()));
    row.extend([average(&matching), percentile(&matching, 1)]);
    row.extend(kinds.iter().map(|&kind| average(&ratios(&|sample| sample.kind == kind))));
    row
}

/// Lists the patterns with the lowest ratios, each on its worst text and with nerode's time.
fn print_worst(call: &str, mut samples: Vec<&Sample<'_>>, count: usize) {
    samples.sort_by(|a, b| a.ratio.total_cmp(&b.ratio));
    let mut seen = std::collections::HashSet::new();
    samples.retain(|sample| seen.len() < count && seen.insert(sample.pattern));
    if samples.is_empty() {
        return;
    }
    println!("The worst in {call}:\n");
    for Sample { pattern, kind, matches, ratio, seconds, .. } in samples {
        let (time, found) = (duration(*seconds), if *matches { "matches" } else { "" });
        println!("    {ratio:.2}×  {kind:7} {time:>9} {found:7}  {}", pattern.replace('\n', r"\n"));
    }
    println!();
}
