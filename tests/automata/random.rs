//! Random automata, each with a slow and obvious way to run it.

use fastrand::Rng;
use nerode::Automaton;
use serde_json::json;

/// An NFA. A move on `None` is empty.
#[derive(Debug)]
pub struct Model {
    pub letters: Vec<char>,
    pub names: Vec<String>,
    starts: Vec<usize>,
    finals: Vec<usize>,
    moves: Vec<(usize, Option<char>, usize)>,
}

impl Model {
    /// Up to five states, `q0` and so on, over `letters`.
    pub fn new(random: &mut Rng, letters: &str) -> Self {
        let names = (0..random.usize(1..6)).map(|n| format!("q{n}")).collect();
        Self::named(random, letters.chars().collect(), names)
    }

    pub fn named(random: &mut Rng, letters: Vec<char>, names: Vec<String>) -> Self {
        let states = names.len();
        let starts = (0..1 + usize::from(random.u8(..4) == 0)).map(|_| random.usize(..states));
        let starts = starts.collect();
        let finals = (0..states).filter(|_| random.u8(..5) < 2).collect();
        let count = random.usize(..=2 * states * letters.len().max(1));
        let one_move = |_| {
            let on = random.choice(&letters).copied().filter(|_| random.u8(..8) > 0);
            (random.usize(..states), on, random.usize(..states))
        };
        let moves = (0..count).map(one_move).collect();
        Self { letters, names, starts, finals, moves }
    }

    pub fn automaton(&self) -> Automaton {
        let state = |(id, name)| {
            let own = self.moves.iter().filter(|&&(from, ..)| from == id);
            let moves: Vec<_> =
                own.map(|&(_, on, to)| json!({"on": on, "to": self.names[to]})).collect();
            let (start, accepting) = (self.starts.contains(&id), self.finals.contains(&id));
            json!({"name": name, "start": start, "accepting": accepting, "moves": moves})
        };
        let states: Vec<_> = self.names.iter().enumerate().map(state).collect();
        crate::support::read(&json!({"alphabet": self.letters, "states": states}).to_string())
    }

    /// Searches the configurations for an accepting one.
    pub fn accepts(&self, word: &str) -> bool {
        let mut seen = std::collections::HashSet::new();
        let mut pending: Vec<(usize, &str)> = self.starts.iter().map(|&s| (s, word)).collect();
        while let Some((state, rest)) = pending.pop() {
            if seen.insert((state, rest)) {
                pending.extend(self.steps(state, rest));
            }
        }
        self.finals.iter().any(|&state| seen.contains(&(state, "")))
    }

    /// Whether `run`, as names and unread input, accepts `word` by this automaton's moves.
    pub fn has_run(&self, word: &str, run: &[(&str, &str)]) -> bool {
        let id = |name: &str| self.names.iter().position(|own| own == name).unwrap();
        let run: Vec<(usize, &str)> = run.iter().map(|&(name, rest)| (id(name), rest)).collect();
        let (first, last) = (run[0], run[run.len() - 1]);
        (self.starts.contains(&first.0) && first.1 == word)
            && (self.finals.contains(&last.0) && last.1.is_empty())
            && run.windows(2).all(|pair| self.steps(pair[0].0, pair[0].1).any(|to| to == pair[1]))
    }

    fn steps<'w>(&self, state: usize, rest: &'w str) -> impl Iterator<Item = (usize, &'w str)> {
        let own = self.moves.iter().filter(move |&&(from, ..)| from == state);
        own.filter_map(move |&(_, on, to)| {
            Some((to, on.map_or(Some(rest), |c| rest.strip_prefix(c))?))
        })
    }
}

/// A pattern over a few characters and classes, with assertions.
pub fn pattern(random: &mut Rng, depth: usize) -> String {
    const ATOMS: &str = r#"a b é \x20 \n . (?s:.) \w \d [\w.-] \W [^"] [a-c] [^\s|] λ , \b \B ^ $ (?m:^) (?m:$) (?-u:\b) ()"#;
    let kind = if depth == 0 { 0 } else { random.u8(..8) };
    let mut inner = || pattern(random, depth - 1);
    match kind {
        0 => random.choice(ATOMS.split(' ').collect::<Vec<_>>()).unwrap().to_owned(),
        1..=3 => inner() + &inner(),
        4 | 5 => format!("({}|{})", inner(), inner()),
        _ => format!("(?:{}){}", inner(), ["*", "+?", "?", "{2}", "{1,2}"][random.usize(..5)]),
    }
}
