//! What follows a backslash: anchors, references, named classes and characters.

use super::members::Members;
use super::rules::PlainEscapes;
use super::state::{Parsed, Parser, placeholder};
use super::{named, properties};
use crate::syntax::ast::{Form, Group, Kind, Node, Role};
use crate::syntax::{Dialect, ErrorKind, MAX_CHAR, SetsMut, ranges};

/// An item of a class, or an escape that could be one.
pub enum Item {
    /// A code point, which may be a surrogate.
    Char(u32),
    Class(Members),
}

impl<S: SetsMut> Parser<'_, S> {
    /// Reads an escape outside brackets, whose backslash is at `start`.
    pub fn escape(&mut self, start: usize) -> Parsed {
        let (anchors, is_pcre) = (self.rules.anchors, self.is(Dialect::Pcre));
        if let Some(index) = self.numbered_reference() {
            return self.reference(start, index);
        } else if let Some(letter) = self.cursor.next_if(|c| anchors.contains(c)) {
            let anchor = self.escaped_anchor(letter);
            return self.push(start, Kind::Anchor(anchor), 0);
        } else if self.is(Dialect::JavaScript)
            && self.cursor.sees("k")
            && self.has_named_references()
        {
            if !self.cursor.eat("k<") {
                return Err(self.error(start, r"`\k` needs the name of a group, as in `\k<name>`"));
            }
            return self.name(start, ">").and_then(|name| self.named_reference(start, &name));
        } else if is_pcre
            && !self.cursor.sees("N{U+")
            && let Some(letter) = self.cursor.next_if(|c| "gkKNRGXC".contains(c))
        {
            return self.pcre_escape(start, letter);
        }
        match self.escaped_item(start, false)? {
            Item::Char(c) => self.literal(start, c),
            Item::Class(members) => self.push_members(start, members, false, Form::Class),
        }
    }

    /// Reads one of PCRE's escapes that cannot stand in brackets.
    fn pcre_escape(&mut self, start: usize, letter: char) -> Parsed {
        match letter {
            'g' | 'k' => self.pcre_reference(start, letter),
            'K' => {
                let open = || self.outer.iter().chain([&self.frame]);
                if open().any(|frame| matches!(frame.role, Role::Around { .. })) {
                    return Err(self.error(start, r"`\K` cannot stand in a look-around"));
                }
                self.push(start, Kind::Keep, 0)
            }
            'N' if self.cursor.sees("{") && !self.sees_count() => {
                Err(self.error(start, r"PCRE has no `\N{name}`, only `\N{U+…}`"))
            }
            'N' => self.push_members(start, self.line_ends(), true, Form::Class),
            'R' => self.line_break(start),
            _ => {
                self.unsupported(start, &format!(r"`\{letter}`"));
                self.push(start, placeholder(), 0)
            }
        }
    }

    fn sees_count(&self) -> bool {
        let mut ahead = self.cursor;
        let has_min = ahead.eat("{") && ahead.decimal().is_some();
        if ahead.eat(",") {
            ahead.decimal();
        }
        has_min && ahead.sees("}")
    }

    /// Adds `\R`, which is `(?>\r\n|\v)`.
    fn line_break(&mut self, start: usize) -> Parsed {
        let span = start..self.cursor.at;
        let node = |kind| Node { span: span.clone(), kind };
        let pair = self.string(start, &['\r', '\n'].map(u32::from))?;
        let single = self.set(start, named::class('v', &self.options), Form::Class)?;
        let inner = node(Kind::Alt(vec![node(pair), node(single)]));
        self.push(start, Kind::Group(Box::new(Group { inner, role: Role::Atomic })), 3)
    }

    /// Reads a named class or a character, whose backslash is at `start`.
    pub fn escaped_item(&mut self, start: usize, in_brackets: bool) -> Parsed<Item> {
        let Some(c) = self.cursor.next() else {
            return Err(self.error(start, "the pattern ends in a backslash"));
        };
        let has_properties =
            self.is(Dialect::Pcre) || (self.is(Dialect::JavaScript) && !self.rules.utf16);
        if self.rules.classes.contains(c.to_ascii_lowercase()) {
            let class = named::class(c.to_ascii_lowercase(), &self.options);
            let exact = if c.is_ascii_uppercase() { ranges::complement(&class) } else { class };
            return Ok(Item::Class(Members::exactly(exact)));
        } else if has_properties && matches!(c, 'p' | 'P') {
            return self.property(start, c == 'P').map(Item::Class);
        }
        let code = match c {
            'a' | 'e' | 'f' | 'n' | 'r' | 't' | 'v' if self.rules.controls.contains(c) => {
                "aefnrtv".find(c).map(|at| u32::from(b"\x07\x1B\x0C\n\r\t\x0B"[at]))
            }
            'b' if in_brackets => Some(8),
            _ if self.is(Dialect::Python) => self.python_character(start, c)?,
            _ if self.is(Dialect::Pcre) => self.pcre_character(start, c, in_brackets)?,
            _ if self.is(Dialect::JavaScript) => {
                self.javascript_character(start, c, in_brackets)?
            }
            _ => None,
        };
        let is_plain = match self.rules.plain_escapes {
            PlainEscapes::All => true,
            PlainEscapes::Punctuation => !c.is_ascii_alphanumeric(),
            PlainEscapes::Only(these) => these.contains(c),
        };
        match code.or(is_plain.then_some(c.into())) {
            Some(code) if code > MAX_CHAR => Err(self.error(start, "no character has this number")),
            Some(code) => Ok(Item::Char(code)),
            None => {
                let cause = format!("this is no escape here, in {}", self.options.dialect);
                Err(self.error(start, &cause))
            }
        }
    }

    /// Reads up to three octal digits, of which the first has been read.
    fn octal(&mut self) -> Option<u32> {
        self.cursor.at -= 1;
        self.cursor.number(8, 1, 3)
    }

    fn python_character(&mut self, start: usize, c: char) -> Parsed<Option<u32>> {
        let is_text = self.options.unicode;
        Ok(match c {
            '0'..='7' => self.octal().filter(|&code| code <= 0xFF),
            'x' => self.cursor.number(16, 2, 2),
            'u' if is_text => self.cursor.number(16, 4, 4),
            'U' if is_text => self.cursor.number(16, 8, 8),
            'N' if is_text && self.cursor.eat("{") => {
                let has_name =
                    !self.cursor.take_while(|c| c != '}').is_empty() && self.cursor.eat("}");
                // Were the rest checked, a range that ends here could seem to be out of order.
                let cause =
                    "a character's name is not supported; write the character or its number";
                if has_name {
                    return Err(self.fault(start, ErrorKind::Unsupported, cause));
                }
                None
            }
            _ => None,
        })
    }

    fn pcre_character(&mut self, start: usize, c: char, in_brackets: bool) -> Parsed<Option<u32>> {
        let code = match c {
            '0'..='7' => self.octal(),
            '8' | '9' | 'g' if in_brackets => Some(c.into()),
            'o' => self.cursor.braced("{", 8),
            'x' if self.cursor.sees("{") => self.cursor.braced("{", 16),
            'x' => self.cursor.number(16, 0, 2),
            'N' if self.options.unicode => self.cursor.braced("{U+", 16),
            'c' => {
                let control = self.cursor.next_if(|c| (' '..='~').contains(&c));
                control.map(|c| u32::from(c.to_ascii_uppercase()) ^ 0x40)
            }
            _ => None,
        };
        match code {
            Some(0xD800..=0xDFFF) => Err(self.error(start, "a surrogate is no character")),
            code => Ok(code),
        }
    }

    fn javascript_character(
        &mut self,
        start: usize,
        c: char,
        in_brackets: bool,
    ) -> Parsed<Option<u32>> {
        let annex_b = self.rules.utf16;
        let is_control = |c: char| {
            c.is_ascii_alphabetic() || (annex_b && in_brackets && (c.is_ascii_digit() || c == '_'))
        };
        Ok(match c {
            '0'..='3' if annex_b => self.octal(),
            '4'..='7' if annex_b => {
                self.cursor.at -= 1;
                self.cursor.number(8, 1, 2)
            }
            '0' if !self.cursor.peek().is_some_and(|c| c.is_ascii_digit()) => Some(0),
            'x' => self.cursor.number(16, 2, 2),
            'u' => self.javascript_code_point(!annex_b),
            'c' => match self.cursor.next_if(is_control) {
                Some(letter) => Some(u32::from(letter) % 32),
                // The backslash is then a character, and so is the `c`.
                None => annex_b.then(|| self.cursor.at -= 1).map(|()| '\\'.into()),
            },
            '-' if in_brackets => Some(c.into()),
            'k' if self.has_named_references() => {
                return Err(self.error(start, "a back-reference cannot stand in a class"));
            }
            _ => None,
        })
    }

    /// Reads the number after `\u`. With `unicode` it may be in braces, or a pair of surrogates.
    pub fn javascript_code_point(&mut self, unicode: bool) -> Option<u32> {
        if unicode && self.cursor.sees("{") {
            return self.cursor.braced("{", 16);
        }
        let first = self.cursor.number(16, 4, 4)?;
        let pair = self.cursor.attempt(|ahead| {
            let second = (unicode && ahead.eat(r"\u")).then(|| ahead.number(16, 4, 4))??;
            let c = char::decode_utf16([first as u16, second as u16]).next()?.ok()?;
            Some(u32::from(c)).filter(|_| c.len_utf16() == 2)
        });
        pair.or(Some(first))
    }

    /// Reads what follows `\p` or `\P`.
    fn property(&mut self, start: usize, mut negated: bool) -> Parsed<Members> {
        let is_pcre = self.is(Dialect::Pcre);
        let name = if self.cursor.eat("{") {
            negated ^= is_pcre && self.cursor.eat("^");
            Some(self.cursor.take_while(|c| c != '}')).filter(|_| self.cursor.eat("}"))
        } else {
            let (text, at) = (self.cursor.text, self.cursor.at);
            self.cursor.next_if(|c| is_pcre && c.is_ascii_alphabetic()).map(|_| &text[at..=at])
        };
        let name = name.ok_or_else(|| self.error(start, r"this needs a name, as in `\p{L}`"))?;
        let may_be_strings = self.options.modes.unicode_sets && !negated;
        let is_unsupported = match is_pcre {
            true => properties::is_missing_for_pcre(name),
            false => properties::is_missing_for_javascript(name, may_be_strings),
        };
        if is_unsupported {
            self.unsupported(start, "this property");
            return Ok(Members::default());
        }
        let found = if is_pcre { properties::pcre(name) } else { properties::javascript(name) };
        let mut set = found.ok_or_else(|| self.error(start, "there is no such property"))?;
        // `v` folds before it negates, and `u` after. PCRE folds no property.
        if self.options.modes.unicode_sets {
            set = self.folds()[0].close(&set);
        }
        set = if negated { ranges::complement(&set) } else { set };
        Ok(Members::exactly(if is_pcre { set } else { self.folds()[0].close(&set) }))
    }
}
