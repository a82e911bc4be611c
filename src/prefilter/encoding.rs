//! Sets of characters, as the bytes that prefilters see. Each is rounded up: it has
//! all the bytes that it should, and perhaps more.

use arrayvec::ArrayVec;
use regex_syntax::utf8::Utf8Sequences;

use crate::alphabet::ByteSet;
use crate::alphabet::utf8::lead_of;
use crate::syntax::{Expr, Facts, MAX_CHAR, Range, SetId, Sets, Side, Syntax, Unit};

/// With more ranges than this, a set surely has every continuation byte at every place.
const MAX_DETAILED: usize = 32;

/// The first bytes of the characters in `ranges`.
pub fn leads_of(ranges: impl IntoIterator<Item = Range>) -> ByteSet {
    let mut leads = ByteSet::EMPTY;
    // The first character whose lead has not been added. Most ranges of a large set end before it.
    let mut next = 0;
    for range in ranges {
        if range.last >= next {
            let last = lead_of(range.last);
            (lead_of(range.first.max(next))..last + 1).for_each(|byte| leads.insert(byte));
            next = 1 + match range.last {
                ..0x80 => range.last,
                0x80..0x800 => range.last | 0x3F,
                0x800..0x1_0000 => range.last | 0xFFF,
                _ => range.last | 0x3_FFFF,
            };
        }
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

/// For each width that members of `set` have, the bytes that they have at each place.
pub fn forms(sets: &Sets, set: SetId) -> Vec<Vec<ByteSet>> {
    let (leads, ranges) = (leads(sets, set), sets.ranges(set));
    if sets.widths(set).1 == 1 {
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

/// The first bytes of the matches of `exprs` that are not empty.
pub fn first_bytes(sets: &Sets, exprs: &[Expr]) -> ByteSet {
    outer_sets(sets, exprs, Side::Ahead).fold(ByteSet::EMPTY, |all, set| all | leads(sets, set))
}

/// Adds the bytes with which every match of `expr` starts, as long as each is the only one that can
/// stand there and `prefix` has room. Says whether they are all that it reads.
pub fn add_prefix<const N: usize>(sets: &Sets, expr: &Expr, prefix: &mut ArrayVec<u8, N>) -> bool {
    match expr {
        Expr::Empty | Expr::Look(_) | Expr::Assert(_) | Expr::Unset(_) | Expr::Keep => true,
        &Expr::Set(set) => match *sets.ranges(set) {
            [Range { first: only @ ..0x80, last }] if only == last => {
                prefix.try_push(only as u8).is_ok()
            }
            _ => false,
        },
        Expr::Group(_) | Expr::Concat(_) => {
            expr.children().iter().all(|child| add_prefix(sets, child, prefix))
        }
        Expr::Repeat(repeat) => {
            !repeat.inner.can_be_empty()
                && (0..repeat.min).all(|_| add_prefix(sets, &repeat.inner, prefix))
                && repeat.max == Some(repeat.min)
        }
        Expr::Alt(branches) => {
            let (known, mut shared) = (prefix.len(), None::<ArrayVec<u8, N>>);
            for branch in branches {
                let mut own = prefix.clone();
                add_prefix(sets, branch, &mut own);
                let shared = shared.get_or_insert_with(|| own.clone());
                shared.truncate(shared.iter().zip(&own).take_while(|(a, b)| a == b).count());
                if shared.len() == known {
                    return false;
                }
            }
            shared.into_iter().for_each(|shared| *prefix = shared);
            false
        }
        Expr::Graph(_) => false,
    }
}

/// The last bytes of the matches of `exprs` that are not empty.
pub fn last_bytes(sets: &Sets, exprs: &[Expr]) -> ByteSet {
    let lasts = |set| match sets.widths(set).1 {
        1 => leads(sets, set),
        _ => leads(sets, set) & ByteSet::ASCII | ByteSet::CONTINUATION,
    };
    outer_sets(sets, exprs, Side::Behind).fold(ByteSet::EMPTY, |all, set| all | lasts(set))
}

/// Bytes that each start a character that is a match of one of `exprs`, wherever it stands. Unlike
/// the other sets here, this one may lack some.
pub fn lone_bytes(syntax: &Syntax, exprs: &[Expr]) -> ByteSet {
    let (sets, mut all) = (&syntax.sets, ByteSet::EMPTY);
    for expr in exprs {
        all |= match expr {
            &Expr::Set(set) if sets.unit(set) == Unit::Byte => leads(sets, set),
            &Expr::Set(set) if syntax.utf8 => leads(sets, set) & !leads_outside(sets.ranges(set)),
            &Expr::Set(set) => leads(sets, set) & ByteSet::ASCII,
            Expr::Repeat(repeat) if repeat.min > 1 || repeat.max == Some(0) => ByteSet::EMPTY,
            Expr::Repeat(_) | Expr::Group(_) | Expr::Alt(_) => lone_bytes(syntax, expr.children()),
            Expr::Concat(items) => {
                let mut needed =
                    items.iter().filter(|item| !Facts::of(item, sets).matches_anywhere);
                match (needed.next(), needed.next()) {
                    (Some(only), None) => lone_bytes(syntax, std::slice::from_ref(only)),
                    _ => ByteSet::EMPTY,
                }
            }
            Expr::Empty
            | Expr::Look(_)
            | Expr::Assert(_)
            | Expr::Unset(_)
            | Expr::Keep
            | Expr::Graph(_) => ByteSet::EMPTY,
        };
    }
    all
}

/// The sets that a match of `exprs` can read first, or last.
fn outer_sets(sets: &Sets, exprs: &[Expr], side: Side) -> impl Iterator<Item = SetId> {
    let mut outer = vec![false; sets.ids().len()];
    exprs.iter().for_each(|expr| expr.outer_sets(side, &mut |set| outer[set.index()] = true));
    sets.ids().filter(move |set| outer[set.index()])
}
