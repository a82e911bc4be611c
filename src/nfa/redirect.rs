//! An NFA in, the same states out, with their edges led elsewhere.

use super::{Nfa, State, StateId};

impl State {
    /// This state with each edge, the preferred first, led to `target` of where it led.
    pub fn redirected(mut self, mut target: impl FnMut(StateId) -> StateId) -> Self {
        match &mut self {
            Self::Split { first, second } => (*first, *second) = (target(*first), target(*second)),
            Self::Read { next, .. }
            | Self::Any { next }
            | Self::Look { next, .. }
            | Self::Ask { next, .. }
            | Self::Save { next, .. }
            | Self::Unset { next, .. } => *next = target(*next),
            Self::Match(_) | Self::Fail => {}
        }
        self
    }
}

impl Nfa {
    /// This automaton with its start and each edge led to `target` of where they led. The states
    /// keep their ids.
    pub fn redirected(&self, target: impl Fn(StateId) -> StateId) -> Self {
        let mut nfa = Self { start: target(self.start), ..self.clone() };
        nfa.states.iter_mut().for_each(|state| *state = state.redirected(&target));
        nfa
    }
}
