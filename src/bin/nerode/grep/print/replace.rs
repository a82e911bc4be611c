//! `--replace`: a template and the matches of a line go in, and the text for each match comes out.
//!
//! The notation is ripgrep's, which differs from the library's in a corner: between braces too, a
//! name has only letters, digits and `_`.

use std::ops::Range;

use nerode::internals::Slot;
use nerode::internals::lines::{LineSearcher, Matches};

use super::Excerpt;

pub struct Template(Vec<Part>);

enum Part {
    Text(Vec<u8>),
    /// `$0`, which is known without asking the engine again.
    Whole,
    Group(usize),
    Named(String),
}

impl Template {
    pub fn new(mut rest: &[u8]) -> Template {
        let mut parts = Vec::new();
        while !rest.is_empty() {
            let plain = memchr::memchr(b'$', rest).unwrap_or(rest.len());
            let (part, length) = match rest {
                _ if plain > 0 => (Part::Text(rest[..plain].to_vec()), plain),
                [_, b'$', ..] => (Part::Text(b"$".to_vec()), 2),
                _ => reference(rest).unwrap_or((Part::Text(b"$".to_vec()), 1)),
            };
            parts.push(part);
            rest = &rest[length..];
        }
        Template(parts)
    }

    pub fn uses_groups(&self) -> bool {
        self.0.iter().any(|part| matches!(part, Part::Group(_) | Part::Named(_)))
    }

    /// A reference to a group that `searcher` lacks, as it was written.
    pub fn unknown_group(&self, searcher: &LineSearcher) -> Option<String> {
        let groups = searcher.groups();
        self.0.iter().find_map(|part| match part {
            Part::Group(index) if *index >= groups.count() => Some(format!("${index}")),
            Part::Named(name) if groups.index_of(name).is_none() => Some(format!("${name}")),
            _ => None,
        })
    }

    /// At least the length of `excerpt` once its matches are replaced.
    pub fn bound(&self, excerpt: &Excerpt) -> usize {
        let cost = |part: &Part| match part {
            Part::Text(text) => text.len().saturating_mul(excerpt.marks.len()),
            _ => excerpt.range.len(),
        };
        self.0.iter().map(cost).fold(excerpt.range.len(), usize::saturating_add)
    }
}

/// The `$name` or `${name}` that `text` starts with, and its length.
fn reference(text: &[u8]) -> Option<(Part, usize)> {
    let braces = usize::from(text.get(1) == Some(&b'{'));
    let letters =
        text[1 + braces..].iter().take_while(|b| b.is_ascii_alphanumeric() || **b == b'_');
    let name: String = letters.map(|&byte| char::from(byte)).collect();
    let length = 1 + name.len() + 2 * braces;
    if name.is_empty() || (braces > 0 && text.get(length - 1) != Some(&b'}')) {
        return None;
    }
    let part = match name.parse() {
        Ok(0) => Part::Whole,
        Ok(index) => Part::Group(index),
        Err(_) => Part::Named(name),
    };
    Some((part, length))
}

/// Fills in a template for the matches of one excerpt, which must be asked for in order.
pub struct Replacer<'a> {
    template: &'a Template,
    searcher: &'a LineSearcher,
    excerpt: &'a Excerpt<'a>,
    /// The excerpt searched again, if the template needs groups.
    again: Option<Matches<'a>>,
    slots: Vec<Slot>,
    /// Where that search starts in the text around the excerpt.
    base: usize,
}

impl<'a> Replacer<'a> {
    pub fn new(template: &'a Template, searcher: &'a LineSearcher, excerpt: &'a Excerpt) -> Self {
        let mut replacer =
            Replacer { template, searcher, excerpt, again: None, slots: Vec::new(), base: 0 };
        if template.uses_groups() {
            replacer.slots = vec![Slot::NONE; 2 * searcher.groups().count()];
            if searcher.crosses_lines() {
                replacer
                    .again
                    .insert(searcher.matches(excerpt.around))
                    .skip_to(excerpt.range.start);
            } else {
                replacer.again = Some(searcher.matches(excerpt.text()));
                replacer.base = excerpt.range.start;
            }
        }
        replacer
    }

    /// Gives `emit` the replacement of the match at `mark`, a part at a time.
    pub fn expand(&mut self, mark: Range<usize>, mut emit: impl FnMut(&[u8])) {
        if let Some(again) = &mut self.again {
            // Matches that `--and` or `--not` refused have no mark.
            let start = Slot::new(self.excerpt.range.start + mark.start - self.base);
            while again.next_captures(&mut self.slots) && self.slots[0] < start {}
        }
        for part in &self.template.0 {
            emit(match part {
                Part::Text(text) => text,
                Part::Whole => &self.excerpt.around[self.excerpt.range.start..][mark.clone()],
                Part::Group(index) => self.group(*index).unwrap_or_default(),
                Part::Named(name) => {
                    let index = self.searcher.groups().index_of(name);
                    index.and_then(|index| self.group(index)).unwrap_or_default()
                }
            });
        }
    }

    fn group(&self, index: usize) -> Option<&'a [u8]> {
        let [start, end] = self.slots.as_chunks().0.get(index)?;
        Some(&self.excerpt.around[self.base..][start.get()?..end.get()?])
    }
}
