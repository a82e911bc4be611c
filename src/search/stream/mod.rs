//! Chunks of a text in, the spans of its matches out, each as soon as no later byte can change it.
//!
//! A chunk is searched where it lies, by the ordinary search. Only the bytes from the start of the
//! first undecided match are kept, and the next chunk is joined to them a piece at a time, just
//! until that match is decided.

mod attempt;
mod partial;
mod progress;

use std::ops::Range;

use super::searcher::Searcher;
use progress::Progress;

/// The bytes before a position that an assertion can see: one character.
const CONTEXT: usize = 4;

/// The first piece of a chunk that is joined to the kept bytes. Each further one is twice as long.
const FIRST_PIECE: usize = 32;

/// A stretch of the text, which reaches as far as the text has been read.
#[derive(Clone, Copy, Debug)]
struct Window<'t> {
    text: &'t [u8],
    /// The offset of its first byte in the whole text.
    base: u64,
}

impl Window<'_> {
    fn index(self, offset: u64) -> usize {
        (offset - self.base) as usize
    }

    fn offset(self, index: usize) -> u64 {
        self.base + index as u64
    }

    fn end(self) -> u64 {
        self.offset(self.text.len())
    }
}

/// A search of one text that arrives in chunks. Every call must be given the same searcher,
/// which must pass [`Searcher::check_spans`].
#[derive(Clone, Debug, Default)]
pub struct Stream {
    progress: Progress,
    /// The last bytes received: the undecided ones, and the context before them.
    kept: Vec<u8>,
    received: u64,
}

impl Stream {
    /// Takes the next chunk.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn push(&mut self, searcher: &Searcher, chunk: &[u8]) {
        let whole = Window { text: chunk, base: self.received };
        // From here on, the chunk holds all that a search needs.
        let inside = if whole.base == 0 { 0 } else { whole.offset(CONTEXT) };
        let (mut rest, mut size) = (chunk, FIRST_PIECE);
        while self.progress.at() < inside && !rest.is_empty() {
            let piece;
            (piece, rest) = rest.split_at(size.min(rest.len()));
            self.kept.extend_from_slice(piece);
            self.received += piece.len() as u64;
            let window = Window { text: &self.kept, base: self.received - self.kept.len() as u64 };
            self.progress.decide(searcher, window, inside);
            size = size.saturating_mul(2);
        }
        if self.progress.at() >= inside {
            self.progress.decide(searcher, whole, u64::MAX);
            self.received = whole.end();
            self.kept.clear();
            self.kept.extend_from_slice(&chunk[chunk.len() - self.needed()..]);
        } else {
            self.kept.drain(..self.kept.len() - self.needed());
        }
    }

    /// Takes the end of the text. No chunk may follow.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn finish(&mut self, searcher: &Searcher) {
        let window = Window { text: &self.kept, base: self.received - self.kept.len() as u64 };
        self.progress.finish(searcher, window);
    }

    /// The next match that has been decided.
    #[inline]
    pub fn pop(&mut self) -> Option<Range<u64>> {
        self.progress.pop()
    }

    /// All the matches that have been decided and not yet taken.
    #[inline]
    pub fn pop_all(&mut self) -> &[Range<u64>] {
        self.progress.pop_all()
    }

    /// The bytes received that a match still to be decided may cover.
    pub fn undecided(&self) -> Range<u64> {
        self.progress.at()..self.received
    }

    /// Frees the kept bytes. No chunk may follow, nor the end.
    pub fn abandon(&mut self) {
        self.kept = Vec::new();
    }

    /// How many of the last bytes must be kept.
    fn needed(&self) -> usize {
        (self.received - self.progress.at().saturating_sub(CONTEXT as u64)) as usize
    }
}
