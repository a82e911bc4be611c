//! Patterns made of pieces that can be changed one at a time, and strings that nearly match them.

use fastrand::Rng;

/// Each atom, with a string that it matches.
const ATOMS: [(&str, &str); 36] = [
    ("a", "a"),
    ("b", "b"),
    ("e", "e"),
    ("A", "A"),
    (" ", " "),
    ("\"", "\""),
    (";", ";"),
    ("@", "@"),
    ("0", "0"),
    ("о", "о"),
    ("the", "the"),
    ("ing", "ing"),
    ("Holmes", "Holmes"),
    ("что", "что"),
    ("</", "</"),
    (".", "x"),
    (".", "я"),
    (r"\w", "a"),
    (r"\W", "-"),
    (r"\d", "7"),
    (r"\s", " "),
    (r"\S", "e"),
    (r"\n", "\n"),
    (r"\pL", "的"),
    (r"\p{Lu}", "Я"),
    ("[ab]", "b"),
    ("[a-z]", "t"),
    ("[A-Z]", "C"),
    ("[ACGT]", "G"),
    ("[0-9a-f]", "c"),
    ("[^\"]", "a"),
    ("[^a-z]", "."),
    (r"[@{\[]", "{"),
    ("(?:a|bc)", "bc"),
    (r#"(?:[^"\\]|\\.)"#, "e"),
    ("(?:if|else|for|in|of)", "of"),
];
const ASSERTIONS: [&str; 6] = [r"\b", r"\B", r"(?-u:\b)", "^", "$", "(?m:^)"];
const FLAGS: [&str; 7] = ["", "", "", "", "(?i)", "(?s)", "(?m)"];
const COUNTS: [usize; 7] = [2, 3, 5, 12, 30, 100, 300];

/// Larger patterns take longer to time, and their cliffs are harder to explain.
const MAX_BRANCHES: usize = 3;
const MAX_PIECES: usize = 5;

#[derive(Clone)]
pub struct Pattern {
    flags: &'static str,
    branches: Vec<Vec<Piece>>,
}

#[derive(Clone)]
struct Piece {
    source: String,
    example: String,
}

pub fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

impl Piece {
    fn new(rng: &mut Rng) -> Self {
        let (atom, example) = match rng.u8(..12) {
            0 => return Self { source: pick(rng, &ASSERTIONS).to_owned(), example: String::new() },
            1 => {
                let (first, second) = (Self::new(rng), Self::new(rng));
                (format!("(?:{}{})", first.source, second.source), first.example + &second.example)
            }
            _ => {
                let (atom, example) = pick(rng, &ATOMS);
                let is_word = atom == example && atom.chars().count() > 1;
                (if is_word { format!("(?:{atom})") } else { atom.to_owned() }, example.to_owned())
            }
        };
        // Counts within counts make patterns that take seconds to compile.
        let count = if atom.contains('}') { 2 } else { pick(rng, &COUNTS) };
        let (repeat, turns) = match rng.u8(..14) {
            0 | 1 => ("+".to_owned(), count),
            2 => ("*".to_owned(), count),
            3 => ("*?".to_owned(), count),
            4 => ("?".to_owned(), 1),
            5 => (format!("{{{count}}}"), count),
            6 | 7 => (format!("{{{},{count}}}", rng.u8(..2)), count),
            _ => (String::new(), 1),
        };
        let source = if rng.u8(..5) == 0 { format!("({atom}{repeat})") } else { atom + &repeat };
        Self { source, example: example.repeat(rng.usize(1..=turns)) }
    }
}

fn branch(rng: &mut Rng) -> Vec<Piece> {
    (0..rng.usize(1..MAX_PIECES)).map(|_| Piece::new(rng)).collect()
}

impl Pattern {
    pub fn new(rng: &mut Rng) -> Self {
        let branches = (0..pick(rng, &[1, 1, 2])).map(|_| branch(rng)).collect();
        Self { flags: pick(rng, &FLAGS), branches }
    }

    /// A pattern from real use, as one piece. Its own letters make text that nearly matches it.
    pub fn real(source: &str) -> Self {
        let example = source.chars().filter(|&c| !r"\[](){}|*+?^$".contains(c)).take(40).collect();
        Self { flags: "", branches: vec![vec![Piece { source: format!("(?:{source})"), example }]] }
    }

    pub fn mutate(&mut self, rng: &mut Rng) {
        let (branches, which) = (self.branches.len(), rng.usize(..self.branches.len()));
        let pieces = &mut self.branches[which];
        let at = rng.usize(..pieces.len());
        match rng.u8(..9) {
            0 => self.flags = pick(rng, &FLAGS),
            1 if branches > 1 => drop(self.branches.remove(which)),
            2 if branches < MAX_BRANCHES => self.branches.push(branch(rng)),
            // A branch that is the start of another makes a search read past its match.
            3 if branches < MAX_BRANCHES => {
                let start = pieces[..=at].to_vec();
                self.branches.push(start);
            }
            4 | 5 if pieces.len() > 1 => drop(pieces.remove(at)),
            6 if pieces.len() < MAX_PIECES => pieces.insert(at + rng.usize(..2), Piece::new(rng)),
            _ => pieces[at] = Piece::new(rng),
        }
    }

    pub fn source(&self) -> String {
        let branch = |pieces: &Vec<Piece>| pieces.iter().map(|piece| &*piece.source).collect();
        self.flags.to_owned() + &self.branches.iter().map(branch).collect::<Vec<String>>().join("|")
    }

    /// A string that a branch matches, often with one piece left out.
    pub fn near_match(&self, rng: &mut Rng) -> String {
        let pieces = &self.branches[rng.usize(..self.branches.len())];
        let left_out = rng.usize(..=pieces.len());
        let kept = pieces.iter().enumerate().filter(|&(index, _)| index != left_out);
        kept.map(|(_, piece)| &*piece.example).collect()
    }
}
