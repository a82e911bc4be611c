//! `nerode combine`: an operation and its operands go in, the resulting automaton comes out.

use std::io::Write;

use clap::ValueEnum;
use nerode::Automaton;
use nerode::automata::Error;

use crate::automaton::{Building, Printing, Stage};
use crate::operand::Operands;
use crate::outcome::{Failure, Outcome};

const EXAMPLES: &str = "\
Examples:
  nerode combine and -a left.txt -a right.txt
  nerode combine not -a table.txt --format svg > complement.svg
  nerode combine minus '[a-z]+' 'if|else' --stage min
  nerode combine reverse -a table.txt --format regex";

/// Build an automaton from others: a product, a complement, a concatenation, a star or a reverse
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The construction
    operation: Operation,

    #[command(flatten)]
    operands: Operands,

    /// How far to take the result
    #[arg(long, value_enum, default_value_t = Stage::Nfa)]
    stage: Stage,

    #[command(flatten)]
    printing: Printing,

    #[command(flatten)]
    building: Building,
}

#[derive(Clone, Copy, ValueEnum)]
enum Operation {
    /// The words that all the operands accept
    And,
    /// The words that any operand accepts
    Or,
    /// The words that the first operand accepts and the others do not
    Minus,
    /// A word of each operand in turn
    Concat,
    /// The words over its alphabet that the operand rejects
    Not,
    /// Any number of the operand's words in a row
    Star,
    /// The operand's words, backwards
    Reverse,
}

pub fn run(args: Args, out: &mut dyn Write) -> Outcome {
    let Args { operands, building, .. } = args;
    let result = match args.operation {
        Operation::And => fold(operands, &building, Automaton::intersection)?,
        Operation::Or => fold(operands, &building, Automaton::union)?,
        Operation::Minus => fold(operands, &building, Automaton::difference)?,
        Operation::Concat => fold(operands, &building, Automaton::concat)?,
        Operation::Not => only(operands, &building)?.complement()?,
        Operation::Star => only(operands, &building)?.star(),
        Operation::Reverse => only(operands, &building)?.reverse(),
    };
    args.printing.print(args.stage.apply(result)?, false, out)
}

fn only(operands: Operands, building: &Building) -> Result<Automaton, Failure> {
    let [source] = &operands.0[..] else { return Err(miscount("1 operand", &operands)) };
    building.load(source)
}

/// Joins the operands from the left.
fn fold(
    operands: Operands,
    building: &Building,
    join: fn(&Automaton, &Automaton) -> Result<Automaton, Error>,
) -> Result<Automaton, Failure> {
    let Some((first, others @ [_, ..])) = operands.0.split_first() else {
        return Err(miscount("2 or more operands", &operands));
    };
    let next = |left, source| Ok(join(&left, &building.load(source)?)?);
    others.iter().try_fold(building.load(first)?, next)
}

fn miscount(wanted: &str, given: &Operands) -> Failure {
    let help = "`nerode combine --help` has examples";
    Failure::new(format_args!("this operation takes {wanted}, not {}; {help}", given.0.len()))
}
