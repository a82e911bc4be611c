//! The positions that a filter has let through, a window of the text at a time.

/// The bytes of text that one word of hits stands for.
pub const BLOCK: usize = 64;

/// The most blocks that a filter is asked for at once.
pub const WINDOW: usize = 32;

/// The stretch of text that a filter has marked. It found nothing between where it was started
/// and `start`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Marked {
    /// The position of the first word's lowest bit.
    pub start: usize,
    /// The first position that is not marked yet.
    pub end: usize,
    /// A bit for each word that has a hit. The other words may hold anything.
    pub occupied: u32,
}

impl Marked {
    /// No hits, up to `end`.
    #[inline(always)]
    pub fn nothing(end: usize) -> Self {
        Self { start: end, end, occupied: 0 }
    }
}

/// The hits of one filter in one text.
#[derive(Clone, Debug)]
pub struct Hits {
    words: [u64; WINDOW],
    marked: Marked,
    /// How many words to ask for next. It starts small, so that finding one match stays cheap.
    appetite: usize,
}

impl Hits {
    /// Nothing marked yet.
    #[inline(always)]
    pub fn new() -> Self {
        Self { words: [0; WINDOW], marked: Marked::default(), appetite: 1 }
    }

    /// The first hit from `at` on. `at` must not be less than in the call before. `mark` is given
    /// a position in the text and room for words, and marks at least one position.
    #[inline(always)]
    pub fn next(
        &mut self,
        mut at: usize,
        length: usize,
        mut mark: impl FnMut(usize, &mut [u64]) -> Marked,
    ) -> Option<usize> {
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
                    return Some(start + BLOCK * next + word.trailing_zeros() as usize);
                }
                at = end;
            }
            if at >= length {
                return None;
            }
            self.marked = mark(at, &mut self.words[..self.appetite]);
            self.appetite = WINDOW.min(4 * self.appetite);
        }
    }
}
