//! Relations, witnesses and printed patterns agree with the `regex` crate on all short strings.

#![no_main]

#[path = "../../tests/language/oracle.rs"]
mod oracle;

use libfuzzer_sys::fuzz_target;
use nerode::language::{Budget, Options, Relation, Scope};
use nerode_fuzz::Input;
use oracle::{CHARS, Pair};

/// About a millisecond for each question.
const BUDGET: Budget = Budget::new(300_000, 4 << 20);

fuzz_target!(|data: &[u8]| {
    let Some(Input { mut rng, pattern, text, .. }) = Input::read(data) else { return };
    // The text is the second pattern, so that mutation can make the two alike.
    let [left, right] = match rng.u8(..4) {
        0 => oracle::pair(&mut rng),
        1 => [format!("(?:{})|{pattern}", String::from_utf8_lossy(text)), pattern],
        _ => [pattern, String::from_utf8_lossy(text).into_owned()],
    };
    let boolean = Options::new().boolean(true).budget(BUDGET).build(&left);

    let own = left.chars().chain(right.chars()).filter(|c| c.is_alphanumeric());
    let candidates: Vec<char> = own.chain(CHARS.chars()).collect();
    let chars: String = (0..4).map(|_| oracle::pick(&mut rng, &candidates)).collect();
    let strings = oracle::strings(&chars, 3);
    let Some(pair) = Pair::new([&left, &right], &strings, BUDGET) else { return };
    pair.check_spans();
    pair.check_languages(Scope::Search);
    let relation = pair.check_languages(Scope::Whole).relation();

    let build = |pattern: &str| Options::new().budget(BUDGET).build(pattern).ok();
    let Some(language) = build(&left) else { return };
    if let (Some(other), Some(relation)) = (build(&right), relation) {
        assert_eq!(language == other, relation == Relation::Equal, "{left:?} {right:?}");
    }
    if let Some(boolean) = boolean.ok().filter(|_| !left.contains(['&', '~'])) {
        assert!(boolean == language, "{left:?} means something else as a boolean pattern");
    }
    if let Ok(printed) = language.to_pattern(BUDGET) {
        assert!(regex_syntax::parse(&printed).is_ok(), "{left:?} gave {printed:?}");
        assert!(build(&printed).is_none_or(|back| back == language), "{left:?} gave {printed:?}");
    }
});
