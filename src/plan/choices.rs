//! Has each kind of prefilter give its costed choices for a pattern, and takes the cheapest.

use super::costs::ATTEMPT_CYCLES;
use super::strategy::{Skip, Tables};
use super::tuning::{Shortcut, Tuning};
use super::usage::{Suspect, Usage};
use crate::prefilter::{
    Anchors, BitStreams, Estimate, Factors, Isa, Kind, Lead, Liberties, Probes, Purpose, QGrams,
    Sample, with_context,
};
use crate::syntax::{Expr, Syntax, Unit};

/// Up to this rate a kernel stops at each candidate, and takes these cycles to stop and start again.
const SPARSE: f32 = 1.0 / 512.0;
const RESTART_CYCLES: f32 = 40.0;

/// No byte is walked back over twice, so that adds at most this many cycles for each.
const MAX_WALKING: f32 = 5.0;

/// What a candidate that is read back from costs, as a multiple of one with a single start. It takes
/// one more table, so it must promise to be this many times faster.
const READ_BACK_COST: f32 = 1.5;
const READ_BACK_MARGIN: f32 = 2.0;

/// Starting a kernel for a single search takes some cycles, and as many more as passing over some
/// bytes would. A few probes only finish a block. More are read from a list, and the steps over bit
/// streams must wait for one another.
const FEW_PROBES_SETUP: (f32, f32) = (10.0, 64.0);
const PROBES_SETUP: (f32, f32) = (35.0, 128.0);
const BIT_STREAMS_SETUP: (f32, f32) = (50.0, 320.0);
const QGRAMS_SETUP: (f32, f32) = (50.0, 64.0);

/// No probes, no bit streams and no hashing take much fewer cycles than this for each byte.
const LEAST_PROBING: f32 = 0.06;
const LEAST_STREAMING: f32 = 0.25;
const LEAST_HASHING: f32 = 0.6;

/// Probes that take fewer cycles than this have little to learn from a sample's near misses.
const WORTH_LEARNING: f32 = 2.0 * LEAST_PROBING;

/// With no more branches than this, each has a bucket of probes to itself, and hashing could do no
/// better.
const FEW_BRANCHES: usize = 8;

/// The places for probes, in the order in which they are tried, and how many the first planning tries.
const PURPOSES: [Purpose; 5] = [
    Purpose::Probes,
    Purpose::OneProbe,
    Purpose::RarestProbes,
    Purpose::FirstProbes,
    Purpose::LastProbes,
];
const FIRST_PURPOSES: usize = 3;

impl Skip {
    /// The cycles that it should take for each byte, with no attempts.
    pub fn own_cycles(&self, usage: Usage) -> f32 {
        self.estimate.cycles + self.setup * usage.calls
    }

    /// The same with the attempts that its candidates lead to, in texts like `sample`.
    pub fn cycles(&self, sample: &Sample<'_>, usage: Usage) -> f32 {
        self.cycles_at(self.rate(sample), usage)
    }

    /// Its candidates for each byte of texts like `sample`.
    pub fn rate(&self, sample: &Sample<'_>) -> f32 {
        sample.rate(&self.prefilter, self.estimate.rate)
    }

    /// Its [cycles](Self::cycles) where it finds candidates at that `rate`.
    pub fn cycles_at(&self, rate: f32, usage: Usage) -> f32 {
        self.counted_cycles(rate, usage) + RESTART_CYCLES * rate.min(SPARSE)
    }

    /// Those of them that a search counts, and so can be compared with what the monitor has seen.
    fn counted_cycles(&self, rate: f32, usage: Usage) -> f32 {
        let single = rate * ATTEMPT_CYCLES as f32;
        let attempts = match self.reads_back {
            true => single * READ_BACK_COST,
            false => usage.severity * (single * self.candidate_cost).min(single + MAX_WALKING),
        };
        self.own_cycles(usage) + attempts
    }

    /// Whether it looks at the same place of the pattern as `other`, and in the same way.
    pub fn is_like(&self, other: &Self) -> bool {
        (&self.offsets, self.reads_back) == (&other.offsets, other.reads_back)
    }

    /// Whether reading back rules out most of its candidates in `sample`, which has two or more.
    fn has_dead_ends(&self, tables: &dyn Tables, sample: &Sample<'_>) -> bool {
        let (text, candidates) = sample.first_candidates(&self.prefilter);
        let is_live = |&&at: &&usize| !tables.read_back(text, at, self.offsets.min()).0;
        4 * candidates.iter().filter(is_live).count() + 1 < candidates.len()
    }

    /// Its cycles at that `rate`, and those that it may take beyond them if a prefilter at its place
    /// has been seen to, and did no less to rule candidates out.
    fn likely_cycles(&self, rate: f32, usage: Usage) -> f32 {
        let suspicion = |suspect: Suspect<'_>| {
            let share = |own: f32, theirs: f32| (own / theirs.max(f32::MIN_POSITIVE)).min(1.0);
            let forecast = share(self.estimate.rate, suspect.skip.estimate.rate);
            suspect.excess * forecast.min(share(rate, suspect.rate))
        };
        let suspect = usage.suspect.filter(|Suspect { skip, .. }| {
            self.offsets == skip.offsets && (skip.reads_back || !self.reads_back)
        });
        self.cycles_at(rate, usage) + suspect.map_or(0.0, suspicion)
    }
}

/// The cheapest prefilter for texts like `sample` and that `usage`, and its [`Skip::cycles`].
pub fn cheapest(
    (syntax, unit, tables): (&Syntax, Unit, &dyn Tables),
    (tuning, isa): (Tuning, Isa),
    sample: &Sample<'_>,
    usage: Usage,
) -> Option<(Skip, f32)> {
    let (anchors, wider) = (Anchors::new(syntax), with_context(syntax));
    let (syntax, lead) =
        wider.as_ref().map_or((syntax, Default::default()), |(s, lead)| (s, *lead));
    let frequencies = &sample.frequencies;
    let allows = |shortcut| tuning.shortcut.is_none_or(|forced| forced == shortcut);
    let has_vectors = !isa.is_scalar() || (tuning.shortcut.is_some() && isa.can_probe());

    let must_read_back = tuning.shortcut == Some(Shortcut::ReadBack);
    let is_unfit = |pattern: &Expr| {
        pattern.can_be_empty() || pattern.has(&|expr| matches!(expr, Expr::Assert(_)))
    };
    let may_read_back = (must_read_back || usage.suspect.is_some())
        && wider.is_none()
        && !syntax.patterns.iter().any(is_unfit);
    let tables = may_read_back.then_some(tables);
    let mut contest = Contest { sample, usage, isa, lead, tables, must_read_back, best: None };

    // The first planning must be short. Only later ones try the ends of the pattern, which are seldom
    // the better places, and look for where near misses differ.
    let is_thorough = usage.strategy.is_some() || tuning.eager;
    let purposes: &[_] = match tuning.shortcut {
        Some(Shortcut::ReadBack) => &[Purpose::LastProbes],
        _ if !allows(Shortcut::Probes) => &[],
        _ if is_thorough => &PURPOSES,
        _ => &PURPOSES[..FIRST_PURPOSES],
    };
    if has_vectors {
        contest.enter_probes(syntax, purposes, is_thorough);
    }
    if has_vectors && allows(Shortcut::BitStreams) && contest.least() > LEAST_STREAMING {
        BitStreams::choices(syntax, unit, frequencies)
            .all(|(steps, estimate)| contest.enter(Kind::BitStreams(steps), None, estimate));
    }
    if allows(Shortcut::QGrams)
        && contest.least() > LEAST_HASHING
        && (tuning.shortcut.is_some() || branches(syntax) > FEW_BRANCHES)
        && let Some(factors) = Factors::new(syntax, frequencies, Purpose::QGrams, false)
        && let Some((qgrams, estimate)) = QGrams::new(&factors, frequencies)
    {
        contest.enter(Kind::QGrams(Box::new(qgrams)), Some(&factors), estimate);
    }
    if let Some(anchors) = anchors.filter(|_| has_vectors && allows(Shortcut::Anchors)) {
        let skip = by_anchors(anchors, isa, sample);
        contest.judge(skip.rate(sample), skip);
    }
    contest.best
}

/// The cheapest of the prefilters that have been entered.
struct Contest<'a> {
    sample: &'a Sample<'a>,
    usage: Usage<'a>,
    isa: Isa,
    lead: Lead,
    /// They are there if a prefilter may read back.
    tables: Option<&'a dyn Tables>,
    must_read_back: bool,
    best: Option<(Skip, f32)>,
}

impl Contest<'_> {
    fn least(&self) -> f32 {
        self.best.as_ref().map_or(f32::INFINITY, |&(_, cycles)| cycles)
    }

    /// Enters probes for the factors of each purpose, for as long as those could be cheaper.
    fn enter_probes(&mut self, syntax: &Syntax, purposes: &[Purpose], is_thorough: bool) {
        let Self { sample, usage, .. } = *self;
        let mut tried: Vec<Factors> = Vec::new();
        for &purpose in purposes {
            let floor = match purpose {
                Purpose::Probes => 0.0,
                Purpose::OneProbe => LEAST_PROBING,
                _ => 1.5 * LEAST_PROBING,
            };
            let floor = floor + (FEW_PROBES_SETUP.0 + FEW_PROBES_SETUP.1 * floor) * usage.calls;
            let is_long = purpose != Purpose::OneProbe;
            if self.least() > floor
                && let Some(factors) =
                    Factors::new(syntax, &sample.frequencies, purpose, is_thorough)
                && !(is_long && tried.iter().any(|old| old.is_like(&factors)))
            {
                self.enter_chain(&factors, false);
                if is_thorough && is_long && self.least() > WORTH_LEARNING {
                    self.enter_chain(&factors, true);
                }
                tried.extend(is_long.then_some(factors));
            }
        }
    }

    /// Enters ever more probes for `factors`.
    #[inline(never)]
    fn enter_chain(&mut self, factors: &Factors, learns: bool) {
        let liberties = Liberties { guards: self.usage.goes_far(), learns };
        Probes::choices(factors, self.sample, self.isa, liberties)
            .all(|(probes, estimate)| self.enter(Kind::Probes(probes), Some(factors), estimate));
    }

    /// Enters a prefilter, unless its kernel alone is too dear, as that of the next would be too.
    #[inline(never)]
    fn enter(&mut self, kind: Kind, factors: Option<&Factors>, estimate: Estimate) -> bool {
        let Self { sample, usage, isa, lead, .. } = *self;
        let setup = match &kind {
            Kind::Probes(probes) if probes.are_few(isa) => FEW_PROBES_SETUP,
            Kind::Probes(_) => PROBES_SETUP,
            Kind::BitStreams(_) | Kind::Runs(_) => BIT_STREAMS_SETUP,
            Kind::QGrams(_) => QGRAMS_SETUP,
        };
        let setup = setup.0 + setup.1 * estimate.cycles;
        if estimate.cycles + setup * usage.calls >= self.least() {
            return false;
        }
        let mut skip = Skip::new(kind, isa, estimate.cycles, estimate.rate);
        (skip.setup, skip.lead) = (setup, lead);
        if let Some(factors) = factors {
            skip.offsets = factors.offsets.clone();
            skip.candidate_cost = factors.candidate_cost(&sample.frequencies);
        }
        let rate = skip.rate(sample);
        if let Some(tables) = self.tables.filter(|_| !skip.offsets.is_exact()) {
            // It reads back where that should take far less time than the plan in use has been seen to.
            skip.reads_back = true;
            skip.reads_back = self.must_read_back
                || usage.cycles > READ_BACK_MARGIN * skip.counted_cycles(rate, usage)
                    && skip.has_dead_ends(tables, sample);
        }
        self.judge(rate, skip);
        true
    }

    /// Keeps `skip`, which finds candidates at that `rate`, if it is the cheapest so far.
    #[inline(never)]
    fn judge(&mut self, rate: f32, skip: Skip) {
        let cycles = skip.likely_cycles(rate, self.usage);
        if cycles < self.least() {
            self.best = Some((skip, cycles));
        }
    }
}

/// Opens the starts that `anchors` allow. In a text of one line that is often just one attempt.
fn by_anchors(anchors: Anchors, isa: Isa, sample: &Sample<'_>) -> Skip {
    let (bytes, lead, opens_text) = (anchors.bytes(), anchors.lead(), anchors.opens_text);
    // It costs about what one probe does, and a little more to test for a set.
    let cycles = LEAST_PROBING * if bytes.len() > 1 { 1.5 } else { 0.9 };
    let first_attempt = if opens_text { ATTEMPT_CYCLES as f32 } else { 0.0 };
    Skip {
        lead,
        opens_text,
        setup: FEW_PROBES_SETUP.0 + FEW_PROBES_SETUP.1 * cycles + first_attempt,
        candidate_cost: (1 + lead.max - lead.min) as f32,
        ..Skip::new(Kind::Probes(Probes::of_set(bytes)), isa, cycles, sample.frequencies.of(bytes))
    }
}

/// The patterns, and the further branches of all their choices.
fn branches(syntax: &Syntax) -> usize {
    let mut count = syntax.patterns.len();
    for pattern in &syntax.patterns {
        pattern.visit(&mut |expr| {
            if let Expr::Alt(branches) = expr {
                count += branches.len().saturating_sub(1);
            }
        });
    }
    count
}
