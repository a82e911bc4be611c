//! Reads the `regex` crate's syntax with `regex-syntax`, and converts its tree to ours. Most
//! patterns take the shortcut in [`direct`] instead.

use regex_syntax::ast::parse::ParserBuilder;
use regex_syntax::hir::{Class, Hir, HirKind, translate::TranslatorBuilder};

use super::{Error, Expr, Group, Groups, MAX_NESTING, Options, Range, Sets, Unit};
use super::{direct, surrogates};

/// The parser spells out each `\w` and `\p{…}` anew, in up to 42 KiB, before any size is checked.
/// This many stay under 1 GiB, and are a hundred times the `\w`s that `regex` accepts by default.
const MAX_LARGE_CLASSES: usize = 20_000;

pub(super) fn read(
    pattern: &str,
    options: &Options,
    sets: &mut Sets,
    groups: &mut Groups,
) -> Result<Expr, Error> {
    count_large_classes(pattern)?;
    match direct::read(pattern, options, sets, groups) {
        Some(expr) => Ok(expr),
        None => read_by_trees(pattern, options, sets, groups),
    }
}

/// The long way, which takes every pattern.
pub(super) fn read_by_trees(
    pattern: &str,
    options: &Options,
    sets: &mut Sets,
    groups: &mut Groups,
) -> Result<Expr, Error> {
    let hir = to_hir(pattern, options)?;
    let expr = Converter { sets, groups }.convert(&hir);
    groups.finish(hir.properties().static_explicit_captures_len().map(|count| count + 1));
    Ok(expr)
}

/// The tree that the `regex` crate makes of `pattern`, but right at the surrogate gap.
pub fn to_hir(pattern: &str, options: &Options) -> Result<Hir, Error> {
    count_large_classes(pattern)?;
    let mut tree = ParserBuilder::new()
        .ignore_whitespace(options.ignore_whitespace)
        .octal(options.octal)
        .nest_limit(options.nest_limit.min(MAX_NESTING))
        .build()
        .parse(pattern)
        .map_err(|error| Error::standard(pattern, &error.into()))?;
    surrogates::bridge(pattern, &mut tree);
    TranslatorBuilder::new()
        .case_insensitive(options.case_insensitive)
        .multi_line(options.multi_line)
        .dot_matches_new_line(options.dot_matches_new_line)
        .crlf(options.crlf)
        .swap_greed(options.swap_greed)
        .unicode(options.unicode)
        .utf8(options.utf8)
        .line_terminator(options.line_terminator)
        .build()
        .translate(pattern, &tree)
        .map_err(|error| Error::standard(pattern, &error.into()))
}

pub(super) fn count_large_classes(pattern: &str) -> Result<(), Error> {
    if pattern.len() <= 2 * MAX_LARGE_CLASSES {
        return Ok(());
    }
    let mut escaped = false;
    let mut classes = pattern.bytes().enumerate().filter(|&(_, byte)| {
        let is_class = escaped && b"wWpP".contains(&byte);
        escaped = !escaped && byte == b'\\';
        is_class
    });
    let Some((at, _)) = classes.nth(MAX_LARGE_CLASSES) else { return Ok(()) };
    let cause = format!(r"exceeds the limit of {MAX_LARGE_CLASSES} classes such as \w and \pL");
    Err(Error::new(pattern, at - 1..at + 1, cause).of_kind(super::ErrorKind::Limit))
}

struct Converter<'a> {
    sets: &'a mut Sets,
    groups: &'a mut Groups,
}

impl Converter<'_> {
    fn convert(&mut self, hir: &Hir) -> Expr {
        match hir.kind() {
            HirKind::Empty => Expr::Empty,
            HirKind::Class(class) => self.class(class),
            HirKind::Look(look) => Expr::Look((*look).into()),
            HirKind::Repetition(repeat) => {
                self.convert(&repeat.sub).repeat(repeat.min, repeat.max, repeat.greedy)
            }
            HirKind::Capture(group) => {
                self.groups.add(group.index as usize, group.name.as_deref());
                Expr::Group(Box::new(Group { inner: self.convert(&group.sub), index: group.index }))
            }
            HirKind::Literal(_) => self.sequence(std::slice::from_ref(hir)),
            HirKind::Concat(items) => self.sequence(items),
            HirKind::Alternation(branches) => {
                Expr::alt(branches.iter().map(|branch| self.convert(branch)).collect())
            }
        }
    }

    fn sequence(&mut self, hirs: &[Hir]) -> Expr {
        let mut items = Vec::with_capacity(hirs.len());
        for hir in hirs {
            match hir.kind() {
                HirKind::Literal(literal) => self.literal(&literal.0, &mut items),
                _ => items.push(self.convert(hir)),
            }
        }
        Expr::concat(items)
    }

    fn literal(&mut self, bytes: &[u8], items: &mut Vec<Expr>) {
        for chunk in bytes.utf8_chunks() {
            chunk.valid().chars().for_each(|c| items.push(Expr::Set(self.sets.add_char(c))));
            for &byte in chunk.invalid() {
                items.push(Expr::Set(self.sets.add(Unit::Byte, &[Range::new(byte, byte)])));
            }
        }
    }

    fn class(&mut self, class: &Class) -> Expr {
        Expr::Set(match class {
            Class::Unicode(class) => self.sets.add_class(class),
            Class::Bytes(class) => {
                let ranges: Vec<_> = class.iter().map(|r| Range::new(r.start(), r.end())).collect();
                self.sets.add(Unit::Byte, &ranges)
            }
        })
    }
}
