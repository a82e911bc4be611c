//! Excerpts go in, and ripgrep's JSON Lines come out: `begin`, then `match` and `context`, then
//! `end`.
//!
//! The frames are written by hand, so that a line of any length goes out without being copied.

use std::io::Write;
use std::path::Path;
use std::time::Duration;

use base64::engine::general_purpose::STANDARD;
use base64::write::EncoderWriter;
use bstr::ByteVec;

use super::replace::{Replacer, Replacers};
use super::{Excerpt, Pen, Role};
use crate::grep::stats::Stats;

/// The printer of one file.
pub struct JsonPrinter<'a> {
    replacers: Option<Replacers<'a>>,
    path: &'a Path,
    /// The path as JSON, once the file has been announced.
    name: Option<Vec<u8>>,
}

impl<'a> JsonPrinter<'a> {
    pub fn new(replacers: Option<Replacers<'a>>, path: &'a Path) -> Self {
        JsonPrinter { replacers, path, name: None }
    }

    pub fn print(&mut self, pen: &mut Pen, excerpt: &Excerpt) {
        let name = self.name.get_or_insert_with(|| {
            let mut name = Vec::new();
            write_data(&mut name, &Vec::from_path_lossy(self.path));
            open(pen, "begin", &name);
            pen.put(b"}}\n");
            name
        });
        open(pen, if excerpt.role == Role::Selected { "match" } else { "context" }, name);
        pen.put(br#","lines":"#);
        write_data(pen.outbox, excerpt.text());
        pen.put(br#","line_number":"#);
        put_optional(pen, Some(excerpt.number).filter(|_| pen.layout.line_numbers));
        pen.put(br#","absolute_offset":"#);
        pen.outbox.put_number(excerpt.offset);
        pen.put(br#","submatches":["#);
        match &mut self.replacers {
            Some(all) => all.with(excerpt, |replacer| print_matches(pen, excerpt, Some(replacer))),
            None => print_matches(pen, excerpt, None),
        }
        pen.put(b"]}}\n");
    }

    /// Closes the file's messages, if it had any.
    pub fn end(&self, pen: &mut Pen, nul: Option<u64>, stats: &Stats) {
        let Some(name) = &self.name else { return };
        open(pen, "end", name);
        pen.put(br#","binary_offset":"#);
        put_optional(pen, nul);
        let Stats {
            elapsed,
            files,
            files_with_match,
            bytes_searched,
            bytes_printed,
            lines,
            matches,
        } = stats;
        let (secs, nanos, human) = (elapsed.as_secs(), elapsed.subsec_nanos(), human(*elapsed));
        write!(
            pen.outbox,
            r#","stats":{{"elapsed":{{"secs":{secs},"nanos":{nanos},"human":"{human}"}}"#
        );
        write!(pen.outbox, r#","searches":{files},"searches_with_match":{files_with_match}"#);
        write!(pen.outbox, r#","bytes_searched":{bytes_searched},"bytes_printed":{bytes_printed}"#);
        writeln!(pen.outbox, r#","matched_lines":{lines},"matches":{matches}}}}}}}"#);
    }
}

fn print_matches(pen: &mut Pen, excerpt: &Excerpt, mut replacer: Option<&mut Replacer>) {
    let mut replacement = Vec::new();
    for (index, mark) in excerpt.marks.clone().enumerate() {
        pen.put(if index == 0 { br#"{"match":"# } else { br#",{"match":"# });
        write_data(pen.outbox, &excerpt.around[excerpt.range.start..][mark.clone()]);
        if let Some(replacer) = &mut replacer {
            replacement.clear();
            replacer.expand(excerpt, mark.clone(), |part| replacement.extend_from_slice(part));
            pen.put(br#","replacement":"#);
            write_data(pen.outbox, &replacement);
        }
        pen.put(br#","start":"#);
        pen.outbox.put_number(mark.start as u64);
        pen.put(br#","end":"#);
        pen.outbox.put_number(mark.end as u64);
        pen.put(b"}");
    }
}

pub(super) fn human(time: Duration) -> String {
    format!("{:.6}s", time.as_secs_f64())
}

fn open(pen: &mut Pen, kind: &str, name: &[u8]) {
    for part in [br#"{"type":""#, kind.as_bytes(), br#"","data":{"path":"#, name] {
        pen.put(part);
    }
}

fn put_optional(pen: &mut Pen, number: Option<u64>) {
    match number {
        Some(number) => pen.outbox.put_number(number),
        None => pen.put(b"null"),
    }
}

/// `{"text":...}` for UTF-8, and otherwise `{"bytes":...}` in Base64.
fn write_data(out: &mut impl Write, data: &[u8]) {
    let mut write = || {
        if let Ok(text) = str::from_utf8(data) {
            out.write_all(br#"{"text":"#)?;
            serde_json::to_writer(&mut *out, text)?;
            out.write_all(b"}")
        } else {
            out.write_all(br#"{"bytes":""#)?;
            let mut encoder = EncoderWriter::new(&mut *out, &STANDARD);
            encoder.write_all(data)?;
            encoder.finish()?.write_all(br#""}"#)
        }
    };
    write().expect("neither memory nor an outbox refuses a write");
}
