//! The groups of a one-pass pattern, saved as its table is walked.

use super::{Slot, Step, Walk};
use crate::alphabet::Decoder;
use crate::dfa::{Link, Stops, TaggedTable};
use crate::nfa::Tag;

/// Walks from `start` as far as `limit`. If there is a match, `slots` then has its groups, but for
/// the match's end. Gives that end, and how far it has read. The table must have `saves`.
#[inline(never)]
pub fn one_pass(
    (tagged, decoder): (&TaggedTable, &Decoder),
    (text, mut limit): (&[u8], usize),
    start: usize,
    slots: &mut [Slot],
) -> (Slot, usize) {
    let TaggedTable { table, links, saves } = tagged;
    let saves = saves.as_deref().expect("the table is one-pass");
    let first = Walk::new(table.start(decoder.behind(text, start)), start);
    let (mut walk, mut read) = (first, start);
    slots.fill(Slot::NONE);
    loop {
        let (class, width) = decoder.after(text, walk.at);
        let (entry, here) = (table.step(walk.row, class), Slot::new(walk.at));
        walk.note(entry);
        if !entry.is_special(Stops::TAGGED) && walk.at + width <= limit {
            // Where groups end cannot be foreseen, so each move saves two slots, wanted or not.
            let [first, second] = saves[walk.row.offset() + class.index()];
            (slots[usize::from(first)], slots[usize::from(second)]) = (here, here);
            (walk.row, walk.at) = (entry.row(), walk.at + width);
        } else if !entry.is_dead() && walk.at + width <= limit {
            if entry.is_tagged() {
                apply(tagged, links.of_thread(table.lookup(walk.row, class).note, 0), here, slots);
            }
            walk.take(table, decoder, (text, limit), Step { class, width: width as u32, entry });
        } else if entry.is_match() {
            apply(tagged, links.of_match(table.lookup(walk.row, class).note), here, slots);
            return (here, read.max(walk.at));
        } else if let Some(end) = walk.last_match.get() {
            // The table went on past the match: go again, and stop there.
            (read, limit, walk) = (walk.at, end, first);
            slots.fill(Slot::NONE);
        } else {
            return (Slot::NONE, walk.at);
        }
    }
}

#[inline(always)]
fn apply(tagged: &TaggedTable, link: Link, here: Slot, slots: &mut [Slot]) {
    (slots[link.slots[0] as usize], slots[link.slots[1] as usize]) = (here, here);
    if link.has_tags() {
        for &tag in tagged.links.tags(link) {
            match tag {
                Tag::Save(slot) => slots[slot as usize] = here,
                Tag::Unset(slot) => slots[slot as usize..][..2].fill(Slot::NONE),
                Tag::Pass(_) => unreachable!("a one-pass table asks about nothing"),
            }
        }
    }
}
