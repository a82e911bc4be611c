//! The name that the binary was started by goes in, and the program that it acts as comes out.

use std::path::Path;
use std::sync::LazyLock;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Persona {
    #[default]
    Nerode,
    /// Through a link or a copy named `rg`, the binary is `nerode grep` with ripgrep's habits.
    Ripgrep,
}

impl Persona {
    /// The persona of this process.
    pub fn current() -> Persona {
        static CURRENT: LazyLock<Persona> = LazyLock::new(|| {
            let started_as = std::env::args_os().next().unwrap_or_default();
            // Windows adds `.exe`, and some file systems find `rg` for `RG`.
            match Path::new(&started_as).file_stem() {
                Some(name) if name.eq_ignore_ascii_case("rg") => Persona::Ripgrep,
                _ => Persona::Nerode,
            }
        });
        *CURRENT
    }

    /// The name that starts each message.
    pub fn name(self) -> &'static str {
        match self {
            Persona::Nerode => "nerode",
            Persona::Ripgrep => "rg",
        }
    }

    /// What a user types to search.
    pub fn grep(self) -> &'static str {
        match self {
            Persona::Nerode => "nerode grep",
            Persona::Ripgrep => "rg",
        }
    }
}
