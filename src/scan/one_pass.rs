//! The groups of a one-pass match, saved as its table is walked.

use std::mem::replace;

use super::{Attempted, Slot, Step, UNSETTLED, Walk};
use crate::alphabet::Decoder;
use crate::dfa::{Link, SPARE_SLOT, Stops, TaggedTable};
use crate::nfa::Tag;

/// Walks from `start` as far as `limit`. If there is a match, `slots` then has its groups, but for
/// the match's end. It is [`UNSETTLED`] as soon as the first thread is not the one to follow.
#[inline(never)]
pub fn one_pass(
    (tagged, decoder): (&TaggedTable, &Decoder),
    (text, mut limit): (&[u8], usize),
    start: usize,
    slots: &mut [Slot],
) -> Attempted {
    let TaggedTable { table, links, .. } = tagged;
    let first = Walk::new(table.start(decoder.behind(text, start)), start);
    let (mut walk, mut read) = (first, start);
    slots.fill(Slot::NONE);
    loop {
        // The usual moves. Where groups end cannot be foreseen, so each saves two slots, wanted or
        // not. It does so one move late, as a read of the table may wait for any earlier write.
        let (inside, mut owed) = (&text[..limit], ([SPARE_SLOT as usize; 2], Slot::NONE));
        while let Some(&byte) = inside.get(walk.at)
            && let Some(cell) = tagged.cell(walk.row, decoder.column(byte))
            && !cell.entry.is_special(Stops::TAGGED)
        {
            walk.note(cell.entry);
            save(replace(&mut owed, (cell.saves.map(usize::from), Slot::new(walk.at))), slots);
            (walk.row, walk.at) = (cell.entry.row(), walk.at + 1);
        }
        save(owed, slots);
        let (class, width) = decoder.after(text, walk.at);
        let Some(cell) = tagged.cell(walk.row, class) else { return (Slot::NONE, UNSETTLED) };
        let (entry, here) = (cell.entry, Slot::new(walk.at));
        walk.note(entry);
        if !entry.is_dead() && walk.at + width <= limit {
            save((cell.saves.map(usize::from), here), slots);
            let link = || links.of_thread(table.lookup(walk.row, class).note, 0);
            if entry.is_tagged() && !apply(tagged, link(), here, slots) {
                return (Slot::NONE, UNSETTLED);
            }
            walk.take(table, decoder, (text, limit), Step { class, width: width as u32, entry });
        } else if entry.is_pending() {
            return (Slot::NONE, UNSETTLED);
        } else if entry.is_match() {
            let link = links.of_match(table.lookup(walk.row, class).note);
            let is_done = apply(tagged, link, here, slots);
            return if is_done { (here, read.max(walk.at)) } else { (Slot::NONE, UNSETTLED) };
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
fn save(([first, second], here): ([usize; 2], Slot), slots: &mut [Slot]) {
    (slots[first], slots[second]) = (here, here);
}

/// Does what `link` does to the slots, unless it is not the first thread's or passes an assertion.
#[inline(always)]
fn apply(tagged: &TaggedTable, link: Link, here: Slot, slots: &mut [Slot]) -> bool {
    save((link.slots.map(|slot| slot as usize), here), slots);
    if link.has_tags() {
        for &tag in tagged.links.tags(link) {
            match tag {
                Tag::Save(slot) => slots[slot as usize] = here,
                Tag::Unset(slot) => slots[slot as usize..][..2].fill(Slot::NONE),
                Tag::Pass(_) => return false,
            }
        }
    }
    link.origin == 0
}
