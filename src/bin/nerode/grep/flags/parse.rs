//! Arguments go in, and are applied to [`Options`] from left to right, by the table of flags.

use std::ffi::OsString;

use lexopt::Arg;

use super::config::Config;
use super::value::Value;
use super::{Effect, Flag, all};
use crate::grep::debug;
use crate::grep::options::{About, Options};
use crate::outcome::Failure;
use crate::persona::Persona;

/// How alike two names must be, from 0 to 1, for one to be offered as a correction of the other.
const ALIKE: f64 = 0.85;

/// Reads the configuration file's arguments, and then the `typed` ones.
pub fn parse(typed: Vec<OsString>, persona: Persona) -> Result<Options, Failure> {
    let mut options = apply(&typed, persona).map_err(Failure::Message)?;
    let wants_config = !options.no_config && options.about.is_none();
    let config = wants_config.then(|| Config::load(persona, options.no_messages)).flatten();
    if let Some(Config { path, arguments }) = &config {
        // What was typed has no mistake, so any is the file's.
        options = apply(&[&arguments[..], &typed].concat(), persona)
            .map_err(|cause| Failure::file(path, cause))?;
    }
    if options.debug {
        debug::start();
    }
    if let Some(Config { path, arguments }) = config {
        log::debug!("arguments from {}: {arguments:?}", path.display());
    }
    Ok(options)
}

fn apply(arguments: &[OsString], persona: Persona) -> Result<Options, String> {
    let mut options = Options { persona, ..Options::default() };
    let mut parser = lexopt::Parser::from_args(arguments);
    // The digits of a `-NUM` so far. They come one at a time, like the letters of `-in`.
    let mut digits = String::new();
    loop {
        let between_arguments = parser.try_raw_args().is_some();
        let argument = parser.next().map_err(|error| error.to_string())?;
        let Some(argument) = argument else { return Ok(options) };
        if between_arguments || !matches!(argument, Arg::Short('0'..='9')) {
            digits.clear();
        }
        let (flag, on) = match argument {
            Arg::Value(operand) => {
                options.operands.push(operand);
                continue;
            }
            Arg::Short(digit @ '0'..='9')
                if persona == Persona::Nerode && (digit != '0' || !digits.is_empty()) =>
            {
                digits.push(digit);
                let lines = Value::from(OsString::from(&digits)).number();
                options.output.context.limited().both =
                    lines.map_err(|cause| format!("-{digits}: {cause}"))?;
                continue;
            }
            Arg::Short('V') => {
                options.about = Some(About::BriefVersion);
                continue;
            }
            Arg::Short(letter) => (by_letter(letter, persona)?, true),
            Arg::Long(name) => {
                by_name(name, persona).map(|flag| (flag, flag.opposite() != Some(name)))?
            }
        };
        match flag.effect {
            Effect::Switch(set) => set(&mut options),
            Effect::Toggle(_, set) => set(&mut options, on),
            Effect::Value(_, set) => {
                let value = parser.value().map_err(|error| error.to_string())?;
                set(&mut options, value.into()).map_err(|cause| match persona {
                    Persona::Nerode => format!("--{}: {cause}", flag.long),
                    Persona::Ripgrep => format!("error parsing flag --{}: {cause}", flag.long),
                })?;
            }
        }
    }
}

fn by_letter(letter: char, persona: Persona) -> Result<&'static Flag, String> {
    all().find(|flag| flag.letters(persona).any(|known| known == letter)).ok_or_else(|| {
        format!("{} -{letter}; put -e before a pattern that starts with a dash", unknown(persona))
    })
}

fn by_name(name: &str, persona: Persona) -> Result<&'static Flag, String> {
    all().find(|flag| flag.names().any(|known| known == name)).ok_or_else(|| {
        let scored = all().flat_map(Flag::names).map(|known| (strsim::jaro(name, known), known));
        let hint = match scored.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((score, known)) if score >= ALIKE => format!("did you mean --{known}?"),
            _ => format!("`{} --help` lists them", persona.grep()),
        };
        format!("{} --{name}; {hint}", unknown(persona))
    })
}

fn unknown(persona: Persona) -> &'static str {
    match persona {
        Persona::Nerode => "there is no flag",
        Persona::Ripgrep => "unrecognized flag",
    }
}
