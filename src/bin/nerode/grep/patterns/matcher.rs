//! A list of patterns and the flags about them go in, and a [`Matcher`] comes out.

use nerode::internals::SyntaxOptions;
use nerode::internals::lines::{self, LineSearcher, Purpose};

use super::list::PatternList;
use super::mistake::Mistake;
use crate::grep::options::{Binary, Engine, Options, Patterns};
use crate::notation::Syntax;
use crate::outcome::Failure;

/// Decides which lines match. It is all that the rest of grep knows of the engine.
pub struct Matcher {
    /// The main patterns. Only their matches are coloured, counted or replaced.
    pub main: LineSearcher,
    /// The patterns of `--and` and `--not`, each with whether a line must match it.
    conditions: Vec<(LineSearcher, bool)>,
}

impl Matcher {
    pub fn new(list: &PatternList, options: &Options, purpose: Purpose) -> Result<Self, Failure> {
        let main = match list.compiled() {
            Some(compiled) => compiled.searcher(&options.patterns.dialect),
            None => compile(list.patterns().collect(), options, purpose, &|at| list.place(at))?,
        };
        let wanted = options.patterns.and.iter().map(|pattern| (pattern, true));
        let unwanted = options.patterns.not.iter().map(|pattern| (pattern, false));
        let conditions = wanted.chain(unwanted).map(|(pattern, wanted)| {
            Ok((compile(vec![pattern], options, Purpose::Lines, &|_| None)?, wanted))
        });
        Ok(Matcher { main, conditions: conditions.collect::<Result<_, Failure>>()? })
    }

    pub fn has_conditions(&self) -> bool {
        !self.conditions.is_empty()
    }

    /// Whether the lines that a match of the main patterns touches pass `--and` and `--not`.
    #[inline(always)]
    pub fn admits(&self, lines: &[u8]) -> bool {
        !self.has_conditions()
            || self.conditions.iter().all(|(searcher, wanted)| searcher.is_match(lines) == *wanted)
    }

    /// Whether `line`, taken alone, matches and passes the conditions.
    pub fn is_match(&self, line: &[u8]) -> bool {
        self.main.is_match(line) && self.admits(line)
    }
}

/// One searcher for `patterns`. `place` says where the one with an index was written.
fn compile(
    patterns: Vec<&str>,
    options: &Options,
    purpose: Purpose,
    place: &dyn Fn(usize) -> Option<String>,
) -> Result<LineSearcher, Failure> {
    let Patterns { engine, syntax, flags, dialect, .. } = &options.patterns;
    let refuse_nul = options.reading.binary != Binary::AsText;
    let attempt = |syntax: SyntaxOptions| {
        let options = lines::Options { syntax, refuse_nul, ..*dialect };
        LineSearcher::new(&patterns, &options, purpose)
    };
    let pcre2 = || {
        let mut syntax = Syntax::Pcre.options(flags, SyntaxOptions::default())?;
        syntax.modes.unicode = !dialect.ascii;
        Ok::<_, Failure>(attempt(syntax))
    };
    let mistake = Mistake { persona: options.persona, place };
    match (engine, syntax) {
        (Engine::Pcre2, _) => pcre2()?.map_err(|error| mistake.in_pcre(error)),
        (Engine::Auto, Syntax::Standard) => {
            let standard = syntax.options(flags, SyntaxOptions::default())?;
            attempt(SyntaxOptions { look_around: false, ..standard }).or_else(|first| match first {
                lines::Error::TooBig(_) => Err(mistake.in_syntax(*syntax, first)),
                _ => pcre2()?.map_err(|second| mistake.in_both(first, second)),
            })
        }
        _ => attempt(syntax.options(flags, SyntaxOptions::default())?)
            .map_err(|error| mistake.in_syntax(*syntax, error)),
    }
}
