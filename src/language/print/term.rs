//! The terms that label moves during state elimination, each stored once, and their text.
//!
//! Equal terms have equal ids, and each knows the length of its text without being printed.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::label;
use crate::id::id;
use crate::language::Error;
use crate::language::budget::Meter;
use crate::language::simplify::Times;
use crate::syntax::{SetId, Sets};

/// The default `nest_limit` is 250, and a class takes two levels of its own.
const MAX_DEPTH: usize = 248;

/// What a term or a move takes in the tables that hold it, beside its parts.
const ENTRY_BYTES: usize = 96;

/// Making or finding a term takes about this many steps, beside those for its parts.
const ENTRY_STEPS: usize = 32;

id! {
    /// Names one of the [`Terms`].
    TermId
}

impl TermId {
    /// The empty string.
    pub(super) const EMPTY: Self = Self::new(0);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Set(SetId),
    /// No item is a `Concat`. With no items it is the empty string.
    Concat(Rc<[TermId]>),
    /// Two or more, sorted, and none an `Alt`.
    Alt(Rc<[TermId]>),
    Repeat(TermId, Times),
}

struct Entry {
    term: Term,
    length: usize,
    depth: usize,
    nullable: bool,
}

pub(super) struct Terms<'m, M> {
    entries: Vec<Entry>,
    ids: FxHashMap<Term, TermId>,
    pub(super) sets: Sets,
    labels: FxHashMap<SetId, String>,
    max_length: usize,
    memory: usize,
    meter: &'m mut M,
}

impl<'m, M: Meter> Terms<'m, M> {
    /// Terms over `sets`, none with a text of more than `max_length` bytes.
    pub(super) fn new(sets: Sets, max_length: usize, meter: &'m mut M) -> Self {
        let empty = Term::Concat(Rc::new([]));
        let ids = FxHashMap::from_iter([(empty.clone(), TermId::EMPTY)]);
        let entries = vec![Entry { term: empty, length: 0, depth: 0, nullable: true }];
        Self { entries, ids, sets, labels: FxHashMap::default(), max_length, memory: 0, meter }
    }

    pub(super) fn get(&self, id: TermId) -> &Term {
        &self.entries[id.index()].term
    }

    /// The bytes in its text.
    pub(super) fn length(&self, id: TermId) -> usize {
        self.entries[id.index()].length
    }

    /// Whether it matches the empty string.
    pub(super) fn is_nullable(&self, id: TermId) -> bool {
        self.entries[id.index()].nullable
    }

    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Error> {
        Ok(self.meter.spend(steps)?)
    }

    /// Counts the memory of one more move.
    pub(super) fn note_move(&mut self) -> Result<(), Error> {
        self.memory += ENTRY_BYTES;
        Ok(self.meter.hold(self.memory)?)
    }

    pub(super) fn set(&mut self, set: SetId) -> Result<TermId, Error> {
        if !self.labels.contains_key(&set) {
            self.spend(ENTRY_STEPS * self.sets.ranges(set).len())?;
            self.labels.insert(set, label(self.sets.ranges(set)));
        }
        self.add(Term::Set(set))
    }

    /// The id of `term`, exactly as it is given.
    pub(super) fn add(&mut self, term: Term) -> Result<TermId, Error> {
        let parts = match &term {
            Term::Set(_) => &[][..],
            Term::Concat(parts) | Term::Alt(parts) => parts,
            Term::Repeat(inner, _) => std::slice::from_ref(inner),
        };
        self.spend(ENTRY_STEPS + parts.len())?;
        if let Some(&known) = self.ids.get(&term) {
            return Ok(known);
        }
        let mut nullable = parts.iter().map(|&part| self.is_nullable(part));
        let grouped = |&part: &TermId| usize::from(self.needs_group(part, &term));
        let inner: usize = parts.iter().map(|part| self.length(*part) + 2 * grouped(part)).sum();
        let (length, nullable) = match term {
            Term::Set(set) => (self.labels[&set].len(), false),
            Term::Concat(_) => (inner, nullable.all(|part| part)),
            Term::Alt(_) => (inner + parts.len() - 1, nullable.any(|part| part)),
            Term::Repeat(part, times) => {
                let (copies, suffix) = self.spelling(part, times);
                (copies * inner + suffix.len(), times.min == 0 || nullable.any(|part| part))
            }
        };
        // A repeat that is spelled out, as `aa+` is, makes a concatenation too.
        let own = if matches!(term, Term::Repeat(_, times) if times.min > 1) { 2 } else { 1 };
        let depth = parts.iter().map(|p| self.entries[p.index()].depth + grouped(p) + own).max();
        let depth = depth.unwrap_or(0);
        self.memory += ENTRY_BYTES + size_of_val(parts);
        self.meter.hold(self.memory + length)?;
        if length > self.max_length {
            return Err(Error::OverBudget);
        } else if depth > MAX_DEPTH {
            return Err(Error::TooDeep);
        }
        let id = TermId::new(self.entries.len());
        self.ids.insert(term.clone(), id);
        self.entries.push(Entry { term, length, depth, nullable });
        Ok(id)
    }

    pub(super) fn text(&self, id: TermId) -> String {
        let mut text = String::with_capacity(self.length(id));
        self.write(id, &mut text);
        text
    }

    fn write(&self, id: TermId, text: &mut String) {
        let term = self.get(id);
        let write_part = |part: TermId, text: &mut String| {
            let grouped = self.needs_group(part, term);
            text.extend(grouped.then_some('('));
            self.write(part, text);
            text.extend(grouped.then_some(')'));
        };
        match term {
            Term::Set(set) => text.push_str(&self.labels[set]),
            Term::Concat(items) => items.iter().for_each(|&item| write_part(item, text)),
            Term::Alt(branches) => {
                let mut texts: Vec<String> = branches.iter().map(|&b| self.text(b)).collect();
                texts.sort();
                text.push_str(&texts.join("|"));
            }
            &Term::Repeat(inner, times) => {
                let (copies, suffix) = self.spelling(inner, times);
                (0..copies).for_each(|_| write_part(inner, text));
                text.push_str(&suffix);
            }
        }
    }

    fn needs_group(&self, part: TermId, parent: &Term) -> bool {
        match parent {
            Term::Concat(_) => matches!(self.get(part), Term::Alt(_)),
            Term::Repeat(..) => !matches!(self.get(part), Term::Set(_)),
            Term::Set(_) | Term::Alt(_) => false,
        }
    }

    /// The shortest way to write a repeat, as copies of `inner` and what follows the last: `aa`
    /// and `aa+`, but `a{5}` and `\d{3}`.
    fn spelling(&self, inner: TermId, times: Times) -> (usize, String) {
        let min = times.min as usize;
        let (counted, spelled) = match times.max.map(|max| max as usize) {
            None if min == 0 => return (1, "*".into()),
            None => (format!("{{{min},}}"), (min, "+")),
            Some(max) if max == min => (format!("{{{min}}}"), (min, "")),
            Some(max) if max == min + 1 => (format!("{{{min},{max}}}"), (max, "?")),
            Some(max) => return (1, format!("{{{min},{max}}}")),
        };
        let extra = (spelled.0 - 1).saturating_mul(self.length(inner)) + spelled.1.len();
        let plain = spelled.0 == 1 || matches!(self.get(inner), Term::Set(_));
        if plain && extra < counted.len() { (spelled.0, spelled.1.into()) } else { (1, counted) }
    }
}
