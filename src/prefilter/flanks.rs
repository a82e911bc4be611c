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
    pairs(test, syntax)
        .filter(|pairs| pairs.len() <= MAX_PAIRS)
        .unwrap_or_else(|| vec![(Flank::ANY, Flank::ANY)])
}

/// The same, unless it tells nothing of them.
fn pairs(test: &Expr, syntax: &Syntax) -> Option<Vec<(Flank, Flank)>> {
    Some(match test {
        &Expr::Look(look) => of_look(look, syntax),
        Expr::Assert(assertion) => {
            let flank = of_set(&syntax.sets, assertion.peek()?, assertion.negated, syntax.utf8);
            let is_ahead = assertion.side == Side::Ahead;
            vec![if is_ahead { (Flank::ANY, flank) } else { (flank, Flank::ANY) }]
        }
        Expr::Group(group) => flanks(&group.inner, syntax),
        Expr::Alt(tests) => {
            let mut pairs = Vec::new();
            tests.iter().for_each(|test| pairs.append(&mut flanks(test, syntax)));
            pairs
        }
        Expr::Concat(tests) => tests
            .iter()
            .map(|test| flanks(test, syntax))
            .reduce(|left, right| both(&left, &right))?,
        Expr::Empty | Expr::Unset(_) | Expr::Keep | Expr::Repeat(_) => return None,
        Expr::Set(_) | Expr::Graph(_) => unreachable!("a test reads nothing"),
    })
}

/// The pairs for a position that stands between one of `left` and between one of `right`.
fn both(left: &[(Flank, Flank)], right: &[(Flank, Flank)]) -> Vec<(Flank, Flank)> {
    if left.len() * right.len() > MAX_PAIRS {
        return left.to_vec();
    }
    let mut pairs = Vec::new();
    for a in left {
        right.iter().for_each(|b| pairs.push((a.0.and(b.0), a.1.and(b.1))));
    }
    pairs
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
    let kind = match look {
        Look::Boundary(kind) | Look::NotBoundary(kind) => kind,
        Look::WordStart(kind) | Look::WordEnd(kind) => kind,
        Look::NoWordBefore(kind) | Look::NoWordAfter(kind) => kind,
        _ => Neighbour::PLAIN,
    };
    let (word, other) = match (kind == Neighbour::WORD, syntax.utf8) {
        (true, true) => (UNICODE[0], UNICODE[1]),
        (true, false) => (UNICODE[0], UNICODE[1] | !ByteSet::ASCII),
        (false, _) => {
            let word = ByteSet::from_fn(regex_syntax::is_word_byte);
            (word, !word)
        }
    };
    let (word, other) = (&Flank { bytes: word, edge: false }, &Flank { bytes: other, edge: true });
    let breaks: &[u8] = match look {
        Look::LineStart | Look::LineEnd => &[syntax.line_terminator],
        Look::CrlfStart | Look::CrlfEnd => b"\r\n",
        _ => b"",
    };
    let (line, any) = (&Flank { bytes: breaks.iter().copied().collect(), edge: true }, &Flank::ANY);
    let pairs: &[_] = match look {
        Look::Before(..) | Look::After(..) => &[(any, any)],
        Look::Start | Look::LineStart | Look::CrlfStart => &[(line, any)],
        Look::End | Look::LineEnd | Look::CrlfEnd => &[(any, line)],
        Look::Boundary(_) => &[(other, word), (word, other)],
        Look::NotBoundary(_) => &[(word, word), (other, other)],
        Look::WordStart(_) => &[(other, word)],
        Look::WordEnd(_) => &[(word, other)],
        Look::NoWordBefore(_) => &[(other, any)],
        Look::NoWordAfter(_) => &[(any, other)],
    };
    pairs.iter().map(|&(&before, &after)| (before, after)).collect()
}
