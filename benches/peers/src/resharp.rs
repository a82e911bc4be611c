//! resharp with full Unicode. It prefers the longest match, so some cases give another result.

use std::hint::black_box;

use resharp::{Regex, RegexOptions, UnicodeMode};

use crate::common::case::{Case, Job};
use crate::common::engine::{Engine, Task, task};

pub const ENGINE: Engine = Engine { name: "resharp", prepare };

fn compile(pattern: &str) -> Option<Regex> {
    let options = RegexOptions::default().unicode(UnicodeMode::Full).multiline(false);
    Regex::with_options(pattern, options).ok()
}

/// An error, such as a full table, gives 0, and so drops the case.
fn find(re: &Regex, text: &str) -> usize {
    let matches = re.find_all(black_box(text.as_bytes())).unwrap_or_default();
    matches.iter().map(|found| 1 + found.end - found.start).sum()
}

fn prepare(case: &Case) -> Option<Task<'_>> {
    if !matches!(case.job, Job::Find | Job::Lines | Job::Compile) {
        return None;
    }
    let lines: Vec<_> = case.text.lines().map(str::as_bytes).collect();
    let re = compile(&case.pattern)?;
    match case.job {
        Job::Lines => {
            task(move || lines.iter().filter(|l| re.is_match(l).unwrap_or(false)).count())
        }
        Job::Compile => task(move || compile(&case.pattern).map_or(0, |re| find(&re, &case.text))),
        _ => task(move || find(&re, &case.text)),
    }
}
