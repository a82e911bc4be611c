//! `nerode compile`: a pattern goes in, its minimal table comes out, as source code or as a file.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use nerode::internals::{Subject, SyntaxOptions};

use crate::operand::{Syntax, pattern_in};
use crate::outcome::{Failure, Outcome, Status};
use crate::save::save;

const EXAMPLES: &str = "\
Examples:
  nerode compile '[0-9]{5}' --emit rust --name zip -o src/zip.rs
  nerode compile '[0-9]{5}' --emit c --name zip -o zip.c
  nerode compile -f secrets.txt --emit binary -o secrets.nerode
  nerode grep --compiled secrets.nerode src";

/// Write a pattern's minimal table as Rust, as C, or as a file to search with
///
/// The source is one file with no dependencies and no allocation. It defines NAME_is_match and
/// NAME_is_full_match, which read bytes. The binary file is for `nerode grep --compiled` and for
/// the library's `compile::Table`. A pattern whose table takes more than 32 MiB to build is refused.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The pattern. Put `--` before one that starts with a dash
    #[arg(required_unless_present = "file")]
    pattern: Option<String>,

    /// Take the pattern from a file; `-` is standard input
    #[arg(short, long, value_name = "FILE", conflicts_with = "pattern")]
    file: Option<PathBuf>,

    /// What to write
    #[arg(long, value_enum, value_name = "FORM")]
    emit: Form,

    /// Write to FILE, not to standard output. If that fails, FILE stays as it was
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// What the names in the source start with
    #[arg(long, default_value = "pattern")]
    name: String,

    /// Let letters match in either case
    #[arg(short, long)]
    ignore_case: bool,

    /// Have the binary file find the longest match at the leftmost start
    #[arg(long)]
    longest: bool,

    /// The notation of the pattern
    #[arg(long, value_enum, default_value_t)]
    syntax: Syntax,

    /// Flags for the pattern, in the notation's own letters, such as `im`
    #[arg(long, value_name = "LETTERS", default_value = "", hide_default_value = true)]
    flags: String,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Form {
    /// Rust source that needs only `core`
    Rust,
    /// C99 source
    C,
    /// A versioned, checksummed, portable file
    Binary,
}

pub fn run(args: Args, out: &mut dyn Write) -> Outcome {
    let path = args.output.as_deref().filter(|&path| path != Path::new("-"));
    if args.emit == Form::Binary && path.is_none() && io::stdout().is_terminal() {
        return Err(Failure::new("a binary table is not for a terminal; name a file with -o"));
    }
    let pattern = match &args.file {
        Some(file) => pattern_in(file)?,
        None => args.pattern.clone().unwrap_or_default(),
    };
    let base =
        SyntaxOptions { utf8: false, case_insensitive: args.ignore_case, ..Default::default() };
    let options = args.syntax.options(&args.flags, base)?;
    let searcher = args.syntax.searcher(&pattern, &options, args.longest)?;
    let flags = [if args.ignore_case { "i" } else { "" }, &args.flags].concat();
    let recorded = if flags.is_empty() { pattern } else { format!("(?{flags}){pattern}") };
    let subject = Subject { searcher: &searcher, pattern: &recorded };
    let product = match args.emit {
        Form::Rust => subject.to_rust(&args.name).map(String::into_bytes),
        Form::C => subject.to_c(&args.name).map(String::into_bytes),
        Form::Binary => subject.to_binary(),
    };
    let product = product.map_err(Failure::new)?;
    match path {
        Some(path) => save(path, &product)?,
        None => out.write_all(&product)?,
    }
    Ok(Status::Yes)
}
