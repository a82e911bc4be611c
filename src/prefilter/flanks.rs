//! Assertions, as the bytes that prefilters see on either side of a position. Each set of bytes
//! is rounded up: it has all that it should, and perhaps more.

use std::sync::LazyLock;

use super::encoding::{leads, leads_of, leads_outside};
use crate::alphabet::ByteSet;
use crate::syntax::{Expr, Look, Neighbour, SetId, Sets, Side, Syntax, Unit};

/// A word boundary needs two pairs. Tests with more than this are not worth following.
const MAX_PAIRS: usize = 4;

/// What may stand on one side of a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flank {
    /// Any byte of the character there, the first or the last.
    pub bytes: ByteSet,
    /// Whether it may be the edge of the text.
    pub edge: bool,
}

impl Flank {
    /// Anything.
    pub const ANY: Self = Self { bytes: ByteSet::ALL, edge: true };

    /// Its bytes, with a 0 for the edge.
    pub fn or_zero(self) -> ByteSet {
        if self.edge { self.bytes | ByteSet::alike(0, 0) } else { self.bytes }
    }

    fn and(self, other: Self) -> Self {
        Self { bytes: self.bytes & other.bytes, edge: self.edge && other.edge }
    }
}

/// The pairs of flanks, before and after, between one of which `test` stands wherever it holds.
/// `test` must read nothing.
pub fn flanks(test: &Expr, syntax: &Syntax) -> Vec<(Flank, Flank)> {
    let anywhere = || vec![(Flank::ANY, Flank::ANY)];
    let pairs = match test {
        &Expr::Look(look) => of_look(look, syntax),
        Expr::Assert(assertion) => {
            let Some(set) = assertion.peek() else { return anywhere() };
            let flank = of_set(&syntax.sets, set, assertion.negated, syntax.utf8);
            vec![if assertion.side == Side::Ahead {
                (Flank::ANY, flank)
            } else {
                (flank, Flank::ANY)
            }]
        }
        Expr::Group(group) => flanks(&group.inner, syntax),
        Expr::Alt(tests) => tests.iter().flat_map(|test| flanks(test, syntax)).collect(),
        Expr::Concat(tests) => {
            tests.iter().fold(anywhere(), |pairs, test| both(&pairs, &flanks(test, syntax)))
        }
        Expr::Empty | Expr::Unset(_) | Expr::Keep | Expr::Repeat(_) => anywhere(),
        Expr::Set(_) | Expr::Graph(_) => unreachable!("a test reads nothing"),
    };
    if pairs.len() <= MAX_PAIRS { pairs } else { anywhere() }
}

/// The pairs for a position that stands between one of `left` and between one of `right`.
fn both(left: &[(Flank, Flank)], right: &[(Flank, Flank)]) -> Vec<(Flank, Flank)> {
    if left.len() * right.len() > MAX_PAIRS {
        return left.to_vec();
    }
    let with = |a: (Flank, Flank)| right.iter().map(move |b| (a.0.and(b.0), a.1.and(b.1)));
    left.iter().copied().flat_map(with).collect()
}

/// A member of `set`, or if `negated` anything else.
fn of_set(sets: &Sets, set: SetId, negated: bool, utf8: bool) -> Flank {
    let members = leads(sets, set);
    let bytes = match (sets.unit(set), negated) {
        (Unit::Byte, false) => members,
        (Unit::Byte, true) => !members,
        (Unit::Char, false) if sets.is_ascii(set) => members,
        (Unit::Char, false) => members | ByteSet::CONTINUATION,
        (Unit::Char, true) if utf8 => leads_outside(sets.ranges(set)) | ByteSet::CONTINUATION,
        (Unit::Char, true) => !(members & ByteSet::ASCII),
    };
    Flank { bytes, edge: negated }
}

fn of_look(look: Look, syntax: &Syntax) -> Vec<(Flank, Flank)> {
    static UNICODE: LazyLock<[ByteSet; 2]> = LazyLock::new(|| {
        [leads_of(Sets::word().iter().copied()), leads_outside(Sets::word())]
            .map(|leads| leads | ByteSet::CONTINUATION)
    });
    let edge_or = |bytes: &[u8]| Flank { bytes: bytes.iter().copied().collect(), edge: true };
    let word = |kind: Neighbour| Flank {
        bytes: if kind == Neighbour::WORD { UNICODE[0] } else { UNICODE[0] & ByteSet::ASCII },
        edge: false,
    };
    let other = |kind: Neighbour| Flank {
        bytes: if kind == Neighbour::WORD && syntax.utf8 {
            UNICODE[1]
        } else {
            UNICODE[1] | !ByteSet::ASCII
        },
        edge: true,
    };
    match look {
        Look::Before(..) | Look::After(..) => vec![(Flank::ANY, Flank::ANY)],
        Look::Start => vec![(edge_or(b""), Flank::ANY)],
        Look::End => vec![(Flank::ANY, edge_or(b""))],
        Look::LineStart => vec![(edge_or(&[syntax.line_terminator]), Flank::ANY)],
        Look::LineEnd => vec![(Flank::ANY, edge_or(&[syntax.line_terminator]))],
        Look::CrlfStart => vec![(edge_or(b"\r\n"), Flank::ANY)],
        Look::CrlfEnd => vec![(Flank::ANY, edge_or(b"\r\n"))],
        Look::Boundary(kind) => vec![(other(kind), word(kind)), (word(kind), other(kind))],
        Look::NotBoundary(kind) => vec![(word(kind), word(kind)), (other(kind), other(kind))],
        Look::WordStart(kind) => vec![(other(kind), word(kind))],
        Look::WordEnd(kind) => vec![(word(kind), other(kind))],
        Look::NoWordBefore(kind) => vec![(other(kind), Flank::ANY)],
        Look::NoWordAfter(kind) => vec![(Flank::ANY, other(kind))],
    }
}
