//! Rules an input out by its length and its outermost bytes, before any search starts.
//!
//! Most calls of a validating pattern such as `^\d{5}$` end here, within a few instructions.

use crate::alphabet::ByteSet;
use crate::prefilter::{first_bytes, last_bytes};
use crate::scan::Input;
use crate::syntax::{Facts, Syntax};

/// What holds of every input with a match.
#[derive(Clone, Debug)]
pub struct Precheck {
    /// The fewest bytes that it has, and how many more it can have.
    min: usize,
    extra: usize,
    /// The last position at which it can start.
    latest: usize,
    /// The first and the last bytes of the text, if an anchor tells anything of them.
    ends: Option<Box<[ByteSet; 2]>>,
}

impl Precheck {
    /// The precheck for the patterns of `syntax`, of which `facts` hold.
    pub fn new(Syntax { patterns, sets, .. }: &Syntax, facts: &Facts) -> Self {
        let Facts { at_start, at_end, min_length: min, max_length, .. } = *facts;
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

    /// Whether `input` may have a match.
    #[inline(always)]
    pub fn admits(&self, &Input { text, start, end, .. }: &Input<'_>) -> bool {
        let fits = (end - start).wrapping_sub(self.min) <= self.extra;
        fits && start <= self.latest
            && match (&self.ends, text.first(), text.last()) {
                (Some(ends), Some(&first), Some(&last)) => {
                    ends[0].contains(first) & ends[1].contains(last)
                }
                _ => true,
            }
    }
}
