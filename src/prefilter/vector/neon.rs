//! A block as four NEON registers.

#![allow(unsafe_code)]

use std::arch::aarch64::*;

use super::{BLOCK, Compiled, Kernel, Vector};

/// NEON, without which this module is not compiled.
#[derive(Clone, Copy, Debug)]
pub(super) struct Neon;

impl Neon {
    #[inline(always)]
    pub(super) fn compile<K: Kernel<Job, Out>, Job, Out>(self) -> Compiled<K, Job, Out> {
        |kernel, text, at, out| kernel.run(Neon, text, at, out)
    }
}

/// Evaluates intrinsics that touch no memory.
macro_rules! in_registers {
    ($value:expr) => {{
        // SAFETY: such intrinsics need only NEON, which the target has.
        unsafe { $value }
    }};
}

/// Applies such an intrinsic to each quarter of two blocks.
macro_rules! by_quarters {
    ($intrinsic:ident, $a:expr, $b:expr) => {{
        let ([a0, a1, a2, a3], [b0, b1, b2, b3]) = ($a, $b);
        in_registers!([
            $intrinsic(a0, b0),
            $intrinsic(a1, b1),
            $intrinsic(a2, b2),
            $intrinsic(a3, b3)
        ])
    }};
}

impl Vector for Neon {
    type Block = [uint8x16_t; 4];

    #[inline(always)]
    fn load(self, bytes: &[u8; BLOCK]) -> Self::Block {
        // SAFETY: the target has NEON, and the unaligned read covers exactly `bytes`.
        let uint8x16x4_t(a, b, c, d) = unsafe { vld1q_u8_x4(bytes.as_ptr()) };
        [a, b, c, d]
    }

    #[inline(always)]
    fn store(self, block: Self::Block) -> [u8; BLOCK] {
        // SAFETY: the sizes are equal, and any bits are valid bytes.
        unsafe { std::mem::transmute(block) }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Self::Block {
        [in_registers!(vdupq_n_u8(byte)); 4]
    }

    #[inline(always)]
    fn repeat(self, table: &[u8; 16]) -> Self::Block {
        // SAFETY: the sizes are equal, and any bits are a valid vector.
        [unsafe { std::mem::transmute::<[u8; 16], uint8x16_t>(*table) }; 4]
    }

    #[inline(always)]
    fn and(self, a: Self::Block, b: Self::Block) -> Self::Block {
        by_quarters!(vandq_u8, a, b)
    }

    #[inline(always)]
    fn or(self, a: Self::Block, b: Self::Block) -> Self::Block {
        by_quarters!(vorrq_u8, a, b)
    }

    #[inline(always)]
    fn xor(self, a: Self::Block, b: Self::Block) -> Self::Block {
        by_quarters!(veorq_u8, a, b)
    }

    #[inline(always)]
    fn equal(self, a: Self::Block, b: Self::Block) -> Self::Block {
        by_quarters!(vceqq_u8, a, b)
    }

    #[inline(always)]
    fn high_nibbles(self, block: Self::Block) -> Self::Block {
        by_quarters!(vshlq_u8, block, [in_registers!(vdupq_n_s8(-4)); 4])
    }

    #[inline(always)]
    fn lookup(self, table: &[u8; 16], block: Self::Block) -> Self::Block {
        // An index past the table gives 0, so the top bit is kept.
        by_quarters!(vqtbl1q_u8, self.repeat(table), self.and(block, self.splat(0x8F)))
    }

    #[inline(always)]
    fn top_bits(self, block: Self::Block) -> u64 {
        const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
        let [a, b, c, d] =
            self.and(by_quarters!(vtstq_u8, block, self.splat(0x80)), self.repeat(&BITS));
        // Three rounds of adding neighbours put the bits of each eight bytes in one.
        let fours = in_registers!(vpaddq_u8(vpaddq_u8(a, b), vpaddq_u8(c, d)));
        in_registers!(vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(fours, fours))))
    }

    #[inline(always)]
    fn has_top_bits(self, [a, b, c, d]: Self::Block) -> bool {
        in_registers!(vmaxvq_u8(vorrq_u8(vorrq_u8(a, b), vorrq_u8(c, d)))) >= 0x80
    }

    #[inline(always)]
    fn is_zero(self, [a, b, c, d]: Self::Block) -> bool {
        let any = in_registers!(vorrq_u8(vorrq_u8(a, b), vorrq_u8(c, d)));
        in_registers!(vmaxvq_u32(vreinterpretq_u32_u8(any))) == 0
    }
}
