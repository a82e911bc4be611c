//! Reads the standard syntax with look-around, atomic groups, `\K` and back-references: a pattern
//! goes in, an [`Ast`] comes out.
//!
//! `regex-syntax` parses the pattern with those forms masked, and gives each character, class and
//! anchor its meaning. So the rest of the pattern means just what it does to the `regex` crate.

mod mask;

use std::ops::Range;

use regex_syntax::ast::{self as rust, Flag, GroupKind, RepetitionKind, RepetitionRange};
use regex_syntax::hir::{Class, HirKind, translate::TranslatorBuilder};
use rustc_hash::FxHashMap;

use self::mask::Hidden;
use super::ast::{Anchor, Ast, Fold, Form, Greed, Group, Kind, Node, Reference, Repeat, Role};
use super::{Error, Groups, MAX_NESTING, Options, SetsMut, Unit, standard, surrogates};

/// Whether `pattern` has a form that only this reader takes or names.
#[cfg_attr(not(feature = "precompiled"), inline)]
pub fn is_needed(pattern: &str, options: &Options) -> bool {
    let may_have_one = pattern.contains(['?', '\\']);
    may_have_one && mask::mask(pattern, options).map_or(true, |masked| !masked.hidden.is_empty())
}

pub fn parse(pattern: &str, options: &Options, sets: impl SetsMut) -> Result<Ast, Error> {
    standard::count_large_classes(pattern)?;
    let masked = match options.look_around {
        true => mask::mask(pattern, options)?,
        false => mask::Masked { text: pattern.to_owned(), hidden: FxHashMap::default() },
    };
    let mut tree = rust::parse::ParserBuilder::new()
        .ignore_whitespace(options.ignore_whitespace)
        .octal(options.octal)
        .nest_limit(options.nest_limit.min(MAX_NESTING))
        .build()
        .parse(&masked.text)
        .map_err(|error| Error::standard(pattern, &error.into()).unworded())?;
    surrogates::bridge(pattern, &mut tree);
    let mut groups = Groups::default();
    name_groups(&tree, &mut groups);
    groups.finish(None);
    let mut reader = Reader {
        pattern,
        hidden: masked.hidden,
        options: *options,
        sets,
        groups,
        opened: 0,
        assertions: 0,
    };
    let root = reader.node(&tree).map_err(|error| *error)?;
    Ok(Ast::new(root, reader.groups, *options))
}

fn name_groups(tree: &rust::Ast, groups: &mut Groups) {
    let inside = match tree {
        rust::Ast::Group(group) => {
            match &group.kind {
                GroupKind::CaptureIndex(index) => groups.add(*index as usize, None),
                GroupKind::CaptureName { name, .. } => {
                    groups.add(name.index as usize, Some(&name.name))
                }
                GroupKind::NonCapturing(_) => {}
            }
            std::slice::from_ref(&*group.ast)
        }
        rust::Ast::Repetition(repeat) => std::slice::from_ref(&*repeat.ast),
        rust::Ast::Concat(concat) => &concat.asts,
        rust::Ast::Alternation(alternation) => &alternation.asts,
        _ => &[],
    };
    inside.iter().for_each(|tree| name_groups(tree, groups));
}

type Read<T> = Result<T, Box<Error>>;

struct Reader<'a, S> {
    pattern: &'a str,
    hidden: FxHashMap<usize, Hidden<'a>>,
    /// With the flags that are in force.
    options: Options,
    sets: S,
    groups: Groups,
    /// The groups that capture and have been opened so far.
    opened: u32,
    /// The assertions that are open.
    assertions: u32,
}

impl<S: SetsMut> Reader<'_, S> {
    fn node(&mut self, tree: &rust::Ast) -> Read<Node> {
        let span = tree.span().start.offset..tree.span().end.offset;
        let kind = match tree {
            rust::Ast::Empty(_) => Kind::Concat(Vec::new()),
            rust::Ast::Flags(set) => {
                self.set_flags(&set.flags);
                Kind::Concat(Vec::new())
            }
            rust::Ast::Concat(concat) => {
                let mut items = self.nodes(&concat.asts)?;
                items.retain(|item| !matches!(item.kind, Kind::Concat(_)));
                Kind::Concat(items)
            }
            rust::Ast::Alternation(alternation) => Kind::Alt(self.nodes(&alternation.asts)?),
            rust::Ast::Repetition(repeat) => self.repeat(repeat)?,
            rust::Ast::Group(group) => self.group(group)?,
            leaf => match self.hidden.get(&span.start) {
                Some(Hidden::Reference(name)) => self.reference(name, &span)?,
                Some(_) if self.assertions > 0 => {
                    return Err(self.error(&span, r"`\K` cannot stand in a look-around"));
                }
                Some(_) => Kind::Keep,
                None => self.leaf(leaf)?,
            },
        };
        Ok(Node { span, kind })
    }

    fn nodes(&mut self, trees: &[rust::Ast]) -> Read<Vec<Node>> {
        let mut nodes = Vec::with_capacity(trees.len());
        for tree in trees {
            nodes.push(self.node(tree)?);
        }
        Ok(nodes)
    }

    fn repeat(&mut self, repeat: &rust::Repetition) -> Read<Kind> {
        let (min, max) = match repeat.op.kind {
            RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
            RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
            RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
            RepetitionKind::OneOrMore => (1, None),
            RepetitionKind::ZeroOrMore => (0, None),
            RepetitionKind::ZeroOrOne => (0, Some(1)),
        };
        let greed =
            if repeat.greedy == self.options.swap_greed { Greed::Lazy } else { Greed::Greedy };
        Ok(Kind::Repeat(Box::new(Repeat { inner: self.node(&repeat.ast)?, min, max, greed })))
    }

    fn group(&mut self, group: &rust::Group) -> Read<Kind> {
        let outer = (self.options, self.assertions);
        let role = match (self.hidden.get(&group.span.start.offset), group.flags()) {
            (Some(&Hidden::Group(role)), _) => role,
            (_, Some(flags)) => {
                self.set_flags(flags);
                Role::Plain
            }
            (_, None) => {
                self.opened += 1;
                Role::Capture(self.opened)
            }
        };
        self.assertions += u32::from(matches!(role, Role::Around { .. }));
        let inner = self.node(&group.ast)?;
        (self.options, self.assertions) = outer;
        Ok(Kind::Group(Box::new(Group { inner, role })))
    }

    fn set_flags(&mut self, flags: &rust::Flags) {
        use Flag::*;
        let all = [CaseInsensitive, MultiLine, DotMatchesNewLine, Unicode, SwapGreed, CRLF];
        for (flag, letter) in all.into_iter().zip("imsuUR".chars()) {
            flags.flag_state(flag).inspect(|&on| self.options.set_flag(letter, on));
        }
    }

    fn reference(&self, name: &str, span: &Range<usize>) -> Read<Kind> {
        let index = match name.parse::<i64>() {
            Ok(back @ ..0) => usize::try_from(i64::from(self.opened) + 1 + back).ok(),
            Ok(number) => usize::try_from(number).ok(),
            Err(_) => self.groups.index_of(name),
        };
        let Some(index) = index.filter(|index| (1..self.groups.count()).contains(index)) else {
            return Err(self.error(span, "this back-reference names no group"));
        };
        let fold = match (self.options.case_insensitive, self.options.unicode) {
            (false, _) => Fold::None,
            (true, false) => Fold::Ascii,
            (true, true) => Fold::Simple,
        };
        Ok(Kind::Reference(Reference { index: index as u32, fold }))
    }

    /// A character, a class or an anchor, as `regex-syntax` translates it.
    #[inline(never)]
    fn leaf(&mut self, leaf: &rust::Ast) -> Read<Kind> {
        let (options, folded) = (&self.options, self.options.case_insensitive);
        let form = match leaf {
            rust::Ast::Literal(literal) => Form::Literal(literal.c),
            rust::Ast::Dot(_) => Form::Dot,
            _ => Form::Class,
        };
        if let (Form::Literal(c), false, true) = (form, folded, options.unicode) {
            return Ok(Kind::Set { set: self.sets.add_char(c), form, folded });
        }
        let translated = TranslatorBuilder::new()
            .utf8(options.utf8)
            .unicode(options.unicode)
            .case_insensitive(folded)
            .dot_matches_new_line(options.dot_matches_new_line)
            .multi_line(options.multi_line)
            .line_terminator(options.line_terminator)
            .crlf(options.crlf)
            .build()
            .translate(self.pattern, leaf);
        let hir = translated.map_err(|error| Error::standard(self.pattern, &error.into()))?;
        let byte_range = |first: u8, last: u8| super::Range::new(first, last);
        let set = match hir.kind() {
            HirKind::Look(look) => return Ok(Kind::Anchor(Anchor::Look((*look).into()))),
            HirKind::Class(Class::Unicode(class)) => self.sets.add_class(class),
            HirKind::Class(Class::Bytes(class)) => {
                let bytes: Vec<_> = class.iter().map(|r| byte_range(r.start(), r.end())).collect();
                self.sets.add(Unit::Byte, &bytes)
            }
            HirKind::Literal(literal) => match str::from_utf8(&literal.0).map(str::parse) {
                Ok(Ok(c)) => self.sets.add_char(c),
                _ => self.sets.add(Unit::Byte, &[byte_range(literal.0[0], literal.0[0])]),
            },
            other => unreachable!("a leaf is no {other:?}"),
        };
        Ok(Kind::Set { set, form, folded })
    }

    fn error(&self, span: &Range<usize>, cause: &str) -> Box<Error> {
        Box::new(Error::new(self.pattern, span.clone(), cause))
    }
}
