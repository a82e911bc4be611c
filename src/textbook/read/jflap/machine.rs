//! The states and transitions of a JFLAP file in, an [`Automaton`] out.
//!
//! A move reads nothing, a string, or in a `.jff` file a class such as `[0-9]`. One that reads a
//! string is cut into a move for each character, through states of its own.

use roxmltree::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use super::xml::{File, child, children, text_of};
use crate::textbook::draft::Draft;
use crate::textbook::jflap::Meaning;
use crate::textbook::symbols::{self, Symbols, quoted};
use crate::textbook::{Automaton, Closures, Error, StateId};

/// The most work to spend on the doubt about empty moves after ranges, in states visited.
const MAX_CLOSURE_WORK: usize = 1 << 22;

/// Reads the layout of JFLAP 7, in which a state has its own marks.
pub(super) fn read_7(
    file: &File,
    parent: Node,
    doubts: &mut Vec<Error>,
) -> Result<Automaton, Error> {
    if let Some(block) = child(parent, "block") {
        return Err(file.error(block, "building blocks are not part of a finite automaton"));
    }
    let mut machine = Machine::new(file);
    for node in children(parent, "state") {
        let id = node.attribute("id").ok_or_else(|| file.error(node, "this state has no id"))?;
        let is = |mark| child(node, mark).is_some();
        machine.state(node, id, node.attribute("name"), is("initial"), is("final"))?;
    }
    let mut ranges = Vec::new();
    for node in children(parent, "transition") {
        let end = |tag| machine.find(file.require(node, tag)?);
        let (from, to) = (end("from")?, end("to")?);
        if let Some(second) = children(node, "read").nth(1) {
            return Err(file.error(second, "this transition has more than one <read>"));
        }
        let label = child(node, "read").map(text_of).unwrap_or_default();
        let word = word(&label).ok_or_else(|| {
            file.error(node, format!("{} is not a range such as [0-9]", quoted(&label)))
        })?;
        match difference(&label, &word) {
            Some(doubt) => machine.doubt(node, Doubt::Label, doubt),
            None if label.contains('[') => {
                ranges.push(RangeMove { node, from, label: label.clone(), to })
            }
            None => {}
        }
        machine.path(node, &label, from, word, to);
    }
    let automaton = machine.finish(doubts)?;
    doubts.extend(stranded(&automaton, &ranges).map(|RangeMove { node, label, .. }| {
        let cause = "JFLAP follows no empty move after a range, so it can reject words";
        file.error(*node, format!("{cause} that go through {} here", quoted(label)))
    }));
    Ok(automaton)
}

/// Reads the layout of JFLAP 8, which has a list for each part of the five-tuple.
pub(super) fn read_8(
    file: &File,
    parent: Node,
    doubts: &mut Vec<Error>,
) -> Result<Automaton, Error> {
    let list = |kind, tag| {
        let lists =
            children(parent, "structure").filter(move |n| n.attribute("type") == Some(kind));
        lists.flat_map(move |list| children(list, tag))
    };
    let ids = |kind| -> FxHashSet<String> {
        let ids = list(kind, "state").filter_map(|state| child(state, "id"));
        ids.map(|id| text_of(id).trim().to_owned()).collect()
    };
    let (starts, finals) = (ids("start_state"), ids("final_states"));
    let mut machine = Machine::new(file);
    for letter in list("input_alph", "symbol").flat_map(|node| letters(&text_of(node))) {
        machine.draft.symbols(letter);
    }
    for node in list("state_set", "state") {
        let (id, name) = (text_of(file.require(node, "id")?), child(node, "name").map(text_of));
        let id = id.trim();
        machine.state(node, id, name.as_deref(), starts.contains(id), finals.contains(id))?;
    }
    for node in list("start_state", "state").chain(list("final_states", "state")) {
        child(node, "id").map(|id| machine.find(id)).transpose()?;
    }
    for node in list("transition_set", "fsa_trans") {
        let end = |tag| machine.find(file.require(file.require(node, tag)?, "id")?);
        let (from, to) = (end("from")?, end("to")?);
        let label = child(node, "input").map(text_of).unwrap_or_default();
        machine.path(node, &label, from, letters(&label), to);
    }
    machine.finish(doubts)
}

/// The kinds of doubt. Each is told once, at its first transition.
#[derive(PartialEq)]
enum Doubt {
    /// JFLAP takes a label otherwise than we do.
    Label,
    /// A string looks like a list of choices.
    List,
}

struct Machine<'f> {
    file: &'f File<'f>,
    draft: Draft,
    ids: FxHashMap<String, StateId>,
    doubts: Vec<(Doubt, Error)>,
}

impl<'f> Machine<'f> {
    fn new(file: &'f File) -> Self {
        Self { file, draft: Draft::default(), ids: FxHashMap::default(), doubts: Vec::new() }
    }

    fn state(
        &mut self,
        node: Node,
        id: &str,
        name: Option<&str>,
        start: bool,
        accepting: bool,
    ) -> Result<(), Error> {
        let id = id.trim();
        let name =
            name.filter(|name| !name.is_empty()).map_or_else(|| format!("q{id}"), Into::into);
        match self.ids.insert(id.to_owned(), self.draft.state(name, start, accepting)) {
            Some(_) => {
                Err(self.file.error(node, format!("the state id {} is listed twice", quoted(id))))
            }
            None => Ok(()),
        }
    }

    /// The state whose id is the text of `node`.
    fn find(&self, node: Node) -> Result<StateId, Error> {
        let id = text_of(node);
        self.ids.get(id.trim()).copied().ok_or_else(|| {
            self.file.error(node, format!("unknown state: none has the id {}", quoted(id.trim())))
        })
    }

    /// Adds the moves that read `word`, for the transition `node` with this `label`.
    fn path(
        &mut self,
        node: Node,
        label: &str,
        from: StateId,
        mut word: Vec<Symbols>,
        to: StateId,
    ) {
        let inner = label.trim_matches([',', '.', '-']);
        if word.len() > 2 && [",", "..", "-"].iter().any(|sign| inner.contains(sign)) {
            let advice = "as in JFLAP, each choice needs a transition of its own";
            self.doubt(node, Doubt::List, format!("{} is one string; {advice}", quoted(label)));
        }
        let last = word.pop();
        let end = word.into_iter().fold(from, |state, symbols| {
            let (on, next) = (self.draft.symbols(symbols), self.draft.state_after(from));
            self.draft.edge(state, Some(on), next);
            next
        });
        let on = last.map(|symbols| self.draft.symbols(symbols));
        self.draft.edge(end, on, to);
    }

    fn doubt(&mut self, node: Node, kind: Doubt, cause: String) {
        if self.doubts.iter().all(|(told, _)| *told != kind) {
            self.doubts.push((kind, self.file.error(node, cause)));
        }
    }

    fn finish(self, doubts: &mut Vec<Error>) -> Result<Automaton, Error> {
        doubts.extend(self.doubts.into_iter().map(|(_, doubt)| doubt));
        self.draft.finish().map(Automaton::with_sorted_columns)
    }
}

/// The symbols that a move in a `.jff` file reads, in turn.
fn word(label: &str) -> Option<Vec<Symbols>> {
    match *label.chars().collect::<Vec<_>>() {
        ['[', first, '-', last, ']'] => Some(vec![Symbols::range(first, last)?]),
        ['[', _, .., ']'] => Some(vec![symbols::read_symbols(label)?]),
        _ => Some(letters(label)),
    }
}

fn letters(label: &str) -> Vec<Symbols> {
    let is_empty = label.chars().count() == 1 && symbols::is_empty_move(label);
    label.chars().filter(|_| !is_empty).map(Symbols::letter).collect()
}

/// How JFLAP 7 takes `label`, if not as the `word` that we do.
fn difference(label: &str, word: &[Symbols]) -> Option<String> {
    let ours = match word {
        [] => "an empty move",
        [_] if label.chars().count() > 1 => "a class",
        [_] => "a letter",
        _ => "a string",
    };
    let theirs = match Meaning::of(label) {
        Meaning::String if word.is_empty() && !label.is_empty() => "takes it for a letter".into(),
        Meaning::String => return None,
        Meaning::Crash => "fails on it".into(),
        Meaning::Range(units) if units.is_empty() => "never follows it".into(),
        Meaning::Range(units) => {
            let (first, last) =
                (char::from_u32((*units.start()).into()), char::from_u32((*units.end()).into()));
            let has_halves = *units.start() <= 0xDFFF && 0xD800 <= *units.end();
            match first.zip(last).filter(|_| !has_halves) {
                Some((first, last)) if word == Symbols::range(first, last).as_slice() => {
                    return None;
                }
                Some((first, last)) => {
                    format!("takes it for {}", quoted(&format!("[{first}-{last}]")))
                }
                None => "takes it for halves of characters".into(),
            }
        }
    };
    Some(format!("{} is read as {ours}, but JFLAP {theirs}", quoted(label)))
}

/// A transition on a range.
struct RangeMove<'a, 'x> {
    node: Node<'a, 'x>,
    from: StateId,
    label: String,
    to: StateId,
}

/// The first of `moves` after which an empty move leads where the range itself does not.
fn stranded<'m, 'a, 'x>(
    automaton: &Automaton,
    moves: &'m [RangeMove<'a, 'x>],
) -> Option<&'m RangeMove<'a, 'x>> {
    let direct: FxHashSet<_> = moves.iter().map(|m| (m.from, &m.label, m.to)).collect();
    let (mut closures, mut work) = (Closures::new(automaton), 0);
    let mut within_budget = moves.iter().map_while(|step| {
        let closure = closures.of([step.to]);
        work += closure.iter().map(|&id| 1 + automaton.state(id).empty.len()).sum::<usize>();
        (work <= MAX_CLOSURE_WORK).then_some((step, closure))
    });
    let is_missed = |step: &RangeMove, id| {
        automaton.state(id).matters() && !direct.contains(&(step.from, &step.label, id))
    };
    within_budget
        .find(|(step, closure)| closure.iter().any(|&id| is_missed(step, id)))
        .map(|(step, _)| step)
}
