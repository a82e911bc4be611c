//! A pattern in; its matches in a text, its examples or a translation out.

use nerode::language::{Budget, Error, Scope};
use nerode::translate::Translator;
use nerode::{Captures, RegexBuilder};
use serde::{Deserialize, Serialize};

use crate::operand::{Operand, Syntax};
use crate::reply::{self, Problem, Shown, Span, Units};

/// The most matches and groups to send. The page makes an element for each.
const MAX_SPANS: usize = 5_000;

/// The shortest examples to list, the random ones after them, and the near misses.
const SHORTEST: usize = 3;
const RANDOM: usize = 7;
const REJECTED: usize = SHORTEST + RANDOM;

#[derive(Deserialize)]
pub struct Find {
    pattern: Operand,
    text: String,
}

#[derive(Serialize)]
pub struct Found {
    /// The name of each group, from group 0 on.
    names: Vec<Option<String>>,
    /// The first of the matches, each with its groups.
    matches: Vec<Vec<Option<Span>>>,
    count: usize,
    unseen: String,
}

impl Find {
    pub fn answer(self) -> Result<Found, Problem> {
        let Self { pattern, text } = self;
        // This places a mistake in the field, as it is placed for the other questions.
        pattern.read(None)?;
        let regex = RegexBuilder::new(&pattern.text)
            .syntax_options(pattern.options()?)
            .build()
            .map_err(|_| pattern.mistake(None, "this is too large to search for"))?;
        let units = Units::of(&text);
        let spans = |found: Captures| found.iter().map(|g| Some(units.span(g?.range()))).collect();
        let most = MAX_SPANS.div_ceil(regex.captures_len());
        Ok(Found {
            names: regex.capture_names().map(|name| name.map(str::to_owned)).collect(),
            matches: regex.captures_iter(&text).take(most).map(spans).collect(),
            count: regex.find_iter(&text).count(),
            unseen: reply::unseen(&text),
        })
    }
}

#[derive(Deserialize)]
pub struct Examples {
    pattern: Operand,
}

#[derive(Serialize)]
pub struct Strings {
    /// Whether they are texts to search, because the pattern accepts no whole string.
    are_texts: bool,
    accepted: Vec<Shown>,
    rejected: Vec<Shown>,
}

impl Examples {
    pub fn answer(self) -> Result<Strings, Problem> {
        let pattern = self.pattern.read(None)?;
        let list = |scope| -> Result<Strings, Error> {
            let speller = || pattern.speller_in(scope, None, Budget::default());
            let shortest = speller()?.ordered(None).take(SHORTEST);
            Ok(Strings {
                are_texts: scope == Scope::Search,
                accepted: distinct(shortest.chain(speller()?.random(0, None).take(RANDOM)))?,
                rejected: distinct(speller()?.near_misses(0, None).take(REJECTED))?,
            })
        };
        // A pattern such as `(?<=a)b` matches only inside a text.
        let or_texts = |whole: Strings| {
            if whole.accepted.is_empty() { list(Scope::Search) } else { Ok(whole) }
        };
        list(Scope::Whole)
            .and_then(or_texts)
            .map_err(|_| Problem::new("examples of this pattern would take too long to find"))
    }
}

fn distinct(strings: impl Iterator<Item = Result<String, Error>>) -> Result<Vec<Shown>, Error> {
    let strings: Vec<String> = strings.collect::<Result<_, _>>()?;
    let firsts = strings.iter().enumerate().filter(|(n, string)| !strings[..*n].contains(string));
    Ok(firsts.map(|(_, string)| string.as_str().into()).collect())
}

#[derive(Deserialize)]
pub struct Translate {
    pattern: Operand,
    to: Syntax,
}

#[derive(Serialize)]
pub struct Translation {
    /// As it is written in the dialect: for JavaScript, a literal.
    pattern: String,
    /// What it is proved to have in common with its source: `groups`, `spans` or `search`.
    fidelity: String,
    lost_names: Vec<String>,
}

impl Translate {
    pub fn answer(self) -> Result<Translation, Problem> {
        let Self { pattern, to } = self;
        // After this, an error is about the translation and not about the field.
        pattern.read(None)?;
        let translator = Translator::new(pattern.syntax.dialect(), to.dialect());
        match translator.flags(&pattern.flags).literals(true).translate(&pattern.text) {
            Ok(translation) => Ok(Translation {
                pattern: translation.to_string(),
                fidelity: translation.fidelity.to_string(),
                lost_names: translation.lost_names,
            }),
            Err(Error::Syntax { cause, .. }) => Err(Problem::new(cause)),
            Err(_) => Err(Problem::new("no translation could be proved in time")),
        }
    }
}
