//! The expression tree, and the facts that can be read straight off it.

use super::{Look, SetId};

/// A regular expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// The empty string.
    Empty,
    /// One character, or one byte, of a set.
    Set(SetId),
    /// The empty string, where an assertion holds.
    Look(Look),
    /// An expression, a number of times.
    Repeat(Box<Repeat>),
    /// An expression whose span is captured.
    Group(Box<Group>),
    /// Each in turn.
    Concat(Box<[Expr]>),
    /// Any one, the earlier preferred. With no branches it matches nothing.
    Alt(Box<[Expr]>),
    /// A ready-made automaton, for what the other forms cannot say briefly.
    Graph(Box<Graph>),
}

/// `inner{min,max}`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Repeat {
    pub inner: Expr,
    pub min: u32,
    /// `None` is no bound.
    pub max: Option<u32>,
    /// Prefer more turns to fewer.
    pub greedy: bool,
}

/// `(inner)`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Group {
    pub inner: Expr,
    /// From 1: group 0 is the whole match, and is not in the tree.
    pub index: u32,
}

/// An automaton over sets that starts in its first state. It prefers moving on to accepting.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Graph {
    pub states: Vec<GraphState>,
}

/// A state of a [`Graph`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct GraphState {
    pub accepting: bool,
    /// A set, and the index of the state that it leads to.
    pub moves: Vec<(SetId, usize)>,
}

impl Expr {
    /// Each of `items` in turn.
    pub fn concat(mut items: Vec<Expr>) -> Self {
        match items.len() {
            0 => Self::Empty,
            1 => items.swap_remove(0),
            _ => Self::Concat(items.into()),
        }
    }

    /// Any one of `branches`.
    pub fn alt(mut branches: Vec<Expr>) -> Self {
        match branches.len() {
            1 => branches.swap_remove(0),
            _ => Self::Alt(branches.into()),
        }
    }

    /// `self{min,max}`.
    pub fn repeat(self, min: u32, max: Option<u32>, greedy: bool) -> Self {
        Self::Repeat(Box::new(Repeat { inner: self, min, max, greedy }))
    }

    /// The expressions directly inside this one.
    pub fn children(&self) -> &[Expr] {
        match self {
            Self::Repeat(repeat) => std::slice::from_ref(&repeat.inner),
            Self::Group(group) => std::slice::from_ref(&group.inner),
            Self::Concat(items) | Self::Alt(items) => items,
            Self::Empty | Self::Set(_) | Self::Look(_) | Self::Graph(_) => &[],
        }
    }

    /// The expressions directly inside this one.
    pub fn children_mut(&mut self) -> &mut [Expr] {
        match self {
            Self::Repeat(repeat) => std::slice::from_mut(&mut repeat.inner),
            Self::Group(group) => std::slice::from_mut(&mut group.inner),
            Self::Concat(items) | Self::Alt(items) => items,
            Self::Empty | Self::Set(_) | Self::Look(_) | Self::Graph(_) => &mut [],
        }
    }

    /// This expression as a sequence: the items of a concatenation, or else itself alone.
    pub fn items(&self) -> &[Expr] {
        match self {
            Self::Empty => &[],
            Self::Concat(items) => items,
            other => std::slice::from_ref(other),
        }
    }

    /// Calls `visitor` on this expression and all inside it, parents first.
    pub fn visit<'e>(&'e self, visitor: &mut impl FnMut(&'e Expr)) {
        visitor(self);
        for child in self.children() {
            child.visit(visitor);
        }
    }

    /// Puts what each group holds in its place. That changes no match.
    pub fn drop_groups(&mut self) {
        while let Self::Group(group) = self {
            *self = std::mem::replace(&mut group.inner, Self::Empty);
        }
        self.children_mut().iter_mut().for_each(Self::drop_groups);
    }

    /// Whether it matches the empty string, given that its assertions hold.
    pub fn can_be_empty(&self) -> bool {
        match self {
            Self::Empty | Self::Look(_) => true,
            Self::Set(_) => false,
            Self::Repeat(repeat) => repeat.min == 0 || repeat.inner.can_be_empty(),
            Self::Group(group) => group.inner.can_be_empty(),
            Self::Concat(items) => items.iter().all(Self::can_be_empty),
            Self::Alt(branches) => branches.iter().any(Self::can_be_empty),
            Self::Graph(graph) => graph.states.first().is_some_and(|start| start.accepting),
        }
    }

    /// Whether it matches the empty string with no assertion, and so at every position.
    pub fn matches_anywhere(&self) -> bool {
        match self {
            Self::Look(_) => false,
            Self::Repeat(repeat) => repeat.min == 0 || repeat.inner.matches_anywhere(),
            Self::Group(_) | Self::Concat(_) => self.children().iter().all(Self::matches_anywhere),
            Self::Alt(branches) => branches.iter().any(Self::matches_anywhere),
            Self::Empty | Self::Set(_) | Self::Graph(_) => self.can_be_empty(),
        }
    }

    /// The fewest characters, or bytes, that a match can have.
    pub fn min_length(&self) -> usize {
        match self {
            Self::Empty | Self::Look(_) | Self::Graph(_) => 0,
            Self::Set(_) => 1,
            Self::Repeat(repeat) => repeat.inner.min_length().saturating_mul(repeat.min as usize),
            Self::Group(group) => group.inner.min_length(),
            Self::Concat(items) => {
                items.iter().map(Self::min_length).fold(0, usize::saturating_add)
            }
            Self::Alt(branches) => branches.iter().map(Self::min_length).min().unwrap_or(0),
        }
    }

    /// Whether every match passes through `look`. For `\A` that means that every match starts at
    /// the start of the text, and for `\z` that every match ends at its end.
    pub fn requires(&self, look: Look) -> bool {
        match self {
            Self::Look(own) => *own == look,
            Self::Repeat(repeat) => repeat.min > 0 && repeat.inner.requires(look),
            Self::Group(group) => group.inner.requires(look),
            Self::Concat(items) => items.iter().any(|item| item.requires(look)),
            Self::Alt(branches) => branches.iter().all(|branch| branch.requires(look)),
            Self::Empty | Self::Set(_) | Self::Graph(_) => false,
        }
    }
}
