//! PCRE2 with its JIT, in UTF mode and with Unicode classes.

use std::hint::black_box;

use pcre2::bytes::{CaptureLocations, Regex, RegexBuilder};

use crate::common::case::{Case, Job};
use crate::common::engine::{Engine, Task, task};

pub const ENGINE: Engine = Engine { name: "PCRE2-JIT", prepare };

/// The default of 32 KiB is too little for a repeated group over a long line.
const JIT_STACK: usize = 16 << 20;

fn compile(pattern: &str) -> Option<Regex> {
    let mut builder = RegexBuilder::new();
    builder.utf(true).ucp(true).jit(true).max_jit_stack_size(Some(JIT_STACK)).build(pattern).ok()
}

/// An error, such as too much backtracking, cuts the sum short, and so drops the case.
fn find(re: &Regex, text: &[u8]) -> usize {
    let matches = re.find_iter(black_box(text)).map_while(Result::ok);
    matches.map(|found| 1 + found.as_bytes().len()).sum()
}

/// The weight of the groups of the first match from `at`, and where to go on. `locations` is used
/// again, as it holds a JIT stack that would cost more to make than the search does.
fn weigh(
    re: &Regex,
    locations: &mut CaptureLocations,
    text: &[u8],
    at: usize,
) -> Option<(usize, usize)> {
    let found = re.captures_read_at(locations, text, at).ok()??;
    let groups = (0..locations.len()).filter_map(|index| locations.get(index));
    Some((groups.map(|(start, end)| 1 + end - start).sum(), found.end().max(found.start() + 1)))
}

fn prepare(case: &Case) -> Option<Task<'_>> {
    let text = case.text.as_bytes();
    let lines: Vec<_> = case.text.lines().map(str::as_bytes).collect();
    let re = compile(&case.pattern)?;
    let mut locations = re.capture_locations();
    match case.job {
        Job::Find => task(move || find(&re, text)),
        Job::Captures => task(move || {
            let (mut sum, mut at) = (0, 0);
            while at <= text.len()
                && let Some((weight, next)) = weigh(&re, &mut locations, text, at)
            {
                (sum, at) = (sum + weight, next);
            }
            sum
        }),
        Job::Lines => {
            task(move || lines.iter().filter(|l| re.is_match(l).unwrap_or(false)).count())
        }
        Job::LineCaptures => task(move || {
            lines.iter().filter_map(|l| Some(weigh(&re, &mut locations, l, 0)?.0)).sum()
        }),
        Job::Compile => task(move || compile(&case.pattern).map_or(0, |re| find(&re, text))),
        Job::Set | Job::Replace(_) => None,
    }
}
