//! The module `bytes`.

#[allow(clippy::duplicate_mod, reason = "one list serves both kinds of text")]
#[path = "matching.rs"]
mod matching;

use nerode::bytes::*;
use nerode::{Error, LexError};

use super::prelude::*;

type Text = [u8];
type Owned = Vec<u8>;

functions! {
    Match::as_bytes(this: &Match<'h>) -> &'h [u8] where ['h];
    ReaderMatches::limit(this: ReaderMatches<R>, bytes: usize) -> ReaderMatches<R> where [R: Read];
    Regex::find_reader(this: &Regex, reader: R) -> ReaderMatches<R> where [R: Read];
    Regex::stream(this: &Regex) -> Stream;
    Stream::limit(this: Stream, bytes: usize) -> Stream;
    Stream::push(this: &'a mut Stream, chunk: &[u8]) -> StreamMatches<'a> where ['a];
    Stream::finish(this: &'a mut Stream) -> StreamMatches<'a> where ['a];
    Stream::undecided(this: &Stream) -> Range<u64>;
}

traits! {
    LimitExceeded: Clone, Copy, Debug, PartialEq, Eq, Display, std::error::Error, Auto;
    io::Error: From<LimitExceeded>;
    ReaderMatches<R>: Iterator<Item = Result<Range<u64>, io::Error>>, FusedIterator where [R: Read];
    ReaderMatches<R>: Debug where [R];
    [u8; N]: Replacer where [const N: usize];
    &'x [u8; N]: Replacer where ['x, const N: usize];
    Stream: Clone, Debug, Auto;
    StreamMatches<'s>: Send, Sync, Unpin, RefUnwindSafe where ['s];
    StreamMatches<'s>: Iterator<Item = Result<Range<u64>, io::Error>>, FusedIterator where ['s];
    StreamMatches<'s>: Debug where ['s];
}

const DEFAULT_LIMIT: usize = Stream::DEFAULT_LIMIT;

fn limit_exceeded(error: LimitExceeded) -> (u64, usize) {
    (error.offset, error.limit)
}
