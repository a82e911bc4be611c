//! The API's own behaviour. Each program here is compiled against both crates and must print the
//! same, which shows that the signatures agree too.

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::iter::FusedIterator;
use std::panic::{RefUnwindSafe, UnwindSafe, catch_unwind};

use crate::generate::pick;
use crate::rounds;

/// Defines a test that runs `$body` with each crate's items in scope, for `str` and for `bytes`.
/// There `t` turns a `&str` into the API's text, and `show!` records values to compare.
macro_rules! same {
    ($name:ident, |$t:ident, $show:ident| $body:block) => {
        #[test]
        fn $name() {
            let pairs = [
                (same!(regex, <str as AsRef<str>>::as_ref, $t, $show, $body),
                 same!(nerode, <str as AsRef<str>>::as_ref, $t, $show, $body)),
                (same!(regex::bytes, str::as_bytes, $t, $show, $body),
                 same!(nerode::bytes, str::as_bytes, $t, $show, $body)),
            ];
            for (expected, found) in pairs {
                assert!(!expected.is_empty() && expected.len() == found.len());
                expected.iter().zip(&found).for_each(|(expected, found)| assert_eq!(found, expected));
            }
        }
    };
    ($($module:ident)::+, $convert:expr, $t:ident, $show:ident, $body:block) => {{
        #[allow(unused_imports)]
        use $($module)::+::*;
        let mut shown = Vec::new();
        #[allow(unused_variables)]
        let $t = $convert;
        let mut $show = |value: &dyn Debug| shown.push(format!("{value:?}\n{value:#?}"));
        $body
        shown
    }};
}

const PATTERNS: [&str; 8] =
    ["", "a*", r"\b", "z", " ", r"(?<w>\w)(?<é.x>é)?", "(a)|(b)", "(.)(.)(.)(.)(.)(.)(.)(.)(.)?"];
const TEXTS: [&str; 5] = ["", " ", "a", "baaé b ", "it's \"é\"\t\0\x07\x1b\x7f\u{301}💩\n"];

fn panics<T>(work: impl FnOnce() -> T + UnwindSafe) -> bool {
    catch_unwind(work).is_err()
}

same!(patterns_and_matches, |t, show| {
    for pattern in PATTERNS {
        let re: Regex = pattern.parse().unwrap();
        show(&(&re, format!("{re:>30}"), re.clone().as_str(), re.captures_len()));
        show(&(Regex::try_from(pattern), Regex::try_from(pattern.to_owned())));
        show(&(re.capture_names().len(), re.capture_names().collect::<Vec<_>>()));
        for text in TEXTS.map(t) {
            show(&(re.is_match(text), re.shortest_match(text).is_some(), re.find(text)));
            for found in re.find_iter(text) {
                show(&(found.start(), found.end(), found.len(), found.is_empty(), found.range()));
                show(&(Some(found) == re.find(text), std::ops::Range::from(found)));
            }
        }
    }
});

same!(groups, |t, show| {
    for re in PATTERNS.map(|pattern| Regex::new(pattern).unwrap()) {
        let mut locations = re.locations();
        show(&(locations.len(), locations.get(0)));
        for text in TEXTS.map(t).into_iter().rev() {
            show(&(re.captures(text), re.captures_iter(text).count()));
            show(&re.captures_read(&mut locations, text));
            show(
                &[0, 1, 2, 9, 10, usize::MAX].map(|i| (locations.get(i), locations.clone().pos(i))),
            );
            for caps in re.captures_iter(text) {
                show(&(&caps, caps.len(), caps.get_match(), &caps[0], caps.iter().len()));
                show(&[1, 2, 9, 10, usize::MAX / 2 + 1, usize::MAX].map(|i| caps.get(i)));
                show(&["w", "é.x", "", "1"].map(|name| caps.name(name)));
            }
        }
    }
});

same!(groups_outlive_their_regex, |t, show| {
    let caps = Regex::new("(?<x>a)|(b)").unwrap().captures(t("a")).unwrap();
    show(&(&caps["x"], caps.extract::<1>()));
    show(&[panics(|| caps[2].len()), panics(|| caps[3].len()), panics(|| caps["y"].len())]);
    show(&[panics(|| caps.extract::<0>()), panics(|| caps.extract::<2>())]);
    show(&panics(|| regex!("(a)?").captures(t("a")).unwrap().extract::<1>()));
});

same!(starts_past_the_end, |t, show| {
    let (re, set, text) = (regex!("(a*)"), RegexSet::new(["", "a"]).unwrap(), t("aa"));
    let mut locations = re.capture_locations();
    for at in [2, 3] {
        show(&(re.is_match_at(text, at), re.shortest_match_at(text, at), re.find_at(text, at)));
        show(&(re.captures_at(text, at), re.captures_read_at(&mut locations, text, at)));
        show(&(
            locations.get(0),
            set.is_match_at(text, at),
            set.matches_at(text, at).matched_any(),
        ));
    }
    for at in [4, usize::MAX] {
        show(&[panics(|| re.find_at(text, at)), panics(|| re.is_match_at(text, at))]);
        show(&[panics(|| re.captures_at(text, at)), panics(|| set.matches_at(text, at))]);
    }
});

same!(splitting, |t, show| {
    for re in PATTERNS.map(|pattern| Regex::new(pattern).unwrap()) {
        for text in TEXTS.map(t) {
            show(&re.split(text).collect::<Vec<_>>());
            for limit in [0, 1, 2, 3, 4, usize::MAX] {
                let parts = re.splitn(text, limit);
                show(&(parts.size_hint(), parts.collect::<Vec<_>>()));
            }
        }
    }
});

same!(templates, |t, show| {
    let parts = ["$", "$", "$", "{", "}", "0", "1", "2", "w", "_", "é", ".x", "+", " ", "${é.x}"];
    let res = PATTERNS.map(|pattern| Regex::new(pattern).unwrap());
    for mut rng in rounds(20, 3000) {
        let mut template: String = (0..rng.u8(..14)).map(|_| pick(&mut rng, &parts)).collect();
        if rng.u8(..50) == 0 {
            template += "$99999999999999999999999";
        }
        let (re, text) = (&res[rng.usize(..res.len())], t(pick(&mut rng, &TEXTS)));
        let template = t(&template);
        let replaced = re.replacen(text, rng.usize(..3), template);
        show(&(&template, matches!(replaced, Cow::Borrowed(_)), replaced));
        let mut expanded = t(">").to_owned();
        re.captures(text).inspect(|caps| caps.expand(template, &mut expanded));
        show(&expanded);
    }
});

same!(replacers, |t, show| {
    let (re, text) = (regex!("(a)(b)?"), t("ab a c"));
    for template in ["<$2$1>", "plain"].map(t) {
        let (owned, cow) = (template.to_owned(), Cow::Borrowed(template));
        show(&[re.replace(text, template), re.replace_all(text, NoExpand(template))]);
        show(&[re.replace_all(text, &owned), re.replace_all(text, &cow)]);
        show(&[re.replace_all(text, owned.clone()), re.replace_all(text, cow.clone())]);
        let (mut template, mut out) = (template, owned);
        show(&re.replace_all(text, Replacer::by_ref(&mut template)));
        show(&(template.no_expansion().is_some(), NoExpand(template).clone()));
        template.replace_append(&re.captures(text).unwrap(), &mut out);
        show(&out);
    }
    let mut calls = 0;
    let mut count = |caps: &Captures<'_>| {
        calls += 1;
        caps[1].repeat(calls)
    };
    show(&[re.replace_all(text, count.by_ref()), re.replacen(text, 1, count)]);
});

same!(sets, |t, show| {
    for len in [0, 1, 3, 63, 64, 65, 256, 300] {
        let set = RegexSet::new((0..len).map(|n| format!("<{}>|all", n % 70))).unwrap();
        show(&(&set, set.len(), set.is_empty(), set.clone().patterns().last()));
        for text in ["", "all", "<0>", "<2><63><64>"].map(t) {
            let matches = set.matches(text);
            show(&(
                set.is_match(text),
                matches.len(),
                matches.matched_any(),
                matches.matched_all(),
            ));
            show(&[0, 2, 63, 64, 299, 5000].map(|index| matches.matched(index)));
            show(&(
                (&matches).into_iter().collect::<Vec<_>>(),
                matches.iter().rev().collect::<Vec<_>>(),
            ));
            let mut ends = matches.clone().into_iter();
            show(&[ends.next_back(), ends.next(), ends.next_back(), ends.next(), ends.next()]);
            let mut flags = vec![false; len];
            show(&(set.read_matches_at(&mut flags, text, 0), flags));
        }
    }
    show(&(RegexSet::default(), RegexSet::empty().matches(t("")).matched_all()));
});

same!(builder_options, |t, show| {
    let patterns = ["^b.", "B$", r"a+ \w", r"\101", "((a))", r"\w+?"];
    for mut rng in rounds(21, 150) {
        macro_rules! built {
            ($builder:expr) => {
                ($builder.case_insensitive(rng.bool()).multi_line(rng.bool()).crlf(rng.bool()))
                    .dot_matches_new_line(rng.bool())
                    .line_terminator(pick(&mut rng, b"\n\0"))
                    .swap_greed(rng.bool())
                    .ignore_whitespace(rng.bool())
                    .unicode(rng.u8(..4) > 0)
                    .octal(rng.u8(..4) > 0)
                    .nest_limit(pick(&mut rng, &[1, 9, 9, 9]))
                    .dfa_size_limit(pick(&mut rng, &[0, usize::MAX]))
                    .size_limit(usize::MAX)
                    .clone()
                    .build()
                    .map_err(|error| error.to_string())
            };
        }
        let text = t("éaa A\0b\nb\r\naaé");
        let re = built!(RegexBuilder::new(pick(&mut rng, &patterns)));
        show(&re.map(|re| re.find_iter(text).collect::<Vec<_>>()));
        // Of several mistakes, the two crates may report different ones.
        let set = built!(RegexSetBuilder::new(patterns)).ok();
        show(&set.map(|set| set.matches(text).into_iter().collect::<Vec<_>>()));
    }
});

same!(errors, |t, show| {
    for pattern in
        ["(", "a\n[z-a]", r"\p{Nothing}", "(?<a>)(?<a>)", r"(?-u:\xFF)", "a{1000}{1000}{9}"]
    {
        let error = Regex::new(pattern).err();
        show(&(&error, error.as_ref().map(|error| error.to_string()), error == error.clone()));
        show(&RegexSet::new(["fine", pattern]).err());
    }
});

same!(traits, |t, show| {
    fn shared<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug>() {}
    fn cloned<T: Clone>() {}
    fn iterator<T: FusedIterator + Send + Sync + Unpin + Debug>() {}
    fn exact<T: ExactSizeIterator + Clone>() {}
    fn shorten<'short, 'long: 'short>(caps: Captures<'long>) -> Captures<'short> {
        caps
    }
    fn shorten_both<'short, 'long: 'short>(all: Matches<'long, 'long>) -> Matches<'short, 'short> {
        all
    }

    shared::<(Regex, RegexSet, RegexBuilder, RegexSetBuilder, SetMatches, CaptureLocations)>();
    shared::<(Match<'_>, Captures<'_>, NoExpand<'_>, Locations)>();
    shared::<(Matches<'_, '_>, CaptureMatches<'_, '_>, Split<'_, '_>, SplitN<'_, '_>)>();
    cloned::<(RegexBuilder, RegexSetBuilder, SetMatchesIter<'_>)>();
    iterator::<Matches<'_, '_>>();
    iterator::<CaptureMatches<'_, '_>>();
    iterator::<Split<'_, '_>>();
    iterator::<SplitN<'_, '_>>();
    iterator::<SetMatchesIter<'_>>();
    iterator::<SetMatchesIntoIter>();
    exact::<CaptureNames<'_>>();
    exact::<SubCaptureMatches<'_, '_>>();

    // An iterator may be dropped after its haystack, as the temporary in a block's tail once was.
    let (re, mut outlives_the_text) = (regex!("a"), Vec::new());
    let text = t("aa").to_owned();
    outlives_the_text.push(re.find_iter(&text));
    show(&(shorten(re.captures(&text).unwrap()), shorten_both(re.find_iter(&text)).count()));
});

#[test]
fn what_only_one_api_has() {
    fn error<E: std::error::Error + Display + Send + Sync + 'static>() {}
    error::<nerode::Error>();

    let special: String = ('\0'..='\u{ff}').collect();
    assert_eq!(nerode::escape(&special), regex::escape(&special));
    assert_eq!(<&str>::from(nerode::regex!("b+").find("abbc").unwrap()), "bb");

    let bytes: Vec<u8> = (0..=255).chain(*b"\xE6\x97 \xF0\x9F\x92\xA9").collect();
    let (ours, theirs) = (nerode::bytes::regex!("(?s-u)(.+)"), regex::bytes::regex!("(?s-u)(.+)"));
    assert_eq!(format!("{:?}", ours.find(&bytes)), format!("{:?}", theirs.find(&bytes)));
    assert_eq!(ours.replace(b"a", b"${\xFF}$1\xFF"), theirs.replace(b"a", b"${\xFF}$1\xFF"));
    assert_eq!(ours.replace(b"a", *b"$1$1"), theirs.replace(b"a", *b"$1$1"));
}
