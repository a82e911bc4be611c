//! Makes the nodes of a pattern's tree, and measures them.
//!
//! A node that is made here has an empty span, as no text spells it.

use crate::syntax::ast::{Anchor, Form, Greed, Group, Kind, Node, Repeat, Role};
use crate::syntax::{Expr, Options, Range, SetId, Sets, Side, Syntax, Unit, ranges};

/// A length that has no bound.
pub const UNBOUNDED: usize = usize::MAX;

pub fn node(kind: Kind) -> Node {
    Node { span: 0..0, kind }
}

pub fn anchor(anchor: Anchor) -> Node {
    node(Kind::Anchor(anchor))
}

/// One character of `set`.
pub fn one_of(set: SetId) -> Node {
    node(Kind::Set { set, form: Form::Class, folded: false })
}

/// The set of `members`, which may come in any order. Equal sets get one id.
pub fn set_of(members: &[Range], sets: &mut Sets) -> SetId {
    sets.add(Unit::Char, &ranges::union(members.iter().copied()))
}

pub fn complement(set: SetId, sets: &mut Sets) -> SetId {
    set_of(&ranges::complement(sets.ranges(set)), sets)
}

/// Each of `nodes` in turn, with any sequences among them spliced in.
pub fn concat(nodes: impl IntoIterator<Item = Node>) -> Node {
    let mut all: Vec<Node> = nodes.into_iter().flat_map(into_items).collect();
    if all.len() == 1 { all.swap_remove(0) } else { node(Kind::Concat(all)) }
}

pub fn alt(mut branches: Vec<Node>) -> Node {
    if branches.len() == 1 { branches.swap_remove(0) } else { node(Kind::Alt(branches)) }
}

pub fn repeat(inner: Node, min: u32, max: Option<u32>, greed: Greed) -> Node {
    match (min, max) {
        (0, Some(0)) if !has_captures(&inner) => concat([]),
        (1, Some(1)) if greed != Greed::Possessive => inner,
        _ => node(Kind::Repeat(Box::new(Repeat { inner, min, max, greed }))),
    }
}

pub fn group(inner: Node, role: Role) -> Node {
    node(Kind::Group(Box::new(Group { inner, role })))
}

pub fn around(inner: Node, side: Side, negated: bool) -> Node {
    group(inner, Role::Around { side, negated })
}

/// `node` as a sequence.
pub fn into_items(node: Node) -> Vec<Node> {
    match node.kind {
        Kind::Concat(items) => items,
        _ => vec![node],
    }
}

pub fn children_mut(node: &mut Node) -> &mut [Node] {
    match &mut node.kind {
        Kind::Repeat(repeat) => std::slice::from_mut(&mut repeat.inner),
        Kind::Group(group) => std::slice::from_mut(&mut group.inner),
        Kind::Concat(nodes) | Kind::Alt(nodes) => nodes,
        Kind::Set { .. } | Kind::Anchor(_) | Kind::Keep | Kind::Reference(_) => &mut [],
    }
}

/// Takes `node`, and leaves the empty string.
pub fn take(node: &mut Node) -> Node {
    std::mem::replace(node, concat([]))
}

/// `node` with each part passed through `rewrite`, the inner parts first.
pub fn map(mut node: Node, rewrite: &mut dyn FnMut(Node) -> Node) -> Node {
    children_mut(&mut node).iter_mut().for_each(|child| *child = map(take(child), rewrite));
    rewrite(node)
}

/// Whether `node` or any part of it passes `test`.
pub fn has(node: &Node, test: &dyn Fn(&Kind) -> bool) -> bool {
    test(&node.kind) || node.children().iter().any(|child| has(child, test))
}

/// The number of nodes in `node`.
pub fn size(node: &Node) -> usize {
    1 + node.children().iter().map(size).sum::<usize>()
}

pub fn role(kind: &Kind) -> Option<Role> {
    if let Kind::Group(group) = kind { Some(group.role) } else { None }
}

pub fn has_captures(node: &Node) -> bool {
    has(node, &|kind| matches!(role(kind), Some(Role::Capture(_))))
}

/// `node` without the parentheses that capture or only group.
pub fn without_groups(node: Node) -> Node {
    map(node, &mut |node| match node.kind {
        Kind::Group(group) if matches!(group.role, Role::Plain | Role::Capture(_)) => group.inner,
        Kind::Concat(items) => concat(items),
        _ => node,
    })
}

/// The set, the side and the negation of an assertion about one character.
pub fn peek(node: &Node) -> Option<(SetId, Side, bool)> {
    let Kind::Group(group) = &node.kind else { return None };
    match (&group.inner.kind, group.role) {
        (&Kind::Set { set, .. }, Role::Around { side, negated }) => Some((set, side, negated)),
        _ => None,
    }
}

/// The fewest and the most characters that `node` matches.
pub fn lengths(node: &Node) -> (usize, usize) {
    let each = node.children().iter().map(lengths);
    match &node.kind {
        Kind::Set { .. } => (1, 1),
        Kind::Anchor(_) | Kind::Keep => (0, 0),
        Kind::Reference(_) => (0, UNBOUNDED),
        Kind::Group(group) if matches!(group.role, Role::Around { .. }) => (0, 0),
        Kind::Group(_) | Kind::Concat(_) => {
            each.fold((0, 0), |sum, own| (own.0.saturating_add(sum.0), own.1.saturating_add(sum.1)))
        }
        Kind::Alt(_) => each.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((0, 0)),
        Kind::Repeat(repeat) => {
            let (min, max) = lengths(&repeat.inner);
            let most = repeat.max.map_or(UNBOUNDED, |most| most as usize);
            (min.saturating_mul(repeat.min as usize), max.saturating_mul(most))
        }
    }
}

/// The tree of an expression. Where groups are unset, and the rule for empty turns, are lost.
pub fn of_expr(expr: &Expr) -> Node {
    match expr {
        Expr::Empty | Expr::Unset(_) => concat([]),
        &Expr::Set(set) => one_of(set),
        &Expr::Look(look) => anchor(Anchor::Look(look)),
        Expr::Assert(assertion) => {
            around(of_expr(&assertion.inner), assertion.side, assertion.negated)
        }
        Expr::Keep => node(Kind::Keep),
        Expr::Repeat(own) => {
            let greed = if own.greedy { Greed::Greedy } else { Greed::Lazy };
            repeat(of_expr(&own.inner), own.min, own.max, greed)
        }
        Expr::Group(own) => group(of_expr(&own.inner), Role::Capture(own.index)),
        Expr::Concat(items) => concat(items.iter().map(of_expr)),
        Expr::Alt(branches) => alt(branches.iter().map(of_expr).collect()),
        Expr::Graph(_) => unreachable!("no dialect has automata"),
    }
}

/// `node` as if the flag `i` had not been on. Its sets stay as they are.
pub fn without_folding(node: &Node) -> Node {
    map(node.clone(), &mut |node| match node.kind {
        Kind::Set { set, form, .. } => {
            Node { kind: Kind::Set { set, form, folded: false }, ..node }
        }
        _ => node,
    })
}

/// Lets `read` parse or lower a pattern whose sets are among `sets`.
pub fn over<T>(sets: &mut Sets, read: impl FnOnce(&mut Syntax) -> T) -> T {
    let mut syntax = Syntax { sets: std::mem::take(sets), ..Syntax::new(&Options::default()) };
    let result = read(&mut syntax);
    *sets = syntax.sets;
    result
}
