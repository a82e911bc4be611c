//! A benchmark's command line: what follows `--` in `cargo bench --bench NAME -- …`.

use std::fmt::Display;
use std::str::FromStr;

/// The arguments that have not been taken yet.
pub struct Args {
    rest: Vec<String>,
    usage: &'static str,
    /// False under `cargo test`, which only wants to know that the benchmark still works.
    pub timed: bool,
}

impl Args {
    pub fn new(usage: &'static str) -> Args {
        let mut args = Args { rest: std::env::args().skip(1).collect(), usage, timed: false };
        if args.flag("--help") {
            println!("{usage}");
            std::process::exit(0);
        }
        args.timed = args.flag("--bench");
        args
    }

    pub fn flag(&mut self, name: &str) -> bool {
        self.rest.extract_if(.., |arg| arg == name).count() > 0
    }

    pub fn value<T: FromStr<Err: Display>>(&mut self, name: &str) -> Option<T> {
        let at = self.rest.iter().position(|arg| arg == name)?;
        self.rest.remove(at);
        if at == self.rest.len() {
            fail(format!("{name} needs a value\n\n{}", self.usage));
        }
        let value = self.rest.remove(at);
        Some(value.parse().unwrap_or_else(|error| fail(format!("{name} {value}: {error}"))))
    }

    /// Takes what is left as filters.
    pub fn filter(self) -> Filter {
        if let Some(unknown) = self.rest.iter().find(|arg| arg.starts_with("--")) {
            fail(format!("unknown option {unknown}\n\n{}", self.usage));
        }
        Filter(self.rest)
    }
}

/// Parts of the names to run. With none, everything runs.
pub struct Filter(Vec<String>);

impl Filter {
    pub fn allows(&self, name: &str) -> bool {
        self.0.is_empty() || self.0.iter().any(|part| name.contains(part))
    }
}

pub fn fail(message: impl Display) -> ! {
    eprintln!("error: {message}");
    std::process::exit(2)
}
