//! Shows how time grows: with ten times the text for the hostile cases, and with more threads that
//! share one regex.

mod common;

use std::hint::black_box;
use std::thread;
use std::time::Duration;

use common::args::Args;
use common::case::{self, Case, Job};
use common::engine::{self, NERODE};
use common::report::{duration, group, table, times};
use common::{texts, timing};

const USAGE: &str = "cargo bench --bench scaling -- [text] [threads]";

/// Each thread searches this much in a run, so that starting it does not count.
const BYTES_FOR_EACH_THREAD: usize = 4_000_000;

/// One call a line, where any shared counter or lock would show.
const THREAD_PATTERNS: [(&str, &str); 3] = [
    ("small table", r"(?i)\b(?:harbour|island)\b"),
    ("huge table", r"[a-m][a-z ]{16}[.?]"),
    ("groups", r"(\w+) (\w+ing)\b"),
];

fn main() {
    let args = Args::new(USAGE);
    let budget = Duration::from_millis(if args.timed { 500 } else { 0 });
    let filter = args.filter();
    if filter.allows("text") {
        let cases = case::load();
        let hostile = cases.iter().filter(|c| group(&c.name) == "hostile" && c.job == Job::Find);
        let header = ["case", "nerode", "on 10× the text", "growth"];
        println!("{}", table(&header, hostile.map(|case| by_text(case, budget))));
    }
    if filter.allows("threads") {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let text = texts::generate("english", BYTES_FOR_EACH_THREAD).expect("a known kind");
        let lines: Vec<&str> = text.lines().collect();
        let rows = THREAD_PATTERNS.map(|(name, pattern)| {
            let [theirs, ours] = by_threads(pattern, &lines, cores, budget);
            vec![name.to_owned(), cores.to_string(), times(ours), times(theirs)]
        });
        println!("{}", table(&["case", "threads", "work done by nerode", "by regex"], rows));
    }
}

fn by_text(case: &Case, budget: Duration) -> Vec<String> {
    // The engines are compared at the usual size only: `regex` is quadratic on some of these.
    let [_, usual] = engine::both(case);
    let tenfold = Case { text: case.text.repeat(10), ..case.clone() };
    let large = (NERODE.prepare)(&tenfold).expect("accepted above");
    let seconds = timing::best(&mut [usual, large], budget);
    let growth = times(seconds[1] / seconds[0]);
    vec![case.name.clone(), duration(seconds[0]), duration(seconds[1]), growth]
}

/// How much more work `threads` threads do than one in the same time, for `regex` and for nerode.
fn by_threads(pattern: &str, lines: &[&str], threads: usize, budget: Duration) -> [f64; 2] {
    let gain = |search: &(dyn Fn(&str) -> bool + Sync)| {
        let mut tasks = [1, threads].map(|threads| -> engine::Task<'_> {
            Box::new(move || {
                thread::scope(|scope| {
                    for _ in 0..threads {
                        scope.spawn(|| black_box(lines.iter().filter(|line| search(line)).count()));
                    }
                });
                threads
            })
        });
        let seconds = timing::best(&mut tasks, budget);
        threads as f64 * seconds[0] / seconds[1]
    };
    let theirs = regex::Regex::new(pattern).expect("a valid pattern");
    let ours = nerode::Regex::new(pattern).expect("a valid pattern");
    [gain(&|line| theirs.captures(line).is_some()), gain(&|line| ours.captures(line).is_some())]
}
