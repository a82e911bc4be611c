//! The flags of `nerode grep`: arguments go in, [`Options`] come out.
//!
//! One table says how each flag is spelled, what it means and what it sets. The parser here, the
//! help, the completions and the manual page all read that table. Flags take effect from left to
//! right, so that one typed after an alias overrides it.

mod files;
mod help;
mod output;
mod patterns;
mod value;

use std::ffi::OsString;

use lexopt::Arg;

pub use self::help::command;
use self::value::{Invalid, Value};
use super::options::Options;
use crate::outcome::Failure;

/// The table, under the headings of the help.
const SECTIONS: [(&str, &[Flag]); 6] = [
    ("Patterns", patterns::PATTERNS),
    ("Files", files::CHOOSING),
    ("Reading", files::READING),
    ("Output", output::LINES),
    ("Summaries", output::SUMMARIES),
    ("Other", output::OTHER),
];

/// How alike two names must be, from 0 to 1, for one to be offered as a correction of the other.
const ALIKE: f64 = 0.85;

struct Flag {
    long: &'static str,
    short: Option<char>,
    alias: Option<&'static str>,
    help: &'static str,
    effect: Effect,
}

enum Effect {
    Switch(fn(&mut Options)),
    /// A switch, and the long name that undoes it.
    Toggle(&'static str, fn(&mut Options, bool)),
    /// A flag that takes a value, and what the help calls that value.
    Value(&'static str, Setter),
}

type Setter = fn(&mut Options, Value) -> Result<(), Invalid>;

const fn switch(long: &'static str, set: fn(&mut Options)) -> Flag {
    Flag::new(long, Effect::Switch(set))
}

const fn toggle(long: &'static str, opposite: &'static str, set: fn(&mut Options, bool)) -> Flag {
    Flag::new(long, Effect::Toggle(opposite, set))
}

const fn value(long: &'static str, name: &'static str, set: Setter) -> Flag {
    Flag::new(long, Effect::Value(name, set))
}

impl Flag {
    const fn new(long: &'static str, effect: Effect) -> Flag {
        Flag { long, short: None, alias: None, help: "", effect }
    }

    const fn short(self, letter: char) -> Flag {
        Flag { short: Some(letter), ..self }
    }

    const fn alias(self, name: &'static str) -> Flag {
        Flag { alias: Some(name), ..self }
    }

    const fn help(self, help: &'static str) -> Flag {
        Flag { help, ..self }
    }

    fn opposite(&self) -> Option<&'static str> {
        match self.effect {
            Effect::Toggle(opposite, _) => Some(opposite),
            _ => None,
        }
    }

    fn names(&self) -> impl Iterator<Item = &'static str> {
        [Some(self.long), self.alias, self.opposite()].into_iter().flatten()
    }
}

fn all() -> impl Iterator<Item = &'static Flag> {
    SECTIONS.iter().flat_map(|(_, flags)| *flags)
}

/// Reads the arguments that follow `nerode grep`.
pub fn parse(arguments: impl IntoIterator<Item = OsString>) -> Result<Options, Failure> {
    let mut options = Options::default();
    let mut parser = lexopt::Parser::from_args(arguments);
    // The digits of a `-NUM` so far. They come one at a time, like the letters of `-in`.
    let mut digits = String::new();
    loop {
        let between_arguments = parser.try_raw_args().is_some();
        let Some(argument) = parser.next().map_err(Failure::new)? else { return Ok(options) };
        if between_arguments || !matches!(argument, Arg::Short('0'..='9')) {
            digits.clear();
        }
        let (flag, on) = match argument {
            Arg::Value(operand) => {
                options.operands.push(operand);
                continue;
            }
            Arg::Short(digit @ '0'..='9') if digit != '0' || !digits.is_empty() => {
                digits.push(digit);
                let lines = Value::from(OsString::from(&digits)).number();
                options.output.context.limited().both =
                    lines.map_err(|cause| Failure::new(format_args!("-{digits}: {cause}")))?;
                continue;
            }
            Arg::Short(letter) => (by_letter(letter)?, true),
            Arg::Long(name) => by_name(name).map(|flag| (flag, flag.opposite() != Some(name)))?,
        };
        match flag.effect {
            Effect::Switch(set) => set(&mut options),
            Effect::Toggle(_, set) => set(&mut options, on),
            Effect::Value(_, set) => {
                let value = parser.value().map_err(Failure::new)?;
                set(&mut options, value.into())
                    .map_err(|cause| Failure::new(format_args!("--{}: {cause}", flag.long)))?;
            }
        }
    }
}

fn by_letter(letter: char) -> Result<&'static Flag, Failure> {
    all().find(|flag| flag.short == Some(letter)).ok_or_else(|| {
        Failure::new(format_args!(
            "there is no flag -{letter}; put -e before a pattern that starts with a dash"
        ))
    })
}

fn by_name(name: &str) -> Result<&'static Flag, Failure> {
    all().find(|flag| flag.names().any(|known| known == name)).ok_or_else(|| {
        let scored = all().flat_map(Flag::names).map(|known| (strsim::jaro(name, known), known));
        let hint = match scored.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((score, known)) if score >= ALIKE => format!("did you mean --{known}?"),
            _ => "`nerode grep --help` lists them".to_owned(),
        };
        Failure::new(format_args!("there is no flag --{name}; {hint}"))
    })
}
