//! A lazy table whose moves also say which groups open and close: a tagged DFA with no registers,
//! after Borsotti and Trofimovich's multi-pass form.
//!
//! A state is an ordered list of threads. Each move has a [`Link`] for every thread of its target:
//! the thread that it came from, and the slots saved on the way. Following the links back from the
//! match gives the preferred path. On most moves every thread keeps its place and saves nothing.
//! Only the others are [tagged](Entry::is_tagged), and have to be remembered.

use std::ops::ControlFlow;

use super::subsets::facing;
use super::{Config, Entry, GaveUp, LazyTable, Mode, Row, Table};
use crate::alphabet::ClassId;
use crate::nfa::{Closure, State};

/// How one thread got through one move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    /// Its place in the state before.
    pub origin: u32,
    /// Slots that it saved. Those of group 0 pad, as the caller sets them afterwards.
    pub slots: [u32; 2],
    /// Where any others start in [`TaggedTable::more_slots`], or 0.
    more: u32,
}

impl Link {
    /// The link of a thread that comes from `place` and saves nothing.
    fn idle(place: u32) -> Self {
        Self { origin: place, slots: [0, 1], more: 0 }
    }
}

/// A [`LazyTable`] with the links of each move.
#[derive(Clone, Debug)]
pub struct TaggedTable {
    lazy: LazyTable,
    /// Beside each entry, where its links start: first that of the match, then those of the threads.
    first_links: Vec<u32>,
    links: Vec<Link>,
    /// Lists of slots, each after its length.
    more_slots: Vec<u32>,
    closure: Closure,
    capacity: usize,
}

impl TaggedTable {
    /// An empty table that will keep to about `capacity` bytes. The config's mode must keep order.
    pub fn new(config: Config<'_>, capacity: usize) -> Self {
        Self {
            lazy: LazyTable::new(config, usize::MAX),
            first_links: Vec::new(),
            links: Vec::new(),
            more_slots: vec![0],
            closure: Closure::new(config.nfa),
            capacity: capacity.min(Entry::MAX),
        }
    }

    /// The moves known so far.
    #[inline(always)]
    pub fn table(&self) -> &Table {
        self.lazy.table()
    }

    /// A link of the move at `index` in the table: that of the thread at a place after it, or else
    /// that of the match that it reports.
    #[inline(always)]
    pub fn link(&self, index: usize, place: Option<u32>) -> Link {
        self.links[self.first_links[index] as usize + place.map_or(0, |place| 1 + place as usize)]
    }

    /// The slots saved along a link beyond its own two.
    #[inline(always)]
    pub fn more_slots(&self, link: Link) -> &[u32] {
        match link.more as usize {
            0 => &[],
            at => &self.more_slots[at + 1..][..self.more_slots[at] as usize],
        }
    }

    /// The start state after the symbol `behind`, unless it has yet to be made.
    #[inline(always)]
    pub fn start(&self, behind: ClassId) -> Option<Row> {
        Some(self.table().start(behind)).filter(|entry| !entry.is_unknown()).map(Entry::row)
    }

    /// Makes that state.
    #[cold]
    pub fn fill_start(&mut self, config: Config<'_>, behind: ClassId) -> Row {
        self.lazy.fill_start(config, behind).row()
    }

    /// Works out a move. A full cache is emptied, which voids the moves gathered so far.
    #[cold]
    pub fn fill(&mut self, config: Config<'_>, mut row: Row, class: ClassId) -> Result<(), GaveUp> {
        let own =
            size_of_val(&self.links[..]) + 4 * (self.first_links.len() + self.more_slots.len());
        if own + self.lazy.memory() > self.capacity {
            return self.give_up(config);
        }
        self.lazy.fill(config, &mut row, class)?;
        let (index, first) = (row.offset() + class.index(), self.links.len());
        self.first_links.resize(self.table().entries.len(), 0);
        self.first_links[index] = first as u32;
        self.add_links(config, row, class);
        if size_of_val(&self.more_slots[..]) > self.capacity {
            return self.give_up(config);
        }
        if self.links[first + 1..].iter().zip(0..).all(|(&link, place)| link == Link::idle(place)) {
            self.links.truncate(first + 1);
        } else {
            self.lazy.table.entries[index].tag();
        }
        Ok(())
    }

    fn give_up(&mut self, config: Config<'_>) -> Result<(), GaveUp> {
        *self = Self::new(config, self.capacity);
        Err(GaveUp)
    }

    /// Retraces the subset construction's step, noting where each thread comes from. It stops if
    /// the lists of slots pass the capacity: for `(a?)(a?)…` one step has quadratically many.
    fn add_links(&mut self, config: Config<'_>, row: Row, class: ClassId) {
        let Config { nfa, alphabet, mode, .. } = config;
        let around = (self.lazy.behind(row), facing(nfa, alphabet, class).ahead);
        let (mut matched, mut moves) = (None, Vec::new());
        self.closure.begin();
        let _ = self.lazy.members(row).iter().zip(0..).try_for_each(|(&member, origin)| {
            self.closure.walk(nfa, member, around, |_, state, saves| {
                if size_of_val(&self.more_slots[..]) > self.capacity {
                    return ControlFlow::Break(());
                }
                let mut link = || {
                    let saves: Vec<u32> = saves
                        .iter()
                        .filter_map(|tag| {
                            if let crate::nfa::Tag::Save(slot) = tag { Some(*slot) } else { None }
                        })
                        .collect();
                    let mut link = Link::idle(origin);
                    let (own, more) = saves.split_at(saves.len().min(2));
                    link.slots[..own.len()].copy_from_slice(own);
                    if !more.is_empty() {
                        link.more = self.more_slots.len() as u32;
                        self.more_slots.extend([more.len() as u32].iter().chain(more));
                    }
                    link
                };
                match state {
                    State::Read { set, next } if alphabet.contains(set, class) => {
                        moves.push((next, link()));
                    }
                    State::Match(_) if matched.is_none() => {
                        matched = Some(link());
                        if mode == Mode::First {
                            return ControlFlow::Break(());
                        }
                    }
                    _ => {}
                }
                ControlFlow::Continue(())
            })
        });
        self.links.push(matched.unwrap_or(Link::idle(0)));
        self.closure.begin();
        let firsts = moves.into_iter().filter(|&(next, _)| self.closure.insert(next));
        self.links.extend(firsts.map(|(_, link)| link));
    }
}
