//! A regular expression of JFLAP's in, its Thompson NFA out.
//!
//! There `+` is union, `*` the star and `!` the empty word. Every other sign is a letter.

use roxmltree::Node;

use super::xml::{File, text_of};
use crate::syntax::textbook::is_empty_word;
use crate::textbook::symbols::quoted;
use crate::textbook::{Automaton, Error};

/// Letters that other notations give a meaning, or skip.
const DOUBTFUL: [char; 6] = ['|', '?', '∪', '[', '^', ' '];

pub(super) fn read(file: &File, parent: Node, doubts: &mut Vec<Error>) -> Result<Automaton, Error> {
    // JFLAP 8 calls it `exp`, as an element or as the type of one.
    let is_short = |node: &Node| node.has_tag_name("exp") || node.attribute("type") == Some("exp");
    let node =
        parent.children().find(is_short).map_or_else(|| file.require(parent, "expression"), Ok)?;
    let text = text_of(node);
    let expression = text.trim();
    if expression.is_empty() {
        return Err(file.error(node, "the expression is empty; the empty word is `!`"));
    }
    if let Some(sign) = expression.chars().find(|c| DOUBTFUL.contains(c)) {
        let sign = quoted(&sign.to_string());
        let cause =
            format!("{sign} is read as a letter, as in JFLAP, which has only `+`, `*` and `!`");
        doubts.push(file.error(node, cause));
    }
    let spell = |c: char| match c {
        '!' => "λ".to_owned(),
        _ if "+*()∅ø".contains(c) || is_empty_word(c) || c.is_ascii_alphanumeric() => {
            c.to_string()
        }
        _ => format!("\\{c}"),
    };
    let textbook: String = expression.chars().map(spell).collect();
    Automaton::from_textbook(&textbook, None).map_err(|error| match error {
        Error::Pattern { cause, .. } => {
            // What follows a semicolon is advice about textbook notation.
            let cause = cause.split(';').next().unwrap_or_default();
            file.error(node, format!("in {}, {cause}", quoted(expression)))
        }
        other => other,
    })
}
