//! Patterns in, the same patterns on one alphabet out, each ready to become an NFA.
//!
//! Strings are made of *letters*: the classes that hold a character of the chosen alphabet. No
//! automaton here is ever stepped on any other class.

use super::budget::{Meter, Spent};
use super::pattern::Pattern;
use super::simplify::simplify;
use crate::alphabet::{Alphabet, ClassId};
use crate::nfa::{self, Nfa};
use crate::syntax::{Expr, Neighbour, Options, Range, SetId, Syntax, Unit, ranges};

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
}

/// Some patterns and their common alphabet.
pub(super) struct Joint {
    pub(super) exprs: Vec<Expr>,
    pub(super) alphabet: Alphabet,
    pub(super) letters: Vec<Letter>,
    /// The set of all the letters.
    any: SetId,
}

impl Joint {
    /// `patterns`, for strings of the characters of `alphabet`, or of any.
    pub(super) fn new(
        patterns: &[&Pattern],
        alphabet: Option<&str>,
        meter: &Meter,
    ) -> Result<Self, Spent> {
        let mut syntax = Syntax::new(&Options::default());
        syntax.patterns = patterns.iter().map(|p| syntax.sets.import(&p.expr, &p.sets)).collect();
        let own = patterns.iter().flat_map(|p| p.alphabet.as_deref().unwrap_or(&[ranges::ALL]));
        let universe = alphabet.map_or_else(|| ranges::union(own.copied()), ranges::of_chars);
        let any = syntax.sets.add(Unit::Char, &universe);
        meter.hold(Alphabet::memory_bound(&syntax.sets))?;
        let alphabet = Alphabet::new(&syntax, Unit::Char);
        let letters = (alphabet.classes().zip(alphabet.members()))
            .filter(|&(class, _)| alphabet.contains(any, class))
            .map(|(class, members)| Letter { class, members })
            .collect();
        Ok(Self { exprs: syntax.patterns, alphabet, letters, any })
    }

    /// An NFA that accepts just the strings that pattern `index` stands for.
    pub(super) fn language(
        &self,
        index: usize,
        scope: Scope,
        meter: &mut Meter,
    ) -> Result<Nfa, Spent> {
        let mut expr = self.exprs[index].clone();
        if scope == Scope::Search {
            let anything = Expr::Set(self.any).repeat(0, None, true);
            expr = Expr::concat(vec![anything.clone(), expr, anything]);
        }
        self.nfa(&[simplify(expr)], meter)
    }

    /// The NFA of `exprs`, as they are written.
    pub(super) fn nfa(&self, exprs: &[Expr], meter: &mut Meter) -> Result<Nfa, Spent> {
        let left = meter.left();
        // Two NFAs may be held at once, each with as much again for its closures.
        let max_states = left.work.min(left.memory / (4 * size_of::<nfa::State>()));
        let nfa = Nfa::of_exprs(exprs, &self.alphabet, max_states).or(Err(Spent))?;
        meter.spend(nfa.states().len())?;
        Ok(nfa)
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
    pub(super) fn kinds(&self) -> Vec<Neighbour> {
        let mut kinds: Vec<_> = self.letters.iter().map(|letter| self.kind(letter.class)).collect();
        kinds.sort_unstable();
        kinds.dedup();
        kinds
    }
}
