//! Passes over text in which an unanchored table finds no match, eight lanes at a time.
//!
//! A table loop waits for one load for each symbol, and has time for many others meanwhile. So a
//! block is cut into lanes, and all but the first start a little early, as a fresh search would.
//! By its own start a lane has almost always come to the state in which the one before it ends.
//! One that has not is read again by an ordinary walk.
//!
//! The loop has no branch on the text. It takes one step for each byte: a character's class is
//! found from its first two bytes, and its other bytes leave the state as it is. Whatever else it
//! meets, a match included, leads to a state that it cannot leave, and so to an ordinary walk.

#![allow(unsafe_code)]
#![allow(clippy::needless_range_loop, reason = "an iterator keeps the lanes out of registers")]

use super::walk::Walk;
use crate::alphabet::{ClassId, Decoder, utf8};
use crate::dfa::{Row, StateId, Stops, Table};
use crate::syntax::Unit;

/// As many as there are registers for.
const LANES: usize = 8;

/// The bytes that a lane reads before its own, which is more than most states remember.
const LEAD_IN: usize = 16;

/// The bytes in each lane of the first blocks, so that a near match wastes little, and of the rest.
const SHORT_LANE: usize = 48;
const LONG_LANE: usize = 320;
const SHORT_BLOCKS: usize = 2;

/// A byte, and the low six bits of the next.
const PAIRS: usize = 1 << 14;

/// An unanchored table, laid out for the lanes.
#[derive(Debug)]
pub struct LaneTable {
    /// The column of each pair. Each is less than `width`.
    columns: Box<[u8; PAIRS]>,
    /// Rows of `width` cells, each of which is the offset of a row. The last row is the trap.
    cells: Box<[u16]>,
    /// The table's columns, and one that changes no state.
    width: usize,
    /// The text may have bytes that are no part of a character, which `columns` would misread.
    must_validate: bool,
}

impl LaneTable {
    /// The layout of `table`, unless it is too large for one. With `utf8` every text is valid.
    pub fn new(table: &Table, decoder: &Decoder, utf8: bool) -> Option<Self> {
        let (width, alphabet) = (table.columns() + 1, decoder.alphabet());
        let (stay, trap) =
            (u8::try_from(width - 1).ok()?, u16::try_from(table.len() * width).ok()?);
        let mut cells = Vec::with_capacity(usize::from(trap) + width);
        let offset = |row| (table.state(row).index() * width) as u16;
        for row in table.rows() {
            for class in alphabet.classes() {
                let entry = table.step(row, class);
                cells.push(if entry.halts(Stops::MATCH) { trap } else { offset(entry.row()) });
            }
            cells.extend([trap, offset(row)]);
        }
        cells.resize(usize::from(trap) + width, trap);

        // The edge's column leads to the trap.
        let column = |class: Option<ClassId>| class.unwrap_or(alphabet.edge()).index() as u8;
        let reads_chars = alphabet.unit() == Unit::Char;
        let by_first: [u8; 256] = std::array::from_fn(|byte| match byte as u8 {
            byte if reads_chars && utf8::is_continuation(byte) => stay,
            byte => column(decoder.direct(byte)),
        });
        let mut columns = by_first.repeat(PAIRS / 256);
        if reads_chars {
            decoder.for_each_settled_pair(&mut |[lead, second], class| {
                columns[pair([lead, second])] = column(Some(class));
            });
        }
        let is_sound = columns.iter().all(|&column| column <= stay)
            && cells.iter().all(|&cell| cell <= trap)
            && cells.len() == usize::from(trap) + width;
        assert!(is_sound, "the lanes rely on this for their bounds");
        let (columns, cells) = (columns.try_into().ok()?, cells.into());
        Some(Self { columns, cells, width, must_validate: reads_chars && !utf8 })
    }

    /// Takes `walk` on towards `limit`, but over no move that is a match, dead or pending. It may
    /// stop anywhere before one. `table` is the one that this was made of.
    #[inline(never)]
    pub fn pass(&self, table: &Table, decoder: &Decoder, within: (&[u8], usize), walk: &mut Walk) {
        let (text, limit) = within;
        let row_of = |offset: usize| table.row(StateId::new(offset / self.width));
        let offset_of = |row: Row| table.state(row).index() * self.width;
        let boundary = |at: usize| (at..).find(|&at| !decoder.splits(text, at)).unwrap_or(at);
        let (trap, guess) =
            (self.cells.len() - self.width, offset_of(table.start(ClassId::new(0)).row()));
        let (mut state, mut start) = (offset_of(walk.row), walk.at);
        for blocks in 0.. {
            let fits = |lane: usize| start + LANES * lane + LEAD_IN + utf8::MAX_WIDTH <= limit;
            let lane =
                if blocks >= SHORT_BLOCKS && fits(LONG_LANE) { LONG_LANE } else { SHORT_LANE };
            if !fits(lane) {
                break;
            }
            let end = start + LANES * lane + LEAD_IN;
            let block = &text[start..end + utf8::MAX_WIDTH];
            let [entered, left] = match lane {
                _ if self.must_validate && valid_length(block) < end - start => [[trap; LANES]; 2],
                LONG_LANE => self.run::<LONG_LANE>(block, state, guess),
                _ => self.run::<SHORT_LANE>(block, state, guess),
            };
            let mut from = start;
            for number in 0..LANES {
                let to = start + (number + 1) * lane + LEAD_IN;
                if left[number] != trap && (number == 0 || entered[number] == state) {
                    state = left[number];
                } else {
                    (walk.row, walk.at) = (row_of(state), boundary(from));
                    let step = walk.any_moves(table, decoder, (text, boundary(to)), Stops::MATCH);
                    if step.entry.halts(Stops::MATCH) {
                        return;
                    }
                    state = offset_of(walk.row);
                }
                from = to;
            }
            start = boundary(end);
        }
        (walk.row, walk.at) = (row_of(state), start);
    }

    /// The states of the lanes of `block` after their lead-in, and at their ends. The first lane
    /// starts in `first`, and the others in `guess`.
    #[inline(never)]
    fn run<const LANE: usize>(
        &self,
        block: &[u8],
        first: usize,
        guess: usize,
    ) -> [[usize; LANES]; 2] {
        let (block, trap) = (&block[..LANES * LANE + LEAD_IN + 1], self.cells.len() - self.width);
        let mut states = [guess.min(trap); LANES];
        states[0] = first.min(trap);
        let mut entered = states;
        for (from, to) in [(0, LEAD_IN), (LEAD_IN, LEAD_IN + LANE)] {
            entered = states;
            for index in from..to.min(LEAD_IN + LANE) {
                for lane in 0..LANES {
                    let at = lane * LANE + index;
                    let column = usize::from(self.columns[pair([block[at], block[at + 1]])]);
                    // SAFETY: `new` has asserted that each column is less than `width`, that no
                    // cell is greater than `trap`, and that there are `trap + width` cells. A state
                    // is a cell, or has been limited to `trap` above.
                    states[lane] =
                        unsafe { *self.cells.get_unchecked(states[lane] + column) }.into();
                }
            }
        }
        [entered, states]
    }
}

#[inline(always)]
fn pair(bytes: [u8; 2]) -> usize {
    usize::from(u16::from_le_bytes(bytes)) % PAIRS
}

/// The length of the valid UTF-8 with which `bytes` start.
fn valid_length(bytes: &[u8]) -> usize {
    str::from_utf8(bytes).map_or_else(|error| error.valid_up_to(), str::len)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::alphabet::Alphabet;
    use crate::dfa::{Budget, Config, Mode};
    use crate::nfa::Nfa;
    use crate::syntax::{Syntax, Unit};

    #[test]
    fn lanes_come_to_the_state_that_one_walk_does() {
        let (mut random, mut passed) = (fastrand::Rng::with_seed(1), 0);
        for pattern in [r"a+b{9}", r"\bя.{5}x", r#""[^"]*"x"#, r"(?m)^(?:..)*x$", "日b{3}a{3}"] {
            let syntax = Syntax::parse(&[pattern], &Default::default()).unwrap();
            let decoder = Decoder::new(Alphabet::new(&syntax, Unit::Char));
            let (alphabet, budget) =
                (decoder.alphabet(), Budget { memory: 1 << 20, work: 1 << 24 });
            let nfa = &Nfa::new(&syntax, alphabet, usize::MAX).unwrap();
            let config =
                Config { nfa, alphabet, start: nfa.unanchored(), mode: Mode::First, utf8: false };
            let table = Table::minimal(config, budget).unwrap();
            let lanes = [false, true].map(|utf8| LaneTable::new(&table, &decoder, utf8).unwrap());
            let pieces = ["a", "b", " ", "\"", "\n", "я", "日", "😀"].map(str::as_bytes);
            for round in 0..80 {
                let mut piece = || match random.u16(..1500) {
                    0 => &b"x"[..],
                    1 if round % 8 < 4 => [&b"\x80"[..], b"\xD1", b"\xE6\x97"][random.usize(..3)],
                    2..6 => pieces[random.usize(5..8)],
                    _ => pieces[random.usize(..[5, 6, 7, 8][round % 4])],
                };
                let text: Vec<u8> = (0..6_000).flat_map(|_| piece()).copied().collect();
                let mut fast = Walk::new(table.start(alphabet.edge()), 0);
                let mut slow = fast;
                lanes[round % 8 / 4].pass(&table, &decoder, (&text, text.len()), &mut fast);
                slow.any_moves(&table, &decoder, (&text, fast.at), Stops::MATCH);
                assert_eq!((slow.row, slow.at), (fast.row, fast.at), "{pattern}");
                passed += fast.at;
            }
        }
        assert!(passed > 300_000, "{passed}");
    }
}
