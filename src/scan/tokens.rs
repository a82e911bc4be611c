//! An anchored table, rewired so that the end of one token leads straight into the next: the
//! lexer DFA.
//!
//! Where the table would report a match and die, this one notes the token and takes the start
//! state's move on the same symbol. Its loop has no branch that depends on where tokens end, so
//! nothing is mispredicted, and it runs at the speed of one dependent load for each symbol.

use rustc_hash::FxHashMap;

use crate::alphabet::{ByteSet, ClassId, Decoder, Script, Wide};
use crate::dfa::{Row, Table};
use crate::nfa::PatternId;
use crate::{prefilter, tally};

/// The most tokens found ahead. The loop is left, and a branch mispredicted, once for each batch.
const BATCH: usize = 256;

/// The rule of a symbol that is in no token.
const GAP: u16 = u16::MAX;

/// What to do on a symbol. The first two count the tokens that end before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Action {
    Read = 0,
    EndToken = 1,
    /// Stay in this state, as in a comment, up to one of the bytes `exits[next]`.
    Skip,
    /// The token ended some way back, or there is none.
    Retry,
}

#[derive(Clone, Copy, Debug)]
struct Cell {
    /// The offset of the next state's row.
    next: u32,
    /// For [`Action::EndToken`].
    rule: u16,
    action: Action,
}

const RETRY: Cell = Cell { next: 0, rule: 0, action: Action::Retry };

/// The rewired table.
#[derive(Debug)]
pub struct TokenTable {
    /// Laid out as the table's entries are.
    cells: Vec<Cell>,
    /// The row at the start of a token, by the column of the symbol before it.
    starts: Vec<u32>,
    /// The column of each byte. One that needs decoding has the edge's, which stops the loop.
    columns: [u32; 256],
    exits: Vec<ByteSet>,
}

/// A state of a [`TokenTable`], and the text that it has read.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    row: usize,
    at: usize,
}

/// A state under construction.
#[derive(Clone, Copy)]
struct State {
    row: Row,
    /// The row in which a token would start here, since a rule such as `\bif` looks at the symbol
    /// before it.
    start: Row,
    /// The token has one symbol so far. If it fails now, that is a gap and the next starts here.
    is_young: bool,
}

#[derive(Default)]
struct States {
    list: Vec<State>,
    numbers: FxHashMap<(usize, usize), usize>,
}

impl States {
    /// The offset of the row for being in `row` after the symbol `behind`.
    fn offset(&mut self, table: &Table, row: Row, behind: ClassId, is_young: bool) -> Option<u32> {
        let start = table.start(behind).row();
        let key = (row.offset(), 2 * start.offset() + usize::from(is_young));
        let number = *self.numbers.entry(key).or_insert_with(|| {
            self.list.push(State { row, start, is_young });
            self.list.len() - 1
        });
        u32::try_from(number * table.columns()).ok()
    }
}

impl TokenTable {
    /// Rewires a minimal table that has no empty matches, unless that takes more than `memory`
    /// bytes. If it `has_gaps`, it goes on past a symbol at which no token starts, and
    /// begins with an empty gap.
    pub fn new(table: &Table, decoder: &Decoder, has_gaps: bool, memory: usize) -> Option<Self> {
        let (alphabet, mut states, mut starts) =
            (decoder.alphabet(), States::default(), Vec::new());
        for class in (0..table.columns()).map(ClassId::new) {
            let start = table.start(class).row();
            let row = if has_gaps { table.step(start, alphabet.edge()).row() } else { start };
            starts.push(states.offset(table, row, class, has_gaps)?);
        }
        // A skip does not look at what it passes, so that must not matter to the next token.
        let may_skip = states.list.len() == 1;

        let (mut cells, mut exits) = (Vec::new(), Vec::new());
        while let Some(&State { row, start, is_young }) =
            states.list.get(cells.len() / table.columns())
        {
            for class in alphabet.classes() {
                let (entry, fresh) = (table.step(row, class), table.step(start, class));
                let mut to = |target, is_young| states.offset(table, target, class, is_young);
                cells.push(if entry.loops() && may_skip && !is_young {
                    if exits.last() != Some(table.exits(row)) {
                        exits.push(*table.exits(row));
                    }
                    Cell { next: exits.len() as u32 - 1, rule: 0, action: Action::Skip }
                } else if !entry.is_dead() {
                    Cell { next: to(entry.row(), false)?, rule: 0, action: Action::Read }
                } else if (entry.is_match() || is_young) && (has_gaps || !fresh.is_dead()) {
                    let rule = match entry.is_match() {
                        true => table.patterns(table.lookup(row, class))[0].index(),
                        false => GAP.into(),
                    };
                    let rule =
                        u16::try_from(rule).ok().filter(|&n| n != GAP || !entry.is_match())?;
                    Cell { next: to(fresh.row(), has_gaps)?, rule, action: Action::EndToken }
                } else {
                    RETRY
                });
            }
            cells.push(RETRY);
            if size_of_val(&cells[..]) > memory {
                return None;
            }
        }
        let column = |byte| decoder.direct(byte as u8).unwrap_or(alphabet.edge()).index() as u32;
        Some(Self { cells, starts, columns: std::array::from_fn(column), exits })
    }

    /// The position of a token that starts at `at`.
    #[inline]
    pub fn enter(&self, decoder: &Decoder, text: &[u8], at: usize) -> Position {
        Position { row: self.starts[decoder.before(text, at).0.index()] as usize, at }
    }

    /// Fills `batch` with the next tokens and gaps, `room` of them at most. It stops early at a
    /// token that the table itself must find, as it must the text's last one.
    #[inline(never)]
    pub fn run(
        &self,
        decoder: &Decoder,
        text: &[u8],
        position: &mut Position,
        batch: &mut Batch,
        room: usize,
    ) {
        let (Position { mut row, mut at }, mut count, room) = (*position, 0, room.min(BATCH - 1));
        // The column first: it does not wait for the previous step, as the row does.
        let cell = |row: usize, column: usize| self.cells[column..][row];
        while count < room {
            while let Some(&byte) = text.get(at)
                && let cell = cell(row, self.columns[usize::from(byte)] as usize)
                && cell.action <= Action::EndToken
                && count < room
            {
                count = batch.note(count, cell, at);
                (row, at) = (cell.next as usize, at + 1);
            }
            // A stray character in ASCII text is not worth the slower loop.
            if let Some(&[lead, _, _, 0x80..=0xFF]) = text.get(at..at + 4) {
                let from = (Position { row, at }, count);
                (Position { row, at }, count) = match decoder.script(lead) {
                    Some(Script::Narrow(pairs)) => self.run_wide(pairs, text, from, (batch, room)),
                    Some(Script::Broad(pages)) => self.run_wide(pages, text, from, (batch, room)),
                    None => from,
                };
            }
            let (class, width) = decoder.after(text, at);
            let cell = cell(row, class.index());
            match cell.action {
                _ if count == room => break,
                Action::Read | Action::EndToken => {
                    count = batch.note(count, cell, at);
                    (row, at) = (cell.next as usize, at + width);
                }
                Action::Skip => {
                    at = prefilter::find_any(&self.exits[cell.next as usize], text, at + width)
                }
                Action::Retry => break,
            }
        }
        tally::read(at - position.at);
        (*position, batch.next, batch.count) = (Position { row, at }, 0, count);
    }

    /// Goes on over text in another script, up to an odd symbol or a cell that needs more.
    #[inline(never)]
    fn run_wide(
        &self,
        wide: &impl Wide,
        text: &[u8],
        (Position { mut row, mut at }, mut count): (Position, usize),
        (batch, room): (&mut Batch, usize),
    ) -> (Position, usize) {
        while let Some(bytes) = text.get(at..at + 4).and_then(<[u8]>::first_chunk)
            && let Some((class, width)) = wide.symbol(bytes)
            && let cell = self.cells[row + class.index()]
            && cell.action <= Action::EndToken
            && count < room
        {
            count = batch.note(count, cell, at);
            (row, at) = (cell.next as usize, at + width);
        }
        (Position { row, at }, count)
    }
}

/// Tokens that have been found but not given out.
#[derive(Clone, Debug)]
pub struct Batch {
    ends: [usize; BATCH],
    rules: [u16; BATCH],
    next: usize,
    count: usize,
}

impl Default for Batch {
    #[inline]
    fn default() -> Self {
        Self { ends: [0; BATCH], rules: [0; BATCH], next: 0, count: 0 }
    }
}

impl Batch {
    /// Writes a token after the first `count`, and counts it only if `cell` ends one.
    #[inline(always)]
    fn note(&mut self, count: usize, cell: Cell, at: usize) -> usize {
        (self.ends[count % BATCH], self.rules[count % BATCH]) = (at, cell.rule);
        count + cell.action as usize
    }

    /// The rule and the end of the next token. A gap has no rule.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<(Option<PatternId>, usize)> {
        let index = (self.next < self.count).then_some(self.next % BATCH)?;
        self.next += 1;
        let rule = self.rules[index];
        Some(((rule != GAP).then_some(PatternId::new(rule.into())), self.ends[index]))
    }
}
