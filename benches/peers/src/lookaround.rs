//! Times patterns that the `regex` crate refuses, against the faster of PCRE2's JIT and
//! `fancy-regex`.
//!
//! PCRE2's result is the right one. `fancy-regex` is left out of a case in which it gives another.
//! If nerode does, or refuses the pattern, the run goes on and fails at its end.

#[path = "../../common/mod.rs"]
mod common;
mod fancy;
mod pcre2;

use std::process::ExitCode;
use std::time::Duration;

use common::args::{Args, fail};
use common::case::{self, Case};
use common::engine::{Engine, drop_in};
use common::report::{self, Outcome, duration, times};
use common::timing;

const USAGE: &str = "\
cargo bench --manifest-path benches/peers/Cargo.toml --no-default-features --features lookaround \\
    --bench lookaround -- [OPTION...] [PART-OF-NAME...]

  --file FILE   run this file of cases (default: the shared lookaround.toml)
  --quick       rougher times
  --seconds S   time each case for about this long (default 1, or 0.1 with --quick)";

const NERODE: Engine = drop_in!(nerode, |pattern| {
    let mut builder = nerode::RegexBuilder::new(&format!("(*UCP){pattern}"));
    builder.size_limit(SIZE_LIMIT).dfa_size_limit(DFA_SIZE_LIMIT);
    builder.dialect(nerode::Dialect::Pcre).build().ok()
});

fn main() -> ExitCode {
    let mut args = Args::new(USAGE);
    let usual = if args.flag("--quick") { 0.1 } else { 1.0 };
    let budget = args.seconds("--seconds", usual);
    let file = args.value("--file").unwrap_or("lookaround".to_owned());
    let filter = args.filter();

    let (mut outcomes, mut status) = (Vec::new(), ExitCode::SUCCESS);
    println!(
        "{:24} {:>10} {:>11} {:>10} {:>8}",
        "case", "PCRE2-JIT", "fancy-regex", "nerode", "ratio"
    );
    for case in case::load_file(&file).iter().filter(|case| filter.allows(&case.name)) {
        match measure(case, budget) {
            Ok(outcome) => outcomes.push(outcome),
            Err(fault) => {
                println!("{:24} error: {fault}", case.name);
                status = ExitCode::FAILURE;
            }
        }
    }
    println!("\n{}", report::summary(&outcomes));
    status
}

/// Times a case and prints its line.
fn measure(case: &Case, budget: Duration) -> Result<Outcome, String> {
    let mut pcre2 = (pcre2::ENGINE.prepare)(case)
        .unwrap_or_else(|| fail(format!("{}: PCRE2 cannot run the case", case.name)));
    let expected = pcre2();
    let check = |result| match result == expected {
        true => Ok(()),
        false => Err(format!("PCRE2 gives {expected}, but nerode gives {result}")),
    };
    let mut ours = (NERODE.prepare)(case).ok_or("nerode refuses the pattern")?;
    check(ours())?;
    let fancy = (fancy::ENGINE.prepare)(case);
    let mut tasks = vec![ours, pcre2];
    tasks.extend(fancy.and_then(|mut task| (task() == expected).then_some(task)));

    let seconds = timing::best(&mut tasks, budget);
    check(tasks[0]())?;
    let peer = seconds[1..].iter().copied().fold(f64::INFINITY, f64::min);
    let outcome = Outcome { name: case.name.clone(), peer, nerode: seconds[0] };
    let [ours, pcre2, fancy] =
        [0, 1, 2].map(|i| seconds.get(i).map_or("-".into(), |&s| duration(s)));
    println!("{:24} {pcre2:>10} {fancy:>11} {ours:>10} {:>8}", case.name, times(outcome.ratio()));
    Ok(outcome)
}
