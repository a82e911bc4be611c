//! What is said of a file once it has been searched: its count, its path, or that it is binary.

use std::time::Instant;

use super::{Printer, Report};
use crate::grep::debug;
use crate::grep::files::Origin;
use crate::grep::options::Mode;
use crate::grep::search::reader::Watch;
use crate::grep::stats::Stats;

/// How the search of one file ended.
pub struct Verdict {
    /// Whether the file counts towards exit status 0.
    pub success: bool,
    pub stats: Stats,
}

impl Report<'_, '_> {
    /// Ends the report of a search that `started` then, if it was timed.
    pub fn finish(mut self, started: Option<Instant>) -> Verdict {
        let mut stats = self.stats;
        stats.files = 1;
        stats.files_with_match = u64::from(self.selected > 0);
        stats.elapsed = started.map(|started| started.elapsed()).unwrap_or_default();
        if let Some(nul) = self.nul.filter(|_| self.spot_checks) {
            stats.bytes_searched = stats.bytes_searched.min(nul);
        }
        let given_up = self.nul.is_some() && self.watch == Watch::Stop;
        if let Some(nul) = self.nul.filter(|_| given_up) {
            debug::skipped(&self.target.path, format_args!("binary, with a NUL byte at {nul}"));
        }
        if let (Printer::Text(printer), Some(nul), 1..) = (&self.printer, self.nul, self.selected) {
            printer.print_binary_notice(&mut self.pen, nul, given_up);
        }
        stats.bytes_printed = self.pen.outbox.written() - self.written_before;
        match &self.printer {
            Printer::Text(_) => {}
            Printer::Json(printer) => printer.end(&mut self.pen, self.nul, &stats),
            Printer::Summary => {
                // A count of only a part of the file would mislead.
                if given_up {
                    (self.selected, self.stats.matches) = (0, 0);
                }
                let skipped = given_up && self.target.origin == Origin::Found;
                if !self.plan.quiet && !skipped {
                    self.summarise();
                }
            }
        }
        let wants_none = self.plan.mode == Mode::FilesWithoutMatch;
        Verdict { success: (self.selected > 0) != wants_none, stats }
    }

    fn summarise(&mut self) {
        let (plan, path) = (self.plan, &*self.target.path);
        let count = match plan.mode {
            Mode::CountLines => self.selected,
            Mode::CountMatches => self.stats.matches,
            mode => {
                if (self.selected > 0) == (mode == Mode::FilesWithMatch) {
                    self.pen.path_then(path, plan.layout.terminator.bytes());
                }
                return;
            }
        };
        let found = self.target.origin == Origin::Found;
        if count > 0 || if found { plan.zero_if_found } else { plan.zero_if_named } {
            if plan.layout.with_filename {
                self.pen.path_then(path, b":");
            }
            self.pen.outbox.put_number(count);
            self.pen.end_line();
        }
    }
}
