//! Times every case on nerode and on the `regex` crate, checks that they agree, and prints ratios.

#[path = "../common/mod.rs"]
mod common;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use common::args::{Args, fail};
use common::case::{self, Case};
use common::engine::{self, NERODE, REGEX, Task};
use common::report::{self, Outcome, duration, times};
use common::{chart, timing};
use criterion::{Criterion, SamplingMode, Throughput};

const USAGE: &str = "\
cargo bench --bench cases -- [OPTION...] [PART-OF-NAME...]

  --file FILE    run this file of cases, or a shared one such as `cliffs` (default: cases)
  --quick        only the interleaved runs that give the ratios, without criterion
  --seconds S    time each case for about this long (default 1.4, or 0.1 with --quick)
  --report DIR   also write cases.md and cases.svg there
  --profile      only run nerode, for a profiler to watch";

/// The fewest that criterion takes. With many cases, more would make a run too long to repeat.
const SAMPLES: usize = 10;

fn main() {
    let mut args = Args::new(USAGE);
    let (timed, quick, profile) = (args.timed, args.flag("--quick"), args.flag("--profile"));
    let budget = args.seconds("--seconds", if quick { 0.1 } else { 1.4 });
    let file: Option<String> = args.value("--file");
    let folder: Option<PathBuf> = args.value("--report");
    let filter = args.filter();

    let mut outcomes = Vec::new();
    let cases = file.map_or_else(case::load, |file| case::load_file(&file));
    for case in cases.iter().filter(|case| filter.allows(&case.name)) {
        if profile {
            let mut task = (NERODE.prepare)(case).unwrap_or_else(|| fail("pattern refused"));
            println!("{}: {} runs", case.name, timing::warm_up(&mut task, budget));
            continue;
        }
        let mut tasks = engine::both(case);
        if !timed {
            println!("{}: the engines agree", case.name);
            continue;
        }
        if !quick {
            by_criterion(case, &mut tasks, budget / 2);
        }
        // Criterion times one engine after the other, so a busy neighbour would skew the ratio.
        let seconds = timing::best(&mut tasks, if quick { budget } else { budget / 2 });
        engine::check(case, &mut tasks);
        let outcome = Outcome { name: case.name.clone(), peer: seconds[0], nerode: seconds[1] };
        if quick {
            let (theirs, ours) = (duration(outcome.peer), duration(outcome.nerode));
            let ratio = times(outcome.ratio());
            println!("{:28} regex {theirs:>10}  nerode {ours:>10} {ratio:>9}", case.name);
        }
        outcomes.push(outcome);
    }

    if !outcomes.is_empty() {
        println!("\n{}", if quick { report::summary } else { report::markdown }(&outcomes));
        if let Some(folder) = folder {
            save(&folder, &outcomes)
                .unwrap_or_else(|error| fail(format!("{}: {error}", folder.display())));
        }
    }
}

/// Has criterion time each task, and compare it with the last run.
fn by_criterion(case: &Case, tasks: &mut [Task<'_>; 2], budget: Duration) {
    let mut criterion = Criterion::default()
        .sample_size(SAMPLES)
        .warm_up_time(budget / 8)
        .measurement_time(budget * 3 / 8)
        .nresamples(5000);
    let mut group = criterion.benchmark_group(&case.name);
    group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Bytes(case.text.len() as u64));
    for (task, name) in tasks.iter_mut().zip([REGEX.name, NERODE.name]) {
        group.bench_function(name, |bencher| bencher.iter_custom(|runs| timing::time(task, runs)));
    }
}

fn save(folder: &Path, outcomes: &[Outcome]) -> std::io::Result<()> {
    fs::create_dir_all(folder)?;
    fs::write(folder.join("cases.md"), report::markdown(outcomes))?;
    fs::write(folder.join("cases.svg"), chart::svg(outcomes))
}
