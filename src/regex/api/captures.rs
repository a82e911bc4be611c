//! Groups: the searches that report them, and the types that hold them.
//!
//! Group 0 is the whole match. The others are numbered by their opening brackets, from 1.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::{Index, Range};

use super::{Match, Matches, Regex, Text, quoted, raw};
use crate::regex::has_positions;
use crate::regex::layout::{Layout, Slots};

/// Groups.
impl Regex {
    /// The first match in `haystack`, with its groups. A group in a repetition reports the last
    /// text that it matched.
    ///
    /// ```
    /// let caps = nerode::regex!(r"(\d+):(?<minute>\d+)").captures("at 9:45").unwrap();
    /// assert_eq!((&caps[0], &caps[1], &caps["minute"]), ("9:45", "9", "45"));
    /// ```
    #[inline]
    pub fn captures<'h>(&self, haystack: &'h Text) -> Option<Captures<'h>> {
        self.captures_at(haystack, 0)
    }

    /// Like [`captures`](Self::captures), but from `start`, as [`find_at`](Self::find_at) explains.
    ///
    /// ```
    /// assert_eq!(&nerode::regex!(r"\b(\w)").captures_at("ab cd", 1).unwrap()[1], "c");
    /// ```
    #[inline]
    #[track_caller]
    pub fn captures_at<'h>(&self, haystack: &'h Text, start: usize) -> Option<Captures<'h>> {
        let input = has_positions(raw(haystack), start).then(|| self.input(haystack, start))?;
        let slots = self.searcher().captures_into(input, || Slots::new(self.layout()))?;
        Some(Captures::new(haystack, slots, self.layout()))
    }

    /// The matches of [`find_iter`](Self::find_iter), each with its groups.
    ///
    /// ```
    /// let re = nerode::regex!(r"(\w)=(\d)");
    /// let pairs: Vec<[&str; 2]> = re.captures_iter("x=1 y=2").map(|c| c.extract().1).collect();
    /// assert_eq!(pairs, [["x", "1"], ["y", "2"]]);
    /// ```
    #[inline]
    pub fn captures_iter<'r, 'h>(&'r self, haystack: &'h Text) -> CaptureMatches<'r, 'h> {
        CaptureMatches { matches: self.find_iter(haystack), layout: self.layout() }
    }

    /// Room for this pattern's groups, for [`captures_read`](Self::captures_read) to fill.
    #[inline]
    pub fn capture_locations(&self) -> CaptureLocations {
        CaptureLocations(Slots::new(self.layout()))
    }

    /// Like [`captures`](Self::captures), but writes the groups' offsets to `locations`, which can
    /// be used again. Returns the whole match.
    ///
    /// ```
    /// let re = nerode::regex!(r"(\d+)-(\d+)");
    /// let mut locations = re.capture_locations();
    /// assert!(re.captures_read(&mut locations, "pp. 7-12").is_some());
    /// assert_eq!(locations.get(2), Some((6, 8)));
    /// ```
    #[inline]
    pub fn captures_read<'h>(
        &self,
        locations: &mut CaptureLocations,
        haystack: &'h Text,
    ) -> Option<Match<'h>> {
        self.captures_read_at(locations, haystack, 0)
    }

    /// Like [`captures_read`](Self::captures_read), but from `start`, as
    /// [`find_at`](Self::find_at) explains.
    ///
    /// ```
    /// let re = nerode::regex!(r"(\d)");
    /// let mut locations = re.capture_locations();
    /// re.captures_read_at(&mut locations, "1 2", 1);
    /// assert_eq!(locations.get(1), Some((2, 3)));
    /// ```
    #[inline]
    #[track_caller]
    pub fn captures_read_at<'h>(
        &self,
        locations: &mut CaptureLocations,
        haystack: &'h Text,
        start: usize,
    ) -> Option<Match<'h>> {
        // They may have been made by another regex.
        if locations.len() != self.captures_len() {
            *locations = self.capture_locations();
        }
        if !self.fill(&mut locations.0, haystack, start) {
            locations.0.clear();
        }
        locations.0.get(0).map(|span| Match::new(haystack, span))
    }

    /// The name of each group in order, or `None` where it has none, as group 0 never does.
    ///
    /// ```
    /// let names: Vec<_> = nerode::regex!("(?<a>.)(.)").capture_names().collect();
    /// assert_eq!(names, [None, Some("a"), None]);
    /// ```
    pub fn capture_names(&self) -> CaptureNames<'_> {
        CaptureNames(self.layout().names_in_order().into_iter())
    }

    /// How many groups the pattern has, with group 0.
    ///
    /// ```
    /// assert_eq!(nerode::regex!("(a)|(b)(?:c)").captures_len(), 3);
    /// ```
    #[inline]
    pub fn captures_len(&self) -> usize {
        self.layout().count
    }

    /// How many groups take part in a match, with group 0, if that is the same for every match.
    ///
    /// ```
    /// assert_eq!(nerode::regex!("(a)|(b)").static_captures_len(), Some(2));
    /// assert_eq!(nerode::regex!("(a)|b").static_captures_len(), None);
    /// ```
    #[inline]
    pub fn static_captures_len(&self) -> Option<usize> {
        self.layout().static_count
    }

    /// An old name of [`capture_locations`](Self::capture_locations).
    #[doc(hidden)]
    pub fn locations(&self) -> CaptureLocations {
        self.capture_locations()
    }

    /// An old name of [`captures_read_at`](Self::captures_read_at).
    #[doc(hidden)]
    pub fn read_captures_at<'h>(
        &self,
        locations: &mut CaptureLocations,
        haystack: &'h Text,
        start: usize,
    ) -> Option<Match<'h>> {
        self.captures_read_at(locations, haystack, start)
    }

    #[inline]
    #[track_caller]
    fn fill(&self, slots: &mut Slots, haystack: &Text, start: usize) -> bool {
        has_positions(raw(haystack), start)
            && self.searcher().captures(self.input(haystack, start), slots.as_mut())
    }
}

/// The groups of one match in a haystack that lives for `'h`.
///
/// Indexing by number or name gives a group's text, and panics if the group is unknown or took no
/// part in the match. That text borrows from the `Captures`; [`get`](Self::get) and
/// [`name`](Self::name) give text that lives as long as the haystack.
///
/// ```
/// let caps = nerode::regex!(r"(?<whole>\d+)(\.\d+)?").captures("42 kg").unwrap();
/// assert_eq!(caps.len(), 3);
/// assert_eq!(caps.get_match().range(), 0..2);
/// assert_eq!(caps.name("whole").unwrap().as_str(), "42");
/// assert_eq!(caps.get(2), None);
/// assert_eq!(caps.iter().flatten().count(), 2);
/// ```
pub struct Captures<'h> {
    pub(super) haystack: &'h Text,
    pub(super) slots: Slots,
    pub(super) layout: Layout,
}

impl<'h> Captures<'h> {
    #[inline]
    pub(super) fn new(haystack: &'h Text, slots: Slots, layout: &Layout) -> Captures<'h> {
        Captures { haystack, slots, layout: layout.clone() }
    }

    /// The group with this number, if there is one and it took part in the match.
    #[inline]
    pub fn get(&self, index: usize) -> Option<Match<'h>> {
        self.slots.get(index).map(|span| Match::new(self.haystack, span))
    }

    /// The whole match, which is group 0.
    #[inline]
    pub fn get_match(&self) -> Match<'h> {
        Match::new(self.haystack, self.slots.whole())
    }

    /// The group with this name, if there is one and it took part in the match.
    #[inline]
    pub fn name(&self, name: &str) -> Option<Match<'h>> {
        self.get(self.layout.names.index_of(name)?)
    }

    /// The text of the whole match, and of the `N` other groups that took part in it.
    ///
    /// # Panics
    ///
    /// Unless every match of the pattern has exactly `N` such groups: see
    /// [`Regex::static_captures_len`].
    ///
    /// ```
    /// let caps = nerode::regex!(r#"'(\w+)'|"(\w+)""#).captures(r#"say "hi""#).unwrap();
    /// let (whole, [word]) = caps.extract();
    /// assert_eq!((whole, word), (r#""hi""#, "hi"));
    /// ```
    #[inline]
    #[track_caller]
    pub fn extract<const N: usize>(&self) -> (&'h Text, [&'h Text; N]) {
        let groups = self.layout.static_count.expect("the number of groups varies by match") - 1;
        assert!(N == groups, "asked for {N} groups, but each match has {groups}");
        let mut matched = self.iter().flatten();
        let mut next = || matched.next().expect("fewer groups matched than promised").into();
        (next(), std::array::from_fn(|_| next()))
    }

    /// Each group in order, or `None` where it took no part in the match.
    #[inline]
    pub fn iter<'c>(&'c self) -> SubCaptureMatches<'c, 'h> {
        SubCaptureMatches { haystack: self.haystack, slots: &self.slots, groups: 0..self.len() }
    }

    /// How many groups the pattern has, with group 0 and those that took no part in the match.
    #[inline]
    pub fn len(&self) -> usize {
        self.slots.group_count()
    }
}

impl Index<usize> for Captures<'_> {
    type Output = Text;

    #[inline]
    #[track_caller]
    fn index(&self, index: usize) -> &Text {
        let Some(group) = self.get(index) else { panic!("no group at index '{index}'") };
        group.into()
    }
}

impl Index<&str> for Captures<'_> {
    type Output = Text;

    #[inline]
    #[track_caller]
    fn index(&self, name: &str) -> &Text {
        let Some(group) = self.name(name) else { panic!("no group named '{name}'") };
        group.into()
    }
}

/// Writes `Captures({0: 0..2/"ab", 1/"name": None})`.
impl fmt::Debug for Captures<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        struct Entries<'c, 'h>(&'c Captures<'h>);

        impl fmt::Debug for Entries<'_, '_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let (mut map, names) = (f.debug_map(), self.0.layout.names_in_order());
                for (index, group) in self.0.iter().enumerate() {
                    match names[index] {
                        Some(name) => map.key(&format_args!("{index}/{name:?}")),
                        None => map.key(&format_args!("{index}")),
                    };
                    match group.map(|group| (group.range(), quoted(group.into()))) {
                        Some((range, text)) => map.value(&format_args!("{range:?}/{text:?}")),
                        None => map.value(&format_args!("None")),
                    };
                }
                map.finish()
            }
        }

        f.debug_tuple("Captures").field(&Entries(self)).finish()
    }
}

/// The offsets of a match's groups, without the haystack. See [`Regex::captures_read`].
#[derive(Clone, Debug)]
pub struct CaptureLocations(Slots);

/// An old name of [`CaptureLocations`].
#[doc(hidden)]
pub type Locations = CaptureLocations;

impl CaptureLocations {
    /// The start and end of a group, if the last search found a match and the group took part.
    #[inline]
    pub fn get(&self, index: usize) -> Option<(usize, usize)> {
        self.0.get(index).map(|span| (span.start, span.end))
    }

    /// How many groups the pattern has, with group 0.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.group_count()
    }

    /// An old name of [`get`](Self::get).
    #[doc(hidden)]
    pub fn pos(&self, index: usize) -> Option<(usize, usize)> {
        self.get(index)
    }
}

/// The iterator of [`Regex::captures_iter`].
#[derive(Debug)]
pub struct CaptureMatches<'r, 'h> {
    matches: Matches<'r, 'h>,
    layout: &'r Layout,
}

impl<'h> Iterator for CaptureMatches<'_, 'h> {
    type Item = Captures<'h>;

    #[inline]
    fn next(&mut self) -> Option<Captures<'h>> {
        let slots = self.matches.spans.next_captures_into(|| Slots::new(self.layout))?;
        Some(Captures::new(self.matches.haystack, slots, self.layout))
    }

    #[inline]
    fn count(self) -> usize {
        self.matches.count()
    }
}

impl FusedIterator for CaptureMatches<'_, '_> {}

/// The iterator of [`Regex::capture_names`].
#[derive(Clone, Debug)]
pub struct CaptureNames<'r>(std::vec::IntoIter<Option<&'r str>>);

impl<'r> Iterator for CaptureNames<'r> {
    type Item = Option<&'r str>;

    #[inline]
    fn next(&mut self) -> Option<Option<&'r str>> {
        self.0.next()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl ExactSizeIterator for CaptureNames<'_> {}
impl FusedIterator for CaptureNames<'_> {}

/// The iterator of [`Captures::iter`].
#[derive(Clone, Debug)]
pub struct SubCaptureMatches<'c, 'h> {
    haystack: &'h Text,
    slots: &'c Slots,
    groups: Range<usize>,
}

impl<'h> Iterator for SubCaptureMatches<'_, 'h> {
    type Item = Option<Match<'h>>;

    #[inline]
    fn next(&mut self) -> Option<Option<Match<'h>>> {
        let index = self.groups.next()?;
        Some(self.slots.get(index).map(|span| Match::new(self.haystack, span)))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.groups.size_hint()
    }
}

impl ExactSizeIterator for SubCaptureMatches<'_, '_> {}
impl FusedIterator for SubCaptureMatches<'_, '_> {}
