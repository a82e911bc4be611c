//! The factors with which the matches of a sequence of expressions start.

use super::SPAN;
use super::byte_sets::{ByteSetId, ByteSets, Spelling};
use crate::alphabet::ByteSet;
use crate::prefilter::encoding;
use crate::prefilter::flanks::{Flank, flanks};
use crate::syntax::{Expr, Repeat, SetId, Syntax};

/// Each optional turn of a repeat adds as many factors again, so only this many are spelled out.
const MAX_OPTIONAL_TURNS: u32 = 2;

/// The byte before a position, and then those from it on. A byte outside the text counts as 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Factor {
    ids: [ByteSetId; SPAN],
    len: u8,
    /// The factor has all of the match so far, so what follows can be added.
    is_open: bool,
    /// The number of a test at its end, which may tell something of the byte on either side.
    look: Option<u32>,
}

impl Factor {
    const EMPTY: Self = Self { ids: [ByteSetId::ANY; SPAN], len: 1, is_open: true, look: None };

    pub(super) fn ids(&self) -> &[ByteSetId] {
        &self.ids[..self.len.into()]
    }
}

/// How much may be spelled out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    /// The longest factor, with the byte before it. At most [`SPAN`].
    pub(super) length: usize,
    pub(super) factors: usize,
    /// The factors that may be handled in all. After that, factors end where they are.
    pub(super) work: usize,
    /// Whether a letter whose cases differ in width, as `k` and the Kelvin sign do, makes a factor
    /// for each width. If not, it ends the factor.
    pub(super) forks: bool,
}

/// Spells expressions out as factors.
pub(super) struct Speller<'a> {
    pub(super) syntax: &'a Syntax,
    pub(super) byte_sets: ByteSets<'a>,
    /// By set.
    spellings: Vec<Spelling>,
    /// The flanks of each test that has been met.
    tests: Vec<Vec<(Flank, Flank)>>,
    pub(super) bounds: Bounds,
    /// The factors handled so far.
    pub(super) work: usize,
}

impl<'a> Speller<'a> {
    pub(super) fn new(syntax: &'a Syntax, mut byte_sets: ByteSets<'a>, bounds: Bounds) -> Self {
        let spellings =
            syntax.sets.ids().map(|set| byte_sets.spelling(&syntax.sets, set)).collect();
        Self { syntax, byte_sets, spellings, tests: Vec::new(), bounds, work: 0 }
    }

    /// The factors of `items`, unless they can match without a byte. Where they `are_first` in a
    /// match a test will do for one, as `(?m)^` does, but for a match at the end of the text.
    /// One of `behind` stands before them.
    pub(super) fn starts(
        &mut self,
        items: &[Expr],
        behind: ByteSet,
        are_first: bool,
    ) -> Option<Vec<Factor>> {
        let mut factors = vec![Factor::EMPTY];
        factors[0].ids[0] = self.byte_sets.id(behind);
        self.sequence(&mut factors, items, self.bounds.factors);
        for factor in &mut factors {
            if factor.len == 1 {
                let look = factor.look.take().filter(|_| are_first && factor.is_open)?;
                let mut sides = [ByteSet::EMPTY; 2];
                for (before, after) in &self.tests[look as usize] {
                    sides = [sides[0] | before.or_zero(), sides[1] | after.or_zero()];
                }
                let [before, after] = sides.map(|side| self.byte_sets.id(side));
                factor.ids[0] = before;
                self.push(factor, &[after]);
            }
            if let Some(look) = factor.look.filter(|_| factor.is_open) {
                let after = self.beside(look, factor.ids[usize::from(factor.len) - 1], false);
                let after = self.byte_sets.id(after);
                self.push(factor, &[after]);
            }
        }
        Some(factors)
    }

    /// Whether `expr` is one character, in any of its cases.
    pub(super) fn is_letter(&self, expr: &Expr) -> bool {
        matches!(expr, Expr::Set(set) if self.spellings[set.index()].is_letter)
    }

    /// All the bytes of the members of `set`.
    pub(super) fn bytes_of(&self, set: SetId) -> ByteSet {
        let ids = self.spellings[set.index()].forms.iter().flatten();
        ids.fold(ByteSet::EMPTY, |all, &id| all | self.byte_sets.set(id))
    }

    /// The bytes that can stand before the end of a match of `expr`, given those `behind` its start.
    pub(super) fn behind_end(&self, behind: ByteSet, expr: &Expr) -> ByteSet {
        let union = |all: ByteSet, set: ByteSet| all | set;
        match expr {
            Expr::Empty | Expr::Unset(_) | Expr::Keep => behind,
            Expr::Look(_) | Expr::Assert(_) => {
                let allowed = flanks(expr, self.syntax).into_iter().map(|pair| pair.0.or_zero());
                behind & allowed.fold(ByteSet::EMPTY, union)
            }
            Expr::Set(set) => {
                let lasts = self.spellings[set.index()].forms.iter().filter_map(|form| form.last());
                lasts.map(|&id| self.byte_sets.set(id)).fold(ByteSet::EMPTY, union)
            }
            Expr::Group(_) | Expr::Concat(_) => {
                expr.children().iter().fold(behind, |behind, item| self.behind_end(behind, item))
            }
            Expr::Alt(branches) => {
                branches.iter().map(|b| self.behind_end(behind, b)).fold(ByteSet::EMPTY, union)
            }
            Expr::Repeat(repeat) => {
                let skipped = if repeat.min == 0 { behind } else { ByteSet::EMPTY };
                skipped | self.behind_end(ByteSet::ALL, &repeat.inner)
            }
            Expr::Graph(_) => ByteSet::ALL,
        }
    }

    /// Adds `items` to the open ones of `factors`, which may become as many as `room`.
    fn sequence(&mut self, factors: &mut Vec<Factor>, items: &[Expr], room: usize) {
        for item in items {
            self.work += factors.len();
            if self.work > self.bounds.work || !factors.iter().any(|factor| factor.is_open) {
                return close(factors);
            }
            match item {
                Expr::Empty | Expr::Unset(_) | Expr::Keep => {}
                Expr::Look(_) | Expr::Assert(_) => self.test(factors, item),
                Expr::Alt(_) if item.is_zero_width() => self.test(factors, item),
                Expr::Set(set) => self.set(factors, *set, room),
                Expr::Group(group) => self.sequence(factors, group.inner.items(), room),
                Expr::Concat(items) => self.sequence(factors, items, room),
                Expr::Repeat(repeat) => self.repeat(factors, repeat, room),
                Expr::Alt(branches) => self.choice(factors, branches, room),
                Expr::Graph(_) => close(factors),
            }
        }
    }

    fn test(&mut self, factors: &mut [Factor], test: &Expr) {
        let pairs = flanks(test, self.syntax);
        if pairs != [(Flank::ANY, Flank::ANY)] {
            factors.iter_mut().for_each(|factor| factor.look = Some(self.tests.len() as u32));
            self.tests.push(pairs);
        }
    }

    fn set(&mut self, factors: &mut Vec<Factor>, set: SetId, room: usize) {
        let leads = self.spellings[set.index()].leads;
        for index in 0..factors.len() {
            let mut factor = factors[index];
            if !factor.is_open {
                continue;
            }
            if let Some(look) = factor.look.take().filter(|_| factor.len == 1) {
                let allowed = self.beside(look, leads, true) & self.byte_sets.set(factor.ids[0]);
                factor.ids[0] = self.byte_sets.id(allowed);
            }
            let Spelling { forms, is_letter, .. } = &self.spellings[set.index()];
            let may_fork = self.bounds.forks && *is_letter && factors.len() + forms.len() <= room;
            match &forms[..] {
                [first, others @ ..] if others.is_empty() || may_fork => {
                    for form in others {
                        let mut fork = factor;
                        self.push(&mut fork, form);
                        factors.push(fork);
                    }
                    self.push(&mut factor, first);
                }
                _ => {
                    self.push(&mut factor, &[leads]);
                    factor.is_open = false;
                }
            }
            factors[index] = factor;
        }
    }

    fn repeat(&mut self, factors: &mut Vec<Factor>, repeat: &Repeat, room: usize) {
        let Repeat { ref inner, min, max, .. } = *repeat;
        let turns = (min as usize).min(self.bounds.length);
        (0..turns).for_each(|_| self.sequence(factors, inner.items(), room));
        if max == Some(turns as u32) {
            return;
        }
        let mut taken: Vec<Factor> =
            factors.iter().copied().filter(|factor| factor.is_open).collect();
        // A few optional turns are each spelled out, and else the first stands for them all.
        let optional = max.filter(|_| turns == min as usize).map(|max| max - min);
        let few = optional.filter(|&optional| optional <= MAX_OPTIONAL_TURNS);
        let count = few.unwrap_or(1) as usize;
        if (min > 0 && few.is_none()) || factors.len() + count * taken.len() > room {
            return close(factors);
        }
        for left in (1..=count).rev() {
            self.sequence(&mut taken, inner.items(), room.saturating_sub(factors.len()) / left);
            if few.is_none() {
                close(&mut taken);
            }
            factors.extend_from_slice(&taken);
            taken.retain(|factor| factor.is_open);
        }
    }

    fn choice(&mut self, factors: &mut Vec<Factor>, branches: &[Expr], room: usize) {
        let open: Vec<Factor> = factors.iter().copied().filter(|factor| factor.is_open).collect();
        let needed = open.len().saturating_mul(branches.len());
        let Some(mut spare) = room.checked_sub(needed.saturating_add(factors.len() - open.len()))
        else {
            if !branches.iter().any(Expr::can_be_empty) {
                let firsts = self.byte_sets.id(encoding::first_bytes(&self.syntax.sets, branches));
                factors.iter_mut().for_each(|factor| self.push(factor, &[firsts]));
            }
            return close(factors);
        };
        factors.retain(|factor| !factor.is_open);
        for branch in branches {
            let mut taken = open.clone();
            self.sequence(&mut taken, branch.items(), open.len() + spare);
            spare = (spare + open.len()).saturating_sub(taken.len());
            factors.append(&mut taken);
        }
    }

    fn push(&self, factor: &mut Factor, ids: &[ByteSetId]) {
        for &id in ids {
            if factor.is_open {
                factor.ids[usize::from(factor.len)] = id;
                factor.len += 1;
                factor.is_open = usize::from(factor.len) < self.bounds.length;
            }
        }
    }

    /// The bytes that `look` allows before a byte of `known`, or else after one.
    fn beside(&mut self, look: u32, known: ByteSetId, before: bool) -> ByteSet {
        let mut allowed = ByteSet::EMPTY;
        for &pair in &self.tests[look as usize] {
            let (flank, other) = if before { pair } else { (pair.1, pair.0) };
            if !(other.bytes & self.byte_sets.set(known)).is_empty() {
                allowed |= flank.or_zero();
            }
        }
        allowed
    }
}

fn close(factors: &mut [Factor]) {
    factors.iter_mut().for_each(|factor| factor.is_open = false);
}
