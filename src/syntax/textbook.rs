//! Reads the notation of courses on automata, such as `(a ∪ b)*abb` or `(0+1)*`.
//!
//! `+`, `∪` and `|` are union, and spaces mean nothing. A sign that books use in more than one way,
//! such as `.`, is refused rather than taken for a letter, and so is any sign outside ASCII that has
//! no meaning here. A backslash makes any sign a letter.

use std::collections::BTreeSet;
use std::iter::Peekable;
use std::ops;

use logos::{Logos, SpannedIter};

use super::{Error, Expr, Options, Sets, Syntax, Unit, ranges};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"\s+")]
enum Token {
    #[regex(r"[+|∪⋃∨∣]|\\cup")]
    Union,
    #[regex(r"[·⋅∘◦•∙]|\\cdot|\\circ")]
    Dot,
    #[regex(r"\^?[*∗⋆]|\^\{\*\}")]
    Star,
    #[regex(r"⁺|\^\+|\^\{\+\}")]
    Plus,
    #[token("?")]
    Optional,
    #[regex(r"[⁰¹²³⁴⁵⁶⁷⁸⁹]+|\^[0-9]+|\^\{[0-9]+\}")]
    Power,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex(r"\\lambda|\\epsilon|\\varepsilon")]
    EmptyWord,
    #[regex(r"[∅Øø⌀]|\{\s*\}|\\emptyset|\\varnothing")]
    EmptySet,
    #[regex(r"Σ|\\Sigma")]
    AnyLetter,
    #[regex(r"\\[^0-9A-Za-z]")]
    Escaped,
    #[regex(r"[^\s\\]", priority = 0)]
    Character,
}

/// Whether `c` is λ or ε, in one of the forms that slides and formula editors give them.
pub fn is_empty_word(c: char) -> bool {
    "λΛεϵɛ∈𝜆𝛌𝜀𝜖𝛆".contains(c)
}

/// Whether `c` can be trusted to mean itself. In `aⁿ` and `aᴿ` the raised letter does not.
fn is_letter(c: char) -> bool {
    !".[]{}^φϕΦⁿⁱʳᴿᵏᵐᶜ".contains(c) && (c.is_ascii() || c.is_alphanumeric())
}

impl Syntax {
    /// Reads one expression in textbook notation, and gives its alphabet too: `alphabet`, for which
    /// `Σ` stands, or else its own letters in order.
    pub fn parse_textbook(pattern: &str, alphabet: Option<&str>) -> Result<(Self, String), Error> {
        let options = Options::default();
        let mut syntax = Self::new(&options);
        let mut parser = Parser {
            pattern,
            tokens: Token::lexer(pattern).spanned().peekable(),
            sets: &mut syntax.sets,
            alphabet,
            letters: BTreeSet::new(),
            nest_limit: options.nest_limit,
        };
        let (expr, _) = parser.union(0)?;
        if let Some((_, span)) = parser.tokens.next() {
            return Err(Error::new(pattern, span, "this `)` closes nothing"));
        }
        let letters = alphabet.map_or_else(|| parser.letters.iter().collect(), str::to_owned);
        syntax.groups.finish(Some(1));
        syntax.patterns.push(expr);
        Ok((syntax, letters))
    }
}

/// An expression, and how many repeats deep it is.
type Parsed = Result<(Expr, u32), Error>;

struct Parser<'a> {
    pattern: &'a str,
    tokens: Peekable<SpannedIter<'a, Token>>,
    sets: &'a mut Sets,
    alphabet: Option<&'a str>,
    letters: BTreeSet<char>,
    nest_limit: u32,
}

impl Parser<'_> {
    fn union(&mut self, brackets: u32) -> Parsed {
        let (mut branches, mut repeats) = (Vec::new(), 0);
        loop {
            let mut items = Vec::new();
            loop {
                let (item, inside) = self.repeated(brackets)?;
                items.push(item);
                repeats = repeats.max(inside);
                let dot = self.take(&[Token::Dot]).is_some();
                let next = self.tokens.peek().map(|(token, _)| token);
                if !dot && matches!(next, None | Some(Ok(Token::Union | Token::Close))) {
                    break;
                }
            }
            branches.push(Expr::concat(items));
            if self.take(&[Token::Union]).is_none() {
                return Ok((Expr::alt(branches), repeats));
            }
        }
    }

    fn repeated(&mut self, brackets: u32) -> Parsed {
        use Token::{Optional, Plus, Power, Star};
        let (mut expr, mut repeats) = self.atom(brackets)?;
        while let Some((token, span)) = self.take(&[Star, Plus, Optional, Power]) {
            repeats = self.deeper(repeats, &span)?;
            let (min, max) = match token {
                Star => (0, None),
                Plus => (1, None),
                Optional => (0, Some(1)),
                _ => self.power(span).map(|count| (count, Some(count)))?,
            };
            expr = expr.repeat(min, max, true);
        }
        Ok((expr, repeats))
    }

    fn power(&self, span: ops::Range<usize>) -> Result<u32, Error> {
        let text = &self.pattern[span.clone()];
        // In `0^21`, the `1` may be a letter.
        if text.starts_with('^') && !text.ends_with('}') && text.len() > 2 {
            return Err(self.error(span, "put braces around the power, as in `a^{12}`"));
        }
        let raised = |c| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip(0..).find_map(|(own, n)| (own == c).then_some(n));
        (text.chars().filter_map(|c| c.to_digit(10).or_else(|| raised(c))))
            .try_fold(0_u32, |count, digit| count.checked_mul(10)?.checked_add(digit))
            .ok_or_else(|| self.error(span, "this power is too large"))
    }

    fn atom(&mut self, brackets: u32) -> Parsed {
        let Some((token, span)) = self.tokens.next() else {
            let (text, end) = (self.pattern.trim_end(), self.pattern.len());
            let cause = match text.ends_with('+') {
                true => "`+` is union and needs a right side; one or more is `^+`",
                false => "an expression is missing at the end; the empty word is `λ`",
            };
            return Err(self.error(end..end, cause));
        };
        let text = &self.pattern[span.clone()];
        let expr = match token {
            Ok(Token::Open) => {
                let inner = self.deeper(brackets, &span).and_then(|depth| self.union(depth))?;
                return match self.take(&[Token::Close]) {
                    Some(_) => Ok(inner),
                    None => Err(self.error(span, "this `(` is never closed")),
                };
            }
            Ok(Token::Character) if text.starts_with(is_empty_word) => Expr::Empty,
            Ok(Token::Character) if !text.starts_with(is_letter) => {
                // It may be one that cannot be seen, such as a space of no width.
                let sign =
                    if text.is_ascii() { text.into() } else { text.escape_debug().to_string() };
                let cause =
                    format!("`{sign}` is not textbook notation; a backslash makes it a letter");
                return Err(self.error(span, cause));
            }
            Ok(Token::Character | Token::Escaped) => {
                let letter = text.chars().next_back().expect("a token is not empty");
                self.letters.insert(letter);
                Expr::Set(self.sets.add_char(letter))
            }
            Ok(Token::EmptyWord) => Expr::Empty,
            Ok(Token::EmptySet) => Expr::alt(Vec::new()),
            Ok(Token::AnyLetter) => match self.alphabet {
                Some(alphabet) => Expr::Set(self.sets.add(Unit::Char, &ranges::of_chars(alphabet))),
                None => return Err(self.error(span, "`Σ` needs an alphabet to be given")),
            },
            Ok(_) => {
                return Err(self.error(span, format!("an expression is missing before `{text}`")));
            }
            Err(()) => return Err(self.error(span, "a backslash goes before a sign, as in `\\+`")),
        };
        Ok((expr, 0))
    }

    fn take(&mut self, wanted: &[Token]) -> Option<(Token, ops::Range<usize>)> {
        let (token, span) = self.tokens.next_if(|(t, _)| t.is_ok_and(|t| wanted.contains(&t)))?;
        Some((token.ok()?, span))
    }

    fn deeper(&self, depth: u32, span: &ops::Range<usize>) -> Result<u32, Error> {
        if depth == self.nest_limit {
            return Err(self.error(span.clone(), format!("nested more than {depth} deep")));
        }
        Ok(depth + 1)
    }

    fn error(&self, span: ops::Range<usize>, cause: impl Into<String>) -> Error {
        Error::new(self.pattern, span, cause)
    }
}
