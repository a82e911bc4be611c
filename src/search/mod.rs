//! Parsed patterns in, matches out: decides which filter, table and loop serve each call.
//!
//! Compiling does as little as it can. The automata are built at the first search that needs
//! them, and the costlier plans only once enough text has been searched to pay for them.

mod cursor;
mod debt;
mod labelled;
pub mod lexer;
mod limits;
pub mod lines;
mod offers;
mod options;
mod plan;
mod planner;
mod program;
mod set;
mod spans;
mod spare;
mod stream;
mod whole;

pub use labelled::Labelled;
pub use limits::TooBig;
pub use options::{Options, Shortcut, Tier, Tuning};
pub use program::{Program, Role};
pub use set::SetSearcher;
pub use spans::Spans;
pub use stream::Stream;

pub use crate::scan::{Slot, Span};

use std::sync::OnceLock;

use crate::alphabet::utf8;
use crate::dfa::Thrashing;
use crate::filter::Filter;
use crate::nfa::{Nfa, PatternId};
use crate::scan::Scanned;
use crate::syntax::{Expr, Syntax, Unit};
use cursor::Cursor;
use plan::{Plan, Subject};
use planner::Planner;

/// Compiled patterns, which act as one alternation.
///
/// A search from `at` still sees the text before `at`, which must not be past the text's end.
#[derive(Debug)]
pub struct Searcher {
    syntax: Syntax,
    unit: Unit,
    options: Options,
    program: OnceLock<Box<Program>>,
    planner: Planner,
    /// No match has fewer bytes.
    min_length: usize,
    /// For streams.
    partial: OnceLock<Option<Box<Searcher>>>,
}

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
        let min_length = syntax.patterns.iter().map(Expr::min_length).min().unwrap_or(0);
        let planner = Planner::new(states.min(max_states));
        Ok(Self {
            syntax,
            unit,
            options: *options,
            program,
            planner,
            min_length,
            partial: OnceLock::new(),
        })
    }

    /// The patterns, in the unit that the automata read.
    #[inline]
    pub fn syntax(&self) -> &Syntax {
        &self.syntax
    }

    /// The automata.
    #[inline(always)]
    pub fn program(&self) -> &Program {
        self.program.get_or_init(|| {
            let program = Program::new(&self.syntax, self.unit, &self.options, usize::MAX);
            Box::new(program.expect("nothing passes a limit of usize::MAX"))
        })
    }

    /// Whether there is a match.
    pub fn is_match(&self, text: &[u8], at: usize) -> bool {
        self.first(text, at, true).is_some()
    }

    /// The earliest position at which some match ends.
    pub fn shortest_match(&self, text: &[u8], at: usize) -> Option<usize> {
        let mut earliest = None;
        self.for_each_end(text, at, |_, end| {
            earliest = Some(end);
            true
        });
        earliest
    }

    /// The first match.
    pub fn find(&self, text: &[u8], at: usize) -> Option<Span> {
        self.first(text, at, false)
    }

    /// All the matches that do not overlap.
    #[inline]
    pub fn spans<'s, 't>(&'s self, text: &'t [u8]) -> Spans<'s, 't> {
        self.spans_at(text, 0)
    }

    /// All the matches that do not overlap, from `at` on.
    pub fn spans_at<'s, 't>(&'s self, text: &'t [u8], at: usize) -> Spans<'s, 't> {
        Spans::new(Cursor::new(self, self.plan(text, at), text, at))
    }

    /// Finds the first match, and fills `slots`, two for each group, with its groups. If there is
    /// no match, `slots` may hold anything.
    pub fn captures(&self, text: &[u8], mut at: usize, slots: &mut [Slot]) -> bool {
        // The pass that finds the groups can find the end too, given the start.
        if slots.len() > 2 {
            let plan = self.plan(text, at);
            let start = match plan {
                Plan::AtStart => Some(0).filter(|_| at == 0),
                Plan::Tries(tries) => tries.first_start(text, at),
                _ => Some(self.boundary(text, at)),
            };
            let Some(start) = start else { return false };
            match self.program().scan_groups(text, Span { start, end: text.len() }, slots) {
                Ok(Scanned { last_match: Some(end), .. }) => {
                    slots[..2].copy_from_slice(&[Slot::new(start), Slot::new(end)]);
                    return true;
                }
                Ok(_) if matches!(plan, Plan::AtStart) => return false,
                _ => at = start,
            }
        }
        self.find(text, at).inspect(|&span| self.fill_groups(text, span, slots)).is_some()
    }

    /// Fills `slots`, two for each group, with the groups of the match at `span`.
    #[inline]
    pub fn fill_groups(&self, text: &[u8], span: Span, slots: &mut [Slot]) {
        if slots.len() > 2 {
            self.program().groups(text, span, slots);
        }
        slots[..2].copy_from_slice(&[Slot::new(span.start), Slot::new(span.end)]);
    }

    /// In words, how texts like `sample` would be searched once the first few had been.
    pub fn describe_plan(&self, sample: &[u8]) -> String {
        self.subject().best_plan(sample, 0).to_string()
    }

    #[inline(always)]
    fn subject(&self) -> Subject<'_> {
        Subject { syntax: &self.syntax, unit: self.unit, tuning: self.options.tuning }
    }

    #[inline(always)]
    fn plan(&self, text: &[u8], at: usize) -> &Plan {
        self.planner.plan(&text[at..], || self.subject())
    }

    /// The first match, or if `any` some span that shows that there is one.
    #[inline(always)]
    fn first(&self, text: &[u8], mut at: usize, any: bool) -> Option<Span> {
        if text.len() - at < self.min_length {
            return None;
        }
        // Most short searches are settled by one try or none, and need no cursor.
        let plan = self.plan(text, at);
        let settled = match plan {
            Plan::AtStart if at > 0 => return None,
            Plan::AtStart => self.program().match_at_start(text, any).ok(),
            Plan::AtEnd => self.program().match_at_end(text, at, any).ok(),
            Plan::Tries(tries) if text.len() - at <= Filter::SHORT => {
                at = tries.first_start(text, at)?;
                let end = self
                    .program()
                    .end_of_match(text, at, any)
                    .ok()
                    .and_then(|walk| walk.last_match);
                end.map(|end| Some(Span { start: at, end }))
            }
            Plan::Runs(filter) if at == 0 && text.len() <= Filter::SHORT => {
                let start = filter.first_hit(text, 0)?;
                let end = if any { None } else { filter.first_hit(text, start + 1) };
                return Some(Span { start, end: end.unwrap_or(text.len()) });
            }
            _ => None,
        };
        settled.unwrap_or_else(|| self.first_by_cursor(plan, text, at, any))
    }

    #[inline(never)]
    fn first_by_cursor(&self, plan: &Plan, text: &[u8], at: usize, any: bool) -> Option<Span> {
        let mut found = [Span::default()];
        (Cursor::new(self, plan, text, at).fill(&mut found, any) > 0).then_some(found[0])
    }

    /// A position before which no match starts, unless there is no match at all.
    #[inline(always)]
    fn first_start(&self, text: &[u8], at: usize) -> Option<usize> {
        let start = match self.plan(text, at) {
            _ if text.len() - at < self.min_length => return None,
            Plan::Tries(tries) => tries.first_start(text, at)?,
            _ => at,
        };
        Some(self.boundary(text, start))
    }

    /// Calls `report` with patterns and the ends of their matches, from left to right, until it
    /// says to stop. Each pattern's first end is among them.
    #[inline(always)]
    fn for_each_end(
        &self,
        text: &[u8],
        at: usize,
        mut report: impl FnMut(PatternId, usize) -> bool,
    ) {
        let Some(at) = self.first_start(text, at) else {
            return;
        };
        let program = self.program();
        let mut report = |pattern, end| self.boundary(text, end) == end && report(pattern, end);
        let scanned = program.run(Role::Every, |machine| {
            if program.decoder().splits(text, at) {
                return Err(Thrashing);
            }
            machine.forward(program.decoder(), text, at, |step| {
                step.entry.is_match() && step.patterns().iter().any(|&p| report(p, step.at))
            })
        });
        if scanned.is_err() {
            program.simulation().for_each_end((program.nfa(), program.decoder()), text, at, report);
        }
    }

    /// The first position from `at` on at which a match may start or end.
    #[inline(always)]
    fn boundary(&self, text: &[u8], at: usize) -> usize {
        if self.syntax.utf8 { utf8::round_up(text, at) } else { at }
    }
}
