//! A lazy table whose moves also say which groups open and close: a tagged DFA with no registers,
//! after Borsotti and Trofimovich's multi-pass form.
//!
//! A state is an ordered list of threads. Each move has a [`Link`] for every thread of its target:
//! the thread that it came from, and the slots saved on the way. Following the links back from the
//! match gives the preferred path. Most moves need no such care, because all threads keep their
//! places and save the same slots; their [`Tag`] has the slots saved at once. In a one-pass
//! pattern every move is like that.

use std::ops::ControlFlow;

use super::subsets::facing;
use super::{Entry, LazyTable, Mode, Recipe, Row, Table, Thrashing};
use crate::alphabet::ClassId;
use crate::intern::Interner;
use crate::nfa::{Closure, State};

/// How one thread got through one move.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Link {
    /// Its place in the state before.
    pub origin: u32,
    /// Names the slots that it saved: see [`TaggedTable::saves`].
    saves: u32,
}

/// What to do on taking a move.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tag {
    /// Slots in which to save the position. Slot 0 pads, as the caller sets it afterwards.
    pub slots: [u16; 2],
    /// Whether the move's links must be followed instead.
    pub branches: bool,
    /// Where its links start: first that of the match, then one for each thread.
    pub links: u32,
}

/// A [`LazyTable`] with a [`Tag`] beside each entry.
#[derive(Clone, Debug)]
pub struct TaggedTable {
    lazy: LazyTable,
    tags: Vec<Tag>,
    links: Vec<Link>,
    saves: Interner<u32>,
    closure: Closure,
    capacity: usize,
}

impl TaggedTable {
    /// An empty table that will keep to about `capacity` bytes. The recipe's mode must keep order.
    pub fn new(recipe: Recipe<'_>, capacity: usize) -> Self {
        let mut saves = Interner::default();
        saves.intern(&[]);
        Self {
            lazy: LazyTable::new(recipe, usize::MAX),
            tags: Vec::new(),
            links: Vec::new(),
            saves,
            closure: Closure::new(recipe.nfa),
            capacity: capacity.min(Entry::MAX),
        }
    }

    /// The moves known so far.
    #[inline(always)]
    pub fn table(&self) -> &Table {
        self.lazy.table()
    }

    /// The tag of a known move.
    #[inline(always)]
    pub fn tag(&self, row: Row, class: ClassId) -> Tag {
        self.tags[row.offset() + class.index()]
    }

    /// The link of the match that a move reports.
    #[inline(always)]
    pub fn match_link(&self, links: u32) -> Link {
        self.links[links as usize]
    }

    /// The link of the thread at `place` after a move.
    #[inline(always)]
    pub fn link(&self, links: u32, place: u32) -> Link {
        self.links[(links + 1 + place) as usize]
    }

    /// The slots saved along a link.
    #[inline(always)]
    pub fn saves(&self, link: Link) -> &[u32] {
        if link.saves == 0 { &[] } else { self.saves.get(link.saves as usize) }
    }

    /// The start state after the symbol `behind`.
    #[inline]
    pub fn start(&mut self, recipe: Recipe<'_>, behind: ClassId) -> Row {
        let entry = self.table().start(behind);
        if entry.is_unknown() { self.lazy.fill_start(recipe, behind) } else { entry }.row()
    }

    /// Works out a move. A full cache is emptied, which voids the links gathered so far.
    #[cold]
    pub fn fill(
        &mut self,
        recipe: Recipe<'_>,
        mut row: Row,
        class: ClassId,
    ) -> Result<(), Thrashing> {
        let own = size_of_val(&self.tags[..]) + size_of_val(&self.links[..]) + self.saves.memory();
        if own + self.lazy.memory() > self.capacity {
            *self = Self::new(recipe, self.capacity);
            return Err(Thrashing);
        }
        self.lazy.fill(recipe, &mut row, class)?;
        let start = self.links.len();
        self.add_links(recipe, row, class);

        let threads = &self.links[start + 1..];
        let first = threads.first().copied().unwrap_or_default();
        let in_step =
            threads.iter().zip(0..).all(|(&link, origin)| link == Link { origin, ..first });
        let narrow = |slot: u32| u16::try_from(slot).ok();
        let slots = match *self.saves(first) {
            _ if !in_step => None,
            [] => Some([0, 0]),
            [only] => narrow(only).map(|only| [only, 0]),
            [a, b] => narrow(a).zip(narrow(b)).map(<[u16; 2]>::from),
            _ => None,
        };
        self.tags.resize(self.lazy.table().entries.len(), Tag::default());
        self.tags[row.offset() + class.index()] = Tag {
            slots: slots.unwrap_or_default(),
            branches: slots.is_none(),
            links: start as u32,
        };
        Ok(())
    }

    /// Retraces the subset construction's step, noting where each thread comes from.
    fn add_links(&mut self, recipe: Recipe<'_>, row: Row, class: ClassId) {
        let Recipe { nfa, alphabet, mode, .. } = recipe;
        let around = (self.lazy.behind(row), facing(nfa, alphabet, class).ahead);
        let (mut matched, mut moves) = (None, Vec::new());
        self.closure.begin();
        let _ = self.lazy.members(row).iter().zip(0..).try_for_each(|(&member, origin)| {
            self.closure.walk(nfa, member, around, |_, state, saves| {
                let mut link = || Link { origin, saves: self.saves.intern(saves) as u32 };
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
        self.links.push(matched.unwrap_or_default());
        self.closure.begin();
        let firsts = moves.into_iter().filter(|&(next, _)| self.closure.insert(next));
        self.links.extend(firsts.map(|(_, link)| link));
    }
}
