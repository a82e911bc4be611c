//! The one place where a pattern's notation is chosen: text and options in, [`Syntax`] out.

use crate::boolean::{self, Error};
use crate::dfa::Budget;
use crate::meter::{Countdown, Meter};
use crate::syntax::{self, Dialect, ErrorKind, Options, Range, Syntax};

/// Reads patterns as `options` says. A search for them must heed [`Options::longest`].
///
/// The rest is for boolean patterns: `~` is taken among the strings of `universe`, or of all
/// characters, and the automata of the operators may cost `budget`.
pub fn parse(
    patterns: &[impl AsRef<str>],
    options: &Options,
    universe: Option<&[Range]>,
    budget: Budget,
) -> Result<Syntax, Error> {
    read(patterns, options, universe, &mut Countdown::new(budget, || false))
}

/// As [`parse`], with the work of the operators counted on `meter`.
pub(crate) fn read(
    patterns: &[impl AsRef<str>],
    options: &Options,
    universe: Option<&[Range]>,
    meter: &mut impl Meter,
) -> Result<Syntax, Error> {
    match (options.boolean, options.dialect) {
        (false, _) => Ok(Syntax::parse(patterns, options)?),
        (true, Dialect::Rust) => boolean::read(patterns, options, universe, meter),
        (true, dialect) => {
            let pattern = patterns.first().map_or("", AsRef::as_ref);
            let cause = format!("`&` and `~` extend the standard syntax, not that of {dialect}");
            Err(syntax::Error::new(pattern, 0..0, cause).of_kind(ErrorKind::Unsupported).into())
        }
    }
}
