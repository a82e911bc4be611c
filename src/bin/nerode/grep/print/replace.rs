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

/// Fills in a template for the matches of a text, which must be asked for in order.
///
/// The groups come from a second search of that text. It is one search from start to end, since a
/// new one for each match could read the rest of the text each time.
pub struct Replacer<'a> {
    template: &'a Template,
    searcher: &'a LineSearcher,
    /// The second search, if the template needs groups.
    again: Option<Matches<'a>>,
    slots: Vec<Slot>,
    /// Where the text starts in that which is around each excerpt.
    base: usize,
}

impl<'a> Replacer<'a> {
    /// For all the excerpts of a `file` in which matches cross lines.
    pub fn for_file(template: &'a Template, searcher: &'a LineSearcher, file: &'a [u8]) -> Self {
        let again = template.uses_groups().then(|| searcher.matches(file));
        let slots = vec![Slot::NONE; again.as_ref().map_or(0, |_| 2 * searcher.groups().count())];
        Replacer { template, searcher, again, slots, base: 0 }
    }

    /// For one line that was searched alone.
    pub fn for_line(
        template: &'a Template,
        searcher: &'a LineSearcher,
        line: &Excerpt<'a>,
    ) -> Self {
        Replacer { base: line.range.start, ..Replacer::for_file(template, searcher, line.text()) }
    }

    /// Gives `emit` the replacement of the match at `mark` in `excerpt`, a part at a time.
    pub fn expand(&mut self, excerpt: &Excerpt, mark: Range<usize>, mut emit: impl FnMut(&[u8])) {
        if let Some(again) = &mut self.again {
            // Matches that `--and` or `--not` refused have no mark.
            let start = Slot::new(excerpt.range.start + mark.start - self.base);
            while again.next_captures(&mut self.slots) && self.slots[0] < start {}
        }
        let group = |index: usize| {
            let [start, end] = self.slots.as_chunks().0.get(index)?;
            excerpt.around[self.base..].get(start.get()?..end.get()?)
        };
        for part in &self.template.0 {
            emit(match part {
                Part::Text(text) => text,
                Part::Whole => &excerpt.around[excerpt.range.start..][mark.clone()],
                Part::Group(index) => group(*index).unwrap_or_default(),
                Part::Named(name) => {
                    self.searcher.groups().index_of(name).and_then(group).unwrap_or_default()
                }
            });
        }
    }
}

/// Where the excerpts of one file get their [`Replacer`].
pub struct Replacers<'a> {
    template: &'a Template,
    searcher: &'a LineSearcher,
    /// The one for the whole file, if that was searched as one text.
    for_file: Option<Replacer<'a>>,
}

impl<'a> Replacers<'a> {
    pub fn new(template: &'a Template, searcher: &'a LineSearcher, file: Option<&'a [u8]>) -> Self {
        let for_file = file.map(|file| Replacer::for_file(template, searcher, file));
        Replacers { template, searcher, for_file }
    }

    /// Lends `work` the replacer of `excerpt`.
    pub fn with(&mut self, excerpt: &Excerpt, work: impl FnOnce(&mut Replacer)) {
        match &mut self.for_file {
            Some(replacer) if !excerpt.alone => work(replacer),
            _ => work(&mut Replacer::for_line(self.template, self.searcher, excerpt)),
        }
    }
}
