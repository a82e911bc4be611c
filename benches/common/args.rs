//! A benchmark's command line: what follows `--` in `cargo bench --bench NAME -- …`.

use std::fmt::Display;
use std::str::FromStr;
use std::time::Duration;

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

    /// A time given in seconds.
    pub fn seconds(&mut self, name: &str, default: f64) -> Duration {
        let time = Duration::try_from_secs_f64(self.value(name).unwrap_or(default)).ok();
        time.filter(|time| !time.is_zero())
            .unwrap_or_else(|| fail(format!("{name} must be above 0")))
    }

    /// Those of `choices` whose names are among the arguments, or all of them if none is.
    pub fn choose<T>(
        &mut self,
        choices: impl IntoIterator<Item = T>,
        name: fn(&T) -> &str,
    ) -> Vec<T> {
        let (chosen, others): (Vec<T>, _) = choices.into_iter().partition(|c| self.flag(name(c)));
        if chosen.is_empty() { others } else { chosen }
    }

    /// Stops the run if an argument has not been taken.
    pub fn finish(self) {
        if let Some(unknown) = self.rest.first() {
            fail(format!("unknown argument {unknown}\n\n{}", self.usage));
        }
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
