//! A pattern that starts with look-aheads over its line goes in, and comes out as tests of the line.
//!
//! `^(?!.*draft)(?=.*oak).*elm.*$` asks for a line with `elm` and `oak` and no `draft`, and those are
//! strings, which are soon found. The two differ only on invalid UTF-8, at which a `.` stops.

use std::iter::once;

use super::engine::Engine;
use super::simplify::{for_selecting, sequence};
use super::{Finder, Options, Purpose, Reach, Terminator, compile};
use crate::prefilter::{Frequencies, match_rate};
use crate::scan::Span;
use crate::search::Searcher;
use crate::syntax::{Expr, Look, Range, Sets, Side, Syntax, Unit, ranges};

/// People write a few. Each is a searcher of its own, so very many would take long to compile.
const MAX_TERMS: usize = 16;

/// Patterns that together say whether a valid line matches, each with whether the line must have it.
pub struct Terms(Vec<(Syntax, bool)>);

struct Term {
    expr: Expr,
    is_wanted: bool,
    /// It began with `.*`, and so may stand anywhere in the line.
    is_free: bool,
}

impl Terms {
    /// The terms of `syntax`, which has been rewritten to select among many lines, if it has any.
    pub fn new(syntax: &Syntax, options: &Options) -> Option<Self> {
        let terms = split(syntax).filter(|_| options.terminator == Terminator::Lf)?;
        let alone = |expr| Syntax { patterns: vec![expr], ..syntax.clone() };
        Some(Self(terms.into_iter().map(|term| (alone(term.expr), term.is_wanted)).collect()))
    }

    /// The terms as a way to say which lines have a match of `whole`, and not where.
    pub(super) fn before(self, whole: Searcher, options: &Options) -> Engine {
        let (usual, mut rated) = (Frequencies::of_text(&[]), Vec::new());
        for (syntax, is_wanted) in self.0 {
            // A long assertion in the lead could make each search read far ahead.
            let is_long = |part: &Expr| matches!(part, Expr::Assert(test) if test.peek().is_none());
            let can_lead = is_wanted && !syntax.patterns[0].has(&is_long);
            let rate = if can_lead { match_rate(&syntax, &usual) } else { f32::INFINITY };
            // A term may need an alphabet of bytes, and so be larger than the whole.
            let Ok(searcher) = compile(syntax, options, Purpose::Lines, Reach::ManyLines) else {
                return Engine::Patterns(whole.into());
            };
            rated.push((rate, (searcher, is_wanted)));
        }
        rated.sort_by(|a, b| a.0.total_cmp(&b.0));
        let has_lead = rated[0].0.is_finite();
        let mut others: Vec<_> = rated.into_iter().map(|(_, term)| term).collect();
        let lead = has_lead.then(|| others.remove(0).0);
        Engine::Other(Box::new(Selector { lead, others, whole }))
    }
}

/// The tests that a valid line passes just if it matches, if they are simpler than the pattern.
/// Without a look-ahead they are not: the one automaton is then faster than a test of each line.
fn split(Syntax { patterns, sets, .. }: &Syntax) -> Option<Vec<Term>> {
    let [Expr::Concat(items)] = &patterns[..] else { return None };
    let (is_anchored, mut items) = match &items[..] {
        [Expr::Look(Look::LineStart), items @ ..] => (true, items),
        items => (false, items),
    };
    let mut terms = Vec::new();
    while let [Expr::Assert(assertion), rest @ ..] = items
        && assertion.side == Side::Ahead
    {
        terms.push(Term::new(assertion.inner.items(), !assertion.negated, sets));
        items = rest;
    }
    let last = Term::new(items, true, sets);
    // With no `^`, the terms must all hold at some one place. If each is free and wanted, they do so
    // at the line's start whenever they do anywhere.
    let hold_at_start =
        is_anchored || terms.iter().chain([&last]).all(|term| term.is_wanted && term.is_free);
    let gains = terms.iter().any(|term| term.is_free);
    // Every line has what is left of `^(?!.*a).*$` after its look-ahead.
    terms.extend(
        Some(last).filter(|last| !matches!(last.expr, Expr::Empty | Expr::Look(Look::LineStart))),
    );
    // Without its `.*`, a term could begin or end inside a character, if it is empty or reads bytes.
    let has_wide = |unit| sets.ids().any(|set| sets.unit(set) == unit && !sets.is_ascii(set));
    let may_split = terms.iter().any(|term| term.expr.matches_inside_character())
        || (has_wide(Unit::Byte) && has_wide(Unit::Char));
    (hold_at_start && gains && !may_split && terms.len() <= MAX_TERMS).then_some(terms)
}

impl Term {
    /// The test for `items` at the start of a line, less any `.*` before them and `.*$` after them.
    fn new(mut items: &[Expr], is_wanted: bool, sets: &Sets) -> Self {
        if let [rest @ .., any, Expr::Look(Look::LineEnd)] = items
            && is_anything(any, sets)
        {
            items = rest;
        }
        let is_free = items.first().is_some_and(|first| is_anything(first, sets));
        let start = if is_free { Expr::Empty } else { Expr::Look(Look::LineStart) };
        let mut expr = sequence(once(start).chain(items[usize::from(is_free)..].iter().cloned()));
        for_selecting(&mut expr);
        Self { expr, is_wanted, is_free }
    }
}

/// Whether `expr` is `.*`.
fn is_anything(expr: &Expr, sets: &Sets) -> bool {
    let Expr::Repeat(repeat) = expr else { return false };
    let (&Expr::Set(set), 0, None) = (&repeat.inner, repeat.min, repeat.max) else { return false };
    let is_spared = |range: &Range| {
        *range == Range::new(b'\n', b'\n') || (sets.unit(set) == Unit::Byte && range.first > 0xFF)
    };
    ranges::complement(sets.ranges(set)).iter().all(is_spared)
}

struct Selector {
    /// The rarest of what a line must have. It is sought in many lines at once.
    lead: Option<Searcher>,
    /// What else is sought in a line, each with whether it must be there.
    others: Vec<(Searcher, bool)>,
    /// For the lines that are not valid UTF-8.
    whole: Searcher,
}

impl Selector {
    /// Whether `line` matches, given that it has the lead.
    fn confirms(&self, line: &[u8]) -> bool {
        if !line.is_ascii() && str::from_utf8(line).is_err() {
            return has(line, &self.whole);
        }
        self.others.iter().all(|(searcher, is_wanted)| has(line, searcher) == *is_wanted)
    }
}

fn has(line: &[u8], searcher: &Searcher) -> bool {
    searcher.is_match(searcher.input(line, 0))
}

impl Finder for Selector {
    fn is_match(&self, line: &[u8]) -> bool {
        self.lead.iter().all(|lead| has(line, lead)) && self.confirms(line)
    }

    fn spans_at<'a>(
        &'a self,
        text: &'a [u8],
        mut at: usize,
    ) -> Box<dyn Iterator<Item = Span> + Send + 'a> {
        Box::new(std::iter::from_fn(move || {
            while at <= text.len() {
                let (start, within) = match &self.lead {
                    Some(lead) => {
                        let found = lead.find(lead.input(text, at))?;
                        (Terminator::Lf.line_start(text, found.start), found.end)
                    }
                    None => (at, at),
                };
                let end = memchr::memchr(b'\n', &text[within..]).map_or(text.len(), |n| within + n);
                at = end + 1;
                if self.confirms(&text[start..end]) {
                    return Some(Span { start, end });
                }
            }
            None
        }))
    }
}
