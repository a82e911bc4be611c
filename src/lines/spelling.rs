//! A pattern's text goes in, and the characters that it spells out come out.

use std::convert::Infallible;
use std::ops;

use regex_syntax::ast::{self, Ast, ClassSetItem};

use crate::syntax::Dialect;

/// Whether the patterns spell out some character, and no capital. `\W` and `\p{Lu}` spell none.
pub(super) fn is_lower_case(
    patterns: &[&str],
    dialect: Dialect,
    is_string: &dyn Fn(&str) -> bool,
) -> bool {
    let mut any = false;
    let no_capital = patterns.iter().all(|pattern| {
        let mut is_small = |c: char| {
            any = true;
            !c.is_uppercase()
        };
        if is_string(pattern) {
            return pattern.chars().all(is_small);
        }
        match (dialect == Dialect::Rust).then(|| spelled(pattern)).flatten() {
            Some(literals) => literals.into_iter().all(|(c, _)| is_small(c)),
            None => unescaped(pattern, dialect).all(is_small),
        }
    });
    any && no_capital
}

/// The characters of `pattern` outside its escapes. `rg -P` counts those of `\p{Lu}` as spelled.
fn unescaped(pattern: &str, dialect: Dialect) -> impl Iterator<Item = char> {
    let mut chars = pattern.chars();
    std::iter::from_fn(move || {
        loop {
            let c = chars.next()?;
            if c != '\\' {
                return Some(c);
            }
            let names_class = matches!(chars.next()?, 'p' | 'P') && dialect != Dialect::Pcre;
            if names_class && chars.next()? == '{' {
                chars.find(|&c| c == '}')?;
            }
        }
    })
}

/// Each character that `pattern` spells out, with its place. `None` if the `regex` crate cannot read it.
pub(super) fn spelled(pattern: &str) -> Option<Vec<(char, ops::Range<usize>)>> {
    struct Literals(Vec<(char, ops::Range<usize>)>);

    impl Literals {
        fn add(&mut self, literal: &ast::Literal) {
            self.0.push((literal.c, literal.span.start.offset..literal.span.end.offset));
        }
    }

    impl ast::Visitor for Literals {
        type Output = Vec<(char, ops::Range<usize>)>;
        type Err = Infallible;

        fn finish(self) -> Result<Self::Output, Infallible> {
            Ok(self.0)
        }

        fn visit_pre(&mut self, tree: &Ast) -> Result<(), Infallible> {
            if let Ast::Literal(literal) = tree {
                self.add(literal);
            }
            Ok(())
        }

        fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Infallible> {
            match item {
                ClassSetItem::Literal(literal) => self.add(literal),
                ClassSetItem::Range(range) => {
                    self.add(&range.start);
                    self.add(&range.end);
                }
                _ => {}
            }
            Ok(())
        }
    }

    let tree = ast::parse::Parser::new().parse(pattern).ok()?;
    let Ok(literals) = ast::visit(&tree, Literals(Vec::new()));
    Some(literals)
}
