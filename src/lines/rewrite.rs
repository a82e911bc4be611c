//! Parsed patterns in, one pattern out that finds in many lines what they find in each alone.

use std::mem;

use super::{Edges, Options, Purpose, Reach, Terminator};
use crate::syntax::{Expr, Look, Neighbour, Range, SetId, Sets, Syntax, ranges};

pub(super) fn rewrite(mut syntax: Syntax, options: &Options, purpose: Purpose) -> (Syntax, Reach) {
    let mut expr = enclose(join(mem::take(&mut syntax.patterns)), options);
    let reach = reach(&expr, &syntax.sets, options);
    if purpose != Purpose::Groups && syntax.groups.count() > 1 {
        drop_groups(&mut expr);
        syntax.groups = Default::default();
    }
    if reach != Reach::Everything {
        if purpose == Purpose::Lines {
            trim(&mut expr, Side::Front);
            trim(&mut expr, Side::Back);
        }
        let terminator = options.terminator.bytes().iter().map(|&byte| Range::new(byte, byte));
        let mut confiner = Confiner {
            allowed: ranges::complement(&ranges::union(terminator)),
            moves_edges: reach == Reach::ManyLines && options.terminator == Terminator::Lf,
            renamed: vec![None; syntax.sets.ids().len()],
            old: &syntax.sets,
            new: Sets::default(),
        };
        confiner.confine(&mut expr);
        syntax.sets = confiner.new;
    }
    syntax.patterns = vec![expr];
    (syntax, reach)
}

/// One flat alternation, so that the common prefixes of all branches are seen.
fn join(patterns: Vec<Expr>) -> Expr {
    let mut branches = Vec::with_capacity(patterns.len());
    for pattern in patterns {
        match pattern {
            Expr::Alt(inner) => branches.extend(inner),
            other => branches.push(other),
        }
    }
    Expr::alt(branches)
}

/// `expr` between the assertions of `-w` or `-x`.
fn enclose(expr: Expr, options: &Options) -> Expr {
    let word = if options.ascii { Neighbour::ASCII_WORD } else { Neighbour::WORD };
    let (before, after) = match (options.edges, options.terminator) {
        (Edges::Anywhere, _) => return expr,
        (Edges::Word, _) => (Look::NoWordBefore(word), Look::NoWordAfter(word)),
        (Edges::Line, Terminator::Crlf) => (Look::CrlfStart, Look::CrlfEnd),
        (Edges::Line, _) => (Look::LineStart, Look::LineEnd),
    };
    sequence([Expr::Look(before), expr, Expr::Look(after)])
}

/// A concatenation with none directly inside it, so that its strings stay in one piece.
fn sequence(parts: impl IntoIterator<Item = Expr>) -> Expr {
    let mut items = Vec::new();
    for part in parts {
        match part {
            Expr::Empty => {}
            Expr::Concat(inner) => items.extend(inner),
            other => items.push(other),
        }
    }
    Expr::concat(items)
}

fn reach(expr: &Expr, sets: &Sets, options: &Options) -> Reach {
    let terminator = options.terminator;
    let (mut anchored, mut stubborn) = (false, false);
    expr.visit(&mut |expr| match *expr {
        Expr::Look(look) if look.observes().has(Neighbour::EDGE) => {
            anchored = true;
            stubborn |= match terminator {
                Terminator::Lf => look.observes().has(Neighbour::CR),
                Terminator::Crlf => !matches!(look, Look::CrlfStart | Look::CrlfEnd),
                // `^` must hold after a NUL and after a `\n` too, which no one assertion says.
                Terminator::Nul => true,
            };
        }
        _ => {}
    });
    let byte = Range::new(terminator.byte(), terminator.byte());
    let reads_terminator = || sets.ids().any(|set| ranges::covers(sets.ranges(set), byte));
    // For ripgrep an anchor is enough, and it shows: `-Uc` then counts matches, not lines.
    if options.multi_line && ((anchored && terminator != Terminator::Nul) || reads_terminator()) {
        Reach::Everything
    } else if stubborn {
        Reach::OneLine
    } else {
        Reach::ManyLines
    }
}

fn drop_groups(expr: &mut Expr) {
    expr.children_mut().iter_mut().for_each(drop_groups);
    match expr {
        Expr::Group(group) => *expr = mem::replace(&mut group.inner, Expr::Empty),
        Expr::Concat(items) => *expr = sequence(mem::take(items)),
        _ => {}
    }
}

#[derive(Clone, Copy)]
enum Side {
    Front,
    Back,
}

/// Cuts the repeats at one side down to their fewest turns. A line has a match of `\w+@.*` just if
/// it has one of `\w@`, and that is found sooner.
fn trim(expr: &mut Expr, side: Side) {
    match expr {
        Expr::Repeat(repeat) if repeat.min == 0 => *expr = Expr::Empty,
        Expr::Repeat(repeat) if repeat.min == 1 => {
            *expr = mem::replace(&mut repeat.inner, Expr::Empty);
            trim(expr, side);
        }
        Expr::Repeat(repeat) => repeat.max = Some(repeat.min),
        Expr::Alt(branches) => branches.iter_mut().for_each(|branch| trim(branch, side)),
        Expr::Concat(items) => {
            let (last, mut reshaped) = (items.len().saturating_sub(1), false);
            for index in 0..items.len() {
                let item = match side {
                    Side::Front => &mut items[index],
                    Side::Back => &mut items[last - index],
                };
                trim(item, side);
                reshaped |= matches!(item, Expr::Empty | Expr::Concat(_));
                if *item != Expr::Empty {
                    break;
                }
            }
            if reshaped {
                *expr = sequence(mem::take(items));
            }
        }
        _ => {}
    }
}

/// Moves an expression to new sets that lack the terminator. Those that it no longer uses stay
/// behind, so that they do not split the alphabet.
struct Confiner<'a> {
    allowed: Vec<Range>,
    /// Whether what holds at an edge of the text must hold at a `\n`.
    moves_edges: bool,
    renamed: Vec<Option<SetId>>,
    old: &'a Sets,
    new: Sets,
}

impl Confiner<'_> {
    fn confine(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Set(set) => self.rename(set),
            Expr::Graph(graph) => {
                let moves = graph.states.iter_mut().flat_map(|state| &mut state.moves);
                moves.for_each(|(set, _)| self.rename(set));
            }
            Expr::Look(look) if self.moves_edges => *expr = at_line_edges(*look),
            _ => expr.children_mut().iter_mut().for_each(|child| self.confine(child)),
        }
    }

    fn rename(&mut self, set: &mut SetId) {
        *set = *self.renamed[set.index()].get_or_insert_with(|| {
            let members = ranges::intersection(self.old.ranges(*set), &self.allowed);
            self.new.add(self.old.unit(*set), &members)
        });
    }
}

/// What holds in many lines just where `look` holds in one line alone.
fn at_line_edges(look: Look) -> Expr {
    let guard = |asked: Neighbour, answer: Neighbour, edge, look: fn(_, _) -> Look| {
        if answer.has(Neighbour::TERMINATOR) {
            Expr::alt(Vec::new())
        } else if answer.has(Neighbour::EDGE) {
            Expr::Look(edge)
        } else {
            Expr::Look(look(asked | Neighbour::TERMINATOR, answer))
        }
    };
    match look {
        _ if !look.observes().has(Neighbour::EDGE) => Expr::Look(look),
        Look::Start => Expr::Look(Look::LineStart),
        Look::End => Expr::Look(Look::LineEnd),
        Look::Before(asked, answer) => guard(asked, answer, Look::LineStart, Look::Before),
        Look::After(asked, answer) => guard(asked, answer, Look::LineEnd, Look::After),
        _ => Expr::Look(look),
    }
}
