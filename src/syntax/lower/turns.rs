//! Loops, with each dialect's rules: what an empty turn does, and whether a turn clears its groups.
//!
//! A loop gets a rule of its own only where the rule shows, since the standard one is the fastest.

use super::scopes::Value;
use super::shape::{self, choice, is_empty_last, repeated, sequence};
use super::{Lowered, Lowering, REWRITING};
use crate::syntax::ast::{self, Greed};
use crate::syntax::{Dialect, EmptyTurn, ErrorKind, Expr, Group, Repeat, SetsMut, Side};

/// Some of the paths through an expression: either all read something, or none does.
pub struct Part {
    pub expr: Expr,
    pub reads: bool,
}

impl<S: SetsMut> Lowering<'_, S> {
    /// From `min` to `max` turns of `repeat`, which may be given back.
    pub(super) fn turns(&mut self, repeat: &ast::Repeat, min: u32, max: Option<u32>) -> Lowered {
        let loops = max.is_none_or(|max| max > 1);
        if loops {
            self.start_turn(&repeat.inner);
        }
        let mut inner = self.node(&repeat.inner)?;
        self.forget(&repeat.inner);
        if loops && self.dialect == Dialect::JavaScript {
            inner = self.clearing(inner)?;
        }
        let greedy = repeat.greed != Greed::Lazy;
        let empty_turn = match self.empty_turn(max) {
            _ if max == Some(min) || !inner.can_be_empty() => EmptyTurn::Standard,
            EmptyTurn::Exits if max == min.checked_add(1) && max.is_some() => EmptyTurn::Standard,
            _ if !shape::captures(&inner) && is_empty_last(&inner) => EmptyTurn::Standard,
            rule => rule,
        };
        let repeat = Repeat { inner, min, max, greedy, empty_turn };
        // PCRE also leaves the loop after an empty turn that is the last one required. That shows
        // only in what the turn captured and the next would not.
        let shows = |inner: &Expr| {
            !shape::optional_groups(inner).is_empty() || inner.has(&|e| *e == Expr::Keep)
        };
        let is_pcre_loop = self.dialect == Dialect::Pcre && empty_turn == EmptyTurn::Exits;
        if is_pcre_loop && min > 0 && shows(&repeat.inner) {
            let required = self.with_counts(&repeat, min - 1, Some(min - 1))?;
            let last = self.first_turn(&repeat)?;
            return Ok(sequence([required, choice(last.into_iter().map(|part| part.expr))]));
        }
        Ok(repeated(repeat))
    }

    /// The dialect's rule for a loop with this bound.
    pub(super) fn empty_turn(&self, max: Option<u32>) -> EmptyTurn {
        match self.dialect {
            Dialect::JavaScript => EmptyTurn::Fails,
            Dialect::Python => EmptyTurn::Exits,
            // PCRE writes out the turns of a bounded loop, and checks none of them.
            Dialect::Pcre if max.is_none() => EmptyTurn::Exits,
            _ => EmptyTurn::Standard,
        }
    }

    /// Notes what the groups in `body` hold when any turn of it starts.
    pub(super) fn start_turn(&mut self, body: &ast::Node) {
        let value = if self.dialect == Dialect::JavaScript { Value::Unset } else { Value::Unknown };
        self.scopes.groups_in(body).for_each(|index| self.values.set(index, value.clone()));
    }

    /// `turn`, after it has cleared those of its groups that it may not set.
    fn clearing(&mut self, turn: Expr) -> Lowered {
        let optional = shape::optional_groups(&turn);
        self.spend(optional.len())?;
        let unsets = sequence(optional.into_iter().map(Expr::Unset));
        Ok(sequence(if self.side == Side::Ahead { [unsets, turn] } else { [turn, unsets] }))
    }

    /// A copy of `repeat` with other counts.
    pub(super) fn with_counts(&mut self, repeat: &Repeat, min: u32, max: Option<u32>) -> Lowered {
        Ok(repeated(Repeat { inner: self.copy(&repeat.inner)?, min, max, ..*repeat }))
    }

    /// The paths of `expr` in their order, in runs that read something and runs that do not.
    pub(super) fn parts(&mut self, expr: Expr) -> Lowered<Vec<Part>> {
        if !expr.can_be_empty() || expr.is_zero_width() {
            return Ok(vec![Part { reads: !expr.can_be_empty(), expr }]);
        }
        self.deeper(REWRITING, |this| match expr {
            Expr::Group(group) => {
                let index = group.index;
                let wrap = |Part { expr: inner, reads }| Part {
                    expr: Expr::Group(Box::new(Group { inner, index })),
                    reads,
                };
                Ok(this.parts(group.inner)?.into_iter().map(wrap).collect())
            }
            Expr::Alt(branches) => branches.into_iter().try_fold(Vec::new(), |mut all, branch| {
                all.extend(this.parts(branch)?);
                Ok(all)
            }),
            Expr::Concat(items) => {
                let mut items = items.into_iter();
                let first = this.parts(items.next().unwrap_or(Expr::Empty))?;
                this.followed(first, &sequence(items))
            }
            Expr::Repeat(repeat) => this.parts_of_repeat(*repeat),
            other => unreachable!("{other:?} either always reads or never does"),
        })
    }

    fn parts_of_repeat(&mut self, repeat: Repeat) -> Lowered<Vec<Part>> {
        if let Some(plain) = self.without_standard_rule(&repeat)? {
            return self.parts(plain);
        } else if repeat.min > 0 {
            let rest = self.with_counts(&repeat, repeat.min - 1, repeat.max.map(|max| max - 1))?;
            return self.parts(repeat.inner).and_then(|first| self.followed(first, &rest));
        }
        let mut parts = self.first_turn(&repeat)?;
        let skip = Part { expr: Expr::Empty, reads: false };
        parts.insert(if repeat.greedy { parts.len() } else { 0 }, skip);
        Ok(parts)
    }

    /// The paths through the optional turns of `repeat` that take at least one.
    fn first_turn(&mut self, repeat: &Repeat) -> Lowered<Vec<Part>> {
        let rest = self.with_counts(repeat, 0, repeat.max.map(|max| max - 1))?;
        let (turn, mut all) = (self.copy(&repeat.inner)?, Vec::new());
        for part in self.parts(turn)? {
            match (part.reads, repeat.empty_turn) {
                (true, _) | (_, EmptyTurn::Standard) => {
                    all.extend(self.followed(vec![part], &rest)?)
                }
                (false, EmptyTurn::Exits) => all.push(part),
                (false, EmptyTurn::Fails) => {}
            }
        }
        Ok(all)
    }

    /// Each of `parts`, and then `rest`.
    fn followed(&mut self, parts: Vec<Part>, rest: &Expr) -> Lowered<Vec<Part>> {
        let mut all = Vec::new();
        for Part { expr: head, reads } in parts {
            let rest = self.copy(rest)?;
            if reads {
                all.push(Part { expr: sequence([head, rest]), reads });
                continue;
            }
            for Part { expr: tail, reads } in self.parts(rest)? {
                all.push(Part { expr: sequence([self.copy(&head)?, tail]), reads });
            }
        }
        Ok(all)
    }

    /// `repeat` under another rule, if it is unbounded and has empty turns under the standard one.
    /// That rule is about the states of an NFA, so it cannot be taken apart.
    pub(super) fn without_standard_rule(&mut self, repeat: &Repeat) -> Lowered<Option<Expr>> {
        let is_standard = repeat.empty_turn == EmptyTurn::Standard;
        if !is_standard || repeat.max.is_some() || !repeat.inner.can_be_empty() {
            return Ok(None);
        } else if !is_empty_last(&repeat.inner) {
            let cause = "an atomic group cannot hold a loop whose turn prefers the empty string";
            return Err(self.refuse(ErrorKind::Unsupported, cause));
        }
        // The first turn may be empty, and no later one.
        let (inner, min) = (self.copy(&repeat.inner)?, repeat.min.max(1));
        let turns = repeated(Repeat { inner, min, empty_turn: EmptyTurn::Fails, ..*repeat });
        Ok(Some(if repeat.min == 0 { turns.repeat(0, Some(1), repeat.greedy) } else { turns }))
    }
}
