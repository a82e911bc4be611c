//! `nerode grep`: a command line goes in, and ripgrep's output and exit status come out.
//!
//! The stages, in the order in which they act:
//!
//! | stage | from | to |
//! |---|---|---|
//! | `flags` | arguments, and the configuration file | `options` |
//! | `patterns`, `plan` | options | a matcher, and every choice made |
//! | `files` | paths and filters | files to search, on several threads |
//! | `search` | a file | its selected lines and their context |
//! | `print` | lines | bytes |
//! | `output` | the bytes of many files | standard output, in order |

mod about;
mod breaks;
mod debug;
mod files;
mod flags;
mod list_file;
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
use crate::persona::Persona;

/// Runs the command on the arguments that follow `nerode grep` or `rg`. `root` describes the whole
/// command line.
pub fn run(
    arguments: Vec<OsString>,
    persona: Persona,
    root: fn() -> clap::Command,
    out: &mut dyn Write,
) -> Outcome {
    let options = flags::parse(arguments, persona)?;
    if let Some(about) = options.about {
        return about::tell(about, persona, out);
    }
    match options.task {
        Task::Search => search(options),
        Task::ListFiles => list_files(options),
        Task::ListTypes => files::list_types(&options.filters, out),
        Task::Generate(what) => about::generate(what, root(), out),
    }
}

fn search(mut options: Options) -> Outcome {
    let started = Instant::now();
    let patterns = PatternList::gather(&mut options)?;
    let operands = Operands::new(&options, !patterns.took_stdin())?;
    if options.patterns.max_count == Some(0) || (patterns.is_empty() && !options.patterns.invert) {
        // No line can be selected, so all that is left to print is a named file's count of 0.
        if options.output.mode != Mode::CountLines || options.persona == Persona::Ripgrep {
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
        let news = match options.persona {
            Persona::Nerode => "no file was searched",
            Persona::Ripgrep => "No files were searched",
        };
        let cause = "the folder is empty, or filters skip all it holds; --debug names them";
        trouble.report(format_args!("{news}: {cause}"));
    }
    if plan.stats {
        let totals = totals.into_inner().unwrap_or_else(PoisonError::into_inner);
        print::totals(&plan.layout, plan.mode == Mode::Json, totals, started.elapsed(), &output);
    }
    debug::tell_work();
    let outcome = conclude(found.into_inner(), plan.quiet, &trouble, &output);
    if matches!(outcome, Ok(Status::No)) && !options.patterns.invert {
        patterns::hint_at_basic_syntax(&patterns, &options);
    }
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
