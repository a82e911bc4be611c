//! An expression in, the small changes that lead to the edges of its language out.
//!
//! An [`Edit`] pins one part down: to a branch, to one end of a class, to a number of turns. Those
//! that look *inside* keep to what the part allows, and those that look outside go one step too
//! far. Under a negative assertion the two change places.

use crate::language::budget::{Meter, Spent};
use crate::syntax::{Expr, Graph, Look, MAX_CHAR, Range, SetId, Sets, Unit, ranges};

/// A class with more ranges than this outside ASCII is a named one, such as `\w`, whose ends
/// there nobody wrote. They also move with each version of Unicode.
const MAX_WIDE_RANGES: usize = 16;

/// The characters that take two, three and four bytes in UTF-8. The last are two units in UTF-16.
const WIDTHS: [Range; 3] = [
    Range { first: 0x80, last: 0x7FF },
    Range { first: 0x800, last: 0xFFFF },
    Range { first: 0x1_0000, last: MAX_CHAR },
];

/// What the edits of one part take, with their paths. A class has about ten.
const BYTES_PER_PART: usize = 512;

/// One change to one part of an expression.
pub(super) struct Edit {
    /// Which child to take at each level, from the whole down to the part.
    path: Vec<usize>,
    change: Change,
    /// The edited expression has no string that the original lacks.
    pub(super) only_narrows: bool,
}

#[derive(Clone, Copy)]
enum Change {
    /// The part is passed as it is.
    Pass,
    /// One character of this set stands in its place.
    Set(SetId),
    /// The part, or what it repeats, comes just so many times.
    Turns(u32),
    /// A character of this set comes before the part.
    After(SetId),
    /// A graph goes to the state `from`, then reads `set`, then goes on from the state `to`.
    Via { from: usize, set: Option<SetId>, to: Option<usize> },
}

/// Gathers edits, in the order of the pattern's parts.
pub(super) struct Editor<'a> {
    /// Those of the expression, to which those of the edits are added.
    sets: &'a mut Sets,
    /// The characters of which strings are made.
    universe: &'a [Range],
    path: Vec<usize>,
    inside: bool,
    only_narrows: bool,
    edits: Vec<Edit>,
}

impl<'a> Editor<'a> {
    /// The edits of `expr` that look `inside`, or else those that look outside.
    pub(super) fn run(
        expr: &Expr,
        sets: &'a mut Sets,
        universe: &'a [Range],
        inside: bool,
        meter: &impl Meter,
    ) -> Result<Vec<Edit>, Spent> {
        let mut parts: usize = 0;
        expr.visit(&mut |_| parts += 1);
        meter.hold(parts.saturating_mul(BYTES_PER_PART))?;
        let (path, edits) = (Vec::new(), Vec::new());
        let mut editor = Self { sets, universe, path, inside, only_narrows: inside, edits };
        editor.add(inside.then_some(Change::Pass));
        editor.visit(expr, None, None);
        Ok(editor.edits)
    }

    fn add(&mut self, changes: impl IntoIterator<Item = Change>) {
        let Self { path, only_narrows, edits, .. } = self;
        let edit = |change| Edit { path: path.clone(), change, only_narrows: *only_narrows };
        edits.extend(changes.into_iter().map(edit));
    }

    /// `next` is the item after `expr` in a sequence.
    fn visit(&mut self, expr: &Expr, parent: Option<&Expr>, next: Option<&Expr>) {
        let outer = (self.inside, self.only_narrows);
        self.add((self.inside && matches!(parent, Some(Expr::Alt(_)))).then_some(Change::Pass));
        match expr {
            &Expr::Set(set) => self.set(set, parent, next),
            Expr::Repeat(repeat) if self.inside => {
                let most = repeat.max.unwrap_or(repeat.min.saturating_add(1));
                self.add([repeat.min, most].map(Change::Turns));
            }
            Expr::Repeat(repeat) => {
                let beyond = [repeat.min.checked_sub(1), repeat.max.and_then(|m| m.checked_add(1))];
                self.add(beyond.into_iter().flatten().map(Change::Turns));
            }
            Expr::Look(look) if !self.inside => {
                // A last line break is what most often slips past a validator.
                let newline = (*look == Look::End).then(|| Change::After(self.sets.add_char('\n')));
                self.add([Change::Turns(0)].into_iter().chain(newline));
            }
            Expr::Assert(assertion) => {
                self.add((!self.inside).then_some(Change::Turns(0)));
                if assertion.negated {
                    (self.inside, self.only_narrows) = (!self.inside, false);
                }
            }
            Expr::Graph(graph) => self.graph(graph),
            _ => {}
        }
        let is_never = matches!(expr, Expr::Repeat(repeat) if repeat.max == Some(0));
        for (index, child) in expr.children().iter().enumerate().filter(|_| !is_never) {
            self.path.push(index);
            self.visit(child, Some(expr), expr.items().get(index + 1));
            self.path.pop();
        }
        (self.inside, self.only_narrows) = outer;
    }

    fn set(&mut self, set: SetId, parent: Option<&Expr>, next: Option<&Expr>) {
        if !self.inside {
            // One near miss does for a word. The signs between words are where mistakes are made.
            let is_letter = |set| self.literal(set).is_some_and(char::is_alphanumeric);
            if is_letter(set) && matches!(next, Some(&Expr::Set(next)) if is_letter(next)) {
                return;
            }
            if !matches!(parent, Some(Expr::Repeat(_))) {
                self.add([0, 2].map(Change::Turns));
            }
        }
        let samples = self.samples(set);
        self.add(samples.into_iter().map(Change::Set));
    }

    /// The one character of `set`, if it has no others but that in other cases.
    fn literal(&self, set: SetId) -> Option<char> {
        let members = self.sets.ranges(set).iter().flat_map(|range| range.first..=range.last);
        let mut members = members.filter_map(char::from_u32);
        let folded = |c: char| c.to_uppercase().flat_map(char::to_lowercase);
        members.next().filter(|&first| members.all(|other| folded(other).eq(folded(first))))
    }

    /// What to put in the place of `set`. Of a set with several members, a string will have the
    /// one that is easiest to read and does what is asked.
    fn samples(&mut self, set: SetId) -> Vec<SetId> {
        let own = self.sets.ranges(set);
        let members = if self.inside { own.to_vec() } else { ranges::complement(own) };
        let members = ranges::intersection(&members, self.universe);
        let within = |span: Range| ranges::intersection(&members, &[span]);
        let single = |c: u32| vec![Range::new(c, c)];
        let samples: Vec<Vec<Range>> = match (self.inside, self.literal(set)) {
            (true, _) if matches!(own, [only] if only.first == only.last) => Vec::new(),
            (true, _) => ends(&members).map(single).chain(WIDTHS.map(within)).collect(),
            (false, Some(_)) => vec![members],
            (false, None) => {
                let neighbours = ends(&members).filter(|&c| {
                    let is_member = |c: u32| ranges::covers(own, Range::new(c, c));
                    (c > 0 && is_member(ranges::before(c))) || is_member(ranges::after(c))
                });
                let wide = within(Range::new(WIDTHS[0].first, MAX_CHAR));
                neighbours.map(single).chain([members.clone(), wide]).collect()
            }
        };
        let samples = samples.iter().filter(|sample| !sample.is_empty());
        samples.map(|sample| self.sets.add(Unit::Char, sample)).collect()
    }

    /// A graph has no counts. Its edges are where it starts or stops accepting.
    fn graph(&mut self, graph: &Graph) {
        let mut seen = rustc_hash::FxHashSet::default();
        let stop = |from| Change::Via { from, set: None, to: None };
        for (from, state) in graph.states.iter().enumerate() {
            for &(set, to) in &state.moves {
                let via = |set| Change::Via { from, set: Some(set), to: Some(to) };
                let target = &graph.states[to];
                let starts_to_accept = target.accepting && !state.accepting;
                if self.inside {
                    self.add((state.moves.len() > 1).then_some(via(set)));
                    self.add((starts_to_accept || target.moves.is_empty()).then_some(stop(to)));
                } else {
                    self.add(starts_to_accept.then_some(stop(from)));
                    let one_more = Change::Via { from: to, set: Some(set), to: None };
                    self.add(target.moves.is_empty().then_some(one_more));
                }
                if seen.insert(set) {
                    let samples = self.samples(set);
                    self.add(samples.into_iter().map(via));
                }
            }
        }
    }
}

/// The first and the last character of each of the sorted `ranges` that someone may have written.
fn ends(ranges: &[Range]) -> impl Iterator<Item = u32> {
    let ascii = ranges.partition_point(|range| range.first < WIDTHS[0].first);
    let is_named = ranges.len() - ascii > MAX_WIDE_RANGES;
    let written = if is_named { &ranges[..ascii] } else { ranges };
    written.iter().flat_map(|range| [range.first, range.last])
}

impl Edit {
    /// `expr`, with only the matches that pass through the changed part.
    pub(super) fn apply(&self, expr: &Expr) -> Expr {
        through(expr, &self.path, self.change)
    }
}

fn through(expr: &Expr, path: &[usize], change: Change) -> Expr {
    let Some((&index, path)) = path.split_first() else { return changed(expr, change) };
    let part = through(&expr.children()[index], path, change);
    match expr {
        Expr::Concat(items) => {
            Expr::concat([&items[..index], &[part], &items[index + 1..]].concat())
        }
        Expr::Repeat(repeat) => {
            let (min, max) = (repeat.min.saturating_sub(1), repeat.max.map(|max| max - 1));
            let mut turns = vec![part, repeat.inner.clone().repeat(min, max, true)];
            turns.truncate(if max == Some(0) { 1 } else { 2 });
            Expr::concat(turns)
        }
        // What a negative assertion forbids is now asked for.
        Expr::Assert(assertion) => part.assert(assertion.side, false),
        _ => part,
    }
}

fn changed(expr: &Expr, change: Change) -> Expr {
    match (change, expr) {
        (Change::Set(set), _) => Expr::Set(set),
        (Change::Turns(turns), Expr::Repeat(repeat)) => {
            repeat.inner.clone().repeat(turns, Some(turns), true)
        }
        (Change::Turns(0), _) => Expr::Empty,
        (Change::Turns(turns), _) => expr.clone().repeat(turns, Some(turns), true),
        (Change::After(set), _) => Expr::concat(vec![Expr::Set(set), expr.clone()]),
        (Change::Via { from, set, to }, Expr::Graph(graph)) => {
            let mut head = graph.clone();
            head.states.iter_mut().enumerate().for_each(|(n, state)| state.accepting = n == from);
            let tail = to.map(|to| {
                let mut tail = graph.clone();
                tail.states.insert(0, graph.states[to].clone());
                tail.states.iter_mut().flat_map(|state| &mut state.moves).for_each(|m| m.1 += 1);
                Expr::Graph(tail)
            });
            let parts = [Some(Expr::Graph(head)), set.map(Expr::Set), tail];
            Expr::concat(parts.into_iter().flatten().collect())
        }
        (Change::Pass | Change::Via { .. }, _) => expr.clone(),
    }
}
