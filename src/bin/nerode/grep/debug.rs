//! `--debug`: what grep and its walker of folders log goes in, and comes out on standard error.

use std::fmt::Display;
use std::path::Path;

use log::{LevelFilter, Log, Metadata, Record};

use crate::outcome::warn;

struct StandardError;

impl Log for StandardError {
    /// The walker says which rule skips a path. How its globs are compiled is of no use to anyone.
    fn enabled(&self, metadata: &Metadata) -> bool {
        !metadata.target().starts_with("globset")
    }

    fn log(&self, record: &Record) {
        if self.enabled(record.metadata()) {
            warn(format_args!("DEBUG|{}", record.args()));
        }
    }

    fn flush(&self) {}
}

pub fn start() {
    if log::set_logger(&StandardError).is_ok() {
        log::set_max_level(LevelFilter::Debug);
    }
}

pub fn is_on() -> bool {
    log::max_level() >= LevelFilter::Debug
}

/// Says how much the searches have read, in the builds that count it.
pub fn tell_work() {
    if cfg!(debug_assertions) {
        log::debug!("symbols read: {}", nerode::internals::symbols_read_by_all());
    }
}

/// Says why `path` is not searched, in the form that the walker has for its own rules.
pub fn skipped(path: &Path, reason: impl Display) {
    log::debug!("ignoring {}: {reason}", path.display());
}
