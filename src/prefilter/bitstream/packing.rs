//! Squeezes some positions out of a stream, and spreads the others back to where they were.
//!
//! Some processors pack the bits of a word in one instruction. For the others, the moves that it
//! takes are worked out once for all the streams, by the parallel-suffix method of Warren's
//! *Hacker's Delight*, in loops that compile to vector code.

use std::hint::select_unpredictable;

use crate::prefilter::vector::{BLOCK, Vector};

/// A bit moves by a sum of this many powers of two.
const POWERS: usize = BLOCK.ilog2() as usize;

/// For streams of `N` words, of which the first and the last are padding.
pub(super) struct Packer<const N: usize> {
    kept: [u64; N],
    /// For each power of two, the bits that move down by it. Packing instructions need none.
    moves: Option<[[u64; N]; POWERS]>,
}

impl<const N: usize> Packer<N> {
    /// Keeps the positions whose bits are set in `kept`.
    #[inline(always)]
    pub(super) fn new<V: Vector>(v: V, kept: [u64; N]) -> Self {
        if v.packs_bits() {
            return Self { kept, moves: None };
        }
        let mut moves = [[0; N]; POWERS];
        for index in 1..N - 1 {
            let (mut keep, mut gaps) = (kept[index], !kept[index] << 1);
            for (power, moves) in moves.iter_mut().enumerate() {
                let odd_gaps_below = (0..POWERS).fold(gaps, |odd, power| odd ^ odd << (1 << power));
                let moving = odd_gaps_below & keep;
                keep = keep ^ moving | moving >> (1 << power);
                gaps &= !odd_gaps_below;
                moves[index] = moving;
            }
        }
        Self { kept, moves: Some(moves) }
    }

    /// Packs the kept bits of `stream` at its start, and counts them.
    #[inline(always)]
    pub(super) fn squeeze<V: Vector>(&self, v: V, stream: &mut [u64; N]) -> usize {
        for index in 1..N - 1 {
            let (word, kept) = (stream[index], self.kept[index]);
            stream[index] = match &self.moves {
                None => v.compress(word, kept),
                Some(moves) => (0..POWERS).fold(word & kept, |word, power| {
                    let moving = moves[power][index];
                    word & !moving | (word & moving) >> (1 << power)
                }),
            };
        }
        let (mut length, mut partial) = (0, 0);
        for index in 1..N - 1 {
            let packed = std::mem::take(&mut stream[index]);
            let (used, count) = (length % BLOCK, self.kept[index].count_ones() as usize);
            partial |= packed << used;
            stream[(1 + length / BLOCK).min(index)] = partial;
            let spilled = packed >> 1 >> (63 - used);
            partial = select_unpredictable(used + count >= BLOCK, spilled, partial);
            length += count;
        }
        stream[1 + length / BLOCK] = partial;
        length
    }

    /// Undoes [`Self::squeeze`], with zeros at the positions that were not kept.
    #[inline(always)]
    pub(super) fn spread<V: Vector>(&self, v: V, packed: &[u64; N]) -> [u64; N] {
        let (mut stream, mut taken) = ([0; N], 0);
        for (index, next) in stream.iter_mut().enumerate().take(N - 1).skip(1) {
            let (word, shift) = ((1 + taken / BLOCK).min(index), taken % BLOCK);
            *next = packed[word] >> shift | packed[word + 1] << 1 << (63 - shift);
            taken += self.kept[index].count_ones() as usize;
        }
        for index in 1..N - 1 {
            let (word, kept) = (stream[index], self.kept[index]);
            stream[index] = match &self.moves {
                None => v.expand(word, kept),
                Some(moves) => {
                    kept & (0..POWERS).rfold(word, |word, power| {
                        let moving = moves[power][index];
                        word & !moving | word << (1 << power) & moving
                    })
                }
            };
        }
        stream
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bits::ones_in;
    use crate::prefilter::vector::{Isa, Kernel};

    const N: usize = 6;

    /// A stream, and the positions to keep.
    struct RoundTrip([u64; N], [u64; N]);

    impl Kernel<(), bool> for RoundTrip {
        type Output = (usize, [u64; N], [u64; N]);

        #[inline(always)]
        fn run<V: Vector>(&self, v: V, _: &[u8], _: usize, by_word: bool) -> Self::Output {
            let Self(mut stream, kept) = *self;
            let packer = if by_word { Packer { kept, moves: None } } else { Packer::new(v, kept) };
            (packer.squeeze(v, &mut stream), stream, packer.spread(v, &stream))
        }
    }

    #[test]
    fn kept_bits_are_packed_in_order_and_come_back() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2_000 {
            let mut word = |index| match random.u8(..4) {
                _ if index == 0 || index == N - 1 => 0,
                0 => u64::MAX,
                1 => random.u64(..) & random.u64(..) & random.u64(..),
                _ => random.u64(..),
            };
            let (stream, kept) = (std::array::from_fn(&mut word), std::array::from_fn(&mut word));
            let mut packed = [0; N];
            for (to, from) in (BLOCK..).zip(ones_in(&kept)) {
                packed[to / BLOCK] |= (stream[from / BLOCK] >> (from % BLOCK) & 1) << (to % BLOCK);
            }
            let back = std::array::from_fn(|index| stream[index] & kept[index]);
            for isa in [Isa::detect(), Isa::SCALAR] {
                for by_word in [false, true] {
                    let found = isa.compile()(&RoundTrip(stream, kept), &[], 0, by_word);
                    assert_eq!(found, (ones_in(&kept).count(), packed, back));
                }
            }
        }
    }
}
