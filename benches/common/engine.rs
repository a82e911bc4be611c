//! An engine turns a case into a task: a closure that does the timed work and returns its result.

use std::hint::black_box;

use super::args::fail;
use super::case::{Case, Job};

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

/// The jobs, written once for both crates that have the `regex` crate's API.
macro_rules! drop_in {
    ($krate:ident) => {{
        fn compile(pattern: &str) -> Option<$krate::Regex> {
            let mut builder = $krate::RegexBuilder::new(pattern);
            builder.size_limit(SIZE_LIMIT).dfa_size_limit(DFA_SIZE_LIMIT).build().ok()
        }

        fn find(re: &$krate::Regex, text: &str) -> usize {
            re.find_iter(black_box(text)).map(|found| 1 + found.len()).sum()
        }

        fn weigh(caps: $krate::Captures<'_>) -> usize {
            caps.iter().flatten().map(|group| 1 + group.len()).sum()
        }

        fn prepare(case: &Case) -> Option<Task<'_>> {
            let (text, lines) = (case.text.as_str(), case.text.lines().collect::<Vec<_>>());
            if case.job == Job::Set {
                let mut builder = $krate::RegexSetBuilder::new(case.pattern.lines());
                let set = builder.size_limit(SIZE_LIMIT).dfa_size_limit(DFA_SIZE_LIMIT).build();
                let set = set.ok()?;
                return task(move || lines.iter().map(|l| set.matches(l).iter().count()).sum());
            }
            let re = compile(&case.pattern)?;
            match &case.job {
                Job::Find => task(move || find(&re, text)),
                Job::Captures => task(move || re.captures_iter(text).map(weigh).sum()),
                Job::Lines => task(move || lines.iter().filter(|line| re.is_match(line)).count()),
                Job::LineCaptures => {
                    task(move || lines.iter().filter_map(|line| re.captures(line)).map(weigh).sum())
                }
                Job::Replace(with) => task(move || black_box(re.replace_all(text, with)).len()),
                Job::Compile => {
                    task(move || compile(black_box(&case.pattern)).map_or(0, |re| find(&re, text)))
                }
                Job::Set => None,
            }
        }

        Engine { name: stringify!($krate), prepare }
    }};
}

pub const REGEX: Engine = drop_in!(regex);
pub const NERODE: Engine = drop_in!(nerode);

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

/// Stops the run unless both tasks give one result. Check again after timing: by then a search may
/// have moved to another table.
pub fn check(case: &Case, [theirs, ours]: &mut [Task<'_>; 2]) {
    let (theirs, ours) = (theirs(), ours());
    if theirs != ours {
        fail(format!("{}: regex gives {theirs}, but nerode gives {ours}", case.name));
    }
}
