//! The flags of `nerode grep`: arguments go in, [`Options`] come out.
//!
//! One table says how each flag is spelled, what it means and what it sets. The parser, the
//! help, the completions and the manual page all read that table. Flags take effect from left to
//! right, so that one typed after an alias overrides it.

mod config;
mod files;
mod help;
mod output;
mod parse;
mod patterns;
mod value;

pub use self::help::command;
pub use self::parse::parse;
use self::value::{Invalid, Value};
use super::options::Options;
use crate::persona::Persona;

/// The table, under the headings of the help.
const SECTIONS: [(&str, &[Flag]); 6] = [
    ("Patterns", patterns::PATTERNS),
    ("Files", files::CHOOSING),
    ("Reading", files::READING),
    ("Output", output::LINES),
    ("Summaries", output::SUMMARIES),
    ("Other", output::OTHER),
];

struct Flag {
    long: &'static str,
    /// The short name for both personas, and those that only GNU grep and only ripgrep have.
    short: Option<char>,
    gnu: Option<char>,
    ripgrep: Option<char>,
    alias: Option<&'static str>,
    help: &'static str,
    effect: Effect,
    /// The values that a shell offers.
    choices: Option<fn() -> Vec<&'static str>>,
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
        Flag {
            long,
            short: None,
            gnu: None,
            ripgrep: None,
            alias: None,
            help: "",
            effect,
            choices: None,
        }
    }

    const fn short(self, letter: char) -> Flag {
        Flag { short: Some(letter), ..self }
    }

    const fn gnu(self, letter: char) -> Flag {
        Flag { gnu: Some(letter), ..self }
    }

    const fn ripgrep(self, letter: char) -> Flag {
        Flag { ripgrep: Some(letter), ..self }
    }

    const fn choices(self, names: fn() -> Vec<&'static str>) -> Flag {
        Flag { choices: Some(names), ..self }
    }

    const fn alias(self, name: &'static str) -> Flag {
        Flag { alias: Some(name), ..self }
    }

    const fn help(self, help: &'static str) -> Flag {
        Flag { help, ..self }
    }

    fn letters(&self, persona: Persona) -> impl Iterator<Item = char> {
        let own = match persona {
            Persona::Nerode => self.gnu,
            Persona::Ripgrep => self.ripgrep,
        };
        self.short.into_iter().chain(own)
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

/// The names in a table of values.
fn names<T>(choices: &[(&'static str, T)]) -> Vec<&'static str> {
    choices.iter().map(|&(name, _)| name).collect()
}
