//! Random patterns on texts made from them.

use fastrand::Rng;

use crate::compare::{Comparison, Options};
use crate::generate::{self, Texts, pick};
use crate::{rounds, some_tunings};

/// Compares each pattern on a text of each length, and checks that the test is not idle.
fn compare(
    rounds: impl Iterator<Item = Rng>,
    lengths: &[usize],
    make: fn(&mut Rng, Options) -> String,
) {
    let (mut tried, mut matched) = (0, 0);
    for mut rng in rounds {
        let options = generate::options(&mut rng);
        let pattern = make(&mut rng, options);
        tried += 1;
        let Some(comparison) = Comparison::new(&pattern, options, &some_tunings(tried)) else {
            continue;
        };
        let texts = Texts::new(&pattern, options);
        let mut matches = comparison.check(&texts.example(&mut rng), [0]);
        for &length in lengths {
            let text = texts.mixture(&mut rng, length);
            matches += comparison.check(&text, [0, rng.usize(..=text.len())]);
        }
        matched += usize::from(matches > 0);
    }
    assert!(2 * matched > tried, "only {matched} of {tried} patterns matched anything");
}

fn any_pattern(rng: &mut Rng, options: Options) -> String {
    let size = rng.usize(1..14);
    generate::pattern(rng, size, options)
}

#[test]
fn any_pattern_on_short_texts() {
    compare(rounds(1, 1200), &[0, 1, 3, 6, 12, 40], any_pattern);
}

#[test]
fn shaped_patterns_on_texts_around_the_vector_widths() {
    compare(rounds(2, 500), &[4, 15, 31, 63, 127, 400], generate::shaped_pattern);
}

#[test]
fn long_texts_that_move_a_search_between_tiers() {
    compare(rounds(3, 12), &[3000, 30_000, 20], any_pattern);
    compare(rounds(4, 12), &[3000, 30_000, 20], generate::shaped_pattern);
}

#[test]
fn sets() {
    let mut matched = 0;
    for (turn, mut rng) in rounds(5, 120).enumerate() {
        // Off, it would have most of the larger sets refused.
        let options = Options { unicode: true, ..generate::options(&mut rng) };
        let make = pick(&mut rng, &[any_pattern, generate::shaped_pattern]);
        let count = pick(&mut rng, &[0, 1, 2, 2, 3, 3, 5, 12]);
        let patterns: Vec<String> = (0..count).map(|_| make(&mut rng, options)).collect();
        let Some(set) = Comparison::of_set(&patterns, options, &some_tunings(turn)) else {
            continue;
        };
        let texts = Texts::new(&patterns.join("|"), options);
        for length in [0, 2, 8, 30, 200] {
            let text = texts.mixture(&mut rng, length);
            matched += set.check_set(&text, 0) + set.check_set(&text, rng.usize(..=text.len()));
        }
    }
    assert!(matched > 400, "only {matched} matches");
}

#[test]
fn a_set_of_thousands() {
    let pattern = |i| match i % 3 {
        0 => format!("key{i}=[0-9]+"),
        1 => format!("^/v{i}/[a-z]+$"),
        _ => format!(r"(?i)x{i}\.(?:png|gif)"),
    };
    let patterns: Vec<String> = (0..3000).map(pattern).collect();
    let set = Comparison::of_set(&patterns, Options::STR, &[Default::default()]).expect("valid");
    for mut rng in rounds(6, 40) {
        let texts = Texts::new(&patterns[rng.usize(..patterns.len())], Options::STR);
        assert!(set.check_set(&texts.example(&mut rng), 0) > 0);
        set.check_set(&texts.mixture(&mut rng, 60), 0);
    }
}
