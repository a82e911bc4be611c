//! Reads JFLAP's finite automata and regular expressions: `.jff` files from JFLAP 7 and earlier,
//! and `.jflap` files from JFLAP 8.

mod expression;
mod machine;
mod xml;

use roxmltree::Node;

use super::context::Context;
use crate::textbook::symbols::quoted;
use crate::textbook::{Automaton, Error};
use xml::{File, child, text_of};

/// The elements in which JFLAP 8 wraps what it edits.
const WRAPPERS: [&str; 2] = ["editor_panel", "transition_graph"];

pub(super) fn read(text: &str, context: &mut Context) -> Result<Automaton, Error> {
    let file = File::parse(text)?;
    let root = file.document.root_element();
    let Some((node, kind)) = content(root) else {
        return Err(file.error(root, "this is not a JFLAP file: it has no <structure> with a type"));
    };
    let doubts = &mut context.doubts;
    let automaton = match kind.trim() {
        "fa" => machine::read_7(&file, child(node, "automaton").unwrap_or(node), doubts)?,
        "fsa" => machine::read_8(&file, node, doubts)?,
        "re" | "regex" => expression::read(&file, node, doubts)?,
        kind => {
            let (name, kind) = (name_of(kind), quoted(kind));
            let cause = format!("this JFLAP file holds {name} ({kind}), not a finite automaton");
            return Err(file.error(child(node, "type").unwrap_or(node), cause));
        }
    };
    context.mark(automaton, file.line(node), "no state is marked initial")
}

/// The element with the content of the file, and its type.
fn content<'a, 'x>(root: Node<'a, 'x>) -> Option<(Node<'a, 'x>, String)> {
    let mut node = Some(root).filter(|root| root.has_tag_name("structure"))?;
    if let Some(kind) = child(node, "type") {
        return Some((node, text_of(kind)));
    }
    while WRAPPERS.contains(&node.attribute("type")?) {
        node = child(node, "structure")?;
    }
    Some((node, node.attribute("type")?.to_owned()))
}

fn name_of(kind: &str) -> &'static str {
    match kind {
        "pda" => "a pushdown automaton",
        "turing" | "turingbb" | "block_tm" => "a Turing machine",
        "mealy" | "mealy_machine" => "a Mealy machine",
        "moore" | "moore_machine" => "a Moore machine",
        "grammar" => "a grammar",
        "lsystem" => "an L-system",
        _ if kind.contains("pumping") => "a pumping lemma game",
        _ => "something unknown",
    }
}
