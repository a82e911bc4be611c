//! Chooses where in a pattern to take its factors from: wherever they are rarest.

use std::ops::Range;

use super::Offsets;
use super::byte_sets::{ByteSetId, ByteSets};
use super::spell::{Bounds, Factor, Speller};
use super::{MAX_HASHED_LENGTH, SPAN};
use crate::alphabet::ByteSet;
use crate::prefilter::Frequencies;
use crate::syntax::{Expr, Syntax};

/// The most factors for which probes are worth trying.
const MAX_PROBED: usize = 64;

/// With more factors than this, the tables of q-grams would be full.
const MAX_HASHED: usize = 1 << 19;

/// How many items of a sequence are tried as the place for its factors.
const MAX_PLACES: usize = 48;

/// How deep in a pattern places are looked for. Each level takes 3 KiB of stack when unoptimised.
const MAX_DEPTH: usize = 64;

/// The factors that may be handled in looking for a better place, after which the first will do.
/// A second opinion on where to probe is worth far fewer.
const MAX_WORK: usize = 1 << 17;
const MAX_PROBING_WORK: usize = 1 << 12;
const MAX_SECOND_WORK: usize = 1 << 8;

/// The factors that a pattern may have, for each of its nodes and besides. Choices multiply, and
/// planning must stay linear in the pattern.
const FACTORS_PER_NODE: usize = 4;
const SPARE_FACTORS: usize = 1 << 11;

/// The bytes by which a factor is judged. Several factors share their probes, so only the first few
/// offsets count, which all of them have; and hashing takes no more than the shortest factor has.
const SHARED_BYTES: usize = 6;
const HASHED_BYTES: usize = 12;

/// A later place must be this many times cheaper to be preferred, as estimates are rough.
const MARGIN: f32 = 1.5;

/// Factors this rare cost nothing beside the scan for them, and the search for rarer ones ends.
const RARE: f32 = 1e-5;

/// What a byte walked back over, and one more start to try, add to the cost of a candidate, as shares.
const WALK_COST: f32 = 0.06;
const START_COST: f32 = 0.25;

/// Past this many starts, the unanchored table takes over, at about the cost of a walk.
const FEW_STARTS: f32 = 24.0;

/// The prefilter that factors are for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Few factors, however short.
    Probes,
    /// The same at the rarest place, where a sample has shown the estimates to be too hopeful.
    RarestProbes,
    /// The same at the start of the pattern, and at its last string. A text can be full of what
    /// seems rarest, but seldom of these as well.
    FirstProbes,
    LastProbes,
    /// Factors of one byte, which may be rare enough by itself.
    OneProbe,
    /// Long factors, however many.
    QGrams,
}

/// Factors, one of which is in every match, and where in it.
#[derive(Clone, Debug)]
pub struct Factors {
    factors: Vec<Factor>,
    sets: Vec<ByteSet>,
    /// From the start of a match to its factor.
    pub offsets: Offsets,
}

impl Factors {
    /// The cheapest required factors that we find for the patterns, if they have any.
    /// Those of a pattern with a choice are spelled out in full only if it `is_thorough`.
    pub fn new(
        syntax: &Syntax,
        frequencies: &Frequencies,
        purpose: Purpose,
        is_thorough: bool,
    ) -> Option<Self> {
        let (mut has_choice, mut nodes) = (syntax.patterns.len() > 1, 0);
        for pattern in &syntax.patterns {
            pattern.visit(&mut |expr| {
                has_choice |= matches!(expr, Expr::Alt(_));
                nodes += 1;
            });
        }
        let affordable = SPARE_FACTORS + FACTORS_PER_NODE * nodes;
        let (length, counted, factors) = match purpose {
            Purpose::OneProbe => (1, 1, MAX_PROBED),
            Purpose::QGrams => (MAX_HASHED_LENGTH, HASHED_BYTES, affordable.min(MAX_HASHED)),
            _ if has_choice && is_thorough => (SPAN, SHARED_BYTES, MAX_PROBED),
            _ if has_choice => (2 * SHARED_BYTES, SHARED_BYTES, MAX_PROBED),
            _ => (SPAN, SPAN, MAX_PROBED),
        };
        let hashes = purpose == Purpose::QGrams;
        let work = MAX_WORK + MAX_HASHED_LENGTH * affordable;
        let bounds = Bounds { length: SPAN.min(1 + length), factors, work, forks: hashes };
        let speller = Speller::new(syntax, ByteSets::new(frequencies), bounds);
        let rare = if purpose == Purpose::RarestProbes { RARE * RARE } else { RARE };
        let (items, letters) = match purpose {
            Purpose::RarestProbes => (MAX_SECOND_WORK, MAX_SECOND_WORK),
            Purpose::OneProbe => (MAX_SECOND_WORK, MAX_PROBING_WORK),
            Purpose::QGrams => (MAX_WORK, MAX_WORK),
            _ => (MAX_PROBING_WORK, MAX_PROBING_WORK),
        };
        let patience = Patience { items, letters };
        let mut chooser =
            Chooser { speller, frequencies, purpose, counted, rare, patience, depth: 0 };
        let Some(Part { factors, offsets, .. }) = chooser.choice(&syntax.patterns) else {
            // Longer factors are more, and may have been too many.
            return (has_choice && is_thorough)
                .then(|| Self::new(syntax, frequencies, purpose, false))?;
        };
        Some(Self { factors, sets: chooser.speller.byte_sets.into_sets(), offsets })
    }

    /// Each factor: the bytes that may stand before it, and then at each of its offsets.
    pub fn factors(&self) -> impl ExactSizeIterator<Item = impl ExactSizeIterator<Item = ByteSet>> {
        self.factors.iter().map(|factor| factor.ids().iter().map(|id| self.sets[id.index()]))
    }

    /// Whether it was taken from the same place as `other`.
    pub fn is_like(&self, other: &Self) -> bool {
        self.offsets == other.offsets && self.factors.len() == other.factors.len()
    }

    /// What a candidate is expected to cost, as a multiple of one with a single start.
    pub fn candidate_cost(&self, frequencies: &Frequencies) -> f32 {
        candidate_cost(&self.offsets, frequencies)
    }
}

fn candidate_cost(offsets: &Offsets, frequencies: &Frequencies) -> f32 {
    let (walked, open) = offsets.spread(frequencies);
    1.0 + WALK_COST * walked + START_COST * open.min(FEW_STARTS) + WALK_COST * open
}

/// The required factors of a part of a pattern.
struct Part {
    factors: Vec<Factor>,
    offsets: Offsets,
    /// The chance of a candidate at a position.
    rate: f32,
}

/// The work after which other places than the first are tried only at letters, and not at all.
struct Patience {
    items: usize,
    letters: usize,
}

struct Chooser<'a> {
    speller: Speller<'a>,
    frequencies: &'a Frequencies,
    purpose: Purpose,
    /// The bytes of a factor that its prefilter is likely to test.
    counted: usize,
    /// The chance below which a factor is no better.
    rare: f32,
    patience: Patience,
    depth: usize,
}

impl Chooser<'_> {
    /// The union of the branches' factors.
    fn choice(&mut self, branches: &[Expr]) -> Option<Part> {
        let mut branches =
            Some(branches.iter()).filter(|b| b.len() <= self.speller.bounds.factors)?;
        let mut all = self.sequence(branches.next()?.items())?;
        for branch in branches {
            let mut part = self.sequence(branch.items())?;
            all.factors.append(&mut part.factors);
            all.offsets.include(&part.offsets);
            all.rate += part.rate;
            if all.factors.len() > self.speller.bounds.factors {
                return None;
            }
        }
        Some(all)
    }

    /// The best of the factors that start at an item, and of the factors of single items.
    fn sequence(&mut self, items: &[Expr]) -> Option<Part> {
        let mut best: Option<(Part, f32)> = None;
        let mut before = Offsets::default();
        // The byte before an item counts only after one of no fixed length. After any other, the
        // factors of the place before have it too.
        let (mut behind, mut counts) = (ByteSet::ALL, false);
        let places = self.places(items);
        for (index, item) in items.iter().enumerate().take(places.end) {
            // In haste only letters are tried, which cost little, and the groups that may hold some.
            let is_hasty = best.is_some() && self.speller.work > self.patience.items;
            let is_cheap = matches!(item, Expr::Group(_)) || self.speller.is_letter(item);
            if index >= places.start && (is_cheap || !is_hasty) {
                let behind = if counts { behind } else { ByteSet::ALL };
                self.consider(&items[index..], (&before, behind, index == 0), &mut best);
            }
            let is_settled =
                |(part, cost): &(Part, f32)| *cost < MARGIN * self.rare * part.factors.len() as f32;
            if index + 1 == places.end
                || best.as_ref().is_some_and(is_settled)
                || self.speller.work > self.patience.letters
            {
                break;
            }
            let over = self.offsets_over(item);
            if self.purpose != Purpose::OneProbe {
                (behind, counts) = (self.speller.behind_end(behind, item), !over.is_exact());
            }
            before = before.then(&over);
        }
        best.map(|(part, _)| part)
    }

    /// The items at which factors may start.
    fn places(&self, items: &[Expr]) -> Range<usize> {
        let only = match self.purpose {
            Purpose::FirstProbes => 0,
            Purpose::LastProbes => match items.iter().rposition(|item| self.has_string(item)) {
                Some(last) if self.is_string(once(&items[last])) => {
                    let string = items[..last].iter().rev().take_while(|item| self.is_string(item));
                    last - string.take(self.counted - 1).count()
                }
                Some(last) => last,
                None => items.iter().rposition(|item| !item.is_zero_width()).unwrap_or(0),
            },
            _ => return 0..items.len().min(MAX_PLACES),
        };
        only..items.len().min(only + 1)
    }

    /// Whether `item` spells out a letter that is in each of its matches.
    fn has_string(&self, item: &Expr) -> bool {
        match item {
            Expr::Repeat(repeat) if repeat.min == 0 => false,
            Expr::Repeat(_) | Expr::Group(_) | Expr::Concat(_) => {
                item.children().iter().any(|child| self.has_string(child))
            }
            _ => self.speller.is_letter(item),
        }
    }

    /// Whether `item` is letters and nothing else.
    fn is_string(&self, item: &Expr) -> bool {
        match item {
            Expr::Group(_) | Expr::Concat(_) => item.children().iter().all(|c| self.is_string(c)),
            _ => self.speller.is_letter(item),
        }
    }

    /// Makes the factors at the first of `items` the `best`, if they cost much less. `before` is the
    /// text up to there, which ends with one of `behind`.
    fn consider(
        &mut self,
        items: &[Expr],
        (before, behind, is_first): (&Offsets, ByteSet, bool),
        best: &mut Option<(Part, f32)>,
    ) {
        // A choice that stands alone does no worse branch by branch, each at its best place.
        let by_branches = self.inside(&items[0]);
        let is_alone = is_first && matches!(items, [Expr::Alt(_)]) && by_branches.is_some();
        let from_here =
            if is_alone { None } else { self.starts(items, behind, is_first && self.depth == 0) };
        for mut part in [from_here, by_branches].into_iter().flatten() {
            part.offsets = before.then(&part.offsets);
            // A place counts as dearer if its candidates leave more starts open.
            let cost = match self.purpose {
                Purpose::RarestProbes => part.rate,
                _ => part.rate * candidate_cost(&part.offsets, self.frequencies),
            };
            if best.as_ref().is_none_or(|&(_, least)| MARGIN * cost < least) {
                *best = Some((part, cost));
            }
        }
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

    fn starts(&mut self, items: &[Expr], behind: ByteSet, are_first: bool) -> Option<Part> {
        let hashes = self.purpose == Purpose::QGrams;
        let factors = self.speller.starts(items, behind, are_first && !hashes)?;
        let rate = |factor: &Factor| {
            // Hashing uses neither the byte before a factor nor its classes.
            let is_used = |id: &&ByteSetId| !hashes || self.speller.byte_sets.is_small(**id);
            let ids =
                factor.ids()[hashes.into()..].iter().take(1 + self.counted).take_while(is_used);
            ids.map(|&id| self.speller.byte_sets.chance(id)).product::<f32>().max(self.rare)
        };
        Some(Part { rate: factors.iter().map(rate).sum(), factors, offsets: Offsets::default() })
    }

    /// The text that `expr` can match.
    fn offsets_over(&mut self, expr: &Expr) -> Offsets {
        self.speller.work += 1;
        match expr {
            Expr::Empty | Expr::Look(_) | Expr::Assert(_) | Expr::Unset(_) | Expr::Keep => {
                Offsets::default()
            }
            &Expr::Set(set) => {
                let (min, max) = self.speller.syntax.sets.widths(set);
                Offsets::of_symbol(self.speller.bytes_of(set), min, max)
            }
            Expr::Group(group) => self.offsets_over(&group.inner),
            Expr::Concat(items) => items
                .iter()
                .fold(Offsets::default(), |before, item| before.then(&self.offsets_over(item))),
            Expr::Alt(branches) => {
                let all = branches.iter().map(|branch| self.offsets_over(branch));
                let union = |mut all: Offsets, offsets: Offsets| {
                    all.include(&offsets);
                    all
                };
                all.reduce(union).unwrap_or_default()
            }
            Expr::Repeat(repeat) => {
                let max = repeat.max.map_or(usize::MAX, |max| max as usize);
                self.offsets_over(&repeat.inner).repeat(repeat.min as usize, max)
            }
            Expr::Graph(_) => Offsets::of_symbol(ByteSet::ALL, 1, 1).repeat(0, usize::MAX),
        }
    }
}

/// One turn of `item` if it is a repeat, and else all of it.
fn once(item: &Expr) -> &Expr {
    if let Expr::Repeat(repeat) = item { &repeat.inner } else { item }
}
