//! NFA simulation, the last resort: every thread moves in step, so the time is linear in the text
//! and the memory is that of the NFA.
//!
//! Finding *all* matches is linear too. Threads that outlive a match without reaching another are
//! doomed, and the next search carries them along (Reps, 1998): a thread that runs into a doomed
//! one is dropped at once, where `.*x|a` would otherwise read the rest of `aaaa…` for each `a`.

use std::ops::ControlFlow;

use super::Span;
use crate::alphabet::{Decoder, utf8};
use crate::nfa::{Closure, Nfa, PatternId, State, StateId};
use crate::syntax::Unit;

/// Which match is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Any, as soon as there is one.
    Earliest,
    /// The leftmost, and of those the one that the pattern prefers.
    First,
    /// The leftmost, and of those the longest.
    Longest,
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
    /// The match, and the earliest pattern that gives it.
    pub found: Option<(Span, PatternId)>,
    /// Where it stopped. If there is no match, none starts before here.
    pub at: usize,
}

/// Threads that are known to offsets no match from a position of one text.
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

    /// Forgets them.
    pub fn clear(&mut self) {
        self.states.clear();
    }
}

/// Scratch for simulating one NFA.
#[derive(Clone, Debug)]
pub struct Simulation {
    closure: Closure,
    /// Before closure, the most preferred first.
    threads: Vec<Thread>,
    next: Vec<Thread>,
    /// Left by the search before, to join this one at their position.
    waiting: Doomed,
}

/// The `start` of a doomed thread.
const DOOMED: usize = usize::MAX;

impl Simulation {
    /// Scratch for `nfa`.
    pub fn new(nfa: &Nfa) -> Self {
        Self {
            closure: Closure::new(nfa),
            threads: Vec::new(),
            next: Vec::new(),
            waiting: Doomed::default(),
        }
    }

    /// Searches from `at`. Matches may start only before `until`, or after it for as long as some
    /// thread has been alive without a break. `doomed` is used, and left for the next search.
    pub fn find(
        &mut self,
        (nfa, decoder): (&Nfa, &Decoder),
        text: &[u8],
        (from, until): (usize, usize),
        goal: Goal,
        doomed: &mut Doomed,
    ) -> Simulated {
        let alphabet = decoder.alphabet();
        // Over bytes, an empty match makes the next search skip the rest of a character. The
        // doomed threads must read that too.
        let lags = alphabet.unit() == Unit::Byte && doomed.at + utf8::MAX_WIDTH > from;
        let mut at = if lags && !doomed.is_empty() { from.min(doomed.at) } else { from };
        let mut behind = alphabet.sides(decoder.before(text, at).0).as_before;
        let mut found: Option<(Span, PatternId)> = None;
        std::mem::swap(&mut self.waiting, doomed);
        doomed.states.clear();
        self.threads.clear();
        loop {
            if at == self.waiting.at && !self.waiting.is_empty() {
                let threads = self.waiting.states.drain(..);
                let threads = threads.map(|state| Thread { state, start: DOOMED });
                self.threads.splice(..0, threads);
            }
            if found.is_none() && at >= from {
                self.threads.push(Thread { state: nfa.start(), start: at });
            }
            let (class, width) = decoder.after(text, at);
            let sides = alphabet.sides(class);
            let mut matched = None;
            self.next.clear();
            self.closure.begin();
            for &Thread { state, start } in &self.threads {
                if matched.is_some_and(|(best, _)| goal != Goal::Longest || start > best) {
                    break;
                }
                let _ = self.closure.walk(nfa, state, (behind, sides.as_after), |_, state, _| {
                    match state {
                        State::Read { set, next } if alphabet.contains(set, class) => {
                            self.next.push(Thread { state: next, start });
                        }
                        State::Match(pattern) => {
                            let earliest = matched.map_or(pattern, |(_, other)| pattern.min(other));
                            matched = Some((start, earliest));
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
            if let Some((start, pattern)) = matched {
                found = Some((Span { start, end: at }, pattern));
                if goal == Goal::Earliest {
                    return Simulated { found, at };
                }
                // Unless they offsets a later match, which will overwrite this.
                doomed.at = at + width;
                doomed.states.clear();
                doomed.states.extend(self.threads.iter().map(|thread| thread.state));
            }
            at += width;
            behind = sides.as_before;
            let is_over = match found {
                Some(_) => self.threads.last().is_none_or(|thread| thread.start == DOOMED),
                None => self.threads.is_empty() && at >= until,
            };
            if is_over || width == 0 {
                self.pass_on_waiting(doomed, at);
                return Simulated { found, at: at + usize::from(width == 0) };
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

    /// Calls `report` with each pattern and position at which a match ends, from `at` on, until it
    /// says to stop.
    pub fn for_each_end(
        &mut self,
        (nfa, decoder): (&Nfa, &Decoder),
        text: &[u8],
        mut at: usize,
        mut report: impl FnMut(PatternId, usize) -> bool,
    ) {
        let alphabet = decoder.alphabet();
        self.threads.clear();
        loop {
            let ((class, width), around) = (decoder.after(text, at), decoder.neighbours(text, at));
            self.threads.push(Thread { state: nfa.start(), start: at });
            self.next.clear();
            self.closure.begin();
            for &Thread { state, start } in &self.threads {
                let walked = self.closure.walk(nfa, state, around, |_, state, _| {
                    match state {
                        State::Read { set, next } if alphabet.contains(set, class) => {
                            self.next.push(Thread { state: next, start });
                        }
                        State::Match(pattern) if report(pattern, at) => {
                            return ControlFlow::Break(());
                        }
                        _ => {}
                    }
                    ControlFlow::Continue(())
                });
                if walked.is_break() {
                    return;
                }
            }
            if width == 0 {
                return;
            }
            std::mem::swap(&mut self.threads, &mut self.next);
            at += width;
        }
    }
}
