//! Pattern text and grep's flags in, [`Syntax`] out, or the reason why no line could match it.

use std::borrow::Cow;

use super::spelling::{is_lower_case, spelled};
use super::{Case, DEFAULT_SIZE_LIMIT, Error, Options, Purpose, Terminator};
use crate::search::TooBig;
use crate::syntax::{self, Dialect, Expr, Groups, SetId, Syntax};
use crate::{boolean, notation};

pub(super) fn read(texts: &[&str], options: &Options, purpose: Purpose) -> Result<Syntax, Error> {
    let patterns: Vec<Cow<str>> = texts.iter().map(|text| as_pattern(text, options)).collect();
    let flags =
        syntax::Options { case_insensitive: ignores_case(texts, options), ..flags(options) };
    let parse = |patterns: &[Cow<str>]| parse(patterns, &flags, options);
    let mut syntax = parse(&patterns)?;
    // In the other dialects' own greps, a pattern that no line can match is no mistake.
    let is_standard = options.syntax.dialect == Dialect::Rust;
    if is_standard && !options.multi_line {
        refuse(&syntax, &patterns, options.terminator.bytes()).map_err(Error::Terminator)?;
    }
    // A file of plain strings may hold NUL bytes of its own, and ripgrep takes those.
    let are_strings = || !flags.case_insensitive && texts.iter().all(|t| is_string(t, options));
    if is_standard && options.refuse_nul && options.terminator != Terminator::Nul && !are_strings()
    {
        refuse(&syntax, &patterns, b"\0").map_err(Error::Nul)?;
    }
    if purpose == Purpose::Groups && patterns.len() > 1 && syntax.groups.count() > 1 {
        syntax.groups = Groups::default();
        for (expr, pattern) in syntax.patterns.iter_mut().zip(patterns.chunks(1)) {
            number_on(expr, parse(pattern)?.groups(), &mut syntax.groups);
        }
        syntax.groups.finish(None);
    }
    Ok(syntax)
}

/// The parser's options, but for what smart case adds.
pub(super) fn flags(options: &Options) -> syntax::Options {
    let given = options.syntax;
    // A plain string is escaped for the standard syntax, and only its case is left to choose.
    let base = if options.fixed_strings { syntax::Options::default() } else { given };
    syntax::Options {
        case_insensitive: given.case_insensitive || options.case == Case::Insensitive,
        multi_line: true,
        per_line: !options.multi_line,
        dot_matches_new_line: base.dot_matches_new_line || (options.multi_line && options.dot_all),
        crlf: base.crlf || options.terminator == Terminator::Crlf,
        unicode: !options.ascii,
        utf8: false,
        ..base
    }
}

/// Whether the pattern `text` stands for itself.
pub(super) fn is_string(text: &str, options: &Options) -> bool {
    let syntax::Options { dialect, boolean, ignore_whitespace, .. } = options.syntax;
    let is_special = |byte| match byte {
        b'\\' | b'.' | b'+' | b'*' | b'?' | b'|' | b'^' | b'$' => true,
        b'(' | b')' | b'[' | b']' | b'{' | b'}' => true,
        b'&' | b'~' => boolean,
        b'/' => dialect == Dialect::JavaScript,
        _ => false,
    };
    options.fixed_strings || !(ignore_whitespace || text.bytes().any(is_special))
}

/// Whether the letters of the patterns `texts` match in either case.
pub(super) fn ignores_case(texts: &[&str], options: &Options) -> bool {
    let (dialect, is_string) = (options.syntax.dialect, |text: &str| is_string(text, options));
    flags(options).case_insensitive
        || (options.case == Case::Smart && is_lower_case(texts, dialect, &is_string))
}

fn as_pattern<'t>(text: &'t str, options: &Options) -> Cow<'t, str> {
    if options.fixed_strings && text.contains(regex_syntax::is_meta_character) {
        regex_syntax::escape(text).into()
    } else {
        text.into()
    }
}

fn parse(
    patterns: &[Cow<str>],
    flags: &syntax::Options,
    options: &Options,
) -> Result<Syntax, Error> {
    let limit = options.size_limit.unwrap_or(DEFAULT_SIZE_LIMIT);
    notation::parse(patterns, flags, None, boolean::budget(limit)).map_err(|error| match error {
        boolean::Error::Syntax(error) => Error::Syntax(error),
        boolean::Error::OverBudget => Error::TooBig(TooBig { limit }),
    })
}

/// Numbers the `own` groups of `expr` on from `all`, and adds them to it.
fn number_on(expr: &mut Expr, own: &Groups, all: &mut Groups) {
    fn shift(expr: &mut Expr, by: usize) {
        match expr {
            Expr::Group(group) => group.index += by as u32,
            Expr::Unset(index) => *index += by as u32,
            _ => {}
        }
        expr.children_mut().iter_mut().for_each(|child| shift(child, by));
    }
    let before = all.count() - 1;
    shift(expr, before);
    all.add(before + own.count() - 1, None);
    own.named().for_each(|(name, index)| all.add(before + index, Some(name)));
}

/// Fails if a pattern has a set that holds only `banned` bytes, which are ASCII.
fn refuse(syntax: &Syntax, patterns: &[Cow<str>], banned: &[u8]) -> Result<(), syntax::Error> {
    let is_banned = |c: u32| banned.iter().any(|&byte| c == u32::from(byte));
    let is_hopeless = |set: SetId| {
        let ranges = syntax.sets.ranges(set);
        !ranges.is_empty() && ranges.iter().all(|range| (range.first..=range.last).all(is_banned))
    };
    if !syntax.sets.ids().any(is_hopeless) {
        return Ok(());
    }
    for (index, (expr, pattern)) in syntax.patterns.iter().zip(patterns).enumerate() {
        let Some(set) = wanted_set(expr, &is_hopeless) else { continue };
        let needed = char::from(syntax.sets.ranges(set)[0].first as u8);
        let place = spelled(pattern).into_iter().flatten().find(|&(c, _)| c == needed);
        let span = place.map_or(0..pattern.len(), |(_, span)| span);
        let mut error = syntax::Error::new(pattern, span, format!("no line holds {needed:?}"));
        error.index = index;
        return Err(error);
    }
    Ok(())
}

/// The first set in `expr` that passes `test`, but for those that must not match: `(?!\n)` is fine.
fn wanted_set(expr: &Expr, test: &impl Fn(SetId) -> bool) -> Option<SetId> {
    match expr {
        &Expr::Set(set) => test(set).then_some(set),
        Expr::Assert(assertion) if assertion.negated => None,
        _ => expr.children().iter().find_map(|child| wanted_set(child, test)),
    }
}
