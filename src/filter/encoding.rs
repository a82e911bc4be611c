//! Sets of characters and assertions, as the bytes that filters see. Each is rounded up: it has
//! all the bytes that it should, and perhaps more.

use std::sync::LazyLock;

use regex_syntax::utf8::Utf8Sequences;

use crate::alphabet::ByteSet;
use crate::alphabet::utf8::lead_of;
use crate::syntax::{Expr, Look, MAX_CHAR, Neighbour, Range, SetId, Sets, Syntax, Unit};

/// The last code point of each width in UTF-8.
const LAST_OF_WIDTH: [u32; 4] = [0x7F, 0x7FF, 0xFFFF, MAX_CHAR];

/// With more ranges than this, a set surely has every continuation byte at every place.
const MAX_DETAILED: usize = 32;

/// The first bytes of the characters in `ranges`.
fn leads_of(ranges: impl IntoIterator<Item = Range>) -> ByteSet {
    let mut leads = ByteSet::EMPTY;
    let mut next = 0;
    for range in ranges {
        let last = lead_of(range.last);
        (lead_of(range.first).max(next)..=last).for_each(|byte| leads.insert(byte));
        next = last + 1;
    }
    leads & !ByteSet::CONTINUATION
}

/// The first bytes of the characters that are not in `ranges`.
pub fn leads_outside(ranges: &[Range]) -> ByteSet {
    let firsts = [0].into_iter().chain(ranges.iter().map(|range| range.last + 1));
    let ends = ranges.iter().map(|range| range.first).chain([MAX_CHAR + 1]);
    leads_of(firsts.zip(ends).filter(|(first, end)| first < end).map(|(f, e)| Range::new(f, e - 1)))
}

/// The first bytes of the members of `set`.
pub fn leads(sets: &Sets, set: SetId) -> ByteSet {
    let ranges = sets.ranges(set).iter().copied();
    match sets.unit(set) {
        Unit::Char => leads_of(ranges),
        Unit::Byte => ranges.flat_map(|range| range.first as u8..=range.last as u8).collect(),
    }
}

/// The fewest and the most bytes that a member of `set` takes.
pub fn widths(sets: &Sets, set: SetId) -> (usize, usize) {
    let width = |code| 1 + LAST_OF_WIDTH.iter().filter(|&&last| last < code).count();
    match (sets.unit(set), sets.ranges(set)) {
        (Unit::Char, ranges @ [first, ..]) => {
            (width(first.first), width(ranges[ranges.len() - 1].last))
        }
        _ => (1, 1),
    }
}

/// For each width that members of `set` have, the bytes that they have at each place.
pub fn forms(sets: &Sets, set: SetId) -> Vec<Vec<ByteSet>> {
    let (leads, ranges) = (leads(sets, set), sets.ranges(set));
    if widths(sets, set).1 == 1 {
        return vec![vec![leads]];
    }
    let mut forms: Vec<Vec<ByteSet>> = (1..=4).map(|width| vec![ByteSet::EMPTY; width]).collect();
    if ranges.len() > MAX_DETAILED {
        for lead in leads.iter() {
            let form = &mut forms[(lead.leading_ones() as usize).clamp(1, 4) - 1];
            form[0].insert(lead);
            form[1..].fill(ByteSet::CONTINUATION);
        }
    } else {
        let chars =
            ranges.iter().filter_map(|r| char::from_u32(r.first).zip(char::from_u32(r.last)));
        for sequence in chars.flat_map(|(first, last)| Utf8Sequences::new(first, last)) {
            for (bytes, range) in forms[sequence.len() - 1].iter_mut().zip(sequence.as_slice()) {
                *bytes |= (range.start..=range.end).collect();
            }
        }
    }
    forms.retain(|form| !form[0].is_empty());
    forms
}

/// The most bytes in a match of any of `exprs`. `usize::MAX` is no bound.
pub fn max_bytes(sets: &Sets, exprs: &[Expr]) -> usize {
    let one = |expr: &Expr| max_bytes(sets, std::slice::from_ref(expr));
    let most = |expr: &Expr| match expr {
        Expr::Set(set) => widths(sets, *set).1,
        Expr::Graph(_) => usize::MAX,
        Expr::Concat(items) => items.iter().map(one).fold(0, usize::saturating_add),
        Expr::Repeat(repeat) => {
            one(&repeat.inner).saturating_mul(repeat.max.map_or(usize::MAX, |max| max as usize))
        }
        _ => max_bytes(sets, expr.children()),
    };
    exprs.iter().map(most).max().unwrap_or(0)
}

/// The first bytes of the matches of `exprs` that are not empty.
pub fn first_bytes(sets: &Sets, exprs: &[Expr]) -> ByteSet {
    outer_sets(sets, exprs, false).fold(ByteSet::EMPTY, |all, set| all | leads(sets, set))
}

/// Their last bytes.
pub fn last_bytes(sets: &Sets, exprs: &[Expr]) -> ByteSet {
    let lasts = |set| match widths(sets, set).1 {
        1 => leads(sets, set),
        _ => leads(sets, set) & ByteSet::ASCII | ByteSet::CONTINUATION,
    };
    outer_sets(sets, exprs, true).fold(ByteSet::EMPTY, |all, set| all | lasts(set))
}

/// The sets that a match of `exprs` can read first, or last.
fn outer_sets(sets: &Sets, exprs: &[Expr], last: bool) -> impl Iterator<Item = SetId> {
    fn note(expr: &Expr, last: bool, outer: &mut [bool]) {
        match expr {
            Expr::Set(set) => outer[set.index()] = true,
            Expr::Graph(graph) => {
                let states = graph.states.iter().take(if last { usize::MAX } else { 1 });
                states
                    .flat_map(|state| &state.moves)
                    .for_each(|(set, _)| outer[set.index()] = true);
            }
            Expr::Concat(items) => {
                let mut lets_through = |item: &Expr| {
                    note(item, last, outer);
                    item.can_be_empty()
                };
                _ = if last {
                    items.iter().rev().all(&mut lets_through)
                } else {
                    items.iter().all(lets_through)
                };
            }
            _ => expr.children().iter().for_each(|child| note(child, last, outer)),
        }
    }
    let mut outer = vec![false; sets.ids().len()];
    exprs.iter().for_each(|expr| note(expr, last, &mut outer));
    sets.ids().filter(move |set| outer[set.index()])
}

/// What may stand on one side of a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Side {
    /// Any byte of the character there, the first or the last.
    pub bytes: ByteSet,
    /// Whether it may be the edge of the text.
    pub edge: bool,
}

impl Side {
    /// Anything.
    pub const ANY: Self = Self { bytes: ByteSet::ALL, edge: true };
}

/// The pairs of sides, before and after, between one of which `look` stands wherever it holds.
pub fn sides(look: Look, syntax: &Syntax) -> Vec<(Side, Side)> {
    static UNICODE: LazyLock<[ByteSet; 2]> = LazyLock::new(|| {
        [leads_of(Sets::word().iter().copied()), leads_outside(Sets::word())]
            .map(|leads| leads | ByteSet::CONTINUATION)
    });
    let edge_or = |bytes: &[u8]| Side { bytes: bytes.iter().copied().collect(), edge: true };
    let word = |kind: Neighbour| Side {
        bytes: if kind == Neighbour::WORD { UNICODE[0] } else { UNICODE[0] & ByteSet::ASCII },
        edge: false,
    };
    let other = |kind: Neighbour| Side {
        bytes: if kind == Neighbour::WORD && syntax.utf8 {
            UNICODE[1]
        } else {
            UNICODE[1] | !ByteSet::ASCII
        },
        edge: true,
    };
    match look {
        Look::Before(..) | Look::After(..) => vec![(Side::ANY, Side::ANY)],
        Look::Start => vec![(edge_or(b""), Side::ANY)],
        Look::End => vec![(Side::ANY, edge_or(b""))],
        Look::LineStart => vec![(edge_or(&[syntax.line_terminator]), Side::ANY)],
        Look::LineEnd => vec![(Side::ANY, edge_or(&[syntax.line_terminator]))],
        Look::CrlfStart => vec![(edge_or(b"\r\n"), Side::ANY)],
        Look::CrlfEnd => vec![(Side::ANY, edge_or(b"\r\n"))],
        Look::Boundary(kind) => vec![(other(kind), word(kind)), (word(kind), other(kind))],
        Look::NotBoundary(kind) => vec![(word(kind), word(kind)), (other(kind), other(kind))],
        Look::WordStart(kind) => vec![(other(kind), word(kind))],
        Look::WordEnd(kind) => vec![(word(kind), other(kind))],
        Look::NoWordBefore(kind) => vec![(other(kind), Side::ANY)],
        Look::NoWordAfter(kind) => vec![(Side::ANY, other(kind))],
    }
}
