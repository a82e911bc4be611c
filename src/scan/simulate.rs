//! NFA simulation, the last resort: every thread moves in step, so the time is linear in the text
//! and the memory is that of the NFA.
//!
//! Finding *all* matches is linear too. Threads that outlive a match without reaching another are
//! doomed, and the next search carries them along (Reps, 1998): a thread that runs into a doomed
//! one is dropped at once, where `.*x|a` would otherwise read the rest of `aaaa…` for each `a`.

use std::ops::ControlFlow;

use super::{Goal, Input, Oracle, Span};
use crate::alphabet::Decoder;
use crate::dfa::{self, Table};
use crate::nfa::{Closure, Nfa, State, StateId};
use crate::tally;

/// What is simulated.
#[derive(Clone, Copy, Debug)]
pub enum Automaton<'a> {
    /// A pattern's NFA.
    Nfa(&'a Nfa),
    /// A saved table, which has no NFA behind it. It runs as one thread from the start of the
    /// input, beside the doomed ones.
    Table(&'a Table),
}

#[derive(Clone, Copy, Debug)]
struct Thread {
    state: StateId,
    /// Where its match would start.
    start: usize,
}

/// The outcome of a simulation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Simulated {
    /// The match.
    pub found: Option<Span>,
    /// Where it stopped, which is past the input's end if it came to that. If there is no match,
    /// none starts before here.
    pub at: usize,
}

/// Threads that are known to reach no match from a position of one text.
#[derive(Clone, Debug, Default)]
pub struct Doomed {
    states: Vec<StateId>,
    at: usize,
}

impl Doomed {
    /// Whether there are none, so that the next search may start anywhere.
    pub fn is_empty(&self) -> bool {
        self.states.is_empty()
    }
}

/// Scratch for simulating one automaton.
#[derive(Clone, Debug)]
pub struct Simulation {
    closure: Closure,
    /// Before closure, the most preferred first.
    threads: Vec<Thread>,
    next: Vec<Thread>,
    /// Left by the search before, to join this one at their position.
    waiting: Doomed,
    /// The moves that threads have made, until the caller takes the count.
    pub moves: usize,
}

/// The `start` of a doomed thread.
const DOOMED: usize = usize::MAX;

impl Simulation {
    /// Scratch for an automaton with at most this many states.
    pub fn new(states: usize) -> Self {
        let (threads, next, waiting) = Default::default();
        Self { closure: Closure::of_len(states), threads, next, waiting, moves: 0 }
    }

    /// Searches until it has the match or no thread is alive. `doomed` is used, and left for the
    /// next search of the same text.
    pub fn find(
        &mut self,
        (automaton, decoder): (Automaton<'_>, &Decoder),
        Input { text, start: from, end: limit, anchored, goal }: Input<'_>,
        doomed: &mut Doomed,
        oracle: &mut dyn Oracle,
    ) -> Simulated {
        let alphabet = decoder.alphabet();
        let (first, starts_once) = match automaton {
            Automaton::Nfa(nfa) => (nfa.start(), anchored),
            Automaton::Table(table) => {
                let row = table.start(decoder.behind(text, from)).row();
                (StateId::new(table.state(row).index()), true)
            }
        };
        // The doomed threads must also read any text that has been passed over, while they last.
        let mut at = if doomed.is_empty() { from } else { from.min(doomed.at) };
        let before = |at| alphabet.sides(decoder.before(text, at).0).as_before;
        let (mut behind, mut found) = (before(at), None);
        std::mem::swap(&mut self.waiting, doomed);
        doomed.states.clear();
        self.threads.clear();
        loop {
            if at == self.waiting.at && !self.waiting.is_empty() {
                let threads = self.waiting.states.drain(..);
                let threads = threads.map(|state| Thread { state, start: DOOMED });
                self.threads.splice(..0, threads);
            }
            if at < from && self.threads.is_empty() && self.waiting.is_empty() {
                (at, behind) = (from, before(from));
            }
            if found.is_none() && (at == from || (at > from && !starts_once)) {
                self.threads.push(Thread { state: first, start: at });
            }
            let (class, width) = decoder.after(text, at);
            let (sides, mut matched) = (alphabet.sides(class), None);
            self.next.clear();
            self.closure.begin();
            self.moves = self.moves.saturating_add(self.threads.len());
            for &Thread { state, start } in &self.threads {
                if matched.is_some_and(|best| goal != Goal::Longest || start > best) {
                    break;
                }
                let nfa = match automaton {
                    Automaton::Nfa(nfa) => nfa,
                    Automaton::Table(table) if self.closure.insert(state) => {
                        let entry = table.step(table.row(dfa::StateId::new(state.index())), class);
                        let state = StateId::new(table.state(entry.row()).index());
                        self.next.extend((!entry.is_dead()).then_some(Thread { state, start }));
                        matched = (entry.is_match() && start != DOOMED).then_some(start);
                        continue;
                    }
                    Automaton::Table(_) => continue,
                };
                let mut ask = |assertion| Some(oracle.matches(assertion, at));
                let around = (behind, sides.as_after);
                let _ = self.closure.walk_asking(nfa, state, around, &mut ask, |_, state, _| {
                    match state {
                        State::Read { set, next } if alphabet.contains(set, class) => {
                            self.next.push(Thread { state: next, start });
                        }
                        State::Match(_) => {
                            matched = Some(start);
                            if goal != Goal::Longest {
                                return ControlFlow::Break(());
                            }
                        }
                        _ => {}
                    }
                    ControlFlow::Continue(())
                });
            }
            std::mem::swap(&mut self.threads, &mut self.next);
            if let Some(start) = matched {
                found = Some(Span { start, end: at });
                if matches!(goal, Goal::Any | Goal::Earliest) {
                    return Simulated { found, at };
                }
                // Unless they reach a later match, which will overwrite this.
                doomed.at = at + width;
                doomed.states.clear();
                doomed.states.extend(self.threads.iter().map(|thread| thread.state));
            }
            tally::read(width);
            (at, behind) = (at + width, sides.as_before);
            let is_at_end = width == 0 || at > limit;
            let is_over = match found.is_some() || starts_once {
                true => self.threads.last().is_none_or(|thread| thread.start == DOOMED),
                false => self.threads.is_empty(),
            };
            if is_at_end || (is_over && at > from) {
                self.pass_on_waiting(doomed, at);
                return Simulated { found, at: if is_at_end { limit + 1 } else { at } };
            }
        }
    }

    /// After an empty match, a search can end at `at` before the doomed threads have joined it.
    fn pass_on_waiting(&mut self, doomed: &mut Doomed, at: usize) {
        if self.waiting.is_empty() || self.waiting.at < at {
            return;
        }
        if doomed.at != self.waiting.at {
            doomed.states.clear();
            doomed.at = self.waiting.at;
        }
        doomed.states.append(&mut self.waiting.states);
    }
}
