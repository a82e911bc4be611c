//! The meter that counts what a question costs, and the constructions of automata with their
//! prices.
//!
//! Steps are counted, not timed, so a question is decided or not in the same way on every machine.
//! A step is a few nanoseconds.

use std::hash::Hash;

use crate::alphabet::{Alphabet, ClassId};
use crate::dfa::{self, Dfa, StateId};
use crate::nfa::{self, Nfa};
use crate::syntax::{Expr, Range, Sets, Syntax, Unit, ranges};

/// A meter asks whether it is interrupted once in this many steps, a few milliseconds.
const STEPS_PER_POLL: usize = 1 << 20;

/// Making an alphabet takes about this many steps for each range of its sets.
const STEPS_PER_RANGE: usize = 16;

/// Making a state of an NFA, or finding the states that are like it, takes about this many.
const STEPS_PER_STATE: usize = 24;

/// Minimising a DFA takes about this many for each move, most of them waiting for memory.
const STEPS_PER_MINIMISED_MOVE: usize = 24;

/// A move of a product takes about this many, as it looks a pair up in a large table.
const STEPS_PER_PRODUCT_MOVE: usize = 8;

/// A [`Meter`] has run out, or has been interrupted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spent;

/// What constructions are charged to.
///
/// Whatever takes a meter is generic over it, and so is compiled only for the programs that call
/// it. A program that only searches builds none of the constructions for languages.
pub trait Meter: Sized {
    /// Counts `steps` more.
    fn spend(&mut self, steps: usize) -> Result<(), Spent>;

    /// Runs `attempt` on at most `steps` of the steps that are left.
    fn within<T>(&mut self, steps: usize, attempt: impl FnOnce(&mut Self) -> T) -> T;

    /// What is left, as the constructions of `dfa` take it.
    fn left(&self) -> dfa::Budget;

    /// Checks that one stage may hold `bytes`.
    #[inline]
    fn hold(&self, bytes: usize) -> Result<(), Spent> {
        if bytes <= self.left().memory { Ok(()) } else { Err(Spent) }
    }

    /// Runs `attempt` on one part in `parts` of the steps that are left, and keeps the others for
    /// whatever is tried next.
    fn share<T>(&mut self, parts: usize, attempt: impl FnOnce(&mut Self) -> T) -> T {
        self.within(self.left().work / parts, attempt)
    }

    /// The classes of the characters of `syntax`.
    fn alphabet(&mut self, syntax: &Syntax) -> Result<Alphabet, Spent> {
        self.hold(Alphabet::memory_bound(&syntax.sets))?;
        self.spend(alphabet_steps(&syntax.sets))?;
        Ok(Alphabet::new(syntax, Unit::Char))
    }

    /// The NFA of `exprs`, which may take one part in `parts` of the memory.
    fn nfa(&mut self, exprs: &[Expr], alphabet: &Alphabet, parts: usize) -> Result<Nfa, Spent> {
        self.spend(0)?;
        let room = self.left().memory / (parts * size_of::<nfa::State>());
        let max_states = room.min(self.left().work / STEPS_PER_STATE);
        let nfa = Nfa::of_exprs(exprs, alphabet, max_states);
        self.spend(STEPS_PER_STATE * nfa.as_ref().map_or(max_states, |nfa| nfa.states().len()))?;
        nfa.or(Err(Spent))
    }

    /// [`Nfa::with_shared_tails`].
    fn share_tails(&mut self, nfa: &Nfa) -> Result<Nfa, Spent> {
        self.spend((STEPS_PER_STATE + 2 * STEPS_PER_MINIMISED_MOVE) * nfa.states().len())?;
        Ok(nfa.with_shared_tails())
    }

    /// [`Dfa::product`].
    fn product<L, R>(
        &mut self,
        (left, right): (&Dfa<L>, &Dfa<R>),
        columns: &[(ClassId, ClassId)],
    ) -> Result<Dfa<(StateId, StateId)>, Spent> {
        self.spend(0)?;
        // A product is of no use unless it can then be minimised.
        let moves = self.left().work / (STEPS_PER_PRODUCT_MOVE + STEPS_PER_MINIMISED_MOVE);
        let memory = self.left().memory.min(moves.saturating_mul(2 * size_of::<StateId>()));
        let product = left.product(right, columns, dfa::Budget { memory, ..self.left() });
        let states = product.as_ref().map_or_else(|over| over.states, Dfa::len);
        self.spend(STEPS_PER_PRODUCT_MOVE.saturating_mul(states * columns.len()))?;
        product.or(Err(Spent))
    }

    /// Counts the work of minimising `dfa`, before it is done.
    fn spend_to_minimise<L>(&mut self, dfa: &Dfa<L>) -> Result<(), Spent> {
        self.spend(STEPS_PER_MINIMISED_MOVE.saturating_mul(dfa.next.len()))
    }

    /// [`Dfa::minimise`].
    fn minimise<L: Clone + Eq + Hash>(&mut self, dfa: &Dfa<L>) -> Result<Dfa<L>, Spent> {
        self.spend_to_minimise(dfa)?;
        Ok(dfa.minimise())
    }
}

/// A [`Meter`] that counts a budget down.
#[derive(Debug)]
pub struct Countdown {
    left: dfa::Budget,
    is_interrupted: fn() -> bool,
    /// The steps that may be spent before `is_interrupted` is next asked.
    until_poll: usize,
}

impl Countdown {
    /// A meter for `budget`, which also runs out once `is_interrupted` says so.
    pub fn new(budget: dfa::Budget, is_interrupted: fn() -> bool) -> Self {
        Self { left: budget, is_interrupted, until_poll: 0 }
    }

    #[cold]
    fn poll(&mut self) -> Result<(), Spent> {
        if (self.is_interrupted)() {
            self.is_interrupted = || true;
            return Err(Spent);
        }
        self.until_poll = STEPS_PER_POLL;
        Ok(())
    }
}

impl Meter for Countdown {
    #[inline]
    fn spend(&mut self, steps: usize) -> Result<(), Spent> {
        self.until_poll = self.until_poll.saturating_sub(steps);
        if self.until_poll == 0 {
            self.poll()?;
        }
        let left = self.left.work.checked_sub(steps);
        self.left.work = left.unwrap_or(0);
        left.map(drop).ok_or(Spent)
    }

    fn within<T>(&mut self, steps: usize, attempt: impl FnOnce(&mut Self) -> T) -> T {
        let kept = self.left.work.saturating_sub(steps);
        self.left.work -= kept;
        let result = attempt(self);
        self.left.work += kept;
        result
    }

    #[inline]
    fn left(&self) -> dfa::Budget {
        self.left
    }
}

/// Each set is passed over every run of characters that it spans, so `[^a][^b][^c]…` takes
/// quadratic time where `abc…` takes linear.
fn alphabet_steps(sets: &Sets) -> usize {
    let runs = 2 * sets.total_ranges();
    let spanned = sets.ids().map(|set| match sets.ranges(set) {
        [] => 0,
        [first, rest @ ..] => {
            let span = Range { last: rest.last().unwrap_or(first).last, ..*first };
            runs.min(ranges::size(span) as usize)
        }
    });
    spanned.fold(STEPS_PER_RANGE * sets.total_ranges(), usize::saturating_add)
}
