//! A merge sort that takes little code.
//!
//! The standard library compiles 5 to 8 KiB of sort for each type and each key, and every program
//! that uses a regex would build and carry all the copies. This one takes a tenth of that. It is
//! stable, and quick on lists that are short or nearly in order. A long list in no order takes it
//! two or three times as long, so a hot loop that sorts those uses the standard sort.

/// A list of up to this many items is sorted by insertion.
const SHORT: usize = 16;

/// Sorts `items`.
pub fn sort<T: Clone + Ord>(items: &mut [T]) {
    merge_sort(items, &mut Vec::new(), &T::lt);
}

/// Sorts `items` by their keys. Those with equal keys stay in their order.
pub fn sort_by_key<T: Clone, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    merge_sort(items, &mut Vec::new(), &|a, b| key(a) < key(b));
}

/// Sorts `items`, and keeps one of each.
pub fn sort_distinct<T: Clone + Ord>(items: &mut Vec<T>) {
    sort(items);
    items.dedup();
}

fn merge_sort<T: Clone>(items: &mut [T], front: &mut Vec<T>, less: &impl Fn(&T, &T) -> bool) {
    if items.len() <= SHORT {
        return insertion_sort(items, less);
    }
    let mut back = items.len() / 2;
    merge_sort(&mut items[..back], front, less);
    merge_sort(&mut items[back..], front, less);
    if !less(&items[back], &items[back - 1]) {
        return;
    }
    front.clear();
    front.extend_from_slice(&items[..back]);
    let mut merged = 0;
    for item in front.iter() {
        while back < items.len() && less(&items[back], item) {
            items[merged] = items[back].clone();
            (merged, back) = (merged + 1, back + 1);
        }
        items[merged] = item.clone();
        merged += 1;
    }
}

fn insertion_sort<T>(items: &mut [T], less: &impl Fn(&T, &T) -> bool) {
    for mut at in 1..items.len() {
        while at > 0 && less(&items[at], &items[at - 1]) {
            items.swap(at, at - 1);
            at -= 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_stable_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for len in 0..300 {
            let keys = random.u32(1..100);
            let mut ours: Vec<(u32, u32)> = (0..len).map(|at| (random.u32(..keys), at)).collect();
            ours[..random.usize(..=len as usize)].sort_unstable();
            let mut theirs = ours.clone();
            sort_by_key(&mut ours, |item| item.0);
            theirs.sort_by_key(|item| item.0);
            assert_eq!(ours, theirs);
        }
    }
}
