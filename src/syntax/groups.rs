//! The number and the names of a pattern's groups.

use crate::sort::sort_distinct;

/// The groups of a pattern, with group 0, the whole match.
///
/// Where there are several patterns, each numbers its groups from 1 and this is their overlay.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Groups {
    count: usize,
    static_count: Option<usize>,
    /// Sorted by name.
    named: Vec<(Box<str>, usize)>,
}

impl Default for Groups {
    fn default() -> Self {
        Self { count: 1, static_count: Some(1), named: Vec::new() }
    }
}

impl Groups {
    /// How many groups there are.
    #[inline]
    pub fn count(&self) -> usize {
        self.count
    }

    /// How many groups take part in a match, if that is the same for every match.
    #[inline]
    pub fn static_count(&self) -> Option<usize> {
        self.static_count
    }

    /// The index of the group with this name.
    pub fn index_of(&self, name: &str) -> Option<usize> {
        let found = self.named.binary_search_by(|(known, _)| (**known).cmp(name)).ok()?;
        Some(self.named[found].1)
    }

    /// Each name with the index of its group, sorted by name.
    pub fn named(&self) -> impl ExactSizeIterator<Item = (&str, usize)> {
        self.named.iter().map(|(name, index)| (&**name, *index))
    }

    /// Whether two groups have the same name.
    pub fn repeats_a_name(&self) -> bool {
        self.named.windows(2).any(|pair| pair[0].0 == pair[1].0)
    }

    /// Records a group. Call [`Self::finish`] after a pattern's last.
    pub fn add(&mut self, index: usize, name: Option<&str>) {
        self.count = self.count.max(index + 1);
        self.named.extend(name.map(|name| (name.into(), index)));
    }

    /// Lays the groups of one more pattern over these.
    pub fn overlay(&mut self, other: Self) {
        self.count = self.count.max(other.count);
        self.named.extend(other.named);
        self.finish(other.static_count);
    }

    /// Ends a pattern, of whose groups `static_count` take part in every match.
    pub fn finish(&mut self, static_count: Option<usize>) {
        self.static_count = static_count;
        sort_distinct(&mut self.named);
    }
}
