//! The first half of the story: from the automaton as it came to a DFA with no useless states.

use fixedbitset::FixedBitSet;

use super::{AutomatonId, MAX_EXPLAINED, Story, Subject, Twins, count, list, set};
use crate::dfa::{self, Mode};
use crate::textbook::run::Closures;
use crate::textbook::subsets::Determinised;
use crate::textbook::{Automaton, DEAD, Error, StateId};

/// The most sets that `powerset` lists under any limit: those of 20 states, a million rows.
const MAX_POWERSET: usize = 1 << 20;

impl Story<'_> {
    pub(super) fn source(&mut self) -> Result<AutomatonId, Error> {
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

    pub(super) fn closures(&mut self, about: AutomatonId) -> Result<(), Error> {
        let nfa = self.source;
        self.heading("λ-closures");
        if !nfa.has_empty_moves() {
            self.say("There are no λ-moves, so each state is its own closure.");
            return Ok(());
        }
        self.say("The closure of a state is all that it reaches without reading a symbol.");
        let mut closures = Closures::new(nfa);
        let row =
            |id| (Subject::States(vec![id]), vec![list(nfa, [id]), set(nfa, &closures.of([id]))]);
        self.table(about, ["state", "λ-closure"], nfa.ids().map(row)).map(|table| self.show(table))
    }

    pub(super) fn subsets(&mut self, about: AutomatonId, powerset: bool) -> Result<Twins, Error> {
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
            self.other_sets(about, &sets)?;
        }
        Ok(Twins { named, short })
    }

    /// Lists each set of states that is not among those `reached`, with its row.
    fn other_sets(&mut self, about: AutomatonId, reached: &Determinised) -> Result<(), Error> {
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
            let name = format!("{mark}{}", set(nfa, members));
            (Subject::Set(all.members(state)), [name].into_iter().chain(targets).collect())
        };
        let symbols = nfa.columns.iter().map(|column| column.label());
        let header = ["set".to_owned()].into_iter().chain(symbols);
        self.table(about, header, others.iter().zip(&all.others).map(row))
            .map(|table| self.show(table))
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
        let mut live = short.live();
        let is_empty = live.is_clear();
        // To remove `∅` and then add it again would be no step at all.
        let sink = short.ids().find(|&id| !is_empty && short.state(id).name == DEAD);
        let sink_stays = sink.is_some_and(|id| !live.put(id.index()));
        match absent(&short, &live) {
            _ if is_empty => self.say("Every state is dead. Only the start is kept."),
            Some(states) => {
                self.say(format!(
                    "Dead, as they lead to no final state, and so removed: {states}."
                ));
            }
            None if sink_stays => {}
            None => self.say("No state is dead: each leads to a final one."),
        }
        let (named, partial) = (named.without_dead_states(), short.without_dead_states());
        let short = partial.complete()?;
        if let Some(sink) = short.ids().nth(partial.states.len()) {
            let sink = list(&short, [sink]);
            self.say(match sink_stays {
                true => format!(
                    "{sink} is dead, as it leads to no final state. It stays, because minimising \
                     needs a move in every cell."
                ),
                false => format!(
                    "Minimising needs a move in every cell, so a new dead state, {sink}, takes \
                     those that are missing."
                ),
            });
        }
        if !short.states().eq(self.source.states()) {
            self.automaton(&short, Vec::new())?;
        }
        Ok(Twins { named: named.complete()?, short })
    }
}

/// The states that are not `kept`, if there are any.
fn absent(automaton: &Automaton, kept: &FixedBitSet) -> Option<String> {
    (!kept.is_full()).then(|| list(automaton, kept.zeroes().map(StateId::new)))
}
