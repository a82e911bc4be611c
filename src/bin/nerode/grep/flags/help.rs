//! The table of flags as a clap command, from which the help, the completions and the manual page
//! are made. It describes the command line and never parses one.

use clap::{Arg, ArgAction, Command, ValueHint};

use super::{Effect, Flag, SECTIONS};

const USAGE: &str = "\
nerode grep [OPTIONS] PATTERN [PATH]...
       nerode grep [OPTIONS] -e PATTERN... [PATH]...
       nerode grep [OPTIONS] -f FILE... [PATH]...
       nerode grep [OPTIONS] --files [PATH]...";

const CLOSING: &str = "\
Exit status:
  0 if a line was selected, 1 if none was, 2 after an error.

Differences from ripgrep:
  -r -R -E -h -L -s -I -z and -NUM mean what they do in GNU grep.
  -c prints 0 for a named file with no match.
  Named files are reported in the order given.

Examples:
  nerode grep -n TODO                         Search the current folder
  nerode grep -iw -t rust 'unsafe|unwrap'     Whole words in any case, in Rust files
  nerode grep ERROR --and db --not retry      Lines with two patterns and without a third
  nerode grep -o --replace '$1' 'id=(\\d+)'    Print one group of each match
  nerode grep -F -f names.txt big.csv         Search for many strings at once
  tail -f x.log | nerode grep -2 panic        Follow a log, with two lines of context";

pub fn command() -> Command {
    let pattern = Arg::new("PATTERN").help("A regular expression, unless -e or -f gives one");
    let paths = Arg::new("PATH")
        .action(ArgAction::Append)
        .value_hint(ValueHint::AnyPath)
        .help("Files or folders; - is standard input [default: a piped input, or else .]");
    let flags = SECTIONS.iter().flat_map(|&(heading, flags)| {
        flags.iter().flat_map(describe).map(move |arg| arg.help_heading(heading))
    });
    Command::new("grep")
        .about("Print the lines that match a pattern, as ripgrep does")
        .override_usage(USAGE)
        .after_help(CLOSING)
        .disable_help_flag(true)
        .args([pattern, paths])
        .args(flags)
}

fn describe(flag: &Flag) -> impl Iterator<Item = Arg> {
    let arg = Arg::new(flag.long).long(flag.long).short(flag.short).alias(flag.alias);
    let arg = match flag.effect {
        Effect::Value(name, _) => {
            let hint = if name == "FILE" { ValueHint::FilePath } else { ValueHint::Other };
            arg.value_name(name).value_hint(hint).action(ArgAction::Append)
        }
        _ => arg.action(ArgAction::Count),
    };
    let opposite = flag.opposite().map(|name| {
        let help = format!("Undo --{}", flag.long);
        Arg::new(name).long(name).action(ArgAction::Count).help(help)
    });
    [arg.help(flag.help)].into_iter().chain(opposite)
}
