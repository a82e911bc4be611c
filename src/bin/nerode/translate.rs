//! `nerode translate`: a pattern goes in, a pattern for another dialect comes out, once it is proved.

use std::io::Write;
use std::path::PathBuf;

use nerode::Dialect;
use nerode::internals::SyntaxOptions;
use nerode::language::{Budget, Error};
use nerode::translate::{Fidelity, Translator};
use serde_json::json;

use crate::operand::{Syntax, pattern_in, positive};
use crate::outcome::{Failure, Outcome, Status, warn};

const EXAMPLES: &str = r"The translation finds the same matches and groups. Where the target cannot say that, it finds the
same matches, or else a match in the same texts, and a note on standard error says which.

Exit status:
  0 if a pattern was printed, 2 for an error or if the proof would take more than the budget

Examples:
  nerode translate --syntax python --to js '^(?P<n>\d+)\Z'
  nerode translate --syntax js --to standard '/^(?!-)[a-z-]+$/i'
  nerode translate --syntax pcre --flags i --to ere '\bfoo\d+'";

/// Write a pattern for another dialect, and prove that it finds the same
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The pattern. Put `--` before one that starts with a dash
    #[arg(required_unless_present = "file", conflicts_with = "file")]
    pattern: Option<String>,

    /// Take the pattern from a file; `-` is standard input
    #[arg(short, long, value_name = "FILE")]
    file: Option<PathBuf>,

    /// The dialect of the pattern
    #[arg(long, value_enum, default_value_t)]
    syntax: Syntax,

    /// Flags for the pattern, in its dialect's own letters, such as `im`
    #[arg(long, value_name = "LETTERS", default_value = "", hide_default_value = true)]
    flags: String,

    /// The dialect to write; `standard` is what the regex crate accepts, with no look-around
    #[arg(long, value_name = "SYNTAX", value_enum, hide_possible_values = true)]
    to: Syntax,

    /// Print a line of JSON, with the pattern, its flags and what was proved
    #[arg(long)]
    json: bool,

    /// Multiply the budget, a few seconds and 1 GiB, by this much
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, value_parser = positive)]
    budget: f64,
}

pub fn run(args: Args, out: &mut dyn Write) -> Outcome {
    let (from, to) = (dialect(args.syntax)?, dialect(args.to)?);
    let pattern = match &args.file {
        Some(file) => pattern_in(file)?,
        None => args.pattern.unwrap_or_default(),
    };
    let budget = Budget::default().scaled(args.budget);
    let translator = Translator::new(from, to).flags(&args.flags).literals(true).budget(budget);
    let translation = translator.translate(&pattern).map_err(|mut error| {
        if let Error::Syntax { cause, .. } = &mut error {
            *cause += &args.syntax.advice(&pattern);
        }
        error
    })?;
    if args.json {
        let (pattern, flags, same) =
            (&translation.pattern, &translation.flags, translation.fidelity);
        let only_lines = translation.only_lines;
        writeln!(
            out,
            r#"{{"pattern":{},"flags":"{flags}","same":"{same}","only_lines":{only_lines}}}"#,
            json!(pattern)
        )?;
    } else {
        writeln!(out, "{translation}")?;
    }
    out.flush()?;
    let target = if to == Dialect::Rust { "the regex crate".to_owned() } else { to.to_string() };
    match translation.fidelity {
        Fidelity::Groups => {}
        Fidelity::Spans => warn(format_args!(
            "note: found no pattern for {target} with the same groups; \
             this one finds the same matches (equiv --as spans)"
        )),
        _ => warn(format_args!(
            "note: found no pattern for {target} with the same matches; \
             this one finds a match in the same texts (equiv --as search)"
        )),
    }
    if translation.only_lines {
        warn("note: this holds for single lines, as grep searches them, and not for every text");
    }
    for name in &translation.lost_names {
        warn(format_args!("note: the name `{name}` is dropped, as {target} does not allow it"));
    }
    Ok(Status::Yes)
}

fn dialect(syntax: Syntax) -> Result<Dialect, Failure> {
    if matches!(syntax, Syntax::Boolean | Syntax::Textbook) {
        return Err(Failure::new(
            "translate takes standard, python, javascript, pcre, posix-basic and posix-extended; \
             `nerode show --format regex` writes other notations in the standard syntax",
        ));
    }
    Ok(syntax.options("", SyntaxOptions::default())?.dialect)
}
