//! Parentheses, and all that may follow `(?`.

use std::mem;

use super::state::{Frame, Last, Parsed, Parser, placeholder};
use crate::syntax::ast::{Group, Kind, Role};
use crate::syntax::{Dialect, SetsMut, Side};

/// What follows `(?` in the groups that every dialect with such groups has.
const COMMON: [(&str, Role); 5] = [
    (":", Role::Plain),
    ("=", Role::Around { side: Side::Ahead, negated: false }),
    ("!", Role::Around { side: Side::Ahead, negated: true }),
    ("<=", Role::Around { side: Side::Behind, negated: false }),
    ("<!", Role::Around { side: Side::Behind, negated: true }),
];

impl<S: SetsMut> Parser<'_, S> {
    /// Reads what starts with the `(` at `start`.
    pub fn open_group(&mut self, start: usize) -> Parsed {
        if self.is(Dialect::Pcre) && self.cursor.sees("*") && !self.cursor.sees("*)") {
            return self.verb(start);
        } else if !(self.rules.special_groups && self.cursor.eat("?")) {
            return match self.options.modes.named_only {
                true => self.enter(start, Role::Plain),
                false => self.enter_capture(start, None),
            };
        } else if let Some(&(_, role)) = COMMON.iter().find(|group| self.cursor.eat(group.0)) {
            return self.enter(start, role);
        }
        let (is_javascript, is_pcre) = (self.is(Dialect::JavaScript), self.is(Dialect::Pcre));
        let cursor = &mut self.cursor;
        if (!is_javascript && cursor.eat("P<")) || ((is_javascript || is_pcre) && cursor.eat("<")) {
            if is_pcre && self.cursor.eat("*") {
                self.unsupported(start, "a look-behind that is not atomic");
                return self.enter(start, Role::Plain);
            }
            let name = self.name(start, ">")?;
            self.enter_capture(start, Some(name))
        } else if is_javascript {
            cursor.next();
            Err(self.error(start, "JavaScript has no such group"))
        } else if cursor.eat(">") {
            self.enter(start, Role::Atomic)
        } else if cursor.eat("P=") {
            let name = self.name(start, ")")?;
            self.named_reference(start, &name)
        } else if cursor.eat("(") {
            self.conditional(start)
        } else if is_pcre {
            self.pcre_group(start)
        } else {
            self.flags(start)
        }
    }

    /// Reads what only PCRE has after `(?`.
    fn pcre_group(&mut self, start: usize) -> Parsed {
        let cursor = &mut self.cursor;
        let sign = usize::from(cursor.sees("+") || cursor.sees("-"));
        let is_number = cursor.peek_at(sign).is_some_and(|c| c.is_ascii_digit());
        if cursor.eat("'") {
            let name = self.name(start, "'")?;
            self.enter_capture(start, Some(name))
        } else if cursor.eat("|") {
            self.enter(start, Role::Plain)?;
            self.frame.resets_to = Some(self.captures.last);
            self.captures.may_share = true;
            Ok(())
        } else if cursor.eat("*") {
            self.unsupported(start, "a look-ahead that is not atomic");
            self.enter(start, Role::Plain)
        } else if cursor.eat("C") {
            self.skip_to_close(start)?;
            self.unsupported(start, "a callout");
            Ok(())
        } else if cursor.eat("R)") {
            self.irregular(start, "recursion");
            self.push(start, placeholder(), 0)
        } else if is_number || cursor.eat("&") || cursor.eat("P>") {
            self.call(start, ")")
        } else {
            self.flags(start)
        }
    }

    /// Goes past the next `)`, which ends what began at `start`.
    pub fn skip_to_close(&mut self, start: usize) -> Parsed {
        self.cursor.take_while(|c| c != ')');
        if self.cursor.eat(")") { Ok(()) } else { Err(self.error(start, "this is not closed")) }
    }

    /// Reads the condition after `(?(`. The branches are then read as those of any group.
    fn conditional(&mut self, start: usize) -> Parsed {
        if self.is(Dialect::Pcre) && (self.cursor.sees("?") || self.cursor.sees("*")) {
            self.irregular(start, "a conditional");
            self.cursor.at -= 1;
        } else {
            self.skip_to_close(start)?;
            self.irregular(start, "a conditional");
        }
        self.enter(start, Role::Plain)?;
        self.frame.is_conditional = true;
        Ok(())
    }

    fn enter_capture(&mut self, start: usize, name: Option<String>) -> Parsed {
        let index = self.add_capture(start, name)?;
        self.enter(start, Role::Capture(index))
    }

    /// Opens a group, whose opening has been read from `start`.
    pub fn enter(&mut self, start: usize, role: Role) -> Parsed {
        self.check_depth(start, self.outer.len() as u32 + 1)?;
        let frame = Frame::new(start..self.cursor.at, role, self.options);
        self.outer.push(mem::replace(&mut self.frame, frame));
        Ok(())
    }

    /// Ends the innermost group, whose `)` has been read from `close`.
    pub fn close_group(&mut self, close: usize) -> Parsed {
        let outer = self.outer.pop().expect("a group is open");
        let mut frame = mem::replace(&mut self.frame, outer);
        let (start, role) = (frame.opening.start, frame.role);
        if frame.is_conditional && frame.branches.len() > 1 {
            return Err(self.error(start, "a conditional has at most two branches"));
        }
        let (inner, depth) = frame.body(close);
        self.options = frame.options;
        if frame.resets_to.is_some() {
            inner.visit(&mut |node| {
                self.captures.last = self.captures.last.max(node.captured().unwrap_or(0));
            });
        }
        match role {
            Role::Capture(index) => self.close_capture(index, &inner),
            Role::Around { side: Side::Behind, .. } => self.check_width(start, &inner)?,
            _ => {}
        }
        self.push(start, Kind::Group(Box::new(Group { inner, role })), depth + 1)
    }

    /// Reads the flags after `(?`, and the `)` or `:` that ends them.
    fn flags(&mut self, start: usize) -> Parsed {
        let (mut options, is_python) = (self.options, self.is(Dialect::Python));
        let resets = !is_python && self.cursor.eat("^");
        let on = self.cursor.take_while(|c| options.letters().contains(c));
        let may_clear =
            |c| if is_python { "imsx".contains(c) } else { options.letters().contains(c) };
        let off = (!resets && self.cursor.eat("-")).then(|| self.cursor.take_while(may_clear));
        let (at, end) = (self.cursor.at, self.cursor.next());
        let is_scoped = match end {
            Some(')' | ':') if is_python && (off == Some("") || (on, off) == ("", None)) => {
                return Err(self.error(start, "a flag is missing here"));
            }
            Some(end @ (')' | ':')) => end == ':',
            None => return Err(self.error(start, "this group is not closed")),
            Some(c) => {
                let cause = format!("{} has no group or flag with `{c}` here", options.dialect);
                return Err(self.error(at, &cause));
            }
        };
        let off = off.unwrap_or_default();
        if resets {
            "imnsx".chars().for_each(|letter| options.set_flag(letter, false));
        } else if is_python && is_scoped && on.contains(['a', 'u', 'L']) {
            "auL".chars().for_each(|letter| options.set_flag(letter, false));
        }
        on.chars().for_each(|letter| options.set_flag(letter, true));
        off.chars().for_each(|letter| options.set_flag(letter, false));
        if !is_python && (resets || on.contains('x') || off.contains('x')) {
            options.modes.spaced_classes = on.contains("xx") && !off.contains('x');
        }
        if let Some(cause) = options.clash() {
            return Err(self.error(start, cause));
        } else if is_python && on.contains(|c| off.contains(c)) {
            return Err(self.error(start, "a flag is turned both on and off"));
        }
        if is_scoped {
            self.enter(start, Role::Plain)?;
        } else if is_python {
            let Frame { branches, items, .. } = &self.frame;
            if !(off.is_empty() && self.outer.is_empty() && branches.is_empty() && items.is_empty())
            {
                let cause = "in Python, flags without a `:` can only be turned on, at the start";
                return Err(self.error(start, cause));
            }
            self.frame.options = options;
        }
        (self.options, self.frame.last) = (options, Last::Nothing);
        Ok(())
    }
}
