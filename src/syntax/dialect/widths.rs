//! The fixed lengths that Python and PCRE ask of a look-behind.

use std::cell::Cell;

use super::rules::Widths;
use super::state::{Parsed, Parser};
use crate::syntax::ast::{Kind, Node, Role};
use crate::syntax::{SetsMut, Side};

/// The widest look-behind that PCRE takes.
const MAX_PCRE_WIDTH: u32 = 65_535;

impl<S: SetsMut> Parser<'_, S> {
    /// The characters in each match of `node`, if the dialect can tell.
    pub fn width(&self, node: &Node, of_group: &dyn Fn(u32) -> Option<u32>) -> Option<u32> {
        let width = node.width(of_group)?;
        let is_pcre = self.rules.look_behind == Widths::OnePerBranch;
        (!is_pcre || (width <= MAX_PCRE_WIDTH && has_exact_counts(node))).then_some(width)
    }

    /// Checks the `body` of the look-behind that has been read since `start`.
    pub fn check_width(&mut self, start: usize, body: &Node) -> Parsed {
        let (parts, cause) = match self.rules.look_behind {
            Widths::Any => return Ok(()),
            Widths::One => (std::slice::from_ref(body), "in Python a look-behind has one length"),
            Widths::OnePerBranch => {
                (body.branches(), "in PCRE each alternative of a look-behind has one length")
            }
        };
        let (known, refers) =
            (self.all_captures.as_ref().unwrap_or(&self.captures), Cell::new(false));
        let of_group = |index| {
            refers.set(true);
            known.get(index)?.width.filter(|_| !known.may_share)
        };
        let is_fixed = parts.iter().all(|part| self.width(part, &of_group).is_some());
        // The width of a reference may depend on what comes later, and what is refused has none.
        let is_pending = refers.get() && self.all_captures().is_none();
        if is_fixed || is_pending || self.refusal.is_some() {
            return Ok(());
        }
        Err(self.error(start, cause))
    }
}

/// PCRE finds no length for a repeat with a choice of counts, even of nothing, but for a look-ahead's.
fn has_exact_counts(node: &Node) -> bool {
    let side = |node: &Node| match &node.kind {
        Kind::Group(group) => match group.role {
            Role::Around { side, .. } => Some(side),
            _ => None,
        },
        _ => None,
    };
    match &node.kind {
        Kind::Repeat(repeat) if side(&repeat.inner) == Some(Side::Ahead) => true,
        Kind::Repeat(repeat) => {
            let is_measured = repeat.min > 0 || repeat.inner.width(&|_| Some(0)).is_some();
            repeat.max == Some(repeat.min) && is_measured && has_exact_counts(&repeat.inner)
        }
        _ => side(node).is_some() || node.children().iter().all(has_exact_counts),
    }
}
