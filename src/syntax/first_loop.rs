//! The loop with which a pattern starts, as `\w+=` and `(?:[^"\\]|\\.)*"` do.
//!
//! If a match starts just after a member of the loop's set, another starts at that member. So where
//! an attempt fails at a member, it would fail at each later one of the same run, and at its end.

use super::{Expr, SetId};

impl Expr {
    /// The set of the first loop, if each of `branches` starts with a loop over the same one.
    pub fn first_loop_of_all(branches: &[Expr]) -> Option<SetId> {
        let set = branches.first()?.first_loop()?;
        branches[1..].iter().all(|branch| branch.first_loop() == Some(set)).then_some(set)
    }

    fn first_loop(&self) -> Option<SetId> {
        match self {
            Self::Group(group) => group.inner.first_loop(),
            Self::Concat(items) => items.first()?.first_loop(),
            Self::Alt(branches) => Self::first_loop_of_all(branches),
            Self::Repeat(repeat) => {
                let own = repeat.inner.single_symbols().filter(|_| repeat.max.is_none());
                own.or_else(|| repeat.inner.first_loop().filter(|_| repeat.min > 0))
            }
            Self::Empty | Self::Set(_) | Self::Look(_) | Self::Assert(_) => None,
            Self::Unset(_) | Self::Keep | Self::Graph(_) => None,
        }
    }

    /// A set, each member of which is a match by itself wherever it stands.
    fn single_symbols(&self) -> Option<SetId> {
        match self {
            Self::Set(set) => Some(*set),
            Self::Group(group) => group.inner.single_symbols(),
            Self::Alt(branches) => branches.iter().find_map(Self::single_symbols),
            Self::Empty | Self::Concat(_) | Self::Repeat(_) | Self::Look(_) => None,
            Self::Assert(_) | Self::Unset(_) | Self::Keep | Self::Graph(_) => None,
        }
    }
}
