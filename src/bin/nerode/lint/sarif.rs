//! Findings go in, and a log in SARIF 2.1.0 comes out, which review tools show beside the lines.

use std::path::Path;

use nerode::internals::language::Kind;
use serde_json::{Value, json};

use super::list::{Place, Rule};
use super::report::Report;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// What SARIF calls rules: the kinds of finding, each with its level and its meaning.
const KINDS: [(Kind, &str, &str); 5] = [
    (Kind::Empty, "error", "The rule matches nothing."),
    (Kind::Duplicate, "warning", "An earlier rule matches just the same."),
    (Kind::Shadowed, "warning", "Earlier rules match all that the rule does."),
    (Kind::Overlap, "note", "The rule and an earlier one both match some string."),
    (Kind::Undecided, "note", "The budget ran out on the rule."),
];

/// The whole log. `mistakes` are the lines that could not be read, and why.
pub fn log(results: Vec<Value>, mistakes: &[(Place, String)]) -> Value {
    let rules = KINDS.map(|(kind, level, meaning)| {
        json!({
            "id": kind.name(),
            "shortDescription": { "text": meaning },
            "defaultConfiguration": { "level": level },
        })
    });
    let notifications = mistakes.iter().map(|&(place, ref cause)| {
        json!({ "level": "error", "message": message(cause), "locations": [location(place)] })
    });
    let driver = json!({ "name": "nerode", "version": env!("CARGO_PKG_VERSION"), "rules": rules });
    json!({
        "$schema": SCHEMA,
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": driver },
            "invocations": [{
                "executionSuccessful": mistakes.is_empty(),
                "toolExecutionNotifications": Vec::from_iter(notifications),
            }],
            "results": results,
        }],
    })
}

/// One finding, with all that `--explain` shows.
pub fn result(report: &Report) -> Value {
    let index = KINDS.iter().take_while(|(kind, ..)| *kind != report.kind).count();
    let related = report.by.iter().zip(1..).map(|(rule, id)| {
        let mut related = with_text(rule);
        (related["id"], related["message"]) = (json!(id), message("an earlier rule"));
        related
    });
    let mut text = report.summary();
    if let Some(example) = report.shown_example().filter(|_| report.kind != Kind::Overlap) {
        text += &format!(": it loses {example}");
    }
    let mut result = json!({
        "ruleId": report.kind.name(),
        "ruleIndex": index,
        "level": KINDS[index].1,
        "message": message(&text),
        "locations": [with_text(report.rule)],
        "relatedLocations": Vec::from_iter(related),
    });
    if let Some(example) = &report.example {
        result["properties"] = json!({ "example": example.text, "before": example.before });
    }
    result
}

/// In a message `{0}` is an argument and `[a](b)` is a link, unless they are escaped.
fn message(text: &str) -> Value {
    let mut text = text.replace('{', "{{").replace('}', "}}");
    if text.contains("](") {
        text = text.replace('\\', r"\\").replace('[', r"\[").replace(']', r"\]");
    }
    json!({ "text": text })
}

fn location(Place { file, line }: Place) -> Value {
    let (artifact, region) = (json!({ "uri": uri(file) }), json!({ "startLine": line }));
    json!({ "physicalLocation": { "artifactLocation": artifact, "region": region } })
}

fn with_text(rule: &Rule) -> Value {
    let mut location = location(rule.place);
    location["physicalLocation"]["region"]["snippet"] = json!({ "text": rule.text });
    location
}

/// A relative path stays relative, so that a tool finds it in its own checkout.
fn uri(file: &Path) -> String {
    let bytes = file.strip_prefix(".").unwrap_or(file).as_os_str().as_encoded_bytes();
    let spell = |&byte: &u8| match char::from(byte) {
        c if byte.is_ascii() && std::path::is_separator(c) => "/".to_owned(),
        c if c.is_ascii_alphanumeric() || "-._~".contains(c) => c.to_string(),
        ':' if file.is_absolute() => ":".to_owned(),
        _ => format!("%{byte:02X}"),
    };
    let path: String = bytes.iter().map(spell).collect();
    if file.is_absolute() { format!("file:///{}", path.trim_start_matches('/')) } else { path }
}
