//! Times each stage of the pipeline on its own, from pattern text to a scan over the minimal table.
//!
//! `cargo bench --bench stages -- hopcroft` runs one stage, and `-- email` one pattern.

mod common;

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, Throughput};
use nerode::RegexBuilder;
use nerode::internals::{
    Alphabet, Budget, Config, Decoder, Mode, Nfa, Shortcut, Subsets, Syntax, SyntaxOptions, Table,
    Tier, Tuning, Unit,
};

/// A large Unicode class, a long count, many branches, and a DFA of a few thousand states.
const PATTERNS: [(&str, &str); 4] = [
    ("email", r"[\w.+-]+@[\w.-]+\.[\w.-]+"),
    ("counted", r"\b\p{L}{2,50}\b"),
    ("choice", r"(?i)harbour|lighthouse|island|market|bridge|остров|маяк|(?:week|holi)days?"),
    ("window", r"[a-z]*a[a-z]{10}"),
];

const UNLIMITED: Budget = Budget { memory: usize::MAX, work: usize::MAX };
const TEXT_BYTES: usize = 50_000;

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(20)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(400))
        .nresamples(5000)
        .configure_from_args();
    let text = ["english", "russian"].map(|kind| common::texts::generate(kind, TEXT_BYTES));
    let text: String = text.into_iter().flatten().collect();
    for (name, pattern) in PATTERNS {
        compiling(&mut criterion, name, pattern);
        scanning(&mut criterion, name, pattern, &text);
    }
}

fn compiling(criterion: &mut Criterion, name: &str, pattern: &str) {
    // Times a stage, and hands what it makes to the next.
    macro_rules! stage {
        ($stage:literal, $work:expr) => {{
            criterion.bench_function(&format!("{name}/{}", $stage), |timer| timer.iter(|| $work));
            $work
        }};
    }
    let options = SyntaxOptions::default();
    let syntax = stage!("parse", Syntax::parse(&[black_box(pattern)], &options).expect("valid"));
    let alphabet = stage!("alphabet", Alphabet::new(&syntax, Unit::Char));
    let nfa = stage!("thompson", Nfa::new(&syntax, &alphabet, usize::MAX).expect("no limit"));
    stage!("reverse", nfa.reverse());
    let dfa = stage!("subsets", Subsets::language(&nfa, &alphabet, UNLIMITED).expect("no limit"));
    stage!("hopcroft", dfa.minimise());
    let start = nfa.unanchored();
    let config = Config { nfa: &nfa, alphabet: &alphabet, start, mode: Mode::First, utf8: true };
    stage!("nfa-to-table", Table::minimal(config, UNLIMITED).expect("no limit"));
}

/// Decoding alone, each tier with no filter in front of it, and then the engine's own plan.
fn scanning(criterion: &mut Criterion, name: &str, pattern: &str, text: &str) {
    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Bytes(text.len() as u64));

    let syntax = Syntax::parse(&[pattern], &SyntaxOptions::default()).expect("valid");
    let decoder = Decoder::new(Alphabet::new(&syntax, Unit::Char));
    group.bench_function("decode", |timer| {
        timer.iter(|| {
            let mut at = 0;
            while at < text.len() {
                at += black_box(decoder.after(text.as_bytes(), at)).1;
            }
        });
    });

    let unfiltered = Tuning { shortcut: Some(Shortcut::Unanchored), ..Tuning::default() };
    let tunings = [
        ("scan-minimal", Tuning { tier: Some(Tier::Minimal), ..unfiltered }),
        ("scan-lazy", Tuning { tier: Some(Tier::Lazy), ..unfiltered }),
        ("scan-nfa", Tuning { tier: Some(Tier::Nfa), ..unfiltered }),
        ("scan-planned", Tuning::default()),
    ];
    for (stage, tuning) in tunings {
        let re = RegexBuilder::new(pattern).tuning(tuning).build().expect("valid");
        group.bench_function(stage, |timer| timer.iter(|| re.find_iter(black_box(text)).count()));
    }
}
