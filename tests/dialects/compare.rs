//! Puts the same questions to nerode and to a dialect's own engine, and keeps the score.

use fastrand::Rng;
use nerode::{Dialect, Error, ErrorKind};

use crate::engines::Engine;
use crate::subject::{Subject, is_posix};
use crate::texts;

/// How a pattern fared.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    /// Both read it.
    Read,
    /// The engine reads it, and nerode refuses it with a reason other than that it is invalid.
    Refused,
    /// Neither reads it.
    Invalid,
}

pub struct Comparison {
    dialect: Dialect,
    engine: Engine,
    verdicts: Vec<Verdict>,
    /// The texts compared, and those among them with a match.
    texts: [usize; 2],
    faults: Vec<String>,
}

impl Comparison {
    pub fn start(dialect: Dialect) -> Option<Self> {
        let engine = Engine::start(dialect)?;
        Some(Self { dialect, engine, verdicts: Vec::new(), texts: [0; 2], faults: Vec::new() })
    }

    /// Compares on `given` texts, and on `count` more that are made to suit the pattern.
    pub fn check(
        &mut self,
        rng: &mut Rng,
        pattern: &str,
        flags: &str,
        given: &[String],
        count: usize,
    ) {
        let ours = Subject::new(self.dialect, pattern, flags);
        let mut texts = Vec::new();
        if let Ok(subject) = &ours {
            texts = [given, &texts::near(rng, &subject.syntax, pattern, count)].concat();
            texts.iter_mut().for_each(|text| text.retain(|c| self.is_comparable(c, flags)));
        }
        let theirs = self.engine.ask(pattern, flags, &texts);
        let mut fault = |what: String| self.faults.push(format!("/{pattern}/{flags}  {what}"));
        match (ours, theirs) {
            (Err(_), Err(_)) => self.verdicts.push(Verdict::Invalid),
            (Err(Error::Pattern(error)), Ok(_)) if error.kind() == ErrorKind::Invalid => {
                fault(format!("is valid, but: {}", error.cause()));
            }
            (Err(_), Ok(_)) => self.verdicts.push(Verdict::Refused),
            // The standard syntax has more than PCRE, such as look-behind of any length.
            (Ok(_), Err(_)) if self.dialect == Dialect::Rust => {
                self.verdicts.push(Verdict::Invalid)
            }
            (Ok(_), Err(reason)) => fault(format!("is read, but is invalid: {}", reason.trim())),
            (Ok(subject), Ok(answers)) => {
                self.verdicts.push(Verdict::Read);
                for (text, right) in texts.iter().zip(answers).filter_map(|(t, a)| Some((t, a?))) {
                    self.texts = [self.texts[0] + 1, self.texts[1] + usize::from(right.is_some())];
                    let [slow, fast] = subject.answers(text);
                    let (who, found) =
                        if slow != right { ("twin", slow) } else { ("matcher", fast) };
                    if found != right {
                        return fault(format!(
                            "on {text:?}: the {who} finds {found:?}, not {right:?}"
                        ));
                    }
                }
            }
        }
    }

    /// Whether the engine sees `c` as one character of the text, and as nerode is meant to.
    fn is_comparable(&self, c: char, flags: &str) -> bool {
        match self.dialect {
            Dialect::JavaScript => c.len_utf16() == 1 || flags.contains(['u', 'v']),
            // The two differ on classes outside ASCII, and on a `\n` that ends the text.
            Dialect::Rust => c.is_ascii() && c != '\n',
            dialect => !(is_posix(dialect) && matches!(c, '\n' | '\0')),
        }
    }

    pub fn count(&self, verdict: Verdict) -> usize {
        self.verdicts.iter().filter(|&&own| own == verdict).count()
    }

    /// Fails if anything differed, or if too few texts matched for that to mean much.
    pub fn finish(&self) {
        let [read, refused, invalid] =
            [Verdict::Read, Verdict::Refused, Verdict::Invalid].map(|v| self.count(v));
        let (dialect, [texts, matched]) = (self.dialect, self.texts);
        println!(
            "{dialect}: {read} read, {refused} refused, {invalid} invalid; {matched} of {texts} texts match"
        );
        let mut faults: Vec<&str> = self.faults.iter().map(String::as_str).collect();
        faults.sort_by_key(|fault| fault.len());
        let shown = faults[..faults.len().min(25)].join("\n");
        assert!(faults.is_empty(), "{} patterns differ, such as:\n{shown}", faults.len());
        assert!(matched > texts / 5, "only {matched} of {texts} texts match");
    }
}
