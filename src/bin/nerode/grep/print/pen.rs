//! The small parts of the output: paths, numbers and coloured text.

use std::path::Path;

use super::Layout;
use crate::grep::output::Outbox;

/// Writes to an outbox in the style of a layout.
pub struct Pen<'a, 'o> {
    pub layout: &'a Layout,
    pub outbox: &'a mut Outbox<'o>,
}

impl Pen<'_, '_> {
    #[inline]
    pub fn put(&mut self, bytes: &[u8]) {
        self.outbox.put(bytes);
    }

    #[inline]
    pub fn end_line(&mut self) {
        self.outbox.put(self.layout.terminator.bytes());
    }

    /// `bytes` in the style that `ink` starts.
    #[inline]
    pub fn inked(&mut self, ink: &[u8], bytes: &[u8]) {
        if ink.is_empty() {
            return self.outbox.put(bytes);
        }
        self.outbox.put_code(ink);
        self.outbox.put(bytes);
        self.outbox.put_code(&self.layout.inks.reset);
    }

    /// A number before a line, after the `separator` that ends the field before it.
    #[inline]
    pub fn field(&mut self, separator: &[u8], ink: &[u8], number: u64) {
        self.outbox.put(separator);
        self.inked(ink, itoa::Buffer::new().format(number).as_bytes());
    }

    /// `path` and then `end`, or under `--null` a NUL byte.
    pub fn path_then(&mut self, path: &Path, end: &[u8]) {
        self.path(path);
        self.end_path(end);
    }

    /// `path`, as a link if there are links.
    pub fn path(&mut self, path: &Path) {
        let link = self.layout.links.link_to(path);
        link.iter().for_each(|link| link.open(self.outbox, 1, 1));
        self.inked(&self.layout.inks.path, &self.layout.spell(path));
        link.iter().for_each(|link| link.close(self.outbox));
    }

    #[inline]
    pub fn end_path(&mut self, end: &[u8]) {
        self.outbox.put(if self.layout.null { b"\0" } else { end });
    }
}

/// Paints a line part by part, so that matches that touch share one pair of codes.
pub struct Brush<'a> {
    /// The code that ends a match.
    between: &'a [u8],
    highlighted: bool,
    in_match: bool,
}

impl<'a> Brush<'a> {
    pub fn start(pen: &mut Pen<'a, '_>, selected: bool) -> Brush<'a> {
        let inks = &pen.layout.inks;
        let highlighted = selected && !inks.highlight.is_empty();
        if highlighted {
            pen.outbox.put_code(&inks.highlight);
        }
        let between = if highlighted { &inks.highlight } else { &inks.reset };
        Brush { between, highlighted, in_match: false }
    }

    #[inline]
    pub fn paint(&mut self, pen: &mut Pen, bytes: &[u8], in_match: bool) {
        if bytes.is_empty() {
            return;
        }
        if in_match != self.in_match {
            self.in_match = in_match;
            pen.outbox.put_code(if in_match { &pen.layout.inks.matched } else { self.between });
        }
        pen.put(bytes);
    }

    pub fn finish(self, pen: &mut Pen) {
        if self.in_match {
            pen.outbox.put_code(self.between);
        }
        if self.highlighted {
            pen.outbox.put_code(&pen.layout.inks.reset);
        }
    }
}
