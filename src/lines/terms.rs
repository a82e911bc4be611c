//! A pattern about a whole line goes in, and comes out as simpler tests of that line.
//!
//! `^(?!.*draft)(?=.*oak).*elm.*$` asks for a line with `elm` and `oak` and no `draft`, and those are
//! strings, which are soon found. The two differ only on invalid UTF-8, at which a `.` stops.

use std::iter::once;

use super::simplify::{for_selecting, sequence};
use super::{Finder, Options, Purpose, Reach, Terminator, compile};
use crate::prefilter::{Frequencies, match_rate};
use crate::scan::Span;
use crate::search::Searcher;
use crate::syntax::{Expr, Look, Range, Sets, Side, Syntax, Unit, ranges};

/// People write a few. Each is a searcher of its own, so very many would take long to compile.
const MAX_TERMS: usize = 16;

/// Searchers that together say whether a valid line matches.
pub struct Terms {
    /// The rarest of what a line must have. It is sought in many lines at once.
    lead: Option<Searcher>,
    /// What else is sought in a line, each with whether it must be there.
    others: Vec<(Searcher, bool)>,
}

struct Term {
    expr: Expr,
    is_wanted: bool,
    /// Whether it has lost a `.*` before it, and a `.*$` after it.
    opened: [bool; 2],
}

impl Terms {
    /// The terms of `syntax`, which has been rewritten to select among many lines, if it has any.
    pub fn new(syntax: &Syntax, options: &Options) -> Option<Self> {
        let terms = split(syntax).filter(|_| options.terminator == Terminator::Lf)?;
        let (usual, mut rated) = (Frequencies::of_text(&[]), Vec::new());
        for Term { expr, is_wanted, .. } in terms {
            // A long assertion in the lead could make each search read far ahead.
            let is_long = |part: &Expr| matches!(part, Expr::Assert(test) if test.peek().is_none());
            let can_lead = is_wanted && !expr.has(&is_long);
            let syntax = Syntax { patterns: vec![expr], ..syntax.clone() };
            let rate = if can_lead { match_rate(&syntax, &usual) } else { f32::INFINITY };
            let searcher = compile(syntax, options, Purpose::Lines, Reach::ManyLines).ok()?;
            rated.push((rate, (searcher, is_wanted)));
        }
        rated.sort_by(|a, b| a.0.total_cmp(&b.0));
        let has_lead = rated[0].0.is_finite();
        let mut others: Vec<_> = rated.into_iter().map(|(_, term)| term).collect();
        Some(Self { lead: has_lead.then(|| others.remove(0).0), others })
    }

    /// The terms as a way to say which lines have a match of `whole`, and not where.
    pub fn before(self, whole: Searcher) -> Box<dyn Finder> {
        Box::new(Selector { terms: self, whole })
    }
}

/// The tests that a valid line passes just if it matches, if they are simpler than the pattern.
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
        terms.push(Term::new(assertion.inner.items(), !assertion.negated, is_anchored, sets));
        items = rest;
    }
    // A lone term that has no `.*` before it is found as soon by the one automaton.
    if terms.is_empty() && !is_anything(items.first()?, sets) {
        return None;
    }
    terms.push(Term::new(items, true, is_anchored, sets));
    let is_void = |term: &Term| matches!(term.expr, Expr::Empty | Expr::Look(Look::LineStart));
    // With no `^`, the terms must hold at one place. The line's start will do if each can reach on.
    let are_apart = is_anchored || terms.iter().all(|term| term.is_wanted && term.opened[0]);
    terms.retain(|term| !(term.is_wanted && is_void(term)));
    let gains = terms.iter().any(|term| term.opened[0]);
    // A `.*` leads neither into a character nor out of one.
    let has_wide = |unit| sets.ids().any(|set| sets.unit(set) == unit && !sets.is_ascii(set));
    let splits = |term: &Term| term.opened.contains(&true) && term.expr.matches_inside_character();
    let are_exact = !(terms.iter().any(splits) || has_wide(Unit::Byte) && has_wide(Unit::Char));
    (are_apart && gains && are_exact && terms.len() <= MAX_TERMS).then_some(terms)
}

impl Term {
    /// The test for `items`, at the start of a line if the pattern `is_anchored`.
    fn new(mut items: &[Expr], is_wanted: bool, is_anchored: bool, sets: &Sets) -> Self {
        let mut opened = [false; 2];
        if let [rest @ .., any, Expr::Look(Look::LineEnd)] = items
            && is_anything(any, sets)
        {
            (items, opened[1]) = (rest, true);
        }
        if let [any, rest @ ..] = items
            && is_anything(any, sets)
        {
            (items, opened[0]) = (rest, true);
        }
        let start =
            if is_anchored && !opened[0] { Expr::Look(Look::LineStart) } else { Expr::Empty };
        let mut expr = sequence(once(start).chain(items.iter().cloned()));
        for_selecting(&mut expr);
        Self { expr, is_wanted, opened }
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

/// Terms, and the searcher for the lines that are not valid UTF-8.
struct Selector {
    terms: Terms,
    whole: Searcher,
}

impl Selector {
    /// Whether `line` matches, given that it has the lead.
    fn confirms(&self, line: &[u8]) -> bool {
        if !line.is_ascii() && str::from_utf8(line).is_err() {
            return has(line, &self.whole);
        }
        self.terms.others.iter().all(|(searcher, is_wanted)| has(line, searcher) == *is_wanted)
    }
}

fn has(line: &[u8], searcher: &Searcher) -> bool {
    searcher.is_match(searcher.input(line, 0))
}

impl Finder for Selector {
    fn is_match(&self, line: &[u8]) -> bool {
        self.terms.lead.iter().all(|lead| has(line, lead)) && self.confirms(line)
    }

    fn spans_at<'a>(
        &'a self,
        text: &'a [u8],
        mut at: usize,
    ) -> Box<dyn Iterator<Item = Span> + Send + 'a> {
        Box::new(std::iter::from_fn(move || {
            while at <= text.len() {
                let (start, within) = match &self.terms.lead {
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
