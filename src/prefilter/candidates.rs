//! The positions that a prefilter has let through, a window of the text at a time.

use std::hint::select_unpredictable;

use super::vector::BLOCK;
use super::{Kind, Prefilter};

/// The fewest blocks that a prefilter is asked for at once.
pub const GROUP: usize = 4;

/// The most.
pub const WINDOW: usize = 32;

/// Where candidates are this many bytes apart, skipping to each beats marking all that lies between.
const SPARSE: usize = 8 * BLOCK;

/// The candidates of one block, a bit each. All of them are inside the text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Word {
    /// The position of the lowest bit.
    pub start: usize,
    #[allow(missing_docs)]
    pub bits: u64,
}

impl Word {
    /// No candidates.
    pub const NONE: Self = Self { start: 0, bits: 0 };

    /// The first of some blocks that has any candidates, given the `start` of each.
    #[inline(always)]
    pub(super) fn first_of(start: impl Fn(usize) -> usize, [a, b, c, d]: [u64; GROUP]) -> Self {
        let word = |index: usize, bits| (start(index), bits);
        let either = |one: (usize, u64), other| select_unpredictable(one.1 != 0, one, other);
        let (start, bits) = either(either(word(0, a), word(1, b)), either(word(2, c), word(3, d)));
        Self { start, bits }
    }

    /// The first candidate.
    #[inline(always)]
    pub fn first(self) -> Option<usize> {
        (self.bits != 0).then(|| self.start + self.bits.trailing_zeros() as usize)
    }

    /// The first candidate from `at` on, for which it moves on to the word that `find` gives from
    /// a position if need be. `at` must not be less than in the call before.
    #[inline(always)]
    pub fn next(
        &mut self,
        text: &[u8],
        mut at: usize,
        find: impl FnOnce(usize) -> Self,
    ) -> Option<usize> {
        let passed = at.saturating_sub(self.start);
        if self.bits != 0 && passed < BLOCK {
            self.bits &= u64::MAX << passed;
            if self.bits != 0 {
                return self.first();
            }
            at = self.start + BLOCK;
        }
        *self = if at < text.len() { find(at) } else { Self::NONE };
        self.first()
    }
}

/// The stretch of text that a prefilter has marked. It found nothing between where it was started
/// and `start`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Marked {
    /// The position of the first word's lowest bit.
    pub start: usize,
    /// The first position that is not marked yet.
    pub end: usize,
    /// A bit for each word that has a candidate. The other words may hold anything.
    pub occupied: u32,
}

impl Marked {
    /// No candidates, up to `end`.
    #[inline(always)]
    pub(super) fn nothing(end: usize) -> Self {
        Self { start: end, end, occupied: 0 }
    }

    /// Adds the candidates of the next block. Those before the first candidate take no room.
    #[inline(always)]
    pub(super) fn push(&mut self, found: u64, candidates: &mut Candidates) {
        if self.occupied == 0 {
            self.start = self.end;
        }
        candidates.words[self.len()] = found;
        self.occupied |= u32::from(found != 0) << self.len();
        self.end += BLOCK;
    }

    /// Whether `candidates` wants another block.
    #[inline(always)]
    pub(super) fn has_room(&self, candidates: &Candidates) -> bool {
        self.occupied == 0 || self.len() < candidates.appetite
    }

    #[inline(always)]
    fn len(&self) -> usize {
        (self.end - self.start) / BLOCK
    }
}

/// The candidates of one prefilter in one text. A kernel that is given it marks at least one position.
#[derive(Clone, Debug)]
pub struct Candidates {
    pub(super) words: [u64; WINDOW],
    pub(super) marked: Marked,
    /// How many words are wanted. It starts small, so that finding one match stays cheap.
    pub(super) appetite: usize,
    /// The last ones were [far apart](SPARSE).
    is_sparse: bool,
}

impl Candidates {
    /// Nothing marked yet.
    #[inline(always)]
    pub fn new() -> Self {
        Self { words: [0; WINDOW], marked: Marked::default(), appetite: GROUP, is_sparse: false }
    }

    /// The same, where only the first word is wanted.
    #[inline(always)]
    pub(super) fn for_one() -> Self {
        Self { appetite: 1, ..Self::new() }
    }

    /// Lets the next call ask about any position.
    #[inline]
    pub fn rewind(&mut self) {
        (self.marked, self.appetite, self.is_sparse) = (Marked::default(), GROUP, false);
    }

    /// The first word with a candidate from `at` on, less any earlier candidates. `at` must not be
    /// less than in the call before.
    #[inline(always)]
    pub fn next_word(&mut self, prefilter: &Prefilter, text: &[u8], mut at: usize) -> Word {
        loop {
            let Marked { start, end, occupied } = self.marked;
            if at < end {
                let offset = at.saturating_sub(start);
                let index = offset / BLOCK % WINDOW;
                let here = self.words[index] & (u64::MAX << (offset % BLOCK));
                let ahead = occupied >> index & !u32::from(here == 0);
                if ahead != 0 {
                    let next = (index + ahead.trailing_zeros() as usize) % WINDOW;
                    let bits = select_unpredictable(next == index, here, self.words[next]);
                    return Word { start: start + BLOCK * next, bits };
                }
                at = end;
            }
            if at >= text.len() {
                return Word::NONE;
            } else if self.is_sparse {
                return self.skip(prefilter, text, at);
            }
            self.mark(prefilter, text, at);
        }
    }

    /// The candidates from `at` on that are marked already. Moving on to the next word takes no
    /// branch, as when that is due cannot be foreseen.
    #[inline(always)]
    pub fn marked_from(&self, at: usize) -> impl Iterator<Item = usize> {
        let Marked { start, end, occupied } = self.marked;
        let offset = at.saturating_sub(start);
        let mut index = offset / BLOCK % WINDOW;
        let here = if at < end { occupied >> index << index } else { 0 };
        let mut bits = if here >> index & 1 != 0 { self.words[index] } else { 0 };
        bits &= u64::MAX << (offset % BLOCK);
        let mut ahead = here & !(1 << index);
        std::iter::from_fn(move || {
            let next = ahead.trailing_zeros() as usize % WINDOW;
            let moved = (next, self.words[next], ahead & ahead.wrapping_sub(1));
            if bits | u64::from(ahead) == 0 {
                return None;
            }
            (index, bits, ahead) = select_unpredictable(bits == 0, moved, (index, bits, ahead));
            let candidate = start + BLOCK * index + bits.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(candidate)
        })
    }

    /// Marks as many groups from `at` on as are wanted and as fit in `blocks`, given a way to find
    /// the words of the `group` at a position.
    #[inline(always)]
    pub(super) fn mark_groups(
        &mut self,
        at: usize,
        blocks: usize,
        group: impl Fn(usize) -> [u64; GROUP],
    ) {
        let (mut count, mut occupied) = (0, 0);
        for words in self.words[..blocks.min(self.appetite)].as_chunks_mut().0 {
            *words = group(at + count * BLOCK);
            let any = words.iter().rfold(0, |bits, &word| bits << 1 | u32::from(word != 0));
            (occupied, count) = (occupied | any << count, count + GROUP);
        }
        self.marked = Marked { start: at, end: at + count * BLOCK, occupied };
    }

    /// Skips to the next word. Marking resumes after a few of them have come soon.
    #[inline(always)]
    fn skip(&mut self, prefilter: &Prefilter, text: &[u8], at: usize) -> Word {
        let word @ Word { start, bits } = prefilter.first(text, at);
        self.words[0] = bits;
        self.marked = match bits {
            0 => Marked::nothing(text.len()),
            _ => Marked { start, end: start + BLOCK, occupied: 1 },
        };
        self.appetite = select_unpredictable(start < at + SPARSE / 2, self.appetite + 1, 0);
        self.is_sparse = self.appetite < GROUP;
        word
    }

    #[inline(never)]
    fn mark(&mut self, prefilter: &Prefilter, text: &[u8], at: usize) {
        prefilter.mark(text, at, self);
        let Marked { end, occupied, .. } = self.marked;
        // Only probes skip faster than they mark.
        self.is_sparse = matches!(prefilter.kind, Kind::Probes(_))
            && end - at > SPARSE * (1 + occupied.count_ones() as usize);
        self.appetite = if self.is_sparse { 0 } else { WINDOW.min(2 * self.appetite) };
    }
}

/// The candidates that are sought one by one, before many are marked at a time.
const SINGLES: u8 = 3;

/// The candidates of one prefilter in one text. It allocates only once many have been asked for.
#[derive(Clone, Debug, Default)]
pub struct Window {
    sought: u8,
    many: Option<Box<Candidates>>,
}

impl Window {
    /// As [`Candidates::next_word`].
    #[inline(always)]
    pub fn next(&mut self, prefilter: &Prefilter, text: &[u8], at: usize) -> Word {
        match &mut self.many {
            Some(many) => many.next_word(prefilter, text, at),
            None => self.next_single(prefilter, text, at),
        }
    }

    /// The first candidate from `at` on, as [`Word::next`] finds it with the words of this window.
    #[inline(always)]
    pub fn find(
        &mut self,
        prefilter: &Prefilter,
        word: &mut Word,
        text: &[u8],
        at: usize,
    ) -> Option<usize> {
        word.next(
            text,
            at,
            #[inline(always)]
            |at| self.next(prefilter, text, at),
        )
    }

    #[inline(never)]
    fn next_single(&mut self, prefilter: &Prefilter, text: &[u8], at: usize) -> Word {
        if self.sought < SINGLES || text.len().saturating_sub(at) <= GROUP * BLOCK {
            self.sought = self.sought.saturating_add(1);
            return prefilter.first(text, at);
        }
        // The probes that skip are the faster ones until candidates have proved to be near.
        let many = self.many();
        if let Kind::Probes(_) = prefilter.kind {
            (many.is_sparse, many.appetite) = (true, GROUP - 1);
        }
        many.next_word(prefilter, text, at)
    }

    /// As [`Candidates::marked_from`], if many are being marked at a time.
    #[inline(always)]
    pub fn marked_from(&self, at: usize) -> Option<impl Iterator<Item = usize>> {
        Some(self.many.as_ref().filter(|many| !many.is_sparse)?.marked_from(at))
    }

    /// The form that marks many at a time.
    pub fn many(&mut self) -> &mut Candidates {
        self.many.get_or_insert_with(|| Box::new(Candidates::new()))
    }

    /// Lets the next call ask about any position, or another prefilter.
    #[inline]
    pub fn rewind(&mut self) {
        self.many.iter_mut().for_each(|many| many.rewind());
    }
}
