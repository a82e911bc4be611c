//! Cases whose answers were taken from the engines, so that they run without them.

use nerode::Dialect::{self, JavaScript, Pcre, PosixBasic, PosixExtended, Python, Rust};
use nerode::{RegexBuilder, RegexSetBuilder, bytes};

use crate::subject::build;

/// Each case is a pattern, flags, a text, and the texts of the groups, parted by `,` with `-` for
/// one that is not set. No match is `none`.
fn check(dialect: Dialect, cases: &[[&str; 4]]) {
    for &[pattern, flags, text, right] in cases {
        let found = build(dialect, pattern, flags).unwrap().captures(text).map(|groups| {
            groups.iter().map(|g| g.map_or("-", |g| g.as_str())).collect::<Vec<_>>().join(",")
        });
        assert_eq!(found.as_deref().unwrap_or("none"), right, "{dialect} /{pattern}/{flags}");
    }
}

#[test]
fn standard() {
    check(
        Rust,
        &[
            [r#"(["']).*?\1"#, "", r#"'a"b' "c""#, r#"'a"b','"#],
            [r"(#{1,6}) .* \1", "", "### a ## b", "## a ##,##"],
            [r"(?<q>a|ab)(?:c|bc)\k<q>(?P=q)\g{-1}\g1", "", "abcabababab", "abcabababab,ab"],
            [r"([0-9]{3})-\1", "", "123-124-124", "124-124,124"],
            [
                r"(textarea|blockquote)</\1",
                "i",
                "BlockQuote</bLOCKquote",
                "BlockQuote</bLOCKquote,BlockQuote",
            ],
            [r"([ab])+\1", "", "abba", "abb,b"],
            [r"(a|bc)+\1", "", "abcbca", "abcbc,bc"],
            ["(?>a|ab)c", "", "abc", "none"],
            ["(?=a)a++a", "", "aaa", "aaa"],
            [r"a\Kb", "", "ab", "b"],
            ["(?<=([ab]){2})c", "", "abc", "c,b"],
            ["(?<=([ab]){2,3})c", "", "abc", "c,a"],
            ["(?!(a))(?=(b))", "", "ab", ",-,b"],
        ],
    );
}

#[test]
fn python() {
    check(
        Python,
        &[
            [r"^\w+$", "", "a\n", "a"],
            [r"^\w+\Z", "", "a\n", "none"],
            [r"\w++\d", "", "ab1", "none"],
            ["/v1/{id}", "", "/v1/{id}", "/v1/{id}"],
            ["[ ^[!]+", "", "a[^!", "[^!"],
            [r"\w+", "", "x²\u{301}", "x²"],
            [r"\w+", "a", "xé", "x"],
            ["i+", "i", "İıI", "İıI"],
            ["(a|)*b", "", "aab", "aab,"],
            ["(?:(a)|b)*", "", "ab", "ab,a"],
            [r"(a)?\1b", "", "b", "none"],
            [r"\B", "", "", "none"],
            // Python 3.11 departs from its docs in these.
            ["(?:(a)|b)*+", "", "ab", "ab,a"],
            ["(?:a|ab){2}+", "", "aba", "aba"],
            ["[𐐀0]", "i", "𐐀", "𐐀"],
        ],
    );
}

#[test]
fn javascript() {
    check(
        JavaScript,
        &[
            [r"\d+", "", "٣1", "1"],
            ["[^]", "", "\n", "\n"],
            [r"\Z\p{L}", "", "Zp{L}", "Zp{L}"],
            ["^b$", "m", "a\u{2028}b\r", "b"],
            ["(?:(a)|b)*", "", "ab", "ab,-"],
            ["(?:a?b??)*", "", "ab", "ab"],
            [r"(a)?\1b", "", "b", "b,-"],
            [r"(?:(a)|b)+\1c", "", "abc", "abc,-"],
            [r"\2(a)(b)\3", "", "ab\x03", "ab\x03,a,b"],
            [r"(?=(a+))\1a", "", "aaa", "none"],
            ["(?<=([ab]){2})c", "", "abc", "c,a"],
            [r"\w", "iu", "ſ", "ſ"],
            ["s", "i", "ſ", "none"],
            [r"[\p{L}--[a-z]]+", "v", "aÉé", "Éé"],
            [r"[\q{ab|abc}a]", "v", "abc", "abc"],
            // Without `u` a character past U+FFFF is still one character to nerode.
            [r"[\ud800-\udbff][\udc00-\udfff]", "", "a😀", "😀"],
            [r"\ud83d\ude00", "", "😁😀", "😀"],
            [r"[\x80-\uFFFF]+", "", "aé😀", "é😀"],
            ["^.$", "", "😀", "😀"],
            [r"\ud83d", "", "😀", "none"],
        ],
    );
}

#[test]
fn pcre() {
    check(
        Pcre,
        &[
            [r"\w+", "", "aé", "a"],
            [r"(*UCP)\w+", "", "aé", "aé"],
            [r"\h\R\Q.*\E+", "", "\u{A0}\r\n.**", "\u{A0}\r\n.**"],
            [r"\R\n", "", "\r\n", "none"],
            [r"(?|(a)|(b))\1(c)", "", "bbc", "bbc,b,c"],
            [r"\n^", "m", "a\n", "none"],
            ["a(?i)b|c", "", "C", "C"],
            ["a{,2}", "", "aa{,2}", "a{,2}"],
            ["(?:(^)|a)+$", "", "a", "a,-"],
            // Two shortcuts of PCRE2 10.42 lose these matches.
            ["(?=c)(?>.{0}?)c", "", "c", "c"],
            ["a*(?>|c)a", "", "a", "a"],
        ],
    );
}

#[test]
fn posix() {
    check(
        PosixExtended,
        &[
            ["dhcpd[[[:digit:]]+]:", "", "dhcpd[123]:", "dhcpd[123]:"],
            ["a|ab", "", "ab", "ab"],
            [r"[\d]+", "", r"1\d", r"\d"],
            [r"\<(a|b)\1\>", "", "aab bb", "bb,b"],
            ["a+?", "", "aa", "aa"],
        ],
    );
    check(
        PosixBasic,
        &[[r"\(a\|b\)\{2\}+\1", "", "ab+b", "ab+b,b"], ["*a^$b|", "", "*a^$b|", "*a^$b|"]],
    );
}

#[test]
fn sets_and_lexers_take_a_dialect_and_flags() {
    let mut builder = RegexSetBuilder::new([r"\d+(?!px)", "[a-z]+", "[^]"]);
    builder.flags("i").dialect(JavaScript);
    assert_eq!(builder.build().unwrap().matches("A٣").iter().collect::<Vec<_>>(), [1, 2]);
    assert_eq!(builder.build_lexer().unwrap().tokens("12Ab٣").count(), 3);
}

#[test]
fn without_unicode_a_pattern_is_about_bytes() {
    let find = |dialect, pattern, text: &[u8]| {
        let regex = bytes::RegexBuilder::new(pattern).dialect(dialect).unicode(false).build();
        regex.unwrap().find(text).map(|found| found.range())
    };
    assert_eq!(find(Python, r"(?i)\xE9é[^a]\w", b"\xC9\xE9\xE9\xFFA"), Some(1..5));
    assert_eq!(find(Python, r"(?s)(.)\1", b"a\xFF\xFF"), Some(1..3));
    assert_eq!(find(Pcre, "é+", b"\xC3\xA9\xA9"), Some(0..3));
    assert_eq!(find(PosixBasic, "[^[:alpha:]]", "aé".as_bytes()), Some(1..2));
    assert!(RegexBuilder::new(".").dialect(Python).unicode(false).build().is_err());
}

#[test]
fn groups_keep_their_names() {
    let regex = build(JavaScript, r"(?<$é>a)(b)(?<\u0063>c)", "").unwrap();
    assert_eq!(regex.capture_names().collect::<Vec<_>>(), [None, Some("$é"), None, Some("c")]);
}
