//! `nerode lint`: a file of rules goes in, and the rules that can never win come out.

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use clap::ValueEnum;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use nerode::internals::language::{Finding, Linter, Pattern, quote};
use nerode::language::Scope;
use serde_json::json;

use crate::operand::{OVER_BUDGET, Problem, Reading, Syntax, locate};
use crate::outcome::{Failure, Outcome, Status, verdict, warn};
use crate::{doubts, text};

const EXAMPLES: &str = "\
Findings:
  empty       The rule matches nothing
  duplicate   An earlier rule matches just the same
  shadowed    One earlier rule, or several together, match all that it does
  overlap     It and an earlier rule both match some string (with --overlaps)
  undecided   The budget ran out on this rule

Exit status:
  0 if there are no findings, 1 if there are, 2 for an error

Examples:
  nerode lint routes.txt
  nerode lint --as search --json user-agents.txt
  nerode lint --overlaps tokens.txt";

/// A run that ends sooner than this shows no progress.
const QUIET_START: Duration = Duration::from_millis(500);

/// Find the rules in a list that can never win
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Patterns, one a line, of which the first that matches wins; `-` is standard input
    file: PathBuf,

    /// How a rule matches
    #[arg(long = "as", value_name = "HOW", value_enum, default_value_t = Matching::Whole)]
    matching: Matching,

    /// Also report each pair of rules that match some one string
    #[arg(long)]
    overlaps: bool,

    /// Print each finding as a line of JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Matching {
    /// From the start of a string to its end
    Whole,
    /// Anywhere in a text
    Search,
}

pub fn run(args: Args, out: &mut dyn Write) -> Outcome {
    let (mut rules, mut lines, mut too_large, mut has_errors) = (vec![], vec![], vec![], false);
    let bytes = text::read_bytes(&args.file)?;
    text::check_is_text(&args.file, &bytes)?;
    Pattern::check_length(bytes.len(), args.reading.budget())?;
    let texts: Vec<_> = text::numbered_lines(&bytes).collect();
    if args.reading.syntax != Syntax::Textbook {
        let good = texts.iter().filter_map(|(number, line)| Some((*number, line.as_deref().ok()?)));
        doubts::padding(&args.file, good);
    }
    for (number, line) in texts {
        let place = format!("{}:{number}: ", args.file.display());
        let line = line.map_err(|cause| Failure::new(format_args!("{place}{cause}")).into());
        match line.and_then(|line| args.reading.parse(&line).map_err(|e| locate(e, &place))) {
            Ok(rule) => {
                rules.push(rule);
                lines.push(number);
            }
            Err(Problem::OverBudget) => too_large.push(number),
            Err(Problem::Failure(Failure::Message(message))) => {
                warn(message);
                has_errors = true;
            }
            Err(Problem::Failure(other)) => return Err(other),
        }
    }

    let scope = if args.matching == Matching::Search { Scope::Search } else { Scope::Whole };
    let (alphabet, budget) = (args.reading.alphabet.as_deref(), args.reading.budget());
    let linter = Linter::new(&rules, scope, args.overlaps, alphabet, budget)?;
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} rules, {elapsed}");
    let progress =
        ProgressBar::with_draw_target(Some(rules.len() as u64), ProgressDrawTarget::hidden())
            .with_style(style.expect("a valid template"))
            .with_finish(indicatif::ProgressFinish::AndClear);
    let status = |is_clean: bool| if has_errors { Status::Trouble } else { is_clean.into() };
    let mut is_clean = too_large.is_empty();
    let mut too_large = too_large.into_iter().peekable();
    let report = Report { args: &args, lines: &lines };
    for (&line, findings) in lines.iter().zip(linter) {
        let mut text = String::new();
        while let Some(line) = too_large.next_if(|&other| other < line) {
            text += &report.line(line, &Finding::Undecided(Vec::new()));
        }
        text.extend(findings.iter().map(|finding| report.line(line, finding)));
        if !text.is_empty() {
            is_clean = false;
            let write = || out.write_all(text.as_bytes()).and_then(|()| out.flush());
            if let failed @ Err(_) = progress.suspend(write) {
                return verdict(status(is_clean), failed);
            }
        }
        if progress.is_hidden() && progress.elapsed() > QUIET_START {
            // This target stays hidden unless it is a terminal.
            progress.set_draw_target(ProgressDrawTarget::stderr());
        }
        progress.inc(1);
    }
    drop(progress);
    let rest: String = too_large.map(|n| report.line(n, &Finding::Undecided(Vec::new()))).collect();
    verdict(status(is_clean), out.write_all(rest.as_bytes()))
}

struct Report<'a> {
    args: &'a Args,
    /// The line of each rule.
    lines: &'a [usize],
}

impl Report<'_> {
    /// The line of output for a finding about the rule on `line`.
    fn line(&self, line: usize, finding: &Finding) -> String {
        let (kind, others, example) = match finding {
            Finding::Empty => ("empty", &[][..], None),
            Finding::Duplicate(other) => ("duplicate", std::slice::from_ref(other), None),
            Finding::Shadowed(others) => ("shadowed", &others[..], None),
            Finding::Overlap(other, both) => ("overlap", std::slice::from_ref(other), Some(both)),
            Finding::Undecided(others) => ("undecided", &others[..], None),
        };
        let by: Vec<usize> = others.iter().map(|&rule| self.lines[rule]).collect();
        if self.args.json {
            let example = example.map(|both| format!(r#","example":{}"#, json!(both)));
            let (by, example) = (json!(by), example.unwrap_or_default());
            return format!("{{\"line\":{line},\"kind\":\"{kind}\",\"by\":{by}{example}}}\n");
        }
        let names = name_lines(&by);
        let detail = match finding {
            Finding::Empty => ": it matches nothing".to_owned(),
            Finding::Duplicate(_) => format!(" of {names}"),
            Finding::Shadowed(_) if by.len() > 1 => format!(" by {names} together"),
            Finding::Shadowed(_) => format!(" by {names}"),
            Finding::Overlap(_, both) => format!(" with {names}: both match {}", quote(both)),
            Finding::Undecided(_) if by.is_empty() => format!(": {OVER_BUDGET}"),
            Finding::Undecided(_) => format!(" against {names}: {OVER_BUDGET}"),
        };
        format!("{}:{line}: {kind}{detail}\n", self.args.file.display())
    }
}

/// `line 3`, or `lines 3, 5 and 8`.
fn name_lines(lines: &[usize]) -> String {
    let numbers: Vec<String> = lines.iter().map(usize::to_string).collect();
    match &numbers[..] {
        [others @ .., last] if !others.is_empty() => {
            format!("lines {} and {last}", others.join(", "))
        }
        _ => format!("line {}", numbers.concat()),
    }
}
