//! `subn`: a string and a template or a function in, the new string and the count out.

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyCFunction, PyTuple};

use crate::engine::{self, Engine};
use crate::lists::{for_each_match, limit};
use crate::matched::{self, Draft};
use crate::pattern::{Backend, Pattern};
use crate::template::{Template, push_whole};
use crate::text::{Builder, Subject};

type Substituted<'py> = PyResult<(Bound<'py, PyAny>, usize)>;

pub fn subn<'py>(
    pattern: &Bound<'py, Pattern>,
    repl: &Bound<'py, PyAny>,
    string: &Bound<'py, PyAny>,
    count: isize,
) -> Substituted<'py> {
    match &pattern.get().backend {
        Backend::Linear(engine) => substitute(pattern, engine, repl, string, limit(count)),
        Backend::Backtracking(compiled) => {
            let repl = if repl.is_callable() { &adopting(pattern, repl)? } else { repl };
            let py = pattern.py();
            compiled.bind(py).call_method1(intern!(py, "subn"), (repl, string, count))?.extract()
        }
    }
}

fn substitute<'py>(
    pattern: &Bound<'py, Pattern>,
    engine: &Engine,
    repl: &Bound<'py, PyAny>,
    string: &Bound<'py, PyAny>,
    wanted: usize,
) -> Substituted<'py> {
    let template = (!repl.is_callable()).then(|| Template::new(pattern, repl)).transpose()?;
    let with_groups = template.as_ref().is_none_or(Template::has_groups);
    let mut export = None;
    let subject = &Subject::of_kind(string, &mut export, pattern.get().is_str)?;
    let (mut result, mut done, mut count, end) = (Builder::new(), 0, 0, subject.len());
    for_each_match(engine, (subject, 0..end), (with_groups, wanted), |slots| {
        let span = engine::span(slots, 0).unwrap_or_default();
        result.push(subject.units, done..span.start)?;
        (done, count) = (span.end, count + 1);
        if let Some(template) = &template {
            return template.expand(subject, slots, &mut result);
        }
        let text = repl.call1((Draft { pattern, string, range: 0..end }.with_slots(slots)?,))?;
        if text.is_none() { Ok(()) } else { push_whole(&text, subject.is_str, &mut result) }
    })?;
    if count == 0 {
        return Ok((subject.slice(0..end)?, 0));
    }
    result.push(subject.units, done..end)?;
    Ok((result.finish(string.py(), subject.is_str)?, count))
}

/// A function of an `re.Match` that calls `repl` with one of ours.
fn adopting<'py>(
    pattern: &Bound<'py, Pattern>,
    repl: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, pattern, repl) = (pattern.py(), pattern.clone().unbind(), repl.clone().unbind());
    let call = move |arguments: &Bound<'_, PyTuple>, _: Option<&Bound<'_, _>>| {
        let py = arguments.py();
        repl.call1(py, (matched::adopt(pattern.bind(py), arguments.get_item(0)?)?,))
    };
    PyCFunction::new_closure(py, None, None, call).map(Bound::into_any)
}
