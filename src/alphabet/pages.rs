//! The classes of the characters of up to three bytes, found from their UTF-8 in two loads.

use std::hint::select_unpredictable;

use super::{Alphabet, ClassId};

/// The code points that share all but their last UTF-8 byte.
pub(super) const PAGE: usize = 64;

/// The code points of up to three bytes. Those above are rare enough for a binary search.
pub(super) const PAGED: usize = 0x1_0000;

/// The top bits of the bytes after the first of a word, if they all continue a character.
const CONTINUATIONS: u32 = 0x8080_8000;

/// What the first byte of a character says.
#[derive(Clone, Copy)]
struct Lead {
    /// The bits of its word that must be as in [`CONTINUATIONS`]. For a byte that is not handled
    /// that is its own top bit, which is not.
    check: u32,
    /// Its page, less the bits `second` of the next byte.
    page: u16,
    second: u8,
}

static LEADS: [Lead; 256] = {
    let (mut leads, mut byte) = ([Lead { check: 0x80, page: 0, second: 0 }; 256], 0);
    while byte < 256 {
        leads[byte as usize] = match byte {
            ..0x80 => Lead { check: 0, page: byte >> 6, second: 0 },
            0xC2..=0xDF => Lead { check: 0xC000, page: byte & 0x1F, second: 0 },
            0xE1..=0xEC | 0xEE..=0xEF => {
                Lead { check: 0xC0_C000, page: (byte & 0x0F) << 6, second: 0x3F }
            }
            _ => leads[byte as usize],
        };
        byte += 1;
    }
    leads
};

/// Decodes text outside ASCII with no branch on the width of each character. Where spaces stand
/// between the words of another script, that cannot be foreseen.
pub trait Wide {
    /// The class and the width of the character that `bytes` start with, unless it is an odd one.
    fn symbol(&self, bytes: &[u8; 4]) -> Option<(ClassId, usize)>;
}

/// A two-level table from code point to class.
#[derive(Debug)]
pub struct Pages {
    index: Box<[u16; PAGED / PAGE]>,
    pages: Vec<[u8; PAGE]>,
}

impl Pages {
    /// `None` if there are too many classes for a byte each.
    pub(super) fn new(alphabet: &Alphabet) -> Option<Self> {
        u8::try_from(alphabet.len() - 1).ok()?;
        let mut index = Box::new([0; PAGED / PAGE]);
        // Page `n` is all of class `n`, for the many pages that have just one.
        let mut pages: Vec<_> = (0..alphabet.len()).map(|class| [class as u8; PAGE]).collect();
        for (range, class) in alphabet.partition.ranges() {
            let (mut code, end) = (range.first as usize, PAGED.min(range.last as usize + 1));
            while code < end {
                let (page, offset) = (code / PAGE, code % PAGE);
                let count = (end - code).min(PAGE - offset);
                if count == PAGE {
                    index[page] = class.index() as u16;
                } else {
                    if offset == 0 {
                        index[page] = pages.len() as u16;
                        pages.push([0; PAGE]);
                    }
                    pages[usize::from(index[page])][offset..][..count].fill(class.index() as u8);
                }
                code += count;
            }
        }
        pages.shrink_to_fit();
        Some(Self { index, pages })
    }

    /// The class and the width of the character that `bytes` start with, if it is of two or three
    /// bytes and any continuation bytes would make it valid.
    #[inline(always)]
    pub(super) fn first(&self, bytes: &[u8]) -> Option<(ClassId, usize)> {
        let low = |byte: u8, bits: u32| usize::from(byte) % (1 << bits);
        match *bytes {
            [a @ 0xC2..=0xDF, b @ 0x80..=0xBF, ..] => Some((self.class_of(low(a, 5), b), 2)),
            [a @ 0xE1..=0xEF, b @ 0x80..=0xBF, c @ 0x80..=0xBF, ..] if a != 0xED => {
                Some((self.class_of(low(a, 4) << 6 | low(b, 6), c), 3))
            }
            _ => None,
        }
    }

    /// The class and the width of the character that `bytes` end with, as [`Self::first`] gives them.
    #[inline(always)]
    pub(super) fn last(&self, bytes: &[u8]) -> Option<(ClassId, usize)> {
        match bytes {
            [.., 0xC2..=0xDF, _] => self.first(bytes.last_chunk::<2>()?),
            [.., 0xE1..=0xEF, _, _] => self.first(bytes.last_chunk::<3>()?),
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn class_of(&self, page: usize, last: u8) -> ClassId {
        ClassId::new(self.pages[usize::from(self.index[page])][usize::from(last) % PAGE].into())
    }
}

impl Wide for Pages {
    #[inline(always)]
    fn symbol(&self, bytes: &[u8; 4]) -> Option<(ClassId, usize)> {
        let (word, lead) = (u32::from_le_bytes(*bytes), LEADS[usize::from(bytes[0])]);
        let more = usize::from(bytes[0] >= 0xC0) + usize::from(bytes[0] >= 0xE0);
        let page = usize::from(lead.page | u16::from(bytes[1] & lead.second)) % (PAGED / PAGE);
        ((word ^ CONTINUATIONS) & lead.check == 0)
            .then(|| (self.class_of(page, (word >> (8 * more)) as u8), 1 + more))
    }
}

/// The classes of ASCII and of the characters of two bytes, by their bytes, in one load.
#[derive(Debug)]
pub struct Pairs(Box<[u8; 0x2000]>);

impl Pairs {
    const FIRST: u16 = 0xC200;
    /// Where all pairs after those of the last lead are looked up, and where ASCII is.
    const OTHERS: u16 = 0xE000 - Self::FIRST;
    const ASCII: u16 = Self::OTHERS + 0x100;
    /// Stands for a pair that is no such character.
    const NONE: u8 = u8::MAX;

    pub(super) fn new(pages: &Pages) -> Self {
        let mut table = Box::new([Self::NONE; 0x2000]);
        for page in 0..0x800 / PAGE {
            let first = match page {
                0 | 1 => usize::from(Self::ASCII) + PAGE * page,
                _ => (0xC0 + page) * 0x100 + 0x80 - usize::from(Self::FIRST),
            };
            table[first..][..PAGE].copy_from_slice(&pages.pages[usize::from(pages.index[page])]);
        }
        Self(table)
    }
}

impl Wide for Pairs {
    #[inline(always)]
    fn symbol(&self, &[first, second, ..]: &[u8; 4]) -> Option<(ClassId, usize)> {
        let pair = u16::from_be_bytes([first, second]).wrapping_sub(Self::FIRST).min(Self::OTHERS);
        let index = select_unpredictable(first.is_ascii(), Self::ASCII + u16::from(first), pair);
        let class = self.0[usize::from(index) % 0x2000];
        (class != Self::NONE).then(|| (ClassId::new(class.into()), 1 + usize::from(first >> 7)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::alphabet::utf8;
    use crate::syntax::{Syntax, Unit};

    #[test]
    fn a_paged_symbol_is_the_one_that_plain_decoding_finds() {
        let syntax = Syntax::parse(&[r"\w\p{Lu}\p{Han}\s"], &Default::default()).unwrap();
        let alphabet = Alphabet::new(&syntax, Unit::Char);
        let (pages, mut random, mut paged) =
            (Pages::new(&alphabet).unwrap(), fastrand::Rng::with_seed(1), 0);
        let pairs = Pairs::new(&pages);
        for _ in 0..200_000 {
            let mut next =
                || if random.u8(..4) > 0 { random.u8(0x80..0xC0) } else { random.u8(..) };
            let bytes = [next() ^ 0x40, next(), next(), next()];
            let plain = utf8::first(&bytes).map(|(code, width)| (alphabet.class_of(code), width));
            let last = plain.and_then(|(_, width)| pages.last(&bytes[..width]));
            for found in [pairs.symbol(&bytes), pages.symbol(&bytes), pages.first(&bytes), last]
                .into_iter()
                .flatten()
            {
                assert_eq!(Some(found), plain, "{bytes:x?}");
                paged += 1;
            }
        }
        assert!(paged > 200_000, "{paged}");
    }
}
