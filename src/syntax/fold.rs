//! Case folding, by each engine's rule: a set goes in, and comes out with the other forms of its
//! letters.
//!
//! Every rule splits the letters into classes that count as the same. Each is a refinement of
//! Unicode's simple folding, but for the four forms of `i`.

use std::sync::OnceLock;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::ast::Fold;
use super::{Range, ranges};

const FORMS_OF_I: [char; 4] = ['I', 'i', 'İ', 'ı'];

/// The later of each pair that Unicode 15.1 joined: two forms of `ΐ`, of `ΰ`, and of the ligature st.
const LATE_PAIRS: [char; 3] = ['\u{1FD3}', '\u{1FE3}', '\u{FB06}'];

/// Up to this many characters are folded one by one, which spares most patterns the table.
const FEW: u32 = 128;

impl Fold {
    /// `set`, with every character that counts as the same as one of its own.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn close(self, set: &[Range]) -> Vec<Range> {
        let mut all = set.to_vec();
        let mut add = |c: char| all.push(Range::new(c, c));
        for &range in set {
            if self == Self::None {
                break;
            } else if self == Self::Ascii || ranges::size(range) <= FEW {
                let last = if self == Self::Ascii { range.last.min(0x7F) } else { range.last };
                let members = (range.first..=last).filter_map(char::from_u32);
                members.for_each(|c| self.for_each_form(c, &mut add));
            } else {
                let pairs = self.pairs();
                let from = pairs.partition_point(|&(c, _)| u32::from(c) < range.first);
                let inside = pairs[from..].iter().take_while(|&&(c, _)| u32::from(c) <= range.last);
                inside.for_each(|&(_, form)| add(form));
            }
        }
        ranges::union(all)
    }

    /// Calls `found` with each character, other than `c`, that counts as the same.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn for_each_form(self, c: char, found: &mut dyn FnMut(char)) {
        let mut offer = |form: char| {
            if form != c && self.joins(c, form) {
                found(form);
            }
        };
        if FORMS_OF_I.contains(&c) {
            FORMS_OF_I.into_iter().for_each(offer);
        } else if c.is_ascii() && !matches!(c, 'k' | 'K' | 's' | 'S') {
            [c.to_ascii_lowercase(), c.to_ascii_uppercase()].into_iter().for_each(offer);
        } else {
            let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
            class.case_fold_simple();
            class.iter().flat_map(|range| range.start()..=range.end()).for_each(&mut offer);
        }
    }

    /// Whether it joins two characters that simple folding joins, or two forms of `i`.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn joins(self, a: char, b: char) -> bool {
        match self {
            Self::None => false,
            Self::Ascii => a.is_ascii() && b.is_ascii(),
            Self::Simple => !FORMS_OF_I[2..].iter().any(|&form| form == a || form == b),
            Self::Pcre => Self::Simple.joins(a, b) && !LATE_PAIRS.contains(&a.max(b)),
            Self::Python => true,
            Self::Lower => a.to_lowercase().next() == b.to_lowercase().next(),
            // A Greek letter with an iota below has a capital of its own, though it is written as two.
            Self::Upper => capital(a) == capital(b) || [a, b].into_iter().all(has_iota_below),
            Self::Utf16 => {
                a.is_ascii() == b.is_ascii() && a.len_utf16() == 1 && capital(a) == capital(b)
            }
        }
    }

    /// Each letter with each of its other forms, sorted.
    fn pairs(self) -> &'static [(char, char)] {
        static TABLES: [OnceLock<Vec<(char, char)>>; 8] = [const { OnceLock::new() }; 8];
        TABLES[self as usize].get_or_init(|| {
            let mut pairs = Vec::new();
            for range in ranges::of_class(r"\p{Changes_When_Casemapped}") {
                for c in (range.first..=range.last).filter_map(char::from_u32) {
                    self.for_each_form(c, &mut |form| pairs.push((c, form)));
                }
            }
            pairs
        })
    }
}

/// The capital of `c`, if that is one character, or else `c`.
fn capital(c: char) -> char {
    let mut capital = c.to_uppercase();
    if capital.len() == 1 { capital.next().unwrap_or(c) } else { c }
}

fn has_iota_below(c: char) -> bool {
    matches!(c, '\u{1F80}'..='\u{1FAF}' | 'ᾳ' | 'ᾼ' | 'ῃ' | 'ῌ' | 'ῳ' | 'ῼ')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_agrees_with_folding_one_by_one() {
        let mut random = fastrand::Rng::with_seed(1);
        for fold in [Fold::Simple, Fold::Pcre, Fold::Python, Fold::Lower, Fold::Upper, Fold::Utf16]
        {
            for first in (0..0xD000).step_by(0x100).chain([0x10400, 0x1E900]) {
                let last = first + random.u32(FEW..0x200);
                let singly = (first..=last).flat_map(|c: u32| fold.close(&[Range::new(c, c)]));
                assert_eq!(fold.close(&[Range::new(first, last)]), ranges::union(singly));
            }
        }
    }
}
