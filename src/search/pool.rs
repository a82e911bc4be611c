//! Lends scratch to searches. It holds as many values as searches have been under way at once,
//! however many threads have searched.
//!
//! Nobody ever waits: a value that is on loan is passed over.

use std::cell::Cell;
use std::sync::{Mutex, MutexGuard, OnceLock, TryLockError};

thread_local! {
    /// The place in a pool at which this thread last found a value free. Starting there keeps busy
    /// threads apart. It has no destructor, so a thread can use it while it ends.
    static LAST_FREE: Cell<usize> = const { Cell::new(0) };
}

/// A value that is on loan until this is dropped.
pub type Loan<'a, T> = MutexGuard<'a, T>;

/// A list of values that only grows.
#[derive(Debug, Default)]
pub struct Pool<T> {
    first: OnceLock<Box<Node<T>>>,
}

#[derive(Debug, Default)]
struct Node<T> {
    value: Apart<Mutex<T>>,
    next: OnceLock<Box<Node<T>>>,
}

/// Has its own lines of the processor's cache, as other threads read what lies beside it.
#[derive(Debug, Default)]
#[repr(align(64))]
struct Apart<T>(T);

impl<T: Default> Pool<T> {
    /// A value that no other search is using.
    #[inline]
    pub fn lend(&self) -> Loan<'_, T> {
        let usual = self.nodes().take(LAST_FREE.get() + 1).last();
        usual.and_then(Node::lend).unwrap_or_else(|| self.lend_any())
    }

    #[cold]
    fn lend_any(&self) -> Loan<'_, T> {
        let (mut link, mut place) = (&self.first, 0);
        loop {
            let node = link.get_or_init(Box::default);
            if let Some(loan) = node.lend() {
                LAST_FREE.set(place);
                return loan;
            }
            (link, place) = (&node.next, place + 1);
        }
    }

    #[inline]
    fn nodes(&self) -> impl Iterator<Item = &Node<T>> {
        std::iter::successors(self.first.get(), |node| node.next.get()).map(|node| &**node)
    }
}

impl<T: Default> Node<T> {
    #[inline]
    fn lend(&self) -> Option<Loan<'_, T>> {
        match self.value.0.try_lock() {
            Ok(loan) => Some(loan),
            Err(TryLockError::WouldBlock) => None,
            // Only a bug can panic during a loan, as no caller's code runs then.
            Err(TryLockError::Poisoned(poisoned)) => {
                let mut loan = poisoned.into_inner();
                *loan = T::default();
                self.value.0.clear_poison();
                Some(loan)
            }
        }
    }
}
