//! Sequences, and the back-references in them.
//!
//! From a group to the last reference to it, a sequence is written once for each string that the
//! group can hold: `(["'])x\1` becomes `(")x"|(')x'`. The strings stand in the group's own order of
//! preference, so the first match stays the same. A reference to a group whose value is not known by
//! then is refused.

use super::anchors::outer_set;
use super::scopes::Value;
use super::shape::{self, are_disjoint, choice, never, sequence};
use super::ways::Detail;
use super::{Lowered, Lowering, REWRITING};
use crate::syntax::ast::{self, Greed, Kind, Node, Reference, Role};
use crate::syntax::{Dialect, ErrorKind, Expr, SetId, SetsMut, Side};

impl<S: SetsMut> Lowering<'_, S> {
    /// Each of `nodes` in turn.
    pub(super) fn items(&mut self, nodes: &[&Node]) -> Lowered {
        let (mut items, mut at) = (Vec::with_capacity(nodes.len()), 0);
        while at < nodes.len() {
            let scope = &nodes[at..self.scope_end(nodes, at)?];
            if let [head, tail @ ..] = scope
                && !tail.is_empty()
            {
                items.push(self.deeper(REWRITING, |this| this.scope(head, tail))?);
                scope.iter().for_each(|node| self.forget(node));
            } else {
                items.push(self.item(nodes, at)?);
            }
            at += scope.len();
        }
        Ok(sequence(items))
    }

    /// `nodes[at]`, made plainer by what its neighbours are known to read.
    fn item(&mut self, nodes: &[&Node], at: usize) -> Lowered {
        let next = || outer_set(nodes.get(at + 1)?, Side::Ahead);
        match &nodes[at].kind {
            Kind::Anchor(anchor) => {
                let before = nodes[..at].last().and_then(|node| outer_set(node, Side::Behind));
                self.spend(1).map(|()| self.anchor(*anchor, [before, next()]))
            }
            // `\d++\.` could never give a digit back to `\.`.
            Kind::Repeat(repeat) if repeat.greed == Greed::Possessive => {
                match (&repeat.inner.kind, next()) {
                    (Kind::Set { set, .. }, Some(next)) if are_disjoint(*set, next, &self.sets) => {
                        self.turns(repeat, repeat.min, repeat.max)
                    }
                    _ => self.node(nodes[at]),
                }
            }
            _ => self.node(nodes[at]),
        }
    }

    /// The end of the shortest run from `nodes[at]` whose groups no later one of `nodes` refers to.
    fn scope_end(&mut self, nodes: &[&Node], mut at: usize) -> Lowered<usize> {
        let (limit, mut end) = (nodes[nodes.len() - 1].span.end, at + 1);
        while at < end {
            let groups = self.scopes.groups_in(nodes[at]).len();
            self.spend(groups)?;
            if let Some(last) = self.scopes.last_use(nodes[at], nodes[at].span.end..limit) {
                end = end.max(nodes.partition_point(|node| node.span.start <= last.start));
            }
            at += 1;
        }
        Ok(end)
    }

    /// `head` and then `tail`, which refers to a group in it.
    fn scope(&mut self, head: &Node, tail: &[&Node]) -> Lowered {
        let within = head.span.end..tail[tail.len() - 1].span.end;
        self.place = self.scopes.last_use(head, within).unwrap_or(head.span.clone());
        if let Some(group) = self.atomic_idiom(head, tail[0]) {
            let inner = self.node(group)?;
            return Ok(sequence([self.atomic(inner, head)?, self.items(&tail[1..])?]));
        }
        match &head.kind {
            Kind::Concat(items) => return self.items_then(items, tail),
            Kind::Group(group) if group.role == Role::Plain => {
                return self.items_then(head.children(), tail);
            }
            Kind::Alt(branches) => {
                return self.each_then(branches.iter().map(std::slice::from_ref), tail);
            }
            Kind::Repeat(repeat) => {
                if let Some(expr) = self.by_last_turn(repeat, tail)? {
                    return Ok(expr);
                }
            }
            _ => {}
        }
        let mut branches = Vec::new();
        for way in self.ways(head, Detail::Values)? {
            self.values = way.values;
            branches.push(sequence([way.expr, self.items(tail)?]));
        }
        Ok(choice(branches))
    }

    fn items_then(&mut self, items: &[Node], tail: &[&Node]) -> Lowered {
        self.items(&items.iter().chain(tail.iter().copied()).collect::<Vec<_>>())
    }

    /// Any one of `heads`, and then `tail`.
    fn each_then<'n>(
        &mut self,
        heads: impl Iterator<Item = &'n [Node]>,
        tail: &[&Node],
    ) -> Lowered {
        let (before, mut branches) = (self.saved_values()?, Vec::new());
        for head in heads {
            self.spend(before.len())?;
            self.values = before.clone();
            branches.push(self.items_then(head, tail)?);
        }
        Ok(choice(branches))
    }

    /// The group of `(?=(…))\1`, which is how JavaScript spells an atomic group.
    fn atomic_idiom<'n>(&self, head: &'n Node, next: &Node) -> Option<&'n Node> {
        let (Kind::Group(around), Kind::Reference(reference)) = (&head.kind, &next.kind) else {
            return None;
        };
        let Kind::Group(group) = &around.inner.kind else { return None };
        let is_idiom = around.role == (Role::Around { side: Side::Ahead, negated: false })
            && group.role == Role::Capture(reference.index)
            && self.scopes.groups_in(head).len() == 1
            && self.scopes.uses(reference.index)?.spans.len() == 1
            && self.side == Side::Ahead;
        is_idiom.then_some(&around.inner)
    }

    /// `repeat` and then `tail`, if only its last turn matters to `tail`: `x+` is then `x*x`.
    fn by_last_turn(&mut self, repeat: &ast::Repeat, tail: &[&Node]) -> Lowered<Option<Expr>> {
        let before = self.saved_values()?;
        let refers_to_itself = self.scopes.last_use(&repeat.inner, repeat.inner.span.clone());
        if repeat.greed == Greed::Possessive || repeat.max == Some(0) || refers_to_itself.is_some()
        {
            return Ok(None);
        }
        let turn = self.node(&repeat.inner)?;
        self.values = before.clone();
        // What a turn does not set is cleared in JavaScript, and elsewhere is an earlier turn's.
        let (optional, clears) =
            (shape::optional_groups(&turn), self.dialect == Dialect::JavaScript);
        let lingers = !clears && optional.iter().any(|&index| self.scopes.uses(index).is_some());
        let loops = repeat.max != Some(1);
        if turn.can_be_empty() || (loops && (lingers || !self.has_one_end(&turn, &Expr::Empty)?)) {
            return Ok(None);
        }
        let earlier =
            self.turns(repeat, repeat.min.saturating_sub(1), repeat.max.map(|n| n - 1))?;
        let mut items = vec![earlier];
        if clears && loops {
            self.start_turn(&repeat.inner);
            items.extend(optional.into_iter().map(Expr::Unset));
        }
        items.push(self.items_then(std::slice::from_ref(&repeat.inner), tail)?);
        let mut branches = vec![sequence(items)];
        if repeat.min == 0 {
            self.values = before;
            branches.insert(usize::from(repeat.greed == Greed::Greedy), self.items(tail)?);
        }
        Ok(Some(choice(branches)))
    }

    pub(super) fn reference(&mut self, reference: Reference, node: &Node) -> Lowered {
        let text = self.referred_text(reference, node)?;
        Ok(text.map_or_else(never, |text| sequence(text.into_iter().map(Expr::Set))))
    }

    /// The sets that `reference` reads here, or `None` if it fails.
    pub(super) fn referred_text(
        &mut self,
        reference: Reference,
        node: &Node,
    ) -> Lowered<Option<Vec<SetId>>> {
        match self.values.get(reference.index) {
            Value::Unset => Ok((self.dialect == Dialect::JavaScript).then(Vec::new)),
            Value::Text(text) => {
                self.spend(text.len())?;
                let sets = &mut *self.sets;
                let mut folded = |&set: &SetId| {
                    let forms = reference.fold.close(sets.ranges(set));
                    sets.add(sets.unit(set), &forms)
                };
                Ok(Some(text.iter().map(&mut folded).collect()))
            }
            Value::Unknown => {
                self.place = node.span.clone();
                let cause = "a back-reference to what an earlier turn of a loop captured would \
                             cost the linear time";
                Err(self.refuse(ErrorKind::NotRegular, cause))
            }
        }
    }

    /// Refuses a look-behind that refers to its own group, since it may be read from either end.
    pub(super) fn check_direction(&mut self, side: Side, node: &Node) -> Lowered<()> {
        let Some(inside) = self.scopes.last_use(node, node.span.clone()) else { return Ok(()) };
        if side == Side::Ahead {
            return Ok(());
        }
        self.place = inside;
        let cause = "a back-reference to a group in the same look-behind is not supported";
        Err(self.refuse(ErrorKind::Unsupported, cause))
    }
}
