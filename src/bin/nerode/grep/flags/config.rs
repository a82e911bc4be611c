//! The configuration file goes in, and the arguments that stand before those typed come out.
//!
//! Each line is one argument, without the spaces around it. Empty lines and lines that start with
//! `#` are skipped.

use std::ffi::OsString;
use std::path::PathBuf;

use crate::grep::list_file::ListFile;
use crate::outcome::{Failure, warn};
use crate::persona::Persona;

pub struct Config {
    pub path: PathBuf,
    pub arguments: Vec<OsString>,
}

/// The variable that names the file. Each persona has its own, as some short flags differ.
pub fn variable(persona: Persona) -> &'static str {
    match persona {
        Persona::Nerode => "NERODE_CONFIG_PATH",
        Persona::Ripgrep => "RIPGREP_CONFIG_PATH",
    }
}

impl Config {
    /// The file that the environment names. One that cannot be read is no reason not to search.
    pub fn load(persona: Persona, silent: bool) -> Option<Config> {
        let variable = variable(persona);
        let path = PathBuf::from(std::env::var_os(variable).filter(|path| !path.is_empty())?);
        match ListFile::read(&path) {
            Ok(file) => {
                let lines = file.lines().map(str::trim);
                let arguments = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
                Some(Config { arguments: arguments.map(OsString::from).collect(), path })
            }
            Err(Failure::Message(cause)) if !silent => {
                warn(format_args!("{variable} is not read: {cause}"));
                None
            }
            Err(_) => None,
        }
    }
}
