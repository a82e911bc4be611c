//! The dialect that is written, with one choice of flags.
//!
//! What a piece of text means there is never assumed: the dialect's own parser is asked.

use super::tree;
use crate::syntax::ast::{Anchor, Form, Kind, Node};
use crate::syntax::{Dialect, Expr, Options, Range, Sets, Syntax, ranges};

/// A dialect, and the flags for a whole pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    pub dialect: Dialect,
    pub ignore_case: bool,
    pub multi_line: bool,
    pub dot_all: bool,
    /// Names such as `\w` have their other meaning: ASCII in Python and Rust, Unicode in PCRE.
    pub other_names: bool,
}

impl Target {
    /// `dialect` with no flags.
    pub fn plain(dialect: Dialect) -> Self {
        Self { dialect, ignore_case: false, multi_line: false, dot_all: false, other_names: false }
    }

    /// The choices of flags that may suit `root`, in the order in which ties are broken.
    pub fn choices(dialect: Dialect, root: &Node, sets: &Sets) -> Vec<Self> {
        let plain = Self::plain(dialect);
        if plain.is_posix() {
            return vec![plain];
        }
        let ignore_case = tree::has(root, &|kind| matches!(kind, Kind::Set { folded: true, .. }));
        let multi_line = tree::has(root, &|kind| match *kind {
            Kind::Anchor(Anchor::StartOrAfter(set) | Anchor::EndOrBefore(set)) => {
                !sets.ranges(set).is_empty()
            }
            _ => *kind == Kind::Anchor(Anchor::StartOrInnerLine),
        });
        let dot_all = tree::has(
            root,
            &|kind| matches!(*kind, Kind::Set { set, .. } if sets.ranges(set) == [ranges::ALL]),
        );
        let has_names = tree::has(root, &|kind| {
            matches!(kind, Kind::Set { form: Form::Class, .. } | Kind::Anchor(Anchor::Word(..)))
        });
        let other_names = dialect != Dialect::JavaScript && (has_names || ignore_case);
        let mut all = vec![Self { ignore_case, ..plain }];
        let mut vary = |is_open: bool, change: fn(Self) -> Self| {
            all.extend(all.clone().into_iter().map(change).filter(|_| is_open));
        };
        vary(other_names, |target| Self { other_names: true, ..target });
        vary(ignore_case, |target| Self { ignore_case: false, ..target });
        vary(dot_all, |target| Self { dot_all: true, ..target });
        vary(multi_line, |target| Self { multi_line: true, ..target });
        all
    }

    pub fn is_posix(self) -> bool {
        matches!(self.dialect, Dialect::PosixBasic | Dialect::PosixExtended)
    }

    /// Whether it has look-ahead, and look-behind of a fixed length.
    pub fn has_look_around(self) -> bool {
        matches!(self.dialect, Dialect::Python | Dialect::JavaScript | Dialect::Pcre)
    }

    /// Whether it has atomic groups and possessive repeats.
    pub fn has_atomics(self) -> bool {
        matches!(self.dialect, Dialect::Python | Dialect::Pcre)
    }

    /// Whether a group can set flags for its inside.
    pub fn has_local_flags(self) -> bool {
        matches!(self.dialect, Dialect::Rust | Dialect::Python | Dialect::Pcre)
    }

    /// The pattern that is `body` under its flags, and the flags that must stand beside it.
    pub fn finish(self, body: &str) -> (String, String) {
        let flags = [(self.ignore_case, 'i'), (self.multi_line, 'm'), (self.dot_all, 's')];
        let mut letters: String = flags.iter().filter(|flag| flag.0).map(|flag| flag.1).collect();
        let mut verb = "";
        match self.dialect {
            // Without `u`, a character past U+FFFF would be two.
            Dialect::JavaScript => {
                return (if body.is_empty() { "(?:)" } else { body }.into(), letters + "u");
            }
            Dialect::Python if self.other_names => letters.insert(0, 'a'),
            Dialect::Rust if self.other_names => letters += "-u",
            Dialect::Pcre if self.other_names => verb = "(*UCP)",
            _ => {}
        }
        let setting = if letters.is_empty() { letters } else { format!("(?{letters})") };
        (format!("{verb}{setting}{body}"), String::new())
    }

    /// The options with which its parser reads a pattern that has `flags` beside it. The standard
    /// syntax is read just as the `regex` crate reads it.
    pub fn options(self, flags: &str) -> Options {
        let mut options = Options { dialect: self.dialect, ..Options::default() };
        options.set_flags(flags).expect("these are the dialect's own letters");
        options
    }

    /// The characters that `text` matches, if it is one set.
    pub fn members(self, text: &str) -> Option<Vec<Range>> {
        let (pattern, flags) = self.finish(text);
        let syntax = Syntax::parse(&[pattern], &self.options(&flags)).ok()?;
        match *syntax.patterns.first()? {
            Expr::Set(set) => Some(ranges::union(syntax.sets.ranges(set).iter().copied())),
            Expr::Alt(ref branches) if branches.is_empty() => Some(Vec::new()),
            _ => None,
        }
    }

    /// The tree of `text`, without the groups that only set flags.
    pub fn tree(self, text: &str, sets: &mut Sets) -> Option<Node> {
        let (pattern, flags) = self.finish(text);
        let options = Options { look_around: true, ..self.options(&flags) };
        let ast = tree::over(sets, |syntax| syntax.read_tree(&pattern, &options)).ok()?;
        Some(tree::without_groups(ast.root))
    }
}
