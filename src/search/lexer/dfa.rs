//! The rules' minimal table, rewired so that the end of one token leads straight into the next.
//!
//! Where the table would report a match and die, the lexer DFA notes the token and takes the start
//! state's move on the same symbol. Its loop has no branch that depends on where tokens end, so
//! nothing is mispredicted, and it runs at the speed of one dependent load for each byte.

use rustc_hash::FxHashMap;

use crate::alphabet::{ByteSet, ClassId, Decoder};
use crate::dfa::{Budget, Config, Row, Stops, Table};
use crate::nfa::PatternId;
use crate::prefilter;
use crate::scan::{Slot, Walk};
use crate::tally;

/// The most tokens found ahead. The loop is left, and a branch mispredicted, once for each batch.
const BATCH: usize = 256;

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

/// A lexer's table.
#[derive(Debug)]
pub(super) struct LexerDfa {
    table: Table,
    /// Laid out as the table's entries are.
    cells: Vec<Cell>,
    /// The row at the start of a token, by the column of the symbol before it.
    starts: Vec<u32>,
    /// The column of each byte. One that needs decoding has the edge's, which stops the loop.
    columns: [u32; 256],
    exits: Vec<ByteSet>,
}

/// A state of the lexer DFA, and the text that it has read.
#[derive(Clone, Copy, Debug)]
pub(super) struct Position {
    row: usize,
    at: usize,
}

/// The states of a lexer DFA under construction. Each pairs a state of the table with the one in
/// which a token would start there, since a rule such as `\bif` looks at the symbol before it.
#[derive(Default)]
struct States {
    pairs: Vec<(Row, Row)>,
    numbers: FxHashMap<(usize, usize), usize>,
}

impl States {
    /// The offset of the row for being in `row` after the symbol `behind`.
    fn offset(&mut self, table: &Table, row: Row, behind: ClassId) -> Option<u32> {
        let start = table.start(behind).row();
        let number = *self.numbers.entry((row.offset(), start.offset())).or_insert_with(|| {
            self.pairs.push((row, start));
            self.pairs.len() - 1
        });
        u32::try_from(number * table.columns()).ok()
    }
}

impl LexerDfa {
    /// `None` if it would pass the budget.
    pub(super) fn new(config: Config<'_>, budget: Budget, decoder: &Decoder) -> Option<Self> {
        let (table, alphabet) = (Table::minimal(config, budget).ok()?, config.alphabet);
        let mut states = States::default();
        let behinds = || alphabet.classes().chain([alphabet.edge()]);
        let starts = behinds().map(|class| states.offset(&table, table.start(class).row(), class));
        let starts = starts.collect::<Option<Vec<_>>>()?;
        // A skip does not look at what it passes, so that must not matter to the next token.
        let may_skip = states.pairs.len() == 1;

        let (mut cells, mut exits) = (Vec::new(), Vec::new());
        while let Some(&(row, start)) = states.pairs.get(cells.len() / table.columns()) {
            for class in alphabet.classes() {
                let (entry, fresh) = (table.step(row, class), table.step(start, class));
                let mut to = |target| states.offset(&table, target, class);
                cells.push(if entry.loops() && may_skip {
                    if exits.last() != Some(table.exits(row)) {
                        exits.push(*table.exits(row));
                    }
                    Cell { next: exits.len() as u32 - 1, rule: 0, action: Action::Skip }
                } else if !entry.is_dead() {
                    Cell { next: to(entry.row())?, rule: 0, action: Action::Read }
                } else if entry.is_match() && !fresh.is_dead() {
                    let rule =
                        u16::try_from(table.patterns(table.lookup(row, class))[0].index()).ok()?;
                    Cell { next: to(fresh.row())?, rule, action: Action::EndToken }
                } else {
                    RETRY
                });
            }
            cells.push(RETRY);
            if size_of_val(&cells[..]) > budget.memory {
                return None;
            }
        }
        let column = |byte| decoder.direct(byte as u8).unwrap_or(alphabet.edge()).index() as u32;
        Some(Self { table, cells, starts, columns: std::array::from_fn(column), exits })
    }

    /// The position of a token that starts at `at`.
    #[inline]
    pub(super) fn enter(&self, decoder: &Decoder, text: &[u8], at: usize) -> Position {
        Position { row: self.starts[decoder.before(text, at).0.index()] as usize, at }
    }

    /// Fills `batch` with the next tokens. It stays empty if the token under way needs
    /// [`Self::longest`], as the text's last one does.
    pub(super) fn run(
        &self,
        decoder: &Decoder,
        text: &[u8],
        position: &mut Position,
        batch: &mut Batch,
    ) {
        let (Position { mut row, mut at }, mut count) = (*position, 0);
        let cells = &self.cells[..];
        // The column first: it does not wait for the previous step, as the row does.
        let cell = |row: usize, column: usize| cells[column..][row];
        while count < BATCH / 2 {
            // A byte ends one token at most, so these all fit, and the symbol after them too.
            let stretch = &text[..text.len().min(at + (BATCH - 1 - count))];
            while let Some(&byte) = stretch.get(at) {
                let cell = cell(row, self.columns[usize::from(byte)] as usize);
                if cell.action > Action::EndToken {
                    break;
                }
                count = batch.note(count, cell, at);
                (row, at) = (cell.next as usize, at + 1);
            }
            let (class, width) = decoder.after(text, at);
            let cell = cell(row, class.index());
            match cell.action {
                Action::Read | Action::EndToken => {
                    count = batch.note(count, cell, at);
                    (row, at) = (cell.next as usize, at + width);
                }
                Action::Skip => {
                    at = prefilter::find_any(&self.exits[cell.next as usize], text, at + width);
                }
                Action::Retry => break,
            }
        }
        tally::read(at - position.at);
        (*position, batch.next, batch.count) = (Position { row, at }, 0, count);
    }

    /// The rule and the end of the token at `start`, and how far the table read to find it.
    pub(super) fn longest(
        &self,
        decoder: &Decoder,
        text: &[u8],
        start: usize,
    ) -> Option<(PatternId, usize, usize)> {
        let row = self.table.start(decoder.behind(text, start)).row();
        let walk_to = |limit| {
            let mut walk = Walk { row, at: start, last_match: Slot::NONE };
            let step = walk.forward(&self.table, decoder, (text, limit), Stops::DEAD);
            tally::read(walk.at - start);
            (walk, self.table.lookup(walk.row, step.class))
        };
        let (walk, last) = walk_to(text.len());
        let end = walk.last_match.get()?;
        let last = if end == walk.at { last } else { walk_to(end).1 };
        Some((self.table.patterns(last)[0], end, walk.at))
    }
}

/// Tokens that have been found but not given out.
#[derive(Clone, Debug)]
pub(super) struct Batch {
    ends: [usize; BATCH],
    rules: [u16; BATCH],
    next: usize,
    count: usize,
}

impl Batch {
    #[inline]
    pub(super) fn new() -> Self {
        Self { ends: [0; BATCH], rules: [0; BATCH], next: 0, count: 0 }
    }

    /// Writes a token after the first `count`, and counts it only if `cell` ends one.
    #[inline(always)]
    fn note(&mut self, count: usize, cell: Cell, at: usize) -> usize {
        (self.ends[count % BATCH], self.rules[count % BATCH]) = (at, cell.rule);
        count + cell.action as usize
    }

    /// The rule and the end of the next token.
    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<(PatternId, usize)> {
        let index = (self.next < self.count).then_some(self.next % BATCH)?;
        self.next += 1;
        Some((PatternId::new(self.rules[index].into()), self.ends[index]))
    }
}
