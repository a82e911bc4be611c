//! Runs the tagged table over one match, and leaves the positions of its groups.
//!
//! A pass forwards notes the tagged moves, and a pass back over those follows their links. Groups
//! are never reset, so a slot's value is the greatest position at which that path saves it.

use std::hint::select_unpredictable;

use super::{Scanned, Slot, Span};
use crate::alphabet::{ClassId, Decoder};
use crate::dfa::{Config, Entry, GaveUp, Link, Row, Table, TaggedTable};

/// The tagged moves that are remembered for one match: 16 MiB of them. A match with more is left
/// to NFA simulation, whose memory does not grow with the text.
const MAX_TRAIL: usize = 1 << 20;

/// A move that was taken: its index in the table, and the position before it.
type Crumb = (usize, Slot);

/// A tagged table with its scratch.
#[derive(Clone, Debug)]
pub struct GroupScanner {
    table: TaggedTable,
    /// The tagged moves so far, and room for more.
    trail: Vec<Crumb>,
}

/// The pass forwards.
struct Pass {
    row: Row,
    at: usize,
    last_match: Slot,
    /// The crumbs in the trail.
    crumbs: usize,
}

impl GroupScanner {
    /// A scanner whose table will keep to about `capacity` bytes.
    pub fn new(config: Config<'_>, capacity: usize) -> Self {
        Self { table: TaggedTable::new(config, capacity), trail: vec![(0, Slot::NONE); 8] }
    }

    /// Finds the match that starts at `bounds.start`, the last that the table reports up to
    /// `bounds.end`. If there is one, it fills `slots`, which must be those of all the groups.
    #[inline(always)]
    pub fn scan<'a>(
        &mut self,
        (decoder, config): (&Decoder, impl Fn() -> Config<'a>),
        text: &[u8],
        Span { start, mut end }: Span,
        slots: &mut [Slot],
    ) -> Result<Scanned, GaveUp> {
        let behind = decoder.behind(text, start);
        let row =
            self.table.start(behind).unwrap_or_else(|| self.table.fill_start(config(), behind));
        let fresh = || Pass { row, at: start, last_match: Slot::NONE, crumbs: 0 };
        let (mut pass, mut read) = (fresh(), start);
        loop {
            let (class, entry) = pass.run(self.table.table(), decoder, text, end, &mut self.trail);
            if entry.is_unknown() {
                self.table.fill(config(), pass.row, class)?;
            } else if pass.crumbs == self.trail.len() {
                self.make_room()?;
            } else if entry.is_match() {
                let last = (pass.row.offset() + class.index(), Slot::new(pass.at));
                follow(&self.table, &self.trail[..pass.crumbs], last, slots);
                return Ok(Scanned { last_match: Some(pass.at), at: read.max(pass.at) });
            } else if let Some(last_match) = pass.last_match.get() {
                // The table went on past the match: go again, and stop there.
                (read, end, pass) = (pass.at, last_match, fresh());
            } else {
                return Ok(Scanned { last_match: None, at: pass.at });
            }
        }
    }

    #[cold]
    fn make_room(&mut self) -> Result<(), GaveUp> {
        if self.trail.len() >= MAX_TRAIL {
            return Err(GaveUp);
        }
        self.trail.resize(2 * self.trail.len(), (0, Slot::NONE));
        Ok(())
    }
}

impl Pass {
    /// Goes on until the table dies, `end` is reached or the trail is full. Gives the move that it
    /// did not take.
    #[inline(never)]
    fn run(
        &mut self,
        table: &Table,
        decoder: &Decoder,
        text: &[u8],
        end: usize,
        trail: &mut [Crumb],
    ) -> (ClassId, Entry) {
        let Self { mut row, mut at, mut last_match, mut crumbs } = *self;
        loop {
            let (class, width) = decoder.after(text, at);
            let (entry, here) = (table.step(row, class), Slot::new(at));
            if entry.is_dead() || at >= end || crumbs >= trail.len() {
                *self = Self { row, at, last_match, crumbs };
                return (class, entry);
            }
            last_match = select_unpredictable(entry.is_match(), here, last_match);
            trail[crumbs] = (row.offset() + class.index(), here);
            crumbs += usize::from(entry.is_tagged());
            (row, at) = (entry.row(), at + width);
        }
    }
}

/// Follows the links back from the match that the move `last` reports.
#[inline(always)]
fn follow(table: &TaggedTable, trail: &[Crumb], (index, here): Crumb, slots: &mut [Slot]) {
    slots.fill(Slot::NONE);
    let mut link = table.link(index, None);
    save(table, link, here, slots);
    for &(index, here) in trail.iter().rev() {
        link = table.link(index, Some(link.origin));
        save(table, link, here, slots);
    }
}

#[inline(always)]
fn save(table: &TaggedTable, link: Link, here: Slot, slots: &mut [Slot]) {
    let mut save = |slot: u32| slots[slot as usize] = slots[slot as usize].max(here);
    save(link.slots[0]);
    save(link.slots[1]);
    table.more_slots(link).iter().copied().for_each(save);
}
