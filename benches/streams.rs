//! Measures a search of 64 KiB chunks against the same search of the whole text in memory, and the
//! heap that a stream of 2 GB takes.
//!
//! A reader also copies each chunk, which a search in memory does not. So it is also compared with
//! that search plus the time to read the text and do nothing.

mod common;

use std::hint::black_box;
use std::io::{self, Read};
use std::time::Duration;

use common::args::Args;
use common::engine::Task;
use common::report::{mean, table, times};
use common::{texts, timing};
use nerode::bytes::Regex;

const USAGE: &str = "\
cargo bench --bench streams -- [OPTION...] [PART...]

  PART           run only the cases whose names hold it: speed/PATTERN or memory/PATTERN
  --bytes N      the length of each text for speed (default 16000000)";

const CHUNK: usize = 64 << 10;
const LONG_STREAM: u64 = 2_000_000_000;

/// Sparse and dense matches, with and without a literal, short and running over chunks.
const SPEED: &[(&str, &str)] = &[
    ("english", "lighthouse"),
    ("english", "zeppelin"),
    ("english", "(?i)harbour|captain|island"),
    ("english", r"\w+"),
    ("english", r"\b\w{12,}\b"),
    ("english", r"\w+ing\b"),
    ("english", "(?s)extraordinary.*?1894"),
    ("english", "(?s)zeppelin.*?1894"),
    ("english", "(?s)1894.*?1894 1894"),
    ("russian", r"\w+ие\b"),
    ("log", "ERROR.*"),
    ("log", r"(?m)^.*\bERROR\b.*$"),
    ("log", r"\d{1,3}(?:\.\d{1,3}){3}"),
    ("html", "<[^>]*>"),
    ("html", "\"[^\"]*\""),
    ("dna", "[cgt]gggtaaa|tttaccc[acg]"),
];
/// This one is never decided, so the stream must keep the whole text. It is not in the mean.
const NEVER_DECIDED: (&str, &str) = ("dna", "(?s)a.*?#");
const MEMORY: &[&str] = &["ERROR.*", "(?s)ERROR.*?INFO"];

fn main() {
    let mut args = Args::new(USAGE);
    let (timed, bytes) = (args.timed, args.value("--bytes"));
    let bytes = bytes.unwrap_or(if timed { 16_000_000 } else { 3 * CHUNK });
    let budget = Duration::from_millis(if timed { 600 } else { 0 });
    let filter = args.filter();

    let (mut rows, mut ratios, mut text) = (Vec::new(), Vec::new(), ("", String::new()));
    let cases = SPEED.iter().chain([&NEVER_DECIDED]);
    for &(kind, pattern) in cases.filter(|case| filter.allows(&format!("speed/{}", case.1))) {
        if text.0 != kind {
            text = (kind, texts::generate(kind, bytes).expect("a kind of text"));
        }
        let [memory, pushed, read, copied] = speed(pattern, text.1.as_bytes(), budget);
        let figures = [memory / pushed, memory / read, (memory + copied) / read];
        let rate = format!("{:.0}", text.1.len() as f64 / memory / 1e6);
        let name = [format!("`{}`", pattern.replace('|', r"\|")), kind.to_owned(), rate];
        rows.push(name.into_iter().chain(figures.map(times)).collect());
        ratios.extend(((kind, pattern) != NEVER_DECIDED).then_some(figures));
    }
    if !ratios.is_empty() {
        let means = (0..3).filter_map(|column| mean(ratios.iter().map(|row| row[column])));
        rows.insert(
            ratios.len(),
            ["geometric mean", "", ""]
                .map(String::from)
                .into_iter()
                .chain(means.map(times))
                .collect(),
        );
    }
    if !rows.is_empty() {
        let header = ["pattern", "text", "in memory, MB/s", "pushed", "read", "read, less copying"];
        println!("{}", table(&header, rows));
    }

    for pattern in MEMORY.iter().filter(|pattern| filter.allows(&format!("memory/{pattern}"))) {
        let long = if timed { LONG_STREAM } else { LONG_STREAM / 1000 };
        for length in [long / 100, long] {
            let (count, peak) = heap(pattern, length);
            println!("{pattern}: {count} matches in {length} bytes, peak heap {} KiB", peak >> 10);
        }
    }
}

/// The seconds for a search in memory, for pushing, for reading, and for reading with no search.
fn speed(pattern: &str, text: &[u8], budget: Duration) -> [f64; 4] {
    let regex = Regex::new(pattern).expect("a valid pattern");
    // Each uses both ends of each span, so that none can get by with counting.
    let add = |sum: usize, span: io::Result<std::ops::Range<u64>>| {
        let span = span.expect("no match is that long");
        sum.wrapping_add((span.start ^ span.end) as usize)
    };
    let push = || {
        let mut stream = regex.stream();
        let sum = text.chunks(CHUNK).fold(0, |sum, chunk| stream.push(chunk).fold(sum, add));
        stream.finish().fold(sum, add)
    };
    let copy = || {
        let (mut reader, mut buffer) = (text, vec![0; CHUNK]);
        let reads = std::iter::repeat_with(|| reader.read(black_box(&mut buffer)).unwrap_or(0));
        reads.take_while(|&length| length > 0).count()
    };
    let mut tasks: [Task<'_>; 4] = [
        Box::new(|| regex.find_iter(text).fold(0, |sum, m| sum.wrapping_add(m.start() ^ m.end()))),
        Box::new(push),
        Box::new(|| regex.find_reader(text).fold(0, add)),
        Box::new(copy),
    ];
    let sums: Vec<usize> = tasks[..3].iter_mut().map(|task| task()).collect();
    assert!(sums.iter().all(|&sum| sum == sums[0]), "{pattern}: the spans differ");
    timing::best(&mut tasks, budget).try_into().expect("a time for each task")
}

/// The matches in `length` bytes of a log, and the most heap that finding them takes.
fn heap(pattern: &str, length: u64) -> (usize, u64) {
    struct Cycle<'t>(&'t [u8], &'t [u8]);

    impl Read for Cycle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            if self.0.is_empty() {
                self.0 = self.1;
            }
            self.0.read(buffer)
        }
    }

    let (log, mut count) = (texts::generate("log", 1 << 20).expect("a kind of text"), 0);
    let used = allocation_counter::measure(|| {
        let regex = Regex::new(pattern).expect("a valid pattern");
        count = regex.find_reader(Cycle(&[], log.as_bytes()).take(length)).flatten().count();
    });
    (count, used.bytes_max)
}
