//! A long list of patterns goes in, and a [`Panel`] of small searchers comes out.
//!
//! One automaton for `a.*b|c.*d|…` must remember which of the patterns have begun, so its states
//! double with each, and for hundreds no table holds those that a text visits. Such *wild* patterns
//! are therefore compiled apart, and each is run only on the lines that hold one of its clues.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::clues::{Clue, clues};
use super::index::Index;
use super::rewrite::rewrite;
use super::{Finder, Options, Purpose, compile};
use crate::scan::Span;
use crate::search::Searcher;
use crate::syntax::{Expr, Sets, Syntax};

/// With fewer wild patterns than this, one automaton behind one filter is the faster.
pub const MIN_WILD: usize = 64;

/// A repeated set with this many ASCII members runs on through ordinary text, as `\d` does not.
const WIDE_SET: u32 = 16;

/// Wild patterns with no clues share a searcher, this many at a time. Of real ones, four times as
/// many no longer fit a table.
const GROUP: usize = 32;

/// The matches of a line that are found by asking each member. Members can read the same text
/// again for every match, so the rest are left to the one automaton, which takes linear time.
const MAX_MERGED: usize = 32;

/// Searchers that together match where a list of patterns does, in one line at a time.
pub struct Panel {
    /// Those that every line is put to, and then those that the index calls for.
    members: Vec<Member>,
    standing: usize,
    index: Index,
    /// The sets that the members' patterns name, and no patterns.
    blank: Syntax,
    options: Options,
    purpose: Purpose,
}

/// Some of the patterns. Most members are never called for, and never compiled.
struct Member {
    patterns: Vec<Expr>,
    searcher: OnceLock<Box<Searcher>>,
}

impl Member {
    fn new(patterns: &[&Expr]) -> Self {
        Self { patterns: patterns.iter().copied().cloned().collect(), searcher: OnceLock::new() }
    }
}

impl Panel {
    /// A panel for the patterns of `syntax`, if enough of them are wild.
    pub fn new(syntax: &Syntax, options: &Options, purpose: Purpose) -> Option<Self> {
        let branches = syntax.patterns.iter().flat_map(|pattern| match pattern {
            Expr::Alt(branches) => branches,
            other => std::slice::from_ref(other),
        });
        let (wild, tame): (Vec<_>, Vec<_>) = branches.partition(|e| is_wild(e, &syntax.sets));
        if wild.len() < MIN_WILD {
            return None;
        }
        let keys = choose_clues(&wild, &syntax.sets);
        let unkeyed = wild.iter().zip(&keys).filter(|(_, key)| key.is_none());
        let unkeyed: Vec<&Expr> = unkeyed.map(|(&expr, _)| expr).collect();
        let groups = tame.chunks(usize::MAX).chain(unkeyed.chunks(GROUP));
        let mut members: Vec<Member> = groups.map(Member::new).collect();
        let (standing, mut index) = (members.len(), Index::new());
        for (expr, key) in wild.into_iter().zip(keys) {
            let Some(key) = key else { continue };
            key.into_iter().for_each(|clue| index.add(clue, members.len()));
            members.push(Member::new(&[expr]));
        }
        let Syntax { sets, groups, utf8, line_terminator, .. } = syntax;
        let blank = Syntax {
            patterns: Vec::new(),
            sets: sets.clone(),
            groups: groups.clone(),
            utf8: *utf8,
            line_terminator: *line_terminator,
        };
        // The limit is for the whole list, which has kept to it.
        let options = Options { size_limit: Some(usize::MAX), ..*options };
        Some(Self { members, standing, index, blank, options, purpose })
    }

    fn searcher(&self, member: usize) -> &Searcher {
        let Member { patterns, searcher } = &self.members[member];
        searcher.get_or_init(|| {
            let syntax = Syntax { patterns: patterns.clone(), ..self.blank.clone() };
            let (syntax, reach) = rewrite(syntax, &self.options, self.purpose);
            let compiled = compile(syntax, &self.options, self.purpose, reach);
            Box::new(compiled.expect("a part is no larger than the whole"))
        })
    }

    /// Gives `accept` each member that may match in `line`, once, until it says yes.
    #[inline]
    fn any<'a>(&'a self, line: &[u8], mut accept: impl FnMut(&'a Searcher) -> bool) -> bool {
        if (0..self.standing).any(|member| accept(self.searcher(member))) {
            return true;
        }
        let mut asked: SmallVec<[u64; 32]> = smallvec![0; self.members.len().div_ceil(64)];
        self.index.any(line, |member| {
            let (word, bit) = (&mut asked[member / 64], 1 << (member % 64));
            std::mem::replace(word, *word | bit) & bit == 0 && accept(self.searcher(member))
        })
    }

    /// The panel as a way to find the matches of `whole`, which is all its patterns as one.
    pub fn before(self, whole: Searcher) -> Box<dyn Finder> {
        Box::new(Screened { panel: self, whole })
    }
}

/// A searcher that is asked only what its panel cannot settle.
struct Screened {
    panel: Panel,
    whole: Searcher,
}

impl Finder for Screened {
    fn is_match(&self, line: &[u8]) -> bool {
        self.panel.any(line, |member| member.is_match(member.input(line, 0)))
    }

    fn spans_at<'a>(
        &'a self,
        line: &'a [u8],
        at: usize,
    ) -> Box<dyn Iterator<Item = Span> + Send + 'a> {
        let (Self { panel, whole }, mut matching) = (self, Vec::new());
        panel.any(line, |member| {
            matching.extend(member.is_match(member.input(line, at)).then_some(member));
            false
        });
        match matching[..] {
            [only] => Box::new(only.spans(only.input(line, at))),
            _ => merge(&matching, whole, line, at),
        }
    }
}

/// The matches of `whole`, given the only `members` that have any.
fn merge<'a>(
    members: &[&Searcher],
    whole: &'a Searcher,
    line: &'a [u8],
    mut at: usize,
) -> Box<dyn Iterator<Item = Span> + Send + 'a> {
    let mut spans = Vec::new();
    while spans.len() < MAX_MERGED {
        let offers: Vec<Span> =
            members.iter().filter_map(|member| member.find(member.input(line, at))).collect();
        let Some(&first) = offers.iter().min_by_key(|span| span.start) else {
            return Box::new(spans.into_iter());
        };
        // Only the whole knows which of two patterns comes first, and what follows an empty match.
        let is_tied = offers.iter().any(|span| span.start == first.start && span.end != first.end);
        let span = if is_tied { whole.find(whole.input(line, first.start)) } else { Some(first) };
        let Some(span) = span.filter(|span| span.start < span.end) else { break };
        spans.push(span);
        at = span.end;
    }
    let last_end = spans.last().map(|span| span.end);
    let rest = whole.spans(whole.input(line, at)).filter(move |span| Some(span.end) != last_end);
    Box::new(spans.into_iter().chain(rest))
}

/// Whether `expr` repeats a wide set.
fn is_wild(expr: &Expr, sets: &Sets) -> bool {
    fn has_wide_set(expr: &Expr, sets: &Sets) -> bool {
        let &Expr::Set(set) = expr else {
            return expr.children().iter().any(|child| has_wide_set(child, sets));
        };
        let ascii = sets.ranges(set).iter().take_while(|range| range.first < 0x80);
        ascii.map(|range| range.last.min(0x7F) - range.first + 1).sum::<u32>() >= WIDE_SET
    }
    match expr {
        Expr::Repeat(repeat) if repeat.max != Some(1) => has_wide_set(expr, sets),
        _ => expr.children().iter().any(|child| is_wild(child, sets)),
    }
}

/// For each pattern, the list of clues that should call for it least often. A clue that many
/// patterns share is likely to be in the texts that they are for.
fn choose_clues(patterns: &[&Expr], sets: &Sets) -> Vec<Option<Vec<Clue>>> {
    let offers: Vec<_> = patterns.iter().map(|pattern| clues(pattern, sets)).collect();
    let mut uses = FxHashMap::<Clue, usize>::default();
    offers.iter().flatten().flatten().for_each(|&clue| *uses.entry(clue).or_default() += 1);
    let cost = |list: &Vec<Clue>| list.iter().map(|c| uses[c] * c.frequency()).sum::<usize>();
    offers.into_iter().map(|lists| lists.into_iter().min_by_key(cost)).collect()
}
