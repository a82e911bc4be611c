//! Rewrites of a tree, for the forms and the rules in which dialects differ.
//!
//! Some are exact, and some only hold for most patterns. None is trusted: the proof decides.

use super::target::Target;
use super::tree::{self, alt, around, concat, group, lengths, one_of, repeat, set_of};
use crate::syntax::ast::{Anchor, Greed, Kind, Node, Repeat, Role};
use crate::syntax::{Dialect, Range, Sets, Side, ranges};

/// The most look-behinds of fixed length that one of varying length becomes.
const MAX_WIDTHS: usize = 64;

/// The most nodes in a part that is written out more than once. Without a limit, nested parts would
/// double at each level.
const MAX_COPIED: usize = 1_000;

fn can_copy(node: &Node) -> bool {
    tree::size(node) <= MAX_COPIED
}

/// `root` with each form that `target` lacks replaced by its nearest relative. `\w++\s` is `\w+\s`,
/// and Python's `\s*$` is `\s*\z`.
pub fn loosely(root: Node, target: Target, sets: &mut Sets) -> Node {
    let end = Anchor::EndOrBefore(set_of(&[], sets));
    tree::map(root, &mut |mut node| {
        match &mut node.kind {
            Kind::Repeat(own) if own.greed == Greed::Possessive && !target.has_atomics() => {
                own.greed = Greed::Greedy;
            }
            Kind::Group(own) if own.role == Role::Atomic && !target.has_atomics() => {
                own.role = Role::Plain;
            }
            Kind::Anchor(own @ Anchor::EndOrLastNewline) if !target.has_look_around() => *own = end,
            _ => {}
        }
        node
    })
}

/// `root` with the forms that `target` lacks written out, where that keeps its shape.
pub fn exactly(root: Node, target: Target, sets: &mut Sets) -> Node {
    let root = if target.dialect == Dialect::Pcre { root } else { keep_as_look_behind(root) };
    tree::map(root, &mut |node| match node.kind {
        Kind::Repeat(own) if !target.has_atomics() && is_possessive_run(&own) => {
            let none_left = around(own.inner.clone(), Side::Ahead, true);
            concat([repeat(own.inner, own.min, None, Greed::Greedy), none_left])
        }
        Kind::Group(ref own) if matches!(target.dialect, Dialect::Python | Dialect::Pcre) => {
            match own.role {
                Role::Around { side: Side::Behind, negated } => {
                    fixed_look_behinds(&own.inner, negated, target).unwrap_or(node)
                }
                _ => node,
            }
        }
        Kind::Concat(items) if !target.has_look_around() => without_peeks(items, sets),
        _ => node,
    })
}

fn is_possessive_run(own: &Repeat) -> bool {
    own.greed == Greed::Possessive
        && own.max.is_none()
        && matches!(own.inner.kind, Kind::Set { .. })
}

/// `a\Kb` as `(?<=a)b`.
fn keep_as_look_behind(root: Node) -> Node {
    let Kind::Concat(items) = &root.kind else { return root };
    let Some(at) = items.iter().rposition(|item| item.kind == Kind::Keep) else { return root };
    let behind = around(concat(items[..at].to_vec()), Side::Behind, false);
    concat([behind].into_iter().chain(items[at + 1..].to_vec()))
}

/// `(?<=a|bc)` as `(?:(?<=a)|(?<=bc))`, if `target` cannot take it as it is.
fn fixed_look_behinds(inner: &Node, negated: bool, target: Target) -> Option<Node> {
    let is_fixed = |node: &Node| lengths(node).0 == lengths(node).1;
    let is_choice = target.dialect == Dialect::Pcre && matches!(inner.kind, Kind::Alt(_));
    if !can_copy(inner) || is_fixed(inner) || is_choice && inner.children().iter().all(is_fixed) {
        return None;
    }
    // A look-behind has seen enough once a repeat at its far end has had its fewest turns.
    let mut items = tree::into_items(inner.clone());
    for item in &mut items {
        let Kind::Repeat(own) = &mut item.kind else { break };
        let is_dropped = own.min == 0;
        *item = repeat(tree::take(&mut own.inner), own.min, Some(own.min), Greed::Greedy);
        if !is_dropped {
            break;
        }
    }
    let each = widths(&concat(items))?.into_iter().map(|way| around(way, Side::Behind, negated));
    Some(if negated { concat(each) } else { alt(each.collect()) })
}

/// Nodes of fixed length that match between them what `node` does.
fn widths(node: &Node) -> Option<Vec<Node>> {
    let product = |items: &mut dyn Iterator<Item = &Node>| {
        let mut ways = vec![concat([])];
        for item in items {
            let own = widths(item).filter(|own| own.len() * ways.len() <= MAX_WIDTHS)?;
            let longer = |way: &Node| {
                own.iter().map(|o| concat([way.clone(), o.clone()])).collect::<Vec<_>>()
            };
            ways = ways.iter().flat_map(longer).collect();
        }
        Some(ways)
    };
    let (min, max) = lengths(node);
    let lists: Vec<Vec<Node>> = match &node.kind {
        _ if min == max => vec![vec![node.clone()]],
        Kind::Concat(items) => vec![product(&mut items.iter())?],
        Kind::Alt(branches) => branches.iter().map(widths).collect::<Option<_>>()?,
        Kind::Group(own) if own.role == Role::Plain => vec![widths(&own.inner)?],
        Kind::Repeat(own)
            if own.max? as usize <= MAX_WIDTHS
                && tree::size(node) * own.max? as usize <= MAX_COPIED =>
        {
            let turns = |count| product(&mut std::iter::repeat_n(&own.inner, count as usize));
            (own.min..=own.max?).map(turns).collect::<Option<_>>()?
        }
        _ => return None,
    };
    Some(lists.concat()).filter(|ways| ways.len() <= MAX_WIDTHS)
}

/// `(?!\d)\w+` as `[^\W\d]\w*`.
fn without_peeks(items: Vec<Node>, sets: &mut Sets) -> Node {
    let mut reversed: Vec<Node> = Vec::new();
    for item in items.into_iter().rev() {
        if let (Some((set, Side::Ahead, negated)), Some(next)) =
            (tree::peek(&item), reversed.last_mut())
        {
            let members = sets.ranges(set);
            let allowed = if negated { ranges::complement(members) } else { members.to_vec() };
            if let Some(narrowed) = starting_with(next, &allowed, sets) {
                *next = narrowed;
                continue;
            }
        }
        reversed.push(item);
    }
    concat(reversed.into_iter().rev())
}

/// The matches of `node` that start with one of `allowed`, if each has a first character to narrow.
fn starting_with(node: &Node, allowed: &[Range], sets: &mut Sets) -> Option<Node> {
    Some(match &node.kind {
        &Kind::Set { set, .. } => match ranges::intersection(sets.ranges(set), allowed) {
            both if both == sets.ranges(set) => node.clone(),
            both => one_of(set_of(&both, sets)),
        },
        Kind::Concat(items) => {
            let (first, rest) = items.split_first()?;
            concat([starting_with(first, allowed, sets)?].into_iter().chain(rest.to_vec()))
        }
        Kind::Alt(branches) => {
            alt(branches.iter().map(|b| starting_with(b, allowed, sets)).collect::<Option<_>>()?)
        }
        Kind::Group(own) if matches!(own.role, Role::Plain | Role::Capture(_)) => {
            group(starting_with(&own.inner, allowed, sets)?, own.role)
        }
        Kind::Repeat(own) if own.min > 0 && !tree::has_captures(&own.inner) && can_copy(node) => {
            concat([starting_with(&own.inner, allowed, sets)?, other_turns(own, own.inner.clone())])
        }
        _ => return None,
    })
}

/// `inner`, one time fewer than `own` has it.
fn other_turns(own: &Repeat, inner: Node) -> Node {
    repeat(inner, own.min.saturating_sub(1), own.max.map(|max| max.saturating_sub(1)), own.greed)
}

/// `root` with its longer alternatives first, so that the preferred match is more often the longest.
pub fn longest_first(root: Node) -> Node {
    tree::map(root, &mut |mut node| {
        let is_movable = !tree::has_captures(&node);
        if let (Kind::Alt(branches), true) = (&mut node.kind, is_movable) {
            branches.sort_by_cached_key(|branch| std::cmp::Reverse(lengths(branch).1));
        }
        node
    })
}

/// `root` with its repeats written so that the rules of `from` hold in `to`. In JavaScript an
/// optional turn may not be empty, and each turn starts with its groups unset.
pub fn with_rules_for_turns(root: Node, from: Dialect, to: Dialect) -> Node {
    tree::map(root, &mut |node| {
        let Kind::Repeat(own) = &node.kind else { return node };
        let (mut own, is_optional) = (own.clone(), (own.min, own.max) == (0, Some(1)));
        let can_be_empty = lengths(&own.inner).0 == 0;
        if to == Dialect::JavaScript && from != to && can_be_empty && is_optional {
            let mut branches = vec![own.inner, concat([])];
            branches.rotate_left(usize::from(own.greed == Greed::Lazy));
            return alt(branches);
        } else if from != Dialect::JavaScript || from == to || !can_copy(&node) {
            return node;
        }
        if can_be_empty && own.min == 0 {
            own.inner = not_empty(&own.inner).unwrap_or(own.inner);
        }
        if own.max.is_some_and(|max| max < 2) || !has_optional_capture(&own.inner, false) {
            return repeat(own.inner, own.min, own.max, own.greed);
        }
        // Only the last turn captures.
        let earlier = tree::map(own.inner.clone(), &mut |part| match part.kind {
            Kind::Group(inner) if matches!(inner.role, Role::Capture(_)) => {
                group(inner.inner, Role::Plain)
            }
            _ => part,
        });
        let turns = concat([other_turns(&own, earlier), own.inner]);
        repeat(turns, own.min.min(1), Some(1), own.greed)
    })
}

/// Whether a match of `node` may leave one of its groups out.
fn has_optional_capture(node: &Node, is_optional: bool) -> bool {
    let is_choice = match &node.kind {
        Kind::Repeat(own) => own.min == 0,
        kind => matches!(kind, Kind::Alt(_)),
    };
    is_optional && matches!(tree::role(&node.kind), Some(Role::Capture(_)))
        || node.children().iter().any(|child| has_optional_capture(child, is_optional || is_choice))
}

/// The matches of `node` that are not empty.
fn not_empty(node: &Node) -> Option<Node> {
    let (min, max) = lengths(node);
    Some(match &node.kind {
        _ if min > 0 => node.clone(),
        _ if max == 0 && !tree::has_captures(node) => alt(Vec::new()),
        Kind::Repeat(own) if lengths(&own.inner).0 > 0 => {
            repeat(own.inner.clone(), 1, own.max, own.greed)
        }
        Kind::Group(own) if max > 0 => group(not_empty(&own.inner)?, own.role),
        Kind::Alt(branches) => {
            let mut branches: Vec<Node> = branches.iter().map(not_empty).collect::<Option<_>>()?;
            branches.retain(|branch| *branch != alt(Vec::new()));
            alt(branches)
        }
        // The first item that reads may be any of them.
        Kind::Concat(items) if items.len() <= MAX_WIDTHS && !tree::has_captures(node) => {
            let from = |n: usize| {
                Some(concat([not_empty(&items[n])?].into_iter().chain(items[n + 1..].to_vec())))
            };
            alt((0..items.len()).map(from).collect::<Option<_>>()?)
        }
        _ => return None,
    })
}
