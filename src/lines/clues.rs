//! A pattern goes in, and short strings come out, of which each of its matches must hold one.
//!
//! Every byte is *folded*, by setting the bit that tells the cases of an ASCII letter apart. That
//! lets more through and never less, and a pattern in any case has as few clues as any other.

use crate::syntax::{Expr, SetId, Sets, Unit};

/// A shorter string is in too many lines to tell anything.
pub const MIN_LENGTH: usize = 3;

/// A clue is cut to what one word holds.
const MAX_LENGTH: usize = 8;

/// The most strings that a part of a pattern is spelled out as. Each small class multiplies them.
const MAX_STRINGS: usize = 16;

/// A set with more members than a letter has cases is not spelled out.
const MAX_MEMBERS: u32 = 4;

/// A folded string in a word, its first byte lowest. No folded byte is 0, so zeros end it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Clue(pub u64);

impl Clue {
    fn new(folded: &[u8]) -> Self {
        Self(folded.iter().take(MAX_LENGTH).rfold(0, |word, &byte| word << 8 | u64::from(byte)))
    }

    /// The bytes that it has.
    pub fn len(self) -> usize {
        MAX_LENGTH - self.0.leading_zeros() as usize / 8
    }

    /// Whether `word`, which is folded text, starts with it.
    #[inline]
    pub fn starts(self, word: u64) -> bool {
        (word ^ self.0).trailing_zeros() as usize >= 8 * self.len()
    }

    /// How often to expect it in a text, beside a clue of the full length.
    pub fn frequency(self) -> usize {
        1 << (2 * (MAX_LENGTH - self.len()))
    }
}

#[inline]
pub fn fold(byte: u8) -> u8 {
    byte | 0x20
}

/// Lists of clues. Every match of `expr` holds a clue from each list.
pub fn clues(expr: &Expr, sets: &Sets) -> Vec<Vec<Clue>> {
    knowledge(expr, sets).into_lists()
}

/// What is known of the matches of a part of a pattern.
enum Knowledge {
    /// Each is one of these, when folded.
    Strings(Vec<Vec<u8>>),
    /// Each holds a clue from each list.
    Lists(Vec<Vec<Clue>>),
}

use Knowledge::{Lists, Strings};

impl Knowledge {
    fn empty_string() -> Self {
        Strings(vec![Vec::new()])
    }

    fn into_lists(self) -> Vec<Vec<Clue>> {
        match self {
            Lists(lists) => lists,
            Strings(strings) if strings.iter().any(|s| s.len() < MIN_LENGTH) => Vec::new(),
            Strings(strings) => vec![distinct(strings.iter().map(|s| Clue::new(s)).collect())],
        }
    }
}

fn knowledge(expr: &Expr, sets: &Sets) -> Knowledge {
    let inner = expr.children().iter().map(|child| knowledge(child, sets));
    match expr {
        Expr::Empty | Expr::Look(_) | Expr::Assert(_) | Expr::Unset(_) | Expr::Keep => {
            Knowledge::empty_string()
        }
        &Expr::Set(set) => of_set(set, sets),
        Expr::Group(_) | Expr::Concat(_) => of_sequence(inner),
        Expr::Alt(_) => of_choice(inner.collect()),
        Expr::Repeat(repeat) if repeat.min > 0 => Lists(of_sequence(inner).into_lists()),
        Expr::Repeat(repeat) if repeat.max == Some(1) => {
            of_choice(inner.chain([Knowledge::empty_string()]).collect())
        }
        Expr::Repeat(_) | Expr::Graph(_) => Lists(Vec::new()),
    }
}

fn of_set(set: SetId, sets: &Sets) -> Knowledge {
    let ranges = sets.ranges(set);
    if ranges.iter().map(|range| range.last - range.first + 1).sum::<u32>() > MAX_MEMBERS {
        return Lists(Vec::new());
    }
    let spell = |member: u32| match sets.unit(set) {
        Unit::Byte => Some(vec![fold(member as u8)]),
        Unit::Char => {
            Some(char::from_u32(member)?.encode_utf8(&mut [0; 4]).bytes().map(fold).collect())
        }
    };
    Strings(distinct(ranges.iter().flat_map(|r| r.first..=r.last).filter_map(spell).collect()))
}

fn of_sequence(items: impl Iterator<Item = Knowledge>) -> Knowledge {
    // The strings of the items since the last break, and what came before that.
    let (mut run, mut earlier) = (vec![Vec::new()], None::<Vec<_>>);
    for item in items {
        let (next, lists) = match item {
            Strings(ends) if run.len() * ends.len() <= MAX_STRINGS => {
                if let [end] = &ends[..] {
                    run.iter_mut().for_each(|start| start.extend(end));
                } else {
                    let join = |start: Vec<u8>| ends.iter().map(move |e| [&start[..], e].concat());
                    run = run.into_iter().flat_map(join).collect();
                }
                continue;
            }
            Strings(strings) => (strings, Vec::new()),
            Lists(lists) => (vec![Vec::new()], lists),
        };
        let ended = Strings(std::mem::replace(&mut run, next)).into_lists();
        earlier.get_or_insert_default().extend(ended.into_iter().chain(lists));
    }
    match earlier {
        None => Strings(run),
        Some(lists) => Lists([lists, Strings(run).into_lists()].concat()),
    }
}

fn of_choice(branches: Vec<Knowledge>) -> Knowledge {
    let strings = branches.iter().map(|branch| match branch {
        Strings(strings) => Some(&strings[..]),
        Lists(_) => None,
    });
    let strings = strings.collect::<Option<Vec<_>>>().map(|all| distinct(all.concat()));
    if let Some(strings) = strings.filter(|strings| strings.len() <= MAX_STRINGS) {
        return Strings(strings);
    }
    let frequency = |list: &Vec<Clue>| list.iter().map(|clue| clue.frequency()).sum::<usize>();
    let rarest = |branch: Knowledge| branch.into_lists().into_iter().min_by_key(frequency);
    let lists: Option<Vec<_>> = branches.into_iter().map(rarest).collect();
    Lists(lists.map(|lists| distinct(lists.concat())).into_iter().collect())
}

fn distinct<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}
