//! Classes in brackets, in every dialect but JavaScript with `v`.

use super::escapes::Item;
use super::members::Members;
use super::named;
use super::state::{Parsed, Parser};
use crate::syntax::ast::{Edge, Form, Kind};
use crate::syntax::{Dialect, ErrorKind, SetsMut, ranges};

/// One class, as far as it has been read.
struct Brackets {
    /// Where its `[` stands.
    start: usize,
    members: Members,
    /// The second surrogate of a character whose first was the last item.
    low: Option<u32>,
}

impl<S: SetsMut> Parser<'_, S> {
    /// Reads the class whose `[` is at `start`.
    pub fn brackets(&mut self, start: usize) -> Parsed {
        if self.options.modes.unicode_sets {
            return self.class_set(start);
        } else if self.is(Dialect::Pcre) {
            for (spelling, edge) in [("[:<:]]", Edge::Start), ("[:>:]]", Edge::End)] {
                if self.cursor.eat(spelling) {
                    let anchor = self.word_anchor(edge);
                    return self.push(start, Kind::Anchor(anchor), 0);
                }
            }
            if self.bracketed_name().is_some() {
                return Err(self.error(start, "a POSIX class stands in brackets: `[[:space:]]`"));
            }
        }
        self.skip_in_brackets();
        let negated = !self.quoting && self.cursor.eat("^");
        let first = self.cursor.at;
        let mut class = Brackets { start, members: Members::default(), low: None };
        let mut may_close = self.rules.empty_brackets;
        loop {
            self.skip_in_brackets();
            if may_close && self.sees_operator(&class, "]") {
                break;
            }
            self.range(&mut class)?;
            may_close = true;
        }
        let inside = self.cursor.text.get(first..self.cursor.at).unwrap_or_default();
        self.cursor.eat("]");
        if self.is_posix() && is_bare_posix_class(inside) {
            return Err(self.error(start, "a POSIX class stands in brackets: `[[:space:]]`"));
        }
        self.push_members(start, class.members, negated, Form::Class)
    }

    fn sees_operator(&self, class: &Brackets, operator: &str) -> bool {
        !self.quoting && class.low.is_none() && self.cursor.sees(operator)
    }

    fn skip_in_brackets(&mut self) {
        self.skip_quotes();
        while self.options.modes.spaced_classes
            && !self.quoting
            && self.cursor.next_if(|c| c == ' ' || c == '\t').is_some()
        {
            self.skip_quotes();
        }
    }

    /// Reads an item, or two with a `-` between them.
    fn range(&mut self, class: &mut Brackets) -> Parsed {
        let start = self.cursor.at;
        let first = self.item(class)?;
        // PCRE looks for a `-` only straight after a named class.
        let may_be_range = matches!(first, Item::Char(_)) || self.cursor.sees("-");
        self.skip_in_brackets();
        if !(may_be_range && self.sees_operator(class, "-")) {
            class.add(first);
            return Ok(());
        }
        self.cursor.eat("-");
        if matches!(first, Item::Char(_)) {
            self.skip_in_brackets();
        }
        let last = if self.sees_operator(class, "]") { None } else { Some(self.item(class)?) };
        match (first, last) {
            (Item::Char(first), Some(Item::Char(last))) if first > last => {
                return Err(self.error(start, "this range is out of order"));
            }
            (Item::Char(_), Some(Item::Char(_)))
                if self.is_posix() && self.cursor.sees("-") && !self.cursor.sees("-]") =>
            {
                return Err(self.error(start, "a range cannot start at the end of another"));
            }
            (Item::Char(first), Some(Item::Char(last))) => class.members.add(first, last),
            (_, Some(_)) if !self.rules.loose_ranges => {
                return Err(self.error(start, "a range has a character at each end, not a class"));
            }
            (first, last) => {
                [first, Item::Char('-'.into())].into_iter().chain(last).for_each(|i| class.add(i));
            }
        }
        Ok(())
    }

    fn item(&mut self, class: &mut Brackets) -> Parsed<Item> {
        if let Some(low) = class.low.take() {
            return Ok(Item::Char(low));
        }
        let start = self.cursor.at;
        let item = match self.cursor.next() {
            None => {
                let opening = class.start..class.start + 1;
                return Err(self.fault_at(opening, ErrorKind::Invalid, "this class is not closed"));
            }
            Some(c) if self.quoting => Item::Char(c.into()),
            Some('\\') if self.rules.escapes_in_brackets => self.escaped_item(start, true)?,
            Some('[') if self.rules.posix_classes => self.posix_item(start)?,
            Some(c) => Item::Char(c.into()),
        };
        let c = match &item {
            Item::Char(c) => *c,
            Item::Class(class) => return self.count_large(start, class.size()).map(|()| item),
        };
        self.check_byte(start, c)?;
        if let (true, Some(beyond)) = (self.rules.utf16, c.checked_sub(0x10000)) {
            class.low = Some(0xDC00 + (beyond & 0x3FF));
            return Ok(Item::Char(0xD800 + (beyond >> 10)));
        }
        Ok(item)
    }

    /// Reads `:name:]`, `.name.]` or `=name=]`, or does not move. Gives the mark and the name.
    fn bracketed_name(&mut self) -> Option<(char, String)> {
        let is_pcre = self.is(Dialect::Pcre);
        self.cursor.attempt(|ahead| {
            let (mark, mut name) = (ahead.next_if(|c| ":.=".contains(c))?, String::new());
            loop {
                match (ahead.next()?, ahead.peek()) {
                    (c, Some(']')) if c == mark => return ahead.next().map(|_| (mark, name)),
                    ('\\', Some(']' | '\\')) if is_pcre => name.extend(ahead.next()),
                    (']', _) if is_pcre => return None,
                    ('[', Some(c)) if is_pcre && c == mark => return None,
                    (c, _) => name.push(c),
                }
            }
        })
    }

    /// Reads what starts with a `[` in brackets.
    fn posix_item(&mut self, start: usize) -> Parsed<Item> {
        let Some((mark, name)) = self.bracketed_name() else {
            return match self.is_posix() && self.cursor.peek().is_some_and(|c| ":.=".contains(c)) {
                true => Err(self.error(start, "this name is not closed")),
                false => Ok(Item::Char('['.into())),
            };
        };
        match (mark, name.parse::<char>()) {
            ('.', Ok(c)) if self.is_posix() => return Ok(Item::Char(c.into())),
            ('=', Ok(c)) if self.is_posix() => {
                let forms = self.folds()[0].close(&ranges::of_chars(c.encode_utf8(&mut [0; 4])));
                return Ok(Item::Class(Members::exactly(forms)));
            }
            (':', _) => {}
            _ => return Err(self.error(start, "there is no such collating element")),
        }
        let negated = name.strip_prefix('^').filter(|_| self.is(Dialect::Pcre));
        let class = named::posix_class(negated.unwrap_or(&name), &self.options);
        let class = class.ok_or_else(|| self.error(start, "there is no such POSIX class"))?;
        let exact = if negated.is_some() { ranges::complement(&class) } else { class };
        Ok(Item::Class(Members::exactly(exact)))
    }
}

impl Brackets {
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn add(&mut self, item: Item) {
        match item {
            Item::Char(c) => self.members.add(c, c),
            Item::Class(class) => self.members.include(class),
        }
    }
}

/// Whether the members of a class are like `:space:`, which GNU grep takes for a slip.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn is_bare_posix_class(inside: &str) -> bool {
    let name = inside.strip_prefix(':').and_then(|rest| rest.strip_suffix(':')).unwrap_or_default();
    name.contains(|c| c != ':') && !["-", "[:", "[.", "[="].iter().any(|part| name.contains(part))
}
