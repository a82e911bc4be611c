//! A tree with look-around in, a tree without it out, that finds a match in the same texts.
//!
//! What an assertion only looks at, the result consumes. As little as possible is rebuilt: a run of
//! items that holds all that its assertions can see is replaced by a pattern for its strings, and
//! failing that, all from the first look-ahead to the end is. Look-behinds get the same treatment
//! in the mirror image of the tree.

use super::automata::Printer;
use super::tree::{self, UNBOUNDED, alt, anchor, concat, into_items, lengths, one_of, set_of};
use crate::language::Error;
use crate::meter::Meter;
use crate::syntax::ast::{Anchor, Edge, Greed, Kind, Node, Role};
use crate::syntax::{Side, ranges};

/// The most items in a run that is rebuilt where it stands. A longer one saves little.
const MAX_RUN: usize = 12;

/// Copying a node of a tree takes about this many steps.
const STEPS_PER_NODE: usize = 64;

/// `root` without its assertions about `side`. It must have no groups but those of assertions, and
/// only canonical anchors that do not treat `\r\n` as one.
pub fn consume(root: Node, side: Side, printer: &mut Printer) -> Result<Node, Error> {
    if side == Side::Behind {
        return consume(mirror(root), Side::Ahead, printer).map(mirror);
    }
    let mut consumer = Consumer { printer };
    let root = tree::map(root, &mut |node| consumer.close_runs(node));
    consumer.whole(root)
}

struct Consumer<'a, 'p> {
    printer: &'a mut Printer<'p>,
}

impl Consumer<'_, '_> {
    /// Rebuilds each run of the items of `node` that has a look-ahead and sees nothing outside it.
    fn close_runs(&mut self, node: Node) -> Node {
        let Kind::Concat(mut items) = node.kind else { return node };
        let mut at = 0;
        while at < items.len() {
            let run = looks_ahead(&items[at]).then(|| closed_run(&items, at)).flatten();
            if let Some(run) = run
                && let Ok(strings) = self.printer.strings(&concat(items[run.clone()].to_vec()))
            {
                at = run.start;
                items.splice(run, [strings]);
            }
            at += 1;
        }
        concat(items)
    }

    fn whole(&mut self, node: Node) -> Result<Node, Error> {
        if let Kind::Alt(branches) = node.kind {
            return Ok(alt(branches
                .into_iter()
                .map(|b| self.whole(b))
                .collect::<Result<_, _>>()?));
        }
        if let Some(done) = self.ending(into_items(node.clone()))? {
            return Ok(done);
        }
        // The automaton must also read what the pattern sees before its match.
        let any = one_of(set_of(&[ranges::ALL], self.printer.sets));
        let after =
            |min, max| concat([tree::repeat(any.clone(), min, max, Greed::Greedy), node.clone()]);
        let start = anchor(Anchor::StartOrAfter(set_of(&[], self.printer.sets)));
        let seen = u32::try_from(sight(&node, Side::Behind)).ok();
        let near = self.printer.openings(&after(0, seen.map(|seen| seen - 1)))?;
        let far = seen.map(|seen| self.printer.openings(&after(seen, Some(seen)))).transpose()?;
        let near = (near != alt(Vec::new())).then(|| concat([start, near]));
        Ok(alt(near.into_iter().chain(far.filter(|far| *far != alt(Vec::new()))).collect()))
    }

    /// `items`, which end the pattern, without look-ahead. It is `None` if that would take knowing
    /// the text before them.
    fn ending(&mut self, mut items: Vec<Node>) -> Result<Option<Node>, Error> {
        let Some(first) = items.iter().position(looks_ahead) else {
            return Ok(Some(concat(items)));
        };
        self.printer.meter.spend(STEPS_PER_NODE * items.iter().map(tree::size).sum::<usize>())?;
        // A search needs no more of the last repeat than its fewest turns.
        while let Some(Node { kind: Kind::Repeat(last), .. }) = items[first..].last_mut()
            && last.min <= 1
        {
            let kept =
                if last.min == 0 { Vec::new() } else { into_items(tree::take(&mut last.inner)) };
            items.splice(items.len() - 1.., kept);
        }
        let Some(first) = items.iter().position(looks_ahead) else {
            return Ok(Some(concat(items)));
        };
        let (start, rest) = match self.by_cases(&items[first], &items[first + 1..])? {
            Some(rest) => (first, rest),
            None => {
                let is_closed = |&start: &usize| sight_of(&items[start..], Side::Behind) == 0;
                let Some(start) = (0..=first).rev().find(is_closed) else { return Ok(None) };
                (start, self.printer.openings(&concat(items[start..].to_vec()))?)
            }
        };
        items.splice(start.., [rest]);
        Ok(Some(concat(items)))
    }

    /// `item` and then `rest` without look-ahead, if `item` can be taken apart for that.
    fn by_cases(&mut self, item: &Node, rest: &[Node]) -> Result<Option<Node>, Error> {
        let cases = match &item.kind {
            Kind::Group(own) if own.role == AHEAD && rest.is_empty() => vec![own.inner.clone()],
            Kind::Repeat(own) if (own.min, own.max) == (0, Some(1)) => {
                vec![own.inner.clone(), concat([])]
            }
            Kind::Alt(branches) => {
                let (mut cases, plain): (Vec<_>, Vec<_>) =
                    branches.iter().cloned().partition(looks_ahead);
                cases.extend((!plain.is_empty()).then(|| alt(plain)));
                cases
            }
            _ => return Ok(None),
        };
        // Each case has its own copy of the rest, so their number multiplies with each such item.
        if cases.len() > 1 && rest.iter().filter(|item| looks_ahead(item)).count() > 1 {
            return Ok(None);
        }
        let mut done = Vec::new();
        for case in cases {
            match self.ending([&into_items(case)[..], rest].concat())? {
                Some(case) => done.push(case),
                None => return Ok(None),
            }
        }
        Ok(Some(alt(done)))
    }
}

const AHEAD: Role = Role::Around { side: Side::Ahead, negated: false };

fn looks_ahead(node: &Node) -> bool {
    tree::has(node, &|kind| {
        matches!(tree::role(kind), Some(Role::Around { side: Side::Ahead, .. }))
    })
}

/// The shortest run of `items` around the one `at` that sees nothing outside itself.
fn closed_run(items: &[Node], at: usize) -> Option<std::ops::Range<usize>> {
    let mut run = at..at + 1;
    while run.len() <= MAX_RUN {
        let [before, after] =
            [Side::Behind, Side::Ahead].map(|side| sight_of(&items[run.clone()], side));
        match (before, after) {
            (0, 0) => return Some(run),
            (0, _) => run.end = Some(run.end + 1).filter(|&end| end <= items.len())?,
            _ => run.start = run.start.checked_sub(1)?,
        }
    }
    None
}

/// How many characters beyond its match `node` can see on `side`. The edge of the text is one.
fn sight(node: &Node, side: Side) -> usize {
    match &node.kind {
        Kind::Anchor(Anchor::StartOrAfter(_)) => usize::from(side == Side::Behind),
        Kind::Anchor(Anchor::EndOrBefore(_)) => usize::from(side == Side::Ahead),
        Kind::Anchor(_) => 1,
        Kind::Concat(items) => sight_of(items, side),
        Kind::Group(own) if matches!(own.role, Role::Around { side: s, .. } if s == side) => {
            lengths(&own.inner).1.saturating_add(sight(&own.inner, side))
        }
        _ => node.children().iter().map(|child| sight(child, side)).max().unwrap_or(0),
    }
}

fn sight_of(items: &[Node], side: Side) -> usize {
    let step = |seen: usize, item: &Node| match seen {
        UNBOUNDED => UNBOUNDED,
        _ => seen.saturating_sub(lengths(item).0).max(sight(item, side)),
    };
    if side == Side::Ahead { items.iter().fold(0, step) } else { items.iter().rfold(0, step) }
}

/// The tree that matches in a reversed text where `root` matches in the text.
fn mirror(root: Node) -> Node {
    tree::map(root, &mut |mut node| {
        match &mut node.kind {
            Kind::Concat(items) => items.reverse(),
            Kind::Group(own) => {
                if let Role::Around { side, .. } = &mut own.role {
                    *side = if *side == Side::Ahead { Side::Behind } else { Side::Ahead };
                }
            }
            Kind::Anchor(own) => {
                *own = match *own {
                    Anchor::StartOrAfter(set) => Anchor::EndOrBefore(set),
                    Anchor::EndOrBefore(set) => Anchor::StartOrAfter(set),
                    Anchor::Word(Edge::Start, set) => Anchor::Word(Edge::End, set),
                    Anchor::Word(Edge::End, set) => Anchor::Word(Edge::Start, set),
                    other => other,
                };
            }
            _ => {}
        }
        node
    })
}
