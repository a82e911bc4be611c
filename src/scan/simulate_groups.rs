//! The groups of a known match by NFA simulation, for when the tagged table will not do.

use std::ops::ControlFlow;

use super::{Slot, Span};
use crate::alphabet::Decoder;
use crate::nfa::{Closure, Nfa, State};

/// The slots that all threads together may hold. A pattern with thousands of groups and of states
/// would pass it, and is then run several times, for a part of its groups each time.
const MAX_SLOTS: usize = 1 << 22;

/// Fills `slots` from the preferred path that matches exactly `span`. Group 0 is left alone.
pub fn simulate_groups(nfa: &Nfa, decoder: &Decoder, text: &[u8], span: Span, slots: &mut [Slot]) {
    let width = (MAX_SLOTS / nfa.states().len()).max(1);
    let mut closure = Closure::new(nfa);
    for (index, part) in slots[2..].chunks_mut(width).enumerate() {
        simulate((nfa, decoder), &mut closure, text, span, 2 + index * width, part);
    }
}

/// Finds the slots from number `first` on, as many as `wanted` holds.
fn simulate(
    (nfa, decoder): (&Nfa, &Decoder),
    closure: &mut Closure,
    text: &[u8],
    span: Span,
    first: usize,
    wanted: &mut [Slot],
) {
    let (mut threads, mut slots) = (vec![nfa.start()], vec![Slot::NONE; wanted.len()]);
    let (mut next_threads, mut next_slots) = (Vec::new(), Vec::new());
    let mut at = span.start;
    // The wanted slots that the present path saves, each with its place among all that it saves.
    let (mut path, numbers) = (Vec::new(), first..first + wanted.len());
    while at <= span.end && !threads.is_empty() {
        let ((class, width), around) = (decoder.after(text, at), decoder.neighbours(text, at));
        let save = |slots: &mut [Slot], path: &[(usize, usize)]| {
            path.iter().for_each(|&(_, slot)| slots[slot] = Slot::new(at));
        };
        closure.begin();
        for (&thread, own) in threads.iter().zip(slots.chunks(wanted.len())) {
            let walked = closure.walk(nfa, thread, around, |_, state, saves| {
                while path.pop_if(|&mut (place, _)| place >= saves.len()).is_some() {}
                match state {
                    State::Save { slot, .. } if numbers.contains(&(slot as usize)) => {
                        path.push((saves.len(), slot as usize - first));
                    }
                    State::Read { set, next } if decoder.alphabet().contains(set, class) => {
                        let start = next_slots.len();
                        next_threads.push(next);
                        next_slots.extend_from_slice(own);
                        save(&mut next_slots[start..], &path);
                    }
                    State::Match(_) if at == span.end => {
                        wanted.copy_from_slice(own);
                        save(wanted, &path);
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
        (threads, next_threads) = (next_threads, threads);
        (slots, next_slots) = (next_slots, slots);
        next_threads.clear();
        next_slots.clear();
        at += width;
    }
}
