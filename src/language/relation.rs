//! What is known of two languages: a witness, or a proof that there is none, for each of the three
//! parts of their union. Once all three are known, they give the [`Relation`].

use std::fmt;

/// How one set of strings stands to another: the first of these that holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// They have the same strings.
    Equal,
    /// The right has every string of the left.
    Subset,
    /// The left has every string of the right.
    Superset,
    /// They share a string.
    Overlap,
    /// They share none.
    Disjoint,
}

/// The name of the variant, in lower case.
impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Equal => "equal",
            Self::Subset => "subset",
            Self::Superset => "superset",
            Self::Overlap => "overlap",
            Self::Disjoint => "disjoint",
        })
    }
}

/// A [`Relation`] with its witnesses. Each is a shortest string of its kind, in characters that
/// are easy to read where there is a choice, or `None` if there is no such string.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// How the left stands to the right.
    pub relation: Relation,
    /// A string of the left that the right lacks.
    pub only_left: Option<String>,
    /// A string of the right that the left lacks.
    pub only_right: Option<String>,
    /// A string that both have.
    pub both: Option<String>,
}

/// One part of the union of two languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    OnlyLeft,
    OnlyRight,
    Both,
}

impl Part {
    pub(super) const ALL: [Self; 3] = [Self::OnlyLeft, Self::OnlyRight, Self::Both];

    /// Whether the left and the right accept its strings.
    pub(super) fn verdicts(self) -> [bool; 2] {
        [self != Self::OnlyRight, self != Self::OnlyLeft]
    }
}

/// The witnesses found so far, and the parts that are still in question.
#[derive(Clone, Debug)]
pub struct Evidence {
    witnesses: [Option<String>; 3],
    open: [bool; 3],
}

impl Evidence {
    /// No evidence yet, and these parts in question.
    pub(super) fn about(parts: &[Part]) -> Self {
        Self { witnesses: Default::default(), open: Part::ALL.map(|part| parts.contains(&part)) }
    }

    /// The parts that are still in question.
    pub(super) fn open(&self) -> impl Iterator<Item = Part> + Clone + use<> {
        let open = self.open;
        Part::ALL.into_iter().filter(move |&part| open[part as usize])
    }

    pub(super) fn is_complete(&self) -> bool {
        self.open == [false; 3]
    }

    /// Records a shortest string of `part`, or that it has none.
    pub(super) fn settle(&mut self, part: Part, witness: Option<String>) {
        (self.witnesses[part as usize], self.open[part as usize]) = (witness, false);
    }

    /// Nothing is known.
    pub fn undecided() -> Self {
        Self::about(&Part::ALL)
    }

    /// The relation, unless it is undecided.
    pub fn relation(&self) -> Option<Relation> {
        self.is_complete().then_some(match self.witnesses {
            [None, None, _] => Relation::Equal,
            [None, Some(_), _] => Relation::Subset,
            [Some(_), None, _] => Relation::Superset,
            [Some(_), Some(_), Some(_)] => Relation::Overlap,
            [Some(_), Some(_), None] => Relation::Disjoint,
        })
    }

    /// The strings found that only the left has, that only the right has, and that both have.
    pub fn witnesses(&self) -> [Option<&str>; 3] {
        self.witnesses.each_ref().map(Option::as_deref)
    }

    pub(super) fn into_comparison(self) -> Option<Comparison> {
        let relation = self.relation()?;
        let [only_left, only_right, both] = self.witnesses;
        Some(Comparison { relation, only_left, only_right, both })
    }
}
