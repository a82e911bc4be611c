//! The command line as data: each flag sets a field here, and a later flag overrides an earlier one.
//!
//! Nothing is decided yet. A `None` is a choice that the user left open, which `plan` makes once it
//! knows what is searched and where the output goes.

use std::ffi::OsString;
use std::path::PathBuf;

use clap_complete::Shell;
use encoding_rs::Encoding;
use nerode::internals::lines;

use super::print::{LinkFormat, Palette};
use crate::notation::Syntax;
use crate::persona::Persona;

#[derive(Default)]
pub struct Options {
    pub persona: Persona,
    /// The arguments that are not flags: the pattern, unless a flag gave one, and then the paths.
    pub operands: Vec<OsString>,
    pub task: Task,
    /// A question about grep itself, which is answered in place of the task.
    pub about: Option<About>,
    pub patterns: Patterns,
    pub reading: Reading,
    pub filters: Filters,
    pub output: Output,
    pub threads: Option<usize>,
    pub no_messages: bool,
    pub no_ignore_messages: bool,
    pub no_config: bool,
    pub debug: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Task {
    #[default]
    Search,
    ListFiles,
    ListTypes,
    Generate(Generated),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Generated {
    Manual,
    Completions(Shell),
}

#[derive(Clone, Copy)]
pub enum About {
    Help,
    Version,
    BriefVersion,
    Pcre2Version,
}

/// Which lines are selected.
#[derive(Default)]
pub struct Patterns {
    pub sources: Vec<PatternSource>,
    /// A saved table, in place of `sources`.
    pub compiled: Option<PathBuf>,
    pub and: Vec<String>,
    pub not: Vec<String>,
    pub engine: Engine,
    pub syntax: Syntax,
    /// The letters of `--flags`.
    pub flags: String,
    /// All else about what the patterns mean.
    pub dialect: lines::Options,
    pub invert: bool,
    pub max_count: Option<u64>,
    pub stop_on_nonmatch: bool,
}

impl Patterns {
    /// Whether the patterns are read as GNU grep reads them.
    pub fn is_posix(&self) -> bool {
        self.engine != Engine::Pcre2
            && matches!(self.syntax, Syntax::PosixBasic | Syntax::PosixExtended)
    }
}

/// ripgrep's engines. Here they are only ways to read a pattern.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Engine {
    /// In the syntax that `--syntax` names.
    #[default]
    Default,
    /// As PCRE, with Unicode's classes.
    Pcre2,
    /// As PCRE if the `regex` crate could not read it.
    Auto,
}

pub enum PatternSource {
    Argument(String),
    File(PathBuf),
}

/// How a file's bytes become text.
#[derive(Default)]
pub struct Reading {
    pub binary: Binary,
    pub charset: Charset,
    pub unzip: bool,
    pub preprocessor: Option<PathBuf>,
    pub preprocessor_globs: Vec<String>,
    pub mmap: Option<bool>,
    /// What standard input is called in the output.
    pub label: Option<PathBuf>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Binary {
    /// Search the binary files that were named, and skip those found in folders.
    #[default]
    IfNamed,
    Always,
    Never,
    AsText,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Charset {
    /// UTF-8, unless a byte order mark says otherwise.
    #[default]
    Detect,
    /// This encoding, unless a byte order mark says otherwise.
    Assume(&'static Encoding),
    /// The bytes as they are, with any byte order mark.
    Raw,
}

/// Which files are searched, and in what order.
#[derive(Default)]
pub struct Filters {
    pub recursive: bool,
    pub globs: Vec<String>,
    pub iglobs: Vec<String>,
    pub glob_ignore_case: bool,
    pub names: Vec<(NameRule, String)>,
    pub types: Vec<(TypeRule, String)>,
    pub ignore_files: Vec<PathBuf>,
    pub ignore_files_ignore_case: bool,
    pub no_ignore_dot: bool,
    pub no_ignore_exclude: bool,
    pub no_ignore_files: bool,
    pub no_ignore_global: bool,
    pub no_ignore_parent: bool,
    pub no_ignore_vcs: bool,
    pub no_require_git: bool,
    pub unrestricted: u8,
    pub hidden: bool,
    pub follow: bool,
    pub one_file_system: bool,
    pub max_depth: Option<usize>,
    pub max_filesize: Option<u64>,
    pub sort: Option<Sort>,
}

impl Filters {
    /// Turns off, or on again, every ignore file that is found rather than named.
    pub fn set_no_ignore(&mut self, on: bool) {
        self.no_ignore_dot = on;
        self.no_ignore_exclude = on;
        self.no_ignore_global = on;
        self.no_ignore_parent = on;
        self.no_ignore_vcs = on;
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NameRule {
    Include,
    Exclude,
    /// The path of a file of globs to exclude.
    ExcludeFrom,
    ExcludeDir,
}

#[derive(Clone, Copy)]
pub enum TypeRule {
    Select,
    Reject,
    Add,
    Clear,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Sort {
    pub key: SortKey,
    pub descending: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SortKey {
    Path,
    Modified,
    Accessed,
    Created,
}

/// What is printed.
#[derive(Default)]
pub struct Output {
    pub mode: Mode,
    pub quiet: bool,
    pub stats: bool,
    pub include_zero: Option<bool>,
    pub context: Context,
    pub color: When,
    pub palette: Palette,
    pub links: LinkFormat,
    pub hostname_program: Option<PathBuf>,
    pub heading: Option<bool>,
    pub with_filename: Option<bool>,
    pub line_number: Option<bool>,
    pub column: Option<bool>,
    pub byte_offset: bool,
    pub only_matching: bool,
    pub vimgrep: bool,
    pub replacement: Option<Vec<u8>>,
    pub trim: bool,
    pub max_columns: Option<usize>,
    pub preview: bool,
    pub null: bool,
    pub separators: Separators,
    pub line_buffered: Option<bool>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Lines,
    Json,
    CountLines,
    CountMatches,
    FilesWithMatch,
    FilesWithoutMatch,
}

/// `-A` and `-B` each win over `-C`, whichever comes first.
#[derive(Clone, Copy, Default)]
pub struct Context {
    pub before: Option<usize>,
    pub after: Option<usize>,
    pub both: usize,
    pub passthru: bool,
}

impl Context {
    /// The lines before and after each selected line.
    pub fn lines(&self) -> (usize, usize) {
        (self.before.unwrap_or(self.both), self.after.unwrap_or(self.both))
    }

    /// Readies `self` for a number of lines, which ends an earlier `--passthru`.
    pub fn limited(&mut self) -> &mut Context {
        self.passthru = false;
        self
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum When {
    Never,
    #[default]
    Auto,
    Always,
}

#[derive(Clone)]
pub struct Separators {
    /// The line between two groups of lines that are not adjacent.
    pub groups: Option<Vec<u8>>,
    pub selected_fields: Vec<u8>,
    pub context_fields: Vec<u8>,
    /// What stands for `/` in a path.
    pub path: Option<u8>,
}

impl Default for Separators {
    fn default() -> Separators {
        Separators {
            groups: Some(b"--".to_vec()),
            selected_fields: b":".to_vec(),
            context_fields: b"-".to_vec(),
            path: None,
        }
    }
}
