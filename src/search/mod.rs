//! Parsed patterns in, matches out: decides which prefilter, table and loop serve each call.
//!
//! Compiling does as little as it can. The automata are built at the first search that needs
//! them, and the costlier plans only once enough text has been searched to pay for them.

mod arrears;
mod batches;
mod cursor;
mod describe;
mod ends;
mod first;
mod gate;
mod labelled;
pub mod lexer;
mod limits;
mod offers;
mod options;
mod per_thread;
mod plan;
mod planner;
mod program;
mod set;
mod spans;
mod spare;
mod stream;
#[cfg(test)]
mod tests;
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
use crate::nfa::Nfa;
use crate::syntax::{Syntax, Unit};
use gate::Gate;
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
    gate: Gate,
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
        let gate = Gate::new(&syntax);
        let planner = Planner::new(states.min(max_states));
        Ok(Self {
            syntax,
            unit,
            options: *options,
            program,
            planner,
            gate,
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

    /// All the matches that do not overlap.
    #[inline]
    pub fn spans<'s, 't>(&'s self, text: &'t [u8]) -> Spans<'s, 't> {
        self.spans_at(text, 0)
    }

    /// All the matches that do not overlap, from `at` on.
    #[inline]
    pub fn spans_at<'s, 't>(&'s self, text: &'t [u8], at: usize) -> Spans<'s, 't> {
        Spans::new(self, text, at)
    }

    /// Fills `slots`, two for each group, with the groups of the match at `span`.
    #[inline]
    pub fn fill_groups(&self, text: &[u8], span: Span, slots: &mut [Slot]) {
        if slots.len() > 2 {
            self.program().groups(text, span, slots);
        }
        slots[..2].copy_from_slice(&[Slot::new(span.start), Slot::new(span.end)]);
    }

    #[inline(always)]
    fn subject(&self) -> Subject<'_> {
        Subject { syntax: &self.syntax, unit: self.unit, tuning: self.options.tuning }
    }

    #[inline(always)]
    fn plan(&self, text: &[u8], at: usize) -> &Plan {
        self.planner.plan(&text[at..], || self.subject())
    }

    /// The first position from `at` on at which a match may start or end.
    #[inline(always)]
    fn boundary(&self, text: &[u8], at: usize) -> usize {
        if self.syntax.utf8 { utf8::round_up(text, at) } else { at }
    }
}
