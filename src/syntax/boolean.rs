//! Reads the standard syntax with `&` for intersection and `~` for complement.
//!
//! ```text
//! union        = intersection ("|" intersection)*
//! intersection = sequence ("&" sequence)*
//! sequence     = (atom repeat*)+
//! atom         = "~" atom | "(" union ")" | a character, an escape or a class
//! ```
//!
//! An [`Expr`] has neither operator, so the caller is asked for an expression that means each.
//! Parentheses under an operator only group: they capture nothing, and take no number.

use std::ops::Range;

use logos::{Lexer, Logos};
use regex_syntax::ast::{self, Ast, RepetitionKind, RepetitionRange};

use super::{Error, Expr, Group, Groups, MAX_NESTING, Options, Sets, Unit, standard};

/// A group takes six calls here, so fewer fit on the stack than in the standard syntax.
const MAX_DEPTH: u32 = MAX_NESTING / 4;

/// An operator with its operands.
#[derive(Debug)]
pub enum Operation {
    /// What all of them match.
    And(Vec<Expr>),
    /// What it does not match.
    Not(Expr),
}

/// Reads `pattern` over `sets`, with `apply` to give the meaning of each operator.
pub fn read<E: From<Error>>(
    pattern: &str,
    options: &Options,
    sets: &mut Sets,
    groups: &mut Groups,
    apply: impl FnMut(Operation, &mut Sets) -> Result<Expr, E>,
) -> Result<Expr, E> {
    // To the standard syntax both operators are plain characters, so its parser finds every
    // mistake that is not about them, and bounds the depth of our recursion.
    standard_tree(pattern, options)?;
    let lexer = Token::lexer(pattern);
    let mut parser = Parser { lexer, options: *options, sets, groups: Vec::new(), apply };
    let expr = parser.union()?;
    for (name, index) in parser.groups.into_iter().zip(1..) {
        groups.add(index, name.map(|name| &pattern[name]));
    }
    groups.finish(static_groups(&expr).map(|count| count + 1));
    Ok(expr)
}

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
enum Token {
    #[token("&")]
    And,
    #[token("~")]
    Not,
    #[token("|")]
    Or,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex(r"\(\?[a-zA-Z-]*:")]
    OpenWithFlags,
    #[regex(r"\(\?P?<[^>]*>")]
    OpenNamed,
    #[regex(r"\(\?[a-zA-Z-]*\)")]
    Flags,
    #[regex(r"([*+?]|\{[^}]*\})\??")]
    Repeat,
    #[token("[")]
    Class,
    #[regex(r"\\[0-7]{1,3}", priority = 5)]
    #[regex(r"\\[pPxuU]\{[^}]*\}|\\b\{[a-z-]+\}")]
    #[regex(r"\\[pP][^{]|\\x[0-9a-fA-F]{2}|\\u[0-9a-fA-F]{4}|\\U[0-9a-fA-F]{8}")]
    #[regex(r"\\(?s:.)", priority = 1)]
    #[regex(r"(?s:.)", priority = 0)]
    Single,
}

/// What matters for finding the end of a class.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
enum InClass {
    #[token("[")]
    Open,
    #[token("]")]
    Close,
    #[token("^")]
    Negate,
    #[regex(r"\\(?s:.)")]
    #[regex(r"(?s:.)", priority = 0)]
    Other,
}

struct Parser<'a, F> {
    lexer: Lexer<'a, Token>,
    /// The flags in force at the lexer's place.
    options: Options,
    sets: &'a mut Sets,
    /// The groups that capture so far, each with the place of its name if it has one.
    groups: Vec<Option<Range<usize>>>,
    apply: F,
}

impl<E: From<Error>, F: FnMut(Operation, &mut Sets) -> Result<Expr, E>> Parser<'_, F> {
    fn union(&mut self) -> Result<Expr, E> {
        let mut branches = vec![self.intersection()?];
        while self.eat(Token::Or) {
            branches.push(self.intersection()?);
        }
        Ok(Expr::alt(branches))
    }

    fn intersection(&mut self) -> Result<Expr, E> {
        let groups = self.groups.len();
        let mut operands = vec![self.sequence()?];
        while self.eat(Token::And) {
            let operator = self.lexer.span();
            operands.push(self.sequence()?);
            if operands.iter().rev().take(2).any(Vec::is_empty) {
                let cause = r"`&` needs a pattern on each side; `\&` is the character";
                return Err(self.error(operator, cause));
            }
        }
        let mut operands: Vec<Expr> = operands.into_iter().map(Expr::concat).collect();
        match operands.len() {
            1 => Ok(operands.remove(0)),
            _ => self.operate(Operation::And(operands), groups),
        }
    }

    /// Applies an operator, before whose operands there were `groups` groups.
    fn operate(&mut self, operation: Operation, groups: usize) -> Result<Expr, E> {
        if let Some(name) = self.groups.split_off(groups).into_iter().flatten().next() {
            let cause = "a group under `&` or `~` cannot capture; leave out its name";
            return Err(self.error(name, cause));
        }
        (self.apply)(operation, self.sets)
    }

    fn sequence(&mut self) -> Result<Vec<Expr>, E> {
        let mut items = Vec::new();
        while !matches!(self.peek(), None | Some(Token::And | Token::Or | Token::Close)) {
            if self.eat(Token::Flags) {
                self.set_flags();
                continue;
            }
            let mut item = self.atom()?;
            while self.eat(Token::Repeat) {
                item = self.repeat(item)?;
            }
            items.push(item);
        }
        Ok(items)
    }

    fn atom(&mut self) -> Result<Expr, E> {
        let mut complements = 0;
        while self.eat(Token::Not) {
            complements += 1;
        }
        let (before, groups) = (self.lexer.span(), self.groups.len());
        let token = self.peek();
        self.lexer.next();
        let mut atom = match token {
            Some(Token::OpenWithFlags) => self.group(Self::set_flags)?,
            Some(Token::Open | Token::OpenNamed) => self.capture()?,
            Some(Token::Single) => self.leaf(self.lexer.span())?,
            Some(Token::Class) => {
                let start = self.lexer.span().start;
                self.skip_class();
                self.leaf(start..self.lexer.span().end)?
            }
            _ if complements > 0 => {
                let cause =
                    r"`~` needs a character, a class or a group after it; `\~` is the character";
                return Err(self.error(before, cause));
            }
            _ => return Err(self.error(self.lexer.span(), "there is nothing here to repeat")),
        };
        // Within an alphabet `~~x` is not `x`, but `~~~x` is always `~x`.
        for _ in 0..complements.min(2 - complements % 2) {
            atom = self.operate(Operation::Not(atom), groups)?;
        }
        Ok(atom)
    }

    fn capture(&mut self) -> Result<Expr, E> {
        let open = self.lexer.span();
        self.groups.push(self.lexer.slice().find('<').map(|at| open.start + at + 1..open.end - 1));
        let index = self.groups.len() as u32;
        Ok(Expr::Group(Box::new(Group { inner: self.group(|_| {})?, index })))
    }

    /// The rest of the group that the last token opened, once `enter` has set its flags.
    fn group(&mut self, enter: fn(&mut Self)) -> Result<Expr, E> {
        let (outer, open) = (self.options, self.lexer.span());
        enter(self);
        let inner = self.union()?;
        if !self.eat(Token::Close) {
            return Err(self.error(open, "unclosed group"));
        }
        self.options = outer;
        Ok(inner)
    }

    /// Applies the flags in the last token, such as `(?i-s)` or `(?x:`.
    fn set_flags(&mut self) {
        let mut on = true;
        for letter in self.lexer.slice().chars() {
            match letter {
                '-' => on = false,
                'i' => self.options.case_insensitive = on,
                'm' => self.options.multi_line = on,
                's' => self.options.dot_matches_new_line = on,
                'R' => self.options.crlf = on,
                'U' => self.options.swap_greed = on,
                'u' => self.options.unicode = on,
                'x' => self.options.ignore_whitespace = on,
                _ => {}
            }
        }
    }

    /// `item` under the last token. A match is the longest, so only groups can tell a lazy repeat.
    fn repeat(&self, item: Expr) -> Result<Expr, E> {
        let tree = standard_tree(&format!(".{}", self.lexer.slice()), &self.options);
        let Ok(Ast::Repetition(repetition)) = &tree else {
            return Err(self.error(self.lexer.span(), "this is not a valid repeat"));
        };
        let (min, max) = match repetition.op.kind {
            RepetitionKind::ZeroOrOne => (0, Some(1)),
            RepetitionKind::ZeroOrMore => (0, None),
            RepetitionKind::OneOrMore => (1, None),
            RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
            RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
            RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
        };
        Ok(item.repeat(min, max, repetition.greedy != self.options.swap_greed))
    }

    /// The character, escape or class at `span`, as the standard syntax reads it.
    fn leaf(&mut self, span: Range<usize>) -> Result<Expr, E> {
        let text = &self.lexer.source()[span.clone()];
        let leaf = standard::read(text, &self.options, self.sets, &mut Groups::default());
        match leaf {
            Ok(Expr::Set(set)) if self.sets.unit(set) == Unit::Byte => {
                Err(self.error(span, "a boolean pattern matches whole characters, not raw bytes"))
            }
            Ok(leaf) => Ok(leaf),
            Err(Error { span: inner, cause, .. }) => {
                Err(self.error(span.start + inner.start..span.start + inner.end, &cause))
            }
        }
    }

    /// Moves past the `]` that closes the class that has just opened.
    fn skip_class(&mut self) {
        let mut lexer = InClass::lexer(self.lexer.remainder());
        // A `]` straight after `[` or `[^` is a member.
        let (mut depth, mut opening, mut negated) = (1, true, false);
        while depth > 0 {
            lexer.bump(self.ignored(lexer.remainder()));
            let Some(token) = lexer.next() else { break };
            match token {
                Ok(InClass::Open) => (depth, opening, negated) = (depth + 1, true, false),
                Ok(InClass::Negate) if opening && !negated => negated = true,
                Ok(InClass::Close) if !opening => depth -= 1,
                _ => opening = false,
            }
        }
        self.lexer.bump(lexer.span().end);
    }

    /// The length of the white space and comments that `text` starts with, under `(?x)`.
    fn ignored(&self, text: &str) -> usize {
        if !self.options.ignore_whitespace {
            return 0;
        }
        let mut rest = text.trim_start();
        while rest.starts_with('#') {
            rest = rest.split_once('\n').map_or("", |(_, next)| next.trim_start());
        }
        text.len() - rest.len()
    }

    fn peek(&mut self) -> Option<Token> {
        self.lexer.bump(self.ignored(self.lexer.remainder()));
        // What does not lex is left for the standard syntax to judge.
        Some(self.lexer.clone().next()?.unwrap_or(Token::Single))
    }

    fn eat(&mut self, token: Token) -> bool {
        self.peek() == Some(token) && self.lexer.next().is_some()
    }

    fn error(&self, span: Range<usize>, cause: &str) -> E {
        Error::new(self.lexer.source(), span, cause).into()
    }
}

fn standard_tree(pattern: &str, options: &Options) -> Result<Ast, Error> {
    ast::parse::ParserBuilder::new()
        .nest_limit(options.nest_limit.min(MAX_DEPTH))
        .octal(options.octal)
        .ignore_whitespace(options.ignore_whitespace)
        .build()
        .parse(pattern)
        .map_err(|error| Error::standard(pattern, &error.into()))
}

/// How many groups take part in a match of `expr`, if that is the same for every match.
fn static_groups(expr: &Expr) -> Option<usize> {
    let mut inside = expr.children().iter().map(static_groups);
    match expr {
        Expr::Group(_) => Some(inside.next()?? + 1),
        Expr::Repeat(repeat) if repeat.max == Some(0) => Some(0),
        Expr::Repeat(repeat) if repeat.min == 0 => inside.next()?.filter(|&count| count == 0),
        Expr::Alt(_) => inside.reduce(|a, b| a.filter(|_| a == b)).unwrap_or(Some(0)),
        _ => inside.sum(),
    }
}
