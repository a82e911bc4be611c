//! A shortcut past the parser for a pattern that is only strings: `abc`, `a\.b|cd`, `(?i)ab|cd`.
//!
//! Such patterns are the commonest and the longest, and the full parser would be most of their
//! compile time. Anything else, mistakes included, is left to it.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use rustc_hash::FxHashMap;

use super::{Dialect, Expr, Options, SetId, Sets};

/// An alternation of concatenations is this deep.
const NESTING: u32 = 2;

/// Remembers the set of each character, as written and case folded.
pub(super) struct Reader {
    ascii: [[Option<SetId>; 128]; 2],
    other: FxHashMap<(char, bool), SetId>,
}

impl Default for Reader {
    fn default() -> Self {
        Self { ascii: [[None; 128]; 2], other: FxHashMap::default() }
    }
}

impl Reader {
    /// The expression, or `None` if the pattern needs the parser.
    pub(super) fn read(&mut self, text: &str, options: &Options, sets: &mut Sets) -> Option<Expr> {
        let (text, fold) = match text.strip_prefix("(?i)") {
            Some(rest) => (rest, true),
            None => (text, options.case_insensitive),
        };
        let usable = options.dialect == Dialect::Rust
            && !options.ignore_whitespace
            && options.nest_limit >= NESTING;
        if !usable || (fold && !options.unicode) || !is_plain(text) {
            return None;
        }
        let (mut branches, mut items) = (Vec::new(), Vec::with_capacity(text.len().min(64)));
        let mut chars = text.chars();
        while let Some(c) = chars.next() {
            if c == '|' {
                branches.push(Expr::concat(items.split_off(0)));
            } else {
                let c = if c == '\\' { chars.next()? } else { c };
                items.push(Expr::Set(self.set(c, fold, sets)));
            }
        }
        branches.push(Expr::concat(items));
        Some(Expr::alt(branches))
    }

    #[inline]
    fn set(&mut self, c: char, fold: bool, sets: &mut Sets) -> SetId {
        match self.ascii[usize::from(fold)].get(c as usize) {
            Some(&Some(known)) => known,
            _ => self.look_up(c, fold, sets),
        }
    }

    #[inline(never)]
    fn look_up(&mut self, c: char, fold: bool, sets: &mut Sets) -> SetId {
        let add = || {
            if !fold {
                return sets.add_char(c);
            }
            let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
            class.case_fold_simple();
            sets.add_class(&class)
        };
        match self.ascii[usize::from(fold)].get_mut(c as usize) {
            Some(known) => *known.get_or_insert_with(add),
            None => *self.other.entry((c, fold)).or_insert_with(add),
        }
    }
}

fn is_plain(text: &str) -> bool {
    let mut bytes = text.bytes();
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' if bytes.next().is_some_and(|b| regex_syntax::is_meta_character(b.into())) => {}
            b'\\' | b'.' | b'+' | b'*' | b'?' | b'(' | b')' | b'[' | b'{' | b'^' | b'$' => {
                return false;
            }
            _ => {}
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::super::Syntax;
    use super::*;

    #[test]
    fn a_string_reads_as_the_parser_reads_it() {
        let pieces = ["a", "k", "é", "ß", " ", "#", "]", "}", "-", r"\.", r"\|", r"\d", r"\", "."];
        let mut random = fastrand::Rng::with_seed(1);
        let mut taken = 0;
        for _ in 0..3_000 {
            let mut pattern = ["", "(?i)"][random.usize(..2)].to_owned();
            pattern.extend((0..random.usize(..5)).map(|_| pieces[random.usize(..pieces.len())]));
            let options = Options {
                case_insensitive: random.bool(),
                unicode: random.bool(),
                ignore_whitespace: random.u8(..8) == 0,
                ..Options::default()
            };
            let mut syntax = Syntax::new(&options);
            let fast = Reader::default().read(&pattern, &options, &mut syntax.sets);
            if let Some(fast) = fast.filter(|expr| !matches!(expr, Expr::Alt(_))) {
                assert_eq!(Ok(fast), syntax.read(&pattern, &options), "{pattern}");
                taken += 1;
            }
        }
        assert!(taken > 500);
    }
}
