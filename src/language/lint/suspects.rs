//! A string in, the rules that may have it out, from one run of one NFA of all the rules.
//!
//! No rule that has the string is left out. The answer is exact, except that a rule with huge
//! counts or very hard look-around is taken to have the strings that it would have without them.

use crate::dfa::{Mode, Subsets};
use crate::language::budget::{Meter, Spent};
use crate::language::joint::{Joint, Scope};
use crate::language::simplify::simplify;
use crate::nfa::Nfa;
use crate::syntax::Expr;

/// A rule whose NFA could have more states than this loses its counts, so that one such rule does
/// not leave all the others undecided.
const MAX_RULE_STATES: usize = 20_000;

pub(super) struct Suspects {
    nfa: Nfa,
    subsets: Subsets,
    scope: Scope,
}

impl Suspects {
    pub(super) fn new(joint: &Joint, scope: Scope, meter: &mut Meter) -> Result<Self, Spent> {
        let mut rules: Vec<Expr> = joint.exprs.iter().cloned().map(simplify).collect();
        for rule in &mut rules {
            drop_look_around(rule);
            if Nfa::bound(std::slice::from_ref(rule)) > MAX_RULE_STATES {
                drop_counts(rule);
            }
        }
        let nfa = joint.nfa(&rules, meter)?;
        Ok(Self { subsets: Subsets::new(&nfa, Mode::All), nfa, scope })
    }

    /// The rules before `rule` that may have `string`, in order.
    pub(super) fn before(
        &mut self,
        rule: usize,
        string: &str,
        joint: &Joint,
        meter: &mut Meter,
    ) -> Result<Vec<usize>, Spent> {
        let Self { nfa, subsets, scope } = self;
        let start = if *scope == Scope::Search { nfa.unanchored() } else { nfa.start() };
        let (mut members, mut behind, mut found) = (vec![start], joint.edge(), Vec::new());
        let classes = string.chars().map(|c| joint.alphabet.class_of(c.into()));
        for class in classes.chain([joint.alphabet.edge()]) {
            let work = subsets.work();
            subsets.clear();
            let state = subsets.state(nfa, &members, behind);
            let matches = subsets.close(nfa, state, joint.kind(class));
            if *scope == Scope::Search || class == joint.alphabet.edge() {
                found.extend(matches.iter().map(|id| id.index()).filter(|&other| other < rule));
                found.sort();
                found.dedup();
            }
            let next = subsets.advance(nfa, &joint.alphabet, class);
            (members, behind) = (subsets.members(next).to_vec(), subsets.behind(next));
            meter.spend(subsets.work() - work + found.len())?;
        }
        Ok(found)
    }
}

fn drop_look_around(expr: &mut Expr) {
    if let Expr::Assert(_) = expr {
        *expr = Expr::Empty;
    }
    expr.children_mut().iter_mut().for_each(drop_look_around);
}

fn drop_counts(expr: &mut Expr) {
    if let Expr::Repeat(repeat) = expr {
        (repeat.min, repeat.max) = (repeat.min.min(1), repeat.max.filter(|&max| max <= 1));
    }
    expr.children_mut().iter_mut().for_each(drop_counts);
}
