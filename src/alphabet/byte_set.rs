//! A set of bytes, laid out for vector code to test 32 bytes against it at once.

use std::ops::{BitAnd, BitOr, BitOrAssign, Not};

/// A set of bytes.
///
/// Each half, the ASCII and the other, is a table by low nibble with a bit for each high nibble:
/// just what a byte shuffle looks up.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct ByteSet([[u8; 16]; 2]);

impl ByteSet {
    /// No bytes.
    pub const EMPTY: Self = Self([[0; 16]; 2]);
    /// Every byte.
    pub const ALL: Self = Self([[0xFF; 16]; 2]);
    /// The bytes below 0x80.
    pub const ASCII: Self = Self([[0xFF; 16], [0; 16]]);
    /// The bytes that continue a UTF-8 character.
    pub const CONTINUATION: Self = Self([[0; 16], [0x0F; 16]]);

    /// The bytes for which `is_member` holds.
    pub fn from_fn(is_member: impl Fn(u8) -> bool) -> Self {
        (0..=u8::MAX).filter(|&byte| is_member(byte)).collect()
    }

    /// The bytes that are `value` once the bits of `ignored`, which it must have, are set.
    pub fn alike(value: u8, ignored: u8) -> Self {
        let subsets =
            std::iter::successors(Some(ignored), |bits| Some(bits.checked_sub(1)? & ignored));
        subsets.map(|bits| value ^ bits).collect()
    }

    /// Adds a byte.
    #[inline]
    pub fn insert(&mut self, byte: u8) {
        self.0[usize::from(byte >> 7)][usize::from(byte & 0x0F)] |= 1 << (byte >> 4 & 7);
    }

    /// Whether `byte` is a member.
    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte >> 7)][usize::from(byte & 0x0F)] >> (byte >> 4 & 7) & 1 != 0
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        (self.word(0).count_ones() + self.word(1).count_ones()) as usize
    }

    /// Whether it has no members.
    pub fn is_empty(&self) -> bool {
        *self == Self::EMPTY
    }

    /// The members, in no useful order.
    pub fn iter(self) -> impl Iterator<Item = u8> {
        let (mut word, mut later, mut first) = (self.word(0), self.word(1), 0);
        std::iter::from_fn(move || {
            if word == 0 {
                (word, later, first) = (later, 0, 0x80);
            }
            let bit = (word != 0).then(|| word.trailing_zeros() as u8)?;
            word &= word - 1;
            Some(first + 16 * (bit % 8) + bit / 8)
        })
    }

    /// Whether all its members are ASCII.
    #[inline(always)]
    pub fn is_ascii(&self) -> bool {
        self.0[1] == [0; 16]
    }

    /// The tables for the ASCII bytes and for the others: bit `h` of entry `l` stands for the byte
    /// `128 · half + 16h + l`.
    #[inline(always)]
    pub fn halves(&self) -> &[[u8; 16]; 2] {
        &self.0
    }

    /// The inverse of [`Self::halves`].
    #[inline(always)]
    pub fn of_halves(halves: [[u8; 16]; 2]) -> Self {
        Self(halves)
    }

    /// Every byte whose low nibble is that of a member.
    pub fn by_low_nibble(self) -> Self {
        const LOW_BITS: u128 = u128::from_le_bytes([0x7F; 16]);
        let rows = self.word(0) | self.word(1);
        let tops = (((rows & LOW_BITS) + LOW_BITS) | rows) & !LOW_BITS;
        Self::of_words([tops | (tops - (tops >> 7)); 2])
    }

    /// Every byte whose high nibble is that of a member.
    pub fn by_high_nibble(self) -> Self {
        let any_row = |half: u128| {
            let rows = [64, 32, 16, 8].into_iter().fold(half, |rows, shift| rows | rows >> shift);
            [rows as u8; 16]
        };
        Self([any_row(self.word(0)), any_row(self.word(1))])
    }

    /// The members with bit 5 cleared, in which the two cases of an ASCII letter differ.
    pub fn without_case_bit(self) -> Self {
        let fold = |half: u128| (half | half >> 2) & u128::from_le_bytes([0x33; 16]);
        Self::of_words([fold(self.word(0)), fold(self.word(1))])
    }

    #[inline(always)]
    fn word(&self, half: usize) -> u128 {
        u128::from_le_bytes(self.0[half])
    }

    #[inline(always)]
    fn of_words([ascii, other]: [u128; 2]) -> Self {
        Self([ascii.to_le_bytes(), other.to_le_bytes()])
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        let mut set = Self::EMPTY;
        bytes.into_iter().for_each(|byte| set.insert(byte));
        set
    }
}

impl BitOr for ByteSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self::of_words([self.word(0) | other.word(0), self.word(1) | other.word(1)])
    }
}

impl BitOrAssign for ByteSet {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl BitAnd for ByteSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self::of_words([self.word(0) & other.word(0), self.word(1) & other.word(1)])
    }
}

impl Not for ByteSet {
    type Output = Self;

    fn not(self) -> Self {
        Self::of_words([!self.word(0), !self.word(1)])
    }
}

/// As a class: `[0-9a-f\xC3]`, or one byte bare.
impl std::fmt::Debug for ByteSet {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let members: Vec<u8> = (0..=u8::MAX).filter(|&byte| self.contains(byte)).collect();
        if let [only] = members[..] {
            return write!(f, "{}", only.escape_ascii());
        }
        f.write_str("[")?;
        for run in members.chunk_by(|a, b| b - a == 1) {
            match *run {
                [first, _, .., last] => {
                    write!(f, "{}-{}", first.escape_ascii(), last.escape_ascii())
                }
                _ => write!(f, "{}", run.escape_ascii()),
            }?;
        }
        f.write_str("]")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_set_widens_to_the_bytes_that_share_a_nibble() {
        let mut random = fastrand::Rng::with_seed(1);
        for size in (0..40).cycle().take(400) {
            let set: ByteSet = (0..size).map(|_| random.u8(..)).collect();
            let sharing = |mask: u8| ByteSet::from_fn(|a| set.iter().any(|b| (a ^ b) & mask == 0));
            assert_eq!([set.by_low_nibble(), set.by_high_nibble()], [0x0F, 0xF0].map(sharing));
        }
    }
}
