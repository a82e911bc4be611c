//! `nerode._native`: the half of the Python package that calls into the library.
//!
//! | module | job |
//! |---|---|
//! | `text` | Python's strings and buffers as the bytes that the engine reads, and back |
//! | `engine` | A compiled pattern, with Python's rules for what matches |
//! | `pattern`, `find`, `methods`, `matched`, `iterators` | The classes of `re` |
//! | `lists`, `substitute`, `template` | Its results: lists and new strings |
//! | `direct`, `gil_cell` | Cheaper ways than PyO3's to be called and to lock |
//! | `set`, `judge` | What `re` lacks |
//!
//! The other half, in `../nerode`, has the cache, the module's functions, and the choice between
//! this engine and `re`.

mod direct;
mod engine;
mod errors;
mod find;
mod gil_cell;
mod iterators;
mod judge;
mod lists;
mod matched;
mod methods;
mod notation;
mod pattern;
mod set;
mod substitute;
mod template;
mod text;

#[pyo3::pymodule(gil_used = true)]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        judge::{Dfa, compare, examples, lint, translate},
        pattern::{Pattern, backtracking, linear},
        set::Set,
        text::forget_texts,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        crate::iterators::Matches::speed_up(module.py());
        crate::find::add_methods(module.py())?;
        crate::matched::add_class(module)
    }
}
