//! `nerode accepts`: an operand and some words go in, a verdict for each word comes out.

use std::io::Write;

use nerode::internals::automata::{show_word, typed_word};

use crate::automaton;
use crate::operand::{Operands, Reading, Source};
use crate::outcome::{Failure, Outcome, verdict};

const EXAMPLES: &str = "\
Exit status:
  0 if every word is accepted, 1 if one is not, 2 for an error

Examples:
  nerode accepts '[0-9]+' 42 4x2 ''
  nerode accepts -a exercise.txt --trace abb
  nerode accepts --syntax textbook '(a ∪ b)*abb' aabb λ";

/// Say whether a pattern or an automaton accepts each of some words
#[derive(clap::Args)]
#[command(
    after_help = EXAMPLES,
    override_usage = "nerode accepts [OPTIONS] <PATTERN|-a FILE|-f FILE> <WORD>...",
    mut_arg("patterns", |arg| arg.value_name("WORD").help(
        "The words, after the pattern unless a file gives that. The empty word is '', or λ or ε \
         where that is not in the alphabet"
    )),
)]
pub struct Args {
    #[command(flatten)]
    operands: Operands,

    /// Print the configurations of an accepting run, or else all the states on the way
    #[arg(long)]
    trace: bool,

    #[command(flatten)]
    reading: Reading,
}

pub fn run(args: Args, out: &mut dyn Write) -> Outcome {
    let (source, words) = part(args.operands)?;
    let automaton = automaton::load(&args.reading, &source)?;
    let (mut all_accepted, mut written) = (true, Ok(()));
    for word in &words {
        let word = typed_word(&automaton, word);
        let is_accepted = automaton.accepts(word);
        all_accepted &= is_accepted;
        let trace = args.trace.then(|| automaton.trace(word)).transpose()?;
        let answer = if is_accepted { "accepted" } else { "rejected" };
        written = written.and_then(|()| {
            writeln!(out, "{answer}  {}", show_word(word))?;
            trace.map_or(Ok(()), |trace| writeln!(out, "  {trace}"))
        });
    }
    verdict(all_accepted.into(), written)
}

/// The operand, which is the file if there is one and else the first argument, and the words.
fn part(operands: Operands) -> Result<(Source, Vec<String>), Failure> {
    let (mut files, mut words) = (Vec::new(), Vec::new());
    for source in operands.0 {
        match source {
            Source::Pattern(word) => words.push(word),
            file => files.push(file),
        }
    }
    if files.is_empty() && !words.is_empty() {
        files.push(Source::Pattern(words.remove(0)));
    }
    let [source] = Operands(files).exactly("accepts")?;
    if words.is_empty() {
        return Err(Failure::new("accepts needs a word after its operand; the empty word is ''"));
    }
    Ok((source, words))
}
