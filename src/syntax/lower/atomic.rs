//! Atomic groups and possessive repeats, as guarded choices.
//!
//! An atomic group keeps the first path that reaches its end. So each option of each choice in it is
//! guarded by a look-ahead: no earlier option can reach the end from here. `(?>a|ab)` becomes
//! `a|(?!a)ab`, and `x*+` becomes `x*(?!x)`. Options that start differently need no guard.

use super::shape::{Lead, always_matches, choice, counted, is_rigid, never, opening};
use super::shape::{repeated, sequence};
use super::turns::Part;
use super::{Lowered, Lowering, REWRITING};
use crate::syntax::ast::Node;
use crate::syntax::{EmptyTurn, Expr, Group, Repeat, SetsMut, Side};

/// Comparing the starts of this many options counts as making one node.
const COMPARISONS_PER_NODE: usize = 16;

impl<S: SetsMut> Lowering<'_, S> {
    /// The first match of `inner` and no other. `node` is how that was written.
    pub(super) fn atomic(&mut self, inner: Expr, node: &Node) -> Lowered {
        let outer = std::mem::replace(&mut self.place, node.span.clone());
        let committed = self.commit(inner, &Expr::Empty)?;
        self.place = outer;
        Ok(committed)
    }

    /// The first path through `expr` after which `rest` matches. `rest` is an [`opening`].
    fn commit(&mut self, expr: Expr, rest: &Expr) -> Lowered {
        if is_rigid(&expr, &self.sets) {
            return Ok(expr);
        }
        self.deeper(REWRITING, |this| match expr {
            Expr::Group(group) => {
                let inner = this.commit(group.inner, rest)?;
                Ok(Expr::Group(Box::new(Group { inner, index: group.index })))
            }
            Expr::Concat(items) => this.commit_items(items.into_vec(), rest),
            Expr::Alt(branches) => {
                Ok(choice(this.guarded(branches.into_iter().map(|b| (b, rest)).collect())?))
            }
            Expr::Repeat(repeat) => this.commit_repeat(*repeat, rest),
            other => Ok(other),
        })
    }

    /// Whether it is plain that `expr` can end in only one place from which `rest` matches.
    pub(super) fn has_one_end(&mut self, expr: &Expr, rest: &Expr) -> Lowered<bool> {
        let bare = self.bare(expr)?;
        Ok(self.commit(bare.clone(), rest).is_ok_and(|committed| committed == bare))
    }

    fn commit_items(&mut self, mut items: Vec<Expr>, rest: &Expr) -> Lowered {
        for at in 0..items.len() {
            if !is_rigid(&items[at], &self.sets) {
                let after = self.then(&items[at + 1..], rest)?;
                items[at] = self.commit(std::mem::replace(&mut items[at], Expr::Empty), &after)?;
            }
        }
        Ok(sequence(items))
    }

    /// The opening of `items` and then `rest`.
    fn then(&mut self, items: &[Expr], rest: &Expr) -> Lowered {
        let all: Lowered<Vec<_>> = items.iter().chain([rest]).map(|item| self.bare(item)).collect();
        Ok(opening(sequence(all?)))
    }

    /// Each option, if it is the first after which its own rest matches.
    pub(super) fn guarded(&mut self, options: Vec<(Expr, &Expr)>) -> Lowered<Vec<Expr>> {
        let (mut earlier, mut guarded) = (Vec::<(Expr, Lead)>::new(), Vec::new());
        let mut breadth = 0;
        for (option, rest) in options {
            let finishes = self.then(std::slice::from_ref(&option), rest)?;
            let lead = Lead::of(&finishes);
            self.spend(breadth * lead.breadth() / COMPARISONS_PER_NODE)?;
            let mut rivals = Vec::new();
            for (rival, its_lead) in &earlier {
                if !its_lead.excludes(&lead, &self.sets) {
                    rivals.push(self.copy(rival)?);
                }
            }
            guarded.push(sequence([none_of(rivals), self.commit(option, rest)?]));
            breadth += lead.breadth();
            earlier.push((finishes, lead));
        }
        Ok(guarded)
    }

    fn commit_repeat(&mut self, repeat: Repeat, rest: &Expr) -> Lowered {
        if let Some(plain) = self.without_standard_rule(&repeat)? {
            return self.commit(plain, rest);
        }
        let Repeat { min, max, .. } = repeat;
        let optional = max.map(|max| max - min);
        let mut items = Vec::new();
        if is_rigid(&repeat.inner, &self.sets) {
            if let (true, Some(max)) = (repeat.greedy, max) {
                return self.commit_count(&repeat.inner, min, max, rest);
            }
            items.push(self.with_counts(&repeat, min, Some(min))?);
        } else {
            for taken in 1..=min {
                let later = self.with_counts(&repeat, min - taken, max.map(|max| max - taken))?;
                let (turn, after) = (self.copy(&repeat.inner)?, self.then(&[later], rest)?);
                items.push(self.commit(turn, &after)?);
            }
        }
        let repeat = Repeat { min: 0, max: optional, ..repeat };
        let tail = match optional {
            Some(0) => Expr::Empty,
            Some(_) => self.commit_bounded(repeat, rest)?,
            None => self.commit_unbounded(repeat, rest)?,
        };
        Ok(joined(sequence(items), tail, min))
    }

    /// `turn{min,max}`, greedy, where `turn` has one length.
    fn commit_count(&mut self, turn: &Expr, min: u32, max: u32, rest: &Expr) -> Lowered {
        let bare = self.bare(turn)?;
        if Lead::of(&bare).excludes(&Lead::of(rest), &self.sets) {
            return Ok(counted(self.copy(turn)?, min, Some(max)));
        }
        let mut counts = vec![counted(self.copy(turn)?, max, Some(max))];
        if *rest == Expr::Empty {
            let fewer = counted(self.copy(turn)?, min, Some(max - 1));
            counts.push(sequence([fewer, none_of(vec![bare])]));
            return Ok(choice(counts));
        }
        for count in (min..max).rev() {
            let more = counted(self.copy(&bare)?, 1, Some(max - count));
            let guard = none_of(vec![self.then(&[more], rest)?]);
            counts.push(sequence([counted(self.copy(turn)?, count, Some(count)), guard]));
        }
        Ok(choice(counts))
    }

    /// A bounded `repeat` with no required turn.
    fn commit_bounded(&mut self, repeat: Repeat, rest: &Expr) -> Lowered {
        let reads = !repeat.inner.can_be_empty();
        if !reads && repeat.empty_turn != EmptyTurn::Standard {
            let parts = self.parts(repeated(repeat))?;
            return Ok(choice(self.guarded(parts.into_iter().map(|p| (p.expr, rest)).collect())?));
        }
        // If what follows a turn does not matter to it, all turns are alike.
        if !repeat.greedy && (*rest == Expr::Empty || is_rigid(&repeat.inner, &self.sets)) {
            let inner = sequence([none_of(vec![self.copy(rest)?]), repeat.inner]);
            return Ok(repeated(Repeat { inner, ..repeat }));
        } else if let (true, Expr::Empty, Some(max)) = (reads, rest, repeat.max) {
            let (bare, turn) =
                (self.then(std::slice::from_ref(&repeat.inner), rest)?, repeat.inner);
            let turn = self.commit(turn, rest)?;
            let fewer =
                sequence([counted(self.copy(&turn)?, 0, Some(max - 1)), none_of(vec![bare])]);
            return Ok(choice([counted(turn, max, Some(max)), fewer]));
        }
        let later = self.with_counts(&repeat, 0, repeat.max.map(|max| max - 1))?;
        let mut options = vec![(sequence([repeat.inner, later]), rest)];
        options.insert(usize::from(repeat.greedy), (Expr::Empty, rest));
        Ok(choice(self.guarded(options)?))
    }

    /// An unbounded `repeat` with no required turn. At each position it has options that read and
    /// go round again, and options that leave.
    fn commit_unbounded(&mut self, repeat: Repeat, rest: &Expr) -> Lowered {
        let more = self.with_counts(&repeat, 0, None)?;
        let again = self.then(&[more], rest)?;
        let mut parts = self.parts(repeat.inner)?;
        parts.retain(|part| part.reads || repeat.empty_turn == EmptyTurn::Exits);
        let skip = Part { expr: Expr::Empty, reads: false };
        parts.insert(if repeat.greedy { parts.len() } else { 0 }, skip);

        let reads: Vec<bool> = parts.iter().map(|part| part.reads).collect();
        let options = parts.into_iter().map(|p| (p.expr, if p.reads { &again } else { rest }));
        let (mut turns, mut exits) = (Vec::new(), Vec::new());
        for (option, reads) in self.guarded(options.collect())?.into_iter().zip(reads) {
            if reads { &mut turns } else { &mut exits }.push(option);
        }
        let (inner, empty_turn) = (choice(turns), EmptyTurn::Standard);
        Ok(sequence([repeated(Repeat { inner, empty_turn, ..repeat }), choice(exits)]))
    }
}

/// The assertion that none of the bare `rivals` matches from here.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn none_of(rivals: Vec<Expr>) -> Expr {
    match choice(rivals) {
        Expr::Alt(none) if none.is_empty() => Expr::Empty,
        any if always_matches(&any) => never(),
        any => any.assert(Side::Ahead, true),
    }
}

/// `required` and then `tail`. `x{min}` before `x*` becomes `x{min,}`, as it was written.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn joined(required: Expr, mut tail: Expr, min: u32) -> Expr {
    let first = if let Expr::Concat(items) = &mut tail { &mut items[0] } else { &mut tail };
    match first {
        Expr::Repeat(repeat)
            if (repeat.min, repeat.max) == (0, None)
                && !repeat.inner.can_be_empty()
                && required == counted(repeat.inner.clone(), min, Some(min)) =>
        {
            repeat.min = min;
            tail
        }
        _ => sequence([required, tail]),
    }
}
