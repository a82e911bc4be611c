//! `nerode show`: an operand goes in, its automaton at one stage of the pipeline comes out.

use std::io::Write;

use crate::automaton::{Building, Printing, Stage};
use crate::operand::Operands;
use crate::outcome::Outcome;

const EXAMPLES: &str = "\
Examples:
  nerode show '\\d{4}-\\d{2}'                           The minimal DFA, as a table
  nerode show --syntax textbook '(0+1)*01' --stage nfa
  nerode show -a exercise.txt --stage dfa --complete  The subset construction, with ∅
  nerode show -a machine.jff --format svg > dfa.svg
  nerode show -a exercise.txt --format regex";

/// Print or draw the automaton of a pattern, a table or a JFLAP file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    operands: Operands,

    /// Which automaton to show
    #[arg(long, value_enum, default_value_t = Stage::Min)]
    stage: Stage,

    #[command(flatten)]
    printing: Printing,

    #[command(flatten)]
    building: Building,
}

pub fn run(args: Args, out: &mut dyn Write) -> Outcome {
    let [source] = args.operands.exactly("show")?;
    let automaton = args.stage.apply(args.building.load(&source)?)?;
    args.printing.print(automaton, args.stage == Stage::Nfa, out)
}
