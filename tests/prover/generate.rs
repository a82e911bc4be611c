//! Random patterns with look-around and groups, and the short texts to try them on.

use fastrand::Rng;
use nerode::Dialect;

/// The dialects that prefer matches by their order, and have look-around.
pub const ORDERED: [Dialect; 4] =
    [Dialect::Rust, Dialect::Python, Dialect::JavaScript, Dialect::Pcre];

const ATOMS: &[&str] = &["a", "a", "a", "b", "b", "ab", "", "[ab]", ".", "[^a]", r"\w", r"\n"];
const ANCHORS: &[&str] = &["^", "$", r"\b", r"\B"];
const REPEATS: &[&str] = &["*", "*", "+", "?", "?", "{2}", "{0,2}", "{1,2}", "*?", "+?", "??"];

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// A pattern of about `size` parts. Some are refused, such as a long look-behind in Python.
pub fn pattern(rng: &mut Rng, size: usize, dialect: Dialect) -> String {
    let is_posix = dialect == Dialect::PosixExtended;
    if size <= 1 {
        return match rng.u8(..24) {
            0..3 => pick(rng, ANCHORS),
            3 if matches!(dialect, Dialect::Rust | Dialect::Pcre) => r"\K",
            _ if is_posix => pick(rng, &["a", "b", "ab", "[ab]", "."]),
            _ => pick(rng, ATOMS),
        }
        .to_owned();
    }
    let (left, form) = (rng.usize(1..size), rng.u8(..if is_posix { 11 } else { 16 }));
    let open = if is_posix { "(" } else { "(?:" };
    let (repeat, around) = (pick(rng, REPEATS), pick(rng, &["=", "=", "!", "<=", "<=", "<!", ">"]));
    let mut part = |size| pattern(rng, size, dialect);
    match form {
        0..4 => part(left) + &part(size - left),
        4..6 => format!("{open}{}|{})", part(left), part(size - left)),
        6..9 => format!("{open}{}){repeat}", part(size - 1)),
        9..11 => format!("({})", part(size - 1)),
        _ => format!("(?{around}{})", part(size - 1)),
    }
}

/// Two patterns that mostly share their parts, so that every answer is common.
pub fn pair(rng: &mut Rng, dialect: Dialect) -> [String; 2] {
    let open = if dialect == Dialect::PosixExtended { "(" } else { "(?:" };
    let [x, y, z] = [(); 3].map(|()| {
        let size = rng.usize(1..6);
        format!("{open}{})", pattern(rng, size, dialect))
    });
    match rng.u8(..if open == "(" { 7 } else { 11 }) {
        0 => [format!("{x}|{y}"), format!("{y}|{x}")],
        1 => [format!("({x}){y}{z}"), format!("({x}{y}){z}")],
        2 => [format!("{x}{y}*{z}"), format!("{x}{y}+{z}")],
        3 => [format!("({x}*)({y}*)"), format!("({x}?)({y}*)")],
        4 => [format!("{x}{y}{z}"), format!("{x}{y}{z}?")],
        5 => [format!("{x}{y}|{z}"), format!("{y}{x}|{z}")],
        6 => [format!("{open}{x}|{y})*{z}"), format!("{open}{y}|{x})*{z}")],
        7 => [format!("(?={x}){y}{z}"), format!("{y}(?<={x}){z}")],
        8 => [format!("{x}(?<={y}*){z}"), format!("{x}(?<={y}*?){z}")],
        9 => [format!("(?:{x}(?={y}+))+{z}"), format!("(?:{x}(?={y}+?))+{z}")],
        _ => [format!("{x}*{y}"), format!("{x}*?{y}")],
    }
}

/// Every text of up to `length` of `chars`, the shortest first.
pub fn texts(chars: &str, length: u32) -> Vec<String> {
    let chars: Vec<char> = chars.chars().collect();
    let spell = |length: u32, number: usize| -> String {
        (0..length).map(|place| chars[number / chars.len().pow(place) % chars.len()]).collect()
    };
    let of_length = |length| (0..chars.len().pow(length)).map(move |number| spell(length, number));
    (0..=length).flat_map(of_length).collect()
}
