//! Patterns in, the same patterns on one alphabet out, each ready to become an NFA.
//!
//! Strings are made of *letters*: the classes that hold a character of the chosen alphabet. No
//! automaton here is ever stepped on any other class. The letters are numbered from the easiest to
//! read.

use std::borrow::Cow;

use super::around::{Padding, has_look_around};
use super::budget::{Meter, Spent};
use super::pattern::Pattern;
use super::readable::{self, Rank};
use super::simplify::simplify;
use crate::alphabet::{Alphabet, ClassId};
use crate::nfa::Nfa;
use crate::sort::sort_distinct;
use crate::syntax::{Expr, Neighbour, Options, Range, SetId, Syntax, Unit, ranges};

/// Copying or simplifying an expression takes about this many steps for each of its parts.
const STEPS_PER_PART: usize = 24;

/// A part takes about this many bytes, with its share of its parent's list.
const BYTES_PER_PART: usize = 48;

/// The look-around of one rule in a long list may take one part in this many of the steps that are
/// left, so that a few hard rules leave enough for the others.
const MAX_SHARES: usize = 64;

/// Which strings a pattern stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scope {
    /// The strings that it matches from start to end.
    #[default]
    Whole,
    /// The texts in which a search for it finds a match.
    Search,
}

/// A class of which strings are made.
#[derive(Clone, Debug)]
pub(super) struct Letter {
    pub(super) class: ClassId,
    pub(super) members: Vec<Range>,
    /// The member that is easiest to read.
    pub(super) best: Rank,
}

/// Some patterns and their common alphabet.
pub(super) struct Joint {
    pub(super) exprs: Vec<Expr>,
    pub(super) alphabet: Alphabet,
    pub(super) letters: Vec<Letter>,
    /// For each class, its number if it is a letter.
    numbers: Vec<Option<usize>>,
    /// The set of all the letters.
    any: SetId,
}

impl Joint {
    /// `patterns`, for questions in `scope` about strings of the characters of `alphabet`, or of
    /// any. What look-around sees depends on the scope, so no other may be asked about.
    pub(super) fn new(
        patterns: &[&Pattern],
        scope: Scope,
        alphabet: Option<&str>,
        meter: &mut impl Meter,
    ) -> Result<Self, Spent> {
        let padding = Padding { before: scope == Scope::Search, after: scope != Scope::Whole };
        // A pattern that takes more than its share keeps its look-around, and so has no NFA.
        let parts = (patterns.len() + 1).min(MAX_SHARES);
        let unfolded: Vec<Cow<Pattern>> = (patterns.iter())
            .map(|&p| meter.share(parts, |m| p.unfolded(padding, m)).unwrap_or(Cow::Borrowed(p)))
            .collect();
        Self::as_written(&Vec::from_iter(unfolded.iter().map(|p| &**p)), alphabet, meter)
    }

    /// `patterns` as they are written, with their look-around.
    pub(super) fn as_written(
        patterns: &[&Pattern],
        alphabet: Option<&str>,
        meter: &mut impl Meter,
    ) -> Result<Self, Spent> {
        spend_to_copy(patterns.iter().map(|pattern| &pattern.expr), meter)?;
        let mut syntax = Syntax::new(&Options::default());
        syntax.patterns = patterns.iter().map(|p| syntax.sets.import(&p.expr, &p.sets)).collect();
        let own = patterns.iter().flat_map(|p| p.alphabet.as_deref().unwrap_or(&[ranges::ALL]));
        let universe = alphabet.map_or_else(|| ranges::union(own.copied()), ranges::of_chars);
        let any = syntax.sets.add(Unit::Char, &universe);
        let alphabet = meter.alphabet(&syntax)?;
        let mut letters: Vec<Letter> = (alphabet.classes().zip(alphabet.members()))
            .filter(|&(class, _)| alphabet.contains(any, class))
            .filter_map(|(class, members)| {
                Some(Letter { class, best: readable::best(&members)?, members })
            })
            .collect();
        letters.sort_unstable_by_key(|letter| letter.best);
        let mut numbers = vec![None; alphabet.len()];
        for (number, letter) in letters.iter().enumerate() {
            numbers[letter.class.index()] = Some(number);
        }
        Ok(Self { exprs: syntax.patterns, alphabet, letters, numbers, any })
    }

    /// An NFA that accepts just the strings that pattern `index` stands for.
    pub(super) fn language(
        &self,
        index: usize,
        scope: Scope,
        meter: &mut impl Meter,
    ) -> Result<Nfa, Spent> {
        spend_to_copy([&self.exprs[index]], meter)?;
        let mut expr = self.exprs[index].clone();
        if scope == Scope::Search {
            expr = Expr::concat(vec![self.anything(), expr, self.anything()]);
        }
        self.nfa(&[simplify(expr)], meter)
    }

    /// The expression of every string.
    pub(super) fn anything(&self) -> Expr {
        Expr::Set(self.any).repeat(0, None, true)
    }

    /// The NFA of `exprs`, as they are written.
    pub(super) fn nfa(&self, exprs: &[Expr], meter: &mut impl Meter) -> Result<Nfa, Spent> {
        if exprs.iter().any(has_look_around) {
            return Err(Spent);
        }
        // Two NFAs may be held at once, each with as much again for its closures.
        meter.nfa(exprs, &self.alphabet, 4)
    }

    /// The number of the letter that holds `c`.
    pub(super) fn letter_of(&self, c: char) -> Option<usize> {
        self.numbers[self.alphabet.class_of(c.into()).index()]
    }

    /// How a class looks to assertions. A character looks the same from both sides.
    #[inline]
    pub(super) fn kind(&self, class: ClassId) -> Neighbour {
        self.alphabet.sides(class).as_before
    }

    /// How the start and the end of a string look to assertions.
    pub(super) fn edge(&self) -> Neighbour {
        self.kind(self.alphabet.edge())
    }

    /// Each way in which a letter can look.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub(super) fn kinds(&self) -> Vec<Neighbour> {
        let mut kinds: Vec<_> = self.letters.iter().map(|letter| self.kind(letter.class)).collect();
        sort_distinct(&mut kinds);
        kinds
    }
}

/// Counts the work and the memory of a copy of `exprs`, before it is made.
pub(super) fn spend_to_copy<'e>(
    exprs: impl IntoIterator<Item = &'e Expr>,
    meter: &mut impl Meter,
) -> Result<(), Spent> {
    let mut parts = 0;
    for expr in exprs {
        expr.visit(&mut |part| {
            parts += match part {
                Expr::Graph(graph) => graph.states.iter().map(|s| 1 + s.moves.len()).sum(),
                _ => 1,
            };
        });
    }
    meter.hold(parts * BYTES_PER_PART)?;
    meter.spend(parts * STEPS_PER_PART)
}
