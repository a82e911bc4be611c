//! The twin of every instruction set: one byte at a time.

use std::array::from_fn;

use super::{BLOCK, Vector};
use crate::alphabet::ByteSet;

#[derive(Clone, Copy, Debug)]
pub(super) struct Scalar;

// Where there is a vector unit these only stand in for it, so the longer ones are kept out of line.
impl Vector for Scalar {
    type Block = [u8; BLOCK];

    fn load(self, bytes: &[u8; BLOCK]) -> Self::Block {
        *bytes
    }

    fn store(self, block: Self::Block) -> [u8; BLOCK] {
        block
    }

    fn splat(self, byte: u8) -> Self::Block {
        [byte; BLOCK]
    }

    fn repeat(self, table: &[u8; 16]) -> Self::Block {
        from_fn(|i| table[i % 16])
    }

    fn and(self, a: Self::Block, b: Self::Block) -> Self::Block {
        from_fn(|i| a[i] & b[i])
    }

    fn or(self, a: Self::Block, b: Self::Block) -> Self::Block {
        from_fn(|i| a[i] | b[i])
    }

    fn xor(self, a: Self::Block, b: Self::Block) -> Self::Block {
        from_fn(|i| a[i] ^ b[i])
    }

    fn equal(self, a: Self::Block, b: Self::Block) -> Self::Block {
        from_fn(|i| if a[i] == b[i] { 0xFF } else { 0 })
    }

    fn high_nibbles(self, block: Self::Block) -> Self::Block {
        block.map(|byte| byte >> 4)
    }

    #[cfg_attr(any(target_arch = "x86_64", target_arch = "aarch64"), inline(never))]
    fn lookup(self, table: &[u8; 16], block: Self::Block) -> Self::Block {
        block.map(|byte| if byte.is_ascii() { table[usize::from(byte & 0x0F)] } else { 0 })
    }

    #[cfg_attr(any(target_arch = "x86_64", target_arch = "aarch64"), inline(never))]
    fn top_bits(self, block: Self::Block) -> u64 {
        block.iter().rfold(0, |bits, byte| bits << 1 | u64::from(byte >> 7))
    }

    #[cfg_attr(any(target_arch = "x86_64", target_arch = "aarch64"), inline(never))]
    fn ascii_members(self, set: &ByteSet, block: Self::Block) -> Self::Block {
        block.map(|byte| if byte.is_ascii() && set.contains(byte) { 0xFF } else { 0 })
    }

    #[cfg_attr(any(target_arch = "x86_64", target_arch = "aarch64"), inline(never))]
    fn members(self, set: &ByteSet, block: Self::Block) -> Self::Block {
        block.map(|byte| if set.contains(byte) { 0xFF } else { 0 })
    }

    #[cfg_attr(any(target_arch = "x86_64", target_arch = "aarch64"), inline(never))]
    fn load_padded(self, bytes: &[u8]) -> Self::Block {
        self.load_short(bytes)
    }

    #[cfg_attr(any(target_arch = "x86_64", target_arch = "aarch64"), inline(never))]
    fn is_zero(self, block: Self::Block) -> bool {
        block == [0; BLOCK]
    }
}
