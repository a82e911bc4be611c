//! Excerpts go in, and come out as lines for people and editors, each after its path and numbers.

use std::borrow::Cow;
use std::path::Path;

use nerode::internals::lines::LineSearcher;

use super::job::Job;
use super::replace::Replacer;
use super::{Excerpt, Layout, Pen, Role, Template};
use crate::grep::packed::Packed;

/// The longest that a line with its replacements is built in memory, where it can be printed a
/// part at a time instead.
const MAX_REPLACED: usize = 1 << 20;

/// The printer of one file.
pub struct TextPrinter<'a> {
    layout: &'a Layout,
    searcher: &'a LineSearcher,
    path: &'a Path,
    /// The path as it stands before each line, once the first has been printed.
    prefix: Option<Cow<'a, [u8]>>,
    replaced: Vec<u8>,
    replaced_marks: Packed,
}

impl<'a> TextPrinter<'a> {
    pub fn new(layout: &'a Layout, searcher: &'a LineSearcher, path: &'a Path) -> Self {
        let (replaced, replaced_marks) = Default::default();
        TextPrinter { layout, searcher, path, prefix: None, replaced, replaced_marks }
    }

    #[inline]
    pub fn print(&mut self, pen: &mut Pen, excerpt: &Excerpt) {
        let layout = self.layout;
        if self.prefix.is_none() {
            self.begin(pen);
        }
        let selected = excerpt.role == Role::Selected;
        let in_lines = selected && self.searcher.crosses_lines();
        let template = layout.template.as_ref().filter(|_| !excerpt.marks.is_empty());
        let needs_whole =
            || in_lines || layout.per_match || layout.trim || layout.max_columns < usize::MAX;
        let streamed = template.filter(|t| !needs_whole() && t.bound(excerpt) > MAX_REPLACED);
        let (text, marks) = match template {
            Some(template) if streamed.is_none() => {
                self.replace(template, excerpt);
                (&self.replaced[..], self.replaced_marks.marks())
            }
            _ => (excerpt.text(), excerpt.marks.clone()),
        };
        let prefix = self.prefix.as_deref().unwrap_or_default();
        let mut job = Job { pen, prefix, excerpt, text, marks, selected };
        match streamed {
            Some(template) => job.stream(Replacer::new(template, self.searcher, excerpt)),
            None if in_lines => job.several_lines(),
            None => job.one_line(),
        }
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
            pen.inked(&self.layout.inks.path, &self.layout.spell(self.path));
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
        self.prefix = Some(if with_filename && !heading {
            self.layout.spell(self.path)
        } else {
            Cow::default()
        });
    }

    fn replace(&mut self, template: &Template, excerpt: &Excerpt) {
        let mut replacer = Replacer::new(template, self.searcher, excerpt);
        let (text, replaced) = (excerpt.text(), &mut self.replaced);
        replaced.clear();
        self.replaced_marks.clear();
        let (mut copied, mut marked) = (0, 0);
        for mark in excerpt.marks.clone() {
            replaced.extend_from_slice(&text[copied..mark.start]);
            copied = mark.end.min(text.len());
            let start = replaced.len();
            replacer.expand(mark, |part| replaced.extend_from_slice(part));
            self.replaced_marks.push_span(&mut marked, start..replaced.len());
        }
        replaced.extend_from_slice(&text[copied..]);
    }
}
