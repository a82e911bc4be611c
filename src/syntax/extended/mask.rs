//! Hides from `regex-syntax` the forms that it refuses: a pattern goes in, and one of the same length
//! comes out, with a plain group or atom in the place of each form.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::syntax::ast::Role;
use crate::syntax::{Error, ErrorKind, Options, Side};

/// What a mask stands for.
#[derive(Clone, Copy, Debug)]
pub enum Hidden<'p> {
    Group(Role),
    Keep,
    /// A back-reference, by a number, a negative number or a name.
    Reference(&'p str),
}

/// A pattern with its masks on.
pub struct Masked<'p> {
    pub text: String,
    /// By the offset at which each form starts.
    pub hidden: FxHashMap<usize, Hidden<'p>>,
}

/// Each opening of a group after its `(`, with a mask of its length.
const GROUPS: [(&str, &str, Role); 5] = [
    ("?=", "?:", Role::Around { side: Side::Ahead, negated: false }),
    ("?!", "?:", Role::Around { side: Side::Ahead, negated: true }),
    ("?<=", "?u:", Role::Around { side: Side::Behind, negated: false }),
    ("?<!", "?u:", Role::Around { side: Side::Behind, negated: true }),
    ("?>", "?:", Role::Atomic),
];

/// The brackets around the name in each form of back-reference.
const REFERENCES: [(&str, char); 5] =
    [(r"\k<", '>'), (r"\k{", '}'), (r"\k'", '\''), (r"\g{", '}'), ("(?P=", ')')];

#[cfg_attr(not(feature = "precompiled"), inline)]
pub fn mask<'p>(pattern: &'p str, options: &Options) -> Result<Masked<'p>, Error> {
    let masked =
        Masked { text: String::with_capacity(pattern.len()), hidden: FxHashMap::default() };
    let mut scan = Scan { pattern, at: 0, masked, spaced: options.ignore_whitespace };
    // The flag `x` as it was outside each open group.
    let mut outer = Vec::new();
    loop {
        scan.skip_space();
        let start = scan.at;
        if let Some((end, hidden)) = scan.atom(options.octal) {
            let inside = "a".repeat(end - start - 2);
            let mask = if inside.is_empty() { r"\A".to_owned() } else { format!("[{inside}]") };
            scan.hide(start, start..end, &mask, hidden);
            continue;
        }
        scan.refuse_calls()?;
        match scan.next() {
            None => break,
            Some('\\') => _ = scan.next(),
            Some('[') => scan.skip_class(),
            Some(')') => scan.spaced = outer.pop().unwrap_or(scan.spaced),
            Some('(') => outer.extend(scan.open_group(start)),
            Some(_) => {}
        }
    }
    scan.masked.text += &pattern[scan.masked.text.len()..];
    Ok(scan.masked)
}

struct Scan<'p> {
    pattern: &'p str,
    at: usize,
    /// As far as the last mask.
    masked: Masked<'p>,
    /// The flag `x`.
    spaced: bool,
}

impl<'p> Scan<'p> {
    fn rest(&self) -> &'p str {
        &self.pattern[self.at..]
    }

    fn next(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|c| self.at += c.len_utf8())
    }

    fn eat(&mut self, c: char) -> bool {
        self.skip_space();
        self.rest().starts_with(c) && self.next().is_some()
    }

    fn skip_space(&mut self) {
        while self.spaced {
            let rest = self.rest().trim_start();
            self.at = self.pattern.len() - rest.len();
            if !rest.starts_with('#') {
                break;
            }
            self.at += rest.find('\n').unwrap_or(rest.len());
        }
    }

    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn hide(&mut self, start: usize, span: Range<usize>, mask: &str, hidden: Hidden<'p>) {
        let Masked { text, hidden: all } = &mut self.masked;
        *text += &self.pattern[text.len()..span.start];
        *text += mask;
        all.insert(start, hidden);
        self.at = span.end;
    }

    /// The end and the meaning of a `\K` or a back-reference that starts here.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn atom(&self, octal: bool) -> Option<(usize, Hidden<'p>)> {
        let rest = self.rest();
        if rest.starts_with(r"\K") {
            return Some((self.at + 2, Hidden::Keep));
        }
        let run = |text: &'p str, is_part: fn(char) -> bool| {
            &text[..text.find(|c| !is_part(c)).unwrap_or(text.len())]
        };
        for (open, close) in REFERENCES {
            if let Some(inside) = rest.strip_prefix(open) {
                let name = run(inside, |c| c.is_alphanumeric() || "_.[]-".contains(c));
                let end = self.at + open.len() + name.len() + 1;
                return inside[name.len()..]
                    .starts_with(close)
                    .then_some((end, Hidden::Reference(name)));
            }
        }
        let digits = rest.strip_prefix(r"\g").or(rest.strip_prefix('\\').filter(|_| !octal))?;
        let number = run(digits, |c| c.is_ascii_digit());
        let end = self.pattern.len() - digits.len() + number.len();
        number.starts_with(|c| c != '0').then_some((end, Hidden::Reference(number)))
    }

    /// Refuses recursion or a conditional, if one starts here. `(?R)` is a flag in this syntax.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn refuse_calls(&self) -> Result<(), Error> {
        let (length, what) = match self.rest().as_bytes() {
            [b'(', b'?', b'(', ..] => (3, "a conditional"),
            [b'(', b'?', b'&' | b'0'..=b'9', ..] | [b'\\', b'g', b'<' | b'\'', ..] => {
                (3, "recursion")
            }
            [b'(', b'?', b'P', b'>', ..] | [b'(', b'?', b'+' | b'-', b'0'..=b'9', ..] => {
                (4, "recursion")
            }
            _ => return Ok(()),
        };
        let cause = format!("{what} would cost the linear time");
        Err(Error::new(self.pattern, self.at..self.at + length, cause)
            .of_kind(ErrorKind::NotRegular))
    }

    /// Goes past what follows the `(` at `start`. Gives the flag `x` outside it, if it opens a group.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn open_group(&mut self, start: usize) -> Option<bool> {
        self.skip_space();
        let (outer, rest) = (self.spaced, self.rest());
        if let Some(&(open, mask, role)) = GROUPS.iter().find(|group| rest.starts_with(group.0)) {
            self.hide(start, self.at..self.at + open.len(), mask, Hidden::Group(role));
        } else if rest.starts_with("?<") || rest.starts_with("?P<") {
            // A name may hold brackets.
            self.at += rest.find('>').unwrap_or(rest.len());
        } else if let Some(flags) = rest.strip_prefix('?') {
            let flags = &flags[..flags.find([':', ')']).unwrap_or(flags.len())];
            if let Some(x) = flags.find('x') {
                self.spaced = !flags[..x].contains('-');
            }
            self.at += 1 + flags.len();
            return (self.next() == Some(':')).then_some(outer);
        }
        Some(outer)
    }

    /// Goes past the class whose `[` has been read.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn skip_class(&mut self) {
        let (mut depth, mut opens) = (1, true);
        // Whether the last item could start a range, and whether a `-` has come after it.
        let (mut may_start, mut in_range) = (false, false);
        while depth > 0 {
            if std::mem::take(&mut opens) {
                self.eat('^');
                if !self.eat(']') {
                    while self.eat('-') {}
                }
            }
            self.skip_space();
            let Some(c) = self.next() else { return };
            let is_doubled = "-&~".contains(c) && !in_range && self.rest().starts_with(c);
            (may_start, in_range) = match c {
                '[' if !in_range => {
                    (depth, opens) = (depth + 1, true);
                    (false, false)
                }
                ']' => {
                    depth -= 1;
                    (false, false)
                }
                _ if is_doubled => (self.next().is_none(), false),
                '-' if may_start => (false, true),
                _ => {
                    if c == '\\' {
                        self.next();
                    }
                    (!in_range, false)
                }
            };
        }
    }
}
