//! `nerode show`: an operand goes in, its automaton at one stage of the pipeline comes out.

use std::io::Write;
use std::path::PathBuf;

use crate::automaton::{Building, Printing, Stage};
use crate::operand::Operands;
use crate::outcome::Outcome;
use crate::plan;

const EXAMPLES: &str = "\
Examples:
  nerode show '\\d{4}-\\d{2}'                           The minimal DFA, as a table
  nerode show --syntax textbook '(0+1)*01' --stage nfa
  nerode show -a exercise.txt --stage dfa --complete  The subset construction, with ∅
  nerode show -a machine.jff --format svg > dfa.svg
  nerode show -a exercise.txt --format regex
  nerode show --plan '\\w+\\s+Holmes' --text book.txt   How a search would run";

/// Print or draw the automaton of a pattern, a table or a JFLAP file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    operands: Operands,

    /// Which automaton to show
    #[arg(long, value_enum, default_value_t = Stage::Min)]
    stage: Stage,

    /// Print how the pattern would be searched for, instead of its automaton
    #[arg(long, conflicts_with_all = ["stage", "format", "complete", "alphabet", "max_states"])]
    plan: bool,

    /// Choose the plan for texts like this file, and not for text in general
    #[arg(long, value_name = "FILE", requires = "plan")]
    text: Option<PathBuf>,

    #[command(flatten)]
    printing: Printing,

    #[command(flatten)]
    building: Building,
}

pub fn run(args: Args, out: &mut dyn Write) -> Outcome {
    let [source] = args.operands.exactly("show")?;
    if args.plan {
        return plan::print(&args.building.reading, &source, args.text.as_deref(), out);
    }
    let automaton = args.stage.apply(args.building.load(&source)?)?;
    args.printing.print(automaton, args.stage == Stage::Nfa, out)
}
