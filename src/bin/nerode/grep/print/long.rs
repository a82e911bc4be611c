//! `--max-columns`: a line that is too long goes in, and a note comes out, or its start and a note.
//!
//! `--vimgrep` prints a line for each of its matches, so they are counted once and not each time.

use std::ops::Range;

use bstr::ByteSlice;

use super::job::Job;

impl Job<'_, '_, '_> {
    /// Prints what stands in for `line`, whose matches are `marks`.
    #[cold]
    pub(super) fn too_long(
        &mut self,
        line: Range<usize>,
        marks: impl Iterator<Item = Range<usize>> + Clone,
    ) {
        self.abridge(line, marks, None);
    }

    /// The same for a line without colour, for which all the job's marks count.
    #[cold]
    pub(super) fn too_long_and_plain(&mut self, line: Range<usize>) {
        let shift = |mark: Range<usize>| line.start + mark.start..line.start + mark.end;
        let known = self.counts.hidden.take().filter(|(last, _)| *last == line);
        let hidden = self.abridge(line.clone(), self.marks.clone().map(shift), known.map(|k| k.1));
        self.counts.hidden = hidden.map(|hidden| (line, hidden));
    }

    /// A preview gives the number of marks that it leaves `hidden`, and counts them if it must.
    fn abridge(
        &mut self,
        line: Range<usize>,
        marks: impl Iterator<Item = Range<usize>> + Clone,
        mut hidden: Option<usize>,
    ) -> Option<usize> {
        let layout = self.pen.layout;
        if layout.preview {
            let shown = self.text[line.clone()].grapheme_indices().take(layout.max_columns);
            let cut = line.start + shown.last().map_or(0, |(_, end, _)| end);
            self.paint(line.start..cut, marks.clone());
            let starts = marks.map(|mark| mark.start).take_while(|&start| start < line.end);
            match *hidden.get_or_insert_with(|| starts.filter(|&start| start >= cut).count()) {
                _ if self.marks.is_empty() => self.pen.put(b" [... omitted end of long line]"),
                1 => self.pen.put(b" [... 1 more match]"),
                more => write!(self.pen.outbox, " [... {more} more matches]"),
            }
        } else if self.marks.is_empty() || layout.only_matching {
            let kind = if self.selected { "matching" } else { "context" };
            write!(self.pen.outbox, "[Omitted long {kind} line]");
        } else {
            let count = *self.counts.all.get_or_insert_with(|| self.marks.len());
            write!(self.pen.outbox, "[Omitted long line with {count} matches]");
        }
        self.pen.end_line();
        hidden
    }
}
