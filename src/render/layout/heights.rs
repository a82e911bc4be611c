//! Ordered layers in, a height for each item out, so that arrows run level where they can.
//!
//! Each arrow is a spring, and each layer in turn settles where its springs pull it, without its
//! items passing one another. The springs are linear at first, which finds the overall shape. Then
//! those that are nearly level stiffen, which straightens them at the cost of the others.

use super::Item;

const SWEEPS: usize = 120;

/// The climb up to which a spring is linear shrinks between these, in pixels.
const FIRST_SLACK: f64 = 200.0;
const LAST_SLACK: f64 = 0.05;

/// Between two items of a layer.
const GAP: f64 = 16.0;

pub(super) fn of(items: &[Item], layers: &[Vec<usize>]) -> Vec<f64> {
    let mut ys = vec![0.0; items.len()];
    for sweep in 0..=SWEEPS {
        let slack = FIRST_SLACK * (LAST_SLACK / FIRST_SLACK).powf(sweep as f64 / SWEEPS as f64);
        layers.iter().for_each(|layer| settle(items, layer, slack, &mut ys));
        layers.iter().rev().for_each(|layer| settle(items, layer, slack, &mut ys));
    }
    ys
}

/// Items that press on each other, and so move as one.
struct Pool {
    len: usize,
    weight: f64,
    /// The sum of the wanted positions, each times its weight.
    pull: f64,
}

/// The least-squares heights of one layer, by pooling adjacent violators.
fn settle(items: &[Item], layer: &[usize], slack: f64, ys: &mut [f64]) {
    // With each item's distance in a tight stack taken off, the heights need only be in order.
    let (mut offsets, mut floor) = (Vec::with_capacity(layer.len()), 0.0);
    let mut pools: Vec<Pool> = Vec::new();
    for &index in layer {
        let item = &items[index];
        let offset = floor + item.extent.above;
        floor = offset + item.extent.below + GAP;
        offsets.push(offset);

        // A faint spring to where it is, for an item that has no other.
        let mut pool = Pool { len: 1, weight: 1e-9, pull: 1e-9 * (ys[index] - offset) };
        for &other in item.neighbours.iter().flatten() {
            let weight = stiffness(items, index, other) / (ys[index] - ys[other]).abs().max(slack);
            pool.weight += weight;
            pool.pull += weight * (ys[other] - offset);
        }
        while let Some(above) = pools.pop_if(|top| top.pull / top.weight > pool.pull / pool.weight)
        {
            pool.len += above.len;
            pool.weight += above.weight;
            pool.pull += above.pull;
        }
        pools.push(pool);
    }
    let shifts = pools.iter().flat_map(|p| std::iter::repeat_n(p.pull / p.weight, p.len));
    for ((&index, offset), shift) in layer.iter().zip(offsets).zip(shifts) {
        ys[index] = shift + offset;
    }
}

/// A long arrow should bend at its ends and not on its way, and give way to a short one.
fn stiffness(items: &[Item], one: usize, other: usize) -> f64 {
    let is_short = |stop: usize| items[stop].neighbours.iter().flatten().all(|&n| items[n].is_box);
    match (items[one].is_box, items[other].is_box) {
        (false, false) => 4.0,
        (true, _) if is_short(other) => 3.0,
        (_, true) if is_short(one) => 3.0,
        _ => 1.0,
    }
}
