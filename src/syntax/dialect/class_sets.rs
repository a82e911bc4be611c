//! JavaScript's classes under the flag `v`: nested, with `&&` and `--`, and with strings as members.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::escapes::Item;
use super::members::Members;
use super::state::{Parsed, Parser};
use crate::syntax::ast::{Form, Group, Kind, Node, Role};
use crate::syntax::{ErrorKind, Range, SetsMut, ranges};

/// Each of these needs a backslash in a class.
const SYNTAX: &str = "()[]{}/-|";
/// None of these may stand twice in a row.
const RESERVED_DOUBLES: &str = "&!#$%*+,.:;<=>?@^`~";
/// Each of these may have a backslash.
const RESERVED: &str = "&-!#%,:;<=>@`~";

/// What a class holds, already folded.
#[derive(Default)]
struct ClassSet {
    characters: Vec<Range>,
    /// Those that are not one character long, with the first form of each letter.
    strings: BTreeSet<Vec<u32>>,
    /// By its syntax it might hold strings, and so cannot be negated.
    may_have_strings: bool,
}

/// A character, which may start a range, or any other operand.
enum Operand {
    Char(u32),
    Set(ClassSet),
}

impl<S: SetsMut> Parser<'_, S> {
    /// Reads the class whose `[` is at `start`.
    pub fn class_set(&mut self, start: usize) -> Parsed {
        let ClassSet { characters, strings, .. } = self.nested_class(start, 1)?;
        let set = self.set(start, characters, Form::Class)?;
        if strings.is_empty() {
            return self.push(start, set, 0);
        }
        // The longest member is tried first.
        let mut branches = vec![(1, set)];
        for text in &strings {
            branches.push((text.len(), self.string(start, text)?));
        }
        branches.sort_by_key(|&(length, _)| Reverse(length));
        let node = |kind| Node { span: start..self.cursor.at, kind };
        let inner = node(Kind::Alt(branches.into_iter().map(|(_, kind)| node(kind)).collect()));
        self.push(start, Kind::Group(Box::new(Group { inner, role: Role::Plain })), 3)
    }

    fn nested_class(&mut self, start: usize, depth: u32) -> Parsed<ClassSet> {
        self.check_depth(start, self.outer.len() as u32 + depth)?;
        let negated = self.cursor.eat("^");
        let (mut all, mut count, mut has_range) = (ClassSet::default(), 0, false);
        // The operator of this class, once its second operand has shown it. A union has none.
        let mut operator = None;
        while !self.cursor.eat("]") {
            let at = self.cursor.at;
            let next = ["&&", "--"].into_iter().find(|operator| self.cursor.eat(operator));
            if self.cursor.peek().is_none() {
                let cause = "this class is not closed";
                return Err(self.fault_at(start..start + 1, ErrorKind::Invalid, cause));
            } else if count == 1 {
                operator = next;
            }
            let (operand, is_range) = self.operand_or_range(depth)?;
            has_range |= is_range;
            let is_triple = next == Some("&&") && self.cursor.text[at..].starts_with("&&&");
            if next != operator || is_triple || (has_range && operator.is_some()) {
                return Err(self.error(at, "an operand of `&&` or `--` needs brackets of its own"));
            }
            all.combine(operator, operand);
            count += 1;
        }
        all.characters = ranges::union(all.characters);
        if negated && all.may_have_strings {
            return Err(self.error(start, "a class with strings cannot be negated"));
        } else if negated {
            all.characters = ranges::complement(&all.characters);
        }
        Ok(all)
    }

    /// The next operand, and whether it is a range.
    fn operand_or_range(&mut self, depth: u32) -> Parsed<(ClassSet, bool)> {
        let start = self.cursor.at;
        let first = match self.operand(depth)? {
            Operand::Char(first) => first,
            Operand::Set(set) => return Ok((set, false)),
        };
        let is_range = !self.cursor.sees("--") && self.cursor.eat("-");
        let last = if is_range { self.operand(depth)? } else { Operand::Char(first) };
        match last {
            Operand::Char(last) if first <= last => Ok((
                ClassSet { characters: self.folded(first, last), ..ClassSet::default() },
                is_range,
            )),
            _ => Err(self.error(start, "a range runs from a character to a later one")),
        }
    }

    fn folded(&self, first: u32, last: u32) -> Vec<Range> {
        let mut members = Members::default();
        members.add(first, last);
        members.characters(self.folds()[0])
    }

    fn operand(&mut self, depth: u32) -> Parsed<Operand> {
        let start = self.cursor.at;
        if self.cursor.eat("[") {
            return self.nested_class(start, depth + 1).map(Operand::Set);
        } else if self.cursor.eat(r"\q{") {
            return self.class_strings().map(Operand::Set);
        }
        Ok(match self.class_set_item()? {
            Item::Char(c) => Operand::Char(c),
            Item::Class(members) => {
                self.count_large(start, members.size())?;
                let characters = members.characters(self.folds()[0]);
                Operand::Set(ClassSet { characters, ..ClassSet::default() })
            }
        })
    }

    fn class_set_item(&mut self) -> Parsed<Item> {
        let start = self.cursor.at;
        match self.cursor.next() {
            None => Err(self.error(start, "the pattern ends in a class")),
            Some('\\') => match self.cursor.next_if(|c| RESERVED.contains(c)) {
                Some(c) => Ok(Item::Char(c.into())),
                None => self.escaped_item(start, true),
            },
            Some(c)
                if SYNTAX.contains(c)
                    || (RESERVED_DOUBLES.contains(c) && self.cursor.peek() == Some(c)) =>
            {
                Err(self.error(start, &format!(r"with `v`, this is written `\{c}` in a class")))
            }
            Some(c) => Ok(Item::Char(c.into())),
        }
    }

    /// Reads what follows `\q{`.
    fn class_strings(&mut self) -> Parsed<ClassSet> {
        let (mut all, mut text) = (ClassSet::default(), Vec::new());
        loop {
            let start = self.cursor.at;
            let Some(end) = self.cursor.next_if(|c| c == '|' || c == '}') else {
                let Item::Char(c) = self.class_set_item()? else {
                    return Err(self.error(start, "a string holds characters, not classes"));
                };
                text.push(self.folded(c, c).first().map_or(c, |forms| forms.first));
                continue;
            };
            match std::mem::take(&mut text)[..] {
                [c] => all.characters.extend(self.folded(c, c)),
                ref other => _ = all.strings.insert(other.to_vec()),
            }
            if end == '}' {
                let (characters, may_have_strings) =
                    (ranges::union(all.characters), !all.strings.is_empty());
                return Ok(ClassSet { characters, may_have_strings, ..all });
            }
        }
    }
}

impl ClassSet {
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn combine(&mut self, operator: Option<&str>, other: Self) {
        match operator {
            None => {
                self.characters.extend(other.characters);
                self.strings.extend(other.strings);
                self.may_have_strings |= other.may_have_strings;
            }
            Some("&&") => {
                self.characters = ranges::intersection(&self.characters, &other.characters);
                self.strings.retain(|text| other.strings.contains(text));
                self.may_have_strings &= other.may_have_strings;
            }
            Some(_) => {
                let outside = ranges::complement(&other.characters);
                self.characters = ranges::intersection(&self.characters, &outside);
                self.strings.retain(|text| !other.strings.contains(text));
            }
        }
    }
}
