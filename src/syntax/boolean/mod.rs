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
//!
//! To the standard syntax both operators are plain characters. So its parser finds every mistake
//! that is not about them, and says where each class, escape and repeat ends.

mod lexer;

use std::ops::Range;

use regex_syntax::ast::{self, Ast, Flag, GroupKind, RepetitionKind, RepetitionRange};
use rustc_hash::FxHashMap;

use self::lexer::{Lexer, Token};
use super::{Error, Expr, Group, Groups, MAX_NESTING, Options, Sets, Unit, standard};

/// A group takes five calls here, so fewer fit on the stack than in the standard syntax.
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
    mut apply: impl FnMut(Operation, &mut Sets) -> Result<Expr, E>,
) -> Result<Expr, E> {
    let tree = ast::parse::ParserBuilder::new()
        .nest_limit(options.nest_limit.min(MAX_DEPTH))
        .octal(options.octal)
        .ignore_whitespace(options.ignore_whitespace)
        .build()
        .parse(pattern)
        .map_err(|error| mistake(pattern, error))?;
    let (lexer, mut nodes) = (Lexer::new(pattern), FxHashMap::default());
    index_nodes(&tree, &mut nodes);
    let apply = &mut apply;
    let mut parser = Parser { lexer, nodes, options: *options, sets, groups: Vec::new(), apply };
    let expr = parser.union()?;
    for (name, index) in parser.groups.into_iter().zip(1..) {
        groups.add(index, name.map(|name| &pattern[name]));
    }
    groups.finish(expr.groups_per_match().map(|count| count + 1));
    Ok(expr)
}

/// Words a mistake that the standard syntax has found.
fn mistake(pattern: &str, error: ast::Error) -> Error {
    if *error.kind() != ast::ErrorKind::UnsupportedLookAround {
        return Error::standard(pattern, &error.into());
    }
    let cause = "a boolean pattern cannot have look-around; say it with `&` and `~` instead";
    Error::new(pattern, bytes(error.span()), cause)
}

/// Notes each atom, repeat and setting of flags in `tree` by the offset of its first character.
fn index_nodes<'a>(tree: &'a Ast, nodes: &mut FxHashMap<usize, &'a Ast>) {
    let (start, inside) = match tree {
        Ast::Empty(_) => (None, &[][..]),
        Ast::Concat(concat) => (None, &concat.asts[..]),
        Ast::Alternation(alternation) => (None, &alternation.asts[..]),
        Ast::Repetition(repeat) => (Some(repeat.op.span.start), std::slice::from_ref(&*repeat.ast)),
        Ast::Group(group) => (Some(group.span.start), std::slice::from_ref(&*group.ast)),
        other => (Some(other.span().start), &[][..]),
    };
    nodes.extend(start.map(|start| (start.offset, tree)));
    inside.iter().for_each(|tree| index_nodes(tree, nodes));
}

fn bytes(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

struct Parser<'a, E> {
    lexer: Lexer<'a>,
    /// What the standard syntax reads from each offset at which something starts.
    nodes: FxHashMap<usize, &'a Ast>,
    /// The flags in force at the lexer's place.
    options: Options,
    sets: &'a mut Sets,
    /// The groups that capture so far, each with the place of its name if it has one.
    groups: Vec<Option<Range<usize>>>,
    apply: &'a mut dyn FnMut(Operation, &mut Sets) -> Result<Expr, E>,
}

impl<'a, E: From<Error>> Parser<'a, E> {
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
            let operator = self.lexer.last_token();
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
            if let Some(Ast::Flags(flags)) = self.node() {
                self.set_flags(&flags.flags);
                self.lexer.skip_to(flags.span.end.offset);
                continue;
            }
            let mut item = self.atom()?;
            while let (Some(Token::Repeat), Some(Ast::Repetition(repeat))) =
                (self.peek(), self.node())
            {
                item = self.repeat(item, repeat);
            }
            items.push(item);
        }
        Ok(items)
    }

    fn atom(&mut self) -> Result<Expr, E> {
        let (mut complements, mut last) = (0, None);
        while self.eat(Token::Not) {
            (complements, last) = (complements + 1, Some(self.lexer.last_token()));
        }
        let groups = self.groups.len();
        let node = (self.peek() == Some(Token::Other)).then(|| self.node()).flatten();
        let mut atom = match (node, last) {
            (Some(Ast::Group(group)), _) => self.group(group)?,
            (Some(Ast::Flags(_)) | None, Some(operator)) => {
                let cause =
                    r"`~` needs a character, a class or a group after it; `\~` is the character";
                return Err(self.error(operator, cause));
            }
            (Some(leaf), _) => self.leaf(bytes(leaf.span()))?,
            (None, None) => {
                self.lexer.advance();
                return Err(self.error(self.lexer.last_token(), "there is nothing here to repeat"));
            }
        };
        // Within an alphabet `~~x` is not `x`, but `~~~x` is always `~x`.
        for _ in 0..complements.min(2 - complements % 2) {
            atom = self.operate(Operation::Not(atom), groups)?;
        }
        Ok(atom)
    }

    fn group(&mut self, group: &ast::Group) -> Result<Expr, E> {
        let outer = self.options;
        match &group.kind {
            GroupKind::NonCapturing(flags) => self.set_flags(flags),
            GroupKind::CaptureIndex(_) => self.groups.push(None),
            GroupKind::CaptureName { name, .. } => self.groups.push(Some(bytes(&name.span))),
        }
        let index = self.groups.len() as u32;
        self.lexer.skip_to(group.ast.span().start.offset);
        let inner = self.union()?;
        self.lexer.skip_to(group.span.end.offset);
        self.options = outer;
        Ok(if group.is_capturing() { Expr::Group(Box::new(Group { inner, index })) } else { inner })
    }

    fn set_flags(&mut self, flags: &ast::Flags) {
        let options = &mut self.options;
        for (flag, option) in [
            (Flag::CaseInsensitive, &mut options.case_insensitive),
            (Flag::MultiLine, &mut options.multi_line),
            (Flag::DotMatchesNewLine, &mut options.dot_matches_new_line),
            (Flag::CRLF, &mut options.crlf),
            (Flag::SwapGreed, &mut options.swap_greed),
            (Flag::Unicode, &mut options.unicode),
            (Flag::IgnoreWhitespace, &mut options.ignore_whitespace),
        ] {
            *option = flags.flag_state(flag).unwrap_or(*option);
        }
    }

    /// A match is the longest, so only groups can tell a lazy repeat from a greedy one.
    fn repeat(&mut self, item: Expr, repeat: &ast::Repetition) -> Expr {
        self.lexer.skip_to(repeat.op.span.end.offset);
        let (min, max) = match repeat.op.kind {
            RepetitionKind::ZeroOrOne => (0, Some(1)),
            RepetitionKind::ZeroOrMore => (0, None),
            RepetitionKind::OneOrMore => (1, None),
            RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
            RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
            RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
        };
        item.repeat(min, max, repeat.greedy != self.options.swap_greed)
    }

    /// The character, escape or class at `span`, as the standard syntax reads it.
    fn leaf(&mut self, span: Range<usize>) -> Result<Expr, E> {
        self.lexer.skip_to(span.end);
        let text = &self.lexer.source()[span.clone()];
        match standard::read(text, &self.options, self.sets, &mut Groups::default()) {
            Ok(Expr::Set(set)) if self.sets.unit(set) == Unit::Byte => {
                Err(self.error(span, "a boolean pattern matches whole characters, not raw bytes"))
            }
            Ok(leaf) => Ok(leaf),
            Err(Error { span: inner, cause, .. }) => {
                Err(self.error(span.start + inner.start..span.start + inner.end, &cause))
            }
        }
    }

    /// What the standard syntax reads at the token that has just been peeked.
    fn node(&self) -> Option<&'a Ast> {
        self.nodes.get(&self.lexer.offset()).copied()
    }

    fn peek(&mut self) -> Option<Token> {
        if self.options.ignore_whitespace {
            self.lexer.skip_space_and_comments();
        }
        self.lexer.peek()
    }

    fn eat(&mut self, token: Token) -> bool {
        let found = self.peek() == Some(token);
        if found {
            self.lexer.advance();
        }
        found
    }

    fn error(&self, span: Range<usize>, cause: &str) -> E {
        Error::new(self.lexer.source(), span, cause).into()
    }
}
