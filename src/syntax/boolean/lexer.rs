//! A boolean pattern in, one token a character out.
//!
//! Only the operators are read here. The parser skips each atom and repeat whole, to where the
//! standard syntax says that it ends.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    And,
    Not,
    Or,
    Close,
    /// The first character of a repeat.
    Repeat,
    /// The first character of an atom, or of flags.
    Other,
}

pub struct Lexer<'a> {
    source: &'a str,
    /// Where the next token starts.
    offset: usize,
    last_token: Range<usize>,
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, offset: 0, last_token: 0..0 }
    }

    pub fn source(&self) -> &'a str {
        self.source
    }

    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The bytes of the token that [`Self::advance`] last took.
    pub fn last_token(&self) -> Range<usize> {
        self.last_token.clone()
    }

    pub fn peek(&self) -> Option<Token> {
        Some(match self.rest().chars().next()? {
            '&' => Token::And,
            '~' => Token::Not,
            '|' => Token::Or,
            ')' => Token::Close,
            '*' | '+' | '?' | '{' => Token::Repeat,
            _ => Token::Other,
        })
    }

    /// Takes the next token, if there is one.
    pub fn advance(&mut self) {
        let start = self.offset;
        self.offset += self.rest().chars().next().map_or(0, char::len_utf8);
        self.last_token = start..self.offset;
    }

    /// Moves on to `offset`, unless the lexer is already past it.
    pub fn skip_to(&mut self, offset: usize) {
        self.offset = self.offset.max(offset);
    }

    /// Skips what `(?x)` ignores.
    pub fn skip_space_and_comments(&mut self) {
        let mut rest = self.rest().trim_start();
        while rest.starts_with('#') {
            rest = rest.split_once('\n').map_or("", |(_, next)| next.trim_start());
        }
        self.offset = self.source.len() - rest.len();
    }

    fn rest(&self) -> &'a str {
        &self.source[self.offset..]
    }
}
