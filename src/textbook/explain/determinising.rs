//! The first half of the story: from the automaton as it came to a DFA with no useless states.

use super::{MAX_EXPLAINED, Story, Twins, count, list, set};
use crate::dfa::{self, Mode};
use crate::textbook::run::Closures;
use crate::textbook::subsets::Determinised;
use crate::textbook::{Automaton, Error, StateId};

/// The most sets that `powerset` lists under any limit: those of 20 states, a million rows.
const MAX_POWERSET: usize = 1 << 20;

impl Story<'_> {
    pub(super) fn source(&mut self) -> Result<(), Error> {
        let source = self.source;
        let (title, kind) = match (source.is_from_pattern, source.is_deterministic()) {
            (true, _) => ("The Thompson NFA", "Thompson's construction gives an NFA"),
            (false, false) => ("The NFA", "This is an NFA"),
            (false, true) => ("The DFA", "This is a DFA"),
        };
        self.heading(title);
        let size = count(source.states.len(), "state");
        self.say(format!("{kind} of {size}. → marks a start state, and * a final one."));
        self.automaton(source, Vec::new())
    }

    pub(super) fn closures(&mut self) -> Result<(), Error> {
        let nfa = self.source;
        self.heading("λ-closures");
        if !nfa.has_empty_moves() {
            self.say("There are no λ-moves, so each state is its own closure.");
            return Ok(());
        }
        self.say("The closure of a state is all that it reaches without reading a symbol.");
        let mut closures = Closures::new(nfa);
        let rows = nfa.ids().map(|id| vec![list(nfa, [id]), set(nfa, &closures.of([id]))]);
        self.grid(["state", "λ-closure"], rows)
    }

    pub(super) fn subsets(&mut self, powerset: bool) -> Result<Twins, Error> {
        let nfa = self.source;
        self.heading("The subset construction");
        if nfa.is_deterministic() && !powerset {
            self.say("The automaton is deterministic already, so its states stay as they are.");
            return Ok(Twins { named: nfa.clone(), short: nfa.clone() });
        }
        let sets = nfa.subsets(Mode::Closed, &[])?;
        let named = nfa.name_sets(&sets);
        named.check_size(MAX_EXPLAINED, "explain")?;
        let short = nfa.number_sets(&sets);
        let members = |state| set(nfa, &sets.members(state));
        self.say(format!(
            "The first set is the closure of the start. On a symbol, a set goes to the closure of \
             all that its members go to. It is final if a member is. This reaches {}.",
            count(sets.dfa.len(), "set"),
        ));
        let note = match named.states().eq(short.states()) {
            true => ("set", sets.dfa.states().map(members).collect()),
            false => ("short name", short.states().map(str::to_owned).collect()),
        };
        self.automaton(&named, vec![note])?;
        if let Some(states) = absent(nfa, &nfa.reachable()) {
            self.say(format!("Unreachable in the NFA, and so in none of these sets: {states}."));
        }
        if powerset {
            self.other_sets(&sets)?;
        }
        Ok(Twins { named, short })
    }

    /// Lists each set of states that is not among those `reached`, with its row.
    fn other_sets(&mut self, reached: &Determinised) -> Result<(), Error> {
        let nfa = self.source;
        let states = nfa.states.len();
        let total = u32::try_from(states).ok().and_then(|states| 1_usize.checked_shl(states));
        let purpose = "list all its sets";
        let total = (total.filter(|&total| total <= MAX_POWERSET))
            .ok_or_else(|| Error::beyond(states, MAX_POWERSET, "sets of states to list"))?;
        if total > nfa.limit(MAX_EXPLAINED) {
            return Err(Error::too_many(states, total, nfa.limit(MAX_EXPLAINED), "sets", purpose));
        }
        nfa.check_bytes(total.saturating_mul(size_of::<Vec<StateId>>() + 4 * states), purpose)?;

        let members = |bits: usize| nfa.ids().filter(|id| bits >> id.index() & 1 != 0).collect();
        let mut others: Vec<Vec<StateId>> = (0..total).map(members).collect();
        let known: rustc_hash::FxHashSet<_> =
            reached.dfa.states().map(|state| reached.members(state)).collect();
        others.retain(|set| !known.contains(set));
        others.sort_by(|left, right| (left.len(), left).cmp(&(right.len(), right)));
        if others.is_empty() {
            self.say(format!("All {total} sets are reachable."));
            return Ok(());
        }

        let closing = if nfa.has_empty_moves() { " Each acts as its closure does." } else { "" };
        self.say(format!("Unreachable: {} of the {total} sets.{closing}", others.len()));
        let all = nfa.subsets(Mode::Closed, &others)?;
        let row = |(members, &state): (&Vec<StateId>, &dfa::StateId)| {
            let mark = if *all.dfa.label(state) { "*" } else { "" };
            let targets = all.dfa.row(state).iter().map(|&to| set(nfa, &all.members(to)));
            [format!("{mark}{}", set(nfa, members))].into_iter().chain(targets).collect()
        };
        let symbols = nfa.columns.iter().map(|column| column.label());
        let header = ["set".to_owned()].into_iter().chain(symbols);
        self.grid(header, others.iter().zip(&all.others).map(row))
    }

    /// Gives a complete DFA whose states are all reachable.
    pub(super) fn pruning(&mut self, dfa: Twins) -> Result<Twins, Error> {
        self.heading("Unreachable and dead states");
        let reachable = dfa.short.reachable();
        self.say(match absent(&dfa.short, &reachable) {
            Some(states) => format!("Unreachable from the start, and so removed: {states}."),
            None => "Every state of the DFA is reachable.".to_owned(),
        });
        let (named, short) = (dfa.named.keep(&reachable), dfa.short.keep(&reachable));
        let live = short.live();
        self.say(match absent(&short, &live) {
            _ if !live.contains(&true) => "Every state is dead. Only the start is kept.".to_owned(),
            Some(states) => {
                format!("Dead, as they lead to no final state, and so removed: {states}.")
            }
            None => "No state is dead: each leads to a final one.".to_owned(),
        });
        let (named, partial) = (named.without_dead_states(), short.without_dead_states());
        let short = partial.complete()?;
        if let Some(sink) = short.ids().nth(partial.states.len()) {
            let sink = list(&short, [sink]);
            self.say(format!(
                "Minimising needs a move in every cell, so one dead state, {sink}, takes those \
                 that are missing."
            ));
        }
        if !short.states().eq(self.source.states()) {
            self.automaton(&short, Vec::new())?;
        }
        Ok(Twins { named: named.complete()?, short })
    }
}

/// The states that are not `kept`, if there are any.
fn absent(automaton: &Automaton, kept: &[bool]) -> Option<String> {
    kept.contains(&false).then(|| list(automaton, automaton.ids().filter(|id| !kept[id.index()])))
}
