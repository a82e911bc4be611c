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
        match self.whole_lines {
            true => LineSearcher::from_finder(Box::new(WholeLines(self.table.clone())), dialect),
            false => LineSearcher::from_table(&self.table, dialect),
        }
    }
}

/// A table that must match all of a line.
struct WholeLines(Arc<Table>);

impl Finder for WholeLines {
    fn is_match(&self, line: &[u8]) -> bool {
        self.0.is_full_match(line)
    }

    fn spans_at<'a>(
        &'a self,
        line: &'a [u8],
        at: usize,
    ) -> Box<dyn Iterator<Item = Span> + Send + 'a> {
        let whole = Span { start: 0, end: line.len() };
        Box::new((at == 0 && self.is_match(line)).then_some(whole).into_iter())
    }
}
