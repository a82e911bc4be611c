//! Counts the symbols that searches read, so that tests can hold them to linear time.
//!
//! Only builds with debug assertions count. In others the totals stay 0.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

thread_local! {
    static IN_THREAD: Cell<usize> = const { Cell::new(0) };
}

static IN_PROCESS: AtomicUsize = AtomicUsize::new(0);

/// Notes that a loop has passed over `bytes` of text.
#[inline(always)]
pub fn read(bytes: usize) {
    if cfg!(debug_assertions) {
        IN_THREAD.set(IN_THREAD.get().wrapping_add(bytes));
        IN_PROCESS.fetch_add(bytes, Relaxed);
    }
}

/// What this thread's searches have read so far, in bytes.
pub fn symbols_read() -> usize {
    IN_THREAD.get()
}

/// The same for all threads together.
pub fn symbols_read_by_all() -> usize {
    IN_PROCESS.load(Relaxed)
}
