//! What has been compiled: patterns, or the tables of a saved file.
//!
//! Compiling does as little as it can. The automata are built at the first search that needs them.

use std::fmt;
use std::sync::OnceLock;

use super::limits::{self, TooBig};
use super::options::Options;
use super::precheck::Precheck;
use super::program::{Program, Role};
use crate::alphabet::{ByteSet, ClassId, Decoder};
use crate::dfa::Table;
use crate::nfa::Nfa;
use crate::plan::{Call, Monitor, Plan, Planner, Report, Strategy, skip_to};
use crate::prefilter::Isa;
use crate::scan::{Goal, Input};
use crate::sort::sort_by_key;
use crate::syntax::{Facts, Syntax, Unit};

/// A saved table skips while a match can start with only this many of the letters that text is
/// made of.
const MAX_STARTING_LETTERS: usize = 4;

/// Compiled patterns, which act as one alternation.
#[derive(Debug)]
pub struct Searcher {
    pub(super) precheck: Precheck,
    pub(super) facts: Facts,
    pub(super) monitor: Monitor,
    program: OnceLock<Box<Program>>,
    syntax: Syntax,
    pub(super) unit: Unit,
    pub(super) options: Options,
    /// For streams.
    pub(super) partial: OnceLock<Option<Box<Searcher>>>,
}

/// Why a pattern cannot be served by a stream, a compiled table or `could_match`. Those have only
/// a table that reads on from one character to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unsupported {
    /// It has a look-around that looks at more than one character.
    LookAround,
    /// It has a `\K`.
    Keep,
}

impl fmt::Display for Unsupported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::LookAround => {
                "the pattern looks ahead or behind by more than one character, which only a \
                 search of a whole text can do"
            }
            Self::Keep => r"the pattern has a \K, which only a search of a whole text can follow",
        })
    }
}

impl std::error::Error for Unsupported {}

impl Searcher {
    /// Compiles the patterns of `syntax`.
    pub fn new(syntax: Syntax, options: &Options) -> Result<Self, TooBig> {
        let limits::Admitted { syntax, unit, max_states, too_big } =
            limits::admit(syntax, options)?;
        let mut program = OnceLock::new();
        let states = Nfa::bound(&syntax.patterns);
        if states > max_states {
            // Only building it will tell whether it fits.
            let built = Program::new(&syntax, unit, options, max_states).map_err(|_| too_big)?;
            program = Box::new(built).into();
        }
        let (facts, monitor) = (Facts::new(&syntax), Monitor::new(states.min(max_states)));
        let (precheck, partial) = (Precheck::new(&syntax, &facts), OnceLock::new());
        Ok(Self { precheck, facts, monitor, program, syntax, unit, options: *options, partial })
    }

    /// The searcher that runs the tables of a saved file, for [`Role::Unanchored`], [`Role::Reverse`]
    /// and [`Role::Whole`]. It knows no groups, and takes no anchored input.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn saved(decoder: Decoder, tables: [(Role, Table); 3], longest: bool) -> Self {
        let syntax = Syntax::new(&crate::syntax::Options { utf8: false, ..Default::default() });
        let facts = Facts { unrolled_length: tables[0].1.len(), ..Facts::ANY };
        let (unit, options) =
            (decoder.alphabet().unit(), Options { longest, ..Options::default() });
        let plan = match waking_bytes(&tables[0].1, &decoder) {
            Some(bytes) => skip_to(bytes, Isa::detect()),
            None => Plan::bare(Strategy::Scan),
        };
        Self {
            precheck: Precheck::new(&syntax, &facts),
            facts,
            monitor: Monitor::fixed(plan),
            program: Box::new(Program::saved(decoder, tables, &options)).into(),
            syntax,
            unit,
            options,
            partial: OnceLock::new(),
        }
    }

    /// The patterns, in the unit that the automata read.
    #[inline]
    pub fn syntax(&self) -> &Syntax {
        &self.syntax
    }

    /// The automata.
    #[inline(always)]
    pub fn program(&self) -> &Program {
        self.built_program().unwrap_or_else(|| self.build_program())
    }

    #[cold]
    fn build_program(&self) -> &Program {
        self.program.get_or_init(|| {
            let program = Program::new(&self.syntax, self.unit, &self.options, usize::MAX);
            Box::new(program.expect("nothing passes a limit of usize::MAX"))
        })
    }

    /// The automata, if they have been built.
    #[inline(always)]
    pub(super) fn built_program(&self) -> Option<&Program> {
        self.program.get().map(|program| &**program)
    }

    /// Fails unless one table that reads forwards can tell which texts match.
    pub fn check_table(&self) -> Result<(), Unsupported> {
        if self.program().asks() { Err(Unsupported::LookAround) } else { Ok(()) }
    }

    /// The same, and the tables must tell where each match is too.
    pub fn check_spans(&self) -> Result<(), Unsupported> {
        self.check_table().and(if self.facts.keeps { Err(Unsupported::Keep) } else { Ok(()) })
    }

    /// Which of the matches at the leftmost start is wanted.
    #[inline(always)]
    pub fn goal(&self) -> Goal {
        if self.options.longest { Goal::Longest } else { Goal::First }
    }

    /// The table that finds the end of that match from its start.
    #[inline(always)]
    pub(super) fn anchored_role(&self) -> Role {
        if self.options.longest { Role::Whole } else { Role::Anchored }
    }

    /// The search of `text` for such a match, from `at` on. `at` must not be past the text's end.
    #[inline(always)]
    pub fn input<'t>(&self, text: &'t [u8], at: usize) -> Input<'t> {
        Input { text, start: at, end: text.len(), anchored: false, goal: self.goal() }
    }

    pub(super) fn planner(&self) -> Planner<'_> {
        let Self { syntax, facts, unit, options, .. } = self;
        Planner { syntax, facts, unit: *unit, tuning: options.tuning, tables: self }
    }

    /// Has the monitor look at a stretch of a search, which stands for `weight` cycles.
    #[cold]
    pub(super) fn review(&self, report: Report<'_>, weight: usize) {
        self.monitor.review(self.planner(), report, weight);
    }

    /// The plan in use for such calls. The first is made for `input`.
    #[inline(always)]
    pub(super) fn plan(&self, input: &Input<'_>, call: Call) -> &Plan {
        let begin =
            || self.monitor.begin(self.planner(), &input.text[input.start..input.end], call);
        self.monitor.plan(call).unwrap_or_else(begin)
    }
}

/// The bytes that can take an unanchored table out of its start states, if those are few enough to
/// be worth skipping to.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn waking_bytes(table: &Table, decoder: &Decoder) -> Option<ByteSet> {
    let classes = || decoder.alphabet().classes();
    let mut starts: Vec<_> =
        (0..table.columns()).map(|c| table.start(ClassId::new(c)).row()).collect();
    sort_by_key(&mut starts, |row| row.offset());
    starts.dedup();
    let wakes = |class| !starts.iter().all(|&row| table.step(row, class).is_idle());
    let waking: Vec<bool> = classes().map(wakes).collect();
    let any_wide = decoder.wide_classes().any(|class| waking[class.index()]);
    let bytes =
        ByteSet::from_fn(|byte| decoder.direct(byte).map_or(any_wide, |c| waking[c.index()]));
    let letters = (b'a'..=b'z').filter(|&byte| bytes.contains(byte)).count();
    (letters <= MAX_STARTING_LETTERS && !Isa::detect().is_scalar()).then_some(bytes)
}
