//! The public matching API, spelled as in the `regex` crate.
//!
//! Patterns and texts go in; matches, groups and rewritten texts come out. All searching is done
//! by [`crate::search`], on bytes. This layer only gives its offsets a type.
//!
//! The API is written once, in the folder `api/`, over the names `Text` and `Owned`. The modules
//! [`string`] and [`bytes`] each say what those names mean and then mount that folder, so users
//! get two families of plain types, with no generics in their signatures or error messages.

pub mod bytes;
mod config;
mod error;
mod layout;
mod names;
mod stream;
pub(crate) mod string;
mod template;

pub use crate::search::Unsupported;
pub use error::{Error, LexError, PatternError};
use smallvec::SmallVec;

/// Returns a pattern that matches exactly `text`, by escaping each character that has a meaning.
///
/// ```
/// let pattern = nerode::escape("1+1 (or so)");
/// assert_eq!(pattern, r"1\+1 \(or so\)");
/// assert!(nerode::Regex::new(&pattern)?.is_match("is it 1+1 (or so)?"));
/// # Ok::<(), nerode::Error>(())
/// ```
pub fn escape(text: &str) -> String {
    regex_syntax::escape(text)
}

/// Whether a search from `start` has any position to look at.
///
/// One past the end is allowed and finds nothing: that is where a caller's loop lands after it
/// steps over an empty match at the end of the text.
#[inline]
#[track_caller]
fn has_positions(text: &[u8], start: usize) -> bool {
    #[cold]
    #[track_caller]
    fn check_past_end(start: usize, len: usize) {
        assert!(start == len + 1, "the search starts at {start}, but the text has {len} bytes");
    }

    if start > text.len() {
        check_past_end(start, text.len());
        return false;
    }
    true
}

/// `len` copies of `value`. Where they fit inline this is a few fixed stores, with no loop or call.
#[inline]
fn filled<T: Copy, const N: usize>(value: T, len: usize) -> SmallVec<[T; N]> {
    if len <= N {
        SmallVec::from_buf_and_len([value; N], len)
    } else {
        SmallVec::from_vec(vec![value; len])
    }
}

/// Copies of the patterns of a set.
fn owned(patterns: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String> {
    patterns.into_iter().map(|pattern| pattern.as_ref().to_owned()).collect()
}
