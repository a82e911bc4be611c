//! A part of a tree in, a tree without assertions out, by way of the minimal DFA of its strings.

use super::tree::{self, alt, anchor, concat, one_of, set_of};
use crate::dfa::{Dfa, StateId};
use crate::language::internals::Pattern;
use crate::language::{Budget, Error, Language, Scope};
use crate::meter::{Countdown, Meter};
use crate::syntax::ast::{Anchor, Ast, Greed, Node};
use crate::syntax::{Groups, Options, Sets, Syntax, ranges};

/// The parts of the whole budget with which a piece is tried in turn. Most need very little.
const SHARES: [f64; 3] = [0.001, 0.016, 0.25];

/// Rebuilds the parts of one tree.
pub struct Printer<'a> {
    pub sets: &'a mut Sets,
    pub meter: &'a mut Countdown,
    /// The budget of the whole translation.
    pub budget: Budget,
}

impl Printer<'_> {
    /// A tree for the whole strings of `node`. This is for small parts, and gives up early.
    pub fn strings(&mut self, node: &Node) -> Result<Node, Error> {
        let pattern = self.pattern(node)?;
        let text = self.afford(&SHARES[..2], |budget| {
            pattern.language(Scope::Whole, None, budget)?.to_pattern(budget)
        })?;
        self.read(&text)
    }

    /// A tree that matches at the start of just the texts at whose start `node` matches.
    pub fn openings(&mut self, node: &Node) -> Result<Node, Error> {
        let anything =
            tree::repeat(one_of(set_of(&[ranges::ALL], self.sets)), 0, None, Greed::Greedy);
        let pattern = self.pattern(&concat([node.clone(), anything]))?;
        let [settled, ended] = self.afford(&SHARES, |budget| {
            let print =
                |part: Language| (!part.is_empty()).then(|| part.to_pattern(budget)).transpose();
            let [settled, ended] = split(&pattern.language(Scope::Whole, None, budget)?).map(print);
            Ok([settled?, ended?])
        })?;
        let end = anchor(Anchor::EndOrBefore(set_of(&[], self.sets)));
        let settled = settled.map(|text| self.read(&text)).transpose()?;
        let ended = ended.map(|text| self.read(&text)).transpose()?;
        Ok(either(settled, ended.map(|ended| concat([ended, end]))))
    }

    /// Runs `work` with larger and larger budgets. Each is counted as spent.
    fn afford<T>(
        &mut self,
        shares: &[f64],
        work: impl Fn(Budget) -> Result<T, Error>,
    ) -> Result<T, Error> {
        for &share in shares {
            let budget = self.budget.scaled(share);
            self.meter.spend(budget.meter().left().work)?;
            match work(budget) {
                Err(Error::OverBudget) => {}
                result => return result,
            }
        }
        Err(Error::OverBudget)
    }

    fn pattern(&mut self, node: &Node) -> Result<Pattern, Error> {
        let options = Options { look_around: true, ..Options::default() };
        let ast = Ast { root: node.clone(), groups: Groups::default(), options };
        let expr =
            tree::over(self.sets, |syntax| syntax.lower(ast, "")).or(Err(Error::OverBudget))?;
        let mut own = Syntax::new(&options);
        own.patterns.push(own.sets.import(&expr, self.sets));
        Ok(Pattern::from_syntax(own))
    }

    fn read(&mut self, text: &str) -> Result<Node, Error> {
        let expr = tree::over(self.sets, |syntax| syntax.read(text, &Options::default()));
        Ok(tree::without_groups(tree::of_expr(&expr.or(Err(Error::OverBudget))?)))
    }
}

/// The shortest strings after which anything may follow in `texts`, and the texts that start with
/// none of those.
fn split(texts: &Language) -> [Language; 2] {
    let (dfa, classes) = (texts.dfa(), texts.classes());
    let is_settled =
        |state: StateId| *dfa.label(state) && dfa.row(state).iter().all(|&to| to == state);
    let dead = StateId::new(dfa.len());
    let row =
        |state| dfa.row(state).iter().map(move |&to| if is_settled(state) { dead } else { to });
    let next: Vec<StateId> = dfa.states().flat_map(row).chain(vec![dead; dfa.columns]).collect();
    [true, false].map(|settled| {
        let labels = dfa.states().map(|state| *dfa.label(state) && is_settled(state) == settled);
        let (next, labels, starts) =
            (next.clone(), labels.chain([false]).collect(), dfa.starts.clone());
        Language::from_dfa(&Dfa { columns: dfa.columns, next, labels, starts }, &classes)
    })
}

/// The choice between two trees, with what they start with in common written once.
fn either(left: Option<Node>, right: Option<Node>) -> Node {
    let (Some(left), Some(right)) = (&left, &right) else {
        return alt(left.into_iter().chain(right).collect());
    };
    let [mut left, mut right] = [left, right].map(|node| tree::into_items(node.clone()));
    let shared = left.iter().zip(&right).take_while(|(l, r)| l == r).count();
    let rests = [left.split_off(shared), right.split_off(shared)].map(concat);
    concat(left.into_iter().chain([alt(rests.into())]))
}
