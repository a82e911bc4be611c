//! Searching by lines, as grep does: patterns and its flags in, a [`LineSearcher`] out.
//!
//! Each line is a text of its own. Searching them one at a time would be slow, so the patterns are
//! rewritten to give the same matches on many lines at once: no set holds the terminator, and what
//! held at the edges of the text holds at the edges of a line.

mod clues;
mod counter;
mod engine;
mod index;
mod matches;
mod native;
mod panel;
mod read;
mod rewrite;
mod simplify;
mod spelling;
mod strings;
mod terms;
#[cfg(test)]
mod tests;

pub use self::counter::Counter;
use self::engine::Engine;
pub use self::engine::Finder;
pub use self::matches::Matches;
pub use self::native::natively;
use self::panel::Panel;
use self::strings::Strings;
use self::strings::screen::Screen;
use self::terms::Terms;
use crate::search::{self, Searcher, TooBig};
use crate::syntax::{self, Groups, Syntax};

/// ripgrep's default, so that a pattern that works there works here.
const DEFAULT_SIZE_LIMIT: usize = 100 << 20;

/// What the flags say about the patterns.
#[derive(Clone, Copy, Debug, Default)]
#[allow(missing_docs)]
pub struct Options {
    /// The notation, and the flags that it was given by letter. The fields below add to those.
    pub syntax: syntax::Options,
    /// The patterns are plain strings, whatever the notation.
    pub fixed_strings: bool,
    pub case: Case,
    pub edges: Edges,
    pub terminator: Terminator,
    /// A match may cross lines.
    pub multi_line: bool,
    /// With `multi_line`, `.` matches the terminator.
    pub dot_all: bool,
    pub ascii: bool,
    pub longest: bool,
    /// A pattern that needs a NUL byte is a mistake, as files that hold one are not searched.
    pub refuse_nul: bool,
    pub size_limit: Option<usize>,
    pub dfa_size_limit: Option<usize>,
}

/// Whether letters match in either case.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Case {
    #[default]
    Sensitive,
    Insensitive,
    /// Insensitive if the patterns spell out some character, and no capital.
    Smart,
}

/// Where a match may start and end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Edges {
    #[default]
    Anywhere,
    /// Where no word character touches it.
    Word,
    Line,
}

/// What ends a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Terminator {
    #[default]
    Lf,
    /// `\n`, with any `\r` before it.
    Crlf,
    Nul,
}

impl Terminator {
    /// The last byte of a line.
    #[inline]
    pub fn byte(self) -> u8 {
        if self == Self::Nul { 0 } else { b'\n' }
    }

    /// The terminator in full.
    #[inline]
    pub fn bytes(self) -> &'static [u8] {
        match self {
            Self::Lf => b"\n",
            Self::Crlf => b"\r\n",
            Self::Nul => b"\0",
        }
    }

    /// `line` without its terminator, if it has one.
    #[inline]
    pub fn strip(self, line: &[u8]) -> &[u8] {
        match line.strip_suffix(&[self.byte()]) {
            Some(rest) if self == Self::Crlf => rest.strip_suffix(b"\r").unwrap_or(rest),
            Some(rest) => rest,
            None => line,
        }
    }

    /// The start of the line that holds position `at`.
    #[inline]
    pub fn line_start(self, text: &[u8], at: usize) -> usize {
        memchr::memrchr(self.byte(), &text[..at]).map_or(0, |found| found + 1)
    }

    /// The end of the line that holds position `at`, after its terminator.
    #[inline]
    pub fn line_end(self, text: &[u8], at: usize) -> usize {
        memchr::memchr(self.byte(), &text[at..]).map_or(text.len(), |found| at + found + 1)
    }
}

/// What the caller needs to know. Each is cheaper to find than the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Which lines match. A span then only marks its line, and need not be a match.
    Lines,
    /// Where the matches are.
    Spans,
    /// Where their groups are, numbered on from one pattern to the next.
    Groups,
}

/// Why patterns cannot be searched for.
#[derive(Debug)]
pub enum Error {
    /// A mistake in a pattern.
    Syntax(syntax::Error),
    /// A pattern needs the terminator, which no line holds.
    Terminator(syntax::Error),
    /// A pattern needs a NUL byte, under [`Options::refuse_nul`].
    Nul(syntax::Error),
    /// The automata would pass [`Options::size_limit`].
    TooBig(TooBig),
}

/// How much text the engine is given at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reach {
    /// Many lines, for patterns rewritten to stay within one.
    ManyLines,
    /// One line, for assertions that cannot be rewritten.
    OneLine,
    /// The whole text, since matches may cross lines.
    Everything,
}

/// Compiled patterns that act as one alternation. Threads may share it.
pub struct LineSearcher {
    engine: Engine,
    groups: Groups,
    terminator: Terminator,
    reach: Reach,
    purpose: Purpose,
}

impl LineSearcher {
    /// Reads and compiles `patterns`.
    pub fn new(patterns: &[&str], options: &Options, purpose: Purpose) -> Result<Self, Error> {
        match Strings::for_long_list(patterns, options, purpose) {
            Some(strings) => Ok(Self::from_strings(strings, options, purpose)),
            None => Self::from_syntax(read::read(patterns, options, purpose)?, options, purpose),
        }
    }

    fn from_strings(strings: Strings, options: &Options, purpose: Purpose) -> Self {
        Self { reach: Reach::ManyLines, purpose, ..Self::from_finder(Box::new(strings), options) }
    }

    /// Compiles patterns that have been read already, for a text of any bytes.
    pub fn from_syntax(syntax: Syntax, options: &Options, purpose: Purpose) -> Result<Self, Error> {
        // A finder knows no groups.
        let panel = (purpose != Purpose::Groups).then(|| Panel::new(&syntax, options, purpose));
        let (syntax, reach) = rewrite::rewrite(syntax, options, purpose);
        let selects = (purpose, reach) == (Purpose::Lines, Reach::ManyLines);
        let terms = selects.then(|| Terms::new(&syntax, options)).flatten();
        let searcher = compile(syntax, options, purpose, reach).map_err(Error::TooBig)?;
        let groups = searcher.syntax().groups().clone();
        let (engine, reach) =
            if let Some(panel) = panel.flatten().filter(|_| reach != Reach::Everything) {
                (Engine::Other(panel.before(searcher)), Reach::OneLine)
            } else if selects && let Some(strings) = Screen::strings_for(&searcher, options) {
                (Engine::Other(Box::new(Screen::new(strings, searcher))), reach)
            } else if let Some(terms) = terms {
                (terms.before(searcher, options), reach)
            } else {
                (Engine::Patterns(searcher.into()), reach)
            };
        Ok(Self { engine, groups, terminator: options.terminator, reach, purpose })
    }

    /// Searches with `finder`, which is given each line alone, or under `multi_line` the whole text.
    pub fn from_finder(finder: Box<dyn Finder>, options: &Options) -> Self {
        Self::unconfined(Engine::Other(finder), options)
    }

    /// Searches with a saved table in the same way.
    pub fn from_table(table: &crate::compile::Table, options: &Options) -> Self {
        Self::unconfined(Engine::Patterns(table.searcher().clone()), options)
    }

    fn unconfined(engine: Engine, options: &Options) -> Self {
        let reach = if options.multi_line { Reach::Everything } else { Reach::OneLine };
        let groups = Groups::default();
        Self { engine, groups, terminator: options.terminator, reach, purpose: Purpose::Spans }
    }

    /// Whether a match may depend on more than one line, so that a file must be searched whole.
    #[inline]
    pub fn crosses_lines(&self) -> bool {
        self.reach == Reach::Everything
    }

    /// The groups of the patterns, under [`Purpose::Groups`].
    pub fn groups(&self) -> &Groups {
        &self.groups
    }

    /// Whether there is a match in `line`, or in several lines if matches may cross them.
    #[inline]
    pub fn is_match(&self, line: &[u8]) -> bool {
        match self.reach {
            Reach::Everything => self.matches(line).next().is_some(),
            _ => self.engine.is_match(self.terminator.strip(line)),
        }
    }

    /// The matches in `lines`, which is one or more whole lines.
    #[inline]
    pub fn matches<'a>(&'a self, lines: &'a [u8]) -> Matches<'a> {
        Matches::new(self, lines)
    }
}

/// A searcher for `syntax`, which has been rewritten for that `reach`.
fn compile(
    syntax: Syntax,
    options: &Options,
    purpose: Purpose,
    reach: Reach,
) -> Result<Searcher, TooBig> {
    let spans_matter = purpose != Purpose::Lines || reach == Reach::Everything;
    let defaults = search::Options::default();
    let engine = search::Options {
        size_limit: options.size_limit.unwrap_or(DEFAULT_SIZE_LIMIT),
        dfa_size_limit: options.dfa_size_limit.unwrap_or(defaults.dfa_size_limit),
        longest: spans_matter && (options.longest || options.syntax.longest()),
        ..defaults
    };
    Searcher::new(syntax, &engine)
}
