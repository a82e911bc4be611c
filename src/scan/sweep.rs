//! Finds matches that follow close on one another, as tokens do, with no branch at their edges.
//!
//! The end of a token cannot be foreseen, and a wrong guess costs more than reading the token. So
//! each step also works out the move that a fresh attempt would make, and takes that one if the
//! present attempt has died. This is right when the attempt dies just as its match ends, or on its first
//! or second symbol. At anything else the sweep stops, for an ordinary attempt to deal with.

use std::hint::select_unpredictable;

use super::Span;
use crate::alphabet::Decoder;
use crate::dfa::Table;

/// Puts the next matches from `at` on in `spans`. Gives how many, and the position before which no
/// other starts. The table must be an anchored one that has no empty matches.
#[inline(never)]
pub fn sweep(
    table: &Table,
    decoder: &Decoder,
    text: &[u8],
    mut at: usize,
    spans: &mut [Span],
) -> (usize, usize) {
    let (mut count, mut start) = (0, at);
    let mut origin = table.start(decoder.behind(text, at));
    // `is_young` is for an attempt that has read one symbol: if it fails, the next starts right here.
    let (mut entry, mut is_young) = (origin, false);
    while count < spans.len() && at < text.len() {
        let (class, width) = decoder.after(text, at);
        let (Some(next), Some(fresh)) = (table.after(entry, class), table.after(origin, class))
        else {
            break;
        };
        if !next.is_plain_or_ends(is_young) {
            break;
        }
        is_young = next.is_dead();
        spans[count] = Span { start, end: at };
        count += usize::from(next.is_dead() & next.is_match());
        start = select_unpredictable(is_young, at, start);
        entry = select_unpredictable(is_young, fresh, next);
        (origin, at) = (table.start(class), at + width);
    }
    (count, start)
}
