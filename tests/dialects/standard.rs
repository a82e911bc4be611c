//! Look-around changes nothing else in a standard pattern, and nothing in `Regex::new`.

use nerode::{Dialect, Error, Regex, RegexBuilder};

use crate::generate::{Forms, jumble, pick};
use crate::subject::Subject;
use crate::support::rounds;
use crate::texts;

/// An empty look-ahead at the start sends the pattern through the reader of the new forms.
#[test]
fn the_rest_of_a_pattern_means_what_it_does_to_the_regex_crate() {
    let (forms, mut compared) = (Forms::plain(), 0);
    for mut rng in rounds(3, 1200) {
        let size = rng.usize(1..9);
        let pattern = if rng.bool() { forms.pattern(&mut rng, size) } else { jumble(&mut rng) };
        let flags = pick(&mut rng, "u u u i m s x U R");
        let ours = Subject::new(Dialect::Rust, &format!("(?=)(?{flags}){pattern}"), "");
        let (ours, theirs) = match (ours, regex::Regex::new(&format!("(?{flags}){pattern}"))) {
            (Ok(ours), Ok(theirs)) => (ours, theirs),
            (Err(error), Ok(_)) => panic!("{pattern:?} is valid, but: {error}"),
            (Ok(_), Err(error)) => {
                let new = nerode::regex!(r"\(\s*\?(<?[=!]|>|P=)|\\[1-9gkK]");
                assert!(new.is_match(&pattern), "{pattern:?} is read, but: {error}");
                continue;
            }
            (Err(_), Err(_)) => continue,
        };
        for text in texts::near(&mut rng, &ours.syntax, &pattern, 8) {
            let right = theirs.captures(&text);
            let right = right.map(|groups| groups.iter().map(|g| Some(g?.range())).collect());
            assert_eq!(
                ours.answers(&text),
                [right.clone(), right],
                "(?{flags}){pattern} on {text:?}"
            );
            compared += 1;
        }
    }
    assert!(compared > 4_000);
}

#[test]
fn what_looks_like_a_new_form_in_a_class_or_a_comment_is_none() {
    for (pattern, text) in [
        ("[(?=]+", "(?="),
        ("[](?!]+", "](?!"),
        ("[^]a](?=)[[a](?<=]+", "b(?<=a"),
        ("[(?!-[]+", "(?A["),
        ("(?x) a # [ (?= \\1\n b", "ab"),
        ("(?x: [a # ]\n (?=] )+#", "a(=#"),
        ("(?<a[>x)", "x"),
        (r"\(?=\\1", r"=\1"),
    ] {
        let regex = RegexBuilder::new(&format!("^{pattern}(?!.)")).look_around(true).build();
        assert!(regex.unwrap().is_match(text), "{pattern}");
    }
}

#[test]
fn without_the_option_the_errors_are_the_regex_crates() {
    for pattern in ["(?=a)", "(?<!a)b", "(?>a)", r"a\Kb", r"(a)\1", r"(?<n>a)\k<n>", "(?1)"] {
        let message = regex::Regex::new(pattern).unwrap_err().to_string();
        assert_eq!(Regex::new(pattern).unwrap_err(), Error::Syntax(message));
    }
}
