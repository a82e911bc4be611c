//! Measures the heap that a regex holds after it has been compiled and has searched, over the real
//! patterns, as a share of what the `regex` crate holds. Both run with their default limits.
//!
//! Whatever a search leaves behind counts, also in tables that all patterns share.

mod common;

use std::hint::black_box;

use common::args::Args;
use common::report::{PERCENTILES, percentiles, table};
use common::texts;

const USAGE: &str = "\
cargo bench --bench heap -- [OPTION...]

  --patterns N   how many real patterns to measure (default: all)
  --bytes N      how much of each of three texts to search (default 20000)";

/// The bytes that are still allocated after `work`, while its result lives.
fn held<T>(work: impl FnOnce() -> T) -> f64 {
    let mut kept = None;
    allocation_counter::measure(|| kept = Some(work())).bytes_current as f64
}

/// What a crate holds after compiling, after finding all matches, and after finding their groups.
macro_rules! stages {
    ($krate:ident, $pattern:expr, $text:expr) => {{
        let mut re = None;
        let compiled = held(|| re = $krate::Regex::new($pattern).ok());
        let re = re.expect("a pattern that the regex crate accepts");
        let found = compiled + held(|| black_box(re.find_iter($text).count()));
        [
            compiled,
            found,
            found + held(|| black_box(re.captures_iter($text).map(|c| c.len()).max())),
        ]
    }};
}

fn main() {
    let mut args = Args::new(USAGE);
    let count = args.value("--patterns").unwrap_or(if args.timed { usize::MAX } else { 5 }).max(1);
    let bytes = args.value("--bytes").unwrap_or(20_000);
    if !args.filter().allows("heap") {
        return;
    }
    let (Some(patterns), Some(shared)) = (common::real_patterns(count), common::shared()) else {
        return;
    };
    let text = ["sherlock.txt", "user-agents.txt", "subtitles-ru.txt"]
        .map(|name| texts::gather(&shared.join("bench/text").join(name), bytes))
        .join("\n");
    let theirs: Vec<_> = patterns.iter().map(|pattern| stages!(regex, pattern, &text)).collect();
    let ours: Vec<_> = patterns.iter().map(|pattern| stages!(nerode, pattern, &text)).collect();

    let row = |(stage, title): (usize, &str)| {
        let mean = |sizes: &[[f64; 3]]| {
            (sizes.iter().map(|size| size[stage].ln()).sum::<f64>() / sizes.len() as f64).exp()
        };
        let sizes = [&theirs, &ours].map(|sizes| format!("{:.1} KiB", mean(sizes) / 1024.0));
        let shares = ours.iter().zip(&theirs).map(|(ours, theirs)| ours[stage] / theirs[stage]);
        let shares = [mean(&ours) / mean(&theirs)].into_iter().chain(percentiles(shares.collect()));
        [title.to_owned()]
            .into_iter()
            .chain(sizes)
            .chain(shares.map(|s| format!("{s:.3}")))
            .collect()
    };
    let rows = ["compiling", "find_iter", "captures_iter"].into_iter().enumerate().map(row);
    let header = [&["held after", "regex", "nerode", "share"], &PERCENTILES[..]].concat();
    println!("{}", table(&header, rows));
    println!("Geometric means over {} patterns, on {} bytes of text.", patterns.len(), text.len());
}
