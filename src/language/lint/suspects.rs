//! A string in, the rules that may have it out, from one run of one NFA of all the rules.
//!
//! No rule that has the string is left out. The answer is exact, except that a rule with
//! look-around or huge counts is taken to have the strings that it would have without them.

use super::finding::{Example, Matching};
use super::rules::{Rules, is_look_around, relaxed};
use crate::dfa::{Mode, Subsets};
use crate::language::budget::{Meter, Spent};
use crate::language::joint::Joint;
use crate::language::simplify::simplify;
use crate::nfa::Nfa;
use crate::syntax::Expr;

/// A rule whose NFA could have more states than this loses its counts, so that one such rule does
/// not leave all the others undecided.
const MAX_RULE_STATES: usize = 20_000;

pub(super) struct Suspects {
    joint: Joint,
    nfa: Nfa,
    subsets: Subsets,
    matching: Matching,
}

impl Suspects {
    pub(super) fn new(rules: Rules<'_>, meter: &mut impl Meter) -> Result<Self, Spent> {
        let plain: Vec<_> = rules.patterns.iter().map(|r| relaxed(r, is_look_around)).collect();
        let mut joint =
            Joint::as_written(&Vec::from_iter(plain.iter().map(|r| &**r)), rules.alphabet, meter)?;
        let mut exprs: Vec<Expr> = joint.exprs.drain(..).map(simplify).collect();
        for expr in &mut exprs {
            if Nfa::bound(std::slice::from_ref(expr)) > MAX_RULE_STATES {
                drop_counts(expr);
            }
        }
        let nfa = joint.nfa(&exprs, meter)?;
        Ok(Self { subsets: Subsets::new(&nfa, Mode::All), joint, nfa, matching: rules.matching })
    }

    /// The rules before `rule` that may have `example`, in order.
    pub(super) fn before(
        &mut self,
        rule: usize,
        example: &Example,
        meter: &mut impl Meter,
    ) -> Result<Vec<usize>, Spent> {
        let Self { joint, nfa, subsets, matching } = self;
        let start = if *matching == Matching::Search { nfa.unanchored() } else { nfa.start() };
        let class_of = |c: char| joint.alphabet.class_of(c.into());
        let last = example.before.chars().next_back();
        let mut behind = last.map_or(joint.edge(), |c| joint.kind(class_of(c)));
        let (mut members, mut found) = (vec![start], Vec::new());
        let classes = example.text.chars().map(class_of);
        for class in classes.chain([joint.alphabet.edge()]) {
            let work = subsets.work();
            subsets.clear();
            let state = subsets.state(nfa, &members, behind);
            let matches = subsets.close(nfa, state, joint.kind(class));
            if *matching != Matching::Whole || class == joint.alphabet.edge() {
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

fn drop_counts(expr: &mut Expr) {
    if let Expr::Repeat(repeat) = expr {
        (repeat.min, repeat.max) = (repeat.min.min(1), repeat.max.filter(|&max| max <= 1));
    }
    expr.children_mut().iter_mut().for_each(drop_counts);
}
