//! The first steps of a pattern, in the few forms that a program can run. An outline matches at
//! least wherever its pattern does.

use crate::alphabet::ByteSet;
use crate::prefilter::Frequencies;
use crate::prefilter::encoding;
use crate::prefilter::flanks::{Flank, flanks};
use crate::syntax::{Expr, Repeat, SetId, Syntax};

/// The longest run of a set that one shift can cross.
pub(super) const MAX_RUN: u32 = 63;

/// The most nodes in an outline, which is more than a program has streams for.
const MAX_NODES: usize = 256;

/// The deepest outline that is tried.
pub(super) const MAX_DEPTH: usize = 48;

/// Members of a class come in runs, as digits do: one follows another at least this often.
const RUN_CHANCE: f32 = 0.4;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Outline {
    /// From `min` to `max` characters that start with these bytes. `None` is no bound.
    Run {
        leads: ByteSet,
        min: u32,
        max: Option<u32>,
    },
    /// A position between one of these pairs.
    Between(Vec<(Flank, Flank)>),
    Sequence(Vec<Outline>),
    Choice(Vec<Outline>),
    /// The outline ends here, whatever follows.
    Cut,
}

pub(super) struct Outliner<'a> {
    syntax: &'a Syntax,
    /// By set.
    leads: Vec<Option<ByteSet>>,
    nodes: usize,
}

impl<'a> Outliner<'a> {
    pub(super) fn new(syntax: &'a Syntax) -> Self {
        Self { syntax, leads: vec![None; syntax.sets.ids().len()], nodes: 0 }
    }

    /// The outline of the patterns, with at most `depth` steps on any path.
    pub(super) fn outline(&mut self, mut depth: usize) -> Outline {
        self.nodes = 0;
        self.choice(&self.syntax.patterns, &mut depth)
    }

    /// `depth` is left at what the deepest path has not used.
    fn of(&mut self, expr: &Expr, depth: &mut usize) -> Outline {
        self.nodes += 1;
        if *depth == 0 || self.nodes > MAX_NODES {
            *depth = 0;
            return Outline::Cut;
        }
        match expr {
            &Expr::Set(set) => self.run(set, (1, Some(1)), depth),
            Expr::Look(_) | Expr::Assert(_) => Outline::Between(flanks(expr, self.syntax)),
            Expr::Alt(_) if expr.is_zero_width() => Outline::Between(flanks(expr, self.syntax)),
            Expr::Unset(_) | Expr::Keep => Outline::Sequence(Vec::new()),
            Expr::Group(group) => self.of(&group.inner, depth),
            Expr::Empty | Expr::Concat(_) => self.sequence(expr.items().iter(), depth),
            Expr::Alt(branches) => self.choice(branches, depth),
            Expr::Repeat(repeat) => self.repeat(repeat, depth),
            Expr::Graph(_) => self.by_first_bytes(std::slice::from_ref(expr), depth),
        }
    }

    fn run(&mut self, set: SetId, (min, max): (u32, Option<u32>), depth: &mut usize) -> Outline {
        let leads =
            *self.leads[set.index()].get_or_insert_with(|| encoding::leads(&self.syntax.sets, set));
        *depth -= 1;
        match min > MAX_RUN {
            true => Outline::Run { leads, min: MAX_RUN, max: None },
            false => Outline::Run { leads, min, max },
        }
    }

    fn sequence<'e>(
        &mut self,
        items: impl Iterator<Item = &'e Expr>,
        depth: &mut usize,
    ) -> Outline {
        let mut outlines = Vec::new();
        for item in items {
            outlines.push(self.of(item, depth));
            if outlines.last() == Some(&Outline::Cut) {
                break;
            }
        }
        Outline::Sequence(outlines)
    }

    fn choice(&mut self, branches: &[Expr], depth: &mut usize) -> Outline {
        if branches.len() > 1 && (*depth == 1 || self.nodes + 8 * branches.len() > MAX_NODES) {
            return self.by_first_bytes(branches, depth);
        }
        let before = *depth;
        let branch = |branch| {
            let mut left = before;
            let outline = self.of(branch, &mut left);
            *depth = left.min(*depth);
            outline
        };
        Outline::Choice(branches.iter().map(branch).collect())
    }

    fn by_first_bytes(&mut self, branches: &[Expr], depth: &mut usize) -> Outline {
        *depth = 0;
        if branches.iter().any(Expr::can_be_empty) {
            return Outline::Cut;
        }
        let leads = encoding::first_bytes(&self.syntax.sets, branches);
        Outline::Sequence(vec![Outline::Run { leads, min: 1, max: Some(1) }, Outline::Cut])
    }

    fn repeat(&mut self, repeat: &Repeat, depth: &mut usize) -> Outline {
        let Repeat { ref inner, min, max, .. } = *repeat;
        if let Expr::Set(set) = *inner {
            return self.run(set, (min, max), depth);
        }
        let turns = self.sequence(std::iter::repeat_n(inner, min as usize), depth);
        if max == Some(min) {
            return turns;
        }
        // Either there is no other turn, or there is one and then, unless it is the last, anything.
        let mut again = vec![self.of(inner, depth)];
        again.extend((max != min.checked_add(1)).then_some(Outline::Cut));
        let rest = Outline::Choice(vec![Outline::Sequence(again), Outline::Sequence(Vec::new())]);
        Outline::Sequence(vec![turns, rest])
    }
}

/// The chances of characters, by their first bytes.
pub(super) struct Chances<'a> {
    frequencies: &'a Frequencies,
    /// The share of the bytes that start a character.
    starts: f32,
}

impl<'a> Chances<'a> {
    pub(super) fn new(frequencies: &'a Frequencies) -> Self {
        Self { frequencies, starts: frequencies.of(!ByteSet::CONTINUATION) }
    }

    /// The share of all positions at which `outline` matches.
    pub(super) fn rate(&self, outline: &Outline) -> f32 {
        self.starts * self.before(outline, 1.0)
    }

    /// The chance of `outline` and then of something whose chance is `next`.
    fn before(&self, outline: &Outline, next: f32) -> f32 {
        let of = |bytes: ByteSet| {
            (self.frequencies.of(bytes & !ByteSet::CONTINUATION) / self.starts).min(1.0)
        };
        let chance = match outline {
            &Outline::Run { leads, min, max } => {
                let first = Frequencies::in_context(of(leads));
                let again = of(leads).clamp(RUN_CHANCE, 0.999);
                let optional = max.map_or(f32::INFINITY, |max| (max - min) as f32);
                let lengths = |count: f32| (1.0 - again.powf(count)) / (1.0 - again);
                match min {
                    0 => (next * (1.0 + first * lengths(optional))).min(1.0),
                    _ => {
                        first
                            * again.powi(min as i32 - 1)
                            * (next * lengths(optional + 1.0)).min(1.0)
                    }
                }
            }
            // The side that a neighbouring step tests is counted there.
            Outline::Between(pairs) => {
                let rarer =
                    |(before, after): &(Flank, Flank)| of(before.bytes).min(of(after.bytes));
                next * pairs.iter().map(rarer).fold(0.0, f32::max)
            }
            Outline::Sequence(items) => {
                items.iter().rfold(next, |next, item| self.before(item, next))
            }
            Outline::Choice(branches) => {
                branches.iter().map(|branch| self.before(branch, next)).sum()
            }
            Outline::Cut => 1.0,
        };
        chance.min(1.0)
    }
}

/// The share of the positions of a text at which a match is expected to start, if every position
/// were tried.
pub fn match_rate(syntax: &Syntax, frequencies: &Frequencies) -> f32 {
    Chances::new(frequencies).rate(&Outliner::new(syntax).outline(MAX_DEPTH))
}
