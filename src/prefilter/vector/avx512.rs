//! A block as one AVX-512 register.
//!
//! Its comparisons give masks. They are spread over bytes here, as the kernels expect, and the
//! compiler takes that back wherever a kernel goes on to ask for bits.

#![allow(unsafe_code)]
#![allow(clippy::incompatible_msrv, reason = "only a compiler that has them gets this module")]

use std::arch::x86_64::*;

use super::features::compile_with;
use super::{BLOCK, Compiled, Kernel, Vector};

/// Setting this environment variable keeps a program to AVX2.
const SWITCH: &str = "NERODE_NO_AVX512";

/// Proof that the processor has AVX-512 for bytes, and the bit instructions.
#[derive(Clone, Copy, Debug)]
pub(super) struct Avx512(());

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        let is_present = is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt");
        // The processors before this extension slow their clock down for such wide registers.
        let is_fast = is_x86_feature_detected!("avx512vbmi2");
        (is_present && is_fast && std::env::var_os(SWITCH).is_none()).then_some(Self(()))
    }
}

compile_with!(Avx512, "avx512bw,avx512vl,bmi1,bmi2,popcnt");

/// Evaluates intrinsics that touch no memory.
macro_rules! in_registers {
    ($proof:ident, $value:expr) => {{
        let _: Avx512 = $proof;
        // SAFETY: such intrinsics need only their features, which an `Avx512` proves.
        unsafe { $value }
    }};
}

impl Vector for Avx512 {
    type Block = __m512i;

    const PADS_CHEAPLY: bool = true;

    #[inline(always)]
    fn load(self, bytes: &[u8; BLOCK]) -> Self::Block {
        // SAFETY: `self` proves AVX-512, and the unaligned read covers exactly `bytes`.
        unsafe { _mm512_loadu_si512(bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    fn load_short(self, bytes: &[u8]) -> Self::Block {
        let wanted = in_registers!(self, _bzhi_u64(u64::MAX, bytes.len().min(BLOCK) as u32));
        // SAFETY: `self` proves AVX-512. A masked load reads only the bytes that its mask selects,
        // with no alignment, and those are the first of `bytes`.
        unsafe { _mm512_maskz_loadu_epi8(wanted, bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    fn store(self, block: Self::Block) -> [u8; BLOCK] {
        // SAFETY: the sizes are equal, and any bits are valid bytes.
        unsafe { std::mem::transmute(block) }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Self::Block {
        in_registers!(self, _mm512_set1_epi8(byte as i8))
    }

    #[inline(always)]
    fn repeat(self, table: &[u8; 16]) -> Self::Block {
        // SAFETY: `self` proves AVX-512, and the unaligned read covers exactly `table`.
        unsafe { _mm512_broadcast_i32x4(_mm_loadu_si128(table.as_ptr().cast())) }
    }

    #[inline(always)]
    fn and(self, a: Self::Block, b: Self::Block) -> Self::Block {
        in_registers!(self, _mm512_and_si512(a, b))
    }

    #[inline(always)]
    fn or(self, a: Self::Block, b: Self::Block) -> Self::Block {
        in_registers!(self, _mm512_or_si512(a, b))
    }

    #[inline(always)]
    fn xor(self, a: Self::Block, b: Self::Block) -> Self::Block {
        in_registers!(self, _mm512_xor_si512(a, b))
    }

    #[inline(always)]
    fn equal(self, a: Self::Block, b: Self::Block) -> Self::Block {
        in_registers!(self, _mm512_movm_epi8(_mm512_cmpeq_epi8_mask(a, b)))
    }

    #[inline(always)]
    fn high_nibbles(self, block: Self::Block) -> Self::Block {
        self.and(in_registers!(self, _mm512_srli_epi16::<4>(block)), self.splat(0x0F))
    }

    #[inline(always)]
    fn lookup(self, table: &[u8; 16], block: Self::Block) -> Self::Block {
        let table = self.repeat(table);
        in_registers!(self, _mm512_shuffle_epi8(table, block))
    }

    #[inline(always)]
    fn top_bits(self, block: Self::Block) -> u64 {
        in_registers!(self, _mm512_movepi8_mask(block))
    }

    #[inline(always)]
    fn is_zero(self, block: Self::Block) -> bool {
        self.nonzero_bits(block) == 0
    }

    #[inline(always)]
    fn nonzero_bits(self, block: Self::Block) -> u64 {
        in_registers!(self, _mm512_test_epi8_mask(block, block))
    }

    #[inline(always)]
    fn packs_bits(self) -> bool {
        true
    }

    #[inline(always)]
    fn compress(self, word: u64, keep: u64) -> u64 {
        in_registers!(self, _pext_u64(word, keep))
    }

    #[inline(always)]
    fn expand(self, word: u64, keep: u64) -> u64 {
        in_registers!(self, _pdep_u64(word, keep))
    }
}
