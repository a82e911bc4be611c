//! JFLAP's files.

use nerode::Automaton;
use nerode::automata::Format;

use crate::support::{assert_language, read};

/// A file with the states 0 and 1, and on line 4 one transition.
fn file(kind: &str, transition: &str) -> String {
    format!(
        "<?xml version=\"1.0\"?><structure><type>{kind}</type><automaton>\n\
         <state id=\"0\" name=\"p\"><initial/></state>\n<state id=\"1\"><final/></state>\n\
         <transition>{transition}</transition>\n</automaton></structure>"
    )
}

#[test]
fn a_move_reads_nothing_a_string_or_a_range() {
    for (element, pattern) in [
        ("<read/>", ""),
        ("<read>λ</read>", ""),
        ("<read> </read>", " "),
        ("<read>abc</read>", "abc"),
        ("<read>0,1</read>", "0,1"),
        ("<read>[0-9]</read>", "[0-9]"),
        ("<read>&amp;&#60;</read>", "&<"),
    ] {
        assert_language(&read(&file("fa", &format!("<from>0</from><to>1</to>{element}"))), pattern);
    }
}

#[test]
fn other_kinds_and_mistakes_are_named() {
    let good = "<from>0</from><to>1</to><read>a</read>";
    for (text, message) in [
        (file("turing", good), "line 1: this JFLAP file holds a Turing machine (`turing`)"),
        (file("mealy", good), "line 1: this JFLAP file holds a Mealy machine"),
        (file("grammar", ""), "line 1: this JFLAP file holds a grammar"),
        (file("fa", "<from>0</from><to>9</to>"), "line 4: unknown state: none has the id `9`"),
        (file("fa", "<from>0</from>"), "line 4: this transition has no <to>"),
        (
            file("fa", good).replace("id=\"1\"", "id=\"0\""),
            "line 3: the state id `0` is listed twice",
        ),
        (file("fa", good).replace("</structure>", ""), "line 5: this is not well-formed XML"),
        (file("fa", &"<a>".repeat(100_000)), "line 4: the elements are nested too deeply"),
    ] {
        let error = text.parse::<Automaton>().expect_err(message).to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn what_is_written_keeps_to_what_jflap_has() {
    let jff = read("TT [a-cx] b\n0- 2 -\n1- - 2\n2+ - -").render(Format::Jff).unwrap();
    assert_eq!(jff.matches("<initial/>").count(), 1);
    assert!(jff.contains("<read>[a-c]</read>") && jff.contains("<read>x</read>"), "{jff}");
}
