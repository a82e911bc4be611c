//! The groups of a match by NFA simulation: for when the tagged table will not do, and for the
//! groups inside an assertion.

use std::ops::ControlFlow;

use super::{Oracle, Slot};
use crate::alphabet::Decoder;
use crate::nfa::{Closure, Direction, Nfa, State, Tag};
use crate::tally;

/// The slots that all threads together may hold. A pattern with thousands of groups and of states
/// would pass it, and is then run several times, for a part of its groups each time.
const MAX_SLOTS: usize = 1 << 22;

/// Fills `slots` from the preferred path that reads from `start` to `end`, or if there is no `end`
/// to any match. There must be such a path.
pub fn simulate_groups(
    (nfa, decoder): (&Nfa, &Decoder),
    text: &[u8],
    (start, end): (usize, Option<usize>),
    slots: &mut [Slot],
    oracle: &mut dyn Oracle,
) {
    let width = (MAX_SLOTS / nfa.states().len()).max(1);
    let mut closure = Closure::new(nfa);
    for (index, wanted) in slots.chunks_mut(width).enumerate() {
        let numbers = index * width..index * width + wanted.len();
        let (mut threads, mut values) = (vec![nfa.start()], vec![Slot::NONE; wanted.len()]);
        let (mut next_threads, mut next_values) = (Vec::new(), Vec::new());
        let mut at = start;
        while !threads.is_empty() {
            let (before, after) = decoder.neighbours(text, at);
            let ((class, length), around) = match nfa.direction() {
                Direction::Forward => (decoder.after(text, at), (before, after)),
                Direction::Backward => (decoder.before(text, at), (after, before)),
            };
            // The tags of the present path that may touch a wanted slot, each with its place.
            let (mut path, mut seen) = (Vec::<(usize, Tag)>::new(), 0);
            let oracle = std::cell::RefCell::new(&mut *oracle);
            let apply = |values: &mut [Slot], path: &[(usize, Tag)]| {
                let mut set = |slot: usize, value| {
                    numbers.contains(&slot).then(|| values[slot - numbers.start] = value);
                };
                for &(_, tag) in path {
                    match tag {
                        Tag::Save(slot) => set(slot as usize, Slot::new(at)),
                        Tag::Unset(slot) => (0..2).for_each(|n| set(slot as usize + n, Slot::NONE)),
                        Tag::Pass(assertion) => {
                            let found = oracle.borrow_mut().captures(assertion, at);
                            found.into_iter().for_each(|(slot, value)| set(slot, value));
                        }
                    }
                }
            };
            let matters = |tag: Tag| match tag {
                Tag::Save(slot) => numbers.contains(&(slot as usize)),
                Tag::Unset(_) => true,
                Tag::Pass(assertion) => oracle.borrow().has_unfilled(assertion, &[]),
            };
            let mut ask = |assertion| Some(oracle.borrow_mut().matches(assertion, at));
            closure.begin();
            let mut pairs = threads.iter().zip(values.chunks(wanted.len()));
            let walked = pairs.try_for_each(|(&thread, own)| {
                closure.walk_asking(nfa, thread, around, &mut ask, |_, state, tags| {
                    // From one state to the next, a path gains one tag or goes back to a fork.
                    while path.pop_if(|&mut (place, _)| place >= tags.len()).is_some() {}
                    if tags.len() > std::mem::replace(&mut seen, tags.len()) {
                        let last = (tags.len() - 1, tags[tags.len() - 1]);
                        path.extend(matters(last.1).then_some(last));
                    }
                    match state {
                        State::Read { set, next } if decoder.alphabet().contains(set, class) => {
                            let first = next_values.len();
                            next_threads.push(next);
                            next_values.extend_from_slice(own);
                            apply(&mut next_values[first..], &path);
                        }
                        State::Match(_) if end.is_none_or(|end| end == at) => {
                            wanted.copy_from_slice(own);
                            apply(wanted, &path);
                            return ControlFlow::Break(());
                        }
                        _ => {}
                    }
                    ControlFlow::Continue(())
                })
            });
            if walked.is_break() && end.is_some() {
                break;
            }
            (threads, next_threads) = (next_threads, threads);
            (values, next_values) = (next_values, values);
            next_threads.clear();
            next_values.clear();
            at = if nfa.direction() == Direction::Forward { at + length } else { at - length };
            tally::read(length);
        }
    }
}
