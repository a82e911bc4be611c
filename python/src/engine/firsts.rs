//! The characters with which a match can start. Most of a lexer's calls fail on this test alone,
//! before their text is prepared.

use nerode::internals::{Side, Syntax};

/// The code points from this one on share a bit.
const LAST: u32 = 0xFF;

pub struct Firsts([u64; 4]);

impl Firsts {
    /// Those of the matches that are not empty.
    pub fn new(syntax: &Syntax) -> Self {
        let mut bits = [0; 4];
        let mut seen = vec![false; syntax.sets.ids().len()];
        syntax.patterns[0].outer_sets(Side::Ahead, &mut |set| {
            if !std::mem::replace(&mut seen[set.index()], true) {
                let ranges = syntax.sets.ranges(set);
                let low = ranges.iter().take_while(|range| range.first < LAST);
                let high = ranges.last().filter(|range| range.last >= LAST).map(|_| LAST);
                for code in low.flat_map(|range| range.first..=range.last.min(LAST)).chain(high) {
                    bits[code as usize / 64] |= 1 << (code % 64);
                }
            }
        });
        Self(bits)
    }

    #[inline(always)]
    pub fn may_have(&self, code: u32) -> bool {
        let code = code.min(LAST);
        self.0[code as usize / 64] >> (code % 64) & 1 == 1
    }
}
