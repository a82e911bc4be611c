//! Recognises the usual matches of a pattern of a few fixed forms, such as names or dates, without
//! running its table. A table must wait for each step, but these bytes are all compared at once.

use std::cmp::Reverse;

use crate::sort::sort_by_key;
use crate::syntax::{Expr, Range, SetId, Sets, Syntax, Unit};

/// The bytes that are compared in one go.
const CHUNK: usize = 16;

/// With more chunks than this in all, the table is as fast.
const MAX_CHUNKS: usize = 8;

/// Comparing a chunk costs as much as this many steps of a table.
const STEPS_PER_CHUNK: usize = 2;

/// The bytes from `first` on that `extent` more reach.
#[derive(Clone, Copy, Debug)]
struct Ranges {
    first: [u8; CHUNK],
    extent: [u8; CHUNK],
}

/// A part of a form, in which each byte lies in one of two ranges.
#[derive(Clone, Copy, Debug)]
struct Chunk {
    ranges: [Ranges; 2],
    offset: usize,
    /// The length of the form, if this is its last chunk, and else 0.
    length: usize,
}

/// Some of the strings that a pattern matches. No two of its branches can match at one position,
/// and none in two ways, so where one of these strings stands it is the match.
#[derive(Clone, Debug, Default)]
pub struct FixedForms(Box<[Chunk]>);

impl FixedForms {
    /// The longest string that it recognises.
    pub const MAX_LENGTH: usize = CHUNK * MAX_CHUNKS;

    /// The strings of `syntax`: none, unless it is a choice of sequences of sets.
    pub fn new(syntax: &Syntax) -> Self {
        let (mut branches, sets) = (Vec::new(), &syntax.sets);
        let is_plain = syntax.patterns.iter().all(|pattern| collect(pattern, &mut branches));
        let differ =
            |a: &[SetId], b: &[SetId]| a.iter().zip(b).any(|(&a, &b)| are_disjoint(sets, a, b));
        let are_apart = |n: usize| branches[..n].iter().all(|other| differ(other, &branches[n]));
        if !is_plain || !(0..branches.len()).all(are_apart) {
            return Self::default();
        }
        let forms = branches.iter().filter_map(|branch| spell(sets, branch));
        let chunks: Box<[Chunk]> = forms.flat_map(|form| chunks(&form)).collect();
        let longest = chunks.iter().map(|chunk| chunk.length).max().unwrap_or(0);
        let pays = chunks.len() <= MAX_CHUNKS.min(1 + longest / STEPS_PER_CHUNK);
        if pays { Self(chunks) } else { Self::default() }
    }

    /// The length of the match at `at`, if it is one of the strings.
    #[inline(always)]
    pub fn length_at(&self, text: &[u8], at: usize) -> Option<usize> {
        // With one chunk, a branch lets the search go on before the comparison has ended.
        if let [chunk] = &*self.0 {
            return chunk.fits(text, at)?.then_some(chunk.length);
        }
        let (mut length, mut fits) = (0, true);
        for chunk in &self.0 {
            fits = (fits | (chunk.offset == 0)) & chunk.fits(text, at + chunk.offset)?;
            length |= std::hint::select_unpredictable(fits, chunk.length, 0);
        }
        (length > 0).then_some(length)
    }
}

impl Chunk {
    /// Whether each byte from `at` on is in one of its ranges, unless the text has too few.
    #[inline(always)]
    fn fits(&self, text: &[u8], at: usize) -> Option<bool> {
        let bytes: &[u8; CHUNK] = text.get(at..)?.first_chunk()?;
        let outside = |n: usize, i: usize| {
            let Ranges { first, extent } = &self.ranges[n];
            bytes[i].wrapping_sub(first[i]).saturating_sub(extent[i])
        };
        let mut misses = [0; CHUNK];
        for (i, miss) in misses.iter_mut().enumerate() {
            *miss = outside(0, i).min(outside(1, i));
        }
        Some(u128::from_ne_bytes(misses) == 0)
    }
}

/// Adds the branches of `expr`, if they are few and each is a short sequence of sets.
fn collect(expr: &Expr, branches: &mut Vec<Vec<SetId>>) -> bool {
    if let Expr::Alt(_) | Expr::Group(_) = expr {
        return expr.children().iter().all(|child| collect(child, branches));
    }
    let mut sets = Vec::new();
    let is_plain = branches.len() < MAX_CHUNKS
        && expr.fixed_sets(&mut sets, FixedForms::MAX_LENGTH)
        && !sets.is_empty();
    branches.push(sets);
    is_plain
}

fn are_disjoint(sets: &Sets, a: SetId, b: SetId) -> bool {
    let others = sets.ranges(b);
    sets.ranges(a).iter().all(|range| {
        let next = others.get(others.partition_point(|other| other.last < range.first));
        next.is_none_or(|other| other.first > range.last)
    })
}

/// Two ranges, as their first and last bytes, for each byte of some strings of `branch`.
fn spell(sets: &Sets, branch: &[SetId]) -> Option<Vec<[(u8, u8); 2]>> {
    let mut form = Vec::new();
    for &set in branch {
        let last = if sets.unit(set) == Unit::Byte { 0xFF } else { 0x7F };
        let narrow = sets.ranges(set).iter().take_while(|range| range.first <= last);
        let mut narrow: Vec<_> = narrow.map(|r| (r.first as u8, r.last.min(last) as u8)).collect();
        sort_by_key(&mut narrow, |&(first, last)| Reverse(last - first));
        if let Some(&widest) = narrow.first() {
            form.push([widest, *narrow.get(1).unwrap_or(&widest)]);
            continue;
        }
        // The second member, as the lower case comes after the upper, and the first too if it
        // differs in one byte.
        let members = sets.ranges(set).iter().flat_map(|&Range { first, last }| first..=last);
        let mut members = members.filter_map(char::from_u32).map(|c| c.to_string().into_bytes());
        let first = members.next()?;
        let second =
            members.next().filter(|next| next.len() == first.len()).unwrap_or(first.clone());
        let are_near = first.iter().zip(&second).filter(|(a, b)| a != b).count() <= 1;
        let first = if are_near { &first } else { &second };
        form.extend(first.iter().zip(&second).map(|(&a, &b)| [(a, a), (b, b)]));
    }
    Some(form)
}

fn chunks(form: &[[(u8, u8); 2]]) -> Vec<Chunk> {
    let chunk = |(index, part): (usize, &[[(u8, u8); 2]])| {
        let at = |n: usize, i: usize| part.get(i).map_or((0, u8::MAX), |ranges| ranges[n]);
        let ranges = [0, 1].map(|n| Ranges {
            first: std::array::from_fn(|i| at(n, i).0),
            extent: std::array::from_fn(|i| at(n, i).1 - at(n, i).0),
        });
        let offset = index * CHUNK;
        Chunk {
            ranges,
            offset,
            length: if offset + part.len() == form.len() { form.len() } else { 0 },
        }
    };
    form.chunks(CHUNK).enumerate().map(chunk).collect()
}
