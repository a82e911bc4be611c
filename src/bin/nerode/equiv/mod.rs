//! `nerode equiv`: two patterns go in, or a file of pairs, and how they relate comes out.

mod answer;
mod difference;
mod notes;
mod pairs;
mod task;

use std::io::{self, Write};
use std::path::PathBuf;

use nerode::internals::language::Pattern;

use crate::operand::{OVER_BUDGET, Operands, Problem, Reading, Syntax};
use crate::outcome::{Failure, Outcome, Status, verdict, warn};
use answer::Answer;
use task::{Expectation, Question, Task};

const EXAMPLES: &str = r"Relations:
  equal      They have the same strings
  subset     The right has every string of the left
  superset   The left has every string of the right
  overlap    They share a string, and each has one of its own
  disjoint   They share none

Exit status:
  0 if they are equal or what --expect names holds, 1 if not, 2 for an error or an
  undecided question

Examples:
  nerode equiv '(a|b)*' '(a*b*)*'                     Prove a rewrite
  nerode equiv --as search '\d+ms' '\dms'             Do they pick the same lines?
  nerode equiv --as spans 'a|ab' 'ab|a'               Do they find the same match?
  nerode equiv --as groups '(\d+)-' '(\d+-)'          And the same groups?
  nerode equiv --expect subset -f old.re -f new.re    Is all still accepted?
  nerode equiv --left-syntax python --right-syntax js '\d+' '\d+'";

/// Prove two patterns equal, or show a shortest string that tells them apart
#[derive(clap::Args)]
#[command(
    after_help = EXAMPLES,
    override_usage = "nerode equiv [OPTIONS] LEFT RIGHT\n       nerode equiv [OPTIONS] --pairs FILE"
)]
pub struct Args {
    #[command(flatten)]
    operands: Operands,

    /// What to compare
    #[arg(long = "as", value_name = "WHAT", value_enum, default_value_t = Question::Whole)]
    question: Question,

    /// Let the status say whether this holds
    #[arg(long, value_name = "RELATION", value_enum)]
    expect: Option<Expectation>,

    /// Print the answer as a line of JSON
    #[arg(long)]
    json: bool,

    /// Answer in JSON for each line {"left": …, "right": …} of a file; `-` is standard input. A line
    /// may have its own "as", "expect", "syntax" and "flags", and its "id" comes back
    #[arg(long, value_name = "FILE")]
    pairs: Option<PathBuf>,

    #[command(flatten)]
    reading: Reading,

    /// The notation of the left pattern, in place of --syntax
    #[arg(long, value_name = "SYNTAX", value_enum, hide_possible_values = true)]
    left_syntax: Option<Syntax>,

    /// The notation of the right pattern, in place of --syntax
    #[arg(long, value_name = "SYNTAX", value_enum, hide_possible_values = true)]
    right_syntax: Option<Syntax>,

    /// The flags of the left pattern, in place of --flags
    #[arg(long, value_name = "LETTERS")]
    left_flags: Option<String>,

    /// The flags of the right pattern, in place of --flags
    #[arg(long, value_name = "LETTERS")]
    right_flags: Option<String>,
}

pub fn run(args: Args, out: &mut dyn Write) -> Outcome {
    let readings = [args.reading.clone(), args.reading];
    let mut task = Task { question: args.question, expectation: args.expect, readings };
    task.read_side_as(0, args.left_syntax, args.left_flags);
    task.read_side_as(1, args.right_syntax, args.right_flags);
    match &args.pairs {
        Some(path) if args.operands.0.is_empty() => pairs::run(path, &task, out),
        Some(_) => Err(Failure::new("--pairs takes its patterns from the file; give no others")),
        None => {
            task.check().map_err(Failure::new)?;
            let [left, right] = args.operands.exactly("equiv")?;
            let patterns = both([task.readings[0].load(&left), task.readings[1].load(&right)])?;
            let answer = Answer::new(&task, patterns.as_ref());
            verdict(answer.status(), report(&answer, args.json, out))
        }
    }
}

/// Both patterns, or `None` if one took the budget. A mistake in either comes before that.
fn both(loaded: [Result<Pattern, Problem>; 2]) -> Result<Option<[Pattern; 2]>, Failure> {
    match loaded {
        [Ok(left), Ok(right)] => Ok(Some([left, right])),
        [Err(Problem::Failure(failure)), _] | [_, Err(Problem::Failure(failure))] => Err(failure),
        _ => Ok(None),
    }
}

fn report(answer: &Answer, json: bool, out: &mut dyn Write) -> io::Result<()> {
    if json {
        writeln!(out, "{}", crate::json::object(answer.fields()))?;
    } else {
        answer.print(out)?;
    }
    out.flush()?;
    notes::warnings(answer).into_iter().for_each(warn);
    match (answer.status(), answer.task.expectation) {
        (Status::Trouble, _) => warn(OVER_BUDGET),
        (Status::No, Some(expectation)) => warn(expectation.denial()),
        _ => {}
    }
    match notes::note(answer) {
        Some(note) if json => warn(note),
        Some(note) => writeln!(out, "{note}")?,
        None => {}
    }
    Ok(())
}
