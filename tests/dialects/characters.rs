//! Named classes and case folding, character by character.

use nerode::Dialect::{self, JavaScript, Pcre, PosixExtended, Python};
use nerode::Regex;

use crate::engines::Engine;
use crate::subject::build;

/// Every character that has a case, and a sample of the others, from the version of Unicode that all
/// the engines have.
fn characters(class: &str) -> Vec<String> {
    let wanted = format!(r"[[{class}]&&\p{{age=14.0}}--[\x00\n{CHANGED}]]");
    let is_wanted = Regex::new(&wanted).unwrap();
    ('\0'..'\u{20000}').map(String::from).filter(|c| is_wanted.is_match(c)).collect()
}

/// Characters whose properties have changed since Unicode 14.
const CHANGED: &str = concat!(
    r"\u0363-\u036F\u0C04\u0F82\u0F83\u10FC\u1DD3-\u1DE6",
    r"\uA7D3\uA7D5\uA7F2-\uA7F4\uAB69\x{11080}\x{11081}",
);

fn differences(
    engine: &mut Engine,
    dialect: Dialect,
    pattern: &str,
    flags: &str,
    texts: &[String],
) -> Option<String> {
    let regex = build(dialect, pattern, flags).unwrap();
    let answers = engine.ask(pattern, flags, texts).unwrap();
    let differs = |(text, answer): (&String, Option<Option<_>>)| {
        (answer?.is_some() != regex.is_match(text)).then(|| text.escape_unicode().to_string())
    };
    let wrong: Vec<String> = texts.iter().zip(answers).filter_map(differs).collect();
    let shown = wrong[..wrong.len().min(60)].concat();
    (!wrong.is_empty())
        .then(|| format!("{dialect} /{pattern}/{flags}: {} such as {shown}", wrong.len()))
}

#[test]
fn classes() {
    let texts = characters(r"\p{Any}--[\p{Lo}\p{So}\p{Co}\x{11100}-\x{1FFFF}--[\x00-\u0700]]");
    let posix = "alnum alpha blank cntrl digit graph lower print punct space upper xdigit";
    let posix = || posix.split(' ').map(|name| format!("[[:{name}:]]"));
    let listed = |list: &str| list.split(' ').map(str::to_owned).collect::<Vec<_>>();
    let ucp = listed(r"\w \d \s \p{Xan} \p{Xsp} \p{Xwd} \p{L&}").into_iter().chain(posix());
    let cases = [
        (Python, "", listed(r"\w \d \s (?a)\w (?a)\s (?i)\W (?i)[^\W] (?i)[a-z] .")),
        (JavaScript, "u", listed(r"\w \s . \p{Lu} \p{sc=Greek} \P{White_Space}")),
        (JavaScript, "iu", listed(r"\w \W \p{Lu} \P{Lu} [^\P{Lu}]")),
        (JavaScript, "iv", listed(r"\w \W \p{Lu} [\p{L}--\p{sc=Latin}]")),
        (
            Pcre,
            "i",
            listed(r"\w \s \h \v \R \N \p{Lu} [a-z] [[:upper:]] [[:^lower:]] \p{sc:greek}"),
        ),
        (Pcre, "", ucp.map(|class| format!("(*UCP){class}")).collect()),
        (PosixExtended, "", listed(r"\w \s").into_iter().chain(posix()).collect()),
        (PosixExtended, "i", listed("[[:upper:]] [a-z] [^a-z]")),
    ];
    let mut faults = Vec::new();
    for (dialect, flags, patterns) in cases {
        let Some(mut engine) = Engine::start(dialect) else { return };
        faults.extend(
            patterns.iter().filter_map(|p| differences(&mut engine, dialect, p, flags, &texts)),
        );
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// Each letter against the others that any engine might take for it: alone, in a class, and as the
/// text of a back-reference.
#[test]
fn case_folding() {
    let letters = characters(r"\p{Changes_When_Casemapped}");
    let key = |letter: &String| match letter.as_str() {
        "İ" => "i".to_owned(),
        _ => letter.to_lowercase().to_uppercase().to_lowercase(),
    };
    let mut families = std::collections::BTreeMap::<String, Vec<String>>::new();
    letters.iter().for_each(|letter| families.entry(key(letter)).or_default().push(letter.clone()));
    // Most families are a small letter and its capital, and those are all alike.
    let is_odd =
        |family: &Vec<String>| family.len() != 2 || family[0].to_uppercase().chars().count() > 1;
    let families: Vec<_> = (families.into_values().enumerate())
        .filter(|(index, family)| family.len() > 1 && (is_odd(family) || index % 100 == 0))
        .map(|(_, family)| family)
        .collect();
    let mut faults = Vec::new();
    for (dialect, flags) in
        [(Python, "i"), (JavaScript, "i"), (JavaScript, "iu"), (Pcre, "i"), (PosixExtended, "i")]
    {
        let Some(mut engine) = Engine::start(dialect) else { return };
        for family in families.iter().filter(|family| flags == "iu" || family[0].len() < 4) {
            let is_old_cyrillic =
                |letter: &String| ("\u{1C80}".."\u{1C89}").contains(&letter.as_str());
            if dialect == PosixExtended && family.iter().any(is_old_cyrillic) {
                continue;
            }
            let mut compare = |pattern: String, texts: &[String]| {
                faults.extend(differences(&mut engine, dialect, &pattern, flags, texts));
            };
            for letter in family {
                compare(letter.clone(), family);
                if dialect != PosixExtended {
                    compare(format!("[{letter}0]"), family);
                }
            }
            let pairs: Vec<_> =
                family.iter().flat_map(|a| family.iter().map(move |b| format!("{a}{b}"))).collect();
            compare(format!(r"([{}])\1", family.concat()), &pairs);
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
