//! Searches for one match. On a short text most are settled by one try or none, with no cursor.

use super::cursor::Cursor;
use super::plan::Plan;
use super::{Role, Searcher, Slot, Span};
use crate::dfa::GaveUp;
use crate::prefilter::Prefilter;
use crate::scan::Scanned;

/// The tries in a short text after which a cursor is set up, which keeps count of their cost.
const QUICK_TRIES: usize = 3;

impl Searcher {
    /// Whether there is a match.
    #[inline]
    pub fn is_match(&self, text: &[u8], at: usize) -> bool {
        self.gate.admits(text, at) && self.has_match(text, at)
    }

    /// The first match.
    #[inline]
    pub fn find(&self, text: &[u8], at: usize) -> Option<Span> {
        if self.gate.admits(text, at) { self.first_match(text, at) } else { None }
    }

    /// Finds the first match, and fills `slots`, two for each group, with its groups. If there is
    /// no match, `slots` may hold anything.
    #[inline]
    pub fn captures(&self, text: &[u8], at: usize, slots: &mut [Slot]) -> bool {
        self.gate.admits(text, at) && self.first_groups(text, at, slots)
    }

    fn has_match(&self, text: &[u8], at: usize) -> bool {
        self.first(text, at, true).is_some()
    }

    fn first_match(&self, text: &[u8], at: usize) -> Option<Span> {
        self.first(text, at, false)
    }

    /// The first match, or if `any` some span that shows that there is one.
    #[inline(always)]
    fn first(&self, text: &[u8], mut at: usize, any: bool) -> Option<Span> {
        let plan = self.plan(text, at);
        let settled = match plan {
            Plan::AtStart => self.program().match_at(text, 0, any).ok(),
            Plan::AtEnd => self.program().match_at_end(text, at, any).ok(),
            Plan::Everywhere => {
                self.program().match_at(text, self.boundary(text, at), any).ok().flatten().map(Some)
            }
            Plan::Sweep | Plan::Unanchored if any => self.scan_for_any(text, at),
            Plan::Tries(tries) if text.len() - at <= Prefilter::SHORT => {
                for _ in 0..QUICK_TRIES {
                    at = self.boundary(text, tries.first_start(text, at)?);
                    match self.program().match_at(text, at, any) {
                        Ok(None) if at < text.len() => at += 1,
                        Ok(found) => return found,
                        Err(GaveUp) => break,
                    }
                }
                any.then(|| self.scan_for_any(text, at)).flatten()
            }
            Plan::Literal(finder) => {
                let start = at + finder.find(&text[at..])?;
                return Some(Span { start, end: start + finder.needle().len() });
            }
            Plan::Runs(prefilter) if at == 0 && text.len() <= Prefilter::SHORT => {
                let start = prefilter.first(text, 0)?;
                let end = if any { None } else { prefilter.first(text, start + 1) };
                return Some(Span { start, end: end.unwrap_or(text.len()) });
            }
            _ => None,
        };
        settled.unwrap_or_else(|| self.first_by_cursor(plan, text, at, any))
    }

    /// Whether there is a match, by one scan, unless that cannot tell.
    #[inline(always)]
    fn scan_for_any(&self, text: &[u8], at: usize) -> Option<Option<Span>> {
        let (program, at) = (self.program(), self.boundary(text, at));
        let scan = program.run(
            Role::Unanchored,
            #[inline(always)]
            |table| table.attempt(program.decoder(), text, at, true),
        );
        let end = scan.ok().filter(|_| !program.decoder().splits(text, at))?.last_match;
        let is_whole = end.is_none_or(|end| self.boundary(text, end) == end);
        is_whole.then_some(end.map(|end| Span { start: end, end }))
    }

    #[inline(never)]
    fn first_by_cursor(&self, plan: &Plan, text: &[u8], at: usize, any: bool) -> Option<Span> {
        let mut found = [Span::default()];
        (Cursor::new(self, plan, text, at).fill(&mut found, any) > 0).then_some(found[0])
    }

    fn first_groups(&self, text: &[u8], mut at: usize, slots: &mut [Slot]) -> bool {
        // Given the start, the pass that finds the groups can find the end too.
        let plan = self.plan(text, at);
        if slots.len() > 2 && plan.tries_early() {
            let Some(start) = self.first_start(plan, text, at) else { return false };
            match self.program().scan_groups(text, Span { start, end: text.len() }, slots) {
                Ok(Scanned { last_match: Some(end), .. }) => {
                    slots[..2].copy_from_slice(&[Slot::new(start), Slot::new(end)]);
                    return true;
                }
                Ok(_) if matches!(plan, Plan::AtStart) => return false,
                _ => at = start,
            }
        }
        self.first_match(text, at).inspect(|&span| self.fill_groups(text, span, slots)).is_some()
    }

    /// A position before which no match starts, unless there is no match at all.
    #[inline(always)]
    pub(super) fn first_start(&self, plan: &Plan, text: &[u8], at: usize) -> Option<usize> {
        let start = if let Plan::Tries(tries) = plan { tries.first_start(text, at)? } else { at };
        Some(self.boundary(text, start))
    }
}
