//! Sets in, classes out: the coarsest partition of the characters (or bytes) that every set and
//! every assertion respects.
//!
//! Automata move on classes, so `\w` is one edge however many ranges it has. Classes are numbered
//! in the order of their least members, so those with ASCII members come first.

mod byte_set;
mod continuation;
mod decoder;
mod pages;
mod partition;
pub mod utf8;

pub use byte_set::ByteSet;
pub use continuation::{Continuations, Point};
pub use decoder::{Decoder, Places, Script};
pub use pages::Wide;

use std::sync::OnceLock;

use crate::bits;
use crate::id::id;
use crate::syntax::{Expr, MAX_CHAR, Neighbour, Range, SetId, Sets, Side, Syntax, Unit};
use partition::Partition;

id! {
    /// A class of characters that the patterns cannot tell apart: one column of a table.
    ClassId
}

/// Stands for any byte that is not part of a valid character. No set holds it.
const INVALID: u32 = MAX_CHAR + 1;

/// The place of a non-ASCII byte in its character. Over bytes, a Unicode word boundary must know
/// it, so each class of non-ASCII bytes then has a copy for each place.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Place {
    Inside,
    FirstOfWord,
    FirstOfOther,
    LastOfWord,
    LastOfOther,
}

impl Place {
    const COPIES: [Self; 4] =
        [Self::FirstOfWord, Self::FirstOfOther, Self::LastOfWord, Self::LastOfOther];

    fn sides(self, inside: Neighbour) -> Sides {
        let other = inside & Neighbour::TERMINATOR;
        let word = other | Neighbour::WORD;
        let (as_after, as_before) = match self {
            Self::Inside => (inside, inside),
            Self::FirstOfWord => (word, inside),
            Self::FirstOfOther => (other, inside),
            Self::LastOfWord => (inside, word),
            Self::LastOfOther => (inside, other),
        };
        Sides { as_before, as_after }
    }
}

/// How a class looks to an assertion. The two differ for peeks, and for a part of a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sides {
    /// When it stands just before the position.
    pub as_before: Neighbour,
    /// When it stands just after the position.
    pub as_after: Neighbour,
}

/// The classes of some patterns.
#[derive(Clone, Debug)]
pub struct Alphabet {
    unit: Unit,
    partition: Partition,
    /// For each class, and then for the edge of the text.
    sides: Vec<Sides>,
    /// For each set, a bit for each class.
    members: Vec<u64>,
    /// The words of `members` for one set.
    words: usize,
    /// The sets that have been made properties of a [`Neighbour`], by number.
    peeks: Vec<(SetId, Side)>,
    leads: OnceLock<Box<[ByteSet]>>,
}

impl Alphabet {
    /// The alphabet of `syntax`, all of whose sets must be ASCII or in `unit`.
    pub fn new(syntax: &Syntax, unit: Unit) -> Self {
        let (sets, observed) = (&syntax.sets, syntax.observed());
        let asked = asked_about(observed, unit, syntax.line_terminator);
        let mut all_sets = Vec::with_capacity(sets.ids().len() + asked.len());
        sets.ids().for_each(|set| all_sets.push(sets.ranges(set)));
        asked.iter().for_each(|set| all_sets.push(set));
        let end = if unit == Unit::Char { INVALID + 1 } else { 0x100 };
        let partition = Partition::new(&all_sets, end);

        let side = |least: u32| match (u8::try_from(least), char::from_u32(least)) {
            (Ok(byte), _) if byte < 0x80 || unit == Unit::Byte => {
                Neighbour::of_byte(byte, syntax.line_terminator)
            }
            (_, Some(c)) if observed.has(Neighbour::WORD) && utf8::is_word(c) => Neighbour::WORD,
            (_, Some(_)) => Neighbour::PLAIN,
            (_, None) => Neighbour::INVALID,
        };
        let mut classes = Vec::with_capacity(partition.len());
        partition.least().for_each(|least| classes.push((least, Place::Inside.sides(side(least)))));
        if unit == Unit::Byte && observed.has(Neighbour::WORD) {
            for least in partition.least().filter(|&least| least >= 0x80) {
                let inside = Neighbour::of_byte(least as u8, syntax.line_terminator);
                Place::COPIES.iter().for_each(|place| classes.push((least, place.sides(inside))));
            }
        }

        let words = classes.len().div_ceil(64);
        let mut members = vec![0; words * sets.ids().len()];
        for (set, row) in sets.ids().zip(members.chunks_mut(words)) {
            // A set holds all of a class or none of it, so one member decides.
            mark_inside(&classes[..partition.len()], 0, sets.ranges(set), row);
            mark_inside(&classes[partition.len()..], partition.len(), sets.ranges(set), row);
        }

        let observe = |Sides { as_before, as_after }| Sides {
            as_before: as_before & observed,
            as_after: as_after & observed,
        };
        let mut sides = Vec::with_capacity(classes.len() + 1);
        classes.iter().for_each(|&(_, own)| sides.push(observe(own)));
        sides.push(observe(Place::Inside.sides(Neighbour::EDGE)));
        let (peeks, leads) = (peeks(syntax), OnceLock::new());
        let mut alphabet = Self { unit, partition, sides, members, words, peeks, leads };
        alphabet.note_peeks();
        alphabet
    }

    /// The alphabet of a saved table: `classes` classes, with no sets and no assertions. Each run
    /// is the first of some code points, and their class.
    fn of_runs(unit: Unit, classes: usize, runs: impl Iterator<Item = (u32, ClassId)>) -> Self {
        let (partition, plain) = (Partition::of_runs(runs, INVALID + 1), Neighbour::PLAIN);
        let sides = vec![Sides { as_before: plain, as_after: plain }; classes + 1];
        let (members, peeks, leads) = Default::default();
        Self { unit, partition, sides, members, words: 0, peeks, leads }
    }

    /// Gives each class the properties of the peeks whose sets hold it.
    fn note_peeks(&mut self) {
        for (number, &(set, side)) in self.peeks.iter().enumerate() {
            for class in bits::ones_in(&self.members[set.index() * self.words..][..self.words]) {
                let Sides { as_before, as_after } = &mut self.sides[class];
                let seen = if side == Side::Ahead { as_after } else { as_before };
                *seen = *seen | Neighbour::of_set(number);
            }
        }
    }

    /// The property of a neighbour on that side that says whether `set` holds it, if there is one.
    pub fn property(&self, set: SetId, side: Side) -> Option<Neighbour> {
        self.peeks.iter().position(|&peek| peek == (set, side)).map(Neighbour::of_set)
    }

    /// An upper bound on the bytes that [`Self::new`] needs for these sets.
    pub fn memory_bound(sets: &Sets) -> usize {
        let classes = 2 * (sets.total_ranges() + Sets::MAX_WORD_RANGES);
        sets.ids().len().saturating_mul(classes.min(INVALID as usize) / 8)
    }

    /// Whether the classes hold characters or bytes.
    pub fn unit(&self) -> Unit {
        self.unit
    }

    /// The number of classes.
    #[inline]
    pub fn len(&self) -> usize {
        self.sides.len() - 1
    }

    /// Every class.
    pub fn classes(&self) -> impl ExactSizeIterator<Item = ClassId> + Clone + use<> {
        (0..self.len()).map(ClassId::new)
    }

    /// The column after the last class, which stands for the start or the end of the text.
    #[inline]
    pub fn edge(&self) -> ClassId {
        ClassId::new(self.len())
    }

    /// How a class, or the edge, looks to the patterns' assertions.
    #[inline]
    pub fn sides(&self, class: ClassId) -> Sides {
        self.sides[class.index()]
    }

    /// Whether `set` holds the members of `class`.
    #[inline]
    pub fn contains(&self, set: SetId, class: ClassId) -> bool {
        self.row(set).get(class.index() / 64).is_some_and(|w| w >> (class.index() % 64) & 1 != 0)
    }

    /// Whether two sets have no member in common.
    pub fn are_disjoint(&self, left: SetId, right: SetId) -> bool {
        self.row(left).iter().zip(self.row(right)).all(|(left, right)| left & right == 0)
    }

    /// The classes that make up `set`.
    pub fn classes_in(&self, set: SetId) -> impl Iterator<Item = ClassId> {
        self.row(set).iter().enumerate().flat_map(|(index, &word)| {
            bits::ones(word).map(move |bit| ClassId::new(64 * index + bit))
        })
    }

    /// The class of a code point, or over bytes of a byte.
    pub fn class_of(&self, member: u32) -> ClassId {
        self.partition.class_of(member)
    }

    /// Whether the class of a byte depends on its [`Place`].
    pub fn has_places(&self) -> bool {
        self.len() > self.partition.len()
    }

    /// The class of a non-ASCII byte at `place`, given that the alphabet [`Self::has_places`].
    pub fn class_at(&self, byte: u8, place: Place) -> ClassId {
        let class = self.class_of(byte.into());
        let Some(copy) = (place as usize).checked_sub(1) else { return class };
        let copied = class.index() - self.class_of(0x80).index();
        ClassId::new(self.partition.len() + copied * Place::COPIES.len() + copy)
    }

    /// The class of the bytes that are not part of a character. Over bytes there is none.
    pub fn invalid(&self) -> Option<ClassId> {
        (self.unit == Unit::Char).then(|| self.class_of(INVALID))
    }

    /// Every character (or byte) in order, as ranges with their classes. The class of invalid
    /// bytes has no range unless it also holds characters.
    pub fn ranges(&self) -> impl Iterator<Item = (Range, ClassId)> {
        self.partition.ranges().filter(|(range, _)| range.first < INVALID).map(|(range, class)| {
            let last = range.last.min(MAX_CHAR);
            (Range { last: if last == 0xDFFF { 0xD7FF } else { last }, ..range }, class)
        })
    }

    /// For each class, the bytes with which its members start.
    pub fn leads(&self) -> &[ByteSet] {
        self.leads.get_or_init(|| {
            let mut leads = vec![ByteSet::EMPTY; self.len()];
            for (range, class) in self.ranges() {
                (utf8::lead_of(range.first)..utf8::lead_of(range.last) + 1)
                    .for_each(|lead| leads[class.index()].insert(lead));
            }
            leads.into()
        })
    }

    /// The ranges of each class.
    pub fn members(&self) -> Vec<Vec<Range>> {
        let mut members = vec![Vec::new(); self.len()];
        self.ranges().for_each(|(range, class)| members[class.index()].push(range));
        members
    }

    #[inline]
    fn row(&self, set: SetId) -> &[u64] {
        &self.members[set.index() * self.words..][..self.words]
    }
}

/// The first sets that are peeked at, as many as can be properties.
fn peeks(syntax: &Syntax) -> Vec<(SetId, Side)> {
    let mut peeks = Vec::new();
    for pattern in &syntax.patterns {
        pattern.visit(&mut |expr| {
            if let Expr::Assert(assertion) = expr
                && let Some(peek) = assertion.peek().map(|set| (set, assertion.side))
                && peeks.len() < Neighbour::MAX_SETS
                && !peeks.contains(&peek)
            {
                peeks.push(peek);
            }
        });
    }
    peeks
}

/// The sets that the assertions ask about.
fn asked_about(
    observed: Neighbour,
    unit: Unit,
    terminator: u8,
) -> Vec<std::borrow::Cow<'static, [Range]>> {
    use Neighbour as N;
    const fn range(first: u8, last: u8) -> Range {
        Range { first: first as u32, last: last as u32 }
    }
    const ASCII_WORD: &[Range] =
        &[range(b'0', b'9'), range(b'A', b'Z'), range(b'_', b'_'), range(b'a', b'z')];
    let mut sets = Vec::new();
    for (property, byte) in [(N::TERMINATOR, terminator), (N::CR, b'\r'), (N::LF, b'\n')] {
        if observed.has(property) {
            sets.push(vec![range(byte, byte)].into());
        }
    }
    if observed.has(N::ASCII_WORD | N::WORD) {
        sets.push(ASCII_WORD.into());
    }
    if observed.has(N::WORD) {
        sets.push(match unit {
            Unit::Char => Sets::word().into(),
            Unit::Byte => vec![range(0x80, 0xFF)].into(),
        });
    }
    if observed.has(N::INVALID) && unit == Unit::Char {
        sets.push(vec![Range::new(INVALID, INVALID)].into());
    }
    sets
}

/// Sets the bit in `row` of each of `classes` that lies in `ranges`. They are sorted by their least
/// members, and numbered from `base`.
fn mark_inside(classes: &[(u32, Sides)], base: usize, ranges: &[Range], row: &mut [u64]) {
    let mut found = |index: usize| row[(base + index) / 64] |= 1 << ((base + index) % 64);
    if ranges.len() > classes.len() {
        for (index, &(least, _)) in classes.iter().enumerate() {
            let range = ranges.get(ranges.partition_point(|range| range.last < least));
            if range.is_some_and(|range| range.first <= least) {
                found(index);
            }
        }
    } else {
        for range in ranges {
            let first = classes.partition_point(|&(least, _)| least < range.first);
            (first..classes.len()).take_while(|&i| classes[i].0 <= range.last).for_each(&mut found);
        }
    }
}
