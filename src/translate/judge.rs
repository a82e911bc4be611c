//! Drafts in, the one that is proved to have the most in common with the source out.

use super::drafts::{Draft, Drafter, Way};
use super::limits::is_too_large;
use super::posix::in_lines;
use super::target::Target;
use super::translation::Fidelity;
use crate::language::internals::Pattern;
use crate::language::{Budget, Error};
use crate::meter::{Countdown, Meter, Spent};
use crate::syntax::{self, Dialect, ranges};

/// A proof may take one part in this many of the steps that are left, if others may follow it.
const PARTS: usize = 6;

/// A draft, and what was proved of it.
pub struct Verdict {
    pub draft: Draft,
    pub fidelity: Fidelity,
    pub only_lines: bool,
}

/// A draft, as the target's parser has read it.
type Read = (Draft, Pattern);

pub struct Judge {
    source: Pattern,
    target: Target,
    budget: Budget,
    /// Why the target last refused a draft.
    refusal: Option<String>,
    /// The budget ran out on some draft.
    is_undecided: bool,
}

impl Judge {
    pub fn new(source: Pattern, to: Dialect, budget: Budget) -> Self {
        Self { source, target: Target::plain(to), budget, refusal: None, is_undecided: false }
    }

    /// The first of the best drafts, starting with the source itself if it is `unchanged`.
    pub fn choose(
        &mut self,
        mut unchanged: Option<Draft>,
        drafter: &mut Drafter,
        meter: &mut Countdown,
    ) -> Result<Option<Verdict>, Error> {
        let mut others = Vec::new();
        for way in [None].into_iter().chain(Way::ALL.map(Some)) {
            let draft = way.map_or(Ok(unchanged.take()), |way| drafter.draft(way, meter))?;
            let Some(read) = draft.and_then(|draft| self.read(draft, meter)) else { continue };
            match meter.share(PARTS, |meter| self.verdict(&read, Fidelity::Groups, meter)) {
                None => others.push(read),
                verdict => return Ok(verdict),
            }
        }
        // Where neither has a group, the spans have been compared already.
        let has_groups = |pattern: &Pattern| pattern.groups.count() > 1;
        let source_has_groups = has_groups(&self.source);
        let for_spans = others.iter().filter(|read| source_has_groups || has_groups(&read.1));
        let questions = (for_spans.map(|read| (read, Fidelity::Spans)))
            .chain(others.iter().map(|read| (read, Fidelity::Search)));
        for (read, fidelity) in questions {
            if let Some(verdict) = meter.share(PARTS, |meter| self.verdict(read, fidelity, meter)) {
                return Ok(Some(verdict));
            }
        }
        let draft = drafter.last_resort(self.budget, meter)?;
        let read = draft.and_then(|draft| self.read(draft, meter));
        Ok(read.and_then(|read| self.verdict(&read, Fidelity::Search, meter)))
    }

    /// Why no draft was chosen for `pattern`.
    pub fn failure(self, pattern: &str) -> Error {
        let to = self.target.dialect;
        let cause = match self.refusal {
            _ if self.is_undecided => return Error::OverBudget,
            Some(cause) => format!("{to} would refuse its translation: {cause}"),
            None if self.target.is_posix() => {
                format!("{to} has no name for one of its classes, which is too large to list")
            }
            None => format!("found no way to say this in {to}"),
        };
        syntax::Error::new(pattern, 0..pattern.len(), cause).into()
    }

    fn read(&mut self, draft: Draft, meter: &mut Countdown) -> Option<Read> {
        let read = Pattern::read(&draft.0, &self.target.options(&draft.1), None, self.budget);
        match read.and_then(|read| Ok(meter.spend(read.cost).map(|()| read)?)) {
            Ok(_) if is_too_large(self.target, &draft) => {
                self.refusal = Some("it is too large".into())
            }
            Ok(read) => return Some((draft, read)),
            Err(Error::Syntax { cause, .. }) => self.refusal = Some(cause),
            Err(_) => self.is_undecided = true,
        }
        None
    }

    fn verdict(
        &mut self,
        (draft, read): &Read,
        fidelity: Fidelity,
        meter: &mut Countdown,
    ) -> Option<Verdict> {
        let verdict = |only_lines| Some(Verdict { draft: draft.clone(), fidelity, only_lines });
        let mut agree = |left: &Pattern, right: &Pattern, meter: &mut Countdown| {
            let difference = match fidelity {
                Fidelity::Groups if left.groups.count() != right.groups.count() => return false,
                Fidelity::Groups => left.different_groups(right, None, meter),
                Fidelity::Spans => left.different_spans(right, None, meter),
                Fidelity::Search => left.different_texts(right, meter),
            };
            self.is_undecided |= difference == Err(Spent);
            difference == Ok(None)
        };
        if !self.target.is_posix() {
            return agree(&self.source, read, meter).then(|| verdict(false))?;
        }
        let alphabet = Some(in_lines(&[ranges::ALL]));
        let [left, right] =
            [&self.source, read].map(|p| Pattern { alphabet: alphabet.clone(), ..p.clone() });
        agree(&left, &right, meter).then(|| verdict(!agree(&self.source, read, meter)))?
    }
}
