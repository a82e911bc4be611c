//! The table of flags as a clap command, from which the help, the completions and the manual page
//! are made. It describes the command line and never parses one.

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, Command, ValueHint};

use super::{Effect, Flag, SECTIONS, config};
use crate::persona::Persona;

const FORMS: [&str; 4] = ["PATTERN", "-e PATTERN...", "-f FILE...", "--files"];

const NERODE_CLOSING: &str = "\
Differences from ripgrep:
  -r -R -E -G -h -L -s -I -z -Z and -NUM mean what they do in GNU grep.
  -c prints 0 for a named file with no match.
  Named files are reported in the order given.
  Through a link named rg, every flag has ripgrep's meaning.

Examples:
  nerode grep -n TODO                         Search the current folder
  nerode grep -iw -t rust 'unsafe|unwrap'     Whole words in any case, in Rust files
  nerode grep ERROR --and db --not retry      Lines with two patterns and without a third
  nerode grep -o --replace '$1' 'id=(\\d+)'    Print one group of each match
  nerode grep -oP 'id=\\K\\d+'                  The same, in PCRE's syntax
  nerode grep -F -f names.txt big.csv         Search for many strings at once
  tail -f x.log | nerode grep -2 panic        Follow a log, with two lines of context";

const RIPGREP_CLOSING: &str = "\
Examples:
  rg -n TODO                         Search the current folder
  rg -iw -t rust 'unsafe|unwrap'     Whole words in any case, in Rust files
  rg ERROR --and db --not retry      Lines with two patterns and without a third
  rg -oP 'id=\\K\\d+'                  Print what follows id=, in PCRE's syntax";

pub fn command(persona: Persona) -> Command {
    let pattern = Arg::new("PATTERN").help("A regular expression, unless -e or -f gives one");
    let paths = Arg::new("PATH")
        .num_args(0..)
        .action(ArgAction::Append)
        .value_hint(ValueHint::AnyPath)
        .help("Files or folders; - is standard input [default: a piped input, or else .]");
    let flags = SECTIONS.iter().flat_map(|&(heading, flags)| {
        let args = flags.iter().flat_map(move |flag| describe(flag, persona));
        args.map(move |arg| arg.help_heading(heading))
    });
    let (name, about, closing) = match persona {
        Persona::Nerode => ("grep", "as ripgrep does", NERODE_CLOSING),
        Persona::Ripgrep => ("rg", "with nerode standing in for ripgrep", RIPGREP_CLOSING),
    };
    let usage = FORMS.map(|form| format!("{} [OPTIONS] {form} [PATH]...", persona.grep()));
    let variable = config::variable(persona);
    Command::new(name)
        .about(format!("Print the lines that match a pattern, {about}"))
        .override_usage(usage.join("\n       "))
        .after_help(format!(
            "Exit status:\n  0 if a line was selected, 1 if none was, 2 after an error.\n\n\
             Environment:\n  {variable} names a file of arguments, one a line, to read first.\n\n\
             {closing}"
        ))
        .disable_help_flag(true)
        .args([pattern, paths])
        .args(flags)
}

fn describe(flag: &Flag, persona: Persona) -> impl Iterator<Item = Arg> {
    let mut letters = flag.letters(persona);
    let arg = Arg::new(flag.long).long(flag.long).alias(flag.alias);
    let arg = arg.short(letters.next()).visible_short_aliases(letters);
    let arg = match flag.effect {
        Effect::Value(name, _) => {
            let arg = arg.value_name(name).action(ArgAction::Append);
            match (flag.choices, name) {
                (Some(choices), _) => arg
                    .value_parser(PossibleValuesParser::new(choices()))
                    .hide_possible_values(true),
                (None, "FILE") => arg.value_hint(ValueHint::FilePath),
                (None, "PROGRAM") => arg.value_hint(ValueHint::CommandName),
                (None, _) => arg.value_hint(ValueHint::Other),
            }
        }
        _ => arg.action(ArgAction::SetTrue),
    };
    let opposite = flag.opposite().map(|name| {
        let help = format!("Undo --{}", flag.long);
        Arg::new(name).long(name).action(ArgAction::SetTrue).help(help)
    });
    [arg.help(flag.help)].into_iter().chain(opposite)
}
