//! No pattern of any dialect makes the parser panic, an error points into its pattern, and what is
//! read is matched as the backtracker matches it.

#![no_main]

#[path = "../../tests/common/backtrack.rs"]
mod backtrack;
#[allow(dead_code)]
#[path = "../../tests/dialects/generate.rs"]
mod generate;
#[path = "../../tests/dialects/texts.rs"]
mod texts;

use backtrack::{Backtracker, Goal};
use fastrand::Rng;
use libfuzzer_sys::fuzz_target;
use nerode::Dialect::{JavaScript, Pcre, PosixBasic, PosixExtended, Python, Rust};
use nerode::internals::{Syntax, SyntaxOptions};
use nerode::{Error, RegexBuilder};

/// Small enough for the backtracker, which writes out every turn of a counted repeat.
const SIZE_LIMIT: usize = 50_000;

// The input is four bytes of seed, the pattern, and after the byte `0xFF` any text.
fuzz_target!(|data: &[u8]| {
    let Some((&seed, rest)) = data.split_first_chunk() else { return };
    let mut rng = Rng::with_seed(u32::from_le_bytes(seed).into());
    let mut parts = rest.splitn(2, |&byte| byte == 0xFF).map(String::from_utf8_lossy);
    let (written, text) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
    let dialect = [Rust, Python, JavaScript, Pcre, PosixBasic, PosixExtended][rng.usize(..6)];
    let (flags, size) = (generate::flags(&mut rng, dialect), rng.usize(1..16));
    let pattern = match rng.u8(..4) {
        0 => generate::Forms::of(dialect).pattern(&mut rng, size),
        1 => generate::jumble(&mut rng) + &written,
        _ => written.into_owned(),
    };

    let mut options = SyntaxOptions { dialect, look_around: true, ..SyntaxOptions::default() };
    options.set_flags(flags).unwrap();
    _ = Syntax::parse(
        &[&pattern],
        &SyntaxOptions { unicode: false, utf8: false, slashes: true, ..options },
    );
    let mut builder = RegexBuilder::new(&pattern);
    let regex = match builder
        .dialect(dialect)
        .flags(flags)
        .look_around(true)
        .size_limit(SIZE_LIMIT)
        .build()
    {
        Ok(regex) => regex,
        Err(Error::Pattern(error)) => {
            return assert!(pattern.get(error.span()).is_some(), "{error:?}");
        }
        Err(_) => return,
    };
    // A repeat of nothing adds no state, whatever its count.
    if nerode::regex!("[0-9]{3}").is_match(&pattern) {
        return;
    }
    let syntax = Syntax::parse(&[&pattern], &options).unwrap();
    let mut texts = texts::near(&mut rng, &syntax, &pattern, 4);
    texts.push(text.chars().take(40).collect());
    let (twin, goal) =
        (Backtracker::new(syntax), if options.longest() { Goal::Longest } else { Goal::First });
    for text in texts.iter().filter(|text| text.len() < 100) {
        let found = regex.captures(text).map(|all| all.iter().map(|g| Some(g?.range())).collect());
        assert_eq!(
            found,
            twin.find(text.as_bytes(), 0, goal),
            "{dialect} /{pattern}/{flags} on {text:?}"
        );
    }
});
