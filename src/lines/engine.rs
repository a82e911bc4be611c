//! What finds the matches in one part of a text: compiled patterns, or anything that acts like them.

use std::sync::Arc;

use encoding_rs::Encoding;

use crate::scan::{Slot, Span};
use crate::search::{Searcher, Spans};

/// A way of matching that is no one searcher. It knows no groups.
pub trait Finder: Send + Sync {
    /// Whether there is a match in `text`.
    fn is_match(&self, text: &[u8]) -> bool;

    /// The matches in `text` that do not overlap, from `at` on.
    fn spans_at<'a>(
        &'a self,
        text: &'a [u8],
        at: usize,
    ) -> Box<dyn Iterator<Item = Span> + Send + 'a>;
}

pub(super) enum Engine {
    Patterns(Arc<Searcher>),
    Either(Box<Either>),
    Other(Box<dyn Finder>),
}

/// A searcher, and a simpler one that selects the same lines of valid UTF-8.
pub(super) struct Either {
    pub whole: Searcher,
    pub simpler: Searcher,
}

impl Either {
    /// A check of a text for valid UTF-8 costs what the simpler searcher saves on about one match
    /// in this many bytes.
    const WORTHWHILE: usize = 4 << 10;

    /// The one for the lines of `text`. Its start is taken to show how common matches are.
    fn for_lines(&self, text: &[u8]) -> &Searcher {
        let start = &text[..text.len().min(Self::WORTHWHILE)];
        let is_common = self.simpler.is_match(self.simpler.input(start, 0));
        let serves = is_common && Encoding::utf8_valid_up_to(text) == text.len();
        if serves { &self.simpler } else { &self.whole }
    }

    #[inline]
    fn for_line(&self, line: &[u8]) -> &Searcher {
        if line.is_ascii() { &self.simpler } else { &self.whole }
    }
}

impl Engine {
    #[inline]
    pub(super) fn is_match(&self, text: &[u8]) -> bool {
        let searcher = match self {
            Self::Patterns(searcher) => searcher,
            Self::Either(either) => either.for_line(text),
            Self::Other(finder) => return finder.is_match(text),
        };
        searcher.is_match(searcher.input(text, 0))
    }

    #[inline]
    pub(super) fn spans<'a>(&'a self, text: &'a [u8]) -> Found<'a> {
        let searcher = match self {
            Self::Patterns(searcher) => searcher,
            Self::Either(either) => either.for_lines(text),
            Self::Other(finder) => return Found::Other(&**finder, text, finder.spans_at(text, 0)),
        };
        Found::Patterns(searcher.spans(searcher.input(text, 0)))
    }
}

/// The matches of an [`Engine`] in one text.
#[allow(clippy::large_enum_variant, reason = "a box would be allocated for each line")]
pub(super) enum Found<'a> {
    Patterns(Spans<'a, 'a>),
    Other(&'a dyn Finder, &'a [u8], Box<dyn Iterator<Item = Span> + Send + 'a>),
    /// The text is known to match, and nobody asks where.
    Somewhere(Option<Span>),
}

impl Found<'_> {
    #[inline(always)]
    pub(super) fn next(&mut self) -> Option<Span> {
        match self {
            Self::Patterns(spans) => spans.next(),
            Self::Other(_, _, spans) => spans.next(),
            Self::Somewhere(mark) => mark.take(),
        }
    }

    /// As [`Spans::next_captures`].
    #[inline]
    pub(super) fn next_captures(&mut self, slots: &mut [Slot]) -> bool {
        if let Self::Patterns(spans) = self {
            return spans.next_captures(slots);
        }
        let fill = |span: Span| slots[..2].copy_from_slice(&[span.start, span.end].map(Slot::new));
        self.next().map(fill).is_some()
    }

    /// As [`Spans::seek`].
    #[inline(always)]
    pub(super) fn seek(&mut self, at: usize) {
        match self {
            Self::Patterns(spans) => spans.seek(at),
            Self::Other(finder, text, spans) => *spans = finder.spans_at(text, at),
            Self::Somewhere(mark) => *mark = None,
        }
    }
}
