//! `nerode explain`: an operand goes in, each step to its minimal DFA comes out.

use std::io::Write;

use clap::ValueEnum;
use nerode::automata::{self, ExplainOptions};

use crate::automaton::Building;
use crate::automaton_file::AutomatonFile;
use crate::operand::{Operands, Source};
use crate::outcome::{Outcome, Status};

const EXAMPLES: &str = "\
Examples:
  nerode explain --syntax textbook '(a ∪ b)*abb'
  nerode explain -a exercise.txt --method pairs --powerset
  nerode explain -a machine.jff --html > steps.html";

/// Tell each step from a pattern or an NFA to its minimal DFA
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    operands: Operands,

    /// How to minimise
    #[arg(long, value_enum, default_value_t = Method::Hopcroft)]
    method: Method,

    /// Also list the sets of states that the subset construction never reaches
    #[arg(long)]
    powerset: bool,

    /// Print a web page with diagrams, on which a word can be stepped through
    #[arg(long)]
    html: bool,

    #[command(flatten)]
    building: Building,
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    /// Each splitter, and the blocks that it splits
    Hopcroft,
    /// The classes of each round
    Moore,
    /// The table of pairs, each with a word that tells them apart
    Pairs,
}

pub fn run(args: Args, out: &mut dyn Write) -> Outcome {
    let [source] = args.operands.exactly("explain")?;
    let mut options = ExplainOptions::default();
    options.powerset = args.powerset;
    options.method = match args.method {
        Method::Hopcroft => automata::Method::Hopcroft,
        Method::Moore => automata::Method::Moore,
        Method::Pairs => automata::Method::Pairs,
    };
    let explanation = args.building.load(&source)?.explain(options)?;
    match args.html {
        true => out.write_all(explanation.to_html(&title(&source)).as_bytes())?,
        false => write!(out, "{explanation}")?,
    }
    Ok(Status::Yes)
}

/// The page may be handed on, so a file goes by its name and not by its path.
fn title(source: &Source) -> String {
    match source {
        Source::Pattern(text) if !text.is_empty() => text.clone(),
        Source::File(path) | Source::Automaton(AutomatonFile { path, .. })
            if path.as_os_str() != "-" =>
        {
            path.file_name().unwrap_or_default().to_string_lossy().into_owned()
        }
        _ => "Automaton".to_owned(),
    }
}
