//! `nerode examples`: a pattern goes in, and strings come out, or how many there are.

use std::io::Write;

use clap::ValueEnum;
use nerode::internals::language::{quote, shows};
use nerode::language::{Error, Scope};
use serde_json::json;

use crate::operand::{Operands, Reading};
use crate::outcome::{Outcome, Status};

const EXAMPLES: &str = r"Output:
  One string a line, as it is. A string with a character that does not show, such
  as a line break, is in quotes and escaped. For a program, use --json.

Exit status:
  0 if something was printed, 1 if there is no such string, 2 for an error

Examples:
  nerode examples -n 5 '[ab]*c'                   The five shortest
  nerode examples --random --seed 7 '\w+@\w+'     Test data
  nerode examples --rejected '\d{4}-\d{2}'        Strings that nearly match
  nerode examples --edges '[a-z]{1,64}'           The cases that a tester wants
  nerode examples --as search --rejected --edges '\.ya?ml$'
  nerode examples --count --length 8 '[a-z0-9]+'";

/// As many as fit on a screen with room to spare.
const DEFAULT_NUMBER: usize = 10;

/// List strings that a pattern accepts or nearly accepts, or count them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "nerode examples [OPTIONS] PATTERN")]
pub struct Args {
    #[command(flatten)]
    operands: Operands,

    /// Which strings the pattern accepts
    #[arg(long = "as", value_name = "HOW", value_enum, default_value_t = How::Whole)]
    how: How,

    /// List at most this many strings [default: 10, or all the edges]
    #[arg(short = 'n', long, value_name = "N")]
    number: Option<usize>,

    /// List a string for each branch, for the ends of each class and count, and with characters
    /// outside ASCII. With --rejected, list the strings just outside those
    #[arg(long, conflicts_with_all = ["random", "seed", "count", "length"])]
    edges: bool,

    /// List random strings, not the shortest
    #[arg(long)]
    random: bool,

    /// List rejected strings that are one character away from accepted ones
    #[arg(long)]
    rejected: bool,

    /// The seed for --random and --rejected. The same seed gives the same strings
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    /// Print how many strings are accepted, or `infinite`
    #[arg(long, conflicts_with_all = ["number", "random", "rejected"])]
    count: bool,

    /// Only strings of this many characters
    #[arg(long, value_name = "N")]
    length: Option<usize>,

    /// Print each string, or the count, as a line of JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum How {
    /// Those that it matches from start to end
    Whole,
    /// The texts in which it finds a match, as a validator that searches does
    Search,
}

pub fn run(mut args: Args, out: &mut dyn Write) -> Outcome {
    args.reading.keep_branches = args.edges;
    let [source] = args.operands.exactly("examples")?;
    let pattern = args.reading.load(&source)?;
    let alphabet = args.reading.alphabet.as_deref();
    let budget = pattern.rest_of(args.reading.budget());
    let scope = if args.how == How::Search { Scope::Search } else { Scope::Whole };
    if args.count {
        let count = pattern.count(scope, args.length, alphabet, budget)?;
        let quotes = if args.json && count.is_infinite() { "\"" } else { "" };
        writeln!(out, "{quotes}{count}{quotes}")?;
        return Ok(Status::Yes);
    }

    let speller = || pattern.speller_in(scope, alphabet, budget);
    let strings: Box<dyn Iterator<Item = Result<String, Error>>> = match args.random {
        _ if args.edges => Box::new(pattern.edges(scope, args.rejected, alphabet, budget)),
        _ if args.rejected => Box::new(speller()?.near_misses(args.seed, args.length)),
        true => Box::new(speller()?.random(args.seed, args.length)),
        false => Box::new(speller()?.ordered(args.length)),
    };
    let number = args.number.unwrap_or(if args.edges { usize::MAX } else { DEFAULT_NUMBER });
    let mut printed = number == 0;
    for string in strings.take(number) {
        match string? {
            string if args.json => writeln!(out, "{}", json!(string))?,
            string if string.chars().all(shows) => writeln!(out, "{string}")?,
            string => writeln!(out, "{}", quote(&string))?,
        }
        printed = true;
    }
    Ok(printed.into())
}
