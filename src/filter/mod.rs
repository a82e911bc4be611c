//! Code that skips text where no match can be.

mod hits;

pub use hits::{Hits, Marked};

use crate::alphabet::ByteSet;

/// The first position from `at` on whose byte is in `set`, or the end of the text.
pub fn find_any(set: &ByteSet, text: &[u8], at: usize) -> usize {
    at + text[at..].iter().take_while(|&&byte| !set.contains(byte)).count()
}
