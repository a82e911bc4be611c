//! Rules a text out by its length and its outermost bytes, before any search starts.
//!
//! Most calls of a validating pattern such as `^\d{5}$` end here, within a few instructions.

use crate::alphabet::ByteSet;
use crate::prefilter::{first_bytes, last_bytes};
use crate::syntax::{Facts, Syntax};

/// What holds of every text with a match.
#[derive(Clone, Debug)]
pub struct Gate {
    /// The fewest bytes after the start of the search, and how many more there can be.
    min: usize,
    extra: usize,
    /// The last position from which a search can succeed.
    latest: usize,
    /// The first and the last bytes of the text, if an anchor tells anything of them.
    ends: Option<Box<[ByteSet; 2]>>,
}

impl Gate {
    /// The gate of the patterns of `syntax`.
    pub fn new(syntax: &Syntax) -> Self {
        let Syntax { patterns, sets, .. } = syntax;
        let Facts { at_start, at_end, min_length: min, max_length, .. } = Facts::new(syntax);
        let max = if at_start && at_end { max_length } else { usize::MAX };
        let ends = || {
            let first = if at_start { first_bytes(sets, patterns) } else { ByteSet::ALL };
            Box::new([first, if at_end { last_bytes(sets, patterns) } else { ByteSet::ALL }])
        };
        Self {
            min,
            extra: max.saturating_sub(min),
            latest: if at_start { 0 } else { usize::MAX },
            ends: (min > 0 && (at_start || at_end)).then(ends),
        }
    }

    /// Whether `text` may have a match from `at` on.
    #[inline(always)]
    pub fn admits(&self, text: &[u8], at: usize) -> bool {
        let fits = (text.len() - at).wrapping_sub(self.min) <= self.extra;
        fits && at <= self.latest
            && match (&self.ends, text.first(), text.last()) {
                (Some(ends), Some(&first), Some(&last)) => {
                    ends[0].contains(first) & ends[1].contains(last)
                }
                _ => true,
            }
    }

    /// Whether a match may be empty.
    #[inline(always)]
    pub fn admits_empty(&self) -> bool {
        self.min == 0
    }
}
