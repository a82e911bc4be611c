//! Runs the tagged table over one match, and leaves the positions of its groups.
//!
//! Groups are never reset, so a slot's value is the last position at which the preferred path
//! saved it. That is the greatest, which lets the saves be made in any order.

use super::{Slot, Span};
use crate::alphabet::Decoder;
use crate::dfa::{Link, Recipe, TaggedTable, Thrashing};

/// The branching moves that are remembered for one match: 16 MiB of them. A match with more is
/// left to NFA simulation, whose memory does not grow with the text.
const MAX_TRAIL: usize = 1 << 20;

/// A tagged table with its scratch.
#[derive(Clone, Debug)]
pub struct GroupScanner {
    table: TaggedTable,
    /// The links and the position of each branching move so far, and room for more.
    trail: Vec<(u32, usize)>,
}

impl GroupScanner {
    /// A scanner whose table will keep to about `capacity` bytes.
    pub fn new(recipe: Recipe<'_>, capacity: usize) -> Self {
        Self { table: TaggedTable::new(recipe, capacity), trail: vec![(0, 0); 8] }
    }

    /// Finds the match that starts at `bounds.start`, the last that the table reports up to
    /// `bounds.end`. Gives its end, and fills `slots`, which must be those of all the groups.
    pub fn scan(
        &mut self,
        (recipe, decoder): (Recipe<'_>, &Decoder),
        text: &[u8],
        bounds: Span,
        slots: &mut [Slot],
    ) -> Result<Option<usize>, Thrashing> {
        slots.fill(Slot::NONE);
        let mut row = self.table.start(recipe, decoder.behind(text, bounds.start));
        let (mut at, mut last_match, mut steps) = (bounds.start, Slot::NONE, 0);
        let (entry, tag) = loop {
            let (table, trail) = (&self.table, &mut self.trail[..]);
            let (class, entry) = loop {
                let (class, width) = decoder.after(text, at);
                let entry = table.table().step(row, class);
                if entry.is_dead() || at >= bounds.end || steps >= trail.len() {
                    break (class, entry);
                }
                let (tag, here) = (table.tag(row, class), Slot::new(at));
                last_match = std::hint::select_unpredictable(entry.is_match(), here, last_match);
                slots[usize::from(tag.slots[0])] = here;
                slots[usize::from(tag.slots[1])] = here;
                trail[steps] = (tag.links, at);
                steps += usize::from(tag.branches);
                (row, at) = (entry.row(), at + width);
            };
            if entry.is_unknown() {
                self.table.fill(recipe, row, class)?;
            } else if steps < self.trail.len() {
                break (entry, self.table.tag(row, class));
            } else if steps < MAX_TRAIL {
                self.trail.resize(2 * steps, (0, 0));
            } else {
                return Err(Thrashing);
            }
        };
        if !entry.is_match() {
            // Paths that failed after the match have saved over its slots: go again, and stop there.
            let Some(end) = last_match.get() else { return Ok(None) };
            return self.scan((recipe, decoder), text, Span { end, ..bounds }, slots);
        }

        let mut follow = |link: Link, at: usize| {
            for &slot in self.table.saves(link) {
                slots[slot as usize] = slots[slot as usize].max(Slot::new(at));
            }
            link.origin
        };
        let mut place = follow(self.table.match_link(tag.links), at);
        for &(links, at) in self.trail[..steps].iter().rev() {
            place = follow(self.table.link(links, place), at);
        }
        Ok(Some(at))
    }
}
