//! Outlines in, programs over streams out.

use super::outline::{Chances, MAX_DEPTH, MAX_RUN, Outline, Outliner};
use super::{BitStreams, MAX_STREAMS, Step, Stream};
use crate::alphabet::ByteSet;
use crate::prefilter::flanks::Flank;
use crate::prefilter::{Estimate, Frequencies};
use crate::syntax::{Expr, Syntax, Unit};

/// The depths of outline that are tried.
const DEPTHS: [usize; 10] = [1, 2, 3, 4, 6, 8, 12, 16, 24, MAX_DEPTH];

/// A run with no bound is followed for fewer characters than this. A longer one passes.
const FOLLOWED: u32 = 16;

/// What the window, each set and each step take for each byte of text.
const WINDOW_CYCLES: f32 = 0.12;
const SET_CYCLES: f32 = 0.1;
const STEP_CYCLES: f32 = 0.025;

/// With this share of continuation bytes, most windows must be squeezed, and a set takes this many
/// times as long.
const WIDE_TEXT: f32 = 0.02;
const SQUEEZE_SLOWDOWN: f32 = 2.5;

impl BitStreams {
    /// Bit streams that mark wherever a match starts before the end of the text, each choice
    /// deeper than the last.
    pub fn choices(
        syntax: &Syntax,
        unit: Unit,
        frequencies: &Frequencies,
    ) -> impl Iterator<Item = (Self, Estimate)> {
        let (mut outliner, chances) = (Outliner::new(syntax), Chances::new(frequencies));
        let is_wide_text = frequencies.of(ByteSet::CONTINUATION) > WIDE_TEXT;
        // An empty match may stand at a stray continuation byte, which squeezing would drop.
        let may_squeeze = syntax.utf8 || !syntax.patterns.iter().any(Expr::can_be_empty);
        let mut shallower = None;
        DEPTHS.into_iter().map_while(move |depth| {
            let outline =
                Some(outliner.outline(depth)).filter(|new| shallower.as_ref() != Some(new))?;
            let program = Compiler::compile(&outline, unit, may_squeeze)?;
            let per_set =
                SET_CYCLES * if program.squeezes && is_wide_text { SQUEEZE_SLOWDOWN } else { 1.0 };
            let cycles = WINDOW_CYCLES
                + per_set * program.sets.len() as f32
                + STEP_CYCLES * program.steps.len() as f32;
            Some((program, Estimate { cycles, rate: chances.rate(shallower.insert(outline)) }))
        })
    }
}

/// A stream, before the sets have all been counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Source {
    None,
    All,
    Set(usize),
    Step(usize),
}

struct Compiler {
    unit: Unit,
    may_squeeze: bool,
    sets: Vec<Flank>,
    /// As the fields of a [`Step`].
    steps: Vec<(Source, Source, i8, Source)>,
    squeezes: bool,
}

impl Compiler {
    fn compile(outline: &Outline, unit: Unit, may_squeeze: bool) -> Option<BitStreams> {
        let mut compiler =
            Self { unit, may_squeeze, sets: Vec::new(), steps: Vec::new(), squeezes: false };
        let starts = compiler.before(outline, Source::All);
        let Self { sets, steps, squeezes, .. } = compiler;
        if Stream::CONSTANTS + sets.len() + steps.len() > MAX_STREAMS {
            return None;
        }
        let stream = |source| match source {
            Source::None => Stream::NONE,
            Source::All => Stream::ALL,
            Source::Set(index) => Stream((Stream::CONSTANTS + index) as u8),
            Source::Step(index) => Stream((Stream::CONSTANTS + sets.len() + index) as u8),
        };
        let step = |&(here, there, distance, or)| Step {
            here: stream(here),
            there: stream(there),
            distance,
            or: stream(or),
        };
        let (steps, starts) = (steps.iter().map(step).collect(), stream(starts));
        let is_ascii = sets.iter().all(|set| set.bytes.is_ascii());
        Some(BitStreams { sets: sets.into(), steps, starts, squeezes, is_ascii })
    }

    /// The positions from which `outline` leads to one of `marks`.
    fn before(&mut self, outline: &Outline, marks: Source) -> Source {
        match outline {
            &Outline::Run { mut leads, min, mut max } => {
                if self.unit == Unit::Char && !leads.is_ascii() {
                    // It changes nothing once squeezed, and lets `\w` share its stream with `\b`.
                    leads |= ByteSet::CONTINUATION;
                    self.squeezes = self.may_squeeze;
                    // Unsqueezed, a character is a run of up to four of these bytes.
                    max = max.and_then(|max| max.checked_mul(if self.squeezes { 1 } else { 4 }));
                }
                let set = self.set(Flank { bytes: leads, edge: false });
                let marks = self.before_optional(set, max.map(|max| max - min), marks);
                let run = self.run(set, min);
                self.step(run, marks, min as i8, Source::None)
            }
            Outline::Between(pairs) => {
                let holds = pairs.iter().fold(Source::None, |others, &(before, after)| {
                    let (before, after) = (self.set(before), self.set(after));
                    self.step(after, before, -1, others)
                });
                self.step(holds, marks, 0, Source::None)
            }
            Outline::Sequence(items) => {
                let cut =
                    items.iter().position(Outline::always_cuts).map_or(items.len(), |n| n + 1);
                items[..cut].iter().rfold(marks, |marks, item| self.before(item, marks))
            }
            Outline::Choice(branches) => branches.iter().fold(Source::None, |others, branch| {
                let starts = self.before(branch, marks);
                self.step(starts, Source::All, 0, others)
            }),
            Outline::Cut => Source::All,
        }
    }

    /// The positions from which up to `most` characters of `set` lead to one of `marks`. Each
    /// step doubles the distance covered.
    fn before_optional(&mut self, set: Source, most: Option<u32>, mut marks: Source) -> Source {
        let exact = most.filter(|&most| most <= MAX_RUN);
        let (mut covered, wanted) = (1, exact.map_or(FOLLOWED, |most| most + 1));
        while covered < wanted && marks != Source::All {
            let length = covered.min(wanted - covered);
            let run = self.run(set, length);
            marks = self.step(run, marks, length as i8, marks);
            covered += length;
        }
        if exact.is_none() && marks != Source::All {
            let half = self.run(set, FOLLOWED / 2);
            marks = self.step(half, half, FOLLOWED as i8 / 2, marks);
        }
        marks
    }

    /// The positions that start `length` characters of `set`.
    fn run(&mut self, set: Source, length: u32) -> Source {
        match length {
            0 => Source::All,
            1 => set,
            _ => {
                let half = length.next_power_of_two() / 2;
                let run = self.run(set, half);
                self.step(run, run, (length - half) as i8, Source::None)
            }
        }
    }

    fn set(&mut self, side: Flank) -> Source {
        if side == Flank::ANY { Source::All } else { Source::Set(number(&mut self.sets, side)) }
    }

    fn step(&mut self, here: Source, there: Source, distance: i8, or: Source) -> Source {
        match (here, there, distance, or) {
            (_, _, _, Source::All) | (Source::All, Source::All, _, _) => Source::All,
            (_, Source::All, _, Source::None) => here,
            (Source::All, _, 0, Source::None) => there,
            step => Source::Step(number(&mut self.steps, step)),
        }
    }
}

impl Outline {
    /// Whether nothing that follows it matters.
    fn always_cuts(&self) -> bool {
        match self {
            Self::Cut => true,
            Self::Sequence(items) => items.iter().any(Self::always_cuts),
            Self::Choice(branches) => branches.iter().all(Self::always_cuts),
            Self::Run { .. } | Self::Between(_) => false,
        }
    }
}

/// The index of `item` in `items`, to which it is added if it is new.
fn number<T: PartialEq>(items: &mut Vec<T>, item: T) -> usize {
    items.iter().position(|known| *known == item).unwrap_or_else(|| {
        items.push(item);
        items.len() - 1
    })
}
