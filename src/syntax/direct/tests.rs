//! The shortcut must give just what the long way gives, or nothing.

use fastrand::Rng;

use crate::syntax::{Groups, Options, Sets, standard};

/// Says whether the shortcut took `pattern`.
fn check(pattern: &str, options: &Options) -> bool {
    let members = |sets: &Sets| {
        Vec::from_iter(sets.ids().map(|set| (sets.unit(set), sets.ranges(set).to_vec())))
    };
    let (mut sets, mut groups) = (Sets::default(), Groups::default());
    let Some(expr) = super::read(pattern, options, &mut sets, &mut groups) else {
        assert_eq!((sets.ids().len(), groups), (0, Groups::default()), "{pattern}");
        return false;
    };
    let (mut long_sets, mut long_groups) = (Sets::default(), Groups::default());
    let long = standard::read_by_trees(pattern, options, &mut long_sets, &mut long_groups);
    assert_eq!((Ok(expr), groups), (long, long_groups), "{pattern} {options:?}");
    assert_eq!(members(&sets), members(&long_sets), "{pattern} {options:?}");
    true
}

fn options(random: &mut Rng) -> Options {
    let mut seldom = || random.u8(..8) == 0;
    Options {
        case_insensitive: seldom(),
        multi_line: seldom(),
        dot_matches_new_line: seldom(),
        swap_greed: seldom(),
        octal: seldom(),
        utf8: !seldom(),
        crlf: seldom() && seldom(),
        ignore_whitespace: seldom() && seldom(),
        unicode: !(seldom() && seldom()),
        line_terminator: [b'\n', b'\n', b'\n', 0, b'a', 0x7F, 0xFF][random.usize(..7)],
        nest_limit: if random.u8(..4) == 0 { random.u32(..16) } else { 250 },
        ..Options::default()
    }
}

fn pick<'a>(random: &mut Rng, list: &'a str) -> &'a str {
    let pieces: Vec<&str> = list.split_whitespace().collect();
    pieces[random.usize(..pieces.len())]
}

/// Checks `count` patterns, of which the shortcut must take at least one in `share`.
fn check_many(count: usize, share: usize, pattern: impl Fn(&mut Rng) -> String) {
    let random = &mut Rng::with_seed(1);
    let taken = (0..count).filter(|_| check(&pattern(random), &options(random))).count();
    assert!(taken * share > count, "only {taken} of {count} were taken");
}

#[test]
fn any_run_of_tokens() {
    let tokens = r"a a b k é K 1 , - : < > # & | | ( ( ) ) ) (?: (? (?i) (?-i: (?ms) (?U) (?i-s: (?ii)
        (?i-) (?-u) (?<n> (?P<n> (?<m1> (?<1> (?= [ ] [^ { } {1} {2} {0} {1,} {0,1} {2,1} {,2}
        {4294967296} {+1} ? * + . ^ $ \ \b \B \A \z \< \d \S \. \- \n \1 \e \x \x4A \x{ \x{e9} i P";
    check_many(60_000, 20, |random| (0..random.usize(..7)).map(|_| pick(random, tokens)).collect());
}

#[test]
fn any_class() {
    let members = r"a c j l s K Z _ + é ſ ǅ \x{212A} - - - - ^ & ~ [ ] \] \- \d \D \s \S \b \t \x00 \x7F
        \x80 \x{D7FE} \x{D7FF} \x{D800} \x{E000} \x{E001} [:alpha:]";
    check_many(15_000, 10, |random| {
        let inside: String = (0..random.usize(..6)).map(|_| pick(random, members)).collect();
        format!("{}{inside}]", pick(random, "[ [ [^"))
    });
}

#[test]
fn any_nest_of_choices() {
    fn choice(random: &mut Rng, depth: usize) -> String {
        let item = |random: &mut Rng| match random.u8(..10) {
            0..2 if depth > 0 => {
                let opening = pick(random, "(?: (?: (?: ( (?i:");
                format!("{opening}{}){}", choice(random, depth - 1), pick(random, "a {1} {1} *"))
            }
            _ => pick(random, r"a a a b é [ab] [ab] [ab] [a] [bc] ^ a? (?:)").to_owned(),
        };
        let shared: String = (0..random.usize(..3)).map(|_| item(random)).collect();
        let mut branches = vec![shared; random.usize(1..4)];
        for branch in &mut branches {
            branch.extend((0..random.usize(..3)).map(|_| item(random)));
        }
        branches.join("|")
    }
    check_many(15_000, 3, |random| choice(random, 2));
}

#[test]
fn every_letter_and_named_class_folds_alike() {
    let options = Options { case_insensitive: true, ..Options::default() };
    for code in 0..0x600 {
        assert!(check(&format!(r"\x{{{code:X}}}[\x{{{code:X}}}-\x{{{:X}}}]", code + 3), &options));
    }
    for letter in "dDsSwW".chars() {
        assert!(check(&format!(r"\{letter}[\{letter}][^\{letter}k]"), &options));
    }
}

#[test]
fn the_deepest_pattern_that_is_taken_is_within_the_limit() {
    for nest_limit in [5, 8, 9, 250, u32::MAX] {
        let options = Options { nest_limit, ..Options::default() };
        let nested = |depth| format!("{}a|b[cd]*{}", "a|b(".repeat(depth), ")*".repeat(depth));
        let deepest = (nest_limit.min(1_000) as usize - 5) / 4;
        assert!(check(&nested(deepest), &options) && !check(&nested(deepest + 1), &options));
    }
}

#[test]
fn real_patterns() {
    let Some(folder) = std::env::var_os("NERODE_SHARED") else {
        return eprintln!("skipped: NERODE_SHARED is not set");
    };
    let path = std::path::Path::new(&folder).join("cases/real-patterns.jsonl");
    let (mut all, mut taken) = (0, 0);
    for line in std::fs::read_to_string(path).unwrap().lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        taken += usize::from(check(case["pattern"].as_str().unwrap(), &Options::default()));
        all += 1;
    }
    assert!(10 * taken > 9 * all, "only {taken} of {all} were taken");
}
