//! A pattern as it was written, in any dialect: a tree whose nodes know their place in the text.
//!
//! The tree keeps the pattern's shape: each group, alternative and repeat is a node, and only
//! comments, skipped white space and settings of flags leave none. The meaning is already the
//! dialect's, so a node means the same whatever dialect it came from. Flags and case folding are in
//! the sets, and the few rules that span nodes follow from [`Ast::options`].

use std::ops::Range;

use super::{Groups, Look, Options, SetId, Side};

/// One parsed pattern. Its sets are in the `Sets` that it was parsed with.
#[derive(Clone, Debug)]
pub struct Ast {
    /// The whole pattern.
    pub root: Node,
    /// Its groups, with their names.
    pub groups: Groups,
    /// The options that it was read with, and the flags that the pattern sets for all of itself,
    /// as Python's `(?i)` and a JavaScript literal do.
    pub options: Options,
}

/// A part of a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    /// The bytes of the pattern that spell it.
    pub span: Range<usize>,
    /// What it is.
    pub kind: Kind,
}

/// What a [`Node`] is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// One character or byte of a set.
    Set {
        /// What it matches, with the other cases of its letters if it is `folded`.
        set: SetId,
        /// How it was written.
        form: Form,
        /// The flag `i` was on.
        folded: bool,
    },
    /// An assertion that has a short name, such as `^` or `\b`.
    Anchor(Anchor),
    /// `\K`
    Keep,
    /// A back-reference.
    Reference(Reference),
    /// Something a number of times.
    Repeat(Box<Repeat>),
    /// Something in parentheses.
    Group(Box<Group>),
    /// Each in turn. With no items it is the empty string.
    Concat(Vec<Node>),
    /// Any one, the earlier preferred. With no branches it matches nothing.
    Alt(Vec<Node>),
}

/// How a set was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// As this character or byte, perhaps escaped.
    Literal(char),
    /// As `.`.
    Dot,
    /// In brackets, or by a name such as `\d`.
    Class,
}

/// An assertion that has a short name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    /// One that the standard syntax has too.
    Look(Look),
    /// At the end, or before a `\n` that ends the text: `$` in Python and PCRE.
    EndOrLastNewline,
    /// At the start, or after a `\n` that does not end the text: PCRE's `(?m:^)`.
    StartOrInnerLine,
    /// At the start, or after a character of the set: JavaScript's `^` under `m`.
    StartOrAfter(SetId),
    /// At the end, or before a character of the set: JavaScript's `$` under `m`.
    EndOrBefore(SetId),
    /// About words that are made of the characters of the set.
    Word(Edge, SetId),
}

/// What an [`Anchor::Word`] asks of its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    /// `\b`
    Either,
    /// `\B`
    Neither,
    /// Python's `\B`, which does not hold in an empty text.
    NeitherInText,
    /// `\<`
    Start,
    /// `\>`
    End,
}

/// The text of a group, again. If the group is not set, it matches the empty string in JavaScript
/// and fails elsewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    /// The group, from 1.
    pub index: u32,
    /// Which characters count as the same.
    pub fold: Fold,
}

/// Which characters count as the same letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fold {
    /// Each character is only itself.
    None,
    /// The two cases of the letters of ASCII.
    Ascii,
    /// Unicode's simple case folding.
    Simple,
    /// PCRE2's: simple folding as it was before Unicode 15.1 joined three more pairs.
    Pcre,
    /// Python's: simple folding, with `İ` and `ı` as forms of `i`.
    Python,
    /// Those with the same small letter, as in Python's back-references.
    Lower,
    /// Those with the same capital, as in GNU grep.
    Upper,
    /// JavaScript's without `u` or `v`: the same capital, but never across the edge of ASCII.
    Utf16,
}

/// `inner{min,max}`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Repeat {
    pub inner: Node,
    pub min: u32,
    /// `None` is no bound.
    pub max: Option<u32>,
    pub greed: Greed,
}

/// How many turns a repeat prefers, after any flag that swaps the first two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Greed {
    /// As many as it can.
    Greedy,
    /// As few as it can.
    Lazy,
    /// As many as it can, and it gives none back.
    Possessive,
}

/// `(inner)`, or one of its relatives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Group {
    pub inner: Node,
    pub role: Role,
}

/// What parentheses do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// They only group, or set flags.
    Plain,
    /// They capture, as the group with this index. Under PCRE's `(?|…)` several may share one.
    Capture(u32),
    /// `(?>…)`
    Atomic,
    /// `(?=…)`, `(?!…)`, `(?<=…)` or `(?<!…)`.
    #[allow(missing_docs)]
    Around { side: Side, negated: bool },
}

impl Ast {
    /// The tree of a pattern. All its `groups` have been added.
    pub(super) fn new(root: Node, mut groups: Groups, options: Options) -> Self {
        groups.finish(root.groups_per_match().map(|count| count + 1));
        Self { root, groups, options }
    }
}

impl Node {
    /// Its index, if it is a group that captures.
    pub fn captured(&self) -> Option<u32> {
        let Kind::Group(group) = &self.kind else { return None };
        if let Role::Capture(index) = group.role { Some(index) } else { None }
    }

    /// The number of characters in each match, if that is fixed. `of_group` gives it for references.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn width(&self, of_group: &dyn Fn(u32) -> Option<u32>) -> Option<u32> {
        let mut inside = self.children().iter().map(|child| child.width(of_group));
        match &self.kind {
            Kind::Set { .. } => Some(1),
            Kind::Anchor(_) | Kind::Keep => Some(0),
            Kind::Reference(reference) => of_group(reference.index),
            Kind::Group(group) if matches!(group.role, Role::Around { .. }) => Some(0),
            Kind::Group(_) | Kind::Concat(_) => inside.try_fold(0u32, |sum, n| sum.checked_add(n?)),
            Kind::Alt(_) => inside.reduce(|a, b| a.filter(|_| a == b)).unwrap_or(Some(0)),
            Kind::Repeat(repeat) => match (inside.next()?, repeat.max) {
                (Some(0), _) | (_, Some(0)) => Some(0),
                (width, max) => width.filter(|_| max == Some(repeat.min))?.checked_mul(repeat.min),
            },
        }
    }

    /// Whether each of its outermost alternatives has a fixed width, as PCRE asks of a look-behind.
    pub fn has_fixed_branches(&self, of_group: &dyn Fn(u32) -> Option<u32>) -> bool {
        self.branches().iter().all(|branch| branch.width(of_group).is_some())
    }

    /// This node as a choice: the branches of an alternation, or else itself alone.
    pub fn branches(&self) -> &[Node] {
        if let Kind::Alt(branches) = &self.kind { branches } else { std::slice::from_ref(self) }
    }

    /// How many of its groups take part in a match, if that is the same for every match.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn groups_per_match(&self) -> Option<usize> {
        let mut inside = self.children().iter().map(Self::groups_per_match);
        match &self.kind {
            Kind::Group(group) if matches!(group.role, Role::Around { negated: true, .. }) => {
                Some(0)
            }
            Kind::Group(_) => Some(inside.next()?? + usize::from(self.captured().is_some())),
            Kind::Repeat(repeat) if repeat.max == Some(0) => Some(0),
            Kind::Repeat(repeat) => inside.next()?.filter(|&count| count == 0 || repeat.min > 0),
            Kind::Alt(_) => inside.reduce(|a, b| a.filter(|_| a == b)).unwrap_or(Some(0)),
            _ => inside.sum(),
        }
    }

    /// The nodes directly inside this one.
    pub fn children(&self) -> &[Node] {
        match &self.kind {
            Kind::Repeat(repeat) => std::slice::from_ref(&repeat.inner),
            Kind::Group(group) => std::slice::from_ref(&group.inner),
            Kind::Concat(nodes) | Kind::Alt(nodes) => nodes,
            Kind::Set { .. } | Kind::Anchor(_) | Kind::Keep | Kind::Reference(_) => &[],
        }
    }

    /// Calls `visitor` on this node and all inside it, parents first.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn visit<'n>(&'n self, visitor: &mut impl FnMut(&'n Node)) {
        visitor(self);
        for child in self.children() {
            child.visit(visitor);
        }
    }
}
