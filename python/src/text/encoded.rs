//! A string as UTF-8, with an index that turns an offset in characters into one in bytes, or back,
//! without counting from the start.

use std::collections::TryReserveError;

use super::subject::Units;
use super::utf8::{self, BLOCK, Room, SLACK, Unit};

/// Counting characters over this many bytes is quicker than a search of the index.
const NEAR: usize = 256;

/// One block in this many is measured, to guess the size of the whole.
const SAMPLED: usize = 32;

/// One position of a text, in both measures.
#[derive(Clone, Copy, Default)]
pub struct Place {
    pub chars: usize,
    pub bytes: usize,
}

/// The owner of an [`Index`].
pub struct Encoded {
    bytes: Vec<u8>,
    starts: Vec<usize>,
}

/// The same for less than a block, with no allocation.
pub struct Inline {
    bytes: Room,
    starts: [usize; 2],
}

#[derive(Clone, Copy)]
pub struct Index<'a> {
    /// The text, and then at least a word more.
    bytes: &'a [u8],
    /// Where each block starts, and then where the last ends. That one is not whole.
    starts: &'a [usize],
}

impl Inline {
    pub const EMPTY: Self = Self { bytes: [0; size_of::<Room>()], starts: [0; 2] };

    #[inline(always)]
    pub fn fill(&mut self, units: Units<'_>) {
        self.starts[1] = match units {
            Units::Ucs1(units) => utf8::encode(units, &mut self.bytes),
            Units::Ucs2(units) => utf8::encode(units, &mut self.bytes),
            Units::Ucs4(units) => utf8::encode(units, &mut self.bytes),
        };
    }

    #[inline(always)]
    pub fn index(&self) -> Index<'_> {
        Index { bytes: &self.bytes, starts: &self.starts }
    }
}

impl Encoded {
    pub fn new(units: Units<'_>) -> Result<Self, TryReserveError> {
        match units {
            Units::Ucs1(units) => Self::of(units),
            Units::Ucs2(units) => Self::of(units),
            Units::Ucs4(units) => Self::of(units),
        }
    }

    #[inline]
    fn of<U: Unit>(units: &[U]) -> Result<Self, TryReserveError> {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            // SAFETY: The processor has AVX2.
            return unsafe { Self::build_with_avx2(units) };
        }
        Self::build(units)
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn build_with_avx2<U: Unit>(units: &[U]) -> Result<Self, TryReserveError> {
        Self::build(units)
    }

    #[inline(always)]
    fn build<U: Unit>(units: &[U]) -> Result<Self, TryReserveError> {
        let (blocks, rest) = units.as_chunks::<BLOCK>();
        let sample = blocks.iter().step_by(SAMPLED);
        let mean =
            sample.clone().map(|block| utf8::width(block)).sum::<usize>() / sample.len().max(1);
        let (mut bytes, mut starts) = (Vec::new(), Vec::new());
        bytes.try_reserve_exact(blocks.len() * (mean + mean / 8) + size_of::<Room>())?;
        starts.try_reserve_exact(blocks.len() + 2)?;
        for block in blocks {
            starts.push(bytes.len());
            append(&mut bytes, |room| utf8::encode_block(block, room))?;
        }
        starts.push(bytes.len());
        append(&mut bytes, |room| utf8::encode(rest, room))?;
        starts.push(bytes.len());
        bytes.extend([0; SLACK]);
        Ok(Self { bytes, starts })
    }

    #[inline(always)]
    pub fn index(&self) -> Index<'_> {
        Index { bytes: &self.bytes, starts: &self.starts }
    }
}

/// Adds as many bytes as `write` says that it has written.
#[inline(always)]
fn append(
    bytes: &mut Vec<u8>,
    write: impl FnOnce(&mut Room) -> usize,
) -> Result<(), TryReserveError> {
    let length = bytes.len();
    bytes.try_reserve(size_of::<Room>())?;
    bytes.extend_from_slice(&[0; size_of::<Room>()]);
    let width = write(bytes.last_chunk_mut().expect("the room has just been added"));
    bytes.truncate(length + width);
    Ok(())
}

impl<'a> Index<'a> {
    #[inline(always)]
    pub fn bytes(&self) -> &'a [u8] {
        &self.bytes[..self.starts[self.starts.len() - 1]]
    }

    /// The bytes of the first `chars` of `units`, which this was made from.
    #[inline]
    pub fn bytes_before(&self, units: Units<'_>, chars: usize) -> usize {
        let (block, inside) = (chars / BLOCK, chars % BLOCK);
        let (start, part) = (self.starts[block], chars - inside..chars);
        let is_whole = block + 2 < self.starts.len();
        start
            + match units {
                _ if inside == 0 || (is_whole && self.starts[block + 1] - start == BLOCK) => inside,
                Units::Ucs1(units) => utf8::width(&units[part]),
                Units::Ucs2(units) => utf8::width(&units[part]),
                Units::Ucs4(units) => utf8::width(&units[part]),
            }
    }

    /// The characters in the first `bytes`. It is quickest a little after `known`.
    #[inline(always)]
    pub fn chars_before(&self, bytes: usize, mut known: Place) -> usize {
        if bytes.wrapping_sub(known.bytes) > NEAR {
            known = self.block_of(bytes);
        }
        let (mut at, mut continuations) = (known.bytes, 0);
        while bytes - at >= 8 {
            continuations += count_continuations(self.word(at));
            at += 8;
        }
        continuations += count_continuations(self.word(at) & !(u64::MAX << (8 * (bytes - at))));
        known.chars + (bytes - known.bytes) - continuations
    }

    #[inline(never)]
    fn block_of(&self, bytes: usize) -> Place {
        let block = self.starts[..self.starts.len() - 1].partition_point(|&at| at <= bytes) - 1;
        Place { chars: block * BLOCK, bytes: self.starts[block] }
    }

    #[inline(always)]
    fn word(&self, at: usize) -> u64 {
        u64::from_le_bytes(*self.bytes[at..].first_chunk().expect("the slack is a word or more"))
    }
}

/// How many bytes of `word` start with the bits `10`.
#[inline(always)]
fn count_continuations(word: u64) -> usize {
    const ONES: u64 = u64::MAX / 0xFF;
    (((word >> 7) & !(word >> 6) & ONES).wrapping_mul(ONES) >> 56) as usize
}
