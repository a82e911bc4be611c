//! Runs a long question without the GIL, and stops it when a signal's handler raises.

use std::cell::{Cell, RefCell};
use std::time::{Duration, Instant};

use nerode::language::{Budget, Error};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::errors;

/// Looking for signals takes the GIL, which a busy thread keeps for 5 ms. This often is still at once
/// to a person.
const PAUSE: Duration = Duration::from_millis(50);

thread_local! {
    static LAST_LOOK: Cell<Option<Instant>> = const { Cell::new(None) };
    /// What a handler has raised during this thread's question.
    static RAISED: RefCell<Option<PyErr>> = const { RefCell::new(None) };
}

/// The default budget, times `factor`.
pub fn budget(factor: f64) -> PyResult<Budget> {
    match factor > 0.0 {
        true => Ok(Budget::default().scaled(factor).interrupted_by(is_interrupted)),
        false => Err(PyValueError::new_err(format!("the budget must be above 0, not {factor}"))),
    }
}

/// Runs `question`, whose budget comes from [`budget`].
pub fn ask<T: Send>(
    py: Python<'_>,
    question: impl Send + FnOnce() -> Result<T, Error>,
) -> PyResult<T> {
    LAST_LOOK.set(Some(Instant::now()));
    let answer = py.detach(question);
    RAISED.take().map_or_else(|| answer.map_err(errors::language), Err)
}

pub fn is_interrupted() -> bool {
    if RAISED.with_borrow(Option::is_none) && LAST_LOOK.get().is_none_or(|at| at.elapsed() >= PAUSE)
    {
        let raised = Python::try_attach(|py| py.check_signals().err()).flatten();
        RAISED.set(raised);
        LAST_LOOK.set(Some(Instant::now()));
    }
    RAISED.with_borrow(Option::is_some)
}
