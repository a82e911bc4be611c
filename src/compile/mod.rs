//! A pattern's minimal table as a product: Rust or C source, or a file to load later.
//!
//! The source has no dependencies, and [`Table`] loads the file without compiling anything. Both
//! read bytes as the [`bytes::Regex`](crate::bytes::Regex) that they came from does, with all its
//! options. A `build.rs` can write either:
//!
//! ```no_run
//! let version = nerode::bytes::Regex::new(r"[0-9]+(\.[0-9]+){2}")?;
//! let path = std::path::Path::new(&std::env::var("OUT_DIR")?).join("version.rs");
//! std::fs::write(path, nerode::compile::to_rust(&version, "version")?)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! After `include!(concat!(env!("OUT_DIR"), "/version.rs"))` the crate can call `version_is_match`
//! and `version_is_full_match`.

mod error;
mod format;
mod minimal;
mod source;
pub(crate) mod subject;
mod symbols;
mod table;

pub use error::Error;
pub use table::{Matches, Table};

use crate::bytes::Regex;
use subject::Subject;

/// The most bytes that a table may take while it is built, with the sets of NFA states behind its
/// rows, and the most that tables may take as source code: 32 MiB. That holds a list of ten thousand words, and a pattern that passes it is refused
/// in about a second or less.
pub const SIZE_LIMIT: usize = 32 << 20;

/// Rust source that defines `NAME_is_match` and `NAME_is_full_match`, both `fn(&[u8]) -> bool`.
/// It uses only `core`, and can be a module or be included in one.
///
/// # Errors
///
/// If `name` is not an ASCII identifier, or the table passes [`SIZE_LIMIT`].
#[cfg_attr(not(feature = "precompiled"), inline)]
pub fn to_rust(regex: &Regex, name: &str) -> Result<String, Error> {
    Subject::from(regex).to_rust(name)
}

/// C99 source that defines `NAME_is_match` and `NAME_is_full_match`, both
/// `bool (const unsigned char *, size_t)`. It calls no library, and can be compiled by itself or
/// be included.
///
/// # Errors
///
/// If `name` is not an ASCII identifier, or the table passes [`SIZE_LIMIT`].
#[cfg_attr(not(feature = "precompiled"), inline)]
pub fn to_c(regex: &Regex, name: &str) -> Result<String, Error> {
    Subject::from(regex).to_c(name)
}

/// The file that [`Table::from_bytes`] loads, on any machine and in any later version.
///
/// # Errors
///
/// If a table passes [`SIZE_LIMIT`].
#[cfg_attr(not(feature = "precompiled"), inline)]
pub fn to_binary(regex: &Regex) -> Result<Vec<u8>, Error> {
    Subject::from(regex).to_binary()
}
