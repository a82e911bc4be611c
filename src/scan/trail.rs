//! The two passes of a tagged table over one match.
//!
//! The pass forwards leaves a trail of the tagged moves. The pass back follows their links, and so
//! meets the last value of each slot first.

use std::hint::select_unpredictable;

use super::{Oracle, Slot, Step, Walk};
use crate::alphabet::Decoder;
use crate::dfa::{Link, Links, Move, Stops, Table};
use crate::nfa::Tag;

/// The moves for which a trail has room before it allocates.
const INLINE: usize = 16;

/// Stands in a slot that was emptied after it was last saved, until the pass back is over.
const UNSET: Slot = Slot(usize::MAX);

/// The tagged moves of a walk, each as its note and the position before it.
#[derive(Clone, Debug, Default)]
pub struct Trail {
    few: [(u32, Slot); INLINE],
    /// All the moves, once they are more than a few.
    many: Vec<(u32, Slot)>,
    /// The rest of either list is room for more.
    len: usize,
}

impl Trail {
    #[inline(always)]
    fn moves(&mut self) -> &mut [(u32, Slot)] {
        if self.many.is_empty() { &mut self.few } else { &mut self.many }
    }

    /// Forgets the moves.
    #[inline]
    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Notes a move that is taken at `at`, unless that needs more than `room` bytes in all.
    #[inline]
    pub fn push(&mut self, step: Move, at: usize, room: usize) -> bool {
        if self.len == self.moves().len() {
            if 4 * size_of_val(self.moves()) > room {
                return false;
            }
            self.many.extend_from_slice(if self.len == INLINE { &self.few } else { &[] });
            self.many.resize(4 * self.len, (0, Slot::NONE));
        }
        let len = self.len;
        self.moves()[len] = (step.note, Slot::new(at));
        self.len += usize::from(step.entry.is_tagged());
        true
    }

    /// As [`Walk::forward`], noting the moves. It also halts when it has no room for one.
    #[inline(never)]
    pub fn forward(
        &mut self,
        state: &mut Walk,
        (table, decoder): (&Table, &Decoder),
        (text, limit): (&[u8], usize),
    ) -> Step {
        let (mut walk, mut len, moves) = (*state, self.len, self.moves());
        loop {
            // The usual moves: plain ones, on symbols of one byte.
            while let Some(class) =
                text[..limit].get(walk.at).and_then(|&byte| decoder.direct(byte))
                && let Some(Move { entry, note }) = table.noted(walk.row, class)
                && !entry.is_special(Stops::DEAD)
                && let Some(room) = moves.get_mut(len)
            {
                walk.note(entry);
                *room = (note, Slot::new(walk.at));
                len += usize::from(entry.is_tagged());
                (walk.row, walk.at) = (entry.row(), walk.at + 1);
            }
            let (class, width) = decoder.after(text, walk.at);
            let Move { entry, note } = table.lookup(walk.row, class);
            let step = Step { class, width: width as u32, entry };
            walk.note(entry);
            if entry.halts(Stops::DEAD) || walk.at + width > limit || len >= moves.len() {
                (*state, self.len) = (walk, len);
                return step;
            }
            moves[len] = (note, Slot::new(walk.at));
            len += usize::from(entry.is_tagged());
            walk.take(table, decoder, (text, limit), step);
        }
    }

    /// Fills `slots`, but for the match's end, from the path to the match that the move with the
    /// note `last` reports at `end`.
    #[inline]
    pub fn follow(
        &mut self,
        links: &Links,
        (last, end): (u32, usize),
        slots: &mut [Slot],
        oracle: &mut dyn Oracle,
    ) {
        let len = self.len;
        slots.fill(Slot::NONE);
        let (mut link, mut here) = (links.of_match(last), Slot::new(end));
        let (mut moves, mut has_tags) = (self.moves()[..len].iter().rev(), false);
        loop {
            link.slots.into_iter().for_each(|slot| settle(&mut slots[slot as usize], here));
            if link.has_tags() {
                has_tags = true;
                apply(links, link, here, slots, oracle);
            }
            let Some(&(note, at)) = moves.next() else { break };
            (link, here) = (links.of_thread(note, link.origin), at);
        }
        if has_tags {
            let pairs = slots.as_chunks_mut().0.iter_mut();
            pairs.filter(|[start, _]| *start == UNSET).for_each(|pair| *pair = [Slot::NONE; 2]);
        }
    }
}

/// Gives a slot its value, unless a later part of the path has.
#[inline(always)]
fn settle(slot: &mut Slot, value: Slot) {
    *slot = select_unpredictable(*slot == Slot::NONE, value, *slot);
}

#[inline(never)]
fn apply(links: &Links, link: Link, here: Slot, slots: &mut [Slot], oracle: &mut dyn Oracle) {
    for &tag in links.tags(link).iter().rev() {
        match (tag, here.get()) {
            (Tag::Save(slot), _) => settle(&mut slots[slot as usize], here),
            (Tag::Unset(slot), _) => settle(&mut slots[slot as usize], UNSET),
            (Tag::Pass(assertion), Some(at)) if oracle.has_unfilled(assertion, slots) => {
                let found = oracle.captures(assertion, at);
                found.into_iter().for_each(|(slot, value)| settle(&mut slots[slot], value));
            }
            (Tag::Pass(_), _) => {}
        }
    }
}
