//! Pattern text and grep's flags in, [`Syntax`] out, or the reason why no line could match it.

use std::borrow::Cow;
use std::convert::Infallible;
use std::ops;

use regex_syntax::ast::{self, Ast, ClassSetItem};

use super::{Case, DEFAULT_SIZE_LIMIT, Error, Notation, Options, Purpose, Terminator};
use crate::boolean;
use crate::search::TooBig;
use crate::syntax::{self, Expr, Groups, SetId, Syntax};

pub(super) fn read(texts: &[&str], options: &Options, purpose: Purpose) -> Result<Syntax, Error> {
    let patterns: Vec<Cow<str>> = texts.iter().map(|text| as_pattern(text, options)).collect();
    let flags = syntax::Options {
        case_insensitive: match options.case {
            Case::Sensitive => false,
            Case::Insensitive => true,
            Case::Smart => is_lower_case(&patterns),
        },
        multi_line: true,
        dot_matches_new_line: options.multi_line && options.dot_all,
        crlf: options.terminator == Terminator::Crlf,
        unicode: !options.ascii,
        utf8: false,
        ..syntax::Options::default()
    };
    let parse = |patterns: &[Cow<str>]| parse(patterns, &flags, options);
    let mut syntax = parse(&patterns)?;
    if !options.multi_line {
        refuse(&syntax, &patterns, options.terminator.bytes()).map_err(Error::Terminator)?;
    }
    if options.refuse_nul && options.terminator != Terminator::Nul {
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
    if options.notation == Notation::Standard || options.fixed_strings {
        return Syntax::parse(patterns, flags).map_err(Error::Syntax);
    }
    let limit = options.size_limit.unwrap_or(DEFAULT_SIZE_LIMIT);
    boolean::parse(patterns, flags, None, boolean::budget(limit)).map_err(|error| match error {
        boolean::Error::Syntax(error) => Error::Syntax(error),
        boolean::Error::OverBudget => Error::TooBig(TooBig { limit }),
    })
}

/// Numbers the `own` groups of `expr` on from `all`, and adds them to it.
fn number_on(expr: &mut Expr, own: &Groups, all: &mut Groups) {
    fn shift(expr: &mut Expr, by: usize) {
        if let Expr::Group(group) = expr {
            group.index += by as u32;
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
        let mut culprit = None;
        expr.visit(&mut |expr| match *expr {
            Expr::Set(set) if is_hopeless(set) => culprit = culprit.or(Some(set)),
            _ => {}
        });
        let Some(set) = culprit else { continue };
        let needed = char::from(syntax.sets.ranges(set)[0].first as u8);
        let place = spelled(pattern).into_iter().find(|&(c, _)| c == needed);
        let span = place.map_or(0..pattern.len(), |(_, span)| span);
        let mut error = syntax::Error::new(pattern, span, format!("no line holds {needed:?}"));
        error.index = index;
        return Err(error);
    }
    Ok(())
}

/// Whether the patterns spell out some character, and no capital. `\W` and `\p{Lu}` spell none.
fn is_lower_case(patterns: &[Cow<str>]) -> bool {
    let mut any = false;
    let no_capital = patterns.iter().all(|pattern| {
        let mut is_small = |c: char| {
            any = true;
            !c.is_uppercase()
        };
        if pattern.contains(regex_syntax::is_meta_character) {
            spelled(pattern).into_iter().all(|(c, _)| is_small(c))
        } else {
            pattern.chars().all(is_small)
        }
    });
    any && no_capital
}

/// Each character that `pattern` spells out, with its place. A bad pattern has none.
fn spelled(pattern: &str) -> Vec<(char, ops::Range<usize>)> {
    struct Literals(Vec<(char, ops::Range<usize>)>);

    impl Literals {
        fn add(&mut self, literal: &ast::Literal) {
            self.0.push((literal.c, literal.span.start.offset..literal.span.end.offset));
        }
    }

    impl ast::Visitor for Literals {
        type Output = Vec<(char, ops::Range<usize>)>;
        type Err = Infallible;

        fn finish(self) -> Result<Self::Output, Infallible> {
            Ok(self.0)
        }

        fn visit_pre(&mut self, tree: &Ast) -> Result<(), Infallible> {
            if let Ast::Literal(literal) = tree {
                self.add(literal);
            }
            Ok(())
        }

        fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Infallible> {
            match item {
                ClassSetItem::Literal(literal) => self.add(literal),
                ClassSetItem::Range(range) => {
                    self.add(&range.start);
                    self.add(&range.end);
                }
                _ => {}
            }
            Ok(())
        }
    }

    let Ok(tree) = ast::parse::Parser::new().parse(pattern) else { return Vec::new() };
    let Ok(literals) = ast::visit(&tree, Literals(Vec::new()));
    literals
}
