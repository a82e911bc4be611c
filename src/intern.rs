//! Numbers distinct slices in the order in which they are first seen, and stores them end to end.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// A growing list of distinct slices.
#[derive(Clone, Debug)]
pub struct Interner<T> {
    items: Vec<T>,
    /// Where each slice ends in `items`.
    ends: Vec<usize>,
    index: HashTable<u32>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { items: Vec::new(), ends: Vec::new(), index: HashTable::new() }
    }
}

impl<T: Copy + Eq + Hash> Interner<T> {
    /// An empty list with room for `slices` slices of `items` items in all.
    pub fn with_capacity(slices: usize, items: usize) -> Self {
        Self {
            items: Vec::with_capacity(items),
            ends: Vec::with_capacity(slices),
            index: HashTable::with_capacity(slices),
        }
    }

    /// The number of `slice`, which is `self.len()` if it is new.
    pub fn intern(&mut self, slice: &[T]) -> usize {
        let Self { items, ends, index } = self;
        let hash = FxBuildHasher.hash_one(slice);
        if let Some(&known) = index.find(hash, |&n| nth(items, ends, n as usize) == slice) {
            return known as usize;
        }
        let number = ends.len();
        grow(items, slice.len());
        grow(ends, 1);
        items.extend_from_slice(slice);
        ends.push(items.len());
        insert(index, hash, number, &|&n| FxBuildHasher.hash_one(nth(items, ends, n as usize)));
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
        let index =
            self.index.allocation_size() << usize::from(self.len() == self.index.capacity());
        allocated_after(&self.items, items) + allocated_after(&self.ends, 1) + index
    }
}

/// Adds `number` to `index`. It is not generic, so the code that grows a table is compiled once.
fn insert(index: &mut HashTable<u32>, hash: u64, number: usize, hash_of: &dyn Fn(&u32) -> u64) {
    index.insert_unique(hash, number as u32, hash_of);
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
