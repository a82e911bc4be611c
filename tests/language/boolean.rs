//! Boolean patterns, against their definition worked out on every span of a text.

use std::collections::BTreeSet;

use fastrand::Rng;
use nerode::language::{Options, Relation};
use nerode::{Error, Regex, RegexBuilder, RegexSetBuilder};

use crate::oracle::{self, ASSERTIONS, CHARS, pick};
use crate::support::rounds;

enum Tree {
    /// A character, a class or an assertion.
    Leaf(regex::Regex),
    Not(Box<Tree>),
    Star(Box<Tree>),
    Binary(&'static str, Box<[Tree; 2]>),
}

impl Tree {
    fn random(rng: &mut Rng, size: usize) -> Tree {
        if size <= 1 {
            let atoms = if rng.u8(..4) == 0 { ASSERTIONS } else { &["a", "b", ".", r"\w", "[^a]"] };
            return Tree::Leaf(regex::Regex::new(pick(rng, atoms)).unwrap());
        }
        let left = rng.usize(1..size);
        match pick(rng, &["~", "~", "*", "", "", "&", "|"]) {
            "~" => Tree::Not(Box::new(Tree::random(rng, size - 1))),
            "*" => Tree::Star(Box::new(Tree::random(rng, size - 1))),
            sign => Tree::Binary(sign, Box::new([left, size - left].map(|n| Tree::random(rng, n)))),
        }
    }

    /// Its text, with parentheses only where it binds less tightly than `least`.
    fn text(&self, least: usize) -> String {
        let (binding, text) = match self {
            Tree::Leaf(leaf) => (4, leaf.to_string()),
            Tree::Not(inner) => (4, format!("~{}", inner.text(4))),
            Tree::Star(inner) => (3, format!("{}*", inner.text(4))),
            Tree::Binary(sign, parts) => {
                let binding = ["|", "&", ""].iter().position(|other| other == sign).unwrap();
                (binding, parts.each_ref().map(|part| part.text(binding)).join(sign))
            }
        };
        if binding < least { format!("({text})") } else { text }
    }

    /// The ends of its matches that start at `at`.
    fn ends(&self, text: &str, at: usize) -> BTreeSet<usize> {
        match self {
            Tree::Leaf(leaf) => {
                leaf.find_at(text, at).filter(|m| m.start() == at).iter().map(|m| m.end()).collect()
            }
            Tree::Not(inner) => {
                &places(text).filter(|&end| end >= at).collect() - &inner.ends(text, at)
            }
            Tree::Star(inner) => {
                let further = inner.ends(text, at).into_iter().filter(|&end| end > at);
                further.flat_map(|end| self.ends(text, end)).chain([at]).collect()
            }
            Tree::Binary("|", parts) => &parts[0].ends(text, at) | &parts[1].ends(text, at),
            Tree::Binary("&", parts) => &parts[0].ends(text, at) & &parts[1].ends(text, at),
            Tree::Binary(_, parts) => parts[0]
                .ends(text, at)
                .into_iter()
                .flat_map(|end| parts[1].ends(text, end))
                .collect(),
        }
    }
}

fn places(text: &str) -> impl Iterator<Item = usize> {
    (0..=text.len()).filter(|&at| text.is_char_boundary(at))
}

fn boolean(pattern: &str) -> Result<Regex, Error> {
    RegexBuilder::new(pattern).boolean(true).build()
}

#[test]
fn searches_and_languages_follow_the_definition() {
    let strings = oracle::strings(CHARS, 5);
    for mut rng in rounds(5, 600) {
        let size = rng.usize(2..9);
        let tree = Tree::random(&mut rng, size);
        let pattern = tree.text(0);
        let regex = boolean(&pattern).unwrap();
        let set = RegexSetBuilder::new([&pattern]).boolean(true).build().unwrap();
        let language = Options::new().boolean(true).build(&pattern).unwrap();
        for _ in 0..30 {
            let limit = pick(&mut rng, &[43, 259, strings.len()]);
            let text = &strings[rng.usize(..limit)];
            let longest = |start| Some(start..*tree.ends(text, start).last()?);
            for at in places(text) {
                let expected = places(text).filter(|&start| start >= at).find_map(longest);
                let found = regex.find_at(text, at).map(|m| m.range());
                assert_eq!(found, expected, "{pattern} in {text:?} from {at}");
            }
            assert_eq!(set.is_match(text), regex.is_match(text), "{pattern} in {text:?}");
            let is_whole = tree.ends(text, 0).contains(&text.len());
            assert_eq!(language.contains(text), is_whole, "{pattern} on {text:?}");
        }
    }
}

#[test]
fn the_standard_syntax_means_the_same() {
    let generated = rounds(6, 200).map(|mut rng| oracle::pattern(&mut rng, 6));
    let real = crate::support::shared_cases("real-patterns.jsonl").into_iter().step_by(7);
    let real = real.map(|case| case["pattern"].as_str().unwrap().to_owned());
    let tricky = [
        r"[&~]\&\~",
        "[]&][^]~]",
        "[a-z&&[^b]][[:alpha:]~~a]",
        "(?x) a b # c & d\n [ e ] \\  +",
        r"\x41\u{42}\pL\p{Greek}\b{start}x{ 2 , 3 }",
        "a(?i)b|c(?-i:d)e",
        "(?x)a {2} ?b * ?",
        r"(?x)\p {L}\x 4 1( ?: a)",
        r"\b{2}a",
    ];
    let lacks_operators = |pattern: &String| !pattern.contains(['&', '~']);
    for pattern in generated.chain(real.filter(lacks_operators)).chain(tricky.map(String::from)) {
        use nerode::internals::language::Pattern;
        let Ok(standard) = Pattern::standard(&pattern) else { continue };
        let boolean = Pattern::boolean(&pattern, None, Default::default());
        let boolean = boolean.unwrap_or_else(|error| panic!("{error}"));
        let evidence = standard.compare(&boolean, Default::default(), None, Default::default());
        assert_eq!(evidence.relation(), Some(Relation::Equal), "{pattern}");
    }
}

#[test]
fn the_complement_is_among_all_strings_or_those_of_the_alphabet() {
    let options = Options::new().boolean(true);
    assert!(options.build("~a").unwrap().contains("\n"));
    assert_eq!(
        options.alphabet("ab").compare("~(a*)", "a*b[ab]*").unwrap().relation,
        Relation::Equal
    );
}

#[test]
fn groups_outside_the_operators_capture() {
    let regex = boolean(r"(?<key>\w+&~(id))=((\d)+&..)(x|xy)?").unwrap();
    let captures = regex.captures("key=123xy ab=12xy").unwrap();
    assert_eq!((regex.captures_len(), regex.static_captures_len()), (4, None));
    assert_eq!((&captures["key"], &captures[2], captures.get(3)), ("key", "12", None));
    assert_eq!(&regex.captures("ab=12xy").unwrap()[3], "xy");
}

#[test]
fn what_has_no_meaning_is_refused() {
    for (pattern, cause) in [
        ("(?<name>a)&a", "cannot capture"),
        ("~(?<name>a)", "cannot capture"),
        ("a&", "on each side"),
        ("a&&b", "on each side"),
        ("a~", "after it"),
        ("~*", "after it"),
        ("a&*", "nothing here to repeat"),
        ("~(a", "unclosed group"),
        ("a&(?=a).", "cannot have look-around"),
        ("~((?<!a)b)", "cannot have look-around"),
    ] {
        let message = boolean(pattern).unwrap_err().to_string();
        assert!(message.contains(cause), "{pattern}: {message}");
    }
    let huge = RegexBuilder::new("~([ab]*a[ab]{40})").boolean(true).size_limit(100_000).build();
    assert!(matches!(huge, Err(Error::CompiledTooBig(_))));
    assert!(nerode::bytes::RegexBuilder::new(r"~(?-u:\xFF)").boolean(true).build().is_err());
}

#[test]
fn the_deepest_pattern_fits_the_stack() {
    let nested = |depth| "~(a".repeat(depth) + &")".repeat(depth);
    assert!(boolean(&nested(120)).unwrap().is_match("b"));
    assert!(boolean(&nested(5_000)).is_err());
    assert!(boolean(&("~".repeat(100_001) + "a")).unwrap().is_match("b"));
}
