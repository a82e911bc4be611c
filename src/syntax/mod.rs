//! Pattern text in, [`Syntax`] out: one [`Expr`] for each pattern, over shared [`Sets`].
//!
//! Flags are gone by then: case folding, `.` and named classes have all become sets.

pub mod ast;
pub mod boolean;
mod bytes;
mod dialect;
mod direct;
mod error;
mod expr;
mod extended;
mod facts;
mod first_loop;
mod fold;
mod groups;
mod import;
mod literals;
mod look;
mod lower;
mod narrow;
mod options;
pub mod ranges;
mod sets;
mod standard;
mod surrogates;
#[cfg(feature = "automata")]
pub mod textbook;

use ast::Ast;
pub use dialect::Dialect;
pub use error::{Error, ErrorKind};
pub use expr::{Assertion, EmptyTurn, Expr, Graph, GraphState, Group, Repeat, Side};
pub use facts::Facts;
pub use groups::Groups;
pub use look::{Look, Neighbour};
pub use options::{Modes, Options};
use sets::SetsMut;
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
        let mut room = lower::MAX_ADDED_NODES;
        Self::parse_with(patterns, options, |syntax, text| {
            syntax.read_within(text, options, &mut room)
        })
    }

    /// The same, given that `options` choose the standard syntax. It links no other reader.
    pub fn parse_standard(patterns: &[impl AsRef<str>], options: &Options) -> Result<Self, Error> {
        debug_assert!(options.dialect == Dialect::Rust && !options.look_around);
        Self::parse_with(patterns, options, |syntax, text| {
            standard::read(text, options, &mut syntax.sets, &mut syntax.groups)
        })
    }

    /// Has `read` read each of `patterns` that is more than plain strings.
    fn parse_with(
        patterns: &[impl AsRef<str>],
        options: &Options,
        mut read: impl FnMut(&mut Self, &str) -> Result<Expr, Error>,
    ) -> Result<Self, Error> {
        let mut syntax = Self::new(options);
        let mut plain = literals::Reader::default();
        for (index, pattern) in patterns.iter().enumerate() {
            let pattern = pattern.as_ref();
            let expr = match plain.read(pattern, options, &mut syntax.sets) {
                Some(expr) => expr,
                None => read(&mut syntax, pattern).map_err(|error| error.in_pattern(index))?,
            };
            syntax.patterns.push(expr);
        }
        Ok(syntax)
    }

    /// Reads one more expression over the same sets, without adding it to the patterns.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn read(&mut self, pattern: &str, options: &Options) -> Result<Expr, Error> {
        self.read_within(pattern, options, &mut { lower::MAX_ADDED_NODES })
    }

    /// The tree of one more pattern over the same sets, in any dialect.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn read_tree(&mut self, pattern: &str, options: &Options) -> Result<Ast, Error> {
        match options.dialect {
            Dialect::Rust => extended::parse(pattern, options, &mut self.sets),
            _ => dialect::parse(pattern, options, &mut self.sets),
        }
    }

    /// The expression for `tree`, which [`Self::read_tree`] made of `pattern`.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn lower(&mut self, tree: Ast, pattern: &str) -> Result<Expr, Error> {
        self.lower_within(tree, pattern, &mut { lower::MAX_ADDED_NODES })
    }

    /// `room` is the number of nodes that rewriting may still add.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn read_within(
        &mut self,
        pattern: &str,
        options: &Options,
        room: &mut usize,
    ) -> Result<Expr, Error> {
        let is_extended = || options.look_around && extended::is_needed(pattern, options);
        if options.dialect == Dialect::Rust && !options.keep_branches && !is_extended() {
            return standard::read(pattern, options, &mut self.sets, &mut self.groups);
        }
        let tree = self.read_tree(pattern, options)?;
        self.lower_within(tree, pattern, room)
    }

    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn lower_within(&mut self, tree: Ast, pattern: &str, room: &mut usize) -> Result<Expr, Error> {
        let expr = lower::lower(&tree, pattern, &mut self.sets, room)?;
        self.groups.overlay(tree.groups);
        Ok(expr)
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
