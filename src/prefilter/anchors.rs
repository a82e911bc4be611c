//! Patterns in, the bytes out near which they can start, given that an anchor needs no probe.
//!
//! A branch that begins with `^` has only one start, and a branch that begins with `(?m)^` only
//! those after a terminator. So `^|"` needs a search for one byte, and `(?m)^ *|e` for two.

use super::context::Lead;
use super::encoding::leads;
use crate::alphabet::ByteSet;
use crate::syntax::{Expr, Look, Syntax};

/// What each match begins with, unless it starts at an edge of the text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Anchors {
    /// It has one of these first, or else it follows one of those.
    firsts: ByteSet,
    terminators: ByteSet,
    /// A match may also start at the start of the text.
    pub opens_text: bool,
    has_any: bool,
}

impl Anchors {
    /// Those of `syntax`, if a branch begins with an anchor and none can match just anywhere.
    pub fn new(syntax: &Syntax) -> Option<Self> {
        let mut anchors = Self::default();
        let can_pass = anchors.choice(&syntax.patterns, syntax);
        (anchors.has_any && !can_pass).then_some(anchors)
    }

    /// The bytes to search for.
    pub fn bytes(self) -> ByteSet {
        self.firsts | self.terminators
    }

    /// How far past one of them a match can start.
    pub fn lead(self) -> Lead {
        let max = usize::from(!self.terminators.is_empty());
        Lead { min: if self.firsts.is_empty() { max } else { 0 }, max }
    }

    /// Adds what `expr` can begin with. Says whether it can match with no byte and no anchor.
    fn add(&mut self, expr: &Expr, syntax: &Syntax) -> bool {
        let terminator = ByteSet::alike(syntax.line_terminator, 0);
        match expr {
            &Expr::Set(set) => self.firsts |= leads(&syntax.sets, set),
            Expr::Look(Look::Start) => self.opens_text = true,
            Expr::Look(Look::LineStart) => (self.opens_text, self.terminators) = (true, terminator),
            Expr::Look(Look::LineEnd) => self.firsts |= terminator,
            Expr::Look(Look::End) => {}
            Expr::Empty | Expr::Look(_) | Expr::Assert(_) | Expr::Unset(_) | Expr::Keep => {
                return true;
            }
            Expr::Group(group) => return self.add(&group.inner, syntax),
            Expr::Repeat(repeat) => return self.add(&repeat.inner, syntax) || repeat.min == 0,
            Expr::Concat(items) => return items.iter().all(|item| self.add(item, syntax)),
            Expr::Alt(branches) => return self.choice(branches, syntax),
            Expr::Graph(_) => {
                self.firsts = ByteSet::ALL;
                return true;
            }
        }
        self.has_any |= matches!(expr, Expr::Look(_));
        false
    }

    fn choice(&mut self, branches: &[Expr], syntax: &Syntax) -> bool {
        branches.iter().fold(false, |can_pass, branch| self.add(branch, syntax) | can_pass)
    }
}
