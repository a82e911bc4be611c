//! The expression tree.

use super::{Look, SetId};

/// A regular expression.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// The empty string.
    Empty,
    /// One character, or one byte, of a set.
    Set(SetId),
    /// The empty string, where an assertion holds.
    Look(Look),
    /// The empty string, where a look-ahead or a look-behind holds.
    Assert(Box<Assertion>),
    /// The empty string. The group with this index loses its value, as JavaScript's groups do at
    /// the start of each turn of a loop.
    Unset(u32),
    /// The empty string. The reported match starts here: `\K`.
    Keep,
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
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct Repeat {
    pub inner: Expr,
    pub min: u32,
    /// `None` is no bound.
    pub max: Option<u32>,
    /// Prefer more turns to fewer.
    pub greedy: bool,
    pub empty_turn: EmptyTurn,
}

/// What becomes of a turn of a [`Repeat`], beyond its `min`, that matches the empty string.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum EmptyTurn {
    /// As in the `regex` crate: a path may not come back to a place without reading.
    #[default]
    Standard,
    /// It is taken, and is the last: Perl and Python.
    Exits,
    /// It fails: JavaScript.
    Fails,
}

/// `(?=inner)`, `(?!inner)`, `(?<=inner)` or `(?<!inner)`. It is atomic. The groups of a positive
/// one capture, and a look-behind is matched from right to left.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct Assertion {
    pub inner: Expr,
    pub side: Side,
    pub negated: bool,
}

/// The side of a position that an assertion looks at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Side {
    Ahead,
    Behind,
}

/// `(inner)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct Group {
    pub inner: Expr,
    /// From 1: group 0 is the whole match, and is not in the tree.
    pub index: u32,
}

/// An automaton over sets that starts in its first state. It prefers moving on to accepting.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct Graph {
    pub states: Vec<GraphState>,
}

/// A state of a [`Graph`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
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
        let empty_turn = EmptyTurn::Standard;
        Self::Repeat(Box::new(Repeat { inner: self, min, max, greedy, empty_turn }))
    }

    /// The assertion that `self` matches on that side, or that it does not.
    pub fn assert(self, side: Side, negated: bool) -> Self {
        Self::Assert(Box::new(Assertion { inner: self, side, negated }))
    }

    /// The expressions directly inside this one. That includes the body of an assertion, which is
    /// no part of the match.
    pub fn children(&self) -> &[Expr] {
        match self {
            Self::Repeat(repeat) => std::slice::from_ref(&repeat.inner),
            Self::Group(group) => std::slice::from_ref(&group.inner),
            Self::Concat(items) | Self::Alt(items) => items,
            Self::Assert(assertion) => std::slice::from_ref(&assertion.inner),
            Self::Empty | Self::Set(_) | Self::Look(_) | Self::Graph(_) => &[],
            Self::Unset(_) | Self::Keep => &[],
        }
    }

    /// The expressions directly inside this one.
    pub fn children_mut(&mut self) -> &mut [Expr] {
        match self {
            Self::Repeat(repeat) => std::slice::from_mut(&mut repeat.inner),
            Self::Group(group) => std::slice::from_mut(&mut group.inner),
            Self::Concat(items) | Self::Alt(items) => items,
            Self::Assert(assertion) => std::slice::from_mut(&mut assertion.inner),
            Self::Empty | Self::Set(_) | Self::Look(_) | Self::Graph(_) => &mut [],
            Self::Unset(_) | Self::Keep => &mut [],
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
            // Most children are sets, and a call for each would be most of the time.
            if let Self::Set(_) = child { visitor(child) } else { child.visit(visitor) }
        }
    }

    /// Puts `new(set)` in the place of each set, from left to right.
    pub fn rename_sets(&mut self, new: &mut impl FnMut(SetId) -> SetId) {
        match self {
            Self::Set(set) => *set = new(*set),
            Self::Graph(graph) => {
                for state in &mut graph.states {
                    state.moves.iter_mut().for_each(|(set, _)| *set = new(*set));
                }
            }
            _ => self.children_mut().iter_mut().for_each(|child| child.rename_sets(new)),
        }
    }

    /// Puts what each group holds in its place. That changes no match.
    pub fn drop_groups(&mut self) {
        while let Self::Group(group) = self {
            *self = std::mem::replace(&mut group.inner, Self::Empty);
        }
        if let Self::Unset(_) = self {
            *self = Self::Empty;
        }
        self.children_mut().iter_mut().for_each(Self::drop_groups);
    }

    /// Whether this expression or any inside it passes `test`.
    pub fn has(&self, test: &dyn Fn(&Expr) -> bool) -> bool {
        test(self) || self.children().iter().any(|child| child.has(test))
    }
}
