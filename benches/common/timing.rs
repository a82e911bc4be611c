//! Quick timing: tasks go in, each one's best time for a run comes out, in seconds.
//!
//! The tasks take turns, so that a slow spell of the machine falls on all of them.

use std::hint::black_box;
use std::time::{Duration, Instant};

use super::engine::Task;

/// One disturbed sample must not decide, however slow the task.
const MIN_ROUNDS: usize = 3;
/// Fast tasks are sampled about this often, after a warm-up of three samples' length.
const ROUNDS: u32 = 16;

/// Times the tasks for about `budget` in all.
pub fn best(tasks: &mut [Task<'_>], budget: Duration) -> Vec<f64> {
    let sample = budget / (ROUNDS + 3) / tasks.len() as u32;
    let batches: Vec<u64> = tasks.iter_mut().map(|task| warm_up(task, 3 * sample) / 3).collect();
    let mut best = vec![f64::INFINITY; tasks.len()];
    let (start, mut rounds) = (Instant::now(), 0);
    while rounds < MIN_ROUNDS || start.elapsed() < sample * ROUNDS * tasks.len() as u32 {
        for ((task, batch), best) in tasks.iter_mut().zip(&batches).zip(&mut best) {
            let runs = (*batch).max(1);
            *best = best.min(time(task, runs).as_secs_f64() / runs as f64);
        }
        rounds += 1;
    }
    best
}

/// Runs the task for `duration`, and at least once. Returns how often it ran.
pub fn warm_up(task: &mut Task<'_>, duration: Duration) -> u64 {
    let (start, mut runs) = (Instant::now(), 0);
    while runs == 0 || start.elapsed() < duration {
        // Growing batches keep the clock's own cost from counting against a tiny task.
        let batch = 1 + runs / 8;
        time(task, batch);
        runs += batch;
    }
    runs
}

pub fn time(task: &mut Task<'_>, runs: u64) -> Duration {
    let start = Instant::now();
    for _ in 0..runs {
        black_box(task());
    }
    start.elapsed()
}
