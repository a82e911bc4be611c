//! [nerode] under the name of the `regex` crate, so that `[patch.crates-io]` can move a whole
//! dependency tree to it.
//!
//! It exports just the names that the `regex` crate does, so that a `use regex::*` in someone
//! else's code meets no new ones. The types are nerode's own.

/// The names that both kinds of text have.
macro_rules! export_from {
    ($($module:ident)::+) => {
        #[doc(hidden)]
        pub use $($module)::+::Locations;
        pub use $($module)::+::{
            CaptureLocations, CaptureMatches, CaptureNames, Captures, Match, Matches, NoExpand,
            Regex, RegexBuilder, RegexSet, RegexSetBuilder, Replacer, ReplacerRef, SetMatches,
            SetMatchesIntoIter, SetMatchesIter, Split, SplitN, SubCaptureMatches, regex,
        };
    };
}

export_from!(nerode);
pub use nerode::{Error, escape};

/// The same for text that may not be UTF-8.
pub mod bytes {
    export_from!(nerode::bytes);
}
