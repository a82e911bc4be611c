//! Code points in, UTF-8 out, a block at a time. A lone surrogate is written as its stand-in.

use nerode::internals::Modes;

/// The code points that are encoded together.
pub const BLOCK: usize = 64;

/// The bytes that a text has to spare at its end, as whole words and vectors are read and written.
pub const SLACK: usize = 32;

/// Room for a block.
pub type Room = [u8; 4 * BLOCK + SLACK];

const FIRST_SURROGATE: u32 = 0xD800;

/// A code point as one of Python's strings stores it.
pub trait Unit: Copy + Into<u32> + Default + std::ops::BitOr<Output = Self> + Sync {
    /// The units themselves, if they are of 16 bits.
    #[cfg(target_arch = "x86_64")]
    fn as_words(_units: &[Self]) -> Option<&[u16]> {
        None
    }
}

impl Unit for u8 {}
impl Unit for u32 {}

impl Unit for u16 {
    #[cfg(target_arch = "x86_64")]
    fn as_words(units: &[Self]) -> Option<&[u16]> {
        Some(units)
    }
}

#[inline(always)]
fn is_surrogate(code: u32) -> bool {
    code & !0x7FF == FIRST_SURROGATE
}

/// The bytes that `part` of a block takes.
#[inline(always)]
pub fn width<U: Unit>(part: &[U]) -> usize {
    let extra = |code| {
        let takes_four = (code > 0xFFFF) | is_surrogate(code);
        u16::from(code > 0x7F) + u16::from(code > 0x7FF) + u16::from(takes_four)
    };
    // A narrow sum makes for wide vectors.
    part.len() + usize::from(part.iter().fold(0, |sum, &unit| sum + extra(unit.into())))
}

/// A bound on the code points of `block`.
#[inline(always)]
fn all_bits<U: Unit>(block: &[U]) -> u32 {
    block.iter().fold(U::default(), |bits, &unit| bits | unit).into()
}

/// Writes a whole block at the start of `out`, and gives the bytes that it has taken.
#[inline(always)]
pub fn encode_block<U: Unit>(block: &[U; BLOCK], out: &mut Room) -> usize {
    if all_bits(block) > 0x7F {
        return encode(block, out);
    }
    out.iter_mut().zip(block).for_each(|(byte, &unit)| *byte = unit.into() as u8);
    BLOCK
}

/// The same for at most a block.
#[inline(always)]
pub fn encode<U: Unit>(part: &[U], out: &mut Room) -> usize {
    #[cfg(target_arch = "x86_64")]
    if part.len() >= ssse3::LANES && is_x86_feature_detected!("ssse3") {
        let mut copy;
        let words = match U::as_words(part) {
            None if all_bits(part) <= 0xFFFF => {
                copy = [0; BLOCK];
                copy.iter_mut().zip(part).for_each(|(to, &unit)| *to = unit.into() as u16);
                Some(&copy[..part.len()])
            }
            words => words,
        };
        // SAFETY: The processor has SSSE3.
        if let Some(width) = words.and_then(|words| unsafe { ssse3::encode(words, out) }) {
            return width;
        }
    }
    part.iter().fold(0, |at, &unit| at + written(unit.into()).encode_utf8(&mut out[at..]).len())
}

/// The character that the engine sees for `code`.
#[inline(always)]
fn written(code: u32) -> char {
    let (first, last) = (Modes::STAND_INS.first, Modes::STAND_INS.last);
    let code = match code {
        _ if is_surrogate(code) => code - FIRST_SURROGATE + first,
        _ if (first..last).contains(&code) => last,
        _ => code,
    };
    char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// Every code point is spelled in three bytes, and a shuffle drops those that it does not need.
#[cfg(target_arch = "x86_64")]
mod ssse3 {
    use std::arch::x86_64::*;

    use super::{FIRST_SURROGATE, Room};

    pub const LANES: usize = 8;

    /// For four code points, each with two bits that say whether it needs a second byte and a
    /// third: the shuffle that packs their bytes. Its last byte is their number.
    static PACK: [[u8; 16]; 256] = {
        let (mut table, mut bits) = ([[0; 16]; 256], 0);
        while bits < 256 {
            let (mut count, mut byte) = (0, 0);
            while byte < 16 {
                let extra = ((bits >> (byte / 4 * 2)) & 3usize).count_ones() as usize;
                if byte % 4 < 3 && byte % 4 + extra >= 2 {
                    table[bits][count] = byte as u8;
                    count += 1;
                }
                byte += 1;
            }
            table[bits][15] = count as u8;
            bits += 1;
        }
        table
    };

    /// Read from its nth byte on, this is the shuffle that drops the first n bytes of a vector.
    static SHIFT: [u8; 32] = {
        let (mut table, mut byte) = ([0x80; 32], 0);
        while byte < 16 {
            table[byte] = byte as u8;
            byte += 1;
        }
        table
    };

    #[inline]
    #[target_feature(enable = "ssse3")]
    fn load<T>(items: &[T]) -> __m128i {
        assert!(size_of_val(items) >= 16);
        // SAFETY: There are sixteen bytes, and the items are integers.
        unsafe { _mm_loadu_si128(items.as_ptr().cast()) }
    }

    /// Encodes from [`LANES`] code points to a block, unless there is a surrogate.
    #[inline]
    #[target_feature(enable = "ssse3")]
    pub fn encode(units: &[u16], out: &mut Room) -> Option<usize> {
        let (whole, rest) = units.as_chunks::<LANES>();
        let (mut at, mut surrogates) = (0, _mm_setzero_si128());
        for eight in whole {
            at = write(load(eight), out, at, &mut surrogates);
        }
        if !rest.is_empty() {
            // The last vector ends with the text, and zeros take the place of what it repeats.
            let repeated = LANES - rest.len();
            let last =
                _mm_shuffle_epi8(load(&units[units.len() - LANES..]), load(&SHIFT[2 * repeated..]));
            at = write(last, out, at, &mut surrogates) - repeated;
        }
        (_mm_movemask_epi8(surrogates) == 0).then_some(at)
    }

    #[inline]
    #[target_feature(enable = "ssse3")]
    fn write(code: __m128i, out: &mut Room, mut at: usize, surrogates: &mut __m128i) -> usize {
        let all = |value: u16| _mm_set1_epi16(value as i16);
        let fits_one = _mm_cmpeq_epi16(_mm_and_si128(code, all(!0x7F)), all(0));
        let top = _mm_and_si128(code, all(!0x7FF));
        let fits_two = _mm_cmpeq_epi16(top, all(0));
        *surrogates = _mm_or_si128(*surrogates, _mm_cmpeq_epi16(top, all(FIRST_SURROGATE as u16)));

        let first = _mm_srli_epi16::<12>(code);
        let second = _mm_and_si128(_mm_slli_epi16::<2>(code), all(0x3F00));
        let marks = _mm_or_si128(all(0x80E0), _mm_and_si128(fits_two, all(0x4000)));
        let heads = _mm_or_si128(_mm_or_si128(first, second), marks);
        // A code point of one byte is less than this, and any other is not.
        let tail = _mm_or_si128(_mm_and_si128(code, all(0x3F)), all(0x80));
        let tails = _mm_sub_epi16(tail, _mm_subs_epu16(tail, code));

        let spare = _mm_or_si128(_mm_srli_epi16::<8>(fits_one), _mm_slli_epi16::<8>(fits_two));
        let [low, high, ..] = (!_mm_movemask_epi8(spare)).to_le_bytes();
        for (four, bits) in
            [(_mm_unpacklo_epi16(heads, tails), low), (_mm_unpackhi_epi16(heads, tails), high)]
        {
            // A block takes at most 192 bytes here, so the remainder only saves a bounds check.
            let (pack, room) = (&PACK[usize::from(bits)], &mut out[at % 256..][..16]);
            // SAFETY: `room` is sixteen bytes.
            unsafe {
                _mm_storeu_si128(room.as_mut_ptr().cast(), _mm_shuffle_epi8(four, load(pack)))
            };
            at += usize::from(pack[15]);
        }
        at
    }
}
