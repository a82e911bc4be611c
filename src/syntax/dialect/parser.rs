//! The parser's main loop: a pattern in any dialect but the standard one goes in, an [`Ast`] comes out.

use super::cursor::Cursor;
use super::rules::Rules;
use super::state::{Captures, Frame, Last, Parsed, Parser};
use crate::syntax::ast::{Ast, Kind, Role};
use crate::syntax::{Dialect, Error, ErrorKind, Groups, Options, SetsMut};

pub fn parse(pattern: &str, options: &Options, sets: impl SetsMut) -> Result<Ast, Error> {
    let mut options = *options;
    let mut body = 0..pattern.len();
    if options.dialect == Dialect::JavaScript {
        if !options.unicode {
            let error = Error::new(pattern, 0..0, "JavaScript has no patterns for bytes");
            return Err(error.of_kind(ErrorKind::Unsupported));
        } else if let Some(slash) = closing_slash(pattern).filter(|_| options.slashes) {
            body = 1..slash;
            options.set_flags(&pattern[slash + 1..]).map_err(|error| {
                let span = slash + 1 + error.span.start..slash + 1 + error.span.end;
                Error::new(pattern, span, error.cause).of_kind(error.kind)
            })?;
        }
    }
    let bytewise = !options.unicode && options.dialect != Dialect::Python;
    let cursor = Cursor { text: &pattern[..body.end], at: body.start, bytewise };
    read(cursor, &options, sets, None).map_err(|mut error| {
        pattern.clone_into(&mut error.pattern);
        *error
    })
}

/// The place of the second `/`, if `pattern` is a whole JavaScript literal.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn closing_slash(pattern: &str) -> Option<usize> {
    let (mut bytes, mut in_class) = (pattern.strip_prefix('/')?.bytes().zip(1..), false);
    loop {
        match bytes.next()? {
            (b'\\', _) => _ = bytes.next(),
            (bracket @ (b'[' | b']'), _) => in_class = bracket == b'[',
            (b'/', at) if !in_class => {
                let has_flags = pattern[at + 1..].chars().all(|c| "dgimsuvy".contains(c));
                return (at > 1 && has_flags).then_some(at);
            }
            _ => {}
        }
    }
}

fn read(
    cursor: Cursor,
    options: &Options,
    sets: impl SetsMut,
    all_captures: Option<Captures>,
) -> Parsed<Ast> {
    let mut parser = Parser {
        cursor,
        rules: Rules::of(options),
        options: *options,
        sets,
        frame: Frame::new(cursor.at..cursor.at, Role::Plain, *options),
        outer: Vec::new(),
        captures: Captures::default(),
        all_captures,
        needs_all_captures: false,
        quoting: false,
        large_sets: 0,
        refusal: None,
    };
    parser.leading_verbs();
    while parser.step()? {}
    if !parser.outer.is_empty() {
        let opening = parser.frame.opening.clone();
        return Err(parser.fault_at(opening, ErrorKind::Invalid, "this group is not closed"));
    }
    let (root, depth) = parser.frame.body(parser.cursor.at);
    parser.check_depth(cursor.at, depth)?;
    if parser.needs_all_captures {
        return read(cursor, options, parser.sets, Some(parser.captures));
    } else if let Some(refusal) = parser.refusal {
        return Err(refusal);
    }
    let mut groups = Groups::default();
    for (group, index) in parser.captures.groups.iter().zip(1..) {
        groups.add(index, group.name.as_deref());
    }
    Ok(Ast::new(root, groups, parser.frame.options))
}

impl<S: SetsMut> Parser<'_, S> {
    /// Reads one item or operator. Says whether there was one.
    fn step(&mut self) -> Parsed<bool> {
        self.skip_ignored()?;
        let start = self.cursor.at;
        let Some((c, is_operator)) = self.token() else { return Ok(false) };
        let is_basic = self.is(Dialect::PosixBasic);
        match c {
            _ if !is_operator => self.literal(start, c.into())?,
            '|' => self.next_branch(start),
            '(' => self.open_group(start)?,
            ')' if !self.outer.is_empty() => self.close_group(start)?,
            ')' if !self.is(Dialect::PosixExtended) => {
                return Err(self.error(start, "this closes no group"));
            }
            '*' | '+' | '?' | '{' => self.repeat(start, c)?,
            '[' => self.brackets(start)?,
            '.' => self.dot(start)?,
            '\\' => self.escape(start)?,
            // In a basic expression each is an anchor only at its own end of a branch.
            '^' if is_basic && self.frame.last != Last::Nothing => self.literal(start, c.into())?,
            '$' if is_basic && !self.is_at_basic_branch_end() => self.literal(start, c.into())?,
            '^' | '$' => {
                let anchor = self.line_anchor(c == '^');
                self.push(start, Kind::Anchor(anchor), 0)?;
            }
            ']' | '}' if !self.rules.loose_brackets => {
                return Err(self.error(start, &format!(r"with `u` or `v`, this is written `\{c}`")));
            }
            _ => self.literal(start, c.into())?,
        }
        Ok(true)
    }

    /// The next character, and whether it has its meaning as an operator, if it has one.
    fn token(&mut self) -> Option<(char, bool)> {
        let (c, escaped) = (self.cursor.next()?, self.rules.escaped_operators);
        if c == '\\' && !self.quoting {
            return Some((self.cursor.next_if(|c| escaped.contains(c)).unwrap_or(c), true));
        }
        Some((c, !self.quoting && (escaped.is_empty() || !escaped.contains(c))))
    }

    fn is_at_basic_branch_end(&self) -> bool {
        self.cursor.peek().is_none() || self.cursor.sees(r"\)") || self.cursor.sees(r"\|")
    }

    /// Goes past comments, the white space of the flag `x`, and PCRE's `\Q` and `\E`.
    pub fn skip_ignored(&mut self) -> Parsed {
        let has_comments = !self.rules.white_space.is_empty();
        let (spaced, white_space) = (self.options.ignore_whitespace, self.rules.white_space);
        loop {
            self.skip_quotes();
            let start = self.cursor.at;
            if self.quoting || !has_comments {
                return Ok(());
            } else if self.cursor.eat("(?#") {
                if !self.skip_comment(')') {
                    let cause = "this comment is not closed";
                    return Err(self.fault_at(start..start + 3, ErrorKind::Invalid, cause));
                }
            } else if spaced && self.cursor.eat("#") {
                self.skip_comment('\n');
            } else if self.cursor.next_if(|c| spaced && white_space.contains(c)).is_none() {
                return Ok(());
            }
        }
    }

    /// Goes past the next `end`. Says whether there is one.
    fn skip_comment(&mut self, end: char) -> bool {
        while let Some(c) = self.cursor.next() {
            if c == end {
                return true;
            } else if c == '\\' && self.is(Dialect::Python) && self.cursor.next().is_none() {
                // Python reads escapes in comments too, so this backslash is left to be refused.
                self.cursor.at -= 1;
                break;
            }
        }
        false
    }

    /// Goes past each `\Q` and `\E` of PCRE that is next.
    pub fn skip_quotes(&mut self) {
        while self.is(Dialect::Pcre) {
            if self.cursor.eat(r"\E") {
                self.quoting = false;
            } else if !self.quoting && self.cursor.eat(r"\Q") {
                self.quoting = true;
            } else {
                break;
            }
        }
    }

    fn next_branch(&mut self, bar: usize) {
        self.frame.end_branch(bar);
        self.frame.branch_start = self.cursor.at;
        self.captures.last = self.frame.resets_to.unwrap_or(self.captures.last);
    }
}
