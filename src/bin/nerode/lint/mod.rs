//! `nerode lint`: files of rules go in, and the rules that can never win come out.

mod list;
mod report;
mod sarif;

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use clap::ValueEnum;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use nerode::internals::language::{Finding, Linter, Matching};

use crate::operand::Reading;
use crate::outcome::{Outcome, Status, verdict};
use list::List;
use report::Report;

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
  nerode lint --explain routes.txt
  nerode lint --as search --json user-agents.txt
  nerode lint --as prefix --syntax python tokens.txt
  nerode lint --as search --syntax ere --comments --format sarif rules.d/*";

/// A run that ends sooner than this shows no progress.
const QUIET_START: Duration = Duration::from_millis(500);

/// Find the rules in a list that can never win
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Patterns, one a line, of which the first that matches wins. Several files are one list, and
    /// `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    /// How a rule matches
    #[arg(long = "as", value_name = "HOW", value_enum, default_value_t = How::Whole)]
    how: How,

    /// Skip the lines that start with `#`
    #[arg(long)]
    comments: bool,

    /// Also report each pair of rules that match some one string
    #[arg(long)]
    overlaps: bool,

    /// Also show the rule, the rules in its way, and a string that it loses
    #[arg(long)]
    explain: bool,

    /// How to print the findings
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,

    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,

    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, ValueEnum)]
enum How {
    /// From the start of a string to its end
    Whole,
    /// Anywhere in a text
    Search,
    /// From a position in a text, as in a lexer
    Prefix,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// A line for each finding
    Text,
    /// A line of JSON for each finding
    Json,
    /// One SARIF 2.1 log, for review tools
    Sarif,
}

pub fn run(args: Args, out: &mut dyn Write) -> Outcome {
    let list = List::read(&args.files, args.comments, &args.reading)?;
    let matching = match args.how {
        How::Whole => Matching::Whole,
        How::Search => Matching::Search,
        How::Prefix => Matching::Prefix,
    };
    let (alphabet, budget) = (args.reading.alphabet.as_deref(), args.reading.budget());
    let linter = Linter::new(&list.patterns, matching, args.overlaps, alphabet, budget)?;
    let mut is_clean = true;
    let written = args.print(&list, linter, &mut is_clean, out);
    verdict(if list.mistakes.is_empty() { is_clean.into() } else { Status::Trouble }, written)
}

impl Args {
    fn print(
        &self,
        list: &List,
        mut linter: Linter<'_>,
        is_clean: &mut bool,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let format = if self.json { Format::Json } else { self.format };
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} rules, {elapsed}");
        let progress = ProgressBar::with_draw_target(
            Some(list.rules.len() as u64),
            ProgressDrawTarget::hidden(),
        )
        .with_style(style.expect("a valid template"))
        .with_finish(indicatif::ProgressFinish::AndClear);
        let mut results = Vec::new();
        for rule in &list.rules {
            let findings = rule.is_read.then(|| linter.next()).flatten();
            for finding in findings.unwrap_or_else(|| vec![Finding::undecided(Vec::new())]) {
                *is_clean = false;
                let report = Report::new(list, rule, finding);
                let text = match format {
                    Format::Text => report.text(self.explain),
                    Format::Json => report.json(self.explain),
                    Format::Sarif => {
                        results.push(sarif::result(&report));
                        continue;
                    }
                };
                progress.suspend(|| out.write_all(text.as_bytes()).and_then(|()| out.flush()))?;
            }
            if progress.is_hidden() && progress.elapsed() > QUIET_START {
                // This target stays hidden unless it is a terminal.
                progress.set_draw_target(ProgressDrawTarget::stderr());
            }
            progress.inc(1);
        }
        drop(progress);
        if format == Format::Sarif {
            writeln!(out, "{:#}", sarif::log(results, &list.mistakes))?;
        }
        out.flush()
    }
}
