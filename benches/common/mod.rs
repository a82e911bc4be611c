//! What the benchmarks share: cases, engines, texts, timing and reports.

#![allow(dead_code, reason = "each benchmark uses a part")]

pub mod args;
pub mod case;
pub mod chart;
pub mod engine;
pub mod report;
pub mod texts;
pub mod timing;

use std::fs;
use std::path::{Path, PathBuf};

/// The folder of shared cases and texts, if `NERODE_SHARED` names one.
pub fn shared() -> Option<PathBuf> {
    std::env::var_os("NERODE_SHARED").filter(|path| !path.is_empty()).map(PathBuf::from)
}

pub fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|e| args::fail(format!("{}: {e}", path.display())))
}

/// The longest start of `text` that has at most `bytes` bytes.
pub fn cut(text: &str, bytes: usize) -> &str {
    (0..=bytes.min(text.len())).rev().find_map(|end| text.get(..end)).unwrap_or_default()
}

/// Up to `count` of the patterns in `real-patterns.jsonl`, as [`sample_patterns`] takes them.
pub fn real_patterns(count: usize) -> Option<Vec<String>> {
    sample_patterns(&["real-patterns"], count, 1)
}

/// Up to `count` patterns that `regex` accepts from these shared files, always the same ones for a
/// seed. A pattern's flags are put before it. Without the shared folder this says so and gives
/// `None`.
pub fn sample_patterns(files: &[&str], count: usize, seed: u64) -> Option<Vec<String>> {
    let Some(shared) = shared() else {
        println!("skipped: NERODE_SHARED does not name the folder with the real patterns");
        return None;
    };
    let pattern = |line| {
        let record: serde_json::Value = serde_json::from_str(line).expect("one object a line");
        let pattern = record["pattern"].as_str().expect("a pattern");
        let flags = record["flags"].as_str().unwrap_or_default();
        match flags.matches(['i', 'm', 's', 'x']).collect::<String>() {
            flags if flags.is_empty() => pattern.to_owned(),
            flags => format!("(?{flags}){pattern}"),
        }
    };
    let records: String =
        files.iter().map(|file| read(&shared.join(format!("cases/{file}.jsonl")))).collect();
    let mut all: Vec<_> = records.lines().map(pattern).collect();
    fastrand::Rng::with_seed(seed).shuffle(&mut all);
    Some(all.into_iter().filter(|p| regex::Regex::new(p).is_ok()).take(count).collect())
}
