//! The lines around selected ones. Those before a hit may lie in earlier pieces, and are held.

use std::mem;
use std::ops::Range;

use super::{Place, Report};
use crate::grep::print::{Excerpt, Role};
use crate::grep::search::reader::Piece;

impl Report<'_, '_> {
    /// Shows the context that is owed, from `place` up to `end`, and gives the place after it.
    pub(super) fn pay_context(&mut self, piece: Piece, mut place: Place, end: usize) -> Place {
        while self.owed > 0 || self.plan.passthru {
            if place.at == end || self.stopped {
                break;
            }
            place = Place { at: self.show_line(piece, place), number: place.number + 1 };
            self.owed = self.owed.saturating_sub(1);
        }
        place
    }

    /// Shows the context before `hit`, from the lines after `floor` and those held before them.
    pub(super) fn lead_in(&mut self, piece: Piece, floor: usize, hit: Place) {
        let (start, count) = self.last_lines(&piece.text[floor..hit.at]);
        self.drop_held(self.plan.before - count);
        let mut number = hit.number.wrapping_sub((count + mem::take(&mut self.held_lines)) as u64);
        let mut held = mem::take(&mut self.held);
        let earlier =
            Piece { offset: piece.offset - held.len() as u64, text: held.make_contiguous() };
        let own = floor + start..hit.at;
        for (piece, Range { mut start, end }) in [(earlier, 0..earlier.text.len()), (piece, own)] {
            while start < end {
                start = self.show_line(piece, Place { at: start, number });
                number = number.wrapping_add(1);
            }
        }
        held.clear();
        self.held = held;
    }

    /// Keeps what the next piece may need of `lines`, which end this one and were not shown.
    pub(super) fn hold(&mut self, lines: &[u8]) {
        let (start, count) = self.last_lines(lines);
        self.drop_held(self.plan.before - count);
        self.held.extend(&lines[start..]);
        self.held_lines += count;
    }

    /// Where the last lines of `text` start, as many as `-B` asks for, and how many those are.
    fn last_lines(&self, text: &[u8]) -> (usize, usize) {
        self.plan.scanner.breaks.last_lines(text, self.plan.before)
    }

    /// Drops all held lines but the last `keep`.
    fn drop_held(&mut self, keep: usize) {
        let terminator = self.plan.layout.terminator.byte();
        while self.held_lines > keep {
            let end = self.held.iter().position(|&byte| byte == terminator);
            self.held.drain(..end.map_or(self.held.len(), |at| at + 1));
            self.held_lines -= 1;
        }
    }

    /// Shows the line at `place` as context, and gives its end.
    fn show_line(&mut self, piece: Piece, place: Place) -> usize {
        let end = self.plan.scanner.breaks.line_end(piece.text, place.at);
        let offset = piece.offset + place.at as u64;
        self.show_context(Piece { text: &piece.text[place.at..end], offset }, place.number);
        end
    }

    fn show_context(&mut self, line: Piece, number: u64) {
        let scanner = &self.plan.scanner;
        let range = 0..line.text.len();
        // After the last line that `-m` allows, one that would have been selected is shown as such.
        let selected = self.is_sated()
            && !self.plan.passthru
            && scanner.matcher.is_match(line.text) != scanner.invert;
        let mut marks = mem::take(&mut self.marks);
        marks.clear();
        if selected != scanner.invert {
            scanner.mark(line.text, &mut marks);
        }
        if selected {
            self.show_selected(line, range, number, marks.marks(), true);
        } else if !self.stopped && !self.spot_check(line, range.clone()) {
            let (around, offset, role) = (line.text, line.offset, Role::Context);
            self.show(&Excerpt {
                around,
                range,
                offset,
                number,
                role,
                alone: true,
                marks: marks.marks(),
            });
        }
        self.marks = marks;
    }
}
