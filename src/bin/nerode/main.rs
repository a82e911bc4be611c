//! The `nerode` command: reads the command line and hands it to the module of one command.
//!
//! A command's module has a clap `Args` and a `run(args, out) -> Outcome`. It prints only through
//! `out` and never exits by itself, so that every command treats closed pipes, full disks and the
//! exit status alike.

mod accepts;
mod automaton;
mod automaton_file;
mod caret;
mod combine;
mod compile;
mod doubts;
mod equiv;
mod examples;
mod explain;
mod grep;
mod json;
mod lint;
mod lookalike;
mod manual;
mod notation;
mod operand;
mod outcome;
mod persona;
mod plan;
mod save;
mod show;
mod text;
mod translate;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::outcome::{Outcome, Status};
use crate::persona::Persona;

const EXAMPLES: &str = "\
Examples:
  nerode grep -n 'fn \\w+' src    Search a folder
  nerode help grep               Read about one command";

/// Search with regular expressions, compare them and explain them
#[derive(Parser)]
#[command(name = "nerode", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Equiv(equiv::Args),
    Lint(lint::Args),
    Examples(examples::Args),
    Translate(translate::Args),
    Show(show::Args),
    Accepts(accepts::Args),
    Combine(combine::Args),
    Explain(explain::Args),
    Compile(compile::Args),
    Completions(manual::CompletionsArgs),
    Man(manual::ManArgs),
}

impl Command {
    fn run(self, out: &mut (dyn Write + Send)) -> Outcome {
        match self {
            Command::Equiv(args) => equiv::run(args, out),
            Command::Lint(args) => lint::run(args, out),
            Command::Examples(args) => examples::run(args, out),
            Command::Translate(args) => translate::run(args, out),
            Command::Show(args) => show::run(args, out),
            Command::Accepts(args) => accepts::run(args, out),
            Command::Combine(args) => combine::run(args, out),
            Command::Explain(args) => explain::run(args, out),
            Command::Compile(args) => compile::run(args, out),
            Command::Completions(args) => manual::completions(args, command_line(), out),
            Command::Man(args) => manual::man(args, command_line(), out),
        }
    }
}

/// The whole command line, as the help, the completions and the manual describe it.
fn command_line() -> clap::Command {
    match Persona::current() {
        Persona::Nerode => {
            Cli::command().subcommand(grep::command(Persona::Nerode).display_order(0))
        }
        Persona::Ripgrep => grep::command(Persona::Ripgrep),
    }
}

fn main() -> ExitCode {
    let mut out = BufWriter::new(io::stdout());
    let mut arguments = std::env::args_os().skip(1);
    // grep reads its own flags: their order matters, and editors start it at every keystroke.
    let persona = Persona::current();
    let outcome = if persona == Persona::Ripgrep || arguments.next().is_some_and(|a| a == "grep") {
        grep::run(arguments.collect(), persona, command_line, &mut out)
    } else {
        let matches = command_line().try_get_matches();
        match matches.and_then(|matches| Cli::from_arg_matches(&matches)) {
            Ok(cli) => cli.command.run(&mut out),
            Err(usage) => report_usage(&usage),
        }
    };
    outcome::finish(outcome, &mut out)
}

/// Prints what clap has to say: the help, the version, or a mistake in the command line.
fn report_usage(usage: &clap::Error) -> Outcome {
    usage.print()?;
    Ok(if usage.use_stderr() { Status::Trouble } else { Status::Yes })
}
