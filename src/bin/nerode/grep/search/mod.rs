//! A file goes in, and what there is to say about it goes to an outbox.
//!
//! `open` and `reader` give its text in pieces, `scan` finds the selected lines of each, and
//! `report` prints them, or `page` if they are plain. For a large file, `parts` and `parallel` do
//! all but the report on all cores.

mod dense;
mod found;
mod gzip;
mod numerals;
mod open;
mod page;
mod parallel;
mod parts;
mod program;
mod reader;
mod report;
mod scan;

use std::io;
use std::time::{Duration, Instant};

use self::found::Found;
pub use self::open::Opener;
use self::page::Page;
pub use self::reader::Watch;
use self::reader::{Reader, Step, WINDOW};
use self::report::{Report, Verdict};
pub use self::scan::{Detail, Scanner};
use super::files::{Origin, Target};
use super::options::Binary;
use super::output::Outbox;
use super::plan::Plan;

/// After all cores could not be had or gave up, the bytes to read alone before trying again.
const RETRY_DISTANCE: u64 = 4 << 20;

/// How long one of many files is searched by one thread. The other cores are most often busy, and a
/// thread that starts on a busy core keeps the file waiting about as long for its turn.
const SOLO: Duration = Duration::from_millis(3);

/// The bytes that a thread has for printing one read.
const PAGE_ROOM: usize = page::GROWTH * WINDOW;

/// One thread's scratch for searching one file after another.
pub struct FileSearcher<'p> {
    plan: &'p Plan,
    buffer: Vec<u8>,
    found: Found,
    page: Page,
}

impl<'p> FileSearcher<'p> {
    pub fn new(plan: &'p Plan) -> Self {
        FileSearcher { plan, buffer: Vec::new(), found: Found::default(), page: Page::default() }
    }

    pub fn search(&mut self, target: &Target, outbox: &mut Outbox) -> io::Result<Verdict> {
        let plan = self.plan;
        // What earlier files printed must not wait behind a pipe.
        if matches!(target.origin, Origin::Stdin | Origin::Special) {
            outbox.insist();
        }
        let started = plan.stats.then(Instant::now);
        let opened = plan.opener.open(target)?;
        let (live, terminator) = (opened.live, plan.layout.terminator.byte());
        let mut reader = Reader::new(opened, plan.opener.charset, terminator, &mut self.buffer)?;
        // After a fault, the lines that were read are printed. A count of them would mislead.
        let verdict = if plan.scanner.matcher.main.crosses_lines() {
            let (piece, fault) = reader.whole()?;
            let mut report = Report::new(plan, target, Some(piece.text), outbox);
            report.check_spots(piece.text);
            plan.scanner.scan(piece.text, &mut self.found);
            report.take(piece, &self.found, None);
            fault.map_or_else(|| Ok(report.finish(started)), Err)
        } else {
            let mut report = Report::new(plan, target, None, outbox);
            let watch = plan.watch(target.origin);
            if plan.as_if_mapped && reader.verbatim && plan.binary != Binary::Never {
                report.check_spots(reader.head()?);
                reader.last_resort = watch;
            } else {
                reader.watch = watch;
            }
            search_by_piece(plan, &mut reader, &mut self.found, &mut self.page, &mut report, live)?;
            reader.fault.take().map_or_else(|| Ok(report.finish(started)), Err)
        };
        self.found.release();
        reader.close(false).and(verdict)
    }
}

fn search_by_piece(
    plan: &Plan,
    reader: &mut Reader,
    found: &mut Found,
    page: &mut Page,
    report: &mut Report,
    live: bool,
) -> io::Result<()> {
    // Most files end within the first read, and never need to be asked for their length.
    let (mut next_attempt, mut since) = (WINDOW as u64, None);
    while report.wants_more() {
        match reader.next()? {
            Step::End => break,
            // The turn at the output is what only one file has at a time.
            Step::LongLine => report.outbox().insist(),
            Step::Lines(piece, nul) => {
                report.note_nul(nul);
                plan.scanner.scan(piece.text, found);
                report.press().print(piece.text, found, report.number(), PAGE_ROOM, page);
                report.take_page(piece, found, page);
            }
        }
        if live && plan.follows_pipes {
            report.outbox().insist();
        } else {
            report.outbox().offer();
        }
        let far = reader.offset() + reader.held().len() as u64 >= next_attempt;
        let is_fit = || reader.nul.is_none() && reader.held().len() < WINDOW && report.wants_more();
        let mut is_slow = || since.get_or_insert_with(Instant::now).elapsed() > SOLO;
        if far && is_fit() && (!plan.has_many_files || is_slow()) {
            parallel::search(reader, plan, report)?;
            next_attempt = reader.offset() + RETRY_DISTANCE;
        }
    }
    report.note_nul(reader.nul);
    Ok(())
}
