//! `Match.lastindex`: the group that closed last, worked out from the spans of the groups.
//!
//! A group closes after those inside it, so only the outermost groups count. Those close in the
//! order of their numbers, unless a loop holds several. The last of such a loop is the one that
//! ends last, but empty groups can tie, as in `(?:(a*)(b)?)*`. There the pattern is given hidden
//! groups, in which each of the loop's own writes its rank in binary as it closes.

use std::collections::HashMap;
use std::ops::Range;

use nerode::internals::ast::{Kind, Node, Role};
use nerode::internals::{Expr, Group, Slot, Syntax};

use super::span;

/// The outermost groups of a pattern, in the order in which they are left behind.
pub struct LastIndex(Vec<Stage>);

/// One group, or all those of a loop.
struct Stage {
    groups: Vec<u32>,
    /// The hidden groups, if it needs any.
    bits: Range<u32>,
}

/// A loop has several groups and one is in a look-around, so that spans say nothing of their order.
pub struct Unordered;

impl LastIndex {
    pub fn new(root: &Node) -> Result<Self, Unordered> {
        let mut stages = Self(Vec::new());
        stages.add(root)?;
        Ok(stages)
    }

    fn add(&mut self, node: &Node) -> Result<(), Unordered> {
        let is_loop =
            matches!(&node.kind, Kind::Repeat(repeat) if repeat.max.is_none_or(|n| n > 1));
        if !is_loop && node.captured().is_none() {
            return node.children().iter().try_for_each(|child| self.add(child));
        }
        let mut groups = Vec::new();
        if outermost_groups(node, &mut groups) && groups.len() > 1 {
            return Err(Unordered);
        }
        self.0.extend((!groups.is_empty()).then_some(Stage { groups, bits: 0..0 }));
        Ok(())
    }

    /// Adds the hidden groups to the pattern, after all of its own.
    pub fn instrument(&mut self, syntax: &mut Syntax) {
        if self.0.iter().all(|stage| stage.groups.len() == 1) {
            return;
        }
        let mut may_be_empty = vec![false; syntax.groups.count()];
        syntax.patterns[0].visit(&mut |expr| {
            if let Expr::Group(group) = expr {
                may_be_empty[group.index as usize] |= group.inner.can_be_empty();
            }
        });
        let mut ranks = HashMap::new();
        for Stage { groups, bits } in &mut self.0 {
            if groups.len() > 1 && groups.iter().any(|&group| may_be_empty[group as usize]) {
                let first = syntax.groups.count() as u32;
                *bits = first..first + groups.len().next_power_of_two().ilog2();
                syntax.groups.add(bits.end as usize - 1, None);
                syntax.groups.finish(None);
                ranks.extend(groups.iter().zip(0..).map(|(&group, n)| (group, (n, bits.clone()))));
            }
        }
        write_ranks(&mut syntax.patterns[0], &ranks);
    }

    pub fn of(&self, slots: &[Slot]) -> Option<usize> {
        let end = |group: u32| span(slots, group as usize).map(|span| span.end);
        let last = self.0.iter().rev().find_map(|Stage { groups, bits }| {
            let latest = groups.iter().filter_map(|&group| Some((end(group)?, group))).max()?.1;
            let rank =
                bits.clone().rev().fold(0, |rank, bit| 2 * rank + usize::from(end(bit).is_some()));
            Some(if bits.is_empty() { latest } else { groups[rank] })
        });
        last.map(|group| group as usize)
    }
}

/// Lists those that can take part, and says whether any is in a look-around.
fn outermost_groups(node: &Node, groups: &mut Vec<u32>) -> bool {
    let role = if let Kind::Group(group) = &node.kind { group.role } else { Role::Plain };
    let before = groups.len();
    let is_around = match role {
        Role::Capture(index) => {
            groups.push(index);
            return false;
        }
        Role::Around { negated: true, .. } => return false,
        Role::Around { .. } => true,
        Role::Plain | Role::Atomic => false,
    };
    let inside = node.children().iter().filter(|child| outermost_groups(child, groups)).count();
    inside > 0 || (is_around && groups.len() > before)
}

fn write_ranks(expr: &mut Expr, ranks: &HashMap<u32, (u32, Range<u32>)>) {
    let Expr::Group(group) = expr else {
        return expr.children_mut().iter_mut().for_each(|child| write_ranks(child, ranks));
    };
    let Some((rank, bits)) = ranks.get(&group.index) else { return };
    let digits = bits.clone().map(|index| match rank >> (index - bits.start) & 1 {
        0 => Expr::Unset(index),
        _ => Expr::Group(Box::new(Group { inner: Expr::Empty, index })),
    });
    let group = std::mem::replace(expr, Expr::Empty);
    *expr = Expr::concat([group].into_iter().chain(digits).collect());
}
