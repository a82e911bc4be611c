//! Boxes and arrows in, a place for each out, from left to right (Sugiyama, Tagawa and Toda, 1981).
//!
//! Boxes go in every second layer. An arrow gets a stop of its own in each layer that it crosses,
//! the middle one as large as its label, so nothing in a layer can overlap anything else.

mod heights;
mod order;
mod ranks;

/// The most stops. Each is visited a few hundred times, so this many take some seconds.
pub(super) const MAX_STOPS: usize = 1_000_000;

/// The least distance between two layers.
const LAYER_GAP: f64 = 22.0;

/// Layers move apart by this share of the most that an arrow climbs between them, to keep it
/// clear of the boxes that it passes.
const GAP_PER_CLIMB: f64 = 0.3;

/// Around the whole drawing.
const MARGIN: f64 = 12.0;

/// The room that something takes around its anchor.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extent {
    pub width: f64,
    pub above: f64,
    pub below: f64,
}

/// An arrow between two different boxes, or with no `from` a short one out of nowhere.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arrow {
    pub from: Option<usize>,
    pub to: usize,
    pub label: Extent,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
}

/// Where an arrow crosses a layer.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stop {
    pub at: Point,
    /// The width of the layer.
    pub width: f64,
}

/// The way of an arrow, from its tail to its head, without its two boxes.
#[derive(Debug)]
pub(super) struct Route {
    pub stops: Vec<Stop>,
    pub label: Point,
}

#[derive(Debug)]
pub(super) struct Layout {
    pub boxes: Vec<Point>,
    pub routes: Vec<Route>,
    pub size: Point,
}

/// A box or a stop.
struct Item {
    extent: Extent,
    layer: usize,
    /// The items that it is joined to, in the layer before and in the layer after.
    neighbours: [Vec<usize>; 2],
    is_box: bool,
}

impl Item {
    fn new(extent: Extent, layer: usize, is_box: bool) -> Self {
        Self { extent, layer, neighbours: Default::default(), is_box }
    }
}

impl Layout {
    /// `None` if it would take more than [`MAX_STOPS`].
    pub(super) fn new(boxes: &[Extent], arrows: &[Arrow]) -> Option<Self> {
        let ranks = ranks::of(boxes.len(), arrows);
        let mut items: Vec<Item> = boxes
            .iter()
            .zip(ranks)
            .map(|(&size, rank)| Item::new(size, 2 * rank + 1, true))
            .collect();
        let mut chains = Vec::new();
        for arrow in arrows {
            chains.push(add_stops(&mut items, arrow));
            if items.len() > MAX_STOPS {
                return None;
            }
        }
        let layers = order::of(&items);
        let ys = heights::of(&items, &layers);

        let top =
            items.iter().zip(&ys).map(|(item, y)| y - item.extent.above).fold(f64::MAX, f64::min);
        let mut stops = vec![Stop { at: Point::default(), width: 0.0 }; items.len()];
        let mut size = Point { x: MARGIN - LAYER_GAP, y: 0.0 };
        for layer in &layers {
            let climbs = layer.iter().flat_map(|&item| {
                items[item].neighbours[0].iter().map(move |&other| (item, other))
            });
            let climb =
                climbs.map(|(item, other)| (ys[item] - ys[other]).abs()).fold(0.0, f64::max);
            let width = layer.iter().map(|&item| items[item].extent.width).fold(0.0, f64::max);
            size.x += LAYER_GAP.max(GAP_PER_CLIMB * climb) + width;
            for &item in layer {
                let at = Point { x: size.x - width / 2.0, y: ys[item] - top + MARGIN };
                size.y = size.y.max(at.y + items[item].extent.below);
                stops[item] = Stop { at, width };
            }
        }
        let route = |(chain, label): (Vec<usize>, usize)| Route {
            stops: chain.into_iter().map(|item| stops[item]).collect(),
            label: stops[label].at,
        };
        Some(Self {
            boxes: stops[..boxes.len()].iter().map(|stop| stop.at).collect(),
            routes: chains.into_iter().map(route).collect(),
            size: Point { x: size.x + MARGIN, y: size.y + MARGIN },
        })
    }
}

/// Adds the stops of `arrow`. Gives them from its tail to its head, and the one for its label.
fn add_stops(items: &mut Vec<Item>, arrow: &Arrow) -> (Vec<usize>, usize) {
    let head = items[arrow.to].layer;
    let layers: Vec<usize> = match arrow.from.map(|from| items[from].layer) {
        None => vec![head - 1],
        Some(tail) if tail < head => (tail + 1..head).collect(),
        Some(tail) => (head + 1..tail).rev().collect(),
    };
    // An even place, as the odd ones are in layers of boxes.
    let label = items.len() + layers.len() / 4 * 2;
    let chain: Vec<usize> = (items.len()..).take(layers.len()).collect();
    items.extend(layers.iter().map(|&layer| Item::new(Extent::default(), layer, false)));
    items[label].extent = arrow.label;
    let path: Vec<usize> = arrow.from.into_iter().chain(chain.clone()).chain([arrow.to]).collect();
    for (&one, &other) in path.iter().zip(&path[1..]) {
        let (left, right) =
            if items[one].layer < items[other].layer { (one, other) } else { (other, one) };
        items[left].neighbours[1].push(right);
        items[right].neighbours[0].push(left);
    }
    (chain, label)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_overlaps_or_leaves_the_drawing() {
        let mut random = fastrand::Rng::with_seed(6);
        for _ in 0..300 {
            let extent = |random: &mut fastrand::Rng| {
                let mut length = || f64::from(random.u8(5..60));
                Extent { width: length(), above: length(), below: length() }
            };
            let boxes: Vec<Extent> =
                (0..random.usize(1..10)).map(|_| extent(&mut random)).collect();
            let arrow = |_| {
                let (from, to) = (random.usize(..boxes.len()), random.usize(..boxes.len()));
                Arrow { from: (from != to).then_some(from), to, label: extent(&mut random) }
            };
            let arrows: Vec<Arrow> = (0..2 * boxes.len()).map(arrow).collect();
            let layout = Layout::new(&boxes, &arrows).unwrap();

            let labels = layout.routes.iter().zip(&arrows).map(|(route, a)| (route.label, a.label));
            let sides = |(at, size): (Point, Extent)| {
                [
                    at.x - size.width / 2.0,
                    at.y - size.above,
                    at.x + size.width / 2.0,
                    at.y + size.below,
                ]
            };
            let all: Vec<_> =
                layout.boxes.iter().copied().zip(boxes).chain(labels).map(sides).collect();
            for (index, a) in all.iter().enumerate() {
                assert!(a[0] > 0.0 && a[1] > 0.0 && a[2] < layout.size.x && a[3] < layout.size.y);
                for b in &all[..index] {
                    assert!(a[2] < b[0] || b[2] < a[0] || a[3] < b[1] || b[3] < a[1], "{layout:?}");
                }
            }
        }
    }
}
