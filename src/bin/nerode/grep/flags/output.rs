//! The flags that say what is printed.

use clap_complete::Shell;

use super::value::{Invalid, Value};
use super::{Flag, names, switch, toggle, value};
use crate::grep::options::{About, Context, Generated, Mode, Options, Task, When};
use crate::grep::print::{LinkFormat, NAMED_LINK_FORMATS};
use crate::persona::Persona;

const COLOR_CHOICES: &[(&str, When)] = &[
    ("never", When::Never),
    ("auto", When::Auto),
    ("always", When::Always),
    ("ansi", When::Always),
];

const GENERATED: &[(&str, Generated)] = &[
    ("man", Generated::Manual),
    ("complete-bash", Generated::Completions(Shell::Bash)),
    ("complete-zsh", Generated::Completions(Shell::Zsh)),
    ("complete-fish", Generated::Completions(Shell::Fish)),
    ("complete-powershell", Generated::Completions(Shell::PowerShell)),
    ("complete-elvish", Generated::Completions(Shell::Elvish)),
];

pub(super) const LINES: &[Flag] = &[
    switch("line-number", |o| o.output.line_number = Some(true))
        .short('n')
        .help("Number the lines (the default on a terminal)"),
    switch("no-line-number", |o| o.output.line_number = Some(false))
        .short('N')
        .help("Do not number the lines"),
    switch("with-filename", |o| o.output.with_filename = Some(true))
        .short('H')
        .help("Name the file (the default unless one file is searched)"),
    switch("no-filename", |o| o.output.with_filename = Some(false))
        .gnu('h')
        .ripgrep('I')
        .help("Do not name the file"),
    toggle("heading", "no-heading", |o, on| o.output.heading = Some(on))
        .help("Name each file once, above its lines (the default on a terminal)"),
    toggle("column", "no-column", |o, on| o.output.column = Some(on))
        .help("Give the line number and the first match's column, in bytes from 1"),
    toggle("byte-offset", "no-byte-offset", |o, on| o.output.byte_offset = on)
        .short('b')
        .help("Give each line's offset in its file, or with -o each match's"),
    switch("only-matching", |o| o.output.only_matching = true)
        .short('o')
        .help("Print each match alone on a line"),
    switch("vimgrep", |o| o.output.vimgrep = true)
        .help("Print PATH:LINE:COLUMN:TEXT once for each match"),
    value("replace", "TEXT", |o, v| {
        o.output.replacement = Some(v.bytes());
        Ok(())
    })
    .ripgrep('r')
    .help("Print TEXT in place of each match; $1 and ${name} stand for groups"),
    value("after-context", "NUM", |o, v| {
        v.number().map(|n| o.output.context.limited().after = Some(n))
    })
    .short('A')
    .help("Print NUM lines after each selected line"),
    value("before-context", "NUM", |o, v| {
        v.number().map(|n| o.output.context.limited().before = Some(n))
    })
    .short('B')
    .help("Print NUM lines before each selected line"),
    value("context", "NUM", |o, v| v.number().map(|n| o.output.context.limited().both = n))
        .short('C')
        .help("Print NUM lines on both sides of each selected line"),
    switch("passthru", |o| o.output.context = Context { passthru: true, ..Context::default() })
        .alias("passthrough")
        .help("Print all other lines as context"),
    value("max-columns", "NUM", |o, v| v.nonzero().map(|n| o.output.max_columns = n))
        .short('M')
        .help("Print a note in place of a line longer than NUM bytes"),
    toggle("max-columns-preview", "no-max-columns-preview", |o, on| o.output.preview = on)
        .help("With -M, print the start of a long line"),
    toggle("trim", "no-trim", |o, on| o.output.trim = on).help("Drop the indentation of each line"),
    switch("null", |o| o.output.null = true)
        .short('0')
        .gnu('Z')
        .help("End each path with a NUL byte"),
    value("color", "WHEN", |o, v| v.choice(COLOR_CHOICES).map(|when| o.output.color = when))
        .choices(|| names(COLOR_CHOICES))
        .alias("colour")
        .help("Use colour: never, auto (on a terminal, the default) or always"),
    value("colors", "SPEC", |o, v| o.output.palette.adjust(&v.text()?))
        .help("Change a colour, as in match:fg:blue, path:style:bold or line:none"),
    value("hyperlink-format", "FORMAT", |o, v| {
        LinkFormat::parse(&v.text()?).map(|format| o.output.links = format)
    })
    .choices(|| names(NAMED_LINK_FORMATS))
    .help("With colour, make paths links: default, vscode, or a URL with {path} and {line}"),
    value("hostname-bin", "PROGRAM", |o, v| {
        o.output.hostname_program = v.program();
        Ok(())
    })
    .help("Take the {host} of links from what PROGRAM prints"),
    switch("pretty", |o| {
        o.output.color = When::Always;
        o.output.heading = Some(true);
        o.output.line_number = Some(true);
    })
    .short('p')
    .help("Print as on a terminal: --color always --heading -n"),
    value("context-separator", "TEXT", |o, v| {
        v.unescaped().map(|text| o.output.separators.groups = Some(text))
    })
    .help("Print TEXT, not --, between groups of lines"),
    switch("no-context-separator", |o| o.output.separators.groups = None)
        .help("Print nothing between groups of lines"),
    value("field-match-separator", "TEXT", |o, v| {
        v.unescaped().map(|text| o.output.separators.selected_fields = text)
    })
    .help("Print TEXT, not :, between the fields of a selected line"),
    value("field-context-separator", "TEXT", |o, v| {
        v.unescaped().map(|text| o.output.separators.context_fields = text)
    })
    .help("Print TEXT, not -, between the fields of a context line"),
    value("path-separator", "BYTE", set_path_separator).help("Print BYTE, not /, within paths"),
    toggle("json", "no-json", set_json).help("Print ripgrep's JSON Lines"),
    toggle("line-buffered", "no-line-buffered", |o, on| {
        o.output.line_buffered = on.then_some(true)
    })
    .help("Write lines as soon as they are found (the default on a terminal)"),
    toggle("block-buffered", "no-block-buffered", |o, on| {
        o.output.line_buffered = on.then_some(false);
    })
    .help("Write a file's lines in large blocks"),
];

pub(super) const SUMMARIES: &[Flag] = &[
    switch("count", |o| set_mode(o, Mode::CountLines))
        .short('c')
        .help("Print the number of selected lines in each file"),
    switch("count-matches", |o| set_mode(o, Mode::CountMatches))
        .help("Print the number of matches in each file"),
    toggle("include-zero", "no-include-zero", |o, on| o.output.include_zero = Some(on))
        .help("Print a count of 0 for every file, not only with -c for those named"),
    switch("files-with-matches", |o| set_mode(o, Mode::FilesWithMatch))
        .short('l')
        .help("Print the paths that have a selected line"),
    switch("files-without-match", |o| set_mode(o, Mode::FilesWithoutMatch))
        .gnu('L')
        .help("Print the paths that have none"),
    switch("quiet", |o| o.output.quiet = true)
        .short('q')
        .alias("silent")
        .help("Print nothing, and stop at the first selected line"),
    toggle("stats", "no-stats", |o, on| o.output.stats = on)
        .help("End with totals of matches, files, bytes and time"),
    switch("files", |o| o.task = Task::ListFiles)
        .help("Take no pattern, and list the files that would be searched"),
    switch("type-list", |o| o.task = Task::ListTypes).help("List the file types and their globs"),
];

pub(super) const OTHER: &[Flag] = &[
    toggle("no-messages", "messages", |o, on| o.no_messages = on)
        .gnu('s')
        .help("Say nothing about files that cannot be read"),
    toggle("no-ignore-messages", "ignore-messages", |o, on| o.no_ignore_messages = on)
        .help("Say nothing about bad rules in ignore files"),
    switch("debug", |o| o.debug = true).alias("trace").help("Say why each file is skipped"),
    switch("no-config", |o| o.no_config = true).help("Read no configuration file"),
    value("generate", "WHAT", |o, v| v.choice(GENERATED).map(|what| o.task = Task::Generate(what)))
        .choices(|| names(GENERATED))
        .help("Print the manual page (man) or a shell's script (complete-bash and the like)"),
    switch("help", |o| o.about = Some(About::Help)).ripgrep('h').help("Print this help"),
    switch("version", |o| o.about = Some(About::Version)).short('V').help("Print the version"),
    switch("pcre2-version", |o| o.about = Some(About::Pcre2Version))
        .help("Print the release of PCRE2 whose syntax -P reads"),
];

/// In ripgrep a mode also overrides an earlier `--files`, `--type-list` or `--generate`.
fn set_mode(options: &mut Options, mode: Mode) {
    options.output.mode = mode;
    if options.persona == Persona::Ripgrep {
        options.task = Task::Search;
    }
}

fn set_path_separator(options: &mut Options, separator: Value) -> Result<(), Invalid> {
    options.output.separators.path = match separator.unescaped()?[..] {
        [] => None,
        [byte] => Some(byte),
        ref bytes => return Err(format!("it must be one byte, not {}", bytes.len())),
    };
    Ok(())
}

fn set_json(options: &mut Options, on: bool) {
    if on {
        set_mode(options, Mode::Json);
    } else if options.output.mode == Mode::Json {
        options.output.mode = Mode::Lines;
    }
}
