//! PCRE2 with its JIT, in UTF mode and with Unicode classes.
//!
//! It is called through `pcre2_jit_match`, with one block of match data and one JIT stack, so that
//! no call checks the UTF-8 or allocates.

use std::hint::black_box;
use std::ptr::null_mut;

use pcre2_sys::*;

use crate::common::case::{Case, Job};
use crate::common::engine::{Engine, Task, resume, task};

pub const ENGINE: Engine = Engine { name: "PCRE2-JIT", prepare };

/// The default of 32 KiB is too little for a repeated group over a long line.
const JIT_STACK: usize = 16 << 20;

/// A compiled pattern, which owns all four pointers.
struct Regex {
    code: *mut pcre2_code_8,
    data: *mut pcre2_match_data_8,
    context: *mut pcre2_match_context_8,
    stack: *mut pcre2_jit_stack_8,
}

impl Regex {
    fn new(pattern: &str) -> Option<Self> {
        let (options, mut error, mut offset) = (PCRE2_UTF | PCRE2_UCP, 0, 0);
        // SAFETY: the pattern comes with its length, and each pointer is checked before it is used.
        unsafe {
            let (start, length) = (pattern.as_ptr(), pattern.len());
            let code = pcre2_compile_8(start, length, options, &mut error, &mut offset, null_mut());
            if code.is_null() {
                return None;
            }
            let re = Self {
                code,
                data: pcre2_match_data_create_from_pattern_8(code, null_mut()),
                context: pcre2_match_context_create_8(null_mut()),
                stack: pcre2_jit_stack_create_8(JIT_STACK, JIT_STACK, null_mut()),
            };
            assert!(!re.data.is_null() && !re.context.is_null() && !re.stack.is_null());
            pcre2_jit_stack_assign_8(re.context, None, re.stack.cast());
            (pcre2_jit_compile_8(code, PCRE2_JIT_COMPLETE) == 0).then_some(re)
        }
    }

    /// The start and end of each group of the first match from `at`, up to the last that took part.
    /// An error, such as too much backtracking, counts as no match, and so gives another result.
    fn search(&mut self, text: &str, at: usize) -> Option<&[usize]> {
        assert!(text.is_char_boundary(at));
        // SAFETY: the text is UTF-8 and `at` is between its characters. PCRE2 returns how many
        // pairs of offsets it has written, and they stay until the next search, which needs `&mut
        // self`.
        unsafe {
            let Self { code, data, context, .. } = *self;
            let pairs = pcre2_jit_match_8(code, text.as_ptr(), text.len(), at, 0, data, context);
            let offsets = || pcre2_get_ovector_pointer_8(data);
            (pairs > 0).then(|| std::slice::from_raw_parts(offsets(), 2 * pairs as usize))
        }
    }

    /// Sums `weight` over all matches. As in Rust, an empty match may not touch the match before
    /// it.
    fn sum(&mut self, text: &str, weight: impl Fn(&[usize]) -> usize) -> usize {
        let (mut sum, mut at, mut last_end) = (0, Some(0), None);
        while let Some(groups) = at.and_then(|at| self.search(black_box(text), at)) {
            if last_end != Some(groups[1]) {
                sum += weight(groups);
            }
            (at, last_end) = (resume(text, groups[0]..groups[1]), Some(groups[1]));
        }
        sum
    }
}

impl Drop for Regex {
    fn drop(&mut self) {
        // SAFETY: PCRE2 made each pointer, and nothing else frees it.
        unsafe {
            pcre2_match_data_free_8(self.data);
            pcre2_match_context_free_8(self.context);
            pcre2_jit_stack_free_8(self.stack);
            pcre2_code_free_8(self.code);
        }
    }
}

fn weigh_match(groups: &[usize]) -> usize {
    1 + groups[1] - groups[0]
}

/// A group that took no part starts at the greatest offset.
fn weigh_groups(groups: &[usize]) -> usize {
    groups.chunks(2).filter(|group| group[0] != usize::MAX).map(weigh_match).sum()
}

fn prepare(case: &Case) -> Option<Task<'_>> {
    let (text, lines) = (case.text.as_str(), Vec::from_iter(case.text.lines()));
    let mut re = Regex::new(&case.pattern)?;
    match case.job {
        Job::Find => task(move || re.sum(text, weigh_match)),
        Job::Captures => task(move || re.sum(text, weigh_groups)),
        Job::Lines => {
            task(move || lines.iter().filter(|line| re.search(line, 0).is_some()).count())
        }
        Job::LineCaptures => {
            task(move || lines.iter().filter_map(|line| re.search(line, 0).map(weigh_groups)).sum())
        }
        Job::Compile => {
            task(move || Regex::new(&case.pattern).map_or(0, |mut re| re.sum(text, weigh_match)))
        }
        Job::FindAt | Job::Set | Job::Replace(_) => None,
    }
}
