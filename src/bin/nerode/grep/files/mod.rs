//! Paths and filters go in, and each file to search is handed to a worker on one of several threads.
//!
//! What was named is reported in the order of the command line, and everything under `--sort` in
//! that order. Otherwise the files of a folder are reported as they finish.

mod names;
mod operands;
mod rules;
#[cfg(target_os = "linux")]
mod walk;

use std::borrow::Cow;
use std::fs::{File, Metadata};
use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use ignore::{DirEntry, WalkState};

pub use self::operands::Operands;
use self::operands::{Kind, Operand};
use self::rules::Rules;
pub use self::rules::{globs, list_types, type_names};
use super::debug;
use super::options::{Options, Sort, SortKey, Task};
use super::output::{Outbox, Output};
use super::system::{self, OutputFile};
use super::trouble::Trouble;
use crate::outcome::Failure;

/// Beyond this many threads, a search of many files waits on the kernel's locks and on the output.
const MAX_THREADS: usize = 16;

/// A file to search.
pub struct Target<'a> {
    pub path: Cow<'a, Path>,
    pub origin: Origin,
    /// The folder that holds it, if that is open.
    pub folder: Option<&'a File>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Stdin,
    /// A regular file on the command line.
    Named,
    /// Anything else on the command line, such as a named pipe.
    Special,
    /// A regular file in a folder.
    Found,
}

/// What one thread does with each file that it is handed.
pub trait Worker: FnMut(&Target, &mut Outbox) + Send {}

impl<F: FnMut(&Target, &mut Outbox) + Send> Worker for F {}

pub struct Files<'a> {
    operands: Operands,
    rules: Rules<'a>,
    options: &'a Options,
    trouble: &'a Trouble,
    any_visited: AtomicBool,
}

impl<'a> Files<'a> {
    pub fn new(
        options: &'a Options,
        mut operands: Operands,
        trouble: &'a Trouble,
    ) -> Result<Self, Failure> {
        // The walker passes over the output without a word, so `--debug` leaves that to us.
        let skip_output = options.task == Task::Search && !debug::is_on();
        let rules = Rules::new(&options.filters, skip_output)?;
        if let Some(names) = rules.names.as_ref().filter(|_| !operands.implicit) {
            operands.list.retain(|Operand { path, kind }| match kind {
                Kind::Stdin | Kind::Unreachable(_) => true,
                _ => names.admit_named(path, matches!(kind, Kind::Folder)),
            });
        }
        Ok(Files { operands, rules, options, trouble, any_visited: false.into() })
    }

    pub fn is_implicit(&self) -> bool {
        self.operands.implicit
    }

    /// Hands out every file, until the output closes. Says whether there was any.
    pub fn visit<W: Worker>(&self, output: &Output, hire: impl Fn() -> W + Sync) -> bool {
        let operands = &self.operands.list[..];
        match self.options.filters.sort {
            None | Some(Sort { key: SortKey::Path, descending: false }) => {
                // Whatever can keep a thread waiting goes alone, so that an early end is not late.
                let alike = |a: &Operand, b: &Operand| {
                    matches!(
                        (&a.kind, &b.kind),
                        (Kind::File, Kind::File) | (Kind::Folder, Kind::Folder)
                    )
                };
                for run in operands.chunk_by(alike).take_while(|_| !output.is_closed()) {
                    self.visit_run(run, output, &hire);
                }
            }
            Some(sort) => {
                let all = operands.chunks(1).flat_map(|run| self.targets(run)).collect();
                self.in_order(sorted(all, sort).into_iter(), self.threads(), output, &hire);
            }
        }
        self.any_visited.load(Ordering::Relaxed)
    }

    fn threads(&self) -> usize {
        self.options.threads.unwrap_or_else(|| system::cores().min(MAX_THREADS))
    }

    /// Visits operands that are all of one kind.
    fn visit_run<W: Worker>(
        &self,
        run: &[Operand],
        output: &Output,
        hire: &(impl Fn() -> W + Sync),
    ) {
        let threads = match run[0].kind {
            Kind::Folder => self.threads(),
            _ if run.len() == 1 => 1,
            _ => self.threads().min(run.len()),
        };
        let (are_folders, filters) = (matches!(run[0].kind, Kind::Folder), &self.options.filters);
        #[cfg(target_os = "linux")]
        if are_folders && walk::Walk::serves(filters) {
            return self.by_own_walk(run, threads, output, hire);
        }
        if are_folders && threads > 1 && filters.sort.is_none() {
            self.in_any_order(run, threads, output, hire);
        } else {
            self.in_order(self.targets(run), threads, output, hire);
        }
    }

    /// The files of operands that are all of one kind, in order.
    fn targets<'r>(
        &'r self,
        run: &'r [Operand],
    ) -> Box<dyn Iterator<Item = Target<'r>> + Send + 'r> {
        let origin = match &run[0].kind {
            Kind::Folder => {
                return Box::new(self.walker(run).build().filter_map(|entry| self.found(entry)));
            }
            Kind::Unreachable(error) => {
                self.trouble.report(format_args!("{}: {error}", run[0].path.display()));
                return Box::new(std::iter::empty());
            }
            Kind::Stdin => Origin::Stdin,
            Kind::File => Origin::Named,
            Kind::Special => Origin::Special,
        };
        let target = move |path: &'r Path| Target { path: path.into(), origin, folder: None };
        Box::new(run.iter().map(move |operand| target(&operand.path)))
    }

    fn walker(&self, folders: &[Operand]) -> ignore::WalkBuilder {
        let paths: Vec<&Path> = folders.iter().map(|folder| &*folder.path).collect();
        self.rules.walker(paths[0], &paths[1..], self.trouble)
    }

    /// The target for an entry of a folder, if it is a regular file.
    fn found(&self, entry: Result<DirEntry, ignore::Error>) -> Option<Target<'static>> {
        let entry = entry.map_err(|error| self.trouble.report(error)).ok()?;
        if let Some(error) = entry.error() {
            self.trouble.bad_rule(error);
        }
        if debug::is_on()
            && let Some(reason) = self.reason_to_skip(&entry)
        {
            debug::skipped(entry.path(), reason);
            return None;
        }
        entry.file_type().filter(|kind| kind.is_file())?;
        let path = match self.operands.implicit {
            true => system::without_dot_slash(entry.path()).to_owned(),
            false => entry.into_path(),
        };
        Some(Target { path: path.into(), origin: Origin::Found, folder: None })
    }

    /// Why an entry that no rule names is not searched, or a folder not entered.
    fn reason_to_skip(&self, entry: &DirEntry) -> Option<&'static str> {
        let (filters, kind) = (&self.options.filters, entry.file_type()?);
        if kind.is_symlink() {
            Some("a symbolic link, without --follow")
        } else if kind.is_file() {
            let output = OutputFile::find().filter(|_| self.options.task == Task::Search)?;
            output.length_if_same(&entry.metadata().ok()?).map(|_| "the output is written to it")
        } else if !kind.is_dir() {
            Some("not a regular file")
        } else if filters.max_depth == Some(entry.depth()) {
            Some("a folder at --max-depth")
        } else {
            let is_apart = entry.depth() > 0 && system::is_mount_point(entry.path());
            (filters.one_file_system && is_apart).then_some("on another file system")
        }
    }

    fn in_order<'t, W: Worker>(
        &self,
        targets: impl Iterator<Item = Target<'t>> + Send,
        threads: usize,
        output: &Output,
        hire: &(impl Fn() -> W + Sync),
    ) {
        let targets = Mutex::new(targets.fuse());
        let next = |outbox: &mut Outbox| {
            let mut targets = targets.lock().unwrap_or_else(PoisonError::into_inner);
            targets.next().inspect(|_| outbox.take_place())
        };
        system::on_threads(threads, || {
            let (mut worker, mut outbox) = (hire(), output.outbox());
            while !output.is_closed() {
                let Some(target) = next(&mut outbox) else { break };
                self.hand_over(&target, &mut worker, &mut outbox);
            }
        });
    }

    fn in_any_order<W: Worker>(
        &self,
        folders: &[Operand],
        threads: usize,
        output: &Output,
        hire: &impl Fn() -> W,
    ) {
        self.walker(folders).threads(threads).build_parallel().run(|| {
            let (mut worker, mut outbox) = (hire(), output.outbox());
            Box::new(move |entry| {
                if let Some(target) = self.found(entry) {
                    self.hand_over(&target, &mut worker, &mut outbox);
                }
                if output.is_closed() { WalkState::Quit } else { WalkState::Continue }
            })
        });
    }

    #[cfg(target_os = "linux")]
    fn by_own_walk<W: Worker>(
        &self,
        folders: &[Operand],
        threads: usize,
        output: &Output,
        hire: &(impl Fn() -> W + Sync),
    ) {
        let roots: Vec<&Path> = folders.iter().map(|folder| &*folder.path).collect();
        let walk = walk::Walk::new(&self.rules, &roots, self.trouble);
        system::on_threads(threads, || {
            let (mut worker, mut outbox) = (hire(), output.outbox());
            let visit = |path: &Path, folder: Option<&File>| {
                let path =
                    if self.operands.implicit { system::without_dot_slash(path) } else { path };
                let target = Target { path: path.into(), origin: Origin::Found, folder };
                self.hand_over(&target, &mut worker, &mut outbox);
            };
            walk.work(|| !output.is_closed(), visit);
        });
    }

    fn hand_over(&self, target: &Target, worker: &mut impl Worker, outbox: &mut Outbox) {
        // Reading first keeps the flag's cache line shared between the cores.
        if !self.any_visited.load(Ordering::Relaxed) {
            self.any_visited.store(true, Ordering::Relaxed);
        }
        worker(target, outbox);
        outbox.end_file();
    }
}

fn sorted(mut targets: Vec<Target>, sort: Sort) -> Vec<Target> {
    // Reversed twice, files that tie keep their order.
    let turn = |targets: &mut [Target]| sort.descending.then(|| targets.reverse());
    turn(&mut targets);
    match sort.key {
        SortKey::Path => targets.sort_by(|a, b| a.path.cmp(&b.path)),
        SortKey::Modified => sort_by_time(&mut targets, Metadata::modified),
        SortKey::Accessed => sort_by_time(&mut targets, Metadata::accessed),
        SortKey::Created => sort_by_time(&mut targets, Metadata::created),
    }
    turn(&mut targets);
    targets
}

/// Files whose time is unknown count as the newest.
fn sort_by_time(targets: &mut [Target], time: fn(&Metadata) -> io::Result<SystemTime>) {
    targets.sort_by_cached_key(|target| {
        let time = target.path.metadata().and_then(|metadata| time(&metadata)).ok();
        (time.is_none(), time)
    });
}
