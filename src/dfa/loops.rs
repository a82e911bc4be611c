//! Finds the states that stay put, with one report, on most characters, as that of `[^"]*` does.
//! A walk skips through those with vector code, to the next byte that may lead out.

use super::{Config, Table};
use crate::alphabet::{ByteSet, utf8};

/// A state is skipped through if it loops on this many printable characters. That is more than
/// the letters and digits, whose runs are too short to pay for starting a vector.
const MIN_LOOPING: usize = 64;

impl Table {
    /// Flags such loops, and notes their exits.
    pub(super) fn mark_loops(&mut self, config: Config<'_>) {
        let alphabet = config.alphabet;
        let ascii: [usize; 128] = std::array::from_fn(|b| alphabet.class_of(b as u32).index());
        // The bytes with which the members of each class start.
        let mut leads = vec![ByteSet::EMPTY; alphabet.len()];
        for (range, class) in alphabet.ranges() {
            (utf8::lead_of(range.first)..=utf8::lead_of(range.last))
                .for_each(|lead| leads[class.index()].insert(lead));
        }
        for (state, row) in self.rows().enumerate() {
            let outcome = |class: usize| {
                let index = row.offset() + class;
                (self.entries[index], self.reports.get(index).copied())
            };
            // A loop that leaves out the commonest letter, or the space, is too short to be worth skipping.
            let usual = outcome(ascii[usize::from(b'e')]);
            let stays = |class: usize| outcome(class) == usual;
            let printable = &ascii[usize::from(b' ')..=usize::from(b'~')];
            if usual.0.row() != row
                || usual.0.is_dead()
                || !stays(ascii[usize::from(b' ')])
                || printable.iter().filter(|&&class| stays(class)).count() < MIN_LOOPING
            {
                continue;
            }
            let (staying, leaving): (Vec<_>, Vec<_>) =
                (0..alphabet.len()).partition(|&class| stays(class));
            let mut exits = leaving.iter().fold(ByteSet::EMPTY, |all, &class| all | leads[class]);
            // Skipping does not decode, so it may pass other bytes only if invalid ones stay too.
            exits = match alphabet.invalid() {
                Some(invalid) if config.utf8 || stays(invalid.index()) => {
                    exits & !ByteSet::CONTINUATION
                }
                _ => exits | !ByteSet::ASCII,
            };
            // Text in another script should not start a skip at each character, only to end it.
            for class in staying.into_iter().filter(|&class| !(leads[class] & !exits).is_empty()) {
                self.entries[row.offset() + class].mark_as_loop();
            }
            self.exits.resize(self.len(), ByteSet::EMPTY);
            self.exits[state] = exits;
        }
    }
}
