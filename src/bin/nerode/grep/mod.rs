//! `nerode grep`: a command line goes in, and ripgrep's output and exit status come out.
//!
//! The stages, in the order in which they act:
//!
//! | stage | from | to |
//! |---|---|---|
//! | `flags` | arguments | `options` |
//! | `compiled`, `patterns`, `plan` | options | a matcher, and every choice made |
//! | `files` | paths and filters | files to search, on several threads |
//! | `search` | a file | its selected lines and their context |
//! | `print` | lines | bytes |
//! | `output` | the bytes of many files | standard output, in order |

mod breaks;
mod compiled;
mod files;
mod flags;
mod options;
mod output;
mod packed;
mod patterns;
mod plan;
mod print;
mod search;
mod stats;
mod system;
mod trouble;

use std::ffi::OsString;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use self::files::{Files, Operands, Target};
pub use self::flags::command;
use self::options::{Mode, Options, Task};
use self::output::{Outbox, Output};
use self::patterns::PatternList;
use self::plan::Plan;
use self::print::{Layout, Pen};
use self::search::FileSearcher;
use self::stats::Stats;
use self::trouble::Trouble;
use crate::outcome::{Failure, Outcome, Status};

/// Runs the command on the arguments that follow `nerode grep`.
pub fn run(arguments: impl Iterator<Item = OsString>, out: &mut dyn Write) -> Outcome {
    let options = flags::parse(arguments)?;
    match options.task {
        Task::Search => return search(options),
        Task::ListFiles => return list_files(options),
        Task::ListTypes => return files::list_types(&options.filters, out),
        Task::Help => command().print_help()?,
        Task::Version => writeln!(out, "nerode {}", env!("CARGO_PKG_VERSION"))?,
    }
    Ok(Status::Yes)
}

fn search(mut options: Options) -> Outcome {
    let started = Instant::now();
    let patterns = PatternList::gather(&mut options)?;
    let operands = Operands::new(&options, !patterns.took_stdin())?;
    if options.patterns.max_count == Some(0) || (patterns.is_empty() && !options.patterns.invert) {
        // No line can be selected, so all that is left to print is a named file's count of 0.
        if options.output.mode != Mode::CountLines {
            return Ok(Status::No);
        }
        (options.patterns.max_count, options.output.stats) = (Some(0), false);
        options.output.include_zero.take_if(|everywhere| *everywhere);
    }
    let plan = Plan::new(&options, &patterns, &operands)?;
    let trouble = Trouble::new(&options);
    let files = Files::new(&options, operands, &trouble)?;

    let output = Output::new(system::stdout(), plan.layout.divider.clone(), plan.layout.eager);
    let (found, totals) = (AtomicBool::new(false), Mutex::new(Stats::default()));
    let any_file = files.visit(&output, || {
        let mut searcher = FileSearcher::new(&plan);
        let (plan, output, trouble, found, totals) = (&plan, &output, &trouble, &found, &totals);
        move |target: &Target, outbox: &mut Outbox| match searcher.search(target, outbox) {
            Err(error) => trouble.report(format_args!("{}: {error}", target.path.display())),
            Ok(verdict) => {
                if verdict.success {
                    found.store(true, Ordering::Relaxed);
                }
                if plan.stats {
                    *totals.lock().unwrap_or_else(PoisonError::into_inner) += verdict.stats;
                } else if plan.quiet && verdict.success {
                    output.close();
                }
            }
        }
    });
    if !any_file && files.is_implicit() {
        trouble.report("no file was searched: the folder is empty, or filters skip all it holds");
    }
    if plan.stats {
        let totals = totals.into_inner().unwrap_or_else(PoisonError::into_inner);
        print::totals(&plan.layout, plan.mode == Mode::Json, totals, started.elapsed(), &output);
    }
    let outcome = conclude(found.into_inner(), plan.quiet, &trouble, &output);
    // The process is about to end, and freeing the automata of a long list takes milliseconds.
    std::mem::forget(plan);
    outcome
}

fn list_files(mut options: Options) -> Outcome {
    // With no path it is the current folder that is listed, whatever standard input is.
    options.filters.recursive = true;
    let operands = Operands::new(&options, true)?;
    let layout = Layout::new(&options, &operands);
    let trouble = Trouble::new(&options);
    let files = Files::new(&options, operands, &trouble)?;
    let output = Output::new(system::stdout(), Vec::new(), layout.eager);
    let quiet = options.output.quiet;
    let any_file = files.visit(&output, || {
        |target: &Target, outbox: &mut Outbox| match quiet {
            true => output.close(),
            false => Pen { layout: &layout, outbox }.path_then(&target.path, b"\n"),
        }
    });
    conclude(any_file, quiet, &trouble, &output)
}

/// An error outranks a match, except under `-q`, which asks only whether there is one.
fn conclude(found: bool, quiet: bool, trouble: &Trouble, output: &Output) -> Outcome {
    output.finish().map_err(Failure::Output)?;
    Ok(if trouble.occurred() && !(found && quiet) { Status::Trouble } else { found.into() })
}
