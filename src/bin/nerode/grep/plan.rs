//! Options go in, and a [`Plan`] comes out: every choice about a search, made once and shared by
//! all threads.

use nerode::internals::lines::{Purpose, Terminator};

use super::breaks::Breaks;
use super::files::{Operands, Origin};
use super::options::{Binary, Mode, Options};
use super::patterns::{Matcher, PatternList};
use super::print::Layout;
use super::search::{Detail, Opener, Scanner, Watch};
use crate::notation::Syntax;
use crate::outcome::Failure;
use crate::persona::Persona;

/// ripgrep maps files into memory when it is given at most this many and no folder, and that
/// changes how it looks for NUL bytes.
const MAPPED_FILES: usize = 10;

pub struct Plan {
    pub scanner: Scanner,
    pub opener: Opener,
    pub layout: Layout,
    pub mode: Mode,
    pub quiet: bool,
    pub stats: bool,
    /// Whether lines are printed, as text or as JSON.
    pub prints_lines: bool,
    /// Whether every selected line is printed, in a plain layout, and nothing else but context.
    pub plain: bool,
    /// Lines of context.
    pub before: usize,
    pub after: usize,
    pub passthru: bool,
    /// Whether a file is left after its first run of selected lines.
    pub one_run: bool,
    /// Whether a count of 0 is printed, for a file on the command line and for one in a folder.
    pub zero_if_named: bool,
    pub zero_if_found: bool,
    pub binary: Binary,
    /// Whether to look for NUL bytes as ripgrep does in a mapped file.
    pub as_if_mapped: bool,
    /// Whether lines from a pipe are passed on before the next read, which may wait.
    pub follows_pipes: bool,
    pub threads: Option<usize>,
    /// Whether there may be other files to keep the cores busy.
    pub has_many_files: bool,
}

impl Plan {
    pub fn new(
        options: &Options,
        list: &PatternList,
        operands: &Operands,
    ) -> Result<Plan, Failure> {
        let output = &options.output;
        let layout = Layout::new(options, operands);
        let mode = match output.mode {
            // An inverted line has no matches to count.
            Mode::CountMatches if options.patterns.invert => Mode::CountLines,
            Mode::CountLines if output.only_matching => Mode::CountMatches,
            mode => mode,
        };
        let stats = output.stats || mode == Mode::Json;
        let prints_lines = matches!(mode, Mode::Lines | Mode::Json) && !output.quiet;
        let counts = matches!(mode, Mode::CountLines | Mode::CountMatches) && !output.quiet;
        let needs_spans = stats
            || (counts && mode == Mode::CountMatches)
            || (prints_lines && layout.shows_spans());
        let matcher = matcher(options, list, &layout, needs_spans)?;

        let enough = if prints_lines || counts || stats { u64::MAX } else { 1 };
        let max_count = options.patterns.max_count.unwrap_or(u64::MAX).min(enough);
        let passthru = output.context.passthru && prints_lines;
        let (before, after) = if prints_lines { output.context.lines() } else { (0, 0) };
        let one_run = options.patterns.stop_on_nonmatch;
        let is_bare = !stats && max_count == u64::MAX && !one_run && !passthru;
        let detail = if needs_spans {
            Detail::Matches
        } else if counts && is_bare && !matcher.main.crosses_lines() {
            Detail::Count
        } else {
            Detail::Lines
        };
        let is_text = prints_lines && mode == Mode::Lines;
        let has_plain_context = detail == Detail::Lines
            && !options.patterns.invert
            && layout.separators.context_fields.len() == 1;
        let plain = is_text
            && is_bare
            && layout.is_plain()
            && !matcher.main.crosses_lines()
            && ((before, after) == (0, 0) || has_plain_context);
        let few_files = operands.list.len() <= MAPPED_FILES && operands.are_all_files();
        let counts_as_gnu = output.mode == Mode::CountLines && options.persona == Persona::Nerode;
        Ok(Plan {
            scanner: Scanner {
                matcher,
                breaks: Breaks(layout.terminator),
                invert: options.patterns.invert,
                detail,
                numbered: layout.line_numbers && prints_lines,
                max_count,
            },
            opener: Opener::new(options)?,
            mode,
            quiet: output.quiet,
            stats,
            prints_lines,
            plain,
            before,
            after,
            passthru,
            one_run,
            zero_if_named: counts && output.include_zero.unwrap_or(counts_as_gnu),
            zero_if_found: output.include_zero == Some(true),
            binary: match layout.terminator {
                Terminator::Nul => Binary::AsText,
                _ => options.reading.binary,
            },
            as_if_mapped: options.reading.mmap.unwrap_or(few_files),
            follows_pipes: prints_lines && output.line_buffered != Some(false),
            threads: options.threads,
            has_many_files: !operands.is_one_file(),
            layout,
        })
    }

    #[inline]
    pub fn has_context(&self) -> bool {
        self.before > 0 || self.after > 0 || self.passthru
    }

    /// What a NUL byte means in a file of this origin.
    pub fn watch(&self, origin: Origin) -> Watch {
        match self.binary {
            Binary::AsText => Watch::Ignore,
            Binary::Never => Watch::Stop,
            Binary::IfNamed if origin == Origin::Found => Watch::Stop,
            Binary::IfNamed | Binary::Always => Watch::Split,
        }
    }
}

fn matcher(
    options: &Options,
    list: &PatternList,
    layout: &Layout,
    spans: bool,
) -> Result<Matcher, Failure> {
    let Some(template) = layout.template.as_ref().filter(|template| template.uses_groups()) else {
        return Matcher::new(list, options, if spans { Purpose::Spans } else { Purpose::Lines });
    };
    let matcher = Matcher::new(list, options, Purpose::Groups)?;
    match template.unknown_group(&matcher.main) {
        Some(group) if list.compiled().is_some() => Err(Failure::new(format_args!(
            "--replace: there is no group {group}; a compiled table has only $0"
        ))),
        Some(group) if options.patterns.syntax == Syntax::Boolean => {
            Err(Failure::new(format_args!(
                "--replace: there is no group {group}; those under & and ~ do not capture"
            )))
        }
        _ => Ok(matcher),
    }
}
