//! `search`, `match` and `fullmatch`: the methods of `Pattern` that look for one match.

use nerode::internals::Slot;
use pyo3::intern;
use pyo3::prelude::*;

use crate::direct::{self, Arguments, Object, method};
use crate::engine::{Engine, Mode};
use crate::matched::{self, Draft};
use crate::pattern::{Backend, Pattern};
use crate::text::{Prepared, Subject};

/// The slots that are kept on the stack.
const FEW: usize = 16;

pub fn add_methods(py: Python<'_>) -> PyResult<()> {
    let methods = vec![
        method!(
            c"search",
            c"search($self, /, string, pos=0, endpos=sys.maxsize)\n--\n\n\
              The first match anywhere from `pos` to `endpos`, or `None`.",
            |this, arguments| find(Object::cast_unchecked(this), Mode::Search, arguments)
        ),
        method!(
            c"match",
            c"match($self, /, string, pos=0, endpos=sys.maxsize)\n--\n\n\
              The match that starts at `pos`, or `None`.",
            |this, arguments| find(Object::cast_unchecked(this), Mode::Match, arguments)
        ),
        method!(
            c"fullmatch",
            c"fullmatch($self, /, string, pos=0, endpos=sys.maxsize)\n--\n\n\
              The match that reaches from `pos` to `endpos`, or `None`.",
            |this, arguments| find(Object::cast_unchecked(this), Mode::FullMatch, arguments)
        ),
    ];
    direct::add_methods(&py.get_type::<Pattern>(), methods)
}

#[inline(always)]
fn find<'py>(
    pattern: &Bound<'py, Pattern>,
    mode: Mode,
    arguments: Arguments<'_, 'py>,
) -> PyResult<Object<'py>> {
    let [Some(string), pos, endpos] = arguments.bind(["string", "pos", "endpos"])? else {
        return Err(arguments.missing("string"));
    };
    let (py, pos) = (pattern.py(), pos.map_or(Ok(0), |pos| pos.extract())?);
    let endpos = endpos.map_or(Ok(isize::MAX), |endpos| endpos.extract())?;
    let engine = match &pattern.get().backend {
        Backend::Linear(engine) => engine,
        Backend::Backtracking(compiled) => {
            return backtrack(pattern, compiled.bind(py), mode, (string, pos, endpos));
        }
    };
    let mut export = None;
    let subject = Subject::of_kind(string, &mut export, pattern.get().is_str)?;
    let range = subject.clamp(pos, endpos);
    let may_start = || subject.get(range.start).is_some_and(|code| engine.firsts.may_have(code));
    if range.start > range.end || !(mode == Mode::Search || engine.may_be_empty || may_start()) {
        return Ok(py.None().into_bound(py));
    }
    run(engine, mode, &subject, Draft { pattern, string, range })
}

#[inline(always)]
fn run<'py>(
    engine: &Engine,
    mode: Mode,
    subject: &Subject<'_, 'py>,
    draft: Draft<'_, 'py>,
) -> PyResult<Object<'py>> {
    let (py, mut prepared) = (draft.string.py(), Prepared::InPlace);
    engine.prepare(&mut prepared, subject)?;
    let (mut few, mut many) = ([Slot::NONE; FEW], Vec::new());
    let slots = few.get_mut(..engine.width).unwrap_or_else(|| {
        many.resize(engine.width, Slot::NONE);
        &mut many
    });
    match engine.find(py, mode, &prepared.text(subject, &draft.range), slots) {
        true => draft.with_slots(slots),
        false => Ok(py.None().into_bound(py)),
    }
}

#[inline(never)]
fn backtrack<'py>(
    pattern: &Bound<'py, Pattern>,
    compiled: &Object<'py>,
    mode: Mode,
    within: (&Object<'py>, isize, isize),
) -> PyResult<Object<'py>> {
    let method = match mode {
        Mode::Search => intern!(pattern.py(), "search"),
        Mode::Match | Mode::Advance => intern!(pattern.py(), "match"),
        Mode::FullMatch => intern!(pattern.py(), "fullmatch"),
    };
    matched::adopt(pattern, compiled.call_method1(method, within)?)
}
