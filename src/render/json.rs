//! Writes an automaton as JSON, with a line for each state.

use crate::textbook::symbols::Symbols;
use crate::textbook::{Automaton, State, StateId};

pub(super) fn write(automaton: &Automaton) -> String {
    let text = |symbols: &Symbols| symbols.only().map_or_else(|| symbols.label(), String::from);
    let alphabet: Vec<String> = automaton.columns.iter().map(|c| quote(&text(c))).collect();
    let names: Vec<String> = automaton.states().map(quote).collect();
    let one_move =
        |on: &str, to: StateId| format!(r#"{{"on": {on}, "to": {}}}"#, names[to.index()]);
    let line = |(state, name): (&State, &String)| {
        let State { start, accepting, moves, empty, .. } = state;
        let moves = moves.iter().map(|&(on, to)| one_move(&alphabet[on.index()], to));
        let moves: Vec<String> =
            moves.chain(empty.iter().map(|&to| one_move("null", to))).collect();
        let marks = format!(r#""start": {start}, "accepting": {accepting}"#);
        format!(r#"    {{"name": {name}, {marks}, "moves": [{}]}}"#, moves.join(", "))
    };
    let states: Vec<String> = automaton.states.iter().zip(&names).map(line).collect();
    let (alphabet, states) = (alphabet.join(", "), states.join(",\n"));
    format!("{{\n  \"alphabet\": [{alphabet}],\n  \"states\": [\n{states}\n  ]\n}}\n")
}

fn quote(text: &str) -> String {
    let spell = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() => format!("\\u{:04x}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(spell).collect::<String>())
}
