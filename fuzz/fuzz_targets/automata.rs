//! The readers of tables, JFLAP files, JSON and textbook notation. Any input gives an automaton or
//! an error that points into it, and whatever is read can be printed and read back unchanged.

#![no_main]

use libfuzzer_sys::fuzz_target;
use nerode::Automaton;
use nerode::automata::{Error, ExplainOptions, Format};

/// Above these the later stages only slow the search down.
const MAX_PRINTED: usize = 40;
const MAX_EXPLAINED: usize = 6;

fuzz_target!(|bytes: &[u8]| {
    match Automaton::read(bytes) {
        Ok(automaton) => check(&automaton),
        Err(Error::File { line: Some(line), .. }) => assert!((1..=bytes.len() + 1).contains(&line)),
        Err(_) => {}
    }
    let Ok(text) = str::from_utf8(bytes) else { return };
    match Automaton::from_textbook(text, text.contains('Σ').then_some("ab")) {
        Ok(automaton) => check(&automaton),
        Err(Error::Pattern { span, .. }) => assert!(text.get(span).is_some()),
        Err(_) => {}
    }
});

fn check(automaton: &Automaton) {
    if automaton.states().len() > MAX_PRINTED {
        return;
    }
    let print = |automaton: &Automaton, format| automaton.render(format).unwrap();
    let read = |text: &str| text.parse().unwrap_or_else(|error| panic!("{error} in\n{text}"));
    let json = print(automaton, Format::Json);
    for text in [&print(automaton, Format::Table), &json] {
        assert_eq!(print(&read(text), Format::Json), json, "{text}");
    }
    let jff = print(automaton, Format::Jff);
    let copy: Automaton = read(&jff);
    if automaton.states().len() <= MAX_EXPLAINED {
        assert_eq!(copy.to_language(), automaton.to_language(), "{jff}");
        roxmltree::Document::parse(&print(automaton, Format::Svg)).unwrap();
        let steps = automaton.explain(ExplainOptions::default()).unwrap().to_string();
        assert!(!steps.contains(|c: char| c.is_control() && c != '\n'));
    }
}
