//! A finding goes in, and its words come out: for a person, or as a line of JSON.

use nerode::internals::language::{Example, Finding, Kind, quote, shows};
use serde_json::{Value, json};

use super::list::{List, Rule};
use crate::operand::OVER_BUDGET;

/// A finding, with the rules that it is about.
pub struct Report<'a> {
    pub rule: &'a Rule<'a>,
    pub kind: Kind,
    pub by: Vec<&'a Rule<'a>>,
    pub example: Option<Example>,
    /// A line's number is not enough to name a rule.
    names_files: bool,
}

impl<'a> Report<'a> {
    pub fn new(list: &'a List<'a>, rule: &'a Rule<'a>, finding: Finding) -> Self {
        let Finding { kind, by, example } = finding;
        let by = by.into_iter().map(|other| list.rule_of(other)).collect();
        Self { rule, kind, by, example, names_files: list.has_several_files }
    }

    /// The finding in a few words, the first of which is its kind.
    pub fn summary(&self) -> String {
        let names = self.names();
        let detail = match (self.kind, self.shown_example()) {
            (Kind::Empty, _) => ": it matches nothing".to_owned(),
            (Kind::Duplicate, _) => format!(" of {names}"),
            (Kind::Shadowed, _) if self.by.len() > 1 => format!(" by {names} together"),
            (Kind::Shadowed, _) => format!(" by {names}"),
            (Kind::Overlap, both) => {
                format!(" with {names}: both match {}", both.unwrap_or_default())
            }
            (Kind::Undecided, _) if self.by.is_empty() => format!(": {OVER_BUDGET}"),
            (Kind::Undecided, _) => format!(" against {names}: {OVER_BUDGET}"),
        };
        self.kind.name().to_owned() + &detail
    }

    /// `"ab"`, or `"ab" after "x"`.
    pub fn shown_example(&self) -> Option<String> {
        self.example.as_ref().map(|Example { before, text }| match before.is_empty() {
            true => quote(text),
            false => format!("{} after {}", quote(text), quote(before)),
        })
    }

    /// Its line, and with `explain` one more for each rule and for the string that is lost.
    pub fn text(&self, explain: bool) -> String {
        let mut text = format!("{}: {}\n", self.rule.place, self.summary());
        if explain {
            let mut lines = vec![("rule:".to_owned(), visible(&self.rule.text))];
            lines.extend(self.by.iter().map(|rule| (self.name(rule) + ":", visible(&rule.text))));
            lines.extend(self.shown_example().map(|example| ("loses:".to_owned(), example)));
            let width = lines.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
            text.extend(lines.iter().map(|(name, value)| format!("  {name:width$} {value}\n")));
        }
        text
    }

    /// The same as one line of JSON.
    pub fn json(&self, explain: bool) -> String {
        let file = |rule: &Rule| json!(rule.place.file.to_string_lossy());
        let of_others = |field: &dyn Fn(&Rule) -> Value| self.by.iter().map(|r| field(r)).collect();
        let mut fields = vec![
            ("line", json!(self.rule.place.line)),
            ("kind", json!(self.kind.name())),
            ("by", of_others(&|rule| json!(rule.place.line))),
        ];
        if let Some(example) =
            self.example.as_ref().filter(|_| explain || self.kind == Kind::Overlap)
        {
            fields.push(("example", json!(example.text)));
            fields.extend((!example.before.is_empty()).then(|| ("before", json!(example.before))));
        }
        if self.names_files {
            fields.extend([("file", file(self.rule)), ("by_files", of_others(&file))]);
        }
        if explain {
            let text = |rule: &Rule| json!(rule.text);
            fields.extend([("rule", text(self.rule)), ("by_rules", of_others(&text))]);
        }
        crate::json::object(fields) + "\n"
    }

    fn name(&self, rule: &Rule) -> String {
        if self.names_files { rule.place.to_string() } else { format!("line {}", rule.place.line) }
    }

    /// `line 3`, `lines 3, 5 and 8`, or `a.txt:3 and b.txt:5`.
    fn names(&self) -> String {
        let Some((last, others @ [_, ..])) = self.by.split_last() else {
            return self.by.iter().map(|rule| self.name(rule)).collect();
        };
        let (heading, name): (_, fn(&&Rule) -> String) = match self.names_files {
            true => ("", |rule| rule.place.to_string()),
            false => ("lines ", |rule| rule.place.line.to_string()),
        };
        format!(
            "{heading}{} and {}",
            Vec::from_iter(others.iter().map(name)).join(", "),
            name(last)
        )
    }
}

/// A rule with an escape for each character that does not show, or that would drive the terminal.
fn visible(rule: &str) -> String {
    let spell = |c: char| if shows(c) { c.into() } else { format!(r"\x{{{:X}}}", u32::from(c)) };
    rule.chars().map(spell).collect()
}
