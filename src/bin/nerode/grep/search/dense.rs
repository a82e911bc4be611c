//! Lines that each have many matches go in, and those that match come out, one at a time.
//!
//! A search of many lines finds its matches in batches. For `.` or `[a-z]` nearly all of a batch is
//! of no use, as a line's first match settles it. Asking about each line by itself is then faster.

use std::ops::Range;

use nerode::internals::lines::{LineSearcher, natively};

use crate::grep::breaks::Breaks;

/// A matching line saves about as much time as this many others lose.
const SAVING: u32 = 4;

/// The lines with no match that it puts up with: at first, and after many with one.
const FIRST_PATIENCE: u32 = 2;
const MAX_PATIENCE: u32 = 32;

/// Gives `take` each matching line from `at` on, for as long as enough lines match and it asks for
/// more. The result is the start of the first line that was not searched.
#[inline(never)]
pub fn line_by_line(
    (searcher, breaks): (&LineSearcher, Breaks),
    text: &[u8],
    mut at: usize,
    mut take: impl FnMut(Range<usize>) -> bool,
) -> usize {
    natively(
        #[inline(always)]
        move || {
            let mut patience = FIRST_PATIENCE;
            while patience > 0 && at < text.len() {
                let line = at..breaks.line_end(text, at);
                at = line.end;
                patience = match searcher.is_match(&text[line.clone()]) {
                    true if take(line) => MAX_PATIENCE.min(patience + SAVING),
                    true => 0,
                    false => patience - 1,
                };
            }
            at
        },
    )
}
