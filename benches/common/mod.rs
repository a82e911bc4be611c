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

/// Up to `count` patterns from real use that `regex` accepts, always the same ones. Without the
/// shared folder this says so and gives `None`.
pub fn real_patterns(count: usize) -> Option<Vec<String>> {
    let Some(shared) = shared() else {
        println!("skipped: NERODE_SHARED does not name the folder with the real patterns");
        return None;
    };
    let pattern = |line| {
        let record: serde_json::Value = serde_json::from_str(line).expect("one object a line");
        record["pattern"].as_str().expect("a pattern").to_owned()
    };
    let mut all: Vec<_> =
        read(&shared.join("cases/real-patterns.jsonl")).lines().map(pattern).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut all);
    Some(all.into_iter().filter(|p| regex::Regex::new(p).is_ok()).take(count).collect())
}
