//! The text of a JFLAP file in, its elements out, each of which can name its line.

use roxmltree::{Document, Node};

use crate::textbook::Error;
use crate::textbook::read::LineEnds;
use crate::textbook::symbols::quoted;

/// JFLAP's files are at most eight elements deep. The XML parser recurses, and this keeps it on its stack.
const MAX_DEPTH: usize = 64;

pub(super) struct File<'t> {
    pub document: Document<'t>,
    lines: LineEnds,
    /// The bytes before the XML.
    skipped: usize,
}

impl<'t> File<'t> {
    pub(super) fn parse(text: &'t str) -> Result<Self, Error> {
        // XML allows nothing before its declaration, but a pasted file often has a blank line.
        let xml = text.trim_start();
        let (lines, skipped) = (LineEnds::of(text), text.len() - xml.len());
        let line = |offset| lines.at(skipped + offset);
        if let Some(offset) = too_deep(xml) {
            return Err(Error::at(line(offset), "the elements are nested too deeply"));
        }
        let document = Document::parse(xml).map_err(|error| {
            let line = match error {
                roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
                    line(xml.trim_end().len())
                }
                _ => line(0) + error.pos().row as usize - 1,
            };
            Error::at(line, format!("this is not well-formed XML: {}", quoted(&error.to_string())))
        })?;
        Ok(Self { document, lines, skipped })
    }

    pub(super) fn line(&self, node: Node) -> usize {
        self.lines.at(self.skipped + node.range().start)
    }

    pub(super) fn error(&self, node: Node, cause: impl Into<String>) -> Error {
        Error::at(self.line(node), cause)
    }

    /// The child of `parent` that the format requires.
    pub(super) fn require<'a, 'x>(
        &self,
        parent: Node<'a, 'x>,
        tag: &'static str,
    ) -> Result<Node<'a, 'x>, Error> {
        child(parent, tag).ok_or_else(|| {
            self.error(parent, format!("this {} has no <{tag}>", parent.tag_name().name()))
        })
    }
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

pub(super) fn children<'a, 'x>(
    parent: Node<'a, 'x>,
    tag: &'static str,
) -> impl Iterator<Item = Node<'a, 'x>> {
    parent.children().filter(move |node| node.has_tag_name(tag))
}

pub(super) fn child<'a, 'x>(parent: Node<'a, 'x>, tag: &'static str) -> Option<Node<'a, 'x>> {
    children(parent, tag).next()
}

pub(super) fn text_of(node: Node) -> String {
    node.descendants().filter(Node::is_text).filter_map(|text| text.text()).collect()
}
