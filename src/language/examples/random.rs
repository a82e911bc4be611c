//! A seed in, distinct random strings out: accepted ones, or rejected ones that are a single
//! insertion, deletion or change away from one that is accepted.
//!
//! The strings are meant to be read, so they are not drawn evenly. If they were, nearly every `.`
//! would be an unassigned code point.

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::{Ordered, Speller};
use crate::language::budget::{Meter, Spent};
use crate::language::compare::Inquiry;
use crate::language::{Error, readable};
use crate::syntax::{Range, ranges};

/// A string has one of this many of the least lengths, until new ones get hard to find.
const FIRST_LENGTHS: usize = 16;

/// After each so many draws in a row that give nothing new, the draws range more widely.
const PATIENCE: usize = 16;

/// After this many, drawing stops. Whatever accepted strings are left then come in order.
const MAX_FAILURES: usize = 1_024;

/// Distinct random strings of a [`Speller`], or near misses of them.
pub struct Random {
    /// The speller, and its strings for when drawing stops.
    all: Ordered,
    random: Rng,
    /// For each letter, its members in ASCII that show, those that show, and all of them.
    pools: Vec<[Vec<Range>; 3]>,
    /// The lengths to draw from, in order.
    lengths: Vec<usize>,
    /// The one length to give.
    length: Option<usize>,
    rejected: bool,
    /// A near miss that draws could overlook, such as the 1,001 characters of `(?s).{0,1000}`.
    shortest_miss: Option<Vec<char>>,
    seen: FxHashSet<String>,
    /// The draws since the last that gave something new.
    failures: usize,
}

impl Speller {
    /// Accepted strings, of `length` characters if that is given.
    pub fn random(self, seed: u64, length: Option<usize>) -> Random {
        let tiers: Vec<&[Range]> = readable::tiers().collect();
        let first = |count: usize| ranges::union(tiers[..count].concat());
        let kinds = [first(tiers.len() - 2), first(tiers.len() - 1), first(tiers.len())];
        let pools = (self.joint.letters.iter())
            .map(|letter| kinds.each_ref().map(|kind| ranges::intersection(&letter.members, kind)))
            .collect();
        Random {
            all: self.ordered(length),
            random: Rng::with_seed(seed),
            pools,
            lengths: Vec::new(),
            length,
            rejected: false,
            shortest_miss: None,
            seen: FxHashSet::default(),
            failures: 0,
        }
    }

    /// Near misses, of `length` characters if that is given.
    pub fn near_misses(mut self, seed: u64, length: Option<usize>) -> Random {
        self.joint.exprs.insert(0, self.joint.anything());
        let inquiry = Inquiry { joint: &self.joint, scope: self.scope };
        let shortest = self.budget.meter().share(8, |meter| inquiry.only_left(meter));
        let is_total = shortest == Ok(None);
        Random {
            rejected: true,
            shortest_miss: shortest.ok().flatten().map(|miss| miss.chars().collect()),
            failures: if is_total { MAX_FAILURES } else { 0 },
            ..self.random(seed, length)
        }
    }
}

impl Random {
    fn find(&mut self, meter: &mut impl Meter) -> Result<Option<String>, Spent> {
        while self.failures < MAX_FAILURES {
            let drawn = if self.rejected { self.near_miss(meter)? } else { self.accepted(meter)? };
            match drawn.map(String::from_iter).filter(|string| self.seen.insert(string.clone())) {
                Some(string) => {
                    self.failures = 0;
                    return Ok(Some(string));
                }
                None => self.failures += 1,
            }
        }
        Ok(None)
    }

    fn accepted(&mut self, meter: &mut impl Meter) -> Result<Option<Vec<char>>, Spent> {
        let length = self.length.map_or_else(|| self.any_length(meter), |only| Ok(Some(only)))?;
        length.map_or(Ok(None), |length| self.spell(length, meter))
    }

    fn any_length(&mut self, meter: &mut impl Meter) -> Result<Option<usize>, Spent> {
        while self.lengths.len() < FIRST_LENGTHS + self.failures / PATIENCE * 4 {
            let least = self.lengths.last().map_or(0, |last| last + 1);
            let Some(length) = self.all.speller.next_length(least, meter)? else { break };
            self.lengths.push(length);
        }
        Ok(self.below(self.lengths.len()).map(|index| self.lengths[index]))
    }

    /// An accepted string of `length` characters, if there is one.
    fn spell(&mut self, length: usize, meter: &mut impl Meter) -> Result<Option<Vec<char>>, Spent> {
        if !self.all.speller.has_length(length, meter)? {
            return Ok(None);
        }
        let (mut states, mut string) = (self.all.speller.flat.starts.clone(), Vec::new());
        for rest in (0..length).rev() {
            let choices: Vec<usize> =
                self.all.speller.choices(&states, rest, meter)?.ones().collect();
            let Some((letter, c)) = self.character(&choices) else { return Ok(None) };
            meter.spend(choices.len())?;
            states = self.all.speller.step(&states, letter, rest, meter)?;
            string.push(c);
        }
        Ok(Some(string))
    }

    fn near_miss(&mut self, meter: &mut impl Meter) -> Result<Option<Vec<char>>, Spent> {
        // Without its last character, the shortest rejected string is accepted.
        let boundary = self.shortest_miss.as_ref().and_then(|miss| miss.split_last());
        let boundary = boundary.map(|(&last, start)| (last, start.to_vec()));
        let missed = match boundary.filter(|_| self.random.u8(..8) == 0) {
            Some((last, start)) if self.random.bool() => Some([start, vec![last]].concat()),
            Some((_, start)) => self.edit(start),
            None => {
                let around = self
                    .length
                    .map(|only| only.saturating_add_signed(self.random.i8(-1..=1).into()));
                let length =
                    around.map_or_else(|| self.any_length(meter), |near| Ok(Some(near)))?;
                let string = length.map_or(Ok(None), |length| self.spell(length, meter))?;
                string.and_then(|string| self.edit(string))
            }
        };
        let Some(missed) = missed.filter(|m| self.length.is_none_or(|only| m.len() == only)) else {
            return Ok(None);
        };
        let letters = missed.iter().map(|&c| self.all.speller.joint.letter_of(c));
        Ok((!self.all.speller.flat.accepts(letters, meter)?).then_some(missed))
    }

    /// `string` with one character put in, left out or changed.
    fn edit(&mut self, mut string: Vec<char>) -> Option<Vec<char>> {
        let (removed, adds) = [(0, true), (1, false), (1, true)][self.below(3)?];
        let at = self.below(string.len() + 1 - removed)?;
        let letters: Vec<usize> = (0..self.pools.len()).collect();
        let added = if adds { Some(self.character(&letters)?.1) } else { None };
        string.splice(at..at + removed, added);
        Some(string)
    }

    /// One of `letters` and one of its members, as easy to read as our failures allow.
    fn character(&mut self, letters: &[usize]) -> Option<(usize, char)> {
        let reach = self.below((1 + self.failures / PATIENCE).min(3))?;
        let (kind, letters) = (reach..3).find_map(|kind| {
            let mut letters = letters.to_vec();
            letters.retain(|&letter| !self.pools[letter][kind].is_empty());
            (!letters.is_empty()).then_some((kind, letters))
        })?;
        // By size, so that the `x` of `[a-z]+x` is no commoner than its neighbours, but only up
        // to a point, so that the `_` of `[\p{Han}_]` is seen too.
        let weight = |letter: usize| size(&self.pools[letter][kind]).min(32);
        let mut ticket =
            self.random.u32(..letters.iter().map(|&letter| weight(letter)).sum::<u32>());
        let letter = *letters.iter().find(|&&letter| take(&mut ticket, weight(letter)))?;
        let pool = &self.pools[letter][kind];
        let mut ticket = self.random.u32(..size(pool));
        let range = pool.iter().find(|&&range| take(&mut ticket, ranges::size(range)))?;
        let c = (char::from_u32(range.first)?..=char::MAX).nth(ticket as usize)?;
        Some((letter, c))
    }

    /// A number below `count`, the same on every platform.
    fn below(&mut self, count: usize) -> Option<usize> {
        (count > 0).then(|| self.random.u64(..count as u64) as usize)
    }
}

fn size(pool: &[Range]) -> u32 {
    pool.iter().copied().map(ranges::size).sum()
}

/// Whether `ticket` is among the next `count`. If not, they are taken off it.
fn take(ticket: &mut u32, count: u32) -> bool {
    ticket.checked_sub(count).map(|rest| *ticket = rest).is_none()
}

impl Iterator for Random {
    type Item = Result<String, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let drawn = self.all.speller.budget.meter().share(4, |meter| self.find(meter));
        if let Ok(Some(string)) = drawn {
            return Some(Ok(string));
        }
        // Running out of steps on draws that only repeat, as for `a{9999}`, is no failure.
        let drew_nothing = std::mem::replace(&mut self.failures, MAX_FAILURES) == 0;
        match drawn {
            Err(Spent) if drew_nothing || self.rejected => Some(Err(Error::OverBudget)),
            _ if self.rejected => None,
            _ => self.all.find(|string| !string.as_ref().is_ok_and(|s| self.seen.contains(s))),
        }
    }
}
