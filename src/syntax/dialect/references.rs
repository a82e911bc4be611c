//! The numbers and names of groups, and the back-references that use them.

use super::named;
use super::state::{Capture, Captures, Parsed, Parser, placeholder};
use crate::syntax::ast::{Kind, Node, Reference, Role};
use crate::syntax::{Dialect, SetsMut, Side};

/// The bytes of the longest name that PCRE takes.
const MAX_PCRE_NAME: usize = 32;

impl<S: SetsMut> Parser<'_, S> {
    /// Gives the group that opens at `start` its index.
    pub fn add_capture(&mut self, start: usize, name: Option<String>) -> Parsed<u32> {
        self.captures.last += 1;
        let index = self.captures.last;
        if self.captures.get(index).is_none() {
            self.captures.groups.push(Capture { start, ..Capture::default() });
        }
        let Some(name) = name else { return Ok(index) };
        if *self.captures.names.entry(name.clone()).or_insert(index) != index {
            if !self.options.modes.duplicate_names {
                return Err(self.error(start, &format!("an earlier group is named `{name}` too")));
            }
            self.unsupported(start, "one name for two groups");
        }
        match self.captures.groups[index as usize - 1].name.replace(name.clone()) {
            Some(other) if other != name => {
                Err(self.error(start, &format!("the group with this number is named `{other}`")))
            }
            _ => Ok(index),
        }
    }

    pub fn close_capture(&mut self, index: u32, inner: &Node) {
        let width = self.width(inner, &|index| self.captures.get(index)?.width);
        let capture = &mut self.captures.groups[index as usize - 1];
        (capture.width, capture.is_closed) = (width, true);
    }

    /// Reads the name of a group and the `close` after it, in a form that began at `start`.
    pub fn name(&mut self, start: usize, close: &str) -> Parsed<String> {
        let mut name = String::new();
        while name.is_empty() || !self.cursor.eat(close) {
            let at = self.cursor.at;
            let c = match self.cursor.next() {
                None => return Err(self.error(start, &format!("this name has no `{close}`"))),
                Some('\\') if self.is(Dialect::JavaScript) && self.cursor.eat("u") => {
                    self.javascript_code_point(true).and_then(char::from_u32)
                }
                c => c.filter(|c| c.is_ascii() || self.options.unicode),
            };
            match c.filter(|&c| named::is_name_part(self.options.dialect, c, name.is_empty())) {
                Some(c) => name.push(c),
                None => return Err(self.error(at, "the name of a group cannot have this here")),
            }
        }
        if self.is(Dialect::Pcre) && name.len() > MAX_PCRE_NAME {
            return Err(self.error(start, &format!("a name has at most {MAX_PCRE_NAME} bytes")));
        }
        Ok(name)
    }

    /// The groups of the whole pattern. On a first reading there are none, and a second will follow.
    pub fn all_captures(&mut self) -> Option<&Captures> {
        self.needs_all_captures = self.all_captures.is_none();
        self.all_captures.as_ref()
    }

    /// The index of the group with this name, or `None` until a second reading.
    fn index_of(&mut self, start: usize, name: &str) -> Parsed<Option<u32>> {
        let mut index = self.captures.names.get(name).copied();
        if index.is_none() && !self.is(Dialect::Python) {
            let Some(all) = self.all_captures() else { return Ok(None) };
            index = all.names.get(name).copied();
        }
        index.map(Some).ok_or_else(|| self.error(start, &format!("no group is named `{name}`")))
    }

    pub fn named_reference(&mut self, start: usize, name: &str) -> Parsed {
        match self.index_of(start, name)? {
            Some(index) => self.reference(start, index),
            None => self.push(start, placeholder(), 0),
        }
    }

    /// Adds a back-reference, which has been read since `start`.
    pub fn reference(&mut self, start: usize, index: u32) -> Parsed {
        if self.is(Dialect::Python) || self.is_posix() {
            self.check_closed(start, index)?;
        } else {
            self.check_exists(start, index)?;
        }
        self.push(start, Kind::Reference(Reference { index, fold: self.folds()[1] }), 0)
    }

    fn check_exists(&mut self, start: usize, index: u32) -> Parsed {
        let is_missing = self.captures.get(index).is_none()
            && self.all_captures().is_some_and(|all| all.get(index).is_none());
        if is_missing { Err(self.error(start, "there is no such group")) } else { Ok(()) }
    }

    /// Python and POSIX refer only to groups that are behind them.
    fn check_closed(&self, start: usize, index: u32) -> Parsed {
        let Some(group) = self.captures.get(index).filter(|group| group.is_closed) else {
            return Err(self.error(start, "no such group ends before this back-reference"));
        };
        for frame in self.outer.iter().chain([&self.frame]) {
            let is_inside = frame.opening.end <= group.start;
            if is_inside && matches!(frame.role, Role::Around { side: Side::Behind, .. }) {
                return Err(self.error(start, "this refers to a group in the same look-behind"));
            } else if is_inside && self.is_posix() && group.start < frame.branch_start {
                return Err(self.error(start, "this refers to a group in another alternative"));
            }
        }
        Ok(())
    }

    /// Reads PCRE's number of a group, which counts from here if it has a sign.
    fn relative_index(&mut self, start: usize) -> Parsed<Option<u32>> {
        let signed = self
            .cursor
            .attempt(|ahead| Some((ahead.next_if(|c| c == '+' || c == '-'), ahead.decimal()?)));
        let index = match signed {
            None => return Ok(None),
            Some((None, index)) => Some(index),
            Some((_, 0)) => None,
            Some((Some('+'), ahead)) => self.captures.last.checked_add(ahead),
            Some((_, back)) => self.captures.last.checked_sub(back).map(|before| before + 1),
        };
        index.map(Some).ok_or_else(|| self.error(start, "there is no such group"))
    }

    /// Reads PCRE's call of a group, from its number or name to `close`.
    pub fn call(&mut self, start: usize, close: &str) -> Parsed {
        match self.relative_index(start)? {
            None => _ = self.name(start, close).and_then(|name| self.index_of(start, &name))?,
            Some(_) if !self.cursor.eat(close) => {
                return Err(self.error(start, &format!("this call has no `{close}`")));
            }
            Some(0) => {}
            Some(index) => self.check_exists(start, index)?,
        }
        self.irregular(start, "recursion");
        self.push(start, placeholder(), 0)
    }

    /// Reads what follows PCRE's `\g` or `\k`.
    pub fn pcre_reference(&mut self, start: usize, letter: char) -> Parsed {
        let close = match self.cursor.next_if(|c| "{<'".contains(c)) {
            Some('{') => "}",
            Some('<') => ">",
            Some(_) => "'",
            None => "",
        };
        if letter == 'g' && matches!(close, ">" | "'") {
            return self.call(start, close);
        }
        let number = if letter == 'g' { self.relative_index(start)? } else { None };
        match number {
            Some(index) if self.cursor.eat(close) => self.reference(start, index),
            None if !close.is_empty() => {
                self.name(start, close).and_then(|name| self.named_reference(start, &name))
            }
            _ => Err(self.error(start, "this needs the number or the name of a group")),
        }
    }

    /// Reads the digits after a backslash as a back-reference, if they are one and not a character.
    pub fn numbered_reference(&mut self) -> Option<u32> {
        let mut ahead = self.cursor;
        let first = ahead.peek().filter(|c| ('1'..='9').contains(c))?;
        let index = match self.options.dialect {
            Dialect::Python if { ahead }.number(8, 3, 3).is_some() => None,
            Dialect::Python => ahead.number(10, 1, 2),
            Dialect::Pcre => {
                ahead.decimal().filter(|&n| n < 10 || first >= '8' || n <= self.captures.last)
            }
            Dialect::JavaScript => ahead.decimal().filter(|&index| {
                !self.rules.utf16
                    || self.captures.get(index).is_some()
                    || self.all_captures().is_some_and(|all| all.get(index).is_some())
            }),
            _ => ahead.number(10, 1, 1),
        };
        index.inspect(|_| self.cursor = ahead)
    }

    /// Whether JavaScript's `\k` starts a back-reference here. Annex B takes it for the letter in a
    /// pattern with no named group.
    pub fn has_named_references(&mut self) -> bool {
        !self.rules.utf16
            || !self.captures.names.is_empty()
            || self.all_captures().is_some_and(|all| !all.names.is_empty())
    }
}
