//! Sets of characters as lists of ranges: ranges in, ranges out.
//!
//! Every result is sorted, and no two of its ranges touch, not even across the surrogates. So two
//! results are equal exactly if they hold the same characters.

use regex_syntax::hir::{Class, HirKind};

use super::{MAX_CHAR, Range};
use crate::sort::sort_by_key;

/// Every character.
pub const ALL: Range = Range { first: 0, last: MAX_CHAR };

const SURROGATES: Range = Range { first: 0xD800, last: 0xDFFF };

/// The character after `c`, or one past the last.
pub fn after(c: u32) -> u32 {
    if c + 1 == SURROGATES.first { SURROGATES.last + 1 } else { c + 1 }
}

/// The character before `c`, which must not be the first.
pub fn before(c: u32) -> u32 {
    if c - 1 == SURROGATES.last { SURROGATES.first - 1 } else { c - 1 }
}

/// The number of characters in `range`.
pub fn size(range: Range) -> u32 {
    let spans_surrogates = range.first < SURROGATES.first && range.last > SURROGATES.last;
    let skipped = if spans_surrogates { SURROGATES.last - SURROGATES.first + 1 } else { 0 };
    range.last - range.first + 1 - skipped
}

/// The characters of `text`.
pub fn of_chars(text: &str) -> Vec<Range> {
    union(text.chars().map(|c| Range::new(c, c)))
}

/// The characters of a class of our own, such as `\w`.
pub fn of_class(class: &str) -> Vec<Range> {
    match regex_syntax::parse(class).as_ref().map(|hir| hir.kind()) {
        Ok(HirKind::Class(Class::Unicode(class))) => {
            union(class.iter().map(|range| Range::new(range.start(), range.end())))
        }
        other => unreachable!("{class} is a Unicode class, not {other:?}"),
    }
}

/// The characters in any of `ranges`, which may come in any order.
pub fn union(ranges: impl IntoIterator<Item = Range>) -> Vec<Range> {
    normalised(ranges.into_iter().collect())
}

fn normalised(mut ranges: Vec<Range>) -> Vec<Range> {
    sort_by_key(&mut ranges, |range| range.first);
    ranges.dedup_by(|next, kept| {
        let touches = next.first <= after(kept.last);
        if touches {
            kept.last = kept.last.max(next.last);
        }
        touches
    });
    ranges
}

/// The characters in none of the sorted `ranges`.
pub fn complement(ranges: &[Range]) -> Vec<Range> {
    let (mut gaps, mut first) = (Vec::new(), 0);
    for range in ranges {
        if first < range.first {
            gaps.push(Range::new(first, before(range.first)));
        }
        first = after(range.last);
    }
    gaps.extend((first <= MAX_CHAR).then_some(Range::new(first, MAX_CHAR)));
    gaps
}

/// The characters in both of two sorted lists.
pub fn intersection(left: &[Range], right: &[Range]) -> Vec<Range> {
    let mut common = Vec::new();
    for outer in left {
        let rest = &right[right.partition_point(|range| range.last < outer.first)..];
        for range in rest.iter().take_while(|range| range.first <= outer.last) {
            common.push(Range::new(range.first.max(outer.first), range.last.min(outer.last)));
        }
    }
    normalised(common)
}

/// Whether one of the sorted `ranges` holds all of `part`.
pub fn covers(ranges: &[Range], part: Range) -> bool {
    let found = ranges.get(ranges.partition_point(|range| range.last < part.last));
    found.is_some_and(|range| range.first <= part.first)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_surrogates_part_nothing() {
        let (low, high) = (Range::new(0u32, 0xD7FFu32), Range::new(0xE000u32, MAX_CHAR));
        assert_eq!(union([high, low]), [ALL]);
        assert_eq!(complement(&[low]), [high]);
        assert_eq!(complement(&[high]), [low]);
        assert_eq!(complement(&[low, high]), []);
        assert_eq!(size(ALL) as usize, ('\0'..=char::MAX).count());
    }
}
