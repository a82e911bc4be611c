//! The description of a command goes in, and its manual page comes out, in roff.

use std::io::{self, Write};

use clap::Command;
use clap_mangen::Man;

/// The date of the pages. It is not read from a clock, so that a build gives the same pages.
const DATE: &str = "2026-12-25";

/// `mandoc -T lint` asks for lines of text no longer than this.
const WIDTH: usize = 80;

/// Writes the page of `root`, or of its subcommand with this `name`.
pub fn write_page(root: Command, name: Option<&str>, out: &mut dyn Write) -> io::Result<()> {
    let mut root = root.disable_help_subcommand(true);
    root.build();
    let command = name.and_then(|name| root.find_subcommand(name)).unwrap_or(&root);
    let title = command.get_display_name().unwrap_or(command.get_name()).to_uppercase();
    let source = concat!("nerode ", env!("CARGO_PKG_VERSION"));
    let page = Man::new(command.clone()).title(title).date(DATE).source(source);

    let mut roff = Vec::new();
    page.render_title(&mut roff)?;
    page.render_name_section(&mut roff)?;
    // The generator's own synopsis would list every flag.
    let usage = command.clone().render_usage().to_string();
    let forms = usage.trim_start_matches("Usage:").lines().map(str::trim);
    let synopsis = forms.fold("Synopsis:".to_owned(), |text, form| text + "\n  " + form);
    write_sections(&synopsis, &mut roff)?;
    page.render_description_section(&mut roff)?;
    page.render_options_section(&mut roff)?;
    if command.has_subcommands() {
        page.render_subcommands_section(&mut roff)?;
    }
    if let Some(closing) = command.get_after_help() {
        write_sections(&closing.to_string(), &mut roff)?;
    }
    write_tidily(&String::from_utf8_lossy(&roff), out)
}

/// Sets the parts of a `--help`, each under its title, as sections with their line breaks kept.
fn write_sections(text: &str, out: &mut dyn Write) -> io::Result<()> {
    let mut closing = "";
    for line in text.lines() {
        match line.strip_suffix(':').filter(|title| !title.starts_with(' ')) {
            Some(title) => {
                writeln!(out, "{closing}.SH \"{}\"\n.nf", title.to_uppercase())?;
                closing = ".fi\n";
            }
            None => {
                let line = line.strip_prefix("  ").unwrap_or(line);
                let line = line.replace('\\', r"\e").replace('-', r"\-").replace('\'', r"\(aq");
                writeln!(out, r"\&{line}")?;
            }
        }
    }
    write!(out, "{closing}")
}

/// Writes `roff` without what the generator leaves for a linter to find: spaces that end a line,
/// long lines of running text, and breaks beside empty lines.
fn write_tidily(roff: &str, out: &mut dyn Write) -> io::Result<()> {
    let mut lines = roff.lines().map(str::trim_end).peekable();
    let (mut is_filled, mut after_gap) = (true, false);
    while let Some(line) = lines.next() {
        is_filled = line == ".fi" || (is_filled && line != ".nf");
        if line == ".br" && (after_gap || lines.peek().is_some_and(|next| next.is_empty())) {
            continue;
        }
        after_gap = line.is_empty();
        let mut rest = line;
        while is_filled
            && !line.starts_with('.')
            && let Some(space) = place_to_wrap(rest)
        {
            writeln!(out, "{}", &rest[..space])?;
            rest = &rest[space + 1..];
        }
        writeln!(out, "{rest}")?;
    }
    Ok(())
}

/// The space at which to break `text` if it is too long. No line may start as a request does.
fn place_to_wrap(text: &str) -> Option<usize> {
    let (mut width, mut place) = (0, None);
    for (at, c) in text.char_indices() {
        if c == ' ' && !text[..at].ends_with(' ') && !text[at + 1..].starts_with([' ', '.', '\'']) {
            place = Some(at);
        }
        // The linter measures a character outside ASCII by its escape.
        width += if c.is_ascii() { 1 } else { r"\[u10000]".len() };
        if width > WIDTH {
            return place;
        }
    }
    None
}
