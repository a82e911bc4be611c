//! `nerode equiv`: two patterns go in, or a file of pairs, and how they relate comes out.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use nerode::internals::language::{Evidence, Pattern, quote};
use nerode::language::{Error, Relation, Scope};
use serde_json::{Value, json};

use crate::operand::{OVER_BUDGET, Operands, Problem, Reading};
use crate::outcome::{Failure, Outcome, Status, verdict, warn};
use crate::text;

const EXAMPLES: &str = r"Relations:
  equal      They have the same strings
  subset     The right has every string of the left
  superset   The left has every string of the right
  overlap    They share a string, and each has one of its own
  disjoint   They share none

Exit status:
  0 if they are equal, 1 if not, 2 for an error or an undecided question

Examples:
  nerode equiv '(a|b)*' '(a*b*)*'            Prove a rewrite
  nerode equiv --as search '\d+ms' '\dms'    Do they pick the same lines?
  nerode equiv --as spans 'a|ab' 'ab|a'      Do they find the same match?
  nerode equiv --json -f old.re -f new.re";

/// The part of the budget for the note about spans, which nobody asked to wait for.
const NOTE_SHARE: f64 = 0.02;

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

    /// Print the answer as a line of JSON
    #[arg(long)]
    json: bool,

    /// Answer in JSON for each line {"left": …, "right": …} of a file; `-` is standard input
    #[arg(long, value_name = "FILE")]
    pairs: Option<PathBuf>,

    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Question {
    /// The whole strings that they accept
    Whole,
    /// The texts in which they find a match
    Search,
    /// The first match that they find in each text
    Spans,
}

enum Answer {
    Languages(Evidence),
    /// A text in which the first matches differ, if there is one.
    Spans(Result<Option<String>, Error>),
}

pub fn run(mut args: Args, out: &mut dyn Write) -> Outcome {
    let operands = Operands(std::mem::take(&mut args.operands.0));
    match &args.pairs {
        Some(path) if operands.0.is_empty() => args.run_pairs(path, out),
        Some(_) => Err(Failure::new("--pairs takes its patterns from the file; give no others")),
        None => args.run_one(operands, out),
    }
}

impl Args {
    fn run_one(&self, operands: Operands, out: &mut dyn Write) -> Outcome {
        let patterns = both(operands.exactly("equiv")?.map(|source| self.reading.load(&source)))?;
        let answer = self.answer(patterns.as_ref());
        verdict(answer.status(), self.report(&answer, patterns.as_ref(), out))
    }

    fn report(
        &self,
        answer: &Answer,
        patterns: Option<&[Pattern; 2]>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        if self.json {
            writeln!(out, "{}", answer.to_json())?;
        } else {
            answer.print(patterns, out)?;
        }
        out.flush()?;
        match (answer.status(), patterns) {
            (Status::Trouble, _) => warn(OVER_BUDGET),
            (Status::Yes, Some(patterns)) if self.question == Question::Whole => {
                match self.note(patterns) {
                    Some(note) if self.json => warn(note),
                    Some(note) => writeln!(out, "{note}")?,
                    None => {}
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn run_pairs(&self, path: &Path, out: &mut dyn Write) -> Outcome {
        let mut worst = Status::Yes;
        for (number, line) in text::numbered_lines(&text::read_bytes(path)?) {
            let (json, status) = match line.and_then(|line| self.read_pair(&line)) {
                Ok(patterns) => {
                    let answer = self.answer(patterns.as_ref());
                    (answer.to_json(), answer.status())
                }
                Err(cause) => (
                    json!({ "error": format!("line {number}: {cause}") }).to_string(),
                    Status::Trouble,
                ),
            };
            worst = std::cmp::max_by_key(worst, status, |&status| status as u8);
            if let failed @ Err(_) = writeln!(out, "{json}").and_then(|()| out.flush()) {
                return verdict(worst, failed);
            }
        }
        Ok(worst)
    }

    fn read_pair(&self, line: &str) -> Result<Option<[Pattern; 2]>, String> {
        let pair: Value = serde_json::from_str(line).map_err(|error| {
            let cause = error.to_string();
            let cause = cause.split(" at line ").next().unwrap_or_default();
            format!("not JSON at column {}: {cause}", error.column())
        })?;
        let read = |side| {
            let text = pair[side].as_str().ok_or_else(|| format!("no string named `{side}`"))?;
            match self.reading.parse(text) {
                Ok(pattern) => Ok(Some(pattern)),
                Err(Error::Syntax { span, cause, .. }) => {
                    Err(format!("bad {side} pattern at byte {}: {cause}", span.start))
                }
                Err(_) => Ok(None),
            }
        };
        Ok(read("left")?.zip(read("right")?).map(Into::into))
    }

    /// `patterns` is `None` if reading them took the budget.
    fn answer(&self, patterns: Option<&[Pattern; 2]>) -> Answer {
        let (alphabet, budget) = (self.reading.alphabet.as_deref(), self.reading.budget());
        let scope = if self.question == Question::Search { Scope::Search } else { Scope::Whole };
        match (self.question, patterns) {
            (Question::Spans, Some([l, r])) => Answer::Spans(l.compare_spans(r, alphabet, budget)),
            (Question::Spans, None) => Answer::Spans(Err(Error::OverBudget)),
            (_, Some([l, r])) => Answer::Languages(l.compare(r, scope, alphabet, budget)),
            (_, None) => Answer::Languages(Evidence::undecided()),
        }
    }

    /// What to say of equal patterns that a search is found to tell apart.
    fn note(&self, patterns @ [left, right]: &[Pattern; 2]) -> Option<String> {
        let budget = self.reading.budget().scaled(NOTE_SHARE);
        let text = left.compare_spans(right, self.reading.alphabet.as_deref(), budget).ok()??;
        let [left, right] = patterns.each_ref().map(|pattern| first_match(pattern, &text));
        let (left, right, text) = (left?, right?, quote(&text));
        Some(format!(
            "note: searches differ (--as spans): in {text} the left finds {left}, the right {right}"
        ))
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

/// What a search for `pattern` finds in `text`, unless the pattern is too large to search for.
fn first_match(pattern: &Pattern, text: &str) -> Option<String> {
    Some(match pattern.find(text).ok()? {
        Some(span) => format!("{} at {span:?}", quote(&text[span.clone()])),
        None => "nothing".to_owned(),
    })
}

impl Answer {
    fn status(&self) -> Status {
        let is_equal = match self {
            Self::Languages(evidence) => evidence.relation().map(|r| r == Relation::Equal),
            Self::Spans(text) => text.as_ref().ok().map(Option::is_none),
        };
        is_equal.map_or(Status::Trouble, Status::from)
    }

    fn relation(&self) -> String {
        match self {
            Self::Languages(evidence) => evidence.relation().map(|relation| relation.to_string()),
            Self::Spans(Ok(text)) => {
                Some(if text.is_some() { "different" } else { "equal" }.into())
            }
            Self::Spans(Err(_)) => None,
        }
        .unwrap_or_else(|| "undecided".into())
    }

    /// Each witness with its name.
    fn witnesses(&self) -> Vec<(&'static str, Option<&str>)> {
        match self {
            Self::Languages(evidence) => {
                ["only_left", "only_right", "both"].into_iter().zip(evidence.witnesses()).collect()
            }
            Self::Spans(text) => vec![("text", text.as_ref().ok().and_then(Option::as_deref))],
        }
    }

    fn to_json(&self) -> String {
        let field = |(name, witness)| format!(r#","{name}":{}"#, json!(witness));
        let fields: String = self.witnesses().into_iter().map(field).collect();
        format!(r#"{{"relation":"{}"{fields}}}"#, self.relation())
    }

    fn print(&self, patterns: Option<&[Pattern; 2]>, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.relation())?;
        let mut line = |name: &str, value| writeln!(out, "  {:<12}{value}", format!("{name}:"));
        for (name, witness) in self.witnesses() {
            witness.map_or(Ok(()), |witness| line(&name.replace('_', " "), quote(witness)))?;
        }
        if let (Self::Spans(Ok(Some(text))), Some(patterns)) = (self, patterns) {
            for (side, pattern) in ["left", "right"].into_iter().zip(patterns) {
                first_match(pattern, text).map_or(Ok(()), |found| line(side, found))?;
            }
        }
        Ok(())
    }
}
