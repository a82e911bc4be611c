//! Items in, each layer's order from top to bottom out, with few crossings.
//!
//! A sweep sorts each layer by the mean place of its items' neighbours in the layer before. Sweeps
//! go to and fro from several shuffles, and the best order that any of them saw is kept.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::Item;

/// Sweeps from one shuffle. Few gain anything after these.
const SWEEPS: usize = 8;

/// Items times shuffles: a small drawing, where each crossing shows, gets many tries.
const EFFORT: usize = 20_000;
const MAX_SHUFFLES: usize = 64;

type Layers = Vec<Vec<usize>>;

pub(super) fn of(items: &[Item]) -> Layers {
    let mut layers = vec![Vec::new(); items.iter().map(|item| item.layer + 1).max().unwrap_or(0)];
    items.iter().enumerate().for_each(|(index, item)| layers[item.layer].push(index));
    let mut order = Order { items, layers, places: vec![0; items.len()] };
    let mut best = (usize::MAX, Layers::new());
    for shuffle in 0..(EFFORT / items.len().max(1)).clamp(1, MAX_SHUFFLES) {
        for layer in 0..order.layers.len() {
            // The first try keeps the order of the states.
            order.sort(layer, |_, item| FxBuildHasher.hash_one(shuffle * item) as f64);
        }
        for sweep in 0..SWEEPS {
            order.sweep(sweep % 2);
            let crossings = order.crossings();
            if crossings < best.0 {
                best = (crossings, order.layers.clone());
            }
            if crossings == 0 {
                return best.1;
            }
        }
    }
    best.1
}

struct Order<'a> {
    items: &'a [Item],
    layers: Layers,
    /// The place of each item in its layer.
    places: Vec<usize>,
}

impl Order<'_> {
    fn sort(&mut self, layer: usize, key: impl Fn(&Self, usize) -> f64) {
        let mut keyed: Vec<_> = self.layers[layer].iter().map(|&i| (key(self, i), i)).collect();
        keyed.sort_by(|left, right| left.0.total_cmp(&right.0));
        for (place, (_, item)) in keyed.into_iter().enumerate() {
            (self.layers[layer][place], self.places[item]) = (item, place);
        }
    }

    /// Sorts every layer by its neighbours on one `side`, starting at that side.
    fn sweep(&mut self, side: usize) {
        let count = self.layers.len();
        for layer in (0..count).map(|step| if side == 0 { step } else { count - 1 - step }) {
            self.sort(layer, |order, item| match &order.items[item].neighbours[side][..] {
                [] => order.places[item] as f64,
                others => {
                    let sum: usize = others.iter().map(|&other| order.places[other]).sum();
                    sum as f64 / others.len() as f64
                }
            });
        }
    }

    fn crossings(&self) -> usize {
        let between = |layer: &Vec<usize>| {
            let (mut ends, mut crossings) = (Vec::new(), 0);
            for &item in layer {
                let own = || self.items[item].neighbours[1].iter().map(|&other| self.places[other]);
                let at_most = |ends: &[usize], end| ends.partition_point(|&other| other <= end);
                crossings += own().map(|end| ends.len() - at_most(&ends, end)).sum::<usize>();
                own().for_each(|end| ends.insert(at_most(&ends, end), end));
            }
            crossings
        };
        self.layers.iter().map(between).sum()
    }
}
