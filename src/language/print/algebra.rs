//! Builds terms, and simplifies them as they are built. Every rule keeps the language.
//!
//! State elimination spells each way through the DFA out, so the rules undo that: they count what
//! repeats, and take what branches share out of them. `a|aa|aaa` becomes `a{1,3}`.

use rustc_hash::FxHashMap;

use super::term::{Term, TermId, Terms};
use crate::language::Error;
use crate::language::budget::Meter;
use crate::language::simplify::Times;
use crate::syntax::{Unit, ranges};

/// The most items in a sequence that is recognised as repeating, which keeps the search linear.
const MAX_PERIOD: usize = 32;

type Built = Result<TermId, Error>;

/// One end of a sequence.
#[derive(Clone, Copy, PartialEq)]
enum End {
    Front,
    Back,
}

impl<M: Meter> Terms<'_, M> {
    /// `inner{times}`.
    pub(super) fn repeat(&mut self, inner: TermId, times: Times) -> Built {
        if inner == TermId::EMPTY || times == Times::NEVER {
            return Ok(TermId::EMPTY);
        } else if times == Times::ONCE || times == Times::OPTIONAL && self.is_nullable(inner) {
            return Ok(inner);
        }
        let (base, own) = self.power(inner);
        match own.within(times) {
            Some(merged) if base != inner => self.repeat(base, merged),
            _ => self.add(Term::Repeat(inner, times)),
        }
    }

    /// Each of `parts` in turn.
    pub(super) fn concat(&mut self, parts: &[TermId]) -> Built {
        let mut items = Vec::new();
        for &part in parts {
            let own = self.items(part);
            // A part is already simple, so only what lies near its front can merge with anything.
            let (near, far) = own.split_at(own.len().min(2 * MAX_PERIOD));
            near.iter().try_for_each(|&item| self.append(&mut items, item))?;
            items.extend(far);
        }
        self.sequence(&items)
    }

    /// Any one of `parts`.
    pub(super) fn alt(&mut self, parts: &[TermId]) -> Built {
        let (mut branches, mut nullable) = (Vec::new(), false);
        for (index, &part) in parts.iter().enumerate() {
            for branch in self.branches(part, &mut nullable)? {
                // The branches of one part have nothing left to share.
                match index {
                    0 => branches.push(branch),
                    _ => self.insert(&mut branches, branch)?,
                }
            }
        }
        if nullable && let Some(plus) = branches.iter().position(|&b| self.is_plus(b)) {
            branches[plus] = self.repeat(branches[plus], Times::OPTIONAL)?;
        }
        branches.sort_unstable();
        let choice = match branches[..] {
            [] => TermId::EMPTY,
            [only] => only,
            _ => self.add(Term::Alt(branches.into()))?,
        };
        self.repeat(choice, if nullable { Times::OPTIONAL } else { Times::ONCE })
    }

    /// `term` with runs such as `\d+,\d+,\d+,` counted, where that is shorter. This comes last,
    /// because it hides the ends that branches could share.
    pub(super) fn fold_runs(&mut self, term: TermId) -> Built {
        self.fold(term, &mut FxHashMap::default())
    }

    fn fold(&mut self, term: TermId, done: &mut FxHashMap<TermId, TermId>) -> Built {
        if let Some(&folded) = done.get(&term) {
            return Ok(folded);
        }
        let mut fold_all = |own: &mut Self, parts: &[TermId]| -> Result<Vec<TermId>, Error> {
            parts.iter().map(|&part| own.fold(part, done)).collect()
        };
        let folded = match self.get(term).clone() {
            Term::Set(_) => term,
            Term::Repeat(inner, times) => {
                let inner = fold_all(self, &[inner])?[0];
                self.repeat(inner, times)?
            }
            Term::Alt(branches) => {
                let branches = fold_all(self, &branches)?;
                self.add(Term::Alt(branches.into()))?
            }
            Term::Concat(items) => {
                let items = fold_all(self, &items)?;
                self.count_runs(&items)?
            }
        };
        done.insert(term, folded);
        Ok(folded)
    }

    fn count_runs(&mut self, mut rest: &[TermId]) -> Built {
        let mut items = Vec::new();
        while let [first, ..] = *rest {
            let (mut best, mut taken, mut saved) = (first, 1, 0);
            for period in 2..=MAX_PERIOD.min(rest.len() / 2) {
                let turns = rest.chunks(period).take_while(|&turn| turn == &rest[..period]).count();
                self.spend(turns * period)?;
                if turns > 1 {
                    let turn = self.sequence(&rest[..period])?;
                    let counted = self.repeat(turn, Times::exactly(turns as u32))?;
                    let saves = (turns * self.length(turn)).saturating_sub(self.length(counted));
                    if saves > saved {
                        (best, taken, saved) = (counted, turns * period, saves);
                    }
                }
            }
            items.push(best);
            rest = &rest[taken..];
        }
        self.sequence(&items)
    }

    /// Adds `item` to a sequence: `aa*` is `a+`, and `a(ba)*b` is `(ab)+`.
    fn append(&mut self, items: &mut Vec<TermId>, item: TermId) -> Result<(), Error> {
        let (base, times) = self.power(item);
        if let Some((last, own)) = items.last().map(|&last| self.power(last))
            && let Some(times) = own.then(times).filter(|_| last == base)
        {
            items.pop();
            let merged = self.repeat(base, times)?;
            return self.append(items, merged);
        }
        items.push(item);
        self.spend(items.len().min(MAX_PERIOD))?;
        for at in (items.len().saturating_sub(MAX_PERIOD)..items.len()).rev() {
            let &Term::Repeat(turn, times) = self.get(items[at]) else { continue };
            let Term::Concat(turn) = self.get(turn) else { continue };
            let after = &items[at + 1..];
            if let Some(before) = turn.strip_prefix(after)
                && items[..at].ends_with(before)
                && let Some(times) = times.then(Times::ONCE)
            {
                let (kept, turn) = (at - before.len(), [before, after].concat());
                let turn = self.concat(&turn)?;
                let merged = self.repeat(turn, times)?;
                items.truncate(kept);
                return self.append(items, merged);
            }
        }
        Ok(())
    }

    /// The ways in which `term` matches. The empty string, where it is one of them, goes to
    /// `nullable` instead.
    fn branches(&mut self, term: TermId, nullable: &mut bool) -> Result<Vec<TermId>, Error> {
        Ok(match *self.get(term) {
            _ if term == TermId::EMPTY => {
                *nullable = true;
                Vec::new()
            }
            Term::Repeat(inner, Times { min: 0, max }) => {
                *nullable = true;
                let some = self.repeat(inner, Times { min: 1, max })?;
                self.branches(some, nullable)?
            }
            Term::Alt(ref branches) => branches.to_vec(),
            _ => vec![term],
        })
    }

    /// Adds `branch` to a choice, merged with every branch that it can merge with.
    fn insert(&mut self, branches: &mut Vec<TermId>, mut branch: TermId) -> Result<(), Error> {
        let mut index = 0;
        while let Some(&other) = branches.get(index) {
            self.spend(4)?;
            match self.merge(other, branch)? {
                Some(merged) => {
                    branches.swap_remove(index);
                    (branch, index) = (merged, 0);
                }
                None => index += 1,
            }
        }
        branches.push(branch);
        Ok(())
    }

    /// `left|right` as one branch, if they have anything in common.
    fn merge(&mut self, left: TermId, right: TermId) -> Result<Option<TermId>, Error> {
        let ((base, own), (other, times)) = (self.power(left), self.power(right));
        if let Some(times) = own.or(times).filter(|_| base == other) {
            return self.repeat(base, times).map(Some);
        }
        if let (&Term::Set(left), &Term::Set(right)) = (self.get(left), self.get(right)) {
            let both = [left, right].map(|set| self.sets.ranges(set)).concat();
            let set = self.sets.add(Unit::Char, &ranges::union(both));
            return self.set(set).map(Some);
        }
        let (mut left, mut right) = (self.items(left), self.items(right));
        self.spend(left.len() + right.len())?;
        let front = self.take_common(&mut left, &mut right, End::Front)?;
        let back = self.take_common(&mut left, &mut right, End::Back)?;
        if (front, back) == (TermId::EMPTY, TermId::EMPTY) {
            return Ok(None);
        }
        let rests = [self.sequence(&left)?, self.sequence(&right)?];
        let middle = self.alt(&rests)?;
        self.concat(&[front, middle, back]).map(Some)
    }

    /// Removes what two sequences share at `end`, and gives it.
    fn take_common(&mut self, left: &mut Vec<TermId>, right: &mut Vec<TermId>, end: End) -> Built {
        let turn_round = |items: &mut [TermId]| {
            if end == End::Front {
                items.reverse();
            }
        };
        turn_round(left);
        turn_round(right);
        let mut common = Vec::new();
        while let (Some(&one), Some(&two)) = (left.last(), right.last()) {
            let ((base, a), (other, b)) = (self.power(one), self.power(two));
            // `a{2}` and `a{3,}` share `aa`, and leave nothing and `a+`.
            let slack = |times: Times| times.max.map(|max| max - times.min);
            let (min, slack) = (a.min.min(b.min), slack(a).into_iter().chain(slack(b)).min());
            let shared = Times { min, max: slack.map(|slack| min + slack) };
            if base != other || shared == Times::NEVER {
                break;
            }
            common.push(self.repeat(base, shared)?);
            for (items, times) in [(&mut *left, a), (&mut *right, b)] {
                let min = times.min - shared.min;
                let max = shared.max.map_or(Some(min), |taken| times.max.map(|max| max - taken));
                items.pop();
                let rest = self.repeat(base, Times { min, max })?;
                items.extend(self.items(rest));
            }
        }
        common.reverse();
        [left, right, &mut common].into_iter().for_each(|items| turn_round(items));
        self.concat(&common)
    }

    /// `items` in turn, as they are.
    fn sequence(&mut self, items: &[TermId]) -> Built {
        match *items {
            [only] => Ok(only),
            _ => self.add(Term::Concat(items.into())),
        }
    }

    fn items(&self, term: TermId) -> Vec<TermId> {
        match self.get(term) {
            Term::Concat(items) => items.to_vec(),
            _ => vec![term],
        }
    }

    /// What `term` repeats, and how often.
    fn power(&self, term: TermId) -> (TermId, Times) {
        match *self.get(term) {
            Term::Repeat(inner, times) => (inner, times),
            _ => (term, Times::ONCE),
        }
    }

    /// Whether it repeats from once, so that it can take in the empty string at no cost.
    fn is_plus(&self, term: TermId) -> bool {
        matches!(self.get(term), Term::Repeat(_, Times { min: 1, .. }))
    }
}
