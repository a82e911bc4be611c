//! Hyperscan in block mode. It reports every end of a match and no start, so only its time compares.

use std::hint::black_box;

use hyperscan::PatternFlags;
use hyperscan::prelude::*;

use crate::common::case::{Case, Job};
use crate::common::engine::{Engine, Task, task};

pub const ENGINE: Engine = Engine { name: "Hyperscan", prepare };

fn prepare(case: &Case) -> Option<Task<'_>> {
    if case.job != Job::Find {
        return None;
    }
    let pattern =
        Pattern::with_flags(&case.pattern, PatternFlags::UTF8 | PatternFlags::UCP).ok()?;
    let database: BlockDatabase = pattern.build().ok()?;
    let scratch = database.alloc_scratch().ok()?;
    task(move || {
        let mut ends = 0;
        let count = |_, _, _, _| {
            ends += 1;
            Matching::Continue
        };
        database.scan(black_box(&case.text), &scratch, count).expect("a scan that nothing stops");
        ends
    })
}
