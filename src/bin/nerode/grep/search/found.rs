//! What a scan finds in a piece of text: hits go in, and come out again in the same order.
//!
//! Every line of a piece may be a hit, so each is kept as four small distances.

use std::ops::Range;

use memchr::memchr;

use crate::grep::packed::{Marks, Packed};

/// The bytes of lists that a thread keeps from one file to the next: enough for any ordinary piece.
const MAX_KEPT: usize = 1 << 20;

/// One look at this many bytes costs about as much as starting to look at a line.
const BYTES_PER_LOOK: u64 = 1 << 10;

/// Stands in the short list for a hit that is in the long one.
const TOO_LONG: [u16; 4] = [u16::MAX; 4];

/// Selected lines: one, or those that matches cross, or under `-v` all between two matching ones.
pub struct Hit<'a> {
    pub range: Range<usize>,
    /// The lines before it in its piece, if lines are numbered.
    pub lines_before: u64,
    pub marks: Marks<'a>,
}

#[derive(Default)]
pub struct Found {
    /// The hits, or the selected lines if they are only counted.
    pub count: u64,
    /// The lines in the piece, if lines are numbered.
    pub lines: u64,
    /// The matches of all the hits. Those of a hit go in before the hit does.
    pub marks: Packed,
    /// For each hit: the bytes since the last one, its length, the lines since the last one's
    /// start, and the size of its marks.
    short: Vec<[u16; 4]>,
    long: Vec<[usize; 4]>,
    /// Where the last hit ends, in the text and in the marks.
    end: usize,
    marks_end: usize,
}

impl Found {
    pub fn clear(&mut self) {
        self.marks.clear();
        self.short.clear();
        self.long.clear();
        (self.count, self.lines, self.end, self.marks_end) = (0, 0, 0, 0);
    }

    /// Gives back the room that a very long list took.
    pub fn release(&mut self) {
        if size_of_val(&self.short[..]) + self.marks.size() > MAX_KEPT {
            *self = Found::default();
        }
    }

    /// Adds a hit that starts `lines` lines after the last one does.
    #[inline(always)]
    pub fn push(&mut self, range: Range<usize>, lines: usize) {
        let marks = self.marks.size() - self.marks_end;
        let hit = [range.start - self.end, range.end - range.start, lines, marks];
        self.short.push(shorten(hit, &mut self.long));
        (self.end, self.marks_end) = (range.end, self.marks.size());
        self.count += 1;
        self.lines += lines as u64;
    }

    /// Adds hits with no marks, given the lines `before` a position.
    #[inline(always)]
    pub fn push_lines(&mut self, ranges: &[Range<usize>], mut before: impl FnMut(usize) -> usize) {
        let (mut end, mut lines, first) = (self.end, self.lines as usize, self.short.len());
        self.short.resize(first + ranges.len(), TOO_LONG);
        for (short, range) in self.short[first..].iter_mut().zip(ranges) {
            let number = before(range.start);
            let hit = [range.start - end, range.end - range.start, number - lines, 0];
            (*short, end, lines) = (shorten(hit, &mut self.long), range.end, number);
        }
        (self.end, self.lines) = (end, lines as u64);
        self.count += ranges.len() as u64;
    }

    #[inline]
    pub fn hits(&self) -> impl Iterator<Item = Hit<'_>> {
        let (mut long, mut marks) = (self.long.iter(), self.marks.numbers());
        let (mut end, mut lines_before) = (0, 0);
        self.short.iter().map_while(
            #[inline(always)]
            move |&hit| {
                let [gap, length, lines, size] =
                    if hit == TOO_LONG { *long.next()? } else { hit.map(usize::from) };
                end += gap + length;
                lines_before += lines as u64;
                Some(Hit { range: end - length..end, lines_before, marks: marks.split_marks(size) })
            },
        )
    }

    /// Whether a hit in `text` holds a NUL byte.
    pub fn holds_nul(&self, text: &[u8]) -> bool {
        let has_nul = |text| memchr(0, text).is_some();
        let is_sparse = self.count * BYTES_PER_LOOK < text.len() as u64;
        (is_sparse || has_nul(text)) && self.hits().any(|hit| has_nul(&text[hit.range]))
    }
}

/// What stands for `hit` in the short list. If it does not fit, it is added to the `long` one.
#[inline(always)]
fn shorten(hit: [usize; 4], long: &mut Vec<[usize; 4]>) -> [u16; 4] {
    if hit.iter().fold(0, |all, number| all | number) < usize::from(u16::MAX) {
        return hit.map(|number| number as u16);
    }
    long.push(hit);
    TOO_LONG
}
