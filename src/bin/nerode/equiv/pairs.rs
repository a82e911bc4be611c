//! `--pairs`: a line of JSON for each pair goes in, and a line of JSON for each answer comes out.
//!
//! A pair that fails gets an error for its answer, and the rest go on.

use std::io::Write;
use std::path::Path;

use clap::ValueEnum;
use nerode::internals::language::Pattern;
use nerode::language::Error;
use serde_json::{Value, json};

use super::answer::Answer;
use super::notes;
use super::task::{SIDES, Task};
use crate::operand::{Reading, Syntax};
use crate::outcome::{Outcome, Status, verdict, warn};
use crate::{json, lookalike, text};

type Fields = Vec<(&'static str, Value)>;

/// Answers each line of the file. What a line does not say is as in `defaults`.
pub fn run(path: &Path, defaults: &Task, out: &mut dyn Write) -> Outcome {
    let mut worst = Status::Yes;
    for (number, line) in text::numbered_lines(&text::read_bytes(path)?) {
        let pair = line.and_then(|line| parse(&line));
        let id = pair.as_ref().ok().and_then(|pair| pair.get("id")).cloned();
        let place = format!("{}:{number}: ", path.display());
        let (mut fields, status) = match pair.and_then(|pair| answer(&pair, defaults, &place)) {
            Ok(answered) => answered,
            Err(cause) => {
                (vec![("error", json!(format!("line {number}: {cause}")))], Status::Trouble)
            }
        };
        fields.extend(id.map(|id| ("id", id)));
        worst = std::cmp::max_by_key(worst, status, |&status| status as u8);
        if let failed @ Err(_) =
            writeln!(out, "{}", json::object(fields)).and_then(|()| out.flush())
        {
            return verdict(worst, failed);
        }
    }
    Ok(worst)
}

fn parse(line: &str) -> Result<Value, String> {
    serde_json::from_str(line).map_err(|error| {
        let cause = error.to_string();
        let cause = cause.split(" at line ").next().unwrap_or_default();
        format!("not JSON at column {}: {cause}", error.column())
    })
}

/// Warnings start with `place`.
fn answer(pair: &Value, defaults: &Task, place: &str) -> Result<(Fields, Status), String> {
    let task = task(pair, defaults)?;
    let read = |side: usize| pattern(pair, SIDES[side], &task.readings[side], place);
    let patterns = read(0)?.zip(read(1)?).map(Into::into);
    let answer = Answer::new(&task, patterns.as_ref());
    notes::warnings(&answer).iter().for_each(|warning| warn(format_args!("{place}{warning}")));
    Ok((answer.fields(), answer.status()))
}

fn task(pair: &Value, defaults: &Task) -> Result<Task, String> {
    let mut task = defaults.clone();
    task.question = choice(pair, "as")?.unwrap_or(task.question);
    task.expectation = choice(pair, "expect")?.or(task.expectation);
    for (side, name) in SIDES.into_iter().enumerate() {
        for prefix in [String::new(), format!("{name}_")] {
            let syntax = choice(pair, &format!("{prefix}syntax"))?;
            let flags = string(pair, &format!("{prefix}flags"))?;
            task.read_side_as(side, syntax, flags.map(str::to_owned));
        }
    }
    task.check()?;
    Ok(task)
}

/// The pattern of one side, or `None` if reading it took the budget.
fn pattern(
    pair: &Value,
    side: &str,
    reading: &Reading,
    place: &str,
) -> Result<Option<Pattern>, String> {
    let text = pair[side].as_str().ok_or_else(|| format!("no string named `{side}`"))?;
    let takes_flags = reading.syntax != Syntax::Textbook || !reading.flags.is_empty();
    if let (Err(Error::Syntax { cause, .. }), true) = (reading.options(), takes_flags) {
        return Err(format!("bad {side} flags: {cause}"));
    }
    match reading.parse(text) {
        Ok(pattern) => {
            lookalike::check(text, reading.syntax, format_args!("{place}{side} pattern: "));
            Ok(Some(pattern))
        }
        Err(Error::Syntax { span, cause, .. }) => {
            Err(format!("bad {side} pattern at byte {}: {cause}", span.start))
        }
        Err(_) => Ok(None),
    }
}

/// A field that may be missing or `null`.
fn string<'v>(pair: &'v Value, name: &str) -> Result<Option<&'v str>, String> {
    match &pair[name] {
        Value::Null => Ok(None),
        Value::String(text) => Ok(Some(text)),
        _ => Err(format!("`{name}` is not a string")),
    }
}

/// Such a field that takes the values of an option.
fn choice<T: ValueEnum>(pair: &Value, name: &str) -> Result<Option<T>, String> {
    let unknown = |text: &str| {
        let values = T::value_variants().iter().filter_map(T::to_possible_value);
        let names: Vec<String> = values.map(|value| value.get_name().to_owned()).collect();
        format!("`{name}` cannot be {text:?}; its values are {}", names.join(", "))
    };
    string(pair, name)?.map(|text| T::from_str(text, false).map_err(|_| unknown(text))).transpose()
}
