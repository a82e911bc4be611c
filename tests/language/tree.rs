//! Random patterns with look-around, in each dialect, and what they match by the plainest reading.

use std::collections::BTreeSet;

use fastrand::Rng;
use nerode::Dialect;
use nerode::internals::SyntaxOptions;
use nerode::internals::language::Pattern;
use nerode::language::{Budget, Scope};

use crate::oracle::pick;

/// The characters of the texts, from the easiest to read.
pub const CHARS: &str = "ab\n";

pub const DIALECTS: [Dialect; 6] = [
    Dialect::Rust,
    Dialect::Rust,
    Dialect::Python,
    Dialect::JavaScript,
    Dialect::Pcre,
    Dialect::PosixExtended,
];

enum Node {
    /// As it is written, and its members.
    Set(&'static str, &'static str),
    Start,
    End,
    Boundary,
    Concat(Box<[Node; 2]>),
    Alt(Box<[Node; 2]>),
    Repeat(Box<Node>, usize, Option<usize>),
    Around {
        inner: Box<Node>,
        behind: bool,
        negated: bool,
    },
}

pub struct Tree {
    root: Node,
    dialect: Dialect,
    pub text: String,
}

impl Tree {
    /// A pattern of about `size` parts.
    pub fn random(rng: &mut Rng, dialect: Dialect, size: usize) -> Self {
        let root = node(rng, dialect, size);
        let open = if dialect == Dialect::PosixExtended { "(" } else { "(?:" };
        Self { text: root.write(open), root, dialect }
    }

    pub fn pattern(&self) -> Pattern {
        let options =
            SyntaxOptions { dialect: self.dialect, look_around: true, ..Default::default() };
        Pattern::read(&self.text, &options, None, Budget::default())
            .unwrap_or_else(|error| panic!("{} {}: {error}", self.dialect, self.text))
    }

    /// Whether a match starts at `at` in `text`, which is of [`CHARS`].
    pub fn matches_at(&self, text: &str, at: usize) -> bool {
        !self.ends(&self.root, text, at).is_empty()
    }

    pub fn has(&self, scope: Scope, text: &str) -> bool {
        match scope {
            Scope::Whole => self.ends(&self.root, text, 0).contains(&text.len()),
            _ => (0..=text.len()).any(|at| self.matches_at(text, at)),
        }
    }

    /// Where the matches of `node` from `at` end.
    fn ends(&self, node: &Node, text: &str, at: usize) -> BTreeSet<usize> {
        let here = |holds: bool| BTreeSet::from_iter(holds.then_some(at));
        let step = |node, from: &BTreeSet<usize>| -> BTreeSet<usize> {
            from.iter().flat_map(|&at| self.ends(node, text, at)).collect()
        };
        let (before, after) = text.split_at(at);
        let skips_newline = matches!(self.dialect, Dialect::Python | Dialect::Pcre);
        match node {
            Node::Set(_, members) => {
                after.starts_with(|c| members.contains(c)).then_some(at + 1).into_iter().collect()
            }
            Node::Start => here(before.is_empty()),
            Node::End => here(after.is_empty() || (skips_newline && after == "\n")),
            Node::Boundary => here(before.ends_with(['a', 'b']) != after.starts_with(['a', 'b'])),
            Node::Concat(both) => step(&both[1], &self.ends(&both[0], text, at)),
            Node::Alt(both) => &self.ends(&both[0], text, at) | &self.ends(&both[1], text, at),
            &Node::Repeat(ref inner, min, max) => {
                let turns = std::iter::successors(Some(here(true)), |last| Some(step(inner, last)));
                turns.take(max.unwrap_or(min + after.len()) + 1).skip(min).flatten().collect()
            }
            Node::Around { inner, behind: true, negated } => {
                here((0..=at).any(|from| self.ends(inner, text, from).contains(&at)) != *negated)
            }
            Node::Around { inner, negated, .. } => {
                here(self.ends(inner, text, at).is_empty() == *negated)
            }
        }
    }
}

fn set(rng: &mut Rng) -> Node {
    let sets = [("a", "a"), ("a", "a"), ("b", "b"), ("[ab]", "ab"), ("[a-b]", "ab"), (r"\s", "\n")];
    let (text, members) = pick(rng, &sets);
    Node::Set(text, members)
}

fn node(rng: &mut Rng, dialect: Dialect, size: usize) -> Node {
    if size <= 1 {
        return match rng.u8(..16) {
            0 => Node::Start,
            1 => Node::End,
            2 => Node::Boundary,
            _ => set(rng),
        };
    }
    let (left, kind) = (rng.usize(1..size), rng.u8(..10));
    let mut two = || Box::new([node(rng, dialect, left), node(rng, dialect, size - left)]);
    match kind {
        0..4 => Node::Concat(two()),
        4..6 => Node::Alt(two()),
        6..8 if dialect != Dialect::PosixExtended => {
            let (behind, negated) = (rng.bool(), rng.bool());
            let inner = match dialect {
                // These look behind by a fixed length.
                Dialect::Python | Dialect::Pcre if behind => {
                    Node::Concat(Box::new([set(rng), set(rng)]))
                }
                _ => node(rng, dialect, size - 1),
            };
            Node::Around { inner: Box::new(inner), behind, negated }
        }
        _ => {
            let (min, max) = pick(rng, &[(0, None), (1, None), (0, Some(1)), (1, Some(2))]);
            Node::Repeat(Box::new(node(rng, dialect, size - 1)), min, max)
        }
    }
}

impl Node {
    fn write(&self, open: &str) -> String {
        match self {
            Self::Set(text, _) => text.to_string(),
            Self::Start => "^".into(),
            Self::End => "$".into(),
            Self::Boundary => r"\b".into(),
            Self::Concat(both) => both[0].write(open) + &both[1].write(open),
            Self::Alt(both) => format!("{open}{}|{})", both[0].write(open), both[1].write(open)),
            Self::Repeat(inner, min, max) => {
                let max = max.map_or(String::new(), |max| max.to_string());
                format!("{open}{}){{{min},{max}}}", inner.write(open))
            }
            Self::Around { inner, behind, negated } => {
                let (side, sign) =
                    (if *behind { "<" } else { "" }, if *negated { '!' } else { '=' });
                format!("(?{side}{sign}{})", inner.write(open))
            }
        }
    }
}
