//! Options and the kind of standard output go in, and every choice about the look of a line comes
//! out.

use std::borrow::Cow;
use std::env;
use std::io::{self, IsTerminal};
use std::path::{self, Path};

use bstr::ByteVec;
use nerode::internals::lines::Terminator;

use super::palette::Inks;
use super::{LinkFormat, Template};
use crate::grep::files::Operands;
use crate::grep::options::{Mode, Options, Separators, When};
use crate::grep::system;

pub struct Layout {
    pub terminator: Terminator,
    pub inks: Inks,
    pub links: LinkFormat,
    pub separators: Separators,
    pub with_filename: bool,
    pub heading: bool,
    pub line_numbers: bool,
    pub column: bool,
    pub byte_offset: bool,
    pub only_matching: bool,
    /// Under `-o`, nothing but matches that have text is printed, as by GNU grep.
    pub only_text: bool,
    /// A line is printed once for each of its matches.
    pub per_match: bool,
    pub template: Option<Template>,
    pub trim: bool,
    pub max_columns: usize,
    pub preview: bool,
    /// A path ends with a NUL byte.
    pub null: bool,
    /// Lines are passed on as soon as they are found.
    pub eager: bool,
    /// What stands between the lines of two files.
    pub divider: Vec<u8>,
    /// Whether ripgrep would use one thread. It then divides files a little differently.
    pub as_if_serial: bool,
}

impl Layout {
    pub fn new(options: &Options, operands: &Operands) -> Layout {
        let output = &options.output;
        let terminator = options.patterns.dialect.terminator;
        let on_terminal = io::stdout().is_terminal();
        let colored = match output.color {
            When::Never => false,
            When::Auto => on_terminal && terminal_takes_color(),
            When::Always => true,
        };
        let column = output.column.unwrap_or(output.vimgrep);
        let heading = !output.vimgrep && output.heading.unwrap_or(on_terminal);
        let numbered = (on_terminal && !operands.is_only_stdin()) || column || output.vimgrep;
        let as_if_serial = operands.is_one_file()
            || options.filters.sort.is_some()
            || options.threads.unwrap_or_else(system::cores) == 1;
        let divider = match output.mode {
            Mode::Lines if heading => Some(&[][..]),
            Mode::Lines if output.context.lines() != (0, 0) => output.separators.groups.as_deref(),
            _ => None,
        };
        let divider_end = if as_if_serial { terminator.bytes() } else { b"\n" };
        Layout {
            terminator,
            inks: if colored { output.palette.inks() } else { Inks::default() },
            links: match colored {
                true => output.links.on_this_host(output.hostname_program.as_deref()),
                false => LinkFormat::default(),
            },
            separators: output.separators.clone(),
            with_filename: output
                .with_filename
                .unwrap_or(output.vimgrep || !operands.is_one_file()),
            heading,
            line_numbers: output.line_number.unwrap_or(numbered || output.mode == Mode::Json),
            column,
            byte_offset: output.byte_offset,
            only_matching: output.only_matching,
            only_text: output.only_matching && options.patterns.is_posix(),
            per_match: output.vimgrep,
            template: output.replacement.as_deref().map(Template::new),
            trim: output.trim,
            max_columns: output.max_columns.unwrap_or(usize::MAX),
            preview: output.preview,
            null: output.null,
            eager: output.line_buffered.unwrap_or(on_terminal),
            divider: divider.map(|text| [text, divider_end].concat()).unwrap_or_default(),
            as_if_serial,
        }
    }

    /// `path` as it is printed.
    pub fn spell<'p>(&self, path: &'p Path) -> Cow<'p, [u8]> {
        let mut name = Vec::from_path_lossy(path);
        if let Some(separator) = self.separators.path {
            let is_separator = |byte: &&mut u8| path::is_separator(char::from(**byte));
            name.to_mut().iter_mut().filter(is_separator).for_each(|byte| *byte = separator);
        }
        name
    }

    /// Whether a printed line depends on where its matches are.
    pub fn shows_spans(&self) -> bool {
        self.inks.marks_matches
            || self.column
            || self.only_matching
            || self.per_match
            || self.template.is_some()
    }

    /// Whether text is printed as it stands in the file, after at most a path, a line number and a
    /// column, each with one byte after it.
    pub fn is_plain(&self) -> bool {
        let is_changed = self.template.is_some() || self.trim || self.max_columns < usize::MAX;
        let has_color = !self.inks.reset.is_empty();
        !(is_changed || has_color || self.byte_offset || self.only_text)
            && self.separators.selected_fields.len() == 1
    }
}

fn terminal_takes_color() -> bool {
    let capable = env::var_os("TERM").map_or(cfg!(windows), |name| name != "dumb");
    capable && env::var_os("NO_COLOR").is_none()
}
