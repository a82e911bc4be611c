//! The choice of plan: how the matches of a pattern are found in texts like a sample.

use std::fmt;
use std::sync::OnceLock;

use memchr::memmem::Finder;

use super::arrears::Arrears;
use super::{Shortcut, Tuning, offers};
use crate::alphabet::ByteSet;
use crate::prefilter::{
    Candidates, Estimate, FixedForms, Isa, Kind, Offsets, Prefilter, Probes, Runs, Sample,
    first_bytes, match_rate,
};
use crate::syntax::{Expr, Facts, Syntax, Unit};

/// The cycles that a try takes to fail, most of them for branches that were not foreseen.
const TRY_CYCLES: f32 = 70.0;

/// The cycles that a table takes for each byte, in a plain scan and in a sweep.
const TABLE_CYCLES: f32 = 7.0;
const SWEEP_CYCLES: f32 = 12.0;

/// Where this share of the positions start a match, there is nothing to skip.
const DENSE: f32 = 0.3;

/// A prefilter with fewer candidates than this may have none, which is worth more than any of them costs.
const RARE: f32 = 1e-3;

/// How often a plan that keeps missing is replaced. Each takes misses to be this much dearer.
const MAX_REVISIONS: u8 = 3;
const REVISED_PRICE: f32 = 3.0;

/// How the matches of a pattern are found.
#[derive(Debug)]
#[repr(u8)]
pub enum Plan {
    /// Every match starts at the start of the text: try there.
    AtStart,
    /// Every match ends at the end of the text: run the reverse table from there.
    AtEnd,
    /// The pattern is one string: no automaton is needed.
    Literal(Box<Finder<'static>>),
    /// The matches are the runs of a set, whose edges are the prefilter's candidates.
    Runs(Prefilter),
    /// Run the anchored table from the starts that a prefilter leaves open.
    Tries(Box<Tries>),
    /// Run the anchored table from each position.
    Everywhere,
    /// The same in one sweep, where matches are dense and none is empty.
    Sweep,
    /// Scan forwards for an end, and back for the start.
    Unanchored,
}

/// See [`Plan::Tries`].
#[derive(Debug)]
pub struct Tries {
    pub prefilter: Prefilter,
    pub offsets: Offsets,
    pub strings: FixedForms,
    /// The bytes with which a match can start, unless it can be empty.
    pub firsts: Option<ByteSet>,
    pub arrears: Arrears,
    /// How many plans were given up before it.
    pub revision: u8,
    /// The plan for texts on which this one keeps missing.
    pub successor: OnceLock<Plan>,
}

impl Plan {
    /// The plan for a text of `length` bytes, which is a successor while this one's prefilter rests,
    /// and the arrears with which it starts.
    #[inline(always)]
    pub fn for_text(&self, length: usize) -> (&Self, usize) {
        let mut plan = self;
        while let Self::Tries(tries) = plan {
            match (tries.arrears.bring_forward(length), tries.successor.get()) {
                (None, Some(successor)) => plan = successor,
                (arrears, _) => return (plan, arrears.unwrap_or(0)),
            }
        }
        (plan, 0)
    }

    /// Whether a match is likely to start at the first position that it tries.
    #[inline(always)]
    pub fn tries_early(&self) -> bool {
        matches!(self, Self::AtStart | Self::Tries(_) | Self::Everywhere | Self::Sweep)
    }
}

impl Tries {
    /// The earliest start that the first candidate from `at` on leaves open.
    #[inline(always)]
    pub fn first_start(&self, text: &[u8], at: usize) -> Option<usize> {
        let from = at.saturating_add(self.offsets.min());
        let candidate = match text.len() - at <= Prefilter::SHORT {
            true => self.prefilter.first(text, from),
            false => Candidates::new().next(&self.prefilter, text, from),
        };
        let at_end = || self.firsts.is_none().then_some(text.len());
        candidate.map(|candidate| self.offsets.earliest(text, at, candidate)).or_else(at_end)
    }
}

/// What a plan is for.
#[derive(Clone, Copy, Debug)]
pub struct Subject<'a> {
    pub syntax: &'a Syntax,
    pub unit: Unit,
    pub tuning: Tuning,
}

impl Subject<'_> {
    /// A plan that costs next to nothing to make, for the first few searches.
    pub fn quick_plan(self) -> Plan {
        if let Some(plan) = self.obvious_plan() {
            plan
        } else if let Some(literal) = self.literal() {
            Plan::Literal(Box::new(Finder::new(&literal).into_owned()))
        } else if let Some(firsts) = self.firsts().filter(|_| !self.isa().is_scalar()) {
            self.tries(
                Prefilter { kind: Kind::Probes(Probes::of_set(firsts)), isa: self.isa() },
                Offsets::default(),
                None,
            )
        } else {
            Plan::Unanchored
        }
    }

    /// The plan with the least expected cost for texts like `text`, or if `is_short` like its
    /// lines, after `revision` others.
    pub fn best_plan(self, text: &[u8], is_short: bool, revision: u8) -> Plan {
        if let Some(plan) = self.obvious_plan() {
            return plan;
        }
        let Self { syntax, unit, tuning } = self;
        if matches!(tuning.shortcut, None | Some(Shortcut::Runs))
            && let Some(runs) = Runs::new(syntax, unit)
        {
            return Plan::Runs(Prefilter { kind: Kind::Runs(Box::new(runs)), isa: self.isa() });
        }
        let sample = Sample::new(text);
        let try_cycles = TRY_CYCLES * REVISED_PRICE.powi(revision.into());
        let Some(offer) = offers::cheapest(self, &sample, is_short, try_cycles) else {
            return Plan::Unanchored;
        };

        let matches = match_rate(syntax, &sample.frequencies);
        // In a line, most searches end at the first match.
        let wanted = if is_short { matches.min(1.0 / Prefilter::SHORT as f32) } else { matches };
        let is_forced = tuning.shortcut.is_some();
        let suits_memmem =
            |literal: Vec<u8>| self.isa().is_scalar() || literal.len() > FixedForms::MAX_LENGTH;
        // If one symbol can be a match, tries seldom fail late.
        let is_tokens = Facts::new(syntax).min_length <= 1 && self.firsts().is_some();
        let table_is_cheaper =
            offer.estimate.rate > RARE && offer.cycles > TABLE_CYCLES + 2.0 * try_cycles * wanted;
        if is_forced {
            self.tries(offer.prefilter, offer.offsets, None)
        } else if self.literal().is_some_and(suits_memmem) {
            self.quick_plan()
        } else if is_tokens && matches > DENSE && offer.cycles > SWEEP_CYCLES {
            Plan::Sweep
        } else if table_is_cheaper {
            Plan::Unanchored
        } else {
            self.tries(offer.prefilter, offer.offsets, Some((offer.estimate, revision)))
        }
    }

    /// The plan, if the pattern leaves no choice.
    fn obvious_plan(self) -> Option<Plan> {
        let facts = Facts::new(self.syntax);
        match self.tuning.shortcut {
            Some(Shortcut::Unanchored) => Some(Plan::Unanchored),
            Some(Shortcut::Everywhere) => Some(Plan::Everywhere),
            None if facts.at_start => Some(Plan::AtStart),
            None if facts.at_end => Some(Plan::AtEnd),
            _ if facts.matches_anywhere => Some(Plan::Everywhere),
            Some(Shortcut::Sweep) if self.firsts().is_some() => Some(Plan::Sweep),
            _ => None,
        }
    }

    /// `forecast` is for a plan that may be revised.
    fn tries(
        self,
        prefilter: Prefilter,
        offsets: Offsets,
        forecast: Option<(Estimate, u8)>,
    ) -> Plan {
        // Misses are worth a revision once they cost as much as the prefilter, and twice the forecast.
        let (bytes_per_miss, revision) = match forecast {
            Some((Estimate { cycles, rate }, revision)) if revision < MAX_REVISIONS => {
                ((1.0 / (2.0 * rate + cycles / TRY_CYCLES)) as usize, revision)
            }
            _ => (0, MAX_REVISIONS),
        };
        Plan::Tries(Box::new(Tries {
            prefilter,
            offsets,
            strings: FixedForms::new(self.syntax),
            firsts: self.firsts(),
            arrears: Arrears::new(bytes_per_miss),
            revision,
            successor: OnceLock::new(),
        }))
    }

    /// The bytes with which a match can start, unless it can be empty.
    fn firsts(self) -> Option<ByteSet> {
        let Syntax { patterns, sets, .. } = self.syntax;
        (!patterns.iter().any(Expr::can_be_empty)).then(|| first_bytes(sets, patterns))
    }

    pub(super) fn isa(self) -> Isa {
        if self.tuning.scalar { Isa::SCALAR } else { Isa::detect() }
    }

    /// The one string that the pattern matches.
    fn literal(self) -> Option<Vec<u8>> {
        let ([pattern], sets) = (&self.syntax.patterns[..], &self.syntax.sets) else { return None };
        let mut literal = Vec::with_capacity(pattern.items().len());
        for item in pattern.items() {
            let &Expr::Set(set) = item else { return None };
            let &[only] = sets.ranges(set) else { return None };
            let member = (only.first == only.last).then_some(only.first)?;
            match sets.unit(set) {
                Unit::Char => {
                    literal.extend(char::from_u32(member)?.encode_utf8(&mut [0; 4]).bytes())
                }
                Unit::Byte => literal.push(member as u8),
            }
        }
        Some(literal).filter(|literal| !literal.is_empty())
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AtStart => f.write_str("one try, at the start of the text"),
            Self::AtEnd => f.write_str("one try backwards, from the end of the text"),
            Self::Literal(_) => f.write_str("a substring search, with no automaton"),
            Self::Runs(prefilter) => write!(f, "{prefilter}, with no automaton"),
            Self::Tries(tries) => write!(f, "tries {} of {}", tries.offsets, tries.prefilter),
            Self::Everywhere => f.write_str("tries at every position"),
            Self::Sweep => f.write_str("tries at every position, in one sweep without branches"),
            Self::Unanchored => f.write_str("a scan for each match's end, and back for its start"),
        }
    }
}
