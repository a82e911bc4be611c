//! What finds the matches in one part of a text: compiled patterns, or anything that acts like them.

use std::sync::Arc;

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
    Other(Box<dyn Finder>),
}

impl Engine {
    #[inline]
    pub(super) fn is_match(&self, text: &[u8]) -> bool {
        match self {
            Self::Patterns(searcher) => searcher.is_match(searcher.input(text, 0)),
            Self::Other(finder) => finder.is_match(text),
        }
    }

    #[inline]
    pub(super) fn spans<'a>(&'a self, text: &'a [u8]) -> Found<'a> {
        match self {
            Self::Patterns(searcher) => Found::Patterns(searcher.spans(searcher.input(text, 0))),
            Self::Other(finder) => Found::Other(&**finder, text, finder.spans_at(text, 0)),
        }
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
