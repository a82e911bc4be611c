//! A compiled pattern in, any of the three products out.

use super::{Error, format, source};
use crate::bytes::Regex;
use crate::search::Searcher;

/// What to compile, in whichever syntax it was written.
#[derive(Clone, Copy, Debug)]
pub struct Subject<'a> {
    /// Its automata, which must be for bytes.
    pub searcher: &'a Searcher,
    /// Its text, for the record.
    pub pattern: &'a str,
}

impl<'a> From<&'a Regex> for Subject<'a> {
    fn from(regex: &'a Regex) -> Self {
        Self { searcher: regex.searcher(), pattern: regex.as_str() }
    }
}

impl Subject<'_> {
    /// As [`to_rust`](super::to_rust).
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn to_rust(self, name: &str) -> Result<String, Error> {
        source::write(self.searcher, self.pattern, name, &source::RUST)
    }

    /// As [`to_c`](super::to_c).
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn to_c(self, name: &str) -> Result<String, Error> {
        source::write(self.searcher, self.pattern, name, &source::C)
    }

    /// As [`to_binary`](super::to_binary).
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn to_binary(self) -> Result<Vec<u8>, Error> {
        format::write(self.searcher, self.pattern)
    }
}
