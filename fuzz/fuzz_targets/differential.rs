//! Matches, groups and sets equal the `regex` crate's, for `str` and for `bytes`.
//!
//! Each input runs on the default plan and on a few forced tiers and shortcuts. Its text is searched
//! as given, and again amid text made from the pattern: enough for the vector loops, and now and
//! then for a lazy table to be replaced by the minimal one, or to thrash, and for the plan to change.

#![no_main]

use fastrand::Rng;
use libfuzzer_sys::fuzz_target;
use nerode::internals::Tuning;
use nerode_fuzz::Input;
use nerode_fuzz::compare::Comparison;
use nerode_fuzz::generate::{Texts, pick};

const FORCED_TUNINGS: usize = 4;
const LENGTHS: [usize; 16] =
    [8, 40_000, 16, 16, 33, 33, 70, 70, 70, 140, 140, 300, 300, 700, 2500, 10_000];
/// The slowest tier takes a step for each byte of text and each part of the pattern, so a long
/// pattern gets less text.
const MAX_STEPS: usize = 400_000;

fuzz_target!(|data: &[u8]| {
    let Some(Input { mut rng, options, pattern, text }) = Input::read(data) else { return };
    let mut tunings = rng.choose_multiple(Tuning::all(), FORCED_TUNINGS);
    tunings.push(Tuning::default());

    let texts = |rng: &mut Rng| {
        let (texts, length) = (Texts::new(&pattern, options), pick(rng, &LENGTHS));
        let mut long = texts.mixture(rng, length);
        long.truncate(MAX_STEPS / (1 + pattern.len()));
        let middle = rng.usize(..=long.len());
        long.splice(middle..middle, text.iter().copied());
        [text.to_vec(), long].map(|text| texts.legal(text))
    };

    if rng.u8(..6) == 0 {
        let patterns: Vec<_> = pattern.split('|').map(String::from).collect();
        let Some(set) = Comparison::of_set(&patterns, options, &tunings) else { return };
        for text in texts(&mut rng) {
            set.check_set(&text, 0);
            set.check_set(&text, rng.usize(..=text.len()));
        }
    } else if let Some(re) = Comparison::new(&pattern, options, &tunings) {
        for text in texts(&mut rng) {
            re.check(&text, [0, rng.usize(..=text.len())]);
        }
    }
});
