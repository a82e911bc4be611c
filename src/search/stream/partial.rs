//! A pattern in, one out that also matches wherever the text ends in the middle of a match.
//!
//! Each symbol `x` becomes `x|\z`, so a thread that comes to the end of the text runs through to a
//! match there, with the priority that it had. Matches that end earlier are the pattern's own, and
//! are decided. The first [`HEAD`] bytes of a match are left as they are, for the prefilters to look for.

use crate::plan::Tier;
use crate::search::options::Options;
use crate::search::searcher::Searcher;
use crate::syntax::{EmptyTurn, Expr, Facts, Look, Sets};

/// A start within this many bytes of the end of the text may be open and not be found.
pub(super) const HEAD: usize = 32;

impl Searcher {
    /// The searcher for partial matches, built at first use, unless the pattern has none.
    pub(super) fn partial(&self) -> Option<&Searcher> {
        let build = || {
            let mut syntax = self.syntax().clone();
            for pattern in &mut syntax.patterns {
                loosen(pattern, &syntax.sets, &mut Some(HEAD), false)?;
            }
            Searcher::new(syntax, &Options { size_limit: usize::MAX, ..self.options }).ok()
        };
        let wanted = self.options.tuning.tier != Some(Tier::Nfa);
        self.partial.get_or_init(|| wanted.then(build).flatten().map(Box::new)).as_deref()
    }
}

/// Lets the end of the text stand for any part of `expr` that does not fit in what is left of the
/// head. Gives `None` if that would change the pattern's preferences.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn loosen(
    expr: &mut Expr,
    sets: &Sets,
    head: &mut Option<usize>,
    in_empty_loop: bool,
) -> Option<()> {
    if let Some(left) = head.and_then(|room| room.checked_sub(Facts::of(expr, sets).max_length)) {
        *head = Some(left);
        return Some(());
    }
    match expr {
        Expr::Empty | Expr::Unset(_) | Expr::Keep => {}
        Expr::Set(_) | Expr::Look(_) | Expr::Assert(_) => {
            *expr = Expr::alt(vec![std::mem::replace(expr, Expr::Empty), Expr::Look(Look::End)]);
        }
        Expr::Concat(_) | Expr::Group(_) => {
            let mut parts = expr.children_mut().iter_mut();
            parts.try_for_each(|part| loosen(part, sets, head, in_empty_loop))?;
        }
        Expr::Alt(branches) => {
            branches
                .iter_mut()
                .try_for_each(|b| loosen(b, sets, &mut head.clone(), in_empty_loop))?;
        }
        // At the end of the text a thread can leave `x*` as it is.
        Expr::Repeat(repeat) if repeat.min == 0 && matches!(repeat.inner, Expr::Set(_)) => {}
        // Turns that the end of the text stands for are empty, and would meet the rule for those.
        Expr::Repeat(repeat) if repeat.empty_turn != EmptyTurn::Standard => return None,
        Expr::Repeat(repeat) => {
            let (is_loop, can_be_empty) = (repeat.max.is_none(), repeat.inner.can_be_empty());
            // A star is built another way once its inside can be empty. That shows only if a thread
            // can leave it and come round to it again without reading, as in `(?:(?:ab)*?)*`.
            if is_loop && repeat.min == 0 && !can_be_empty && in_empty_loop {
                return None;
            }
            loosen(&mut repeat.inner, sets, &mut None, in_empty_loop || (is_loop && can_be_empty))?;
        }
        Expr::Graph(_) => return None,
    }
    *head = None;
    Some(())
}
