//! Reads the finite automata among JFLAP's `.jff` files.
//!
//! A move reads nothing, a string, or a range such as `[0-9]`, as in JFLAP 7. One that reads a
//! string is cut into a move for each character, through states of its own.

use roxmltree::{Document, Node};
use rustc_hash::FxHashMap;

use super::{Lines, notation};
use crate::textbook::draft::Draft;
use crate::textbook::symbols::{Symbols, quoted};
use crate::textbook::{Automaton, Error, StateId};

/// JFLAP's files are four elements deep. The XML parser recurses, and this keeps it on its stack.
const MAX_DEPTH: usize = 64;

pub(super) fn read(text: &str, doubts: &mut Vec<Error>) -> Result<Automaton, Error> {
    // XML allows nothing before its declaration, but a pasted file often has a blank line there.
    let xml = text.trim_start();
    let file = File { lines: Lines::of(text), skipped: text.len() - xml.len() };
    if let Some(offset) = too_deep(xml) {
        return Err(Error::at(file.line(offset), "the elements are nested too deeply"));
    }
    let document = Document::parse(xml).map_err(|error| {
        let line = match error {
            roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
                file.line(xml.trim_end().len())
            }
            _ => file.line(0) + error.pos().row as usize - 1,
        };
        Error::at(line, format!("this is not well-formed XML: {}", quoted(&error.to_string())))
    })?;
    let root = document.root_element();
    file.check_kind(root)?;
    file.automaton(child(root, "automaton").unwrap_or(root), doubts)
}

struct File {
    lines: Lines,
    /// The bytes before the XML.
    skipped: usize,
}

impl File {
    fn line(&self, offset: usize) -> usize {
        self.lines.at(self.skipped + offset)
    }

    fn error(&self, node: Node, cause: impl Into<String>) -> Error {
        Error::at(self.line(node.range().start), cause)
    }

    fn check_kind(&self, root: Node) -> Result<(), Error> {
        let Some(kind) = child(root, "type").filter(|_| root.has_tag_name("structure")) else {
            return Err(self.error(root, "this is not a JFLAP file: it has no <structure><type>"));
        };
        let code = text_of(kind);
        let name = match code.trim() {
            "fa" => return Ok(()),
            "pda" => "a pushdown automaton",
            "turing" | "turingbb" => "a Turing machine",
            "mealy" => "a Mealy machine",
            "moore" => "a Moore machine",
            "grammar" => "a grammar",
            "re" => "a regular expression",
            "lsystem" => "an L-system",
            code if code.contains("pumping") => "a pumping lemma game",
            _ => "something unknown",
        };
        let code = quoted(code.trim());
        Err(self
            .error(kind, format!("this JFLAP file holds {name} ({code}), not a finite automaton")))
    }

    fn automaton(&self, parent: Node, doubts: &mut Vec<Error>) -> Result<Automaton, Error> {
        let mut draft = Draft::default();
        let mut states = FxHashMap::default();
        if let Some(block) = child(parent, "block") {
            return Err(self.error(block, "building blocks are not part of a finite automaton"));
        }
        for node in children(parent, "state") {
            let id = node.attribute("id").map(str::trim);
            let id = id.ok_or_else(|| self.error(node, "this state has no id"))?;
            let name = node.attribute("name").filter(|name| !name.is_empty());
            let name = name.map_or_else(|| format!("q{id}"), str::to_owned);
            let is = |mark| child(node, mark).is_some();
            if states.insert(id, draft.state(name, is("initial"), is("final"))).is_some() {
                return Err(
                    self.error(node, format!("the state id {} is listed twice", quoted(id)))
                );
            }
        }
        for node in children(parent, "transition") {
            let end = |tag| {
                let missing = || self.error(node, format!("this transition has no <{tag}>"));
                let end = child(node, tag).ok_or_else(missing)?;
                let id = text_of(end);
                states.get(id.trim()).copied().ok_or_else(|| {
                    self.error(end, format!("unknown state: none has the id {}", quoted(id.trim())))
                })
            };
            if let Some(second) = children(node, "read").nth(1) {
                return Err(self.error(second, "this transition has more than one <read>"));
            }
            let read = child(node, "read").map(text_of).unwrap_or_default();
            let word = word(&read).ok_or_else(|| {
                self.error(node, format!("{} is not a range such as [0-9]", quoted(&read)))
            })?;
            if doubts.is_empty() && word.len() > 2 && read.trim_matches(',').contains(',') {
                let advice = "as in JFLAP, each choice needs a transition of its own";
                doubts.push(self.error(node, format!("{} is one string; {advice}", quoted(&read))));
            }
            add_path(&mut draft, end("from")?, word, end("to")?);
        }
        if !draft.has_start() {
            return Err(self.error(parent, "there is no start state: no state is marked initial"));
        }
        draft.finish().map(Automaton::with_sorted_columns)
    }
}

/// The symbols that a move reads, in turn.
fn word(read: &str) -> Option<Vec<Symbols>> {
    match *read.chars().collect::<Vec<_>>() {
        [_] if notation::is_empty_move(read) => Some(Vec::new()),
        ['[', first, '-', last, ']'] => Some(vec![Symbols::range(first, last)?]),
        ['[', _, .., ']'] => Some(vec![notation::read_symbols(read)?]),
        _ => Some(read.chars().map(Symbols::letter).collect()),
    }
}

fn add_path(draft: &mut Draft, from: StateId, mut word: Vec<Symbols>, to: StateId) {
    let last = word.pop();
    let end = word.into_iter().fold(from, |state, symbols| {
        let (on, next) = (draft.symbols(symbols), draft.state_after(from));
        draft.edge(state, Some(on), next);
        next
    });
    let on = last.map(|symbols| draft.symbols(symbols));
    draft.edge(end, on, to);
}

/// Where the elements first nest beyond [`MAX_DEPTH`].
fn too_deep(xml: &str) -> Option<usize> {
    let mut depth = 0_usize;
    let mut rest = xml;
    while let Some(open) = rest.find('<') {
        let tag = &rest[open..];
        let unparsed = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
        if let Some((opener, closer)) = unparsed.iter().find(|(opener, _)| tag.starts_with(opener))
        {
            rest = tag[opener.len()..].split_once(closer)?.1;
            continue;
        }
        let mut quote = None;
        let end = tag.find(|c| {
            match quote {
                None if c == '"' || c == '\'' => quote = Some(c),
                Some(opener) if opener == c => quote = None,
                _ => {}
            }
            c == '>' && quote.is_none()
        })?;
        if tag.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !tag[..end].ends_with('/') {
            depth += 1;
        }
        if depth > MAX_DEPTH {
            return Some(xml.len() - tag.len());
        }
        rest = &tag[end..];
    }
    None
}

fn children<'a, 'x>(parent: Node<'a, 'x>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'x>> {
    parent.children().filter(move |node| node.has_tag_name(tag))
}

fn child<'a, 'x>(parent: Node<'a, 'x>, tag: &'static str) -> Option<Node<'a, 'x>> {
    children(parent, tag).next()
}

fn text_of(node: Node) -> String {
    node.descendants().filter(Node::is_text).filter_map(|text| text.text()).collect()
}
