//! Recognises the usual matches of a pattern that is a few strings, without running its table.

use crate::syntax::{Expr, Range, SetId, Sets, Syntax, Unit};

/// The longest string, which is compared in one go.
const LENGTH: usize = 32;

/// With more strings than this, the table is faster.
const MAX_STRINGS: usize = 8;

/// Bytes that spell a branch, once the bits of `ignored` are set.
#[derive(Clone, Copy, Debug)]
struct Spelling {
    bytes: [u8; LENGTH],
    ignored: [u8; LENGTH],
    length: usize,
}

/// Some of the strings that a pattern matches. No two of its branches can match at one position,
/// and none in two ways, so where one of these strings stands it is the match.
#[derive(Clone, Debug, Default)]
pub struct Strings(Box<[Spelling]>);

impl Strings {
    /// The longest string that it recognises.
    pub const MAX_LENGTH: usize = LENGTH;

    /// The strings of `syntax`: none, unless it is a choice of sequences of sets.
    pub fn new(syntax: &Syntax) -> Self {
        let mut branches = Vec::new();
        let is_plain = syntax.patterns.iter().all(|pattern| collect(pattern, &mut branches));
        let sets = &syntax.sets;
        let differ =
            |a: &[SetId], b: &[SetId]| a.iter().zip(b).any(|(&a, &b)| are_disjoint(sets, a, b));
        let are_apart = |n: usize| branches[..n].iter().all(|other| differ(other, &branches[n]));
        if !is_plain || !(0..branches.len()).all(are_apart) {
            return Self::default();
        }
        Self(branches.iter().filter_map(|branch| spell(sets, branch)).collect())
    }

    /// The length of the match at `at`, if it is one of the strings.
    #[inline(always)]
    pub fn length_at(&self, text: &[u8], at: usize) -> Option<usize> {
        self.0.first()?;
        let window: &[u8; LENGTH] = text[at..].first_chunk()?;
        let length = self.0.iter().fold(0, |length, Spelling { bytes, ignored, length: own }| {
            let differences =
                (0..LENGTH).fold(0, |any, i| any | (window[i] | ignored[i]) ^ bytes[i]);
            length | std::hint::select_unpredictable(differences == 0, *own, 0)
        });
        (length > 0).then_some(length)
    }
}

/// Adds the branches of `expr`, if they are few and each is a short sequence of sets.
fn collect(expr: &Expr, branches: &mut Vec<Vec<SetId>>) -> bool {
    if let Expr::Alt(_) | Expr::Group(_) = expr {
        return expr.children().iter().all(|child| collect(child, branches));
    }
    let set = |item: &Expr| if let Expr::Set(set) = item { Some(*set) } else { None };
    let fits = branches.len() < MAX_STRINGS && expr.items().len() <= LENGTH;
    fits && expr.items().iter().map(set).collect::<Option<_>>().map(|b| branches.push(b)).is_some()
}

fn are_disjoint(sets: &Sets, a: SetId, b: SetId) -> bool {
    let others = sets.ranges(b);
    sets.ranges(a).iter().all(|range| {
        let next = others.get(others.partition_point(|other| other.last < range.first));
        next.is_none_or(|other| other.first > range.last)
    })
}

/// Each set is spelled by its second member, as the lower case comes after the upper, and by its
/// first too if that differs in one bit.
fn spell(sets: &Sets, branch: &[SetId]) -> Option<Spelling> {
    let mut spelling = Spelling { bytes: [0xFF; LENGTH], ignored: [0xFF; LENGTH], length: 0 };
    for &set in branch {
        let encode = |code: u32| match sets.unit(set) {
            Unit::Char => Some(char::from_u32(code)?.to_string().into_bytes()),
            Unit::Byte => Some(vec![code as u8]),
        };
        let mut members = sets.ranges(set).iter().flat_map(|&Range { first, last }| first..=last);
        let first = encode(members.next()?)?;
        let second = members.next().and_then(encode).filter(|second| second.len() == first.len());
        let second = second.as_ref().unwrap_or(&first);
        let distance: u32 = first.iter().zip(second).map(|(a, b)| (a ^ b).count_ones()).sum();
        for (a, b) in first.iter().zip(second) {
            let ignored = if distance == 1 { a ^ b } else { 0 };
            *spelling.bytes.get_mut(spelling.length)? = b | ignored;
            spelling.ignored[spelling.length] = ignored;
            spelling.length += 1;
        }
    }
    Some(spelling)
}
