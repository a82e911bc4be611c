//! `*`, `+`, `?` and counts.

use super::state::{Last, Parsed, Parser};
use crate::syntax::Dialect;
use crate::syntax::ast::{Anchor, Greed, Kind, Node, Repeat, Role};
use crate::syntax::{Look, SetsMut, Side};

type Bounds = (u32, Option<u32>);

impl<S: SetsMut> Parser<'_, S> {
    /// Reads the repeat whose first character, `operator`, has been read.
    pub fn repeat(&mut self, start: usize, operator: char) -> Parsed {
        if self.is(Dialect::PosixBasic) && self.is_at_basic_branch_start() {
            return self.literal(start, operator.into());
        }
        let (min, max) = match operator {
            '*' => (0, None),
            '+' => (1, None),
            '?' => (0, Some(1)),
            _ => match self.count(start)? {
                Some(bounds) => bounds,
                None => return self.literal(start, operator.into()),
            },
        };
        let suffixes = self.rules.suffixes;
        if self.is(Dialect::Pcre) {
            let before = (self.cursor, self.quoting);
            self.skip_ignored()?;
            if self.quoting || !self.cursor.peek().is_some_and(|c| suffixes.contains(c)) {
                (self.cursor, self.quoting) = before;
            }
        }
        let greed = match self.cursor.next_if(|c| suffixes.contains(c)) {
            Some('+') => Greed::Possessive,
            suffix if suffix.is_some() != self.options.swap_greed => Greed::Lazy,
            _ => Greed::Greedy,
        };
        let depth = self.frame.last_depth() + 1;
        let Some(inner) = self.repeated_item(start, operator)? else { return Ok(()) };
        self.push(
            inner.span.start,
            Kind::Repeat(Box::new(Repeat { inner, min, max, greed })),
            depth,
        )
    }

    /// In a basic expression, a repeat is a character at the start of a branch and after its `^`.
    fn is_at_basic_branch_start(&self) -> bool {
        let is_start = |look| matches!(look, Look::Start | Look::LineStart | Look::CrlfStart);
        match self.frame.items[..] {
            [] => true,
            [Node { kind: Kind::Anchor(Anchor::Look(look)), .. }] => is_start(look),
            _ => false,
        }
    }

    /// Takes the item that a repeat follows. There is none if the repeat is to be skipped.
    fn repeated_item(&mut self, start: usize, operator: char) -> Parsed<Option<Node>> {
        let side = match self.frame.items.last() {
            Some(Node { kind: Kind::Group(group), .. }) => match group.role {
                Role::Around { side, .. } => Some(side),
                _ => None,
            },
            _ => None,
        };
        // Annex B lets a look-ahead be repeated, and no other assertion.
        let is_barred = self.is(Dialect::JavaScript)
            && side.is_some_and(|side| side == Side::Behind || !self.rules.utf16);
        match self.frame.last {
            Last::Nothing if self.is_posix() && operator != '{' && !self.cursor.sees(")") => {
                Ok(None)
            }
            // The two engines in GNU grep differ on these, so the answer depends on its options.
            Last::Nothing | Last::Anchor if self.is_posix() => {
                self.unsupported(start, "a repeat of an anchor, or of nothing,");
                Ok(None)
            }
            Last::Repeat if !self.rules.stacked_repeats => {
                Err(self.error(start, "a repeat cannot follow a repeat; put the first in a group"))
            }
            Last::Nothing | Last::Anchor => {
                Err(self.error(start, "there is nothing here to repeat"))
            }
            _ if is_barred => Err(self.error(start, "this assertion cannot be repeated")),
            _ => Ok(self.frame.items.pop()),
        }
    }

    /// The bounds after a `{`, or `None` if that is a character.
    fn count(&mut self, start: usize) -> Parsed<Option<Bounds>> {
        let is_basic = self.is(Dialect::PosixBasic);
        let (mut ahead, close) = (self.cursor, if is_basic { r"\}" } else { "}" });
        let min = ahead.decimal();
        let has_comma = ahead.eat(",");
        let max = if has_comma { ahead.decimal() } else { min };
        let has_number = min.is_some() || (has_comma && self.rules.open_minimum);
        if !(has_number && ahead.eat(close)) {
            // GNU grep takes `a{x` for characters, but not `a{}` or `a{1,2,3}`.
            let is_botched = self.is_posix()
                && !matches!(self.frame.last, Last::Nothing | Last::Anchor)
                && (ahead.sees("}") || ahead.sees(","));
            return match self.rules.loose_brackets && !is_basic && !is_botched {
                true => Ok(None),
                false => Err(self.error(start, "this starts no count, such as 2 or 2,5 in braces")),
            };
        }
        self.cursor = ahead;
        let (min, limit) = (min.unwrap_or(0), self.rules.max_count);
        if max.unwrap_or(min).max(min) > limit {
            return Err(self.error(start, &format!("a count is at most {limit}")));
        } else if max.is_some_and(|max| max < min) {
            return Err(self.error(start, "the counts are out of order"));
        }
        Ok(Some((min, max)))
    }
}
