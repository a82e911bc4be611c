//! The scanned pieces of one file go in, in order, and what is printed about the file comes out.
//!
//! All that one line owes to another is settled here: numbers, context, `-m`, and what a NUL byte
//! means. So the output does not depend on how the file was cut.

mod context;
mod ending;

use std::collections::VecDeque;
use std::ops::Range;

use memchr::memchr;

pub use self::ending::Verdict;
use super::found::{Found, Hit};
use super::page::{Page, Press};
use super::reader::{Piece, WINDOW, Watch};
use super::scan::Detail;
use crate::grep::files::Target;
use crate::grep::options::Mode;
use crate::grep::output::Outbox;
use crate::grep::packed::{Marks, Packed};
use crate::grep::plan::Plan;
use crate::grep::print::{Excerpt, JsonPrinter, Pen, Replacers, Role, TextPrinter};
use crate::grep::stats::Stats;

enum Printer<'a> {
    Text(TextPrinter<'a>),
    Json(JsonPrinter<'a>),
    /// Only a count or a path is printed, at the end.
    Summary,
}

/// The start of a line of the present piece, and its number if lines are numbered.
#[derive(Clone, Copy)]
struct Place {
    at: usize,
    number: u64,
}

pub struct Report<'a, 'o> {
    plan: &'a Plan,
    target: &'a Target<'a>,
    pen: Pen<'a, 'o>,
    printer: Printer<'a>,
    written_before: u64,
    stats: Stats,
    /// The selected lines, or the matches if they may cross lines.
    selected: u64,
    /// The number of the first line of the next piece.
    number: u64,
    /// Where the last line that was shown ends in the file.
    shown_to: Option<u64>,
    /// The lines of context still owed to the last selected line.
    owed: usize,
    /// Lines from earlier pieces that may yet be context, and how many they are.
    held: VecDeque<u8>,
    held_lines: usize,
    marks: Packed,
    /// What a NUL byte means, where the first is, and whether only shown lines are checked for one.
    watch: Watch,
    nul: Option<u64>,
    spot_checks: bool,
    stopped: bool,
}

impl<'a, 'o> Report<'a, 'o> {
    /// `whole` is all the text, if it is searched as one piece.
    pub fn new(
        plan: &'a Plan,
        target: &'a Target,
        whole: Option<&'a [u8]>,
        outbox: &'a mut Outbox<'o>,
    ) -> Self {
        let (layout, searcher) = (&plan.layout, &plan.scanner.matcher.main);
        let template = layout.template.as_ref().filter(|_| plan.prints_lines);
        let replacers = template.map(|template| Replacers::new(template, searcher, whole));
        let (crosses_lines, path) = (searcher.crosses_lines(), &*target.path);
        Report {
            plan,
            target,
            printer: match plan.mode {
                _ if !plan.prints_lines => Printer::Summary,
                Mode::Json => Printer::Json(JsonPrinter::new(replacers, path)),
                _ => Printer::Text(TextPrinter::new(layout, crosses_lines, replacers, path)),
            },
            written_before: outbox.written(),
            pen: Pen { layout, outbox },
            stats: Stats::default(),
            selected: 0,
            number: 1,
            shown_to: None,
            owed: 0,
            held: VecDeque::new(),
            held_lines: 0,
            marks: Packed::default(),
            watch: plan.watch(target.origin),
            nul: None,
            spot_checks: false,
            stopped: plan.scanner.max_count == 0,
        }
    }

    /// Looks for NUL bytes as ripgrep does in a file that it has whole in memory: at the start of
    /// `head`, and then only in the lines that are shown.
    pub fn check_spots(&mut self, head: &[u8]) {
        self.spot_checks = self.watch != Watch::Ignore;
        self.spot_check(Piece { text: head, offset: 0 }, 0..head.len().min(WINDOW));
    }

    /// Takes note of the first NUL byte, as seen by the reader.
    pub fn note_nul(&mut self, nul: Option<u64>) {
        self.nul = self.nul.or(nul);
    }

    pub fn wants_more(&self) -> bool {
        !self.stopped && !self.pen.outbox.is_closed()
    }

    pub fn outbox(&mut self) -> &mut Outbox<'o> {
        self.pen.outbox
    }

    /// The number of the first line of the next piece.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// What prints this file's pages.
    pub fn press(&self) -> Press<'a> {
        Press { plan: self.plan, path: &self.target.path, spot_checks: self.spot_checks }
    }

    /// Takes the next piece, and the page that the press has made of it.
    pub fn take_page(&mut self, piece: Piece, found: &Found, page: &Page) {
        match (&mut self.printer, page.bytes().filter(|_| self.nul.is_none())) {
            (Printer::Text(printer), Some(page)) if !self.plan.has_context() => {
                printer.print_page(&mut self.pen, page);
                self.selected += found.count;
                self.number += found.lines;
            }
            (_, page) => self.take(piece, found, page),
        }
    }

    /// Takes the next piece, a line at a time, but for any `page` of all between its first hit and
    /// its last.
    pub fn take(&mut self, piece: Piece, found: &Found, mut page: Option<&[u8]>) {
        let mut next = Place { at: 0, number: self.number };
        if self.plan.scanner.detail == Detail::Count {
            self.selected += found.count;
        }
        let mut hits = found.hits();
        while let Some(hit) = hits.next() {
            if self.stopped || self.is_sated() || self.ends_run(piece, next, hit.range.start) {
                break;
            }
            let start = Place { at: hit.range.start, number: self.number + hit.lines_before };
            if self.plan.has_context() {
                next = self.pay_context(piece, next, start.at);
                self.lead_in(piece, next.at, start);
            }
            next = self.select(piece, start, hit);
            // The context before the first hit may have had a NUL byte.
            if let (Some(page), Printer::Text(printer), None) =
                (page.take(), &mut self.printer, self.nul)
                && let Some(last) = hits.by_ref().last()
            {
                printer.print_page(&mut self.pen, page);
                let start = Place { at: last.range.start, number: self.number + last.lines_before };
                self.selected += found.count - 2;
                self.shown_to = Some(piece.offset + start.at as u64);
                next = self.select(piece, start, last);
            }
        }
        self.number += found.lines;
        self.ends_run(piece, next, piece.text.len());
        if self.plan.has_context() {
            next = self.pay_context(piece, next, piece.text.len());
            self.hold(&piece.text[next.at..]);
        }
        self.stopped |= self.is_sated() && self.owed == 0 && !self.plan.passthru;
        if !self.stopped {
            self.stats.bytes_searched = piece.offset + piece.text.len() as u64;
        }
    }

    /// Under `--stop-on-nonmatch`, stops if a line lies between the last selected one, which ends
    /// at `place`, and `end`. That line is still read, and may be context.
    #[inline]
    fn ends_run(&mut self, piece: Piece, place: Place, end: usize) -> bool {
        let ends = self.plan.one_run && self.selected > 0 && place.at < end && !self.stopped;
        if ends {
            let end = self.plan.scanner.breaks.line_end(piece.text, place.at);
            self.pay_context(piece, place, end);
            self.stats.bytes_searched = piece.offset + end as u64;
            self.stopped = true;
        }
        ends
    }

    fn is_sated(&self) -> bool {
        self.selected >= self.plan.scanner.max_count
    }

    /// Shows the lines of `hit`, and gives the place after the last one shown.
    #[inline]
    fn select(&mut self, piece: Piece, mut place: Place, hit: Hit) -> Place {
        let scanner = &self.plan.scanner;
        self.owed = self.plan.after;
        if !scanner.invert {
            let (mut lines, mut worth) = (1, 1);
            if scanner.matcher.main.crosses_lines() {
                lines = scanner.breaks.count_lines(&piece.text[hit.range.clone()]) as u64;
                worth = hit.marks.len().max(1) as u64;
            }
            let marks =
                if scanner.detail == Detail::Matches { hit.marks } else { Marks::default() };
            if self.show_selected(piece, hit.range.clone(), place.number, marks, false) {
                self.selected += worth - 1;
                self.stats.lines += lines - 1;
            }
            return Place { at: hit.range.end, number: place.number + lines };
        }
        while place.at < hit.range.end && !self.stopped && !self.is_sated() {
            let end = scanner.breaks.line_end(piece.text, place.at);
            self.show_selected(piece, place.at..end, place.number, Marks::default(), false);
            place = Place { at: end, number: place.number + 1 };
        }
        place
    }

    /// Counts and shows one selected line, unless a NUL byte in it ends the search.
    #[inline(always)]
    fn show_selected(
        &mut self,
        piece: Piece,
        range: Range<usize>,
        number: u64,
        marks: Marks,
        alone: bool,
    ) -> bool {
        self.stats.bytes_searched = piece.offset + range.end as u64;
        if self.spot_check(piece, range.clone()) {
            return false;
        }
        self.selected += 1;
        self.stats.lines += 1;
        if self.plan.scanner.detail == Detail::Matches {
            let least = usize::from(matches!(self.printer, Printer::Summary));
            self.stats.matches += marks.len().max(least) as u64;
        }
        let offset = piece.offset + range.start as u64;
        self.show(&Excerpt {
            around: piece.text,
            range,
            offset,
            number,
            role: Role::Selected,
            alone,
            marks,
        });
        true
    }

    #[inline(always)]
    fn show(&mut self, excerpt: &Excerpt) {
        let shown_to = self.shown_to.replace(excerpt.offset + excerpt.range.len() as u64);
        match &mut self.printer {
            Printer::Summary => {}
            Printer::Json(printer) => printer.print(&mut self.pen, excerpt),
            Printer::Text(_) if self.stopped => {}
            Printer::Text(printer) => {
                if self.plan.has_context() && shown_to.is_some_and(|end| end < excerpt.offset) {
                    printer.print_gap(&mut self.pen);
                }
                // A binary file's lines are not for a terminal. That one is selected is all to say.
                match self.nul {
                    Some(_) => self.stopped |= self.selected > 0,
                    None => printer.print(&mut self.pen, excerpt),
                }
            }
        }
    }

    /// Looks for a NUL byte in a part of `piece`, if that is our job. Says whether to leave the file.
    #[inline]
    fn spot_check(&mut self, piece: Piece, range: Range<usize>) -> bool {
        if !self.spot_checks || self.nul.is_some() {
            return false;
        }
        let start = piece.offset + range.start as u64;
        self.nul = memchr(0, &piece.text[range]).map(|at| start + at as u64);
        let leave = self.nul.is_some() && self.watch == Watch::Stop;
        self.stopped |= leave;
        leave
    }
}
