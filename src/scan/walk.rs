//! The tight loops: a table, a text and a position in; the last match seen out.

use std::hint::select_unpredictable;

use super::{Goal, Input, Slot};
use crate::alphabet::{ClassId, Decoder, Script, Wide};
use crate::dfa::{Entry, Row, Stops, Table};
use crate::prefilter::find_any;

/// A table in some state, at some position of a text.
#[derive(Clone, Copy, Debug)]
pub struct Walk {
    /// The state.
    pub row: Row,
    /// The position before the next symbol, in the direction of the walk.
    pub at: usize,
    /// Where the last match seen ends or, backwards, starts.
    pub last_match: Slot,
}

/// The move before which a walk has halted. Its match has been noted, but it has not been taken.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Step {
    pub class: ClassId,
    /// The bytes of the symbol. The edge of the text has none.
    pub width: u32,
    pub entry: Entry,
}

/// Where the match of an attempt ends if there is one, and how far its table has read.
pub type Attempted = (Slot, usize);

/// What an attempt is said to have read if its table alone could not settle it.
pub const UNSETTLED: usize = usize::MAX;

/// After a move with a flag, a slower loop takes no more than this many, as the rest may have none.
const FLAGGED_STRETCH: usize = 64;

/// Runs an anchored `table` from `start`, for the goal of `input`.
#[inline(always)]
pub fn attempt(table: &Table, decoder: &Decoder, input: &Input<'_>, start: usize) -> Attempted {
    match input.goal {
        Goal::Any | Goal::Earliest => run::<true>(table, decoder, input.text, start, input.end),
        Goal::First | Goal::Longest => run::<false>(table, decoder, input.text, start, input.end),
    }
}

/// Runs `table` from `start` as far as `limit`, until it is dead or, if the `EARLIEST` match will
/// do, has one. It is a function of its own, as a caller's loop would take its registers.
#[inline(never)]
fn run<const EARLIEST: bool>(
    table: &Table,
    decoder: &Decoder,
    text: &[u8],
    start: usize,
    limit: usize,
) -> Attempted {
    #[inline(never)]
    fn go_on<const EARLIEST: bool>(
        table: &Table,
        decoder: &Decoder,
        text: &[u8],
        limit: usize,
        &(mut walk): &Walk,
    ) -> Attempted {
        let stops = if EARLIEST { Stops::MATCH } else { Stops::DEAD };
        let step = walk.all_moves(table, decoder, (text, limit), stops);
        (walk.last_match, if step.entry.is_pending() { UNSETTLED } else { walk.at })
    }
    let stops = if EARLIEST { Stops::MATCH } else { Stops::DEAD };
    // A start that is pending has a row that no table has, and so comes to the end at once.
    let first = table.start(decoder.behind(text, start));
    let mut walk = Walk::new(first, start);
    let last = match walk.plain_moves(table, decoder, &text[..limit], stops) {
        Some(step) => step.entry,
        None if first.is_pending() => first,
        None if walk.at == text.len() => table.step(walk.row, decoder.alphabet().edge()),
        None => return go_on::<EARLIEST>(table, decoder, text, limit, &Walk { ..walk }),
    };
    if !last.halts(stops) {
        return go_on::<EARLIEST>(table, decoder, text, limit, &Walk { ..walk });
    }
    walk.note(last);
    (walk.last_match, if last.is_pending() { UNSETTLED } else { walk.at })
}

impl Walk {
    /// Notes the match that `entry` reports here, if any.
    #[inline(always)]
    pub fn note(&mut self, entry: Entry) {
        self.last_match =
            select_unpredictable(entry.is_match(), Slot::new(self.at), self.last_match);
    }

    /// A walk that is in the target of `start` at `at`.
    #[inline(always)]
    pub fn new(start: Entry, at: usize) -> Self {
        Self { row: start.row(), at, last_match: Slot::NONE }
    }

    /// Goes on until a move is one of `stops`, or would read past `limit`.
    ///
    /// Most attempts end after a few plain moves on symbols of one byte, so those are inlined.
    #[inline(always)]
    pub fn forward(
        &mut self,
        table: &Table,
        decoder: &Decoder,
        (text, limit): (&[u8], usize),
        stops: Stops,
    ) -> Step {
        match self.plain_moves(table, decoder, &text[..limit], stops) {
            Some(step) if step.entry.halts(stops) => {
                self.note(step.entry);
                step
            }
            _ => {
                // A copy goes to memory for the call, so that the caller's walk stays in registers.
                let mut walk = Self { ..*self };
                let step = walk.any_moves(table, decoder, (text, limit), stops);
                (self.row, self.at, self.last_match) = (walk.row, walk.at, walk.last_match);
                step
            }
        }
    }

    /// Takes moves on symbols of one byte until one is special, and gives that. It may stop sooner.
    #[inline(always)]
    fn plain_moves(
        &mut self,
        table: &Table,
        decoder: &Decoder,
        text: &[u8],
        stops: Stops,
    ) -> Option<Step> {
        let look = |walk: &Self, text: &[u8]| {
            let class = decoder.column(*text.get(walk.at)?);
            Some(Step { class, width: 1, entry: table.try_step(walk.row, class)? })
        };
        let mut step = look(self, text)?;
        while let Some(row) = step.entry.bare_row() {
            (self.row, self.at) = (row, self.at + 1);
            step = look(self, text)?;
        }
        let near = &text[..text.len().min(self.at + FLAGGED_STRETCH)];
        while !step.entry.is_special(stops) {
            self.note(step.entry);
            (self.row, self.at) = (step.entry.row(), self.at + 1);
            step = look(self, near)?;
        }
        Some(step)
    }

    /// The same for the usual characters of any width, until the text goes on in ASCII.
    #[inline(always)]
    fn wide_moves(
        &mut self,
        table: &Table,
        wide: &impl Wide,
        text: &[u8],
        stops: Stops,
    ) -> Option<Step> {
        // A loop that a character's first byte may leave is not worth skipping through in its script.
        let mut unskipped = None;
        loop {
            let bytes: &[u8; 4] = text.get(self.at..)?.first_chunk()?;
            let (class, width) =
                wide.symbol(bytes).filter(|_| u32::from_ne_bytes(*bytes) & 0x8080_8080 != 0)?;
            let entry = table.step(self.row, class);
            if entry.is_special(stops) {
                let skips = |row| unskipped != Some(row) && !table.exits(row).contains(bytes[0]);
                if entry.halts(stops) || skips(entry.row()) {
                    return Some(Step { class, width: width as u32, entry });
                }
                unskipped = Some(entry.row());
            }
            self.note(entry);
            (self.row, self.at) = (entry.row(), self.at + width);
        }
    }

    /// The whole loop, in a function of its own so that all that it needs stays in registers.
    #[inline(never)]
    pub fn any_moves(
        &mut self,
        table: &Table,
        decoder: &Decoder,
        within: (&[u8], usize),
        stops: Stops,
    ) -> Step {
        self.all_moves(table, decoder, within, stops)
    }

    #[inline(always)]
    fn all_moves(
        &mut self,
        table: &Table,
        decoder: &Decoder,
        (text, limit): (&[u8], usize),
        stops: Stops,
    ) -> Step {
        let (mut walk, inside) = (*self, &text[..limit]);
        loop {
            // With no closures, as one that is not inlined would keep the walk in memory.
            let mut step = walk.plain_moves(table, decoder, inside, stops);
            if step.is_none() && walk.at < limit {
                step = match decoder.script(inside[walk.at]) {
                    Some(Script::Narrow(pairs)) => walk.wide_moves(table, pairs, inside, stops),
                    Some(Script::Broad(pages)) => walk.wide_moves(table, pages, inside, stops),
                    None => None,
                };
            }
            let step = match step {
                Some(step) => step,
                None => walk.look(table, decoder, text),
            };
            let width = step.width as usize;
            walk.note(step.entry);
            if step.entry.halts(stops) || walk.at + width > limit {
                *self = walk;
                return step;
            }
            walk.take(table, decoder, (text, limit), step);
        }
    }

    /// The move on the next symbol, whatever that is.
    #[inline(always)]
    fn look(&self, table: &Table, decoder: &Decoder, text: &[u8]) -> Step {
        let (class, width) = decoder.after(text, self.at);
        Step { class, width: width as u32, entry: table.step(self.row, class) }
    }

    /// Takes a move forwards and, if it loops, skips through the loop as far as `limit`.
    #[inline(always)]
    pub fn take(&mut self, table: &Table, decoder: &Decoder, within: (&[u8], usize), step: Step) {
        (self.row, self.at) = (step.entry.row(), self.at + step.width as usize);
        if step.entry.loops() {
            let last;
            (last, self.at) = skip(table, decoder, within, step.entry, self.at);
            self.last_match = self.last_match.max(last);
        }
    }

    /// As [`Self::forward`], but backwards as far as `floor`.
    #[inline(always)]
    pub fn backward(
        &mut self,
        table: &Table,
        decoder: &Decoder,
        (text, floor): (&[u8], usize),
        stops: Stops,
    ) -> Step {
        for &byte in text[floor.min(self.at)..self.at].iter().rev() {
            let class = decoder.column(byte);
            let Some(entry) = table.try_step(self.row, class) else { break };
            self.row = match entry.bare_row() {
                Some(row) => row,
                None => {
                    self.note(entry);
                    if entry.halts(stops) {
                        return Step { class, width: 1, entry };
                    }
                    entry.row()
                }
            };
            self.at -= 1;
        }
        let mut walk = Self { ..*self };
        let step = walk.any_moves_back(table, decoder, (text, floor), stops);
        (self.row, self.at, self.last_match) = (walk.row, walk.at, walk.last_match);
        step
    }

    #[inline(never)]
    fn any_moves_back(
        &mut self,
        table: &Table,
        decoder: &Decoder,
        (text, floor): (&[u8], usize),
        stops: Stops,
    ) -> Step {
        let mut walk = *self;
        loop {
            let (class, width) = decoder.before(text, walk.at);
            let entry = table.step(walk.row, class);
            walk.note(entry);
            if entry.halts(stops) || walk.at - width < floor {
                *self = walk;
                return Step { class, width: width as u32, entry };
            }
            (walk.row, walk.at) = (entry.row(), walk.at - width);
        }
    }
}

/// The last match that the loop of `entry` reports from `at` on, and where it may end.
#[inline(never)]
fn skip(
    table: &Table,
    decoder: &Decoder,
    (text, limit): (&[u8], usize),
    entry: Entry,
    at: usize,
) -> (Slot, usize) {
    let mut end = find_any(table.exits(entry.row()), &text[..limit], at);
    while limit < text.len() && decoder.splits(text, end) {
        end -= 1;
    }
    let last = entry.is_match().then(|| Slot::new(end - decoder.before(text, end).1));
    (last.unwrap_or(Slot::NONE), end)
}
