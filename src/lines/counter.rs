//! Positions of a text go in, in order, and the number of terminators before each comes out.
//!
//! Counting from one position to the next would take a loop whose length cannot be foreseen. So a
//! stretch of the text is counted ahead, and each position is then looked up.

use super::{Terminator, natively};
use crate::bits;
use crate::prefilter::{BLOCK, Isa, Kernel, Vector};

/// The blocks of a stretch. What is kept of them takes a small part of the fastest cache.
const STRETCH: usize = 64;

/// The bytes that are tallied side by side: enough vectors that no addition waits for the last.
const LANES: usize = 2 * BLOCK;

impl Terminator {
    /// How many there are in `text`.
    pub fn count(self, text: &[u8]) -> usize {
        let ((rows, tail), byte) = (text.as_chunks::<LANES>(), self.byte());
        natively(
            #[inline(always)]
            || {
                let mut count = bytecount::count(tail, byte);
                for rows in rows.chunks(u8::MAX.into()) {
                    let mut tallies = [0u8; LANES];
                    for row in rows {
                        for lane in 0..LANES {
                            tallies[lane] += u8::from(row[lane] == byte);
                        }
                    }
                    count += usize::from(tallies.iter().map(|&n| u16::from(n)).sum::<u16>());
                }
                count
            },
        )
    }
}

/// Counts the terminators of one text.
pub struct Counter<'t> {
    text: &'t [u8],
    terminator: Terminator,
    isa: Isa,
    /// The stretch that has been counted, and the terminators before its end.
    start: usize,
    end: usize,
    total: usize,
    /// For each of its blocks, the terminators before it and a bit for each in it.
    blocks: [(usize, u64); STRETCH],
}

impl<'t> Counter<'t> {
    /// A counter at the start of `text`.
    #[inline]
    pub fn new(text: &'t [u8], terminator: Terminator) -> Self {
        let isa = Isa::detect();
        Self { text, terminator, isa, start: 0, end: 0, total: 0, blocks: [(0, 0); STRETCH] }
    }

    /// The terminators before `at`, which must be inside the text and not less than in the call
    /// before.
    #[inline(always)]
    pub fn before(&mut self, at: usize) -> usize {
        if at >= self.end {
            self.move_to(at);
        }
        let offset = at - self.start;
        let (before, bits) = self.blocks[offset / BLOCK % STRETCH];
        before + (bits & bits::below(offset % BLOCK)).count_ones() as usize
    }

    /// Counts a stretch that holds `at`.
    #[inline(never)]
    fn move_to(&mut self, at: usize) {
        // After a first short stretch, no load crosses a line of the cache.
        let aligned = at.saturating_sub((self.text.as_ptr().addr() + at) % BLOCK);
        let kernel = self.isa.vectorise();
        self.start = if kernel.is_some() { aligned.max(self.end) } else { at };
        self.total += self.terminator.count(&self.text[self.end..self.start]);
        match kernel {
            Some(kernel) => kernel(&Count, self.text, self.start, self),
            None => (self.end, self.blocks[0]) = (at, (self.total, 0)),
        }
    }
}

/// The kernel that counts the stretch at a position.
struct Count;

impl Kernel<(), &mut Counter<'_>> for Count {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(&self, v: V, text: &[u8], at: usize, counter: &mut Counter<'_>) {
        let (terminator, mut total) = (v.splat(counter.terminator.byte()), counter.total);
        let mut note = |block, inside: u64| {
            let bits = v.top_bits(v.equal(block, terminator)) & inside;
            let before = total;
            total += bits.count_ones() as usize;
            (before, bits)
        };
        let length = STRETCH * BLOCK - (text.as_ptr().addr() + at) % BLOCK;
        let end = text.len().min(at + length);
        let (blocks, tail) = text[at..end].as_chunks();
        for (entry, block) in counter.blocks.iter_mut().zip(blocks) {
            *entry = note(v.load(block), u64::MAX);
        }
        if let Some(entry) = counter.blocks.get_mut(blocks.len()) {
            *entry = note(v.load_short(tail), bits::below(tail.len()));
        }
        (counter.end, counter.total) = (end, total);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_tally_overflows() {
        let text = vec![b'\n'; 600 * LANES + 5];
        assert_eq!(Terminator::Lf.count(&text), text.len());
    }

    #[test]
    fn counts_are_those_of_a_plain_loop() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let terminator = rng.choice([Terminator::Lf, Terminator::Nul]).unwrap();
            let (width, stride) = (rng.usize(1..200), 1 << rng.usize(1..16));
            let text: Vec<u8> = (0..rng.usize(BLOCK..4 * STRETCH * BLOCK))
                .map(|_| if rng.usize(..width) == 0 { terminator.byte() } else { rng.u8(11..) })
                .collect();
            let text = &text[rng.usize(..BLOCK)..];
            for isa in Isa::all() {
                let mut counter = Counter { isa, ..Counter::new(text, terminator) };
                let (mut at, mut count) = (0, 0);
                while at < text.len() {
                    assert_eq!(counter.before(at), count, "{isa:?} at {at}");
                    let step = text[at..].iter().take(rng.usize(..stride));
                    at += step.len();
                    count += step.filter(|&&byte| byte == terminator.byte()).count();
                }
            }
        }
    }
}
