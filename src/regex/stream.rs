//! Searching bytes that arrive in chunks: pushed by the caller, or pulled from a reader.

use std::io::{self, Read};
use std::iter::FusedIterator;
use std::ops::Range;
use std::{error, fmt};

use super::bytes::Regex;
use crate::search::{self, Unsupported};

/// What a reader is asked for at once: little enough to stay in the cache while it is searched.
const CHUNK: usize = 64 << 10;

/// Streams.
impl Regex {
    /// The spans that [`find_iter`](Self::find_iter) would give for all that `reader` holds,
    /// without holding it all. The reader needs no buffer of its own.
    ///
    /// An item is an error if reading fails, or if a match stays undecided for more bytes than
    /// the [limit](ReaderMatches::limit). Nothing follows an error.
    ///
    /// ```
    /// let log: &[u8] = b"ok 200\nerror 503\n";
    /// let codes = nerode::bytes::regex!(r"\d{3}").find_reader(log);
    /// assert_eq!(codes.collect::<Result<Vec<_>, _>>()?, [3..6, 13..16]);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn find_reader<R: Read>(&self, reader: R) -> ReaderMatches<R> {
        ReaderMatches { reader, stream: self.stream(), buffer: vec![0; CHUNK].into() }
    }

    /// Starts a search of a text that is [pushed](Stream::push) a chunk at a time.
    ///
    /// A pattern with a `\K`, or one that looks ahead or behind by more than one character, gives
    /// an error that holds an [`Unsupported`] in place of any match. A reader is then not read.
    pub fn stream(&self) -> Stream {
        let (search, limit) = (search::Stream::default(), Stream::DEFAULT_LIMIT);
        let refusal = self.searcher().check_spans().err();
        let status = refusal.map_or(Status::Open, |error| Status::Failed(Failure::Pattern(error)));
        Stream { regex: self.clone(), search, limit, status }
    }
}

/// A search of one text that arrives in chunks, from [`Regex::stream`].
///
/// The spans count from the start of the text. They are those of [`Regex::find_iter`] on all of it,
/// wherever the chunks are cut, inside a character too. A match is given as soon as no later byte
/// could change it, and the stream keeps only the bytes from the start of the first undecided one.
///
/// ```
/// let mut stream = nerode::bytes::regex!(r"\d+").stream();
/// assert_eq!(stream.push(b"7 and 1").collect::<Result<Vec<_>, _>>()?, [0..1]);
/// assert_eq!(stream.undecided(), 6..7);
/// assert_eq!(stream.push(b"2").count(), 0);
/// assert_eq!(stream.finish().collect::<Result<Vec<_>, _>>()?, [6..8]);
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone)]
pub struct Stream {
    regex: Regex,
    search: search::Stream,
    limit: usize,
    status: Status,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Open,
    Finished,
    Failed(Failure),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Failure {
    Limit(LimitExceeded),
    Pattern(Unsupported),
}

impl From<Failure> for io::Error {
    fn from(failure: Failure) -> io::Error {
        match failure {
            Failure::Limit(error) => error.into(),
            Failure::Pattern(error) => io::Error::new(io::ErrorKind::Unsupported, error),
        }
    }
}

impl Stream {
    /// 64 MiB: far longer than a line or a record, and a bound on what a quote that is never
    /// closed can take.
    pub const DEFAULT_LIMIT: usize = 64 << 20;

    /// Sets how many [undecided](Self::undecided) bytes may be left at the end of a chunk.
    ///
    /// ```
    /// let mut stream = nerode::bytes::regex!("<[^>]*>").stream().limit(4);
    /// let error = stream.push(b"a <bold").find_map(Result::err).unwrap();
    /// assert_eq!(error.to_string(), "a match from byte 2 is still undecided after 4 bytes");
    /// ```
    #[must_use]
    pub fn limit(self, bytes: usize) -> Stream {
        Stream { limit: bytes, ..self }
    }

    /// Searches the next chunk, and gives the matches that are now decided. Any that are not taken
    /// come first the next time. Each takes 16 bytes until then, so push a very long text in parts.
    ///
    /// If the [limit](Self::limit) is passed, the matches are followed by an error that holds a
    /// [`LimitExceeded`]. The search is then over, and each later call gives that error again.
    ///
    /// # Panics
    ///
    /// After [`finish`](Self::finish).
    #[track_caller]
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn push(&mut self, chunk: &[u8]) -> StreamMatches<'_> {
        assert!(self.status != Status::Finished, "a chunk was pushed after the end of the stream");
        if self.status == Status::Open {
            self.search.push(self.regex.searcher(), chunk);
            let Range { start, end } = self.undecided();
            if end - start > self.limit as u64 {
                self.status = Status::Failed(Failure::Limit(LimitExceeded {
                    offset: start,
                    limit: self.limit,
                }));
                self.search.abandon();
            }
        }
        self.matches()
    }

    /// Ends the text, and gives the matches that were waiting to see what came next.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn finish(&mut self) -> StreamMatches<'_> {
        if self.status == Status::Open {
            self.status = Status::Finished;
            self.search.finish(self.regex.searcher());
        }
        self.matches()
    }

    /// The bytes pushed so far that a match not yet decided may cover. To see the text of the
    /// matches, keep a copy of just these.
    pub fn undecided(&self) -> Range<u64> {
        let Range { start, end } = self.search.undecided();
        if self.status == Status::Finished { end..end } else { start..end }
    }

    fn matches(&mut self) -> StreamMatches<'_> {
        let error = if let Status::Failed(error) = self.status { Some(error) } else { None };
        StreamMatches { search: &mut self.search, error }
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut stream = f.debug_struct("Stream");
        stream.field("regex", &self.regex).field("undecided", &self.undecided());
        stream.finish_non_exhaustive()
    }
}

/// The iterator of [`Stream::push`] and [`Stream::finish`].
#[must_use = "it may hold an error"]
pub struct StreamMatches<'s> {
    search: &'s mut search::Stream,
    error: Option<Failure>,
}

impl Iterator for StreamMatches<'_> {
    type Item = io::Result<Range<u64>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.search.pop().map(Ok).or_else(|| self.error.take().map(|error| Err(error.into())))
    }

    #[inline]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(self, init: B, mut f: F) -> B {
        let so_far = self.search.pop_all().iter().cloned().map(Ok).fold(init, &mut f);
        self.error.map(|error| Err(error.into())).into_iter().fold(so_far, f)
    }
}

impl FusedIterator for StreamMatches<'_> {}

impl fmt::Debug for StreamMatches<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StreamMatches").finish_non_exhaustive()
    }
}

/// The iterator of [`Regex::find_reader`].
pub struct ReaderMatches<R> {
    reader: R,
    stream: Stream,
    buffer: Box<[u8]>,
}

impl<R: Read> ReaderMatches<R> {
    /// Sets how many bytes an undecided match may hold on to, in place of
    /// [`Stream::DEFAULT_LIMIT`]. Passing it gives an error that holds a [`LimitExceeded`].
    #[must_use]
    pub fn limit(self, bytes: usize) -> ReaderMatches<R> {
        ReaderMatches { stream: self.stream.limit(bytes), ..self }
    }

    /// Reads until a match is decided, or the search is over.
    fn read_on(&mut self) -> io::Result<Option<Range<u64>>> {
        while self.stream.status == Status::Open {
            let mut matches = match self.reader.read(&mut self.buffer) {
                Ok(0) => self.stream.finish(),
                Ok(length) => self.stream.push(&self.buffer[..length]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => {
                    self.stream.status = Status::Finished;
                    return Err(error);
                }
            };
            if let Some(Ok(span)) = matches.next() {
                return Ok(Some(span));
            }
        }
        match std::mem::replace(&mut self.stream.status, Status::Finished) {
            Status::Failed(error) => Err(error.into()),
            _ => Ok(None),
        }
    }
}

impl<R: Read> Iterator for ReaderMatches<R> {
    type Item = io::Result<Range<u64>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.stream.search.pop().map(Ok).or_else(|| self.read_on().transpose())
    }

    #[inline]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(mut self, mut so_far: B, mut f: F) -> B {
        while let Some(first) = self.next() {
            so_far = f(so_far, first);
            so_far = self.stream.search.pop_all().iter().cloned().map(Ok).fold(so_far, &mut f);
        }
        so_far
    }
}

impl<R: Read> FusedIterator for ReaderMatches<R> {}

impl<R> fmt::Debug for ReaderMatches<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReaderMatches").field("stream", &self.stream).finish_non_exhaustive()
    }
}

/// A match in a stream stayed undecided for more bytes than the limit. It comes inside an
/// [`io::Error`] of the kind [`InvalidData`](io::ErrorKind::InvalidData).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LimitExceeded {
    /// Where the match would start. All those before it have been given.
    pub offset: u64,
    /// The limit, in bytes.
    pub limit: usize,
}

impl fmt::Display for LimitExceeded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { offset, limit } = self;
        write!(f, "a match from byte {offset} is still undecided after {limit} bytes")
    }
}

impl error::Error for LimitExceeded {}

impl From<LimitExceeded> for io::Error {
    fn from(error: LimitExceeded) -> io::Error {
        io::Error::new(io::ErrorKind::InvalidData, error)
    }
}
