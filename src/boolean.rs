//! Gives `&` and `~` their meaning: a boolean pattern in, an ordinary expression out, with a
//! minimal DFA in the place of each operator.
//!
//! An assertion under an operator sees the text around the match, as it does anywhere else:
//! `~(^a)` matches an `a` that is not at the start. So the DFA has a start for each kind of
//! character before the match, and each state says before which kinds of character it accepts.

use crate::alphabet::{Alphabet, ClassId};
use crate::dfa::{Budget, Dfa, Mode, StateId, Subsets};
use crate::meter::{Meter, Spent};
use crate::sort::sort_distinct;
use crate::syntax::boolean::{self, Operation};
use crate::syntax::{self, Expr, Look, Neighbour, Options, Range, Sets, Syntax, Unit, ranges};

/// Why a boolean pattern has no expression.
#[derive(Clone, Debug)]
pub enum Error {
    /// A mistake in the pattern.
    Syntax(syntax::Error),
    /// The DFAs of its operators are too large.
    OverBudget,
}

impl From<syntax::Error> for Error {
    fn from(error: syntax::Error) -> Self {
        Self::Syntax(error)
    }
}

impl From<Spent> for Error {
    fn from(_: Spent) -> Self {
        Self::OverBudget
    }
}

/// The budget for patterns whose NFA may take `size_limit` bytes. A DFA that takes more than that
/// would not fit as a part of the NFA either.
pub fn budget(size_limit: usize) -> Budget {
    /// A byte of a DFA seldom takes more steps to find. At the default limit this is a second.
    const WORK_PER_BYTE: usize = 32;
    let memory = size_limit.min(u32::MAX as usize);
    Budget { memory, work: size_limit.saturating_mul(WORK_PER_BYTE) }
}

/// Reads boolean patterns. `~` is taken among the strings of `universe`, or of all characters.
/// The work of all the operators is counted on `meter`. A search for them must take the longest
/// match.
pub(crate) fn read(
    patterns: &[impl AsRef<str>],
    options: &Options,
    universe: Option<&[Range]>,
    meter: &mut impl Meter,
) -> Result<Syntax, Error> {
    if let Some(pattern) = patterns.first().filter(|_| !options.line_terminator.is_ascii()) {
        let cause = "a boolean pattern needs a line terminator in ASCII";
        return Err(syntax::Error::new(pattern.as_ref(), 0..0, cause).into());
    }
    let mut syntax = Syntax::new(options);
    let mut operators = Operators { options, universe: universe.unwrap_or(&[ranges::ALL]), meter };
    for (index, pattern) in patterns.iter().enumerate() {
        let apply = |operation, sets: &mut Sets| operators.apply(operation, sets);
        match boolean::read(pattern.as_ref(), options, &mut syntax.sets, &mut syntax.groups, apply)
        {
            Ok(expr) => syntax.patterns.push(expr),
            Err(Error::Syntax(mut error)) => {
                error.index = index;
                return Err(error.into());
            }
            Err(error) => return Err(error),
        }
    }
    Ok(syntax)
}

/// Making a graph from a DFA takes about this many steps for each move.
const STEPS_PER_GRAPH_MOVE: usize = 4;

/// The kinds of next character before which a state accepts, a bit for each.
type Accepts = u16;

struct Operators<'a, M> {
    options: &'a Options,
    universe: &'a [Range],
    meter: &'a mut M,
}

impl<M: Meter> Operators<'_, M> {
    fn apply(&mut self, operation: Operation, sets: &mut Sets) -> Result<Expr, Error> {
        let mut own = Syntax::new(self.options);
        let (operands, negate) = match operation {
            Operation::And(operands) => (operands, false),
            Operation::Not(operand) => (vec![operand], true),
        };
        own.patterns = operands.iter().map(|operand| own.sets.import(operand, sets)).collect();
        if negate {
            let letter = Expr::Set(own.sets.add(Unit::Char, self.universe));
            own.patterns.push(letter.repeat(0, None, true));
        }
        let alphabet = self.meter.alphabet(&own)?;
        let sides = alphabet.classes().chain([alphabet.edge()]).map(|c| alphabet.sides(c));
        let mut kinds: Vec<Neighbour> = sides.map(|sides| sides.as_before).collect();
        sort_distinct(&mut kinds);

        let mut dfa = self.determinise(&own.patterns[0], &alphabet, &kinds)?;
        if negate {
            dfa = dfa.relabel(|accepts| !accepts);
        }
        let columns: Vec<(ClassId, ClassId)> = alphabet.classes().map(|c| (c, c)).collect();
        for operand in &own.patterns[1..] {
            let other = self.determinise(operand, &alphabet, &kinds)?;
            let pairs = self.meter.product((&dfa, &other), &columns)?;
            let both = pairs.relabel(|(left, right)| dfa.label(left) & other.label(right));
            dfa = self.meter.minimise(&both)?;
        }
        self.meter
            .spend(STEPS_PER_GRAPH_MOVE.saturating_mul(dfa.next.len() * kinds.len().pow(2)))?;
        Ok(to_expr(&dfa, &alphabet.members(), &kinds, own.observed(), sets))
    }

    /// The minimal DFA of `expr`, with a start for each of `kinds`.
    fn determinise(
        &mut self,
        expr: &Expr,
        alphabet: &Alphabet,
        kinds: &[Neighbour],
    ) -> Result<Dfa<Accepts>, Error> {
        let nfa = self.meter.nfa(std::slice::from_ref(expr), alphabet, 1)?;
        let nfa = self.meter.share_tails(&nfa)?;
        let mut subsets = Subsets::new(&nfa, Mode::All);
        let starts = kinds.iter().map(|&kind| subsets.state(&nfa, &[nfa.start()], kind)).collect();
        let accepts = |subsets: &mut Subsets, state| {
            let bit =
                |(&kind, bit)| Accepts::from(!subsets.close(&nfa, state, kind).is_empty()) << bit;
            kinds.iter().zip(0..Accepts::BITS).map(bit).sum()
        };
        let dfa = subsets.complete(&nfa, alphabet, starts, self.meter.left(), accepts);
        self.meter.spend(subsets.work())?;
        Ok(self.meter.minimise(&dfa.or(Err(Spent))?)?)
    }
}

/// One branch for each way of starting and each way of ending. Without assertions there is one.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn to_expr(
    dfa: &Dfa<Accepts>,
    classes: &[Vec<Range>],
    kinds: &[Neighbour],
    observed: Neighbour,
    sets: &mut Sets,
) -> Expr {
    let guard = |group: &[usize], look: fn(Neighbour, Neighbour) -> Look| {
        let looks = group.iter().map(|&kind| Expr::Look(look(observed, kinds[kind])));
        (group.len() < kinds.len()).then(|| Expr::alt(looks.collect()))
    };
    let accepting = |kind| dfa.labels.iter().map(move |accepts| accepts >> kind & 1);
    let ends = group_alike(kinds.len(), |a, b| accepting(a).eq(accepting(b)));
    let mut branches = Vec::new();
    for before in group_alike(kinds.len(), |a, b| dfa.starts[a] == dfa.starts[b]) {
        let start: StateId = dfa.starts[before[0]];
        for after in &ends {
            let graph = dfa.to_graph(start, |accepts| accepts >> after[0] & 1 != 0, classes, sets);
            if graph.states.iter().any(|state| state.accepting) {
                let graph = Some(Expr::Graph(Box::new(graph)));
                let items = [guard(&before, Look::Before), graph, guard(after, Look::After)];
                branches.push(Expr::concat(items.into_iter().flatten().collect()));
            }
        }
    }
    Expr::alt(branches)
}

/// The numbers below `count`, in groups of those that are `alike`.
fn group_alike(count: usize, alike: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for number in 0..count {
        match groups.iter_mut().find(|group| alike(group[0], number)) {
            Some(group) => group.push(number),
            None => groups.push(vec![number]),
        }
    }
    groups
}
