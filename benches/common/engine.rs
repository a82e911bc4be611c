//! An engine turns a case into a task: a closure that does the timed work and returns its result.

use std::ops::Range;

use super::args::fail;
use super::case::Case;

/// Both limits are raised, so that the largest cases measure searching and not a fallback.
pub const SIZE_LIMIT: usize = 1 << 28;
pub const DFA_SIZE_LIMIT: usize = 1 << 26;

pub type Task<'a> = Box<dyn FnMut() -> usize + 'a>;

#[derive(Clone, Copy)]
pub struct Engine {
    pub name: &'static str,
    /// Does all that is not timed. `None` if the engine lacks the job or refuses the pattern.
    pub prepare: for<'a> fn(&'a Case) -> Option<Task<'a>>,
}

/// The jobs, written once for the crates that have the `regex` crate's API. `$compile` turns a
/// pattern into that crate's `Regex`, if it accepts it.
macro_rules! drop_in {
    ($krate:ident, $compile:expr) => {{
        use std::hint::black_box;

        use $crate::common::case::{Case, Job};
        use $crate::common::engine::{DFA_SIZE_LIMIT, Engine, SIZE_LIMIT, Task, task};

        fn find(re: &$krate::Regex, text: &str) -> usize {
            re.find_iter(black_box(text)).map(|found| 1 + found.len()).sum()
        }

        fn find_at(re: &$krate::Regex, text: &str) -> usize {
            let (mut sum, mut at) = (0, Some(0));
            while let Some(found) = at.and_then(|at| re.find_at(text, at)) {
                sum += 1 + found.len();
                at = $crate::common::engine::resume(text, found.range());
            }
            sum
        }

        fn weigh(caps: $krate::Captures<'_>) -> usize {
            caps.iter().flatten().map(|group| 1 + group.len()).sum()
        }

        fn run(job: &Job, re: &$krate::Regex, text: &str, lines: &[&str]) -> usize {
            match job {
                Job::Find | Job::Compile | Job::Set => find(re, text),
                Job::FindAt => find_at(re, text),
                Job::Captures => re.captures_iter(text).map(weigh).sum(),
                Job::Lines => lines.iter().filter(|line| re.is_match(line)).count(),
                Job::LineCaptures => lines.iter().filter_map(|l| re.captures(l)).map(weigh).sum(),
                Job::Replace(with) => black_box(re.replace_all(text, with)).len(),
            }
        }

        fn run_set(set: &$krate::RegexSet, lines: &[&str]) -> usize {
            lines.iter().map(|line| set.matches(line).iter().count()).sum()
        }

        fn prepare(case: &Case) -> Option<Task<'_>> {
            let compile: fn(&str) -> Option<$krate::Regex> = $compile;
            let (text, lines) = (case.text.as_str(), Vec::from_iter(case.text.lines()));
            let first = case.first_text.as_ref().map(|text| (text, Vec::from_iter(text.lines())));
            if case.job == Job::Set {
                let mut builder = $krate::RegexSetBuilder::new(case.pattern.lines());
                let set = builder.size_limit(SIZE_LIMIT).dfa_size_limit(DFA_SIZE_LIMIT).build();
                let set = set.ok()?;
                black_box(first.map(|(_, lines)| run_set(&set, &lines)));
                return task(move || run_set(&set, &lines));
            }
            let re = compile(&case.pattern)?;
            if case.job == Job::Compile {
                return task(move || {
                    compile(black_box(&case.pattern)).map_or(0, |re| find(&re, text))
                });
            }
            black_box(first.map(|(text, lines)| run(&case.job, &re, text, &lines)));
            task(move || run(&case.job, &re, text, &lines))
        }

        Engine { name: stringify!($krate), prepare }
    }};
    ($krate:ident) => {
        drop_in!($krate, |pattern| {
            let mut builder = $krate::RegexBuilder::new(pattern);
            builder.size_limit(SIZE_LIMIT).dfa_size_limit(DFA_SIZE_LIMIT).build().ok()
        })
    };
}
#[allow(unused_imports, reason = "only the look-around benchmark makes an engine of its own")]
pub(crate) use drop_in;

pub const REGEX: Engine = drop_in!(regex);
pub const NERODE: Engine = drop_in!(nerode);

/// Where the search after the match at `found` starts: at its end, or a character on if it is
/// empty.
pub fn resume(text: &str, found: Range<usize>) -> Option<usize> {
    match found.is_empty() {
        true => text[found.end..].chars().next().map(|c| found.end + c.len_utf8()),
        false => Some(found.end),
    }
}

pub fn task<'a>(work: impl FnMut() -> usize + 'a) -> Option<Task<'a>> {
    Some(Box::new(work))
}

/// The tasks of `regex` and of nerode, in that order. Stops the run unless they agree.
pub fn both(case: &Case) -> [Task<'_>; 2] {
    let mut tasks = [REGEX, NERODE].map(|engine| {
        (engine.prepare)(case)
            .unwrap_or_else(|| fail(format!("{}: {} refuses the pattern", case.name, engine.name)))
    });
    check(case, &mut tasks);
    tasks
}

/// The result of both tasks. Stops the run if they differ. Check again after timing: by then a
/// search may have moved to another table.
pub fn check(case: &Case, [theirs, ours]: &mut [Task<'_>; 2]) -> usize {
    let (theirs, ours) = (theirs(), ours());
    if theirs != ours {
        fail(format!("{}: regex gives {theirs}, but nerode gives {ours}", case.name));
    }
    ours
}
