//! The slow twin of the matcher: a backtracker over parsed expressions.
//!
//! It tries the paths of a pattern in their order of preference. It never comes back to the same
//! step at the same position, which is the `regex` crate's rule for empty turns, and which also keeps
//! its time polynomial.

// Each test binary that mounts this file uses a part of it.
#![allow(dead_code)]

use std::collections::HashSet;
use std::ops::Range;

use nerode::internals::{EmptyTurn, Expr, Look, Neighbour, SetId, Side, Syntax, Unit};

/// The span of each group, with the whole match first.
pub type Groups = Vec<Option<Range<usize>>>;

/// Which of the matches from one start is taken.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// The one that the pattern prefers.
    First,
    /// The longest, by the preferred path to its end.
    Longest,
    /// One that ends where the text does.
    Whole,
}

/// A step, with the places of those that may follow it.
enum Step {
    Accept,
    Read(SetId, Side, usize),
    Look(Look, usize),
    Assert {
        body: usize,
        negated: bool,
        next: usize,
    },
    /// Any of these, the earlier preferred.
    Choose(Vec<usize>),
    Save(usize, usize),
    Unset(usize, usize),
    /// A turn starts that must be checked for being empty.
    StartTurn(usize),
    EndTurn {
        if_read: usize,
        if_empty: Option<usize>,
    },
}

/// A path that is being tried.
#[derive(Clone)]
struct Path {
    step: usize,
    at: usize,
    /// The open turns that have read nothing yet. They are always the innermost ones.
    empty_turns: u32,
    slots: Vec<Option<usize>>,
}

pub struct Backtracker {
    syntax: Syntax,
    steps: Vec<Step>,
    /// The first step of each pattern.
    starts: Vec<usize>,
}

const ACCEPT: usize = 0;

impl Backtracker {
    pub fn new(syntax: Syntax) -> Self {
        let patterns = syntax.patterns.clone();
        let mut this = Self { syntax, steps: vec![Step::Accept], starts: Vec::new() };
        this.starts = patterns.iter().map(|expr| this.compile(expr, Side::Ahead, ACCEPT)).collect();
        this
    }

    /// The leftmost match of the first pattern that starts at `from` or later.
    pub fn find(&self, text: &[u8], from: usize, goal: Goal) -> Option<Groups> {
        (from..=text.len()).find_map(|start| self.match_at(0, text, start, goal))
    }

    /// The match of a pattern from just this position.
    pub fn match_at(
        &self,
        pattern: usize,
        text: &[u8],
        start: usize,
        goal: Goal,
    ) -> Option<Groups> {
        if self.syntax.utf8 && text.get(start).is_some_and(|byte| byte & 0xC0 == 0x80) {
            return None;
        }
        let mut slots = vec![None; 2 * self.syntax.groups().count()];
        slots[0] = Some(start);
        let first = Path { step: self.starts[pattern], at: start, empty_turns: 0, slots };
        let mut path = self.run(text, first, goal)?;
        path.slots[1] = Some(path.at);
        Some(path.slots.chunks(2).map(|pair| Some(pair[0]?..pair[1]?)).collect())
    }

    fn add(&mut self, step: Step) -> usize {
        self.steps.push(step);
        self.steps.len() - 1
    }

    /// The first step of reading `expr` towards `side`, and then going on to `next`.
    fn compile(&mut self, expr: &Expr, side: Side, next: usize) -> usize {
        let step = match expr {
            Expr::Empty => return next,
            Expr::Set(set) => Step::Read(*set, side, next),
            Expr::Look(look) => Step::Look(*look, next),
            Expr::Unset(index) => Step::Unset(2 * *index as usize, next),
            Expr::Keep => Step::Save(0, next),
            Expr::Assert(test) => {
                let body = self.compile(&test.inner, test.side, ACCEPT);
                Step::Assert { body, negated: test.negated, next }
            }
            Expr::Group(group) => {
                let (slot, backwards) =
                    (2 * group.index as usize, usize::from(side == Side::Behind));
                let close = self.add(Step::Save(slot + 1 - backwards, next));
                Step::Save(slot + backwards, self.compile(&group.inner, side, close))
            }
            Expr::Concat(items) => {
                let link = |next, item| self.compile(item, side, next);
                return match side {
                    Side::Ahead => items.iter().rev().fold(next, link),
                    Side::Behind => items.iter().fold(next, link),
                };
            }
            Expr::Alt(all) => {
                Step::Choose(all.iter().map(|e| self.compile(e, side, next)).collect())
            }
            Expr::Repeat(repeat) => {
                let (inner, rule, greedy) = (&repeat.inner, repeat.empty_turn, repeat.greedy);
                let choose =
                    |turn| Step::Choose(if greedy { vec![turn, next] } else { vec![next, turn] });
                let (mut entry, mut required) = (next, repeat.min);
                if let Some(max) = repeat.max {
                    for _ in repeat.min..max {
                        let turn = self.turn(inner, rule, side, entry, next);
                        entry = self.add(choose(turn));
                    }
                } else {
                    entry = self.add(Step::Accept);
                    let turn = self.turn(inner, rule, side, entry, next);
                    self.steps[entry] = choose(turn);
                    // The `regex` crate has `x+` go back to its start, and reads `x*` as `(?:x+)?`.
                    if rule == EmptyTurn::Standard && required > 0 {
                        (entry, required) = (turn, required - 1);
                    } else if rule == EmptyTurn::Standard && inner.can_be_empty() {
                        entry = self.add(choose(turn));
                    }
                }
                return (0..required).fold(entry, |next, _| self.compile(inner, side, next));
            }
            Expr::Graph(graph) => {
                assert!(side == Side::Ahead, "no pattern has an automaton in a look-behind");
                let states: Vec<_> = graph.states.iter().map(|_| self.add(Step::Accept)).collect();
                for (state, &own) in graph.states.iter().zip(&states) {
                    let read =
                        |&(set, to): &(SetId, usize)| self.add(Step::Read(set, side, states[to]));
                    let moves = state.moves.iter().map(read).chain(state.accepting.then_some(next));
                    self.steps[own] = Step::Choose(moves.collect());
                }
                Step::Choose(states.into_iter().take(1).collect())
            }
        };
        self.add(step)
    }

    /// An optional turn, after which the loop goes on at `again`, or is left for `exit`.
    fn turn(
        &mut self,
        body: &Expr,
        rule: EmptyTurn,
        side: Side,
        again: usize,
        exit: usize,
    ) -> usize {
        if rule == EmptyTurn::Standard {
            return self.compile(body, side, again);
        }
        let if_empty = (rule == EmptyTurn::Exits).then_some(exit);
        let end = self.add(Step::EndTurn { if_read: again, if_empty });
        let body = self.compile(body, side, end);
        self.add(Step::StartTurn(body))
    }

    fn run(&self, text: &[u8], first: Path, goal: Goal) -> Option<Path> {
        let (mut stack, mut seen, mut longest) = (vec![first], HashSet::new(), None::<Path>);
        while let Some(mut path) = stack.pop() {
            if !seen.insert((path.step, path.at, path.empty_turns)) {
                continue;
            }
            let next = match &self.steps[path.step] {
                Step::Accept if goal == Goal::Longest => {
                    longest = longest.filter(|best| best.at >= path.at).or(Some(path));
                    continue;
                }
                Step::Accept if goal == Goal::First || path.at == text.len() => return Some(path),
                Step::Accept => None,
                &Step::Read(set, side, next) => self.read(text, path.at, set, side).map(|at| {
                    (path.at, path.empty_turns) = (at, 0);
                    next
                }),
                &Step::Look(look, next) => {
                    let sides =
                        [Side::Behind, Side::Ahead].map(|s| self.neighbour(text, path.at, s));
                    look.holds(sides[0], sides[1]).then_some(next)
                }
                &Step::Assert { body, negated, next } => {
                    let inner = Path { step: body, empty_turns: 0, ..path.clone() };
                    match self.run(text, inner, Goal::First) {
                        Some(found) if !negated => {
                            path.slots = found.slots;
                            Some(next)
                        }
                        found => (negated && found.is_none()).then_some(next),
                    }
                }
                Step::Choose(steps) => {
                    stack.extend(steps.iter().rev().map(|&step| Path { step, ..path.clone() }));
                    None
                }
                &Step::Save(slot, next) => {
                    path.slots[slot] = Some(path.at);
                    Some(next)
                }
                &Step::Unset(slot, next) => {
                    path.slots[slot..slot + 2].fill(None);
                    Some(next)
                }
                &Step::StartTurn(next) => {
                    path.empty_turns += 1;
                    Some(next)
                }
                &Step::EndTurn { if_read, .. } if path.empty_turns == 0 => Some(if_read),
                &Step::EndTurn { if_empty, .. } => {
                    path.empty_turns -= 1;
                    if_empty
                }
            };
            stack.extend(next.map(|step| Path { step, ..path }));
        }
        longest
    }

    /// The position after reading a member of `set` towards `side`.
    fn read(&self, text: &[u8], at: usize, set: SetId, side: Side) -> Option<usize> {
        let (member, length) = match self.syntax.sets.unit(set) {
            Unit::Byte => (u32::from(byte_beside(text, at, side)?), 1),
            Unit::Char => char_beside(text, at, side).map(|c| (c.into(), c.len_utf8()))?,
        };
        let ranges = self.syntax.sets.ranges(set);
        let range = ranges.get(ranges.partition_point(|range| range.last < member))?;
        (range.first <= member).then(|| if side == Side::Ahead { at + length } else { at - length })
    }

    fn neighbour(&self, text: &[u8], at: usize, side: Side) -> Neighbour {
        let Some(byte) = byte_beside(text, at, side) else { return Neighbour::EDGE };
        let own = Neighbour::of_byte(byte, self.syntax.line_terminator);
        match char_beside(text, at, side).filter(|c| !c.is_ascii()) {
            Some(c) if regex_syntax::is_word_character(c) => {
                own & Neighbour::TERMINATOR | Neighbour::WORD
            }
            Some(_) => own & Neighbour::TERMINATOR,
            None => own,
        }
    }
}

fn byte_beside(text: &[u8], at: usize, side: Side) -> Option<u8> {
    if side == Side::Ahead { text.get(at) } else { text[..at].last() }.copied()
}

/// The character on that side of `at`, if a valid one starts or ends there.
fn char_beside(text: &[u8], at: usize, side: Side) -> Option<char> {
    (1..=4).find_map(|length| {
        let span = if side == Side::Ahead { at..at + length } else { at.checked_sub(length)?..at };
        str::from_utf8(text.get(span)?).ok()?.parse().ok()
    })
}
