//! What holds of every match of an expression.
//!
//! Every `match` here names each form, so that a new one must be given its meaning. A walk over
//! [`Expr::children`] would take the body of an assertion for text that the match holds.

use super::{Expr, Look, Neighbour, SetId, Sets, Side, Syntax};

/// The facts that a search goes by, found in one pass. Lengths are in bytes, and saturate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Facts {
    /// The shortest that a match can be.
    pub min_length: usize,
    /// The longest. `usize::MAX` is no bound.
    pub max_length: usize,
    /// The longest that a match can be if no unbounded loop takes more turns than it must, or one.
    pub unrolled_length: usize,
    /// Every match starts at the start of the text.
    pub at_start: bool,
    /// Every match ends at the end of the text.
    pub at_end: bool,
    /// It matches the empty string with no assertion, and so at every position.
    pub matches_anywhere: bool,
    /// It has a `\K`.
    pub keeps: bool,
}

impl Facts {
    const EMPTY: Self = Self {
        min_length: 0,
        max_length: 0,
        unrolled_length: 0,
        at_start: false,
        at_end: false,
        matches_anywhere: true,
        keeps: false,
    };

    /// Nothing is known.
    pub const ANY: Self = Self { max_length: usize::MAX, matches_anywhere: false, ..Self::EMPTY };

    /// The facts of the patterns of `syntax`, taken as one alternation.
    pub fn new(syntax: &Syntax) -> Self {
        Self::of_choice(&syntax.patterns, &syntax.sets)
    }

    /// The facts of `expr`.
    pub fn of(expr: &Expr, sets: &Sets) -> Self {
        let guarded = Self { matches_anywhere: false, ..Self::EMPTY };
        match expr {
            Expr::Empty | Expr::Unset(_) => Self::EMPTY,
            Expr::Keep => Self { keeps: true, ..Self::EMPTY },
            Expr::Assert(_) => guarded,
            &Expr::Look(look) => {
                Self { at_start: look == Look::Start, at_end: look == Look::End, ..guarded }
            }
            &Expr::Set(set) => Self::of_set(set, sets),
            Expr::Group(group) => Self::of(&group.inner, sets),
            // Most items are sets, and a call for each would be most of the time.
            Expr::Concat(items) => items.iter().fold(Self::EMPTY, |all, item| match *item {
                Expr::Set(set) => all.then(Self::of_set(set, sets)),
                _ => all.then(Self::of(item, sets)),
            }),
            Expr::Alt(branches) => Self::of_choice(branches, sets),
            Expr::Repeat(repeat) => {
                let (once, min) = (Self::of(&repeat.inner, sets), repeat.min as usize);
                let max = repeat.max.map(|max| max as usize);
                Self {
                    min_length: once.min_length.saturating_mul(min),
                    max_length: once.max_length.saturating_mul(max.unwrap_or(usize::MAX)),
                    unrolled_length: once.unrolled_length.saturating_mul(max.unwrap_or(min).max(1)),
                    at_start: once.at_start && min > 0,
                    at_end: once.at_end && min > 0,
                    matches_anywhere: once.matches_anywhere || min == 0,
                    keeps: once.keeps,
                }
            }
            Expr::Graph(graph) => Self {
                min_length: usize::from(!expr.can_be_empty()),
                unrolled_length: graph.states.len(),
                matches_anywhere: expr.can_be_empty(),
                ..Self::ANY
            },
        }
    }

    #[inline]
    fn of_set(set: SetId, sets: &Sets) -> Self {
        let (min_length, max_length) = sets.widths(set);
        let (unrolled_length, matches_anywhere) = (max_length, false);
        Self { min_length, max_length, unrolled_length, matches_anywhere, ..Self::EMPTY }
    }

    fn of_choice(branches: &[Expr], sets: &Sets) -> Self {
        let nothing = Self {
            min_length: usize::MAX,
            at_start: true,
            at_end: true,
            matches_anywhere: false,
            ..Self::EMPTY
        };
        branches.iter().fold(nothing, |all, branch| all.or(Self::of(branch, sets)))
    }

    fn then(self, next: Self) -> Self {
        Self {
            min_length: self.min_length.saturating_add(next.min_length),
            max_length: self.max_length.saturating_add(next.max_length),
            unrolled_length: self.unrolled_length.saturating_add(next.unrolled_length),
            at_start: self.at_start || next.at_start,
            at_end: self.at_end || next.at_end,
            matches_anywhere: self.matches_anywhere && next.matches_anywhere,
            keeps: self.keeps || next.keeps,
        }
    }

    fn or(self, other: Self) -> Self {
        Self {
            min_length: self.min_length.min(other.min_length),
            max_length: self.max_length.max(other.max_length),
            unrolled_length: self.unrolled_length.max(other.unrolled_length),
            at_start: self.at_start && other.at_start,
            at_end: self.at_end && other.at_end,
            matches_anywhere: self.matches_anywhere || other.matches_anywhere,
            keeps: self.keeps || other.keeps,
        }
    }
}

impl Expr {
    /// Whether it matches the empty string, given that its assertions hold.
    pub fn can_be_empty(&self) -> bool {
        match self {
            Self::Empty | Self::Look(_) | Self::Assert(_) | Self::Unset(_) | Self::Keep => true,
            Self::Set(_) => false,
            Self::Repeat(repeat) => repeat.min == 0 || repeat.inner.can_be_empty(),
            Self::Group(group) => group.inner.can_be_empty(),
            Self::Concat(items) => items.iter().all(Self::can_be_empty),
            Self::Alt(branches) => branches.iter().any(Self::can_be_empty),
            Self::Graph(graph) => graph.states.first().is_some_and(|start| start.accepting),
        }
    }

    /// Whether it matches nothing but the empty string.
    pub fn is_zero_width(&self) -> bool {
        match self {
            Self::Empty | Self::Look(_) | Self::Assert(_) | Self::Unset(_) | Self::Keep => true,
            Self::Set(_) | Self::Graph(_) => false,
            Self::Repeat(repeat) => repeat.inner.is_zero_width(),
            Self::Group(group) => group.inner.is_zero_width(),
            Self::Concat(items) | Self::Alt(items) => items.iter().all(Self::is_zero_width),
        }
    }

    /// How many groups take part in a match, if that is the same for every match. It must have no
    /// look-around.
    pub fn groups_per_match(&self) -> Option<usize> {
        match self {
            Self::Group(group) => Some(group.inner.groups_per_match()? + 1),
            Self::Repeat(repeat) if repeat.max == Some(0) => Some(0),
            Self::Repeat(repeat) => {
                repeat.inner.groups_per_match().filter(|&count| count == 0 || repeat.min > 0)
            }
            Self::Concat(items) => {
                items.iter().try_fold(0, |sum, item| Some(sum + item.groups_per_match()?))
            }
            Self::Alt(branches) => {
                let Some((first, others)) = branches.split_first() else { return Some(0) };
                let count = first.groups_per_match()?;
                others.iter().all(|other| other.groups_per_match() == Some(count)).then_some(count)
            }
            Self::Empty | Self::Set(_) | Self::Look(_) | Self::Graph(_) => Some(0),
            Self::Assert(_) | Self::Unset(_) | Self::Keep => Some(0),
        }
    }

    /// Whether it matches between two bytes of a character, where no set of characters can read.
    pub fn matches_inside_character(&self) -> bool {
        match self {
            Self::Empty | Self::Set(_) | Self::Graph(_) | Self::Unset(_) | Self::Keep => {
                self.can_be_empty()
            }
            Self::Look(look) => look.holds(Neighbour::INVALID, Neighbour::INVALID),
            Self::Assert(test) => test.inner.matches_inside_character() != test.negated,
            Self::Repeat(repeat) => repeat.min == 0 || repeat.inner.matches_inside_character(),
            Self::Group(group) => group.inner.matches_inside_character(),
            Self::Concat(items) => items.iter().all(Self::matches_inside_character),
            Self::Alt(branches) => branches.iter().any(Self::matches_inside_character),
        }
    }

    /// Calls `found` with each set that a match can read first, for [`Side::Ahead`], or last.
    pub fn outer_sets(&self, side: Side, found: &mut dyn FnMut(SetId)) {
        match self {
            Self::Empty | Self::Look(_) | Self::Assert(_) | Self::Unset(_) | Self::Keep => {}
            Self::Set(set) => found(*set),
            Self::Repeat(repeat) => repeat.inner.outer_sets(side, found),
            Self::Group(group) => group.inner.outer_sets(side, found),
            Self::Alt(branches) => branches.iter().for_each(|b| b.outer_sets(side, found)),
            Self::Concat(items) => {
                let lets_through = |item: &Self| {
                    item.outer_sets(side, found);
                    item.can_be_empty()
                };
                _ = match side {
                    Side::Ahead => items.iter().all(lets_through),
                    Side::Behind => items.iter().rev().all(lets_through),
                };
            }
            Self::Graph(graph) => {
                for state in graph.states.iter().take(if side == Side::Ahead { 1 } else { !0 }) {
                    state.moves.iter().for_each(|&(set, _)| found(set));
                }
            }
        }
    }

    /// Adds the sets that every match reads, if those are always the same and `sets` then has no
    /// more than `most`. Says whether they are.
    pub fn fixed_sets(&self, sets: &mut Vec<SetId>, most: usize) -> bool {
        match self {
            Self::Empty | Self::Unset(_) => true,
            Self::Set(set) => {
                sets.push(*set);
                sets.len() <= most
            }
            Self::Group(group) => group.inner.fixed_sets(sets, most),
            Self::Concat(items) => items.iter().all(|item| item.fixed_sets(sets, most)),
            Self::Repeat(repeat) => {
                repeat.max == Some(repeat.min)
                    && !self.can_be_empty()
                    && (0..repeat.min).all(|_| repeat.inner.fixed_sets(sets, most))
            }
            Self::Look(_) | Self::Assert(_) | Self::Keep | Self::Alt(_) | Self::Graph(_) => false,
        }
    }
}
