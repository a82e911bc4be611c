//! Searching `&[u8]`, which need not be valid UTF-8.
//!
//! But for those of [streams](Stream), every item here has a twin of the same name at the crate's
//! root, and the two share their documentation. Its examples are written for `str`: here, pass
//! `b"…"` for `"…"`, and call [`Match::as_bytes`] for `as_str`. Patterns are `&str` in both. Two
//! things differ:
//!
//! - With Unicode off, as in `(?-u)`, a pattern may match any byte, even part of a character. With
//!   it on, `.` and classes match whole characters and never an invalid byte.
//! - An empty match may fall inside a character.
//!
//! ```
//! use nerode::bytes::{Regex, RegexSet};
//!
//! // Fields of any bytes, each ended by NUL.
//! let field = Regex::new(r"(?-u)(?<body>[^\x00]+)\x00")?;
//! let data = b"one\0\xFF\xFE\0";
//!
//! let bodies: Vec<_> = field.captures_iter(data).map(|caps| caps["body"].to_vec()).collect();
//! assert_eq!(bodies, [&b"one"[..], b"\xFF\xFE"]);
//! assert_eq!(*field.replace_all(data, b"<$body>"), *b"<one><\xFF\xFE>");
//!
//! let magic = RegexSet::new([r"(?-u)^\x89PNG", "^GIF8[79]a"])?;
//! assert!(magic.matches(b"\x89PNG\r\n").matched(0));
//! # Ok::<(), nerode::Error>(())
//! ```

use std::fmt::{self, Write};

#[allow(clippy::duplicate_mod, reason = "one source serves both kinds of text")]
#[path = "api/mod.rs"]
mod api;

pub use api::*;

pub use super::stream::{LimitExceeded, ReaderMatches, Stream, StreamMatches};

#[doc(inline)]
pub use crate::__bytes_regex as regex;

type Text = [u8];
type Owned = Vec<u8>;

/// A match may start or end inside a character.
const UTF8: bool = false;
/// What `Debug` calls the text of a match.
const DEBUG_LABEL: &str = "bytes";

#[inline]
fn append(out: &mut Vec<u8>, text: &[u8]) {
    out.extend_from_slice(text);
}

/// Shows bytes as a string literal, with `\xff` for each byte that is not UTF-8.
fn quoted(text: &[u8]) -> impl fmt::Debug {
    struct Quoted<'a>(&'a [u8]);

    impl fmt::Debug for Quoted<'_> {
        #[cfg_attr(not(feature = "precompiled"), inline)]
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_char('"')?;
            for chunk in self.0.utf8_chunks() {
                for c in chunk.valid().chars() {
                    match u8::try_from(c) {
                        // The `regex` crate prints 0x1A to 0x1F as `\u{…}`, and so do we.
                        Ok(byte @ (0x01..=0x19 | 0x7F)) => write!(f, "{}", byte.escape_ascii())?,
                        _ => write!(f, "{}", c.escape_debug())?,
                    }
                }
                write!(f, "{}", chunk.invalid().escape_ascii())?;
            }
            f.write_char('"')
        }
    }

    Quoted(text)
}

impl<'h> Match<'h> {
    /// The bytes that matched.
    ///
    /// ```
    /// let found = nerode::bytes::regex!(r"\d+").find(b"\xFF101").unwrap();
    /// assert_eq!(found.as_bytes(), b"101");
    /// ```
    #[inline]
    pub fn as_bytes(&self) -> &'h [u8] {
        (*self).into()
    }
}

api::template_replacers!([const N: usize] [u8; N], [const N: usize] &[u8; N]);

/// Gives a `&'static` [`bytes::Regex`](crate::bytes::Regex) for a literal pattern, compiled when
/// control first gets here.
///
/// # Panics
///
/// At that first use, if the pattern does not compile.
///
/// ```
/// assert!(nerode::bytes::regex!(r"(?-u)^\xFF\xD8").is_match(b"\xFF\xD8\xFF\xE0"));
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex {
    ($pattern:literal) => {
        $crate::__compile_once!($crate::bytes::Regex, $pattern)
    };
}
