//! A pattern or the text of a file in, the steps of `nerode explain --html` out.

use nerode::Automaton;
use nerode::automata::{self, Error, ExplainOptions};
use nerode::internals::automata::{
    Marks, Named, encoding, expression_doubts, parse_with_doubts, steps,
};
use serde::{Deserialize, Serialize};

use crate::operand::{self, Operand, Syntax};
use crate::reply::Problem;

/// The most HTML to send. A browser takes seconds to lay out more, and does that on the page's own
/// thread.
const MAX_HTML_BYTES: usize = 2 << 20;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Method {
    Hopcroft,
    Moore,
    Pairs,
}

#[derive(Deserialize)]
pub struct Explain {
    source: Operand,
    alphabet: String,
    start: String,
    finals: String,
    method: Method,
    powerset: bool,
}

#[derive(Serialize)]
pub struct Steps {
    html: String,
    doubts: Vec<String>,
}

impl Explain {
    pub fn answer(self) -> Result<Steps, Problem> {
        let alphabet = operand::alphabet(&self.alphabet);
        let (automaton, doubts) = match self.source.syntax {
            Syntax::File => self.file()?,
            _ => (self.source.read(alphabet)?.to_automaton().map_err(Problem::new)?, Vec::new()),
        };
        let automaton = match alphabet {
            Some(letters) => automaton.with_alphabet(letters).map_err(Problem::new)?,
            None => automaton,
        };
        let mut options = ExplainOptions::default();
        options.powerset = self.powerset;
        options.method = match self.method {
            Method::Hopcroft => automata::Method::Hopcroft,
            Method::Moore => automata::Method::Moore,
            Method::Pairs => automata::Method::Pairs,
        };
        let html = steps(&automaton.explain(options).map_err(Problem::new)?);
        if html.len() > MAX_HTML_BYTES {
            return Err(Problem::new(
                "the steps are too long for this page; `nerode explain` prints them",
            ));
        }
        let mut doubts: Vec<String> = doubts.iter().map(Error::to_string).collect();
        if self.source.syntax == Syntax::Textbook {
            doubts.extend(expression_doubts(&self.source.text));
        }
        Ok(Steps { html, doubts })
    }

    fn file(&self) -> Result<(Automaton, Vec<Error>), Problem> {
        let named = |typed: &str, option| Named {
            cells: (!typed.trim().is_empty()).then(|| typed.to_owned()).into_iter().collect(),
            option: Some(option),
        };
        let start = named(&self.start, "the field Start");
        let marks = Marks { start, finals: named(&self.finals, "the field Final"), replace: true };
        let text = &self.source.text;
        parse_with_doubts(text, &marks).map_err(|error| {
            let line = if let Error::File { line, .. } = error { line } else { None };
            let bytes = line.and_then(|line| {
                let mut lines = text.split_inclusive('\n');
                let start: usize = lines.by_ref().take(line - 1).map(str::len).sum();
                Some(start..start + lines.next()?.trim_end().len())
            });
            self.source.mistake(bytes, &error.to_string())
        })
    }
}

/// Which encoding `-a` would take a file to have. The browser decodes it, which spares the download
/// the tables of every encoding.
#[derive(Deserialize)]
pub struct Sniff {
    bytes: Vec<u8>,
}

impl Sniff {
    pub fn answer(self) -> &'static str {
        encoding(&self.bytes).name()
    }
}
