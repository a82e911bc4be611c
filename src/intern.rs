//! Numbers distinct slices in the order in which they are first seen, and stores them end to end.

use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap};

/// Finds the number of a value that is stored elsewhere, by its hash.
#[derive(Clone, Debug, Default)]
pub struct Index(FxHashMap<u32, u32>);

impl Index {
    /// The number of the value with this `hash` that `is_it`, or else the next number, which is now
    /// that value's.
    #[inline]
    pub fn number(&mut self, hash: u64, is_it: impl Fn(usize) -> bool) -> usize {
        // A value whose key is taken has the next that was free.
        let mut key = hash as u32;
        loop {
            match self.0.get(&key) {
                Some(&known) if is_it(known as usize) => return known as usize,
                Some(_) => key = key.wrapping_add(1),
                None => return self.add(key),
            }
        }
    }

    fn add(&mut self, key: u32) -> usize {
        let number = self.0.len();
        self.0.insert(key, number as u32);
        number
    }

    /// The bytes that it would have allocated after one more value. An eighth of a table's places
    /// stay free, and each has a byte besides its entry.
    fn allocated_after(&self) -> usize {
        let places = (self.0.len() + 1).max(self.0.capacity()).saturating_mul(8) / 7;
        places.next_power_of_two() * (size_of::<(u32, u32)>() + 1)
    }
}

/// A growing list of distinct slices.
#[derive(Clone, Debug)]
pub struct Interner<T> {
    items: Vec<T>,
    /// Where each slice ends in `items`.
    ends: Vec<usize>,
    index: Index,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { items: Vec::new(), ends: Vec::new(), index: Index::default() }
    }
}

impl<T: Copy + Eq + Hash> Interner<T> {
    /// An empty list with room for `slices` slices of `items` items in all.
    pub fn with_capacity(slices: usize, items: usize) -> Self {
        Self {
            items: Vec::with_capacity(items),
            ends: Vec::with_capacity(slices),
            index: Index(FxHashMap::with_capacity_and_hasher(slices, FxBuildHasher)),
        }
    }

    /// The number of `slice`, which is `self.len()` if it is new.
    pub fn intern(&mut self, slice: &[T]) -> usize {
        let Self { items, ends, index } = self;
        let number = index.number(FxBuildHasher.hash_one(slice), |n| nth(items, ends, n) == slice);
        if number == ends.len() {
            grow(items, slice.len());
            grow(ends, 1);
            items.extend_from_slice(slice);
            ends.push(items.len());
        }
        number
    }

    /// The slice with this number.
    #[inline]
    pub fn get(&self, number: usize) -> &[T] {
        nth(&self.items, &self.ends, number)
    }

    /// How many distinct slices there are.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The summed length of the slices.
    pub fn total_len(&self) -> usize {
        self.items.len()
    }

    /// The bytes in use.
    pub fn memory(&self) -> usize {
        size_of_val(&self.items[..]) + self.len() * (size_of::<usize>() + 2 * size_of::<u32>())
    }

    /// The bytes that it would have allocated after one more slice of `items`.
    pub fn allocated_after(&self, items: usize) -> usize {
        allocated_after(&self.items, items)
            + allocated_after(&self.ends, 1)
            + self.index.allocated_after()
    }
}

/// A list of more bytes than this grows by an eighth at a time, not to twice its size, so that a
/// cache can use most of its limit.
const LARGE: usize = 1 << 16;

/// The capacity that `list` should have to take `more` items.
#[allow(clippy::ptr_arg, reason = "a slice has no capacity")]
fn capacity_after<T>(list: &Vec<T>, more: usize) -> usize {
    let (needed, capacity) = (list.len() + more, list.capacity());
    let step = if size_of::<T>() * capacity > LARGE { capacity / 8 } else { capacity };
    if needed > capacity { needed.max(capacity + step) } else { capacity }
}

/// Makes room in `list` for `more` items.
#[inline]
pub fn grow<T>(list: &mut Vec<T>, more: usize) {
    list.reserve_exact(capacity_after(list, more) - list.len());
}

/// The bytes that `list` would have allocated after that.
pub fn allocated_after<T>(list: &Vec<T>, more: usize) -> usize {
    size_of::<T>() * capacity_after(list, more)
}

#[inline]
fn nth<'a, T>(items: &'a [T], ends: &[usize], number: usize) -> &'a [T] {
    let start = number.checked_sub(1).map_or(0, |before| ends[before]);
    &items[start..ends[number]]
}

#[cfg(test)]
mod tests {
    use super::Index;

    #[test]
    fn values_whose_hashes_collide_keep_their_own_numbers() {
        let (mut index, mut values) = (Index::default(), Vec::new());
        let mut random = fastrand::Rng::with_seed(1);
        for value in std::iter::repeat_with(|| random.u64(..300)).take(2_000) {
            let expected = values.iter().position(|&known| known == value).unwrap_or(values.len());
            // Few hashes, and some at the very end of the keys.
            let hash = (value % 40).wrapping_sub(20);
            assert_eq!(index.number(hash, |n| values[n] == value), expected);
            values.extend((expected == values.len()).then_some(value));
        }
    }
}
