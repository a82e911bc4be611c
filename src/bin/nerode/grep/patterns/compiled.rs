//! `--compiled`: the path of a saved table goes in, and a searcher that runs it comes out.
//!
//! The table is used as it is, so a flag that would change the pattern is refused, not ignored.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use nerode::compile::Table;
use nerode::internals::Span;
use nerode::internals::lines::{self, Case, Edges, Finder, LineSearcher};

use crate::grep::options::{Engine, Patterns};
use crate::notation::Syntax;
use crate::outcome::Failure;
use crate::text;

/// A table, and the file that it came from.
#[derive(Clone)]
pub struct Compiled {
    pub path: PathBuf,
    table: Arc<Table>,
    /// `-x`
    whole_lines: bool,
}

impl Compiled {
    pub fn load(path: &Path, patterns: &Patterns) -> Result<Compiled, Failure> {
        let dialect = &patterns.dialect;
        let whole_lines = dialect.edges == Edges::Line;
        let changes = [
            (dialect.case == Case::Insensitive, "-i", "compile it with -i"),
            (dialect.edges == Edges::Word, "-w", r"put \b around the pattern"),
            (whole_lines && dialect.multi_line, "-x with -U", "put (?m:^) and (?m:$) around it"),
            (dialect.fixed_strings, "-F", "escape the pattern"),
            (patterns.syntax != Syntax::Standard, "--syntax", "compile it with --syntax"),
            (patterns.engine == Engine::Pcre2, "-P", "compile it with --syntax pcre"),
            (!patterns.flags.is_empty(), "--flags", "compile it with --flags"),
            (dialect.longest, "--longest", "compile it with --longest"),
            (dialect.dot_all, "--multiline-dotall", "start the pattern with (?s)"),
            (dialect.ascii, "--no-unicode", "start the pattern with (?-u)"),
        ];
        if let Some((_, flag, advice)) = changes.iter().find(|(is_set, ..)| *is_set) {
            return Err(Failure::new(format_args!(
                "{flag} cannot change a compiled table; {advice}"
            )));
        }
        let table = Table::from_bytes(&text::read_bytes(path)?);
        let table = table.map_err(|error| Failure::file(path, error))?;
        Ok(Compiled { path: path.to_owned(), table: Arc::new(table), whole_lines })
    }

    pub fn searcher(&self, dialect: &lines::Options) -> LineSearcher {
        LineSearcher::from_finder(Box::new(self.clone()), dialect)
    }
}

impl Finder for Compiled {
    fn is_match(&self, text: &[u8]) -> bool {
        if self.whole_lines { self.table.is_full_match(text) } else { self.table.is_match(text) }
    }

    fn spans_at<'a>(
        &'a self,
        text: &'a [u8],
        at: usize,
    ) -> Box<dyn Iterator<Item = Span> + Send + 'a> {
        if self.whole_lines {
            let line = Span { start: 0, end: text.len() };
            return Box::new((at == 0 && self.is_match(text)).then_some(line).into_iter());
        }
        Box::new(self.table.find_iter_at(text, at).map(|m| Span { start: m.start(), end: m.end() }))
    }
}
