//! Reads the JSON that [`Format::Json`](crate::automata::Format::Json) writes.
//!
//! An unknown field is an error: a misspelt `accepting` must not pass for a state that rejects.

use jsonc_parser::ast::Value;
use jsonc_parser::common::Ranged;
use rustc_hash::FxHashMap;

use super::LineEnds;
use super::context::Context;
use crate::textbook::draft::{Draft, Label};
use crate::textbook::symbols::{quoted, read_symbols, visible};
use crate::textbook::{Automaton, Error};

/// Whether `text`, after any comments, opens as a JSON object does and no header of a table.
pub(super) fn opens(text: &str) -> bool {
    let mut text = text.trim_start();
    while text.starts_with("//") {
        text = text.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
    }
    let key = text.strip_prefix('{').and_then(|rest| rest.trim_start().strip_prefix('"'));
    key.is_some_and(|key| key.starts_with(char::is_alphabetic))
}

pub(super) fn read(text: &str, context: &mut Context) -> Result<Automaton, Error> {
    let lines = LineEnds::of(text);
    let parsed = jsonc_parser::parse_to_ast(text, &Default::default(), &Default::default());
    let parsed = parsed.map_err(|error| {
        let cause = format!("this is not valid JSON: {}", visible(&error.kind().to_string()));
        Error::at(lines.at(error.range().start), cause)
    })?;
    let value = &parsed.value.ok_or_else(|| Error::in_file("the file is empty"))?;
    automaton(Node { value, lines: &lines }, context)
}

fn automaton(root: Node, context: &mut Context) -> Result<Automaton, Error> {
    let [alphabet, states] = root.fields(["alphabet", "states"])?;
    let states = root.require(states, "states")?;
    let mut draft = Draft::default();
    let mut labels = Labels { known: FxHashMap::default(), is_closed: false };
    for entry in alphabet.map(Node::items).transpose()?.into_iter().flatten() {
        labels.get(entry, &mut draft)?;
    }
    labels.is_closed = alphabet.is_some();

    let (mut ids, mut moves) = (FxHashMap::default(), Vec::new());
    for state in states.items()? {
        let [name, start, accepting, own] =
            state.fields(["name", "start", "accepting", "moves"])?;
        let name = state.require(name, "name")?.string()?;
        let is = |flag: Option<Node>| flag.map_or(Ok(false), Node::boolean);
        let id = draft.state(name.to_owned(), is(start)?, is(accepting)?);
        if name.is_empty() {
            return Err(state.error("this state's name is empty"));
        }
        if ids.insert(name, id).is_some() {
            return Err(state.error(format!("the state {} is listed twice", quoted(name))));
        }
        moves.extend(own.map(Node::items).transpose()?.into_iter().flatten().map(|own| (id, own)));
    }
    for (from, node) in moves {
        let [on, to] = node.fields(["on", "to"])?;
        let (on, to) = (node.require(on, "on")?, node.require(to, "to")?.string()?);
        let unknown = || node.error(format!("unknown target: no state is named {}", quoted(to)));
        let label = match on.value {
            Value::NullKeyword(_) => None,
            _ => Some(labels.get(on, &mut draft)?),
        };
        draft.edge(from, label, *ids.get(to).ok_or_else(unknown)?);
    }
    context.mark(draft.finish()?, states.line(), r#"none has "start": true"#)
}

/// What the moves read, by its spelling.
struct Labels<'j> {
    known: FxHashMap<&'j str, Label>,
    /// Whether the file lists its alphabet. If not, that is whatever the moves read.
    is_closed: bool,
}

impl<'j> Labels<'j> {
    fn get(&mut self, node: Node<'j>, draft: &mut Draft) -> Result<Label, Error> {
        let text = node.string()?;
        if let Some(&label) = self.known.get(text) {
            return Ok(label);
        }
        let error = |fault| node.error(format!("{} is not {fault}", quoted(text)));
        if self.is_closed {
            return Err(error("in the alphabet"));
        }
        let symbols = read_symbols(text).ok_or_else(|| error("a character or a class"))?;
        Ok(*self.known.entry(text).or_insert(draft.symbols(symbols)))
    }
}

/// A value that knows its line.
#[derive(Clone, Copy)]
struct Node<'j> {
    value: &'j Value<'j>,
    lines: &'j LineEnds,
}

impl<'j> Node<'j> {
    fn line(self) -> usize {
        self.lines.at(self.value.start())
    }

    fn error(self, cause: impl Into<String>) -> Error {
        Error::at(self.line(), cause)
    }

    /// The values of an object that has no fields but `names`.
    fn fields<const N: usize>(self, names: [&str; N]) -> Result<[Option<Self>; N], Error> {
        let object = self.value.as_object().ok_or_else(|| self.error("expected an object"))?;
        let mut fields = [None; N];
        for property in &object.properties {
            let (name, node) = (property.name.as_str(), Self { value: &property.value, ..self });
            let Some(index) = names.iter().position(|&known| known == name) else {
                let (name, known) = (quoted(name), names.join(", "));
                return Err(node.error(format!("unknown field {name}; the fields are {known}")));
            };
            if fields[index].replace(node).is_some() {
                return Err(node.error(format!("the field `{name}` is listed twice")));
            }
        }
        Ok(fields)
    }

    fn require(self, field: Option<Self>, name: &str) -> Result<Self, Error> {
        field.ok_or_else(|| self.error(format!("the field `{name}` is missing")))
    }

    fn items(self) -> Result<impl Iterator<Item = Self>, Error> {
        let array = self.value.as_array().ok_or_else(|| self.error("expected a list"))?;
        Ok(array.elements.iter().map(move |value| Self { value, ..self }))
    }

    fn string(self) -> Result<&'j str, Error> {
        let string = self.value.as_string_lit().ok_or_else(|| self.error("expected a string"))?;
        Ok(&string.value)
    }

    fn boolean(self) -> Result<bool, Error> {
        let literal = self.value.as_boolean_lit();
        literal.map(|literal| literal.value).ok_or_else(|| self.error("expected true or false"))
    }
}
