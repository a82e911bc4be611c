//! Reads benchmark cases from files in the form of the shared `bench/cases.toml`.
//!
//! The form is widened a little, so that it can hold all that `hunt` finds: the job `find-at`, a
//! `then-text` that follows the text, `first-text-bytes`, and the kinds of [`texts::named`]
//! wherever a text is named.

use std::path::Path;

use toml::{Table, Value};

use super::args::fail;
use super::{cut, read, shared, texts};

/// What is timed. Each job gives a number on which the engines must agree.
#[derive(Clone, Debug, PartialEq)]
pub enum Job {
    /// `find_iter` over the text: the sum of 1 + length over the matches.
    Find,
    /// `find_at` from the end of each match, summed as for `Find`.
    FindAt,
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
    /// What the regex searches once before it is timed.
    pub first_text: Option<String>,
}

/// The shared `cases.toml`, or else the few cases in `generated.toml`.
pub fn load() -> Vec<Case> {
    if shared().is_some() {
        return load_file("cases");
    }
    println!("NERODE_SHARED is not set: running the smaller set, on generated text");
    parse_file("generated.toml", include_str!("generated.toml"))
}

/// The cases of a file, given by its path or by a name in the shared folder, such as `cliffs`.
pub fn load_file(name: &str) -> Vec<Case> {
    let path = match shared() {
        _ if Path::new(name).is_file() => name.into(),
        Some(shared) => shared.join("bench").join(name).with_extension("toml"),
        None => fail(format!("{name} is not a file, and NERODE_SHARED is not set")),
    };
    parse_file(name, &read(&path))
}

fn parse_file(name: &str, source: &str) -> Vec<Case> {
    let table: Table = source.parse().unwrap_or_else(|error| fail(format!("{name}: {error}")));
    let entries = table.get("case").and_then(Value::as_array);
    let entries = entries.unwrap_or_else(|| fail(format!("{name}: there is no [[case]]")));
    let case = |(entry, number)| {
        parse(entry).unwrap_or_else(|| {
            fail(format!("{name}: case {number} lacks a field or has a bad one"))
        })
    };
    entries.iter().zip(1..).map(case).collect()
}

pub fn parse(entry: &Value) -> Option<Case> {
    let job = match string(entry, "job") {
        None => Job::Find,
        Some("find-at") => Job::FindAt,
        Some("captures") => Job::Captures,
        Some("lines") => Job::Lines,
        Some("line-captures") => Job::LineCaptures,
        Some("set") => Job::Set,
        Some("replace") => Job::Replace(string(entry, "replacement")?.to_owned()),
        Some("compile") => Job::Compile,
        Some(_) => return None,
    };
    let name = string(entry, "name")?.to_owned();
    let limit = |key| entry.get(key).map_or(Some(usize::MAX), size);
    let bytes = limit("text-bytes")?;
    let mut searched = text(entry.get("text").or(entry.get("text-repeat"))?, bytes)?;
    if let Some(then) = entry.get("then-text") {
        searched += &text(then, bytes)?;
    }
    let first_text = match entry.get("first-text") {
        Some(first) => Some(text(first, limit("first-text-bytes")?)?),
        None => None,
    };
    Some(Case { name, job, pattern: pattern(entry)?, text: searched, first_text })
}

fn pattern(entry: &Value) -> Option<String> {
    let Some(file) = string(entry, "pattern-file") else {
        return string(entry, "pattern").map(str::to_owned);
    };
    let source = read(&shared()?.join("bench/patterns").join(file));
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

/// Up to `bytes` bytes of a text that is given by its name, or as `[head, unit, times]`.
fn text(value: &Value, bytes: usize) -> Option<String> {
    let whole = match value.as_array().map(Vec::as_slice) {
        Some([head, unit, times]) => {
            head.as_str()?.to_owned() + &unit.as_str()?.repeat(size(times)?)
        }
        _ => texts::named(value.as_str()?)?,
    };
    Some(cut(&whole, bytes).to_owned())
}

fn string<'a>(entry: &'a Value, key: &str) -> Option<&'a str> {
    entry.get(key)?.as_str()
}

fn size(value: &Value) -> Option<usize> {
    value.as_integer()?.try_into().ok()
}
