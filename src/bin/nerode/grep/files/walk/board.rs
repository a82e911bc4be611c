//! Jobs go in, and each comes out to every thread that has none, until it is taken down.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

/// Jobs that several threads can work at together.
pub struct Board<T> {
    state: Mutex<State<T>>,
    change: Condvar,
}

struct State<T> {
    /// The oldest first, as it is likely to be the largest.
    jobs: Vec<Arc<T>>,
    /// The threads that may yet post a job, and those that wait for one.
    busy: usize,
    waiting: usize,
}

/// One thread's place at the board. The thread counts as busy unless it waits for a job.
pub struct Seat<'a, T>(&'a Board<T>);

impl<T> Board<T> {
    pub fn new() -> Self {
        let state = State { jobs: Vec::new(), busy: 0, waiting: 0 };
        Board { state: Mutex::new(state), change: Condvar::new() }
    }

    pub fn seat(&self) -> Seat<'_, T> {
        self.lock().busy += 1;
        Seat(self)
    }

    fn lock(&self) -> MutexGuard<'_, State<T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<T> Seat<'_, T> {
    /// Each thread that comes for a job wakes the next, so waking one is enough.
    pub fn post(&self, job: &Arc<T>) {
        let mut state = self.0.lock();
        state.jobs.push(Arc::clone(job));
        self.wake_one(state);
    }

    pub fn take_down(&self, job: &Arc<T>) {
        self.0.lock().jobs.retain(|other| !Arc::ptr_eq(other, job));
    }

    /// Waits for a job to help with. There is none once no thread is busy.
    pub fn next(&self) -> Option<Arc<T>> {
        let mut state = self.0.lock();
        (state.busy, state.waiting) = (state.busy - 1, state.waiting + 1);
        let woken = self.0.change.wait_while(state, |s| s.jobs.is_empty() && s.busy > 0);
        let mut state = woken.unwrap_or_else(PoisonError::into_inner);
        (state.busy, state.waiting) = (state.busy + 1, state.waiting - 1);
        let job = state.jobs.first().cloned()?;
        self.wake_one(state);
        Some(job)
    }

    fn wake_one(&self, state: MutexGuard<'_, State<T>>) {
        let is_awaited = state.waiting > 0;
        drop(state);
        if is_awaited {
            self.0.change.notify_one();
        }
    }
}

/// A thread that leaves, even by a panic, keeps no other waiting.
impl<T> Drop for Seat<'_, T> {
    fn drop(&mut self) {
        let mut state = self.0.lock();
        state.busy -= 1;
        self.wake_one(state);
    }
}
