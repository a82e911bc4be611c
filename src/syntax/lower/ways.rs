//! The ways through a part of a pattern, told apart by what they leave in its groups.
//!
//! A node goes in. Expressions come out whose alternation, in that order, is the node, each with the
//! values that the groups have after it.

use super::scopes::{Value, Values};
use super::shape::{self, choice, is_rigid, opening, sequence};
use super::{Lowered, Lowering, REWRITING, Refusal};
use crate::syntax::ast::{self, Fold, Greed, Kind, Node, Role};
use crate::syntax::{
    Dialect, EmptyTurn, ErrorKind, Expr, Group, Range, SetId, SetsMut, Side, Unit, ranges,
};

/// The most strings that a group may have if it is referred to. Any one byte fits, and so do three
/// ASCII digits or one digit of any script.
pub const MAX_STRINGS: usize = 1024;

/// How finely ways are told apart.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// By the values of the groups that are referred to later.
    Values,
    /// Also by each choice, so that a way reads a fixed list of sets.
    Paths,
    /// Also by each character read, up to folding.
    Text(Fold),
}

#[derive(Clone)]
pub struct Way {
    pub expr: Expr,
    /// What it reads, unless the detail is [`Detail::Values`].
    text: Vec<SetId>,
    pub values: Values,
}

type Ways = Lowered<Vec<Way>>;

impl<S: SetsMut> Lowering<'_, S> {
    pub(super) fn ways(&mut self, node: &Node, detail: Detail) -> Ways {
        if detail == Detail::Values && !self.scopes.outlives(node) {
            return self.whole(node);
        }
        let ways = self.deeper(REWRITING, |this| match &node.kind {
            Kind::Set { set, .. } => this.spelled(&[*set], detail),
            Kind::Anchor(_) | Kind::Keep => this.whole(node),
            Kind::Reference(reference) => match this.referred_text(*reference, node)? {
                Some(text) => this.spelled(&text, detail),
                None => Ok(Vec::new()),
            },
            Kind::Concat(items) => this.ways_in_turn(items, detail),
            Kind::Alt(branches) => this.ways_of_any(branches, detail),
            Kind::Repeat(repeat) => this.ways_of_repeat(repeat, detail),
            Kind::Group(group) => this.ways_of_group(group, node, detail),
        })?;
        self.check_count(ways.len()).map(|()| ways)
    }

    /// The one way that is all of `node`.
    fn whole(&mut self, node: &Node) -> Ways {
        let expr = self.node(node)?;
        Ok(vec![Way { expr, text: Vec::new(), values: self.saved_values()? }])
    }

    /// The way that reads nothing and changes nothing.
    fn start(&mut self) -> Lowered<Way> {
        Ok(Way { expr: Expr::Empty, text: Vec::new(), values: self.saved_values()? })
    }

    fn spelled(&mut self, text: &[SetId], detail: Detail) -> Ways {
        let mut ways = vec![self.start()?];
        for &set in text {
            let pieces =
                if let Detail::Text(fold) = detail { self.pieces(set, fold)? } else { vec![set] };
            self.check_count(ways.len() * pieces.len())?;
            let mut longer = Vec::new();
            for (way, &piece) in ways.iter().flat_map(|way| pieces.iter().map(move |p| (way, p))) {
                let step =
                    Way { expr: Expr::Set(piece), text: vec![piece], values: self.saved_values()? };
                longer.push(self.join(way, step)?);
            }
            ways = longer;
        }
        Ok(ways)
    }

    /// `set`, cut into sets of characters that `fold` takes as the same.
    fn pieces(&mut self, set: SetId, fold: Fold) -> Lowered<Vec<SetId>> {
        let (members, unit) = (self.sets.ranges(set).to_vec(), self.sets.unit(set));
        let fold = if unit == Unit::Byte && fold != Fold::None { Fold::Ascii } else { fold };
        let mut pieces = Vec::new();
        for c in
            members.iter().flat_map(|range| range.first..=range.last).filter_map(char::from_u32)
        {
            let piece = ranges::intersection(&fold.close(&[Range::new(c, c)]), &members);
            if piece[0].first == u32::from(c) {
                pieces.push(self.sets.add(unit, &piece));
                self.check_count(pieces.len())?;
            }
        }
        Ok(pieces)
    }

    fn ways_of_any(&mut self, branches: &[Node], detail: Detail) -> Ways {
        let (before, mut all) = (self.saved_values()?, Vec::new());
        for branch in branches {
            self.values = before.clone();
            all.extend(self.ways(branch, detail)?);
            self.check_count(all.len())?;
        }
        Ok(all)
    }

    fn ways_in_turn(&mut self, items: &[Node], detail: Detail) -> Ways {
        let start = self.start()?;
        let mut ways = vec![start.clone()];
        for item in items {
            let mut longer = Vec::new();
            for way in ways {
                self.values = way.values.clone();
                let mut steps = self.ways(item, detail)?;
                if steps.len() > 1 && !self.is_forced(&way.expr, &steps)? {
                    self.values = start.values;
                    return self.ways_in_turn(items, Detail::Paths);
                }
                let last = steps.pop();
                for step in steps {
                    longer.push(self.join(&way, step)?);
                }
                longer.extend(last.map(|step| way.then(step)));
                self.check_count(longer.len())?;
            }
            ways = longer;
        }
        Ok(ways)
    }

    /// Whether `head` can end at only one place that any of `steps` goes on from. If not, `head(a|b)`
    /// prefers other matches than `head a|head b`.
    fn is_forced(&mut self, head: &Expr, steps: &[Way]) -> Lowered<bool> {
        if is_rigid(head, &self.sets) {
            return Ok(true);
        }
        let rest: Lowered<Vec<_>> = steps.iter().map(|step| self.bare(&step.expr)).collect();
        self.has_one_end(head, &opening(choice(rest?)))
    }

    fn ways_of_repeat(&mut self, repeat: &ast::Repeat, detail: Detail) -> Ways {
        /// A way with this many turns that may take more, or one that has left the loop.
        enum Pending {
            Open(Way, u32),
            Done(Way),
        }
        let Some(max) = repeat.max else { return Err(self.too_many()) };
        let detail = if detail == Detail::Values { Detail::Paths } else { detail };
        let (mut stack, mut all) = (vec![Pending::Open(self.start()?, 0)], Vec::new());
        while let Some(pending) = stack.pop() {
            let (way, count) = match pending {
                Pending::Open(way, count) if count < max => (way, count),
                Pending::Open(way, _) | Pending::Done(way) => {
                    all.push(way);
                    self.check_count(all.len())?;
                    continue;
                }
            };
            let (is_optional, mut next) = (count >= repeat.min, Vec::new());
            self.values = way.values.clone();
            for turn in self.ways_of_turn(&repeat.inner, detail, count)? {
                let rule =
                    (is_optional && turn.text.is_empty()).then(|| self.empty_turn(repeat.max));
                match rule {
                    Some(EmptyTurn::Fails) => {}
                    Some(EmptyTurn::Exits) => next.push(Pending::Done(self.join(&way, turn)?)),
                    _ => next.push(Pending::Open(self.join(&way, turn)?, count + 1)),
                }
            }
            if is_optional {
                let place = if repeat.greed == Greed::Lazy { 0 } else { next.len() };
                next.insert(place, Pending::Done(way));
            }
            stack.extend(next.into_iter().rev());
        }
        if repeat.greed == Greed::Possessive { self.first_of(all) } else { Ok(all) }
    }

    /// The ways through a turn of `body` after `count` others.
    fn ways_of_turn(&mut self, body: &Node, detail: Detail, count: u32) -> Ways {
        if self.dialect != Dialect::JavaScript || count == 0 {
            return self.ways(body, detail);
        }
        self.start_turn(body);
        let mut unsets = Vec::new();
        body.visit(&mut |node| unsets.extend(node.captured().map(Expr::Unset)));
        let clear = Way { expr: sequence(unsets), ..self.start()? };
        self.ways(body, detail)?.into_iter().map(|way| self.join(&clear, way)).collect()
    }

    fn ways_of_group(&mut self, group: &ast::Group, node: &Node, detail: Detail) -> Ways {
        match group.role {
            Role::Plain => self.ways(&group.inner, detail),
            Role::Atomic => self.ways(&group.inner, detail).and_then(|ways| self.first_of(ways)),
            Role::Capture(index) => {
                let needed = self.scopes.uses(index).map(|uses| uses.fold);
                let detail = match (needed, detail) {
                    (Some(own), Detail::Text(outer)) if own != outer => Detail::Text(Fold::None),
                    (Some(own), _) => Detail::Text(own),
                    (None, _) => detail,
                };
                let capture = |Way { expr: inner, text, mut values }| {
                    if needed.is_some() {
                        values.set(index, Value::Text(text[..].into()));
                    }
                    Way { expr: Expr::Group(Box::new(Group { inner, index })), text, values }
                };
                Ok(self.ways(&group.inner, detail)?.into_iter().map(capture).collect())
            }
            Role::Around { side, negated: false } if self.scopes.outlives(node) => {
                self.ways_of_assertion(&group.inner, side, node)
            }
            Role::Around { .. } => self.whole(node),
        }
    }

    /// An assertion keeps the first way through `body` that matches.
    fn ways_of_assertion(&mut self, body: &Node, side: Side, node: &Node) -> Ways {
        self.check_direction(side, node)?;
        let before = self.saved_values()?;
        let in_loop = shape::has_group_in_loop(&self.node(body)?);
        let is_either_way = body.has_fixed_branches(&|_| None) && !in_loop;
        if side == Side::Behind && !is_either_way {
            let cause = "a back-reference into a look-behind needs one of fixed length, with no \
                         group in a loop";
            return Err(self.refuse(ErrorKind::Unsupported, cause));
        }
        self.values = before;
        let outer = std::mem::replace(&mut self.side, Side::Ahead);
        let mut ways = self.ways(body, Detail::Values)?;
        self.side = outer;
        if side == Side::Ahead {
            ways = self.first_of(ways)?;
        }
        let mut earlier = shape::never();
        for way in &mut ways {
            let mut tests = vec![self.copy(&way.expr)?.assert(side, false)];
            if side == Side::Behind {
                tests.push(self.copy(&earlier)?.assert(side, true));
                earlier = choice([earlier, self.bare(&way.expr)?]);
            }
            (way.expr, way.text) = (sequence(tests), Vec::new());
        }
        Ok(ways)
    }

    /// Each of `ways`, where no earlier one matches.
    fn first_of(&mut self, mut ways: Vec<Way>) -> Ways {
        let rest = Expr::Empty;
        let options =
            ways.iter_mut().map(|way| (std::mem::replace(&mut way.expr, Expr::Empty), &rest));
        let guarded = self.guarded(options.collect())?;
        Ok(ways.into_iter().zip(guarded).map(|(way, expr)| Way { expr, ..way }).collect())
    }

    /// A copy of `way`, and then `step`.
    fn join(&mut self, way: &Way, step: Way) -> Lowered<Way> {
        let expr = self.copy(&way.expr)?;
        Ok(Way { expr, text: way.text.clone(), values: Values::default() }.then(step))
    }

    fn check_count(&self, ways: usize) -> Lowered<()> {
        if ways <= MAX_STRINGS { Ok(()) } else { Err(self.too_many()) }
    }

    fn too_many(&self) -> Box<Refusal> {
        let cause = format!(
            "a back-reference to a group that can match in more than {MAX_STRINGS} ways would \
             cost the linear time"
        );
        self.refuse(ErrorKind::NotRegular, cause)
    }
}

impl Way {
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn then(mut self, step: Way) -> Way {
        self.text.extend(step.text);
        Way { expr: sequence([self.expr, step.expr]), text: self.text, values: step.values }
    }
}
