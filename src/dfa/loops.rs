//! Finds the states that stay put, with one report, on most characters, as that of `[^"]*` does.
//! A walk skips through those with vector code, to the next byte that may lead out.

use super::{Config, Row, Table};
use crate::alphabet::{ByteSet, ClassId};

/// A state is skipped through if it loops on this many printable characters. That is more than
/// the letters and digits, whose runs are too short to pay for starting a vector.
const MIN_LOOPING: usize = 64;

/// A loop that leaves out the commonest letter, or the space, is too short to be worth skipping.
pub(super) const USUAL: [u8; 2] = *b"e ";

impl Table {
    /// Flags the moves of `row` if it is such a state, and notes its exits. Any move that is still
    /// pending counts as an exit.
    pub(super) fn mark_loop(&mut self, config: Config<'_>, row: Row) {
        let alphabet = config.alphabet;
        let [usual, space] = USUAL.map(|byte| self.lookup(row, alphabet.class_of(byte.into())));
        if usual.entry.is_dead() || usual.entry.row() != row || usual != space {
            return;
        }
        let (staying, leaving): (Vec<_>, Vec<_>) =
            alphabet.classes().partition(|&class| self.lookup(row, class) == usual);
        let leads = |class: &ClassId| alphabet.leads()[class.index()];
        let mut exits = leaving.iter().map(leads).fold(ByteSet::EMPTY, |all, set| all | set);
        if (b' '..=b'~').filter(|&byte| !exits.contains(byte)).count() < MIN_LOOPING {
            return;
        }
        // Skipping does not decode, so it may pass other bytes only if invalid ones stay too.
        exits = match alphabet.invalid() {
            Some(invalid) if config.utf8 || staying.contains(&invalid) => {
                exits & !ByteSet::CONTINUATION
            }
            _ => exits | !ByteSet::ASCII,
        };
        // Text in another script should not start a skip at each character, only to end it.
        for class in staying.iter().filter(|class| !(leads(class) & !exits).is_empty()) {
            self.entries[row.offset() + class.index()] = usual.entry.looping();
        }
        let state = self.state(row).index();
        self.exits.resize(self.exits.len().max(state + 1), ByteSet::EMPTY);
        self.exits[state] = exits;
    }
}
