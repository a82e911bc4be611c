//! A cell in, the states that it names out.

use rustc_hash::FxHashMap;

use super::notation;
use crate::textbook::StateId;

/// The states, by the spelling of their names.
#[derive(Default)]
pub(super) struct Names<'t> {
    exact: FxHashMap<&'t str, StateId>,
    /// By [`loose_key`]. `None` if two states have the same key.
    loose: FxHashMap<String, Option<StateId>>,
}

impl<'t> Names<'t> {
    /// The states with these `names`, in order.
    pub(super) fn of(names: impl Iterator<Item = &'t str>) -> Self {
        let mut all = Self::default();
        for (index, name) in names.enumerate() {
            all.add(name, StateId::new(index));
        }
        all
    }

    /// Adds a state, and gives any other of that name.
    pub(super) fn add(&mut self, name: &'t str, state: StateId) -> Option<StateId> {
        self.loose.entry(loose_key(name)).and_modify(|twin| *twin = None).or_insert(Some(state));
        self.exact.insert(name, state)
    }

    /// The states that `cell` names, or else the part of it that is no state's name. A row of its
    /// own makes `∅` or `{p,q}` one state.
    pub(super) fn targets(&self, cell: &str) -> Result<Vec<StateId>, String> {
        let exact = |name: &str| self.exact.get(name).copied();
        let loose = |name: &str| exact(name).or_else(|| *self.loose.get(&loose_key(name))?);
        let listed = |find: &dyn Fn(&str) -> Option<StateId>| {
            notation::lists(cell).find_map(|list| list.iter().map(|name| find(name)).collect())
        };
        (exact(cell).map(|state| vec![state]))
            .or_else(|| notation::is_no_move(cell).then(Vec::new))
            .or_else(|| listed(&exact))
            .or_else(|| loose(cell).map(|state| vec![state]))
            .or_else(|| listed(&loose))
            .ok_or_else(|| {
                let unknown = notation::lists(cell).flatten().find(|name| loose(name).is_none());
                unknown.filter(|name| !name.is_empty()).unwrap_or_else(|| cell.to_owned())
            })
    }

    /// Whether a state's name is `name` but for the signs around the two.
    pub(super) fn has_namesake(&self, name: &str) -> bool {
        fn core(name: &str) -> &str {
            name.trim_matches(|c: char| !c.is_alphanumeric() && c != '\'')
        }
        !core(name).is_empty() && self.exact.keys().any(|other| core(other) == core(name))
    }
}

/// `name` apart from how it is typeset: `q_0` and `q₀` are `q0`, and `{q, p}` is `{p,q}`.
fn loose_key(name: &str) -> String {
    let is_compound = name.starts_with(['{', '(', '[']);
    let level = |c| match c {
        '_' => None,
        ' ' if is_compound => None,
        '₀'..='₉' => char::from_digit(u32::from(c) - u32::from('₀'), 10),
        _ => Some(c),
    };
    let tight: String = name.chars().filter_map(level).collect();
    let members = tight.starts_with('{').then(|| notation::lists(&tight).next()).flatten();
    let Some(mut members) = members else { return tight };
    members.sort_unstable();
    format!("{{{}}}", members.join(","))
}
