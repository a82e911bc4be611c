//! Errors that do not end the search: each goes to standard error, and sets the exit status.

use std::fmt::Display;
use std::sync::atomic::{AtomicBool, Ordering};

use super::options::Options;
use crate::outcome::warn;

pub struct Trouble {
    occurred: AtomicBool,
    silent: bool,
    silent_on_rules: bool,
}

impl Trouble {
    pub fn new(options: &Options) -> Trouble {
        let silent = options.no_messages;
        let silent_on_rules = silent || options.no_ignore_messages;
        Trouble { occurred: false.into(), silent, silent_on_rules }
    }

    /// Something could not be searched.
    pub fn report(&self, message: impl Display) {
        self.occurred.store(true, Ordering::Relaxed);
        if !self.silent {
            warn(message);
        }
    }

    /// An ignore file has a bad rule, which leaves the exit status alone.
    pub fn bad_rule(&self, message: impl Display) {
        if !self.silent_on_rules {
            warn(message);
        }
    }

    pub fn occurred(&self) -> bool {
        self.occurred.load(Ordering::Relaxed)
    }
}
