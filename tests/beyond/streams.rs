//! `find_reader` and `Stream`.

use std::io::{self, ErrorKind, Read};
use std::ops::Range;

use fastrand::Rng;
use nerode::bytes::{LimitExceeded, Regex, Stream};
use nerode::internals::Tuning;

use crate::case::{Case, tunings};
use crate::compare::Options;
use crate::generate::pick;
use crate::support::rounds;

type Spans = Vec<Range<u64>>;

fn ok(matches: impl Iterator<Item = io::Result<Range<u64>>>) -> Spans {
    matches.map(Result::unwrap).collect()
}

fn in_memory(regex: &Regex, text: &[u8]) -> Spans {
    regex.find_iter(text).map(|found| found.start() as u64..found.end() as u64).collect()
}

/// Pushes `text` in chunks of up to `most` bytes, some of them empty.
fn in_chunks(regex: &Regex, mut text: &[u8], most: usize, rng: &mut Rng) -> Spans {
    let (mut stream, mut spans) = (regex.stream(), Vec::new());
    while !text.is_empty() {
        let promised = stream.undecided().start;
        let chunk = text.split_off(..rng.usize(..=most).min(text.len())).unwrap();
        let found = ok(stream.push(chunk));
        assert!(found.iter().all(|span| span.start >= promised), "a match in decided text");
        spans.extend(found);
    }
    spans.extend(ok(stream.finish()));
    spans
}

fn check(case: &Case, text: &[u8], sizes: &[usize], rng: &mut Rng) {
    let expected = in_memory(&case.bytes_regex(Tuning::default()), text);
    for tuning in tunings(rng) {
        let regex = case.bytes_regex(tuning);
        for &most in sizes {
            let (found, text) = (in_chunks(&regex, text, most, rng), text.escape_ascii());
            assert_eq!(found, expected, "{case:?} {tuning:?} in chunks of {most} of {text}");
        }
    }
}

#[test]
fn random_cuts_change_nothing() {
    for mut rng in rounds(8, 2000) {
        let case = Case::for_bytes(&mut rng);
        let length = pick(&mut rng, &[0, 5, 40, 300]);
        check(&case, &case.texts().mixture(&mut rng, length), &[1, 6, 120], &mut rng);
    }
}

#[test]
fn random_cuts_change_nothing_where_matches_can_be_long() {
    const WRAPPERS: &[&str] = &[
        "(?:@)(?s-u:.)*?(?:@)",
        "x(?s-u:.)*?7|@",
        "@|a(?s-u:.)*!",
        "a(?s-u:.)*!|@",
        "(?:(?:ab)*?)*(?:@)(?s-u:.)*?k",
        "(?:(?:@)(?s-u:.)*?){2}_",
    ];
    for mut rng in rounds(9, 60) {
        let inner = Case::for_bytes(&mut rng);
        let text = inner.texts().mixture(&mut rng, 20_000);
        let patterns = vec![pick(&mut rng, WRAPPERS).replace('@', &inner.patterns[0])];
        check(&Case { patterns, ..inner }, &text, &[14_000], &mut rng);
    }
}

#[test]
fn nested_stars_keep_their_preferences() {
    let text = "abab aab ab b".repeat(40);
    for pattern in ["(?:(?:ab)*?)*", "(?:a*?)*b?", "(?:(?:ab)*?|a)+", "(?:b?(?:a+)*?)*"] {
        for mut rng in rounds(10, 10) {
            check(&Case::of(pattern, Options::BYTES), text.as_bytes(), &[200], &mut rng);
        }
    }
}

#[test]
#[expect(clippy::single_range_in_vec_init, reason = "these are lists of spans")]
fn a_match_is_given_when_decided_and_only_undecided_bytes_are_kept() {
    let filler = " ".repeat(10_000);
    let cases: &[(&str, &str, &[Range<u64>], u64)] = &[
        ("ERROR.*\n", "ok\nERROR a\n", &[3..11], 0),
        ("ERROR.*", "ok\nERROR a", &[], 7),
        ("abc", "abc ab", &[0..3], 2),
        ("abc$", "abc", &[], 3),
        ("a|ab", "a", &[0..1], 0),
        ("ab|a", "a", &[], 1),
        ("a{3}b", "aaaaaaaa", &[], 3),
        ("^a.*z", "ba", &[], 0),
        ("(?s)<.*?>", "<a> <b> c", &[0..3, 4..7], 0),
        ("(?s)<.*?>", &format!("<a>{filler}"), &[0..3], 0),
        ("(?s)<.*?>", &format!("<a><{filler}"), &[0..3], 10_001),
        ("(?s)<.*>", "<a> <b> c", &[], 9),
    ];
    for &(pattern, text, decided, kept) in cases {
        for tuning in Tuning::all() {
            let mut stream = Case::of(pattern, Options::BYTES).bytes_regex(tuning).stream();
            assert_eq!(ok(stream.push(text.as_bytes())), decided, "{pattern} {tuning:?}");
            let end = text.len() as u64;
            assert_eq!(stream.undecided(), end - kept..end, "{pattern} {tuning:?}");
        }
    }
}

#[test]
fn passing_the_limit_is_an_error_after_the_matches_before_it() {
    let regex = Regex::new("<[^>]*>").unwrap();
    let limit_of = |error: io::Error| {
        assert_eq!(error.kind(), ErrorKind::InvalidData);
        let error = error.downcast::<LimitExceeded>().unwrap();
        (error.offset, error.limit)
    };
    let mut stream = regex.stream().limit(5);
    assert_eq!(ok(stream.push(b"<a> <1234")), [0..3; 1]);
    let found: Vec<_> = stream.push(b"><b><12345").map(|item| item.map_err(limit_of)).collect();
    assert_eq!(found, [Ok(4..10), Ok(10..13), Err((13, 5))]);
    assert!(matches!(stream.push(b">").collect::<Vec<_>>()[..], [Err(_)]));
    assert!(matches!(stream.finish().collect::<Vec<_>>()[..], [Err(_)]));

    let endless = b"<a><".chain(io::repeat(b' '));
    let found: Vec<_> = regex.find_reader(endless).map(|item| item.map_err(limit_of)).collect();
    assert_eq!(found, [Ok(0..3), Err((3, Stream::DEFAULT_LIMIT))]);
    let found = regex.find_reader(&b"<a><12"[..]).limit(2).map(|item| item.map_err(limit_of));
    assert_eq!(found.collect::<Vec<_>>(), [Ok(0..3), Err((3, 2))]);
}

#[test]
fn a_reader_is_retried_if_interrupted_and_left_if_it_fails() {
    struct Script(Vec<Result<&'static [u8], ErrorKind>>);
    impl Read for Script {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.remove(0)?.read(buffer)
        }
    }
    let read = |script| -> Vec<_> {
        let found = nerode::bytes::regex!(r"\w+").find_reader(Script(script));
        found.map(|item| item.map_err(|error| error.kind())).collect()
    };
    let (interrupted, reset) = (ErrorKind::Interrupted, ErrorKind::ConnectionReset);
    assert_eq!(
        read(vec![Ok(b"a \xC3"), Err(interrupted), Ok(b"\xA9"), Ok(b"")]),
        [Ok(0..1), Ok(2..4)]
    );
    assert_eq!(read(vec![Ok(b"a b"), Err(reset), Ok(b"c")]), [Ok(0..1), Err(reset)]);
}

#[test]
fn matches_that_are_not_taken_wait() {
    let mut stream = Regex::new("a").unwrap().stream();
    assert_eq!(stream.push(b"aaa").next().unwrap().unwrap(), 0..1);
    assert_eq!(ok(stream.push(b"a")), [1..2, 2..3, 3..4]);
    assert_eq!(ok(stream.finish()), []);
}

/// Each would take hours if it were quadratic.
#[test]
fn long_undecided_matches_stay_linear() {
    const LENGTH: usize = 1 << 19;
    let text = [&[b'a'; LENGTH][..], b"c"].concat();
    let mut rng = Rng::with_seed(1);
    let cases = [
        ("a+", 1),
        ("a*b|a", LENGTH),
        ("a*b|a|a.*z", LENGTH),
        ("a+b", 0),
        // Threads that reach the end of a chunk, though no text could make them match.
        ("a.*^|a", LENGTH),
        ("a+c^|a", LENGTH),
        ("a+[a&&b]|c", 1),
    ];
    for (pattern, count) in cases {
        let regex = Regex::new(pattern).unwrap();
        for most in [2, LENGTH] {
            assert_eq!(in_chunks(&regex, &text, most, &mut rng).len(), count, "{pattern}");
        }
        let mut stream = regex.stream();
        assert_eq!(stream.push(&text).count() + stream.finish().count(), count, "{pattern}");
    }
}

#[test]
fn memory_does_not_grow_with_the_text() {
    let chunk = "GET /a <!-- 200 --> \"x\"\n".repeat(1000);
    for pattern in [r"\d+", "(?s)<!--.*?-->", "\"[^\"]*\""] {
        let mut stream = Regex::new(pattern).unwrap().stream();
        let mut feed =
            || (0..200).for_each(|_| assert_eq!(stream.push(chunk.as_bytes()).count(), 1000));
        feed();
        let grown = allocation_counter::measure(feed).bytes_current;
        assert!(grown < 100_000, "{pattern}: {grown} bytes more after {} more", 200 * chunk.len());
    }
}
