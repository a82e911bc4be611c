//! A position of a marked text, as a machine sees it, and what becomes of a thread from there.

use super::condition::Condition;
use super::program::Mark;
use crate::alphabet::ClassId;
use crate::id::id;

id! {
    /// All that assertions can see of the text before a position.
    Context
}

impl Context {
    /// The context at the start of a text, which is the first that every machine makes.
    pub const START: Self = Self::new(0);
}

/// What becomes of a thread. Each part is a condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fate {
    /// It matches.
    pub matches: Condition,
    /// Its preferred match saves or unsets the watched slot.
    pub writes: Condition,
    /// That match leaves the marked position in the slot.
    pub hits: Condition,
}

impl Fate {
    pub(super) const FAILS: Self = Self::plain(Condition::FALSE);
    /// The variables for each state: one for each part.
    pub(super) const PARTS: u32 = 3;

    /// The fate of a thread that leaves the watched slot alone.
    pub(super) const fn plain(matches: Condition) -> Self {
        Self { matches, writes: Condition::FALSE, hits: Condition::FALSE }
    }
}

/// Where the two marks of a text lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Marks {
    /// The position that the watched slot may hold.
    pub slot: Mark,
    /// The position that [`Action::End`] asks about.
    pub end: Mark,
}

impl Marks {
    pub const AHEAD: Self = Self { slot: Mark::Ahead, end: Mark::Ahead };
}

/// A position, with the letter after it. The edge of the alphabet stands for the end of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Moment {
    pub context: Context,
    pub class: ClassId,
    pub marks: Marks,
}
