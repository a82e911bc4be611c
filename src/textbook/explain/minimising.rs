//! The second half of the story: a complete DFA in, the block of each state out, with each step of
//! the chosen method told on the way.

use super::{AutomatonId, Story, Subject, Table, list, set};
use crate::alphabet::ClassId;
use crate::dfa::{self, Dfa, hopcroft};
use crate::textbook::minimise::{Pairs, moore};
use crate::textbook::{Automaton, Error, Method, StateId, symbols};

/// The most states for a table of pairs, which has a column for each.
const MAX_PAIRED: usize = 256;

impl Story<'_> {
    pub(super) fn minimising(
        &mut self,
        automaton: &Automaton,
        method: Method,
    ) -> Result<Vec<usize>, Error> {
        let (about, dfa) = (self.keep(automaton), automaton.to_dfa());
        let blocks = match method {
            Method::Hopcroft => self.hopcroft(about, automaton, &dfa),
            Method::Moore => self.moore(about, automaton, &dfa),
            Method::Pairs => self.pairs(about, automaton, &dfa),
        }?;
        let classes = names(automaton, &partition(automaton, &blocks));
        self.say(format!("The classes of equivalent states: {classes}"));
        Ok(blocks)
    }

    fn hopcroft(
        &mut self,
        about: AutomatonId,
        automaton: &Automaton,
        dfa: &Dfa<bool>,
    ) -> Result<Vec<usize>, Error> {
        let mut log = Log::default();
        let blocks = hopcroft::partition(dfa, &mut log);
        self.heading("Minimising by Hopcroft's algorithm");
        let (Some(waiting), [first, second]) = (&log.waiting, &log.first[..]) else {
            self.say("The states are all final or all not, so there is no splitter.");
            return Ok(blocks);
        };
        let name = |states: &[StateId]| set(automaton, states);
        self.say(format!(
            "The first blocks are the final states and the others: {} and {}. The smaller, {}, \
             goes on the worklist. A splitter is a block taken from there. For each symbol, it \
             parts the states that move into it from those that do not. When a block splits, its \
             smaller half joins the worklist.",
            name(first),
            name(second),
            name(waiting),
        ));
        let labels: Vec<String> = automaton.columns.iter().map(|column| column.label()).collect();
        let row = |step: &Step| {
            let splitter = &log.splitters[step.splitter];
            let enters = |id: &StateId| {
                let target = dfa.step(dfa::StateId::new(id.index()), step.class);
                splitter.binary_search(&StateId::new(target.index())).is_ok()
            };
            let sources: Vec<StateId> = automaton.ids().filter(enters).collect();
            let split = |(smaller, larger): &(Vec<_>, Vec<_>)| {
                format!("{} leaves {}", name(smaller), name(larger))
            };
            let splits: Vec<String> = step.splits.iter().map(split).collect();
            let cells = vec![
                name(splitter),
                labels[step.class.index()].clone(),
                if sources.is_empty() { "none".to_owned() } else { list(automaton, sources) },
                if splits.is_empty() { "none".to_owned() } else { splits.join("; ") },
            ];
            (Subject::States(splitter.clone()), cells)
        };
        let header = ["splitter", "symbol", "moving into it", "splits"];
        let table = self.table(about, header, log.steps.iter().map(row))?;
        self.show(table);
        Ok(blocks)
    }

    fn moore(
        &mut self,
        about: AutomatonId,
        automaton: &Automaton,
        dfa: &Dfa<bool>,
    ) -> Result<Vec<usize>, Error> {
        self.heading("Minimising by Moore's algorithm");
        self.say(
            "Round 0 parts the final states from the others. In each later round, two states stay \
             together only if every symbol takes them to one class of the round before. It ends \
             when a round changes nothing.",
        );
        let mut last = Vec::new();
        let rows = moore(dfa).enumerate().map(|(round, classes)| {
            last = classes;
            let classes = partition(automaton, &last);
            let size = format!(
                "{} {}",
                classes.len(),
                if classes.len() == 1 { "class" } else { "classes" }
            );
            let cells = vec![round.to_string(), size, names(automaton, &classes)];
            (Subject::Partition(classes), cells)
        });
        let table = self.table(about, ["round", "size", "partition"], rows)?;
        self.show(table);
        Ok(last)
    }

    fn pairs(
        &mut self,
        about: AutomatonId,
        automaton: &Automaton,
        dfa: &Dfa<bool>,
    ) -> Result<Vec<usize>, Error> {
        automaton.check_size(MAX_PAIRED, "explain by pairs")?;
        let cells = dfa.len() * dfa.len() / 2;
        automaton.check_bytes(cells * size_of::<String>(), "explain by pairs")?;
        let pairs = Pairs::new(dfa);
        self.heading("Minimising by the table of pairs");
        if dfa.len() == 1 {
            self.say("There is one state, and so no pair.");
            return Ok(pairs.blocks());
        }
        self.say(
            "A final state and another are told apart by the empty word, λ. If a symbol takes a \
             pair to one that a word tells apart, then that symbol and that word tell the first \
             pair apart. Each cell has a shortest such word, or ≡ where there is none.",
        );
        let letters: Vec<char> = automaton.columns.iter().map(|column| column.example()).collect();
        let spell = |word: Vec<ClassId>| -> String {
            symbols::word(&word.iter().map(|class| letters[class.index()]).collect::<String>())
        };
        let name = |state: dfa::StateId| list(automaton, [StateId::new(state.index())]);
        let row = |p: dfa::StateId| {
            let cell = |q| pairs.word(p, q).map_or_else(|| "≡".to_owned(), spell);
            let cells = [name(p)].into_iter().chain(dfa.states().take(p.index()).map(cell));
            (Subject::States(vec![StateId::new(p.index())]), cells.collect())
        };
        let header = [String::new()].into_iter().chain(dfa.states().take(dfa.len() - 1).map(name));
        let table = self.table(about, header, dfa.states().skip(1).map(row))?;
        self.show(Table { has_state_columns: true, ..table });
        Ok(pairs.blocks())
    }
}

/// The members of each block, in the order of the first members.
fn partition(automaton: &Automaton, blocks: &[usize]) -> Vec<Vec<StateId>> {
    let mut members = vec![Vec::new(); blocks.len()];
    automaton.ids().for_each(|id| members[blocks[id.index()]].push(id));
    members.retain(|block| !block.is_empty());
    members.sort_unstable();
    members
}

/// `{p,q} {r}`.
fn names(automaton: &Automaton, classes: &[Vec<StateId>]) -> String {
    classes.iter().map(|class| set(automaton, class)).collect::<Vec<_>>().join(" ")
}

/// What Hopcroft's algorithm did.
#[derive(Default)]
struct Log {
    first: Vec<Vec<StateId>>,
    /// The one of the first blocks that starts on the worklist.
    waiting: Option<Vec<StateId>>,
    splitters: Vec<Vec<StateId>>,
    steps: Vec<Step>,
}

/// One splitter, tried with one symbol.
struct Step {
    splitter: usize,
    class: ClassId,
    /// The smaller and the larger half of each block that it cut.
    splits: Vec<(Vec<StateId>, Vec<StateId>)>,
}

impl hopcroft::Listener for Log {
    fn first_block(&mut self, block: &[dfa::StateId], waits: bool) {
        self.first.push(sorted(block));
        if waits {
            self.waiting = Some(sorted(block));
        }
    }

    fn splitter(&mut self, splitter: &[dfa::StateId], class: ClassId) {
        if class.index() == 0 {
            self.splitters.push(sorted(splitter));
        }
        self.steps.push(Step { splitter: self.splitters.len() - 1, class, splits: Vec::new() });
    }

    fn split(&mut self, smaller: &[dfa::StateId], larger: &[dfa::StateId]) {
        let step = self.steps.last_mut().expect("a splitter comes before its splits");
        step.splits.push((sorted(smaller), sorted(larger)));
    }
}

fn sorted(states: &[dfa::StateId]) -> Vec<StateId> {
    let mut states: Vec<StateId> = states.iter().map(|id| StateId::new(id.index())).collect();
    states.sort_unstable();
    states
}
