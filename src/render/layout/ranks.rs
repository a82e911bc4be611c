//! Arrows in, a rank for each box out. No arrow joins two boxes of one rank, and only those that
//! close a cycle point to the left.

use fixedbitset::FixedBitSet;

use super::Arrow;

pub(super) fn of(boxes: usize, arrows: &[Arrow]) -> Vec<usize> {
    let (mut targets, mut roots) = (vec![Vec::new(); boxes], Vec::new());
    let mut joined = vec![Vec::new(); boxes];
    for &Arrow { from, to, .. } in arrows {
        let Some(from) = from else {
            roots.push(to);
            continue;
        };
        targets[from].push(to);
        joined[from].push(to);
        joined[to].push(from);
    }
    // Each box goes just right of all its neighbours that come earlier in the order.
    let mut ranks = vec![None; boxes];
    for index in reverse_postorder(&targets, roots.into_iter().chain(0..boxes)) {
        let earlier = joined[index].iter().filter_map(|&other| ranks[other]).max();
        ranks[index] = Some(earlier.map_or(0, |rank: usize| rank + 1));
    }
    ranks.into_iter().flatten().collect()
}

/// A topological order, but for the arrows that close cycles.
fn reverse_postorder(targets: &[Vec<usize>], roots: impl Iterator<Item = usize>) -> Vec<usize> {
    let (mut seen, mut order) = (FixedBitSet::with_capacity(targets.len()), Vec::new());
    for root in roots {
        if seen.put(root) {
            continue;
        }
        let mut path = vec![(root, targets[root].iter())];
        while let Some((index, unvisited)) = path.last_mut() {
            match unvisited.find(|&&next| !seen.put(next)) {
                Some(&next) => path.push((next, targets[next].iter())),
                None => {
                    order.push(*index);
                    path.pop();
                }
            }
        }
    }
    order.reverse();
    order
}
