//! Excerpts go in, and come out as lines for people and editors, each after its path and numbers.

use std::borrow::Cow;
use std::path::Path;

use super::job::Job;
use super::links::Link;
use super::replace::{Replacer, Replacers};
use super::{Excerpt, Layout, Pen, Role};
use crate::grep::packed::Packed;

/// The longest that a line with its replacements is built in memory, where it can be printed a
/// part at a time instead.
const MAX_REPLACED: usize = 1 << 20;

/// The printer of one file.
pub struct TextPrinter<'a> {
    layout: &'a Layout,
    crosses_lines: bool,
    replacers: Option<Replacers<'a>>,
    path: &'a Path,
    /// The path as it stands before each line, once the first has been printed.
    prefix: Option<Cow<'a, [u8]>>,
    link: Option<Link<'a>>,
    replaced: Vec<u8>,
    replaced_marks: Packed,
}

impl<'a> TextPrinter<'a> {
    pub fn new(
        layout: &'a Layout,
        crosses_lines: bool,
        replacers: Option<Replacers<'a>>,
        path: &'a Path,
    ) -> Self {
        let (prefix, link, replaced, replaced_marks) = Default::default();
        TextPrinter {
            layout,
            crosses_lines,
            replacers,
            path,
            prefix,
            link,
            replaced,
            replaced_marks,
        }
    }

    #[inline]
    pub fn print(&mut self, pen: &mut Pen, excerpt: &Excerpt) {
        let layout = self.layout;
        if self.prefix.is_none() {
            self.begin(pen);
        }
        let selected = excerpt.role == Role::Selected;
        let in_lines = selected && self.crosses_lines;
        let (prefix, link) = (self.prefix.as_deref().unwrap_or_default(), self.link.as_ref());
        let (text, marks) = (excerpt.text(), excerpt.marks.clone());
        let mut job =
            Job { pen, prefix, link, excerpt, text, marks, counts: Default::default(), selected };
        if let (Some(replacers), Some(template)) = (&mut self.replacers, &layout.template)
            && !excerpt.marks.is_empty()
        {
            let needs_whole =
                in_lines || layout.per_match || layout.trim || layout.max_columns < usize::MAX;
            if !needs_whole && template.bound(excerpt) > MAX_REPLACED {
                return replacers.with(excerpt, |replacer| job.stream(replacer));
            }
            let (replaced, marks) = (&mut self.replaced, &mut self.replaced_marks);
            replacers.with(excerpt, |replacer| replace(replacer, excerpt, replaced, marks));
            (job.text, job.marks) = (replaced, marks.marks());
        }
        if in_lines { job.several_lines() } else { job.one_line() }
    }

    /// Passes on lines that are in their printed form already.
    pub fn print_page(&mut self, pen: &mut Pen, page: &[u8]) {
        if self.prefix.is_none() {
            self.begin(pen);
        }
        pen.put(page);
    }

    /// Marks a gap between two groups of lines.
    pub fn print_gap(&self, pen: &mut Pen) {
        if let Some(separator) = &self.layout.separators.groups {
            pen.put(separator);
            pen.end_line();
        }
    }

    /// Says that the file matches but has a NUL byte at `offset`, and whether that `stopped` us.
    pub fn print_binary_notice(&self, pen: &mut Pen, offset: u64, stopped: bool) {
        if self.prefix.is_none() && !self.layout.as_if_serial {
            pen.outbox.divide();
        }
        if self.layout.with_filename {
            pen.path(self.path);
            pen.put(b": ");
        }
        let news = match stopped {
            true => "WARNING: stopped searching binary file after match",
            false => "binary file matches",
        };
        writeln!(pen.outbox, r#"{news} (found "\0" byte around offset {offset})"#);
    }

    #[cold]
    fn begin(&mut self, pen: &mut Pen) {
        let Layout { with_filename, heading, terminator, .. } = *self.layout;
        pen.outbox.divide();
        if with_filename && heading {
            pen.path_then(self.path, terminator.bytes());
        }
        if with_filename && (!heading || self.layout.links.names_lines()) {
            self.link = self.layout.links.link_to(self.path);
        }
        self.prefix = Some(if with_filename && !heading {
            self.layout.spell(self.path)
        } else {
            Cow::default()
        });
    }
}

/// Builds the text of `excerpt` with its matches `replaced`, and the `marks` of the replacements.
fn replace(replacer: &mut Replacer, excerpt: &Excerpt, replaced: &mut Vec<u8>, marks: &mut Packed) {
    let text = excerpt.text();
    replaced.clear();
    marks.clear();
    let (mut copied, mut marked) = (0, 0);
    for mark in excerpt.marks.clone() {
        replaced.extend_from_slice(&text[copied..mark.start]);
        copied = mark.end.min(text.len());
        let start = replaced.len();
        replacer.expand(excerpt, mark, |part| replaced.extend_from_slice(part));
        marks.push_span(&mut marked, start..replaced.len());
    }
    replaced.extend_from_slice(&text[copied..]);
}
