//! A valid pattern goes in, and a doubt comes out if it looks like another dialect's.
//!
//! Such a pattern means something else here, and what is proved of it would be of no use. Each of
//! these forms has honest uses too, so none is refused.

use std::fmt::Display;

use crate::notation::Syntax;
use crate::outcome::warn;

/// Warns, after `place`, if `pattern` looks like another dialect's.
pub fn check(pattern: &str, syntax: Syntax, place: impl Display) {
    if let Some(doubt) = doubt(pattern, syntax) {
        warn(format_args!("{place}{doubt}"));
    }
}

/// What in `pattern` would mean something else in another dialect, and which.
pub fn doubt(pattern: &str, syntax: Syntax) -> Option<&'static str> {
    use Syntax::*;
    let tokens: Vec<&str> = tokens(pattern).collect();
    let has = |any: &[&str]| tokens.iter().any(|token| any.contains(token));
    let is_named_class = |token: &&str| token.starts_with('[') && token[1..].contains("[:");
    Some(match syntax {
        Textbook => return None,
        Javascript if has(&[r"\A", r"\Z", r"\z"]) => {
            r"`\A`, `\Z` and `\z` are letters in JavaScript; --syntax pcre reads them as anchors"
        }
        Python | Javascript if tokens.iter().any(is_named_class) => {
            "`[:…:]` is only its characters here; --syntax pcre reads it as a class"
        }
        Javascript => return None,
        _ if is_literal(&tokens) => {
            "the slashes around the pattern are read as characters; --syntax javascript reads a \
             literal such as /^a$/i"
        }
        Standard | Boolean | PosixExtended if has_possessive(&tokens) => {
            "a `+` after a repeat, as in `a++`, repeats it again; --syntax pcre or --syntax python \
             reads it as possessive"
        }
        PosixBasic | PosixExtended if has(&[r"\d", r"\D"]) => {
            r"`\d` is the letter in POSIX; write [0-9], or use --syntax pcre"
        }
        PosixBasic if tokens.iter().any(|token| is_count(token)) => {
            "`{…}` is only its characters here; --syntax posix-extended reads it as a count"
        }
        PosixBasic => return None,
        _ if has_escaped_count(&tokens) => {
            r"`\{…\}` is only its characters here; --syntax posix-basic reads it as a count"
        }
        _ => return None,
    })
}

/// Whether these are `/…/` and flags. A plain path, such as `/api/`, is not taken for that.
fn is_literal(tokens: &[&str]) -> bool {
    let parts: Vec<&[&str]> = tokens.splitn(4, |&token| token == "/").collect();
    let [[], body @ [_, ..], flags] = parts[..] else { return false };
    let is_plain = |token: &&str| token.chars().all(|c| c.is_alphanumeric() || "-_".contains(c));
    flags.iter().all(|flag| ["g", "i", "m", "s", "u", "v", "x", "y"].contains(flag))
        && !(flags.is_empty() && body.iter().all(is_plain))
}

fn has_possessive(tokens: &[&str]) -> bool {
    let is_repeat = |token| matches!(token, "*" | "+" | "?") || is_count(token);
    tokens.windows(2).any(|pair| is_repeat(pair[0]) && pair[1] == "+")
}

fn has_escaped_count(tokens: &[&str]) -> bool {
    tokens.split(|&token| token == r"\{").skip(1).any(|rest| {
        let digits = rest.iter().take_while(|token| is_bounds(token)).count();
        digits > 0 && rest.get(digits) == Some(&r"\}")
    })
}

fn is_count(token: &str) -> bool {
    token.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).is_some_and(is_bounds)
}

fn is_bounds(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit() || byte == b',')
}

/// The escapes, classes, counts and single characters of `pattern`, as most dialects cut them.
fn tokens(mut pattern: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = pattern.chars().next()?;
        let length = match first {
            '\\' => escape_length(pattern),
            '[' => class_length(pattern),
            '{' => braces_length(pattern).filter(|&n| is_count(&pattern[..n])).unwrap_or(1),
            _ => first.len_utf8(),
        };
        pattern.split_at_checked(length).map(|(token, rest)| {
            pattern = rest;
            token
        })
    })
}

fn escape_length(text: &str) -> usize {
    let length = 1 + text[1..].chars().next().map_or(0, char::len_utf8);
    let takes_braces = text[1..].starts_with(['b', 'N', 'p', 'P', 'u', 'U', 'x']);
    length + braces_length(&text[length..]).filter(|_| takes_braces).unwrap_or(0)
}

fn braces_length(text: &str) -> Option<usize> {
    let end = 1 + text.strip_prefix('{')?.find(['{', '}'])?;
    text[end..].starts_with('}').then_some(end + 1)
}

fn class_length(text: &str) -> usize {
    // A `]` that comes first is a member.
    let first = if text.starts_with("[^") { 2 } else { 1 };
    let (mut bytes, mut is_named) = (text.bytes().enumerate().skip(first), false);
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'[' => is_named = text[at..].starts_with("[:"),
            b']' if at > first && !std::mem::take(&mut is_named) => return at + 1,
            _ => {}
        }
    }
    text.len()
}

#[cfg(test)]
mod tests {
    use super::Syntax::*;
    use super::doubt;

    #[test]
    fn other_dialects_are_named() {
        for (pattern, syntax, named) in [
            ("/^a$/", Standard, "javascript"),
            ("/[/]a/gi", Python, "javascript"),
            ("/abc/i", Pcre, "javascript"),
            ("a++", Standard, "pcre"),
            (r"\pL{2,}+", Boolean, "pcre"),
            (r"[0-9]\{3\}", Standard, "posix-basic"),
            ("a{3}", PosixBasic, "posix-extended"),
            (r"\d+", PosixExtended, "pcre"),
            ("[[:digit:]]", Python, "pcre"),
            (r"\Aa\z", Javascript, "pcre"),
        ] {
            let doubt = doubt(pattern, syntax).unwrap_or_default();
            assert!(doubt.contains(&format!("--syntax {named}")), "{pattern}: {doubt}");
        }
    }

    #[test]
    fn ordinary_patterns_pass() {
        let paths = ["/api/", "/api/.*", r"/users/\d+/", "/", "//", "/api/id"];
        let signs = [r"\++", "[++]", "[]++]", r"\p{L}+", r"\x{41}+", "[[:alpha:]*+]", r"\{\w\}"];
        for pattern in paths.into_iter().chain(signs).chain(["", r"\", "[é", r"[\é]", "{"]) {
            assert_eq!(doubt(pattern, Standard), None, "{pattern}");
        }
        assert_eq!(doubt("/^a$/", Javascript), None);
        assert_eq!(doubt("a++", Python), None);
    }
}
