//! A pattern in one dialect in, a pattern for another out, with a proof that they agree.
//!
//! ```
//! use nerode::Dialect;
//! use nerode::translate::{Fidelity, Translator};
//!
//! let translator = Translator::new(Dialect::Python, Dialect::JavaScript);
//! let translation = translator.translate(r"^(?P<n>\d+)\Z")?;
//! assert_eq!(translation.to_string(), r"/^(?<n>\p{Nd}+)$/u");
//! assert_eq!(translation.fidelity, Fidelity::Groups);
//! # Ok::<(), nerode::language::Error>(())
//! ```
//!
//! The pattern's tree is rewritten into forms that the target has, and written in its notation.
//! The target's own parser reads that text back, and it is compared with the source as
//! [`Options::compare_groups`](crate::language::Options::compare_groups) would. So a fault in the
//! rewriting can cost a translation, but cannot give a wrong one.

mod anchors;
mod automata;
mod class;
mod consume;
mod drafts;
mod rewrite;
mod target;
mod translation;
mod tree;
mod write;

pub use translation::{Fidelity, Translation};

use crate::language::internals::Pattern;
use crate::language::{Budget, Error};
use crate::meter::{Meter, Spent};
use crate::syntax::{self, Dialect, Options, Sets};
use drafts::{Draft, Drafter, Way};
use target::Target;

/// Translates patterns from one dialect to another.
///
/// As a source, [`Dialect::Rust`] has look-around. As a target it is just what the `regex` crate
/// accepts.
#[derive(Clone, Debug)]
#[must_use]
pub struct Translator {
    options: Options,
    flags: String,
    to: Dialect,
    budget: Budget,
}

impl Translator {
    /// A translator with no flags and the default [`Budget`].
    pub fn new(from: Dialect, to: Dialect) -> Self {
        let options = Options { dialect: from, look_around: true, ..Options::default() };
        Self { options, flags: String::new(), to, budget: Budget::default() }
    }

    /// Sets the flags of the source, by their letters in its dialect.
    pub fn flags(self, letters: &str) -> Self {
        Self { flags: letters.to_owned(), ..self }
    }

    /// Reads a JavaScript source that is a whole literal, such as `/^a$/iu`, as one.
    pub fn literals(self, yes: bool) -> Self {
        Self { options: Options { slashes: yes, ..self.options }, ..self }
    }

    /// Sets what one translation may cost, with its proof.
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// A pattern for the target that finds the same matches and groups as `pattern`. Where none is
    /// found, it is one that has less in common with it, as [`Translation::fidelity`] says.
    ///
    /// # Errors
    ///
    /// [`Error::Syntax`] if the pattern has a mistake, or if the target has no way to say it.
    /// [`Error::OverBudget`] or [`Error::TooDeep`] if no translation could be made and proved.
    pub fn translate(&self, pattern: &str) -> Result<Translation, Error> {
        let mut options = self.options;
        options.set_flags(&self.flags)?;
        let source = Pattern::read(pattern, &options, None, self.budget)?;
        let (mut sets, meter) = (Sets::default(), &mut source.rest_of(self.budget).meter());
        let ast = tree::over(&mut sets, |syntax| syntax.read_tree(pattern, &options))?;
        let mut drafter = Drafter::new(pattern, &ast, sets, self.to);
        let mut judge = Judge { translator: self, source, refusal: None, is_undecided: false };
        let Some(((text, flags), fidelity)) = judge.choose(pattern, &mut drafter, meter)? else {
            let cause = match judge.refusal {
                _ if judge.is_undecided => return Err(Error::OverBudget),
                Some(cause) => format!("{} would refuse its translation: {cause}", self.to),
                None => format!("{} has no way to say this", self.to),
            };
            return Err(syntax::Error::new(pattern, 0..pattern.len(), cause).into());
        };
        let is_rewritten = options.dialect != self.to;
        let lost_names = drafter.lost_names.into_iter().filter(|_| is_rewritten).collect();
        Ok(Translation { pattern: text, flags, fidelity, lost_names })
    }

    /// `pattern` with its flags, if it is in the target's dialect already.
    fn unchanged(&self, pattern: &str) -> Option<Draft> {
        let text = match self.to {
            _ if self.options.dialect != self.to => return None,
            Dialect::JavaScript => return None,
            _ if self.flags.is_empty() => pattern.to_owned(),
            _ => Target::plain(self.to)
                .has_local_flags()
                .then(|| format!("(?{}){pattern}", self.flags))?,
        };
        Some((text, String::new()))
    }
}

/// Compares drafts with their source.
struct Judge<'a> {
    translator: &'a Translator,
    source: Pattern,
    /// Why the target's parser last refused a draft.
    refusal: Option<String>,
    /// The budget ran out on some draft.
    is_undecided: bool,
}

impl Judge<'_> {
    /// The first draft that has the most in common with the source.
    fn choose(
        &mut self,
        pattern: &str,
        drafter: &mut Drafter,
        meter: &mut Meter,
    ) -> Result<Option<(Draft, Fidelity)>, Error> {
        let mut others = Vec::new();
        for way in [None].into_iter().chain(Way::ALL.map(Some)) {
            let draft = match way {
                Some(way) => drafter.draft(way, meter)?,
                None => self.translator.unchanged(pattern),
            };
            let Some((draft, read)) = draft.and_then(|draft| self.read(draft, meter)) else {
                continue;
            };
            if meter.share(6, |meter| self.proves(&read, Fidelity::Groups, meter)) {
                return Ok(Some((draft, Fidelity::Groups)));
            }
            others.push((draft, read));
        }
        for fidelity in [Fidelity::Spans, Fidelity::Search] {
            for (draft, read) in &others {
                // Without groups, that question has been asked.
                let is_new = fidelity == Fidelity::Search
                    || read.groups.count().max(self.source.groups.count()) > 1;
                if is_new && meter.share(6, |meter| self.proves(read, fidelity, meter)) {
                    return Ok(Some((draft.clone(), fidelity)));
                }
            }
        }
        let draft = drafter.last_resort(self.translator.budget, meter)?;
        let Some((draft, read)) = draft.and_then(|draft| self.read(draft, meter)) else {
            return Ok(None);
        };
        Ok(self.proves(&read, Fidelity::Search, meter).then_some((draft, Fidelity::Search)))
    }

    /// `draft` as the target reads it, unless the target refuses it.
    fn read(&mut self, draft: Draft, meter: &mut Meter) -> Option<(Draft, Pattern)> {
        let Translator { to, budget, .. } = *self.translator;
        let read = Pattern::read(&draft.0, &Target::plain(to).options(&draft.1), None, budget);
        match read.and_then(|read| Ok(meter.spend(read.cost).map(|()| read)?)) {
            Ok(read) => match Target::plain(to).is_too_large(&draft.0) {
                false => return Some((draft, read)),
                true => self.refusal = Some("it is too large".into()),
            },
            Err(Error::Syntax { cause, .. }) => self.refusal = Some(cause),
            Err(_) => self.is_undecided = true,
        }
        None
    }

    fn proves(&mut self, other: &Pattern, fidelity: Fidelity, meter: &mut Meter) -> bool {
        let difference = match fidelity {
            Fidelity::Groups if self.source.groups.count() != other.groups.count() => return false,
            Fidelity::Groups => self.source.different_groups(other, None, meter),
            Fidelity::Spans => self.source.different_spans(other, None, meter),
            Fidelity::Search => self.source.different_texts(other, meter),
        };
        self.is_undecided |= difference == Err(Spent);
        difference == Ok(None)
    }
}
