//! A block as two AVX2 registers.

#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::sync::LazyLock;

use super::features::compile_with;
use super::{BLOCK, Compiled, Kernel, Vector};

/// Proof that the processor has AVX2, and the bit instructions that came with it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        let is_present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt");
        is_present.then_some(Self(()))
    }
}

compile_with!(Avx2, "avx2,bmi1,bmi2,popcnt");

/// Those processors run `pext` and `pdep` as microcode, at some cycles for each bit.
fn is_amd_before_zen3() -> bool {
    const ZEN3_FAMILY: u32 = 0x19;
    // SAFETY: every x86-64 processor has `cpuid`, with these two leaves.
    #[allow(unused_unsafe, reason = "the call is safe only in later versions of Rust")]
    let (vendor, model) = unsafe { (__cpuid(0).ebx, __cpuid(1).eax) };
    let family = (model >> 8 & 0xF) + (model >> 20 & 0xFF);
    // "AuthenticAMD" and "HygonGenuine".
    matches!(&vendor.to_le_bytes(), b"Auth" | b"Hygo") && family < ZEN3_FAMILY
}

/// Evaluates intrinsics that touch no memory.
macro_rules! in_registers {
    ($proof:ident, $value:expr) => {{
        let _: Avx2 = $proof;
        // SAFETY: such intrinsics need only their features, which an `Avx2` proves.
        unsafe { $value }
    }};
}

/// Applies such an intrinsic to both halves of two blocks.
macro_rules! by_halves {
    ($proof:ident, $intrinsic:ident, $a:expr, $b:expr) => {
        in_registers!($proof, [$intrinsic($a[0], $b[0]), $intrinsic($a[1], $b[1])])
    };
}

impl Vector for Avx2 {
    type Block = [__m256i; 2];

    #[inline(always)]
    fn load(self, bytes: &[u8; BLOCK]) -> Self::Block {
        let first = bytes.as_ptr().cast::<__m256i>();
        // SAFETY: `self` proves AVX2, and the two unaligned reads cover exactly `bytes`.
        unsafe { [_mm256_loadu_si256(first), _mm256_loadu_si256(first.add(1))] }
    }

    /// Copying would take branches on the length, which for lines of text cannot be predicted.
    /// So whole groups of four bytes come by masked loads, and the rest from the last four.
    #[inline(always)]
    fn load_short(self, bytes: &[u8]) -> Self::Block {
        let Some(last) = bytes.last_chunk() else {
            let few = bytes.iter().rfold(0, |word, &byte| word << 8 | i32::from(byte));
            return in_registers!(
                self,
                [_mm256_setr_epi32(few, 0, 0, 0, 0, 0, 0, 0), self.splat(0)[0]]
            );
        };
        let rest = (u64::from(u32::from_le_bytes(*last)) >> (32 - 8 * (bytes.len() % 4))) as i32;
        let whole = (bytes.len().min(BLOCK) / 4) as i32;
        let [lanes, whole, rest] = in_registers!(
            self,
            [
                [
                    _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7),
                    _mm256_setr_epi32(8, 9, 10, 11, 12, 13, 14, 15),
                ],
                [_mm256_set1_epi32(whole); 2],
                [_mm256_set1_epi32(rest); 2],
            ]
        );
        let wanted = by_halves!(self, _mm256_cmpgt_epi32, whole, lanes);
        // As floats, since early Zen processors run the same load of integers as microcode.
        let first = bytes.as_ptr().cast::<f32>();
        // SAFETY: `self` proves AVX2. A masked load reads only the lanes that its mask selects,
        // with no alignment, and those are the first `len / 4`, which lie within `bytes`.
        let loaded = unsafe {
            [
                _mm256_castps_si256(_mm256_maskload_ps(first, wanted[0])),
                _mm256_castps_si256(_mm256_maskload_ps(first.wrapping_add(8), wanted[1])),
            ]
        };
        self.or(loaded, self.and(rest, by_halves!(self, _mm256_cmpeq_epi32, whole, lanes)))
    }

    #[inline(always)]
    fn store(self, block: Self::Block) -> [u8; BLOCK] {
        // SAFETY: the sizes are equal, and any bits are valid bytes.
        unsafe { std::mem::transmute(block) }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Self::Block {
        [in_registers!(self, _mm256_set1_epi8(byte as i8)); 2]
    }

    #[inline(always)]
    fn repeat(self, table: &[u8; 16]) -> Self::Block {
        // SAFETY: `self` proves AVX2, and the unaligned read covers exactly `table`.
        [unsafe { _mm256_broadcastsi128_si256(_mm_loadu_si128(table.as_ptr().cast())) }; 2]
    }

    #[inline(always)]
    fn and(self, a: Self::Block, b: Self::Block) -> Self::Block {
        by_halves!(self, _mm256_and_si256, a, b)
    }

    #[inline(always)]
    fn or(self, a: Self::Block, b: Self::Block) -> Self::Block {
        by_halves!(self, _mm256_or_si256, a, b)
    }

    #[inline(always)]
    fn xor(self, a: Self::Block, b: Self::Block) -> Self::Block {
        by_halves!(self, _mm256_xor_si256, a, b)
    }

    #[inline(always)]
    fn equal(self, a: Self::Block, b: Self::Block) -> Self::Block {
        by_halves!(self, _mm256_cmpeq_epi8, a, b)
    }

    #[inline(always)]
    fn high_nibbles(self, [a, b]: Self::Block) -> Self::Block {
        let shifted = in_registers!(self, [_mm256_srli_epi16::<4>(a), _mm256_srli_epi16::<4>(b)]);
        self.and(shifted, self.splat(0x0F))
    }

    #[inline(always)]
    fn lookup(self, table: &[u8; 16], block: Self::Block) -> Self::Block {
        let table = self.repeat(table);
        by_halves!(self, _mm256_shuffle_epi8, table, block)
    }

    #[inline(always)]
    fn top_bits(self, [a, b]: Self::Block) -> u64 {
        let [low, high] = in_registers!(self, [_mm256_movemask_epi8(a), _mm256_movemask_epi8(b)]);
        u64::from(low as u32) | u64::from(high as u32) << 32
    }

    #[inline(always)]
    fn has_top_bits(self, [a, b]: Self::Block) -> bool {
        in_registers!(self, _mm256_movemask_epi8(_mm256_or_si256(a, b))) != 0
    }

    #[inline(always)]
    fn is_zero(self, [a, b]: Self::Block) -> bool {
        let either = in_registers!(self, _mm256_or_si256(a, b));
        in_registers!(self, _mm256_testz_si256(either, either)) != 0
    }

    #[inline(always)]
    fn packs_bits(self) -> bool {
        static IS_FAST: LazyLock<bool> = LazyLock::new(|| !is_amd_before_zen3());
        *IS_FAST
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
