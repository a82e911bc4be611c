//! The words that course tables use around their symbols and states: a head such as `Input 0`, a
//! `yes` under `Accepting`, a note such as `(start)`, and a line such as `Final states: q2`.

use super::notation::{self, Marked};
use crate::textbook::symbols::{self, Symbols};

/// The longest phrase. `Next state for input symbol 0` is well within it.
const MAX_PHRASE_BYTES: usize = 120;

/// The words that may stand beside the symbol in a head. Others could change its meaning, as in
/// `not a`.
const AROUND_SYMBOL: &str = "input inputs symbol character char letter bit next new state states \
    on for of with if when is after upon read reads reading move moves transition transitions δ \
    delta entrada entrée eingabe ingresso wejście вход 输入 入力";

const START: &str = "start starting initial inicial iniziale";
const FINAL: &str = "final accept accepts accepting accepted acceptance finale";
const NOT_FINAL: &str = "reject rejects rejecting rejected dead trap sink";
const NEGATIONS: &str = "no non not";

/// The words that may stand beside one of the three kinds above.
const AROUND_KIND: &str = "state states is an a the and also only set of";

/// The words of a head under which cells say what kind of state a row has.
const KIND: &str = "type kind status role";

/// The words of a head over remarks.
const REMARKS: &str = "remark remarks note notes comment comments description meaning means \
    explanation interpretation represents purpose invariant closure";

const YES: &str = "yes y true t 1 ja oui sí si sim ✓ ✔ ✅ ☑ √ * + •";
const NO: &str = "no n false f 0 nein non não ✗ ✘ ❌ × - – —";

/// What a column holds.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Column {
    /// The targets of the moves on these symbols, or for `None` of the empty moves.
    Moves(Option<Symbols>),
    /// Yes or no.
    Start,
    /// Yes or no.
    Final,
    /// Words such as `start` and `accepting`.
    Kind,
    Remarks,
}

/// What the column under `head` holds, if the head tells.
pub(super) fn column(head: &str) -> Option<Column> {
    if let Some(moves) = moves(head) {
        return Some(moves);
    }
    let words = words(head);
    let has = |list| words.iter().any(|word| is_in(list, word));
    let is_just = |list| has(list) && words.iter().all(|w| is_in(list, w) || is_in(AROUND_KIND, w));
    match () {
        () if is_just(START) => Some(Column::Start),
        () if is_just(FINAL) => Some(Column::Final),
        () if has(KIND) || (has(START) && has(FINAL)) => Some(Column::Kind),
        () if has(REMARKS) => Some(Column::Remarks),
        () => None,
    }
}

/// The column of moves under `head`: `0`, `Input 0`, `x = 0`, `δ(q, 0)` or `ε-moves`.
pub(super) fn moves(head: &str) -> Option<Column> {
    let mut rest = head;
    loop {
        if symbols::is_empty_move(rest) {
            return Some(Column::Moves(None));
        }
        if let Some(symbols) = notation::read_column(rest) {
            return Some(Column::Moves(Some(symbols)));
        }
        rest = peel(rest).filter(|_| head.len() <= MAX_PHRASE_BYTES)?.trim();
    }
}

/// `phrase` without the outermost of the words and signs around its symbol.
fn peel(phrase: &str) -> Option<&str> {
    let is_filler = |word: &str| is_in(AROUND_SYMBOL, &word.to_lowercase());
    let (first, after) = phrase.split_at(phrase.find(|c: char| !c.is_alphabetic()).unwrap_or(0));
    let between = |(open, close)| phrase.strip_prefix(open)?.strip_suffix(close);
    let last_argument = || {
        let (function, arguments) = phrase.strip_suffix(')')?.split_once('(')?;
        let is_transition =
            function.starts_with(['δ', 'Δ', 'd', 'f', 't', 'T']) || is_filler(first);
        Some(arguments.split_once(',').filter(|_| is_transition)?.1)
    };
    let is_variable = first.chars().count() == 1 && after.trim_start().starts_with('=');
    (last_argument())
        .or_else(|| (is_filler(first) || is_variable).then_some(after))
        .or_else(|| {
            [('(', ')'), ('\'', '\''), ('"', '"'), ('‘', '’')].into_iter().find_map(between)
        })
        .or_else(|| phrase.strip_prefix(['=', ':', '_']))
        .or_else(|| Some(phrase.rsplit_once([' ', '-']).filter(|(_, last)| is_filler(last))?.0))
}

/// Whether `cell` is a word that only announces the symbol after it.
pub(super) fn is_input(cell: &str) -> bool {
    cell.eq_ignore_ascii_case("input")
}

/// What a cell says under a head that asks for the `kind` of state, which is `Start` or `Final`.
pub(super) fn answer(cell: &str, kind: &Column) -> Option<bool> {
    // The answer may come with its reason, as in `Yes (has q2)`.
    let first = cell.split([' ', ',', '(', '.', '\u{FE0F}']).next().unwrap_or_default();
    let (first, said) = (first.to_lowercase(), Kind::of(cell));
    match kind {
        _ if is_in(YES, &first) => Some(true),
        _ if is_in(NO, &first) || cell.is_empty() => Some(false),
        Column::Start => said.start.or((Marked::new(cell).starts > 0).then_some(true)),
        _ => said.accepting,
    }
}

/// What some words say of a state.
#[derive(Clone, Copy, Default)]
pub(super) struct Kind {
    pub start: Option<bool>,
    pub accepting: Option<bool>,
}

impl Kind {
    /// Reads `Start & accepting` or `non-final`. What follows a bracket is only a reason.
    pub(super) fn of(text: &str) -> Self {
        let (mut kind, mut holds) = (Self::default(), true);
        for word in words(text.trim_start_matches('(').split('(').next().unwrap_or_default()) {
            if is_in(START, &word) {
                kind.start.get_or_insert(holds);
            } else if is_in(FINAL, &word) || is_in(NOT_FINAL, &word) {
                kind.accepting.get_or_insert(holds && is_in(FINAL, &word));
            }
            holds = !is_in(NEGATIONS, &word) && (holds || !is_in(AROUND_KIND, &word));
        }
        kind
    }
}

/// `cell` with a note such as `(start, final)` turned into the marks that it lacks.
pub(super) fn with_marks(cell: String) -> String {
    let noted = cell.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
    let Some((name, note)) = noted.filter(|(name, note)| !name.is_empty() && names_kind(note))
    else {
        return cell;
    };
    let (kind, marked) = (Kind::of(note), Marked::new(name));
    let start = if kind.start == Some(true) && marked.starts == 0 { "→" } else { "" };
    let accepting = if kind.accepting == Some(true) && marked.finals == 0 { "*" } else { "" };
    format!("{start}{accepting}{}", name.trim())
}

/// Whether `line` is prose about the automaton, such as `Final states: q2` or `F = {q2}`.
pub(super) fn is_statement(line: &str) -> bool {
    let is_one_cell = |text: &str| !text.contains(['\t', '|']) && !text.contains("  ");
    let verbs = [": ", ":** ", " = ", "={", " is ", " are "];
    verbs.iter().filter_map(|verb| line.trim().split_once(verb)).any(|(subject, object)| {
        let is_prose =
            is_one_cell(subject) && !subject.ends_with(' ') && !subject.contains([',', ';']);
        // The subject may give its letter too, as in `Start state (q0):`.
        let subject = subject.split('(').next().unwrap_or_default();
        let letter = subject.trim_matches(|c: char| !c.is_alphanumeric());
        let is_about_states = ["F", "Q", "S", "s", "Σ", "q0", "q_0", "q₀"].contains(&letter)
            || names_kind(subject)
            || (!letter.contains(' ') && names_kind(object));
        is_prose && is_one_cell(object.trim()) && is_about_states
    })
}

/// Whether `text` says what kind of state something is, and no more.
fn names_kind(text: &str) -> bool {
    let words = words(text);
    let is_kind = |word: &String| [START, FINAL, NOT_FINAL].iter().any(|list| is_in(list, word));
    words.iter().any(is_kind)
        && words.iter().all(|w| is_kind(w) || is_in(AROUND_KIND, w) || is_in(NEGATIONS, w))
}

/// The words of a phrase, in lower case.
fn words(text: &str) -> Vec<String> {
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.take(MAX_PHRASE_BYTES).map(str::to_lowercase).collect()
}

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}
