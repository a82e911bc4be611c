//! Pattern text in, [`Syntax`] out: one [`Expr`] for each pattern, over shared [`Sets`].
//!
//! Flags are gone by then: case folding, `.` and named classes have all become sets.

pub mod ast;
pub mod boolean;
mod bytes;
mod dialect;
mod error;
mod expr;
mod facts;
mod groups;
mod import;
mod literals;
mod look;
mod narrow;
mod options;
pub mod ranges;
mod sets;
mod standard;
mod surrogates;
#[cfg(feature = "automata")]
pub mod textbook;

pub use dialect::Dialect;
pub use error::{Error, ErrorKind};
pub use expr::{Assertion, EmptyTurn, Expr, Graph, GraphState, Group, Repeat, Side};
pub use facts::Facts;
pub use groups::Groups;
pub use look::{Look, Neighbour};
pub use options::{Modes, Options};
pub use sets::{MAX_CHAR, Range, SetId, Sets, Unit};
#[cfg(feature = "automata")]
pub use standard::to_hir;

/// The deepest expression that we accept, whatever `nest_limit` says. Several stages recurse over
/// expressions, and this depth keeps them within a 2 MiB stack even when unoptimised.
pub const MAX_NESTING: u32 = 1_000;

/// Parsed patterns.
#[derive(Clone, Debug)]
pub struct Syntax {
    /// One expression for each pattern, in order.
    pub patterns: Vec<Expr>,
    /// The sets that the expressions name.
    pub sets: Sets,
    /// The groups of the patterns.
    pub groups: Groups,
    /// The text will be valid UTF-8, and no match may split a character.
    pub utf8: bool,
    /// The byte at which `(?m:^)` and `(?m:$)` hold.
    pub line_terminator: u8,
}

impl Syntax {
    /// No patterns yet.
    pub fn new(options: &Options) -> Self {
        Self {
            patterns: Vec::new(),
            sets: Sets::default(),
            groups: Groups::default(),
            utf8: options.utf8,
            line_terminator: options.line_terminator,
        }
    }

    /// Reads patterns in the dialect of `options`.
    pub fn parse(patterns: &[impl AsRef<str>], options: &Options) -> Result<Self, Error> {
        let mut syntax = Self::new(options);
        let mut plain = literals::Reader::default();
        for (index, pattern) in patterns.iter().enumerate() {
            let pattern = pattern.as_ref();
            let expr = match plain.read(pattern, options, &mut syntax.sets) {
                Some(expr) => expr,
                None => syntax.read(pattern, options).map_err(|error| error.in_pattern(index))?,
            };
            syntax.patterns.push(expr);
        }
        Ok(syntax)
    }

    /// Reads one more expression over the same sets, without adding it to the patterns.
    pub fn read(&mut self, pattern: &str, options: &Options) -> Result<Expr, Error> {
        if options.dialect != Dialect::Rust {
            let cause = format!("{} patterns are not read yet", options.dialect);
            return Err(Error::new(pattern, 0..0, cause).of_kind(ErrorKind::Unsupported));
        }
        standard::read(pattern, options, &mut self.sets, &mut self.groups)
    }

    /// The groups of the patterns.
    pub fn groups(&self) -> &Groups {
        &self.groups
    }

    /// Every property of a neighbouring character that some assertion asks about.
    pub fn observed(&self) -> Neighbour {
        let mut observed = Neighbour::PLAIN;
        for pattern in &self.patterns {
            pattern.visit(&mut |expr| {
                if let Expr::Look(look) = expr {
                    observed = observed | look.observes();
                }
            });
        }
        observed
    }
}
