//! The few operations that the kernels need, on blocks of 64 bytes, for each instruction set.
//!
//! A kernel is written once over [`Vector`]. A value of a type that implements it proves that the
//! processor has its instructions, so the kernels themselves are safe code.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(has_avx512)]
mod avx512;
#[cfg(target_arch = "x86_64")]
mod features;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
mod scalar;

use std::sync::LazyLock;

use scalar::Scalar;

use crate::alphabet::ByteSet;
use crate::bits;

/// The bytes in a block, and so the positions that one word of candidates stands for.
pub const BLOCK: usize = 64;

/// Operations on every byte of a block at once.
pub trait Vector: Copy {
    /// [`BLOCK`] bytes.
    type Block: Copy;

    /// Whether [`Self::load_short`] costs no more than a few instructions.
    const PADS_CHEAPLY: bool = false;

    fn load(self, bytes: &[u8; BLOCK]) -> Self::Block;

    /// The first bytes of `bytes`, padded with zeros if there are too few.
    #[inline(always)]
    fn load_padded(self, bytes: &[u8]) -> Self::Block {
        match bytes.first_chunk() {
            Some(block) => self.load(block),
            None => self.load_short(bytes),
        }
    }

    /// The block of `text` at `at`, with zeros for any bytes past the end.
    #[inline(always)]
    fn load_at(self, text: &[u8], at: usize) -> Self::Block {
        self.load_padded(&text[at.min(text.len())..])
    }

    /// The same as [`Self::load_padded`], for where there are most often too few.
    #[inline(always)]
    fn load_short(self, bytes: &[u8]) -> Self::Block {
        let mut block = [0; BLOCK];
        let length = bytes.len().min(BLOCK);
        block[..length].copy_from_slice(&bytes[..length]);
        self.load(&block)
    }

    fn store(self, block: Self::Block) -> [u8; BLOCK];
    fn splat(self, byte: u8) -> Self::Block;

    /// Four copies of `table`.
    fn repeat(self, table: &[u8; 16]) -> Self::Block;

    fn and(self, a: Self::Block, b: Self::Block) -> Self::Block;
    fn or(self, a: Self::Block, b: Self::Block) -> Self::Block;
    fn xor(self, a: Self::Block, b: Self::Block) -> Self::Block;

    /// 0xFF where the bytes are equal, and else 0.
    fn equal(self, a: Self::Block, b: Self::Block) -> Self::Block;

    /// Each byte shifted right by four.
    fn high_nibbles(self, block: Self::Block) -> Self::Block;

    /// The entry of `table` at each ASCII byte's low nibble, and 0 for other bytes.
    fn lookup(self, table: &[u8; 16], block: Self::Block) -> Self::Block;

    /// The top bit of each byte, the first byte's lowest.
    fn top_bits(self, block: Self::Block) -> u64;

    /// Whether any byte has its top bit set.
    #[inline(always)]
    fn has_top_bits(self, block: Self::Block) -> bool {
        self.top_bits(block) != 0
    }

    /// Whether every byte is 0.
    fn is_zero(self, block: Self::Block) -> bool;

    /// Whether [`Self::compress`] and [`Self::expand`] take only a few cycles.
    #[inline(always)]
    fn packs_bits(self) -> bool {
        false
    }

    /// The bits of `word` that `keep` selects, packed at the low end.
    #[inline(always)]
    fn compress(self, word: u64, keep: u64) -> u64 {
        bits::ones(keep).zip(0..).fold(0, |packed, (from, to)| packed | (word >> from & 1) << to)
    }

    /// The low bits of `word`, spread over the places that `keep` selects.
    #[inline(always)]
    fn expand(self, word: u64, keep: u64) -> u64 {
        bits::ones(keep).zip(0..).fold(0, |spread, (to, from)| spread | (word >> from & 1) << to)
    }

    /// A bit for each byte that is not 0.
    #[inline(always)]
    fn nonzero_bits(self, block: Self::Block) -> u64 {
        !self.top_bits(self.equal(block, self.splat(0)))
    }

    /// 0xFF for each byte that is an ASCII member of `set`.
    #[inline(always)]
    fn ascii_members(self, set: &ByteSet, block: Self::Block) -> Self::Block {
        self.pick_by_high_nibble(self.lookup(&set.halves()[0], block), block)
    }

    /// 0xFF for each byte that is in `set`.
    #[inline(always)]
    fn members(self, set: &ByteSet, block: Self::Block) -> Self::Block {
        let [ascii, others] = set.halves();
        let others = self.lookup(others, self.xor(block, self.splat(0x80)));
        self.pick_by_high_nibble(self.or(self.lookup(ascii, block), others), block)
    }

    /// 0xFF where a row has the bit that the byte's high nibble names, modulo 8.
    #[inline(always)]
    fn pick_by_high_nibble(self, rows: Self::Block, block: Self::Block) -> Self::Block {
        const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
        let bit = self.lookup(&BITS, self.high_nibbles(block));
        self.equal(self.and(rows, bit), bit)
    }

    /// A bit for each byte that continues a UTF-8 character.
    #[inline(always)]
    fn continuation_bits(self, block: Self::Block) -> u64 {
        self.top_bits(self.equal(self.and(block, self.splat(0xC0)), self.splat(0x80)))
    }
}

/// Code over any [`Vector`], which reads a text from a position. `Job` tells the kernels of one
/// type apart. What a kernel takes and gives should fit in registers: for a line of text, a detour
/// through memory costs as much as the work.
pub trait Kernel<Job, Out = ()> {
    type Output;

    /// This and all that it calls must be inlined, to be compiled for the instruction set.
    fn run<V: Vector>(&self, vector: V, text: &[u8], at: usize, out: Out) -> Self::Output;
}

/// A kernel, compiled for an instruction set that this processor has.
pub type Compiled<K, Job, Out = ()> = fn(&K, &[u8], usize, Out) -> <K as Kernel<Job, Out>>::Output;

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub struct Isa(Unit);

#[derive(Clone, Copy, Debug)]
enum Unit {
    Scalar,
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
    #[cfg(has_avx512)]
    Avx512(avx512::Avx512),
    #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
    Neon(neon::Neon),
}

impl Isa {
    /// No vector instructions: the kernels' scalar twins.
    pub const SCALAR: Self = Self(Unit::Scalar);

    /// Whether probes and bit streams have their scalar twins. A table is faster than those, so
    /// they are built only for tests.
    const HAS_TWINS: bool = cfg!(any(test, debug_assertions));

    /// The best that there is.
    #[inline]
    pub fn detect() -> Self {
        static BEST: LazyLock<Isa> = LazyLock::new(|| Isa::all().last().unwrap_or(Isa::SCALAR));
        *BEST
    }

    /// All that there are, from the slowest to the fastest.
    pub fn all() -> impl Iterator<Item = Self> {
        let units = [
            Some(Unit::Scalar),
            #[cfg(target_arch = "x86_64")]
            avx2::Avx2::detect().map(Unit::Avx2),
            #[cfg(has_avx512)]
            avx512::Avx512::detect().map(Unit::Avx512),
            #[cfg(all(
                target_arch = "aarch64",
                target_feature = "neon",
                target_endian = "little"
            ))]
            Some(Unit::Neon(neon::Neon)),
        ];
        units.into_iter().flatten().map(Self)
    }

    /// Whether it works a byte at a time.
    pub fn is_scalar(self) -> bool {
        matches!(self.0, Unit::Scalar)
    }

    /// Whether probes and bit streams can run on it, if only as twins.
    pub fn can_probe(self) -> bool {
        Self::HAS_TWINS || !self.is_scalar()
    }

    /// A kernel of probes or of bit streams, given that it [can run](Self::can_probe) them.
    #[inline(always)]
    pub(super) fn compile_probing<K: Kernel<Job, Out>, Job, Out>(self) -> Compiled<K, Job, Out> {
        if Self::HAS_TWINS { self.compile() } else { self.vectorise().expect("it can probe") }
    }

    /// A kernel, for these instructions.
    #[inline(always)]
    pub(super) fn compile<K: Kernel<Job, Out>, Job, Out>(self) -> Compiled<K, Job, Out> {
        self.vectorise().unwrap_or(|kernel, text, at, out| kernel.run(Scalar, text, at, out))
    }

    /// The same for a kernel that is of no use without vector instructions.
    #[inline(always)]
    pub(crate) fn vectorise<K: Kernel<Job, Out>, Job, Out>(self) -> Option<Compiled<K, Job, Out>> {
        match self.0 {
            Unit::Scalar => None,
            #[cfg(target_arch = "x86_64")]
            Unit::Avx2(avx2) => Some(avx2.compile()),
            #[cfg(has_avx512)]
            Unit::Avx512(avx512) => Some(avx512.compile()),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            Unit::Neon(neon) => Some(neon.compile()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every operation, on the text's first block and on what follows.
    struct Everything;

    impl Kernel<()> for Everything {
        type Output = (Vec<[u8; BLOCK]>, [u64; 6]);

        #[inline(always)]
        fn run<V: Vector>(&self, v: V, text: &[u8], at: usize, (): ()) -> Self::Output {
            let (a, b) = (v.load_padded(text), v.load_padded(&text[at..]));
            let set: ByteSet = text.iter().step_by(3).copied().collect();
            let blocks = [
                b,
                v.load_short(text),
                v.and(a, b),
                v.or(a, b),
                v.xor(a, b),
                v.equal(a, b),
                v.high_nibbles(a),
                v.lookup(&set.halves()[0], a),
                v.repeat(&set.halves()[1]),
                v.members(&set, a),
                v.ascii_members(&set, a),
            ];
            let members = v.top_bits(v.members(&set, a));
            for (index, &byte) in v.store(a).iter().enumerate() {
                assert_eq!(members >> index & 1 != 0, set.contains(byte));
            }
            let (x, y) = (v.top_bits(a), v.nonzero_bits(b) & !members);
            let words = [
                x,
                y,
                v.compress(x, y),
                v.expand(x, y),
                v.continuation_bits(a),
                u64::from(v.is_zero(b)) + 2 * u64::from(v.has_top_bits(b)),
            ];
            assert_eq!(v.expand(words[2], y), x & y);
            (blocks.iter().map(|&block| v.store(block)).collect(), words)
        }
    }

    #[test]
    fn the_native_operations_equal_the_scalar_ones() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..5_000 {
            let mask = random.u8(..) | random.u8(..);
            let text: Vec<u8> = (0..random.usize(..140)).map(|_| random.u8(..) & mask).collect();
            let at = random.usize(..=text.len());
            let run = |isa: Isa| isa.compile()(&Everything, &text, at, ());
            for isa in Isa::all().skip(1) {
                assert_eq!(run(isa), run(Isa::SCALAR), "{isa:?}: {text:?} at {at}");
            }
        }
    }
}
