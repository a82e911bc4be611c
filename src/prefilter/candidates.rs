//! The positions that a prefilter has let through, a window of the text at a time.

use super::Prefilter;
use super::vector::BLOCK;

/// The fewest blocks that a prefilter is asked for at once.
pub const GROUP: usize = 4;

/// The most.
pub const WINDOW: usize = 32;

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

    /// Adds the candidates of the next blocks. Those before the first candidate take no room.
    #[inline(always)]
    pub(super) fn push<const N: usize>(&mut self, found: [u64; N], candidates: &mut Candidates) {
        if self.occupied == 0 {
            self.start = self.end;
        }
        let occupied = found.iter().rfold(0, |bits, &word| bits << 1 | u32::from(word != 0));
        candidates.words[self.len()..][..N].copy_from_slice(&found);
        self.occupied |= occupied << self.len();
        self.end += N * BLOCK;
    }

    /// Whether `candidates` wants `count` more blocks.
    #[inline(always)]
    pub(super) fn has_room(&self, count: usize, candidates: &Candidates) -> bool {
        self.occupied == 0 || self.len() + count <= candidates.appetite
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
}

impl Candidates {
    /// Nothing marked yet.
    #[inline(always)]
    pub fn new() -> Self {
        Self { words: [0; WINDOW], marked: Marked::default(), appetite: GROUP }
    }

    /// Lets the next call ask about any position.
    #[inline]
    pub fn rewind(&mut self) {
        (self.marked, self.appetite) = (Marked::default(), GROUP);
    }

    /// The first candidate from `at` on. `at` must not be less than in the call before.
    #[inline(always)]
    pub fn next(&mut self, prefilter: &Prefilter, text: &[u8], at: usize) -> Option<usize> {
        self.next_word(prefilter, text, at)
            .map(|(start, word)| start + word.trailing_zeros() as usize)
    }

    /// The first word with a candidate from `at` on, less any earlier candidates, and the position
    /// of its lowest bit.
    #[inline(always)]
    pub fn next_word(
        &mut self,
        prefilter: &Prefilter,
        text: &[u8],
        mut at: usize,
    ) -> Option<(usize, u64)> {
        loop {
            let Marked { start, end, occupied } = self.marked;
            if at < end {
                let offset = at.saturating_sub(start);
                let index = offset / BLOCK % WINDOW;
                let here = self.words[index] & (u64::MAX << (offset % BLOCK));
                let ahead = occupied >> index & !u32::from(here == 0);
                if ahead != 0 {
                    let next = (index + ahead.trailing_zeros() as usize) % WINDOW;
                    let word =
                        std::hint::select_unpredictable(next == index, here, self.words[next]);
                    return Some((start + BLOCK * next, word));
                }
                at = end;
            }
            if at >= text.len() {
                return None;
            }
            prefilter.run(text, at, &mut *self);
            // Where candidates are far apart, skipping to each beats marking all that lies between.
            let is_sparse = self.marked.start - at > GROUP * BLOCK;
            self.appetite = if is_sparse { GROUP } else { WINDOW.min(2 * self.appetite) };
        }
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
    /// As [`Candidates::next`].
    #[inline(always)]
    pub fn next(&mut self, prefilter: &Prefilter, text: &[u8], at: usize) -> Option<usize> {
        match &mut self.many {
            Some(many) => many.next(prefilter, text, at),
            None => self.next_single(prefilter, text, at),
        }
    }

    #[inline(never)]
    fn next_single(&mut self, prefilter: &Prefilter, text: &[u8], at: usize) -> Option<usize> {
        if self.sought < SINGLES || text.len().saturating_sub(at) <= Prefilter::SHORT {
            self.sought = self.sought.saturating_add(1);
            return prefilter.first(text, at);
        }
        self.many().next(prefilter, text, at)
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
