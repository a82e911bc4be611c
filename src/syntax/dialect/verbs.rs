//! What PCRE writes as `(*NAME)`.

use super::state::{Last, Parsed, Parser};
use crate::syntax::ast::{Kind, Role};
use crate::syntax::{Dialect, SetsMut, Side};

/// The settings at the start of a pattern that change no answer.
const HARMLESS: [&str; 7] =
    ["UTF", "LF", "BSR_UNICODE", "NO_JIT", "NO_START_OPT", "NO_AUTO_POSSESS", "NO_DOTSTAR_ANCHOR"];

/// Those that do, and that are not supported.
const SETTINGS: [&str; 8] =
    ["CR", "CRLF", "ANY", "ANYCRLF", "NUL", "BSR_ANYCRLF", "NOTEMPTY", "NOTEMPTY_ATSTART"];

impl<S: SetsMut> Parser<'_, S> {
    /// Reads the settings that may start a pattern.
    pub fn leading_verbs(&mut self) {
        while self.is(Dialect::Pcre) {
            let (start, mut ahead) = (self.cursor.at, self.cursor);
            if !ahead.eat("(*") {
                break;
            }
            let name = ahead.take_while(|c| c.is_ascii_uppercase() || c == '_');
            let is_limit =
                name.starts_with("LIMIT_") && ahead.eat("=") && ahead.decimal().is_some();
            let is_known = name == "UCP" || HARMLESS.contains(&name) || SETTINGS.contains(&name);
            if !((is_limit || is_known) && ahead.eat(")")) {
                break;
            }
            self.cursor = ahead;
            self.options.modes.unicode |= name == "UCP";
            let needs_characters = !self.options.unicode && matches!(name, "UTF" | "UCP");
            if needs_characters || SETTINGS.contains(&name) {
                self.unsupported(start, "this setting");
            }
        }
        self.frame.options = self.options;
    }

    /// Reads a verb, or the opening of a group that is named by a word, after its `(`.
    pub fn verb(&mut self, start: usize) -> Parsed {
        self.cursor.eat("*");
        let name = self.cursor.take_while(|c| c.is_ascii_alphabetic() || c == '_');
        let around = |side, negated| Some(Role::Around { side, negated });
        let role = match name {
            "atomic" => Some(Role::Atomic),
            "pla" | "positive_lookahead" => around(Side::Ahead, false),
            "nla" | "negative_lookahead" => around(Side::Ahead, true),
            "plb" | "positive_lookbehind" => around(Side::Behind, false),
            "nlb" | "negative_lookbehind" => around(Side::Behind, true),
            "napla"
            | "naplb"
            | "sr"
            | "asr"
            | "script_run"
            | "atomic_script_run"
            | "non_atomic_positive_lookahead"
            | "non_atomic_positive_lookbehind" => {
                self.unsupported(start, "this kind of group");
                Some(Role::Plain)
            }
            _ => None,
        };
        let is_verb = matches!(name, "" | "MARK" | "ACCEPT" | "COMMIT" | "PRUNE" | "SKIP" | "THEN");
        match (role, self.cursor.peek()) {
            (Some(role), Some(':')) => {
                self.cursor.next();
                return self.enter(start, role);
            }
            (None, Some(':' | ')')) if matches!(name, "F" | "FAIL") => {
                self.skip_to_close(start)?;
                self.push(start, Kind::Alt(Vec::new()), 0)?;
            }
            (None, Some(':' | ')')) if is_verb => {
                self.skip_to_close(start)?;
                self.unsupported(start, "a verb that steers backtracking");
            }
            _ => return Err(self.error(start, "PCRE has no such verb here")),
        }
        self.frame.last = Last::Nothing;
        Ok(())
    }
}
