//! `fancy-regex`, which backtracks around the parts that it can hand to the `regex` crate.

use std::hint::black_box;

use fancy_regex::{Captures, RegexBuilder};

use crate::common::case::{Case, Job};
use crate::common::engine::{DFA_SIZE_LIMIT, Engine, SIZE_LIMIT, Task, task};

pub const ENGINE: Engine = Engine { name: "fancy-regex", prepare };

fn weigh(caps: Captures<'_, str>) -> usize {
    caps.iter().flatten().map(|group| 1 + group.range().len()).sum()
}

/// An error, such as a full stack, cuts a sum short, and so gives another result.
fn prepare(case: &Case) -> Option<Task<'_>> {
    let (text, lines) = (case.text.as_str(), Vec::from_iter(case.text.lines()));
    let mut builder = RegexBuilder::new(&case.pattern);
    builder.delegate_size_limit(SIZE_LIMIT).delegate_dfa_size_limit(DFA_SIZE_LIMIT);
    let re = builder.backtrack_limit(usize::MAX).build().ok()?;
    match case.job {
        Job::Find => task(move || {
            let matches = re.find_iter(black_box(text)).map_while(Result::ok);
            matches.map(|found| 1 + found.range().len()).sum()
        }),
        Job::Captures => {
            task(move || re.captures_iter(text).map_while(Result::ok).map(weigh).sum())
        }
        Job::Lines => {
            task(move || lines.iter().filter(|&&l| re.is_match(l).unwrap_or(false)).count())
        }
        Job::LineCaptures => {
            task(move || lines.iter().filter_map(|&line| re.captures(line).ok()?).map(weigh).sum())
        }
        _ => None,
    }
}
