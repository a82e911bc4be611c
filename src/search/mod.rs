//! Parsed patterns in, matches out: decides which filter, table and loop serve each call.
//!
//! Compiling does as little as it can. The automata are built at the first search that needs
//! them, and the costlier plans only once enough text has been searched to pay for them.

mod cursor;
mod debt;
mod labelled;
pub mod lexer;
mod limits;
mod options;
mod plan;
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
use crate::nfa::{Nfa, PatternId};
use crate::syntax::{Syntax, Unit};
use cursor::Cursor;
use plan::Plan;

/// Compiled patterns, which act as one alternation.
///
/// A search from `at` still sees the text before `at`, which must not be past the text's end.
#[derive(Debug)]
pub struct Searcher {
    syntax: Syntax,
    unit: Unit,
    options: Options,
    program: OnceLock<Box<Program>>,
    plan: Plan,
    /// For streams.
    partial: OnceLock<Option<Box<Searcher>>>,
}

impl Searcher {
    /// Compiles the patterns of `syntax`.
    pub fn new(syntax: Syntax, options: &Options) -> Result<Self, TooBig> {
        let limits::Admitted { syntax, unit, max_states, too_big } =
            limits::admit(syntax, options)?;
        let mut program = OnceLock::new();
        if Nfa::bound(&syntax.patterns) > max_states {
            // Only building it will tell whether it fits.
            let built = Program::new(&syntax, unit, options, max_states).map_err(|_| too_big)?;
            program = Box::new(built).into();
        }
        Ok(Self {
            plan: Plan::choose(&syntax, options),
            syntax,
            unit,
            options: *options,
            program,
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
        Cursor::new(self, &self.plan, text, at).fill(&mut [Span::default()], true) > 0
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
        let mut found = [Span::default()];
        (Cursor::new(self, &self.plan, text, at).fill(&mut found, false) > 0).then_some(found[0])
    }

    /// All the matches that do not overlap.
    #[inline]
    pub fn spans<'s, 't>(&'s self, text: &'t [u8]) -> Spans<'s, 't> {
        self.spans_at(text, 0)
    }

    /// All the matches that do not overlap, from `at` on.
    pub fn spans_at<'s, 't>(&'s self, text: &'t [u8], at: usize) -> Spans<'s, 't> {
        Spans::new(Cursor::new(self, &self.plan, text, at))
    }

    /// Finds the first match, and fills `slots`, two for each group, with its groups. If there is
    /// no match, `slots` may hold anything.
    pub fn captures(&self, text: &[u8], at: usize, slots: &mut [Slot]) -> bool {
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

    /// Calls `report` with patterns and the ends of their matches, from left to right, until it
    /// says to stop. Each pattern's first end is among them.
    #[inline(always)]
    fn for_each_end(
        &self,
        text: &[u8],
        at: usize,
        mut report: impl FnMut(PatternId, usize) -> bool,
    ) {
        let (program, at) = (self.program(), self.boundary(text, at));
        let mut report = |pattern, end| self.boundary(text, end) == end && report(pattern, end);
        let scanned = program.run(Role::Every, |machine| {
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
