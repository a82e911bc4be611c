//! Copies of a lazy table, which threads share without a lock.
//!
//! A reader may be on any of them, so none is ever freed. A new one is taken only when searches have
//! had to go to the lazy table for twice as many bytes as for the last, as after a change of text.

use std::sync::OnceLock;

use super::Table;

/// The bytes read after which the first is taken. By then most moves have been needed once.
const FIRST: usize = 1 << 15;

/// Each is one more link to follow in every search.
const MAX_SNAPSHOTS: usize = 6;

/// The snapshots of one table, the oldest first. `None` stands for one that did not fit.
#[derive(Debug, Default)]
pub struct Snapshots(OnceLock<Option<Box<Link>>>);

#[derive(Debug)]
struct Link {
    table: Table,
    /// The bytes that the lazy table had read.
    served: usize,
    later: Snapshots,
}

impl Snapshots {
    /// The newest. Some of its moves are pending for good.
    #[inline(always)]
    pub fn last(&self) -> Option<&Table> {
        let mut last = self.0.get()?.as_deref()?;
        while let Some(Some(next)) = last.later.0.get() {
            last = next;
        }
        Some(&last.table)
    }

    /// Copies a `lazy` table that has read `served` bytes, if that is due and all the copies then take
    /// no more than `room` bytes. After one that does not fit there are no more.
    #[inline]
    pub fn earn(&self, lazy: &Table, served: usize, mut room: usize) {
        let (mut place, mut wait, mut since) = (self, FIRST, 0);
        while served.saturating_sub(since) >= wait && wait < FIRST << MAX_SNAPSHOTS {
            let link = |table| Box::new(Link { table, served, later: Self::default() });
            match place.0.get() {
                // Another thread's will do as well.
                None => return drop(place.0.set(lazy.snapshot(room).map(link))),
                Some(None) => return,
                Some(Some(link)) => {
                    room = room.saturating_sub(link.table.snapshot_size());
                    (place, wait, since) = (&link.later, 2 * wait, link.served);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_waits_twice_as_long_and_all_share_their_room() {
        let table = |states| Table::of_moves(&[0], &vec![(0, false); states]);
        let (snapshots, room) = (Snapshots::default(), table(10).snapshot_size());
        for (states, served, expected) in [
            (1, FIRST - 1, None),
            (2, 9 * FIRST, Some(2)),
            (3, 11 * FIRST - 1, Some(2)),
            (4, 11 * FIRST, Some(4)),
            (5, 15 * FIRST, Some(4)),
            (1, 99 * FIRST, Some(4)),
        ] {
            snapshots.earn(&table(states), served, room);
            assert_eq!(snapshots.last().map(Table::len), expected, "{states} states");
        }
    }
}
