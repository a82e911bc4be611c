//! The sets of a pattern that is being read, kept apart until it is known which of them it needs.
//!
//! `a|b` comes to need only `[ab]`, and a set that no expression names would still split the
//! alphabet.

use std::sync::OnceLock;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::syntax::{Expr, Range, SetId, Sets, Unit, ranges};

/// The set of one ASCII character is numbered by that character, and the others from here.
const FIRST_STORED: usize = 0x80;

/// The only characters outside ASCII that fold to a letter in it: the Kelvin sign and the long s.
const WIDE_FORMS: [(char, char); 2] = [('k', '\u{212A}'), ('s', 'ſ')];

/// `\d`, `\s`, `\w` or the negation of one. Case folding adds nothing to any of them.
#[derive(Clone, Copy)]
pub struct Perl(usize);

impl Perl {
    const NAMES: [&str; 6] = [r"\d", r"\D", r"\s", r"\S", r"\w", r"\W"];

    pub fn named(letter: char) -> Option<Self> {
        Self::NAMES.iter().position(|name| char::from(name.as_bytes()[1]) == letter).map(Self)
    }

    pub fn members(self) -> &'static [Range] {
        static MEMBERS: [OnceLock<Vec<Range>>; 6] = [const { OnceLock::new() }; 6];
        MEMBERS[self.0].get_or_init(|| ranges::of_class(Self::NAMES[self.0]))
    }
}

/// Distinct sets, with ids of their own.
#[derive(Default)]
pub struct Classes {
    stored: Sets,
    /// The set of each letter of ASCII in either case, and of each [`Perl`], once it has been met.
    letters: [Option<SetId>; 26],
    perl: [Option<SetId>; 6],
}

impl Classes {
    /// The set with these sorted ranges.
    pub fn add(&mut self, members: &[Range]) -> SetId {
        SetId::new(match *members {
            [Range { first, last: last @ ..0x80 }] if first == last => first as usize,
            _ => FIRST_STORED + self.stored.add(Unit::Char, members).index(),
        })
    }

    /// The set of `c`, with its other cases if it is `folded`.
    #[inline]
    pub fn of_char(&mut self, c: char, folded: bool) -> SetId {
        match c {
            'a'..='z' | 'A'..='Z' if folded => {
                let letter = c.to_ascii_lowercase() as usize - 'a' as usize;
                let set = self.letters[letter].unwrap_or_else(|| self.add_folded(c));
                *self.letters[letter].insert(set)
            }
            '\0'..='\x7F' => SetId::new(c as usize),
            _ if folded => self.add_folded(c),
            _ => self.add(&[Range::new(c, c)]),
        }
    }

    fn add_folded(&mut self, c: char) -> SetId {
        let mut forms = vec![Range::new(c, c)];
        fold(&mut forms);
        self.add(&ranges::union(forms))
    }

    pub fn of_perl(&mut self, class: Perl) -> SetId {
        let set = self.perl[class.0].unwrap_or_else(|| self.add(class.members()));
        *self.perl[class.0].insert(set)
    }

    /// Whether `expr` is a set of one character.
    pub fn is_literal(&self, expr: &Expr) -> bool {
        let is_single = |members: &[Range]| matches!(members, [only] if only.first == only.last);
        matches!(*expr, Expr::Set(set) if self.with_members(set, is_single))
    }

    /// What `read` makes of the ranges of `set`.
    pub fn with_members<T>(&self, set: SetId, read: impl FnOnce(&[Range]) -> T) -> T {
        let code = set.index() as u32;
        let ascii = [Range::new(code, code)];
        let stored = set.index().checked_sub(FIRST_STORED);
        read(stored.map_or(&ascii, |index| self.stored.ranges(SetId::new(index))))
    }

    /// Adds the sets that `expr` names to `sets`, and gives it their ids there.
    pub fn export(self, expr: &mut Expr, sets: &mut Sets) {
        let mut known = vec![None; FIRST_STORED + self.stored.ids().len()];
        expr.rename_sets(&mut |set| {
            *known[set.index()].get_or_insert_with(|| {
                self.with_members(set, |members| sets.add(Unit::Char, members))
            })
        });
    }
}

/// Adds the other cases of the characters of `members`, in no order.
pub fn fold(members: &mut Vec<Range>) {
    for index in 0..members.len() {
        let range = members[index];
        if range.last >= 0x80 {
            let char = |code| char::from_u32(code).expect("a range ends in characters");
            let mut class =
                ClassUnicode::new([ClassUnicodeRange::new(char(range.first), char(range.last))]);
            class.case_fold_simple();
            members.extend(class.iter().map(|range| Range::new(range.start(), range.end())));
            continue;
        }
        for letters in [Range::new('a', 'z'), Range::new('A', 'Z')] {
            let (first, last) = (range.first.max(letters.first), range.last.min(letters.last));
            if first <= last {
                // The two cases differ in this one bit.
                members.push(Range::new(first ^ 0x20, last ^ 0x20));
                for (small, wide) in WIDE_FORMS {
                    if (first | 0x20..=last | 0x20).contains(&small.into()) {
                        members.push(Range::new(wide, wide));
                    }
                }
            }
        }
    }
}
