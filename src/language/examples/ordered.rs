//! Every string once: the shorter first, and those of one length from the easiest to read.
//!
//! It counts as an odometer does. The last character that can advance does so, and all those after
//! it start again.

use std::fmt;
use std::iter::FusedIterator;

use fixedbitset::FixedBitSet;

use super::Speller;
use crate::language::budget::{Meter, Spent};
use crate::language::flat::StateId;
use crate::language::pattern::Pattern;
use crate::language::{Budget, Error, Language, readable};
use crate::syntax::{Range, ranges};

/// The strings of a [`Speller`], in order.
pub struct Ordered {
    pub(super) speller: Speller,
    /// Every character in order, in runs that have one letter.
    runs: Vec<(Range, usize)>,
    /// The last string, if there has been one.
    wheels: Option<Vec<Wheel>>,
    /// The one length to list.
    length: Option<usize>,
    is_done: bool,
}

/// One character of a string.
struct Wheel {
    /// Where the characters before it lead.
    states: Vec<StateId>,
    /// The letters that it may be.
    choices: FixedBitSet,
    run: usize,
    code: u32,
}

impl Speller {
    /// Every string, or every one of `length` characters.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn ordered(self, length: Option<usize>) -> Ordered {
        let mut runs = Vec::new();
        for tier in readable::tiers() {
            let first = runs.len();
            for (number, letter) in self.joint.letters.iter().enumerate() {
                let members = ranges::intersection(&letter.members, tier);
                runs.extend(members.into_iter().map(|run| (run, number)));
            }
            runs[first..].sort_unstable();
        }
        Ordered { speller: self, runs, wheels: None, length, is_done: false }
    }
}

impl Ordered {
    /// The wheels of the string after the last.
    fn advance(&mut self, meter: &mut impl Meter) -> Result<Option<Vec<Wheel>>, Spent> {
        let mut least = 0;
        if let Some(mut wheels) = self.wheels.take() {
            let length = wheels.len();
            while let Some(wheel) = wheels.pop() {
                if let Some(turned) = self.turn(wheel) {
                    wheels.push(turned);
                    return self.fill(wheels, length, meter).map(Some);
                }
            }
            least = length + 1;
        }
        let length = match self.length {
            Some(only) => (least == 0 && self.speller.has_length(only, meter)?).then_some(only),
            None => self.speller.next_length(least, meter)?,
        };
        length.map(|length| self.fill(Vec::new(), length, meter)).transpose()
    }

    /// `wheel` at its next character.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn turn(&self, wheel: Wheel) -> Option<Wheel> {
        if wheel.code < self.runs[wheel.run].0.last {
            return Some(Wheel { code: ranges::after(wheel.code), ..wheel });
        }
        self.first_from(wheel.run + 1, wheel.states, wheel.choices)
    }

    /// A wheel at the first of its choices that lies in run `first` or later.
    fn first_from(
        &self,
        first: usize,
        states: Vec<StateId>,
        choices: FixedBitSet,
    ) -> Option<Wheel> {
        let run = (first..self.runs.len()).find(|&run| choices.contains(self.runs[run].1))?;
        Some(Wheel { states, choices, run, code: self.runs[run].0.first })
    }

    /// Adds wheels, each at its first character, until there are `length`.
    fn fill(
        &self,
        mut wheels: Vec<Wheel>,
        length: usize,
        meter: &mut impl Meter,
    ) -> Result<Vec<Wheel>, Spent> {
        let mut memory = 0;
        for rest in (0..length - wheels.len()).rev() {
            let states = match wheels.last() {
                Some(last) => {
                    self.speller.step(&last.states, self.runs[last.run].1, rest + 1, meter)?
                }
                None => self.speller.flat.starts.clone(),
            };
            let choices = self.speller.choices(&states, rest, meter)?;
            memory += size_of_val(&states[..]) + size_of_val(choices.as_slice());
            meter.hold(memory)?;
            let wheel = self.first_from(0, states, choices).expect("a state in a layer can go on");
            meter.spend(wheel.run / 2)?;
            wheels.push(wheel);
        }
        Ok(wheels)
    }
}

impl Iterator for Ordered {
    type Item = Result<String, Error>;

    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn next(&mut self) -> Option<Self::Item> {
        if std::mem::replace(&mut self.is_done, true) {
            return None;
        }
        let wheels = self.advance(&mut self.speller.budget.meter()).transpose()?;
        Some(wheels.map_err(Error::from).map(|wheels| {
            let string = wheels.iter().filter_map(|wheel| char::from_u32(wheel.code)).collect();
            (self.wheels, self.is_done) = (Some(wheels), false);
            string
        }))
    }
}

impl Language {
    /// Its strings, each once, the shortest first. Among those of one length, the ones that are
    /// easier to read come first.
    ///
    /// ```
    /// let language = nerode::Language::new("[ab]*c")?;
    /// assert!(language.strings().take(4).eq(["c", "ac", "bc", "aac"]));
    /// # Ok::<(), nerode::language::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If finding a string would take more memory than [`Budget::MAX`].
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn strings(&self) -> Strings {
        Strings(Pattern::from(self).speller(None, Budget::MAX).expect(TOO_LARGE).ordered(None))
    }
}

const TOO_LARGE: &str = "the language is too large to list";

/// The iterator of [`Language::strings`].
pub struct Strings(Ordered);

impl Iterator for Strings {
    type Item = String;

    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn next(&mut self) -> Option<String> {
        self.0.next().map(|string| string.expect(TOO_LARGE))
    }
}

impl FusedIterator for Strings {}

impl fmt::Debug for Strings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Strings").finish_non_exhaustive()
    }
}
