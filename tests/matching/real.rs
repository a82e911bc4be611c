//! Patterns from real use, on real text and on text made to match them.

use nerode::internals::Tuning;

use crate::compare::{Comparison, Options};
use crate::generate::{Texts, pick};
use crate::{rounds, shared_cases, shared_file};

/// The patterns are dealt to this many tests, which can run side by side.
const HANDS: usize = 2;

fn compare(hand: usize) {
    let files = ["sherlock.txt", "subtitles-ru.txt", "user-agents.txt", "service.log"];
    let files: Vec<_> =
        files.iter().flat_map(|f| shared_file(&format!("bench/text/{f}"))).collect();
    let files: Vec<Vec<&str>> = files.iter().map(|file| file.lines().collect()).collect();
    let cases = shared_cases("real-patterns.jsonl");
    let tunings = Tuning::all();

    for mut rng in rounds(7 + hand as u64, 1) {
        let (mut tried, mut matched) = (0, 0);
        for case in cases.iter().skip(hand).step_by(HANDS) {
            let pattern = case["pattern"].as_str().expect("a pattern");
            let tunings = [Default::default(), pick(&mut rng, &tunings)];
            let Some(comparison) = Comparison::new(pattern, Options::STR, &tunings) else {
                continue;
            };
            let texts = Texts::new(pattern, Options::STR);
            let matches: usize =
                (0..3).map(|_| comparison.check(&texts.example(&mut rng), [0])).sum();
            comparison.check(&texts.mixture(&mut rng, 200), [0]);
            for lines in rng.choose_multiple(&files, 2) {
                let lines = &lines[rng.usize(..lines.len() - 3)..][..3];
                comparison.check(lines[0].as_bytes(), [0]);
                comparison.check(lines.join("\n").as_bytes(), []);
            }
            (tried, matched) = (tried + 1, matched + usize::from(matches > 0));
        }
        assert!(10 * matched >= 9 * tried, "only {matched} of {tried} patterns matched an example");
    }
}

#[test]
fn even_patterns() {
    compare(0);
}

#[test]
fn odd_patterns() {
    compare(1);
}
