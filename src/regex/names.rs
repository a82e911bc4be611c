//! The names of a pattern's groups, in a form that every match can carry for free.
//!
//! A `Captures` may outlive its `Regex`, so it cannot borrow the names. Counting references would
//! cost two atomic writes a match, on a line of memory that all threads fight over. A program has
//! few lists of names, so each distinct one is kept for the life of the process instead, and only
//! those past [`KEPT_BYTES`] are counted.

use std::ops::Deref;
use std::sync::{Arc, Mutex, PoisonError};

use crate::syntax::Groups;

/// The most that is ever kept. It holds some hundreds of lists, and is all that a program loses
/// if it makes up new names without end.
const KEPT_BYTES: usize = 64 << 10;

static KEPT: Mutex<Kept> = Mutex::new(Kept::with_room(KEPT_BYTES));

/// Each name with the index of its group, sorted by name.
type List = [(Box<str>, usize)];

#[derive(Clone, Debug)]
pub(super) enum Names {
    Kept(&'static List),
    Counted(Arc<List>),
}

impl Names {
    pub(super) fn new(groups: &Groups) -> Names {
        if groups.named().len() == 0 {
            return Names::Kept(&[]);
        }
        let list = groups.named().map(|(name, index)| (name.into(), index)).collect();
        KEPT.lock().unwrap_or_else(PoisonError::into_inner).share(list)
    }

    #[inline]
    pub(super) fn index_of(&self, name: &str) -> Option<usize> {
        /// Up to here a scan, which rules most names out by their length, beats a binary search.
        const FEW: usize = 16;

        let found = match self.len() {
            ..=FEW => self.iter().position(|(known, _)| **known == *name),
            _ => self.binary_search_by(|(known, _)| (**known).cmp(name)).ok(),
        };
        Some(self[found?].1)
    }

    /// The name of each of `count` groups.
    pub(super) fn by_index(&self, count: usize) -> Vec<Option<&str>> {
        let mut names = vec![None; count];
        self.iter().for_each(|(name, index)| names[*index] = Some(&**name));
        names
    }
}

impl Deref for Names {
    type Target = List;

    #[inline]
    fn deref(&self) -> &List {
        match self {
            Names::Kept(list) => list,
            Names::Counted(list) => list,
        }
    }
}

struct Kept {
    /// In order.
    lists: Vec<&'static List>,
    room: usize,
}

impl Kept {
    const fn with_room(room: usize) -> Kept {
        Kept { lists: Vec::new(), room }
    }

    fn share(&mut self, list: Box<List>) -> Names {
        let place = match self.lists.binary_search(&&*list) {
            Ok(known) => return Names::Kept(self.lists[known]),
            Err(place) => place,
        };
        let bytes = size_of_val(&*list) + list.iter().map(|(name, _)| name.len()).sum::<usize>();
        let Some(room) = self.room.checked_sub(bytes) else { return Names::Counted(list.into()) };
        let kept = &*Box::leak(list);
        self.room = room;
        self.lists.insert(place, kept);
        Names::Kept(kept)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_are_kept_once_and_only_while_there_is_room() {
        let list = |len| (0..len).map(|n| (format!("g{n:02}").into(), len - n)).collect();
        let mut kept = Kept::with_room(200);
        let [first, again, large] = [2, 2, 40].map(|len| kept.share(list(len)));

        assert!(matches!(first, Names::Kept(_)) && std::ptr::eq(&*first, &*again));
        assert!(matches!(large, Names::Counted(_)));
        assert_eq!(first.by_index(3), [None, Some("g01"), Some("g00")]);
        assert_eq!([&first, &large].map(|names| names.index_of("g01")), [Some(1), Some(39)]);
        assert_eq!([&first, &large].map(|names| names.index_of("g")), [None, None]);
    }
}
