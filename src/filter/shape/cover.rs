//! Chooses where in a pattern to take its shapes from: wherever they are rarest.

use super::Reach;
use super::SPAN;
use super::palette::{Colour, Palette};
use super::spell::{Bounds, Shape, Speller};
use crate::alphabet::ByteSet;
use crate::filter::{Frequencies, Grams, Taps, encoding};
use crate::syntax::{Expr, Syntax};

/// How many items of a sequence are tried as the place for its shapes.
const MAX_PLACES: usize = 48;

/// How deep in a pattern places are looked for. Each level takes 3 KiB of stack when unoptimised.
const MAX_DEPTH: usize = 64;

/// The shapes that may be handled in looking for a better place, after which the first will do.
const MAX_WORK: usize = 1 << 17;

/// The shapes that a pattern may have, for each of its nodes and besides. Choices multiply, and
/// planning must stay linear in the pattern.
const SHAPES_PER_NODE: usize = 4;
const SPARE_SHAPES: usize = 1 << 11;

/// The bytes by which a shape is judged. Several shapes share their taps, so only the first few
/// offsets count, which all of them have; and hashing takes no more than the shortest shape has.
const SHARED_BYTES: usize = 6;
const HASHED_BYTES: usize = 12;

/// A later place must be this many times cheaper to be preferred, as estimates are rough.
const MARGIN: f32 = 1.5;

/// Shapes this rare cost nothing beside the scan for them, and the search for rarer ones ends.
const RARE: f32 = 1e-5;

/// What a byte walked back over, and one more start to try, add to the cost of a hit, as shares.
const WALK_COST: f32 = 0.06;
const START_COST: f32 = 0.25;

/// Past this many starts, the unanchored table takes over, at about the cost of a walk.
const FEW_STARTS: f32 = 24.0;

/// The filter that shapes are for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Few shapes, however short.
    Taps,
    /// Shapes of one byte, which may be rare enough by itself.
    OneTap,
    /// Long shapes, however many.
    Grams,
}

/// Shapes, one of which is in every match, and where in it.
#[derive(Clone, Debug)]
pub struct Cover {
    shapes: Vec<Shape>,
    sets: Vec<ByteSet>,
    /// From the start of a match to its shape.
    pub reach: Reach,
}

impl Cover {
    /// The cheapest cover that we find of the patterns, if they have one.
    pub fn new(syntax: &Syntax, frequencies: &Frequencies, purpose: Purpose) -> Option<Self> {
        let (mut has_choice, mut nodes) = (syntax.patterns.len() > 1, 0);
        for pattern in &syntax.patterns {
            pattern.visit(&mut |expr| {
                has_choice |= matches!(expr, Expr::Alt(_));
                nodes += 1;
            });
        }
        let affordable = SPARE_SHAPES + SHAPES_PER_NODE * nodes;
        let (length, counted, shapes) = match purpose {
            Purpose::Taps if has_choice => (2 * SHARED_BYTES, SHARED_BYTES, Taps::MAX_SHAPES),
            Purpose::Taps => (SPAN, SPAN, Taps::MAX_SHAPES),
            Purpose::OneTap => (1, 1, Taps::MAX_SHAPES),
            Purpose::Grams => (Grams::MAX_LENGTH, HASHED_BYTES, affordable.min(Grams::MAX_SHAPES)),
        };
        let hashes = purpose == Purpose::Grams;
        let work = MAX_WORK + Grams::MAX_LENGTH * affordable;
        let bounds = Bounds { length: SPAN.min(1 + length), shapes, work, forks: hashes };
        let speller = Speller::new(syntax, Palette::new(frequencies), bounds);
        let mut chooser = Chooser { speller, frequencies, counted, hashes, depth: 0 };
        let Part { shapes, reach, .. } = chooser.choice(&syntax.patterns)?;
        Some(Self { shapes, sets: chooser.speller.palette.into_sets(), reach })
    }

    /// Each shape: the bytes that may stand before it, and then at each of its offsets.
    pub fn shapes(&self) -> impl ExactSizeIterator<Item = impl ExactSizeIterator<Item = ByteSet>> {
        self.shapes
            .iter()
            .map(|shape| shape.colours().iter().map(|colour| self.sets[colour.index()]))
    }

    /// What a hit is expected to cost, as a multiple of one with a single start.
    pub fn hit_cost(&self, frequencies: &Frequencies) -> f32 {
        hit_cost(&self.reach, frequencies)
    }
}

fn hit_cost(reach: &Reach, frequencies: &Frequencies) -> f32 {
    let (walked, open) = reach.spread(frequencies);
    1.0 + WALK_COST * walked + START_COST * open.min(FEW_STARTS) + WALK_COST * open
}

/// A cover of a part of a pattern.
struct Part {
    shapes: Vec<Shape>,
    reach: Reach,
    /// The chance of a hit at a position.
    rate: f32,
}

struct Chooser<'a> {
    speller: Speller<'a>,
    frequencies: &'a Frequencies,
    /// The bytes of a shape that its filter is likely to test.
    counted: usize,
    hashes: bool,
    depth: usize,
}

impl Chooser<'_> {
    /// The union of a cover of each branch.
    fn choice(&mut self, branches: &[Expr]) -> Option<Part> {
        let mut branches = branches.iter();
        let mut all = self.sequence(branches.next()?.items())?;
        for branch in branches {
            let mut part = self.sequence(branch.items())?;
            all.shapes.append(&mut part.shapes);
            all.reach.include(&part.reach);
            all.rate += part.rate;
            if all.shapes.len() > self.speller.bounds.shapes {
                return None;
            }
        }
        Some(all)
    }

    /// The best of the shapes that start at an item, and of the covers of single items.
    fn sequence(&mut self, items: &[Expr]) -> Option<Part> {
        let mut best: Option<(Part, f32)> = None;
        let mut before = Reach::default();
        for (index, item) in items.iter().enumerate().take(MAX_PLACES) {
            // Alone, a choice is covered no worse by branches, each of which has its best place.
            let by_branches = self.inside(item);
            let is_alone =
                items.len() == 1 && matches!(item, Expr::Alt(_)) && by_branches.is_some();
            let from_here = if is_alone { None } else { self.starts(&items[index..]) };
            for mut part in [from_here, by_branches].into_iter().flatten() {
                part.reach = before.then(&part.reach);
                let cost = part.rate * hit_cost(&part.reach, self.frequencies);
                if best.as_ref().is_none_or(|&(_, least)| MARGIN * cost < least) {
                    best = Some((part, cost));
                }
            }
            let is_settled =
                |(part, cost): &(Part, f32)| *cost < MARGIN * RARE * part.shapes.len() as f32;
            if best.as_ref().is_some_and(is_settled) || self.speller.work > MAX_WORK {
                break;
            }
            before = before.then(&self.reach_over(item));
        }
        best.map(|(part, _)| part)
    }

    fn inside(&mut self, item: &Expr) -> Option<Part> {
        self.depth += 1;
        let part = match item {
            _ if self.depth > MAX_DEPTH => None,
            Expr::Alt(branches) => self.choice(branches),
            Expr::Group(group) => self.sequence(group.inner.items()),
            Expr::Repeat(repeat) if repeat.min > 0 => self.sequence(repeat.inner.items()),
            Expr::Concat(items) => self.sequence(items),
            _ => None,
        };
        self.depth -= 1;
        part
    }

    fn starts(&mut self, items: &[Expr]) -> Option<Part> {
        let shapes = self.speller.starts(items)?;
        let rate = |shape: &Shape| {
            // Hashing uses neither the byte before a shape nor its classes.
            let is_used =
                |colour: &&Colour| !self.hashes || self.speller.palette.is_small(**colour);
            let colours = shape.colours()[self.hashes.into()..]
                .iter()
                .take(1 + self.counted)
                .take_while(is_used);
            colours.map(|&colour| self.speller.palette.chance(colour)).product::<f32>().max(RARE)
        };
        Some(Part { rate: shapes.iter().map(rate).sum(), shapes, reach: Reach::default() })
    }

    /// The text that `expr` can match.
    fn reach_over(&mut self, expr: &Expr) -> Reach {
        self.speller.work += 1;
        match expr {
            Expr::Empty | Expr::Look(_) => Reach::default(),
            &Expr::Set(set) => {
                let (min, max) = encoding::widths(&self.speller.syntax.sets, set);
                Reach::of_symbol(self.speller.bytes_of(set), min, max)
            }
            Expr::Group(group) => self.reach_over(&group.inner),
            Expr::Concat(items) => items
                .iter()
                .fold(Reach::default(), |before, item| before.then(&self.reach_over(item))),
            Expr::Alt(branches) => {
                let reaches = branches.iter().map(|branch| self.reach_over(branch));
                let union = |mut all: Reach, reach: Reach| {
                    all.include(&reach);
                    all
                };
                reaches.reduce(union).unwrap_or_default()
            }
            Expr::Repeat(repeat) => {
                let max = repeat.max.map_or(usize::MAX, |max| max as usize);
                self.reach_over(&repeat.inner).repeat(repeat.min as usize, max)
            }
            Expr::Graph(_) => Reach::of_symbol(ByteSet::ALL, 1, 1).repeat(0, usize::MAX),
        }
    }
}
