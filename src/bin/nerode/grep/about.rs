//! What grep says about itself: its help, its version, its manual page and its completions.

use std::io::Write;

use clap::Command;

use super::flags::command;
use super::options::{About, Generated};
use crate::manual;
use crate::outcome::{Outcome, Status};
use crate::persona::Persona;

const NERODE: &str = concat!("nerode ", env!("CARGO_PKG_VERSION"));

/// The releases whose behaviour is followed. Editors choose their flags by these numbers.
const RIPGREP: &str = "ripgrep 15.2.0";
const PCRE2: &str = "PCRE2 10.42";

pub fn tell(about: About, persona: Persona, out: &mut dyn Write) -> Outcome {
    let pcre2 = format!("{PCRE2} is available (its syntax, matched by {NERODE})");
    match (about, persona) {
        (About::Help, _) => command(persona).print_help()?,
        (About::Pcre2Version, _) => writeln!(out, "{pcre2}")?,
        (About::Version | About::BriefVersion, Persona::Nerode) => writeln!(out, "{NERODE}")?,
        (About::BriefVersion, Persona::Ripgrep) => writeln!(out, "{RIPGREP} ({NERODE})")?,
        (About::Version, Persona::Ripgrep) => {
            writeln!(out, "{RIPGREP} ({NERODE})\n\nfeatures:+pcre2\n\n{pcre2}")?;
        }
    }
    Ok(Status::Yes)
}

/// `--generate`. `root` is the whole command line, of which grep may be a subcommand.
pub fn generate(what: Generated, root: Command, out: &mut dyn Write) -> Outcome {
    match what {
        Generated::Manual => manual::write_page(root, Some("grep"), out)?,
        Generated::Completions(shell) => manual::write_script(root, shell, out)?,
    }
    Ok(Status::Yes)
}
