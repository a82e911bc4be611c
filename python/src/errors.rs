//! The library's errors as Python's exceptions.

use std::collections::TryReserveError;
use std::fmt::Display;

use nerode::internals::SyntaxError;
use nerode::{ErrorKind, language};
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

pyo3::import_exception!(re, error);
pyo3::import_exception!(nerode._errors, BudgetExceeded);
pyo3::import_exception!(nerode._errors, NotLinear);

/// `re.error` for a malformed pattern, and `NotLinear` for a valid one that the engine cannot run.
pub fn syntax(fault: SyntaxError) -> PyErr {
    let arguments = located(fault.cause, fault.pattern, fault.span.start);
    match fault.kind {
        ErrorKind::Invalid | ErrorKind::Flag => error::new_err(arguments),
        _ => NotLinear::new_err(arguments),
    }
}

/// `NotLinear`, for a cause that has no place in the pattern.
pub fn not_linear(cause: impl Display) -> PyErr {
    NotLinear::new_err(cause.to_string())
}

pub fn language(fault: language::Error) -> PyErr {
    match fault {
        language::Error::Syntax { pattern, span, cause, .. } => {
            error::new_err(located(cause, pattern, span.start))
        }
        other => BudgetExceeded::new_err(other.to_string()),
    }
}

pub fn memory(_: TryReserveError) -> PyErr {
    PyMemoryError::new_err(())
}

/// The arguments of `re.error`, which counts characters.
fn located(cause: String, pattern: String, byte: usize) -> (String, String, usize) {
    let position = pattern.char_indices().take_while(|&(at, _)| at < byte).count();
    (cause, pattern, position)
}
