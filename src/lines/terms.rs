//! A pattern about a whole line goes in, and comes out as simpler tests of the line.
//!
//! `^(?!.*draft)(?=.*oak).*elm.*$` asks for a line with `elm` and `oak` and no `draft`, and those are
//! strings, which are soon found. The two differ only on invalid UTF-8, at which a `.` stops.

use super::engine::{Either, Engine};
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
        // Splitting copies and simplifies the pattern, which without a `.*` would be in vain.
        let has_any = |pattern: &Expr| pattern.has(&|part| is_anything(part, &syntax.sets));
        if options.terminator != Terminator::Lf || !syntax.patterns.iter().any(has_any) {
            return None;
        }
        let terms = split(syntax)?;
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
        match (has_lead, &others[..]) {
            (_, [(_, true)]) => {
                Engine::Either(Box::new(Either { simpler: others.remove(0).0, whole }))
            }
            // What a line must have may be rare, and the whole would then pass over most lines.
            (false, _) if others.iter().any(|(_, is_wanted)| *is_wanted) => {
                Engine::Patterns(whole.into())
            }
            _ => {
                let lead = has_lead.then(|| others.remove(0).0);
                Engine::Other(Box::new(Selector { lead, others, whole }))
            }
        }
    }
}

/// The tests that a valid line passes just if it matches, if they are simpler than the pattern.
fn split(Syntax { patterns, sets, .. }: &Syntax) -> Option<Vec<Term>> {
    let [pattern @ Expr::Concat(items)] = &patterns[..] else { return None };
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
    let last = Term::new(items, true, is_anchored, sets);
    // With no `^`, several terms must all hold at some one place. If each is free and wanted, they
    // do so at the line's start whenever they do anywhere.
    let is_loose = |term: &Term| term.is_wanted && term.is_free;
    let are_apart = is_anchored || terms.is_empty() || terms.iter().chain([&last]).all(is_loose);
    let gains = match &terms[..] {
        [] => last.expr != *pattern,
        terms => terms.iter().any(|term| term.is_free),
    };
    // Every line has what is left of `^(?!.*a).*$` after its look-ahead.
    if terms.is_empty() || !matches!(last.expr, Expr::Empty | Expr::Look(Look::LineStart)) {
        terms.push(last);
    }
    // Without its `.*`, a term could begin or end inside a character, if it is empty or reads bytes.
    let has_wide = |unit| sets.ids().any(|set| sets.unit(set) == unit && !sets.is_ascii(set));
    let may_split = terms.iter().any(|term| term.expr.matches_inside_character())
        || (has_wide(Unit::Byte) && has_wide(Unit::Char));
    (are_apart && gains && !may_split && terms.len() <= MAX_TERMS).then_some(terms)
}

impl Term {
    /// The test for `items`, less any `.*` before them and `.*$` after them. They stand at the start
    /// of a line if the pattern `is_anchored`.
    fn new(mut items: &[Expr], is_wanted: bool, is_anchored: bool, sets: &Sets) -> Self {
        if let [rest @ .., any, Expr::Look(Look::LineEnd)] = items
            && is_anything(any, sets)
        {
            items = rest;
        }
        let is_free = items.first().is_some_and(|first| is_anything(first, sets));
        let start = (is_anchored && !is_free).then_some(Expr::Look(Look::LineStart));
        let mut expr = sequence(start.into_iter().chain(items[usize::from(is_free)..].to_vec()));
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
