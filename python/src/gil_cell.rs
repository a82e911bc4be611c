//! A lock that costs next to nothing, because the GIL already orders those who take it.

use std::cell::UnsafeCell;
use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use pyo3::Python;

/// The holder is in a search of a millisecond or more, or it would have kept the GIL.
const PAUSE: Duration = Duration::from_micros(200);

/// The holder may release the GIL, but must run no Python code, which might want the lock.
pub struct GilCell<T> {
    is_taken: AtomicBool,
    value: UnsafeCell<T>,
}

// SAFETY: Only one guard exists at a time, and only a guard reaches the value.
unsafe impl<T: Send> Sync for GilCell<T> {}

pub struct Guard<'a, 'py, T>(&'a GilCell<T>, #[allow(dead_code)] Python<'py>);

impl<T> GilCell<T> {
    pub const fn new(value: T) -> Self {
        Self { is_taken: AtomicBool::new(false), value: UnsafeCell::new(value) }
    }

    #[inline(always)]
    pub fn lock<'py>(&self, py: Python<'py>) -> Guard<'_, 'py, T> {
        while !self.try_take() {
            wait(py);
        }
        Guard(self, py)
    }

    #[inline(always)]
    fn try_take(&self) -> bool {
        if cfg!(Py_GIL_DISABLED) {
            return !self.is_taken.swap(true, Ordering::Acquire);
        }
        let is_free = !self.is_taken.load(Ordering::Acquire);
        self.is_taken.store(true, Ordering::Relaxed);
        is_free
    }
}

#[cold]
fn wait(py: Python<'_>) {
    py.detach(|| std::thread::sleep(PAUSE));
}

impl<T> Deref for Guard<'_, '_, T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: This is the one guard.
        unsafe { &*self.0.value.get() }
    }
}

impl<T> DerefMut for Guard<'_, '_, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: This is the one guard.
        unsafe { &mut *self.0.value.get() }
    }
}

/// The token in the guard proves that this too runs with the GIL.
impl<T> Drop for Guard<'_, '_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        self.0.is_taken.store(false, Ordering::Release);
    }
}
