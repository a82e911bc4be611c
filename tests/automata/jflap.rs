//! JFLAP's files.

use nerode::Automaton;

use crate::support::{assert_language, nerode, read};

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
fn a_regular_expression_has_jflaps_notation() {
    let file = |expression: &str| {
        format!("<structure><type>re</type>\n<expression>{expression}</expression></structure>")
    };
    for (expression, pattern) in [
        ("(0+1)*101", "[01]*101"),
        ("a+!", "a?"),
        ("(!+b)(λ+a)+∅", "b?a?"),
        (r"a|b?.\d&lt;Σ", r"a\|b\?\.\\d<Σ"),
    ] {
        assert_language(&read(&file(expression)), pattern);
    }
    assert_language(&read(r#"<structure type="regex"><exp>ab*</exp></structure>"#), "ab*");
    for (expression, message) in [
        ("(a", "line 2: in `(a`, this `(` is never closed"),
        ("a+", "line 2: in `a+`, `+` is union and needs a right side"),
        ("", "line 2: the expression is empty; the empty word is `!`"),
    ] {
        assert_eq!(file(expression).parse::<Automaton>().unwrap_err().to_string(), message);
    }
    let run = nerode(&["show", "-a", "-"], &file("a|b"));
    assert!(run.status == 0 && run.err.contains("line 2: `|` is read as a letter"), "{run:?}");
}

/// A file of JFLAP 8 with the states `p` and `q`, a move from one to the other on each of `inputs`,
/// and a letter `z` that no move reads.
fn file_8(kind: &str, inputs: &[&str]) -> String {
    let (p, q) = ("<name>p</name><id>4</id>", "<name>q</name><id>1</id>");
    let transition = |input| format!("<fsa_trans>{input}<from>{p}</from><to>{q}</to></fsa_trans>");
    let transitions: String = inputs.iter().map(transition).collect();
    format!(
        r#"<?xml version="1.0"?><structure type="editor_panel"><structure type="transition_graph">
        <structure mode="Default mode" type="{kind}">
        <structure type="transition_set">{transitions}</structure>
        <structure type="final_states"><state>{q}</state></structure>
        <structure type="state_set"><state>{p}</state><state>{q}</state></structure>
        <structure type="input_alph"><symbol>z</symbol></structure>
        <structure type="start_state"><state>{p}</state></structure>
        </structure><state_point_map/></structure><note_map/></structure>"#
    )
}

#[test]
fn jflap_8_has_a_layout_of_its_own() {
    let automaton = read(&file_8("fsa", &["<input/>", "<input>[</input>", "<input>ab</input>"]));
    assert_language(&automaton, r"|\[|ab");
    assert!(automaton.states().eq(["p", "q", "p.1"]) && automaton.has_symbol('z'));
    let error = |text: String| text.parse::<Automaton>().unwrap_err().to_string();
    assert!(error(file_8("pda", &[])).starts_with("line 2: this JFLAP file holds a pushdown"));
    let stray = file_8("fsa", &[]).replacen("<id>1</id>", "<id>9</id>", 1);
    assert_eq!(error(stray), "line 4: unknown state: none has the id `9`");
}

#[test]
fn a_label_that_jflap_takes_otherwise_gets_a_warning() {
    let show = |label: &str, more: &str| {
        let transition = format!("<from>0</from><to>1</to><read>{label}</read>{more}");
        nerode(&["show", "-a", "-"], &file("fa", &transition))
    };
    let back = "</transition><transition><from>1</from><to>0</to><read/>";
    for (label, more, warning) in [
        ("[a-zA-Z]", "", "line 4: `[a-zA-Z]` is read as a class, but JFLAP takes it for `[a-z]`"),
        ("[01]", "", "JFLAP takes it for `[0-]]`"),
        ("[^a]", "", "JFLAP never follows it"),
        ("[", "", "`[` is read as a letter, but JFLAP fails on it"),
        ("x[0-9]", "", "is read as a string, but JFLAP takes it for `[0-9]`"),
        ("[a-😀]", "", "JFLAP takes it for halves of characters"),
        ("λ", "", "is read as an empty move, but JFLAP takes it for a letter"),
        ("0..9", "", "`0..9` is one string"),
        ("[0-9]", back, "line 4: JFLAP follows no empty move after a range"),
    ] {
        let run = show(label, more);
        assert!(run.status == 0 && run.err.contains(warning), "{warning} in {run:?}");
    }
    for (label, more) in [("[0-9]", ""), ("[abc]", ""), ("]", ""), ("😀", ""), ("a", back)] {
        show(label, more).ok();
    }
}
