//! Python's strings and buffers as the bytes that the engine reads, and back.
//!
//! A buffer or an ASCII string is read where it lies. Any other string is encoded as UTF-8, with an
//! index between its characters and those bytes, and a long one is kept for the calls that follow.
//! A pattern that is one string needs none of that.

mod builder;
mod encoded;
mod prepared;
mod recent;
mod subject;
mod utf8;

pub use builder::Builder;
pub use encoded::Place;
pub use prepared::{Prepared, Text};
pub use recent::forget_texts;
pub use subject::{Export, Subject};

use pyo3::Python;
use pyo3::marker::Ungil;

/// Work on this many bytes releases the GIL. Less takes a millisecond or so, while getting the GIL
/// back from a busy thread takes five.
pub const LONG: usize = 1 << 18;

/// Runs `work`, without the GIL if it `is_long`.
#[inline(always)]
pub fn detach_if<T: Ungil>(py: Python<'_>, is_long: bool, work: impl Ungil + FnOnce() -> T) -> T {
    if is_long { py.detach(work) } else { work() }
}
