//! A DFA in, its one canonical form out: [`Language`].
//!
//! The states are the fewest, numbered breadth first. The classes are the fewest, numbered by their
//! least characters, and hold every character between them. So two values are equal, field by
//! field, exactly if they accept the same strings.

use std::{fmt, str::FromStr};

use super::budget::{Meter, Spent};
use super::joint::{Joint, Scope};
use super::pattern::Pattern;
use super::walker::Walker;
use super::{Budget, Error};
use crate::alphabet::ClassId;
use crate::dfa::{Dfa, StateId};
use crate::intern::Interner;
use crate::syntax::{Expr, Graph, Range, Sets, ranges};

/// A regular set of strings.
///
/// It holds the canonical minimal DFA, so `==` and `Hash` go by meaning. The operators `&`, `|`,
/// `-` and `!` work as on sets.
///
/// ```
/// use nerode::Language;
///
/// assert_eq!(Language::new("(a|b)*")?, Language::new("(a*b*)*")?);
///
/// let name = Language::new("[a-z]+")? - Language::new("if|else")?;
/// assert!(name.contains("iffy") && !name.contains("if"));
/// # Ok::<(), nerode::language::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Language {
    /// Every character in order, in the longest runs that have one class.
    pub(super) runs: Vec<(Range, ClassId)>,
    pub(super) dfa: Dfa<bool>,
}

impl Language {
    /// The whole strings that `pattern` accepts, built within the default [`Budget`].
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn new(pattern: &str) -> Result<Self, Error> {
        let pattern = Pattern::standard(pattern)?;
        pattern.language(Scope::Whole, None, pattern.rest_of(Budget::default()))
    }

    /// The language with no strings.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn empty() -> Self {
        let start = StateId::new(0);
        let dfa = Dfa { columns: 1, next: vec![start], labels: vec![false], starts: vec![start] };
        Self { runs: vec![(ranges::ALL, ClassId::new(0))], dfa }
    }

    /// Whether `string` is one of its strings.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn contains(&self, string: &str) -> bool {
        let step = |state, c| self.dfa.step(state, self.class_of(u32::from(c)));
        *self.dfa.label(string.chars().fold(self.start(), step))
    }

    /// Whether it has no strings.
    pub fn is_empty(&self) -> bool {
        self.dfa.labels == [false]
    }

    /// Whether it has every string.
    pub fn is_total(&self) -> bool {
        self.dfa.labels == [true]
    }

    /// The language of `dfa` from its first start. Column `n` stands for the characters
    /// `classes[n]`. No character may be in two classes; one that is in none is never accepted.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub(crate) fn from_dfa(dfa: &Dfa<bool>, classes: &[Vec<Range>]) -> Self {
        let rest = ranges::complement(&ranges::union(classes.iter().flatten().copied()));
        let given = classes.iter().zip(0..).map(|(members, column)| (members, Some(column)));
        let mut used: Vec<(&Vec<Range>, Option<usize>)> = given.chain([(&rest, None)]).collect();
        used.retain(|(members, _)| !members.is_empty());
        used.sort_by_key(|(members, _)| members.iter().min());

        let dead = StateId::new(dfa.len());
        let row = |state| used.iter().map(move |&(_, c)| c.map_or(dead, |c| dfa.row(state)[c]));
        let complete = Dfa {
            columns: used.len(),
            next: dfa.states().flat_map(row).chain(used.iter().map(|_| dead)).collect(),
            labels: dfa.labels.iter().copied().chain([false]).collect(),
            starts: vec![dfa.starts[0]],
        };
        let minimal = complete.minimise();

        // A column that repeats an earlier one finds no new state, so the numbering stands.
        let (mut columns, mut runs) = (Interner::default(), Vec::new());
        for (index, (members, _)) in used.iter().enumerate() {
            let column: Vec<StateId> = minimal.states().map(|s| minimal.row(s)[index]).collect();
            let class = ClassId::new(columns.intern(&column));
            runs.extend(members.iter().map(|&range| (range, class)));
        }
        runs.sort();
        runs.dedup_by(|(next, class), (kept, same)| {
            if class == same {
                kept.last = next.last;
            }
            class == same
        });
        let columns = &columns;
        let row = |state: StateId| (0..columns.len()).map(move |c| columns.get(c)[state.index()]);
        let next = minimal.states().flat_map(row).collect();
        Self { runs, dfa: Dfa { columns: columns.len(), next, ..minimal } }
    }

    /// The minimal DFA, complete, with its one start. [`Self::classes`] names its columns.
    #[cfg(any(feature = "automata", feature = "translate"))]
    pub(crate) fn dfa(&self) -> &Dfa<bool> {
        &self.dfa
    }

    /// The characters of each column.
    pub(crate) fn classes(&self) -> Vec<Vec<Range>> {
        let mut classes = vec![Vec::new(); self.dfa.columns];
        for &(range, class) in &self.runs {
            classes[class.index()].push(range);
        }
        classes
    }

    /// The DFA without its dead state, over sets that are added to `sets`.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub(crate) fn to_graph(&self, sets: &mut Sets) -> Graph {
        self.dfa.to_graph(self.start(), |&accepts| accepts, &self.classes(), sets)
    }

    pub(super) fn start(&self) -> StateId {
        self.dfa.starts[0]
    }

    pub(super) fn class_of(&self, c: u32) -> ClassId {
        self.runs[self.runs.partition_point(|(range, _)| range.last < c)].1
    }
}

impl Pattern {
    /// The strings that it stands for, of the characters of `alphabet` if there is one.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn language(
        &self,
        scope: Scope,
        alphabet: Option<&str>,
        budget: Budget,
    ) -> Result<Language, Error> {
        Ok(self.language_within(scope, alphabet, &mut budget.meter())?)
    }

    pub(super) fn language_within(
        &self,
        scope: Scope,
        alphabet: Option<&str>,
        meter: &mut impl Meter,
    ) -> Result<Language, Spent> {
        let joint = Joint::new(&[self], scope, alphabet, meter)?;
        let dfa = Walker::language(&joint, 0, scope, meter)?.complete(meter)?;
        meter.spend_to_minimise(&dfa)?;
        let classes: Vec<_> = joint.letters.into_iter().map(|letter| letter.members).collect();
        Ok(Language::from_dfa(&dfa, &classes))
    }
}

impl From<&Language> for Pattern {
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn from(language: &Language) -> Self {
        let mut sets = Sets::default();
        Self::new(Expr::Graph(Box::new(language.to_graph(&mut sets))), sets)
    }
}

impl FromStr for Language {
    type Err = Error;

    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn from_str(pattern: &str) -> Result<Self, Error> {
        Self::new(pattern)
    }
}

/// Shows a pattern for the language if a short search finds one, and else the size of its DFA.
impl fmt::Debug for Language {
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_pattern(Budget::default().scaled(1e-3)) {
            Ok(pattern) => f.debug_tuple("Language").field(&pattern).finish(),
            Err(_) => f.debug_struct("Language").field("states", &self.dfa.len()).finish(),
        }
    }
}
