//! A pattern in, its searchers out, and one search at a time with them.

use std::sync::OnceLock;

use nerode::internals::{EmptyTurn, Expr, Input, Look, Repeat, Slot, Span};
use nerode::internals::{SearchOptions, Searcher, Syntax, SyntaxOptions};
use pyo3::prelude::*;

use super::firsts::Firsts;
use super::last_index::{LastIndex, Unordered};
use super::literal::Literal;
use crate::errors;
use crate::text::{LONG, Prepared, Subject, Text};

/// `re` has no limit, so this is ample: it admits a list of 100,000 words, or `\w{1000000}`.
const SIZE_LIMIT: usize = 64 << 20;

/// A search of a long text keeps the GIL if it can be seen to end within this many bytes.
const NEAR: usize = LONG / 4;

pub fn search_options() -> SearchOptions {
    SearchOptions { size_limit: SIZE_LIMIT, ..SearchOptions::default() }
}

/// What one search looks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Search,
    Match,
    FullMatch,
    /// As `Match`, but it may not be empty. Python looks for this after an empty match.
    Advance,
}

pub struct Engine {
    searcher: Searcher,
    /// For [`Mode::FullMatch`] and [`Mode::Advance`].
    variants: [OnceLock<Box<Searcher>>; 2],
    /// If there is one, it takes the place of the searchers.
    pub literal: Option<Literal>,
    pub firsts: Firsts,
    pub may_be_empty: bool,
    /// The slots of a match: two for each group, with group 0 and the hidden ones.
    pub width: usize,
    pub last_index: LastIndex,
    /// The pattern's own groups, without group 0.
    pub groups: usize,
}

impl Engine {
    /// Compiles `pattern`. It also gives `options` with the flags that the pattern sets itself.
    pub fn new(pattern: &str, options: &SyntaxOptions) -> PyResult<(Self, SyntaxOptions)> {
        let mut syntax = Syntax::new(options);
        let tree = syntax.read_tree(pattern, options).map_err(errors::syntax)?;
        let (options, last_index) = (tree.options, LastIndex::new(&tree.root));
        let expr = syntax.lower(tree, pattern).map_err(errors::syntax)?;
        let mut last_index = last_index.map_err(|Unordered| {
            errors::not_linear("a loop with several groups, one in a look-around, is not supported")
        })?;
        let (groups, may_be_empty) = (syntax.groups.count() - 1, expr.can_be_empty());
        syntax.patterns.push(expr);
        last_index.instrument(&mut syntax);

        let (firsts, width) = (Firsts::new(&syntax), 2 * syntax.groups.count());
        let literal = Literal::new(&syntax);
        let searcher = Searcher::new(syntax, &search_options()).map_err(errors::not_linear)?;
        let variants = Default::default();
        let engine =
            Self { searcher, variants, literal, firsts, may_be_empty, width, last_index, groups };
        Ok((engine, options))
    }

    /// The name and the number of each named group.
    pub fn names(&self) -> impl Iterator<Item = (&str, usize)> {
        self.searcher.syntax().groups.named()
    }

    /// As [`Prepared::prepare`], unless the pattern needs none of that.
    #[inline(always)]
    pub fn prepare(&self, prepared: &mut Prepared, subject: &Subject<'_, '_>) -> PyResult<()> {
        if self.literal.is_some() { Ok(()) } else { prepared.prepare(subject) }
    }

    /// The searcher for `mode`, and its input.
    #[inline(always)]
    pub fn task<'t>(&self, mode: Mode, text: &Text<'t>) -> (&Searcher, Input<'t>) {
        let searcher = match mode {
            Mode::Search | Mode::Match => &self.searcher,
            Mode::FullMatch => &**self.variants[0].get_or_init(|| self.variant(to_the_end)),
            Mode::Advance => &**self.variants[1].get_or_init(|| self.variant(not_empty)),
        };
        let input = searcher.input(text.bytes, text.start.bytes);
        (searcher, Input { anchored: mode != Mode::Search, ..input })
    }

    #[cold]
    fn variant(&self, rewrite: fn(Expr) -> Expr) -> Box<Searcher> {
        let mut syntax = self.searcher.syntax().clone();
        syntax.patterns = syntax.patterns.into_iter().map(rewrite).collect();
        let options = SearchOptions { size_limit: usize::MAX, ..search_options() };
        Box::new(
            Searcher::new(syntax, &options).expect("it is at most twice the size of the pattern"),
        )
    }

    /// Looks for one match, and fills `slots` with its groups, in characters.
    #[inline(always)]
    pub fn find(&self, py: Python<'_>, mode: Mode, text: &Text<'_>, slots: &mut [Slot]) -> bool {
        if let Some(literal) = &self.literal {
            return find_literal(py, literal, mode, text)
                .map(|span| text.set(slots, span))
                .is_some();
        }
        let (searcher, input) = self.task(mode, text);
        let is_found = match input.end - input.start < LONG {
            true => searcher.captures(input, slots),
            false => find_in_long(py, searcher, input, slots),
        };
        if is_found {
            text.count_chars(slots, &mut { text.start });
        }
        is_found
    }
}

#[inline(always)]
fn find_literal(py: Python<'_>, literal: &Literal, mode: Mode, text: &Text<'_>) -> Option<Span> {
    let Text { bytes, shift, start, .. } = *text;
    let within = |end: usize| literal.find(&bytes[..end], shift, start.bytes);
    match mode {
        Mode::Search if bytes.len() - start.bytes < LONG => within(bytes.len()),
        Mode::Search => within(start.bytes + NEAR).or_else(|| py.detach(|| within(bytes.len()))),
        Mode::Match | Mode::Advance => literal.at(bytes, shift, start.bytes),
        Mode::FullMatch => literal.at(bytes, shift, start.bytes).filter(|at| at.end == bytes.len()),
    }
}

/// A loop of short searches in a long text must not give up the GIL each time.
#[inline(never)]
fn find_in_long(py: Python<'_>, searcher: &Searcher, input: Input<'_>, slots: &mut [Slot]) -> bool {
    let mut end = input.start + NEAR;
    while searcher.syntax().utf8 && input.text[end] & 0xC0 == 0x80 {
        end += 1;
    }
    let near = Input { end, ..input };
    let start =
        if input.anchored { Some(input.start) } else { searcher.find(near).map(|m| m.start) };
    match start.is_some_and(|start| searcher.is_decided_within(Input { start, ..near })) {
        true => searcher.captures(input, slots),
        false => py.detach(|| searcher.captures(input, slots)),
    }
}

fn to_the_end(expr: Expr) -> Expr {
    Expr::concat([expr.items(), &[Expr::Look(Look::End)]].concat())
}

/// The optional turn fails if it is empty, and skipping it leaves an empty match that comes last.
fn not_empty(inner: Expr) -> Expr {
    let empty_turn = EmptyTurn::Fails;
    Expr::Repeat(Box::new(Repeat { inner, min: 0, max: Some(1), greedy: true, empty_turn }))
}
