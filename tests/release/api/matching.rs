//! What is the same for `str` and for bytes. The module above says which `Text` is.

use super::*;

functions! {
    CaptureLocations::get(this: &CaptureLocations, index: usize) -> Option<(usize, usize)>;
    CaptureLocations::len(this: &CaptureLocations) -> usize;
    Captures::get(this: &Captures<'h>, index: usize) -> Option<Match<'h>> where ['h];
    Captures::get_match(this: &Captures<'h>) -> Match<'h> where ['h];
    Captures::name(this: &Captures<'h>, name: &str) -> Option<Match<'h>> where ['h];
    Captures::extract(this: &Captures<'h>) -> (&'h Text, [&'h Text; N]) where ['h, const N: usize];
    Captures::iter(this: &'c Captures<'h>) -> SubCaptureMatches<'c, 'h> where ['h, 'c];
    Captures::len(this: &Captures<'_>) -> usize;
    Captures::expand(this: &Captures<'_>, template: &Text, out: &mut Owned);
    Lexer::new(patterns: I) -> Result<Lexer, Error>
        where [I: IntoIterator<Item = S>, S: AsRef<str>];
    Lexer::tokens(this: &'l Lexer, text: &'h Text) -> Tokens<'l, 'h> where ['l, 'h];
    Lexer::patterns(this: &'a Lexer) -> &'a [String] where ['a];
    Match::start(this: &Match<'_>) -> usize;
    Match::end(this: &Match<'_>) -> usize;
    Match::range(this: &Match<'_>) -> Range<usize>;
    Match::len(this: &Match<'_>) -> usize;
    Match::is_empty(this: &Match<'_>) -> bool;
    Regex::captures(this: &Regex, haystack: &'h Text) -> Option<Captures<'h>> where ['h];
    Regex::captures_at(this: &Regex, haystack: &'h Text, start: usize) -> Option<Captures<'h>>
        where ['h];
    Regex::captures_iter(this: &'r Regex, haystack: &'h Text) -> CaptureMatches<'r, 'h>
        where ['r, 'h];
    Regex::capture_locations(this: &Regex) -> CaptureLocations;
    Regex::captures_read(this: &Regex, locations: &mut CaptureLocations, haystack: &'h Text)
        -> Option<Match<'h>> where ['h];
    Regex::captures_read_at(this: &Regex, locations: &mut CaptureLocations, haystack: &'h Text,
        start: usize) -> Option<Match<'h>> where ['h];
    Regex::capture_names(this: &'a Regex) -> CaptureNames<'a> where ['a];
    Regex::captures_len(this: &Regex) -> usize;
    Regex::static_captures_len(this: &Regex) -> Option<usize>;
    Regex::new(pattern: &str) -> Result<Regex, Error>;
    Regex::as_str(this: &'a Regex) -> &'a str where ['a];
    Regex::is_match(this: &Regex, haystack: &Text) -> bool;
    Regex::is_match_at(this: &Regex, haystack: &Text, start: usize) -> bool;
    Regex::find(this: &Regex, haystack: &'h Text) -> Option<Match<'h>> where ['h];
    Regex::find_at(this: &Regex, haystack: &'h Text, start: usize) -> Option<Match<'h>> where ['h];
    Regex::find_iter(this: &'r Regex, haystack: &'h Text) -> Matches<'r, 'h> where ['r, 'h];
    Regex::shortest_match(this: &Regex, haystack: &Text) -> Option<usize>;
    Regex::shortest_match_at(this: &Regex, haystack: &Text, start: usize) -> Option<usize>;
    Regex::replace(this: &Regex, haystack: &'h Text, replacement: R) -> Cow<'h, Text>
        where ['h, R: Replacer];
    Regex::replace_all(this: &Regex, haystack: &'h Text, replacement: R) -> Cow<'h, Text>
        where ['h, R: Replacer];
    Regex::replacen(this: &Regex, haystack: &'h Text, limit: usize, replacement: R) -> Cow<'h, Text>
        where ['h, R: Replacer];
    Regex::split(this: &'r Regex, haystack: &'h Text) -> Split<'r, 'h> where ['r, 'h];
    Regex::splitn(this: &'r Regex, haystack: &'h Text, limit: usize) -> SplitN<'r, 'h>
        where ['r, 'h];
    Regex::is_full_match(this: &Regex, text: &Text) -> bool;
    Regex::could_match(this: &Regex, text: &Text) -> bool;
    RegexBuilder::new(pattern: &str) -> RegexBuilder;
    RegexBuilder::build(this: &RegexBuilder) -> Result<Regex, Error>;
    RegexBuilder::case_insensitive(this: &'a mut RegexBuilder, yes: bool) -> &'a mut RegexBuilder
        where ['a];
    RegexBuilder::multi_line(this: &'a mut RegexBuilder, yes: bool) -> &'a mut RegexBuilder
        where ['a];
    RegexBuilder::dot_matches_new_line(this: &'a mut RegexBuilder, yes: bool)
        -> &'a mut RegexBuilder where ['a];
    RegexBuilder::crlf(this: &'a mut RegexBuilder, yes: bool) -> &'a mut RegexBuilder where ['a];
    RegexBuilder::line_terminator(this: &'a mut RegexBuilder, byte: u8) -> &'a mut RegexBuilder
        where ['a];
    RegexBuilder::swap_greed(this: &'a mut RegexBuilder, yes: bool) -> &'a mut RegexBuilder
        where ['a];
    RegexBuilder::ignore_whitespace(this: &'a mut RegexBuilder, yes: bool) -> &'a mut RegexBuilder
        where ['a];
    RegexBuilder::unicode(this: &'a mut RegexBuilder, yes: bool) -> &'a mut RegexBuilder where ['a];
    RegexBuilder::octal(this: &'a mut RegexBuilder, yes: bool) -> &'a mut RegexBuilder where ['a];
    RegexBuilder::longest(this: &'a mut RegexBuilder, yes: bool) -> &'a mut RegexBuilder where ['a];
    RegexBuilder::boolean(this: &'a mut RegexBuilder, yes: bool) -> &'a mut RegexBuilder where ['a];
    RegexBuilder::nest_limit(this: &'a mut RegexBuilder, limit: u32) -> &'a mut RegexBuilder
        where ['a];
    RegexBuilder::size_limit(this: &'a mut RegexBuilder, bytes: usize) -> &'a mut RegexBuilder
        where ['a];
    RegexBuilder::dfa_size_limit(this: &'a mut RegexBuilder, bytes: usize) -> &'a mut RegexBuilder
        where ['a];
    RegexSet::new(patterns: I) -> Result<RegexSet, Error>
        where [I: IntoIterator<Item = S>, S: AsRef<str>];
    RegexSet::empty() -> RegexSet;
    RegexSet::is_match(this: &RegexSet, haystack: &Text) -> bool;
    RegexSet::is_match_at(this: &RegexSet, haystack: &Text, start: usize) -> bool;
    RegexSet::matches(this: &RegexSet, haystack: &Text) -> SetMatches;
    RegexSet::matches_at(this: &RegexSet, haystack: &Text, start: usize) -> SetMatches;
    RegexSet::len(this: &RegexSet) -> usize;
    RegexSet::is_empty(this: &RegexSet) -> bool;
    RegexSet::patterns(this: &'a RegexSet) -> &'a [String] where ['a];
    RegexSet::find_iter(this: &'r RegexSet, haystack: &'h Text) -> IndexedMatches<'r, 'h>
        where ['r, 'h];
    RegexSetBuilder::new(patterns: I) -> RegexSetBuilder
        where [I: IntoIterator<Item = S>, S: AsRef<str>];
    RegexSetBuilder::build(this: &RegexSetBuilder) -> Result<RegexSet, Error>;
    RegexSetBuilder::build_lexer(this: &RegexSetBuilder) -> Result<Lexer, Error>;
    RegexSetBuilder::case_insensitive(this: &'a mut RegexSetBuilder, yes: bool)
        -> &'a mut RegexSetBuilder where ['a];
    RegexSetBuilder::multi_line(this: &'a mut RegexSetBuilder, yes: bool) -> &'a mut RegexSetBuilder
        where ['a];
    RegexSetBuilder::dot_matches_new_line(this: &'a mut RegexSetBuilder, yes: bool)
        -> &'a mut RegexSetBuilder where ['a];
    RegexSetBuilder::crlf(this: &'a mut RegexSetBuilder, yes: bool) -> &'a mut RegexSetBuilder
        where ['a];
    RegexSetBuilder::line_terminator(this: &'a mut RegexSetBuilder, byte: u8)
        -> &'a mut RegexSetBuilder where ['a];
    RegexSetBuilder::swap_greed(this: &'a mut RegexSetBuilder, yes: bool) -> &'a mut RegexSetBuilder
        where ['a];
    RegexSetBuilder::ignore_whitespace(this: &'a mut RegexSetBuilder, yes: bool)
        -> &'a mut RegexSetBuilder where ['a];
    RegexSetBuilder::unicode(this: &'a mut RegexSetBuilder, yes: bool) -> &'a mut RegexSetBuilder
        where ['a];
    RegexSetBuilder::octal(this: &'a mut RegexSetBuilder, yes: bool) -> &'a mut RegexSetBuilder
        where ['a];
    RegexSetBuilder::longest(this: &'a mut RegexSetBuilder, yes: bool) -> &'a mut RegexSetBuilder
        where ['a];
    RegexSetBuilder::boolean(this: &'a mut RegexSetBuilder, yes: bool) -> &'a mut RegexSetBuilder
        where ['a];
    RegexSetBuilder::nest_limit(this: &'a mut RegexSetBuilder, limit: u32)
        -> &'a mut RegexSetBuilder where ['a];
    RegexSetBuilder::size_limit(this: &'a mut RegexSetBuilder, bytes: usize)
        -> &'a mut RegexSetBuilder where ['a];
    RegexSetBuilder::dfa_size_limit(this: &'a mut RegexSetBuilder, bytes: usize)
        -> &'a mut RegexSetBuilder where ['a];
    SetMatches::matched_any(this: &SetMatches) -> bool;
    SetMatches::matched_all(this: &SetMatches) -> bool;
    SetMatches::matched(this: &SetMatches, index: usize) -> bool;
    SetMatches::len(this: &SetMatches) -> usize;
    SetMatches::iter(this: &'a SetMatches) -> SetMatchesIter<'a> where ['a];
    Replacer::replace_append(this: &mut R, caps: &Captures<'_>, out: &mut Owned)
        where [R: Replacer];
    Replacer::no_expansion(this: &'a mut R) -> Option<Cow<'a, Text>> where ['a, R: Replacer];
    Replacer::by_ref(this: &'a mut R) -> ReplacerRef<'a, R> where ['a, R: Replacer];
}

traits! {
    CaptureLocations: Clone, Debug, Auto;
    CaptureMatches<'r, 'h>: Debug, Iterator<Item = Captures<'h>>, FusedIterator where ['h, 'r];
    CaptureMatches<'r, 'h>: Auto where ['h, 'r];
    CaptureNames<'r>: Clone, Debug, Iterator<Item = Option<&'r str>>, ExactSizeIterator where ['r];
    CaptureNames<'r>: FusedIterator, Auto where ['r];
    Captures<'h>: Index<usize, Output = Text>, Index<&'y str, Output = Text>, Debug where ['h, 'y];
    Captures<'h>: Auto where ['h];
    IndexedMatches<'r, 'h>: Iterator<Item = (usize, Match<'h>)>, FusedIterator where ['h, 'r];
    IndexedMatches<'r, 'h>: Debug, Auto where ['h, 'r];
    Lexer: Clone, Debug, Auto;
    Match<'h>: Clone, Copy, PartialEq, Eq, Debug, Auto where ['h];
    &'h Text: From<Match<'h>> where ['h];
    Range<usize>: From<Match<'y>> where ['y];
    Matches<'r, 'h>: Iterator<Item = Match<'h>>, FusedIterator, Debug, Auto where ['h, 'r];
    NoExpand<'s>: Clone, Debug, Replacer, Auto where ['s];
    Regex: Clone, Display, Debug, FromStr<Err = Error>, TryFrom<&'y str, Error = Error> where ['y];
    Regex: TryFrom<String, Error = Error>, Auto;
    RegexBuilder: Clone, Debug, Auto;
    RegexSet: Clone, Default, Debug, Auto;
    RegexSetBuilder: Clone, Debug, Auto;
    &'x Text: Replacer where ['x];
    Owned: Replacer;
    &'x Owned: Replacer where ['x];
    Cow<'x, Text>: Replacer where ['x];
    &'x Cow<'x, Text>: Replacer where ['x];
    F: Replacer where [F: FnMut(&Captures<'_>) -> T, T: AsRef<Text>];
    ReplacerRef<'x, R>: Replacer where ['x, R: Replacer + ?Sized];
    ReplacerRef<'a, R>: Debug where ['a, R: Debug + ?Sized];
    SetMatches: Clone, Debug, IntoIterator<Item = usize, IntoIter = SetMatchesIntoIter>, Auto;
    &'a SetMatches: IntoIterator<Item = usize, IntoIter = SetMatchesIter<'a>> where ['a];
    SetMatchesIntoIter: Debug, Iterator<Item = usize>, DoubleEndedIterator, FusedIterator, Auto;
    SetMatchesIter<'a>: Clone, Debug, Iterator<Item = usize>, DoubleEndedIterator where ['a];
    SetMatchesIter<'a>: FusedIterator, Auto where ['a];
    Split<'r, 'h>: Debug, Iterator<Item = &'h Text>, FusedIterator, Auto where ['h, 'r];
    SplitN<'r, 'h>: Debug, Iterator<Item = &'h Text>, FusedIterator, Auto where ['h, 'r];
    SubCaptureMatches<'c, 'h>: Clone, Debug, Iterator<Item = Option<Match<'h>>> where ['c, 'h];
    SubCaptureMatches<'c, 'h>: ExactSizeIterator, FusedIterator, Auto where ['c, 'h];
    Tokens<'l, 'h>: Clone, Iterator<Item = Result<(usize, Match<'h>), LexError>> where ['h, 'l];
    Tokens<'l, 'h>: FusedIterator, Debug, Auto where ['h, 'l];
}

// The `regex` crate keeps these for old programs, and hides them from its documentation.
functions! {
    Regex::locations(this: &Regex) -> Locations;
    Regex::read_captures_at(this: &Regex, locations: &mut Locations, text: &'h Text, start: usize)
        -> Option<Match<'h>> where ['h];
    CaptureLocations::pos(this: &Locations, index: usize) -> Option<(usize, usize)>;
    RegexSet::matches_read_at(this: &RegexSet, flags: &mut [bool], text: &Text, start: usize)
        -> bool;
    RegexSet::read_matches_at(this: &RegexSet, flags: &mut [bool], text: &Text, start: usize)
        -> bool;
}

struct OwnReplacer;

impl Replacer for OwnReplacer {
    fn replace_append(&mut self, _: &Captures<'_>, _: &mut Owned) {}
}

fn no_expand(text: &Text) -> &Text {
    NoExpand(text).0
}

fn compiled_once() -> &'static Regex {
    regex!("a")
}
