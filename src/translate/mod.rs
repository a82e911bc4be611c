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
mod judge;
mod limits;
mod posix;
mod rewrite;
mod target;
mod translation;
mod tree;
mod write;

pub use translation::{Fidelity, Translation};

use crate::language::internals::Pattern;
use crate::language::{Budget, Error};
use crate::syntax::{Dialect, Options, Sets};
use drafts::{Draft, Drafter};
use judge::{Judge, Verdict};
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
        let mut judge = Judge::new(source, self.to, self.budget);
        let unchanged = self.unchanged(pattern);
        let Some(verdict) = judge.choose(unchanged.clone(), &mut drafter, meter)? else {
            return Err(judge.failure(pattern));
        };
        let Verdict { draft, fidelity, only_lines } = verdict;
        let lost_names =
            if Some(&draft) == unchanged.as_ref() { Vec::new() } else { drafter.lost_names };
        Ok(Translation { pattern: draft.0, flags: draft.1, fidelity, only_lines, lost_names })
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
