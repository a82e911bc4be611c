//! The command line: operands, flags, output and exit status.

use serde_json::{Value, json};

use crate::support::{ENDS_IN_AB, assert_has, nerode, nerode_in, squeezed};

fn table(args: &[&str], input: &str) -> String {
    squeezed(&nerode(args, input).ok())
}

#[test]
fn show_has_three_stages_and_leaves_out_the_dead_state() {
    let twins = "TT a b\n→p {q,r} -\n*q q -\n*r q -";
    let show = |flags: &[&str]| table(&[&["show", "-a", "-"], flags].concat(), twins);
    assert_eq!(show(&["--stage", "nfa"]), "state a b\n→p {q,r} -\n*q q -\n*r q -\n");
    assert_eq!(show(&["--stage", "dfa"]), "state a b\n→{p} {q,r} -\n*{q,r} {q} -\n*{q} {q} -\n");
    assert_eq!(show(&[]), "state a b\n→{p} {q,r} -\n*{q,r} {q,r} -\n");
    assert_eq!(show(&["--complete"]), "state a b\n→{p} {q,r} ∅\n*{q,r} {q,r} ∅\n∅ ∅ ∅\n");
    assert_eq!(show(&["--format", "regex"]), "a+\n");
}

#[test]
fn json_lists_the_states() {
    let printed = nerode(&["show", "[a-z]", "--format", "json"], "").ok();
    let expected = json!({
        "alphabet": ["[a-z]", "[^a-z]"],
        "states": [
            {"name": "q0", "start": true, "accepting": false, "moves": [{"on": "[a-z]", "to": "q1"}]},
            {"name": "q1", "start": false, "accepting": true, "moves": []},
        ],
    });
    assert_eq!(serde_json::from_str::<Value>(&printed).unwrap(), expected);
}

#[test]
fn edges_have_short_labels() {
    let dot = nerode(&["show", r#"\w"[^"]*"|x"""#, "--format", "dot"], "").ok();
    assert!(
        dot.contains(r#"s0 -> s1 [label="\\w"]"#) && dot.contains(r#"[label="[^\"]"]"#),
        "{dot}"
    );
}

#[test]
fn a_class_less_a_few_letters_is_a_difference() {
    let dot = nerode(&["show", r"[\w.]+@|if", "--format", "dot"], "").ok();
    assert!(dot.contains(r#"[label="[[\\w.]--i]"]"#), "{dot}");
}

#[test]
fn an_operand_has_its_own_alphabet_unless_one_is_given() {
    assert_has(&table(&["show", "--syntax", "textbook", "(1+0)*"], ""), "state 0 1\n→*q0 q0 q0\n");
    assert_has(&table(&["show", ".*", "--alphabet", "yx"], ""), "state y x\n→*q0 q0 q0\n");
    let not = |flags: &[&str]| {
        table(
            &[&["combine", "not", "-a", "-", "--format", "regex"], flags].concat(),
            "TT a\n0- 1\n1+ 1",
        )
    };
    assert_eq!(not(&[]), "\n");
    let wider = not(&["--alphabet", "ab"]);
    assert_eq!(nerode(&["equiv", wider.trim_end(), "|[ab]*b[ab]*"], "").status, 0, "{wider}");
}

#[test]
fn accepts_gives_a_verdict_for_each_word() {
    let all = nerode(&["accepts", "-a", "-", "ab", "bab"], ENDS_IN_AB).ok();
    assert_eq!(all, "accepted  ab\naccepted  bab\n");
    let some = nerode(&["accepts", "a*", "", "b", "a a", "aa"], "");
    assert_eq!(some.out, "accepted  λ\nrejected  b\nrejected  \"a a\"\naccepted  aa\n");
    assert_eq!(some.status, 1);
    assert_eq!(nerode(&["accepts", "--syntax", "textbook", "a*", "λ", "ε"], "").status, 0);
    assert_eq!(nerode(&["accepts", "a*", "λ"], "").status, 1);
    nerode(&["accepts", "a*"], "").fails(&["needs a word"]);
}

#[test]
fn a_trace_is_one_run_or_all_the_sets() {
    let run = nerode(&["accepts", "--trace", "-a", "-", "aab", "aba", "ac"], ENDS_IN_AB);
    let expected = "accepted  aab\n  q0aab ⊢ q0ab ⊢ q1b ⊢ q2\n\
                    rejected  aba\n  {q0}aba ⊢ {q0,q1}ba ⊢ {q0,q2}a ⊢ {q0,q1}\n\
                    rejected  ac\n  {q0}ac ⊢ {q0,q1}c (c is not in the alphabet)\n";
    assert_eq!(run.out, expected);
    let run = nerode(&["accepts", "--trace", "-a", "-", "011"], "TT 0 1\n→q0 q0 q1\n*q1 - -");
    assert_has(&run.out, "q0 011 ⊢ q0 11 ⊢ q1 1 (no move on 1)");
}

#[test]
fn operands_keep_their_order() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("x.txt"), "TT x\n0- 1\n1+ -").unwrap();
    std::fs::write(folder.path().join("y.re"), "y\n").unwrap();
    let args =
        ["combine", "concat", "a", "-a", "x.txt", "-f", "y.re", "b", "-a", "-", "--format=regex"];
    assert_eq!(nerode_in(folder.path(), &args, "TT z\n0- 1\n1+ -").ok(), "axybz\n");
}

#[test]
fn combine_has_each_operation() {
    for (args, pattern) in [
        (&["and", "a*", "(aa|b)*", ".."][..], "aa"),
        (&["or", "a", "b"], "[ab]"),
        (&["minus", "[abc]", "b"], "[ac]"),
        (&["not", "[^a](?s:.*)|(?s:..+)|"], "a"),
        (&["star", "ab"], "(ab)*"),
        (&["reverse", "ab*"], "b*a"),
    ] {
        let result = nerode(&[&["combine"], args].concat(), "").ok();
        assert_eq!(
            nerode(&["show", "-a", "-", "--format", "regex"], &result).ok().trim_end(),
            pattern
        );
    }
    nerode(&["combine", "and", "a"], "").fails(&["takes 2 or more operands, not 1"]);
    nerode(&["combine", "not", "a", "b"], "").fails(&["takes 1 operand, not 2"]);
}

#[test]
fn equiv_and_examples_take_automata_and_textbook_notation() {
    let equiv = |args: &[&str]| {
        let out = nerode(&[&["equiv", "--json"], args].concat(), ENDS_IN_AB).out;
        serde_json::from_str::<Value>(&out).unwrap()["relation"].clone()
    };
    assert_eq!(equiv(&["--syntax", "textbook", "(a + b)*ab", "-a", "-"]), "equal");
    assert_eq!(equiv(&["-a", "-", "a+b"]), "superset");
    assert_eq!(equiv(&["a+b", "-a", "-"]), "subset");
    assert_eq!(equiv(&["-a", "-", ".*ab"]), "subset");
    assert_eq!(nerode(&["examples", "-a", "-", "-n", "3"], ENDS_IN_AB).ok(), "ab\naab\nbab\n");
    let rejected = nerode(&["examples", "-a", "-", "--rejected"], ENDS_IN_AB).ok();
    assert!(rejected.len() > 10 && rejected.chars().all(|c| "ab\n\"".contains(c)), "{rejected}");
}

#[test]
fn every_command_takes_every_dialect_and_look_around() {
    for (syntax, pattern) in [
        ("standard", "(?:(?!ab)[ab])*"),
        ("python", r"b*+(?:(?<!b)a|a)*\Z"),
        ("javascript", "/^(?!.*ab)[ab]*$/u"),
        ("pcre", r"(?>b*)\Qa\E*"),
        ("posix-basic", r"\(b\|bb\)*a\{0,\}"),
        ("posix-extended", "(b+)?a{0,}"),
    ] {
        let run =
            |args: &[&str]| nerode(&[&args[..1], &["--syntax", syntax], &args[1..]].concat(), "");
        assert_eq!(run(&["show", "--format=regex", pattern]).ok(), "b*a*\n", "{syntax}");
        assert_eq!(run(&["accepts", pattern, "bba", "ab"]).out, "accepted  bba\nrejected  ab\n");
        assert_eq!(run(&["combine", "reverse", "--format=regex", pattern]).ok(), "a*b*\n");
        assert_has(&run(&["explain", pattern]).ok(), "The minimal DFA has 3 states");
    }
}

#[test]
fn mistakes_end_with_status_2() {
    for command in [&["show"][..], &["explain"], &["examples"], &["accepts", "a"], &["equiv", "a"]]
    {
        nerode(&[command, &["-a", "-"]].concat(), "TT a\n0- 1").fails(&["line 2: unknown target"]);
    }
    nerode(&["show", "-a", "no-such-file"], "").fails(&["no-such-file: "]);
    nerode(&["show", "--syntax", "textbook", "a+"], "").fails(&["`+` is union", "a+\n      ^"]);
    nerode(&["combine", "or", "-a", "-", "-a", "-"], ENDS_IN_AB).fails(&["only once"]);
}

#[test]
fn what_is_likely_meant_otherwise_is_read_as_typed_with_a_warning() {
    let jff = "<structure><type>fa</type><state id='0'><initial/><final/></state>\n\
               <transition><from>0</from><to>0</to><read>0,1</read></transition></structure>";
    for (args, input, pattern, warning) in [
        (&["-a", "-"][..], jff, "(0,1)*", "line 2: `0,1` is one string"),
        (&["-a", "-"], "TT a e\n0- 0 1\n1+ - -", "a*e", "line 1: the column `e` reads a letter"),
        (&["-a", "-"], "TT a\n0- 1\n1 0", r"[^\s\S]", "no state is marked final"),
        (&["--alphabet", "a,b", "."], "", "[,ab]", "`,` is one of them"),
        (&["--alphabet", "a-c", "."], "", "[ac-]", "`-` is one of them"),
        (&["--syntax", "textbook", "a U b"], "", "aUb", "`U` is read as a letter"),
        (&["--syntax", "textbook", "a + eps"], "", "a|eps", "`eps` is read as letters"),
        (&["-f", "-"], "\nab \n\n", "ab ", "-:2: the space at the end is part of the pattern"),
        (&["-f", "-"], "a\nb", r"a\nb", "its lines are read as one pattern"),
        (&["-f", "-"], "", "", "the file is empty"),
    ] {
        let run = nerode(&[&["show", "--format", "regex"], args].concat(), input);
        assert_eq!((run.status, run.out), (0, format!("{pattern}\n")));
        assert!(run.err.contains(warning), "{warning} in {}", run.err);
    }
    for (args, input) in [
        (&["--alphabet", "ab,-", "."][..], ""),
        (&["--syntax", "textbook", r"(U + D)* + \lambda"], ""),
        (&["--syntax", "textbook", "-f", "-"], "a + \nb \n"),
        (&["-f", "-"], "(?x) a \n"),
        (&["-a", "-"], "TT 0-9 e\n0± 0 0"),
    ] {
        nerode(&[&["show"], args].concat(), input).ok();
    }
}

#[test]
fn a_chart_that_mermaid_would_refuse_gets_a_warning() {
    let chart = |pattern| nerode(&["show", "--format", "mermaid", pattern], "");
    assert_eq!(chart("a{499}").ok().matches("-->").count(), 500);
    let run = chart("a{500}");
    assert_eq!((run.status, run.out.matches("-->").count()), (0, 501));
    assert!(run.err.contains("501 edges, and Mermaid draws at most 500"), "{}", run.err);
}

#[test]
fn no_limit_allows_a_powerset_that_would_exhaust_the_machine() {
    nerode(&["explain", "--powerset", "--max-states", "4000000000", "a{30}"], "")
        .fails(&["more than 1048576 sets"]);
}

#[test]
fn the_diagram_in_the_docs_is_what_show_draws() {
    let svg = nerode(&["show", "--syntax", "textbook", "(a ∪ b)*abb", "--format", "svg"], "").ok();
    assert_eq!(svg, include_str!("../../docs/abb.svg"));
}
