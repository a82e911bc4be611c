//! Rewrites the negated classes that `regex-syntax` would get wrong at the surrogate gap.
//!
//! U+D7FF and U+E000 are neighbours, but `regex-syntax` does not join a range that ends at the one
//! with a range that starts at the other. Negation then takes the empty space between them for the
//! range of both. So a negated class that holds both is given that range too, which joins the two
//! and adds no member.

use std::mem;

use regex_syntax::ast::{self, Ast, ClassSet, ClassSetBinaryOpKind, ClassSetItem};
use regex_syntax::hir::{Class, HirKind, translate::Translator};

/// The characters on either side of the gap. Neither has another case, so flags do not matter.
const SIDES: [char; 2] = ['\u{D7FF}', '\u{E000}'];

/// Mends every class of `tree`, which was parsed from `pattern`.
pub(super) fn bridge(pattern: &str, tree: &mut Ast) {
    match tree {
        Ast::ClassBracketed(class) => {
            bracketed(pattern, class, false);
        }
        Ast::Repetition(repeat) => bridge(pattern, &mut repeat.ast),
        Ast::Group(group) => bridge(pattern, &mut group.ast),
        Ast::Concat(concat) => concat.asts.iter_mut().for_each(|tree| bridge(pattern, tree)),
        Ast::Alternation(choice) => choice.asts.iter_mut().for_each(|tree| bridge(pattern, tree)),
        _ => {}
    }
}

/// What a class has at the gap.
#[derive(Clone, Copy, Default)]
struct Sides {
    /// Whether it holds each of [`SIDES`].
    holds: [bool; 2],
    /// Some part of it holds just one of them. No such part is valid without the flag `u`, so a
    /// class of bytes is never given a range of characters.
    parted: bool,
}

impl Sides {
    fn of(holds: impl Fn(char) -> bool) -> Self {
        let holds = SIDES.map(holds);
        Self { holds, parted: holds[0] != holds[1] }
    }

    fn negated_if(self, negated: bool) -> Self {
        Self { holds: self.holds.map(|holds| holds != negated), ..self }
    }

    fn combine(self, other: Self, keeps: fn(bool, bool) -> bool) -> Self {
        let holds = [0, 1].map(|side| keeps(self.holds[side], other.holds[side]));
        Self { holds, parted: self.parted || other.parted }
    }
}

/// Mends `class`. The result counts only under a negation, and is otherwise not worked out in full.
fn bracketed(pattern: &str, class: &mut ast::ClassBracketed, under_negation: bool) -> Sides {
    let sides = set(pattern, &mut class.kind, under_negation || class.negated);
    if class.negated && sides.parted && sides.holds == [true; 2] {
        add_gap(class);
    }
    sides.negated_if(class.negated)
}

/// Adds the range of both [`SIDES`]. This is no part of the recursion, as in a debug build its
/// trees would take too much of the stack for each level of brackets.
fn add_gap(class: &mut ast::ClassBracketed) {
    let span = class.span;
    let [start, end] = SIDES.map(|c| ast::Literal { span, kind: ast::LiteralKind::Verbatim, c });
    let kind = mem::replace(&mut class.kind, ClassSet::Item(ClassSetItem::Empty(span)));
    let items = vec![
        ClassSetItem::Bracketed(Box::new(ast::ClassBracketed { span, negated: false, kind })),
        ClassSetItem::Range(ast::ClassSetRange { span, start, end }),
    ];
    class.kind = ClassSet::union(ast::ClassSetUnion { span, items });
}

fn set(pattern: &str, class: &mut ClassSet, under_negation: bool) -> Sides {
    match class {
        ClassSet::Item(only) => item(pattern, only, under_negation),
        ClassSet::BinaryOp(operation) => {
            let left = set(pattern, &mut operation.lhs, under_negation);
            let right = set(pattern, &mut operation.rhs, under_negation);
            match operation.kind {
                ClassSetBinaryOpKind::Intersection => left.combine(right, |a, b| a && b),
                ClassSetBinaryOpKind::Difference => left.combine(right, |a, b| a && !b),
                ClassSetBinaryOpKind::SymmetricDifference => left.combine(right, |a, b| a != b),
            }
        }
    }
}

fn item(pattern: &str, class: &mut ClassSetItem, under_negation: bool) -> Sides {
    match class {
        ClassSetItem::Literal(literal) => Sides::of(|c| c == literal.c),
        ClassSetItem::Range(range) => Sides::of(|c| (range.start.c..=range.end.c).contains(&c)),
        ClassSetItem::Ascii(named) => Sides::default().negated_if(named.negated),
        ClassSetItem::Perl(named) => Sides::default().negated_if(named.negated),
        ClassSetItem::Unicode(named) if under_negation => property(pattern, named),
        ClassSetItem::Unicode(_) | ClassSetItem::Empty(_) => Sides::default(),
        ClassSetItem::Bracketed(inner) => bracketed(pattern, inner, under_negation),
        ClassSetItem::Union(union) => union.items.iter_mut().fold(Sides::default(), |all, next| {
            all.combine(item(pattern, next, under_negation), |a, b| a || b)
        }),
    }
}

/// Looks up a class such as `\p{Co}`. An unknown name is reported when the whole tree is
/// translated.
fn property(pattern: &str, class: &ast::ClassUnicode) -> Sides {
    // The usual properties are the letters, marks, numbers, punctuation, symbols and separators.
    // They hold neither side, and are too large to look up twice.
    let name = match &class.kind {
        ast::ClassUnicodeKind::OneLetter(letter) => Some(*letter),
        ast::ClassUnicodeKind::Named(name) if name.len() <= 2 => name.chars().next(),
        _ => None,
    };
    if name.is_some_and(|initial| "LMNPSZ".contains(initial)) {
        return Sides::default().negated_if(class.is_negated());
    }
    let hir = Translator::new().translate(pattern, &Ast::class_unicode(class.clone()));
    match hir.as_ref().map(|hir| hir.kind()) {
        Ok(HirKind::Class(Class::Unicode(members))) => {
            Sides::of(|c| members.iter().any(|range| (range.start()..=range.end()).contains(&c)))
        }
        _ => Sides::default(),
    }
}
