//! The whole API over one kind of text. This folder is compiled twice, for `str` and for `[u8]`.
//!
//! The module that mounts it supplies the names imported below. Nothing in here may depend on
//! which of the two it is.

mod builder;
mod captures;
mod input;
mod lexer;
mod matches;
mod regex;
mod replace;
mod set;
mod set_find;
mod set_matches;
mod split;
mod whole;

pub use self::regex::Regex;
pub use builder::{RegexBuilder, RegexSetBuilder};
pub use captures::{
    CaptureLocations, CaptureMatches, CaptureNames, Captures, Locations, SubCaptureMatches,
};
pub use input::Input;
pub use lexer::{Lexer, Tokens};
pub use matches::{Match, Matches};
#[allow(unused_imports, reason = "only bytes have more kinds of template")]
pub(super) use replace::template_replacers;
pub use replace::{NoExpand, Replacer, ReplacerRef};
pub use set::RegexSet;
pub use set_find::IndexedMatches;
pub use set_matches::{SetMatches, SetMatchesIntoIter, SetMatchesIter};
pub use split::{Split, SplitN};

use super::{DEBUG_LABEL, Owned, Text, UTF8, append, quoted};

/// The text as the engine takes it.
#[inline]
fn raw(text: &Text) -> &[u8] {
    AsRef::as_ref(text)
}
