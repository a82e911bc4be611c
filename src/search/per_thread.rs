//! A value for each thread that asks, which a thread can do without while it is ending.

use std::cell::{Cell, RefMut};
use std::ops::{Deref, DerefMut};

use thread_local::ThreadLocal;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    New,
    Running,
    /// `ThreadLocal` has taken the thread's number back, or is about to, and would panic if asked.
    Ending,
}

struct Herald;

impl Drop for Herald {
    fn drop(&mut self) {
        PHASE.set(Phase::Ending);
    }
}

thread_local! {
    static PHASE: Cell<Phase> = const { Cell::new(Phase::New) };
    static HERALD: Herald = const { Herald };
}

/// The values.
#[derive(Debug, Default)]
pub struct PerThread<T: Send>(ThreadLocal<T>);

impl<T: Send + Default> PerThread<T> {
    /// This thread's value. There may be none in the destructor of a `thread_local!`.
    #[inline(always)]
    pub fn get(&self) -> Option<&T> {
        match PHASE.get() {
            Phase::Running => Some(self.0.get_or_default()),
            Phase::New => Some(self.first_in_thread()),
            Phase::Ending => None,
        }
    }

    #[cold]
    fn first_in_thread(&self) -> &T {
        let value = self.0.get_or_default();
        PHASE.set(Phase::Running);
        // Destructors run last first, so the herald's comes before that of `ThreadLocal`.
        let _ = HERALD.try_with(|_| ());
        value
    }
}

/// A part of a thread's value, or a stand-in that lasts for one use.
#[derive(Debug)]
pub enum Loan<'a, T> {
    Kept(RefMut<'a, T>),
    StandIn(Box<T>),
}

impl<T> Deref for Loan<'_, T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        match self {
            Self::Kept(value) => value,
            Self::StandIn(value) => value,
        }
    }
}

impl<T> DerefMut for Loan<'_, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        match self {
            Self::Kept(value) => value,
            Self::StandIn(value) => value,
        }
    }
}
