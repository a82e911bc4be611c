//! Reads benchmark cases: the shared `bench/cases.toml`, or else the few in `generated.toml`.

use std::path::Path;

use toml::{Table, Value};

use super::args::fail;
use super::{cut, read, shared, texts};

/// The size of each generated text: well past the first-level cache, and quick to make.
const GENERATED_BYTES: usize = 400_000;

/// What is timed. Each job gives a number on which the engines must agree.
#[derive(Clone, Debug, PartialEq)]
pub enum Job {
    /// `find_iter` over the text: the sum of 1 + length over the matches.
    Find,
    /// `captures_iter`: the same sum over every group that took part.
    Captures,
    /// `is_match` on each line: how many match.
    Lines,
    /// `captures` on each line, summed as for `Captures`.
    LineCaptures,
    /// `RegexSet::matches` on each line, with one pattern a line: how many pairs match.
    Set,
    /// `replace_all` with this template: the length of the output.
    Replace(String),
    /// Compiling and then one `Find`, so that work put off until the first search counts.
    Compile,
}

#[derive(Clone)]
pub struct Case {
    /// `group/name`.
    pub name: String,
    pub job: Job,
    pub pattern: String,
    pub text: String,
}

pub fn load() -> Vec<Case> {
    let folder = shared().map(|shared| shared.join("bench"));
    let source = match &folder {
        Some(folder) => read(&folder.join("cases.toml")),
        None => {
            println!("NERODE_SHARED is not set: running the smaller set, on generated text");
            include_str!("generated.toml").to_owned()
        }
    };
    let table: Table = source.parse().unwrap_or_else(|error| fail(format!("cases: {error}")));
    let entries = table.get("case").and_then(Value::as_array);
    let entries = entries.unwrap_or_else(|| fail("cases: there is no [[case]]"));
    let case = |(index, entry)| {
        parse(entry, folder.as_deref())
            .unwrap_or_else(|| fail(format!("case {} lacks a field or has a bad one", index + 1)))
    };
    entries.iter().enumerate().map(case).collect()
}

fn parse(entry: &Value, folder: Option<&Path>) -> Option<Case> {
    let job = match string(entry, "job") {
        None => Job::Find,
        Some("captures") => Job::Captures,
        Some("lines") => Job::Lines,
        Some("line-captures") => Job::LineCaptures,
        Some("set") => Job::Set,
        Some("replace") => Job::Replace(string(entry, "replacement")?.to_owned()),
        Some("compile") => Job::Compile,
        Some(_) => return None,
    };
    let name = string(entry, "name")?.to_owned();
    Some(Case { name, job, pattern: pattern(entry, folder)?, text: text(entry, folder)? })
}

fn pattern(entry: &Value, folder: Option<&Path>) -> Option<String> {
    let Some(file) = string(entry, "pattern-file") else {
        return string(entry, "pattern").map(str::to_owned);
    };
    let source = read(&folder?.join("patterns").join(file));
    let join =
        |branch: fn(&str) -> String| source.lines().map(branch).collect::<Vec<_>>().join("|");
    let body = match string(entry, "join") {
        None => source.strip_suffix('\n').unwrap_or(&source).to_owned(),
        Some("literals") => join(regex::escape),
        Some("patterns") => join(|line| format!("(?:{line})")),
        Some(_) => return None,
    };
    Some(format!("{}{body}", string(entry, "prefix").unwrap_or_default()))
}

fn text(entry: &Value, folder: Option<&Path>) -> Option<String> {
    if let Some(repeat) = entry.get("text-repeat") {
        let [head, unit, times] = repeat.as_array()?.as_slice() else { return None };
        return Some(head.as_str()?.to_owned() + &unit.as_str()?.repeat(size(times)?));
    }
    let name = string(entry, "text")?;
    let text = match folder {
        Some(folder) => read(&folder.join("text").join(name)),
        None => texts::generate(name, GENERATED_BYTES)?,
    };
    let bytes = entry.get("text-bytes").map_or(Some(text.len()), size)?;
    Some(cut(&text, bytes).to_owned())
}

fn string<'a>(entry: &'a Value, key: &str) -> Option<&'a str> {
    entry.get(key)?.as_str()
}

fn size(value: &Value) -> Option<usize> {
    value.as_integer()?.try_into().ok()
}
