//! From the members of a class to a set: folding, negation, surrogates and bytes.

use super::state::{Last, Parsed, Parser};
use crate::syntax::ast::{Fold, Form, Kind, Node};
use crate::syntax::{ErrorKind, Modes, Range, SetsMut, Unit, ranges};

/// `\w` or `\p{…}` takes up to 7 KiB, before any size is checked. The standard syntax has this limit too.
const MAX_LARGE_SETS: usize = 20_000;

/// A set with more ranges than this is a large one.
const LARGE: usize = 64;

const HIGH: Range = Range { first: 0xD800, last: 0xDBFF };
const LOW: Range = Range { first: 0xDC00, last: 0xDFFF };
const BYTES: Range = Range { first: 0, last: 0xFF };

/// What a class lists, in any order.
#[derive(Default)]
pub struct Members {
    /// The flag `i` adds the other cases of these.
    written: Vec<Range>,
    /// It leaves these as they are.
    exact: Vec<Range>,
    /// The high and the low surrogates. No text holds one alone.
    halves: [Vec<Range>; 2],
}

impl Members {
    pub fn exactly(exact: Vec<Range>) -> Self {
        Self { exact, ..Self::default() }
    }

    /// Adds the code points from `first` to `last`.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn add(&mut self, first: u32, last: u32) {
        let part = |from: u32, to: u32| {
            Some(Range::new(first.max(from), last.min(to)))
                .filter(|range| range.first <= range.last)
        };
        self.written.extend(part(0, HIGH.first - 1));
        self.written.extend(part(LOW.last + 1, u32::MAX));
        self.halves[0].extend(part(HIGH.first, HIGH.last));
        self.halves[1].extend(part(LOW.first, LOW.last));
    }

    /// How many ranges a named class has.
    pub fn size(&self) -> usize {
        self.exact.len()
    }

    /// Adds a named class.
    pub fn include(&mut self, class: Self) {
        self.exact = ranges::union([&self.exact[..], &class.exact].concat());
    }

    /// Its characters.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn characters(self, fold: Fold) -> Vec<Range> {
        let written = fold.close(&ranges::union(self.written));
        if self.exact.is_empty() { written } else { ranges::union([written, self.exact].concat()) }
    }

    /// Lists the stand-ins of its surrogates. Fails if it tells the stand-ins themselves apart.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn use_stand_ins(&mut self) -> Result<(), ()> {
        let all = Modes::STAND_INS;
        let meets = |range: &&mut Range| range.first <= all.last && all.first <= range.last;
        let mut tails = Vec::new();
        for range in self.written.iter_mut().filter(meets) {
            if range.first >= all.first || range.last < all.last {
                return Err(());
            }
            tails.push(Range { first: all.last, ..*range });
            range.last = all.first - 1;
        }
        let shift = |code: u32| code - HIGH.first + all.first;
        for half in &self.halves {
            tails.extend(half.iter().map(|r| Range::new(shift(r.first), shift(r.last))));
        }
        self.written.append(&mut tails);
        Ok(())
    }

    /// Whether it has surrogates of this half, and nothing else.
    fn is_only(&self, half: usize) -> bool {
        let [written, exact, other] = [&self.written, &self.exact, &self.halves[1 - half]];
        !self.halves[half].is_empty() && written.is_empty() && exact.is_empty() && other.is_empty()
    }
}

/// The characters that are one of the `high` surrogates and then one of the `low`.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn paired(high: &[Range], low: &[Range]) -> Vec<Range> {
    let each = |half: Range, listed: &[Range]| {
        let mut is_listed = [false; 0x400];
        for range in listed {
            is_listed[(range.first - half.first) as usize..=(range.last - half.first) as usize]
                .fill(true);
        }
        (0..0x400u32).filter(move |&at| is_listed[at as usize])
    };
    let (low, mut all) = (ranges::union(each(LOW, low).map(|at| Range::new(at, at))), Vec::new());
    for base in each(HIGH, high).map(|at| 0x10000 + (at << 10)) {
        all.extend(low.iter().map(|range| Range::new(base + range.first, base + range.last)));
    }
    ranges::union(all)
}

impl<S: SetsMut> Parser<'_, S> {
    /// Adds the code point `c`, which has been read since `start`.
    pub fn literal(&mut self, start: usize, c: u32) -> Parsed {
        self.check_byte(start, c)?;
        let form = char::from_u32(c).map_or(Form::Class, Form::Literal);
        let is_plain = self.options.unicode && c < Modes::STAND_INS.first;
        if let (Form::Literal(c), false, true) = (form, self.options.case_insensitive, is_plain) {
            let set = self.sets.add_char(c);
            return self.push(start, Kind::Set { set, form, folded: false }, 0);
        }
        let mut members = Members::default();
        members.add(c, c);
        self.push_members(start, members, false, form)
    }

    pub fn check_byte(&self, start: usize, c: u32) -> Parsed {
        match self.options.unicode || c <= BYTES.last {
            true => Ok(()),
            false => Err(self.error(start, "a pattern for bytes has no character past 255")),
        }
    }

    /// Adds a class, which has been read since `start`.
    pub fn push_members(
        &mut self,
        mut start: usize,
        mut members: Members,
        negated: bool,
        mut form: Form,
    ) -> Parsed {
        let may_pair = self.rules.utf16 && !negated;
        let high = (may_pair && members.is_only(0)).then(|| members.halves[0].clone());
        if let (Last::HighSurrogates(high), true) =
            (&mut self.frame.last, may_pair && members.is_only(1))
        {
            members.halves[0] = std::mem::take(high);
            start = self.frame.items.pop().map_or(start, |first| first.span.start);
        }
        if self.rules.utf16 && members.halves.iter().all(|half| !half.is_empty()) {
            let pairs = paired(&members.halves[0], &members.halves[1]);
            if let ([only], true) =
                (&pairs[..], members.written.is_empty() && members.exact.is_empty())
            {
                let c = char::from_u32(only.first).filter(|_| only.first == only.last && !negated);
                form = c.map_or(form, Form::Literal);
            }
            members.exact.extend(pairs);
        }
        if self.options.modes.stand_ins && members.use_stand_ins().is_err() {
            self.unsupported(start, "naming a code point from U+D8000 to U+D8800");
        }
        let set = members.characters(self.folds()[0]);
        let kind = self.set(start, if negated { ranges::complement(&set) } else { set }, form)?;
        self.push(start, kind, 0)?;
        self.frame.last = high.map_or(Last::Atom, Last::HighSurrogates);
        Ok(())
    }

    /// The node for `set`, which has been read since `start` and is already folded.
    pub fn set(&mut self, start: usize, set: Vec<Range>, form: Form) -> Parsed<Kind> {
        self.count_large(start, set.len())?;
        let set = match self.options.unicode {
            true => self.sets.add(Unit::Char, &set),
            false => self.sets.add(Unit::Byte, &ranges::intersection(&set, &[BYTES])),
        };
        if self.options.utf8 && self.sets.unit(set) == Unit::Byte {
            self.unsupported(start, "in a search of `str`, matching a part of a character");
        }
        Ok(Kind::Set { set, form, folded: self.options.case_insensitive })
    }

    /// Counts a set of this many ranges against the limit.
    pub fn count_large(&mut self, start: usize, ranges: usize) -> Parsed {
        self.large_sets += usize::from(ranges > LARGE);
        if self.large_sets <= MAX_LARGE_SETS {
            return Ok(());
        }
        let cause = format!(r"exceeds the limit of {MAX_LARGE_SETS} classes such as \w and \pL");
        Err(self.fault(start, ErrorKind::Limit, &cause))
    }

    /// The node for the code points of `text`, which one piece of the pattern stands for.
    pub fn string(&mut self, start: usize, text: &[u32]) -> Parsed<Kind> {
        let mut items = Vec::with_capacity(text.len());
        for &c in text {
            let mut members = Members::default();
            members.add(c, c);
            let form = char::from_u32(c).map_or(Form::Class, Form::Literal);
            let kind = self.set(start, members.characters(self.folds()[0]), form)?;
            items.push(Node { span: start..self.cursor.at, kind });
        }
        Ok(Kind::Concat(items))
    }
}
