//! Hunts for cliffs: searches among generated patterns, texts and calls for the lowest ratio to the
//! `regex` crate, and prints the worst as a file that the benchmark `cases` can run.
//!
//! The worst candidate of each call and kind of text is kept, so that one cliff does not hide the
//! others. Each trial is a new candidate, or a small change to a kept one.

mod candidate;
#[path = "../common/mod.rs"]
mod common;
mod pattern;

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use candidate::{Candidate, Choices, JOBS, LONG_TEXT};
use common::args::{Args, fail};
use common::engine::Task;
use common::report::{duration, percentiles, times};
use common::{engine, timing};
use fastrand::Rng;

const USAGE: &str = "\
cargo bench --bench hunt -- [OPTION...] [CALL...]

  CALL          find, find-at, captures, lines, line-captures, compile
  --quick       hunt for 20 seconds
  --seconds S   hunt for this long (default 300)
  --seed N      start elsewhere (default 1)
  --worst N     how many to list (default 20)
  --save FILE   also write the list there, for `cargo bench --bench cases -- --file FILE`";

/// A candidate is first run on this many bytes. Only if both engines are done within `SLOW` does it
/// get `LONG_TEXT`, so that a quadratic search cannot hold up the hunt.
const SHORT_TEXT: usize = 4_000;
const SLOW: Duration = Duration::from_micros(400);

/// Below this many seconds for a whole text, a ratio compares the cost of one call, not a search.
const LEAST_TIME: f64 = 1e-6;

/// A trial is timed roughly. One that would be kept is timed again, and the list a third time,
/// since a search for the lowest ratio would otherwise find the moments when the machine was busy.
const TRIAL: Duration = Duration::from_micros(500);
const CONFIRMATION: Duration = Duration::from_millis(6);
const LISTING: Duration = Duration::from_millis(40);

struct Finding {
    candidate: Candidate,
    bytes: usize,
    ratio: f64,
    seconds: f64,
}

fn main() {
    let mut args = Args::new(USAGE);
    let usual = if args.flag("--quick") { 20.0 } else { 300.0 };
    let limit = args.seconds("--seconds", if args.timed { usual } else { 0.5 });
    let (seed, count) = (args.value("--seed").unwrap_or(1), args.value("--worst").unwrap_or(20));
    let save: Option<PathBuf> = args.value("--save");
    let choices = Choices::new(args.choose(JOBS, |job| job), seed);
    args.finish();

    let (kept, fresh) = hunt(&choices, &mut Rng::with_seed(seed), limit);
    let mut worst: Vec<_> =
        kept.iter().filter_map(|old| measure(&old.candidate, old.bytes, LISTING)).collect();
    worst.sort_by(|a, b| a.ratio.total_cmp(&b.ratio));
    let list = listing(&worst[..count.min(worst.len())]);
    print!("{list}");
    if !fresh.is_empty() {
        let (count, [_, fifth, _, median, ..]) = (fresh.len(), percentiles(fresh).map(times));
        println!(
            "# Of {count} new candidates, the median was {median} and the 5th percentile {fifth}."
        );
    }
    if let Some(path) = save {
        fs::write(&path, list).unwrap_or_else(|error| fail(format!("{}: {error}", path.display())));
    }
}

/// The worst finding of each niche, and the ratios of the candidates that were not derived from
/// one.
fn hunt(choices: &Choices, rng: &mut Rng, limit: Duration) -> (Vec<Finding>, Vec<f64>) {
    let (start, mut kept, mut fresh) = (Instant::now(), BTreeMap::<_, Finding>::new(), Vec::new());
    while start.elapsed() < limit {
        let parent = rng.choice(kept.values()).filter(|_| rng.bool());
        let candidate = match parent {
            Some(parent) => parent.candidate.mutate(rng, choices),
            None => Candidate::new(rng, choices),
        };
        let Some(trial) = length_for(&candidate).and_then(|n| measure(&candidate, n, TRIAL)) else {
            continue;
        };
        fresh.extend(parent.is_none().then_some(trial.ratio));
        let record = kept.get(&candidate.niche()).map_or(f64::INFINITY, |old| old.ratio);
        if trial.ratio < record
            && let Some(finding) = measure(&candidate, trial.bytes, CONFIRMATION)
            && finding.ratio < record
        {
            kept.insert(candidate.niche(), finding);
        }
    }
    (kept.into_values().collect(), fresh)
}

/// How much text the candidate can be given. `None` if the `regex` crate refuses its pattern.
fn length_for(candidate: &Candidate) -> Option<usize> {
    let mut case = candidate.case(SHORT_TEXT);
    case.text += common::cut(&case.first_text.take().unwrap_or_default(), SHORT_TEXT);
    let mut theirs = (engine::REGEX.prepare)(&case)?;
    let mut ours = (engine::NERODE.prepare)(&case)
        .unwrap_or_else(|| fail(format!("{}: nerode refuses the pattern", case.name)));
    // The first run fills the tables.
    let is_fast = |task: &mut Task<'_>| (0..2).any(|_| timing::time(task, 1) < SLOW);
    Some(if is_fast(&mut theirs) && is_fast(&mut ours) { LONG_TEXT } else { SHORT_TEXT })
}

fn measure(candidate: &Candidate, bytes: usize, budget: Duration) -> Option<Finding> {
    let case = candidate.case(bytes);
    let mut tasks = engine::both(&case);
    let seconds = timing::best(&mut tasks, budget);
    engine::check(&case, &mut tasks);
    let (ratio, seconds) = (seconds[0] / seconds[1], seconds[1]);
    (seconds >= LEAST_TIME).then_some(Finding {
        candidate: candidate.clone(),
        bytes,
        ratio,
        seconds,
    })
}

fn listing(findings: &[Finding]) -> String {
    let entry = |Finding { candidate, bytes, ratio, seconds }: &Finding| {
        format!("  # {ratio:.3}×, {}\n  {},\n", duration(*seconds), candidate.entry(*bytes))
    };
    format!("case = [\n{}]\n", findings.iter().map(entry).collect::<String>())
}
