//! The dialects' own anchors, written with look-around.

use super::Lowering;
use super::shape::{are_disjoint, choice, sequence};
use crate::syntax::ast::{Anchor, Edge, Kind, Node, Role};
use crate::syntax::{Expr, Look, Range, SetId, SetsMut, Side, Unit, ranges};

/// The set that holds the first character of every match of `node`, for [`Side::Ahead`], or the
/// last, if that is plain to see.
pub fn outer_set(node: &Node, side: Side) -> Option<SetId> {
    match &node.kind {
        Kind::Set { set, .. } => Some(*set),
        Kind::Repeat(repeat) if repeat.min > 0 => outer_set(&repeat.inner, side),
        Kind::Group(group) if !matches!(group.role, Role::Around { .. }) => {
            outer_set(&group.inner, side)
        }
        Kind::Concat(items) if side == Side::Ahead => outer_set(items.first()?, side),
        Kind::Concat(items) => outer_set(items.last()?, side),
        _ => None,
    }
}

impl<S: SetsMut> Lowering<'_, S> {
    /// `beside` has the sets that the characters before and after it are known to be in.
    pub(super) fn anchor(&mut self, anchor: Anchor, beside: [Option<SetId>; 2]) -> Expr {
        let (start, end) = (Expr::Look(Look::Start), Expr::Look(Look::End));
        match anchor {
            Anchor::Look(look) => Expr::Look(look),
            Anchor::EndOrLastNewline => {
                let newline = Expr::Set(self.sets.add_char('\n')).repeat(0, Some(1), true);
                sequence([newline, end]).assert(Side::Ahead, false)
            }
            Anchor::StartOrInnerLine => {
                sequence([Expr::Look(Look::LineStart), choice([start, self.not_at(Side::Ahead)])])
            }
            Anchor::StartOrAfter(set) => {
                choice([start, Expr::Set(set).assert(Side::Behind, false)])
            }
            Anchor::EndOrBefore(set) => choice([end, Expr::Set(set).assert(Side::Ahead, false)]),
            Anchor::Word(edge, word) => self.word_edge(edge, word, beside),
        }
    }

    /// The assertion that the text goes on at that side.
    fn not_at(&mut self, side: Side) -> Expr {
        Expr::Look(if side == Side::Ahead { Look::End } else { Look::Start }).assert(side, true)
    }

    fn word_edge(&mut self, edge: Edge, word: SetId, beside: [Option<SetId>; 2]) -> Expr {
        let known = beside.map(|set| self.is_word(set?, word));
        // Whether the character before is a word's, and the one after. What is known is not asked.
        let case = |wanted: [bool; 2]| {
            let mut tests = Vec::new();
            for (side, at) in [(Side::Behind, 0), (Side::Ahead, 1)] {
                match known[at] {
                    Some(is_word) if is_word != wanted[at] => return None,
                    Some(_) => {}
                    None => tests.push(Expr::Set(word).assert(side, !wanted[at])),
                }
            }
            Some(sequence(tests))
        };
        let cases: &[[bool; 2]] = match edge {
            Edge::Either => &[[false, true], [true, false]],
            Edge::Neither | Edge::NeitherInText => &[[true, true], [false, false]],
            Edge::Start => &[[false, true]],
            Edge::End => &[[true, false]],
        };
        let holds = choice(cases.iter().copied().filter_map(case));
        if edge == Edge::NeitherInText && beside == [None; 2] {
            return sequence([
                holds,
                choice([self.not_at(Side::Behind), self.not_at(Side::Ahead)]),
            ]);
        }
        holds
    }

    /// Whether the members of `set` are in `word`, if that is the same for all.
    fn is_word(&self, set: SetId, word: SetId) -> Option<bool> {
        let is_covered = |&range: &Range| ranges::covers(self.sets.ranges(word), range);
        if self.sets.unit(set) == Unit::Char && self.sets.ranges(set).iter().all(is_covered) {
            return Some(true);
        }
        are_disjoint(set, word, &self.sets).then_some(false)
    }
}
