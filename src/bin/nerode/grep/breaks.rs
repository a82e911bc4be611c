//! Text and a position go in, and the edges of its line come out.
//!
//! Most lines are short, and a call to `memchr` for each edge would cost more than the search that
//! found the line. So the nearest block is looked at here, with no call and no loop.

use nerode::internals::lines::Terminator;
use wide::u8x16;

/// The bytes that one word of bits stands for.
const BLOCK: usize = 64;

/// Finds and counts the terminators of lines.
#[derive(Clone, Copy)]
pub struct Breaks(pub Terminator);

impl Breaks {
    /// The start of the line that holds position `at`.
    #[inline(always)]
    pub fn line_start(self, text: &[u8], at: usize) -> usize {
        self.line_start_from(text, at, 0)
    }

    /// The same, unless `at` is before the `known` start of a line. It may then give anything.
    #[inline(always)]
    pub fn line_start_from(self, text: &[u8], at: usize, known: usize) -> usize {
        match text[..at].last_chunk().map(|block| self.bits(block)) {
            Some(bits @ 1..) => at - bits.leading_zeros() as usize,
            _ if at < known => known,
            _ => self.0.line_start(text, at),
        }
    }

    /// The end of the line that holds position `at`, after its terminator.
    #[inline(always)]
    pub fn line_end(self, text: &[u8], at: usize) -> usize {
        self.line_end_from(text, at, 0)
    }

    /// The same, given the `known` end of a line that starts at `at` or earlier. Whether `at` is in
    /// that line cannot be foreseen, so it is asked only where the end is not near.
    #[inline(always)]
    pub fn line_end_from(self, text: &[u8], at: usize, known: usize) -> usize {
        match text[at..].first_chunk().map(|block| self.bits(block)) {
            Some(bits @ 1..) => at + bits.trailing_zeros() as usize + 1,
            _ if at < known => known,
            _ => self.0.line_end(text, at),
        }
    }

    /// Where the last lines of `text` start, up to `most` of them, and how many those are.
    #[inline(always)]
    pub fn last_lines(self, text: &[u8], most: usize) -> (usize, usize) {
        let (mut start, mut count) = (text.len(), 0);
        while start > 0 && count < most {
            start = self.line_start(text, start - 1);
            count += 1;
        }
        (start, count)
    }

    /// The lines in `text`, of which the last may be unfinished.
    pub fn count_lines(self, text: &[u8]) -> usize {
        text.split_last().map_or(0, |(_, body)| self.0.count(body) + 1)
    }

    /// A bit for each terminator, the first byte's lowest.
    #[inline(always)]
    fn bits(self, block: &[u8; BLOCK]) -> u64 {
        let terminator = u8x16::splat(self.0.byte());
        block.as_chunks().0.iter().rfold(0, |bits, &bytes| {
            bits << 16 | u8x16::new(bytes).cmp_eq(terminator).move_mask() as u64
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_agree_with_a_plain_search() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let terminator = rng.choice([Terminator::Lf, Terminator::Nul]).unwrap();
            let (breaks, width) = (Breaks(terminator), rng.usize(1..200));
            let text: Vec<u8> = (0..rng.usize(..16 * BLOCK))
                .map(|_| if rng.usize(..width) == 0 { terminator.byte() } else { rng.u8(11..) })
                .collect();
            let at = rng.usize(..=text.len());
            assert_eq!(breaks.line_start(&text, at), terminator.line_start(&text, at));
            assert_eq!(breaks.line_end(&text, at), terminator.line_end(&text, at));
            let known = terminator.line_end(&text, rng.usize(..=at));
            assert_eq!(breaks.line_end_from(&text, at, known), terminator.line_end(&text, at));
            let start = terminator.line_start(&text, at);
            assert_eq!(breaks.line_start_from(&text, at, known.min(start)), start);
        }
    }
}
