//! Files go in, and one list of rules comes out, each rule with its place.
//!
//! A line that is no pattern is named on standard error and left out.

use std::fmt;
use std::path::{Path, PathBuf};

use nerode::internals::language::Pattern;
use nerode::language::Error;

use crate::operand::{Reading, Syntax, locate};
use crate::outcome::{Failure, warn};
use crate::{doubts, lookalike, text};

/// A line of a file.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub file: &'a Path,
    pub line: usize,
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file.display(), self.line)
    }
}

/// A rule as it is written.
pub struct Rule<'a> {
    pub place: Place<'a>,
    pub text: String,
    /// Reading it was within the budget, so it is among the list's patterns.
    pub is_read: bool,
}

/// The rules of some files, in order.
#[derive(Default)]
pub struct List<'a> {
    pub rules: Vec<Rule<'a>>,
    /// Those of the rules that were read.
    pub patterns: Vec<Pattern>,
    /// Each line that is no rule, and why.
    pub mistakes: Vec<(Place<'a>, String)>,
    pub has_several_files: bool,
    /// For each pattern, the index of its rule.
    origins: Vec<usize>,
    /// The bytes of the files, and those that the patterns take.
    length: usize,
    memory: usize,
}

impl<'a> List<'a> {
    /// With `comments`, a line that starts with `#` is skipped.
    pub fn read(files: &'a [PathBuf], comments: bool, reading: &Reading) -> Result<Self, Failure> {
        // A bad flag is one mistake, and not one of each rule.
        if reading.syntax != Syntax::Textbook || !reading.flags.is_empty() {
            reading.options()?;
        }
        let mut list = Self { has_several_files: files.len() > 1, ..Self::default() };
        for file in files {
            let bytes = text::read_bytes(file)?;
            text::check_is_text(file, &bytes)?;
            list.length += bytes.len();
            Pattern::check_length(list.length, reading.budget())?;
            let mut lines: Vec<_> = text::numbered_lines(&bytes).collect();
            lines
                .retain(|(_, line)| !(comments && line.as_ref().is_ok_and(|l| l.starts_with('#'))));
            let texts =
                lines.iter().filter_map(|(number, line)| Some((*number, line.as_deref().ok()?)));
            warn_of_doubts(file, texts, reading.syntax);
            for (line, text) in lines {
                list.add(Place { file, line }, text, reading)?;
            }
        }
        Ok(list)
    }

    /// The rule of the pattern with this index.
    pub fn rule_of(&self, pattern: usize) -> &Rule<'a> {
        &self.rules[self.origins[pattern]]
    }

    fn add(
        &mut self,
        place: Place<'a>,
        line: Result<String, String>,
        reading: &Reading,
    ) -> Result<(), Failure> {
        let text = match line {
            Ok(text) => text,
            Err(cause) => {
                warn(format_args!("{place}: {cause}"));
                self.mistakes.push((place, cause));
                return Ok(());
            }
        };
        match reading.parse(&text) {
            Ok(pattern) => {
                self.memory += pattern.memory();
                Pattern::check_memory(self.memory, reading.budget())?;
                self.origins.push(self.rules.len());
                self.patterns.push(pattern);
                self.rules.push(Rule { place, text, is_read: true });
            }
            Err(ref error @ Error::Syntax { ref cause, .. }) => {
                if let Failure::Message(message) =
                    locate(error.clone(), format!("{place}: ")).into()
                {
                    warn(message);
                }
                self.mistakes.push((place, format!("bad pattern: {cause}")));
            }
            Err(_) => self.rules.push(Rule { place, text, is_read: false }),
        }
        Ok(())
    }
}

/// Warns of the first of the numbered `lines` that draws each kind of doubt.
fn warn_of_doubts<'t>(
    file: &Path,
    lines: impl Iterator<Item = (usize, &'t str)> + Clone,
    syntax: Syntax,
) {
    if syntax != Syntax::Textbook {
        doubts::padding(file, lines.clone());
    }
    let mut said = Vec::new();
    for (line, text) in lines {
        let doubt = match text == "#" || text.starts_with("# ") {
            true => Some("a line that starts with `#` is read as a rule; --comments skips it"),
            false => lookalike::doubt(text, syntax),
        };
        if let Some(doubt) = doubt.filter(|doubt| !said.contains(doubt)) {
            warn(format_args!("{}: {doubt}", Place { file, line }));
            said.push(doubt);
        }
    }
}
