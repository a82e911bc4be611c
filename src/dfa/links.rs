//! What makes a lazy table a tagged DFA with no registers, after Borsotti and Trofimovich's
//! multi-pass form.
//!
//! A state is an ordered list of threads. Each move has a [`Link`] for every thread of its target:
//! the thread that it came from, and the tags on the way. Following the links back from the match
//! gives the preferred path. On most moves every thread keeps its place and has no tags. Only the
//! others are [tagged](super::Entry::is_tagged), and have to be remembered.

use std::ops::ControlFlow;

use super::subsets::{answer, facing};
use super::{Answer, Config, Mode};
use crate::alphabet::ClassId;
use crate::intern::{allocated_after, grow};
use crate::nfa::{Closure, Nfa, State, StateId, Tag};
use crate::syntax::Neighbour;

/// The slot of the match's end, which the caller sets last. Links that save less save this.
pub const SPARE_SLOT: u32 = 1;

/// How one thread got through one move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    /// Its place in the state before.
    pub origin: u32,
    /// The slots that it saved, if it saved two at most and did nothing else.
    pub slots: [u32; 2],
    /// Otherwise, where its tags start and end in the list of them all.
    tags: [u32; 2],
}

impl Link {
    /// The link of a thread that comes from `place` and has no tags.
    fn idle(place: u32) -> Self {
        Self { origin: place, slots: [SPARE_SLOT; 2], tags: [0; 2] }
    }

    /// Whether it has tags besides its `slots`.
    #[inline(always)]
    pub fn has_tags(self) -> bool {
        self.tags[1] != 0
    }
}

/// The links of each move: first that of its match, then those of the threads.
#[derive(Clone, Debug)]
pub struct Links {
    links: Vec<Link>,
    tags: Vec<Tag>,
    closure: Closure,
    /// The most links and tags that a move has had.
    widest: (usize, usize),
}

impl Links {
    pub(super) fn new(nfa: &Nfa) -> Self {
        Self { links: Vec::new(), tags: Vec::new(), closure: Closure::new(nfa), widest: (0, 0) }
    }

    /// The link of the match that the move with this note reports.
    #[inline(always)]
    pub fn of_match(&self, note: u32) -> Link {
        self.links[note as usize]
    }

    /// The link of the thread that stands at `place` after the move with this note.
    #[inline(always)]
    pub fn of_thread(&self, note: u32, place: u32) -> Link {
        self.links[note as usize + 1 + place as usize]
    }

    /// The tags of a link besides its `slots`, in the order of its path.
    pub fn tags(&self, link: Link) -> &[Tag] {
        &self.tags[link.tags[0] as usize..link.tags[1] as usize]
    }

    pub(super) fn memory(&self) -> usize {
        allocated_after(&self.links, self.widest.0) + allocated_after(&self.tags, self.widest.1)
    }

    pub(super) fn clear(&mut self) {
        (self.links, self.tags) = (Vec::new(), Vec::new());
    }

    /// Retraces the subset construction's step from the threads of `source`, noting where each new
    /// thread comes from. Gives the move's note and whether it is tagged, unless the tags pass
    /// `room` bytes: for `(a?)(a?)…` one step has quadratically many.
    pub(super) fn add(
        &mut self,
        Config { nfa, alphabet, mode, .. }: Config<'_>,
        (source, behind): (&[StateId], Neighbour),
        class: ClassId,
        answers: &[Answer],
        room: usize,
    ) -> Option<(u32, bool)> {
        let Self { links, tags, closure, widest } = self;
        let (around, before) = ((behind, facing(nfa, alphabet, class).ahead), tags.len());
        let (mut matched, mut moves) = (None, Vec::new());
        let is_full = |tags: &[Tag]| size_of_val(tags) > room.min(u32::MAX as usize);
        closure.begin();
        let _ = source.iter().zip(0..).try_for_each(|(&member, origin)| {
            let mut ask = |assertion| answer(answers, assertion);
            closure.walk_asking(nfa, member, around, &mut ask, |_, state, path| {
                match state {
                    _ if is_full(tags) => return ControlFlow::Break(()),
                    State::Read { set, next } if alphabet.contains(set, class) => {
                        moves.push((next, link(nfa, origin, path, tags)));
                    }
                    State::Match(_) if matched.is_none() => {
                        matched = Some(link(nfa, origin, path, tags));
                        if mode == Mode::First {
                            return ControlFlow::Break(());
                        }
                    }
                    _ => {}
                }
                ControlFlow::Continue(())
            })
        });
        if is_full(tags) {
            return None;
        }
        closure.begin();
        moves.retain(|&(next, _)| closure.insert(next));
        let is_tagged = moves.iter().zip(0..).any(|(&(_, link), place)| link != Link::idle(place));
        let note = links.len() as u32;
        grow(links, 1 + moves.len());
        links.push(matched.unwrap_or(Link::idle(0)));
        links.extend(moves.iter().map(|&(_, link)| link).filter(|_| is_tagged));
        *widest = (widest.0.max(1 + moves.len()), widest.1.max(tags.len() - before));
        Some((note, is_tagged))
    }
}

/// The link for a path from the thread at `origin`. Tags that do not fit in it go to `tags`.
fn link(nfa: &Nfa, origin: u32, path: &[Tag], tags: &mut Vec<Tag>) -> Link {
    let (mut link, start) = (Link::idle(origin), tags.len());
    let matters = |tag: &&Tag| match tag {
        Tag::Pass(assertion) => !nfa.assertions()[assertion.index()].slots.is_empty(),
        Tag::Save(_) | Tag::Unset(_) => true,
    };
    grow(tags, path.len());
    tags.extend(path.iter().filter(matters));
    match tags[start..] {
        [] => {}
        [Tag::Save(only)] => link.slots[0] = only,
        [Tag::Save(first), Tag::Save(second)] => link.slots = [first, second],
        _ => return Link { tags: [start as u32, tags.len() as u32], ..link },
    }
    tags.truncate(start);
    link
}
