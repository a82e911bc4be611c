//! The ends and the stops of an arrow in, a smooth SVG path and its head out.

use super::layout::{Point, Stop};

/// The steepest that an arrow leaves a state, in radians. The top is kept for the state's loop.
const MAX_ANGLE: f64 = 0.95;

/// The angle between two arrows at a state that keeps their heads apart, where there is room.
const MIN_SPREAD: f64 = 0.42;

/// An arrow runs level through a layer but for this much at each side, which is round or empty.
const ROUNDED: f64 = 24.0;

const HEAD_LENGTH: f64 = 9.0;
const HEAD_HALF_WIDTH: f64 = 3.5;

/// How far a loop rises above its state.
pub(super) const LOOP_HEIGHT: f64 = 28.0;

/// A state's outline: a circle, or two half circles that are `2 * reach` apart.
#[derive(Clone, Copy)]
pub(super) struct Outline {
    pub centre: Point,
    pub radius: f64,
    pub reach: f64,
}

/// The `d` attributes of an arrow.
pub(super) struct Curve {
    pub line: String,
    pub head: String,
}

/// A point on a curve, and the direction of travel there, of length 1.
#[derive(Clone, Copy)]
pub(super) struct Knot {
    at: Point,
    heading: Point,
}

impl Point {
    fn plus(self, direction: Self, distance: f64) -> Self {
        Self { x: self.x + direction.x * distance, y: self.y + direction.y * distance }
    }

    fn reversed(self) -> Self {
        Self { x: -self.x, y: -self.y }
    }

    fn text(self) -> String {
        format!("{:.1} {:.1}", self.x, self.y)
    }
}

impl Outline {
    /// Where arrows leave for each of `targets`. No two share a place, or it could not be seen
    /// which of them comes in and which goes out.
    pub(super) fn ports(self, targets: &[Point]) -> Vec<Knot> {
        let mut ports = Vec::new();
        for side in [-1.0, 1.0] {
            let pivot = Point { x: self.centre.x + side * self.reach, ..self.centre };
            let mut angles: Vec<(f64, usize)> = (targets.iter().zip(0..))
                .filter(|(target, _)| (target.x - self.centre.x).signum() == side)
                .map(|(to, index)| ((to.y - pivot.y).atan2((to.x - pivot.x).abs()), index))
                .collect();
            angles.sort_by(|left, right| left.0.total_cmp(&right.0));
            let (angles, indexes): (Vec<f64>, Vec<usize>) = angles.into_iter().unzip();
            for (angle, index) in spread(&angles).zip(indexes) {
                let heading = Point { x: side * angle.cos(), y: angle.sin() };
                ports.push((index, Knot { at: pivot.plus(heading, self.radius), heading }));
            }
        }
        ports.sort_by_key(|&(index, _)| index);
        ports.into_iter().map(|(_, port)| port).collect()
    }
}

/// The sorted `angles`, moved apart and to within [`MAX_ANGLE`].
fn spread(angles: &[f64]) -> impl Iterator<Item = f64> {
    let gap = MIN_SPREAD.min(2.0 * MAX_ANGLE / angles.len() as f64);
    // Each pushes those after it on, as far as leaves room for the rest.
    let push = move |angles: Vec<f64>| -> Vec<f64> {
        let mut least = -MAX_ANGLE;
        let place = |(angle, rest): (&f64, usize)| {
            let placed = angle.max(least).min(MAX_ANGLE - gap * rest as f64);
            least = placed + gap;
            placed
        };
        angles.iter().zip((0..angles.len()).rev()).map(place).collect()
    };
    let mirror = |angles: &[f64]| -> Vec<f64> { angles.iter().rev().map(|angle| -angle).collect() };
    let (down, up) = (push(angles.to_vec()), mirror(&push(mirror(angles))));
    down.into_iter().zip(up).map(|(down, up)| (down + up) / 2.0)
}

impl Curve {
    /// From a port, or from the first of `stops`, to the port `tip`.
    pub(super) fn between(tail: Option<Knot>, stops: &[Stop], tip: Knot) -> Self {
        let side = -tip.heading.x.signum();
        let mut knots: Vec<Knot> = tail.into_iter().collect();
        for (index, stop) in stops.iter().enumerate() {
            let after = stops.get(index + 1).map_or(tip.at, |next| next.at);
            let level = stop.width / 2.0 - ROUNDED;
            let ahead = Point { x: side, y: 0.0 };
            match knots.last() {
                Some(_) if level > 0.0 => knots.extend(
                    [-level, level].map(|by| Knot { at: stop.at.plus(ahead, by), heading: ahead }),
                ),
                before => {
                    let heading = heading(before.map(|knot| knot.at), stop.at, after);
                    knots.push(Knot { at: stop.at, heading });
                }
            }
        }
        let last =
            Knot { at: tip.at.plus(tip.heading, HEAD_LENGTH), heading: tip.heading.reversed() };
        knots.push(last);

        let mut line = format!("M{}", knots[0].at.text());
        for (from, to) in knots.iter().zip(&knots[1..]) {
            let third = (to.at.x - from.at.x).abs() / 3.0;
            let handle = |knot: &Knot, sign: f64| {
                knot.at.plus(knot.heading, sign * third / knot.heading.x.abs()).text()
            };
            line += &format!("C{} {} {}", handle(from, 1.0), handle(to, -1.0), to.at.text());
        }
        Self { line, head: head(last) }
    }

    /// From the top of a state back to it.
    pub(super) fn around(state: Outline) -> Self {
        let foot = |side: f64| {
            let heading = Point { x: side * 0.38, y: -0.925 };
            Knot { at: state.centre.plus(heading, state.radius), heading }
        };
        let (tail, tip) = (foot(-1.0), foot(1.0));
        let last =
            Knot { at: tip.at.plus(tip.heading, HEAD_LENGTH), heading: tip.heading.reversed() };
        let first_handle = tail.at.plus(tail.heading, 1.45 * LOOP_HEIGHT).text();
        let last_handle = tip.at.plus(tip.heading, 1.35 * LOOP_HEIGHT).text();
        let line = format!("M{}C{first_handle} {last_handle} {}", tail.at.text(), last.at.text());
        Self { line, head: head(last) }
    }
}

/// The direction at `at` of a curve that never overshoots its points (Fritsch and Butland, 1984).
fn heading(before: Option<Point>, at: Point, after: Point) -> Point {
    let slope = |from: Point, to: Point| (to.y - from.y) / (to.x - from.x).abs();
    let (first, second) = (before.map_or(slope(at, after), |b| slope(b, at)), slope(at, after));
    let y = if first * second > 0.0 { 2.0 * first * second / (first + second) } else { 0.0 };
    let length = y.hypot(1.0);
    Point { x: (after.x - at.x).signum() / length, y: y / length }
}

/// A triangle that stands on `base`.
fn head(base: Knot) -> String {
    let across = Point { x: -base.heading.y, y: base.heading.x };
    let [left, right] =
        [-HEAD_HALF_WIDTH, HEAD_HALF_WIDTH].map(|by| base.at.plus(across, by).text());
    format!("M{}L{left}L{right}Z", base.at.plus(base.heading, HEAD_LENGTH).text())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arrows_that_would_meet_are_moved_apart() {
        let spread = |angles: &[f64]| spread(angles).collect::<Vec<_>>();
        assert_eq!(spread(&[-0.5, 0.0, 0.5]), [-0.5, 0.0, 0.5]);
        assert_eq!(spread(&[1.2, 1.4]), [MAX_ANGLE - MIN_SPREAD, MAX_ANGLE]);
        let crowd = spread(&[0.0; 30]);
        assert!(crowd.is_sorted_by(|a, b| a < b) && crowd.iter().all(|a| a.abs() <= MAX_ANGLE));
    }
}
