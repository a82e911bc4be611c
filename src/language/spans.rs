//! Two patterns in, a text in which a search finds different first matches out.
//!
//! The search guesses the leftmost place at which either pattern matches. From there it runs both
//! as a search would, and notes whether they last matched at the same place. Beside them it runs
//! every match that started earlier, none of which may end, or the guess was wrong.
//!
//! That walks DFAs, which may blow up. Three shortcuts need none: patterns whose NFAs move in step
//! are equal, so are those whose parts are, and a string that tells the languages apart often tells
//! the matches apart too. Patterns with look-around or `\K` are walked as their groups would be.

use std::ops::Range;

use super::budget::{Meter, Spent};
use super::compare::Inquiry;
use super::contest::{Contest, are_congruent};
use super::joint::{Joint, Scope};
use super::pattern::Pattern;
use super::relation::{Evidence, Part};
use super::trail::Trail;
use super::walker::{DEAD, Move, Walker};
use super::{Budget, Error};
use crate::dfa::{Mode, StateId};
use crate::search::{self, Searcher};
use crate::syntax::{self, Expr, Syntax};

/// The steps of the walk before other texts are tried, some tens of milliseconds.
const FIRST_WALK: usize = 10_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    /// Before the guess, with the state of the matches that have started.
    Before(StateId),
    /// After it. `differ` says whether the first matches would differ if no more ended.
    After { earlier: StateId, left: StateId, right: StateId, differ: bool },
}

impl Pattern {
    /// The bytes of its first match in `text`.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn find(&self, text: &str) -> Result<Option<Range<usize>>, Error> {
        let mut syntax = Syntax::new(&syntax::Options::default());
        syntax.patterns.push(syntax.sets.import(&self.expr, &self.sets));
        syntax.patterns.iter_mut().for_each(Expr::drop_groups);
        let options = search::Options { longest: self.longest, ..search::Options::default() };
        let searcher = Searcher::new(syntax, &options).or(Err(Error::OverBudget))?;
        Ok(searcher.find(searcher.input(text.as_bytes(), 0)).map(|span| span.start..span.end))
    }

    /// A text in which its first match is not that of `other`. It is a shortest one, unless the
    /// DFAs are large.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn compare_spans(
        &self,
        other: &Self,
        alphabet: Option<&str>,
        budget: Budget,
    ) -> Result<Option<String>, Error> {
        Ok(self.different_spans(other, alphabet, &mut budget.meter())?)
    }

    pub(crate) fn different_spans<M: Meter>(
        &self,
        other: &Self,
        alphabet: Option<&str>,
        meter: &mut M,
    ) -> Result<Option<String>, Spent> {
        let mut joint = Joint::as_written(&[self, other], alphabet, meter)?;
        joint.exprs.iter_mut().for_each(Expr::drop_groups);
        if joint.exprs[0] == joint.exprs[1] && self.longest == other.longest {
            return Ok(None);
        }
        let longest = [self.longest, other.longest];
        let is_plain =
            !joint.exprs.iter().any(|e| e.has(&|e| matches!(e, Expr::Assert(_) | Expr::Keep)));
        let attempt = |meter: &mut M| {
            if !is_plain {
                return Contest::new(&joint, longest, meter)?.spans(meter);
            }
            let mut search = Search::new(&joint, longest, meter)?;
            let is_equal = self.longest == other.longest
                && meter.share(2, |meter| search.move_in_step(meter)) == Ok(true);
            if is_equal { Ok(None) } else { search.shortest(meter) }
        };
        if let Ok(text) = meter.within(FIRST_WALK, attempt) {
            return Ok(text);
        }
        if self.longest == other.longest && meter.share(4, |meter| are_congruent(&joint, meter)) {
            return Ok(None);
        }
        for scope in [Scope::Search, Scope::Whole] {
            let mut evidence = Evidence::about(&[Part::OnlyLeft, Part::OnlyRight]);
            meter.share(8, |meter| {
                if let Ok(joint) = Joint::new(&[self, other], scope, alphabet, meter) {
                    Inquiry { joint: &joint, scope }.settle(&mut evidence, meter);
                }
            });
            let differ = |text: &&str| matches!((self.find(text), other.find(text)), (Ok(a), Ok(b)) if a != b);
            let texts = evidence.witnesses().into_iter().flatten().filter(differ);
            if let Some(text) = texts.min_by_key(|text| text.chars().count()) {
                return Ok(Some(text.to_owned()));
            }
        }
        attempt(meter)
    }

    /// A text in which only one of the two finds a match.
    #[cfg(feature = "translate")]
    pub(crate) fn different_texts(
        &self,
        other: &Self,
        meter: &mut impl Meter,
    ) -> Result<Option<String>, Spent> {
        let (scope, mut evidence) =
            (Scope::Search, Evidence::about(&[Part::OnlyLeft, Part::OnlyRight]));
        Inquiry { joint: &Joint::new(&[self, other], scope, None, meter)?, scope }
            .settle(&mut evidence, meter);
        let text = evidence.witnesses().into_iter().flatten().next();
        if text.is_some() || evidence.is_complete() {
            Ok(text.map(str::to_owned))
        } else {
            Err(Spent)
        }
    }
}

struct Search<'a> {
    joint: &'a Joint,
    left: Walker<'a>,
    right: Walker<'a>,
}

impl<'a> Search<'a> {
    fn new(joint: &'a Joint, longest: [bool; 2], meter: &mut impl Meter) -> Result<Self, Spent> {
        let mut walker = |index: usize| {
            let nfa = joint.nfa(&joint.exprs[index..=index], meter)?;
            Ok(Walker::new(joint, nfa, if longest[index] { Mode::All } else { Mode::First }))
        };
        Ok(Self { joint, left: walker(0)?, right: walker(1)? })
    }

    /// Whether the states of the NFAs pair off, so that the two of a pair match at the same places
    /// and each letter leads them to pairs in the same order. Then no search can tell them apart.
    fn move_in_step(&mut self, meter: &mut impl Meter) -> Result<bool, Spent> {
        let Self { joint, left, right } = self;
        let mut trail = Trail::new(&joint.letters);
        for behind in joint.kinds().into_iter().chain([joint.edge()]) {
            trail.reach((left.start(behind), right.start(behind)), None);
        }
        while let Some(level) = trail.next_level() {
            for node in level {
                let (l, r) = trail.place(node);
                let mut moves: Vec<_> = (left.row(l, meter)?.iter().copied())
                    .zip(right.row(r, meter)?.iter().copied())
                    .collect();
                moves.dedup();
                let differ = |(l, r): &(Move, Move)| {
                    l.matched != r.matched || left.members(l.to).len() != right.members(r.to).len()
                };
                if moves.iter().any(differ) || left.accepts(l) != right.accepts(r) {
                    return Ok(false);
                }
                for (l, r) in moves {
                    for index in 0..left.members(l.to).len() {
                        trail.reach((left.single(l.to, index), right.single(r.to, index)), None);
                    }
                }
                trail.count(left.memory() + right.memory(), meter)?;
            }
        }
        Ok(true)
    }

    /// A shortest text in which the first matches differ.
    fn shortest(&mut self, meter: &mut impl Meter) -> Result<Option<String>, Spent> {
        // Earlier matches can only hide a difference, and they are what makes the states many. So
        // first suppose that there are none. Without assertions, the guess is then the very start.
        let (text, exprs) = (self.run(&[], meter)?, &self.joint.exprs);
        let mut has_looks = false;
        exprs.iter().for_each(|e| e.visit(&mut |e| has_looks |= matches!(e, Expr::Look(_))));
        if text.is_some() && has_looks { self.run(exprs, meter) } else { Ok(text) }
    }

    /// A shortest text with a place from which the two match differently, and before which none
    /// of `rivals` matches.
    fn run(&mut self, rivals: &[Expr], meter: &mut impl Meter) -> Result<Option<String>, Spent> {
        let mut rivals = Walker::new(self.joint, self.joint.nfa(rivals, meter)?, Mode::All);
        let mut trail = Trail::new(&self.joint.letters);
        let start = rivals.unanchored();
        trail.reach(self.guess(start, &mut rivals), None);
        trail.reach(Place::Before(start), None);
        while let Some(level) = trail.next_level() {
            let ends_apart = |place| match place {
                Place::Before(_) => false,
                Place::After { earlier, left, right, differ } => {
                    let ends = (self.left.accepts(left), self.right.accepts(right));
                    differs(differ, ends) && !rivals.accepts(earlier)
                }
            };
            if let Some(text) = trail.find(level.clone(), ends_apart) {
                return Ok(Some(text));
            }
            for node in level {
                let (Place::Before(earlier) | Place::After { earlier, .. }) = trail.place(node);
                let row = rivals.row(earlier, meter)?.to_vec();
                let open = row.into_iter().enumerate().filter(|(_, step)| !step.matched);
                if let Place::After { left, right, differ, .. } = trail.place(node) {
                    let (left, right) =
                        (self.left.row(left, meter)?, self.right.row(right, meter)?);
                    for (letter, step) in open {
                        let (l, r) = (left[letter], right[letter]);
                        let differ = differs(differ, (l.matched, r.matched));
                        if differ || (l.to, r.to) != (DEAD, DEAD) {
                            let place =
                                Place::After { earlier: step.to, left: l.to, right: r.to, differ };
                            trail.reach(place, Some((node, letter)));
                        }
                    }
                } else {
                    for (letter, step) in open {
                        trail.reach(self.guess(step.to, &mut rivals), Some((node, letter)));
                        trail.reach(Place::Before(step.to), Some((node, letter)));
                    }
                }
                meter.spend(self.joint.letters.len())?;
                trail.count(self.left.memory() + self.right.memory() + rivals.memory(), meter)?;
            }
        }
        Ok(None)
    }

    /// The guess that the first match starts where `rivals` is in `state`.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn guess(&mut self, state: StateId, rivals: &mut Walker) -> Place {
        let behind = rivals.behind(state);
        let (left, right) = (self.left.start(behind), self.right.start(behind));
        Place::After { earlier: rivals.under_way(state), left, right, differ: false }
    }
}

/// Whether the last matches end apart, given that they `did`, and which of the two end one here.
fn differs(did: bool, (left, right): (bool, bool)) -> bool {
    if left || right { left != right } else { did }
}
