//! One line of a table in, its cells out, without their quotes and padding.
//!
//! A separator inside quotes or brackets parts nothing, so `{q0, q1}` is one cell. A quote or a
//! bracket that is never closed is ordinary text, so `"` and `(` can be symbols and names.

use std::ops::Range;

use logos::Logos;

/// What parts the cells of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    /// That of LaTeX.
    Ampersand,
    Bar,
    Tab,
    Semicolon,
    Comma,
    /// Any run of spaces, tabs and bars. No cell can be empty.
    Space,
    /// The same, but one space alone is part of its cell, as in `Input 0`.
    Gap,
}

impl Separator {
    /// Whether it is blank space, so that an empty cell cannot be seen.
    pub(super) fn is_blank(self) -> bool {
        matches!(self, Self::Space | Self::Gap)
    }
}

/// The kind of line, which decides what brackets mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Only a class such as `[^,]` and a call such as `δ(q, 0)` hold together: `(` and `)` are two
    /// symbols.
    Header,
    /// Sets and pairs of states hold together.
    Row,
}

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
enum Token {
    #[token("&")]
    Ampersand,
    #[regex(r"[|│┃║]")]
    Bar,
    #[token("\t")]
    Tab,
    #[token(";")]
    Semicolon,
    #[token(",")]
    Comma,
    #[regex(r"[\s&&[^\t]]+")]
    Space,
    #[regex(r#"["“”]"#)]
    Quote,
    #[token("{", |_| '}')]
    #[token("(", |_| ')')]
    #[token("[", |_| ']')]
    Open(char),
    #[token("}", |_| '}')]
    #[token(")", |_| ')')]
    #[token("]", |_| ']')]
    Close(char),
    #[token("\\|")]
    #[token("\\&")]
    #[token("\\")]
    #[regex(r#"[^&|│┃║;,\s"“”{}()\[\]\\]+"#)]
    Text,
}

struct Line<'t> {
    text: &'t str,
    tokens: Vec<(Token, Range<usize>)>,
    separator: Separator,
}

/// The cells of `text`.
pub(super) fn split(text: &str, separator: Separator, role: Role) -> Vec<String> {
    let line = Line::new(text, separator);
    let closers = match role {
        Role::Header => line.classes(),
        Role::Row => line.brackets(),
    };
    let (mut cells, mut at) = (Vec::new(), 0);
    while at <= line.tokens.len() {
        at = line.skip_padding(at);
        if let Some((cell, end)) = line.quoted(at) {
            cells.push(cell);
            at = end + 1;
            continue;
        }
        let first = at;
        while !line.ends_cell(at) {
            at = closers[at].unwrap_or(at) + 1;
        }
        let cell = unwrap(line.slice(first..at).trim(), "'");
        if !(separator.is_blank() && cell.is_empty()) {
            cells.push(cell.to_owned());
        }
        at += 1;
    }
    cells
}

/// Whether every bracket of `text` has its partner.
pub(super) fn is_balanced(text: &str) -> bool {
    let line = Line::new(text, Separator::Space);
    let is_bracket = |(token, _): &&(Token, _)| matches!(token, Token::Open(_) | Token::Close(_));
    line.tokens.iter().filter(is_bracket).count() == 2 * line.brackets().iter().flatten().count()
}

/// Whether `text` only draws a line: `|---|:-:|`, `-----+-----` or a fence of backticks.
pub(super) fn is_rule(text: &str) -> bool {
    let text = text.trim();
    let draws = |c: char| "-=_+|:".contains(c) || c.is_whitespace() || ('─'..='╿').contains(&c);
    let long =
        ["--", "==", "__", "─", "━", "═", "|-|-", ":-", "-:"].iter().any(|s| text.contains(s));
    let dashes =
        text.starts_with('|') && text.split('|').all(|cell| matches!(cell.trim(), "" | "-"));
    text.starts_with("```") || (long && text.chars().all(draws)) || (dashes && text.contains('-'))
}

/// What stands between two of `sign`, or else the whole cell.
fn unwrap<'t>(cell: &'t str, sign: &str) -> &'t str {
    let inner = cell.strip_prefix(sign).and_then(|rest| rest.strip_suffix(sign));
    inner.filter(|inner| !inner.is_empty()).unwrap_or(cell)
}

impl<'t> Line<'t> {
    fn new(text: &'t str, separator: Separator) -> Self {
        let tokens = Token::lexer(text).spanned();
        let tokens = tokens.map(|(token, span)| (token.unwrap_or(Token::Text), span)).collect();
        Self { text, tokens, separator }
    }

    fn token(&self, at: usize) -> Option<Token> {
        self.tokens.get(at).map(|&(token, _)| token)
    }

    fn slice(&self, tokens: Range<usize>) -> &'t str {
        let offset =
            |at: usize| self.tokens.get(at).map_or(self.text.len(), |(_, span)| span.start);
        &self.text[offset(tokens.start)..offset(tokens.end)]
    }

    fn ends_cell(&self, at: usize) -> bool {
        if (self.separator, self.token(at)) == (Separator::Gap, Some(Token::Space)) {
            return self.slice(at..at + 1).chars().nth(1).is_some();
        }
        matches!(
            (self.separator, self.token(at)),
            (_, None)
                | (Separator::Ampersand, Some(Token::Ampersand))
                | (Separator::Gap, Some(Token::Tab | Token::Bar))
                | (Separator::Bar, Some(Token::Bar))
                | (Separator::Tab, Some(Token::Tab))
                | (Separator::Semicolon, Some(Token::Semicolon))
                | (Separator::Comma, Some(Token::Comma))
                | (Separator::Space, Some(Token::Space | Token::Tab | Token::Bar))
        )
    }

    fn skip_padding(&self, mut at: usize) -> usize {
        while !self.ends_cell(at) && matches!(self.token(at), Some(Token::Space | Token::Tab)) {
            at += 1;
        }
        at
    }

    /// The cell in quotes that opens at `open`, and the token that ends it.
    fn quoted(&self, open: usize) -> Option<(String, usize)> {
        let is_quote = |at| self.token(at) == Some(Token::Quote);
        if !is_quote(open) || (self.separator.is_blank() && self.ends_cell(open + 1)) {
            return None;
        }
        let (mut cell, mut at) = (String::new(), open + 1);
        while !is_quote(at) || is_quote(at + 1) {
            self.token(at)?;
            cell += self.slice(at..at + 1);
            at += if is_quote(at) { 2 } else { 1 };
        }
        let end = self.skip_padding(at + 1);
        self.ends_cell(end).then(|| (cell.trim().to_owned(), end))
    }

    /// For each opening bracket, the one that closes it.
    fn brackets(&self) -> Vec<Option<usize>> {
        let (mut closers, mut open) = (vec![None; self.tokens.len()], Vec::new());
        for (at, &(token, _)) in self.tokens.iter().enumerate() {
            match token {
                Token::Open(closer) if closer == '}' || !self.ends_cell(at + 1) => {
                    open.push((closer, at));
                }
                Token::Close(closer) => {
                    if let Some((_, opener)) = open.pop_if(|&mut (wanted, _)| wanted == closer) {
                        closers[opener] = Some(at);
                    }
                }
                // No set spans these, so an unclosed `{` spoils only its own cell.
                Token::Tab | Token::Bar => open.clear(),
                Token::Ampersand if self.separator == Separator::Ampersand => open.clear(),
                _ => {}
            }
        }
        closers
    }

    /// For each `[` that opens a class, the next `]`, and for each `(` of a call, the next `)`.
    fn classes(&self) -> Vec<Option<usize>> {
        let (mut closers, mut square, mut round) = (vec![None; self.tokens.len()], None, None);
        for (at, (token, span)) in self.tokens.iter().enumerate().rev() {
            let before = &self.text[..span.start];
            match token {
                Token::Close(']') => square = Some(at),
                Token::Close(')') => round = Some(at),
                Token::Open(']') if !before.ends_with('\\') => {
                    closers[at] = square.filter(|_| !self.ends_cell(at + 1));
                }
                Token::Open(')') if before.ends_with(char::is_alphabetic) => closers[at] = round,
                _ => {}
            }
        }
        closers
    }
}
