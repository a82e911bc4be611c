//! Patterns from real projects: how many are decided and translated, and what the engines say.
//!
//! Each test takes one pattern in [`STRIDE`]. With `NERODE_EFFORT` at that number it takes them all.

use std::collections::BTreeMap;

use nerode::Dialect::{self, JavaScript, Pcre, PosixBasic, PosixExtended, Python, Rust};
use nerode::internals::{Syntax, SyntaxOptions};
use nerode::language::{Options, Scope};
use nerode::translate::{Fidelity, Translation, Translator};

use crate::backtrack::{Backtracker, Goal};
use crate::engines::{Answer, Engine};
use crate::support::{rounds, shared_cases};
use crate::texts;
use crate::translations::shared;

const STRIDE: usize = 64;

struct Case {
    dialect: Dialect,
    pattern: String,
    flags: String,
    syntax: Syntax,
}

/// A sample of the patterns that are read.
fn sample() -> Vec<Case> {
    let effort = rounds(0, 1).count();
    let of = |(dialect, name)| {
        let all = shared_cases(&format!("dialects/{name}.jsonl")).into_iter().enumerate();
        all.filter(move |(index, _)| index % STRIDE < effort).filter_map(move |(_, case)| {
            let [pattern, flags] =
                ["pattern", "flags"].map(|key| case[key].as_str().unwrap().to_owned());
            let mut options = SyntaxOptions { dialect, ..Default::default() };
            options.set_flags(&flags).ok()?;
            let syntax = Syntax::parse(&[&pattern], &options).ok()?;
            Some(Case { dialect, pattern, flags, syntax })
        })
    };
    [(Python, "python"), (JavaScript, "javascript"), (Pcre, "pcre")]
        .into_iter()
        .flat_map(of)
        .collect()
}

#[test]
fn languages_with_look_around_are_decided() {
    let has_look_around =
        |case: &Case| ["(?=", "(?!", "(?<=", "(?<!"].iter().any(|f| case.pattern.contains(f));
    let (mut asked, mut undecided) = (0, 0);
    for case in sample().into_iter().filter(has_look_around) {
        let twin = Backtracker::new(case.syntax);
        for scope in [Scope::Whole, Scope::Search] {
            asked += 1;
            let options = Options::new().dialect(case.dialect).flags(&case.flags).scope(scope);
            let Ok(found) = options.compare(&case.pattern, &case.pattern) else {
                println!("undecided as {scope:?}: {}", case.pattern);
                undecided += 1;
                continue;
            };
            assert_eq!((found.only_left, found.only_right), (None, None));
            let has = |text: String| match scope {
                Scope::Whole => twin.match_at(0, text.as_bytes(), 0, Goal::Whole),
                _ => twin.find(text.as_bytes(), 0, Goal::First),
            };
            assert!(found.both.is_none_or(|text| has(text).is_some()), "{}", case.pattern);
        }
    }
    println!("{undecided} of {asked} questions are undecided");
    assert!(100 * undecided <= 3 * asked);
}

/// Translates the sample, of which `least` in a hundred must translate, and has the source's engine
/// and the target's confirm each translation.
fn check(to: Dialect, least: usize) {
    let mut engines = [Python, JavaScript, Pcre].map(|from| (from, Engine::start(from)));
    let mut target = if to == Rust { None } else { Engine::start(to) };
    let (cases, mut tally, mut faults) = (sample(), BTreeMap::<String, usize>::new(), Vec::new());
    let (mut rng, mut matched) = (rounds(6, 1).next().unwrap(), 0);
    for case in &cases {
        let translated =
            Translator::new(case.dialect, to).flags(&case.flags).translate(&case.pattern);
        let outcome = translated.as_ref().map_or("none".to_owned(), |t| t.fidelity.to_string());
        *tally.entry(outcome).or_default() += 1;
        let translation = match translated {
            Ok(translation) => translation,
            Err(error) => {
                println!(
                    "not to {to}: {} {}",
                    error.to_string().lines().last().unwrap(),
                    case.pattern
                );
                continue;
            }
        };
        let source = engines.iter_mut().find(|engine| engine.0 == case.dialect).unwrap();
        let Some(source) = &mut source.1 else { continue };
        let mut texts = texts::near(&mut rng, &case.syntax, &case.pattern, 12);
        // Without `u`, JavaScript sees two halves of a character past U+FFFF.
        let is_comparable =
            |c: char| c.len_utf16() == 1 && !(is_posix(to) && matches!(c, '\n' | '\0'));
        texts.iter_mut().for_each(|text| text.retain(is_comparable));
        let wanted = source.ask(&case.pattern, &case.flags, &texts).unwrap();
        let found = match ask(target.as_mut(), &translation, &texts) {
            Ok(found) => found,
            Err(reason) => {
                faults.push(format!("{}: {reason}", case.pattern));
                continue;
            }
        };
        for (text, answers) in texts.iter().zip(wanted.into_iter().zip(found)) {
            let (Some(wanted), Some(found)) = answers else { continue };
            matched += usize::from(wanted.is_some());
            // grep shows no groups and no empty match.
            let is_empty =
                wanted.as_ref().is_some_and(|groups| groups[0].as_ref().unwrap().is_empty());
            let fidelity = match translation.fidelity {
                _ if is_posix(to) && is_empty => Fidelity::Search,
                Fidelity::Groups if is_posix(to) => Fidelity::Spans,
                fidelity => fidelity,
            };
            if shared(wanted, fidelity) != shared(found, fidelity) {
                faults.push(format!("{} as {translation} on {text:?}", case.pattern));
            }
        }
    }
    println!("to {to}: {tally:?} of {}; {matched} matches confirmed", cases.len());
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(engines[0].1.is_none() || matched >= cases.len());
    assert!(100 * tally.get("none").unwrap_or(&0) <= (100 - least) * cases.len());
}

/// What `engine`, or else the `regex` crate, finds in `texts`.
fn ask(
    engine: Option<&mut Engine>,
    translation: &Translation,
    texts: &[String],
) -> Result<Vec<Option<Answer>>, String> {
    if let Some(engine) = engine {
        return engine.ask(&translation.pattern, &translation.flags, texts);
    }
    let regex = regex::Regex::new(&translation.pattern).map_err(|error| error.to_string())?;
    let spans = |groups: regex::Captures| groups.iter().map(|group| Some(group?.range())).collect();
    Ok(texts.iter().map(|text| Some(regex.captures(text).map(spans))).collect())
}

fn is_posix(dialect: Dialect) -> bool {
    matches!(dialect, PosixBasic | PosixExtended)
}

#[test]
fn translations_to_python() {
    check(Python, 95);
}

#[test]
fn translations_to_javascript() {
    check(JavaScript, 95);
}

#[test]
fn translations_to_pcre() {
    check(Pcre, 95);
}

#[test]
fn translations_to_the_standard_syntax() {
    check(Rust, 95);
}

#[test]
fn translations_to_posix_extended() {
    check(PosixExtended, 85);
}

#[test]
fn translations_to_posix_basic() {
    check(PosixBasic, 85);
}
