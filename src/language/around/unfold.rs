//! An expression with look-around in, an ordinary automaton for the same texts out.
//!
//! A state of the result is a state of the pattern's own NFA, with the context and the condition
//! that is still owed. So the result is as nondeterministic as the pattern, and only assertions
//! multiply its states.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::condition::Condition;
use super::machine::{Machine, Path};
use super::moment::{Context, Marks, Moment};
use super::program::{Program, StateId};
use crate::alphabet::{Alphabet, ClassId};
use crate::language::budget::{Meter, Spent};
use crate::language::pattern::Pattern;
use crate::language::simplify::simplify;
use crate::syntax::{Expr, Graph, GraphState, Look, Options, Range, Sets, Syntax, Unit, ranges};

/// Finding a move's target, sorting it and turning it round take about this many steps.
const STEPS_PER_MOVE: usize = 24;

/// The sides on which a text may go on past a match.
#[derive(Clone, Copy)]
pub struct Padding {
    pub before: bool,
    pub after: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    /// `None` is past the match.
    state: Option<StateId>,
    context: Context,
    owed: Condition,
}

/// A state of the result, with its moves in the order of their targets.
#[derive(Default)]
struct Row {
    accepting: bool,
    moves: Vec<(u32, ClassId)>,
}

/// Whether `expr` has a look-ahead or a look-behind.
pub fn has_look_around(expr: &Expr) -> bool {
    expr.has(&|part| matches!(part, Expr::Assert(_)))
}

impl Pattern {
    /// A pattern without look-around whose matches, with `padding`, are the same texts.
    pub(in crate::language) fn unfolded(
        &self,
        padding: Padding,
        meter: &mut impl Meter,
    ) -> Result<Cow<'_, Self>, Spent> {
        if !has_look_around(&self.expr) {
            return Ok(Cow::Borrowed(self));
        }
        let mut unfolded = self.clone();
        simplify_throughout(&mut unfolded.expr);
        let graph =
            Expr::Graph(Box::new(unfold(&unfolded.expr, &mut unfolded.sets, padding, meter)?));
        // The graph reads the padding itself, so it must not be given more.
        let start = padding.before.then_some(Expr::Look(Look::Start));
        let end = padding.after.then_some(Expr::Look(Look::End));
        unfolded.expr = Expr::concat([start, Some(graph), end].into_iter().flatten().collect());
        Ok(Cow::Owned(unfolded))
    }

    /// A pattern without look-around that accepts the same whole strings.
    #[cfg(feature = "automata")]
    pub(crate) fn without_look_around(
        &self,
        budget: crate::language::Budget,
    ) -> Option<Cow<'_, Self>> {
        self.unfolded(Padding { before: false, after: false }, &mut budget.meter()).ok()
    }
}

/// Simplifies `expr`, and the body of each of its assertions.
fn simplify_throughout(expr: &mut Expr) {
    fn bodies(expr: &mut Expr) {
        match expr {
            Expr::Assert(assertion) => simplify_throughout(&mut assertion.inner),
            _ => expr.children_mut().iter_mut().for_each(bodies),
        }
    }
    *expr = simplify(std::mem::replace(expr, Expr::Empty));
    bodies(expr);
}

/// The automaton of the texts that are a match of `expr` with `padding`. Its sets are added to
/// `sets`, which has those of `expr`.
fn unfold(
    expr: &Expr,
    sets: &mut Sets,
    padding: Padding,
    meter: &mut impl Meter,
) -> Result<Graph, Spent> {
    let mut syntax = Syntax::new(&Options::default());
    syntax.patterns = vec![syntax.sets.import(expr, sets)];
    let alphabet = meter.alphabet(&syntax)?;
    let mut program = Program::new(&alphabet);
    let start = program.add(&syntax.patterns[0], Program::MATCH, meter)?;
    let start = if padding.before { program.search(start, &[]) } else { start };
    let members = alphabet.members();
    let letters = alphabet.classes().filter(|class| !members[class.index()].is_empty());
    let mut unfolding = Unfolding {
        program: &program,
        machine: Machine::new(&program, None, meter)?,
        padding,
        places: Vec::new(),
        numbers: FxHashMap::default(),
    };
    let rows = unfolding.run(start, &letters.collect::<Vec<_>>())?;
    to_graph(&rows, &members, sets, meter)
}

struct Unfolding<'a, M> {
    program: &'a Program<'a>,
    machine: Machine<'a, M>,
    padding: Padding,
    places: Vec<Place>,
    numbers: FxHashMap<Place, u32>,
}

impl<M: Meter> Unfolding<'_, M> {
    fn run(&mut self, start: StateId, letters: &[ClassId]) -> Result<Vec<Row>, Spent> {
        let alphabet: &Alphabet = self.program.alphabet;
        self.number(Place { state: Some(start), context: Context::START, owed: Condition::TRUE })?;
        let (mut rows, mut targets) = (Vec::new(), Vec::new());
        while let Some(&place) = self.places.get(rows.len()) {
            let moment = |class| Moment { context: place.context, class, marks: Marks::AHEAD };
            self.targets(place, moment(alphabet.edge()), &mut targets)?;
            let mut row = Row { accepting: !targets.is_empty(), moves: Vec::new() };
            for &class in letters {
                self.targets(place, moment(class), &mut targets)?;
                for &(state, owed) in &targets {
                    // Once all is settled, no context matters.
                    let context = match (state, owed) {
                        (None, Condition::TRUE) => Context::START,
                        _ => self.machine.after(moment(class))?,
                    };
                    row.moves.push((self.number(Place { state, context, owed })?, class));
                }
            }
            row.moves.sort_unstable();
            self.machine.conditions.charge(size_of::<Row>() + 2 * size_of_val(&row.moves[..]))?;
            rows.push(row);
        }
        Ok(rows)
    }

    /// Sets `targets` to the states that `place` leads to at `moment`, each with what it owes.
    fn targets(
        &mut self,
        place: Place,
        moment: Moment,
        targets: &mut Vec<(Option<StateId>, Condition)>,
    ) -> Result<(), Spent> {
        targets.clear();
        let can_end = self.padding.after || moment.class == self.program.alphabet.edge();
        match place.state {
            None => targets.push((None, Condition::TRUE)),
            Some(state) => {
                for Path { end, so_far } in self.machine.paths(moment, state)? {
                    if can_end || end != Program::MATCH {
                        targets.push((self.machine.reads(end, moment.class), so_far.matches));
                    }
                }
            }
        }
        if targets.is_empty() {
            return Ok(());
        }
        let owed = self.machine.step(moment, place.owed)?;
        targets.sort_unstable();
        let mut merged = Vec::with_capacity(targets.len());
        for run in targets.chunk_by(|a, b| a.0 == b.0) {
            let conditions = &mut self.machine.conditions;
            let open = run.iter().try_fold(Condition::FALSE, |any, t| conditions.or(any, t.1))?;
            merged.push((run[0].0, conditions.and(owed, open)?));
        }
        merged.retain(|&(_, owed)| owed != Condition::FALSE);
        // A match that owes nothing makes every other thread needless.
        if merged.first() == Some(&(None, Condition::TRUE)) {
            merged.truncate(1);
        }
        *targets = merged;
        Ok(())
    }

    fn number(&mut self, place: Place) -> Result<u32, Spent> {
        self.machine.conditions.meter.spend(STEPS_PER_MOVE)?;
        if let Some(&known) = self.numbers.get(&place) {
            return Ok(known);
        }
        self.numbers.insert(place, self.places.len() as u32);
        self.places.push(place);
        self.machine.conditions.charge(2 * size_of::<(Place, u32)>())?;
        Ok(self.places.len() as u32 - 1)
    }
}

/// `rows` without the states from which nothing is accepted, and with one move for each target.
fn to_graph(
    rows: &[Row],
    members: &[Vec<Range>],
    sets: &mut Sets,
    meter: &mut impl Meter,
) -> Result<Graph, Spent> {
    let mut sources = vec![Vec::new(); rows.len()];
    for (source, row) in rows.iter().enumerate() {
        row.moves
            .chunk_by(|a, b| a.0 == b.0)
            .for_each(|run| sources[run[0].0 as usize].push(source));
    }
    let mut live: Vec<bool> = rows.iter().map(|row| row.accepting).collect();
    let mut stack: Vec<usize> = (0..rows.len()).filter(|&state| live[state]).collect();
    while let Some(state) = stack.pop() {
        stack.extend(sources[state].iter().filter(|&&s| !std::mem::replace(&mut live[s], true)));
    }
    if !live[0] {
        return Ok(Graph { states: vec![GraphState::default()] });
    }
    let mut fresh = 0..;
    let numbers: Vec<Option<usize>> =
        live.iter().map(|&live| live.then(|| fresh.next())?).collect();

    // Many moves share their classes, and a set such as `\w` is slow to put together.
    let (mut known, mut states) = (FxHashMap::default(), Vec::new());
    for (row, _) in rows.iter().zip(live).filter(|&(_, live)| live) {
        let mut moves = Vec::new();
        for run in row.moves.chunk_by(|a, b| a.0 == b.0) {
            let Some(target) = numbers[run[0].0 as usize] else { continue };
            let classes: Vec<ClassId> = run.iter().map(|&(_, class)| class).collect();
            let mut work = 0;
            let set = *known.entry(classes).or_insert_with_key(|classes| {
                let ranges = classes.iter().flat_map(|class| &members[class.index()]);
                sets.add(Unit::Char, &ranges::union(ranges.inspect(|_| work += 8).copied()))
            });
            meter.spend(work)?;
            meter.hold(sets.total_ranges() * size_of::<Range>())?;
            moves.push((set, target));
        }
        states.push(GraphState { accepting: row.accepting, moves });
    }
    Ok(Graph { states })
}
