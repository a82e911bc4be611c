//! A shortcut past `regex-syntax` for the common forms of the standard syntax: a pattern goes in,
//! and its expression comes out, with no tree in between.
//!
//! Building and dropping those two trees is most of the time that a pattern takes to compile. The
//! shortcut is valid because it gives exactly the expression, the sets and the groups that the long
//! way gives, as the tests check. It leaves all else to the long way: every mistake, `\p{…}`, nested
//! classes, and the flags `x`, `R` and `-u`.

mod choice;
mod classes;
#[cfg(test)]
mod tests;

use regex_syntax::is_escapeable_character;

use super::{Expr, Group, Groups, Look, MAX_NESTING, Neighbour, Options, Range, Sets, ranges};
use classes::{Classes, Perl};

/// `nest_limit` counts up to this many levels for a group: its own, a repeat, a choice and a
/// sequence.
const LEVELS_PER_GROUP: u32 = 4;

/// It counts up to this many outside all groups and inside the innermost, as in `a|b[cd]*`.
const OTHER_LEVELS: u32 = 5;

/// The expression for `pattern`, or `None` if that needs the long way. Then nothing has been added
/// to `sets` or `groups`.
pub fn read(
    pattern: &str,
    options: &Options,
    sets: &mut Sets,
    groups: &mut Groups,
) -> Option<Expr> {
    let is_usual = options.unicode && options.line_terminator.is_ascii();
    if !is_usual || options.ignore_whitespace || options.crlf {
        return None;
    }
    let mut parser = Parser {
        rest: pattern,
        options: *options,
        room: options.nest_limit.min(MAX_NESTING).checked_sub(OTHER_LEVELS)? / LEVELS_PER_GROUP,
        stack: Vec::with_capacity(32),
        classes: Classes::default(),
        groups: Groups::default(),
    };
    let mut expr = parser.choice()?;
    let Parser { rest: "", classes, groups: mut own, .. } = parser else { return None };
    own.finish(if own.count() == 1 { Some(1) } else { expr.groups_per_match().map(|n| n + 1) });
    if own.repeats_a_name() {
        return None;
    }
    classes.export(&mut expr, sets);
    groups.overlay(own);
    Some(expr)
}

/// What a character or an escape stands for, in brackets or outside them.
enum Member {
    Char(char),
    Class(Perl),
}

/// Each method gives `None` if the pattern needs the long way.
struct Parser<'p> {
    rest: &'p str,
    /// With the flags that are in force.
    options: Options,
    /// How many more groups may be open at once.
    room: u32,
    /// The finished branches of each open choice, and the items of each open sequence.
    stack: Vec<Expr>,
    classes: Classes,
    groups: Groups,
}

impl<'p> Parser<'p> {
    /// Reads up to a `)` or the end.
    fn choice(&mut self) -> Option<Expr> {
        let first = self.sequence()?;
        if !self.rest.starts_with('|') {
            return Some(first);
        }
        let start = self.stack.len();
        self.stack.push(first);
        while self.eat("|") {
            let branch = self.sequence()?;
            self.stack.push(branch);
        }
        Some(choice::choice(self.stack.split_off(start), &mut self.classes))
    }

    /// Reads up to a `|`, a `)` or the end.
    fn sequence(&mut self) -> Option<Expr> {
        let start = self.stack.len();
        while !matches!(self.peek(), None | Some(b'|' | b')')) {
            let atom = if self.eat("(") {
                let outer = self.options;
                let capture = self.opening()?;
                if capture.is_none() && self.eat(")") {
                    continue;
                }
                let group = self.group(capture)?;
                self.options = outer;
                group
            } else {
                self.leaf()?
            };
            let item = self.repeated(atom)?;
            choice::append(&mut self.stack, item);
        }
        match self.stack.len() - start {
            1 => self.stack.pop(),
            _ => Some(Expr::concat(self.stack.split_off(start))),
        }
    }

    /// Reads the name or the flags that follow a `(`, up to the `:` or `)` after flags. Gives the
    /// index of the group if it captures.
    fn opening(&mut self) -> Option<Option<u32>> {
        let mut name = None;
        if self.eat("?<") || self.eat("?P<") {
            let word = self.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
            let is_name = word.bytes().next().is_some_and(|first| !first.is_ascii_digit());
            name = Some((is_name && self.eat(">")).then_some(word)?);
        } else if self.eat("?") {
            return self.flags().map(|()| None);
        }
        let index = self.groups.count();
        self.groups.add(index, name);
        u32::try_from(index).ok().map(Some)
    }

    fn flags(&mut self) -> Option<()> {
        let letters = self.take_while(|byte| b"imsU-".contains(&byte)).as_bytes();
        for (at, &letter) in letters.iter().enumerate() {
            let before = &letters[..at];
            (!before.contains(&letter)).then_some(())?;
            if letter != b'-' {
                self.options.set_flag(letter.into(), !before.contains(&b'-'));
            }
        }
        match (letters, self.peek()?) {
            ([.., b'-'], _) => None,
            (_, b':') | ([_, ..], b')') => Some(()),
            _ => None,
        }
    }

    /// Reads the rest of a group, after its [`Self::opening`].
    fn group(&mut self, capture: Option<u32>) -> Option<Expr> {
        self.room = self.room.checked_sub(1)?;
        (capture.is_some() || self.eat(":")).then_some(())?;
        let inner = self.choice()?;
        self.room += 1;
        self.eat(")").then_some(match capture {
            Some(index) => Expr::Group(Box::new(Group { inner, index })),
            None => inner,
        })
    }

    /// `atom`, with the repeat that follows it if there is one.
    #[inline]
    fn repeated(&mut self, atom: Expr) -> Option<Expr> {
        let (min, max) = match self.peek() {
            Some(b'?' | b'*' | b'+' | b'{') => self.counts()?,
            _ => return Some(atom),
        };
        let greedy = self.eat("?") == self.options.swap_greed;
        match max {
            // The long way drops the groups in `(a){0}`, and cuts the counts of `\b+` down.
            _ if max == Some(0) || atom.is_zero_width() => None,
            Some(max) if max < min => None,
            Some(1) if min == 1 => Some(atom),
            _ => Some(atom.repeat(min, max, greedy)),
        }
    }

    fn counts(&mut self) -> Option<(u32, Option<u32>)> {
        match self.next()? {
            '?' => return Some((0, Some(1))),
            '*' => return Some((0, None)),
            '+' => return Some((1, None)),
            _ => {}
        }
        let min = self.number(10)?;
        if self.eat(",}") {
            return Some((min, None));
        }
        let max = if self.eat(",") { self.number(10)? } else { min };
        self.eat("}").then_some((min, Some(max)))
    }

    /// Reads a character, a class or an assertion.
    #[inline]
    fn leaf(&mut self) -> Option<Expr> {
        let Options { multi_line, case_insensitive, .. } = self.options;
        let (look, length) = match self.rest.as_bytes() {
            [b'^', ..] => (if multi_line { Look::LineStart } else { Look::Start }, 1),
            [b'$', ..] => (if multi_line { Look::LineEnd } else { Look::End }, 1),
            [b'\\', b'A', ..] => (Look::Start, 2),
            [b'\\', b'z', ..] => (Look::End, 2),
            [b'\\', b'b', ..] => (Look::Boundary(Neighbour::WORD), 2),
            [b'\\', b'B', ..] => (Look::NotBoundary(Neighbour::WORD), 2),
            [b'?' | b'*' | b'+' | b'{', ..] => return None,
            [b'.', ..] => return self.dot(),
            [b'[', ..] => return self.brackets(),
            _ => {
                return Some(Expr::Set(match self.member()? {
                    Member::Char(c) => self.classes.of_char(c, case_insensitive),
                    Member::Class(class) => self.classes.of_perl(class),
                }));
            }
        };
        self.rest = &self.rest[length..];
        Some(Expr::Look(look))
    }

    fn dot(&mut self) -> Option<Expr> {
        self.next()?;
        let terminator = [Range::new(self.options.line_terminator, self.options.line_terminator)];
        let excluded = if self.options.dot_matches_new_line { &[][..] } else { &terminator };
        Some(Expr::Set(self.classes.add(&ranges::complement(excluded))))
    }

    fn brackets(&mut self) -> Option<Expr> {
        self.next()?;
        let (negated, mut listed, mut named) = (self.eat("^"), Vec::with_capacity(16), Vec::new());
        // A `]` that comes first does not close the class.
        let mut is_first = true;
        while is_first || !self.eat("]") {
            if let [b'[' | b']', ..] | [b'&', b'&', ..] | [b'-', b'-', ..] | [b'~', b'~', ..] =
                self.rest.as_bytes()
            {
                return None;
            }
            let member = self.member()?;
            let is_range =
                matches!(self.rest.as_bytes(), [b'-', next, ..] if !b"]-".contains(next));
            let last = if is_range && self.eat("-") { Some(self.member()?) } else { None };
            match (member, last) {
                (Member::Class(class), None) => named.push(class),
                (Member::Char(only), None) => listed.push(Range::new(only, only)),
                (Member::Char(first), Some(Member::Char(last))) if first <= last => {
                    listed.push(Range::new(first, last));
                }
                _ => return None,
            }
            is_first = false;
        }
        if self.options.case_insensitive {
            // Folding takes time for each character, so none should be listed twice.
            listed = ranges::union(listed);
            classes::fold(&mut listed);
        }
        named.iter().for_each(|class| listed.extend_from_slice(class.members()));
        let members = ranges::union(listed);
        let members = if negated { ranges::complement(&members) } else { members };
        (!members.is_empty()).then(|| Expr::Set(self.classes.add(&members)))
    }

    #[inline]
    fn member(&mut self) -> Option<Member> {
        match self.next()? {
            '\\' => self.escape(),
            c => character(c),
        }
    }

    fn escape(&mut self) -> Option<Member> {
        character(match self.next()? {
            'a' => '\x07',
            'f' => '\x0C',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'v' => '\x0B',
            'x' if self.eat("{") => char::from_u32(self.number(16)?).filter(|_| self.eat("}"))?,
            'x' => char::from_u32(16 * self.next()?.to_digit(16)? + self.next()?.to_digit(16)?)?,
            c if is_escapeable_character(c) => c,
            letter => return Perl::named(letter).map(Member::Class),
        })
    }

    fn number(&mut self, radix: u32) -> Option<u32> {
        let mut number = self.next()?.to_digit(radix)?;
        while let Some(digit) = self.peek().and_then(|byte| char::from(byte).to_digit(radix)) {
            number = number.checked_mul(radix)?.checked_add(digit)?;
            self.rest = &self.rest[1..];
        }
        Some(number)
    }

    fn peek(&self) -> Option<u8> {
        self.rest.bytes().next()
    }

    fn next(&mut self) -> Option<char> {
        let mut chars = self.rest.chars();
        let c = chars.next()?;
        self.rest = chars.as_str();
        Some(c)
    }

    /// Goes past `prefix`, if that is next.
    #[inline]
    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    /// Goes past the bytes that pass `test`, which only ASCII may, and gives them.
    fn take_while(&mut self, test: impl Fn(u8) -> bool) -> &'p str {
        let length = self.rest.bytes().take_while(|&byte| test(byte)).count();
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }
}

/// The long way does not join ranges that meet at the surrogate gap, so it reads those.
fn character(c: char) -> Option<Member> {
    (!matches!(c, '\u{D7FF}' | '\u{E000}')).then_some(Member::Char(c))
}
