//! Expressions in textbook notation.

use nerode::Automaton;
use nerode::automata::Error;

use crate::support::assert_language;

#[test]
fn signs_mean_what_books_mean_by_them() {
    for (expression, pattern) in [
        ("(a ∪ b)*abb", "[ab]*abb"),
        ("(0+1)*", "[01]*"),
        ("a b | c + λ", "ab|c|"),
        ("ε", ""),
        ("a∅ + ∅*", ""),
        ("∅", "[a&&b]"),
        ("a·b⁺c^+", "ab+c+"),
        ("(ab)²c^3d^{10}", "ababcccd{10}"),
        (r"\+\.\λ", r"\+\.λ"),
        ("<b>\"", "<b>\""),
        // As slides and formula editors have them.
        ("(a ⋃ ɛ)•(b ∣ 𝜀)∙(c ∨ 𝜆 ∨ ø)", "a?b?c?"),
        (r"é\♠", "é♠"),
    ] {
        assert_language(&Automaton::from_textbook(expression, None).unwrap(), pattern);
    }
}

#[test]
fn the_alphabet_is_the_letters_unless_one_is_given() {
    let not = |expression, alphabet| Automaton::from_textbook(expression, alphabet)?.complement();
    assert_language(&not("aa*", None).unwrap(), "");
    assert_language(&not("a* + b∅", None).unwrap(), "a*b[ab]*");
    assert_language(&not("ΣΣ*", Some("ab")).unwrap(), "");
    assert_language(&not("a*", Some("abc")).unwrap(), "a*[bc][abc]*");
}

#[test]
fn a_mistake_has_its_place_and_cause() {
    for (expression, at, words) in [
        ("ab+", 3, "`+` is union"),
        ("(a+)b", 3, "missing before `)`"),
        ("a(b", 1, "never closed"),
        ("a)", 1, "closes nothing"),
        ("*a", 0, "missing before `*`"),
        ("[ab]", 0, "not textbook notation"),
        ("a.b", 1, "not textbook notation"),
        ("a* − b", 3, "`−` is not textbook notation"),
        ("(ab)ⁿ", 4, "`ⁿ` is not textbook notation"),
        ("a\u{200B}b", 1, r"`\u{200b}` is not textbook notation"),
        ("0^21", 1, "braces"),
        ("Σ*", 0, "needs an alphabet"),
        ("", 0, "the empty word is `λ`"),
        (&"(".repeat(10_000), 250, "nested more than 250 deep"),
    ] {
        match Automaton::from_textbook(expression, None) {
            Err(Error::Pattern { span, cause, .. }) => {
                assert!(span.start == at && cause.contains(words), "{span:?} {cause}");
            }
            other => panic!("{expression}: {other:?}"),
        }
    }
}
